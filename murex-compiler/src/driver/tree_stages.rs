//! The back end for trees, from the grammar as written to a parser's tables: each stage in turn.

use murex_runtime::private::tree::{Param, Section, Tables, Writer};

use crate::condition::Monitor;
use crate::front::Parsed;
use crate::output::{encode_lexer, encode_tree};
use crate::term::{RuleId, Written};
use crate::tree::calls::Calls;
use crate::tree::left_corner::{self, Goals};
use crate::tree::marked::{Kept, Marked};
use crate::tree::program::Program;
pub use crate::tree::table::{Budget, Cost};
use crate::tree::{explanation, labels, lookahead, operators, product, program, shape, table};

/// What each engine may do. No setting changes a tree, which the tests check by turning them all.
#[derive(Clone, Copy, Debug)]
pub struct TreeConfig {
    pub budget: Budget,
    /// The most threads in a state. Later ones are dropped, and the search takes the input if one
    /// of those was needed.
    pub max_threads: usize,
    /// The bound on what a thread keeps of what it has learned, in bytes.
    pub cache_bytes: usize,
}

impl Default for TreeConfig {
    fn default() -> Self {
        let budget = Budget { work: 600_000, pair_bytes: 1 << 20 };
        Self { budget, max_threads: 2048, cache_bytes: 32 << 20 }
    }
}

impl TreeConfig {
    /// No prepared table.
    pub fn learned(self) -> Self {
        Self { budget: Budget { work: 0, pair_bytes: 0 }, ..self }
    }

    /// What `#![compact]` asks for.
    pub fn compact(self) -> Self {
        Self { budget: Budget { pair_bytes: 0, ..self.budget }, ..self }
    }
}

/// The tables, in the runtime's format, with no names for errors. `None` if the program would be too large.
pub fn build(written: &Written, kept: &[RuleId], config: TreeConfig) -> Option<Vec<u8>> {
    Some(sections(written, kept, config)?.finish())
}

/// The same with those names, for a grammar that may have a lexer.
pub fn build_for(parsed: &Parsed, kept: &[RuleId], config: TreeConfig) -> Option<Vec<u8>> {
    let mut writer = sections(parsed.for_trees(), kept, config)?;
    writer.bytes(Section::Explanation, &for_errors(parsed.for_trees(), kept).unwrap_or_default());
    if let Some(lexer) = &parsed.lexer {
        writer.words(Section::Leaves, &encode_lexer::leaves(lexer, &parsed.written, kept));
    }
    Some(writer.finish())
}

fn program(marked: Marked, written: &Written, kept: Kept, goals: Goals) -> Option<Program> {
    let shaped = shape::shape(marked, kept);
    let calls = Calls::of(&shaped);
    let mut program = program::compile(&shaped, &calls, kept)?;
    if written.has_guards() {
        program = product::product(&program, Monitor::new(written).ok()?)?;
    }
    if calls.has_left_recursion { left_corner::transform(program, goals) } else { Some(program) }
}

fn encode(program: &Program, written: &Written, config: TreeConfig) -> Writer {
    let mut writer = Writer::default();
    encode_tree::program(&mut writer, program, &lookahead::lookahead(program), written);
    writer.param(Param::MaxThreads, config.max_threads);
    writer.param(Param::CacheBytes, config.cache_bytes);
    writer
}

fn for_trees(written: &Written, kept: &[RuleId]) -> Option<Program> {
    let mut marked = operators::mark(written);
    labels::flatten(&mut marked, written);
    program(marked, written, Kept(kept), Goals::Silent)
}

/// What is known of the time that a tree takes. Marks change none of it, so no rule is kept.
pub fn cost(written: &Written) -> Cost {
    let Some(program) = for_trees(written, &[]) else { return Cost::Unknown };
    let config = TreeConfig::default();
    let bytes = encode(&program, written, config).finish();
    table::cost(&Tables::decode(&bytes).program, config.max_threads)
}

fn sections(written: &Written, kept: &[RuleId], config: TreeConfig) -> Option<Writer> {
    let program = for_trees(written, kept)?;
    let mut writer = encode(&program, written, config);
    writer.param(Param::ClosesEarly, 1);
    encode_tree::names(&mut writer, written, kept, &[]);
    // The subset construction is the runtime's, and reads the program as the runtime does.
    let bytes = writer.clone().finish();
    let program = Tables::decode(&bytes).program;
    if let Some(table) = table::prepare(&program, config.max_threads, config.budget) {
        encode_tree::table(&mut writer, &table);
    }
    Some(writer)
}

/// The tables from which errors get their names. A piece of skipped text is one more kept rule.
fn for_errors(written: &Written, kept: &[RuleId]) -> Option<Vec<u8>> {
    let mut written = written.clone();
    // A label says what a part is for, and not what it looks like.
    let mut kept: Vec<_> = kept.iter().copied().filter(|&rule| !written.is_label(rule)).collect();
    kept.extend(written.descriptions.iter().map(|&(rule, _)| rule));
    kept.sort_unstable();
    kept.dedup();
    kept.extend(written.name_skipped_piece());
    let (written, kept) = (&written, &kept[..]);
    let explanation = explanation::explanation(operators::mark(written), written, kept);
    let program = program(explanation.marked, written, Kept(&explanation.named), Goals::Named)?;
    let mut writer = encode(&program, written, TreeConfig::default());
    encode_tree::names(&mut writer, written, kept, &explanation.literals);
    Some(writer.finish())
}

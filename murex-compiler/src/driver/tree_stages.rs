//! The back end for trees, from the grammar as written to a parser's tables: each stage in turn.

use murex_runtime::private::tree::{Param, Section, Tables, Writer};

use crate::condition::{Derivable, Monitor};
use crate::front::Parsed;
use crate::output::{encode_lexer, encode_tree};
use crate::term::{RuleId, Written};
use crate::tree::calls::Calls;
use crate::tree::marked::Kept;
pub use crate::tree::table::Budget;
use crate::tree::{explanation, labels, lookahead, operators, product, program, shape, table};

/// What each engine may do. No setting changes a tree, which the tests check by turning them all.
#[derive(Clone, Copy, Debug)]
pub struct TreeConfig {
    pub budget: Budget,
    /// The most threads in a state. Past them, the search takes the input.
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

/// The tables, in the runtime's format. `None` if the program would be too large.
pub fn build(written: &Written, kept: &[RuleId], config: TreeConfig) -> Option<Vec<u8>> {
    Some(sections(written, kept, config)?.finish())
}

/// The same for a grammar that may have a lexer.
pub fn build_for(parsed: &Parsed, kept: &[RuleId], config: TreeConfig) -> Option<Vec<u8>> {
    let mut writer = sections(parsed.for_trees(), kept, config)?;
    if let Some(lexer) = &parsed.lexer {
        writer.words(Section::Leaves, &encode_lexer::leaves(lexer, &parsed.written, kept));
    }
    Some(writer.finish())
}

fn sections(written: &Written, kept: &[RuleId], config: TreeConfig) -> Option<Writer> {
    let mut marked = operators::mark(written);
    labels::flatten(&mut marked, written);
    let shaped = shape::shape(marked, Kept(kept));
    let mut program = program::compile(&shaped, &Calls::of(&shaped), Kept(kept))?;
    if written.has_guards() {
        program = product::product(&program, Monitor::new(written).ok()?)?;
    }

    let mut writer = Writer::default();
    encode_tree::program(&mut writer, &program, &lookahead::lookahead(&program));
    encode_tree::names(&mut writer, written, kept, &[]);
    writer.param(Param::MaxThreads, config.max_threads);
    writer.param(Param::CacheBytes, config.cache_bytes);
    // The subset construction is the runtime's, and reads the program as the runtime does.
    let bytes = writer.clone().finish();
    let program = Tables::decode(&bytes).program;
    if let Some(table) = table::prepare(&program, config.max_threads, config.budget) {
        encode_tree::table(&mut writer, &table);
    }
    writer.bytes(Section::Explanation, &for_errors(written, kept).unwrap_or_default());
    Some(writer)
}

/// The tables from which errors get their names. A piece of skipped text is one more kept rule.
fn for_errors(written: &Written, kept: &[RuleId]) -> Option<Vec<u8>> {
    let mut written = operators::restricted(written).unwrap_or_else(|| written.clone());
    // A label says what a part is for, and not what it looks like.
    let mut kept: Vec<_> = kept.iter().copied().filter(|&rule| !written.is_label(rule)).collect();
    kept.extend(written.descriptions.iter().map(|&(rule, _)| rule));
    kept.sort_unstable();
    kept.dedup();
    kept.extend(written.name_skipped_piece());
    let (written, kept) = (&written, &kept[..]);
    let derivations = Derivable::of(written).ok()?;
    let origin = |rule| derivations.node(rule);
    let explanation =
        explanation::explanation(derivations.grammar(), origin, kept, &written.literals);
    let named = Kept(&explanation.named);
    let shaped = shape::shape(explanation.marked, named);
    let program = program::compile(&shaped, &Calls::of(&shaped).without_shortcuts(), named)?;
    let mut writer = Writer::default();
    encode_tree::program(&mut writer, &program, &lookahead::lookahead(&program));
    encode_tree::names(&mut writer, written, kept, &explanation.literals);
    Some(writer.finish())
}

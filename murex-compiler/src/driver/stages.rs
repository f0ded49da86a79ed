//! The back end, from a grammar's terms to its tables: each stage in turn.

use murex_runtime::Recognizer;
use murex_runtime::private::{
    Grouping, Opening, Param, Section, Tables, Writer, lexed_recognizer, recognizer,
};

use crate::automaton::derive;
pub use crate::automaton::derive::TooLarge;
use crate::automaton::lookahead::{Calls, Pushdown};
use crate::automaton::simplify::simplify;
pub use crate::output::emit::Front;
use crate::output::encode;
use crate::output::encode_recovery::{Vocabulary, recovery};
use crate::table::Table;
pub use crate::table::accelerate::Widening;
use crate::table::accelerate::{Fast, accelerate};
use crate::table::determinize::determinize;
pub use crate::table::determinize::{Budget, Obstacle};
use crate::table::minimize::minimize;
use crate::table::sieve::meshes;
pub use crate::table::stride::Stride;
use crate::table::stride::Wide;
use crate::term::Grammar;
pub use murex_runtime::private::Vectors;

/// What each stage may do. No setting changes an answer, which the tests check by turning them all.
#[derive(Clone, Debug)]
pub struct Config {
    /// Whether to rewrite the grammar. If not, the engines run the paper's automaton as it is.
    pub simplify: bool,
    pub budget: Budget,
    pub widening: Widening,
    /// The widest vectors that the sieve may use.
    pub vectors: Vectors,
    /// The bound on the general engine's cache, in bytes.
    pub cache_bytes: usize,
    /// Scales the intervals at which the general engine frees nodes and offers to hand back.
    pub patience: usize,
    /// The most threads that the general engine follows in one set before it splits them.
    pub max_threads: usize,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            simplify: true,
            budget: Budget { states: usize::MAX, work: 4_000_000, marks: 3, open_states: 512 },
            widening: Widening::USUAL,
            vectors: Vectors::Bits512,
            cache_bytes: 16 << 20,
            patience: 16,
            max_threads: 2048,
        }
    }
}

impl Config {
    /// What `#![compact]` asks for. It is deterministic exactly when the default is.
    pub fn compact() -> Self {
        let default = Self::default();
        let budget = Budget { open_states: 0, ..default.budget };
        Self { budget, widening: Widening::NONE, ..default }
    }

    /// No deterministic table: the general engine reads every byte.
    pub fn general_only() -> Self {
        let compact = Self::compact();
        Self { budget: Budget { states: 0, ..compact.budget }, ..compact }
    }
}

/// How large a grammar's tables came out.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// Δ(t), after simplification.
    pub symbols: usize,
    pub moves: usize,
    /// The deterministic table, minimized.
    pub states: usize,
    pub frames: usize,
    pub classes: usize,
    pub stride: Stride,
    /// The states that have wide steps, once they are unrolled.
    pub wide_states: usize,
    /// Some bytes can be dropped without a look at the state.
    pub is_sifted: bool,
    /// Everything that is emitted.
    pub bytes: usize,
}

/// A compiled grammar.
#[derive(Clone, Debug)]
pub struct Build {
    /// The tables, in the runtime's format.
    pub blob: Vec<u8>,
    /// The section that a parser has beside those.
    pub recovery: Vec<u8>,
    pub sizes: Sizes,
    /// Why the table is not deterministic, if it is not.
    pub obstacle: Option<Obstacle>,
    /// The minimized table, before unrolling and wide steps.
    pub table: Table,
    pub front: Front,
}

/// The sections that go into a recognizer's tables as they are.
#[derive(Default)]
pub(crate) struct Extras {
    /// The ways in which skipped text begins, which messages leave out.
    pub openings: Vec<Opening>,
    pub lexer: Vec<u8>,
    /// The tables of the lexer's tokens that nest.
    pub nested: Vec<u8>,
    /// A line for each rule with `#[describe]`: its name, a tab and the words.
    pub descriptions: String,
    pub vocabulary: Vocabulary,
}

impl Build {
    pub(crate) fn tables(&self) -> (&[u8], Front) {
        (&self.blob, self.front)
    }

    /// The tables of a parser's recognizer.
    pub(crate) fn for_parser(&self) -> Vec<u8> {
        murex_runtime::private::recovery::attach(&self.blob, &self.recovery)
    }

    /// A recognizer for a copy of the tables, which is never freed.
    pub fn recognizer(&self) -> Recognizer {
        let (bytes, leak) = (&*self.for_parser().leak(), |tables| &*Box::leak(Box::new(tables)));
        let tables = Tables::decode(bytes);
        match self.front {
            Front::Nothing => recognizer(leak(tables)),
            Front::Lexer { has_nested: false } => lexed_recognizer(leak(tables)),
            Front::Lexer { has_nested: true } => {
                lexed_recognizer(leak(tables.with_nested(leak(Tables::decode_nested(bytes)))))
            }
        }
    }
}

pub fn build(grammar: &Grammar, config: &Config) -> Result<Build, TooLarge> {
    build_with(grammar, &Extras::default(), config)
}

pub(crate) fn build_with(
    grammar: &Grammar,
    Extras { openings, lexer, nested, descriptions, vocabulary }: &Extras,
    config: &Config,
) -> Result<Build, TooLarge> {
    let (automaton, calls) = if config.simplify {
        let simplified = simplify(grammar);
        (derive::with_calls(simplified.grammar, &simplified.calls)?, Calls::Chosen)
    } else {
        (derive::as_written(grammar)?, Calls::All)
    };
    let pushdown = Pushdown::new(&automaton, calls);
    let (table, obstacle) = determinize(&pushdown, &config.budget);
    let table = minimize(table);
    let Fast { table: emitted, wide, grouping, light } = &accelerate(&table, &config.widening);

    let mut writer = Writer::default();
    encode::table(&mut writer, emitted, &pushdown);
    if emitted.window() > 0 {
        let mut plain = Writer::default();
        encode::table(&mut plain, &table, &pushdown);
        writer.bytes(Section::Plain, &plain.finish());
    }
    if let Some(wide) = wide {
        encode::wide(&mut writer, wide, *grouping, emitted);
    }
    let meshes = meshes(&table);
    if let Some(meshes) = meshes {
        encode::sieve(&mut writer, &meshes, config.vectors, emitted);
        if let Some(light) = light {
            let mut steps = Writer::default();
            encode::wide(&mut steps, light, Grouping::Two, emitted);
            writer.bytes(Section::Light, &steps.finish());
        }
    }
    if let Some(spelling) = &emitted.spelling {
        encode::pushdown(&mut writer, &pushdown);
        encode::spelling(&mut writer, spelling);
        writer.param(Param::CacheBytes, config.cache_bytes);
        writer.param(Param::Patience, config.patience.max(1));
        writer.param(Param::MaxThreads, config.max_threads);
    }
    openings.iter().for_each(|opening| writer.bytes(Section::Openings, &opening.encode()));
    writer.bytes(Section::Lexer, lexer);
    writer.bytes(Section::Nested, nested);
    writer.bytes(Section::Descriptions, descriptions.as_bytes());
    let front = if lexer.is_empty() {
        Front::Nothing
    } else {
        Front::Lexer { has_nested: !nested.is_empty() }
    };
    let blob = writer.finish();
    let sizes = Sizes {
        symbols: pushdown.symbols.len() - 1,
        moves: pushdown.symbols.iter().map(|symbol| symbol.moves.len()).sum(),
        states: table.steps.len(),
        frames: table.frames,
        classes: table.class_count(),
        stride: wide.as_ref().map_or(Stride::One, Wide::stride),
        wide_states: wide.as_ref().map_or(0, |_| emitted.closed),
        is_sifted: meshes.is_some(),
        bytes: blob.len(),
    };
    let recovery = recovery(&pushdown, emitted.spelling.is_some(), vocabulary);
    Ok(Build { blob, recovery, sizes, obstacle, table, front })
}

//! The back end, from a grammar's terms to its tables: each stage in turn.

use murex_runtime::Recognizer;
use murex_runtime::private::{Opening, Param, Section, Tables, Writer, recognizer};

use crate::automaton::derive;
pub use crate::automaton::derive::TooLarge;
use crate::automaton::lookahead::{Calls, Pushdown};
use crate::automaton::simplify::simplify;
use crate::output::encode;
use crate::table::Table;
use crate::table::determinize::determinize;
pub use crate::table::determinize::{Budget, Obstacle};
use crate::table::minimize::minimize;
pub use crate::table::stride::Stride;
use crate::table::stride::Wide;
use crate::table::unroll::unroll;
use crate::term::Grammar;

/// Unrolling makes no table with more states than this.
const MAX_UNROLLED_STATES: usize = 512;

/// What each stage may do. No setting changes an answer, which the tests check by turning them all.
#[derive(Clone, Debug)]
pub struct Config {
    /// Whether to rewrite the grammar. If not, the engines run the paper's automaton as it is.
    pub simplify: bool,
    pub budget: Budget,
    /// The longest stride to try.
    pub stride: Stride,
    /// The room for wide steps, in bytes.
    pub wide_bytes: usize,
    /// Whether to settle for wide steps in some of the states, if not all have room.
    pub narrow: bool,
    /// The most frames that a state may hold in itself.
    pub window: usize,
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
            stride: Stride::Four,
            wide_bytes: 2 << 20,
            narrow: false,
            window: 32,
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
        Self { budget, stride: Stride::One, window: 0, ..default }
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
    /// Everything that is emitted.
    pub bytes: usize,
}

/// A compiled grammar.
#[derive(Clone, Debug)]
pub struct Build {
    /// The tables, in the runtime's format.
    pub blob: Vec<u8>,
    pub sizes: Sizes,
    /// Why the table is not deterministic, if it is not.
    pub obstacle: Option<Obstacle>,
    /// The minimized table, before unrolling and wide steps.
    pub table: Table,
}

impl Build {
    /// A recognizer for a copy of the tables, which is never freed.
    pub fn recognizer(&self) -> Recognizer {
        recognizer(Box::leak(Box::new(Tables::decode(self.blob.clone().leak()))))
    }
}

pub fn build(grammar: &Grammar, config: &Config) -> Result<Build, TooLarge> {
    build_skipping(grammar, &[], config)
}

/// The same, with messages that leave out the skipped text that has these `openings`.
pub(crate) fn build_skipping(
    grammar: &Grammar,
    openings: &[Opening],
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
    let (emitted, wide) = &accelerate(&table, config);

    let mut writer = Writer::default();
    encode::table(&mut writer, emitted, &pushdown);
    if emitted.window() > 0 {
        let mut plain = Writer::default();
        encode::table(&mut plain, &table, &pushdown);
        *writer.section(Section::Plain) = plain.finish();
    }
    if let Some(wide) = wide {
        encode::wide(&mut writer, wide, emitted);
    }
    if let Some(spelling) = &emitted.spelling {
        encode::pushdown(&mut writer, &pushdown);
        encode::spelling(&mut writer, spelling);
        writer.param(Param::CacheBytes, config.cache_bytes);
        writer.param(Param::Patience, config.patience.max(1));
        writer.param(Param::MaxThreads, config.max_threads);
    }
    writer.section(Section::Openings).extend(openings.iter().flat_map(|opening| opening.encode()));
    let blob = writer.finish();
    let sizes = Sizes {
        symbols: automaton.symbols.len(),
        moves: automaton.symbols.iter().map(|symbol| symbol.moves.len()).sum(),
        states: table.steps.len(),
        frames: table.frames,
        classes: table.class_count(),
        stride: wide.as_ref().map_or(Stride::One, Wide::stride),
        bytes: blob.len(),
    };
    Ok(Build { blob, sizes, obstacle, table })
}

/// The longest stride that fits, and then the widest window that fits with it.
fn accelerate(table: &Table, config: &Config) -> (Table, Option<Wide>) {
    let table = table.clone().clustered();
    let mut strides = [Stride::Four, Stride::Two].into_iter().filter(|&s| s <= config.stride);
    let Some(plain) = strides.find_map(|s| Wide::new(&table, s, config.wide_bytes)) else {
        let may_narrow = config.narrow && config.stride > Stride::One;
        let narrowed = [true, false].into_iter().filter(|_| may_narrow).find_map(|in_free_text| {
            let table = table.clone().narrowed(in_free_text);
            Wide::new(&table, Stride::Two, config.wide_bytes).map(|wide| (table, Some(wide)))
        });
        return narrowed.unwrap_or_else(|| {
            (unroll(&table, config.window, MAX_UNROLLED_STATES).unwrap_or(table), None)
        });
    };
    // Brackets that become shifts add columns, so a quarter more is allowed for.
    let room = config.wide_bytes / (2 * plain.wholes.columns.len()) * 4 / 5;
    let unrolled = unroll(&table, config.window, room.min(MAX_UNROLLED_STATES));
    let widened = unrolled.map(Table::clustered).and_then(|unrolled| {
        let wide = Wide::new(&unrolled, plain.stride(), config.wide_bytes)?;
        Some((unrolled, Some(wide)))
    });
    widened.unwrap_or((table, Some(plain)))
}

//! A grammar as a recursive transition network, whose paths are its readings.
//!
//! A path reads letters and passes marks, and the marks of a path fix its tree. So two readings can
//! differ only where two paths have the same letters and other marks.
//!
//! | stage | does |
//! |---|---|
//! | `draft` | a routine for each rule, with its conditions still in it |
//! | `chains` | the routines of a rule of operators |
//! | `corners` | turns other left recursion into loops |
//! | `product` | copies routines for the states of a finite automaton |
//! | `conditions` | the automaton that takes out conditions, empty turns and a lexer's codes |

// Each module uses those above it and none below.
mod states;

mod draft;

mod chains;
mod corners;

pub mod product;

mod conditions;

pub use self::draft::Recursion;
pub use self::states::{Action, Letters, Mark, Network, Origin, Site, State, StateId, Symbols};
use crate::term::{RuleId, Written};

/// The letters that a lexer's codes stand for.
pub trait Codes {
    /// The first bytes of the codes that have two.
    fn leads(&self) -> crate::term::ByteSet;
    /// The letters whose code is `lead`, if any, and then one of `bytes`.
    fn letters(&self, lead: Option<u8>, bytes: crate::term::ByteSet) -> Vec<Letters>;
}

/// The readings of `written`, with marks for the `kept` rules. `None` if it would be too large.
pub fn build(
    written: &Written,
    kept: &[RuleId],
    recursion: Recursion,
    codes: Option<&dyn Codes>,
    symbols: &mut Symbols,
) -> Option<Network> {
    let mut builder = draft::Builder::new(written, kept, symbols);
    let mut chains = chains::Writer::new(&mut builder, recursion);
    while let Some(routine) = builder.pending.pop() {
        if !chains.write(&mut builder, routine)? {
            builder.write(routine)?;
        }
    }
    let mut draft = builder.draft;
    if recursion == Recursion::Loops {
        corners::make_loops(&mut draft, symbols)?;
    }
    product::product(&draft.network, &mut conditions::Conditions::new(written, &draft, codes)?)
}

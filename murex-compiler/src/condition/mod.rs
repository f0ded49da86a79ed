//! Compiles `-`, `&`, `!` and `#![word]` away, by a product with one finite automaton.
//!
//! | stage | does |
//! |---|---|
//! | `regular` | regular expressions with those operators, and their derivatives |
//! | `sides` | turns each guard's right side into one, or finds the rule that nests |
//! | `monitor` | the automaton, built as it is met: what is left of each open condition |
//! | `follow` | what can come after each term, which settles most conditions at once |
//! | `blame` | which guard is at fault when the limit is passed |
//! | `lingering` | the loops that can end in many states, and so take what follows them inside |
//! | `goals` | the rules and loops that are yet to be copied |
//! | `product` | a plain grammar, with a copy of a rule for each pair of states that it lies between |
//! | `sums` | puts that grammar's terms together |
//!
//! Such a copy chooses where it will end before it reads, which changes the order of readings. So
//! trees have a product of their own with the same monitor, in `tree::product`.

mod blame;
mod derivable;
mod follow;
mod goals;
mod lingering;
mod monitor;
mod product;
mod regular;
mod sides;
mod sums;

pub use self::derivable::Derivable;
pub use self::follow::follows;
pub use self::monitor::{Exit, Monitor, State};
pub use self::product::product;
pub use self::regular::{Re, Regular};
pub use self::sides::Sides;
use crate::diagnostic::Limit;
use crate::term::RuleId;

/// Why a guard, given by its rule, cannot be compiled away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// Its right side reaches `rule`, which nests.
    Nests {
        guard: RuleId,
        rule: RuleId,
    },
    TooLarge {
        limit: Limit,
        guard: RuleId,
    },
}

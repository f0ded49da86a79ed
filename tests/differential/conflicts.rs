//! The input that a conflict's message shows does lead the table to hand over, at a viable byte.

use fastrand::Rng;
use murex_compiler::Compiler;
use murex_compiler::build::{Budget, Config, Obstacle, Widening};
use murex_compiler::table::{Action, Table};

use crate::oracle::{MAX_LENGTH, Verdict};
use crate::random::Maker;

fn hands_over(table: &Table, input: &[u8]) -> bool {
    let (mut state, mut stack, mut rest) = (table.start, Vec::new(), input);
    while let Some(&byte) = rest.first() {
        let action =
            table.steps[usize::from(state.0)][usize::from(table.classes[usize::from(byte)])];
        state = match action {
            Action::Reject => return false,
            Action::HandOver => return true,
            Action::Shift(next) => next,
            Action::Push(next, frame) => {
                stack.push(usize::from(frame.0));
                next
            }
            Action::Pop(row) | Action::Unwind(row) => {
                match table.returns[usize::from(row.0)][stack.pop().unwrap()] {
                    Some(next) => next,
                    None => return true,
                }
            }
        };
        rest = &rest[usize::from(!matches!(action, Action::Unwind(_)))..];
    }
    false
}

#[test]
fn the_input_shown_reaches_a_conflict() {
    let budget = Budget { work: 100_000, open_states: usize::MAX, ..Config::default().budget };
    let config = Config { budget, widening: Widening::NONE, ..Config::default() };
    let mut conflicts = 0;
    for seed in 0..600 {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: b"abc" };
        let system = if seed % 2 == 0 { maker.rules() } else { maker.shapely() };
        let parsed = Compiler::from_body(system.to_string()).parse().unwrap();
        let compiled = parsed.build(&config).unwrap();
        if let Some(Obstacle::Conflict { rules, input }) = &compiled.build().obstacle {
            let shown = input.escape_ascii();
            assert!(hands_over(&compiled.build().table, input), "{system} on {shown}");
            assert!(input.len() <= MAX_LENGTH && !rules.is_empty(), "{system} on {shown}");
            assert!(Verdict::of(&system, input).is_viable(), "{system} on {shown}");
            conflicts += 1;
        }
    }
    assert!(conflicts > 100);
}

//! Operators that are written as optional tails, each of which may recurse.

use fastrand::Rng;

use crate::check::Check;
use crate::expr::{Expr, System};
use crate::{configs, seeds};

/// `x = operand tail? tail? …`, at each of some levels. The operand is the next level.
fn chain(levels: usize, rng: &mut Rng) -> System {
    System::new((0..levels).map(|index| level(index, levels, rng)).collect(), Expr::Var(0))
}

fn level(index: usize, levels: usize, rng: &mut Rng) -> Expr {
    let letter = |letter| Expr::Byte(vec![letter]);
    let operator = |rng: &mut Rng| {
        let right =
            if rng.u8(..4) == 0 { letter(b'a') } else { Expr::Var(rng.u8(..levels as u8).into()) };
        letter(rng.u8(b'b'..=b'e')).then(right)
    };
    let operand = if index + 1 < levels { Expr::Var(index + 1) } else { letter(b'a') };
    let mut body = match rng.u8(..4) {
        0 => operand.or(operator(rng)),
        1 => operand.or(letter(b'b').then(Expr::Var(0)).then(letter(b'c'))),
        _ => operand,
    };
    for _ in 0..rng.usize(2..5) {
        let tail = if rng.bool() { operator(rng) } else { operator(rng).or(operator(rng)) };
        let most = [Some(1), Some(1), Some(1), Some(2), None][rng.usize(..5)];
        body = body.then(Expr::Repeat(tail.into(), 0, most));
    }
    body
}

#[test]
fn random_chains() {
    for seed in seeds(0..150) {
        let mut rng = Rng::with_seed(seed);
        let system = chain([1, 1, 2, 3][seed as usize % 4], &mut rng);
        let mut check = Check::new(&system, b"abcde", configs::recognizers(&system));
        for _ in 0..12 {
            let terms = rng.u8(2..20);
            let word: Vec<_> = (0..terms).flat_map(|_| [rng.u8(b'b'..=b'e'), b'a']).collect();
            check.word(&word[1..], &mut rng);
        }
        check.long_words(&mut rng);
    }
}

//! Operators that are written as optional tails, each of which may recurse.

use fastrand::Rng;

use crate::check::Check;
use crate::expr::{Expr, System};
use crate::{configs, seeds};

/// `x = operand tail? tail? …`
fn chain(rng: &mut Rng) -> System {
    let letter = |letter| Expr::Byte(vec![letter]);
    let operator = |rng: &mut Rng| {
        let right = if rng.u8(..4) == 0 { letter(b'a') } else { Expr::Var(0) };
        letter(rng.u8(b'b'..=b'e')).then(right)
    };
    let mut body = match rng.u8(..4) {
        0 => letter(b'a').or(operator(rng)),
        1 => letter(b'a').or(letter(b'b').then(Expr::Var(0)).then(letter(b'c'))),
        _ => letter(b'a'),
    };
    for _ in 0..rng.usize(2..5) {
        let tail = if rng.bool() { operator(rng) } else { operator(rng).or(operator(rng)) };
        let most = [Some(1), Some(1), Some(1), Some(2), None][rng.usize(..5)];
        body = body.then(Expr::Repeat(tail.into(), 0, most));
    }
    System::new(vec![body], Expr::Var(0))
}

#[test]
fn random_chains() {
    for seed in seeds(0..120) {
        let mut rng = Rng::with_seed(seed);
        let system = chain(&mut rng);
        let mut check = Check::new(&system, b"abcde", configs::recognizers(&system));
        for _ in 0..12 {
            let terms = rng.usize(2..12);
            let word: Vec<_> = (0..terms).flat_map(|_| [rng.u8(b'b'..=b'e'), b'a']).collect();
            check.word(&word[1..], &mut rng);
        }
        check.long_words(&mut rng);
    }
}

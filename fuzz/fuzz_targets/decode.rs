//! A grammar and an input from the fuzzer's bytes, so that a small mutation makes a small change.

use std::iter::Take;
use std::slice::Iter;

use crate::expr::{Expr, System};

pub const ALPHABET: &[u8] = b"abcd";

/// Reads an expression in prefix form. The oracle is exponential in nested fixed points.
fn expr(bytes: &mut Take<Iter<u8>>, bound: usize, loops: usize) -> Expr {
    let Some(&byte) = bytes.next() else { return Expr::One };
    let value = usize::from(byte / 16);
    let mut part = |bound, loops| Box::new(expr(bytes, bound, loops));
    match byte % 16 {
        0..4 => Expr::Seq(part(bound, loops), part(bound, loops)),
        4..6 => Expr::Or(part(bound, loops), part(bound, loops)),
        6 if loops < 3 => {
            let (min, more) = (value as u32 % 3, [None, None, Some(1), Some(2)][value / 4]);
            Expr::Repeat(part(bound, loops + 1), min, more.map(|more| min + more))
        }
        7 if loops < 2 => Expr::Mu(part(bound + 1, loops + 1)),
        8..11 => Expr::Var(value % bound),
        11 if value == 0 => Expr::Zero,
        11 => Expr::Byte((0..4).filter(|bit| value >> bit & 1 != 0).map(|i| ALPHABET[i]).collect()),
        12 => Expr::One,
        _ => Expr::Byte(vec![ALPHABET[value % 4]]),
    }
}

pub fn case(data: &[u8], longest_input: usize) -> Option<(System, Vec<u8>)> {
    let (&count, data) = data.split_first()?;
    let (count, mut bytes) = (usize::from(count % 3) + 1, data.iter().take(40));
    let rules = (0..count).map(|_| expr(&mut bytes, count, 0)).collect();
    let input =
        data.iter().skip(40).take(longest_input).map(|byte| ALPHABET[usize::from(byte % 4)]);
    Some((System::new(rules, Expr::Var(0)), input.collect()))
}

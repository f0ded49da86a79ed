//! Arithmetic on integers, with a bracket every dozen bytes or so.

use crate::dice::Dice;

pub const INVALID: &[&str] =
    &["", "1+", "*1", "1+*2", "(1", "1)", "()", "1(2)", "(1)2", "1+x", "1)+(2"];

/// One expression of `size` bytes or a little more.
pub fn expression(size: usize) -> String {
    let dice = &mut Dice::new(4);
    let mut text = String::new();
    let mut depth = 0;
    loop {
        if dice.chance(5) {
            text.push('-');
        }
        while dice.chance(15) {
            text.push('(');
            depth += 1;
        }
        text += &dice.number(4);
        while depth > 0 && dice.chance(18) {
            text.push(')');
            depth -= 1;
        }
        if text.len() >= size {
            return text + &")".repeat(depth);
        }
        text.push(dice.pick(&['+', '-', '*', '/']));
    }
}

//! Prose with asides in round brackets, for searching.

use std::ops::Range;

use crate::dice::Dice;

/// A text, and where its outermost balanced brackets are.
pub struct Haystack {
    pub text: String,
    pub matches: Vec<Range<usize>>,
}

/// Text of `size` bytes or a little more, with an aside after one sentence in four. Asides nest,
/// and a numbered item now and then leaves a bracket that closes nothing.
pub fn prose(size: usize) -> Haystack {
    let dice = &mut Dice::new(5);
    let (mut text, mut matches) = (String::new(), Vec::new());
    while text.len() < size {
        text += &dice.maybe(2, |dice| format!("{}) ", dice.roll(1..=9)));
        text += &dice.maybe(3, |dice| dice.foreign_word() + " ");
        text += &dice.sentence();
        if dice.chance(25) {
            text.push(' ');
            let start = text.len();
            text += &aside(dice, 5);
            matches.push(start..text.len());
        }
        text.push(dice.pick(&[' ', ' ', '\n']));
    }
    Haystack { text, matches }
}

fn aside(dice: &mut Dice, levels: u32) -> String {
    let parts = dice.list(1..=3, " ", |dice| {
        if levels > 0 && dice.chance(20) { aside(dice, levels - 1) } else { dice.phrase(1..=4) }
    });
    format!("({parts})")
}

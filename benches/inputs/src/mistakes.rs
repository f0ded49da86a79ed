//! Mistakes to make in a valid text.

use std::ops::Range;

use crate::dice::Dice;

/// How often a mistake is drawn again, if the text is still valid with it.
const TRIES: usize = 20;

/// `put` takes the place of `cut`.
#[derive(Clone)]
pub struct Mistake {
    pub cut: Range<usize>,
    pub put: String,
}

/// The text with these mistakes, which are in order.
pub fn made(text: &str, mistakes: &[Mistake]) -> String {
    let mut text = text.to_owned();
    mistakes.iter().rev().for_each(|Mistake { cut, put }| text.replace_range(cut.clone(), put));
    text
}

/// Where a range of the valid text is, once the mistakes are made.
pub fn moved(range: &Range<usize>, mistakes: &[Mistake]) -> Range<usize> {
    let shift = |offset: usize, is_before: &dyn Fn(&&Mistake) -> bool| {
        let before = mistakes.iter().filter(is_before);
        before.fold(offset, |offset, each| offset + each.put.len() - each.cut.len())
    };
    let end = |each: &&Mistake| each.cut.end <= range.end && each.cut.start < range.end;
    shift(range.start, &|each| each.cut.end <= range.start)..shift(range.end, &end)
}

/// One printable ASCII character in place of another, so that the text is no longer valid.
pub fn wrong_character(seed: u64, text: &str, is_valid: impl Fn(&str) -> bool) -> Option<String> {
    let (mut dice, characters) = (Dice::new(seed), Vec::from_iter(text.char_indices()));
    let texts = (0..TRIES * usize::from(!text.is_empty())).map(|_| {
        let (at, old) = dice.pick(&characters);
        let put = char::from(dice.roll(0x20..=0x7E) as u8).into();
        made(text, &[Mistake { cut: at..at + old.len_utf8(), put }])
    });
    { texts }.find(|text| !is_valid(text))
}

/// A mistake in the middle of each fifth of the `tokens`, each of which makes the text invalid by
/// itself. The third drops a `}`. The others drop a token, or put one of the text's in its place or
/// before it.
pub fn five_far_apart(
    seed: u64,
    text: &str,
    tokens: &[Range<usize>],
    is_valid: impl Fn(&str) -> bool,
) -> Option<Vec<Mistake>> {
    let (mut dice, all) = (Dice::new(seed), Vec::from_iter(tokens));
    let mistake = |fifth: usize| {
        let mut part =
            all[all.len() * (4 * fifth + 1) / 20..all.len() * (4 * fifth + 3) / 20].to_vec();
        part.retain(|&token| fifth != 2 || &text[token.clone()] == "}");
        let mistakes = (0..TRIES * usize::from(!part.is_empty())).map(|_| {
            let (token, other) = (dice.pick(&part).clone(), &text[dice.pick(&all).clone()]);
            match if fifth == 2 { 0 } else { dice.roll(0..=2) } {
                0 => Mistake { cut: token, put: String::new() },
                1 => Mistake { cut: token, put: other.into() },
                _ => Mistake { cut: token.start..token.start, put: format!("{other} ") },
            }
        });
        { mistakes }.find(|mistake| !is_valid(&made(text, std::slice::from_ref(mistake))))
    };
    (0..5).map(mistake).collect()
}

pub fn random_bytes(seed: u64, length: usize) -> Vec<u8> {
    let mut dice = Dice::new(seed);
    (0..length).map(|_| dice.roll(0..=255) as u8).collect()
}

//! Turtle in the manner of an ontology or a catalogue.

use crate::dice::Dice;

pub const INVALID: &[&str] = &["<a:b> <a:c> .", "<a:b> <a:c> <a:d>", "<a:b> <a:c> [ <a:d> 1 ."];

pub fn document(length: usize) -> String {
    let mut dice = Dice::new(22);
    let mut text =
        String::from("@prefix ex: <http://example.org/> .\nPREFIX v: <urn:vocabulary:>\n");
    while text.len() < length {
        let comment = dice.maybe(20, |dice| format!("# {}\n", dice.sentence()));
        let (subject, kind) = (dice.word() + &dice.number(4), dice.name());
        let properties = dice.list(2..=7, " ;\n    ", |dice| property(dice, 0));
        text += &format!("\n{comment}ex:{subject} a v:{kind} ;\n    {properties} .\n");
    }
    text
}

fn property(dice: &mut Dice, depth: u32) -> String {
    format!("v:{} {}", dice.word(), dice.list(1..=2, ", ", |dice| object(dice, depth)))
}

fn object(dice: &mut Dice, depth: u32) -> String {
    match dice.roll(0..=if depth < 2 { 11 } else { 9 }) {
        0..=2 => format!("ex:{}{}", dice.word(), dice.number(4)),
        3 | 4 => format!("<https://{}/{}>", dice.domain(), dice.word()),
        5 => format!("\"{}\"", dice.sentence()),
        6 => format!("\"{} {}\"@de", dice.phrase(1..=3), dice.foreign_word()),
        7 => format!("\"{}\"^^v:time", dice.clock()),
        8 => dice.number(5),
        9 => format!("{}.{}", dice.number(3), dice.number(2)),
        10 => format!("[ {} ]", dice.list(1..=2, " ; ", |dice| property(dice, depth + 1))),
        _ => format!("( {} )", dice.list(1..=3, " ", |dice| object(dice, depth + 1))),
    }
}

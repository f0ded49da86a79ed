//! XML documents: one of records, which is mostly markup, and one of prose.

use crate::dice::Dice;

pub const INVALID: &[&str] = &["<a", "<a><!-- b</a>", "<a b='c></a>", "<a></a></a>"];

/// Short elements with attributes, as a database exports them.
pub fn records(length: usize) -> String {
    document(length, |dice| {
        let (id, name, mail, date) =
            (dice.number(6), dice.full_name(), dice.domain(), dice.clock());
        let tags = dice.list(0..=3, "", |dice| format!("\n    <tag name=\"{}\"/>", dice.word()));
        format!(
            "  <customer id=\"{id}\" active=\"true\">\n    <name>{name}</name>\n    \
             <site href=\"https://{mail}/\"/>\n    <seen>{date}</seen>{tags}\n  </customer>\n"
        )
    })
}

/// Paragraphs with a little markup in them.
pub fn prose(length: usize) -> String {
    document(length, |dice| {
        let piece = |dice: &mut Dice| match dice.roll(0..=11) {
            0 => format!("<em>{}</em>", dice.phrase(1..=3)),
            1 => format!("<a href='https://{}/'>{}</a>", dice.domain(), dice.phrase(1..=3)),
            2 => format!("{} &amp; {}", dice.word(), dice.foreign_word()),
            3 if dice.chance(30) => format!("<!-- {} -->", dice.sentence()),
            4 if dice.chance(30) => format!("<![CDATA[{} < {}]]>", dice.word(), dice.word()),
            _ => dice.sentence(),
        };
        format!("<p>{}</p>\n", dice.list(3..=9, " ", piece))
    })
}

fn document(length: usize, part: impl Fn(&mut Dice) -> String) -> String {
    let mut dice = Dice::new(21);
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<document>\n");
    while text.len() < length {
        text += &part(&mut dice);
    }
    text + "</document>\n"
}

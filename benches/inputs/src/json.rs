//! JSON documents of three characters, pretty-printed, and a minifier.

use crate::dice::Dice;
use crate::uri;
use crate::vocabulary::DIGITS;

/// What most of a document's bytes are.
#[derive(Clone, Copy, Debug)]
pub enum Character {
    /// Posts: long strings, with escapes and text beyond ASCII.
    Text,
    /// A catalogue: small nested objects and arrays, short keys, much indentation.
    Structure,
    /// Outlines on a map: pairs of long decimals.
    Numbers,
}

impl Character {
    pub const ALL: [Self; 3] = [Self::Text, Self::Structure, Self::Numbers];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Structure => "structure",
            Self::Numbers => "numbers",
        }
    }
}

pub const INVALID: &[&str] = &[
    "",
    "[1,]",
    "[1 2]",
    "[[1]",
    "[1]]",
    "[01]",
    "[1.]",
    "[tru]",
    r#"{"a":1,}"#,
    r#"{"a" 1}"#,
    r#"{"a":[1}}"#,
    r#"["\x"]"#,
    r#"["open]"#,
];

/// An array of records, a little over `size` bytes long.
pub fn document(character: Character, size: usize) -> String {
    array_of(&[character], size)
}

/// The same with records of every character, shuffled.
pub fn mixed(size: usize) -> String {
    array_of(&Character::ALL, size)
}

/// Drops the white space outside strings, and changes nothing else.
pub fn minify(document: &str) -> String {
    let (mut in_string, mut escaped) = (false, false);
    let mut minified = document.to_owned();
    minified.retain(|next| {
        in_string ^= next == '"' && !escaped;
        escaped = next == '\\' && !escaped;
        in_string || !matches!(next, ' ' | '\t' | '\n' | '\r')
    });
    minified
}

enum Value {
    /// Text that is printed as it is.
    Raw(String),
    Array(Vec<Value>),
    Object(Vec<(&'static str, Value)>),
}

use Value::{Array, Object, Raw};

fn array_of(characters: &[Character], size: usize) -> String {
    let dice = &mut Dice::new(1);
    let mut out = String::from("[");
    loop {
        let record = match dice.pick(characters) {
            Character::Text => post(dice),
            Character::Structure => category(dice, 2),
            Character::Numbers => outline(dice),
        };
        new_line(1, &mut out);
        print(&record, 1, &mut out);
        if out.len() >= size {
            return out + "\n]\n";
        }
        out.push(',');
    }
}

fn post(dice: &mut Dice) -> Value {
    let author = Object(vec![
        ("name", string(dice.full_name())),
        ("about", prose(dice, 2)),
        ("home_page", string(uri::web(dice))),
        ("followers", Raw(dice.number(6))),
        ("verified", flag(dice)),
    ]);
    Object(vec![
        ("id", Raw(dice.number(18))),
        ("created_at", string(dice.date())),
        ("title", prose(dice, 1)),
        ("body", prose(dice, 9)),
        ("author", author),
        ("tags", array(dice, 4, |dice| string(dice.word()))),
        ("in_reply_to", or_null(dice, |dice| string(dice.hex(24..=24)))),
    ])
}

fn prose(dice: &mut Dice, most_sentences: u32) -> Value {
    let foreign = dice.chance(25);
    string(dice.list(1..=most_sentences, " ", |dice| match dice.roll(0..=19) {
        0 => format!(r#"\"{}\""#, dice.sentence()),
        1 | 2 => dice.sentence() + r"\n",
        3 => format!(r"{}\u00e9 \u2014", dice.name()),
        _ if foreign => dice.list(2..=6, " ", Dice::foreign_word),
        _ => dice.sentence(),
    }))
}

fn category(dice: &mut Dice, levels: u32) -> Value {
    let mut members = vec![
        ("id", Raw(dice.number(7))),
        ("name", or_null(dice, |dice| string(dice.name()))),
        ("topicIds", array(dice, 4, |dice| Raw(dice.number(6)))),
        ("items", array(dice, 4, item)),
    ];
    if levels > 0 {
        members.push(("children", array(dice, 3, |dice| category(dice, levels - 1))));
    }
    Object(members)
}

fn item(dice: &mut Dice) -> Value {
    let price = |dice: &mut Dice| {
        let currency = dice.pick(&["EUR", "USD", "JPY"]).to_owned();
        Object(vec![("amount", Raw(dice.number(5))), ("currency", string(currency))])
    };
    let mut members = vec![("sku", Raw(dice.number(9))), ("prices", array(dice, 2, price))];
    if dice.chance(60) {
        members.push(("inStock", flag(dice)));
    }
    if dice.chance(30) {
        members.push(("options", Object(Vec::new())));
    }
    Object(members)
}

fn outline(dice: &mut Dice) -> Value {
    let decimal = |dice: &mut Dice| {
        let (sign, whole) = (dice.pick(&["", "-"]), dice.roll(0..=179));
        let fraction = dice.spell(DIGITS, 11..=15);
        let exponent = dice.maybe(2, |dice| format!("e-{}", dice.roll(1..=12)));
        format!("{sign}{whole}.{fraction}{exponent}")
    };
    let point = |dice: &mut Dice| Raw(format!("[{}, {}]", decimal(dice), decimal(dice)));
    Object(vec![
        ("type", string("Polygon".to_owned())),
        ("area", Raw(decimal(dice))),
        ("coordinates", array(dice, 2, |dice| array(dice, 120, point))),
    ])
}

fn string(content: String) -> Value {
    Raw(format!("\"{content}\""))
}

fn flag(dice: &mut Dice) -> Value {
    Raw(dice.chance(50).to_string())
}

fn or_null(dice: &mut Dice, value: impl Fn(&mut Dice) -> Value) -> Value {
    if dice.chance(40) { Raw("null".to_owned()) } else { value(dice) }
}

fn array(dice: &mut Dice, most: u32, item: impl Fn(&mut Dice) -> Value) -> Value {
    Array((0..dice.roll(0..=most)).map(|_| item(dice)).collect())
}

fn print(value: &Value, depth: usize, out: &mut String) {
    let (open, entries, close): (_, Vec<_>, _) = match value {
        Raw(text) => return out.push_str(text),
        Array(items) => ('[', items.iter().map(|item| (None, item)).collect(), ']'),
        Object(members) => ('{', members.iter().map(|(key, to)| (Some(key), to)).collect(), '}'),
    };
    out.push(open);
    for (index, (key, entry)) in entries.iter().enumerate() {
        new_line(depth + 1, out);
        if let Some(key) = key {
            out.extend(["\"", key, "\": "]);
        }
        print(entry, depth + 1, out);
        if index + 1 < entries.len() { out.push(',') } else { new_line(depth, out) }
    }
    out.push(close);
}

fn new_line(depth: usize, out: &mut String) {
    out.push('\n');
    out.extend(std::iter::repeat_n("  ", depth));
}

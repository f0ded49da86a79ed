//! TOML in the manner of manifests and configuration files.

use crate::dice::Dice;

pub const INVALID: &[&str] = &["a", "a = ", "a = [1, 2", "[a", "a = { b = 1, }", "a = 1 b = 2"];

/// Documents of about a kilobyte.
pub fn documents(count: usize) -> Vec<String> {
    Dice::new(12).distinct(count, |dice| dice.list(3..=7, "\n", table))
}

fn table(dice: &mut Dice) -> String {
    let comment = dice.maybe(30, |dice| format!("# {}\n", dice.sentence()));
    let name = dice.list(1..=3, ".", Dice::word);
    let header = if dice.chance(20) { format!("[[{name}]]") } else { format!("[{name}]") };
    let line = |dice: &mut Dice| {
        let remark = dice.maybe(10, |dice| format!("  # {}", dice.phrase(2..=5)));
        format!("{}{remark}\n", pair(dice, 0))
    };
    format!("{comment}{header}\n{}", dice.list(2..=8, "", line))
}

fn pair(dice: &mut Dice, depth: u32) -> String {
    let separator = dice.pick(&["-", "_", "_", "."]);
    format!("{} = {}", dice.list(1..=2, separator, Dice::word), value(dice, depth))
}

fn value(dice: &mut Dice, depth: u32) -> String {
    match dice.roll(0..=if depth < 2 { 13 } else { 9 }) {
        0..=3 => format!("\"{}\"", dice.phrase(1..=4)),
        4 => format!("'{}'", dice.domain()),
        5 | 6 => dice.number(6),
        7 => format!("{}.{}", dice.number(3), dice.number(4)),
        8 => dice.pick(&["true", "false"]).to_owned(),
        9 => format!(
            "20{}-0{}-1{}T{}Z",
            dice.roll(10..=29),
            dice.roll(1..=9),
            dice.roll(0..=9),
            dice.clock()
        ),
        10 => format!("[{}]", dice.list(0..=4, ", ", |dice| value(dice, depth + 1))),
        11 => format!(
            "[\n{}]",
            dice.list(1..=4, "", |dice| format!("    {},\n", value(dice, depth + 1)))
        ),
        _ => format!("{{ {} }}", dice.list(1..=3, ", ", |dice| pair(dice, depth + 1))),
    }
}

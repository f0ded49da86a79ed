//! Programs in the language of `examples/language.murex`.

use crate::dice::Dice;

pub const INVALID: &[&str] =
    &["let let = 1;", "letx y = 1;", "a = 1 +;", "fn f() { /* }", "a = \"b;"];

/// The usual ones come several times.
const OPERATORS: &[&str] = &[
    "+", "+", "+", "-", "-", "*", "*", "/", "%", "==", "==", "!=", "<", "<=", ">", "&&", "||", "|",
    "<<", "**",
];

pub fn program(length: usize) -> String {
    let (mut dice, mut text) = (Dice::new(23), String::new());
    while text.len() < length {
        let comment = dice.maybe(40, |dice| format!("/* {} */\n", dice.sentence()));
        let (own, parameters) = (name(&mut dice), dice.list(0..=3, ", ", name));
        text += &format!("{comment}fn {own}({parameters}) {}\n\n", block(&mut dice, 0));
    }
    text
}

/// No keyword has a digit or an underscore.
fn name(dice: &mut Dice) -> String {
    let word = dice.word();
    if dice.chance(50) { format!("{word}_{}", dice.word()) } else { word + &dice.number(1) }
}

fn block(dice: &mut Dice, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let line = |dice: &mut Dice| {
        let remark = dice.maybe(10, |dice| format!(" // {}", dice.phrase(2..=6)));
        format!("{indent}    {}{remark}\n", statement(dice, depth + 1))
    };
    format!("{{\n{}{indent}}}", dice.list(1..=5, "", line))
}

fn statement(dice: &mut Dice, depth: usize) -> String {
    let value = expression(dice, 0);
    match dice.roll(0..=if depth < 3 { 9 } else { 6 }) {
        0..=2 => format!("let {} = {value};", name(dice)),
        3 | 4 => format!("{} = {value};", name(dice)),
        5 => format!("{}({value});", name(dice)),
        6 => format!("return {value};"),
        7 => format!("while {value} {}", block(dice, depth)),
        8 => format!("if {value} {}", block(dice, depth)),
        _ => format!("if {value} {} else {}", block(dice, depth), block(dice, depth)),
    }
}

fn expression(dice: &mut Dice, depth: u32) -> String {
    let more = |dice: &mut Dice| format!(" {} {}", dice.pick(OPERATORS), operand(dice, depth));
    operand(dice, depth) + &dice.list(0..=2, "", more)
}

fn operand(dice: &mut Dice, depth: u32) -> String {
    let inner = |dice: &mut Dice| expression(dice, depth + 1);
    match dice.roll(0..=if depth < 2 { 12 } else { 9 }) {
        0..=4 => name(dice),
        5 | 6 => dice.number(4),
        7 => format!("\"{}\\n\"", dice.phrase(1..=4)),
        8 => dice.pick(&["true", "false", "0.5"]).to_owned(),
        9 => format!("{}{}", dice.pick(&["-", "!"]), name(dice)),
        10 => format!("({})", inner(dice)),
        11 => format!("{}[{}]", name(dice), inner(dice)),
        _ => format!("{}({})", name(dice), dice.list(0..=2, ", ", inner)),
    }
}

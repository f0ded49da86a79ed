//! Functions in C, with short names and few comments, so that tokens are short.

use crate::dice::Dice;

pub const INVALID: &[&str] =
    &["int f() { a = 1 +; }", "int f() { if a { } }", "int f() { /* }", "int f() { g(a; }"];

const VARIABLES: &[&str] = &[
    "i", "k", "p", "x", "fd", "key", "out", "end", "tmp", "src", "dst", "head", "left", "line",
    "done", "flags", "width", "entry", "format", "cursor",
];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "<", ">=", "==", "!=", "&&", "||", "&", ">>"];

/// About `length` bytes. Each `seed` gives another text.
pub fn program(seed: u64, length: usize) -> String {
    let (mut dice, mut text) = (Dice::new(seed), String::new());
    while text.len() < length {
        let name = format!("{}_{}", dice.word(), dice.number(3));
        let result = dice.pick(&["static int", "void", "static unsigned long"]);
        text += &format!("{result} {name}(const char *p, Size k)\n{}\n", block(&mut dice, 0));
    }
    text
}

fn block(dice: &mut Dice, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let line = |dice: &mut Dice| format!("{indent}    {}\n", statement(dice, depth + 1));
    format!("{{\n{}{indent}}}", dice.list(1..=4, "", line))
}

fn statement(dice: &mut Dice, depth: usize) -> String {
    let (variable, value) = (dice.pick(VARIABLES), expression(dice, 2));
    if depth < 4 && dice.chance(50) {
        let body = block(dice, depth);
        return match dice.roll(0..=6) {
            0 | 1 => format!("while ({value}) {body}"),
            2 | 3 => format!("for (k = 0; k < {variable}; k++) {body}"),
            4 | 5 => format!("if ({value}) {body}"),
            _ => format!("if ({value}) {body} else {}", block(dice, depth)),
        };
    }
    let simple = match dice.roll(0..=3) {
        0 => format!("{variable} = {};", expression(dice, 3)),
        1 => format!("{variable}({value});"),
        2 => format!("return {value};"),
        _ => format!("{variable}{};", dice.pick(&["++", "--"])),
    };
    match dice.roll(0..=4) {
        0 => format!("{simple} // {}", dice.word()),
        1 => format!("{simple} /* {} */", dice.word()),
        _ => simple,
    }
}

fn expression(dice: &mut Dice, depth: u32) -> String {
    let variable = dice.pick(VARIABLES);
    if depth == 0 || dice.chance(30) {
        return match dice.roll(0..=3) {
            0 => dice.number(2),
            1 => format!("\"{} %s\\n\"", dice.word()),
            _ => variable.to_owned(),
        };
    }
    let inner = |dice: &mut Dice| expression(dice, depth - 1);
    match dice.roll(0..=6) {
        0 => format!("{variable}({})", dice.list(0..=3, ", ", inner)),
        1 => format!("{variable}[{}]", inner(dice)),
        2 => format!("{variable}->{}", dice.pick(VARIABLES)),
        3 => format!("({})", inner(dice)),
        _ => format!("{} {} {}", inner(dice), dice.pick(OPERATORS), inner(dice)),
    }
}

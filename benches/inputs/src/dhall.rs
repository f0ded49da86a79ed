//! Dhall programs: imports, types, functions and configuration, with comments of both kinds.
//!
//! They are well formed, and make no claim to be well typed.

use crate::dice::Dice;

pub const INVALID: &[&str] = &["", "let x = 1", "{ a = 1", "[1, 2}", "\\(x : Bool) ->", "{- 1"];

pub fn programs(count: usize) -> Vec<String> {
    Dice::new(12).distinct(count, |dice| {
        let symbols = if dice.chance(50) { UNICODE } else { ASCII };
        Author { dice, symbols }.program()
    })
}

/// A file keeps to one spelling of the operators that have two.
#[derive(Clone, Copy)]
struct Symbols {
    lambda: &'static str,
    arrow: &'static str,
    forall: &'static str,
    prefer: &'static str,
    equivalent: &'static str,
}

const UNICODE: Symbols =
    Symbols { lambda: "λ", arrow: "→", forall: "∀", prefer: "⫽", equivalent: "≡" };
const ASCII: Symbols =
    Symbols { lambda: "\\", arrow: "->", forall: "forall", prefer: "//", equivalent: "===" };

struct Author<'a> {
    dice: &'a mut Dice,
    symbols: Symbols,
}

impl Author<'_> {
    fn program(&mut self) -> String {
        let header = self.dice.maybe(35, |dice| block_comment(dice) + "\n");
        let imports =
            self.dice.list(0..=2, "", |dice| format!("let {} = {}\n\n", dice.name(), import(dice)));
        let bindings = self.several(6, "\n\n", Self::binding);
        format!("{header}{imports}{bindings}\n\nin  {}\n", self.expression(2))
    }

    fn binding(&mut self) -> String {
        let comment = self.dice.maybe(35, |dice| format!("-- {}\n", dice.sentence()));
        let Symbols { lambda, arrow, equivalent, .. } = self.symbols;
        let name = label(self.dice);
        let rest = match self.dice.roll(0..=9) {
            0 | 1 => format!("=\n      {}", self.kind(2)),
            2..=4 => {
                let parameters = self.several(3, "", |author| {
                    format!("{lambda}({} : {}) {arrow}\n      ", label(author.dice), author.kind(1))
                });
                format!("=\n      {parameters}  {}", self.expression(2))
            }
            5 => format!("= assert : {} {equivalent} {}", self.application(1), self.atom(0)),
            6 => format!("\n    : {}\n    = {}", self.kind(1), self.expression(2)),
            _ => format!("=\n      {}", self.record(3)),
        };
        format!("{comment}let {name} {rest}")
    }

    /// A type.
    fn kind(&mut self, levels: u32) -> String {
        let Symbols { arrow, forall, .. } = self.symbols;
        let inner = |author: &mut Self| author.kind(levels - 1);
        let field = |author: &mut Self| format!("{} : {}", label(author.dice), inner(author));
        match self.dice.roll(if levels == 0 { 6..=9 } else { 0..=9 }) {
            0..=2 => format!("{{ {} }}", self.several(5, ", ", field)),
            3 => format!("< {} | {} >", self.dice.list(1..=3, " | ", Dice::name), field(self)),
            4 => format!("{} ({})", self.dice.pick(&["List", "Optional"]), inner(self)),
            5 => format!("{forall}({}) {arrow} {}", field(self), inner(self)),
            6 => format!("{}.Type", self.dice.name()),
            _ => self.dice.pick(&["Text", "Natural", "Bool", "Double", "List Text"]).to_owned(),
        }
    }

    fn expression(&mut self, levels: u32) -> String {
        if levels == 0 {
            return self.atom(0);
        }
        let inner = levels - 1;
        match self.dice.roll(0..=15) {
            0 => {
                let (test, yes) = (self.application(0), self.expression(inner));
                format!("if {test} then {yes} else {}", self.expression(inner))
            }
            1 => format!("merge {} {}", self.record(levels), label(self.dice)),
            2 => format!("{} with {} = {}", label(self.dice), path(self.dice), self.atom(inner)),
            3 => format!("[] : List ({})", self.kind(1)),
            4 | 5 => {
                let operator = self.dice.pick(&["++", "+", "&&", "#", "==", self.symbols.prefer]);
                format!("{} {operator} {}", self.application(inner), self.atom(inner))
            }
            6 | 7 => self.application(inner),
            8 => format!("Some {}", self.atom(inner)),
            _ => self.atom(levels),
        }
    }

    fn application(&mut self, levels: u32) -> String {
        let function = match self.dice.roll(0..=3) {
            0 => self.dice.pick(&["Natural/show", "List/length", "Natural/even"]).to_owned(),
            1 => format!("Prelude.{}.{}", self.dice.name(), label(self.dice)),
            _ => label(self.dice),
        };
        format!("{function} {}", self.several(3, " ", |author| author.atom(levels)))
    }

    fn atom(&mut self, levels: u32) -> String {
        let inner = |author: &mut Self| author.expression(levels - 1);
        match self.dice.roll(if levels == 0 { 6..=19 } else { 0..=19 }) {
            0 | 1 => self.record(levels),
            2 => format!("{}::{}", self.dice.name(), self.record(levels)),
            3 | 4 => format!("[ {} ]", self.several(4, ", ", inner)),
            5 => format!("({})", inner(self)),
            6..=9 => format!("\"{}\"", self.dice.phrase(1..=4)),
            10 => format!("\"{}: ${{{}}}\\n\"", self.dice.word(), path(self.dice)),
            11 if self.dice.chance(30) => {
                let line = self.dice.sentence();
                format!("''\n        {line}\n        ${{{}}}\n        ''", path(self.dice))
            }
            11 | 12 => self.dice.number(5),
            13 => format!("{}.{}", self.dice.roll(0..=99), self.dice.number(2)),
            14 => self.dice.pick(&["True", "False", "+1", "-3", "{=}", "(None Text)"]).to_owned(),
            _ => path(self.dice),
        }
    }

    fn record(&mut self, levels: u32) -> String {
        let margin = format!("\n{}", " ".repeat(12 - 2 * levels as usize));
        let fields = self.several(5, &format!("{margin}, "), |author| {
            let field = format!("{} = {}", label(author.dice), author.expression(levels - 1));
            field + &author.dice.maybe(8, |dice| format!(" -- {}", dice.phrase(2..=6)))
        });
        format!("{{ {fields}{margin}}}")
    }

    fn several(&mut self, most: u32, gap: &str, item: impl Fn(&mut Self) -> String) -> String {
        (0..self.dice.roll(1..=most)).map(|_| item(self)).collect::<Vec<_>>().join(gap)
    }
}

fn label(dice: &mut Dice) -> String {
    dice.word() + &dice.maybe(25, Dice::name)
}

fn path(dice: &mut Dice) -> String {
    label(dice) + &dice.maybe(35, |dice| format!(".{}", label(dice)))
}

fn import(dice: &mut Dice) -> String {
    let file = dice.list(1..=3, "/", Dice::word) + ".dhall";
    match dice.roll(0..=3) {
        0 => format!("https://{}/{file}\n        sha256:{}", dice.domain(), dice.hex(64..=64)),
        1 => format!("env:{} ? ../{file}", dice.word().to_uppercase()),
        _ => format!("./{file}"),
    }
}

fn block_comment(dice: &mut Dice) -> String {
    let nested = dice.maybe(20, |dice| format!("   {}\n", block_comment(dice)));
    format!("{{- {}\n{nested}-}}", dice.list(1..=3, "\n   ", Dice::sentence))
}

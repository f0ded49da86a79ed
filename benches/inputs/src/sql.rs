//! Queries and updates in SQL, one a line. Names begin as keywords do, which is the hard case for
//! a lexer.

use crate::dice::Dice;
use crate::keywords;

pub const INVALID: &[&str] =
    &["SELECT a FROM;", "SELECT (a FROM t;", "SELECT 'a FROM t;", "UPDATE t SET a = 1 +;"];

const ARITHMETIC: &[&str] = &["+", "-", "*"];
const COMPARISONS: &[&str] = &["=", "<", "LIKE"];
const CONNECTIVES: &[&str] = &["AND", "OR"];

/// Where a truth value may stand.
#[derive(Clone, Copy, PartialEq)]
pub enum Conditions {
    /// It is a value like any other, as in SQLite.
    AreValues,
    /// After `WHERE` and `ON` alone, as in T-SQL.
    StandApart,
}

/// About `length` bytes. Each `seed` gives another text.
pub fn script(seed: u64, length: usize, conditions: Conditions) -> String {
    let mut dice = Dice::new(seed);
    let writer = Writer { names: names(&mut dice), conditions };
    let mut text = String::new();
    while text.len() < length {
        text += &writer.statement(&mut dice);
        text += ";\n";
    }
    text
}

/// No dialect has a keyword with one of these endings.
fn names(dice: &mut Dice) -> Vec<String> {
    let keywords: Vec<_> = keywords::sql().into_iter().collect();
    let name = |_| {
        let keyword = dice.pick(&keywords);
        let stem = &keyword[..keyword.len().min(dice.roll(2..=6) as usize)];
        format!("{stem}{}", dice.pick(&["z", "ish", "ee2", "_no", "ful"]))
    };
    (0..2000).map(name).collect()
}

struct Writer {
    names: Vec<String>,
    conditions: Conditions,
}

impl Writer {
    fn name(&self, dice: &mut Dice) -> &str {
        &self.names[dice.roll(1..=self.names.len() as u32) as usize - 1]
    }

    fn statement(&self, dice: &mut Dice) -> String {
        match dice.roll(1..=3) {
            1 => {
                let (table, column, value) =
                    (self.name(dice), self.name(dice), self.value(dice, 2));
                format!("UPDATE {table} SET {column} = {value} WHERE {}", self.condition(dice, 2))
            }
            depth => self.query(dice, depth),
        }
    }

    fn query(&self, dice: &mut Dice, depth: u32) -> String {
        let outputs = dice.list(1..=3, ", ", |dice| {
            let value = self.value(dice, depth.saturating_sub(1));
            value + &dice.maybe(50, |dice| format!(" AS {}", self.name(dice)))
        });
        let table = self.name(dice);
        let more = match dice.roll(0..=2) {
            0 => String::new(),
            1 => " t".to_owned(),
            _ => format!(" JOIN {} ON {}", self.name(dice), self.condition(dice, 1)),
        };
        let filter = dice.maybe(50, |dice| format!(" WHERE {}", self.condition(dice, depth)));
        let order = dice.maybe(50, |dice| format!(" ORDER BY {} DESC", self.name(dice)));
        format!("SELECT {outputs} FROM {table}{more}{filter}{order}")
    }

    fn condition(&self, dice: &mut Dice, depth: u32) -> String {
        if self.conditions == Conditions::AreValues {
            return self.value(dice, depth);
        }
        let Some(depth) = depth.checked_sub(1) else {
            return format!("{} = {}", self.name(dice), self.value(dice, 0));
        };
        match dice.roll(0..=5) {
            0 => self.membership(dice, depth),
            1 | 2 => infix(dice, CONNECTIVES, |dice| self.condition(dice, depth)),
            _ => infix(dice, COMPARISONS, |dice| self.value(dice, depth)),
        }
    }

    fn membership(&self, dice: &mut Dice, depth: u32) -> String {
        format!("{} IN ({})", self.name(dice), self.query(dice, depth))
    }

    fn value(&self, dice: &mut Dice, depth: u32) -> String {
        if depth == 0 || dice.chance(25) {
            return match dice.roll(0..=3) {
                0 => self.name(dice).to_owned(),
                1 => format!("{}.{}", self.name(dice), self.name(dice)),
                2 => dice.number(3),
                _ => format!("'{}'", dice.phrase(1..=2)),
            };
        }
        let inner = |dice: &mut Dice| self.value(dice, depth - 1);
        match dice.roll(0..=if self.conditions == Conditions::AreValues { 8 } else { 3 }) {
            0 => format!("{}({})", dice.pick(&["sum", "avg", "max"]), inner(dice)),
            1 => format!("({})", inner(dice)),
            2 | 3 => infix(dice, ARITHMETIC, inner),
            4 | 5 => infix(dice, COMPARISONS, inner),
            6 | 7 => infix(dice, CONNECTIVES, inner),
            _ => format!("({})", self.membership(dice, depth - 1)),
        }
    }
}

fn infix(dice: &mut Dice, operators: &[&str], operand: impl Fn(&mut Dice) -> String) -> String {
    format!("{} {} {}", operand(dice), dice.pick(operators), operand(dice))
}

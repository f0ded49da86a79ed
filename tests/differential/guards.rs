//! Puts `-`, `&`, `!` and tokens into random grammars.

use crate::expr::{Expr, Lexis, Operator, System};
use crate::random::Maker;

impl Maker<'_> {
    /// `system`, with an operator at a few places.
    pub fn with_guards(&mut self, mut system: System) -> System {
        let count = system.rules.len();
        for _ in 0..self.rng.usize(1..4) {
            let rule = system.rules.get_mut(self.rng.usize(..=count));
            self.guard(rule.unwrap_or(&mut system.start), count);
        }
        system
    }

    /// `system`, with text to skip or words or both. Skipped text begins with the last letter.
    pub fn with_tokens(&mut self, mut system: System) -> System {
        let (&last, others) = self.alphabet.split_last().expect("there are letters");
        let (blank, letter) = (Expr::Byte(vec![last]), self.letter());
        let nested = Expr::Var(system.rules.len()).star();
        let skip = match self.rng.u8(..8) {
            0 => None,
            1 => Some(blank.clone().or(blank.then(letter))),
            2 => Some(blank.then(letter.clone().star()).then(Expr::NotAhead(letter.into()))),
            3 => Some(Expr::Mu(blank.clone().then(nested).then(letter).into()).or(blank)),
            4 => Some(blank.star()),
            _ => Some(blank),
        };
        let mut word = others.to_vec();
        word.truncate(self.rng.usize(usize::from(skip.is_none())..=others.len()));
        let tokens = (1..system.rules.len()).filter(|_| self.rng.u8(..3) == 0).collect();
        system.lexis = Lexis { skip, word, tokens };
        system
    }

    /// A grammar with a loop that a condition can leave in many states.
    pub fn lingering(&mut self) -> System {
        let any = Expr::Byte(self.alphabet.to_vec());
        let some = |least, most| Expr::Repeat(any.clone().into(), least, Some(most));
        let (first, last, is_filter) = (self.letter(), self.letter(), self.rng.u8(..3) == 0);
        let stop = Expr::NotAhead(first.clone().then(some(3, 3)).then(last.clone()).into());
        let rule = if is_filter { first.star() } else { stop.then(any.clone()).star() };
        let text = if self.rng.bool() { Expr::Var(0) } else { rule.clone() };
        let other = self.letter().then(self.letter().or(Expr::One));
        let mut start = match self.rng.u8(..5) {
            0 => text.then(other),
            1 => other.then(text),
            2 => other.or(text),
            3 => last.then(text).star().then(other),
            _ => other.or(text.then(last)),
        };
        if is_filter {
            let lengths = some(3, 3).or(some(6, 10));
            start = Expr::Filter(Operator::Without, start.into(), lengths.into());
        }
        System::new(vec![rule], start)
    }

    fn guard(&mut self, expr: &mut Expr, bound: usize) {
        let descends = self.rng.u8(..5) > 0;
        match expr {
            Expr::Seq(a, b) | Expr::Or(a, b) if descends => {
                let part = if self.rng.bool() { a } else { b };
                self.guard(part, bound);
            }
            Expr::Repeat(body, ..) | Expr::Filter(_, body, _) if descends => {
                self.guard(body, bound)
            }
            Expr::Right(body) | Expr::Label(_, body) => self.guard(body, bound),
            Expr::Mu(body) if descends => self.guard(body, bound + 1),
            _ => {
                let size = self.rng.usize(1..6);
                let side = self.side(size, bound);
                *expr = self.apply(expr.clone(), side);
            }
        }
    }

    fn apply(&mut self, expr: Expr, side: Expr) -> Expr {
        let anything = Expr::Byte(self.alphabet.to_vec()).star();
        let filter =
            |operator, side: Expr| Expr::Filter(operator, expr.clone().into(), side.into());
        match self.rng.u8(..8) {
            0 | 1 => filter(Operator::Without, side),
            2 => filter(Operator::Without, anything.clone().then(side).then(anything)),
            3 => filter(Operator::Within, side.then(anything)),
            4 => filter(Operator::Within, side.star()),
            5 => Expr::NotAhead(side.into()).then(expr),
            _ => expr.then(Expr::NotAhead(side.into())),
        }
    }

    /// An expression that does not nest, and has no variable from outside.
    fn side(&mut self, size: usize, bound: usize) -> Expr {
        if size <= 1 {
            return if self.rng.u8(..10) == 0 { Expr::One } else { self.letter() };
        }
        let (left, choice) = (self.rng.usize(1..size), self.rng.u8(..14));
        let inner = bound + usize::from(choice > 11);
        let (a, b) = (self.side(left, inner), self.side(size - left, inner));
        match choice {
            0..5 => a.then(b),
            5..7 => a.or(b),
            7 => a.star().then(b),
            8 => Expr::Repeat(a.or(b).into(), self.rng.u32(..3), Some(3)),
            9..12 => self.apply(a, b),
            12 => Expr::Mu(a.then(Expr::Var(bound)).or(b).into()),
            _ => Expr::Mu(Expr::Var(bound).then(a).or(b).into()),
        }
    }
}

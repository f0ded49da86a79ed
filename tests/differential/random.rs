//! Grammars to test on, and sentences of them.

use std::ops::Range;

use fastrand::Rng;

use crate::expr::{Expr, System};

fn byte(byte: u8) -> Expr {
    Expr::Byte(vec![byte])
}

/// Every expression in the paper's syntax over `a` and `b` that has exactly `size` nodes.
pub fn all_of_size(size: usize, bound: usize) -> Vec<Expr> {
    if size == 1 {
        let constants = [Expr::Zero, Expr::One, byte(b'a'), byte(b'b')];
        return constants.into_iter().chain((0..bound).map(Expr::Var)).collect();
    }
    let mut all: Vec<_> = all_of_size(size - 1, bound).into_iter().map(Expr::star).collect();
    all.extend(all_of_size(size - 1, bound + 1).into_iter().map(|body| Expr::Mu(body.into())));
    for left in 1..size - 1 {
        let rights = all_of_size(size - 1 - left, bound);
        for left in all_of_size(left, bound) {
            all.extend(rights.iter().map(|right| left.clone().then(right.clone())));
            all.extend(rights.iter().map(|right| left.clone().or(right.clone())));
        }
    }
    all
}

/// Makes random grammars over an alphabet.
pub struct Maker<'a> {
    pub rng: Rng,
    pub alphabet: &'a [u8],
}

impl Maker<'_> {
    /// Unlike `Rng::usize`, this is the same on every target.
    fn number(&mut self, range: Range<usize>) -> usize {
        self.rng.u64(range.start as u64..range.end as u64) as usize
    }

    pub fn letter(&mut self) -> Expr {
        let count = if self.rng.u8(..6) == 0 { 2 } else { 1 };
        Expr::Byte((0..count).map(|_| self.alphabet[self.number(0..self.alphabet.len())]).collect())
    }

    fn expr(&mut self, size: usize, bound: usize) -> Expr {
        if size <= 1 {
            return match self.rng.u8(..40) {
                0 => Expr::Zero,
                1..5 => Expr::One,
                5..20 if bound > 0 => Expr::Var(self.number(0..bound)),
                _ => self.letter(),
            };
        }
        let left = self.number(1..size);
        match self.rng.u8(..20) {
            0..9 => self.expr(left, bound).then(self.expr(size - left, bound)),
            9..15 => self.expr(left, bound).or(self.expr(size - left, bound)),
            15..18 => {
                let counts =
                    [(0, None), (0, None), (1, None), (0, Some(1)), (2, None), (1, Some(3))];
                let (min, max) = counts[self.number(0..counts.len())];
                Expr::Repeat(self.expr(size - 1, bound).into(), min, max)
            }
            _ => Expr::Mu(self.expr(size - 1, bound + 1).into()),
        }
    }

    /// One μ-expression.
    pub fn expression(&mut self) -> System {
        let size = self.number(3..12);
        System::new(Vec::new(), Expr::Mu(self.expr(size, 1).into()))
    }

    /// A few rules with any bodies.
    pub fn rules(&mut self) -> System {
        let count = self.number(2..5);
        let body = |_| {
            let (base, more) = (self.number(1..3), self.number(2..6));
            self.expr(base, count).or(self.expr(more, count))
        };
        System::new((0..count).map(body).collect(), Expr::Var(0))
    }

    /// Rules whose readings are all in order: one that comes earlier is used after a letter.
    pub fn guarded(&mut self) -> System {
        let count = self.number(2..6);
        let rules = (0..count).map(|rule| self.after(rule, count, 7)).collect();
        System::new(rules, Expr::Var(0))
    }

    fn after(&mut self, rule: usize, count: usize, size: usize) -> Expr {
        let left = self.number(1..size.max(2));
        let mut part = |size| self.after(rule, count, size);
        match (size, left + size) {
            (2.., sum) if sum % 5 < 2 => part(left).then(part(size - left)),
            (2.., sum) if sum % 5 < 4 => part(left).or(part(size - left)),
            (2.., _) => {
                let (body, min) = (part(size - 1), self.rng.u32(..3));
                Expr::Repeat(body.into(), min, self.rng.bool().then(|| min + self.rng.u32(1..3)))
            }
            _ => match self.number(0..count + 4) {
                other if other <= rule => self.letter().then(Expr::Var(other)),
                other if other < count => Expr::Var(other),
                other if other == count => Expr::One,
                _ => self.letter(),
            },
        }
    }

    /// A rule of operators. Some stand in rules of their own, and some group to the right.
    pub fn operators(&mut self) -> System {
        let mut rules = vec![Expr::Zero; self.number(1..4)];
        let mut alternatives: Vec<_> =
            (1..rules.len()).map(|r| (self.number(0..r), Expr::Var(r))).collect();
        for index in 0..self.number(3..8) {
            let (home, a, b, e) =
                (self.number(0..rules.len()), self.letter(), self.letter(), Expr::Var(0));
            let alternative = match if index == 0 { 0 } else { self.rng.u8(..14) } {
                0 | 1 => a,
                2..6 => e.clone().then(a).then(e),
                6 | 7 => a.then(e),
                8 => e.then(a),
                9 => a.then(e).then(b),
                10 => e.clone().then(a).then(e.clone()).then(b).then(e),
                11 => e.clone().then(a.star()).then(e),
                12 => Expr::Var(home).then(a).then(Expr::Var(home)),
                _ => e.then(a).then(Expr::Var(home)),
            };
            alternatives.push((home, alternative));
        }
        (1..alternatives.len()).for_each(|last| alternatives.swap(last, self.number(0..last + 1)));
        for (home, alternative) in alternatives {
            let alternative =
                if self.rng.u8(..4) == 0 { Expr::Right(alternative.into()) } else { alternative };
            rules[home] = rules[home].clone().or(alternative);
        }
        System::new(rules, Expr::Var(0))
    }

    /// Rules in the shapes that people write: brackets, operators, lists and padding. These are
    /// what the simplifier rewrites, and they are often deterministic.
    pub fn shapely(&mut self) -> System {
        let count = self.number(1..4);
        let padding = self.letter().star();
        let rule = |_| {
            let mut body = self.letter();
            for _ in 0..self.number(1..4) {
                let [x, y] = [(); 2].map(|()| Expr::Var(self.number(0..count)));
                let (a, b) = (self.letter(), self.letter());
                body = body.or(match self.rng.u8(..13) {
                    0 => a.then(x).then(b),
                    1 => a.then(x.star()).then(b),
                    2 => a.then(x).then(self.expr(3, count)).then(b),
                    3 => x.then(a).then(y),
                    4 => x.then(a),
                    5 => a.then(x),
                    6 => b.then(a.then(x).star()),
                    7 => a.then(x).then(y),
                    8 => a.then(x).then(b).then(padding.clone()),
                    9 => a.then(x).then(b.clone()).or(self
                        .letter()
                        .then(y)
                        .then(b)
                        .then(self.letter())),
                    10 => padding.clone().then(x).then(a),
                    11 => a.then(x).then(padding.clone()),
                    _ => self.expr(2, count),
                });
            }
            match self.rng.u8(..8) {
                0 => padding.clone().then(body),
                1 => body.then(padding.clone()),
                2 => padding.clone().then(body).then(padding.clone()),
                _ => body,
            }
        };
        System::new((0..count).map(rule).collect(), Expr::Var(0))
    }
}

/// A sentence of at most `length` bytes by random derivation, if one turns up. Guards and tokens
/// are ignored, so with those it is a likely sentence at best.
pub fn sentence(system: &System, length: usize, rng: &mut Rng) -> Option<Vec<u8>> {
    let attempts = (0..12).filter_map(|_| {
        let mut derivation =
            Derivation { system, text: Vec::new(), length, fuel: 20 * length, rng };
        derivation.derive(&system.start, &[], 0).map(|()| derivation.text)
    });
    attempts.max_by_key(Vec::len)
}

struct Derivation<'a> {
    system: &'a System,
    text: Vec<u8>,
    length: usize,
    fuel: usize,
    rng: &'a mut Rng,
}

impl Derivation<'_> {
    /// Adds a word of `expr`, inside the bodies of the `mus`. A failure leaves the text as it was.
    fn derive(&mut self, expr: &Expr, mus: &[&Expr], depth: usize) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| depth < 400)?;
        let (before, rules, depth) = (self.text.len(), &self.system.rules, depth + 1);
        let done = match expr {
            Expr::Zero => None,
            Expr::One | Expr::NotAhead(_) => Some(()),
            Expr::Byte(bytes) => {
                (before < self.length).then(|| self.text.push(bytes[self.rng.usize(..bytes.len())]))
            }
            Expr::Seq(a, b) => self.derive(a, mus, depth).and_then(|()| self.derive(b, mus, depth)),
            Expr::Or(a, b) => {
                // The base cases tend to stand on the left, and are wanted once the text is long.
                let early = before < self.length / 2 && depth < 100;
                let (a, b) =
                    if self.rng.u8(..8) < if early { 3 } else { 7 } { (a, b) } else { (b, a) };
                self.derive(a, mus, depth).or_else(|| self.derive(b, mus, depth))
            }
            Expr::Repeat(body, min, max) => {
                let most = if before < self.length / 2 { max.unwrap_or(min + 4) } else { *min };
                (0..self.rng.u32(*min..=most)).try_for_each(|_| self.derive(body, mus, depth))
            }
            Expr::Mu(body) => self.derive(body, &[mus, &[body]].concat(), depth),
            Expr::Right(body) | Expr::Label(_, body) | Expr::Filter(_, body, _) => {
                self.derive(body, mus, depth)
            }
            Expr::Var(index) => match index.checked_sub(rules.len()) {
                None => self.derive(&rules[*index], &[], depth),
                Some(mu) => self.derive(mus[mu], &mus[..=mu], depth),
            },
        };
        if done.is_none() {
            self.text.truncate(before);
        }
        done
    }
}

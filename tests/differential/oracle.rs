//! The oracle: the paper's definition of 𝓛(r, η), evaluated as it stands. It shares nothing with
//! the product, and knows of no derivative, stack or table.
//!
//! Languages are infinite, so each is represented by what matters of it for one text: the pairs of
//! places in the text between which one of its words stands. That respects union, product and
//! least fixed points. Past the end of the text there is one more place, `beyond`, which stands
//! for any continuation at all.

use std::ops::Range;

use crate::expr::{Expr, System};

/// The longest text.
pub const MAX_LENGTH: usize = 126;

/// For each place, the set of places that some word leads to.
#[derive(Clone, PartialEq)]
struct Relation(Vec<u128>);

impl Relation {
    fn or(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(row, more)| *row |= more);
        self
    }

    fn then(mut self, next: &Self) -> Self {
        for row in &mut self.0 {
            let mut middles = std::mem::take(row);
            while middles != 0 {
                *row |= next.0[middles.trailing_zeros() as usize];
                middles &= middles - 1;
            }
        }
        self
    }
}

struct Text<'a>(&'a [u8]);

impl Text<'_> {
    fn relation(&self, row: impl Fn(usize) -> u128) -> Relation {
        Relation((0..self.0.len() + 2).map(row).collect())
    }

    /// 𝓛(expr, η)
    fn language(&self, expr: &Expr, eta: &mut Vec<Relation>) -> Relation {
        let beyond = self.0.len() + 1;
        match expr {
            Expr::Zero => self.relation(|_| 0),
            Expr::One => self.relation(|place| 1 << place),
            Expr::Byte(bytes) => self.relation(|place| match self.0.get(place) {
                Some(byte) => u128::from(bytes.contains(byte)) << (place + 1),
                None => 1 << beyond,
            }),
            Expr::Seq(left, right) => self.language(left, eta).then(&self.language(right, eta)),
            Expr::Or(left, right) => self.language(left, eta).or(&self.language(right, eta)),
            Expr::Repeat(body, min, max) => {
                let (one, body) = (self.language(&Expr::One, eta), self.language(body, eta));
                let least = (0..*min).fold(one.clone(), |power, _| power.then(&body));
                let optional = |more: Relation| body.clone().then(&more).or(&one);
                least.then(&match max {
                    Some(max) => (*min..*max).fold(one.clone(), |more, _| optional(more)),
                    None => least_fixed_point(self.relation(|_| 0), optional),
                })
            }
            Expr::Mu(body) => least_fixed_point(self.relation(|_| 0), |x| {
                eta.push(x);
                let language = self.language(body, eta);
                eta.pop();
                language
            }),
            Expr::Right(body) | Expr::Label(_, body) => self.language(body, eta),
            Expr::Filter(..) | Expr::NotAhead(_) => unreachable!("`spans` is the oracle for these"),
            Expr::Var(index) => eta[*index].clone(),
        }
    }
}

fn least_fixed_point<T: Clone + PartialEq>(mut value: T, mut step: impl FnMut(T) -> T) -> T {
    loop {
        let next = step(value.clone());
        if next == value {
            return value;
        }
        value = next;
    }
}

/// All that the definition says of one text.
pub struct Verdict {
    sentences: Relation,
    length: usize,
}

impl Verdict {
    pub fn of(system: &System, text: &[u8]) -> Self {
        assert!(text.len() <= MAX_LENGTH);
        let text = Text(text);
        let nothing = vec![text.relation(|_| 0); system.rules.len()];
        let mut eta = least_fixed_point(nothing, |mut eta| {
            system.rules.iter().map(|rule| text.language(rule, &mut eta)).collect()
        });
        Self { sentences: text.language(&system.start, &mut eta), length: text.0.len() }
    }

    pub fn is_sentence(&self) -> bool {
        self.longest_from(0) == Some(self.length)
    }

    /// Whether some sentence begins with the text.
    pub fn is_viable(&self) -> bool {
        self.sentences.0[0] >> self.length != 0
    }

    /// The end of the longest sentence that begins at `start`.
    pub fn longest_from(&self, start: usize) -> Option<usize> {
        (start..=self.length).rfind(|end| self.sentences.0[start] >> end & 1 != 0)
    }

    /// The leftmost-longest matches that are not empty and do not overlap.
    pub fn matches(&self) -> Vec<Range<usize>> {
        let (mut found, mut start) = (Vec::new(), 0);
        while start < self.length {
            let end = self.longest_from(start).filter(|&end| end > start);
            found.extend(end.map(|end| start..end));
            start = end.unwrap_or(start + 1);
        }
        found
    }
}

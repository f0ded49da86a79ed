//! The oracle for `-`, `&`, `!` and tokens: the manual's definitions, on sets of spans of one text.
//! It shares nothing with the product, and knows of no automaton.
//!
//! A *place* is an offset, and whether a token ends there in a character of words. A right side
//! uses no variable from outside itself, so each step towards a fixed point only adds spans.

use crate::expr::{Expr, Operator, System};

/// The longest text.
pub const MAX_LENGTH: usize = 31;

/// For each place, the set of places that some word leads to.
type Relation = Vec<u64>;

/// The two places at `offset`.
fn at(offset: usize) -> u64 {
    3 << (2 * offset)
}

fn or(a: &Relation, b: &Relation) -> Relation {
    a.iter().zip(b).map(|(a, b)| a | b).collect()
}

fn then(first: &Relation, next: &Relation) -> Relation {
    let onward = |&(mut middles): &u64| {
        let mut ends = 0;
        while middles != 0 {
            ends |= next[middles.trailing_zeros() as usize];
            middles &= middles - 1;
        }
        ends
    };
    first.iter().map(onward).collect()
}

fn least_fixed_point<T: PartialEq>(mut value: T, mut step: impl FnMut(&T) -> T) -> T {
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}

/// What the variables stand for: between tokens, and inside one.
type Scope = Vec<[Relation; 2]>;

#[derive(Clone, Copy)]
pub struct Spans<'a> {
    pub system: &'a System,
    pub text: &'a [u8],
}

impl Spans<'_> {
    pub fn is_sentence(self) -> bool {
        assert!(self.text.len() <= MAX_LENGTH);
        let rules = &self.system.rules;
        let mut scope = least_fixed_point(self.nothing(rules.len()), |scope| {
            let both = |rule| [false, true].map(|inside| self.of(rule, inside, &mut scope.clone()));
            rules.iter().map(both).collect()
        });
        let start = self.of(&self.system.start, self.system.lexis.is_absent(), &mut scope);
        then(&self.gap(), &start)[0] & at(self.text.len()) != 0
    }

    /// The offsets at which a text of a right side that begins at `start` can end.
    pub fn ends(self, side: &Expr, inside: bool, bound: usize, start: usize) -> Vec<usize> {
        let row = self.of(side, inside, &mut self.nothing(bound))[2 * start];
        (start..=self.text.len()).filter(|&end| row & at(end) != 0).collect()
    }

    fn nothing(self, variables: usize) -> Scope {
        vec![[self.relation(|_| 0), self.relation(|_| 0)]; variables]
    }

    fn relation(self, row: impl Fn(usize) -> u64) -> Relation {
        (0..2 * self.text.len() + 2).map(row).collect()
    }

    fn is_word(self, offset: usize) -> bool {
        self.text.get(offset).is_some_and(|byte| self.system.lexis.word.contains(byte))
    }

    fn gap(self) -> Relation {
        let skip = self.system.lexis.skip.clone().unwrap_or(Expr::One);
        self.of(&skip.star(), true, &mut self.nothing(self.system.rules.len()))
    }

    fn token(self, inside: &Relation) -> Relation {
        let token = self.relation(|place| {
            let (start, touches) = (place / 2, place % 2 == 1 && self.is_word(place / 2));
            let ends = (start..=self.text.len()).filter(|&end| inside[2 * start] & at(end) != 0);
            ends.fold(0, |row, end| match end == start {
                true => row | 1 << place,
                false if touches => row,
                false => row | 1 << (2 * end + usize::from(self.is_word(end - 1))),
            })
        });
        then(&token, &self.gap())
    }

    fn of(self, expr: &Expr, inside: bool, scope: &mut Scope) -> Relation {
        if !inside && self.system.is_token(expr) {
            return self.token(&self.of(expr, true, scope));
        }
        let one = self.relation(|place| 1 << place);
        match expr {
            Expr::Zero => self.relation(|_| 0),
            Expr::One => one,
            Expr::Byte(bytes) => self.relation(|place| match self.text.get(place / 2) {
                Some(byte) if bytes.contains(byte) => 1 << (place / 2 * 2 + 2),
                _ => 0,
            }),
            Expr::Seq(a, b) => then(&self.of(a, inside, scope), &self.of(b, inside, scope)),
            Expr::Or(a, b) => or(&self.of(a, inside, scope), &self.of(b, inside, scope)),
            Expr::Repeat(body, min, max) => {
                let body = self.of(body, inside, scope);
                let least = (0..*min).fold(one.clone(), |power, _| then(&power, &body));
                let optional = |more: &Relation| or(&then(&body, more), &one);
                let more = match max {
                    Some(max) => (*min..*max).fold(one.clone(), |more, _| optional(&more)),
                    None => least_fixed_point(one.clone(), optional),
                };
                then(&least, &more)
            }
            Expr::Mu(body) => least_fixed_point(self.relation(|_| 0), |x| {
                scope.push([x.clone(), x.clone()]);
                let language = self.of(body, inside, scope);
                scope.pop();
                language
            }),
            Expr::Right(body) | Expr::Label(_, body) => self.of(body, inside, scope),
            Expr::Var(index) => scope[*index][usize::from(inside)].clone(),
            Expr::Filter(operator, left, side) => {
                let (left, side) = (self.of(left, inside, scope), self.of(side, inside, scope));
                self.relation(|place| {
                    let ends = (0..=self.text.len()).map(at);
                    let is_within = *operator == Operator::Within;
                    let passing = ends.filter(|end| (side[place & !1] & end != 0) == is_within);
                    passing.fold(0, |row, end| row | left[place] & end)
                })
            }
            Expr::NotAhead(side) => {
                let side = self.of(side, inside || self.system.is_single(side), scope);
                self.relation(|place| u64::from(side[place & !1] == 0) << place)
            }
        }
    }
}

//! Derives one random sentence after another, on an explicit stack.
//!
//! The shortest completion of what is on the stack is always paid for. A choice that makes the
//! sentence longer takes the difference out of the *spare* bytes, so no sentence is too long and no
//! choice is ever undone. Steps that add no length are bounded by *fuel*: without it, every choice
//! is the shortest.

use std::collections::HashSet;

use murex_compiler::term::shortest::Shortest;
use murex_compiler::term::{Grammar, Term, TermId};

use super::dice::Dice;
use super::routes::{Choice, Routes};

/// The most bytes that chance adds to one sentence, which also bounds the fuel.
const MAX_SPARE: u64 = 1 << 17;
const FUEL_PER_BYTE: u64 = 32;
const BASE_FUEL: u64 = 1_000;

pub struct Generator<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    routes: Routes,
    max_length: u64,
    dice: Dice,
    /// The choices that this round has still to look at, and those that it has made.
    targets: Vec<(Choice, u64)>,
    made: HashSet<Choice>,

    // The sentence under way.
    stack: Vec<Task>,
    /// What is left of the route to the target, the next term last.
    route: Vec<TermId>,
    spare: u64,
    fuel: u64,
}

/// A term to derive so many times.
#[derive(Clone, Copy)]
struct Task {
    term: TermId,
    times: u64,
    /// Spare bytes set aside for it, lest what comes before it use them all.
    share: u64,
    /// The first time, it follows the route.
    steered: bool,
}

impl<'a> Generator<'a> {
    /// The grammar must have a sentence of at most `max_length` bytes.
    pub fn new(grammar: &'a Grammar, shortest: Shortest, max_length: u64, seed: u64) -> Self {
        let room = max_length - shortest.length(grammar.start).expect("there is a sentence");
        let routes = Routes::new(grammar, &shortest, room);
        Self {
            grammar,
            shortest,
            max_length,
            dice: Dice::new(seed),
            targets: routes.choices.clone(),
            routes,
            made: HashSet::new(),
            stack: Vec::new(),
            route: Vec::new(),
            spare: 0,
            fuel: 0,
        }
    }

    pub fn sentence(&mut self) -> Vec<u8> {
        let (target, start) = (self.target(), self.grammar.start);
        self.route = target.map_or(Vec::new(), |(choice, _)| self.routes.to(choice));
        let least = self.length(start) + target.map_or(0, |(_, cost)| cost);
        self.spare = self.dice.below((self.max_length - least).min(MAX_SPARE) + 1);
        self.fuel = BASE_FUEL + FUEL_PER_BYTE * (least + self.spare).min(MAX_SPARE);

        let mut sentence = Vec::new();
        self.push(Task { term: start, times: 1, share: 0, steered: true });
        while let Some(Task { term, times, share, steered }) = self.stack.pop() {
            let next = if steered { self.route.pop() } else { None };
            if self.fuel == 0 && self.length(term) == 0 && next.is_none() {
                continue;
            }
            self.spare += share / times;
            self.push(Task {
                term,
                times: times - 1,
                share: share - share / times,
                steered: false,
            });
            self.step(term, next, &mut sentence);
        }
        sentence
    }

    /// A choice that this round has not made. A round ends with a sentence that is left to chance,
    /// since some sentences make no choice at all.
    fn target(&mut self) -> Option<(Choice, u64)> {
        while !self.targets.is_empty() {
            let target = self.targets.swap_remove(self.dice.index(self.targets.len()));
            if !self.made.contains(&target.0) {
                return Some(target);
            }
        }
        self.targets.clone_from(&self.routes.choices);
        self.made.clear();
        None
    }

    /// Derives `term` by one level. If the route goes on to its part `next`, that is paid for.
    fn step(&mut self, term: TermId, next: Option<TermId>, sentence: &mut Vec<u8>) {
        let grammar = self.grammar;
        let once = |term| Task { term, times: 1, share: 0, steered: next.is_some() };
        match grammar.terms[term] {
            Term::Zero | Term::One => {}
            Term::Bytes(set) => sentence.extend(set.iter().nth(self.dice.index(set.len()))),
            Term::Rule(rule) => self.push(once(grammar.rule(rule).body)),
            Term::Union(ref alternatives) => {
                let part = next.unwrap_or_else(|| self.alternative(term, alternatives));
                self.made.insert(Choice { whole: term, part });
                self.push(once(part));
            }
            Term::Seq(ref factors) => {
                let steered = factors.iter().position(|&factor| Some(factor) == next);
                let can_grow = |term: TermId| !matches!(grammar.terms[term], Term::Bytes(_));
                let mut growing = factors.iter().filter(|&&factor| can_grow(factor)).count() as u64;
                for (index, &term) in factors.iter().enumerate().rev() {
                    let mut share = 0;
                    if can_grow(term) {
                        // An even share on average, since what one leaves goes to the next.
                        share = self.dice.below(2 * self.spare / growing).min(self.spare);
                        (self.spare, growing) = (self.spare - share, growing - 1);
                    }
                    self.push(Task { term, times: 1, share, steered: steered == Some(index) });
                }
            }
            Term::Repeat { body, min, max } => {
                let least = u64::from(min).max(next.is_some().into());
                let times = self.times(body, least, max.map_or(u64::MAX, u64::from));
                if times > 0 {
                    self.made.insert(Choice { whole: term, part: body });
                    let share = std::mem::take(&mut self.spare);
                    self.push(Task { times, share, ..once(body) });
                }
            }
        }
    }

    /// Picks one of the alternatives that fit, and pays for it.
    fn alternative(&mut self, union: TermId, alternatives: &[TermId]) -> TermId {
        let mut picked = (self.shortest.exit(union), 0);
        let mut total = 0;
        for &part in alternatives.iter().take_while(|_| self.fuel > 0) {
            let Some(excess) = self.shortest.excess(union, part).filter(|&e| e <= self.spare)
            else {
                continue;
            };
            // A wide class of characters has one alternative for ASCII and many for the rest.
            let weight = match self.grammar.terms[part] {
                Term::Bytes(set) if set.len() > 32 => set.len() as u64 / 4,
                _ => 1,
            };
            total += weight;
            if self.dice.below(total) < weight {
                picked = (part, excess);
            }
        }
        self.spare -= picked.1;
        // A long list takes as much time as many steps.
        self.fuel = self.fuel.saturating_sub(alternatives.len() as u64 / 32);
        picked.0
    }

    /// Picks a count, on average two above the least, and pays for the difference.
    fn times(&mut self, body: TermId, least: u64, most: u64) -> u64 {
        let Some(length) = self.shortest.length(body) else { return least };
        let mut times = least;
        while self.fuel > 0 && times < most && length <= self.spare && self.dice.below(3) > 0 {
            (times, self.spare) = (times + 1, self.spare - length);
        }
        times
    }

    fn push(&mut self, task: Task) {
        if task.times > 0 {
            self.fuel = self.fuel.saturating_sub(1);
            self.stack.push(task);
        }
    }

    fn length(&self, term: TermId) -> u64 {
        self.shortest.length(term).expect("no term with an empty language is ever chosen")
    }
}

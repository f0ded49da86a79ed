//! The oracle for ambiguity: every reading of one text, as the least fixed point of the rules.

use std::collections::HashMap;

use super::{Alternative, Flat, Kind, Reader, Reading, SKIPPED, Token, Use, skipped};
use crate::expr::Operator;

/// The most readings that are kept for one span. A cycle has no end of them.
const MOST: usize = 4;

type Readings<T> = Vec<(usize, Vec<T>)>;

/// Different trees of one text.
#[derive(Clone, Debug)]
pub struct Trees<T> {
    pub found: Vec<Vec<T>>,
    pub are_all: bool,
}

pub struct Every<'a> {
    reader: &'a Reader<'a>,
    kept: &'a [bool],
    /// For each rule whose operators have a precedence, its alternatives.
    chains: Vec<Option<Vec<Alternative>>>,
}

impl<'a> Every<'a> {
    /// `None` if the manual's first two points do not say what some operator's precedence is.
    pub fn new(reader: &'a Reader<'a>, kept: &'a [bool]) -> Option<Self> {
        let mut chains: Vec<_> =
            (0..reader.rules.len()).map(|rule| reader.operators(rule, true)).collect();
        let has = |kind| chains.iter().flatten().flatten().any(|each| each.kind == kind);
        if has(Kind::Prefix) || has(Kind::Infix) {
            (!has(Kind::Again)).then_some(())?;
        }
        (!has(Kind::Veiled)).then_some(())?;
        if !has(Kind::Prefix) && !has(Kind::Infix) {
            // With no precedence to apply, each derivation is a reading.
            chains.fill_with(|| None);
        }
        Some(Self { reader, kept, chains })
    }

    pub fn trees(&self, text: &[u8]) -> Trees<Use> {
        let reader = self.reader;
        let mut chart = Chart { every: self, text, known: HashMap::new(), is_whole: true };
        for at in (0..=text.len()).rev() {
            while (0..reader.rules.len()).filter(|&rule| chart.grow(rule, at)).count() > 0 {}
        }
        let gaps = chart.gap(0);
        let mut found = Vec::new();
        for (end, forest) in chart.then(gaps, &reader.start) {
            let tree = reader.trimmed(&forest, &skipped(&forest), end);
            found.extend((end == text.len() && !found.contains(&tree)).then_some(tree));
        }
        Trees { found, are_all: chart.is_whole }
    }
}

struct Chart<'a> {
    every: &'a Every<'a>,
    text: &'a [u8],
    /// For each rule and offset, the readings so far.
    known: HashMap<(usize, usize), Readings<Use>>,
    is_whole: bool,
}

impl Chart<'_> {
    /// Says whether the reading is new, and there is room for it.
    fn add<T: PartialEq>(&mut self, all: &mut Readings<T>, reading: (usize, Vec<T>)) -> bool {
        let is_new = !all.contains(&reading);
        let has_room = all.iter().filter(|(end, _)| *end == reading.0).count() < MOST;
        self.is_whole &= has_room || !is_new;
        all.extend((is_new && has_room).then_some(reading));
        is_new && has_room
    }

    /// Says whether the rule has got a reading that it did not have.
    fn grow(&mut self, rule: usize, at: usize) -> bool {
        let Every { reader, kept, chains } = self.every;
        let readings = match &chains[rule] {
            Some(alternatives) => self.chain(alternatives, at),
            None => (self.ends(&reader.rules[rule], at).into_iter())
                .map(|(end, inside)| (end, reader.wrap(&[rule], at, end, inside)))
                .collect(),
        };
        let (mut all, mut has_grown) = (self.known.remove(&(rule, at)).unwrap_or_default(), false);
        for (end, forest) in readings {
            has_grown |= self.add(&mut all, (end, thinned(&forest, kept)));
        }
        self.known.insert((rule, at), all);
        has_grown
    }

    fn gap(&mut self, start: usize) -> Readings<Use> {
        let skip = |(end, _)| {
            let node = Use { rule: SKIPPED, start, end, children: Vec::new() };
            (end, Vec::from_iter((start < end).then_some(node)))
        };
        self.ends(&self.every.reader.gap, start).into_iter().map(skip).collect()
    }

    fn then(&mut self, first: Readings<Use>, next: &Flat) -> Readings<Use> {
        let (mut all, mut after) = (Vec::new(), HashMap::new());
        for (middle, left) in first {
            for (end, right) in after.entry(middle).or_insert_with(|| self.ends(next, middle)) {
                self.add(&mut all, (*end, [&left[..], right].concat()));
            }
        }
        all
    }

    fn ends(&mut self, flat: &Flat, at: usize) -> Readings<Use> {
        let (reader, text, empty) = (self.every.reader, self.text, vec![(at, Vec::new())]);
        let mut all = Vec::new();
        match flat {
            Flat::Byte(bytes) => {
                all.extend(text.get(at).filter(|b| bytes.contains(b)).map(|_| (at + 1, vec![])));
            }
            Flat::Seq(parts) => all = parts.iter().fold(empty, |all, part| self.then(all, part)),
            Flat::Or(parts) => {
                for part in parts {
                    self.ends(part, at).into_iter().for_each(|each| _ = self.add(&mut all, each));
                }
            }
            Flat::Right(body) | Flat::Label(_, body) => all = self.ends(body, at),
            Flat::Filter(operator, left, side) => {
                let matches = reader.side_ends(side, text, at);
                all = self.ends(left, at);
                all.retain(|(end, _)| matches.contains(end) == (*operator == Operator::Within));
            }
            Flat::NotAhead(side) if reader.side_ends(side, text, at).is_empty() => all = empty,
            Flat::NotAhead(_) => {}
            Flat::Token(token) => {
                let is_word =
                    |at| text.get(at).is_some_and(|b| reader.system.lexis.word.contains(b));
                for (end, inside) in self.ends(token, at) {
                    let touches = end > at && is_word(end - 1) && is_word(end);
                    for (next, gap) in self.gap(end).into_iter().filter(|g| g.0 > end || !touches) {
                        self.add(&mut all, (next, [inside.clone(), gap].concat()));
                    }
                }
            }
            Flat::Repeat(body, min, max) => {
                let mut last = (0..*min).fold(empty, |all, _| self.then(all, body));
                for turns in *min.. {
                    let mut more = Vec::new();
                    for reading in last {
                        let longer = self.then(vec![reading.clone()], body);
                        // No turn past the minimum is empty.
                        for each in longer.into_iter().filter(|(end, _)| *end > reading.0) {
                            self.add(&mut more, each);
                        }
                        self.add(&mut all, reading);
                    }
                    if more.is_empty() || Some(turns) == *max {
                        break;
                    }
                    last = more;
                }
            }
            &Flat::Rule(rule) => all = self.known.get(&(rule, at)).cloned().unwrap_or_default(),
        }
        all
    }

    /// Every row of operands and operators, grouped by precedence climbing.
    fn chain(&mut self, alternatives: &[Alternative], at: usize) -> Readings<Use> {
        let (mut rows, mut pending) = ([Vec::new(), Vec::new()], vec![(false, at, Vec::new())]);
        while let Some((has_operand, start, row)) = pending.pop() {
            for (alternative, each) in alternatives.iter().enumerate() {
                if super::leads(each) != has_operand {
                    continue;
                }
                let has_operand = matches!(each.kind, Kind::Operand | Kind::Postfix);
                for (end, inside) in self.ends(&each.middle, start) {
                    let row = [&row[..], &[Token { alternative, start, end, inside }]].concat();
                    if self.add(&mut rows[usize::from(has_operand)], (end, row.clone())) {
                        pending.push((has_operand, end, row));
                    }
                }
            }
        }
        let climber = Reading { reader: self.every.reader, text: self.text, known: HashMap::new() };
        rows[1].iter().map(|(_, row)| climber.climb(alternatives, &mut &row[..], 0)).collect()
    }
}

/// Like `keeping`, with skipped text, and with the rules that are used inside tokens.
fn thinned(forest: &[Use], kept: &[bool]) -> Vec<Use> {
    let thin = |node: &Use| match thinned(&node.children, kept) {
        children if node.rule == SKIPPED || kept[node.rule % kept.len()] => {
            vec![Use { children, ..*node }]
        }
        children => children,
    };
    forest.iter().flat_map(thin).collect()
}

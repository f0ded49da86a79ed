//! The oracle for the manual's third point on readings: whether a tree is a true one at all.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use crate::expr::Operator;
use crate::reading::{Flat, Reader, Use};
use crate::spans::Spans;

/// Whether `forest`, in which all rules are kept, is a derivation of `text`.
pub fn derives(reader: &Reader, forest: &[Use], text: &[u8]) -> bool {
    let whole = Whole { reader, text, nodes: RefCell::default() };
    let fits = |start| whole.ends(&reader.start, forest, start).contains(&text.len());
    whole.gaps(0).into_iter().any(fits)
}

struct Whole<'a> {
    reader: &'a Reader<'a>,
    text: &'a [u8],
    /// The ends of a node as a body from an offset.
    nodes: RefCell<HashMap<Attempt, Vec<usize>>>,
}

type Attempt = (*const Use, *const Flat, usize);

impl Whole<'_> {
    /// Where skipped text can end that begins at `start`.
    fn gaps(&self, start: usize) -> Vec<usize> {
        let system = self.reader.system;
        let Some(skip) = &system.lexis.skip else { return vec![start] };
        Spans { system, text: self.text }.ends(
            &skip.clone().star(),
            true,
            system.rules.len(),
            start,
        )
    }

    /// Where `body` can end if it has these `children`, with any text that it skips at its end.
    fn ends(&self, body: &Flat, children: &[Use], start: usize) -> Vec<usize> {
        let mut fit = Fit { whole: self, children, known: HashMap::new() };
        loop {
            let before = fit.known.clone();
            let spots = fit.after(body, (start, 0), &mut HashSet::new());
            if fit.known == before {
                let complete = spots.into_iter().filter(|&(_, passed)| passed == children.len());
                return complete.map(|(end, _)| end).collect();
            }
        }
    }

    /// A node ends before skipped text, and an empty one can have moved there.
    fn node_ends(&self, node: &Use, body: &Flat, start: usize) -> Vec<usize> {
        let key = (std::ptr::from_ref(node), std::ptr::from_ref(body), start);
        if let Some(known) = self.nodes.borrow().get(&key) {
            return known.clone();
        }
        let mut ends = Vec::new();
        if node.start == start || node.start == node.end && node.start < start {
            let gaps = self.gaps(node.end);
            ends = self.ends(body, &node.children, start);
            ends.retain(|end| gaps.contains(end));
        }
        self.nodes.borrow_mut().insert(key, ends.clone());
        ends
    }
}

/// An offset, and the number of children that have been passed.
type Spot = (usize, usize);

/// Matches one rule's body against its text and its children.
struct Fit<'a> {
    whole: &'a Whole<'a>,
    children: &'a [Use],
    /// What each `μ` is known to reach so far, on the way to a least fixed point.
    known: HashMap<(usize, Spot), HashSet<Spot>>,
}

impl Fit<'_> {
    fn after(
        &mut self,
        flat: &Flat,
        spot: Spot,
        tried: &mut HashSet<(usize, Spot)>,
    ) -> HashSet<Spot> {
        let ((at, passed), whole @ Whole { reader, text, .. }) = (spot, self.whole);
        let child = self.children.get(passed);
        let node = |rule, body| {
            let child = child.filter(|child| child.rule == rule).into_iter();
            child
                .flat_map(|child| whole.node_ends(child, body, at))
                .map(|end| (end, passed + 1))
                .collect()
        };
        let mut all = |fit: &mut Self, part: &Flat, spots: &HashSet<Spot>| -> HashSet<Spot> {
            spots.iter().flat_map(|&spot| fit.after(part, spot, tried)).collect()
        };
        let here = HashSet::from([spot]);
        match flat {
            Flat::Byte(bytes) => text
                .get(at)
                .filter(|b| bytes.contains(b))
                .map(|_| (at + 1, passed))
                .into_iter()
                .collect(),
            Flat::Seq(parts) => parts.iter().fold(here, |spots, part| all(self, part, &spots)),
            Flat::Or(parts) => parts.iter().flat_map(|part| all(self, part, &here)).collect(),
            Flat::Right(body) => all(self, body, &here),
            Flat::Token(body) => {
                let word = &reader.system.lexis.word;
                let is_word = |at: usize| text.get(at).is_some_and(|byte| word.contains(byte));
                let skip = |(end, passed): Spot| {
                    let touches = end > at && is_word(end - 1) && is_word(end);
                    let gaps = whole.gaps(end).into_iter();
                    gaps.filter(move |&next| next > end || !touches).map(move |next| (next, passed))
                };
                all(self, body, &here).into_iter().flat_map(skip).collect()
            }
            Flat::Label(name, body) => node(*name, body),
            Flat::Filter(operator, left, side) => {
                let (matches, mut spots) =
                    (reader.side_ends(side, text, at), all(self, left, &here));
                spots.retain(|(end, _)| matches.contains(end) == (*operator == Operator::Within));
                spots
            }
            Flat::NotAhead(side) if reader.side_ends(side, text, at).is_empty() => here,
            Flat::NotAhead(_) => HashSet::new(),
            Flat::Repeat(body, min, max) => {
                let mut spots = (0..*min).fold(here, |spots, _| all(self, body, &spots));
                for _ in *min..max.unwrap_or(u32::MAX) {
                    let more = all(self, body, &spots);
                    if more.is_subset(&spots) {
                        break;
                    }
                    spots.extend(more);
                }
                spots
            }
            &Flat::Rule(rule) if rule < reader.named => {
                node(rule % reader.system.rules.len(), &reader.rules[rule])
            }
            &Flat::Rule(rule) => {
                if tried.insert((rule, spot)) {
                    let found = self.after(&reader.rules[rule], spot, tried);
                    self.known.entry((rule, spot)).or_default().extend(found);
                }
                self.known.get(&(rule, spot)).cloned().unwrap_or_default()
            }
        }
    }
}

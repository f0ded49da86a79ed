//! Regular expressions with difference, intersection and look-ahead, and their derivatives.
//!
//! With look-ahead, whether an expression matches the empty word depends on the rest of the
//! sentence. So nullability is not a truth value but a *condition*: an expression that reads
//! nothing. **1** is true and **0** is false, and a condition has a derivative of its own, which
//! is what it asks of the rest after one more byte.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Limit;
use crate::id::{Id, Interner, id};
use crate::term::ByteSet;

/// The most pairs of derivatives by which two conditions are compared.
const PAIRS: usize = 2_000;

id!(
    /// An expression in [`Regular`]. Equal ids mean equal expressions.
    pub Re
);

impl Re {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Zero,
    One,
    Bytes(ByteSet),
    Seq(Re, Re),
    /// Two or more, in ascending order.
    Or(Arc<[Re]>),
    And(Arc<[Re]>),
    Minus(Re, Re),
    Repeat(Re, u32, Option<u32>),
    /// The rest begins with a text of this.
    Ahead(Re),
    /// A condition that counts only if something is read after it.
    Onward(Re),
}

#[derive(Clone, Copy)]
struct Traits {
    /// The condition on which it matches the empty word.
    ends: Re,
    /// The same, where more is read after it.
    passes: Re,
    /// It matches the empty word at the end of the sentence.
    at_end: bool,
    /// No text of it begins with another byte.
    first: ByteSet,
    /// Of the parts that can read its first byte.
    depth: u32,
}

/// The arena of expressions. Once it [is spent](Self::is_spent), its answers mean nothing.
pub struct Regular {
    nodes: Interner<Re, Node>,
    traits: FxHashMap<Re, Traits>,
    derivatives: FxHashMap<(Re, u8), Re>,
    pub work: usize,
    /// The limit to blame once it is spent.
    pub limit: Limit,
}

impl Regular {
    pub fn new() -> Self {
        let mut regular = Self {
            nodes: Interner::default(),
            traits: FxHashMap::default(),
            derivatives: FxHashMap::default(),
            work: 0,
            limit: Limit::Product,
        };
        regular.add(Node::Zero);
        regular.add(Node::One);
        regular
    }

    pub fn is_spent(&self) -> bool {
        self.work > Limit::Product.value()
    }

    /// Each set of bytes that an expression reads.
    pub fn sets(&self) -> Vec<ByteSet> {
        let set = |node: &Node| if let Node::Bytes(set) = node { Some(*set) } else { None };
        self.nodes.values().iter().filter_map(set).collect()
    }

    /// The condition on which `re` matches the empty word.
    pub fn ends(&self, re: Re) -> Re {
        self.traits[&re].ends
    }

    /// No text of `re` begins with another byte.
    pub fn first(&self, re: Re) -> ByteSet {
        self.traits[&re].first
    }

    pub fn holds_at_end(&self, condition: Re) -> bool {
        self.traits[&condition].at_end
    }

    fn is_condition(&self, re: Re) -> bool {
        self.ends(re) == re
    }

    fn add(&mut self, node: Node) -> Re {
        self.work += 1;
        let count = self.nodes.len();
        let re = self.nodes.intern(node.clone());
        if re.index() == count {
            let traits = self.traits_of(re, &node);
            if traits.depth as usize > Limit::ConditionDepth.value() && !self.is_spent() {
                self.limit = Limit::ConditionDepth;
                self.work += Limit::Product.value();
            }
            self.traits.insert(re, traits);
        }
        if self.is_spent() { Re::ZERO } else { re }
    }

    fn traits_of(&mut self, re: Re, node: &Node) -> Traits {
        let own = Traits { ends: re, passes: re, at_end: false, first: ByteSet::EMPTY, depth: 0 };
        let empty = Traits { ends: Re::ONE, passes: Re::ONE, at_end: true, ..own };
        let deeper = |traits: Traits| Traits { depth: traits.depth + 1, ..traits };
        match *node {
            Node::Zero => own,
            Node::One => empty,
            Node::Bytes(first) => Traits { ends: Re::ZERO, passes: Re::ZERO, first, ..own },
            Node::Seq(a, b) => {
                let (a, b) = (self.traits[&a], self.traits[&b]);
                Traits {
                    ends: self.and(&[a.ends, b.ends]),
                    passes: self.and(&[a.passes, b.passes]),
                    at_end: a.at_end && b.at_end,
                    first: if a.passes == Re::ZERO { a.first } else { a.first | b.first },
                    depth: (a.depth + 1).max(if a.passes == Re::ZERO { 0 } else { b.depth }),
                }
            }
            Node::Or(ref parts) | Node::And(ref parts) => {
                let is_or = matches!(node, Node::Or(_));
                let (mut whole, mut ends, mut passes) = (self.traits[&parts[0]], vec![], vec![]);
                for part in parts.iter() {
                    let part = self.traits[part];
                    ends.push(part.ends);
                    passes.push(part.passes);
                    whole.depth = whole.depth.max(part.depth);
                    (whole.at_end, whole.first) = match is_or {
                        true => (whole.at_end || part.at_end, whole.first | part.first),
                        false => (whole.at_end && part.at_end, whole.first & part.first),
                    };
                }
                (whole.ends, whole.passes) = match is_or {
                    _ if ends[..] == parts[..] => (re, re),
                    true => (self.or(&ends), self.or(&passes)),
                    false => (self.and(&ends), self.and(&passes)),
                };
                deeper(whole)
            }
            Node::Minus(left, right) => {
                let (a, b) = (self.traits[&left], self.traits[&right]);
                let (ends, passes) = match a.ends == left {
                    true => (re, re),
                    false => (self.minus(a.ends, b.ends), self.minus(a.passes, b.ends)),
                };
                let (at_end, depth) = (a.at_end && !b.at_end, a.depth.max(b.depth));
                deeper(Traits { ends, passes, at_end, depth, ..a })
            }
            Node::Repeat(body, 0, _) => {
                let Traits { first, depth, .. } = self.traits[&body];
                deeper(Traits { first, depth, ..empty })
            }
            Node::Repeat(body, ..) => deeper(self.traits[&body]),
            Node::Ahead(inner) => {
                let Traits { at_end, depth, .. } = self.traits[&inner];
                deeper(Traits { at_end, depth, ..own })
            }
            Node::Onward(passes) => {
                deeper(Traits { passes, depth: self.traits[&passes].depth, ..empty })
            }
        }
    }

    pub fn bytes(&mut self, set: ByteSet) -> Re {
        self.add(Node::Bytes(set))
    }

    /// Conditions that come to stand together become one, or derivatives would have no end.
    pub fn seq(&mut self, a: Re, b: Re) -> Re {
        match (a, b) {
            (Re::ZERO, _) | (_, Re::ZERO) => return Re::ZERO,
            (Re::ONE, only) | (only, Re::ONE) => return only,
            _ => {}
        }
        match (&self.nodes[a], &self.nodes[b]) {
            _ if self.is_condition(a) && self.is_condition(b) => self.and(&[a, b]),
            (_, &Node::Seq(more, rest)) if self.is_condition(a) && self.is_condition(more) => {
                let both = self.and(&[a, more]);
                self.seq(both, rest)
            }
            (&Node::Seq(condition, rest), _) if self.is_condition(condition) => {
                let rest = self.seq(rest, b);
                self.seq(condition, rest)
            }
            _ => self.add(Node::Seq(a, b)),
        }
    }

    pub fn or(&mut self, parts: &[Re]) -> Re {
        let mut set = Vec::new();
        for part in parts {
            match &self.nodes[*part] {
                Node::Zero => {}
                Node::Or(inner) => inner.iter().for_each(|&inner| insert(&mut set, inner)),
                _ => insert(&mut set, *part),
            }
        }
        self.work += set.len() / 4;
        match set[..] {
            [] => Re::ZERO,
            [only] => only,
            [Re::ONE, ..] if set.iter().all(|&part| self.is_condition(part)) => Re::ONE,
            _ => self.add(Node::Or(set.into())),
        }
    }

    pub fn and(&mut self, parts: &[Re]) -> Re {
        let is_empty = parts.iter().any(|&part| self.is_condition(part));
        let mut set = Vec::new();
        for &part in parts {
            let part = if is_empty { self.ends(part) } else { part };
            match &self.nodes[part] {
                Node::Zero => return Re::ZERO,
                Node::One => {}
                Node::And(inner) => inner.iter().for_each(|&inner| insert(&mut set, inner)),
                _ => insert(&mut set, part),
            }
        }
        self.work += set.len() / 4;
        match set[..] {
            [] => Re::ONE,
            [only] => only,
            _ => self.add(Node::And(set.into())),
        }
    }

    pub fn minus(&mut self, a: Re, b: Re) -> Re {
        let is_condition = self.is_condition(a);
        let b = if is_condition { self.ends(b) } else { b };
        match self.nodes[b] {
            Node::Zero => a,
            _ if a == Re::ZERO || a == b => Re::ZERO,
            Node::One if is_condition => Re::ZERO,
            Node::Minus(Re::ONE, twice) if a == Re::ONE => twice,
            _ => self.add(Node::Minus(a, b)),
        }
    }

    pub fn repeat(&mut self, body: Re, min: u32, max: Option<u32>) -> Re {
        match (min, max) {
            (_, Some(0)) => Re::ONE,
            (0, _) if self.is_condition(body) => Re::ONE,
            (1, Some(1)) => body,
            _ if self.is_condition(body) => body,
            _ => self.add(Node::Repeat(body, min, max)),
        }
    }

    pub fn ahead(&mut self, re: Re) -> Re {
        let Traits { ends, first, .. } = self.traits[&re];
        if ends == Re::ONE || first.is_empty() { ends } else { self.add(Node::Ahead(re)) }
    }

    /// `!re`
    pub fn not_ahead(&mut self, re: Re) -> Re {
        let ahead = self.ahead(re);
        self.minus(Re::ONE, ahead)
    }

    pub fn onward(&mut self, condition: Re) -> Re {
        self.add(Node::Onward(condition))
    }

    /// What `condition` asks of the rest after `byte`.
    pub fn advance(&mut self, condition: Re, byte: u8) -> Re {
        if condition <= Re::ONE { condition } else { self.remembered(condition, byte) }
    }

    /// Whether `condition` is seen to have this `truth` wherever `premise` holds. No expression
    /// tells the bytes of one of the `classes` apart.
    pub fn decides(&mut self, premise: Re, condition: Re, truth: Re, classes: &[ByteSet]) -> bool {
        let (mut pending, mut seen) = (vec![(premise, condition)], FxHashSet::default());
        while let Some((premise, condition)) = pending.pop() {
            if premise == Re::ZERO || condition == truth || !seen.insert((premise, condition)) {
                continue;
            }
            let differs = self.holds_at_end(condition) != (truth == Re::ONE);
            if differs && self.holds_at_end(premise) || condition <= Re::ONE || seen.len() > PAIRS {
                return false;
            }
            self.work += 1 + classes.len() / 16;
            for byte in classes.iter().filter_map(|class| class.iter().next()) {
                let condition = self.advance(condition, byte);
                if condition != truth {
                    pending.push((self.advance(premise, byte), condition));
                }
            }
        }
        true
    }

    /// What is left of `re` after `byte`.
    pub fn derive(&mut self, re: Re, byte: u8) -> Re {
        if self.traits[&re].first.contains(byte) { self.remembered(re, byte) } else { Re::ZERO }
    }

    fn remembered(&mut self, re: Re, byte: u8) -> Re {
        if let Some(&known) = self.derivatives.get(&(re, byte)) {
            return known;
        }
        self.work += 1;
        if self.is_spent() {
            return Re::ZERO;
        }
        let after = self.after(re, byte);
        self.derivatives.insert((re, byte), after);
        after
    }

    fn after(&mut self, re: Re, byte: u8) -> Re {
        let step = if self.is_condition(re) { Self::advance } else { Self::derive };
        let node = self.nodes[re].clone();
        let mut parts = Vec::new();
        match node {
            Node::Zero | Node::One | Node::Onward(_) => {}
            Node::Bytes(_) => return Re::ONE,
            Node::Seq(..) => {
                let (mut rest, mut passed) = (re, Re::ONE);
                while passed != Re::ZERO && !self.is_spent() {
                    self.work += 1;
                    let Node::Seq(head, tail) = self.nodes[rest] else {
                        self.spread(passed, rest, Re::ONE, byte, &mut parts);
                        break;
                    };
                    self.spread(passed, head, tail, byte, &mut parts);
                    let passes = self.advance(self.traits[&head].passes, byte);
                    (rest, passed) = (tail, self.and(&[passed, passes]));
                }
            }
            Node::Or(ref inner) | Node::And(ref inner) => {
                self.work += inner.len() / 8;
                inner.iter().for_each(|&part| parts.push(step(self, part, byte)));
                if let Node::And(_) = node {
                    return self.and(&parts);
                }
            }
            Node::Minus(a, b) => {
                let (a, b) = (step(self, a, byte), step(self, b, byte));
                return self.minus(a, b);
            }
            Node::Repeat(body, min, max) => {
                let rest = self.repeat(body, min.saturating_sub(1), max.map(|max| max - 1));
                self.spread(Re::ONE, body, rest, byte, &mut parts);
                // Any of the turns that must be made can be made here, if one can be empty.
                let passed = self.advance(self.traits[&body].passes, byte);
                if min > 1 && passed != Re::ZERO {
                    let rest = self.repeat(body, 0, max.map(|max| max - 2));
                    self.spread(passed, body, rest, byte, &mut parts);
                }
            }
            Node::Ahead(inner) => {
                let rest = self.derive(inner, byte);
                parts = vec![self.advance(self.ends(inner), byte), self.ahead(rest)];
            }
        }
        self.or(&parts)
    }

    /// Adds `condition · r · tail` to `parts`, for each alternative `r` of the derivative of `head`.
    fn spread(&mut self, condition: Re, head: Re, tail: Re, byte: u8, parts: &mut Vec<Re>) {
        let derived = self.derive(head, byte);
        let alternatives = match &self.nodes[derived] {
            Node::Or(inner) if !self.is_condition(derived) => inner.to_vec(),
            _ => vec![derived],
        };
        for alternative in alternatives {
            let rest = self.seq(alternative, tail);
            parts.push(self.seq(condition, rest));
        }
    }
}

/// Adds to a set in ascending order.
pub fn insert(set: &mut Vec<Re>, re: Re) {
    if let Err(at) = set.binary_search(&re) {
        set.insert(at, re);
    }
}

//! An automaton with a *thread* for each way to read a candidate, in the order of preference.
//!
//! What `-` and `&` apply to is one node, whose threads hold a derivative. `!` leaves a condition
//! with the thread, which may outlast the token. A rule that nests is taken to match anything there,
//! so the automaton accepts too much for such a candidate, and just says when to look closer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use super::lexicon::{CandidateId, Lexicon, string};
use crate::automaton::lookahead::classes;
use crate::condition::{Re, Regular, Sides};
use crate::diagnostic::Limit;
use crate::id::{Id, id};
use crate::term::{ByteSet, Guard, RuleId, Term, TermId, Written};

id!(pub NodeId);

#[derive(Clone)]
pub enum Node {
    Byte(ByteSet, NodeId),
    Choose(Vec<NodeId>),
    /// A choice of a lazy repetition. Threads that have made one end when an earlier one accepts.
    Lazy(NodeId),
    /// Reads a text of this expression.
    Regular(Re, NodeId),
    Accept,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Thread {
    pub candidate: CandidateId,
    pub node: NodeId,
    /// At a [`Node::Regular`], what is left to read. Elsewhere, a condition on the rest of the input.
    pub re: Re,
    pub is_lazy: bool,
}

/// A thread that has yet to be followed, and whether it is inside a [`Node::Regular`]. If not, it has
/// a condition.
pub type Seed = (Thread, bool);

/// How a candidate is matched.
#[derive(Clone)]
pub enum Entry {
    String(Vec<ByteSet>),
    Node { start: NodeId, nests: bool },
}

pub struct Nfa {
    pub nodes: Vec<Node>,
    /// One for each candidate.
    pub entries: Vec<Entry>,
    pub regular: Regular,
    /// The sets of bytes that nothing tells apart.
    pub classes: Vec<ByteSet>,
    /// The steps of making it deterministic so far.
    pub work: usize,
}

/// A rule whose body is yet to get its nodes, or has them.
struct Call {
    rule: RuleId,
    next: NodeId,
    entry: NodeId,
    caller: Option<usize>,
}

struct Builder<'a> {
    written: &'a Written,
    lexicon: &'a Lexicon,
    sides: Sides<'a>,
    nodes: Vec<Node>,
    done: FxHashMap<(TermId, NodeId), NodeId>,
    calls: Vec<Call>,
    /// The call whose body is at hand.
    caller: Option<usize>,
    nests: bool,
    work: usize,
}

impl Nfa {
    pub fn new(written: &Written, lexicon: &Lexicon) -> Result<Self, Failure> {
        let mut regular = Regular::new();
        let guards: Vec<_> = written.guards().map(|(rule, _)| rule).collect();
        let mut builder = Builder {
            written,
            lexicon,
            sides: Sides::new(written, &mut regular, &guards)?,
            nodes: Vec::new(),
            done: FxHashMap::default(),
            calls: Vec::new(),
            caller: None,
            nests: false,
            work: 0,
        };
        let entries = lexicon.candidates.iter().map(|each| builder.candidate(each.term));
        let entries = entries.collect::<Result<Vec<_>, _>>()?;
        let nodes = builder.nodes;

        let mut sets = regular.sets();
        for node in &nodes {
            sets.extend(if let Node::Byte(set, _) = node { Some(*set) } else { None });
        }
        for entry in &entries {
            sets.extend(if let Entry::String(string) = entry { &string[..] } else { &[] });
        }
        Ok(Self { classes: classes(sets.into_iter()), nodes, entries, regular, work: 0 })
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.work += steps;
        match self.regular.is_spent() {
            true => Err(self.regular.limit),
            false if self.work > Limit::LexerWork.value() => Err(Limit::LexerWork),
            false => Ok(()),
        }
    }

    /// Follows `seeds`, in order, to the nodes that read or accept.
    pub fn close(&mut self, seeds: &[Seed]) -> Vec<Thread> {
        let (mut threads, mut seen) = (Vec::new(), FxHashSet::default());
        // The candidate at hand, and the condition on which none of its threads has accepted.
        let mut open = (CandidateId::new(0), Re::ONE);
        let mut pending: Vec<_> = seeds.iter().rev().copied().collect();
        while let Some((mut thread, inside)) = pending.pop() {
            self.work += 1;
            if thread.candidate != open.0 {
                open = (thread.candidate, Re::ONE);
            }
            if thread.re == Re::ZERO || !seen.insert((thread, inside)) {
                continue;
            }
            let at = |node| (Thread { node, ..thread }, false);
            let allowed = if thread.is_lazy { open.1 } else { Re::ONE };
            match self.nodes[thread.node.index()] {
                Node::Choose(ref options) => pending.extend(options.iter().rev().copied().map(at)),
                Node::Lazy(node) => pending.push((Thread { node, is_lazy: true, ..thread }, false)),
                Node::Regular(re, _) if !inside => {
                    pending.push((Thread { re: self.regular.seq(thread.re, re), ..thread }, true));
                }
                Node::Regular(_, node) => {
                    pending
                        .push((Thread { node, re: self.regular.ends(thread.re), ..thread }, false));
                    thread.re = self.regular.seq(allowed, thread.re);
                    threads.extend((!self.regular.first(thread.re).is_empty()).then_some(thread));
                }
                Node::Byte(..) => {
                    if allowed != Re::ONE {
                        thread.re = self.regular.and(&[allowed, thread.re]);
                    }
                    threads.extend((thread.re != Re::ZERO).then_some(thread));
                }
                Node::Accept => {
                    open.1 = self.regular.minus(open.1, thread.re);
                    threads.push(Thread { is_lazy: false, ..thread });
                }
            }
        }
        threads
    }
}

impl Builder<'_> {
    fn candidate(&mut self, term: TermId) -> Result<Entry, Limit> {
        if let Some(sets) = string(self.written, term) {
            return Ok(Entry::String(sets));
        }
        (self.nests, self.caller) = (false, None);
        self.calls.clear();
        let accept = self.node(Node::Accept)?;
        let start = self.term(term, accept)?;
        let mut index = 0;
        while let Some(&Call { rule, next, entry, .. }) = self.calls.get(index) {
            self.caller = Some(index);
            let body = self.term(self.written.grammar.rule(rule).body, next)?;
            let is_lazy = self.lexicon.lazy.contains(&rule);
            self.nodes[entry.index()] =
                if is_lazy { Node::Lazy(body) } else { Node::Choose(vec![body]) };
            index += 1;
        }
        Ok(Entry::Node { start, nests: self.nests })
    }

    fn node(&mut self, node: Node) -> Result<NodeId, Limit> {
        self.nodes.push(node);
        self.work += 16;
        (self.work <= Limit::LexerWork.value())
            .then(|| NodeId::new(self.nodes.len() - 1))
            .ok_or(Limit::LexerWork)
    }

    /// The node that reads `term`, and then goes on at `next`.
    fn term(&mut self, term: TermId, next: NodeId) -> Result<NodeId, Limit> {
        if let Some(&done) = self.done.get(&(term, next)) {
            return Ok(done);
        }
        let first = match &self.written.grammar.terms[term] {
            Term::Zero => self.node(Node::Choose(Vec::new()))?,
            Term::One => next,
            Term::Bytes(set) => self.node(Node::Byte(*set, next))?,
            Term::Seq(factors) => {
                factors.iter().try_rfold(next, |next, &factor| self.term(factor, next))?
            }
            Term::Union(alternatives) => {
                let options = alternatives.iter().map(|&alternative| self.term(alternative, next));
                let options = options.collect::<Result<_, _>>()?;
                self.node(Node::Choose(options))?
            }
            &Term::Repeat { body, min, max } => self.repeat(body, min, max, next)?,
            &Term::Rule(rule) => self.rule(term, rule, next)?,
        };
        self.done.insert((term, next), first);
        Ok(first)
    }

    fn repeat(
        &mut self,
        body: TermId,
        min: u32,
        max: Option<u32>,
        next: NodeId,
    ) -> Result<NodeId, Limit> {
        let mut first = next;
        if max.is_none() {
            first = self.node(Node::Accept)?;
            self.nodes[first.index()] = Node::Choose(vec![self.term(body, first)?, next]);
        }
        for _ in min..max.unwrap_or(min) {
            let turn = self.term(body, first)?;
            first = self.node(Node::Choose(vec![turn, next]))?;
        }
        (0..min).try_fold(first, |first, _| self.term(body, first))
    }

    /// A use at the end of the rule itself has the same `next`, and does not come here again.
    fn rule(&mut self, term: TermId, rule: RuleId, next: NodeId) -> Result<NodeId, Limit> {
        match self.written.guard(rule).map(|guard| (guard, self.sides.term(term))) {
            Some((_, Ok(re))) => return self.node(Node::Regular(re, next)),
            // Its body nests, and stands for more than it does.
            Some((Guard::Filter(_), Err(_))) => self.nests = true,
            Some((Guard::Test(_), Err(_))) | None => {}
        }
        let entry = self.node(Node::Accept)?;
        let mut callers = std::iter::successors(self.caller, |&call| self.calls[call].caller);
        let mut depth = 0;
        let is_open = callers.any(|call| {
            depth += 1;
            self.calls[call].rule == rule
        });
        self.work += depth / 8;
        if is_open {
            self.nests = true;
            self.nodes[entry.index()] =
                Node::Choose(vec![self.node(Node::Byte(ByteSet::ALL, entry))?, next]);
        } else {
            self.calls.push(Call { rule, next, entry, caller: self.caller });
        }
        Ok(entry)
    }
}

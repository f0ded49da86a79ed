//! Turns the grammar into items. A term is compiled with the item that follows it in hand.

use murex_runtime::private::tree::{Item, ItemId, Mark, Packed};
use rustc_hash::FxHashMap;

use super::calls::{Calls, FamilyId};
use super::marked::{AlternativeId, Kept, Place, Trace};
use super::shape::Shaped;
use crate::term::{ByteSet, Guard, Id, RuleId, Term, TermId};

/// The most items in a program.
pub const MAX_ITEMS: usize = 2_000_000;

pub struct Program {
    pub start: ItemId,
    pub items: Vec<Item>,
    pub options: Vec<ItemId>,
    /// What each item that is an [`Item::Byte`] reads.
    pub sets: Vec<ByteSet>,
    /// For each call, the item with which its callee returns and the item that follows.
    pub returns: Vec<(ItemId, ItemId)>,
    /// The calls whose callee can match the empty word.
    pub nullable_calls: Vec<ItemId>,
    /// From operator 1 on.
    pub operators: Vec<Operator>,
    /// The marks that stand for tests, and the calls of filters. The product has none.
    pub guards: FxHashMap<ItemId, (RuleId, Guard)>,
}

#[derive(Clone)]
pub struct Operator {
    /// The kept rules of its nodes.
    pub rules: Vec<u32>,
    /// The operators above this one go into its right operand.
    pub level: u32,
}

impl Program {
    /// An item with no way on.
    pub const FAIL: Item = Item::Choose { start: 0, end: 0 };

    /// A program with no items yet.
    pub fn new(operators: Vec<Operator>) -> Self {
        Self {
            start: ItemId(0),
            items: Vec::new(),
            options: Vec::new(),
            sets: Vec::new(),
            returns: Vec::new(),
            nullable_calls: Vec::new(),
            operators,
            guards: FxHashMap::default(),
        }
    }

    pub fn push(&mut self, item: Item, set: ByteSet) -> ItemId {
        self.items.push(item);
        self.sets.push(set);
        ItemId(self.items.len() as u32 - 1)
    }

    pub fn choice(&mut self, options: &[ItemId]) -> Item {
        let start = self.options.len() as u32;
        self.options.extend_from_slice(options);
        Item::Choose { start, end: self.options.len() as u32 }
    }
}

/// `None` if it would have more than [`MAX_ITEMS`].
pub fn compile(shaped: &Shaped, calls: &Calls, kept: Kept) -> Option<Program> {
    let marked = &shaped.marked;
    let operator = |each| Operator { rules: kept.numbers(each), level: each.tighter as u32 };
    let operators: Vec<_> = marked.alternatives.iter().map(operator).collect();
    let mut kept_chains = vec![false; marked.alternatives.len()];
    for (alternative, Operator { rules, .. }) in marked.alternatives.iter().zip(&operators) {
        kept_chains[alternative.chain.index()] |= !rules.is_empty();
    }
    let has_nodes =
        |rules: &Vec<RuleId>| rules.iter().any(|&r| kept.node(marked.trace(r)).is_some());
    let mut compiler = Compiler {
        shaped,
        calls,
        kept,
        kept_chains,
        kept_families: calls.families.iter().map(has_nodes).collect(),
        program: Program::new(operators),
        entries: FxHashMap::default(),
        exits: FxHashMap::default(),
        pending: Vec::new(),
        rule: None,
        done: FxHashMap::default(),
    };
    let accept = compiler.item(Item::Accept)?;
    compiler.program.start = compiler.term(marked.grammar.start, accept)?;
    while let Some((rule, entry)) = compiler.pending.pop() {
        compiler.define(rule, entry)?;
    }
    Some(compiler.program)
}

struct Compiler<'a> {
    shaped: &'a Shaped,
    calls: &'a Calls,
    kept: Kept<'a>,
    /// Whether each chain, and each family, makes any node.
    kept_chains: Vec<bool>,
    kept_families: Vec<bool>,
    program: Program,
    entries: FxHashMap<RuleId, ItemId>,
    exits: FxHashMap<FamilyId, ItemId>,
    pending: Vec<(RuleId, ItemId)>,
    /// The rule that is being compiled, unless it is the start.
    rule: Option<RuleId>,
    done: FxHashMap<(TermId, ItemId), ItemId>,
}

impl Compiler<'_> {
    fn item(&mut self, item: Item) -> Option<ItemId> {
        let item = self.program.push(item, ByteSet::EMPTY);
        (self.program.items.len() <= MAX_ITEMS).then_some(item)
    }

    fn choose(&mut self, options: &[ItemId]) -> Option<ItemId> {
        let choice = self.program.choice(options);
        self.item(choice)
    }

    /// `marks` and then `next`. A rigid program has an item here even if there is no mark.
    fn marks(&mut self, marks: impl IntoIterator<Item = Mark>, mut next: ItemId) -> Option<ItemId> {
        let mut marks: Vec<_> = marks.into_iter().collect();
        marks.extend((marks.is_empty() && self.shaped.is_rigid).then_some(Mark::Nothing));
        for &mark in marks.iter().rev() {
            next = self.item(Item::Mark(Packed::new(mark), next))?;
        }
        Some(next)
    }

    fn exit(&mut self, family: FamilyId) -> Option<ItemId> {
        if !self.exits.contains_key(&family) {
            let exit = self.item(Item::Return(0))?;
            self.exits.insert(family, exit);
        }
        Some(self.exits[&family])
    }

    fn entry(&mut self, rule: RuleId) -> Option<ItemId> {
        if !self.entries.contains_key(&rule) {
            let entry = self.item(Program::FAIL)?;
            self.entries.insert(rule, entry);
            self.pending.push((rule, entry));
        }
        Some(self.entries[&rule])
    }

    fn define(&mut self, rule: RuleId, entry: ItemId) -> Option<()> {
        self.rule = Some(rule);
        let (callee, marked) = (self.calls.callee(rule), &self.shaped.marked);
        let exit = self.exit(callee.family)?;
        let first = if callee.jumps {
            // The node ends where the call of the family does, however many jumps lie between.
            let body = self.term(marked.grammar.rule(rule).body, exit)?;
            self.marks(self.kept.node(marked.trace(rule)).map(Mark::Share), body)?
        } else {
            self.body(rule, exit)?
        };
        self.program.items[entry.0 as usize] = self.program.choice(&[first]);
        Some(())
    }

    /// A rule's body, between the marks of its node.
    fn body(&mut self, rule: RuleId, next: ItemId) -> Option<ItemId> {
        let marked = &self.shaped.marked;
        let body = marked.grammar.rule(rule).body;
        match marked.trace(rule) {
            Trace::Nothing | Trace::Guard(Guard::Filter(_)) => self.term(body, next),
            Trace::Guard(test) => {
                let item = self.item(Item::Mark(Packed::new(Mark::Nothing), next))?;
                self.program.guards.insert(item, (rule, test));
                Some(item)
            }
            Trace::Skipped => {
                let has_nodes = !self.kept.0.is_empty();
                let next = self.marks(has_nodes.then_some(Mark::SkipEnd), next)?;
                let next = self.term(body, next)?;
                self.marks(has_nodes.then_some(Mark::SkipStart), next)
            }
            trace @ (Trace::Node(rule) | Trace::Leaf(rule)) => {
                let open = if trace == Trace::Node(rule) { Mark::Open } else { Mark::Leaf };
                let number = self.kept.number(rule);
                let next = self.marks(number.map(|_| Mark::Close), next)?;
                let next = self.term(body, next)?;
                self.marks(number.map(open), next)
            }
            Trace::Open(rule) => self.marks(self.kept.number(rule).map(Mark::Open), next),
            Trace::Close(rule) => self.marks(self.kept.number(rule).map(|_| Mark::Close), next),
            Trace::Place(chain, _) if !self.kept_chains[chain.index()] => self.marks([], next),
            Trace::Place(_, place) => self.marks(self.place(place), next),
        }
    }

    fn place(&self, place: Place) -> Vec<Mark> {
        let operator = |alternative: AlternativeId| alternative.index() as u32 + 1;
        let of = |alternative: AlternativeId| &self.program.operators[alternative.index()];
        vec![match place {
            Place::ChainStart => Mark::Chain,
            Place::End => Mark::Close,
            Place::Prefix(this) => Mark::Prefix(of(this).level),
            Place::Postfix(this) => Mark::Postfix(operator(this)),
            Place::Infix(this) => Mark::Infix(operator(this)),
            Place::AfterLeft(this) if of(this).rules.is_empty() => return Vec::new(),
            // It waits beside its operator, on the same level, so both get the same start.
            Place::AfterLeft(this) => Mark::Postfix(operator(this)),
            Place::BeforeRight(this) => {
                return of(this).rules.iter().copied().map(Mark::Share).collect();
            }
            Place::Start(this) => match &of(this).rules[..] {
                [] => Mark::Drop,
                [inner @ .., outer] => {
                    let inner = inner.iter().rev().copied().map(Mark::Share);
                    return [Mark::Open(*outer)].into_iter().chain(inner).collect();
                }
            },
        }]
    }

    fn term(&mut self, term: TermId, next: ItemId) -> Option<ItemId> {
        if let Some(&done) = self.done.get(&(term, next)) {
            return Some(done);
        }
        let shaped = self.shaped;
        let first = match &shaped.marked.grammar.terms[term] {
            Term::Zero => self.item(Program::FAIL)?,
            Term::One => next,
            Term::Bytes(set) => {
                let item = self.item(Item::Byte(next))?;
                self.program.sets[item.0 as usize] = *set;
                item
            }
            Term::Seq(factors) => {
                let mut first = next;
                for &factor in factors.iter().rev() {
                    first = self.term(factor, first)?;
                }
                first
            }
            Term::Union(alternatives) => {
                let mut options = Vec::new();
                for &alternative in alternatives.iter() {
                    options.push(self.term(alternative, next)?);
                }
                self.choose(&options)?
            }
            &Term::Repeat { body, min, max } => self.repeat(body, min, max, next)?,
            &Term::Rule(rule) => self.call(rule, next)?,
        };
        self.done.insert((term, next), first);
        Some(first)
    }

    /// One more turn comes before one fewer.
    fn repeat(&mut self, body: TermId, min: u32, max: Option<u32>, next: ItemId) -> Option<ItemId> {
        let mut first = next;
        if max.is_none() {
            first = self.item(Program::FAIL)?;
            let turn = self.further_turn(body, first)?;
            self.program.items[first.0 as usize] = self.program.choice(&[turn, next]);
        }
        for _ in min..max.unwrap_or(min) {
            let turn = self.further_turn(body, first)?;
            first = self.choose(&[turn, next])?;
        }
        (0..min).try_fold(first, |first, _| self.term(body, first))
    }

    /// A turn past the minimum, which must not be empty.
    fn further_turn(&mut self, body: TermId, next: ItemId) -> Option<ItemId> {
        if !self.calls.facts.nullable(body) {
            return self.term(body, next);
        }
        let next = self.item(Item::EndTurn(next))?;
        let next = self.term(body, next)?;
        self.item(Item::BeginTurn(next))
    }

    fn call(&mut self, rule: RuleId, mut next: ItemId) -> Option<ItemId> {
        let callee = self.calls.callee(rule);
        if callee.is_copied {
            return self.body(rule, next);
        }
        let (entry, exit) = (self.entry(rule)?, self.exit(callee.family)?);
        if callee.jumps && next == exit {
            return Some(entry);
        }
        let is_marked = self.kept_families[callee.family.index()];
        if callee.jumps {
            next = self.marks(is_marked.then_some(Mark::Close), next)?;
        }
        let nests = self.calls.nests(self.rule, rule);
        let call = self.item(Item::Call { entry, next, nests, cycle: callee.cycle })?;
        self.program.returns.push((exit, next));
        if let Trace::Guard(filter) = self.shaped.marked.trace(rule) {
            self.program.guards.insert(call, (rule, filter));
        }
        if self.calls.facts.nullable(self.shaped.marked.grammar.rule(rule).body) {
            self.program.nullable_calls.push(call);
        }
        if callee.jumps { self.marks(is_marked.then_some(Mark::Drop), call) } else { Some(call) }
    }
}

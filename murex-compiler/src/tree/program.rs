//! Turns the grammar into items. A term is compiled with the item that follows it in hand.

use murex_runtime::private::tree::{Item, ItemId, Mark, NameId, Packed};
use rustc_hash::FxHashMap;

use super::calls::{Calls, FamilyId};
use super::marked::{AlternativeId, ChainId, Kept, Place, Trace};
use super::shape::Shaped;
use crate::term::{ByteSet, Guard, Id, RuleId, Term, TermId};

/// The most items in a program.
pub const MAX_ITEMS: usize = 2_000_000;

#[derive(Default)]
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
    /// The marks that stand for tests, and the calls of filters. The product has none.
    pub guards: FxHashMap<ItemId, (RuleId, Guard)>,
}

impl Program {
    /// An item with no way on.
    pub const FAIL: Item = Item::Choose { start: 0, end: 0 };

    pub fn item(&self, id: ItemId) -> Item {
        self.items[id.0 as usize]
    }

    /// The item past any choices of one, such as a rule's entry.
    pub fn direct(&self, mut id: ItemId) -> ItemId {
        while let Item::Choose { start, end } = self.item(id)
            && end == start + 1
        {
            id = self.options[start as usize];
        }
        id
    }

    /// The items that can come next in the same rule, in order.
    pub fn successors(&self, id: ItemId) -> Vec<ItemId> {
        match self.item(id) {
            Item::Choose { start, end } => self.options[start as usize..end as usize].to_vec(),
            Item::Exits { .. } => self.exits(id).into_iter().map(|(_, next)| next).collect(),
            Item::Byte(next) | Item::Mark(_, next) | Item::Call { next, .. } => vec![next],
            Item::BeginTurn(next) | Item::EndTurn(next) | Item::Join(next) => vec![next],
            Item::Return(_) | Item::Accept => Vec::new(),
        }
    }

    /// Where a call goes on that has this `next`, for each way of returning. Way 0 stands for all.
    pub fn exits(&self, next: ItemId) -> Vec<(u32, ItemId)> {
        let Item::Exits { start, end } = self.item(next) else { return vec![(0, next)] };
        let pairs = self.options[start as usize..end as usize].chunks(2);
        pairs.map(|pair| (pair[0].0, pair[1])).collect()
    }

    pub fn after(&self, next: ItemId, way: u32) -> Option<ItemId> {
        self.exits(next).into_iter().find(|exit| [0, way].contains(&exit.0)).map(|exit| exit.1)
    }

    /// The inverse of [`exits`](Self::exits).
    pub fn push_exits(&mut self, exits: &[(u32, ItemId)]) -> ItemId {
        if let [(0, next)] = exits {
            return *next;
        }
        let start = self.options.len() as u32;
        self.options.extend(exits.iter().flat_map(|&(way, next)| [ItemId(way), next]));
        self.push(Item::Exits { start, end: self.options.len() as u32 }, ByteSet::EMPTY)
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
    let mut kept_chains = vec![false; marked.alternatives.len()];
    for alternative in &marked.alternatives {
        kept_chains[alternative.chain.index()] |= !kept.numbers(&alternative.rules).is_empty();
    }
    let has_nodes =
        |rules: &Vec<RuleId>| rules.iter().any(|&r| kept.node(marked.trace(r)).is_some());
    let mut compiler = Compiler {
        shaped,
        calls,
        kept,
        kept_chains,
        kept_families: calls.families.iter().map(has_nodes).collect(),
        program: Program::default(),
        entries: FxHashMap::default(),
        names: FxHashMap::default(),
        exits: FxHashMap::default(),
        loops: FxHashMap::default(),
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
    /// For each of those, itself or else the named rule that it was first met in.
    names: FxHashMap<RuleId, RuleId>,
    exits: FxHashMap<FamilyId, ItemId>,
    loops: FxHashMap<(RuleId, ItemId), ItemId>,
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

    /// `marks` and then `next`.
    fn marks(&mut self, marks: impl IntoIterator<Item = Mark>, mut next: ItemId) -> Option<ItemId> {
        let marks: Vec<_> = marks.into_iter().collect();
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
            let is_anonymous = self.shaped.marked.grammar.rule(rule).name.is_empty();
            let name =
                self.rule.filter(|_| is_anonymous).map_or(rule, |caller| self.names[&caller]);
            self.names.insert(rule, name);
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
            Trace::Nothing | Trace::Part | Trace::Guard(Guard::Filter(_)) => self.term(body, next),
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
                let marks = self.kept.number(rule).map(|number| match trace {
                    Trace::Node(_) => (Mark::Open(number), Mark::Close),
                    _ => (Mark::Begin(0), Mark::Leaf(number)),
                });
                let next = self.marks(marks.map(|(_, close)| close), next)?;
                let next = self.term(body, next)?;
                self.marks(marks.map(|(open, _)| open), next)
            }
            Trace::Open(rule) => self.marks(self.kept.number(rule).map(Mark::Open), next),
            Trace::Close(rule) => self.marks(self.kept.number(rule).map(|_| Mark::Close), next),
            Trace::Place(chain, _) if !self.kept_chains[chain.index()] => self.marks([], next),
            Trace::Place(chain, place) => self.marks(self.place(chain, place), next),
        }
    }

    fn place(&self, chain: ChainId, place: Place) -> Vec<Mark> {
        let number = chain.index() as u32 + 1;
        let of = |this: AlternativeId| &self.shaped.marked.alternatives[this.index()];
        let nodes =
            |rules, mark: fn(u32) -> Mark| self.kept.numbers(rules).into_iter().rev().map(mark);
        let shared = |this| nodes(&of(this).rules, Mark::Share);
        let pending = |this| Mark::Pending(of(this).tighter as u32);
        let closed = |this| {
            let mut marks: Vec<_> = shared(this).collect();
            match marks.first().copied() {
                Some(Mark::Share(outer)) => marks[0] = Mark::Open(outer),
                _ => marks.push(Mark::Begin(0)),
            }
            marks
        };
        let around_left = |this: AlternativeId, marks: Vec<Mark>| {
            let operator = [Mark::Operator(this.index() as u32 + 1)].into_iter().chain(marks);
            operator
                .chain(nodes(&of(this).left, Mark::Open))
                .chain([Mark::Resume(number)])
                .collect()
        };
        match place {
            Place::ChainStart => vec![Mark::Begin(number)],
            Place::End => vec![Mark::Close],
            Place::Start(this) => closed(this),
            Place::Prefix(this) => [pending(this)].into_iter().chain(shared(this)).collect(),
            Place::Postfix(this) => around_left(this, closed(this)),
            Place::Infix(this) => around_left(this, self.place(chain, Place::Prefix(this))),
            Place::AfterLeft(this) => shared(this).map(|_| Mark::Close).collect(),
            Place::BeforeRight(this) => shared(this).collect(),
        }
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
        if callee.is_loop {
            if let Some(&head) = self.loops.get(&(rule, next)) {
                return Some(head);
            }
            let head = self.item(Program::FAIL)?;
            self.loops.insert((rule, next), head);
            self.program.items[head.0 as usize] = Item::Join(self.body(rule, next)?);
            return Some(head);
        }
        let (entry, exit) = (self.entry(rule)?, self.exit(callee.family)?);
        if callee.jumps && next == exit {
            return Some(entry);
        }
        let is_marked = self.kept_families[callee.family.index()];
        if callee.jumps {
            next = self.marks(is_marked.then_some(Mark::Close), next)?;
        }
        let nests =
            self.calls.nests(self.rule, rule).then_some(NameId(self.names[&rule].index() as u32));
        let call = self.item(Item::Call { entry, next, nests })?;
        self.program.returns.push((exit, next));
        if let Trace::Guard(filter) = self.shaped.marked.trace(rule) {
            self.program.guards.insert(call, (rule, filter));
        }
        if self.calls.facts.nullable(self.shaped.marked.grammar.rule(rule).body) {
            self.program.nullable_calls.push(call);
        }
        if callee.jumps {
            self.marks(is_marked.then_some(Mark::Begin(0)), call)
        } else {
            Some(call)
        }
    }
}

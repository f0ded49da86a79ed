//! Turns the left recursion that is no chain of operators into loops: a left-corner transformation.
//!
//! A call of a rule in a cycle, the *goal*, first reads a *seed*: any rule of the cycle, in a way that
//! does not begin with one of them. With a rule in hand, it then goes on in any rule that can begin
//! with that one, and so on, until it has the goal in hand and may return. The marks that such a rule
//! has before its first call come late, between [`Mark::Rewind`] and [`Mark::Resume`].
//!
//! Where a rule of the cycle, or the rest of one, matches the empty word, one such reading stands for
//! all. So a seed is never empty, and a rule that derives itself is cut short at an [`Item::Join`].

use murex_runtime::private::tree::{Item, ItemId, Mark, NameId, Packed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::left_calls::{Ending, LeftCalls, PathId, Piece, Turn};
use super::program::{MAX_ITEMS, Program};
use crate::term::ByteSet;

/// Added to the way in which a [`Unread::Callee`] returns if it has read nothing.
const EMPTY: u32 = 1 << 30;

/// What a goal is while it is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goals {
    /// No node, but for those of the reading.
    Silent,
    /// One more node of its rule, so that an error can name it.
    Named,
}

/// `None` if the program would have more than [`MAX_ITEMS`].
pub fn transform(program: Program, goals: Goals) -> Option<Program> {
    let mut left = LeftCalls::of(&program);
    let number = |item: &Item| match item {
        Item::Mark(mark, _) if let Mark::Begin(number) = mark.mark() => number,
        _ => 0,
    };
    let first_loop = 1 + program.items.iter().map(number).max().unwrap_or(0);
    let numbered = left.cycles.iter().zip(first_loop..);
    let cycles: FxHashMap<_, _> = numbered
        .flat_map(|(cycle, number)| cycle.iter().map(move |&rule| (rule, number)))
        .collect();
    let calls = cycles.keys().flat_map(|rule| &left.calls[rule]);
    let calls = calls.filter(|call| cycles.contains_key(&call.callee));
    for (_, rest) in calls.flat_map(|call| program.exits(call.next)).collect::<Vec<_>>() {
        left.add_rest(&program, rest);
    }
    let mut builder = Builder {
        cycles,
        program,
        left: &left,
        goals,
        made: FxHashMap::default(),
        unfinished: Vec::new(),
        ways: FxHashMap::default(),
    };
    // The original items stay as they are until every goal is made.
    let (mut pending, mut seen) = (vec![builder.program.start], FxHashSet::default());
    let mut redirected = Vec::new();
    while let Some(item) = pending.pop() {
        if !seen.insert(item) {
            continue;
        }
        if let Item::Call { entry, next, nests } = builder.program.item(item) {
            let goal = builder.goal_for(entry, next)?;
            redirected.push((item, Item::Call { entry: goal, next, nests }));
            pending.push(goal);
        }
        pending.extend(builder.program.successors(item));
    }
    let mut program = builder.program;
    redirected.into_iter().for_each(|(id, item)| program.items[id.0 as usize] = item);
    Some(program)
}

/// What a copy of an item is for. A path is in such copies until it has read something.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unread {
    /// A seed of the loop with this number.
    Seed(u32),
    /// The rest of a rule after its left call. Like a seed, it must read something.
    Rest,
    /// A rule that one of those calls.
    Callee,
}

/// A new item, which is made once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Goal(ItemId),
    /// The return of a goal.
    Return(Ending),
    Unread(Unread, Turn, ItemId),
    /// The return of an [`Unread::Callee`] in this way.
    UnreadReturn(u32),
    Empty(Ending),
    EmptyReturn(Ending),
}

struct Builder<'a> {
    program: Program,
    left: &'a LeftCalls,
    /// The number of the loop of each entry that is in a cycle.
    cycles: FxHashMap<ItemId, u32>,
    goals: Goals,
    made: FxHashMap<Part, ItemId>,
    unfinished: Vec<(Part, ItemId)>,
    /// The ways in which each rule of a cycle returns, in ascending order.
    ways: FxHashMap<ItemId, Vec<u32>>,
}

impl Builder<'_> {
    /// What a call of `entry` that goes on at `next` should call.
    fn goal_for(&mut self, entry: ItemId, next: ItemId) -> Option<ItemId> {
        if !self.cycles.contains_key(&entry) {
            return Some(entry);
        }
        for way in self.ways(entry) {
            let exit = self.part(Part::Return((entry, way)));
            self.program.returns.extend(self.program.after(next, way).map(|next| (exit, next)));
        }
        let goal = self.part(Part::Goal(entry));
        while let Some((part, id)) = self.unfinished.pop() {
            self.program.items[id.0 as usize] = self.define(part);
            (self.program.items.len() <= MAX_ITEMS).then_some(())?;
        }
        Some(goal)
    }

    fn push(&mut self, item: Item) -> ItemId {
        self.program.push(item, ByteSet::EMPTY)
    }

    fn mark(&mut self, mark: Mark, next: ItemId) -> ItemId {
        self.push(Item::Mark(Packed::new(mark), next))
    }

    fn call(&mut self, entry: ItemId, next: ItemId) -> ItemId {
        self.push(Item::Call { entry, next, nests: None })
    }

    fn part(&mut self, part: Part) -> ItemId {
        *self.made.entry(part).or_insert_with(|| {
            let id = self.program.push(Program::FAIL, ByteSet::EMPTY);
            self.unfinished.push((part, id));
            id
        })
    }

    fn ways(&mut self, entry: ItemId) -> Vec<u32> {
        let program = &self.program;
        let find = || {
            let (mut pending, mut seen, mut ways) = (vec![entry], FxHashSet::default(), Vec::new());
            while let Some(item) = pending.pop() {
                match program.item(item) {
                    _ if !seen.insert(item) => {}
                    Item::Return(way) => ways.push(way),
                    _ => pending.extend(program.successors(item)),
                }
            }
            ways.sort_unstable();
            ways.dedup();
            ways
        };
        self.ways.entry(entry).or_insert_with(find).clone()
    }

    fn define(&mut self, part: Part) -> Item {
        let options = match part {
            Part::Goal(goal) => self.goal(goal),
            Part::Return((_, way)) => return Item::Return(way),
            Part::Unread(copy, turn, item) => self.unread(copy, turn, item),
            Part::UnreadReturn(way) => return Item::Return(EMPTY + way),
            Part::Empty(ending) => {
                let exit = self.part(Part::EmptyReturn(ending));
                vec![self.path(self.left.empty_path(ending), exit)]
            }
            Part::EmptyReturn(_) => return Item::Return(0),
        };
        self.program.choice(&options)
    }

    /// The marks with which `rule` begins, and then `next`.
    fn rewind(&mut self, rule: ItemId, path: PathId, next: ItemId) -> ItemId {
        if self.left.pieces(path).next().is_none() {
            return next;
        }
        let resume = self.mark(Mark::Resume(self.cycles[&rule]), next);
        let marks = self.path(path, resume);
        self.mark(Mark::Rewind, marks)
    }

    /// A call that must read something.
    fn non_empty(&mut self, entry: ItemId, next: ItemId, nests: Option<NameId>) -> ItemId {
        let exits = self.program.exits(next).into_iter();
        let exits: Vec<_> = exits.map(|(way, to)| (way, self.push(Item::EndTurn(to)))).collect();
        let next = self.program.push_exits(&exits);
        let call = self.push(Item::Call { entry, next, nests });
        self.push(Item::BeginTurn(call))
    }

    /// The ways to go on in `rule` after its left call with this index has returned in this `way`.
    fn rests(&mut self, (rule, index): (ItemId, usize), way: u32, next: ItemId) -> Vec<ItemId> {
        let (left, call) = (self.left, &self.left.calls[&rule][index]);
        let Some(item) = self.program.after(call.next, way) else { return Vec::new() };
        let rest = match left.empty_ways(item).next() {
            Some(_) => self.part(Part::Unread(Unread::Rest, Turn::Old, item)),
            None => item,
        };
        let rest = self.rewind(rule, call.path, rest);
        let mut options = vec![self.call(rest, next)];
        for way in left.empty_ways(item) {
            if let Some(next) = self.program.after(next, way) {
                let empty = self.path(left.empty_path((item, way)), next);
                options.push(self.rewind(rule, call.path, empty));
            }
        }
        options
    }

    fn path(&mut self, path: PathId, next: ItemId) -> ItemId {
        self.left.pieces(path).fold(next, |next, piece| match piece {
            Piece::Mark(mark) => self.push(Item::Mark(mark, next)),
            Piece::Empty(ending) => self.empty(ending, next),
        })
    }

    fn empty(&mut self, ending: Ending, next: ItemId) -> ItemId {
        let [entry, exit] = [Part::Empty(ending), Part::EmptyReturn(ending)].map(|p| self.part(p));
        let call = self.call(entry, next);
        self.program.returns.push((exit, next));
        self.program.nullable_calls.push(call);
        call
    }

    /// The options of the copy of an item.
    fn unread(&mut self, copy: Unread, turn: Turn, id: ItemId) -> Vec<ItemId> {
        let go = |this: &mut Self, next| this.part(Part::Unread(copy, turn, next));
        let item = match self.program.item(id) {
            Item::Mark(mark, next) => Item::Mark(mark, go(self, next)),
            Item::Join(next) => Item::Join(go(self, next)),
            Item::BeginTurn(next) => return vec![self.part(Part::Unread(copy, Turn::Empty, next))],
            Item::EndTurn(_) if turn == Turn::Empty => Program::FAIL,
            Item::Choose { .. } | Item::EndTurn(_) => {
                return self.program.successors(id).into_iter().map(|to| go(self, to)).collect();
            }
            Item::Return(way) if copy == Unread::Callee => {
                return vec![self.part(Part::UnreadReturn(way))];
            }
            Item::Return(_) | Item::Exits { .. } | Item::Accept => Program::FAIL,
            Item::Byte(_) => return vec![id],
            Item::Call { entry, next, nests } => {
                let cycle = self.cycles.get(&entry).copied();
                let is_left_call = cycle.map(Unread::Seed) == Some(copy);
                let mut empty = Vec::new();
                for way in self.left.empty_ways(entry) {
                    empty.extend(self.program.after(next, way).map(|to| (way, go(self, to))));
                }
                if empty.is_empty() && !is_left_call {
                    return vec![id];
                } else if cycle.is_none() {
                    return vec![self.unread_call(entry, (next, empty), nests)];
                }
                let first = (!is_left_call).then(|| self.non_empty(entry, next, nests));
                let empty = empty.into_iter().map(|(way, to)| self.empty((entry, way), to));
                return first.into_iter().chain(empty).collect();
            }
        };
        vec![self.push(item)]
    }

    /// A call that goes on at `next` if it reads something, and otherwise as `empty` says. Its readings
    /// keep their order, so it makes no difference which rules were copied to where they are used.
    fn unread_call(
        &mut self,
        entry: ItemId,
        (next, empty): (ItemId, Vec<(u32, ItemId)>),
        nests: Option<NameId>,
    ) -> ItemId {
        let ways = self.ways(entry).into_iter();
        let mut exits: Vec<_> =
            ways.filter_map(|way| Some((way, self.program.after(next, way)?))).collect();
        for (way, to) in empty {
            let exit = self.part(Part::UnreadReturn(way));
            self.program.returns.push((exit, to));
            exits.push((EMPTY + way, to));
        }
        exits.sort_unstable();
        let next = self.program.push_exits(&exits);
        let entry = self.part(Part::Unread(Unread::Callee, Turn::Old, entry));
        let call = self.push(Item::Call { entry, next, nests });
        self.program.nullable_calls.push(call);
        call
    }

    /// The rules of a cycle as `goal` meets them, and for each the left calls of it.
    fn members(&self, goal: ItemId) -> Vec<(ItemId, Vec<(ItemId, usize)>)> {
        let (mut members, mut next) = (vec![(goal, Vec::new())], 0);
        let mut places = FxHashMap::from_iter([(goal, 0)]);
        while let Some(&(rule, _)) = members.get(next) {
            for (index, call) in self.left.calls[&rule].iter().enumerate() {
                if self.cycles.get(&call.callee) == self.cycles.get(&goal) {
                    let place = *places.entry(call.callee).or_insert_with(|| {
                        members.push((call.callee, Vec::new()));
                        members.len() - 1
                    });
                    members[place].1.push((rule, index));
                }
            }
            next += 1;
        }
        members
    }

    fn goal(&mut self, goal: ItemId) -> Vec<ItemId> {
        let (members, number) = (self.members(goal), self.cycles[&goal]);
        // For each rule, what comes once it is in hand: in each way, and as what follows a call.
        let mut in_hand = FxHashMap::default();
        for &(rule, _) in &members {
            let ways = self.ways(rule).into_iter();
            let exits: Vec<_> = ways.map(|way| (way, self.push(Program::FAIL))).collect();
            in_hand.insert(rule, (self.program.push_exits(&exits), exits));
        }
        let mut seeds = Vec::new();
        for (rule, callers) in &members {
            let seed = self.part(Part::Unread(Unread::Seed(number), Turn::Old, *rule));
            seeds.push(self.call(seed, in_hand[rule].0));
            for &(way, id) in &in_hand[rule].1 {
                let mut options = Vec::new();
                for &call in callers {
                    options.extend(self.rests(call, way, in_hand[&call.0].0));
                }
                if *rule == goal {
                    let exit = self.part(Part::Return((goal, way)));
                    options.push(self.mark(Mark::Close, exit));
                }
                let choice = self.program.choice(&options);
                self.program.items[id.0 as usize] = Item::Join(self.push(choice));
            }
        }
        let begin = match self.program.item(self.program.direct(goal)) {
            Item::Mark(mark, _) if self.goals == Goals::Named => mark.opens().map(Mark::Open),
            _ => None,
        };
        let seeds = self.program.choice(&seeds);
        let seeds = self.push(seeds);
        let mut options = vec![self.mark(begin.unwrap_or(Mark::Begin(number)), seeds)];
        for way in self.left.empty_ways(goal) {
            let exit = self.part(Part::Return((goal, way)));
            options.push(self.empty((goal, way), exit));
        }
        options
    }
}

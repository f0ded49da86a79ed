//! Sets of threads and their steps, each worked out once: a lazy subset construction.
//!
//! Nothing here depends on what lies beneath a set, so a step that was learnt at one depth, or in
//! an earlier input, serves everywhere.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::ops::Range;

use hashbrown::{HashMap, HashTable};
use rustc_hash::FxBuildHasher;

use super::threads::{Thread, Threads};
use crate::byte_set::ByteSet;
use crate::format::{Link, State, Tables};

/// A set of threads, by the offset of its row. Equal sets have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(pub u32);

/// What a set does on a byte.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The threads that take the byte without a call.
    pub next: Option<Set>,
    /// A thread may finish, and the byte may begin what lies beneath.
    pub pops: bool,
    /// A range for [`Cache::call`].
    pub calls: (u32, u32),
}

/// A call that can begin with the byte.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub callee: Set,
    /// The threads that go on when the callee finishes.
    pub back: Set,
}

#[derive(Clone, Debug)]
pub struct SetInfo {
    members: Range<u32>,
    /// Some thread can finish here.
    pub nullable: bool,
    /// Some thread can reach the end of the whole input here.
    pub accepting: bool,
    /// The table's state for this set, once someone has looked for it.
    resumption: Option<Option<State>>,
    /// Where the engine last listed the set. Whoever reads it checks the list.
    pub slot: u32,
}

/// Entries from here on are not sets. They index `steps`, but for the two below.
pub const SPECIAL: u32 = 1 << 31;
const DEAD: u32 = u32::MAX - 1;
const UNKNOWN: u32 = u32::MAX;

pub struct Cache {
    pub tables: &'static Tables<'static>,
    threads: Threads,
    /// For each set, its index in `infos` and then an entry for each byte class.
    rows: Vec<u32>,
    infos: Vec<SetInfo>,
    members: Vec<Thread>,
    sets: HashTable<(Set, Range<u32>)>,
    steps: Vec<Step>,
    calls: Vec<Call>,
    unions: HashMap<(Set, Set), Set, FxBuildHasher>,
    /// The lists of the spelling that have been read, as ranges of `tagged`.
    lists: HashMap<u32, Range<usize>, FxBuildHasher>,
    tagged: Vec<(u32, Set)>,
}

impl Cache {
    /// The set of the finished thread alone, which hands every byte to what lies beneath.
    pub const FINISHED: Set = Set(0);

    pub fn new(tables: &'static Tables<'static>) -> Self {
        let mut cache = Self {
            tables,
            threads: Threads::new(),
            rows: Vec::new(),
            infos: Vec::new(),
            members: Vec::new(),
            sets: HashTable::new(),
            steps: Vec::new(),
            calls: Vec::new(),
            unions: HashMap::default(),
            lists: HashMap::default(),
            tagged: Vec::new(),
        };
        cache.intern(&mut alloc::vec![Thread::FINISHED]);
        cache
    }

    /// The memory that the cache has allocated.
    pub fn bytes(&self) -> usize {
        fn of<T>(vector: &Vec<T>) -> usize {
            vector.capacity() * size_of::<T>()
        }
        let vectors = of(&self.rows) + of(&self.infos) + of(&self.members) + of(&self.steps);
        let maps = self.sets.allocation_size()
            + self.unions.allocation_size()
            + self.lists.allocation_size();
        vectors + of(&self.calls) + of(&self.tagged) + maps + self.threads.bytes()
    }

    /// A number that changes whenever the cache has grown, and is cheaper than [`Self::bytes`].
    #[inline]
    pub fn version(&self) -> usize {
        self.infos.len() + self.steps.len() + self.unions.len()
    }

    #[inline]
    pub fn info(&self, set: Set) -> &SetInfo {
        &self.infos[self.rows[set.0 as usize] as usize]
    }

    #[inline]
    pub fn slot(&mut self, set: Set) -> &mut u32 {
        &mut self.infos[self.rows[set.0 as usize] as usize].slot
    }

    /// Each set's entry for the byte's class, at the set's offset: the next set if the step is no
    /// more than that, and otherwise at least [`SPECIAL`].
    #[inline(always)]
    pub fn column(&self, byte: u8) -> &[u32] {
        &self.rows[self.column_offset(byte)..]
    }

    #[inline(always)]
    fn column_offset(&self, byte: u8) -> usize {
        1 + usize::from(self.tables.automaton.classes[usize::from(byte)])
    }

    /// The step of `set` on `byte`, unless the byte is the end of all its threads.
    #[inline(always)]
    pub fn step(&mut self, set: Set, byte: u8) -> Option<Step> {
        let at = set.0 as usize + self.column_offset(byte);
        if self.rows[at] == UNKNOWN {
            self.rows[at] = self.learn(set, byte);
        }
        match self.rows[at] {
            DEAD => None,
            entry @ SPECIAL.. => Some(self.steps[(entry - SPECIAL) as usize]),
            next => Some(Step { next: Some(Set(next)), pops: false, calls: (0, 0) }),
        }
    }

    #[inline]
    pub fn call(&self, index: u32) -> Call {
        self.calls[index as usize]
    }

    /// Runs the automaton: ε-moves and pops as far as they lead, then one move on `byte`.
    #[cold]
    fn learn(&mut self, set: Set, byte: u8) -> u32 {
        let automaton = &self.tables.automaton;
        let mut pending = self.members(set).to_vec();
        let (mut next, mut calls, mut pops) = (Vec::new(), Vec::new(), false);
        // Threads can multiply where the grammar is ambiguous, while calls share their work.
        let mut allowance = self.tables.max_threads;
        self.threads.begin_search();
        while let Some(thread) = pending.pop() {
            if thread == Thread::FINISHED {
                pops = true;
                continue;
            }
            if !self.threads.visit(thread) {
                continue;
            }
            let cell = self.threads.cell(thread);
            let symbol = automaton.symbol(cell.symbol);
            let last = cell.rest == Thread::FINISHED;
            if symbol.nullable && (!last || automaton.holds(symbol.follow, byte)) {
                pending.push(cell.rest);
            }
            if !automaton.holds(symbol.first, byte) {
                continue;
            }
            if !last && (symbol.call || allowance == 0) {
                calls.push((cell.symbol, cell.rest));
                continue;
            }
            allowance = allowance.saturating_sub(1);
            for (on, stack) in automaton.moves(cell.symbol) {
                let list = match on {
                    None => &mut pending,
                    Some(on) if automaton.holds(on, byte) => &mut next,
                    Some(_) => continue,
                };
                list.push(self.threads.push(automaton, stack, cell.rest));
            }
        }

        let next = (!next.is_empty()).then(|| self.intern(&mut next));
        if !pops && calls.is_empty() {
            return next.map_or(DEAD, |next| next.0);
        }
        let start = self.calls.len() as u32;
        calls.sort_unstable();
        for group in calls.chunk_by(|a, b| a.0 == b.0) {
            let callee = self.threads.push(automaton, [group[0].0], Thread::FINISHED);
            let callee = self.intern(&mut alloc::vec![callee]);
            let back = self.intern(&mut group.iter().map(|call| call.1).collect());
            self.calls.push(Call { callee, back });
        }
        self.steps.push(Step { next, pops, calls: (start, self.calls.len() as u32) });
        SPECIAL + self.steps.len() as u32 - 1
    }

    fn members(&self, set: Set) -> &[Thread] {
        slice(&self.members, &self.info(set).members)
    }

    fn intern(&mut self, threads: &mut Vec<Thread>) -> Set {
        threads.sort_unstable();
        threads.dedup();
        let hash = FxBuildHasher.hash_one(&threads[..]);
        if let Some(known) = self.sets.find(hash, |entry| slice(&self.members, &entry.1) == threads)
        {
            return known.0;
        }
        let set = Set(self.rows.len() as u32);
        let members = self.members.len() as u32..(self.members.len() + threads.len()) as u32;
        self.members.extend_from_slice(threads);
        self.sets.insert_unique(hash, (set, members.clone()), |entry| {
            FxBuildHasher.hash_one(slice(&self.members, &entry.1))
        });
        self.rows.push(self.infos.len() as u32);
        self.rows.resize(self.rows.len() + self.tables.automaton.class_count, UNKNOWN);
        let cells = || threads.iter().map(|&thread| self.threads.cell(thread));
        self.infos.push(SetInfo {
            members,
            nullable: cells().any(|cell| cell.nullable),
            accepting: cells().any(|cell| cell.accepting),
            resumption: None,
            slot: 0,
        });
        set
    }

    #[inline]
    pub fn union(&mut self, a: Set, b: Set) -> Set {
        if a == b {
            return a;
        }
        match self.unions.get(&(a, b)) {
            Some(&union) => union,
            None => self.learn_union(a, b),
        }
    }

    #[cold]
    fn learn_union(&mut self, a: Set, b: Set) -> Set {
        let union = self.intern(&mut [self.members(a), self.members(b)].concat());
        self.unions.insert((a, b), union);
        union
    }

    /// The bytes that some thread of the set can take before it finishes.
    pub fn first(&self, set: Set) -> ByteSet {
        let automaton = &self.tables.automaton;
        let mut first = ByteSet::EMPTY;
        for &thread in self.members(set) {
            for symbol in self.threads.symbols(thread).map(|symbol| automaton.symbol(symbol)) {
                first |= automaton.byte_set(symbol.first);
                if !symbol.nullable {
                    break;
                }
            }
        }
        first
    }

    /// This cache's id for a set of another cache.
    pub fn adopt(&mut self, other: &Self, set: Set) -> Set {
        let threads = other.members(set).iter().map(|&thread| {
            let symbols: Vec<_> = other.threads.symbols(thread).collect();
            self.threads.push(&self.tables.automaton, symbols.into_iter().rev(), Thread::FINISHED)
        });
        let mut threads = threads.collect();
        self.intern(&mut threads)
    }

    /// A list of the spelling, as one set for each tag.
    pub fn spell(&mut self, list: u32) -> &[(u32, Set)] {
        let range = match self.lists.get(&list) {
            Some(range) => range.clone(),
            None => self.learn_spelling(list),
        };
        &self.tagged[range]
    }

    #[cold]
    fn learn_spelling(&mut self, list: u32) -> Range<usize> {
        let Tables { automaton, spelling, .. } = self.tables;
        let (mut threads, mut symbols) = (Vec::new(), Vec::new());
        for mut link in spelling.list(list) {
            let tag = loop {
                match spelling.link(link) {
                    Link::Tag(tag) => break tag,
                    Link::Symbol { symbol, rest } => {
                        symbols.push(symbol);
                        link = rest;
                    }
                }
            };
            let symbols = symbols.drain(..).rev();
            threads.push((tag, self.threads.push(automaton, symbols, Thread::FINISHED)));
        }
        threads.sort_unstable();
        let start = self.tagged.len();
        for group in threads.chunk_by(|a, b| a.0 == b.0) {
            let set = self.intern(&mut group.iter().map(|thread| thread.1).collect());
            self.tagged.push((group[0].0, set));
        }
        self.lists.insert(list, start..self.tagged.len());
        start..self.tagged.len()
    }

    /// The state in which the deterministic table can take over from `set`.
    pub fn resumption(&mut self, set: Set) -> Option<State> {
        if let Some(known) = self.info(set).resumption {
            return known;
        }
        let cells = self.members(set).iter().map(|&thread| self.threads.cell(thread));
        let fingerprint = cells.fold(0u32, |sum, cell| sum.wrapping_add(cell.fingerprint));
        let mut candidates = self.tables.spelling.resumptions(fingerprint);
        let state = candidates.find(|&(list, _)| self.spell(list) == [(0, set)]).map(|hit| hit.1);
        self.infos[self.rows[set.0 as usize] as usize].resumption = Some(state);
        state
    }
}

fn slice<'a>(members: &'a [Thread], range: &Range<u32>) -> &'a [Thread] {
    &members[range.start as usize..range.end as usize]
}

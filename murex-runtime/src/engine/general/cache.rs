//! Sets of threads and their steps, each worked out once: a lazy subset construction.
//!
//! Nothing here depends on what lies beneath a set, so a step that was learnt at one depth, or in
//! an earlier input, serves everywhere.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::ops::Range;

use hashbrown::{HashMap, HashTable};
use rustc_hash::FxBuildHasher;

use super::derivative::{Derivative, derive};
use super::threads::{Thread, Threads};
use crate::engine::handle::Handle;
use crate::format::byte_set::ByteSet;
use crate::format::{Link, State, Tables};

/// A set of threads, by the offset of its row in bytes, which loads sooner than an index would.
/// Equal sets have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(pub u32);

/// What a set does on a byte, packed into the word that stands in its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(u32);

impl Step {
    /// Without this bit the word is the next set, and the step is no more than that.
    pub const SPECIAL: u32 = 1 << 31;
    const POPS: u32 = 1 << 30;
    /// No thread survives the byte.
    pub const DEAD: Self = Self(Self::SPECIAL);
    /// Every thread that survives does so by finishing.
    pub const POP: Self = Self(Self::SPECIAL | Self::POPS);
    /// The word of a step that is yet to be learnt.
    pub const UNKNOWN: u32 = u32::MAX;

    /// A thread may finish, and the byte may begin what lies beneath.
    #[inline(always)]
    pub fn pops(self) -> bool {
        self.0 >= Self::SPECIAL | Self::POPS
    }
}

/// The rest of a [`Step`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Moves {
    /// The threads that take the byte without a call.
    pub next: Option<Set>,
    /// A range for [`Cache::call`].
    pub calls: (u32, u32),
}

/// A byte, with the offset of its class in a row.
#[derive(Clone, Copy)]
pub struct Input {
    byte: u8,
    offset: usize,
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
}

/// The size of the table of recent unions, which spares most of them the hash map.
const RECENT: usize = 64;

pub struct Cache {
    pub tables: Handle,
    /// The most threads that take part in a step before they are split.
    pub max_threads: usize,
    /// The steps spent on working out what the cache holds.
    pub learnt: u64,
    /// A copy of the automaton's, which is read for every byte.
    classes: [u8; 256],
    threads: Threads,
    /// For each set, its index in `infos`, its slot and a step for each byte class.
    rows: Vec<[u8; 4]>,
    infos: Vec<SetInfo>,
    members: Vec<Thread>,
    sets: HashTable<(u64, Set)>,
    /// Indexed by the low bits of a special step. Those that make no move share the lowest.
    steps: Vec<Moves>,
    calls: Vec<Call>,
    unions: HashMap<(Set, Set), Set, FxBuildHasher>,
    recent_unions: [[Set; 3]; RECENT],
    /// The lists of the spelling that have been read, as ranges of `tagged`.
    lists: HashMap<u32, Range<usize>, FxBuildHasher>,
    tagged: Vec<(u32, Set)>,
}

impl Cache {
    /// The set of the finished thread alone, which hands every byte to what lies beneath.
    pub const FINISHED: Set = Set(0);

    pub fn new(tables: Handle, max_threads: usize) -> Self {
        let classes = tables.get().automaton.classes.first_chunk().copied().unwrap_or([0; 256]);
        let mut cache = Self {
            classes,
            tables,
            max_threads,
            learnt: 0,
            threads: Threads::new(),
            rows: Vec::new(),
            infos: Vec::new(),
            members: Vec::new(),
            sets: HashTable::new(),
            steps: alloc::vec![Moves::default()],
            calls: Vec::new(),
            unions: HashMap::default(),
            recent_unions: [[Self::FINISHED; 3]; RECENT],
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

    #[inline(always)]
    fn word(&self, set: Set, index: usize) -> u32 {
        u32::from_ne_bytes(self.rows[set.0 as usize / 4 + index])
    }

    #[inline(always)]
    fn replace_word(&mut self, set: Set, index: usize, word: u32) -> u32 {
        let place = &mut self.rows[set.0 as usize / 4 + index];
        u32::from_ne_bytes(core::mem::replace(place, word.to_ne_bytes()))
    }

    #[inline]
    pub fn info(&self, set: Set) -> &SetInfo {
        &self.infos[self.word(set, 0) as usize]
    }

    /// Notes where the engine has listed the set, and gives the last note. Readers check the list.
    #[inline]
    pub fn replace_slot(&mut self, set: Set, slot: u32) -> u32 {
        self.replace_word(set, 1, slot)
    }

    #[inline(always)]
    pub fn input(&self, byte: u8) -> Input {
        Input { byte, offset: 2 + usize::from(self.classes[usize::from(byte)]) }
    }

    /// The function from a set to the word of its [`Step`] on `byte`.
    #[inline(always)]
    pub fn column(&self, byte: u8) -> impl Fn(usize) -> u32 {
        let column = self.rows[self.input(byte).offset..].as_flattened();
        |set| {
            column
                .get(set..set + 4)
                .and_then(<[u8]>::first_chunk)
                .map_or(Step::UNKNOWN, |&word| u32::from_ne_bytes(word))
        }
    }

    #[inline(always)]
    pub fn step(&mut self, set: Set, input: Input) -> Step {
        match self.word(set, input.offset) {
            Step::UNKNOWN => self.learn(set, input.byte),
            known => Step(known),
        }
    }

    #[inline(always)]
    pub fn moves(&self, step: Step) -> Moves {
        match step.0 {
            Step::SPECIAL.. => self.steps[(step.0 % Step::POPS) as usize],
            next => Moves { next: Some(Set(next)), calls: (0, 0) },
        }
    }

    #[inline]
    pub fn call(&self, index: u32) -> Call {
        self.calls[index as usize]
    }

    /// Works out a step, and notes it for every byte that would have gone the same way.
    #[cold]
    fn learn(&mut self, set: Set, byte: u8) -> Step {
        let members = slice(&self.members, &self.info(set).members);
        let derivative = derive(
            &self.tables.get().automaton,
            &mut self.threads,
            members,
            byte,
            self.max_threads,
        );
        self.learnt += derivative.cost as u64;
        let alike = derivative.alike;
        let step = self.step_of(derivative);
        for byte in alike.iter() {
            self.replace_word(set, self.input(byte).offset, step.0);
        }
        step
    }

    fn step_of(&mut self, mut derivative: Derivative) -> Step {
        let Derivative { next, calls, splits, pops, .. } = &mut derivative;
        let next = (!next.is_empty()).then(|| self.intern(next));
        let special = Step::SPECIAL | if *pops { Step::POPS } else { 0 };
        match (next, calls.is_empty() && splits.is_empty()) {
            (None, true) => return Step(special),
            (Some(next), true) if !*pops => return Step(next.0),
            _ => {}
        }

        // Tops that were split from one thread stay together, since they may soon be one again.
        calls.sort_unstable();
        splits.sort_unstable();
        let mut callers = Vec::new();
        for group in calls.chunk_by(|a, b| a.0 == b.0) {
            let callee = self.callee([group[0].0]);
            callers.extend(group.iter().map(|call| (callee, call.1)));
        }
        for group in splits.chunk_by(|a, b| a.0 == b.0) {
            callers.push((self.callee(group.iter().map(|split| split.1)), group[0].0));
        }
        callers.sort_unstable();
        let start = self.calls.len() as u32;
        for group in callers.chunk_by(|a, b| a.0 == b.0) {
            let back = self.intern(&mut group.iter().map(|caller| caller.1).collect());
            self.calls.push(Call { callee: group[0].0, back });
        }
        self.steps.push(Moves { next, calls: (start, self.calls.len() as u32) });
        Step(special | (self.steps.len() as u32 - 1))
    }

    /// The set in which each of `symbols` is a thread by itself.
    fn callee(&mut self, symbols: impl IntoIterator<Item = u32>) -> Set {
        let alone =
            |symbol| self.threads.push(&self.tables.get().automaton, [symbol], Thread::FINISHED);
        let mut threads = symbols.into_iter().map(alone).collect();
        self.intern(&mut threads)
    }

    fn members(&self, set: Set) -> &[Thread] {
        slice(&self.members, &self.info(set).members)
    }

    fn intern(&mut self, threads: &mut Vec<Thread>) -> Set {
        self.learnt += 8 + threads.len() as u64;
        threads.sort_unstable();
        threads.dedup();
        let hash = FxBuildHasher.hash_one(&threads[..]);
        let same = |&(other, set): &(u64, Set)| other == hash && self.members(set) == threads;
        if let Some(&(_, known)) = self.sets.find(hash, same) {
            return known;
        }
        let set = Set(4 * self.rows.len() as u32);
        let members = self.members.len() as u32..(self.members.len() + threads.len()) as u32;
        self.members.extend_from_slice(threads);
        self.sets.insert_unique(hash, (hash, set), |entry| entry.0);
        self.rows.extend([self.infos.len() as u32, 0].map(u32::to_ne_bytes));
        self.rows.resize(
            self.rows.len() + self.tables.get().automaton.class_count,
            Step::UNKNOWN.to_ne_bytes(),
        );
        let cells = || threads.iter().map(|&thread| self.threads.cell(thread));
        self.infos.push(SetInfo {
            members,
            nullable: cells().any(|cell| cell.nullable),
            accepting: cells().any(|cell| cell.accepting),
            resumption: None,
        });
        set
    }

    #[inline(always)]
    pub fn union(&mut self, a: Set, b: Set) -> Set {
        let slot = (a.0 ^ b.0.rotate_left(16)).wrapping_mul(0x9E37_79B1) >> (32 - RECENT.ilog2());
        match self.recent_unions[slot as usize] {
            [first, second, union] if (first, second) == (a, b) => union,
            _ => {
                let union = self.find_union(a, b);
                self.recent_unions[slot as usize] = [a, b, union];
                union
            }
        }
    }

    #[inline(never)]
    fn find_union(&mut self, a: Set, b: Set) -> Set {
        if let Some(&union) = self.unions.get(&(a, b)) {
            return union;
        }
        let union = self.intern(&mut [self.members(a), self.members(b)].concat());
        self.unions.insert((a, b), union);
        union
    }

    /// The bytes that some thread of the set can take before it finishes.
    pub fn first(&self, set: Set) -> ByteSet {
        let automaton = &self.tables.get().automaton;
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
            self.threads.push(
                &self.tables.get().automaton,
                symbols.into_iter().rev(),
                Thread::FINISHED,
            )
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
        let tables = self.tables.clone();
        let Tables { automaton, spelling, .. } = tables.get();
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
        let tables = self.tables.clone();
        let mut candidates = tables.get().spelling.resumptions(fingerprint);
        let state = candidates.find(|&(list, _)| self.spell(list) == [(0, set)]).map(|hit| hit.1);
        let index = self.word(set, 0) as usize;
        self.infos[index].resumption = Some(state);
        state
    }
}

fn slice<'a>(members: &'a [Thread], range: &Range<u32>) -> &'a [Thread] {
    &members[range.start as usize..range.end as usize]
}

//! Sets of threads and their steps, each worked out once: a lazy subset construction.
//!
//! Nothing here depends on what lies beneath a set, so a step that was learnt at one depth, or in
//! an earlier input, serves everywhere.

use alloc::vec::Vec;
use core::num::NonZeroU32;
use core::ops::Range;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use super::derivative::Derivative;
use super::threads::{Copies, FINISHED, Threads, Trie, entry, rest, top};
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
    trie: Trie,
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
    /// A byte of each class.
    samples: Vec<u8>,
    threads: Threads,
    derivative: Derivative,
    /// For each set, its index in `infos`, its slot and a step for each byte class.
    rows: Vec<[u8; 4]>,
    infos: Vec<SetInfo>,
    /// Indexed by the low bits of a special step. Those that make no move share the lowest.
    steps: Vec<Moves>,
    calls: Vec<Call>,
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
        let mut samples = alloc::vec![0; tables.get().automaton.class_count];
        (0..=u8::MAX).zip(classes).for_each(|(byte, class)| samples[usize::from(class)] = byte);
        let mut cache = Self {
            classes,
            samples,
            threads: Threads::new(&tables.get().automaton),
            derivative: Derivative::default(),
            tables,
            max_threads,
            learnt: 0,
            rows: Vec::new(),
            infos: Vec::new(),
            steps: alloc::vec![Moves::default()],
            calls: Vec::new(),
            recent_unions: [[Self::FINISHED; 3]; RECENT],
            lists: HashMap::default(),
            tagged: Vec::new(),
        };
        cache.add_row(Trie::FINISHED);
        cache
    }

    /// The memory that the cache has allocated.
    pub fn bytes(&self) -> usize {
        fn of<T>(vector: &Vec<T>) -> usize {
            vector.capacity() * size_of::<T>()
        }
        let steps = of(&self.rows) + of(&self.infos) + of(&self.steps) + of(&self.calls);
        steps + of(&self.tagged) + self.lists.allocation_size() + self.threads.bytes()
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
    pub fn class(&self, byte: u8) -> u8 {
        self.classes[usize::from(byte)]
    }

    #[inline(always)]
    pub fn input(&self, byte: u8) -> Input {
        Input { byte, offset: 2 + usize::from(self.class(byte)) }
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
        let (trie, automaton) = (self.info(set).trie, &self.tables.get().automaton);
        self.derivative.find((automaton, &mut self.threads), trie, byte, self.max_threads);
        let step = self.step_of_derivative();
        let row = &mut self.rows[set.0 as usize / 4 + 2..];
        for (word, &sample) in row.iter_mut().zip(&self.samples) {
            if self.derivative.alike.contains(sample) {
                *word = step.0.to_ne_bytes();
            }
        }
        self.learnt += 8 + core::mem::take(&mut self.threads.work);
        step
    }

    fn step_of_derivative(&mut self) -> Step {
        let Self { derivative, threads, tables, .. } = self;
        let Derivative { next, calls, splits, pops, .. } = derivative;
        let (automaton, pops) = (&tables.get().automaton, *pops);
        let moved = (!next.is_empty()).then(|| threads.gather(automaton, next));

        // From here on, the top of a call is the callee's trie. Tops that were split from the same
        // threads stay together, since they may soon be one again.
        let alone = |symbol| entry(symbol, Trie::FINISHED);
        for call in &mut *calls {
            *call = entry(threads.intern(automaton, &[alone(top(*call))]).0, rest(*call));
        }
        splits.iter_mut().for_each(|split| *split = split.rotate_left(32));
        splits.sort_unstable();
        for group in splits.chunk_by(|a, b| top(*a) == top(*b)) {
            next.clear();
            next.extend(group.iter().map(|&split| alone(rest(split).0)));
            calls.push(entry(threads.gather(automaton, next).0, Trie(top(group[0]))));
        }
        threads.merge_tops(automaton, calls);

        let next = moved.map(|trie| self.set(trie));
        let special = Step::SPECIAL | if pops { Step::POPS } else { 0 };
        match (next, self.derivative.calls.len()) {
            (None, 0) => Step(special),
            (Some(next), 0) if !pops => Step(next.0),
            (_, count) => {
                let start = self.calls.len() as u32;
                for index in 0..count {
                    let call = self.derivative.calls[index];
                    let call =
                        Call { callee: self.set(Trie(top(call))), back: self.set(rest(call)) };
                    self.calls.push(call);
                }
                self.steps.push(Moves { next, calls: (start, self.calls.len() as u32) });
                Step(special | (self.steps.len() as u32 - 1))
            }
        }
    }

    fn set(&mut self, trie: Trie) -> Set {
        match self.threads.node(trie).row {
            Some(row) => Set(row.get()),
            None if trie == Trie::FINISHED => Self::FINISHED,
            None => self.add_row(trie),
        }
    }

    fn add_row(&mut self, trie: Trie) -> Set {
        let (set, node) = (Set(4 * self.rows.len() as u32), self.threads.node_mut(trie));
        node.row = NonZeroU32::new(set.0);
        self.rows.extend([self.infos.len() as u32, 0].map(u32::to_ne_bytes));
        self.rows.resize(self.rows.len() + self.samples.len(), Step::UNKNOWN.to_ne_bytes());
        let (nullable, accepting) = (node.nullable, node.accepting);
        self.infos.push(SetInfo { trie, nullable, accepting, resumption: None });
        self.learnt += 8;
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
        let (a, b) = (self.info(a).trie, self.info(b).trie);
        let union = self.threads.union(&self.tables.get().automaton, a, b);
        self.learnt += core::mem::take(&mut self.threads.work);
        self.set(union)
    }

    /// The bytes that some thread of the set can take before it finishes.
    pub fn first(&self, set: Set) -> ByteSet {
        let (automaton, mut first) = (&self.tables.get().automaton, ByteSet::EMPTY);
        let mut pending = alloc::vec![self.info(set).trie];
        let mut seen = HashSet::with_hasher(FxBuildHasher);
        while let Some(trie) = pending.pop() {
            for &entry in self.threads.entries(trie).iter().filter(|&&entry| entry != FINISHED) {
                let symbol = automaton.symbol(top(entry));
                first |= automaton.byte_set(symbol.first);
                pending
                    .extend(Some(rest(entry)).filter(|&rest| symbol.nullable && seen.insert(rest)));
            }
        }
        first
    }

    /// This cache's id for a set of another cache. `copies` is for all sets of that one.
    pub fn adopt(&mut self, other: &Self, copies: &mut Copies, set: Set) -> Set {
        let automaton = &self.tables.get().automaton;
        let trie = self.threads.copy(automaton, (&other.threads, copies), other.info(set).trie);
        self.set(trie)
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
            let thread = self.threads.push(automaton, symbols, Trie::FINISHED);
            let tag = tag as usize;
            threads.resize_with(threads.len().max(tag + 1), Vec::new);
            threads[tag].push(thread.unwrap_or(FINISHED));
        }
        let start = self.tagged.len();
        for (tag, entries) in (0..).zip(&mut threads).filter(|(_, entries)| !entries.is_empty()) {
            let trie = self.threads.gather(automaton, entries);
            let set = self.set(trie);
            self.tagged.push((tag, set));
        }
        self.lists.insert(list, start..self.tagged.len());
        start..self.tagged.len()
    }

    /// The state in which the deterministic table can take over from `set`.
    pub fn resumption(&mut self, set: Set) -> Option<State> {
        if let Some(known) = self.info(set).resumption {
            return known;
        }
        let fingerprint = self.threads.node(self.info(set).trie).fingerprint;
        let tables = self.tables.clone();
        let mut candidates = tables.get().spelling.resumptions(fingerprint);
        let state = candidates.find(|&(list, _)| self.spell(list) == [(0, set)]).map(|hit| hit.1);
        let index = self.word(set, 0) as usize;
        self.infos[index].resumption = Some(state);
        state
    }
}

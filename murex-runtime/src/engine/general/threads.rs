//! Threads: the few symbols on top of a stack that the general engine follows without a node.
//!
//! A set of threads is a trie from the top down, whose equal parts are one. Where each of *d* open
//! rules can go on in *k* ways, it has *k*ᵈ threads and *d·k* entries, and a byte changes just the top.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{HashMap, HashTable};
use rustc_hash::FxBuildHasher;

use crate::format::{Automaton, fingerprint};

/// A set of threads that is not empty. Equal sets have equal ids, and its parts have lower ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Trie(pub u32);

impl Trie {
    /// Just the thread of no symbols.
    pub const FINISHED: Self = Self(0);
}

/// A symbol on top of each thread of a trie. Lists of them are plain numbers, so that the program
/// has one copy of the code that sorts.
pub type Entry = u64;

/// The thread of no symbols. It sorts last.
pub const FINISHED: Entry = entry(u32::MAX, Trie::FINISHED);

#[inline(always)]
pub const fn entry(symbol: u32, rest: Trie) -> Entry {
    (symbol as u64) << 32 | rest.0 as u64
}

#[inline(always)]
pub const fn top(entry: Entry) -> u32 {
    (entry >> 32) as u32
}

#[inline(always)]
pub const fn rest(entry: Entry) -> Trie {
    Trie(entry as u32)
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// Its entries, which are in ascending order and have different symbols.
    start: u32,
    end: u32,
    hash: u32,
    /// The number of threads and the sum of their fingerprints, both wrapping.
    count: u32,
    pub fingerprint: u32,
    /// The last search that came by.
    visit: u32,
    /// What the cache calls it, if it has a row there.
    pub row: Option<core::num::NonZeroU32>,
    /// One thread has no symbols.
    pub has_finished: bool,
    /// All symbols of one thread can be popped.
    pub nullable: bool,
    /// So can those above [`Automaton::END`] in one.
    pub accepting: bool,
}

#[derive(Debug)]
pub struct Threads {
    nodes: Vec<Node>,
    entries: Vec<Entry>,
    ids: HashTable<Trie>,
    unions: HashMap<(Trie, Trie), Trie, FxBuildHasher>,
    search: u32,
    /// The entries that have been looked at.
    pub work: u64,
    /// The lists of a union, kept for their allocations.
    pairs: Vec<(Trie, Trie)>,
    merged: Vec<Entry>,
}

/// The hash table wants its bits at both ends.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Threads {
    pub fn new(automaton: &Automaton) -> Self {
        let mut threads = Self {
            nodes: Vec::new(),
            entries: Vec::new(),
            ids: HashTable::new(),
            unions: HashMap::default(),
            search: 0,
            work: 0,
            pairs: Vec::new(),
            merged: Vec::new(),
        };
        threads.intern(automaton, &[FINISHED]);
        threads
    }

    pub fn bytes(&self) -> usize {
        let lists = self.nodes.capacity() * size_of::<Node>()
            + self.entries.capacity() * size_of::<Entry>();
        lists + self.ids.allocation_size() + self.unions.allocation_size()
    }

    #[inline]
    pub fn node(&self, trie: Trie) -> &Node {
        &self.nodes[trie.0 as usize]
    }

    #[inline]
    pub fn node_mut(&mut self, trie: Trie) -> &mut Node {
        &mut self.nodes[trie.0 as usize]
    }

    #[inline]
    pub fn entries(&self, trie: Trie) -> &[Entry] {
        let node = self.node(trie);
        &self.entries[node.start as usize..node.end as usize]
    }

    /// The trie of `entries`, which are in ascending order and have different symbols.
    pub fn intern(&mut self, automaton: &Automaton, entries: &[Entry]) -> Trie {
        self.work += entries.len() as u64;
        let hash = FxBuildHasher.hash_one(entries) as u32;
        let same = |&trie: &Trie| self.node(trie).hash == hash && self.entries(trie) == entries;
        if let Some(&known) = self.ids.find(spread(hash), same) {
            return known;
        }
        let (start, has_finished) = (self.entries.len() as u32, entries.last() == Some(&FINISHED));
        let mut node = Node {
            start,
            end: start + entries.len() as u32,
            hash,
            count: has_finished.into(),
            fingerprint: 0,
            visit: 0,
            row: None,
            has_finished,
            nullable: has_finished,
            accepting: false,
        };
        for &entry in &entries[..entries.len() - usize::from(has_finished)] {
            let (symbol, below) = (top(entry), self.node(rest(entry)));
            let nullable = (below.nullable || below.accepting) && automaton.symbol(symbol).nullable;
            node.nullable |= nullable && below.nullable;
            node.accepting |= symbol == Automaton::END || nullable && below.accepting;
            node.count = node.count.wrapping_add(below.count);
            let sum = below.fingerprint.wrapping_add(below.count).wrapping_sub(1);
            node.fingerprint = node.fingerprint.wrapping_add(fingerprint(sum, symbol));
        }
        let trie = Trie(self.nodes.len() as u32);
        self.nodes.push(node);
        self.entries.extend_from_slice(entries);
        self.ids.insert_unique(spread(hash), trie, |trie| spread(self.nodes[trie.0 as usize].hash));
        trie
    }

    /// The trie of `entries`, which are not none.
    pub fn gather(&mut self, automaton: &Automaton, entries: &mut Vec<Entry>) -> Trie {
        self.merge_tops(automaton, entries);
        self.intern(automaton, entries)
    }

    /// The union of what is beneath `entries`, which are used up. Many are merged at once, since one
    /// after another would make a trie for each.
    pub fn beneath(&mut self, automaton: &Automaton, entries: &mut Vec<Entry>) -> Trie {
        entries.dedup();
        match entries[..] {
            [only] => rest(only),
            [one, other] => self.union(automaton, rest(one), rest(other)),
            _ => {
                let count = entries.len();
                (0..count)
                    .for_each(|at| entries.extend_from_slice(self.entries(rest(entries[at]))));
                entries.drain(..count);
                self.work += entries.len() as u64;
                self.gather(automaton, entries)
            }
        }
    }

    /// Sorts `entries`, and makes one of those with the same top.
    pub fn merge_tops(&mut self, automaton: &Automaton, entries: &mut Vec<Entry>) {
        entries.sort_unstable();
        entries.dedup_by(|later, kept| {
            let is_same = top(*later) == top(*kept);
            if is_same {
                *kept = entry(top(*kept), self.union(automaton, rest(*kept), rest(*later)));
            }
            is_same
        });
    }

    /// `symbols`, from the lowest up, on top of `below`. `None` if there are none.
    #[inline]
    pub fn push(
        &mut self,
        automaton: &Automaton,
        mut symbols: impl Iterator<Item = u32>,
        below: Trie,
    ) -> Option<Entry> {
        let lowest = entry(symbols.next()?, below);
        Some(symbols.fold(lowest, |below, symbol| entry(symbol, self.intern(automaton, &[below]))))
    }

    /// The threads of `trie` that are not finished. It must have some.
    pub fn unfinished(&mut self, automaton: &Automaton, trie: Trie) -> Trie {
        match self.entries(trie) {
            [others @ .., FINISHED] => self.intern(automaton, &Vec::from(others)),
            _ => trie,
        }
    }

    fn known_union(&self, a: Trie, b: Trie) -> Option<Trie> {
        if a == b { Some(a) } else { self.unions.get(&(a.min(b), a.max(b))).copied() }
    }

    pub fn union(&mut self, automaton: &Automaton, a: Trie, b: Trie) -> Trie {
        if let Some(known) = self.known_union(a, b) {
            return known;
        }
        let (mut pairs, mut merged) =
            (core::mem::take(&mut self.pairs), core::mem::take(&mut self.merged));
        let mut union = a;
        pairs.push((a, b));
        // A pair is merged again once the unions of its parts are known.
        while let Some(&(a, b)) = pairs.last() {
            let (mut left, mut right, open) = (self.entries(a), self.entries(b), pairs.len());
            merged.clear();
            while let ([one, more @ ..], [other, others @ ..]) = (left, right) {
                if top(*one) == top(*other) {
                    match self.known_union(rest(*one), rest(*other)) {
                        Some(below) => merged.push(entry(top(*one), below)),
                        None => pairs.push((rest(*one), rest(*other))),
                    }
                    (left, right) = (more, others);
                } else {
                    merged.push(*one.min(other));
                    (left, right) = if one < other { (more, right) } else { (left, others) };
                }
            }
            if pairs.len() == open {
                merged.extend(left.iter().chain(right));
                union = self.intern(automaton, &merged);
                self.unions.insert((a.min(b), a.max(b)), union);
                pairs.pop();
            }
        }
        (self.pairs, self.merged) = (pairs, merged);
        union
    }

    /// The copy of a trie of `other`. `copies` has those that were made before.
    pub fn copy(
        &mut self,
        automaton: &Automaton,
        (other, copies): (&Self, &mut Copies),
        trie: Trie,
    ) -> Trie {
        if let Some(&known) = copies.get(&trie) {
            return known;
        }
        copies.insert(Trie::FINISHED, Trie::FINISHED);
        let (mut pending, mut entries) = (alloc::vec![trie], Vec::new());
        while let Some(&last) = pending.last() {
            if copies.contains_key(&last) {
                pending.pop();
                continue;
            }
            entries.clear();
            for &old in other.entries(last) {
                match copies.get(&rest(old)) {
                    Some(&below) => entries.push(entry(top(old), below)),
                    None => pending.push(rest(old)),
                }
            }
            if entries.len() == other.entries(last).len() {
                copies.insert(last, self.intern(automaton, &entries));
            }
        }
        copies[&trie]
    }

    /// Starts a search, in which [`visit`](Self::visit) is true once for each trie.
    pub fn begin_search(&mut self) {
        if self.search == u32::MAX {
            self.nodes.iter_mut().for_each(|node| node.visit = 0);
        }
        self.search = self.search % u32::MAX + 1;
    }

    #[inline]
    pub fn visit(&mut self, trie: Trie) -> bool {
        core::mem::replace(&mut self.nodes[trie.0 as usize].visit, self.search) != self.search
    }
}

pub type Copies = HashMap<Trie, Trie, FxBuildHasher>;

//! The general engine: the automaton UA(t) on a graph-structured stack, for any grammar.
//!
//! All stacks that the input allows are kept at once, as a few *heads*. A head is a set of threads
//! on top of a node of the [`graph`], and the [`cache`] knows what a set does on a byte. Most bytes
//! just turn each head's set into another, at the price of a table look-up. A call makes one node
//! for each callee and byte, and a node is popped at most once a byte, so the worst case is cubic.

mod cache;
mod chains;
mod cover;
mod derivative;
mod graph;
mod handover;
mod meter;
mod order;
mod pool;
mod schedule;
mod stacks;
mod step;
mod threads;

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use self::cache::{Cache, Set, Step};
use self::graph::Graph;
use self::meter::Meter;
pub use self::pool::Lease;
#[cfg(feature = "owned")]
pub use self::pool::forget_stale;
use self::schedule::Schedule;
pub use self::stacks::Stacks;
use self::step::Scratch;
use crate::engine::handle::Handle;
use crate::engine::limits::{Cause, Halt, Limits};
use crate::format::byte_set::ByteSet;

/// The most learning for each byte of input at which a cache still pays.
const WORTHWHILE: u64 = 8;
/// The most heads that take bytes without that being counted as work.
const MOST_GLIDING: usize = 64;

pub struct General {
    cache: Cache,
    graph: Graph,
    heads: Vec<Stacks>,
    scratch: Scratch,
    meter: Meter,
    schedule: Schedule,
    /// The cache's size at which it is next emptied.
    flush_at: usize,
    /// What the cache had learnt when its size was last looked at.
    measured_at: u64,
    /// The position in the input, and what had been learnt, when it was last emptied.
    flushed: (usize, u64),
    /// The bytes between two offers to hand back, and those left until the next.
    wait: usize,
    countdown: usize,
}

impl General {
    fn new(handle: &Handle) -> Self {
        let tables = handle.get();
        let mut general = Self {
            cache: Cache::new(handle.clone(), tables.max_threads),
            graph: Graph::new(),
            heads: Vec::new(),
            scratch: Scratch::default(),
            meter: Meter::default(),
            schedule: Schedule::new(tables.patience),
            flush_at: tables.cache_bytes,
            measured_at: 0,
            flushed: (0, 0),
            wait: 0,
            countdown: 0,
        };
        general.reset();
        general
    }

    /// Forgets the input and keeps the cache. The one head is then the base for a hand-over.
    pub fn reset(&mut self) {
        let patience = self.cache.tables.get().patience;
        self.graph.clear();
        self.heads.clear();
        self.heads.push(Stacks { node: Graph::ROOT, set: Cache::FINISHED });
        (self.meter, self.cache.learnt, self.flushed) = (Meter::default(), 0, (0, 0));
        self.schedule = Schedule::new(patience);
        self.wait = patience;
    }

    /// Takes all of `input`, which begins `before` bytes into the whole.
    pub fn run(&mut self, input: &[u8], before: usize, limits: &Limits) -> Result<(), Halt> {
        let mut offset = 0;
        loop {
            let rest = &input[offset..];
            let (taken, unknown) = match self.heads.len() {
                // Where every byte calls or pops, this is foreseeable and the number of heads is not.
                2.. if rest.first().is_some_and(|&byte| self.is_eventful(byte)) => (0, false),
                1 => self.glide::<1>(rest),
                2 => self.glide::<2>(rest),
                3 => self.glide::<3>(rest),
                4 => self.glide::<4>(rest),
                5..=MOST_GLIDING => self.glide_many(rest),
                _ => (0, false),
            };
            offset += taken;
            let Some(&byte) = input.get(offset) else { return Ok(()) };
            let halt = |cause| Err(Halt { offset, cause });
            if (self.meter.is_due() || self.measured_at != self.cache.learnt)
                && !self.chores(before.saturating_add(offset), limits)
            {
                return halt(Cause::Work);
            }
            // Gliding goes as far with a cold cache as with a warm one, so the work is the same.
            if unknown {
                let input = self.cache.input(byte);
                for head in &self.heads {
                    self.cache.step(head.set, input);
                }
                continue;
            }
            match self.step(byte) {
                None => return halt(Cause::Reject),
                Some(depth) if depth as usize > limits.depth() => return halt(Cause::Depth),
                Some(_) => offset += 1,
            }
        }
    }

    /// Whether the byte is known to do more to the leading head than change its set.
    #[inline(always)]
    fn is_eventful(&self, byte: u8) -> bool {
        (Step::SPECIAL..Step::UNKNOWN)
            .contains(&self.cache.column(byte)(self.heads[0].set.0 as usize))
    }

    /// Takes bytes for as long as they do nothing to the `N` heads but change their sets. Gives
    /// their number, and whether the next has a step that is yet to be learnt.
    #[inline(always)]
    fn glide<const N: usize>(&mut self, input: &[u8]) -> (usize, bool) {
        let mut sets: [usize; N] = core::array::from_fn(|head| self.heads[head].set.0 as usize);
        let (mut taken, mut unknown) = (0, false);
        for &byte in input {
            let next = sets.map(self.cache.column(byte));
            if next.iter().fold(0, |all, entry| all | entry) >= Step::SPECIAL {
                unknown = next.contains(&Step::UNKNOWN);
                break;
            }
            sets = next.map(|set| set as usize);
            taken += 1;
        }
        for (head, set) in self.heads.iter_mut().zip(sets) {
            head.set = Set(set as u32);
        }
        (taken, unknown)
    }

    /// The same for more heads, of which some may die. A byte that has left them all as they were
    /// will do so again, so a comment or a name costs little for each of its readings.
    #[inline(never)]
    fn glide_many(&mut self, input: &[u8]) -> (usize, bool) {
        let (mut idle, mut next) = (ByteSet::EMPTY, [0; MOST_GLIDING]);
        for (taken, &byte) in input.iter().enumerate() {
            let class = self.cache.class(byte);
            if idle.contains(class) {
                continue;
            }
            let (column, mut all, mut changes) = (self.cache.column(byte), 0, 0);
            for (next, head) in next.iter_mut().zip(&self.heads) {
                *next = column(head.set.0 as usize);
                (all, changes) = (all | *next, changes | *next ^ head.set.0);
            }
            let next = &next[..self.heads.len()];
            if changes == 0 {
                idle |= ByteSet::single(class);
                continue;
            }
            let is_plain = |&word: &u32| word <= Step::SPECIAL;
            let is_alive = |&word: &u32| word < Step::SPECIAL;
            if all >= Step::SPECIAL && !(next.iter().all(is_plain) && next.iter().any(is_alive)) {
                return (taken, next.contains(&Step::UNKNOWN));
            }
            let mut kept = 0;
            for (index, word) in next.iter().enumerate() {
                self.heads[kept] = Stacks { set: Set(*word), ..self.heads[index] };
                kept += usize::from(is_alive(word));
            }
            self.heads.truncate(kept);
            idle = ByteSet::EMPTY;
        }
        (input.len(), false)
    }

    /// Empties a full cache and frees dead nodes, each at a cost that growth has paid for. Says
    /// whether the work is still within the limit.
    #[inline(never)]
    fn chores(&mut self, position: usize, limits: &Limits) -> bool {
        if self.measured_at != self.cache.learnt && self.cache.bytes() > self.flush_at {
            self.flush(position);
        }
        self.measured_at = self.cache.learnt;
        self.meter.note_learning(self.cache.learnt);
        if !self.meter.is_due() {
            return true;
        }
        let size = self.graph.size();
        if self.schedule.is_due(size, self.meter.steps) {
            self.graph = self.graph.collect(&mut self.heads, |set| set);
            self.shorten_all();
            self.schedule.collected(size, self.graph.size(), self.meter.steps);
        }
        self.meter.read(
            limits,
            position,
            self.schedule.live(),
            self.cache.tables.get().patience.pow(2),
        )
    }

    /// A cache that filled up without paying for itself has sets too large to recur, so the next
    /// one splits threads sooner. In the end no thread is left with more than its top symbol.
    #[cold]
    fn flush(&mut self, position: usize) {
        let Cache { max_threads, learnt, .. } = self.cache;
        let tables = self.cache.tables.clone();
        let (then, learnt_then) = core::mem::replace(&mut self.flushed, (position, learnt));
        let wasted = learnt - learnt_then > WORTHWHILE * position.saturating_sub(then) as u64;
        let max_threads = if wasted {
            max_threads / 16
        } else {
            (2 * max_threads + 1).min(tables.get().max_threads)
        };
        let mut cache = Cache::new(tables, max_threads);
        cache.learnt = learnt;
        (self.graph, self.heads) = self.stacks_for(&mut cache);
        self.cache = cache;
        self.shorten_all();
        let live = self.cache.bytes() + self.graph.size() * size_of::<Stacks>();
        self.flush_at = self.cache.tables.get().cache_bytes.max(2 * live);
    }

    /// A copy of the live stacks in terms of another cache.
    fn stacks_for(&self, cache: &mut Cache) -> (Graph, Vec<Stacks>) {
        let (mut copies, mut heads) = (HashMap::default(), self.heads.clone());
        let graph =
            self.graph.collect(&mut heads, |set| cache.adopt(&self.cache, &mut copies, set));
        (graph, heads)
    }

    /// Takes on the input that `other` has read.
    fn copy_from(&mut self, other: &Self) {
        (self.graph, self.heads) = other.stacks_for(&mut self.cache);
        self.shorten_all();
        (self.meter, self.cache.learnt, self.flushed) =
            (other.meter, other.cache.learnt, other.flushed);
        self.schedule = other.schedule;
        self.wait = other.wait;
        self.countdown = other.countdown;
    }

    #[inline]
    fn accepts(&self, stacks: Stacks) -> bool {
        let info = self.cache.info(stacks.set);
        info.accepting || info.nullable && self.graph.node(stacks.node).accepting
    }

    /// The nodes and edges of the stacks, some of which may be dead.
    pub fn size(&self) -> usize {
        self.graph.size()
    }

    pub fn work(&self) -> u64 {
        self.meter.work()
    }

    pub fn is_accepting(&self) -> bool {
        self.heads.iter().any(|&head| self.accepts(head))
    }

    /// The bytes that can come next. No symbol has an empty language, so each leads to a sentence.
    pub fn next_bytes(&self) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        let mut sets = HashSet::with_hasher(FxBuildHasher);
        let mut popped = HashSet::with_hasher(FxBuildHasher);
        let mut pending = self.heads.clone();
        while let Some(Stacks { node, set }) = pending.pop() {
            if sets.insert(set) {
                bytes |= self.cache.first(set);
            }
            if self.cache.info(set).nullable && popped.insert(node) {
                pending.extend_from_slice(self.graph.edges(node));
            }
        }
        bytes
    }

    pub fn heads(&self) -> Vec<Stacks> {
        self.heads.clone()
    }

    /// Goes back to earlier `heads`. They stay valid until the next [`run`](Self::run).
    pub fn rewind(&mut self, heads: &[Stacks]) {
        self.heads = heads.to_vec();
    }
}

//! All readings of a prefix, on a graph-structured stack with a frame for each call and offset.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use crate::engine::limits::Limits;
use crate::format::byte_set::ByteSet;
use crate::tree::format::{Item, ItemId, Program};

/// The end of a list, or no name.
pub const NONE: u32 = u32::MAX;
/// The frame of the start.
pub const ROOT: u32 = 0;

/// What is left to spend.
pub struct Budget {
    steps: u64,
    /// The most frames and edges at a time.
    room: usize,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        let steps = (limits.work() / 4).saturating_add(1 << 16);
        Self { steps, room: (steps / 8).min(1 << 30) as usize }
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps.checked_sub(steps as u64).map(|left| self.steps = left)
    }
}

#[derive(Clone, Copy)]
pub struct Frame {
    /// The number of a kept rule or, on from those, of a literal.
    pub name: u32,
    pub start: u32,
    /// The latest of its callers.
    edge: u32,
    /// It began at the fault, as or inside something of this name.
    cover: u32,
    /// It has ended where it began.
    is_empty: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    caller: Thread,
    earlier: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    item: ItemId,
    frame: u32,
}

/// What can come at the fault.
#[derive(Default)]
pub struct Next {
    /// The bytes that each name could begin with, and at [`NONE`] those outside all names.
    pub begins: BTreeMap<u32, ByteSet>,
    /// The literals that could go on, and with what.
    pub continues: BTreeMap<u32, ByteSet>,
    /// What could come first and second outside all names, for tokens whose codes have two bytes.
    pub pairs: Vec<(ByteSet, ByteSet)>,
    /// The frame of each reading that could take a byte, or end.
    pub frames: Vec<u32>,
}

pub struct Readings {
    pub frames: Vec<Frame>,
    edges: Vec<Edge>,
    /// The threads to follow at this offset, and those that have taken its byte.
    pending: Vec<Thread>,
    shifted: Vec<Thread>,
    seen: HashSet<Thread, FxBuildHasher>,
    /// The frames that begin at this offset, by their entry and cover.
    calls: HashMap<(ItemId, u32), u32, FxBuildHasher>,
}

impl Readings {
    /// Names from `rules` on are literals.
    pub fn of(
        program: &Program,
        prefix: &[u8],
        rules: u32,
        budget: &mut Budget,
    ) -> Option<(Self, Next)> {
        let root = Frame { name: NONE, start: 0, edge: NONE, cover: NONE, is_empty: false };
        let mut readings = Self {
            frames: alloc::vec![root],
            edges: Vec::new(),
            pending: alloc::vec![Thread { item: program.start, frame: ROOT }],
            shifted: Vec::new(),
            seen: HashSet::default(),
            calls: HashMap::default(),
        };
        let mut crowded = 1 << 12;
        for (offset, &byte) in (0..u32::try_from(prefix.len()).ok()?).zip(prefix) {
            readings.close(program, offset, Some(byte), budget)?;
            core::mem::swap(&mut readings.pending, &mut readings.shifted);
            if readings.size() > crowded {
                readings.collect();
                crowded = 2 * readings.size() + (1 << 12);
            }
        }
        readings.close(program, prefix.len() as u32, None, budget)?;

        let mut next = Next::default();
        for &Thread { item, frame } in &readings.shifted {
            let Frame { name, cover, .. } = readings.frames[frame as usize];
            next.frames.push(frame);
            let is_begun = cover == NONE && name != NONE && name >= rules;
            let (list, name) =
                if is_begun { (&mut next.continues, name) } else { (&mut next.begins, cover) };
            *list.entry(name).or_default() |= program.bytes(item);
            if let (NONE, Item::Byte(second)) = (name, program.item(item)) {
                next.pairs.push((program.bytes(item), program.bytes(second)));
            }
        }
        // What begins at the fault is not open there.
        readings
            .frames
            .iter_mut()
            .filter(|frame| frame.cover != NONE)
            .for_each(|frame| frame.name = NONE);
        Some((readings, next))
    }

    fn size(&self) -> usize {
        self.frames.len() + self.edges.len()
    }

    fn edges_of(&self, frame: u32) -> impl Iterator<Item = Thread> {
        let edge = |index: u32| self.edges.get(index as usize);
        core::iter::successors(edge(self.frames[frame as usize].edge), move |last| {
            edge(last.earlier)
        })
        .map(|edge| edge.caller)
    }

    pub fn callers(&self, frame: u32) -> impl Iterator<Item = u32> {
        self.edges_of(frame).map(|caller| caller.frame)
    }

    /// Follows the threads up to `byte`, and over it. At the fault there is none, and they stop
    /// before any byte.
    fn close(
        &mut self,
        program: &Program,
        offset: u32,
        byte: Option<u8>,
        budget: &mut Budget,
    ) -> Option<()> {
        // Clearing takes time in proportion to the room.
        budget.spend((self.seen.capacity() + self.calls.capacity()) / 64)?;
        self.seen.clear();
        self.calls.clear();
        let admits = |item| byte.is_none() || program.admits(item, byte);
        while let Some(thread) = self.pending.pop() {
            budget.spend(1).filter(|()| self.size() + self.pending.len() <= budget.room)?;
            if !admits(thread.item) {
                continue;
            }
            let at = |item| Thread { item, ..thread };
            match program.item(thread.item) {
                Item::Byte(next) if byte.is_some() => self.shifted.push(at(next)),
                Item::Byte(_) | Item::Accept => self.shifted.push(thread),
                // An empty turn changes nothing that can come.
                Item::Mark(_, next) | Item::BeginTurn(next) | Item::EndTurn(next) => {
                    self.pending.push(at(next))
                }
                _ if !self.seen.insert(thread) => {}
                Item::Choose { start, end } => {
                    budget.spend((end - start) as usize / 4)?;
                    let options = (start..end).map(|index| program.option(index));
                    self.pending.extend(options.filter(|&item| admits(item)).map(at));
                }
                Item::Call { entry, next, .. } => {
                    self.call(program, at(next), entry, offset, byte.is_none())
                }
                // This program is of a grammar without guards, so a rule returns in one way.
                Item::Return(_) | Item::Exits { .. } => {
                    let frame = &mut self.frames[thread.frame as usize];
                    frame.is_empty |= frame.start == offset;
                    let mut edge = frame.edge;
                    while let Some(&Edge { caller, earlier }) = self.edges.get(edge as usize) {
                        self.pending.push(caller);
                        edge = earlier;
                    }
                }
            }
        }
        Some(())
    }

    fn call(
        &mut self,
        program: &Program,
        caller: Thread,
        entry: ItemId,
        start: u32,
        at_fault: bool,
    ) {
        let name = match program.item(entry) {
            Item::Mark(mark, _) => mark.opens().unwrap_or(NONE),
            _ => NONE,
        };
        let cover = match self.frames[caller.frame as usize].cover {
            NONE if at_fault => name,
            cover => cover,
        };
        let frame = *self.calls.entry((entry, cover)).or_insert_with(|| {
            self.frames.push(Frame { name, start, edge: NONE, cover, is_empty: false });
            self.pending.push(Thread { item: entry, frame: self.frames.len() as u32 - 1 });
            self.frames.len() as u32 - 1
        });
        let frame = &mut self.frames[frame as usize];
        let earlier = core::mem::replace(&mut frame.edge, self.edges.len() as u32);
        self.edges.push(Edge { caller, earlier });
        self.pending.extend(frame.is_empty.then_some(caller));
    }

    /// Drops the frames that no thread is in, so that memory follows the nesting.
    fn collect(&mut self) {
        let mut numbers = alloc::vec![NONE; self.frames.len()];
        let mut live = Vec::new();
        let mut number = |frame: u32, live: &mut Vec<u32>| {
            if numbers[frame as usize] == NONE {
                numbers[frame as usize] = live.len() as u32;
                live.push(frame);
            }
            numbers[frame as usize]
        };
        number(ROOT, &mut live);
        self.pending.iter_mut().for_each(|thread| thread.frame = number(thread.frame, &mut live));
        let (mut frames, mut edges) = (Vec::new(), Vec::new());
        while let Some(&old) = live.get(frames.len()) {
            let mut earlier = NONE;
            for caller in self.edges_of(old) {
                edges.push(Edge {
                    caller: Thread { frame: number(caller.frame, &mut live), ..caller },
                    earlier,
                });
                earlier = edges.len() as u32 - 1;
            }
            frames.push(Frame { edge: earlier, ..self.frames[old as usize] });
        }
        (self.frames, self.edges) = (frames, edges);
    }
}

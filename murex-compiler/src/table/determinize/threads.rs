//! Threads: the top few symbols of a stack, over a tag that stands for all that is beneath.
//!
//! Where a call has begun there is a *mark* between its symbols and its caller's. It is what
//! remains of the **1** that the paper pushes for each μ, and it is where a push cuts the thread.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::automaton::derive::Symbol;
use crate::automaton::lookahead::{END, Pushdown};
use crate::id::{Id, Interner, id};
use crate::term::ByteSet;

id!(
    /// A list of [`Item`]s that ends in a tag. Equal lists have equal ids.
    pub Thread
);
id!(
    /// A set of bytes that some move reads.
    pub Label
);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    /// `accepting` says that the input may end once the thread finishes. It is left false where the
    /// thread cannot finish but by a pop, so that it splits no states for nothing.
    Tag {
        tag: u32,
        accepting: bool,
    },
    Mark,
    Symbol(Symbol),
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub item: Item,
    pub rest: Thread,
    pub marks: u32,
    /// The input may end here.
    pub accepting: bool,
    /// The lowest symbol is open-ended.
    pub open_ended: bool,
    /// The bytes that the thread can take before it finishes.
    pub first: ByteSet,
}

/// What the top of a thread can do.
#[derive(Default)]
pub struct Options {
    /// Where a byte leads.
    pub moves: Vec<(Label, Thread)>,
    /// Where ε-moves and pops lead, short of finishing.
    pub spontaneous: Vec<Thread>,
    /// The bytes before which the thread may finish, and its tag.
    pub finish: Option<(Label, Thread)>,
    /// The bytes that would begin one call too many.
    pub overflow: Option<Label>,
}

pub struct Threads<'a> {
    pub pushdown: &'a Pushdown,
    pub labels: Interner<Label, ByteSet>,
    /// The most calls that a thread may have begun and not pushed.
    pub max_marks: u32,
    /// The steps taken so far, here and by the caller.
    pub work: usize,
    cells: Vec<Cell>,
    ids: FxHashMap<u64, Thread>,
    options: Vec<Option<Rc<Options>>>,
}

impl<'a> Threads<'a> {
    pub fn new(pushdown: &'a Pushdown, max_marks: u32) -> Self {
        Self {
            pushdown,
            labels: Interner::default(),
            max_marks,
            work: 0,
            cells: Vec::new(),
            ids: FxHashMap::default(),
            options: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn cell(&self, thread: Thread) -> &Cell {
        &self.cells[thread.0 as usize]
    }

    #[inline(always)]
    pub fn is_finished(&self, thread: Thread) -> bool {
        matches!(self.cell(thread).item, Item::Tag { .. })
    }

    /// The finished thread on `tag`.
    pub fn tag(&mut self, tag: u32, accepting: bool) -> Thread {
        self.intern(Item::Tag { tag, accepting }, Thread(tag << 1 | u32::from(accepting)))
    }

    fn intern(&mut self, item: Item, rest: Thread) -> Thread {
        self.work += 4;
        let code = match item {
            Item::Tag { .. } => 0,
            Item::Mark => 1,
            Item::Symbol(symbol) => 2 + u64::from(symbol.0),
        };
        let fresh = Thread::new(self.cells.len());
        let thread = *self.ids.entry(code << 32 | u64::from(rest.0)).or_insert(fresh);
        if thread.0 != fresh.0 {
            return thread;
        }
        self.work += 4;
        self.cells.push(match item {
            Item::Tag { accepting, .. } => {
                Cell { item, rest, marks: 0, accepting, open_ended: false, first: ByteSet::EMPTY }
            }
            Item::Mark => Cell { item, rest, marks: self.cell(rest).marks + 1, ..*self.cell(rest) },
            Item::Symbol(symbol) => {
                let (info, below) = (self.pushdown.symbol(symbol), self.cell(rest));
                Cell {
                    item,
                    rest,
                    marks: below.marks,
                    accepting: symbol == END || info.nullable && below.accepting,
                    open_ended: below.open_ended || self.is_finished(rest) && info.open_ended,
                    first: if info.nullable { info.first | below.first } else { info.first },
                }
            }
        });
        thread
    }

    /// `stack`, top before bottom, on `rest`. A call that is over leaves no mark.
    pub fn push(&mut self, stack: &[Symbol], mut rest: Thread) -> Thread {
        for &symbol in stack.iter().rev() {
            rest = self.intern(Item::Symbol(symbol), rest);
        }
        match *self.cell(rest) {
            Cell { item: Item::Mark, rest, .. } => rest,
            _ => rest,
        }
    }

    /// The items above the tag, top before bottom, and the tag.
    pub fn items(&mut self, mut thread: Thread) -> (Vec<Item>, u32) {
        let mut items = Vec::new();
        loop {
            self.work += 1;
            match *self.cell(thread) {
                Cell { item: Item::Tag { tag, .. }, .. } => return (items, tag),
                Cell { item, rest, .. } => {
                    items.push(item);
                    thread = rest;
                }
            }
        }
    }

    /// `items` as a call from `caller`.
    pub fn append(&mut self, items: &[Item], caller: Thread) -> Thread {
        if items.is_empty() {
            return caller;
        }
        let marked = self.intern(Item::Mark, caller);
        items.iter().rev().fold(marked, |rest, &item| self.intern(item, rest))
    }

    /// The symbols above the top mark, and the thread beneath it.
    pub fn cut(&mut self, mut thread: Thread) -> (Vec<Symbol>, Thread) {
        let mut top = Vec::new();
        while let Cell { item: Item::Symbol(symbol), rest, .. } = *self.cell(thread) {
            self.work += 1;
            top.push(symbol);
            thread = rest;
        }
        (top, self.cell(thread).rest)
    }

    pub fn options(&mut self, thread: Thread) -> Rc<Options> {
        if let Some(Some(known)) = self.options.get(thread.index()) {
            return known.clone();
        }
        let options = Rc::new(self.find_options(thread));
        self.options.resize(self.cells.len(), None);
        self.options[thread.index()] = Some(options.clone());
        options
    }

    fn find_options(&mut self, thread: Thread) -> Options {
        let mut options = Options::default();
        let Cell { item: Item::Symbol(symbol), mut rest, marks, .. } = *self.cell(thread) else {
            return options;
        };
        let info = self.pushdown.symbol(symbol);
        self.work += 8 + 4 * info.moves.len();
        if info.nullable && self.is_finished(rest) {
            options.finish = Some((self.labels.intern(info.follow), rest));
        } else if info.nullable {
            options.spontaneous.push(self.push(&[], rest));
        }
        // A call at the very end of a rule or of another call is a jump.
        if info.call && matches!(self.cell(rest).item, Item::Symbol(_)) {
            if marks >= self.max_marks {
                options.overflow = Some(self.labels.intern(info.first));
                return options;
            }
            rest = self.intern(Item::Mark, rest);
        }
        for step in &info.moves {
            let next = self.push(&step.stack, rest);
            match step.on {
                Some(bytes) => options.moves.push((self.labels.intern(bytes), next)),
                None => options.spontaneous.push(next),
            }
        }
        options
    }
}

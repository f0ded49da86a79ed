//! Sets of attempts that are in one state, each with its start and its stack.
//!
//! A bag is a ring of items, and an item is one start or something that all of another bag have in
//! common. So joining two bags, pushing a frame and noting an end take constant time, however many
//! attempts there are. Popping and emptying take longer, but they free every item that they visit.

use alloc::vec::Vec;

use crate::format::Frame;

/// Any item of the ring.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bag(u32);

/// 48 bits, which keeps an item at 12 bytes.
#[derive(Clone, Copy)]
#[repr(Rust, packed(2))]
struct Offset {
    high: u16,
    low: u32,
}

impl Offset {
    #[inline(always)]
    fn new(offset: usize) -> Self {
        Self { high: (offset as u64 >> 32) as u16, low: offset as u32 }
    }

    #[inline(always)]
    fn get(self) -> usize {
        (u64::from(self.high) << 32 | u64::from(self.low)) as usize
    }
}

#[derive(Clone, Copy)]
enum Content {
    /// An attempt with an empty stack. In the item that [`Ended`](Self::Ended) names, an end.
    At(Offset),
    /// The attempts of a bag, with a frame on top of each one's stack.
    Framed(Frame, Bag),
    /// The same for one attempt with an empty stack, which is common enough to save an item on.
    FramedAt(Frame, u32),
    /// Attempts that have read a sentence. The named item has its end, and their bag as `next`.
    /// An end further out is a later one, and overrides those inside.
    Ended(Bag),
}

#[derive(Clone, Copy)]
struct Item {
    content: Content,
    next: Bag,
}

/// What is left of an attempt, or of several, when their bag is opened.
pub enum Found {
    Start(usize),
    Framed(Frame, Bag),
}

#[derive(Clone, Default)]
pub struct Bags {
    items: Vec<Item>,
    /// A list through `next`, whose last item leads to itself.
    free: Option<Bag>,
    /// The bags that are being opened, each with the end that holds for it.
    opened: Vec<(Bag, Option<usize>)>,
    /// The items made so far, which bounds all the work.
    pub made: u64,
}

impl Bags {
    pub fn clear(&mut self) {
        self.items.clear();
        self.opened.clear();
        self.free = None;
    }

    #[inline(always)]
    pub fn start(&mut self, offset: usize) -> Bag {
        self.single(Content::At(Offset::new(offset)))
    }

    #[inline(always)]
    pub fn push(&mut self, bag: Bag, frame: Frame) -> Bag {
        let item = self.item(bag);
        if let Content::At(Offset { high: 0, low }) = item.content
            && item.next == bag
        {
            item.content = Content::FramedAt(frame, low);
            return bag;
        }
        self.single(Content::Framed(frame, bag))
    }

    /// Afterwards either name stands for the union.
    #[inline(always)]
    pub fn join(&mut self, a: Bag, b: Bag) {
        let next = self.item(a).next;
        self.item(a).next = core::mem::replace(&mut self.item(b).next, next);
    }

    /// Notes that every attempt in the bag has a sentence that ends at `offset`.
    #[inline]
    pub fn end(&mut self, bag: Bag, offset: usize) -> Bag {
        let at = Content::At(Offset::new(offset));
        if let Item { content: Content::Ended(note), next } = *self.item(bag)
            && next == bag
        {
            self.item(note).content = at;
            return bag;
        }
        let note = self.single(at);
        self.item(note).next = bag;
        self.single(Content::Ended(note))
    }

    /// Adds a bag to those that [`take`](Self::take) empties.
    #[inline(always)]
    pub fn open(&mut self, bag: Bag) {
        self.opened.push((bag, None));
    }

    /// Takes a start or a top frame out of the open bags, with the latest end noted above it.
    #[inline(always)]
    pub fn take(&mut self) -> Option<(Found, Option<usize>)> {
        loop {
            let &(bag, end) = self.opened.last()?;
            let taken = self.item(bag).next;
            let Item { content, next } = self.release(taken);
            if taken == bag {
                self.opened.pop();
            } else {
                self.item(bag).next = next;
            }
            match content {
                Content::At(start) => return Some((Found::Start(start.get()), end)),
                Content::Framed(frame, below) => return Some((Found::Framed(frame, below), end)),
                Content::FramedAt(frame, start) => {
                    return Some((Found::Framed(frame, self.start(start as usize)), end));
                }
                Content::Ended(note) => {
                    let inner = self.unwrap(note, end);
                    self.opened.push(inner);
                }
            }
        }
    }

    /// Frees a bag, and gives each start in it with the latest end noted above it.
    #[inline(always)]
    pub fn empty(&mut self, bag: Bag, mut each: impl FnMut(usize, Option<usize>)) {
        let mut pending = Some((bag, None));
        while let Some((ring, end)) = pending.take().or_else(|| self.opened.pop()) {
            let mut at = ring;
            loop {
                let Item { content, next } = self.release(at);
                let inner = match content {
                    Content::At(start) => Err(start.get()),
                    Content::FramedAt(_, start) => Err(start as usize),
                    Content::Framed(_, below) => Ok((below, end)),
                    Content::Ended(note) => Ok(self.unwrap(note, end)),
                };
                match inner {
                    Ok(inner) => self.opened.extend(pending.replace(inner)),
                    Err(start) => each(start, end),
                }
                if next == ring {
                    break;
                }
                at = next;
            }
        }
    }

    /// Frees a note, and gives its bag with the end that holds for that.
    #[inline(always)]
    fn unwrap(&mut self, note: Bag, later: Option<usize>) -> (Bag, Option<usize>) {
        match self.release(note) {
            Item { content: Content::At(end), next } => (next, later.or(Some(end.get()))),
            Item { next, .. } => (next, later),
        }
    }

    #[inline(always)]
    fn item(&mut self, bag: Bag) -> &mut Item {
        &mut self.items[bag.0 as usize]
    }

    #[inline(always)]
    fn single(&mut self, content: Content) -> Bag {
        self.made += 1;
        if let Some(bag) = self.free {
            let next = core::mem::replace(self.item(bag), Item { content, next: bag }).next;
            self.free = (next != bag).then_some(next);
            return bag;
        }
        let bag = Bag(u32::try_from(self.items.len()).expect("the search has over 2³² items"));
        self.items.push(Item { content, next: bag });
        bag
    }

    #[inline(always)]
    fn release(&mut self, bag: Bag) -> Item {
        let item = *self.item(bag);
        self.item(bag).next = self.free.replace(bag).unwrap_or(bag);
        item
    }
}

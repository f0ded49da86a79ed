//! Events and their lists of marks, each kept once.

use murex_runtime::private::tree::{Choice, Link, Lists, MarkList, Packed};

/// An event, as the index of its first link. 0 is the quiet one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EventId(pub u32);

impl EventId {
    pub const QUIET: Self = Self(0);
}

#[derive(Clone)]
pub struct Events {
    pub links: Lists<Link>,
    pub marks: Lists<[u8; 4]>,
}

impl Events {
    /// No events yet, over lists that begin with [`MarkList::PRELUDE`].
    pub fn new(marks: Lists<[u8; 4]>) -> Self {
        Self { links: Lists::default(), marks }
    }

    /// The event with these links, of which the first `width` are for threads.
    pub fn add(&mut self, links: &[Link], width: usize) -> EventId {
        if Link::are_quiet(links) {
            return EventId::QUIET;
        }
        EventId(self.links.place(&[&[Link::header(width)], links].concat()) + 1)
    }

    /// The threads that the event, which is not quiet, has links for.
    pub fn width(&self, event: EventId) -> u32 {
        self.links.elements()[event.0 as usize - 1].origin
    }

    pub fn link(&self, event: EventId, index: u32) -> Link {
        match event {
            EventId::QUIET => Link { origin: index, marks: MarkList::EMPTY },
            _ => self.links.elements()[(event.0 + index) as usize],
        }
    }

    /// The link of `thread`, or its link for each of several callers.
    pub fn links_of(&self, event: EventId, thread: u32) -> Vec<Link> {
        let link = self.link(event, thread);
        let Some(Choice::Among(callers)) = link.marks.choice() else { return vec![link] };
        (0..callers).map(|caller| self.link(event, link.origin + caller)).collect()
    }

    pub fn list(&self, list: MarkList) -> Vec<Packed> {
        let mut marks = Vec::new();
        if list != MarkList::EMPTY {
            for &word in &self.marks.elements()[list.0 as usize..] {
                marks.push(Packed(u32::from_le_bytes(word)));
                if marks[marks.len() - 1].is_last() {
                    break;
                }
            }
        }
        marks
    }

    pub fn add_list(&mut self, marks: &[Packed]) -> MarkList {
        let word =
            |(index, mark): (usize, &Packed)| mark.ending(index + 1 == marks.len()).0.to_le_bytes();
        let words: Vec<_> = marks.iter().enumerate().map(word).collect();
        if words.is_empty() { MarkList::EMPTY } else { MarkList(self.marks.place(&words)) }
    }

    /// Whether each event has one thread, and no choice of callers.
    pub fn are_decided(&self) -> bool {
        let mut events = (0..self.links.count() as u32).map(|number| self.links.get(number));
        events.all(|links| matches!(links, [_header, link] if link.marks.choice().is_none()))
    }

    /// Whether every event has a number of 16 bits.
    pub fn fit(&self) -> bool {
        self.links.elements().len() <= usize::from(u16::MAX)
    }
}

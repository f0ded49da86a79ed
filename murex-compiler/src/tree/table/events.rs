//! Events and their lists of marks, each kept once.

use murex_runtime::private::tree::{Link, Lists, MarkList, Packed};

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
    /// For each link that begins an event, the number of its threads.
    widths: Vec<u32>,
}

impl Events {
    /// No events yet, over lists that begin with [`MarkList::PRELUDE`].
    pub fn new(marks: Lists<[u8; 4]>) -> Self {
        let mut links = Lists::default();
        links.intern(&[Link { origin: u32::MAX, marks: MarkList::EMPTY }]);
        Self { links, marks, widths: vec![0] }
    }

    /// The event with these links, of which the first `width` are for threads.
    pub fn add(&mut self, links: &[Link], width: usize) -> EventId {
        if Link::are_quiet(links) {
            return EventId::QUIET;
        }
        let start = self.links.place(links);
        self.widths.resize(self.links.elements().len(), 0);
        self.widths[start as usize] = width as u32;
        EventId(start)
    }

    /// The threads that the event has links for. A quiet one has one for any thread.
    pub fn width(&self, event: EventId) -> u32 {
        self.widths[event.0 as usize]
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
        if link.marks != MarkList::RESTORE {
            return vec![link];
        }
        let later = (thread + 1..self.width(event)).map(|thread| self.link(event, thread));
        let next =
            later.filter(|link| link.marks == MarkList::RESTORE).map(|link| link.origin).next();
        let rest = &self.widths[event.0 as usize + 1..];
        let length = 1 + rest.iter().take_while(|&&width| width == 0).count() as u32;
        (link.origin..next.unwrap_or(length)).map(|index| self.link(event, index)).collect()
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

    /// Whether every event has a number of 16 bits.
    pub fn fit(&self) -> bool {
        self.links.elements().len() <= usize::from(u16::MAX)
    }
}

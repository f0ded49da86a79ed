//! Recovery: a repair for each fault, and the tree of the sentence that they give.
//!
//! | module | does |
//! |---|---|
//! | `stacks`, `shortest` | run the automaton so that any state can be gone back to; find the way to the end |
//! | `text`, `pieces`, `reader` | what is read and deleted as one, what can be inserted, and a cursor over both |
//! | `pass` | reads on to the next fault, and spells an edit so that it is read as it was meant |
//! | `steps`, `inside`, `layout` | the changes to try, and how likely each is |
//! | `runs`, `search`, `complete` | how far the text then parses; the choice; what is left when none helps |
//! | `offsets`, `wording` | from the repaired text back to the input, and to a message |
//!
//! The tree comes from the ordinary parser. Nothing here is linked into a program that never asks.

// Each module uses those above it and none below.
mod stacks;

mod pieces;
mod shortest;
mod text;

mod reader;

mod pass;
mod runs;
mod steps;

mod complete;
mod inside;
mod layout;

mod search;

mod offsets;
mod wording;

mod session;

use alloc::vec::Vec;

pub use self::session::recover;
use crate::report::Error;
use crate::tree::{Parser, Tree};

impl Parser {
    /// A tree for any input, and an error for each mistake in it. There is none just for a sentence,
    /// which costs what it does in [`parse`](Self::parse).
    ///
    /// Each error has a [`repair`](Error::repair). Making them all gives a sentence, and the tree is
    /// that sentence's, with offsets in the input as it is: what is inserted is empty there. The first
    /// error is that of `parse`. There are at most 100, and the last of so many drops the rest.
    ///
    /// If a limit is passed, or no sentence can be made, the tree has no nodes and the last error has
    /// no repair.
    ///
    /// ```
    /// let list = murex::parser!(#![keep(item)] list = '[' item ** ',' ']'; item = '0'..='9';);
    /// let (tree, errors) = list.parse_recovering("[1,,2,3");
    /// let repairs: Vec<_> = errors.iter().map(|error| error.repair().unwrap().to_string()).collect();
    /// assert_eq!(repairs, ["remove this `,`", "missing `]`"]);
    /// assert_eq!(tree.all("item").count(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub fn parse_recovering<'input, I>(&self, input: &'input I) -> (Tree<'input>, Vec<Error>)
    where
        I: AsRef<[u8]> + ?Sized,
    {
        recover(&self.job(), input.as_ref())
    }
}

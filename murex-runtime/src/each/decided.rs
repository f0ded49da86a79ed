//! Which of the nodes so far are wanted and can no longer change.

use alloc::vec::Vec;

use crate::tree::assemble::{Assembler, Entry, NO_RECORD};
use crate::tree::format::{Item, ItemId, Mark, Program};

/// The nodes that are asked for.
pub struct Wanted {
    rules: Vec<u32>,
    /// The loops that can put such a node around what they have read.
    loops: Vec<u32>,
}

impl Wanted {
    pub fn new(program: &Program, rules: Vec<u32>) -> Self {
        let mut wanted = Self { rules, loops: Vec::new() };
        for item in (0..program.len()).map(|index| program.item(ItemId(index))) {
            if let Item::Mark(mark, next) = item
                && let Mark::Operator(_) | Mark::Rewind = mark.mark()
                && let Some(number) = wanted.surrounding(program, next)
            {
                wanted.loops.push(number);
            }
        }
        wanted.loops.sort_unstable();
        wanted.loops.dedup();
        wanted
    }

    /// The loop in which the marks from `item` on come forward again, if they begin a wanted node.
    fn surrounding(&self, program: &Program, mut item: ItemId) -> Option<u32> {
        let (mut is_wanted, mut depth) = (false, 0);
        loop {
            item = match program.item(item) {
                Item::Mark(mark, next) => {
                    match mark.mark() {
                        Mark::Open(rule) | Mark::Share(rule) => is_wanted |= self.has(rule),
                        Mark::Operator(_) | Mark::Rewind => depth += 1,
                        Mark::Resume(number) if depth == 0 => return is_wanted.then_some(number),
                        Mark::Resume(_) => depth -= 1,
                        _ => {}
                    }
                    next
                }
                // It matches the empty word, with whatever nodes.
                Item::Call { next, .. } => {
                    is_wanted = true;
                    next
                }
                _ => return None,
            };
        }
    }

    #[inline]
    pub fn has(&self, rule: u32) -> bool {
        self.rules.contains(&rule)
    }

    /// How many of the open entries are outside all that is wanted, or may yet be inside that.
    pub fn outside(&self, assembler: &Assembler) -> usize {
        let is_held = |entry: &Entry| match assembler.records.get(entry.record as usize) {
            Some(record) => self.has(record.rule),
            None => self.loops.binary_search(&(entry.record & !NO_RECORD)).is_ok(),
        };
        assembler.open.iter().position(is_held).unwrap_or(assembler.open.len())
    }
}

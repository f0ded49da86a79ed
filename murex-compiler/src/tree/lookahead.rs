//! What can come next at each item, whatever the calls beneath it.

use murex_runtime::private::tree::{Item, ItemId};

use super::program::Program;
use crate::term::ByteSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Next {
    pub bytes: ByteSet,
    pub end: bool,
}

/// Which items take on what can come at each item.
struct Flow {
    next: Vec<Next>,
    heirs: Vec<Vec<usize>>,
}

/// One for each item.
pub fn lookahead(program: &Program) -> Vec<Next> {
    let own = |(&bytes, item): (&ByteSet, &Item)| Next { bytes, end: *item == Item::Accept };
    let next = program.sets.iter().zip(&program.items).map(own).collect();
    let mut flow = Flow { next, heirs: vec![Vec::new(); program.items.len()] };
    for (index, item) in program.items.iter().enumerate() {
        match *item {
            Item::Byte(_) | Item::Return(_) | Item::Accept => {}
            Item::Mark(_, next) | Item::Join(next) => flow.add(next, index),
            Item::BeginTurn(next) | Item::EndTurn(next) => flow.add(next, index),
            Item::Choose { start, end } => {
                let options = &program.options[start as usize..end as usize];
                options.iter().for_each(|&option| flow.add(option, index));
            }
            Item::Exits { start, end } => {
                let pairs = program.options[start as usize..end as usize].chunks(2);
                pairs.for_each(|pair| flow.add(pair[1], index));
            }
            Item::Call { entry, .. } => flow.add(entry, index),
        }
    }
    flow.pass_empty_calls(program);
    flow.settle();

    // What follows a rule in one place is not what follows it in another, so it gets to no call
    // through the rule.
    for heirs in &mut flow.heirs {
        heirs.retain(|&heir| !matches!(program.items[heir], Item::Call { .. }));
    }
    flow.pass_empty_calls(program);
    for &(exit, next) in &program.returns {
        flow.add(next, exit.0 as usize);
    }
    flow.settle();
    flow.next
}

impl Flow {
    fn add(&mut self, from: ItemId, heir: usize) {
        self.heirs[from.0 as usize].push(heir);
    }

    fn pass_empty_calls(&mut self, program: &Program) {
        for call in &program.nullable_calls {
            if let Item::Call { next, .. } = program.items[call.0 as usize] {
                self.add(next, call.0 as usize);
            }
        }
    }

    fn settle(&mut self) {
        // Most items are made after those that follow them.
        let mut pending: Vec<_> = (0..self.next.len()).rev().collect();
        let mut is_pending = vec![true; self.next.len()];
        while let Some(item) = pending.pop() {
            is_pending[item] = false;
            let Next { bytes, end } = self.next[item];
            for &heir in &self.heirs[item] {
                let old = self.next[heir];
                self.next[heir] = Next { bytes: old.bytes | bytes, end: old.end | end };
                if self.next[heir] != old && !std::mem::replace(&mut is_pending[heir], true) {
                    pending.push(heir);
                }
            }
        }
    }
}

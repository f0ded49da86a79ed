//! The sentences of a network, the shortest first, with one letter for all that are alike.

use rustc_hash::FxHashSet;

use crate::analysis::measures::Measured;
use crate::analysis::network::{Action, Letters, Network, State, StateId};
use crate::analysis::search::{Move, System, Turn};
use crate::analysis::stacks::{Stacks, Thread};
use crate::id::{Interner, id};
use crate::term::ByteSet;

id!(pub TextId);

/// The sets of letters that no step of these networks tells apart.
pub fn classes(networks: [&Network; 2]) -> Vec<Letters> {
    let read =
        networks.into_iter().flat_map(|network| &network.states).filter_map(|state| match *state {
            State::Step(Action::Read { letters, .. }, _) => Some(letters),
            _ => None,
        });
    let read: FxHashSet<_> = read.collect();
    let pages = 0..=read.iter().map(|letters| letters.page).max().unwrap_or(0);
    let mut classes = pages.map(|page| Letters { page, set: ByteSet::ALL }).collect();
    read.iter().for_each(|letters| letters.refine(&mut classes));
    classes
}

pub struct Sentences<'a> {
    stacks: Stacks<'a>,
    classes: &'a [Letters],
    /// A text is a shorter one and a class.
    texts: Interner<TextId, (Option<TextId>, usize)>,
}

impl<'a> Sentences<'a> {
    pub fn new(measured: &'a Measured, classes: &'a [Letters]) -> (Self, Vec<Move<Self>>) {
        let live = measured.network.starts.iter().filter(|&&start| start != StateId::DEAD);
        let starts = live.map(|&start| ((Thread::at(start), None), 0, None)).collect();
        (Self { stacks: Stacks::new(measured), classes, texts: Interner::default() }, starts)
    }
}

impl System for Sentences<'_> {
    type Config = (Thread, Option<TextId>);
    type Label = Letters;

    const IS_GREEDY: bool = true;

    fn estimate(&self, (thread, _): Self::Config) -> u32 {
        self.stacks.length(thread)
    }

    fn expand(
        &mut self,
        (thread, text): Self::Config,
        _: bool,
        moves: &mut Vec<Move<Self>>,
    ) -> Turn<Self::Config> {
        let measured = self.stacks.measured;
        let at = |stacks: &Stacks, state| {
            stacks.returned(Thread { state: measured.of(state).bare, ..thread })
        };
        match measured.network[thread.state] {
            State::Accept => return Turn::Accept,
            State::Step(Action::Read { letters, .. }, next) => {
                self.stacks.work += self.classes.len() as u64 / 32;
                for (index, &class) in self.classes.iter().enumerate() {
                    if class.common(letters).is_some() {
                        let longer = Some(self.texts.intern((text, index)));
                        moves.push(((at(&self.stacks, next), longer), 1, Some(class)));
                    }
                }
            }
            State::Call { entry, next } => {
                let below = self.stacks.push(measured.of(next).bare, thread.below);
                moves.push(((self.stacks.returned(Thread { state: entry, below }), text), 0, None));
            }
            ref other => {
                let live = other.successors().iter().filter(|&&next| next != StateId::DEAD);
                moves.extend(live.map(|&next| ((at(&self.stacks, next), text), 0, None)));
            }
        }
        Turn::Nothing
    }

    fn resume(&mut self, _: Self::Config, _: Self::Config) -> Option<Self::Config> {
        None
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.stacks.work)
    }
}

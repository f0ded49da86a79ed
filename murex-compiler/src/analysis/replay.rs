//! Makes two whole readings of what a search of pairs has found, in the shortest context.

use super::measures::Measured;
use super::network::{Action, Letters, Mark, Origin, Site, State, StateId};
use super::pairs::Label;

/// The most states on one path.
const FUEL: usize = 1 << 22;

#[derive(Clone, Copy)]
pub enum Event {
    /// A letter of this set.
    Read {
        letters: Letters,
        is_skipped: bool,
    },
    Mark(Mark),
    /// A token ends, in a grammar that skips text and has no lexer.
    Gap,
}

pub struct Witness {
    /// Any one letter of each makes the input.
    pub letters: Vec<Letters>,
    pub readings: [Vec<Event>; 2],
    /// The fork at which they part.
    pub fork: Origin,
    /// The routine in which they meet again, and how many letters come before it.
    pub base: (Origin, usize),
}

#[derive(Clone)]
struct Walk<'a> {
    measured: &'a Measured,
    events: Vec<Event>,
    fuel: usize,
}

impl Walk<'_> {
    fn pass(&mut self, state: StateId) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        let network = &self.measured.network;
        self.events.extend(match network[state] {
            State::Step(Action::Read { letters, is_skipped }, _) => {
                Some(Event::Read { letters, is_skipped })
            }
            State::Step(Action::Mark(mark), _) => Some(Event::Mark(mark)),
            _ => (network.origin(state).site == Site::Gap).then_some(Event::Gap),
        });
        Some(())
    }

    /// Ends each routine of `stack`, by these branches and then by the shortest way.
    fn finish(&mut self, mut stack: Vec<StateId>, mut branches: &[StateId]) -> Option<()> {
        while let Some(state) = stack.pop() {
            self.pass(state)?;
            match self.measured.network[state] {
                State::Step(_, next) => stack.push(next),
                State::Call { entry, next } => stack.extend([next, entry]),
                State::Fork(_) => {
                    stack
                        .push(*branches.split_off_first().unwrap_or(&self.measured.of(state).best));
                }
                State::Return | State::Accept => {}
            }
        }
        Some(())
    }

    /// Goes the shortest way from the entry of its routine to `state`.
    fn approach(&mut self, state: StateId) -> Option<()> {
        let measured = self.measured;
        let previous =
            |&state: &StateId| Some(measured.of(state).previous).filter(|&p| p != StateId::DEAD);
        let way: Vec<_> = std::iter::successors(previous(&state), previous).collect();
        way.into_iter().rev().try_for_each(|state| match measured.network[state] {
            State::Call { entry, .. } => self.finish(vec![entry], &[]),
            _ => self.pass(state),
        })
    }

    fn letters(&self) -> Vec<Letters> {
        let letters = self.events.iter().filter_map(|event| match *event {
            Event::Read { letters, .. } => Some(letters),
            _ => None,
        });
        letters.collect()
    }
}

/// `None` if the readings are too long to show.
pub fn witness(measured: &Measured, labels: &[Label]) -> Option<Witness> {
    let &Label::Part(fork, firsts) = labels.first()? else { return None };
    let (mut places, mut branches) = (vec![fork], [Vec::new(), Vec::new()]);
    for &label in labels {
        match label {
            Label::Branch(side, state) => branches[usize::from(side)].push(state),
            Label::Caller(call) => places.push(call),
            Label::Part(..) => {}
        }
    }
    let base = *places.last()?;
    while let caller = measured.of(measured.of(*places.last()?).routine).caller
        && caller != StateId::DEAD
    {
        places.push(caller);
    }
    let mut walk = Walk { measured, events: Vec::new(), fuel: FUEL };
    let (mut stack, mut start) = (Vec::new(), None);
    for &place in places.iter().rev() {
        start = start.or_else(|| (place == base).then(|| walk.letters().len()));
        walk.approach(place)?;
        if let State::Call { next, .. } = measured.network[place] {
            stack.push(next);
        }
    }
    walk.pass(fork)?;
    let [first, second] = [0, 1].map(|side| {
        let mut walk = walk.clone();
        walk.finish([&stack[..], &[firsts[side]]].concat(), &branches[side]).map(|()| walk)
    });
    let (first, second) = (first?, second?);
    let both = first.letters().into_iter().zip(second.letters());
    Some(Witness {
        letters: both.map(|(a, b)| a.common(b)).collect::<Option<_>>()?,
        readings: [first.events, second.events],
        fork: measured.network.origin(fork),
        base: (measured.network.origin(base), start?),
    })
}

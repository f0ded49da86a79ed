//! The automaton that takes conditions, empty turns and a lexer's codes out of a draft.

use rustc_hash::FxHashMap;

use super::Codes;
use super::draft::Draft;
use super::product::{Memory, Watcher, Ways};
use super::states::{Action, Check, Letters, StateId};
use crate::condition::{self, Exit, Monitor};
use crate::id::Interner;
use crate::term::{ByteSet, Written};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Known {
    state: condition::State,
    /// The filter of the routine under way.
    exit: Option<Exit>,
    /// A turn has begun, and nothing has been read since.
    is_fresh: bool,
    /// The first byte of a code of two has been read.
    lead: Option<u8>,
}

pub struct Conditions<'a> {
    draft: &'a Draft,
    monitor: Monitor,
    codes: Option<&'a dyn Codes>,
    known: Interner<Memory, Known>,
    letters: FxHashMap<(Option<u8>, ByteSet), Vec<Letters>>,
}

impl<'a> Conditions<'a> {
    pub fn new(written: &Written, draft: &'a Draft, codes: Option<&'a dyn Codes>) -> Option<Self> {
        let (mut known, state) = (Interner::default(), condition::State::START);
        known.intern(Known { state, exit: None, is_fresh: false, lead: None });
        let monitor = Monitor::new(written).ok()?;
        Some(Self { draft, monitor, codes, known, letters: FxHashMap::default() })
    }

    fn read(&mut self, before: Known, set: ByteSet, is_skipped: bool) -> Ways {
        let mut ways = Vec::new();
        for (set, state) in self.monitor.read(before.state, set) {
            let after = Known { state, is_fresh: false, lead: None, ..before };
            let memory = self.known.intern(after);
            let way = |&letters| (Some(Action::Read { letters, is_skipped }), memory);
            let Some(codes) = self.codes else {
                ways.push(way(&Letters { page: 0, set }));
                continue;
            };
            let letters = self.letters.entry((before.lead, set));
            ways.extend(letters.or_insert_with(|| codes.letters(before.lead, set)).iter().map(way));
            for lead in (set & codes.leads()).iter().filter(|_| before.lead.is_none()) {
                ways.push((None, self.known.intern(Known { lead: Some(lead), ..after })));
            }
        }
        ways
    }
}

impl Watcher for Conditions<'_> {
    fn step(&mut self, _: StateId, action: Action, memory: Memory) -> Ways {
        let known = self.known[memory];
        let after = match action {
            Action::Read { letters, is_skipped } => {
                return self.read(known, letters.set, is_skipped);
            }
            Action::Mark(_) => return vec![(Some(action), memory)],
            Action::Check(Check::BeginTurn) => Some(Known { is_fresh: true, ..known }),
            Action::Check(Check::EndTurn) => (!known.is_fresh).then_some(known),
            Action::Check(Check::Test(rule, test)) => {
                self.monitor.test(known.state, rule, test).map(|state| Known { state, ..known })
            }
        };
        after.map(|after| (None, self.known.intern(after))).into_iter().collect()
    }

    fn enter(&mut self, entry: StateId, memory: Memory) -> Memory {
        let mut known = Known { exit: None, ..self.known[memory] };
        known.is_fresh &= !self.draft.solid.contains(&entry);
        if let Some(&(rule, filter)) = self.draft.filters.get(&entry) {
            let (state, exit) = self.monitor.enter(known.state, rule, filter);
            (known.state, known.exit) = (state, Some(exit));
        }
        self.known.intern(known)
    }

    fn leave(&mut self, memory: Memory) -> Option<Memory> {
        let known = self.known[memory];
        let state = self.monitor.leave(known.state, known.exit)?;
        Some(self.known.intern(Known { state, exit: None, ..known }))
    }

    fn resume(&mut self, caller: Memory, end: Memory) -> Memory {
        self.known.intern(Known { exit: self.known[caller].exit, ..self.known[end] })
    }

    fn accepts(&self, memory: Memory) -> bool {
        self.monitor.accepts(self.known[memory].state)
    }

    fn is_spent(&mut self) -> bool {
        self.monitor.spend(0).is_err()
    }
}

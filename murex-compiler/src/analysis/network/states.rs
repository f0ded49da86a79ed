//! What a network is made of.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::id::{Id, Interner, id};
use crate::term::{ByteSet, RuleId, TermId, Test};

/// The most states in one network.
pub const MAX_STATES: usize = 1 << 20;

id!(
    /// A state of a [`Network`]. A routine goes by the state that it begins in.
    #[derive(Default)]
    pub StateId
);
id!(
    /// The name of a node.
    pub NameId
);
id!(
    /// A list of marks.
    pub ListId
);

impl StateId {
    /// A choice among nothing.
    pub const DEAD: Self = Self(0);
}

/// Bytes or, with a lexer, tokens. Those are numbered, 256 to a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Letters {
    pub page: u8,
    pub set: ByteSet,
}

impl Letters {
    pub fn common(self, other: Self) -> Option<Self> {
        let set = self.set & other.set;
        (self.page == other.page && !set.is_empty()).then_some(Self { set, ..self })
    }

    /// Splits `classes`, which are disjoint, until each is inside these letters or outside them.
    pub fn refine(self, classes: &mut Vec<Self>) {
        for index in 0..classes.len() {
            let class = classes[index];
            if let Some(inside) = class.common(self).filter(|&inside| inside != class) {
                classes[index] = inside;
                classes.push(Self { set: class.set - self.set, ..class });
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Open(NameId),
    /// Ends the innermost node, chain or anchor.
    Close,
    /// Begins a row of operands and operators.
    Chain,
    /// An operator has an operand before it, with which these nodes begin.
    Left {
        opens: ListId,
        level: u16,
        is_exclusive: bool,
    },
    /// An operator has an operand after it, with which so many nodes end.
    Right {
        closes: u16,
        level: u16,
        groups_right: bool,
    },
    /// Begins a loop that stands for other left recursion.
    Anchor,
    /// These marks belong at the innermost anchor, before all that has come since.
    Wrap(ListId),
    /// The start and the end of a node in skipped text.
    Leaf(NameId),
    LeafEnd,
}

/// What a draft has, and its product does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    Test(RuleId, Test),
    /// Something must be read between these two.
    BeginTurn,
    EndTurn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Read { letters: Letters, is_skipped: bool },
    Mark(Mark),
    Check(Check),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
    Step(Action, StateId),
    /// In the order in which the parser tries them.
    Fork(Vec<StateId>),
    Call {
        entry: StateId,
        next: StateId,
    },
    Return,
    /// The end of the input.
    Accept,
}

impl State {
    /// The states of the same routine that come next.
    pub fn successors(&self) -> &[StateId] {
        match self {
            Self::Step(_, next) | Self::Call { next, .. } => std::slice::from_ref(next),
            Self::Fork(branches) => branches,
            Self::Return | Self::Accept => &[],
        }
    }
}

/// What a fork chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Site {
    Union(TermId),
    Repeat(TermId),
    /// Whether to skip text after a token.
    Gap,
    Operands,
    Operators,
    Corners,
    /// Nothing that is written, or the state is no fork.
    Other,
}

/// Where in the grammar a state comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin {
    /// The named rule that it stands in.
    pub rule: Option<RuleId>,
    pub site: Site,
}

/// What marks refer to. Networks that are compared share one.
#[derive(Default)]
pub struct Symbols {
    pub names: Interner<NameId, Arc<str>>,
    pub lists: Interner<ListId, Vec<Mark>>,
}

/// In a product, no two routines share a state, and each state but the dead one is on a path.
#[derive(Clone)]
pub struct Network {
    pub states: Vec<State>,
    pub origins: Vec<Origin>,
    /// One for each grammar. That of an empty language is dead.
    pub starts: Vec<StateId>,
    /// The branches that somewhere are all that is left of their fork.
    pub forced: FxHashSet<(Origin, usize)>,
    /// The parser gives the first path.
    pub is_ordered: bool,
}

impl Network {
    pub fn new() -> Self {
        Self {
            states: vec![State::Fork(Vec::new())],
            origins: vec![Origin { rule: None, site: Site::Other }],
            starts: Vec::new(),
            forced: FxHashSet::default(),
            is_ordered: true,
        }
    }

    pub fn add(&mut self, state: State, origin: Origin) -> StateId {
        self.states.push(state);
        self.origins.push(origin);
        StateId::new(self.states.len() - 1)
    }

    pub fn origin(&self, state: StateId) -> Origin {
        self.origins[state.index()]
    }

    pub fn all(&self) -> impl Iterator<Item = (StateId, &State)> {
        (0..).map(StateId).zip(&self.states)
    }
}

impl Index<StateId> for Network {
    type Output = State;

    #[inline(always)]
    fn index(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }
}

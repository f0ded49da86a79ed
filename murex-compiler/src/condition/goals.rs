//! The goals of a product, and the order in which they are worked out.

use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lingering::FEW;
use super::sums::{Row, Target};
use super::{Exit, State};
use crate::id::{Id, Interner, id};
use crate::term::{RuleId, TermId};

id!(
    /// A list of [`Next`]s.
    pub Then
);
id!(GoalId);

/// One thing to do after a term.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Next {
    /// Drops the conditions that are settled by what can follow this term.
    Settle(TermId),
    /// Reads these factors, and then leaves the filter.
    Factors(Arc<[TermId]>, Option<Exit>),
    Turns(Count, Option<Exit>),
    /// Ends the sentence.
    Accept,
}

/// `body{min,max}`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Count {
    pub body: TermId,
    pub min: u32,
    pub max: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    Start,
    Rule(RuleId),
    /// A turn, and then the others.
    Repeat(Count),
    /// Any number of turns of this body, as the others and then a turn.
    Star(TermId),
    /// Just what the context has yet to do.
    Rest,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Context {
    pub state: State,
    /// The filter whose body ends where the term does. Leaving it at once makes one end of many:
    /// `name - keyword` would otherwise have a rule for each pair of places in the keywords.
    pub exit: Option<Exit>,
    /// What comes after that, and is read as a part of a term that lingers.
    pub then: Option<Then>,
}

impl Context {
    pub fn bare(state: State) -> Self {
        Self { state, exit: None, then: None }
    }
}

struct Goal {
    ends: Vec<(State, RuleId)>,
    users: Vec<GoalId>,
    is_queued: bool,
    family: Option<Loop>,
    /// The name for its rules.
    name: Arc<str>,
}

/// A loop, with all that makes its ends fit what comes after them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Loop {
    body: TermId,
    filters: usize,
    exit: Option<Exit>,
    then: Option<Then>,
}

/// The goals for one loop, from any state and with any count.
#[derive(Default)]
struct Family {
    members: Vec<GoalId>,
    /// Some ends of one that lingers. They stand in for the ends of all, which would take quadratic
    /// time to find.
    sample: Option<Row>,
}

#[derive(Default)]
pub struct Goals {
    keys: Interner<GoalId, (Subject, Context)>,
    goals: Vec<Goal>,
    /// The newest goal comes first, so that most are complete before their users are looked at.
    /// One that is newer than what it uses waits for the next round.
    queue: BinaryHeap<GoalId>,
    next_round: BinaryHeap<GoalId>,
    current: Option<GoalId>,
    uses: FxHashSet<(GoalId, GoalId)>,
    families: FxHashMap<Loop, Family>,
    /// No loop is cut short.
    pub is_thorough: bool,
    /// Some loop was, and so the rows are of no use but to see what lingers.
    pub is_sketch: bool,
    /// How often a goal has been asked for.
    pub asked: usize,
}

impl Goals {
    /// The row of a goal whose state is inside so many `filters`, as far as it is known. Without a
    /// `name` it has that of its first user.
    pub fn row(
        &mut self,
        key @ (subject, Context { exit, then, .. }): (Subject, Context),
        filters: usize,
        name: Option<&Arc<str>>,
        target: &mut Target,
    ) -> Row {
        self.asked += 1;
        let family = match subject {
            Subject::Repeat(Count { body, .. }) | Subject::Star(body) if !self.is_thorough => {
                Some(Loop { body, filters, exit, then })
            }
            _ => None,
        };
        if let Some(sample) = self.family(family).and_then(|family| family.sample.clone()) {
            return sample;
        }
        let id = self.keys.intern(key);
        if id.index() == self.goals.len() {
            let (name, ends, users) = (name.unwrap_or(&target.name).clone(), vec![], vec![]);
            self.goals.push(Goal { ends, users, is_queued: true, family, name });
            self.queue.push(id);
            self.family(family).into_iter().for_each(|family| family.members.push(id));
        }
        let goal = &mut self.goals[id.index()];
        goal.users.extend(self.current.filter(|&user| self.uses.insert((id, user))));
        goal.ends.iter().map(|&(state, rule)| (state, target.terms().rule(rule))).collect()
    }

    /// The ends of the first goal.
    pub fn ends(&self) -> &[(State, RuleId)] {
        &self.goals[0].ends
    }

    fn family(&mut self, key: Option<Loop>) -> Option<&mut Family> {
        Some(self.families.entry(key?).or_default())
    }

    /// The goal to work out now.
    pub fn next(&mut self, target: &mut Target) -> Option<(Subject, Context)> {
        loop {
            if self.queue.is_empty() {
                std::mem::swap(&mut self.queue, &mut self.next_round);
            }
            let id = self.queue.pop()?;
            if self
                .family(self.goals[id.index()].family)
                .is_none_or(|family| family.sample.is_none())
            {
                let goal = &mut self.goals[id.index()];
                (goal.is_queued, target.name, self.current) = (false, goal.name.clone(), Some(id));
                return Some(self.keys[id]);
            }
        }
    }

    /// Gives that goal its row.
    pub fn define(&mut self, row: Row, origin: Option<RuleId>, target: &mut Target) {
        let id = self.current.expect("a goal is being worked out");
        if let Some(family) = self.family(self.goals[id.index()].family).filter(|_| row.len() > FEW)
        {
            family.sample = Some(row[..=FEW].iter().map(|&(end, _)| (end, TermId::ONE)).collect());
            std::mem::take(&mut family.members).into_iter().for_each(|id| self.wake_users(id));
            self.is_sketch = true;
            return;
        }
        let goal = &mut self.goals[id.index()];
        let known: FxHashMap<_, _> = goal.ends.iter().copied().collect();
        for (state, body) in row {
            let rule = known.get(&state).copied().unwrap_or_else(|| {
                let rule = target.declare(origin);
                goal.ends.push((state, rule));
                rule
            });
            target.define(rule, body);
        }
        if goal.ends.len() > known.len() {
            self.wake_users(id);
        }
    }

    fn wake_users(&mut self, id: GoalId) {
        for user in self.goals[id.index()].users.clone() {
            if !std::mem::replace(&mut self.goals[user.index()].is_queued, true) {
                if user <= id { &mut self.queue } else { &mut self.next_round }.push(user);
            }
        }
    }
}

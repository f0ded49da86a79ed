//! Bar-Hillel's product of a grammar with the monitor, for just the states that are met.
//!
//! A term read from one state is a *row*: for each state in which it can end, the term for the
//! texts that lead there. A rule or a repetition read from one state is a *goal*, and has a rule of
//! the product for each of its ends. Goals are worked out again until no new end turns up.
//!
//! The shape of the grammar is kept as far as can be, since the simplifier finds loops and
//! brackets by their shape.

use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::follow::{Follow, follows};
use super::sums::{Row, Sum, Target};
use super::{Exit, Fault, Monitor, State};
use crate::id::{Id, Interner, id};
use crate::term::{Grammar, Guard, Role, RuleId, Term, TermId, Written};

/// A grammar without guards.
pub struct Product {
    pub grammar: Grammar,
    /// For each rule, the rule that it is a copy of.
    pub origins: Vec<Option<RuleId>>,
}

/// `grammar` has the rules of `written` under their ids, and may have more, without names.
pub fn product(grammar: &Grammar, written: &Written) -> Result<Product, Fault> {
    let mut builder = Builder {
        source: grammar,
        written,
        monitor: Monitor::new(written)?,
        follows: follows(grammar),
        target: Target::default(),
        keys: Interner::default(),
        goals: Vec::new(),
        queue: BinaryHeap::new(),
        current: GoalId::new(0),
        uses: FxHashSet::default(),
        settled: FxHashMap::default(),
        passing: FxHashMap::default(),
        goals_asked: 0,
    };
    builder.goal(Subject::Start, Context { state: State::START, exit: None });
    while let Some(goal) = builder.queue.pop() {
        builder.work_out(goal)?;
    }
    let Builder { goals, monitor, target, .. } = builder;
    let accepted = goals[0].ends.iter().filter(|(state, _)| monitor.accepts(*state));
    Ok(target.finish(&accepted.map(|&(_, rule)| rule).collect::<Vec<_>>()))
}

id!(GoalId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Start,
    Rule(RuleId),
    Repeat(TermId, u32, Option<u32>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    state: State,
    /// The filter whose body ends where the term does. Leaving it at once makes one end of many:
    /// `name - keyword` would otherwise have a rule for each pair of places in the keywords.
    exit: Option<Exit>,
}

struct Goal {
    ends: Vec<(State, RuleId)>,
    users: Vec<GoalId>,
    is_queued: bool,
    /// The name for its rules.
    name: Arc<str>,
}

struct Builder<'a> {
    source: &'a Grammar,
    written: &'a Written,
    monitor: Monitor,
    follows: Vec<Follow>,
    target: Target,
    keys: Interner<GoalId, (Subject, Context)>,
    goals: Vec<Goal>,
    /// The newest goal comes first, so that most are complete before their users are looked at.
    queue: BinaryHeap<GoalId>,
    current: GoalId,
    uses: FxHashSet<(GoalId, GoalId)>,
    /// The rows that depend on no goal, and those that hold while the current one is worked out.
    settled: FxHashMap<(TermId, Context), Row>,
    passing: FxHashMap<(TermId, Context), Row>,
    goals_asked: usize,
}

impl Builder<'_> {
    /// The row of a goal, as far as it is known.
    fn goal(&mut self, subject: Subject, context: Context) -> Row {
        let id = self.keys.intern((subject, context));
        if id.index() == self.goals.len() {
            let name = match subject {
                Subject::Start => "start".into(),
                Subject::Rule(rule) if rule.index() < self.written.roles.len() => {
                    self.source.rule(rule).name.clone()
                }
                Subject::Rule(_) | Subject::Repeat(..) => {
                    self.goals[self.current.index()].name.clone()
                }
            };
            self.goals.push(Goal { ends: Vec::new(), users: Vec::new(), is_queued: true, name });
            self.queue.push(id);
        }
        self.goals_asked += 1;
        let goal = &mut self.goals[id.index()];
        if subject != Subject::Start && self.uses.insert((id, self.current)) {
            goal.users.push(self.current);
        }
        goal.ends.iter().map(|&(state, rule)| (state, self.target.terms().rule(rule))).collect()
    }

    fn work_out(&mut self, id: GoalId) -> Result<(), Fault> {
        self.current = id;
        self.passing = FxHashMap::default();
        self.goals[id.index()].is_queued = false;
        self.target.name = self.goals[id.index()].name.clone();
        let (subject, context) = self.keys[id];
        let (row, origin) = match subject {
            Subject::Start => (self.row(self.source.start, context)?, None),
            Subject::Rule(rule) => (self.row(self.source.rule(rule).body, context)?, Some(rule)),
            Subject::Repeat(body, min, max) => (self.turns(body, min, max, context)?, None),
        };
        self.monitor.spend(4 * row.len() + 4)?;

        let goal = &mut self.goals[id.index()];
        let known: FxHashMap<_, _> = goal.ends.iter().copied().collect();
        for (state, body) in row {
            let rule = known.get(&state).copied().unwrap_or_else(|| {
                let rule = self.target.declare(origin);
                goal.ends.push((state, rule));
                rule
            });
            self.target.define(rule, body);
        }
        if goal.ends.len() > known.len() {
            for user in goal.users.clone() {
                if !std::mem::replace(&mut self.goals[user.index()].is_queued, true) {
                    self.queue.push(user);
                }
            }
        }
        Ok(())
    }

    fn row(&mut self, term: TermId, context: Context) -> Result<Row, Fault> {
        let (key, asked) = ((term, context), self.goals_asked);
        let row = if let Some(row) = self.settled.get(&key) {
            row.clone()
        } else if let Some(row) = self.passing.get(&key) {
            self.goals_asked += 1;
            row.clone()
        } else {
            let mut row = self.new_row(term, context)?;
            if row.iter().any(|&(state, _)| self.monitor.is_pending(state)) {
                let follow = self.follows[term.index()];
                row = self.moved(row, &|monitor, state| monitor.settle(state, follow));
            }
            let known =
                if asked == self.goals_asked { &mut self.settled } else { &mut self.passing };
            known.insert(key, row.clone());
            row
        };
        self.monitor.spend(1 + row.len())?;
        Ok(row)
    }

    fn new_row(&mut self, term: TermId, context: Context) -> Result<Row, Fault> {
        let (source, state) = (self.source, context.state);
        let row = match source.terms[term] {
            Term::Zero => Vec::new(),
            Term::One => vec![(state, TermId::ONE)],
            Term::Bytes(set) => {
                let moves = self.monitor.read(state, set).into_iter();
                moves.map(|(bytes, next)| (next, self.target.terms().bytes(bytes))).collect()
            }
            Term::Seq(ref factors) => return self.sequence(factors, context),
            Term::Union(ref alternatives) => {
                let mut sum = Sum::default();
                for &alternative in alternatives.iter() {
                    sum.add_row(TermId::ONE, &self.row(alternative, context)?);
                }
                return Ok(sum.finish(&mut self.target));
            }
            Term::Repeat { body, min, max } => return self.repeat(body, min, max, context),
            Term::Rule(rule) => {
                let body = source.rule(rule).body;
                match self.written.roles.get(rule.index()) {
                    Some(&Role::Guard(Guard::Test(test))) => {
                        let after = self.monitor.test(state, rule, test);
                        after.map(|state| (state, TermId::ONE)).into_iter().collect()
                    }
                    Some(&Role::Guard(Guard::Filter(filter))) => {
                        let (state, exit) = self.monitor.enter(state, rule, filter);
                        self.row(body, Context { state, exit: Some(exit) })?
                    }
                    Some(Role::Level(_) | Role::Group) => return self.row(body, context),
                    None if body == TermId::ONE => return self.row(body, context),
                    _ => return Ok(self.goal(Subject::Rule(rule), context)),
                }
            }
        };
        Ok(self.leave(row, context.exit))
    }

    fn leave(&mut self, row: Row, exit: Option<Exit>) -> Row {
        if exit.is_none() {
            row
        } else {
            self.moved(row, &|monitor, state| monitor.leave(state, exit))
        }
    }

    /// `row` with each end where `to` puts it.
    fn moved(&mut self, row: Row, to: &dyn Fn(&mut Monitor, State) -> Option<State>) -> Row {
        let mut sum = Sum::default();
        for (state, term) in row {
            if let Some(state) = to(&mut self.monitor, state) {
                sum.add_row(TermId::ONE, &[(state, term)]);
            }
        }
        sum.finish(&mut self.target)
    }

    fn sequence(&mut self, factors: &[TermId], context: Context) -> Result<Row, Fault> {
        // All up to a place that has one state, and since then each factor's row from each state.
        let (mut before, mut stretch) = (Vec::new(), Vec::new());
        let mut states = vec![context.state];
        for (index, &factor) in factors.iter().enumerate() {
            let exit = context.exit.filter(|_| index + 1 == factors.len());
            let (mut rows, mut seen) = (Vec::new(), FxHashSet::default());
            for state in std::mem::take(&mut states) {
                let row = self.row(factor, Context { state, exit })?;
                states.extend(row.iter().map(|&(end, _)| end).filter(|&end| seen.insert(end)));
                rows.push((state, row));
            }
            stretch.push(rows);
            match states.len() {
                0 => return Ok(Vec::new()),
                1 => before.push(self.multiply(std::mem::take(&mut stretch))?[0].1),
                _ => {}
            }
        }
        let mut row = match stretch.is_empty() {
            true => vec![(states[0], TermId::ONE)],
            false => self.multiply(stretch)?,
        };
        let before = self.target.terms().seq(&before);
        self.monitor.spend(row.len() * factors.len() / 8)?;
        row.iter_mut().for_each(|(_, term)| *term = self.target.terms().seq(&[before, *term]));
        Ok(row)
    }

    /// The row of a stretch of factors, the first of which is read from one state. This goes from
    /// the right, because the automaton can share what follows a term and not what precedes it.
    fn multiply(&mut self, mut stretch: Vec<Vec<(State, Row)>>) -> Result<Row, Fault> {
        let mut rests = stretch.pop().unwrap_or_default();
        while let Some(mut rows) = stretch.pop() {
            let after: FxHashMap<_, _> = rests.into_iter().collect();
            for (_, row) in &mut rows {
                let mut sum = Sum::default();
                for (middle, term) in &*row {
                    self.monitor.spend(2 * after[middle].len())?;
                    sum.add_row(*term, &after[middle]);
                }
                *row = sum.finish(&mut self.target);
            }
            rests = rows;
        }
        Ok(rests.pop().map(|(_, row)| row).unwrap_or_default())
    }

    fn repeat(
        &mut self,
        body: TermId,
        min: u32,
        max: Option<u32>,
        context: Context,
    ) -> Result<Row, Fault> {
        let Context { state, exit } = context;
        if max == Some(0) {
            return self.row(TermId::ONE, context);
        }
        if max == Some(1) {
            let mut sum = Sum::default();
            for term in [TermId::ONE, body].into_iter().skip(min as usize) {
                sum.add_row(TermId::ONE, &self.row(term, context)?);
            }
            return Ok(sum.finish(&mut self.target));
        }
        match self.row(body, Context { state, exit: None })?[..] {
            [] if min > 0 => Ok(Vec::new()),
            [] => self.row(TermId::ONE, context),
            [(end, turn)] if end == state => {
                let turns = self.target.terms().repeat(turn, min, max);
                Ok(self.leave(vec![(state, turns)], exit))
            }
            _ => Ok(self.goal(Subject::Repeat(body, min, max), context)),
        }
    }

    /// A repetition whose turns change the state: a turn, and then the repetition from there.
    fn turns(
        &mut self,
        body: TermId,
        min: u32,
        max: Option<u32>,
        context: Context,
    ) -> Result<Row, Fault> {
        let (mut sum, mut staying) = (Sum::default(), TermId::ONE);
        if min == 0 {
            sum.add_row(TermId::ONE, &self.row(TermId::ONE, context)?);
        }
        for (state, turn) in self.row(body, Context { exit: None, ..context })? {
            if (state, min, max) == (context.state, 0, None) {
                staying = self.target.terms().star(turn);
                continue;
            }
            let (min, max) = (min.saturating_sub(1), max.map(|max| max - 1));
            let rest = self.repeat(body, min, max, Context { state, ..context })?;
            self.monitor.spend(2 * rest.len())?;
            sum.add_row(turn, &rest);
        }
        let mut row = sum.finish(&mut self.target);
        row.iter_mut().for_each(|(_, term)| *term = self.target.terms().seq(&[staying, *term]));
        Ok(row)
    }
}

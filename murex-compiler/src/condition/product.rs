//! Bar-Hillel's product of a grammar with the monitor, for just the states that are met.
//!
//! A term read from one state is a *row*: for each state in which it can end, the term for the
//! texts that lead there. A rule or a repetition read from one state is a *goal*, and has a rule of
//! the product for each of its ends. Goals are worked out again until no new end turns up. Where a
//! loop turns out to [linger](super::lingering), all begins anew with that knowledge.
//!
//! The shape of the grammar is kept as far as can be, since the simplifier finds loops and
//! brackets by their shape.

use rustc_hash::FxHashMap;

use super::follow::{Neighbours, neighbours};
use super::goals::{Context, Count, Goals, Next, Subject, Then};
use super::lingering::{FEW, Lingering, Reach, Use};
use super::sums::{Product, Row, Sum, Target, ends, multiply};
use super::{Fault, Monitor, State};
use crate::id::{Id, Interner};
use crate::term::{Grammar, Guard, Role, Term, TermId, Written};

/// A grammar with the same language. `grammar` has the rules of `written` under their ids, and may
/// have more, without names.
pub fn product(grammar: &Grammar, written: &Written) -> Result<Product, Fault> {
    build(grammar, written, false)
}

/// The same, where each copy of a rule has just texts of that rule.
pub fn product_by_rules(written: &Written) -> Result<Product, Fault> {
    build(&written.grammar, written, true)
}

fn build(source: &Grammar, written: &Written, keeps_rules: bool) -> Result<Product, Fault> {
    let mut builder = Builder {
        source,
        written,
        keeps_rules,
        monitor: Monitor::new(written)?,
        neighbours: neighbours(source),
        lingering: Lingering::new(source, written, keeps_rules),
        lists: Interner::default(),
        pass: Pass::default(),
    };
    loop {
        builder.goal(Subject::Start, Context::bare(State::START));
        builder.work_out()?;
        if !builder.pass.goals.is_sketch {
            break;
        }
        builder.pass = Pass::default();
        builder.pass.goals.is_thorough = !builder.lingering.advance();
    }
    let Pass { goals, target, .. } = builder.pass;
    let accepted = goals.ends().iter().filter(|(state, _)| builder.monitor.accepts(*state));
    Ok(target.finish(&accepted.map(|&(_, rule)| rule).collect::<Vec<_>>()))
}

#[derive(Default)]
struct Pass {
    target: Target,
    goals: Goals,
    /// The rows that depend on no goal, and those that hold while the current one is worked out.
    settled: FxHashMap<(TermId, Context), Row>,
    passing: FxHashMap<(TermId, Context), Row>,
}

struct Builder<'a> {
    source: &'a Grammar,
    written: &'a Written,
    keeps_rules: bool,
    monitor: Monitor,
    neighbours: Neighbours,
    lingering: Lingering,
    lists: Interner<Then, (Next, Option<Then>)>,
    pass: Pass,
}

impl Builder<'_> {
    fn goal(&mut self, subject: Subject, context: Context) -> Row {
        let start = matches!(subject, Subject::Start).then(|| "start".into());
        let name = match subject {
            Subject::Rule(rule) if rule.index() < self.written.roles.len() => {
                Some(&self.source.rule(rule).name)
            }
            _ => start.as_ref(),
        };
        let filters = self.monitor.filters(context.state);
        self.pass.goals.row((subject, context), filters, name, &mut self.pass.target)
    }

    fn work_out(&mut self) -> Result<(), Fault> {
        while let Some((subject, context)) = self.pass.goals.next(&mut self.pass.target) {
            self.pass.passing = FxHashMap::default();
            let (source, mut origin) = (self.source, None);
            let row = match subject {
                Subject::Start => {
                    let then = self.before(Next::Accept, None);
                    let then = then.filter(|_| self.lingers(source.start, context.state));
                    self.row(source.start, Context { then, ..context })?
                }
                Subject::Rule(rule) => {
                    origin = Some(rule);
                    self.row(source.rule(rule).body, context)?
                }
                Subject::Repeat(count) => self.turns(count, context)?,
                Subject::Star(body) => self.star(body, context)?,
                Subject::Rest => self.rest(context)?,
            };
            self.monitor.spend(4 * row.len() + 4)?;
            self.pass.goals.define(row, origin, &mut self.pass.target);
        }
        Ok(())
    }

    fn before(&mut self, next: Next, then: Option<Then>) -> Option<Then> {
        Some(self.lists.intern((next, then)))
    }

    fn used(&self, term: TermId, state: State) -> Use {
        (term, self.monitor.is_idle(state))
    }

    fn lingers(&self, term: TermId, state: State) -> bool {
        self.lingering.reach(self.used(term, state)) == Reach::All
    }

    fn row(&mut self, term: TermId, mut context: Context) -> Result<Row, Fault> {
        // A condition that the term's first byte settles would just make for one more copy.
        if self.monitor.is_pending(context.state)
            && !matches!(self.source.terms[term], Term::Bytes(_))
        {
            match self.monitor.settle(context.state, self.neighbours.starts[term.index()]) {
                Some(state) => context.state = state,
                None => return Ok(Vec::new()),
            }
        }
        let (key, asked) = ((term, context), self.pass.goals.asked);
        let row = if let Some(row) = self.pass.settled.get(&key) {
            row.clone()
        } else if let Some(row) = self.pass.passing.get(&key) {
            self.pass.goals.asked += 1;
            row.clone()
        } else {
            let row = self.settled_row(term, context)?;
            let Pass { goals, settled, passing, .. } = &mut self.pass;
            if asked == goals.asked { settled } else { passing }.insert(key, row.clone());
            row
        };
        self.monitor.spend(1 + row.len())?;
        Ok(row)
    }

    /// The row with no condition left that is settled by what can follow the term.
    fn settled_row(&mut self, term: TermId, context: Context) -> Result<Row, Fault> {
        let used = self.used(term, context.state);
        let reach = self.lingering.reach(used);
        let (inside, after) =
            if reach == Reach::All { (context.then, None) } else { (None, context.then) };
        let then =
            if reach >= Reach::Follow { self.before(Next::Settle(term), inside) } else { None };
        let mut row = self.new_row(term, Context { then, ..context })?;
        if then.is_none() && row.iter().any(|&(state, _)| self.monitor.is_pending(state)) {
            if row.len() > FEW && matches!(self.source.terms[term], Term::Repeat { .. }) {
                self.lingering.raise(used, Reach::Follow);
            }
            let follow = self.neighbours.follows[term.index()];
            row = self.moved(row, &|monitor, state| monitor.settle(state, follow));
        }
        if row.len() > FEW && inside.is_none() {
            self.lingering.note(self.source, used);
        }
        Ok(self.proceed(row, after))
    }

    /// `row`, with what comes after each of its ends.
    fn proceed(&mut self, row: Row, then: Option<Then>) -> Row {
        let Some(list) = then else { return row };
        let (next, later) = self.lists[list].clone();
        if let Next::Settle(term) = next {
            let follow = self.neighbours.follows[term.index()];
            let row = self.moved(row, &|monitor, state| monitor.settle(state, follow));
            return self.proceed(row, later);
        }
        let mut sum = Sum::default();
        for (state, term) in row {
            sum.add_row(term, &self.goal(Subject::Rest, Context { state, exit: None, then }));
        }
        sum.finish(&mut self.pass.target)
    }

    fn rest(&mut self, Context { state, then, .. }: Context) -> Result<Row, Fault> {
        let here = vec![(state, TermId::ONE)];
        match then.map(|list| self.lists[list].clone()) {
            None | Some((Next::Settle(_), _)) => Ok(self.proceed(here, then)),
            Some((Next::Factors(factors, exit), then)) => {
                self.sequence(&factors, Context { state, exit, then })
            }
            Some((Next::Turns(count, exit), then)) => {
                self.repeat(count, Context { state, exit, then })
            }
            Some((Next::Accept, _)) => {
                Ok(self.moved(here, &|monitor, end| monitor.accepts(end).then_some(State::START)))
            }
        }
    }

    fn new_row(&mut self, term: TermId, context: Context) -> Result<Row, Fault> {
        let source = self.source;
        let state = context.state;
        let row = match source.terms[term] {
            Term::Zero => Vec::new(),
            Term::One => vec![(state, TermId::ONE)],
            Term::Bytes(set) => {
                let moves = self.monitor.read(state, set).into_iter();
                moves.map(|(bytes, next)| (next, self.pass.target.terms().bytes(bytes))).collect()
            }
            Term::Seq(ref factors) => return self.sequence(factors, context),
            Term::Union(ref alternatives) => return self.union(alternatives, context),
            Term::Repeat { body, min, max } => {
                return self.repeat(Count { body, min, max }, context);
            }
            Term::Rule(rule) => {
                let body = source.rule(rule).body;
                match self.written.roles.get(rule.index()) {
                    Some(&Role::Guard(Guard::Test(test))) => {
                        let after = self.monitor.test(state, rule, test);
                        after.map(|state| (state, TermId::ONE)).into_iter().collect()
                    }
                    Some(&Role::Guard(Guard::Filter(filter))) => {
                        let (state, exit) = self.monitor.enter(state, rule, filter);
                        let inner = Context { state, exit: Some(exit), then: None };
                        if context.then.is_some() {
                            let outer = Next::Factors([].into(), context.exit);
                            let then = self.before(outer, context.then);
                            return self.row(body, Context { then, ..inner });
                        }
                        self.row(body, inner)?
                    }
                    Some(Role::Level(_) | Role::Group) => return self.row(body, context),
                    None if body == TermId::ONE => return self.row(body, context),
                    _ => return Ok(self.goal(Subject::Rule(rule), context)),
                }
            }
        };
        Ok(self.finish(row, context))
    }

    /// `row`, with all that the context has yet to do.
    fn finish(&mut self, row: Row, Context { exit, then, .. }: Context) -> Row {
        let row = match exit {
            Some(_) => self.moved(row, &|monitor, state| monitor.leave(state, exit)),
            None => row,
        };
        self.proceed(row, then)
    }

    /// `row` with each end where `to` puts it.
    fn moved(&mut self, row: Row, to: &dyn Fn(&mut Monitor, State) -> Option<State>) -> Row {
        let mut sum = Sum::default();
        for (state, term) in row {
            if let Some(state) = to(&mut self.monitor, state) {
                sum.add_row(TermId::ONE, &[(state, term)]);
            }
        }
        sum.finish(&mut self.pass.target)
    }

    fn union(&mut self, alternatives: &[TermId], context: Context) -> Result<Row, Fault> {
        let mut sum = Sum::default();
        for &alternative in alternatives {
            sum.add_row(TermId::ONE, &self.row(alternative, context)?);
        }
        Ok(sum.finish(&mut self.pass.target))
    }

    fn sequence(&mut self, mut factors: &[TermId], context: Context) -> Result<Row, Fault> {
        if factors.is_empty() {
            return self.row(TermId::ONE, context);
        }
        // All up to a place that has one state, and since then each factor's row from each state.
        let (mut before, mut stretch) = (Vec::new(), Vec::new());
        let (mut states, mut after) = (vec![context.state], context.then);
        while let [factor, later @ ..] = factors {
            let takes_rest = states.iter().any(|&state| self.lingers(*factor, state));
            factors = if takes_rest { &[] } else { later };
            let mut exit = context.exit.filter(|_| factors.is_empty());
            let mut then = after.take_if(|_| takes_rest);
            if takes_rest && !later.is_empty() {
                then = self.before(Next::Factors(later.into(), exit.take()), then);
            }
            let mut rows = Vec::new();
            for state in states {
                rows.push((state, self.row(*factor, Context { state, exit, then })?));
            }
            states = ends(&rows);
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
        self.monitor.spend(row.len() * before.len() / 8)?;
        let terms = self.pass.target.terms();
        let before = terms.seq(&before);
        row.iter_mut().for_each(|(_, term)| *term = terms.seq(&[before, *term]));
        Ok(self.proceed(row, after))
    }

    fn multiply(&mut self, stretch: Vec<Vec<(State, Row)>>) -> Result<Row, Fault> {
        multiply(stretch, &mut self.pass.target, &mut self.monitor)
    }

    fn repeat(&mut self, count: Count, context: Context) -> Result<Row, Fault> {
        let (Count { body, min, max }, state) = (count, context.state);
        match max {
            Some(0) => return self.row(TermId::ONE, context),
            Some(1) => return self.union(&[TermId::ONE, body][min as usize..], context),
            _ if self.lingers(body, state) => {
                return Ok(self.goal(Subject::Repeat(count), context));
            }
            _ => {}
        }
        // Where what follows cannot be taken inside, there is still one beginning for all ends.
        let grows_leftward = self.keeps_rules
            && context.then.is_some()
            && (min, max) == (0, None)
            && self.monitor.filters(state) == 0;
        let row = match self.row(body, Context::bare(state))?[..] {
            [] if min > 0 => Vec::new(),
            [] => vec![(state, TermId::ONE)],
            [(end, turn)] if end == state => {
                vec![(state, self.pass.target.terms().repeat(turn, min, max))]
            }
            _ if grows_leftward => self.goal(Subject::Star(body), Context::bare(state)),
            _ => return Ok(self.goal(Subject::Repeat(count), context)),
        };
        Ok(self.finish(row, context))
    }

    /// A repetition whose turns change the state: a turn, and then the repetition from there.
    fn turns(&mut self, Count { body, min, max }: Count, context: Context) -> Result<Row, Fault> {
        let (mut sum, mut staying) = (Sum::default(), TermId::ONE);
        if min == 0 {
            sum.add_row(TermId::ONE, &self.row(TermId::ONE, context)?);
        }
        let others = Count { body, min: min.saturating_sub(1), max: max.map(|max| max - 1) };
        if self.lingers(body, context.state) {
            let then = self.before(Next::Turns(others, context.exit), context.then);
            sum.add_row(TermId::ONE, &self.row(body, Context { exit: None, then, ..context })?);
            return Ok(sum.finish(&mut self.pass.target));
        }
        for (state, turn) in self.row(body, Context::bare(context.state))? {
            if (state, min, max) == (context.state, 0, None) {
                staying = self.pass.target.terms().star(turn);
                continue;
            }
            let rest = self.repeat(others, Context { state, ..context })?;
            self.monitor.spend(2 * rest.len())?;
            sum.add_row(turn, &rest);
        }
        let mut row = sum.finish(&mut self.pass.target);
        let terms = self.pass.target.terms();
        row.iter_mut().for_each(|(_, term)| *term = terms.seq(&[staying, *term]));
        Ok(row)
    }

    fn star(&mut self, body: TermId, context: Context) -> Result<Row, Fault> {
        let mut sum = Sum::default();
        sum.add_row(TermId::ONE, &[(context.state, TermId::ONE)]);
        for (state, others) in self.goal(Subject::Star(body), context) {
            sum.add_row(others, &self.row(body, Context::bare(state))?);
        }
        Ok(sum.finish(&mut self.pass.target))
    }
}

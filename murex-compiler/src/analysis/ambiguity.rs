//! The search for readings that differ: one for each two branches that the next letter cannot tell
//! apart. Any two readings part at such a pair, so if all searches end with nothing, that is a proof.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cure::cure;
use super::finding::{Cure, Finding};
use super::lr::is_lr1;
use super::measures::{Ahead, Length, Measured};
use super::network::{self, Action, Codes, Mark, Origin, Recursion, Site, State, StateId, Symbols};
use super::pairs::{Label, Pairs};
use super::replay::witness;
use super::search::{MOST_STEPS, Outcome, Search};
use super::tokens::{Tokens, spell};
use super::trees::{self, Node};
use super::work::{Event, Subject, Work};

/// The steps that each search gets at first. Those that do not end start again with more.
const FIRST_QUOTA: u64 = 2_000;
/// The most pairs of branches that are compared, and that are searched.
const MOST_COMPARED: usize = 1 << 27;
const MOST_PARTINGS: usize = 1 << 20;
/// The most examples of one search that may turn out to be none.
const MOST_TRIES: usize = 12;

pub struct Survey {
    /// The shortest first.
    pub findings: Vec<Finding>,
    /// No cause that is missing from those shows in a shorter input. `None` if none is missing.
    pub bound: Option<Length>,
}

/// Two branches of one fork as written, in each of its copies.
struct Cause {
    origin: Origin,
    /// Their indices, if they stand for something that is written.
    branches: Option<[usize; 2]>,
    partings: Vec<(StateId, [StateId; 2])>,
    /// No shorter input has readings that part here and differ.
    bound: Length,
}

impl Cause {
    fn likenesses(&self) -> Vec<Likeness> {
        let is_choice = matches!(self.origin.site, Site::Union(_) | Site::Operands);
        let branches = self.branches.filter(|_| is_choice).into_iter().flatten();
        branches.map(|index| Likeness::Alternative(self.origin, index)).collect()
    }
}

/// Findings that share one of these are taken for one mistake.
#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    /// One option mends them all.
    Cure(Cure),
    /// An alternative that overlaps with others of its choice.
    Alternative(Origin, usize),
    /// The rule, and the text that is read in two ways.
    Text(String, Vec<u8>),
    /// The rule, and the names of the nodes that just one tree has.
    Nodes(String, [BTreeSet<Arc<str>>; 2]),
}

/// Why two paths are no finding.
#[derive(PartialEq, Eq)]
enum Flaw {
    /// Their trees are the same, or `#[nonassoc]` forbids one.
    Marks,
    /// No input has those tokens, or it is too long or too hard to parse.
    Text,
}

/// What one search has come to.
#[derive(Default)]
struct Attempt {
    finding: Option<(Length, Finding)>,
    /// The first example that was none.
    flaw: Option<(Flaw, Length)>,
    /// More steps could help.
    is_open: bool,
}

struct Surveyor<'a, 'w> {
    subject: &'a Subject<'a>,
    tokens: Option<Tokens<'a>>,
    symbols: Symbols,
    work: &'a mut Work<'w>,
    findings: Vec<Finding>,
    known: FxHashMap<Likeness, usize>,
    /// The marks of loops have misled a search.
    needs_calls: bool,
}

pub fn ambiguities(subject: &Subject, work: &mut Work) -> Survey {
    let lexer = subject.parsed.lexer.as_ref();
    let tokens = lexer.and_then(|lexer| Tokens::new([lexer; 2]));
    if lexer.is_some() && tokens.is_none() {
        return Survey { findings: Vec::new(), bound: Some(0) };
    }
    let (symbols, findings, known) = Default::default();
    let reserve = work.reserve;
    let mut surveyor =
        Surveyor { subject, tokens, symbols, work, findings, known, needs_calls: false };
    let mut bound = surveyor.survey(Recursion::Loops);
    surveyor.work.reserve = reserve;
    if surveyor.needs_calls && bound.is_some() {
        bound = surveyor.survey(Recursion::Calls).and_then(|own| bound.max(Some(own)));
    }
    let mut findings = surveyor.findings;
    findings.sort_by_key(|finding| finding.input.len());
    Survey { findings, bound }
}

/// `None` if there are too many.
fn causes(measured: &Measured) -> Option<Vec<Cause>> {
    let (mut causes, mut compared, mut count) = (BTreeMap::<_, Vec<_>>::new(), 0, 0);
    for (fork, state) in measured.network.all() {
        let State::Fork(branches) = state else { continue };
        let origin = measured.network.origin(fork);
        let mut earlier = Ahead::default();
        for (second, &branch) in branches.iter().enumerate() {
            let ahead = measured.of(branch).ahead;
            let rivals = if earlier.meets(ahead) { &branches[..second] } else { &[] };
            for (first, &rival) in rivals.iter().enumerate() {
                if measured.of(rival).ahead.meets(ahead) {
                    let which = (origin.site != Site::Other).then_some([first, second]);
                    causes.entry((origin, which)).or_default().push((fork, [rival, branch]));
                    count += 1;
                }
            }
            (earlier, compared) = (earlier.or(ahead), compared + rivals.len());
            (compared < MOST_COMPARED && count < MOST_PARTINGS).then_some(())?;
        }
    }
    let cause = |((origin, branches), partings): (_, Vec<(StateId, [StateId; 2])>)| {
        let lengths = partings.iter().map(|(fork, [a, b])| {
            let own = measured.of(*fork);
            measured.of(own.routine).context
                + own.before
                + measured.of(*a).after.max(measured.of(*b).after)
        });
        Cause { origin, branches, bound: lengths.min().unwrap_or(0), partings }
    };
    Some(causes.into_iter().map(cause).collect())
}

impl Surveyor<'_, '_> {
    /// Gives the length below which nothing is missed, or `None` if nothing is at all.
    fn survey(&mut self, recursion: Recursion) -> Option<Length> {
        let parsed = self.subject.parsed;
        let codes = self.tokens.as_ref().map(|tokens| tokens.codes(0));
        let codes = codes.as_ref().map(|codes| codes as &dyn Codes);
        let network =
            network::build(&parsed.written, &parsed.kept, recursion, codes, &mut self.symbols);
        let Some(measured) = network.map(Measured::new) else { return Some(0) };
        if !measured
            .network
            .states
            .iter()
            .any(|state| matches!(state, State::Step(Action::Mark(_), _)))
        {
            return None;
        }
        let Some(mut open) = causes(&measured) else { return Some(0) };
        let has_loops = (measured.network.states.iter())
            .any(|state| matches!(state, State::Step(Action::Mark(Mark::Chain | Mark::Anchor), _)));
        let (mut doubt, mut quota) = (None, FIRST_QUOTA);
        while !open.is_empty() && self.work.left() > 0 {
            let mut found = Vec::new();
            open.sort_by_key(|cause| cause.bound);
            open.retain_mut(|cause| {
                let Attempt { finding, flaw, is_open } = self.search(&measured, cause, quota);
                found
                    .extend(finding.map(|(length, finding)| (length, finding, cause.likenesses())));
                if let Some((flaw, length)) = flaw {
                    doubt = Some(doubt.unwrap_or(length).min(length));
                    if flaw == Flaw::Marks
                        && has_loops
                        && !std::mem::replace(&mut self.needs_calls, true)
                    {
                        self.work.reserve += self.work.left() / 2;
                    }
                }
                is_open
            });
            found.sort_by_key(|(length, finding, _)| (*length, finding.input.len()));
            found.into_iter().for_each(|(_, finding, likenesses)| self.report(finding, likenesses));
            if quota == FIRST_QUOTA && self.findings.is_empty() && !open.is_empty() {
                let mut steps = 0;
                let is_proved = is_lr1(&measured, &mut steps, self.work.left() / 2);
                self.work.spend(steps);
                if is_proved {
                    return None;
                }
            }
            if quota >= MOST_STEPS {
                break;
            }
            quota = (self.work.left() / open.len().max(1) as u64).clamp(2 * quota, 8 * quota);
        }
        open.iter().map(|cause| cause.bound).chain(doubt).min()
    }

    fn search(&mut self, measured: &Measured, cause: &mut Cause, quota: u64) -> Attempt {
        if self.work.left() == 0 {
            return Attempt { is_open: true, ..Attempt::default() };
        }
        let pairs = Pairs::new(measured);
        let starts = cause.partings.iter().filter_map(|&(fork, both)| pairs.parting(fork, both));
        let starts = starts.collect();
        let (mut search, mut first_flaw) = (Search::new(pairs, starts), None);
        self.work.spend(search.steps + 8);
        for _ in 0..MOST_TRIES {
            match self.work.run(&mut search, quota) {
                Outcome::Exhausted => break,
                Outcome::Stuck(cost) => {
                    first_flaw = first_flaw.or(Some((Flaw::Text, cost.div_ceil(2))));
                    break;
                }
                Outcome::Beyond(cost) => {
                    cause.bound = cause.bound.max(cost.div_ceil(2));
                    return Attempt { finding: None, flaw: first_flaw, is_open: true };
                }
                Outcome::Found(labels, cost) => match self.finding(measured, &labels) {
                    Ok(finding) => {
                        return Attempt {
                            finding: Some((cost / 2, finding)),
                            flaw: first_flaw,
                            is_open: false,
                        };
                    }
                    Err(Flaw::Marks) if first_flaw.is_none() => {
                        first_flaw = Some((Flaw::Marks, cost / 2));
                        break;
                    }
                    Err(flaw) => first_flaw = first_flaw.or(Some((flaw, cost / 2))),
                },
            }
        }
        Attempt { flaw: first_flaw, ..Attempt::default() }
    }

    fn finding(&mut self, measured: &Measured, labels: &[Label]) -> Result<Finding, Flaw> {
        let written = &self.subject.parsed.written;
        let witness = witness(measured, labels).ok_or(Flaw::Text)?;
        let (text, steps) = spell(self.tokens.as_ref(), 0, &witness.letters);
        self.work.spend(steps + 4 * witness.readings[0].len() as u64);
        let text = text.ok_or(Flaw::Text)?;
        let tree = |events: &Vec<_>| {
            trees::from_events(events, &text.spans, text.bytes.len(), &self.symbols)
                .ok_or(Flaw::Marks)
        };
        let mut both = [tree(&witness.readings[0])?, tree(&witness.readings[1])?];
        if both[0] == both[1] {
            return Err(Flaw::Marks);
        }
        let parser = self.subject.parser().ok_or(Flaw::Text)?;
        let chosen = trees::from_parser(&parser.parse(&text.bytes).map_err(|_| Flaw::Text)?);
        let is_skipped = |node: &&Node| {
            let mut kept = written.kept_skipped.iter();
            self.tokens.is_some() && kept.any(|&rule| written.grammar.rule(rule).name == node.rule)
        };
        for leaf in chosen.iter().filter(is_skipped) {
            both.iter_mut().for_each(|tree| trees::adopt(tree, leaf.clone()));
        }
        if !both.contains(&chosen)
            && self.tokens.as_ref().is_some_and(|tokens| tokens.may_nest(&text.bytes))
        {
            return Err(Flaw::Text);
        }
        // The parser may have a third reading. That is then nearer to the earlier branch.
        let [earlier, later] = both;
        let other = if later == chosen { earlier } else { later };
        let (around, parts) = trees::difference([&chosen, &other]);
        let (Origin { rule, .. }, start) = witness.base;
        let start = text.spans.get(start).map_or(text.bytes.len(), |span| span.start);
        let is_kept = |rule| self.subject.parsed.kept.contains(&rule);
        let rule = match (around.map(|at| &chosen[at]), rule) {
            (Some(node), Some(rule)) if is_kept(rule) || node.range.start > start => {
                node.rule.to_string()
            }
            (_, Some(rule)) if !is_kept(rule) => written.grammar.rule(rule).name.to_string(),
            (node, _) => node.map_or(String::new(), |node| node.rule.to_string()),
        };
        let finding =
            Finding { rule, input: text.bytes, trees: [chosen, other], parts, cure: None };
        Ok(Finding { cure: cure(&finding, &witness, written), ..finding })
    }

    fn report(&mut self, finding: Finding, mut likenesses: Vec<Likeness>) {
        let own_names = |side: usize| {
            let other = finding.part(1 - side);
            let is_own = |node: &&Node| {
                !other.iter().any(|o| (&o.rule, &o.range) == (&node.rule, &node.range))
            };
            finding
                .part(side)
                .iter()
                .take(256)
                .filter(is_own)
                .map(|node| node.rule.clone())
                .collect()
        };
        let mut names = [0, 1].map(own_names);
        names.sort_unstable();
        likenesses.extend([
            Likeness::Text(finding.rule.clone(), finding.input[finding.extent()].to_vec()),
            Likeness::Nodes(finding.rule.clone(), names),
        ]);
        let is_option = |cure: &Cure| matches!(cure, Cure::Word | Cure::Lexer);
        likenesses.extend(finding.cure.filter(is_option).map(Likeness::Cure));
        let known = likenesses.iter().find_map(|likeness| self.known.get(likeness).copied());
        let index = known.unwrap_or(self.findings.len());
        self.known.extend(likenesses.into_iter().map(|likeness| (likeness, index)));
        match self.findings.get_mut(index) {
            Some(old) if old.input.len() <= finding.input.len() => return,
            Some(old) => *old = finding,
            None => self.findings.push(finding),
        }
        self.work.tell(Event::Finding(&self.findings[index]));
    }
}

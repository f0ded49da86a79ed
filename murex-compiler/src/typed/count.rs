//! How few and how many nodes one can hold, and an input that shows it.
//!
//! The counts are over all derivations, so what passes holds for whichever one is read.

use std::ops::Range;

use murex_runtime::private::tree::rule_number;
use murex_runtime::{Children, Parser};

use super::fault::{Example, Subject};
use super::places::Places;
use super::plan::Plan;
use super::tally::{Tally, Visit, tally};
use crate::condition::Derivable;
use crate::front::Parsed;
use crate::term::{Facts, Grammar, Id, RuleId, TermId, witness};

/// Which nodes are counted, and in what.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// The places of the nodes that hold them. With none, the whole sentence.
    pub owner: &'a [RuleId],
    pub rules: &'a [RuleId],
    /// What is inside these does not count.
    pub stops: &'a [RuleId],
}

#[derive(Clone)]
pub struct Answer<'a> {
    question: Question<'a>,
    pub grammar: Grammar,
    /// Each rule of the owner, with the tally of its body.
    owners: Vec<(Option<RuleId>, Tally)>,
    /// For each count, whether there can be so many. The last also stands for more.
    pub possible: Vec<bool>,
}

impl Answer<'_> {
    /// The term for those bodies of the owner that have one of these `counts`.
    pub fn term(&mut self, counts: Range<usize>) -> TermId {
        let each = self.owners.iter().flat_map(|(_, tally)| &tally[counts.clone()]);
        self.grammar.terms.union(&each.copied().collect::<Vec<_>>())
    }

    pub fn allows(&self, counts: Range<usize>) -> bool {
        counts.take(self.possible.len()).any(|count| self.possible.get(count) == Some(&true))
    }
}

pub struct Counter<'a> {
    pub plan: &'a Plan,
    pub parsed: &'a Parsed,
    pub derivable: Derivable<'a>,
    /// Gives one that keeps the plan's rules. It is asked for if there is a fault to show.
    pub parser: &'a dyn Fn() -> Option<Parser>,
}

impl Counter<'_> {
    pub fn places(&self) -> Places<'_> {
        Places(&self.parsed.written)
    }

    /// Whether a rule of the derivations stands for one as written that passes the `test`.
    pub fn stands_for(&self, rule: RuleId, test: impl Fn(RuleId) -> bool) -> bool {
        self.derivable.origin(rule).is_some_and(test)
    }

    /// Whether what is inside a node of `rule` is left out. A label that counts hides what it holds.
    fn is_stop(&self, rule: RuleId, Question { rules, stops, .. }: Question) -> bool {
        stops.contains(&rule) || rules.contains(&rule) && self.plan.labels.contains(&rule)
    }

    /// If the count can be outside `fitting`: whether it is too few, and an example. Of the two
    /// ways, one that has an example comes first.
    pub fn outside(
        &self,
        answer: &Answer,
        fitting: Range<usize>,
    ) -> Option<(bool, Option<Box<Example>>)> {
        let ways = [(true, 0..fitting.start), (false, fitting.end..usize::MAX)];
        let mut ways =
            ways.into_iter().filter(|(_, counts)| answer.allows(counts.clone())).peekable();
        let first = ways.peek()?.0;
        let shown = ways.find_map(|(is_few, counts)| {
            Some((is_few, Some(self.example(answer, counts)?.into())))
        });
        Some(shown.unwrap_or((first, None)))
    }

    pub fn name(&self, rule: RuleId) -> &str {
        &self.parsed.written.grammar.rule(rule).name
    }

    pub fn subject(&self, Question { owner, rules, .. }: Question) -> Subject {
        let list = |rules: &[RuleId], otherwise: &str| {
            let mut names = Vec::new();
            for name in rules.iter().map(|&rule| format!("`{}`", self.name(rule))) {
                names.extend((!names.contains(&name)).then_some(name));
            }
            if names.is_empty() { otherwise.to_owned() } else { names.join(" or ") }
        };
        Subject { rules: list(rules, "anything"), owner: list(owner, "the input") }
    }

    pub fn ask<'q>(&self, question: Question<'q>, cap: usize) -> Answer<'q> {
        let whole = self.derivable.grammar();
        let is_owner = |&rule: &RuleId| {
            self.stands_for(rule, |rule| self.places().is_at(rule, question.owner))
        };
        let owners = (0..whole.rules.len()).map(RuleId::new).filter(is_owner);
        let owners: Vec<_> =
            owners.map(Some).chain(question.owner.is_empty().then_some(None)).collect();
        let bodies: Vec<_> = owners
            .iter()
            .map(|rule| rule.map_or(whole.start, |rule| whole.rule(rule).body))
            .collect();

        let mut grammar = whole.clone();
        let tallies = tally(&mut grammar, whole.terms.all().len(), &bodies, cap, |rule| {
            let Some(node) = self.derivable.node(rule) else { return Visit::Through };
            match (question.rules.contains(&node), self.is_stop(node, question)) {
                (false, false) => Visit::Through,
                (false, true) => Visit::Nothing,
                (true, false) => Visit::Nested,
                (true, true) => Visit::One,
            }
        });
        let facts = Facts::of(&grammar);
        let possible = (0..=cap)
            .map(|count| tallies.iter().any(|tally| facts.productive(tally[count])))
            .collect();
        Answer { question, grammar, owners: owners.into_iter().zip(tallies).collect(), possible }
    }

    /// An input in whose tree an owner really has one of these `counts`.
    fn example(&self, answer: &Answer, counts: Range<usize>) -> Option<Example> {
        let Answer { question, mut grammar, owners, .. } = answer.clone();
        let whole = self.derivable.grammar();
        let wrong = |(rule, tally): (Option<RuleId>, Tally)| {
            (rule, grammar.terms.union(&tally[counts.start..counts.end.min(tally.len())]))
        };
        let wrong: Vec<(Option<RuleId>, TermId)> = owners.into_iter().map(wrong).collect();
        let swap = |rule| wrong.iter().find(|(owner, _)| *owner == rule).map(|(_, term)| *term);
        let mut with = |swapped: fn(TermId) -> Visit| {
            let visit = |rule| swap(Some(rule)).map_or(Visit::Through, swapped);
            tally(&mut grammar, whole.terms.all().len(), &[whole.start], 1, visit)[0][1]
        };
        // An outermost owner makes the plainest example, but a guard may leave only nested ones.
        let terms = match swap(None) {
            Some(term) => vec![term],
            None => vec![with(Visit::Swapped), with(Visit::ThroughOrSwapped)],
        };
        let mut sentences = terms.into_iter().flat_map(|term| witness::sentences(&grammar, term));
        sentences.find_map(|sentence| {
            let input = self.parsed.spell(&sentence)?;
            let tree = (self.parser)()?.parse(&input).ok()?;
            let mut owners: Vec<_> =
                question.owner.is_empty().then(|| tree.children()).into_iter().collect();
            owners.extend(self.find(
                tree.children(),
                &self.places().nodes(question.owner.iter().copied()),
                &|_| false,
            ));
            let count = |owner: &Children, stops| {
                let is_stop = |rule| self.is_stop(rule, Question { stops, ..question });
                self.find(owner.clone(), question.rules, &is_stop).len()
            };
            let owner =
                owners.iter().find(|owner| counts.contains(&count(owner, question.stops)))?;
            let hides = |rule: &&RuleId| {
                let nodes =
                    self.find(owner.clone(), &[**rule], &|rule| question.stops.contains(&rule));
                !question.rules.contains(rule) && nodes.iter().any(|node| count(node, &[]) > 0)
            };
            let hiding = question.stops.iter().find(hides);
            let apart_from = hiding.map(|&rule| self.name(rule).to_owned());
            let count = count(owner, question.stops);
            Some(Example { input, count, apart_from })
        })
    }

    /// What is inside each node of `rules` among and in `nodes`, but not inside a stop.
    fn find<'t, 'i>(
        &self,
        nodes: Children<'t, 'i>,
        rules: &[RuleId],
        is_stop: &dyn Fn(RuleId) -> bool,
    ) -> Vec<Children<'t, 'i>> {
        let (mut pending, mut found): (Vec<_>, _) = (nodes.collect(), Vec::new());
        while let Some(node) = pending.pop() {
            let rule = self.plan.kept[rule_number(node) as usize];
            found.extend(rules.contains(&rule).then(|| node.children()));
            pending.extend(node.children().filter(|_| !is_stop(rule)));
        }
        found
    }
}

//! Holds each field and variant to the grammar: to how few and how many nodes there can be.
//!
//! The counts are over all derivations, so what passes holds for whichever one is read.

use std::cell::LazyCell;
use std::ops::Range;

use murex_runtime::private::tree::rule_number;
use murex_runtime::{Children, Parser};
use proc_macro2::Span;

use super::fault::{Example, Fault, Never, Problem, Subject};
use super::plan::{Field, Form, Plan, Rules, Variant, groups};
use super::shape::Arity;
use super::tally::{Tally, Visit, tally};
use crate::term::{Facts, Grammar, Id, RuleId, TermId, witness};

/// A grammar for the language in which `origin` tells which rule, as written, each rule's node is of.
pub struct Derivations<'a> {
    pub grammar: &'a Grammar,
    pub origin: &'a dyn Fn(RuleId) -> Option<RuleId>,
    /// The grammar as written.
    pub written: &'a Grammar,
}

/// `parser` gives one that keeps the plan's rules. It is asked for if there is a fault to show.
pub fn check(
    plan: &Plan,
    derivations: Derivations,
    parser: impl FnOnce() -> Parser,
    faults: &mut Vec<Fault>,
) {
    let parser = LazyCell::new(parser);
    let mut checker = Checker { plan, derivations, parser: &|| *parser, faults };
    let start = &plan.types[plan.start.index()];
    if !start.rules.is_empty() {
        checker.just_one(
            &[],
            &start.rules,
            &start.ident.to_string(),
            (start.ident.span(), start.ident.span()),
        );
    }
    for each in &plan.types {
        match &each.form {
            Form::Struct(fields) => checker.fields(&each.rules, fields),
            Form::Enum { variants, direct } => {
                let owner: Rules =
                    each.rules.iter().copied().filter(|rule| !direct.contains(rule)).collect();
                let has_choice = direct.is_empty() || !owner.is_empty();
                checker.variants(has_choice.then_some(&owner), variants, direct, each.ident.span());
                variants.iter().for_each(|variant| checker.fields(&variant.rules, &variant.fields));
            }
        }
    }
}

/// Which nodes are counted, and in what.
#[derive(Clone, Copy)]
struct Question<'a> {
    /// With none, the whole sentence.
    owner: &'a [RuleId],
    rules: &'a [RuleId],
    /// What is inside these does not count.
    stops: &'a [RuleId],
}

#[derive(Clone)]
struct Answer<'a> {
    question: Question<'a>,
    grammar: Grammar,
    /// Each rule of the owner, with the tally of its body.
    owners: Vec<(Option<RuleId>, Tally)>,
    /// For each count, whether there can be so many. The last also stands for more.
    possible: Vec<bool>,
}

impl Answer<'_> {
    fn allows(&self, counts: Range<usize>) -> bool {
        counts.take(self.possible.len()).any(|count| self.possible.get(count) == Some(&true))
    }
}

struct Checker<'a> {
    plan: &'a Plan,
    derivations: Derivations<'a>,
    parser: &'a dyn Fn() -> Parser,
    faults: &'a mut Vec<Fault>,
}

impl Checker<'_> {
    fn fields(&mut self, owner: &[RuleId], fields: &[Field]) {
        let stops = &self.plan.typed;
        for group in groups(fields) {
            let group: Vec<_> = group.iter().map(|&index| &fields[index]).collect();
            self.group(Question { owner, rules: &group[0].rules, stops }, &group);
        }
        for field in fields {
            let question = Question { owner, rules: &field.rules, stops };
            if field.shape.arity == Arity::Presence && !field.rules.is_empty() {
                let answer = self.ask(question, 1);
                if !answer.allows(1..2) {
                    self.never(question, false, field.spans);
                } else if !answer.allows(0..1) {
                    let problem = Problem::AlwaysTrue(self.subject(question));
                    self.faults.push(Fault { problem, spans: field.spans });
                }
            }
            if let Some((ident, rules)) = self.plan.rules_of(&field.shape.value) {
                let taken = if field.rules.is_empty() { owner } else { &field.rules };
                let others: Rules =
                    taken.iter().copied().filter(|rule| !rules.contains(rule)).collect();
                if !others.is_empty() {
                    self.just_one(&others, rules, &ident.to_string(), field.spans);
                }
            }
        }
    }

    /// The fields that take the nodes of one set of rules, in order.
    fn group(&mut self, question: Question, fields: &[&Field]) {
        let of = |arity| fields.iter().copied().filter(move |field| field.shape.arity == arity);
        let (needed, room) = (of(Arity::One).count(), fields.len());
        let is_bounded = of(Arity::Many).next().is_none();
        let answer = self.ask(question, room + 1);
        let most = answer.possible.iter().rposition(|&possible| possible).unwrap_or(0);
        let overflows = is_bounded && most > room;

        let spare = fields.iter().copied().filter(|field| field.shape.arity != Arity::One);
        let mut is_drained = false;
        for (place, field) in of(Arity::One).chain(spare).enumerate() {
            if is_drained || place >= most {
                return self.never(question, most > 0, field.spans);
            }
            is_drained = field.shape.arity == Arity::Many;
        }

        let fewest = answer.possible.iter().position(|&possible| possible).unwrap_or(0);
        let Some((is_few, example)) =
            self.outside(&answer, needed..if is_bounded { room + 1 } else { usize::MAX })
        else {
            return;
        };
        let field = of(Arity::One).nth(fewest).filter(|_| is_few).unwrap_or(fields[room - 1]);
        let fit = format!("{}<{}>", if overflows { "Vec" } else { "Option" }, field.shape.spelling);
        let problem = Problem::Count { subject: self.subject(question), is_few, fit, example };
        self.faults.push(Fault { problem, spans: field.spans });
    }

    /// If there is an `owner`, it must hold one node of a variant. What is inside that is its own.
    fn variants(
        &mut self,
        owner: Option<&[RuleId]>,
        variants: &[Variant],
        direct: &[RuleId],
        span: Span,
    ) {
        let mut rules: Rules = variants.iter().flat_map(|variant| variant.rules.clone()).collect();
        rules.sort_unstable();
        rules.dedup();
        let stops = [&rules[..], &self.plan.typed].concat();
        for (index, variant) in variants.iter().enumerate() {
            let is_new = |rule: &RuleId| {
                variants[..index].iter().all(|earlier| !earlier.rules.contains(rule))
            };
            let own: Rules = variant.rules.iter().copied().filter(is_new).collect();
            let question = Question { owner: owner.unwrap_or(direct), rules: &own, stops: &stops };
            let is_filled = own.iter().any(|rule| direct.contains(rule))
                || owner.is_some() && self.ask(question, 1).allows(1..2);
            if !is_filled {
                let spans = (variant.ident.span(), variant.ident.span());
                self.never(Question { rules: &variant.rules, ..question }, own.is_empty(), spans);
            }
        }
        let Some(owner) = owner else { return };
        let question = Question { owner, rules: &rules, stops: &stops };
        if let Some((is_few, example)) = self.outside(&self.ask(question, 2), 1..2) {
            self.faults.push(
                Problem::Variants { subject: self.subject(question), is_few, example }.at(span),
            );
        }
    }

    /// `owner` must hold one node of `rules`, which are those of the type `name`.
    fn just_one(&mut self, owner: &[RuleId], rules: &[RuleId], name: &str, spans: (Span, Span)) {
        let question = Question { owner, rules, stops: &self.plan.typed };
        if let Some((_, example)) = self.outside(&self.ask(question, 2), 1..2) {
            let problem =
                Problem::NotOne { subject: self.subject(question), name: name.into(), example };
            self.faults.push(Fault { problem, spans });
        }
    }

    /// If the count can be outside `fitting`: whether it is too few, and an example. Of the two
    /// ways, one that has an example comes first.
    fn outside(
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

    fn never(&mut self, question: Question, is_taken: bool, spans: (Span, Span)) {
        let why = match self.ask(Question { stops: &[], ..question }, 1).allows(1..2) {
            _ if is_taken => Never::Taken,
            true => Never::Hidden,
            false => Never::Absent,
        };
        self.faults.push(Fault {
            problem: Problem::NeverFilled { subject: self.subject(question), why },
            spans,
        });
    }

    fn subject(&self, Question { owner, rules, .. }: Question) -> Subject {
        let list = |rules: &[RuleId], otherwise: &str| {
            let names: Vec<_> = rules
                .iter()
                .map(|&rule| format!("`{}`", self.derivations.written.rule(rule).name))
                .collect();
            if names.is_empty() { otherwise.to_owned() } else { names.join(" or ") }
        };
        Subject { rules: list(rules, "anything"), owner: list(owner, "the input") }
    }

    fn ask<'q>(&self, question: Question<'q>, cap: usize) -> Answer<'q> {
        let Derivations { grammar: whole, origin, .. } = self.derivations;
        let is_among =
            |rules: &[RuleId], rule| origin(rule).is_some_and(|rule| rules.contains(&rule));
        let owners =
            (0..whole.rules.len()).map(RuleId::new).filter(|&rule| is_among(question.owner, rule));
        let owners: Vec<_> =
            owners.map(Some).chain(question.owner.is_empty().then_some(None)).collect();
        let bodies: Vec<_> = owners
            .iter()
            .map(|rule| rule.map_or(whole.start, |rule| whole.rule(rule).body))
            .collect();

        let mut grammar = whole.clone();
        let tallies = tally(&mut grammar, whole.terms.all().len(), &bodies, cap, |rule| {
            match (is_among(question.rules, rule), is_among(question.stops, rule)) {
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
        let whole = self.derivations.grammar;
        let wrong = |(rule, tally): (Option<RuleId>, Tally)| {
            (rule, grammar.terms.union(&tally[counts.start..counts.end.min(tally.len())]))
        };
        let wrong: Vec<(Option<RuleId>, TermId)> = owners.into_iter().map(wrong).collect();
        let swap = |rule| wrong.iter().find(|(owner, _)| *owner == rule).map(|(_, term)| *term);
        let sentences = swap(None).unwrap_or_else(|| {
            let visit = |rule| swap(Some(rule)).map_or(Visit::Through, Visit::Swapped);
            tally(&mut grammar, whole.terms.all().len(), &[whole.start], 1, visit)[0][1]
        });
        witness::sentences(&grammar, sentences).find_map(|input| {
            let tree = (self.parser)().parse(&input).ok()?;
            let mut owners: Vec<_> =
                question.owner.is_empty().then(|| tree.children()).into_iter().collect();
            owners.extend(self.find(tree.children(), question.owner, &[]));
            let count =
                |owner: &Children, stops| self.find(owner.clone(), question.rules, stops).len();
            let owner =
                owners.iter().find(|owner| counts.contains(&count(owner, question.stops)))?;
            let hides = |rule: &&RuleId| {
                let nodes = self.find(owner.clone(), &[**rule], question.stops);
                !question.rules.contains(rule) && nodes.iter().any(|node| count(node, &[]) > 0)
            };
            let hiding = question.stops.iter().find(hides);
            let apart_from =
                hiding.map(|&rule| self.derivations.written.rule(rule).name.to_string());
            let count = count(owner, question.stops);
            Some(Example { input, count, apart_from })
        })
    }

    /// What is inside each node of `rules` among and in `nodes`, but not inside one of `stops`.
    fn find<'t, 'i>(
        &self,
        nodes: Children<'t, 'i>,
        rules: &[RuleId],
        stops: &[RuleId],
    ) -> Vec<Children<'t, 'i>> {
        let (mut pending, mut found): (Vec<_>, _) = (nodes.collect(), Vec::new());
        while let Some(node) = pending.pop() {
            let rule = self.plan.kept[rule_number(node) as usize];
            found.extend(rules.contains(&rule).then(|| node.children()));
            pending.extend(node.children().filter(|_| !stops.contains(&rule)));
        }
        found
    }
}

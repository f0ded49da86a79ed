//! Holds each field and variant to the grammar: to how few and how many nodes there can be, and
//! to their texts.

use proc_macro2::Span;

pub use super::count::Counter;
use super::count::{Answer, Question};
use super::fault::{Fault, Never, Problem};
use super::places::{Places, Rules};
use super::plan::{Field, Form, Type, Variant, groups, variant_rules};
use super::shadow;
use super::shape::{Arity, Value};
use super::texts::{Extent, Lister, Text, Texts};
use crate::term::{Id, Role, RuleId, TermId};

/// Checks that a sentence holds one node of `start`, the type for the grammar's own start.
pub fn start(counter: &Counter, start: &Type, faults: &mut Vec<Fault>) {
    if !start.rules.is_empty() {
        Checker { counter, faults }.just_one(&[], start, (start.ident.span(), start.ident.span()));
    }
}

pub fn types(counter: &Counter, faults: &mut Vec<Fault>) {
    let mut checker = Checker { counter, faults };
    for each in &counter.plan.types {
        if let Form::Enum { variants, direct } = &each.form {
            let mut owner = each.places.clone();
            owner.retain(|&place| !counter.places().is_of(place, direct));
            let has_choice = direct.is_empty() || !owner.is_empty();
            checker.variants(has_choice.then_some(&owner), variants, direct, each.ident.span());
        }
        each.records().into_iter().for_each(|(owner, fields)| checker.fields(owner, fields));
    }
    if checker.faults.iter().all(Fault::is_warning) {
        checker.losers();
    }
}

struct Checker<'a> {
    counter: &'a Counter<'a>,
    faults: &'a mut Vec<Fault>,
}

impl Checker<'_> {
    fn fields(&mut self, owner: &[RuleId], fields: &[Field]) {
        let (counter, stops) = (self.counter, &self.counter.plan.typed);
        for group in groups(fields) {
            let group: Vec<_> = group.iter().map(|&index| &fields[index]).collect();
            match (self.skipped(&group[0].rules), &group[..]) {
                (None, _) => self.group(Question { owner, rules: &group[0].rules, stops }, &group),
                (Some(_), [only]) if only.shape.arity == Arity::Many => {}
                (Some(problem), _) => {
                    let single = group.iter().find(|field| field.shape.arity != Arity::Many);
                    let spans = single.unwrap_or(&group[group.len() - 1]).spans;
                    self.faults.push(Fault { problem, spans });
                }
            }
        }
        for field in fields {
            let question = Question { owner, rules: &field.rules, stops };
            let is_asked = !field.rules.is_empty() && self.skipped(&field.rules).is_none();
            if field.shape.arity == Arity::Presence && is_asked {
                let answer = counter.ask(question, 1);
                if !answer.allows(1..2) {
                    self.never(question, false, field.spans);
                } else if !answer.allows(0..1) {
                    let problem = Problem::AlwaysTrue(counter.subject(question));
                    self.faults.push(Fault { problem, spans: field.spans });
                }
            }
            if let Some(own) = field.shape.value.own().map(|id| &counter.plan.types[id.index()]) {
                let mut others = field.places.clone();
                others.retain(|&place| !counter.places().is_of(place, &own.rules));
                if !others.is_empty() {
                    self.just_one(&others, own, field.spans);
                }
            }
        }
    }

    /// The problem for something that takes a fixed number of `rules`, if one of those is skipped.
    fn skipped(&self, rules: &[RuleId]) -> Option<Problem> {
        let rule = rules.iter().find(|rule| self.counter.plan.skipped.contains(rule))?;
        Some(Problem::AnyNumber(self.counter.name(*rule).into()))
    }

    /// The fields that take the nodes of one set of rules, in order.
    fn group(&mut self, question: Question, fields: &[&Field]) {
        let of = |arity| fields.iter().copied().filter(move |field| field.shape.arity == arity);
        let (needed, room) = (of(Arity::One).count(), fields.len());
        let is_bounded = of(Arity::Many).next().is_none();
        let answer = self.counter.ask(question, room + 1);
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

        if let [only] = fields
            && (only.shape.arity, most) == (Arity::Many, 1)
            && matches!(&only.shape.value, Value::Converted(_, Some(name)) if name == "u8")
        {
            let problem = Problem::NumberForBytes(self.counter.subject(question));
            self.faults.push(Fault { problem, spans: only.spans });
        }

        let fewest = answer.possible.iter().position(|&possible| possible).unwrap_or(0);
        let Some((is_few, example)) =
            self.counter.outside(&answer, needed..if is_bounded { room + 1 } else { usize::MAX })
        else {
            return;
        };
        let field = of(Arity::One).nth(fewest).filter(|_| is_few).unwrap_or(fields[room - 1]);
        let fit = format!("{}<{}>", if overflows { "Vec" } else { "Option" }, field.shape.spelling);
        let problem =
            Problem::Count { subject: self.counter.subject(question), is_few, fit, example };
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
        let rules = variant_rules(variants);
        if let Some(problem) = self.skipped(&rules) {
            return self.faults.push(problem.at(span));
        }
        let stops = [&rules[..], &self.counter.plan.typed].concat();
        for (index, variant) in variants.iter().enumerate().filter(|(_, v)| v.text.is_none()) {
            let is_new = |rule: &RuleId| {
                variants[..index].iter().all(|earlier| !earlier.rules.contains(rule))
            };
            let own: Rules = variant.rules.iter().copied().filter(is_new).collect();
            let question = Question { owner: owner.unwrap_or(direct), rules: &own, stops: &stops };
            let is_filled = own.iter().any(|rule| direct.contains(rule))
                || owner.is_some() && self.counter.ask(question, 1).allows(1..2);
            if !is_filled {
                let spans = (variant.ident.span(), variant.ident.span());
                self.never(Question { rules: &variant.rules, ..question }, own.is_empty(), spans);
            }
        }
        let Some(owner) = owner else { return };
        let question = Question { owner, rules: &rules, stops: &stops };
        let mut answer = self.counter.ask(question, 2);
        let has_texts = variants.iter().any(|variant| variant.text.is_some());
        if has_texts {
            self.texts(&mut answer, owner, variants, span);
        }
        if let Some((is_few, example)) = self.counter.outside(&answer, usize::from(!has_texts)..2) {
            let subject = self.counter.subject(question);
            self.faults.push(Problem::Variants { subject, is_few, example }.at(span));
        }
    }

    /// Where `owner` holds no node of a variant, its text must be that of one. `answer` has the
    /// counts of those nodes.
    fn texts(&mut self, answer: &mut Answer, owner: &[RuleId], variants: &[Variant], span: Span) {
        let (counter, lexer) = (self.counter, self.counter.parsed.lexer.as_ref());
        let own: Vec<_> = variants.iter().filter_map(|variant| variant.text.clone()).collect();
        let as_text = |text: &String| text.bytes().map(Some).collect::<Text>();
        let is_skipped = |rule: RuleId| {
            rule.index() < counter.derivable.grammar().rules.len()
                && counter.stands_for(rule, |rule| counter.places().0.role(rule) == Role::Skipped)
        };
        let [bare, all] = [answer.term(0..1), answer.term(0..3)].map(|term| {
            let extent = if owner.is_empty() { Extent::Sentence } else { Extent::Node };
            Lister::for_variants(&own, extent).texts((&answer.grammar, term), is_skipped, lexer)
        });
        let owner = counter.subject(Question { owner, rules: &[], stops: &[] }).owner;
        if let Some(left) = bare.some.iter().find(|&text| own.iter().all(|v| as_text(v) != *text)) {
            let text = left.iter().map(|byte| byte.unwrap_or(b' ')).collect();
            let problem =
                Problem::Uncovered { owner: owner.clone(), text, has_gap: left.contains(&None) };
            self.faults.push(problem.at(span));
        }
        let Texts { some, is_all } = all;
        let texts =
            variants.iter().filter_map(|variant| Some((variant.text.as_ref()?, &variant.ident)));
        for (index, (text, ident)) in texts.enumerate() {
            let is_taken = own[..index].contains(text);
            // Skipped text may be any that a variant has in its place.
            if is_taken
                || is_all
                    && !some.contains(&as_text(text))
                    && !some.iter().any(|t| t.contains(&None))
            {
                let problem =
                    Problem::NoSuchText { owner: owner.clone(), text: text.clone(), is_taken };
                self.faults.push(problem.at(ident.span()));
            }
        }
    }

    /// `owner` must hold one node of the rules of a type.
    fn just_one(&mut self, owner: &[RuleId], ty: &Type, spans: (Span, Span)) {
        let question = Question { owner, rules: &ty.rules, stops: &self.counter.plan.typed };
        if let Some(problem) = self.skipped(&ty.rules) {
            self.faults.push(Fault { problem, spans });
        } else if let Some((_, example)) =
            self.counter.outside(&self.counter.ask(question, 2), 1..2)
        {
            let (subject, name) = (self.counter.subject(question), ty.ident.to_string());
            self.faults.push(Fault { problem: Problem::NotOne { subject, name, example }, spans });
        }
    }

    fn never(&mut self, question: Question, is_taken: bool, spans: (Span, Span)) {
        let why = match self.counter.ask(Question { stops: &[], ..question }, 1).allows(1..2) {
            _ if is_taken => Never::Taken,
            true => Never::Hidden,
            false => Never::Absent,
        };
        self.faults.push(Fault {
            problem: Problem::NeverFilled { subject: self.counter.subject(question), why },
            spans,
        });
    }

    /// Warns of each field and variant whose nodes are all in alternatives that are never read.
    fn losers(&mut self) {
        let Counter { plan, parsed, .. } = self.counter;
        let Some(rest) = shadow::without_losers(&parsed.written, &plan.kept) else { return };
        let mut note = |owner: &[RuleId], rules: &[RuleId], spans| {
            let [before, after] = [&parsed.written, &rest].map(|grammar| {
                let inside = Places(grammar).inside(owner, &plan.typed);
                inside.iter().any(|&rule| Places(grammar).is_of(rule, rules))
            });
            // An owner that is gone itself has had its warning.
            let is_there = owner.is_empty()
                || owner.iter().any(|&r| rest.grammar.rule(r).body != TermId::ZERO);
            if is_there && before && !after {
                let subject = self.counter.subject(Question { owner, rules, stops: &[] });
                self.faults.push(Fault { problem: Problem::AlwaysLoses(subject), spans });
            }
        };
        for each in &plan.types {
            if let Form::Enum { variants, .. } = &each.form {
                for Variant { ident, rules, .. } in variants {
                    note(&each.places, rules, (ident.span(), ident.span()));
                }
            }
            for (owner, fields) in each.records() {
                fields.iter().for_each(|field| note(owner, &field.rules, field.spans));
            }
        }
    }
}

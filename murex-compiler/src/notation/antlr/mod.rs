//! ANTLR 4: a `.g4` file means what it means to ANTLR 4.13, but for its code.
//!
//! `parse` reads one file, and `imports` adds the rules that it imports. `translate` and `commands`
//! make definitions of them for a grammar with `#![lexer]`. A parser grammar includes its lexer's
//! file, which is then a source of its own, and looks into it only for its `vocabulary`.

mod commands;
mod elements;
mod imports;
mod nullable;
mod parse;
mod quoted;
mod scan;
mod syntax;
mod translate;
mod unicode;
mod vocabulary;

use std::path::Path;

use rustc_hash::FxHashSet;

use self::nullable::Nullable;
use self::scan::Outcome;
use self::syntax::{Alternative, EOF, Grammar, Kind, Rule, is_token};
use self::translate::Translator;
use self::vocabulary::Vocabulary;
use super::ast::{Definition, Expr, Form, Name};
use super::body::{Body, Import, Imported, Input, Item, has_extension};
use super::unit::{Naming, Unit};
use crate::diagnostic::{Antlr, AntlrWarning, Diagnostic, Warning};

pub fn claims(path: &Path, _: &str) -> bool {
    has_extension(path, "g4")
}

pub fn read(mut input: Input) -> Body {
    let mut body = Body::of_rules(Unit::new(Naming::Antlr), Vec::new());
    if let Err(error) = fill(&mut body, &mut input) {
        input.report.push(error);
        body.incomplete = true;
    }
    body
}

fn fill(body: &mut Body, input: &mut Input) -> Outcome<()> {
    let mut grammar = imports::own(input)?;
    let lexer = lexer_file(&grammar)?.cloned();
    let vocabulary = match &lexer {
        Some(name) => {
            // Its classes are counted when it is included.
            let counted = *input.large_classes;
            let lexer = imports::vocabulary(name, input)?;
            *input.large_classes = counted;
            if lexer.kind == Kind::Parser {
                let problem = Antlr::VocabularyIsParser(name.text.to_string());
                return Err(Diagnostic::new(problem, name.place.clone()));
            }
            Vocabulary::of(&lexer)
        }
        None => Vocabulary::of(&grammar),
    };
    if input.ignores_code {
        grammar.rules.iter_mut().for_each(|rule| rule.predicates.clear());
    } else {
        for place in &grammar.actions {
            input.report.add(Warning::Antlr(AntlrWarning::IgnoredActions), place.clone());
        }
    }

    let mut translator = Translator {
        vocabulary: &vocabulary,
        nullable: Nullable::of(&grammar.rules),
        rules: grammar.parser_rules().map(|rule| rule.name.text.clone()).collect(),
        unmade: grammar.tokens.clone(),
        noted: grammar.tokens.iter().map(|name| name.text.clone()).collect(),
        report: input.report,
    };
    let implicit = vocabulary.implicit.iter().filter(|_| lexer.is_none());
    body.items.extend(implicit.map(|(name, points)| {
        let literal = translate::literal(points, grammar.ignores_case);
        token(name.clone(), literal.spelled(name.place.clone()))
    }));
    let (mut defined, mut skipped) = (FxHashSet::default(), Vec::new());
    for rule in &grammar.rules {
        let (definition, is_skipped) = define(rule, &grammar, &mut translator);
        if !defined.insert(definition.name.text.clone()) || &*rule.name.text == EOF {
            let problem = Antlr::Redefinition(rule.name.text.to_string());
            translator.report.add(problem, rule.name.place.clone());
            continue;
        }
        skipped.extend(is_skipped.then(|| Expr::Name(rule.name.clone())));
        body.items.push(Item::Rule(definition));
    }
    for name in translator.unmade {
        let is_foreign = lexer.is_some() && vocabulary.tokens.contains(&name.text);
        if !is_foreign && defined.insert(name.text.clone()) {
            body.items.push(token(name, Expr::INVALID));
        }
    }
    body.items
        .extend(lexer.map(|name| {
            Item::Import(Import::of(Imported::File(imports::file(&name), name.place)))
        }));

    let place = &grammar.name.place;
    body.options.lexer = Some(place.clone());
    body.skip.extend((!skipped.is_empty()).then(|| (Expr::union(skipped), place.clone())));
    body.start = start(&grammar).map(|rule| Expr::Name(rule.name.clone()));
    Ok(())
}

/// The grammar whose lexer this one uses, unless it has its own.
fn lexer_file(grammar: &Grammar) -> Outcome<Option<&Name>> {
    match (grammar.kind, &grammar.vocabulary) {
        (Kind::Parser, None) => {
            Err(Diagnostic::new(Antlr::NoVocabulary, grammar.name.place.clone()))
        }
        (Kind::Lexer, _) => Ok(None),
        (_, name) => Ok(name.as_ref().filter(|_| grammar.lexer_rules().next().is_none())),
    }
}

/// A token that no lexer rule defines.
fn token(name: Name, body: Expr) -> Item {
    let text = name.place.text().unwrap_or_default().into();
    Item::Rule(Definition { is_token: true, ..Definition::new(name, Form::Antlr, body, text) })
}

/// Also says whether the rule's tokens are skipped.
fn define(rule: &Rule, grammar: &Grammar, translator: &mut Translator) -> (Definition, bool) {
    let (mut name, vocabulary) = (rule.name.clone(), translator.vocabulary);
    let body = match is_token(&name) {
        true => translator.lexer_rule(rule, grammar.ignores_case),
        false => translator.parser_rule(rule),
    };
    let is_token = is_token(&name) && !rule.is_fragment;
    if rule.is_fragment {
        name = vocabulary.fragment(&name);
    }
    // The commands of a fragment are never carried out.
    let commands = is_token.then(|| commands::commands(rule, grammar, vocabulary));
    let commands = commands.and_then(|all| all.map_err(|error| translator.report.push(error)).ok());
    let (commands, is_skipped) = commands.unwrap_or_default();
    if !commands.changes.is_empty() && translator.nullable.block(&rule.alternatives) {
        let warning = AntlrWarning::EmptyToken(name.text.to_string());
        translator.report.add(Warning::Antlr(warning), name.place.clone());
    }
    let (predicates, is_tightest_first) = (rule.predicates.clone(), rule.is_left_recursive());
    let plain = Definition::new(name, Form::Antlr, body, rule.text.clone());
    (Definition { is_token, commands, predicates, is_tightest_first, ..plain }, is_skipped)
}

/// The first rule that ends in `EOF`, or else the first parser rule. One such as `end: ';' | EOF;`
/// is a part of others, and does not count.
fn start(grammar: &Grammar) -> Option<&Rule> {
    let used = grammar.parser_rules().flat_map(Rule::references);
    let used: FxHashSet<_> = used.map(|name| &name.text).collect();
    let ends = |each: &Alternative| each.elements.last().is_some_and(|last| last.is(EOF));
    let is_whole = |rule: &&Rule| match used.contains(&rule.name.text) {
        true => rule.alternatives.iter().all(ends),
        false => rule.alternatives.iter().any(ends),
    };
    grammar.parser_rules().find(is_whole).or_else(|| grammar.parser_rules().next())
}

//! From the elements of ANTLR's rules to expressions.

use std::sync::Arc;

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashSet;

use super::nullable::Nullable;
use super::syntax::{Alternative, Atom, EOF, Element, Rule, Set, Suffix, is_token};
use super::unicode::class;
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Antlr, AntlrWarning, Place, Problem, Report, Warning};
use crate::notation::ast::{Associativity, Expr, Label, Name, Operator, complement};
use crate::notation::spelling::nearest;

pub struct Translator<'a> {
    pub vocabulary: &'a Vocabulary,
    pub nullable: Nullable,
    /// The parser rules.
    pub rules: FxHashSet<Arc<str>>,
    /// The tokens that no lexer rule makes, in the order in which they were met.
    pub unmade: Vec<Name>,
    /// The names of those, and of the fragments that have been taken for tokens.
    pub noted: FxHashSet<Arc<str>>,
    pub report: &'a mut Report,
}

/// The kind of rule in which an element stands.
#[derive(Clone, Copy)]
enum Side {
    Lexer { ignores_case: bool },
    Parser,
}

/// A literal of a lexer rule.
pub fn literal(points: &[u32], ignores_case: bool) -> Expr {
    let Some(text) = points.iter().copied().map(char::from_u32).collect::<Option<String>>() else {
        return Expr::INVALID;
    };
    if !ignores_case || text.to_lowercase() == text.to_uppercase() {
        return Expr::Literal(text.into_bytes());
    }
    let letter = |&point: &u32| Expr::class(&class(&Set::range(point, point), true));
    Expr::seq(points.iter().map(letter).collect()).token()
}

fn end_of_input(place: &Place) -> Expr {
    Expr::NotAhead(Box::new(Expr::Any), place.clone()).spelled(place.clone())
}

/// A label has a node only where one is asked for.
fn labelled(label: Option<&Name>, expr: Expr) -> Expr {
    match label {
        Some(name) => Expr::Label(Label { name: name.clone(), is_usual: false }, expr.into()),
        None => expr,
    }
}

/// Whether the `last` of an alternative's `elements` is a subrule that can end in `rule`. To ANTLR that
/// is no operand, while to murex parentheses alone mean nothing.
fn hides_operand(last: &Expr, elements: &[Element], rule: &Rule) -> bool {
    fn ends_in(expr: &Expr, name: &str) -> bool {
        match expr {
            Expr::Seq(parts) => parts.last().is_some_and(|last| ends_in(last, name)),
            Expr::Union(_) | Expr::Label(..) => expr.parts().iter().any(|part| ends_in(part, name)),
            _ => expr.name().is_some_and(|own| &*own.text == name),
        }
    }
    let Some(Element { atom: Atom::Block(inner), .. }) = elements.last() else { return false };
    // A choice after something else stays one item, unless each way is just the operand.
    let dissolves = elements.len() == 1
        || inner.len() == 1
        || inner.iter().all(|each| each.elements.len() == 1);
    dissolves && ends_in(last, &rule.name.text)
}

impl Translator<'_> {
    /// `ignores_case` is the grammar's option.
    pub fn lexer_rule(&mut self, rule: &Rule, ignores_case: bool) -> Expr {
        let ignores_case = rule.ignores_case.unwrap_or(ignores_case);
        self.block(&rule.alternatives, Side::Lexer { ignores_case })
    }

    pub fn parser_rule(&mut self, rule: &Rule) -> Expr {
        let is_chain = rule.is_left_recursive();
        let each = |alternative: &Alternative| {
            let elements = &alternative.elements;
            let mut factors: Vec<_> =
                elements.iter().map(|each| self.element(each, Side::Parser)).collect();
            if is_chain
                && let Some(last) = factors.pop_if(|last| hides_operand(last, elements, rule))
            {
                let variable = Name { text: "_subrule".into(), place: rule.name.place.clone() };
                factors.push(Expr::Mu(variable, last.into()));
            }
            let expr = labelled(alternative.label.as_ref(), Expr::seq(factors));
            let is_own = |element: &Element| element.is(&rule.name.text);
            match &elements[..] {
                [first, .., last] if alternative.is_right && is_own(first) && is_own(last) => {
                    Expr::Level(Associativity::Right, expr.into(), first.place.to(&last.place))
                }
                _ => expr,
            }
        };
        Expr::union(rule.alternatives.iter().map(each).collect())
    }

    fn block(&mut self, alternatives: &[Alternative], side: Side) -> Expr {
        Expr::union(alternatives.iter().map(|each| self.sequence(each, side)).collect())
    }

    fn sequence(&mut self, alternative: &Alternative, side: Side) -> Expr {
        Expr::seq(alternative.elements.iter().map(|element| self.element(element, side)).collect())
    }

    fn element(&mut self, element: &Element, side: Side) -> Expr {
        let expr = match side {
            Side::Lexer { ignores_case } => self.in_lexer(element, ignores_case),
            Side::Parser => labelled(element.label.as_ref(), self.in_parser(element)),
        };
        let Some(Suffix { min, max, is_greedy, place }) = &element.suffix else { return expr };
        // To ANTLR an option is a choice, in which an empty reading has its turn like any other.
        if *max == Some(1) && *is_greedy && self.nullable.atom(&element.atom) {
            return Expr::Union(vec![expr, Expr::Seq(Vec::new())]);
        }
        let repeated = expr.repeat(*min, *max, place.clone());
        if *is_greedy { repeated } else { Expr::Lazy(repeated.into()) }
    }

    fn refuse(&mut self, problem: impl Into<Problem>, place: &Place) -> Expr {
        self.report.add(problem, place.clone());
        Expr::INVALID
    }

    fn undefined<'n>(&mut self, name: &Name, known: impl Iterator<Item = &'n Arc<str>>) -> Expr {
        // A search compares with every name, and a full report would drop its result.
        let nearest = if self.report.is_full() { None } else { nearest(&name.text, known) };
        let nearest = nearest.map(|known| known.to_string());
        self.refuse(Antlr::UndefinedRule { name: name.text.to_string(), nearest }, &name.place)
    }

    fn in_lexer(&mut self, Element { atom, place, .. }: &Element, ignores_case: bool) -> Expr {
        let vocabulary = self.vocabulary;
        let terminal = match atom {
            Atom::Block(inner) => return self.block(inner, Side::Lexer { ignores_case }),
            Atom::Reference(name) if &*name.text == EOF => return end_of_input(place),
            Atom::Reference(name) if !is_token(name) => {
                return self.refuse(Antlr::ParserRuleInToken(name.text.to_string()), place);
            }
            Atom::Reference(name) => {
                let known = [&vocabulary.tokens, &vocabulary.fragments];
                return match known.iter().any(|names| names.contains(&name.text)) {
                    true => Expr::Name(vocabulary.fragment(name)),
                    false => self.undefined(name, known.into_iter().flatten()),
                };
            }
            Atom::Literal(points) => literal(points, ignores_case),
            Atom::Set(set) => Expr::class(&class(set, ignores_case)),
            Atom::Not(members) => Expr::class(&complement(&self.characters(members, ignores_case))),
            Atom::Wildcard => Expr::Any,
        };
        terminal.spelled(place.clone())
    }

    /// What follows `~` in a lexer rule.
    fn characters(&mut self, members: &[Element], ignores_case: bool) -> ClassUnicode {
        let mut all = Set { ranges: Vec::new(), properties: ClassUnicode::empty() };
        for Element { atom, place, .. } in members {
            match atom {
                Atom::Set(set) => {
                    all.ranges.extend(&set.ranges);
                    all.properties.union(&set.properties);
                }
                Atom::Literal(points) if let [only] = points[..] => all.ranges.push((only, only)),
                Atom::Literal(_) => _ = self.refuse(Antlr::LongLiteralInSet, place),
                _ => _ = self.refuse(Antlr::RuleInSet, place),
            }
        }
        class(&all, ignores_case)
    }

    fn in_parser(&mut self, Element { atom, place, .. }: &Element) -> Expr {
        match atom {
            Atom::Block(inner) => self.block(inner, Side::Parser),
            Atom::Reference(name) if &*name.text == EOF => end_of_input(place),
            Atom::Reference(name) if is_token(name) => self.token(name),
            Atom::Reference(name) if self.rules.contains(&name.text) => Expr::Name(name.clone()),
            Atom::Reference(_) if self.report.is_full() => Expr::INVALID,
            Atom::Reference(name) => self.undefined(name, self.rules.clone().iter()),
            Atom::Literal(points) => match self.vocabulary.literals.get(points) {
                Some(text) => Expr::Name(Name { text: text.clone(), place: place.clone() })
                    .spelled(place.clone()),
                None => self.refuse(Antlr::ImplicitLiteral, place),
            },
            Atom::Set(_) => self.refuse(Antlr::SetInParser, place),
            Atom::Not(members) => self.other_token(members, place),
            Atom::Wildcard => Expr::Any.spelled(place.clone()),
        }
    }

    /// ANTLR takes an unknown name for a token that never comes.
    fn token(&mut self, name: &Name) -> Expr {
        if !self.vocabulary.tokens.contains(&name.text) && self.noted.insert(name.text.clone()) {
            let is_fragment = self.vocabulary.fragments.contains(&name.text);
            let warning = AntlrWarning::ImplicitToken { name: name.text.to_string(), is_fragment };
            self.report.add(Warning::Antlr(warning), name.place.clone());
            self.unmade.extend((!is_fragment).then(|| name.clone()));
        }
        let Vocabulary { tokens, fragments, .. } = self.vocabulary;
        match fragments.contains(&name.text) && !tokens.contains(&name.text) {
            true => Expr::INVALID.spelled(name.place.clone()),
            false => Expr::Name(name.clone()),
        }
    }

    /// `~` in a parser rule, which never matches `EOF`.
    fn other_token(&mut self, members: &[Element], place: &Place) -> Expr {
        let mut excluded = Vec::new();
        for member in members.iter().filter(|member| !member.is(EOF)) {
            excluded.push(match &member.atom {
                Atom::Reference(name) if !is_token(name) => {
                    self.refuse(Antlr::RuleInSet, &member.place)
                }
                _ => self.in_parser(member),
            });
        }
        if excluded.is_empty() {
            return Expr::Any.spelled(place.clone());
        }
        Expr::Filter(Operator::Difference, vec![Expr::Any, Expr::union(excluded)], place.clone())
    }
}

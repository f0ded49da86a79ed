//! What speaks for and against W3C's EBNF in a text whose rules have `::=`.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::lex::{Kind, Lexer, Token};
use super::{begins_rule, first_rule, without_numbers};
use crate::notation::passage::is_blank;
use crate::notation::productions::{layout, terminals};

#[derive(Default)]
pub struct Survey {
    pub brackets: Brackets,
    /// `@terminals` or `@pass`.
    pub has_directives: bool,
    /// It has a plain class, a `#xN` or a postfix operator.
    pub has_own_signs: bool,
    pub has_braces: bool,
    /// A sign like that of `e + t`, if no repetition touches its item.
    pub infix: Option<Range<usize>>,
    /// It has an empty alternative, or a sign that has a use in BNF and none here.
    pub has_foreign_signs: bool,
    /// Some word that is not in angle brackets names none of its rules.
    pub has_unknown_words: bool,
}

/// What `[ … ]` seems to be for. With any doubt, the first brackets that speak for an option.
#[derive(Default)]
pub enum Brackets {
    #[default]
    Classes,
    /// `[sign]`, where that is a rule.
    LikelyClasses(Range<usize>),
    /// `[ sign ]` or `["-"]`. A class has no use for a character twice.
    LikelyOptions(Range<usize>),
    /// `[<sign>]`
    Options(Range<usize>),
}

impl Brackets {
    fn rank(&self) -> u8 {
        match self {
            Self::Classes => 0,
            Self::LikelyClasses(_) => 1,
            Self::LikelyOptions(_) => 2,
            Self::Options(_) => 3,
        }
    }
}

pub fn survey(text: &str) -> Survey {
    of_tokens(text, &without_numbers(text, Lexer::new(text, first_rule(text)).collect()))
}

pub(super) fn of_tokens(text: &str, tokens: &[Token]) -> Survey {
    let heads = tokens.windows(2).filter(|pair| begins_rule(pair));
    let heads: Vec<_> = heads.map(|pair| &text[pair[0].range.clone()]).collect();
    let is_angled = heads.first().is_some_and(|head| head.starts_with('<'));
    let names: FxHashSet<_> = heads.into_iter().map(layout::name).collect();
    let mut survey = Survey::default();
    let has_strings = tokens.iter().any(|token| matches!(token.kind, Kind::String | Kind::Class));
    for (at, Token { kind, range, .. }) in tokens.iter().enumerate() {
        let rest = &tokens[at + 1..];
        let is_at_gap = begins_rule(rest)
            || rest.first().is_none_or(|next| matches!(next.kind, Kind::Punct('|' | ')')));
        survey.has_foreign_signs |= match kind {
            Kind::Defines | Kind::Punct('|') => is_at_gap,
            Kind::Punct(_) => !has_strings,
            Kind::Bad(_) => text[range.clone()]
                .starts_with(|sign| "{;.,!…".contains(sign) || !has_strings && sign != '#'),
            _ => false,
        };
        let written = &text[range.clone()];
        match kind {
            Kind::Terminals | Kind::Pass => survey.has_directives = true,
            Kind::Value | Kind::Link | Kind::Punct('*' | '+' | '?') => survey.has_own_signs = true,
            Kind::Name(_) if !written.starts_with('<') => {
                let is_rule = |name: &str| names.contains(name);
                survey.has_unknown_words |= !is_rule(written) && !written.split('-').all(is_rule);
            }
            Kind::Bad(_) => survey.has_braces |= written == "{",
            Kind::Class => {
                let inside = &written[1..written.len() - 1];
                survey.has_own_signs |= terminals::is_class(inside);
                let own = brackets(inside, range.clone(), &names, is_angled);
                if own.rank() > survey.brackets.rank() {
                    survey.brackets = own;
                }
            }
            _ => {}
        }
    }
    let is_postfix = |token: &Token| matches!(token.kind, Kind::Punct('*' | '+' | '?'));
    if !tokens.windows(2).any(|two| is_postfix(&two[1]) && two[0].range.end == two[1].range.start) {
        let is_name = |token: &Token| matches!(token.kind, Kind::Name(_));
        let is_infix = |three: &&[Token]| {
            is_name(&three[0]) && is_postfix(&three[1]) && is_name(&three[2]) && !three[2].is_first
        };
        survey.infix = tokens.windows(3).find(is_infix).map(|three| three[1].range.clone());
    }
    survey
}

fn brackets(
    inside: &str,
    at: Range<usize>,
    names: &FxHashSet<String>,
    is_angled: bool,
) -> Brackets {
    let is_rule = |written: &str| names.contains(&layout::name(written));
    let holds_rule = inside.match_indices('<').any(|(at, _)| {
        layout::angled(&inside[at..]).is_some_and(|end| is_rule(&inside[at..at + end]))
    });
    if holds_rule {
        return Brackets::Options(at);
    }
    let (mut has_string, mut has_rule, mut has_word, mut is_expression) =
        (false, false, false, true);
    for Token { kind, range, .. } in Lexer::new(inside, 0) {
        match kind {
            Kind::String => has_string |= range.len() > 2,
            Kind::Name(_) if range.len() > 1 && is_rule(&inside[range.clone()]) => has_rule = true,
            Kind::Name(_) => has_word |= range.len() > 1,
            Kind::Punct(sign) => is_expression &= sign != '-',
            _ => is_expression = false,
        }
    }
    let is_padded = inside.starts_with(is_blank) && inside.ends_with(is_blank) && inside.len() > 2;
    let has_gap = inside.contains(is_blank);
    match () {
        () if is_padded && is_angled && inside.contains('<') => Brackets::Options(at),
        () if terminals::is_class(inside.trim_end()) || terminals::is_class(inside.trim()) => {
            Brackets::Classes
        }
        () if is_padded && (is_angled || has_string || has_rule || has_word) => {
            Brackets::LikelyOptions(at)
        }
        () if is_expression && (has_string || has_rule && has_gap) => Brackets::LikelyOptions(at),
        () if is_expression && has_rule => Brackets::LikelyClasses(at),
        () if is_angled && (inside.contains('|') || has_word && inside.len() > 3) => {
            Brackets::LikelyClasses(at)
        }
        () => Brackets::Classes,
    }
}

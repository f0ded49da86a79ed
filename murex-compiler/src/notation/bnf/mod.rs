//! BNF with brackets, as in textbooks and in ISO's SQL and GQL.
//!
//! Terminals need no quotes here, so `(` or `+` may be a sign of the notation or of the language.
//! `lex` cuts the text without deciding that, `habits` finds how the whole file writes things, and
//! `meaning` decides by those. Where a file leaves it open, there is a warning.

mod habits;
mod lex;
mod meaning;

use std::path::Path;

use self::habits::{Braces, Habits};
use super::body::{BareWords, Body, Input, has_extension, mistakes};
use super::ebnf::{self, Brackets, Survey};
use super::passage::Passage;
use super::productions::{self, layout};
use crate::diagnostic::{Doubt, Notation, Report, Warning};

pub fn claims(path: &Path, text: &str) -> bool {
    let heads = layout::heads(text);
    let Some(first) = heads.first() else { return false };
    match first.sign {
        "::=" => {}
        _ if first.is_angled => return true,
        "=" => return false,
        // Old RFCs write ABNF with it.
        ":=" => return has_extension(path, "bnf") || has_extension(path, "ebnf"),
        _ => return !has_extension(path, "abnf"),
    }
    let survey = ebnf::survey(text);
    match mistakes(ebnf::read, text) {
        _ if survey.has_directives => false,
        0 => match survey.brackets {
            Brackets::Options(_) => true,
            Brackets::LikelyOptions(_) if !survey.has_own_signs => true,
            _ => first.is_angled && survey.has_unknown_words,
        },
        theirs => {
            // A mistake in W3C's EBNF is no reason to read the text as something else.
            let is_likely = first.is_angled
                || survey.has_foreign_signs
                || !matches!(survey.brackets, Brackets::Classes);
            let own = if is_likely { mistakes(read, text) } else { return false };
            own < theirs || own == theirs && (first.is_angled || survey.has_braces)
        }
    }
}

/// Whether the braces of a text in this notation seem to group.
pub fn has_groups(text: &str) -> bool {
    let rules = lex::rules(&Passage::inline("<bnf>", text), &mut Report::default());
    matches!(Habits::of(&rules, text).braces, Braces::Group | Braces::LikelyGroup(_))
}

pub fn read(input: Input) -> Body {
    read_as(Notation::Bnf, input)
}

pub fn read_sql(input: Input) -> Body {
    read_as(Notation::SqlBnf, input)
}

fn read_as(notation: Notation, Input { passage, guessed, is_stated, report, .. }: Input) -> Body {
    let (errors, text) = (report.errors(), passage.text());
    let rules = lex::rules(passage, report);
    let mut habits = Habits::of(&rules, text);
    let mut doubts = Vec::new();
    match habits.braces.clone() {
        Braces::LikelyGroup(at) => doubts.push((Doubt::Braces { repeat: false }, at)),
        Braces::LikelyRepeat(at) => doubts.push((Doubt::Braces { repeat: true }, at)),
        Braces::Group | Braces::Repeat => {}
    }
    doubts.extend(
        habits
            .leading_bar
            .clone()
            .map(|at| (Doubt::LeadingBar { is_empty: !habits.has_idle_bars }, at)),
    );
    habits.braces = match (notation, &habits.braces) {
        (Notation::SqlBnf, _) | (_, Braces::Group) => Braces::Group,
        _ => Braces::Repeat,
    };
    let mut reader = meaning::Reader { passage, habits: &habits, guessed, doubts };
    let rules = rules.into_iter().map(|rule| reader.production(rule)).collect();
    let (mut doubts, mut bare_words) = (reader.doubts, None);

    let is_w3c_too = !is_stated && mistakes(ebnf::read, text) == 0;
    // Bare keywords settle it.
    if is_w3c_too
        && let Survey { brackets: Brackets::LikelyOptions(at), has_unknown_words, .. } =
            ebnf::survey(text)
        && !(has_unknown_words && habits.is_angled)
    {
        doubts.push((Doubt::OptionOrClass { is_option: true }, at));
    }
    if is_w3c_too {
        let at = doubts.iter().position(|(doubt, _)| matches!(doubt, Doubt::Unquoted));
        let doubt = at.map(|at| passage.place(doubts.remove(at).1));
        bare_words = Some(BareWords { doubt });
    }
    for (doubt, range) in doubts.into_iter().filter(|_| !is_stated) {
        report.add(Warning::Doubt(doubt), passage.place(range));
    }
    let body = productions::body(rules, notation, passage, report);
    Body { bare_words, incomplete: report.errors() > errors, ..body }
}

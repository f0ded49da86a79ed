//! The words for names that mean no rule, or several.

use super::{Wording, join, say};
use crate::diagnostic::{Candidate, Citation, Gap, GapKind, Notation, User};

/// The most documents that the help names. The message has them all.
const MOST_TO_FETCH: usize = 16;

pub fn gaps(gaps: &[Gap]) -> Wording {
    let source = if gaps.iter().all(|gap| gap.is_abnf) { "ABNF" } else { "grammar" };
    let mut message = match gaps.len() {
        1 => format!("the start reaches a rule that the {source} leaves open:"),
        count => format!("the start reaches {count} rules that the {source} leaves open:"),
    };
    let mut to_fetch = Vec::new();
    for Gap { name, kind, place, .. } in gaps {
        let cited = cited(kind);
        let sources = cited.join(" and ");
        let what = match kind {
            GapKind::Undefined { cited: Some(_), .. } => {
                format!("is undefined, and a comment cites {sources}")
            }
            GapKind::Undefined { nearest: Some(nearest), .. } => {
                format!("is undefined, though `{nearest}` is a rule")
            }
            GapKind::Undefined { .. } => "is undefined".into(),
            GapKind::OnlyExtended => "has `=/` but no `=`".into(),
            GapKind::Prose(_) if cited.is_empty() => "holds prose".into(),
            GapKind::Prose(_) => format!("holds prose that cites {sources}"),
            GapKind::Unclosed(open) => format!("has an unclosed `{open}`"),
            GapKind::Unreadable(error) => format!("cannot be read: {}", error.message()),
            GapKind::Example => "is undefined, but for what looks like an example".into(),
        };
        message += &format!("\n  `{name}` {what} ({place})");
        for document in cited {
            if to_fetch.len() < MOST_TO_FETCH && !to_fetch.contains(&document) {
                to_fetch.push(document);
            }
        }
    }
    let fetch = match to_fetch.is_empty() {
        true => String::new(),
        false => format!("include {}, or ", to_fetch.join(" and ")),
    };
    let example =
        gaps.first().map(|gap| gap.name.replace(['-', ' ', '.'], "_")).unwrap_or_default();
    let unclosed = gaps.iter().any(|gap| matches!(gap.kind, GapKind::Unclosed(_)));
    let close = if unclosed { "close the bracket, or " } else { "" };
    let unreadable = gaps.iter().any(|gap| matches!(gap.kind, GapKind::Unreadable(_)));
    let weak = if unreadable { "holds prose or cannot be read" } else { "holds prose" };
    let help = format!(
        "{fetch}{close}define each in another include, or in the body as `{example} = …;`: a rule \
         that {weak} gives way to that definition"
    );
    Wording { message, help }
}

/// A name that no rule has, in another notation than the macro's.
pub fn unknown(name: &str, nearest: Option<&str>, notation: Notation) -> Wording {
    let (rule, text) = match notation {
        Notation::Abnf => (format!("{name} = …"), format!("\"{name}\"")),
        Notation::Antlr => (format!("{name} : … ;"), format!("'{name}'")),
        Notation::Bnf | Notation::SqlBnf => (format!("<{name}> ::= …"), format!("\"{name}\"")),
        Notation::IsoEbnf | Notation::Murex => (format!("{name} = … ;"), format!("\"{name}\"")),
        Notation::Gbnf | Notation::W3cEbnf => (format!("{name} ::= …"), format!("\"{name}\"")),
    };
    let though =
        nearest.map(|nearest| format!(", though `{nearest}` is a rule")).unwrap_or_default();
    let (message, other) = match notation {
        Notation::Abnf => {
            (format!("`{name}` is undefined{though}"), "include the file that does".into())
        }
        _ => (format!("unknown name `{name}`"), format!("write `{text}` for that text")),
    };
    let help = nearest.map_or(format!("define it with `{rule}`, or {other}"), |nearest| {
        format!("did you mean `{nearest}`?")
    });
    Wording { message, help }
}

/// The documents that a gap points to, or else its labels.
fn cited(kind: &GapKind) -> Vec<String> {
    let all = match kind {
        GapKind::Undefined { cited, .. } => cited.as_slice(),
        GapKind::Prose(citations) => citations,
        _ => &[],
    };
    let has_document = all.iter().any(Citation::is_document);
    let word = |citation: &Citation| match citation {
        Citation::Rfc(number) => Some(format!("RFC {number}")),
        Citation::Draft(name) | Citation::Address(name) => Some(name.clone()),
        Citation::Label(label) => (!has_document).then(|| format!("[{label}]")),
    };
    all.iter().filter_map(word).collect()
}

pub fn ambiguous(name: &str, candidates: &[Candidate], user: &User) -> Wording {
    let rules = candidates.iter().map(|rule| format!("`{}` in {}", rule.name, rule.place));
    let places: Vec<_> = rules.collect();
    let message = format!("`{name}` could mean {}", places.join(" or "));
    let rust = |name: &str| name.replace('-', "_");
    let pick =
        candidates.iter().find_map(|c| Some(format!("{}::{}", c.source.as_ref()?, rust(&c.name))));
    let help = match (pick, user) {
        _ if matches!(candidates, [a, b] if a.place.is_same(&b.place)) => {
            "it is read both as bytes and as code points: include it in one way".into()
        }
        (Some(pick), User::Native) => format!("say which, as in `{pick}`"),
        (Some(pick), User::Abnf(Some(user))) => {
            format!("say which, as in `#[replace] {user}::{} = {pick};`", rust(name))
        }
        _ => "rename one of them, or name the sources with `as` and say which with `source::rule`"
            .into(),
    };
    Wording { message, help }
}

pub fn unknown_source(name: &str, known: &[String]) -> Wording {
    let known = join(known.iter().map(|name| format!("`{name}`")), ", ");
    match known.is_empty() {
        true => say!("no source is called `{name}`", "name one with `include \"…\" as {name};`"),
        false => say!(
            "no source is called `{name}`",
            "write one of {known}, or name one with `include \"…\" as {name};`",
        ),
    }
}

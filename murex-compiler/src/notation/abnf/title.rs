//! A heading without a number, which may also be a line of names that continues a rule.

use super::lex::{Kind, Token};
use crate::notation::ast::fold;
use crate::notation::passage::{is_blank, run};

/// The index of the token at which a title begins, if the last line of `rule` is one: words alone,
/// the first with a capital, set off by an empty line and no further in than the rule.
pub fn find(text: &str, rule: &[Token]) -> Option<usize> {
    let at = rule.iter().rposition(|token| token.indent.is_some())?;
    let start = rule[at].range.start;
    let end = start + run(&text[start..], |next| !matches!(next, '\n' | '\r'));
    let line = text[start..end].trim_end_matches(is_blank).trim_end_matches([':', '.']);
    let is_plain = |next: char| next.is_alphanumeric() || is_blank(next) || "-,".contains(next);
    let is_word = |word: &str| word.starts_with(char::is_uppercase) && !word.contains('-');
    let breaks_twice = |gap: &str| gap.matches('\n').count().max(gap.matches('\r').count()) > 1;
    let is_set_off = match rule[..at].last() {
        Some(last) => {
            last.kind.ends_element()
                && rule[at].indent <= rule[0].indent
                && breaks_twice(&text[text[..start].trim_end_matches(is_blank).len()..start])
        }
        None => breaks_twice(&text[end..end + run(&text[end..], is_blank)]),
    };
    (is_set_off && line.chars().all(is_plain) && line.split(is_blank).next().is_some_and(is_word))
        .then_some(at)
}

/// The names in a title, folded.
pub fn words(text: &str, title: &[Token]) -> Vec<String> {
    let names = title.iter().filter(|token| matches!(token.kind, Kind::Name));
    names.map(|name| fold(&text[name.range.clone()])).collect()
}

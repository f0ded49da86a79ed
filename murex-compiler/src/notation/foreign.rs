//! Tells the files of other tools, so that a refusal can name them.

use std::path::Path;

use super::body::has_extension;
use super::passage::{is_blank, is_name_part};
use super::productions::layout;
use crate::diagnostic::Tool;

const EXTENSIONS: [(&str, Tool); 7] = [
    ("pest", Tool::Pest),
    ("lark", Tool::Lark),
    ("y", Tool::Yacc),
    ("yy", Tool::Yacc),
    ("ypp", Tool::Yacc),
    ("yacc", Tool::Yacc),
    ("rex", Tool::Rex),
];

/// The tool whose file this seems to be.
pub fn tool(path: &Path, text: &str) -> Option<Tool> {
    let named = EXTENSIONS.iter().find(|(extension, _)| has_extension(path, extension));
    named.map(|&(_, tool)| tool).or_else(|| by_content(text))
}

fn by_content(text: &str) -> Option<Tool> {
    let has_line =
        |test: &dyn Fn(&str) -> bool| text.lines().any(|l| test(l.trim_matches(is_blank)));
    let has_any = |words: &[&str]| words.iter().any(|word| text.contains(word));
    if text.trim_start_matches(is_blank).starts_with('{') && text.contains("\":") {
        let is_tree_sitter = text.contains("\"rules\"") && has_any(&["\"SYMBOL\"", "\"STRING\""]);
        let keys = ["\"$schema\"", "\"$ref\"", "\"properties\"", "\"type\"", "Of\"", "\"enum\""];
        return is_tree_sitter
            .then_some(Tool::TreeSitter)
            .or(has_any(&keys).then_some(Tool::JsonSchema));
    }
    let begins = |words: &[&str]| has_line(&|line| words.iter().any(|word| line.starts_with(word)));
    match () {
        () if begins(&["<?TOKENS?>"]) => Some(Tool::Rex),
        () if has_any(&["= grammar(", "default grammar("]) && text.contains("rules") => {
            Some(Tool::TreeSitter)
        }
        () if has_line(&|line| line == "%%") || begins(&["%token"]) => Some(Tool::Yacc),
        () if is_pest(text) => Some(Tool::Pest),
        () if begins(&["%import ", "%ignore "]) || is_lark(text) => Some(Tool::Lark),
        () => None,
    }
}

/// Each rule of pest's has its body in braces, and no sign at its end.
fn is_pest(text: &str) -> bool {
    let heads = layout::heads(text);
    let is_rule = |head: &layout::Head| {
        let body = text[head.end..].trim_start_matches(|n| is_blank(n) || "_@$!".contains(n));
        head.sign == "=" && body.starts_with('{')
    };
    let is_ended = |line: &str| {
        line.trim_end().trim_end_matches([';', '.']).trim_end().ends_with('}')
            && line.trim_end().ends_with([';', '.'])
    };
    2 * heads.iter().filter(|head| is_rule(head)).count() > heads.len()
        && (text.contains('~') || heads.iter().all(is_rule))
        && !text.lines().any(is_ended)
}

/// Lark's rules are `name: …`, and one is called `start`.
fn is_lark(text: &str) -> bool {
    let name = |line: &'_ str| {
        let (name, body) = line.trim_start_matches(['?', '!']).split_once(':')?;
        let name = name.trim_end();
        (name.chars().all(is_name_part) && !body.starts_with([':', '='])).then(|| name == "start")
    };
    text.lines().any(|line| name(line) == Some(true))
}

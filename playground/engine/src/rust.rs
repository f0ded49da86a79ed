//! A grammar that compiles, as an item of Rust that means the same.

use murex_compiler::lexemes;

use crate::draft::{Draft, Notation};

const INDENT: &str = "    ";
/// The most `#` around a raw string that Rust allows.
const MOST_HASHES: usize = 255;

pub fn item(draft: &Draft) -> Option<String> {
    let (items, own_start) = match draft.notation {
        Notation::Murex => body(&draft.text)?,
        Notation::Abnf => (format!("abnf({});", string(&draft.text)), String::new()),
        Notation::Ebnf => (format!("ebnf({});", string(&draft.text)), String::new()),
    };
    let includes = draft.unnamed().map(|name| format!("include {name:?};"));
    let start = draft.start.as_deref().map_or(own_start, start);
    let parts = [items].into_iter().chain(includes).chain([start]);
    let parts = parts.filter(|part| !part.trim().is_empty());
    let lines: String = parts.map(|part| format!("{INDENT}{}\n", part.trim())).collect();
    Some(format!("pub static GRAMMAR: murex::Parser = murex::parser! {{\n{lines}}};\n"))
}

/// rustc refuses these in literals and comments, since they can make code read as other code.
fn turns_text(character: char) -> bool {
    matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// A raw string, where one can hold `text`.
fn string(text: &str) -> String {
    let after_quotes = text.split('"').skip(1);
    let runs = after_quotes.map(|rest| rest.len() - rest.trim_start_matches('#').len());
    let hashes = "#".repeat(runs.max().unwrap_or(0) + 1);
    if hashes.len() > MOST_HASHES || text.contains(turns_text) || text.contains('\r') {
        return format!("{text:?}");
    }
    let newline = if text.ends_with('\n') { "" } else { "\n" };
    format!("r{hashes}\"\n{text}{newline}\"{hashes}")
}

/// The start expression for a rule. EBNF can spell the names that Rust cannot.
fn start(rule: &str) -> String {
    let name = rule.replace(['-', ' ', '.'], "_");
    let is_identifier = |word: &str| {
        word.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && word.chars().all(|next| next.is_alphanumeric() || next == '_')
    };
    match name.split("::").all(is_identifier) {
        true => name,
        false => format!("ebnf({:?}); _start", format!("_start ::= <{rule}>")),
    }
}

/// The options and items of a body, and its start expression, as rustc can read them.
fn body(text: &str) -> Option<(String, String)> {
    let ranges = lexemes(text)?;
    let tokens: Vec<_> = ranges.iter().map(|range| &text[range.clone()]).collect();
    let first_of_start = tokens.iter().rposition(|&token| token == ";");
    let first_of_start = first_of_start.map_or_else(|| options(&tokens), |last| last + 1);

    let (mut source, mut split, mut end) = (String::new(), None, 0);
    for (index, (range, token)) in ranges.iter().zip(&tokens).enumerate() {
        // Rust reserves a word that touches a literal, as a prefix.
        let touches = end == range.start
            && source.ends_with(|last: char| last.is_alphanumeric() || last == '_');
        let needs_space = touches && token.starts_with(['"', '\'', '#']);
        source += &gap(if needs_space { " " } else { &text[end..range.start] });
        if index == first_of_start {
            split = Some(source.len());
        }
        source += &literal(token);
        end = range.end;
    }
    source += &gap(&text[end..]);
    let start = source.split_off(split.unwrap_or(source.len()));
    Some((source, start))
}

/// How many tokens the `#![…]` at the start have.
fn options(tokens: &[&str]) -> usize {
    let (mut count, mut depth) = (0, 0);
    while count < tokens.len() && (depth > 0 || tokens[count..].starts_with(&["#", "!", "["])) {
        count += if depth == 0 { 2 } else { 0 };
        depth += i32::from(tokens[count] == "[") - i32::from(tokens[count] == "]");
        count += 1;
    }
    count
}

/// White space and comments, indented. murex takes more for white space than Rust does.
fn gap(text: &str) -> String {
    let is_odd_blank = |next: char| {
        !next.is_ascii() && next.is_whitespace()
            || matches!(next, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
    };
    let text = escaped(&text.replace(is_odd_blank, " ")).replace('\n', &format!("\n{INDENT}"));
    // Twice, since the matches in a run of empty lines overlap.
    let empty_line = format!("\n{INDENT}\n");
    text.replace(&empty_line, "\n\n").replace(&empty_line, "\n\n")
}

fn literal(token: &str) -> String {
    match (token.find('"'), token.rfind('"')) {
        (Some(open), Some(close)) if token.starts_with('r') && token.contains(turns_text) => {
            let suffix = token[close + 1..].trim_start_matches('#');
            format!("{:?}{suffix}", &token[open + 1..close])
        }
        _ => escaped(token),
    }
}

fn escaped(text: &str) -> String {
    let piece =
        |next: char| if turns_text(next) { next.escape_unicode().to_string() } else { next.into() };
    text.chars().map(piece).collect()
}

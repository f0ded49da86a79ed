//! `regex(…)`: the language of the `regex` crate, and clear errors for what other engines allow.

use murex_compiler::Compiler;

use crate::support::{body, byte_language, errors, language, marked, one_error, pick};

fn pattern(text: &str) -> Compiler {
    body(&format!("regex(r#\"{text}\"#)"))
}

fn random_pattern(random: &mut fastrand::Rng, depth: usize) -> String {
    const ATOMS: &[&str] = &[
        "a",
        "b",
        "k",
        "é",
        "",
        ".",
        "(?s:.)",
        "(?R:.)",
        "[ab]",
        "[^a]",
        "[a-é&&[^b]]",
        r"\n",
        r"\d",
        r"\s",
        r"\p{Greek}",
        "[[:upper:]]",
        r"(?-u:\xFF)",
        "(?-u:[^a])",
        r"(?-u:\w)",
        r"[^\s\S]",
    ];
    const REPEATS: &[&str] = &["*", "+", "?", "*?", "+?", "{2}", "{0}", "{1,3}", "{2,}", "{0,2}?"];
    let choice = if depth == 0 { 0 } else { random.usize(..9) };
    let mut part = || random_pattern(random, depth - 1);
    match choice {
        0 | 1 => pick(random, ATOMS).to_owned(),
        2..=4 => part() + &part(),
        5 => format!("({}|{})", part(), part()),
        6 => format!("(?i:{})", part()),
        _ => format!("(?:{}){}", part(), pick(random, REPEATS)),
    }
}

#[test]
fn agrees_with_the_regex_crate() {
    let text = ["a", "a", "b", "A", "k", "\u{212A}", "é", "É", "λ", "7", "٣", "\n", "\r", "😀"];
    let pieces: Vec<&[u8]> =
        text.map(str::as_bytes).into_iter().chain([&b"\xFF"[..], b"\xC3"]).collect();
    let mut random = fastrand::Rng::with_seed(2);
    let mut accepted = 0;
    for _ in 0..500 {
        let text = random_pattern(&mut random, 3);
        let theirs = regex::bytes::Regex::new(&format!(r"\A(?:{text})\z")).unwrap();
        let ours = pattern(&text).compile().unwrap().recognizer();
        for _ in 0..300 {
            let input: Vec<u8> =
                (0..random.usize(..5)).flat_map(|_| pick(&mut random, &pieces)).copied().collect();
            let expected = theirs.is_match(&input);
            assert_eq!(ours.accepts(&input), expected, "{text} on {}", input.escape_ascii());
            accepted += usize::from(expected && !input.is_empty());
        }
    }
    assert!(accepted > 3000, "only {accepted} inputs matched");
}

#[test]
fn a_large_class_holds_exactly_its_characters() {
    let theirs = regex::Regex::new(r"\p{L}").unwrap();
    let ours = pattern(r"\p{L}").compile().unwrap().recognizer();
    for character in '\0'..=char::MAX {
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        assert_eq!(ours.accepts(text), theirs.is_match(text), "{character:?}");
    }
}

#[test]
fn patterns_are_atoms() {
    language(body(r#"regex("a|b")+ regex("(?i)c") 'c'"#), &["abCc"], &["abCC"]);
    language(pattern(r"\^[$^]a{2}{2}(a*)+"), &["^$aaaa"], &["^$aaa"]);
    byte_language(pattern(r"(?-u)\xFF."), &[b"\xFF\xFE"], &[b"\xFF\n"]);
}

#[test]
fn what_other_engines_allow_gets_advice() {
    let anchors = errors(&pattern("^a$"));
    assert_eq!(anchors.iter().map(marked).collect::<Vec<_>>(), ["^", "$"]);
    for (text, place, words) in [
        (r"\Aa", r"\A", "anchor"),
        (r"a\Z", r"\Z", "anchor"),
        (r"a\b", r"\b", "word boundary"),
        (r"a(?=b)", "(?=", "look-around"),
        (r"(?<!b)a", "(?<!", "look-around"),
        (r"\((?R)?\)", "(?R)", "`mu x."),
        (r"a(?:b|(?R))", "(?R)", "`mu x."),
        (r"(a(?1)?)", "1", "`mu x."),
        (r"(a(?-1)?)", "1", "`mu x."),
        (r"(?<p>a(?&p)?)", "&", "`mu x."),
        (r"(?P<p>a(?P>p)?)", "P", "`mu x."),
        (r"(a\g<1>?)", r"\g", "`mu x."),
        (r"a*+", "*+", "possessive"),
        (r"a{1,2}+", "{1,2}+", "possessive"),
        (r"(?>a)", ">", "atomic"),
        (r"(a)\1", r"\1", "back-reference"),
        (r"(?<p>a)\k<p>", r"\k", "back-reference"),
        (r"(?P<p>a)(?P=p)", "P", "back-reference"),
        (r"[a", "[", "unclosed character class"),
        (r"\p{Snail}", r"\p{Snail}", "not found"),
    ] {
        one_error(pattern(text), place, words);
    }
}

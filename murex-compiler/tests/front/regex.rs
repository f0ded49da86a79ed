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
    let anchors = errors(&pattern("^a|b$"));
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

#[test]
fn anchors_around_a_whole_pattern_change_nothing() {
    for text in ["^a+$", r"\Aa+\z", "(?i)^a+$", "(?:^a$)|^aa+$", "(?m)^(a+$)"] {
        language(pattern(text), &["a", "aaa"], &["", "a\n", "ba"]);
    }
    for text in ["^a", "a$", "(^a$)+", "^a$b$", "$a^"] {
        assert!(errors(&pattern(text))[0].message().contains("anchor"), "{text}");
    }
}

#[test]
fn a_lazy_repetition_warns() {
    for (text, place) in [(r"/\*.*?\*/", "*?"), ("a{1,3}?", "{1,3}?"), ("(?U)a+", "U")] {
        let found = pattern(text).parse().unwrap().warnings;
        assert_eq!(found.iter().map(marked).collect::<Vec<_>>(), [place]);
        assert!(found[0].help().contains(r#"(!"*/" _)*"#));
    }
    assert!(pattern("a*b{2}?(c+)?").parse().unwrap().warnings.is_empty());
}

#[test]
fn negation_is_right_beside_the_surrogates() {
    let (below, above) = ("\u{D7FF}", "\u{E000}");
    for text in [
        r"[^\p{Cn}\p{Co}]",
        r"\P{C}",
        r"\p{gc!=C}",
        r"[^\W]",
        r"[a[^\x{D000}-\x{D7FF}\x{E000}]]",
        r"(?i)[^[^[^\p{C}]]]",
        r"[\P{C}&&\p{Any}]+",
    ] {
        language(pattern(text), &["a"], &[below, above]);
    }
    language(pattern(r"[^\P{C}]\W\W"), &[&[below, below, above].concat()], &["a  "]);
    language(pattern(r"[^\x{D7FF}]"), &[above], &[below]);
}

#[test]
fn nested_classes_mean_what_they_do_in_regex() {
    fn class(random: &mut fastrand::Rng, depth: usize) -> String {
        let leaves = ["a", "k", "A-Z", "é", r"\d", r"\W", r"\P{Lu}", r"\p{Greek}", "[:^lower:]"];
        if depth == 0 || random.u8(..4) == 0 {
            return pick(random, &leaves).into();
        }
        let (negation, operator) =
            (pick(random, &["", "^"]), pick(random, &["", "", "&&", "--", "~~"]));
        format!("[{negation}{}{operator}{}]", class(random, depth - 1), class(random, depth - 1))
    }
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let text =
            format!("{}[{}]{{1,2}}", pick(&mut random, &["", "(?i)"]), class(&mut random, 2));
        let theirs = regex::Regex::new(&format!("^{text}$")).unwrap();
        let ours = body(&format!("#![compact] regex({text:?})")).compile().unwrap().recognizer();
        for input in ["a", "A", "b", "K", "\u{212A}", "é", "É", "1", " ", "λ", "Λ", "aa", "  ", ""]
        {
            assert_eq!(ours.accepts(input), theirs.is_match(input), "{text} on {input}");
        }
    }
}

#[test]
fn deep_classes_fold_their_case_once() {
    let deep = format!(r"(?i){}\p{{Any}}{}", "[a".repeat(90), "]".repeat(90));
    let ten = format!("regex({deep:?}) ").repeat(10);
    language(body(&format!("#![compact] {ten}")), &["0123456789"], &["012345678"]);
}

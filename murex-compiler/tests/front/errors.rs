//! Mistakes in the macro's syntax as text: one error each, in the right place.

use crate::support::{abnf, body, errors, file, marked, one_error, pick};

#[test]
fn each_mistake_gives_one_error() {
    for (text, place, words) in [
        ("mu x. 1 + x 'a'", "1", "textbook"),
        ("'a'+?", "+?", "(r+)?"),
        ("'a'{2}{3}*", "{2}{3}*", "do not stack"),
        ("\"a\"x", "\"a\"x", "suffix `x`"),
        ("'a' / 'b'", "/", "write `|`"),
        ("'z'..='a'", "'z'..='a'", "reversed"),
        ("[b'z'..=b'a']", "b'z'..=b'a'", "reversed"),
        ("'a'{5,3}", "{5,3}", "reversed"),
        ("'a'{,3}", "{,3}", "`{3,5}`"),
        ("'a'{3u8}", "{3u8}", "expected a count"),
        ("['a' | b'b']", "b'b'", "mixes"),
        ("'a'..=b'z'", "'a'..=b'z'", "mixes"),
        ("'a'..'z'", "..", "`..=`"),
        ("'a'..=", "'a'..=", "two characters"),
        ("\"a\"..=\"z\"", ".", "two characters"),
        ("['a', 'b']", ",", "expected `|`"),
        ("[,]", ",", "a class holds"),
        ("['a' 'b']", "'b'", "expected `|`"),
        ("s = [t]; t = 'a';", "t", "`r?`"),
        ("s = nubmer; number = 'a';", "nubmer", "did you mean `number`?"),
        ("s = Number; number = 'a';", "Number", "did you mean `number`?"),
        ("s = 'a'; unreached = nothing;", "nothing", "unknown name"),
        ("(mu x. 'a') x", "x", "unknown name"),
        ("DIGIT", "DIGIT", "only where there is ABNF"),
        ("regex('a')", "regex", "write `regex(\"…\")`"),
        ("s = 'a'; s = 'a';", "s", "defined twice"),
        ("s = 'a' t t = 'b';", "t", "expected `;`"),
        ("s = 'a'", "'a'", "expected `;`"),
        ("a = 'x' @ b = 'y'; a b", "@", "unexpected `@`"),
        ("a = 'x' @ abnf(\"b = SP\"); a b", "@", "unexpected `@`"),
        ("a = 'x' abnf(\"b = SP\"); a b", "abnf", "with `;`"),
        ("mu x 'a' x", "mu", "`mu x. …`"),
        ("μx 'a' x", "μx", "`mu x. …`"),
        ("s = ;", ";", "expected an expression"),
        ("()", ")", "expected an expression"),
        ("'a' |", "|", "nothing on one side"),
        ("| 'a'", "|", "nothing on one side"),
        ("*'a'", "*", "nothing to repeat"),
        ("'a' 'b';", "'a' 'b'", "comes last"),
        ("my-rule = 'a'; s = my_rule;", "-", "unexpected `-`"),
        ("abnf(\"my-rule = SP\"); my-rule", "my-rule", "write `my_rule`"),
        ("'a' ~ 'b'", "~", "`r s`"),
        ("%x41", "%", "`abnf("),
        ("# a note", "#", "`//`"),
        ("s = (t = 'a'); u = s;", "t", "expected an expression"),
        ("'ab'", "'ab'", "exactly one character"),
        ("c\"a\"", "c\"a\"", "no meaning"),
        (r#""a\d""#, r"\d", "raw string"),
        ("b'é'", "é", "not valid"),
        ("\"abc", "\"", "never ends"),
        ("'a' /* b", "/*", "never ends"),
        ("('a' | ['b')", "[", "unclosed"),
        ("'a')", ")", "closes nothing"),
        ("“a”", "“", "typographic"),
        ("\x1B[1m 'a'", "\x1B", "U+001B"),
        ("#![fast] 'a'", "#![fast]", "unknown option"),
        ("s = 'a'; #![compact]", "#![compact]", "before all items"),
        ("#[inline] s = 'a';", "#[inline]", "unknown attribute"),
        ("#[bytes] s = 'a';", "#[bytes]", "before `include`"),
        ("#[bytes] #[unicode] abnf(\"s = SP\");", "#[unicode]", "contradicts"),
        ("include x; s = t;", "include", "one string"),
        ("// nothing", "", "no rule"),
        ("textbook(\"a + \")", "", "expected a letter"),
        ("textbook(\"a | b\")", "|", "`+` for union"),
        ("textbook(\"a + ε\")", "ε", "`1` for the empty word"),
        ("textbook(\"μ. a\")", "μ", "one letter and a dot"),
        ("textbook(\"(a\")", "(", "unclosed"),
        ("textbook(\"a)\")", ")", "closes nothing"),
    ] {
        one_error(body(text), place, words);
    }
    one_error(body("first = 'a';").start("frist"), "", "did you mean `first`?");
    one_error(body("first = 'a';").start("other"), "", "no rule `other` to start at");
}

#[test]
fn several_mistakes_are_reported_at_once() {
    let found = errors(&body("a = 0 | 1; b = a , a; c = b 'x'*+ missing; c"));
    assert_eq!(found.iter().map(marked).collect::<Vec<_>>(), ["0", "1", ",", "*+", "missing"]);
}

#[test]
fn a_place_inside_a_literal_allows_for_escapes() {
    let error = one_error(body("s = 'a';\n\tt = regex(\"\\u{E9}\\\\d$\");"), "$", "anchor");
    let expected = r#"a pattern in a grammar cannot hold an anchor
  at <body>:2:22
2 |  t = regex("\u{E9}\\d$");
  |                      ^
help: remove it: the pattern always matches the whole of its part of the input"#;
    assert_eq!(error.to_string(), expected);
}

#[test]
fn an_excerpt_is_short_and_printable() {
    let filler = "'a' ".repeat(1000);
    let error = one_error(body(&format!("{filler} \"\x1B[2J\" / {filler}")), "/", "`|`");
    assert!(error.to_string().len() < 400 && !error.to_string().contains('\x1B'), "{error}");
}

#[test]
fn errors_cross_threads() {
    let error = body("missing").compile().unwrap_err();
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    let text = std::thread::spawn(move || boxed.to_string()).join().unwrap();
    assert!(text.starts_with("unknown name `missing`"));
}

#[test]
fn token_soup_is_read_or_refused_with_a_true_place() {
    let pieces: Vec<_> = "a b = =/ ; | / ( ) [ ] { } * + ? 1 2,3 # ! ^ . ..= ' \" \\ r b' r# _ mu \
        μx. 'a' \"b\" regex(\" textbook(\" abnf(\" \"); \") include #[bytes] %x41 %x100 -5A %s < > \
        é “ /* */ // (? [Page"
        .split(' ')
        .chain([" ", " ", "\n", "\r", "\r\n", "\na = "])
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let (mut read, mut refused) = (0, 0);
    for _ in 0..40_000 {
        let text: String = (0..=random.usize(..9)).map(|_| pick(&mut random, &pieces)).collect();
        let literal = format!("regex({text:?}) textbook({text:?})");
        for grammar in [body(&text), body(&literal), abnf(&format!("a = {text}"))] {
            let Err(error) = grammar.without_files().parse() else {
                read += 1;
                continue;
            };
            refused += 1;
            for diagnostic in error.diagnostics() {
                assert!(diagnostic.to_string().contains("help: "));
                assert!(diagnostic.snippet().is_none_or(|(text, range)| text.get(range).is_some()));
            }
        }
    }
    assert!(read > 500 && refused > 500, "{read} read, {refused} refused");
}

#[test]
fn a_missing_quote_is_marked_on_its_own_line() {
    let rest = "b = \"y\";\nc = \"(\" 'z';\nd = \"w\";\n";
    one_error(body(&format!("a = \"x b;\n{rest}")), "\"x b;", "is missing on this line");
    one_error(
        body(&format!("abnf(\"y = DIGIT\nz = y\"); a = x\" b;\n{rest}")),
        "\" b;",
        "is missing on this line",
    );
    one_error(body(&format!("a = \"two\nlines\" b \"c\"d;\n{rest}")), "\"c\"d", "suffix");
}

#[test]
fn a_second_equals_sign_is_to_be_quoted() {
    one_error(body("a = b = c; b = 'b'; c = 'c';"), "=", "quote it");
    one_error(body("a = \"let\" b = c; c = 'c';"), "\"let\"", "quote it");
    one_error(body("a =\nb = 'b';"), "b", "the empty word");
    one_error(abnf("a = b = c\nb = \"b\"\nc = \"c\"\n"), "=", "quote it");
    one_error(file("equals.ebnf", "a ::= b = c\nb ::= 'b'\nc ::= 'c'\n"), "=", "quote it");
}

#[test]
fn each_unknown_name_is_marked_with_advice_in_its_own_notation() {
    for (name, text, advice) in [
        ("names.abnf", "list = an-itme zork\nan-item = \"1\"\n", "`zork = …`, or include"),
        ("names.ebnf", "list ::= an-itme zork\nan-item ::= '1'\n", "`zork ::= …`"),
        ("names.gbnf", "root ::= an-itme zork\nan-item ::= \"1\"\n", "`zork ::= …`"),
        ("names.bnf", "<list> ::= <an-itme> <zork>\n<an-item> ::= \"1\"\n", "`<zork> ::= …`"),
    ] {
        let errors = errors(&file(name, text));
        let marks: Vec<_> =
            errors.iter().map(|error| marked(error).trim_matches(['<', '>'])).collect();
        assert_eq!(
            (marks, &*errors[0].help()),
            (vec!["an-itme", "zork"], "did you mean `an-item`?")
        );
        assert!(errors[1].help().contains(advice), "{name}: {}", errors[1].help());
    }
}

#[test]
fn a_description_is_one_line_before_a_rule() {
    one_error(body("#[describe(a)] a = 'a';"), "#[describe(a)]", "a few words");
    one_error(body(r#"#[describe("a\nb")] a = 'a';"#), r#"#[describe("a\nb")]"#, "a few words");
    one_error(body(r#"#[describe("a")] 'a'"#), r#"#[describe("a")]"#, "applies to a rule");
}

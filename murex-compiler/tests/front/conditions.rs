//! `-`, `&`, `!` and the suffix `i`.

use crate::support::{body, byte_language, language, one_error, warnings};

#[test]
fn difference_and_intersection() {
    let name = r#"name = ('a'..='z')+ - "let" - keyword; keyword = "if" | "in";"#;
    language(body(name), &["le", "lets", "i", "ins"], &["let", "if", "in", ""]);
    let even = "(mu x. ('(' x ')')*) & (_ _ _ _)*";
    language(body(even), &["", "(())", "()()"], &["()", "((()))", "(((("]);
    language(body("_* & (_* 'a' _*) & (_* 'b' _*)"), &["ab", "cbca"], &["aa", "b"]);
    language(body("'a' - 'a' | 'b'"), &["b"], &["a"]);
    language(body(r#"regex(r"\p{L}") - regex(r"\p{Greek}")"#), &["a", "ж"], &["λ", "1"]);
}

#[test]
fn look_ahead_reaches_to_the_end_of_the_sentence() {
    let comment = r#""/*" (!"*/" _)* "*/""#;
    language(body(comment), &["/**/", "/***/", "/*/*/", "/* é */"], &["/* */ */", "/*/"]);
    language(body("s = t 'b'? 'c'?; t = 'a' !\"bc\";"), &["a", "ab", "ac"], &["abc"]);
    language(body("!'a'+ _*"), &["", "ba"], &["a", "aab"]);
    language(body("!!\"ab\" _+"), &["ab", "abc"], &["a", "ba"]);
    let keyword = "s = !keyword letter+; keyword = \"if\" !letter; letter = 'a'..='z';";
    language(body(keyword), &["iffy", "i"], &["if"]);
}

#[test]
fn a_right_side_may_recurse_without_nesting() {
    let right = "s = _* - even; even = 'a' odd | \"\"; odd = 'a' even;";
    language(body(right), &["a", "aaa", "b"], &["", "aa"]);
    let left = "s = _* & list; list = list ',' item | item; item = 'x';";
    language(body(left), &["x", "x,x,x"], &["", "x,"]);
}

#[test]
fn a_right_side_that_nests_is_named() {
    for (text, place, rule) in [
        ("s = _* - (t | 'x'); t = u; u = '(' u* ')';", "(t | 'x')", "`u` nests"),
        ("s = !e 'n'; e = e '+' e | 'n';", "e", "`e` nests"),
        ("_* & (mu x. 'a' x 'b' | \"\")", "(mu x. 'a' x 'b' | \"\")", "`x` nests"),
        ("s = 'a' !s;", "s", "`s` nests"),
    ] {
        one_error(body(text), place, rule);
    }
}

#[test]
fn a_product_past_the_limit_is_blamed_on_its_operator() {
    let text = "s = (t - \"a\") (t & (ab* 'a' ab{30})); t = ab*; ab = ['a' | 'b'];";
    one_error(body(text), "(ab* 'a' ab{30})", "limit of 10000000 steps");
    let chain: String = (0..5000).map(|n| format!("r{n} = (r{} 'a')*;", n + 1)).collect();
    one_error(body(&format!("s = _* - r0; {chain} r5000 = 'b';")), "r0", "limit");
}

#[test]
fn a_bound_on_the_length_of_what_nests_is_blamed_and_not_the_conditions_inside() {
    let text = format!(
        "#![skip(' ')] #![word('a'..='z')] s = e & _{{1,1000}}; e = '(' e* ')' | name;
         #[token] name = ('a'..='z')+ - ({});",
        union(&words(300)),
    );
    one_error(body(&text), "_{1,1000}", "check the length of the input");
}

fn words(count: usize) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = || (0..random.usize(3..9)).map(|_| random.lowercase()).collect::<String>();
    (0..count).map(|_| word()).collect()
}

fn union(words: &[String]) -> String {
    words.iter().map(|word| format!("{word:?}")).collect::<Vec<_>>().join(" | ")
}

fn symbols(text: &str) -> usize {
    body(text).compile().unwrap().build().sizes.symbols
}

#[test]
fn a_look_ahead_for_keywords_is_as_small_as_a_difference() {
    for count in [10, 500] {
        let keywords = words(count);
        let grammar = |name| {
            format!(
                "#![skip(' ')] #![word(letter)] s = (name '=' name name? ';')*;
                 #[token] name = {name}; letter = 'a'..='z'; keyword = {};",
                union(&keywords),
            )
        };
        let ahead = grammar("!(keyword !letter) letter+");
        assert_eq!(symbols(&ahead), symbols(&grammar("letter+ - keyword")));
        let parser = body(&ahead).compile().unwrap().parser();
        for keyword in &keywords {
            for name in [keyword, &keyword[1..], &keyword[..2], &format!("{keyword}s")] {
                let (input, is_name) =
                    (format!("{name}={name} x;"), !keywords.contains(&name.into()));
                assert_eq!(parser.recognizer().accepts(&input), is_name, "{name}");
                assert!(!is_name || parser.parse(&input).unwrap().all("name").count() == 3);
            }
        }
    }
}

#[test]
fn text_up_to_one_of_many_words_takes_a_few_symbols_for_each_letter() {
    for (count, start) in
        [(12, "text"), (12, "text stop"), (12, "(text stop)+"), (200, "text stop")]
    {
        let stops = words(count);
        let text = format!("s = {start}; text = (!stop _)*; stop = {};", union(&stops));
        let compiled = body(&text).compile().unwrap();
        assert!(compiled.build().sizes.symbols < 3 * stops.concat().len(), "{count}: {start}");
        let parser = compiled.parser();
        for (one, other) in stops.iter().zip(&stops[1..]) {
            let input = format!("é{}{}{other}", &one[..2], &other[1..]);
            let first = stops.iter().filter_map(|stop| input.find(stop)).min().unwrap();
            for end in 2..=input.len() {
                let is_sentence = match start {
                    "text" => !stops.iter().any(|stop| input[..end].contains(stop)),
                    _ => end > first && stops.contains(&input[first..end].into()),
                };
                assert_eq!(
                    parser.recognizer().accepts(&input[..end]),
                    is_sentence,
                    "{input}: {end}"
                );
                assert!(!is_sentence || parser.parse(&input[..end]).is_ok(), "{input}: {end}");
            }
        }
    }
}

#[test]
fn the_order_of_two_regular_operands_makes_no_difference() {
    let (name, length) = (r#"regex(r"[a-z]+(\.[a-z]+)*")"#, "_{1,253}");
    let [one, other] = [format!("{name} & {length}"), format!("{length} & {name}")];
    assert_eq!(symbols(&one), symbols(&other));
    assert!(symbols(&one) <= 2 * 253);
    let longest = "a.".repeat(126) + "b";
    language(body(&one), &["a", "ab.c", &longest], &["", "a.", "a..b", &format!("{longest}c")]);
}

#[test]
fn a_name_minus_a_thousand_keywords() {
    let keywords = words(1000);
    let union = union(&keywords);
    let text = format!("s = (name ' ')+; name = word - ({union}); word = ('a'..='z')+;");
    let parser = body(&text).compile().unwrap().parser();
    for keyword in &keywords {
        for name in [keyword, &keyword[1..], &keyword[..2], &format!("{keyword}s")] {
            let (input, is_name) =
                (format!("{name} "), !keywords.iter().any(|other| other == name));
            assert_eq!(parser.recognizer().accepts(&input), is_name, "{name}");
            assert!(!is_name || parser.parse(&input).is_ok(), "{name}");
        }
    }
}

#[test]
fn what_could_be_read_in_two_ways() {
    for (text, place, words) in [
        ("'a' 'b' - \"cd\"", "-", "`(a b) - c`"),
        ("\"ab\" & 'b' 'c'", "&", "single item"),
        ("\"ab\" - 'b' & 'c'", "&", "no order"),
        ("&'a' _", "&", "`!!s`"),
        ("s = 'a' !;", "!", "`!s`"),
        ("s = \"ab\" -;", "-", "unexpected `-`"),
        (
            r#"abnf("date-time = date time\ndate = %x30\ntime = %x31"); date - time"#,
            "date - time",
            "`date_time`",
        ),
        (r#"abnf("a-b-c = %x30"); a-b-c*"#, "a-b-c", "`a_b_c`"),
    ] {
        one_error(body(text), place, words);
    }
    let meant = r#"abnf("date-time = date time\ndate = DIGIT\ntime = %x31"); (date) - time"#;
    language(body(meant), &["0"], &["1"]);
    assert!(warnings(body("'a'-'z'"))[0].contains("is a difference"));
}

#[test]
fn any_letter_case() {
    language(body(r#""ask1"i 'x'i"#), &["ask1x", "ASK1X", "aSk1X"], &["as\u{212A}1x", "aſk1x"]);
    language(body(r#""éσ"i"#), &["éσ", "ÉΣ", "éς"], &["eσ"]);
    byte_language(body(r#"b"a\xC3\xA9"i r"\b"i"#), &[b"A\xC3\xA9\\B"], &[b"a\xC3\x89\\b"]);
    one_error(body("'a'j"), "'a'j", "suffix");
}

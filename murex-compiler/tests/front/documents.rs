//! Whole documents in plain text.

use murex_compiler::{Alphabet, Compiler};

use crate::support::{
    abnf, body, byte_language, language, one_error, one_warning, pick, plainly, rfc, warnings,
};

const PAGE: &str =
    "\n\nSnail       Informational       [Page 3]\n\x0C\nRFC 9999    a=b    May 2031\n\n";

fn document(text: &str) -> Compiler {
    abnf(&rfc(9999, text))
}

fn listed(grammar: &Compiler) -> Vec<String> {
    grammar.all_rules().unwrap().into_iter().map(|rule| rule.text).collect()
}

#[test]
fn front_matter_makes_a_document() {
    let rest = "\n\n   Some words, and then:\n\n   s = \"a\"\n\n   More words.\n";
    for front in [
        "Internet Engineering Task Force (IETF)    A. Snail\nRequest for Comments: 9999     Tyre",
        "Network Working Group\nRequest For Comments # 99",
        "RFC:  99",
        "Dyers        A. Snail\nInternet-Draft        Tyre",
        "INTERNET DRAFT",
    ] {
        language(abnf(&format!("{front}{rest}")), &["a"], &[""]);
        language(abnf(&format!("{front}{rest}").replace('\n', "\r\n")), &["a"], &[""]);
    }
    for plain in ["; Request for Comments: 9999", "Internet-Draft   Dyes   May 2031"] {
        one_error(abnf(&format!("{plain}\ns = \"a\"\nt = s, s")), ",", "unexpected `,`");
    }
    language(
        abnf("Internet-Draft = \"a\"\n  Internet Draft\nInternet = SP\nDraft = SP"),
        &["a  "],
        &[],
    );
    one_error(document("   No grammar at all."), "", "no ABNF rule was found");
}

#[test]
fn a_rule_goes_on_across_empty_lines_and_pages() {
    for gap in ["\n", "\n\n", "\n   ; a comment\n\n", PAGE] {
        for (first, second) in [
            ("\"a\" /", "       \"b\" t"),
            ("\"a\"", "       / \"b\" t"),
            ("\"a\"", "   / \"b\" t"),
            ("\"a\" /", "   \"b\" t"),
            ("\"a\" / \"b\"", "       t"),
            ("\"a\" / (\"b\"", "   t)"),
            ("\"a\"", "     =/ \"b\" t"),
            ("\"a\" / \"b\" t 0<no", "       words, at all>"),
        ] {
            let text = format!("   s = {first}{gap}{second}\n\n   So it is.\n\n   t = \"c\"");
            language(document(&text), &["a", "bc"], &["b"]);
        }
    }
    language(document("   s\n     = \"a\"\n   t\n\n   t = \"b\""), &["ab"], &["a"]);
    let imported = rfc(1, &format!("   s = \"a\"{PAGE}       left right"));
    language(body(&format!("abnf({imported:?}); left = 'l'; right = 'r';")), &["alr"], &["a"]);
}

#[test]
fn text_after_a_rule_is_left() {
    for gap in ["\n\n", PAGE] {
        for after in [
            "   The s is short",
            "   t",
            "      NOTE: t and s may be in upper case.",
            "                Figure 1: s",
            "      This line has no stop",
            "      \"a\" is the usual value, as in most of them.",
            "      -- a remark",
            "      +---+\n      | t |\n      +---+",
            "   | t | s |",
            "   // the end.",
            "2.  t",
            "   <CODE ENDS>",
        ] {
            // At the top of a page, a name at the rule's margin is more of the rule.
            if (gap, after) != (PAGE, "   t") {
                let text = format!("   t = \"b\"\n   s = \"a\"{gap}{after}");
                assert_eq!(listed(&document(&text)), ["t = \"b\"", "s = \"a\""], "{after}");
            }
        }
    }
    assert_eq!(listed(&document("   s = \"a\"\n   where the letter is any.")), ["s = \"a\""]);
}

#[test]
fn look_alikes_do_no_harm() {
    let rules = "   s = size \"x\" path\n   size = 1*DIGIT\n   path = %x80-FF";
    for other in [
        "     size=\"12\"",
        "     SIZE=big;PATH=x",
        "     Path=/docs",
        "     size=<a number>",
        "     size = $2",
        "     size = size + 1",
        "     size = path;",
        "     size = other",
        "     size = f(path, \"x\")",
        "     size == 3",
        "     size := 0",
        "     size = 8\n     path = 35 characters",
        "     size = \"large\"\n     age = 42",
        "     count = 99999999999 things",
        "     code=%x10FFFF,",
        "   For example:\n\n     size = \"12\"",
    ] {
        for text in
            [format!("{rules}\n\n   So.\n\n{other}"), format!("{other}\n\n   So.\n\n{rules}")]
        {
            byte_language(document(&text), &[b"12x\xE9"], &[b"12x\xC3\xA9", b"12xdocs"]);
            assert!(warnings(document(&text)).is_empty(), "{other}");
        }
    }
}

#[test]
fn an_example_is_no_definition() {
    let text = rfc(1, "   s = \"@\" town\n\n   As in\n\n     town=\"Tyre\"");
    one_error(abnf(&text), "town", "looks like an example");
    let other = rfc(2, "   town = 1*DIGIT");
    language(body(&format!("abnf({text:?}); abnf({other:?});")), &["@1"], &["@Tyre"]);
    language(document("   s=1*t\n   t=\"a\"/\"b\"\n   u=\"c\""), &["ab"], &["c"]);
}

#[test]
fn the_later_statement_counts() {
    let twice =
        |first: &str, second: &str| document(&format!("{first}\n\nAppendix A.  All\n\n{second}"));
    let first = "   s = t\n   t = \"a\"\n   t =/ \"b\"";
    let collected = twice(first, "   s = t\n   t = \"c\"\n   t =/ \"d\"");
    assert!(warnings(collected.clone()).is_empty());
    language(collected, &["c", "d"], &["a", "b"]);
    language(twice(first, "   t =/ \"c\""), &["a", "b", "c"], &[]);

    let alone = twice(first, "   t = \"c\"");
    assert!(warnings(alone.clone())[0].contains("states `t` differently in <abnf>:13"));
    language(alone, &["c"], &["a"]);

    let two_grammars = twice("   s = 2t\n   t = \"a\"", "   u = 2t\n   t = \"b\"");
    language(two_grammars.clone(), &["aa"], &["bb"]);
    language(two_grammars.clone().start("u"), &["bb"], &["aa"]);
    language(two_grammars.start("t"), &["b"], &["a"]);
}

#[test]
fn a_name_from_outside_keeps_or_replaces_the_version_of_each_grammar() {
    let text = rfc(1, "   s = 2t\n   t = \"a\"\n\nAppendix A.  More\n\n   u = 2t\n   t = \"b\"");
    let with =
        |options: &str, rest: &str| body(&format!("{options} abnf({text:?}) as doc; {rest}"));
    for name in ["t", "doc::t"] {
        let replaced = with("", &format!("#[replace] {name} = 'x'; s u"));
        assert!(warnings(replaced.clone()).is_empty());
        language(replaced, &["xxxx"], &["aaxx", "xxbb"]);

        let parser = with(&format!("#![keep({name})]"), "s u").compile().unwrap().parser();
        let tree = parser.parse("aabb").unwrap();
        assert_eq!(tree.all(name).map(|t| t.as_str()).collect::<String>(), "aabb");
    }
    language(with("#![skip(' ')] #![tokens(s)]", "s u"), &["aa b b"], &["a a bb"]);
}

#[test]
fn one_document_does_not_extend_a_rule_that_another_states_alike() {
    let extended = rfc(1, "   s = 1*t\n   t = %x61\n   t =/ %x62");
    let plain = rfc(2, "   u = 1*t\n   t = %x61");
    let both = body(&format!("abnf({extended:?}); abnf({plain:?}); s ':' u"));
    language(both, &["ab:a"], &["a:b"]);
}

#[test]
fn a_start_that_is_just_the_first_of_many_parts_gets_a_warning() {
    let parts = document("   digit-pair = 2DIGIT\n   time = digit-pair \":\" digit-pair");
    assert!(warnings(parts.clone())[0].contains("`digit-pair` is the start because"));
    assert!(warnings(parts.start("digit-pair")).is_empty());
    assert!(warnings(document("   list = \"(\" *item \")\"\n   item = DIGIT / list")).is_empty());
}

#[test]
fn a_damaged_rule_is_an_error_at_its_place_where_reached() {
    for (broken, place, words) in [
        ("\"b\" /", "/", "expected a name"),
        ("( \"b\" / \"c\"", "(", "unclosed `(`"),
        ("\"b\" / “c”", "“", "typographic"),
        ("%x62-", "%x62-", "malformed"),
        ("\"b\" / 3*2\"c\"", "3*2", "reversed"),
        ("\"b\"\n\n         / \"c\", \"d\"", ",", "unexpected `,`"),
        ("\"b\" ; a comment that runs\n         over.", ".", "unexpected `.`"),
    ] {
        for earlier in ["", "   t = \"old\"\n\n   All of it:\n\n"] {
            let rules = format!(
                "   s = \"a\"\n   u = \"u\" t\n   t = {broken}\n\n   And so on, as before."
            );
            let text = rfc(1, &format!("{earlier}{rules}"));
            assert!(warnings(abnf(&text).start("s")).is_empty());
            let error = one_error(abnf(&text).start("u"), place, words);
            assert!(error.snippet().unwrap().1.start > text.rfind("t = ").unwrap());

            let other = rfc(2, "   t = \"other\"");
            one_error(body(&format!("abnf({text:?}); abnf({other:?}); u")), place, words);
            language(body(&format!("abnf({text:?}); t = 'x'; u")), &["ux"], &["ub"]);
        }
    }
    one_error(document("   s = \"a\" t\n\n   And\n\n   t ::= \"b\""), "::=", "BNF");
}

#[test]
fn the_rules_decide_the_alphabet() {
    let wide = document("   s = %xE9\n   t = %x100");
    assert_eq!(wide.parse().unwrap().alphabets[0].1, Alphabet::Unicode);
    language(wide.clone(), &["é"], &[]);
    byte_language(wide.alphabet(Alphabet::Bytes), &[b"\xE9"], &[]);
}

/// The rules that are set into the text are the oracle.
#[test]
fn any_layout_gives_the_same_rules() {
    const ELEMENTS: [&str; 7] =
        ["\"a\"", "%x41-5A", "r0", "*r1", "[ r2 ]", "2( SP / r3 )", "far-off"];
    const TEXTS: [&str; 4] = [
        "   The rule r1 is used twice, and r2 once.",
        "3.1.  More Rules",
        "      Note: this is set in, as notes are.",
        "   A message has\n\n      r1=\"x\"; r2=7\n\n   in its head.",
    ];
    for seed in 0..500 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut text, mut rules) = (String::new(), Vec::new());
        for number in 0..4 {
            let mut rule = format!("r{number} = {}", pick(random, &ELEMENTS));
            text += &format!("    {rule}");
            for _ in 0..random.usize(..5) {
                let (sign, element) = (pick(random, &["", " /"]), pick(random, &ELEMENTS));
                let gap = pick(random, &[" ", "\n", " ; a note = so\n", "\n\n", PAGE]);
                text += &match random.bool() {
                    true => format!("{sign}{gap}         {element}"),
                    false => format!("{gap}        {sign} {element}"),
                };
                rule += &format!("{sign} {element}");
            }
            rules.push(rule);
            text += pick(random, &["\n\n", PAGE]);
            if random.bool() {
                text += &format!("{}\n\n", pick(random, &TEXTS));
            }
        }
        assert_eq!(listed(&document(&text)), rules, "{text}");
    }
}

#[test]
fn long_documents_take_linear_time() {
    for piece in
        ["a = b\n", "a = \"b\"\n\nSo.\n", "   b\n\n", "<", "[a", "a = <\n", "[a] \"\n", "; RFC 1 "]
    {
        let text = format!("s = \"s\"\n\nSo.\n\nt = s\n{}", piece.repeat(50_000));
        language(document(&text), &["s"], &[""]);
    }
}

#[test]
fn folded_lines_are_joined() {
    for (notice, mark) in [(r"'\'", ""), (r"'\\'", r"\")] {
        let figure = format!(
            "   ====== NOTE: {notice} line wrapping per RFC 8792 ======\n\n   s = \"pur\\\n      \
             {mark}ple\" t ; a comment on \\\n      {mark}t t\n   t = %x5C ; \\\n   u = \"u\"\n"
        );
        let xml = format!("<rfc><sourcecode type='abnf'>\n{figure}</sourcecode></rfc>");
        for text in [rfc(9, &figure), xml, figure] {
            plainly(abnf(&text), &[r"purple\"], &[r"purple\\\"]);
            plainly(abnf(&text).start("u"), &["u"], &[]);
        }
    }
    plainly(document("   s = \"a\" ; not folded \\\n       \"b\""), &["ab"], &["a"]);
}

#[test]
fn a_pointer_to_a_rule_does_not_hide_it() {
    let rules =
        "   s = 1*t\n   t = \"a\" / \"b\"\n\n   u = \"u\" t\n   t = <as defined in Section 20.1>";
    plainly(document(&rules.replace("\n\n", "\n\nAppendix B.  More\n\n")), &["ab"], &[]);
    plainly(abnf(rules), &["ab"], &[]);
}

#[test]
fn prose_may_hold_a_quote_in_brackets() {
    let rules = "   s = <\"> *qdtext <\">\n   qdtext = <any TEXT except <\">>";
    for grammar in [document(rules), abnf(rules)] {
        one_error(grammar.start("qdtext"), "<any TEXT except <\">>", "holds prose");
    }
}

#[test]
fn an_example_alone_is_no_grammar() {
    let example = "   #TAG:KIND=DYE, \\\n      NAME=\"purple\"\n";
    one_error(document(example), "", "no ABNF rule");
    one_warning(
        document(&format!("{example}   URI=\"a\" \"b\"\n   ID=\"c\" \"d\"")),
        "URI",
        "no grammar",
    );
}

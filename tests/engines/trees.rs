//! What a parser gives, on grammars whose trees are known.

use murex::{ErrorKind, Limits, Node, Parser, parser};
use murex_compiler::Compiler;

static LIST: Parser = parser! {
    list  = '[' (item (_comma item)*)? ']';
    item  = word | list;
    word  = ['a'..='z' | 'é']*;
    _comma = ',';
};

/// The text with brackets around each node that has children.
fn grouped(parser: Parser, text: &str) -> String {
    fn show(node: Node, text: &str) -> String {
        let (mut shown, mut at) = (String::new(), node.range().start);
        for child in node.children() {
            shown += &text[at..child.range().start];
            shown += &show(child, text);
            at = child.range().end;
        }
        let is_group = node.children().any(|child| child.range() != node.range());
        shown += &text[at..node.range().end];
        if is_group { format!("({shown})") } else { shown }
    }
    parser.parse(text).unwrap().children().map(|node| show(node, text)).collect()
}

#[test]
fn nodes_are_found_in_document_order() {
    let tree = LIST.parse("[a,[bé,c],]").unwrap();
    let words: Vec<_> = tree.all("word").map(|word| (word.as_str(), word.range())).collect();
    assert_eq!(words, [("a", 1..2), ("bé", 4..7), ("c", 8..9), ("", 11..11)]);

    let outer = tree.children().next().unwrap();
    assert_eq!(outer.children().map(|item| item.as_str()).collect::<Vec<_>>(), ["a", "[bé,c]", ""]);
    let inner = outer.get("list").unwrap();
    assert_eq!((inner.name(), inner.as_bytes()), ("list", "[bé,c]".as_bytes()));
    assert_eq!(inner.all("word").count(), 2);
    assert!(
        inner.get("list").is_none() && tree.get("_comma").is_none() && tree.get("Word").is_none()
    );
}

#[test]
fn text_outlives_its_tree() {
    let input = String::from("[dye]");
    let word = LIST.parse(&input).unwrap().get("word").unwrap().as_str();
    assert_eq!(word, "dye");
}

#[test]
fn a_tree_prints_as_an_outline() {
    let tree =
        parser!(s = a b*; a = 'x' c; b = b'\xFF' | '\u{1B}'; c = "";).parse(b"x\x1B\xFF").unwrap();
    let outline = "s 0..3\n  a 0..1\n    c 1..1 \"\"\n  b 1..2 \"\\u{1b}\"\n  b 2..3 b\"\\xff\"";
    assert_eq!(format!("{tree:#?}"), outline);
    assert_eq!(format!("{:?}", tree.get("a").unwrap()), "a 0..1 [c 1..1 \"\"]");
    assert_eq!(tree.all("b").last().unwrap().as_str(), "\u{FFFD}");
}

#[test]
fn abnf_names_are_folded_and_core_rules_are_not_kept() {
    let stamp = parser!(abnf("Date-Time = 2DIGIT SP char\nchar = ALPHA\nSP = %x20"););
    let tree = stamp.parse("12 x").unwrap();
    assert_eq!(format!("{tree:?}"), "[Date-Time 0..4 [char 3..4 \"x\"]]");
    assert!(tree.get("date_time").is_some() && tree.get("DATE-TIME").is_some());

    let digits = parser!(#![keep(digit)] abnf("pair = 2DIGIT");).parse("12").unwrap();
    assert_eq!(digits.children().map(|node| node.name()).collect::<Vec<_>>(), ["DIGIT"; 2]);
    assert_eq!(parser!(#![keep()] a = 'a';).parse("a").unwrap().children().count(), 0);
}

#[test]
fn an_earlier_alternative_binds_more_loosely() {
    let sum = parser! {
        e = '~' e | e '?' e ':' e | e ['+' | '-'] e | e '*' e | '-' e | #[right] e '^' e | e '!'
          | '<' e '>' | 'a'..='z';
    };
    for (text, groups) in [
        ("a-b+c", "((a-b)+c)"),
        ("a+b*c-d", "((a+(b*c))-d)"),
        ("a^b^c", "(a^(b^c))"),
        ("-a^b*c", "((-(a^b))*c)"),
        ("a^-b*c", "((a^(-b))*c)"),
        ("-a!!", "(-((a!)!))"),
        ("a*~b+c", "(a*(~(b+c)))"),
        ("a?b+c:d*<e+f>", "(a?(b+c):(d*(<(e+f)>)))"),
    ] {
        assert_eq!(grouped(sum, text), groups);
    }
}

#[test]
fn an_alternative_that_is_a_rule_keeps_its_node() {
    let sum = parser!(e = sum | #[right] power | n; sum = e '+' e; power = e '^' e; n = '0'..='9';);
    assert_eq!(grouped(sum, "1+2^3^4+5"), "((1+(2^(3^4)))+5)");
    let outline = "[e 0..3 [sum 0..3 [e 0..1 [n 0..1 \"1\"], e 2..3 [n 2..3 \"2\"]]]]";
    assert_eq!(format!("{:?}", sum.parse("1+2").unwrap()), outline);

    // `p` keeps its own grouping, although it can end in `e`.
    let levels = parser!(e = e '+' e | p; p = #[right] p '^' p | '\\' e | 'n';);
    assert_eq!(grouped(levels, "n^n^n+n"), "((n^(n^n))+n)");
}

#[test]
fn an_optional_part_is_taken_unless_it_is_empty() {
    let parser = parser!(a = 'x'*; b = 'x'*; a? b);
    assert_eq!(format!("{:?}", parser.parse("x").unwrap()), "[a 0..1 \"x\", b 1..1 \"\"]");
    assert_eq!(format!("{:?}", parser.parse("").unwrap()), "[b 0..0 \"\"]");
}

#[test]
fn errors_are_those_of_validate() {
    for limits in [Limits::default(), Limits::default().max_depth(2), Limits::default().max_work(0)]
    {
        let parser = LIST.with_limits(limits);
        for input in ["[a,", "[a]]", "[è]", "[[[a]]]", "[[a],[b]]"] {
            assert_eq!(parser.parse(input).err(), parser.recognizer().validate(input).err());
        }
    }
    let even = parser!(p = 'a' p 'a' | "";).with_limits(Limits::default().max_work(1_000));
    let long = "a".repeat(500);
    assert_eq!(even.parse(&long).err(), even.recognizer().validate(&long).err());
}

#[test]
fn matches_have_offsets_in_the_whole_input() {
    let text = "x [a]\né [b,[[c]]] [d";
    let trees: Vec<_> = LIST.find_iter(text).map(Result::unwrap).collect();
    assert_eq!(trees.iter().map(|tree| tree.range()).collect::<Vec<_>>(), [2..5, 9..18]);
    assert_eq!(trees[1].all("word").map(|word| word.range()).collect::<Vec<_>>(), [10..11, 14..15]);

    let shallow = LIST.with_limits(Limits::default().max_depth(2));
    let error = shallow.find_iter(text).nth(1).unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), error.line(), error.column()),
        (ErrorKind::LimitExceeded, 13, 2, 7)
    );
}

#[test]
fn the_compiler_gives_the_same_parser_at_run_time() {
    let grammar = Compiler::from_body("#![keep(a)] s = a b; a = 'a'; b = 'b';");
    let outline = |grammar: Compiler| {
        format!("{:?}", grammar.compile().unwrap().parser().parse("ab").unwrap())
    };
    assert_eq!(outline(grammar.clone()), "[a 0..1 \"a\"]");
    assert_eq!(outline(grammar.clone().keep(["b"])), "[b 1..2 \"b\"]");
    assert!(grammar.keep(["c"]).compile().unwrap_err().to_string().contains("no rule `c` to keep"));
}

#[test]
fn a_parser_is_shared_between_threads() {
    fn shared(_: impl Copy + Send + Sync) {}
    shared(LIST);
    let tree = std::thread::spawn(|| LIST.parse("[a]").unwrap()).join().unwrap();
    assert_eq!(tree.get("word").unwrap().as_str(), "a");
}

#[test]
fn rules_of_one_name_are_told_apart_as_in_a_grammar() {
    let both = parser! {
        abnf("line = Host\nHost = ALPHA") as web;
        abnf("tail = host\nhost = DIGIT") as uri;
        line tail
    };
    let tree = both.parse("x7").unwrap();
    let texts = |name| tree.all(name).map(|node| node.as_str()).collect::<String>();
    assert_eq!(
        ["Host", "host", "web::host", "uri::HOST", "web::tail", "::host"].map(texts),
        ["x", "7", "x", "7", "", ""]
    );
}

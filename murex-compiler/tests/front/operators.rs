//! Labels, lists and the attributes of operators: their readings, and what is said of them.

use murex_compiler::{Compiled, Compiler};

fn compiled(body: &str) -> Compiled {
    let body = format!("{body} _n = '0'..='9' | 'a'..='z';");
    Compiler::from_body(body).compile().unwrap()
}

/// The input, with parentheses around each inner `e` that holds another.
fn grouped(body: &str, input: &str) -> String {
    let (parser, mut text) = (compiled(body).parser(), input.to_owned());
    let tree = parser.parse(input).unwrap();
    let inner = tree.all("e").skip(1).filter(|e| e.get("e").is_some());
    let mut cuts: Vec<_> =
        inner.flat_map(|e| [(e.range().start, '('), (e.range().end, ')')]).collect();
    cuts.sort_unstable();
    cuts.iter().rev().for_each(|&(at, bracket)| text.insert(at, bracket));
    text
}

fn warnings(body: &str) -> Vec<String> {
    let line = |warning: &murex_compiler::Diagnostic| {
        let (text, range) = warning.snippet().unwrap_or_default();
        format!("{}: {}; {}", &text[range], warning.message(), warning.help())
    };
    compiled(body).warnings().iter().map(line).collect()
}

/// A grammar with `@` for each attribute, that attribute, an input, and its tree without and with.
const SPELLINGS: [[&str; 5]; 9] = [
    [
        "e = sum | product | _n; sum = @e '-' right; product = @e '*' right; right = e;",
        "left",
        "1*2-3",
        "1*(2-3)",
        "(1*2)-3",
    ],
    ["e = @e ('+' e | '-' e) | @e ('*' e | '/' e) | _n;", "left", "1-2-3", "1-(2-3)", "(1-2)-3"],
    [
        "e = @(e '+' e | e '-' e) | @(e '*' e | e '/' e) | _n;",
        "left",
        "8*3/2",
        "8*(3/2)",
        "(8*3)/2",
    ],
    ["e = e '+' e | @\"new\" e? | _n;", "right", "newa+b", "new(a+b)", "(newa)+b"],
    ["e = @both | _n; both = e '*' e | e '/' e;", "left", "8*3/2", "8*(3/2)", "(8*3)/2"],
    ["e = @e ('-' e)+ | _n;", "left", "1-2-3", "1-(2-3)", "(1-2)-3"],
    ["e = @l:e tail | _n; tail = '+' r:e | '-' r:e;", "left", "1-2+3", "1-(2+3)", "(1-2)+3"],
    [
        "#![skip(' ')] #![word('a'..='z')] e = e '+' e | @\"new\" e? | _n;",
        "right",
        "new a+b",
        "new (a+b)",
        "(new a)+b",
    ],
    [
        "#![lexer] #![skip(' ')] e = @(e \"or\" e | e '|' e) | _n;",
        "left",
        "1 or 2 | 3",
        "1 or (2 | 3)",
        "(1 or 2) | 3",
    ],
];

#[test]
fn each_spelling_is_warned_of_until_it_has_an_attribute() {
    for [grammar, attribute, input, without, with] in SPELLINGS {
        let (plain, mended) =
            (grammar.replace('@', ""), grammar.replace('@', &format!("#[{attribute}] ")));
        assert_eq!(grouped(&plain, input), without, "{plain}");
        assert_eq!(grouped(&mended, input), with, "{mended}");
        assert_eq!(warnings(&mended), [""; 0], "{mended}");
        let said = warnings(&plain);
        assert_eq!(said.len(), grammar.matches('@').count(), "{plain}: {said:?}");
        for (warning, rest) in said.iter().zip(grammar.split('@').skip(1)) {
            assert!(rest.starts_with(warning.split_once(": ").unwrap().0), "{warning}");
            assert!(warning.contains(&format!("write `#[{attribute}]` before this")), "{warning}");
        }
    }
}

#[test]
fn a_warning_shows_an_input_and_both_trees() {
    assert_eq!(
        warnings("e = (e '*' e | e '/' e) | '1';"),
        [
            "(e '*' e | e '/' e): each operator in this alternative is a level of its own, so `1*1/1` \
          is read as `1*(1/1)`; to make them one level and get `(1*1)/1`, write `#[left]` before \
          this alternative. To keep them apart, write it before each of them"
        ]
    );
}

#[test]
fn a_left_operand_may_stand_behind_a_name() {
    let grammar = "e = cond | e '+' e | _n; cond = #[right] test '?' e ':' e; test = e;";
    assert_eq!(grouped(grammar, "a?b:c?d:f"), "a?b:(c?d:f)");
    assert_eq!(grouped(grammar, "a+b?c:d+f"), "(a+b)?c:(d+f)");
    assert_eq!(warnings(grammar), [""; 0]);
    assert_eq!(warnings(&grammar.replace("#[right]", "")).len(), 1);
}

#[test]
fn what_reads_as_it_is_meant_gets_no_warning() {
    for grammar in [
        "e = e '+' e | unary | _n; unary = '-' e | '!' e;",
        "e = \"return\" e? | e '+' e | _n;",
        "e = binary | _n; binary = #[left] e '+' e | #[left] e '*' e;",
        "e = binary | _n; binary = e ('+' | '-') e | e ['*' | '/'] e;",
        "e = e '+' t | t; t = t '*' _n | _n;",
        "e = l:e op:('+' | '-') r:e | e '(' e ** ',' ')' | _n;",
    ] {
        assert_eq!(warnings(grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn an_optional_tail_goes_to_the_inner_operator() {
    let grammar = "e = #[right] '?' e '!' e (':' e)? | e '+' e | _n;";
    assert_eq!(grouped(grammar, "?a!?b!c:d"), "?a!(?b!c:d)");
}

#[test]
fn an_attribute_that_cannot_work_is_warned_of() {
    for grammar in [
        "e = #[nonassoc] e '<' _n | _n;",
        "e = #[nonassoc] _n '<' _n;",
        "e = #[right] e '^' _n | _n;",
        "e = #[left] _n '-' e | _n;",
        "e = #[left] l '-' e | _n; l = e | '*';",
        "e = #[left] (e '+' e | #[right] e '^' e) | _n;",
    ] {
        let said = warnings(grammar);
        assert!(matches!(&said[..], [one] if one.contains("has no effect")), "{grammar}: {said:?}");
    }
}

#[test]
fn a_rejection_by_nonassoc_does_not_ask_for_that_operator() {
    let parser = compiled("e = #[nonassoc] e \"<=\" e | e \"++\" e | _n;").parser();
    let error = parser.parse("1<=2<=3").unwrap_err();
    assert_eq!((error.offset(), error.expected().contains(b'<')), (4, false));
    assert!(!error.to_string().contains("<=\"") && error.to_string().contains("++"), "{error}");
}

#[test]
fn a_rule_that_is_used_by_itself_is_no_operator() {
    for rules in
        ["e = less | _n; less = #[nonassoc] e '<' e;", "e = #[nonassoc] less | _n; less = e '<' e;"]
    {
        let compiled = compiled(&format!("s = 'E' e | 'L' less; {rules}"));
        for (input, is_sentence) in
            [("E1<2", true), ("E1<2<3", false), ("L1<2<3", true), ("L1<2<3<4<5", false)]
        {
            assert_eq!(compiled.recognizer().accepts(input), is_sentence, "{input}");
            assert_eq!(compiled.parser().parse(input).is_ok(), is_sentence, "{input}");
        }
    }
}

#[test]
fn each_of_many_levels_with_nonassoc_holds() {
    let levels = |count| ('A'..).take(count).map(|c| format!("#[nonassoc] e '{c}' e | "));
    let grammar = |count| format!("e = {} '(' e ')' | _n;", levels(count).collect::<String>());
    let recognizer = compiled(&grammar(8)).recognizer();
    assert!(recognizer.accepts("1H1G1H1A1H1G(1G1)") && !recognizer.accepts("1B1H1C1B1"));
    let error = Compiler::from_body(grammar(9) + "_n = '1';").compile().unwrap_err();
    assert!(error.to_string().contains("than the limit of 8"), "{error}");
}

#[test]
fn a_label_is_kept_by_its_name_wherever_it_stands() {
    let grammar = "s = name:name (',' name:'#')* _x:'.'; name = 'a'; _unused = far:'f';";
    let names = |compiler: Compiler| {
        let tree = compiler.compile().unwrap().parser().parse("a,#,#.").unwrap();
        format!("{:?}", ["s", "name", "_x"].map(|name| tree.all(name).count()))
    };
    assert_eq!(names(Compiler::from_body(grammar)), "[1, 4, 0]");
    assert_eq!(names(Compiler::from_body(grammar).keep(["name", "_x", "far"])), "[0, 4, 1]");
}

#[test]
fn a_list_has_separators_between_its_items_alone() {
    let any = compiled("s = '[' x:_n ** ',' ']' 'a'+ ++ \"; \";").recognizer();
    assert!(["[]a", "[1]aa; a", "[1,2,3]a"].iter().all(|text| any.accepts(text)));
    assert!(!["[,]a", "[1,]a", "[12]a", "[]", "[]a; "].iter().any(|text| any.accepts(text)));
}

#[test]
fn mistakes_with_labels_and_lists_are_errors() {
    for (body, message) in [
        ("s = x: | 'a';", "a label names the item after it"),
        ("s = 'a' ** ','?;", "could repeat the separator or the whole list"),
        ("s = 'a'**;", "do not stack"),
        ("s = 'a' #[left] 'b';", "`#[left]` comes at the start"),
        ("e = e '+' e end:\"\" | 'n';", "the label `end` can be empty here"),
    ] {
        let error = Compiler::from_body(body).compile().unwrap_err().to_string();
        assert!(error.contains(message), "{body}: {error}");
    }
}

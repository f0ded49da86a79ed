//! BNF with brackets.

use murex_compiler::{Compiler, Notation};

use crate::support::{file, language, one_error, one_warning, plainly};

fn bnf(text: &str) -> Compiler {
    file("dyes.bnf", text)
}

#[test]
fn brackets_are_options_and_braces_repeat() {
    for rules in [
        "<number> ::= [ <sign> ] <digit> { <digit> }\n<sign> ::= + | -\n<digit> ::= 0 | 1",
        "<number>::=[<sign>]<digit>{<digit>}\n<sign>::=+|-\n<digit>::=0|1",
        "<number> ::= [ <sign> ] <digit>+ ;\n<sign> ::= '+' | '-' ;\n<digit> ::= \"0\" | \"1\" ;",
        "number ::= [ sign ] digit { digit }\nsign ::= '+' | '-'\ndigit ::= [0-1]",
        "number ::= [sign], digit, {digit}; sign ::= '+' | '-'; digit ::= '0' | '1';",
        "<number> ::= [ <sign> ] <bit> { <bit> } ; in base 2\n<sign> ::= '+' | '-'\n<bit> ::= [0-1]",
        "<number> -> [+|-] <digit> {<digit>}\n<digit> -> 0 | 1",
        "number → ( \"+\" | \"-\" )? digit+ ;\ndigit → \"0\" ... \"1\" ;",
    ] {
        plainly(bnf(rules), &["-1", "+01", "1"], &["g1", "-", "--1", " 1"]);
    }
    let quoted = "<number> ::= [ <sign> ] <digit>\n<sign> ::= '-'\n<digit> ::= '1'";
    plainly(Compiler::from_body(format!("ebnf({quoted:?});")), &["-1", "1"], &["g1"]);
}

#[test]
fn terminals_need_no_quotes() {
    let text = "<s> ::= <id> := <e> ; | if <e> then <s>
                <e> ::= <e> + <e> | <e>*<e> | ( <e> ) | <id> | <e> <op> <e>
                <op> ::= < | <= | <> | >
                <id> ::= a | b | ... | e";
    plainly(bnf(text), &["a:=(b+c)*e;", "ifa<=bthend:=a<>a;"], &["a:=b", "a:=f;", "a:=bb;"]);
    plainly(bnf("<s> ::= \" <t> \" | [ ] | ( | {\n<t> ::= x"), &["\"x\"", "[]", "(", "{"], &["x"]);
}

#[test]
fn signs_that_are_borrowed_from_regex() {
    plainly(
        bnf(r#"<s> ::= ("\\" | [a-c]){2} [eE] { "\"" } ;"#),
        &["\\ae", "abE\"\""],
        &["ae", "ab"],
    );
}

#[test]
fn empty_alternatives() {
    for empty in ["", "ε", "<empty>", "\"\"", "/* nothing */"] {
        let text = format!("<s> ::= {empty} | a <s> b | ( <t> ) c\n<t> ::= d | {empty}");
        language(bnf(&text.replace("( <t> )", "<t>")), &["", "aabb", "c", "adcb"], &["a"]);
    }
    plainly(bnf("s ::= 'a' t\nt ::= | 'b'"), &["a", "ab"], &["b"]);
    plainly(bnf("<s> ::= a <t> ;\n<t> ::= ;\n<t> ::= b ;"), &["a", "ab"], &["a;"]);
}

const SQL: &str = "Grammar of dye orders
=====================

--h2 Orders
--p
<order> ::= OLD
--/p

<order> ::=
    ORDER <dye>... [ { <comma> <dye> }... ] { NOW | LATER }  !! See the Syntax Rules.
  | <sign> ...

5.2 Signs

These are the signs.

<dye> ::= RED | SKY-BLUE
<comma> ::= , !! U+002C
<sign> ::= <bar> | <bars> | <bracket> | <quote> | <opener> | <closer> | <dots> | <end>
<bar> ::= |

<bars> ::=
  || !! <U+007C, U+007C>

## Brackets

<bracket> ::= [ | ??(
<quote> ::= '
<opener> ::= /*
<closer> ::= */
<dots> ::= ..
<end> ::= ;
<name> ::= !! See the Syntax Rules,
    which say more.
<letter> ::= any letter but: \\, ' | <dye>
";

#[test]
fn the_form_of_sql() {
    let members = ["ORDERREDRED,SKY-BLUENOW", "|||[??('/**/..;"];
    plainly(bnf(SQL), &members, &["ORDERRED", "ORDERREDNOWNOW", "", "."]);
    one_error(bnf(SQL).start("name"), "!! See the Syntax Rules,\n    which say more.", "prose");
    one_error(bnf(SQL).start("letter"), "any letter but: \\, '", "prose");
    let wrapper = "#![lexer] #![skip(' ')] #[ignore_case] include \"a.bnf\"; order";
    let wrapper = Compiler::from_body(wrapper).with_files(vec![("a.bnf".into(), SQL.into())]);
    language(wrapper, &["order red , Sky-Blue later"], &["order sky - blue now"]);
}

#[test]
fn a_second_reading_gets_a_warning() {
    let braces = bnf("<s> ::= BY { UP | DOWN }");
    one_warning(braces.clone(), "{", "`--notation bnf`");
    language(braces.clone(), &["BYUP"], &["BY"]);
    plainly(braces.notation(Notation::Bnf), &["BY", "BYUPUP"], &[]);

    let option = bnf("s ::= [ t ] 'b' [ 'c' ]\nt ::= 'a'");
    one_warning(option.clone(), "[ 'c' ]", "could be a class");
    language(option.clone(), &["ab", "bc"], &["tbc"]);
    plainly(option.notation(Notation::W3cEbnf), &["tb'"], &["ab"]);

    let class = bnf("s ::= [ab] 'c'\nab ::= 'x'");
    one_warning(class.clone(), "[ab]", "could be an option");
    language(class, &["ac"], &["xc"]);

    let infix = bnf("<e> ::= <e> + <d> | ( <e> ) | <d>\n<d> ::= '1'");
    one_warning(infix.clone(), "+", "could be a terminal of BNF");
    plainly(infix.notation(Notation::Bnf), &["(1+1)"], &["11"]);

    let bar = bnf("s ::=\n | 'a'");
    one_warning(bar.clone(), "|", "could be mere layout");
    language(bar, &["", "a"], &[]);
    language(bnf("s ::=\n | t\n | 'a'\nt ::=\n | 'b'"), &["a", "b"], &[""]);

    one_warning(bnf("<s> ::= ( a | b ) c"), "(", "could be a terminal");
    one_warning(bnf("<s> ::= <t>\n<t> ::= a | <s> ]"), "]", "no partner");
    one_warning(bnf("<s> ::= <t> ;\n<t> ::= <u> ;\n<u> ::= a"), ";", "some rules do not end");
    one_warning(bnf("<s> : a | b\n<t> ::= c"), "<s> : a | b", "skipped as text");
}

#[test]
fn a_bare_word_is_a_rule_if_another_source_has_it() {
    let text = "<s> ::= NUMBER | <s> \"+\" NUMBER";
    one_warning(bnf(text), "NUMBER", "read as a terminal");
    let wrapped = format!("ebnf({text:?}); NUMBER = '0'..='9';");
    plainly(Compiler::from_body(wrapped), &["1+2"], &["NUMBER"]);
}

#[test]
fn mistakes() {
    for (text, place, words) in [
        ("<s> ::= [ 'a' { 'b' }", "[", "unclosed"),
        ("<s> ::= { 'a' } ]", "]", "closes nothing"),
        ("<s> ::= { 'a' } 'b", "'", "never ends"),
        ("<s> ::= { “a” }", "“", "typographic"),
        ("s ::= { 'a' } % 'b'", "%", "unexpected `%`"),
        ("<s> ::= { <t> }", "<t>", "unknown name"),
        ("<s> ::= 'a' | ? any 'b' ?", "? any 'b' ?", "prose"),
        ("<s> ::= 1 | 2 | ...", "...", "prose"),
    ] {
        one_error(bnf(text), place, words);
    }
    let deep = format!("<s> ::= {}a{}", "{ ".repeat(20_000), " }".repeat(20_000));
    one_error(Compiler::from_bnf(deep), "{", "nested deeper");
}

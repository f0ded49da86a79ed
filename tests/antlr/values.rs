//! Typed values from an ANTLR grammar.

#[murex::grammar(include "antlr/grammars/TemplateParser.g4";)]
#[derive(Debug, PartialEq)]
struct Template<'a> {
    #[rule(NAME)]
    names: Vec<&'a str>,
    #[rule(STRING)]
    strings: Vec<&'a str>,
}

#[test]
fn tokens_fill_fields() {
    let template = Template::parse(r#"a {{ b 'c' {{ "d" e }} }}"#).unwrap();
    assert_eq!(template, Template { names: vec!["b", "e"], strings: vec!["'c'", "\"d\""] });
}

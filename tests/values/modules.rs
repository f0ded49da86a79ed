//! Modules of types that hold one another.

#[murex::grammar(
    document = _gap value _gap;
    value    = list | table | string | yes | null;
    list     = '[' (value (',' value)*)? ']';
    table    = '{' (entry (',' entry)*)? '}';
    entry    = key ':' value;
    key      = string;
    string   = ('A'..='Z')+;
    yes      = "true" | "false";
    null     = '-';
    _gap     = ' '*;
)]
pub mod data {
    //! The types keep their documentation, derives and methods.

    #[derive(Clone, Debug, PartialEq)]
    pub enum Value<'a> {
        List(Vec<Value<'a>>),
        Table { entry: Vec<Entry<'a>> },
        Text(String<'a>),
        Yes(bool),
        Null,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Entry<'a> {
        pub key: String<'a>,
        pub content: Value<'a>,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct String<'a>(pub &'a str);

    pub const NULL: Value = Value::Null;

    impl Value<'_> {
        pub fn is_null(&self) -> bool {
            *self == NULL
        }
    }
}

use data::{Entry, String, Value};

#[test]
fn a_field_stops_at_a_node_with_a_type_of_its_own() {
    let list = Value::List(vec![Value::Text(String("B")), Value::List(vec![Value::Yes(false)])]);
    let entry = vec![
        Entry { key: String("A"), content: list },
        Entry { key: String("C"), content: Value::Null },
    ];
    assert_eq!(Value::parse(" {A:[B,[false]],C:-} "), Ok(Value::Table { entry }));
    assert!(Value::parse("-").unwrap().is_null());
}

#[test]
fn a_variant_takes_what_is_inside_its_node() {
    #[murex::grammar(item = number | range; range = number '-' number; number = '0'..='9';)]
    mod items {
        #[derive(Debug, PartialEq)]
        pub enum Item<'a> {
            Number(u8),
            Range(&'a str),
        }
    }
    assert_eq!(items::Item::parse("1-2"), Ok(items::Item::Range("1-2")));
    assert_eq!(items::Item::parse("1"), Ok(items::Item::Number(1)));
}

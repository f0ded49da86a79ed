//! Which nodes a field takes, and what it makes of them.

use std::net::Ipv4Addr;
use std::ops::Range;

#[test]
fn each_kind_of_value_and_count() {
    #[murex::grammar(
        line = name ' ' ip (':' port)? '!'? quiet? (' ' Tag)*;
        name = ['a'..='z' | 'é']+; ip = ['0'..='9' | '.']+; port = ('0'..='9')+;
        quiet = '~'; Tag = 'a'..='z';
    )]
    #[derive(Debug, PartialEq)]
    struct Line<'a> {
        name: &'a str,
        ip: Ipv4Addr,
        port: Option<Box<u16>>,
        quiet: bool,
        tag: Vec<char>,
        #[rule(line)]
        r#all: Range<usize>,
        #[rule(name | ip)]
        bytes: Vec<&'a [u8]>,
    }
    let text = String::from("café 10.0.0.1:80~ x y");
    let line = Line::parse(&text).unwrap();
    let (ip, bytes) = (Ipv4Addr::new(10, 0, 0, 1), vec!["café".as_bytes(), b"10.0.0.1"]);
    let right = Line {
        name: "café",
        ip,
        port: Some(Box::new(80)),
        quiet: true,
        tag: vec!['x', 'y'],
        all: 0..22,
        bytes,
    };
    assert_eq!(line, right);
    assert_eq!(line.name.as_ptr(), text.as_ptr());
    let plain = Line::parse_bytes(b"a 1.1.1.1!").unwrap();
    assert_eq!((plain.port, plain.quiet, plain.tag), (None, false, vec![]));
}

#[test]
fn fields_of_one_rule_take_its_nodes_in_order() {
    #[murex::grammar(n = '0'..='9'; n n+)]
    #[derive(Debug, PartialEq)]
    struct Row(#[rule(n)] u8, #[rule(n)] Option<u8>, #[rule(n)] Vec<u8>, #[rule(n)] u8);
    assert_eq!(Row::parse("12"), Ok(Row(1, None, vec![], 2)));
    assert_eq!(Row::parse("123"), Ok(Row(1, Some(2), vec![], 3)));
    assert_eq!(Row::parse("12345"), Ok(Row(1, Some(2), vec![3, 4], 5)));
}

#[test]
fn one_type_has_the_whole_sentence_unless_it_holds_itself() {
    #[murex::grammar(sum = sum '+' sum | number; number = '0'..='9';)]
    struct Flat {
        number: Vec<u8>,
    }
    assert_eq!(Flat::parse("1+2+3").unwrap().number, [1, 2, 3]);

    #[murex::grammar(list = '[' (number | list)* ']'; number = '0'..='9';)]
    struct Nested {
        number: Vec<u8>,
        list: Vec<Self>,
    }
    let nested = Nested::parse("[1[2]3]").unwrap();
    assert_eq!((&nested.number[..], &nested.list[0].number[..]), (&[1, 3][..], &[2][..]));
}

#[test]
fn an_enum_on_its_own() {
    #[murex::grammar(abnf("size = pixels / auto-size\npixels = 1*DIGIT\nauto-size = \"auto\"");)]
    #[derive(Debug, PartialEq)]
    enum Size {
        Pixels(u32),
        AutoSize,
    }
    assert_eq!(
        (Size::parse("80"), Size::parse("AUTO")),
        (Ok(Size::Pixels(80)), Ok(Size::AutoSize))
    );
}

#[test]
fn a_rule_of_one_source_among_several() {
    #[murex::grammar(
        abnf("left = part\npart = ALPHA") as words;
        abnf("right = part\npart = DIGIT") as numbers;
        left right
    )]
    struct Pair {
        #[rule(words::part)]
        word: char,
        #[rule(numbers::part)]
        number: u8,
    }
    let pair = Pair::parse("x7").unwrap();
    assert_eq!((pair.word, pair.number), ('x', 7));
}

#[test]
fn a_type_from_a_declarative_macro() {
    macro_rules! record {
        ($visibility:vis $name:ident, $field:ident: $ty:ty) => {
            #[murex::grammar($field = '0'..='9'; $field*)]
            $visibility struct $name { $field: $ty }
        };
    }
    record!(pub(crate) Digits, digit: Vec<u8>);
    assert_eq!(Digits::parse("42").unwrap().digit, [4, 2]);
}

#[test]
fn a_converted_type_may_name_the_lifetime() {
    struct Shouted<'a>(std::borrow::Cow<'a, str>);
    impl std::str::FromStr for Shouted<'_> {
        type Err = std::convert::Infallible;
        fn from_str(text: &str) -> Result<Self, Self::Err> {
            Ok(Self(text.to_uppercase().into()))
        }
    }
    #[murex::grammar(s = word '!'; word = ('a'..='z')+;)]
    struct Call<'text> {
        word: Shouted<'text>,
    }
    assert_eq!(Call::parse("hey!").unwrap().word.0, "HEY");
}

#[test]
fn a_field_takes_the_version_of_each_grammar_in_a_document() {
    #[murex::grammar(
        abnf("Request for Comments: 1\n\n   s = 2t\n   t = \"a\"\n\nAppendix A.  More\n\n   u = 2t\n   t = \"b\"\n");
        s u
    )]
    struct Both {
        t: Vec<char>,
    }
    assert_eq!(Both::parse("aabb").unwrap().t, ['a', 'a', 'b', 'b']);
}

#[test]
fn a_list_may_have_more_nodes_than_the_check_counts() {
    #[murex::grammar(code = digit{6}; digit = '0'..='9';)]
    struct Code {
        digit: Vec<u8>,
    }
    assert_eq!(Code::parse("314159").unwrap().digit, [3, 1, 4, 1, 5, 9]);
}

//! `#[murex(…)]`, `Spanned`, and text in boxes.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::num::ParseIntError;
use std::ops::Range;
use std::rc::Rc;

use murex::{Parse, Spanned, ValueError, ValueErrorKind};

fn spanned<T>(value: T, span: Range<usize>) -> Spanned<T> {
    Spanned { value, span }
}

fn hex(text: &str) -> Result<u8, ParseIntError> {
    u8::from_str_radix(text, 16)
}

#[derive(Debug, PartialEq)]
pub struct Span(usize, usize);

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self(range.start, range.end)
    }
}

#[test]
fn a_struct_has_its_own_span_and_text() {
    #[murex::grammar(#![skip(' ')] list = item*; #[token] item = digit+; digit = '0'..='9';)]
    mod list {
        pub struct List<'a>(pub Vec<Item<'a>>);
        pub struct Item<'a> {
            #[murex(span)]
            pub own: super::Span,
            #[murex(text)]
            pub text: &'a str,
            #[murex(text)]
            pub number: u32,
            #[murex(text)]
            pub bytes: Vec<u8>,
            #[murex(text, with = super::hex)]
            pub hex: u8,
            #[murex(default)]
            pub digit: Option<bool>,
        }
    }
    let list::List(items) = list::List::parse(" 7 12 ").unwrap();
    let list::Item { own, text, number, bytes, hex, digit } = items.last().unwrap();
    assert_eq!((own, *text, *number, &bytes[..]), (&Span(3, 5), "12", 12, &b"12"[..]));
    assert_eq!((*hex, *digit), (18, None));
}

#[test]
fn text_goes_into_any_pointer() {
    #[murex::grammar(s = w ' ' w ' ' w ' ' w ' ' w ' ' w; w = 'a'..='z';)]
    struct Words<'a>(
        #[rule(w)] Cow<'a, str>,
        #[rule(w)] Cow<'static, str>,
        #[rule(w)] Box<str>,
        #[rule(w)] Rc<str>,
        #[rule(w)] Box<[u8]>,
        #[rule(w)] Spanned<Box<Spanned<char>>>,
    );
    let Words(a, b, c, d, e, f) = Words::parse("a b c d e f").unwrap();
    assert!(matches!(a, Cow::Borrowed("a")));
    assert_eq!((&*b, &*c, &*d, &*e), ("b", "c", "d", &b"e"[..]));
    assert_eq!(f, spanned(Box::new(spanned('f', 10..11)), 10..11));
}

#[test]
fn with_converts_each_node() {
    fn is_on(text: &str) -> Result<bool, ()> {
        Ok(text == "on")
    }
    #[murex::grammar(s = a:h (':' b:h)? (',' c:h)* ' ' state; h = ['0'..='9' | 'a'..='f']+; state = "on" | "off";)]
    #[derive(Debug, PartialEq)]
    struct Bytes {
        #[murex(with = hex)]
        a: u8,
        #[murex(with = hex)]
        b: Option<Spanned<u8>>,
        #[murex(with = hex)]
        c: Vec<u8>,
        #[murex(with = is_on)]
        state: bool,
    }
    let value = Bytes { a: 255, b: Some(spanned(16, 3..5)), c: vec![1, 10], state: false };
    assert_eq!(Bytes::parse("ff:10,1,a off"), Ok(value));
    let error = Bytes::parse("1,100 on").unwrap_err();
    assert_eq!((error.kind(), error.range()), (ValueErrorKind::Conversion, 2..5));
    assert_eq!(error.source().unwrap().downcast_ref(), hex("100").err().as_ref());
    assert_eq!(error.clone(), error);
}

#[derive(Debug)]
struct Borrowing<'a>(&'a str);

impl fmt::Display for Borrowing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "not {}", self.0)
    }
}

impl Error for Borrowing<'_> {}

#[test]
fn an_error_is_a_source_where_its_type_allows() {
    fn borrows(text: &str) -> Result<(), Borrowing<'_>> {
        Err(Borrowing(text))
    }
    fn boxed(_: &str) -> Result<(), Box<dyn Error + Send + Sync>> {
        Err(fmt::Error.into())
    }
    fn local(_: &str) -> Result<(), Box<dyn Error>> {
        Err("local".into())
    }
    fn silent(_: &str) -> Result<(), ()> {
        Err(())
    }
    #[murex::grammar(s = borrows:'a' | boxed:'b' | local:'c' | silent:'d' | parsed:'e' | generic:'f';)]
    #[derive(Debug, PartialEq)]
    enum Failing {
        #[murex(with = borrows)]
        Borrows(()),
        #[murex(with = boxed)]
        Boxed(()),
        #[murex(with = local)]
        Local(()),
        #[murex(with = silent)]
        Silent(()),
        Parsed(u8),
        #[murex(with = str::parse)]
        Generic(u8),
    }
    let seen = |input| {
        let error = Failing::parse(input).unwrap_err();
        let reason = error.to_string().split("\": ").nth(1).unwrap_or_default().to_owned();
        (reason, error.source().is_some())
    };
    assert_eq!(seen("a"), ("not a".into(), false));
    assert_eq!(seen("b"), (fmt::Error.to_string(), true));
    assert_eq!(seen("c"), ("local".into(), false));
    assert_eq!(seen("d"), (String::new(), false));
    assert_eq!(
        [seen("e"), seen("f")],
        [(); 2].map(|()| ("invalid digit found in string".into(), true))
    );

    fn is_portable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_portable::<ValueError>();
}

/// The same test with skipped text alone, with words, and with a lexer.
macro_rules! three_ways {
    ($($name:ident { $($option:tt)* })*) => {$(
        #[test]
        fn $name() {
            #[murex::grammar(
                $($option)*
                #![skip(' ' | comment)]
                #![keep_skipped(comment)]
                file  = entry*;
                entry = name:name op:['=' | ':'] value ';';
                value = "nil" | op:('-' | "not") value | '[' value ** ',' ']' | number;
                path  = name ++ '.';
                #[token] name   = ('A'..='Z')+;
                #[token] number = ('0'..='9')+;
                comment = '{' [^ '}']* '}';
            )]
            mod ast {
                #[derive(Debug, PartialEq)]
                pub struct File<'a> {
                    pub entries: Vec<Entry<'a>>,
                    pub comment: Vec<&'a str>,
                }
                #[derive(Debug, PartialEq)]
                #[murex(start)]
                pub struct Entry<'a> {
                    pub name: &'a str,
                    pub op: murex::Spanned<Sign>,
                    pub value: Value,
                    pub comment: bool,
                }
                #[derive(Debug, PartialEq)]
                #[rule(op)]
                pub enum Sign {
                    #[murex(text = "=")]
                    Equals,
                    #[murex(text = ":")]
                    Colon,
                }
                #[derive(Debug, PartialEq)]
                #[rule(op)]
                pub enum Prefix {
                    #[murex(text = "-")]
                    Minus,
                    #[murex(text = "not")]
                    Not,
                }
                #[derive(Debug, PartialEq)]
                pub struct Value {
                    #[murex(span)]
                    pub span: std::ops::Range<usize>,
                    pub op: Option<Prefix>,
                    pub value: Vec<Value>,
                }
                #[derive(Debug, PartialEq)]
                #[murex(start)]
                pub struct Path<'a>(#[rule(name)] pub Vec<&'a str>);
                #[murex(ignore)]
                #[cfg(test)]
                pub struct Helper<T>(pub T);
            }
            use ast::*;
            let file = File::parse("{a} K : not 1; {b} L {c} = nil; {d}").unwrap();
            assert_eq!(file.comment, ["{a}", "{b}", "{d}"]);
            let one = Value { span: 12..13, op: None, value: vec![] };
            let value = Value { span: 8..13, op: Some(Prefix::Not), value: vec![one] };
            let first = Entry { name: "K", op: spanned(Sign::Colon, 6..7), value, comment: false };
            assert_eq!((&file.entries[0], file.entries[1].comment), (&first, true));

            assert_eq!(Entry::parse(" M=[1, -2];").unwrap().value.value[1].op, Some(Prefix::Minus));
            assert!(Entry::parse("M=1; N=2;").is_err() && File::parse("A.B").is_err());
            assert_eq!(Path::parse("A . B"), Ok(Path(vec!["A", "B"])));
            assert_eq!(Path::PARSER.parse("A.B").unwrap().all("name").count(), Helper(2).0);
        }
    )*};
}

three_ways! {
    entries_labels_and_comments {}
    entries_labels_and_comments_among_words { #![word('a'..='z' | 'A'..='Z')] }
    entries_labels_and_comments_with_a_lexer { #![lexer] }
}

#[test]
fn variants_with_a_text_stand_beside_those_with_a_rule() {
    #[murex::grammar(value = "null" | name | number; name = ('a'..='z')+; number = '0'..='9';)]
    #[derive(Debug, PartialEq)]
    enum Value<'a> {
        #[murex(text = "null")]
        Null,
        #[murex(text = "self")]
        This,
        Name(&'a str, #[murex(span)] Range<usize>),
        Number(u8),
    }
    let values = ["null", "self", "nul", "1"].map(|text| Value::parse(text).unwrap());
    assert_eq!(values, [Value::Null, Value::This, Value::Name("nul", 0..3), Value::Number(1)]);
}

#[test]
fn a_label_fits_its_field_in_the_places_of_its_owner() {
    #[murex::grammar(
        e      = sum | assign | n:'1';
        sum    = left:e '+' right:e;
        assign = '[' left:name '=' right:e ']';
        name   = 'x';
    )]
    mod ast {
        #[derive(Debug)]
        pub enum E {
            Sum { left: Box<E>, right: Box<E> },
            Assign { left: Name, right: Box<E> },
            N,
        }
        #[derive(Debug)]
        pub struct Name;
    }
    let sum = ast::E::parse("1+[x=1]").unwrap();
    let ast::E::Sum { left, right } = sum else { panic!("{sum:?}") };
    assert!(matches!(*left, ast::E::N));
    assert!(
        matches!(*right, ast::E::Assign { left: ast::Name, right } if matches!(*right, ast::E::N))
    );
}

#[test]
fn items_may_come_from_a_macro() {
    macro_rules! module {
        ($ty:ty, $($item:item)*) => {
            #[murex::grammar(pair = key '=' n*; key = 'k'; n = '1';)]
            mod made {
                $($item)*
                pub struct Pair(pub Key, #[rule(n)] pub $ty);
            }
        };
    }
    module! { Vec<u16>, pub const TWO: usize = if true { 2 } else { 3 }; pub struct Key(pub char); }
    let made::Pair(key, numbers) = made::Pair::parse("k=11").unwrap();
    assert_eq!((key.0, numbers.len()), ('k', made::TWO));
}

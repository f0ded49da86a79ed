//! Rejections, failed conversions and limits.

use std::str::FromStr;

use murex::{Limits, ValueError, ValueErrorKind};

/// Has an error that cannot be displayed.
#[derive(Debug)]
struct Even;

impl FromStr for Even {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text.len().is_multiple_of(2).then_some(Self).ok_or(())
    }
}

/// Has an error that quotes its input.
#[derive(Debug)]
struct Never;

impl FromStr for Never {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Err(format!("no '{text}'"))
    }
}

#[murex::grammar(
    small = ('0'..='9')+; even = 'e'+; never = '\u{1B}'; text = [b'\x80'..=b'\xFF'];
    "é\n é" (small | even | never | text)
)]
#[derive(Debug)]
#[allow(dead_code, reason = "these tests look at the errors")]
enum Item<'a> {
    Small(u8),
    Even(Even),
    Never(Never),
    Text(&'a str),
}

#[test]
fn each_kind_has_its_position() {
    let error = |rest: &[u8]| {
        let error = Item::parse_bytes(&["é\n é".as_bytes(), rest].concat()).unwrap_err();
        assert_eq!((error.offset(), error.line(), error.column()), (6, 2, 3));
        (error.kind(), error.to_string()["line 2, column 3: ".len()..].to_owned())
    };
    let conversion = |message: &str| (ValueErrorKind::Conversion, message.to_owned());
    assert_eq!(
        error(b"256"),
        conversion("invalid `small` \"256\": number too large to fit in target type")
    );
    assert_eq!(error(b"e"), conversion("invalid `even` \"e\""));
    assert_eq!(error(b"\x1B"), conversion(r#"invalid `never` "\u{1b}": no '\u{1b}'"#));
    assert_eq!(error(b"\xFF"), conversion("invalid `text` \"\u{FFFD}\": it is not UTF-8"));
    assert!(error(&[b'9'; 1000]).1.len() < 120);
    assert_eq!(error(b"x").0, ValueErrorKind::Rejected);

    let boxed: Box<dyn std::error::Error + Send + Sync> = Item::parse("").unwrap_err().into();
    assert!(
        boxed.downcast_ref::<ValueError>().unwrap().syntax().unwrap().expected().contains(0xC3)
    );
}

#[murex::grammar(expr = sum | '(' expr ')' | number; sum = expr '+' expr; number = '0'..='9';)]
mod calc {
    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Sum(Box<Sum>),
        #[rule(expr)]
        Group(Box<Expr>),
        Number(u32),
    }
    #[derive(Clone, Debug, PartialEq)]
    pub struct Sum(pub Expr, pub Expr);
}

fn on_stack(bytes: usize, test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(bytes).spawn(test).unwrap().join().unwrap();
}

fn nested(levels: usize) -> String {
    "(".repeat(levels - 1) + "1" + &")".repeat(levels - 1)
}

#[test]
fn the_depth_limit_is_safe_and_can_be_raised() {
    on_stack(2 << 20, || {
        let (text, deeper) = (nested(512), nested(513));
        let deepest = calc::Expr::parse(&text).unwrap();
        assert!(deepest.clone() == deepest && format!("{deepest:?}").len() > 512);
        for input in [deeper, nested(1_000_000), "1+".repeat(1_000_000) + "1"] {
            let error = calc::Expr::parse(&input).unwrap_err();
            assert_eq!(error.kind(), ValueErrorKind::LimitExceeded);
            assert!(error.to_string().contains("max_value_depth"));
        }
        let shallow = calc::Expr::parse_with("((1))", Limits::default().max_depth(1)).unwrap_err();
        assert_eq!((shallow.kind(), shallow.offset()), (ValueErrorKind::LimitExceeded, 1));
    });
    on_stack(4096 * 10_000, || {
        assert!(
            calc::Expr::parse_with(&nested(10_000), Limits::default().max_value_depth(10_000))
                .is_ok()
        );
    });
}

#[test]
fn huge_types_meet_the_limit_before_the_end_of_the_stack() {
    struct Huge([u8; 8192]);
    impl FromStr for Huge {
        type Err = ();

        fn from_str(text: &str) -> Result<Self, ()> {
            Ok(Self([text.len() as u8; 8192]))
        }
    }
    #[murex::grammar(group = open group? ')'; open = '(';)]
    struct Group {
        open: Huge,
        group: Option<Box<Self>>,
    }
    on_stack(2 << 20, || {
        assert_eq!(Group::parse("(())").unwrap().group.unwrap().open.0[8191], 1);
        let error = Group::parse(&("(".repeat(500) + &")".repeat(500))).err().unwrap();
        assert_eq!(error.kind(), ValueErrorKind::LimitExceeded);
    });
}

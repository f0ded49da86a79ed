//! JSON in winnow: over bytes, dispatching on the first one, with errors that carry nothing.

use winnow::combinator::{dispatch, empty, fail, opt, peek, repeat, separated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

type Outcome = Result<(), EmptyError>;

pub fn accepts(text: &str) -> bool {
    (space, value).parse(text.as_bytes()).is_ok()
}

fn value(input: &mut &[u8]) -> Outcome {
    dispatch! { peek(any);
        b'"' => string,
        b'-' | b'0'..=b'9' => number,
        b'{' => object,
        b'[' => array,
        b't' => "true".void(),
        b'f' => "false".void(),
        b'n' => "null".void(),
        _ => fail,
    }
    .parse_next(input)?;
    space(input)
}

fn object(input: &mut &[u8]) -> Outcome {
    let member = (string, space, b':', space, value);
    let members = separated::<_, _, (), _, _, _, _>(0.., member, (b',', space));
    (b'{', space, members, b'}').void().parse_next(input)
}

fn array(input: &mut &[u8]) -> Outcome {
    let items = separated::<_, _, (), _, _, _, _>(0.., value, (b',', space));
    (b'[', space, items, b']').void().parse_next(input)
}

fn string(input: &mut &[u8]) -> Outcome {
    let rest = repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain));
    (b'"', plain, rest, b'"').void().parse_next(input)
}

fn plain(input: &mut &[u8]) -> Outcome {
    take_while(0.., |byte| byte >= b' ' && byte != b'"' && byte != b'\\').void().parse_next(input)
}

fn escape(input: &mut &[u8]) -> Outcome {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number(input: &mut &[u8]) -> Outcome {
    let integer = dispatch! { peek(any); b'0' => any.void(), _ => digits };
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digits);
    (opt(b'-'), integer, opt((b'.', digits)), opt(exponent)).void().parse_next(input)
}

fn digits(input: &mut &[u8]) -> Outcome {
    take_while(1.., AsChar::is_dec_digit).void().parse_next(input)
}

fn space(input: &mut &[u8]) -> Outcome {
    take_while(0.., |byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).void().parse_next(input)
}

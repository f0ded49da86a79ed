//! Wide steps, windows and the stack's spills, at every length and alignment, against `serde_json`
//! and against the table that has none of them.

use fastrand::Rng;
use murex::{Recognizer, murex};
use serde::de::IgnoredAny;

use crate::{BALANCED, HEADED_JSON, JSON};

static COMPACT: Recognizer = murex! { #![compact] include "../examples/json.murex"; json };

fn value(rng: &mut Rng, depth: usize) -> String {
    let scalars = ["0", "-12.5e+3", "true", "false", "null", r#""a\u00e9\n[""#, "\"é€😀\"", "\"\""];
    let kind = rng.u8(..3);
    let space = rng.choice(["", "", " ", "\r\n    "]).unwrap();
    let mut items = |key: &str| {
        let items: Vec<_> =
            (0..rng.usize(..4)).map(|_| key.to_owned() + &value(rng, depth - 1)).collect();
        items.join(",")
    };
    match kind {
        0 if depth > 0 => format!("[{}{space}]", items("")),
        1 if depth > 0 => format!("{space}{{{}}}", items("\"k\":")),
        _ => rng.choice(scalars).unwrap().to_owned() + space,
    }
}

fn is_json(text: &[u8]) -> bool {
    str::from_utf8(text).is_ok_and(|text| serde_json::from_str::<IgnoredAny>(text).is_ok())
}

#[test]
fn a_fault_is_found_at_every_offset_and_alignment() {
    let mut rng = Rng::with_seed(5);
    for round in 0..400 {
        let padding = " ".repeat(round % 9);
        let text = format!("{padding}[{}]", value(&mut rng, 5)).into_bytes();
        assert!(JSON.accepts(&text));
        for at in 0..text.len().min(120) {
            let mut damaged = text.clone();
            damaged[at] = *rng.choice(b"[]{},:\"\\0e \x01\x80\xC3").unwrap();
            for input in [&damaged[..], &text[..at]] {
                assert_eq!(JSON.accepts(input), is_json(input), "{}", input.escape_ascii());
                assert_eq!(
                    JSON.validate(input),
                    COMPACT.validate(input),
                    "{}",
                    input.escape_ascii()
                );
            }
        }
    }
}

#[test]
fn handing_back_loses_nothing_at_any_offset() {
    let mut rng = Rng::with_seed(6);
    for half in 0..200 {
        let header = "a".repeat(2 * half) + ":";
        let items: Vec<_> = (0..40).map(|_| value(&mut rng, 4)).collect();
        let mut text =
            format!("[[[{}]],[{}]]", items[..9].join(","), items[9..].join(",")).into_bytes();
        for _ in 0..4 {
            let outcome = HEADED_JSON.validate([header.as_bytes(), &text].concat());
            assert_eq!(outcome.is_ok(), is_json(&text));
            assert_eq!(
                outcome.map_err(|error| (error.offset() - header.len(), error.expected())),
                COMPACT.validate(&text).map_err(|error| (error.offset(), error.expected()))
            );
            text.remove(rng.usize(text.len() * 3 / 4..text.len()));
        }
    }
}

#[test]
fn brackets_of_several_kinds_match_through_every_spill() {
    let mixed = murex!(#![deterministic] mu x. ('(' x ')' | '[' x ']' | '<' x '>' | ' ')*);
    let mut rng = Rng::with_seed(7);
    for _ in 0..300 {
        let (mut text, mut closers, mut last_closer) = (Vec::new(), Vec::new(), 0);
        for target in [rng.usize(1..200), rng.usize(..200), rng.usize(..200), 0] {
            while closers.len() != target {
                if closers.is_empty() || (closers.len() < target) == (rng.u8(..4) > 0) {
                    let pair = rng.choice([b"()", b"[]", b"<>"]).unwrap();
                    text.push(pair[0]);
                    closers.push(pair[1]);
                } else {
                    if rng.u8(..50) == 0 || last_closer == 0 {
                        last_closer = text.len();
                    }
                    text.extend(closers.pop());
                }
            }
        }
        assert!(mixed.accepts(&text));
        let round = text.iter().map(|byte| if b"([<".contains(byte) { b'(' } else { b')' });
        assert!(BALANCED.accepts(round.collect::<Vec<_>>()));
        text[last_closer] = if text[last_closer] == b')' { b']' } else { b')' };
        assert_eq!(mixed.validate(&text).unwrap_err().offset(), last_closer);
    }
}

#[test]
fn a_skipped_run_ends_at_the_right_byte() {
    // The bytes on either side of each range of a string's loop, and what lies outside of all.
    let intruders: [&[u8]; 9] =
        [b"\x1F", b"!", b"\"", b"#", b"\\", b"]\x7F", b"\x80", "é".as_bytes(), b"\\n"];
    for length in 0..1400 {
        for intruder in intruders {
            let text =
                [b"[[\"", &b"x".repeat(length)[..], intruder, &[b'y'; 200], b"\"]]"].concat();
            assert_eq!(JSON.accepts(&text), is_json(&text), "{length} {intruder:?}");
            assert_eq!(JSON.validate(&text), COMPACT.validate(&text), "{length} {intruder:?}");
        }
    }
}

#[test]
fn runs_are_skipped_within_their_class_alone() {
    let scattered = murex!(['a'..='c' | 'e'..='g' | 'i'..='k' | 'm'..='o' | 'q' | 's']* ';');
    let anything = murex!((b'\x00'..=b'\xFF')*);
    let all_but_one = murex!([^ b'\x80']* ';');
    for byte in 0..=u8::MAX {
        for at in 860..930 {
            let mut text = [&[b'a'; 1000][..], b";"].concat();
            text[at] = byte;
            assert_eq!(scattered.accepts(&text), b"abcefgijkmnoqs".contains(&byte));
            assert_eq!(all_but_one.accepts(&text), byte != 0x80);
            assert!(anything.accepts(&text));
        }
    }
}

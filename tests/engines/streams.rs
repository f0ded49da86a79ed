//! Input in chunks.

use std::io::Write;

use murex::{Error, ErrorKind, Recognizer};

use crate::{BALANCED, EVEN_PALINDROME, HEADED_JSON, JSON, on_small_stack};

/// Feeds `input`, cut after each byte whose bit is set in `cuts`.
fn in_chunks(recognizer: Recognizer, input: &[u8], cuts: u32) -> Result<(), Error> {
    let mut stream = recognizer.stream();
    let mut start = 0;
    for end in (1..input.len()).filter(|end| cuts >> (end - 1) & 1 != 0).chain([input.len()]) {
        stream.feed(&input[start..end])?;
        stream.feed("")?;
        start = end;
    }
    stream.finish()
}

#[test]
fn every_way_of_cutting_gives_the_same_place() {
    let cases: [(Recognizer, &[u8], _); 6] = [
        (JSON, "[\r\n\"é😀\"]".as_bytes(), None),
        (JSON, "[\r\n\"é😀\"x".as_bytes(), Some((11, 2, 5))),
        (JSON, "\r\n\r\n[\"€\",é".as_bytes(), Some((11, 3, 6))),
        (JSON, b"\n\"\xC3\xA9\xF0\x9F\x98x", Some((7, 2, 3))),
        (JSON, b"\n\"\xC3\xA9\xF0\x9F", Some((6, 2, 3))),
        (HEADED_JSON, "aaaaaa:\r\n\"é\n".as_bytes(), Some((12, 2, 3))),
    ];
    for (recognizer, input, place) in cases {
        let whole = recognizer.validate(input);
        assert_eq!(whole.as_ref().err().map(|e| (e.offset(), e.line(), e.column())), place);
        for cuts in 0..1 << (input.len() - 1) {
            assert_eq!(in_chunks(recognizer, input, cuts), whole, "{cuts:b}");
        }
    }
}

#[test]
fn an_error_stays() {
    let mut stream = BALANCED.stream();
    let error = stream.feed("())").unwrap_err();
    assert_eq!(stream.feed("()"), Err(error.clone()));
    assert_eq!(stream.feed(""), Err(error.clone()));
    assert_eq!(stream.clone().finish(), Err(error));
    assert!(!stream.is_accepting() && !stream.expected().contains(b'('));
}

#[test]
fn asking_to_finish_early_loses_nothing() {
    let mut stream = BALANCED.stream();
    stream.feed("(").unwrap();
    assert_eq!(stream.finish().unwrap_err().kind(), ErrorKind::Incomplete);
    assert_eq!(stream.feed(")").and(stream.finish()), Ok(()));
}

#[test]
fn a_write_that_fails_has_taken_nothing() {
    let mut stream = JSON.stream();
    assert_eq!(stream.write(b"[1,]2").unwrap(), 3);
    assert_eq!(stream.write(b"]2").unwrap_err().kind(), std::io::ErrorKind::InvalidData);
    assert!(stream.write(b"2]").is_err() && stream.finish().is_err());
    assert!(JSON.stream().write(b"]").is_err() && JSON.stream().write_all(b"[1,]").is_err());
}

#[test]
fn a_write_error_holds_the_error() {
    let mut stream = JSON.stream();
    assert_eq!(stream.write(b"[1,").unwrap(), 3);
    let error = std::io::copy(&mut &b"]"[..], &mut stream).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::InvalidData);
    assert_eq!(error.downcast::<Error>().unwrap().offset(), 3);
}

#[test]
fn deep_streams_are_cloned_and_dropped_without_recursion() {
    on_small_stack(|| {
        let mut rng = fastrand::Rng::with_seed(1);
        let half: String = (0..300_000).map(|_| rng.char('a'..='b')).collect();
        let cases = [
            (BALANCED, "(".repeat(1_000_000), ")".repeat(1_000_000)),
            (EVEN_PALINDROME, half.clone(), half.chars().rev().collect()),
        ];
        for (recognizer, down, up) in cases {
            let mut stream = recognizer.stream();
            stream.feed(down).unwrap();
            let mut branch = stream.clone();
            drop(stream);
            assert!(!branch.is_accepting());
            assert_eq!(branch.feed(up).and(branch.finish()), Ok(()));
        }
    });
}

#[test]
fn a_stream_moves_between_threads() {
    let mut stream = EVEN_PALINDROME.stream();
    stream.feed("aaaaaaaaaab").unwrap();
    let finished = std::thread::spawn(move || stream.feed("baaaaaaaaaa").and(stream.finish()));
    assert_eq!(finished.join().unwrap(), Ok(()));
}

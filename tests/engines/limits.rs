//! Limits on depth and work.

use murex::{ErrorKind, Limits, murex};

use crate::{BALANCED, EVEN_PALINDROME, HEADED_JSON, JSON, nested};

#[test]
fn the_depth_limit_is_exact_whatever_the_state_holds() {
    let compact = murex!(#![compact] mu x. ('(' x ')')*);
    for (recognizer, open, close) in [(BALANCED, "(", ")"), (compact, "(", ")"), (JSON, "[", "]")] {
        for limit in 1..140 {
            let limited = recognizer.with_limits(Limits::default().max_depth(limit));
            assert_eq!(limited.validate(nested(open, close, limit)), Ok(()), "{limit}");
            let deeper = nested(open, close, limit + 1);
            let error = limited.validate(&deeper).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (ErrorKind::LimitExceeded, limit));

            let mut stream = limited.stream();
            assert_eq!(deeper.as_bytes().chunks(3).try_for_each(|c| stream.feed(c)), Err(error));
            assert!(limited.accepts(&deeper) && limited.find(&deeper) == Some(0..deeper.len()));
        }
    }
}

#[test]
fn the_depth_limit_is_exact_when_brackets_are_apart() {
    for limit in 1..80 {
        let limited = JSON.with_limits(Limits::default().max_depth(limit));
        let climb = nested("[0, ", "]", limit - 1).replacen(", ]", ", []]", 1);
        let climb = if limit == 1 { "[]".to_owned() } else { climb };
        assert_eq!(limited.validate(&climb), Ok(()));
        let before = format!("[{}", "0, ".repeat(100)) + &"[0, ".repeat(limit - 1);
        let error =
            limited.validate(before.clone() + "[0, 1, 2]" + &"]".repeat(limit)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::LimitExceeded, before.len()));
    }
}

#[test]
fn a_cheap_start_saves_up_no_work() {
    let late = murex! { p = 'a' p 'a' | 'b' p 'b' | ""; 'c'* p };
    let stops_after = |cheap| {
        let error = late.validate("c".repeat(cheap) + &"a".repeat(100_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        error.offset() - cheap
    };
    assert!(stops_after(10_000_000).abs_diff(stops_after(0)) < 100);
}

#[test]
fn the_depth_limit_holds_across_hand_overs() {
    let header = "a".repeat(12) + ":";
    for limit in [20, 33, 100, 1000] {
        let limited = HEADED_JSON.with_limits(Limits::default().max_depth(limit));
        assert_eq!(limited.validate(header.clone() + &nested("[", "]", limit)), Ok(()));
        let error = limited.validate(header.clone() + &nested("[", "]", limit + 1)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::LimitExceeded, 13 + limit));
        let error = limited.validate("a".repeat(2 * limit)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        // Calls that were in doubt at the hand-over are not on the stack, and do not count.
        assert!((limit..=limit + 3).contains(&error.offset()), "{error}");
    }
}

#[test]
fn messages_name_the_limit_and_the_remedy() {
    let error = BALANCED.with_limits(Limits::default().max_depth(2)).validate("(((").unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1, column 3: depth limit of 2 exceeded; raise it with `Limits::max_depth`"
    );
    let hasty = EVEN_PALINDROME.with_limits(Limits::default().max_work(5_000));
    let error = hasty.validate("a".repeat(1000)).unwrap_err().to_string();
    assert!(error.ends_with("work limit of 5000 steps exceeded; raise it with `Limits::max_work`"));
}

#[test]
fn the_work_limit_does_not_depend_on_chunks() {
    let hasty = EVEN_PALINDROME.with_limits(Limits::default().max_work(50_000));
    let input = "a".repeat(2000);
    let whole = hasty.validate(&input);
    assert_eq!(whole.clone().unwrap_err().kind(), ErrorKind::LimitExceeded);
    for size in [1, 7, 64] {
        let mut stream = hasty.stream();
        assert_eq!(input.as_bytes().chunks(size).try_for_each(|chunk| stream.feed(chunk)), whole);
        assert_eq!(stream.finish(), whole);
    }
    assert!(hasty.accepts(&input));
    assert_eq!(EVEN_PALINDROME.validate(&input), Ok(()));
}

#[test]
fn the_default_depth_is_as_documented() {
    let error = BALANCED.validate("(".repeat((1 << 24) + 1)).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::LimitExceeded, 1 << 24));
}

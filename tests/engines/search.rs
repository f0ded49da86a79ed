//! Searches through texts that are long enough for the sweep.

use std::ops::Range;

use murex::{ErrorKind, Limits, Recognizer, murex};

use crate::plain_search::plainly;
use crate::{JSON, nested};

static GROUP: Recognizer = murex!(mu x. '(' ([^ '(' | ')'] | x)* ')');

#[test]
fn an_unclosed_brace_hides_no_match() {
    let braces = murex!(s = '{' ('0'..='9' | s)* '}';);
    assert_eq!(braces.find_iter("x{{1}{2}}y{{3}").collect::<Vec<_>>(), [1..9, 11..14]);
}

/// Were these quadratic, they would take an hour.
#[test]
fn a_million_unclosed_brackets() {
    let open = "(".repeat(1_000_000);
    assert_eq!(GROUP.find(&open), None);
    assert_eq!(GROUP.find(open + ")"), Some(999_999..1_000_001));
    assert_eq!(GROUP.find_iter("(()".repeat(300_000)).count(), 300_000);
    assert_eq!(murex!("aa" + 'b').find("a".repeat(1_000_000)), None);
}

#[test]
fn closed_nesting_and_unclosed_documents() {
    let shout = murex!(g = '(' g* ')'; g '!');
    assert_eq!(shout.find(nested("(", ")", 500_000)), None);
    assert_eq!(shout.find(nested("(", ")", 500_000) + ")!()!"), Some(1_000_002..1_000_005));
    for padding in 0..17 {
        let text = "a".repeat(padding) + &r#"[{"a":[1,2,34]},"#.repeat(20_000);
        let objects = (0..20_000).map(|n| padding + 16 * n + 1..padding + 16 * n + 15);
        assert!(JSON.find_iter(text).eq(objects));
    }
}

#[test]
fn a_search_within_limits() {
    let outcome = |recognizer: Recognizer, text: &str| -> Vec<_> {
        recognizer.try_find_iter(text).map(|found| found.map_err(|error| error.kind())).collect()
    };
    const LIMIT: Result<Range<usize>, ErrorKind> = Err(ErrorKind::LimitExceeded);
    let shallow = GROUP.with_limits(Limits::default().max_depth(2));
    assert_eq!(outcome(shallow, "(()) ((((( ((())) ()"), [Ok(0..4), LIMIT]);
    assert_eq!(shallow.try_find_iter("\n ((()))").next().unwrap().unwrap_err().column(), 4);

    // No one attempt is costly, and all of them together are.
    let shout = murex!(p = 'a' p 'a' | 'b' p 'b' | ""; p '!');
    let text = ("a".repeat(30) + " ").repeat(300) + "abba!";
    assert_eq!(outcome(shout.with_limits(Limits::default().max_work(50_000)), &text), [LIMIT]);
    assert_eq!(outcome(shout, &text), [Ok(9300..9305)]);
    // Here each attempt costs less than its bytes pay off.
    let tail = murex!(p = 'a' p 'a' | 'b' p 'b' | ""; p 'c' ('a' | 'c')* '!');
    assert_eq!(outcome(tail, &("a".repeat(9) + &"c".repeat(991)).repeat(600)), [LIMIT]);
}

#[test]
fn the_sweep_changes_no_answer() {
    let recognizers = [
        GROUP,
        murex!(#![compact] mu x. '(' ([^ '(' | ')'] | x)* ')'),
        murex!(#![compact] g = '(' (' ' | '!' | g)* ')'; g '!'),
        murex!(#![compact] g = '(' (' ' | g)* ')' | '!' (' ' | g)* ')'; g+),
        // The stack decides whether the last byte is an error.
        murex!(e = '(' e e | '!' e ')' | ' '+ ')'?;),
        murex!(#![compact] #![deterministic] e = '(' e e | '!' ' '*; e ')'),
        murex!(("  " | '(' | ')') + '!'),
        murex!(p = '(' p '(' | ' ' p ' ' | ')'; p),
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..150 {
        // Long runs, so that attempts last.
        let mut text = Vec::new();
        while text.len() < 700 {
            let byte = rng.choice(b"((())  !").unwrap();
            let longest = rng.choice([2, 2, 4, 8, if *byte == b' ' { 200 } else { 60 }]).unwrap();
            text.extend([*byte].repeat(rng.usize(1..longest)));
        }
        for (index, recognizer) in recognizers.into_iter().enumerate() {
            let found: Vec<_> = recognizer.find_iter(&text).collect();
            assert_eq!(found, plainly(recognizer, &text), "{index} on {}", text.escape_ascii());
        }
    }
}

/// From the outer bracket the last byte is wrong, and from the inner one it is right. The state
/// before it is the same in both, and the frame beneath decides.
#[test]
fn attempts_in_one_state_part_by_their_frames() {
    let pair = murex!(#![compact] #![deterministic] e = '(' e e | ' '* '!' '?'?; e ')');
    let text = format!("{}! {}!)", "(".repeat(9), " ".repeat(300));
    assert_eq!(pair.find(&text), Some(8..text.len()));
}

#[test]
fn the_skip_finds_any_number_of_starting_bytes() {
    let recognizers = [
        murex!('a' 'x'),
        murex!(('a'..='b') 'x'),
        murex!(('a'..='c') 'x'),
        murex!(('a'..='d') 'x'),
    ];
    for (count, recognizer) in (1..).zip(recognizers) {
        for padding in 0..70 {
            let text = ".".repeat(padding) + "axbxcxdx";
            let expected: Vec<_> =
                (0..count).map(|n| padding + 2 * n..padding + 2 * n + 2).collect();
            assert_eq!(recognizer.find_iter(text).collect::<Vec<_>>(), expected);
        }
    }
}

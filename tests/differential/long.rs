//! Inputs that are long enough for the sieve, for each kind of wide step and for skipped runs.
//!
//! The fixed-point oracle is too slow for these. The general engine stands in for it, since it has no
//! table and meets the oracle on short words. Where a grammar is regular, `regex` is asked as well.

use fastrand::Rng;
use murex::{Error, ErrorKind, Limits, Recognizer};
use murex_compiler::Compiler;
use murex_compiler::build::{Config, Sizes, Stride, Vectors, Widening};

/// ASCII from each end and each row of nibbles, and characters on either side of each range of lead
/// bytes that the sieve knows.
const LETTERS: [char; 20] = [
    '\0', '\n', ' ', '"', '0', '9', 'A', '\\', 'a', 'b', 'q', '\x7F', '\u{80}', 'я', '\u{7FF}',
    '\u{800}', '語', '\u{CFFF}', '\u{D7FF}', '😀',
];
/// What is put into a sentence beside those: brackets, and broken characters.
const INTRUDERS: [&[u8]; 9] =
    [b"(", b")", b"]", b"\x80", b"\xBF\xBF", b"\xC1\x80", b"\xD1", b"\xE8\xAA", b"\xED\xA0\x80"];

fn configs() -> Vec<(&'static str, Config)> {
    let usual = Widening::USUAL;
    let with = |vectors, widening| Config { vectors, widening, ..Config::default() };
    vec![
        ("default", Config::default()),
        ("by class, AVX2", with(Vectors::Bits256, Widening { small: usize::MAX, ..usual })),
        ("by value, light", with(Vectors::Bits512, Widening { small: 0, heavy: 0, ..usual })),
        ("by value, no sieve", with(Vectors::None, Widening { small: 0, window: 1, ..usual })),
        ("stride 2", with(Vectors::Bits256, Widening { stride: Stride::Two, window: 0, ..usual })),
        ("little room", with(Vectors::None, Widening { bytes: 3000, ..usual })),
        ("compact", Config::compact()),
    ]
}

fn class(rng: &mut Rng) -> String {
    let negation = if rng.u8(..3) == 0 { r"^()\[\]" } else { "" };
    let count = rng.usize(1..4);
    let letters = &LETTERS[..if rng.bool() { 12 } else { LETTERS.len() }];
    let mut letter = || u32::from(*rng.choice(letters).unwrap());
    let letters: String = (0..count).map(|_| format!(r"\x{{{:X}}}", letter())).collect();
    format!("[{negation}{letters}]")
}

/// A pattern for a kind of token: a word, a number or a quotation.
fn token(rng: &mut Rng) -> String {
    let (repeats, quote) =
        (["+", "+", "{2,}", "{3,}", "{5,}", "{2}"], rng.choice(['"', 'q', 'я']).unwrap());
    match rng.u8(..4) {
        0 => format!(r"{quote}([^{quote}\\]|\\{}{{{}}})*{quote}", class(rng), rng.u8(1..5)),
        1 => format!("{}{}*{}", class(rng), class(rng), class(rng)),
        2 => format!("{}{};", class(rng), rng.choice(repeats).unwrap()),
        _ => format!("{}{}", class(rng), rng.choice(repeats).unwrap()),
    }
}

/// Text that some sentence begins with. Letters come in runs, and brackets nest.
fn walk(reference: Recognizer, length: usize, rng: &mut Rng) -> Vec<u8> {
    let (mut stream, mut text, mut letter) = (reference.stream(), String::new(), ' ');
    let stickiness = rng.choice([0, 2, 6, 40]).unwrap();
    for _ in 0..20 * length {
        if text.len() >= length && (stream.is_accepting() || text.len() >= length + 200) {
            break;
        }
        if rng.u8(..=stickiness) == 0 {
            let marks = if text.len() < length { "([)];" } else { ")];" };
            let mark = rng.choice(marks.chars().collect::<Vec<_>>()).filter(|_| rng.u8(..4) == 0);
            letter = mark.or(rng.choice(LETTERS)).unwrap();
        }
        let mut longer = stream.clone();
        if longer.feed(letter.to_string()).is_ok() {
            stream = longer;
            text.push(letter);
        } else {
            letter = rng.choice(LETTERS).unwrap();
        }
    }
    text.into_bytes()
}

fn facts(outcome: Result<(), Error>) -> Option<(ErrorKind, usize, Vec<u8>)> {
    let next =
        |error: &Error| (0..=u8::MAX).filter(|&byte| error.expected().contains(byte)).collect();
    outcome.err().map(|error| (error.kind(), error.offset(), next(&error)))
}

#[test]
fn random_tokens_in_long_inputs() {
    let (mut sentences, mut faults, mut sifted, mut narrowed) = (0, 0, 0, 0);
    for seed in crate::seeds(0..90) {
        let rng = &mut Rng::with_seed(seed);
        let tokens = (0..rng.usize(1..4)).map(|_| token(rng)).collect::<Vec<_>>().join("|");
        let nests = ["", "| '(' x ')'", "| '(' x ')' | '[' x ']'"][seed as usize % 3];
        let body = format!("x = (regex({tokens:?}) {nests})*;");
        let pattern = regex::bytes::Regex::new(&format!("^(?:{tokens})*$")).unwrap();
        let build = |config: &Config| {
            let compiled = Compiler::from_body(&body).parse().unwrap().build(config).unwrap();
            (compiled.recognizer(), compiled.build().sizes)
        };
        let (reference, _) = build(&Config::general_only());
        let built: Vec<_> = configs().iter().map(|(name, config)| (*name, build(config))).collect();
        let Sizes { is_sifted, wide_states, states, .. } = built[5].1.1;
        sifted += usize::from(is_sifted);
        narrowed += usize::from(0 < wide_states && wide_states < states);

        for length in [40, 250, 700, 2700, 7000] {
            let sentence = walk(reference, length, rng);
            for round in 0..8 {
                let mut text = sentence.clone();
                let (at, letter) =
                    (rng.usize(..=text.len()), rng.choice(LETTERS).unwrap().to_string());
                match round % 4 {
                    0 => text.truncate(text.len().saturating_sub(round)),
                    1 => drop(text.splice(at..at, letter.bytes())),
                    2 => drop(text.splice(at..at, rng.choice(INTRUDERS).unwrap().iter().copied())),
                    _ => drop(text.drain(at..text.len().min(at + rng.usize(1..4)))),
                }
                let expected = facts(reference.validate(&text));
                if matches!(expected, Some((ErrorKind::LimitExceeded, ..))) {
                    continue;
                }
                assert!(
                    !nests.is_empty() || pattern.is_match(&text) == expected.is_none(),
                    "{body}"
                );
                *if expected.is_none() { &mut sentences } else { &mut faults } += 1;
                let (prefix, chunk) = (reference.longest_prefix(&text), rng.usize(200..3000));
                for &(name, (recognizer, _)) in &built {
                    let context = || format!("{name}: {body} on {}", text.escape_ascii());
                    assert_eq!(facts(recognizer.validate(&text)), expected, "{}", context());
                    assert_eq!(recognizer.accepts(&text), expected.is_none(), "{}", context());
                    assert_eq!(recognizer.longest_prefix(&text), prefix, "{}", context());
                    let mut stream = recognizer.stream();
                    let fed = text.chunks(chunk).try_for_each(|chunk| stream.feed(chunk));
                    assert_eq!(facts(fed.and(stream.finish())), expected, "{}", context());
                }
            }
        }
    }
    assert!(sentences > 300 && faults > 300, "{sentences} sentences, {faults} faults");
    assert!(sifted > 30 && narrowed > 3, "{sifted} tables have a sieve, {narrowed} are narrowed");
}

/// The sieve adapts to one kind of text, and then meets the others.
#[test]
fn long_stretches_of_unlike_text() {
    let pattern = r#"(?: +|[0-9]+\.|"(?:[^"\\]|\\.)*")*"#;
    let oracle = regex::bytes::Regex::new(&format!("^{pattern}$")).unwrap();
    let pieces =
        ["                 7.", "31415926535897.", "\"пурпур 語 dye \\\" vat\"", "\"\" 1."];
    let rng = &mut Rng::with_seed(0);
    let mut texts = Vec::new();
    for first in 0..pieces.len() {
        let stretch = |turn: usize| pieces[(first + turn) % pieces.len()].repeat(8000);
        let sentence = (0..=pieces.len()).map(stretch).collect::<String>().into_bytes();
        for intruder in [&b""[..], b"x", b"\"", b" ", b"\xD1", b"\x80"] {
            let (front, back) = sentence.split_at(rng.usize(..sentence.len()));
            texts.push([front, intruder, back].concat());
        }
    }
    let build = |config: &Config| {
        let parsed = Compiler::from_body(format!("regex({pattern:?})")).parse().unwrap();
        parsed.build(config).unwrap().recognizer()
    };
    let reference = build(&Config::general_only());
    let built: Vec<_> = configs().iter().map(|(name, config)| (*name, build(config))).collect();
    for text in texts {
        let expected = facts(reference.validate(&text));
        assert_eq!(expected.is_none(), oracle.is_match(&text));
        for (name, recognizer) in &built {
            assert_eq!(facts(recognizer.validate(&text)), expected, "{name}");
        }
    }
}

/// As written, `group` is seen to end at the space after its own, which the caller then counts.
#[test]
fn a_run_that_goes_on_after_a_return_keeps_its_count() {
    let body = "s = (group \"   ;\" | 'z' ' '* ';')*; group = '(' s ')' ' ' 'y'?;";
    let padding = format!("z{};", " ".repeat(254));
    for (name, config) in configs() {
        let config = Config { simplify: false, ..config };
        let built = Compiler::from_body(body).parse().unwrap().build(&config).unwrap();
        for spaces in 0..12 {
            let text = format!("{padding}(){};{padding}", " ".repeat(spaces));
            assert_eq!(built.recognizer().accepts(text), spaces == 4, "{name}: {spaces}");
        }
    }
}

#[test]
fn the_depth_limit_is_exact_in_sifted_input() {
    let body = "x = ('(' x ')' | ' ' | '\"' [^ '\"']* '\"')*;";
    let rng = &mut Rng::with_seed(0);
    for (name, config) in configs() {
        let compiled = Compiler::from_body(body).parse().unwrap().build(&config).unwrap();
        for depth in [1, 30, 70, 200] {
            let recognizer = compiled.recognizer().with_limits(Limits::default().max_depth(depth));
            let mut level = || " ".repeat(rng.usize(..40)) + "\"a (quoted) word\"(";
            let text: String = (0..depth).map(|_| level()).collect();
            assert!(recognizer.validate(text.clone() + &")   ".repeat(depth)).is_ok(), "{name}");
            let deeper = text + &level();
            let error = recognizer.validate(deeper.clone() + &" ".repeat(300)).unwrap_err();
            assert_eq!(
                (error.kind(), error.offset()),
                (ErrorKind::LimitExceeded, deeper.len() - 1),
                "{name}"
            );
        }
    }
}

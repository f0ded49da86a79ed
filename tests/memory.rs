//! What recognizers and parsers allocate.

use allocation_counter::measure;
use murex::{ErrorKind, Recognizer, murex};
use murex_compiler::{Compiler, build::Config};

static JSON: Recognizer = murex! { include "../examples/json.murex"; json };

#[test]
fn left_and_right_recursion_never_allocate() {
    let input = "a".repeat(10_000_000);
    for recognizer in [murex!(mu x. 'a' x | ""), murex!(mu x. x 'a' | ""), murex!(s = s s | 'a';)] {
        assert_eq!(measure(|| assert!(recognizer.accepts(&input))).count_total, 0);
    }
}

#[test]
fn shallow_nesting_never_allocates_in_any_call() {
    let input = "[{\"a\":".repeat(30) + "\"é\"" + &"}]".repeat(30);
    let allocations = measure(|| {
        assert!(JSON.accepts(&input) && JSON.validate(&input).is_ok());
        assert!(JSON.validate(&input.as_bytes()[..182]).is_err());
        assert_eq!(JSON.longest_prefix(&input), Some(input.len()));
        assert_eq!(JSON.find_iter(&input).count(), 1);
        let mut stream = JSON.stream();
        assert!(stream.feed(&input).is_ok() && stream.finish().is_ok());
    });
    assert_eq!(allocations.count_total, 0);
}

/// The most memory that a stream holds while it reads `count` copies of `chunk`.
fn peak(recognizer: Recognizer, start: &str, chunk: &str, count: usize) -> u64 {
    let allocations = measure(|| {
        let mut stream = recognizer.stream();
        stream.feed(start).unwrap();
        (0..count).for_each(|_| stream.feed(chunk).unwrap());
    });
    allocations.bytes_max
}

#[test]
fn a_gigabyte_of_shallow_json_needs_no_memory() {
    let chunk = "{\"id\": [1, 2.5, {\"name\": \"some longer text, as in a log\"}]},\n".repeat(1000);
    assert_eq!(peak(JSON, "[", &chunk, (1 << 30) / chunk.len() + 1), 0);
}

#[test]
fn a_long_shallow_stream_on_the_general_engine_stays_small() {
    let palindromes = murex! { p = 'a' p 'a' | 'b' p 'b' | ""; (p ';')* };
    assert!(peak(palindromes, "", "aaaaaaaaaabbaaaaaaaaaa;abba;", 300_000) < 2_000_000);

    // No note need ever end, so each leaves a reading alive. Equal ones must not pile up.
    let notes = Compiler::from_body("list = '(' ('<' _* '>' | '[' list ']') ')'; list*");
    let notes = notes.parse().unwrap().build(&Config::general_only()).unwrap().recognizer();
    assert!(peak(notes, "", "(<note>)", 100_000) < 2_000_000);
}

#[test]
fn recursion_at_either_end_stays_small_on_the_general_engine() {
    let right = murex! { p = 'a' p 'a' | 'b' p 'b' | ""; list = p ';' list | ""; list };
    let left = murex! { p = 'a' p 'a' | 'b' p 'b' | ""; list = list p ';' | ""; list };
    for recognizer in [right, left] {
        assert!(peak(recognizer, "", "aaaaaaaaaa;", 100_000) < 2_000_000);
    }
}

#[test]
fn a_cache_that_never_hits_stays_within_its_bound() {
    // Each of the 2³¹ states remembers the last 31 bytes.
    let forgetful = murex!(['a' | 'b']* 'a' ['a' | 'b']{30});
    let mut rng = fastrand::Rng::with_seed(1);
    let text: String = (0..600_000).map(|_| rng.char('a'..='b')).collect();
    for end in [text.len(), text.len() - 1, text.len() - 2] {
        let expected = text.as_bytes()[end - 31] == b'a';
        let allocations = measure(|| assert_eq!(forgetful.accepts(&text[..end]), expected));
        assert!(allocations.bytes_max < 32 << 20, "{allocations:?}");
    }
}

#[test]
fn the_default_limits_bound_the_general_engines_memory() {
    let dangling = murex!(x = 'a' x | 'a' x 'b' | "";);
    let input = "a".repeat(20_000_000);
    let allocations = measure(|| {
        assert_eq!(dangling.validate(&input).unwrap_err().kind(), ErrorKind::LimitExceeded);
    });
    assert!(allocations.bytes_max < 800 << 20, "{allocations:?}");
}

#[test]
fn a_search_forgets_what_is_behind_it() {
    let (name, text) = (murex!(('a'..='z'){1,400} '@'), "a".repeat(200_000));
    assert!(measure(|| assert_eq!(name.find(&text), None)).bytes_max < 1 << 20);
}

#[test]
fn a_parse_stays_within_16_bytes_a_byte_and_32_a_node() {
    let sum = murex::parser!(e = e '+' e | e '*' e | '(' e ')' | '0'..='9';);
    let json = murex::parser!(#![keep(value)] include "../examples/json.murex";);
    let document = format!("[{}0]", r#"{"id": [1, 2.5], "name": "some text"}, "#.repeat(20_000));
    for (parser, rule, input) in [
        (sum, "e", "1+2*(3+4)*".repeat(100_000) + "5"),
        (sum, "e", "(".repeat(500_000) + "1" + &")".repeat(500_000)),
        (json, "value", document),
    ] {
        let mut nodes = 0;
        let allocations = measure(|| nodes = parser.parse(&input).unwrap().all(rule).count());
        assert!(allocations.bytes_max as usize <= 16 * input.len() + 32 * nodes, "{allocations:?}");
    }
}

#[test]
#[allow(deprecated, reason = "the grammar is meant to be ambiguous")]
fn the_default_limits_bound_a_parse_with_very_many_readings() {
    let parser = murex::parser! { x = y y y 'c' | 'a'* 'b'; y = (y y)? 'a' | 'a' y y; };
    let input = "a".repeat(100_000) + "b";
    let allocations = measure(|| {
        assert_eq!(parser.parse(&input).unwrap_err().kind(), ErrorKind::LimitExceeded);
    });
    assert!(allocations.bytes_max < 1_000_000_000, "{allocations:?}");
}

#[test]
fn a_stream_of_nodes_forgets_what_it_has_given() {
    let plain = murex::parser!(#![skip(' ')] list = '[' (item ',')* ']'; item = 'a'+ | list;);
    let lexed =
        murex::parser!(#![lexer] #![skip(' ')] list = '[' (item ',')* ']'; item = "aaaa" | list;);
    let chunk = "[aaaa, aaaa,], ".repeat(1000);
    for parser in [plain, lexed] {
        let usage = measure(|| {
            let (mut items, mut count) = (parser.each_in_chunks("item").unwrap(), 0);
            items.feed("[");
            for _ in 0..2000 {
                items.feed(&chunk);
                count += std::iter::from_fn(|| items.next().unwrap().map(drop)).count();
            }
            assert_eq!(count, 2_000_000);
        });
        assert!(usage.bytes_max < 5 << 20, "{usage:?}");
    }
}

#[test]
fn a_typed_value_allocates_its_vectors_alone_once_warm() {
    #[murex::grammar(
        host = ('a'..='z')+; port = ('0'..='9')+; segment = ('a'..='z')*;
        host (':' port)? ('/' segment)*
    )]
    struct Address<'a> {
        host: &'a str,
        port: Option<u16>,
        segment: Vec<&'a str>,
    }
    Address::parse("warm:1/a/b/c/d/e").unwrap();
    for (input, port, vectors) in [("host:80", Some(80), 0), ("host/a/b/c/d/e", None, 1)] {
        let allocations = measure(|| {
            let address = Address::parse(input).unwrap();
            assert_eq!(
                (address.host, address.port, address.segment.len()),
                ("host", port, 5 * vectors)
            );
        });
        assert_eq!(allocations.count_total, vectors as u64);
    }
}

#[test]
fn the_memory_of_a_search_does_not_grow_with_a_count() {
    let text = "a".repeat(20_000) + "cb";
    let peaks = [murex!(('a'{10})+ 'b'), murex!(('a'{1000})+ 'b')]
        .map(|blocks| measure(|| assert_eq!(blocks.find(&text), None)).bytes_max);
    assert!(peaks[1] < peaks[0] + 50_000 && peaks[1] < 50 * 20_000, "{peaks:?}");
}

#[test]
fn owned_tables_are_freed_with_all_that_was_learned_of_them() {
    let serve = |letter: char| {
        let grammar = format!("p = '{letter}' p '{letter}' | 'z' p 'z' | \"\";");
        let parser = Compiler::from_body(grammar).compile().unwrap().owned_parser();
        let (recognizer, text) = (parser.recognizer().clone(), format!("{letter}zz{letter}"));
        assert_eq!(parser.parse(&text).unwrap().all("p").count(), 3);
        assert!(parser.parse("zzz").is_err() && recognizer.accepts(&text));
        assert_eq!(recognizer.find(format!("-{text}")), Some(1..5));
        let mut stream = recognizer.stream();
        drop((parser, recognizer));
        assert!(stream.feed(&text).is_ok() && stream.is_accepting());
    };
    serve('a');
    assert_eq!(measure(|| ('b'..='y').for_each(serve)).bytes_current, 0);
}

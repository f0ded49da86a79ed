//! What a recognizer does, on grammars whose answers are known: one module for each kind of call.

mod chains;
mod each;
mod errors;
mod examples;
mod fast_paths;
mod languages;
mod lexer;
mod limits;
mod named_errors;
#[path = "../differential/plain_search.rs"]
mod plain_search;
mod recovery;
#[path = "../differential/repairs.rs"]
#[allow(dead_code, reason = "the differential tests use more of it")]
mod repairs;
mod scale;
mod search;
mod sizes;
mod streams;
mod tree_cost;
mod tree_scale;
mod trees;

use murex::{Recognizer, murex};

static JSON: Recognizer = murex! { #![deterministic] include "../examples/json.murex"; json };
static BALANCED: Recognizer = murex!(#![deterministic] mu x. ('(' x ')')*);
static EVEN_PALINDROME: Recognizer = murex!(p = 'a' p 'a' | 'b' p 'b' | "";);
/// Starts on the general engine, and can hand back once the header is over.
static HEADED_JSON: Recognizer = murex! {
    include "../examples/json.murex";
    header = 'a' header 'a' | 'b' header 'b' | "";
    header ':' json
};

/// Every word over `alphabet` of at most `length` bytes.
fn words(alphabet: &[u8], length: usize) -> Vec<Vec<u8>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while words[next].len() < length {
        let longer: Vec<_> = alphabet.iter().map(|&b| [&words[next][..], &[b]].concat()).collect();
        words.extend(longer);
        next += 1;
    }
    words
}

fn nested(open: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + &close.repeat(depth)
}

/// Runs `test` on a thread with a native stack of 64 KiB.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

//! JSON validators.
//!
//! murex reads bytes and checks that strings are UTF-8. A peer that takes `&str` gets that check
//! for free, and those that take bytes skip it, except for simdjson, simd-json and sonic-rs.

pub mod with_logos;
pub mod with_peg;
pub mod with_pest;
#[allow(unsafe_code, reason = "simdjson is called through its C++ interface")]
pub(crate) mod with_simdjson;
mod with_winnow;

use serde::de::IgnoredAny;

use crate::{Contestant, pcre};

/// The JSON peers. logos is absent: it is a lexer, and a peer for build times only.
pub fn all() -> Vec<Contestant> {
    let mut peers = libraries();
    peers.extend([
        Contestant::recognizer("winnow", with_winnow::accepts),
        pcre::recognizer(PATTERN),
        Contestant::recognizer("peg", with_peg::accepts),
        Contestant::recognizer("pest", with_pest::accepts),
    ]);
    peers
}

/// The peers that are written for JSON alone.
pub fn libraries() -> Vec<Contestant> {
    let mut peers = serde_json();
    peers.extend(sonic_rs());
    peers.extend([with_simdjson::contestant(), simd_json()]);
    peers
}

/// Both forms of serde_json.
pub fn serde_json() -> Vec<Contestant> {
    vec![
        Contestant::recognizer("serde_json", |text| {
            serde_json::from_str::<IgnoredAny>(text).is_ok()
        }),
        Contestant::recognizer("serde_json", |text| {
            serde_json::from_slice::<IgnoredAny>(text.as_bytes()).is_ok()
        }),
    ]
}

/// sonic-rs picks its vector code when it is compiled, so default flags give it only a part.
/// Building its own tree is then sometimes faster than skipping, so that is a form too.
fn sonic_rs() -> [Contestant; 3] {
    const NAME: &str = "sonic-rs";
    [
        Contestant::recognizer(NAME, |text| sonic_rs::from_str::<IgnoredAny>(text).is_ok()),
        Contestant::recognizer(NAME, |text| {
            sonic_rs::from_slice::<IgnoredAny>(text.as_bytes()).is_ok()
        }),
        Contestant::recognizer(NAME, |text| sonic_rs::from_str::<sonic_rs::Value>(text).is_ok()),
    ]
}

/// simd-json has no mode that only validates, so it does more than murex: it fills a tape and
/// parses the numbers. It unescapes in place, which costs one copy of the input. Every buffer is
/// reused.
pub(crate) fn simd_json() -> Contestant {
    let mut copy = Vec::new();
    let mut buffers = simd_json::Buffers::default();
    let mut spare = Some(simd_json::Tape::null());
    Contestant::recognizer("simd-json", move |text| {
        copy.clear();
        copy.extend_from_slice(text.as_bytes());
        copy.resize(text.len() + simd_json::INPUT_PADDING, 0);
        let mut tape = spare.take().expect("each call puts the tape back").reset();
        let filled = simd_json::fill_tape_padded(&mut copy, text.len(), &mut buffers, &mut tape);
        spare = Some(tape.reset());
        filled.is_ok()
    })
}

/// Possessive throughout, with strings written out in place because a subroutine call is slow.
const PATTERN: &str = r#"(?x) \A [ \t\n\r]*+
    ( (?> " [^"\\\x00-\x1F]*+ (?: \\ (?: ["\\/bfnrt] | u[0-9a-fA-F]{4} ) [^"\\\x00-\x1F]*+ )*+ "
        | -?+ (?: 0 | [1-9][0-9]*+ ) (?: \.[0-9]++ )?+ (?: [eE][+-]?+[0-9]++ )?+
        | \{ [ \t\n\r]*+
          (?: " [^"\\\x00-\x1F]*+ (?: \\ (?: ["\\/bfnrt] | u[0-9a-fA-F]{4} ) [^"\\\x00-\x1F]*+ )*+ "
              [ \t\n\r]*+ : [ \t\n\r]*+ (?1) (?: , [ \t\n\r]*+ (?!\}) | (?=\}) ) )*+ \}
        | \[ [ \t\n\r]*+ (?: (?1) (?: , [ \t\n\r]*+ (?1) )*+ )?+ \]
        | true | false | null
      ) [ \t\n\r]*+
    ) \z"#;

//! Six parts of a URI: scheme, host, port, path, query and fragment. The answer is their length.

use crate::uri::{pattern, plain, possessive};
use crate::{Contestant, pcre};

pub const REGEX: &str = "regex captures";
pub const FLUENT: &str = "fluent-uri";

pub fn all() -> Vec<Contestant> {
    let length = |(start, end)| (end - start) as u64;
    let regex = regex::Regex::new(&pattern(plain, "")).expect("the pattern is valid");
    let mut groups = regex.capture_locations();
    let jit = pcre::compile(&pattern(possessive, ""));
    let mut jit_groups = jit.capture_locations();
    vec![
        Contestant::summing(REGEX, move |text| match regex.captures_read(&mut groups, text) {
            Some(_) => (1..groups.len()).filter_map(|group| groups.get(group)).map(length).sum(),
            None => 0,
        }),
        Contestant::summing(pcre::NAME, move |text| {
            match jit.captures_read(&mut jit_groups, text.as_bytes()) {
                Ok(Some(_)) => {
                    (1..jit_groups.len()).filter_map(|g| jit_groups.get(g)).map(length).sum()
                }
                _ => 0,
            }
        }),
        Contestant::summing(FLUENT, parts),
    ]
}

/// What fluent-uri answers.
#[inline]
pub fn parts(text: &str) -> u64 {
    let Ok(uri) = fluent_uri::Uri::parse(text) else { return 0 };
    let located =
        uri.authority().map_or(0, |a| a.host().len() + a.port().map_or(0, |port| port.len()));
    let tails = uri.query().map_or(0, |q| q.len()) + uri.fragment().map_or(0, |f| f.len());
    (uri.scheme().as_str().len() + located + uri.path().len() + tails) as u64
}

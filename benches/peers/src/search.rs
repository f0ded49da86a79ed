//! Engines that find balanced round brackets in text. Each answers with a digest of its matches.

use crate::{Contestant, digest, pcre};

pub fn all() -> Vec<Contestant> {
    vec![pcre2(), fancy_regex(false), fancy_regex(true)]
}

fn pcre2() -> Contestant {
    let regex = pcre::compile(r"\([^()]*+(?:(?R)[^()]*+)*+\)");
    Contestant::summing(pcre::NAME, move |text| {
        digest(regex.find_iter(text.as_bytes()).map(|found| {
            let found = found.expect("PCRE2 stays within its limits");
            found.start()..found.end()
        }))
    })
}

/// fancy-regex unrolls recursion to a fixed depth, so it misses deep nesting that murex finds.
/// `seek` turns on its prefilter.
fn fancy_regex(seek: bool) -> Contestant {
    let regex = fancy_regex::RegexBuilder::new(r"(\([^()]*+(?:\g<1>[^()]*+)*+\))")
        .backtrack_limit(usize::MAX)
        .seek(seek)
        .build()
        .expect("the pattern is valid");
    Contestant::summing("fancy-regex", move |text| {
        digest(regex.find_iter(text).map(|found| found.expect("there is no limit").range()))
    })
}

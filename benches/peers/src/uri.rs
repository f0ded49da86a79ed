//! Validators of absolute URIs. The patterns describe the language that murex is given.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input};

use crate::{Contestant, pcre};

pub fn all() -> Vec<Contestant> {
    let (plain, possessive) = (pattern(plain, "?:"), pattern(possessive, "?:"));
    let regex = regex::Regex::new(&plain).expect("the pattern is valid");
    vec![
        Contestant::recognizer("regex", move |text| regex.is_match(text)),
        dense_dfa(&plain),
        Contestant::recognizer("fluent-uri", |text| fluent_uri::Uri::parse(text).is_ok()),
        pcre::recognizer(&possessive),
    ]
}

fn dense_dfa(pattern: &str) -> Contestant {
    let dfa = dense::Builder::new()
        .configure(dense::Config::new().start_kind(StartKind::Anchored).minimize(true))
        .build(pattern)
        .expect("the pattern is valid");
    Contestant::recognizer("regex-automata dense DFA", move |text| {
        let found = dfa.try_search_fwd(&Input::new(text).anchored(Anchored::Yes));
        found.expect("the DFA has no quit bytes").is_some()
    })
}

pub(crate) fn plain(class: &str) -> String {
    format!("(?:[{class}]|%[0-9a-fA-F]{{2}})*")
}

/// A backtracking engine is at its best on unrolled, possessive loops.
pub(crate) fn possessive(class: &str) -> String {
    format!("[{class}]*+(?:%[0-9a-fA-F]{{2}}[{class}]*+)*+")
}

/// `run` makes the pattern for any number of percent escapes and members of a class. The group of
/// each part begins with `part`, which is empty to capture it.
pub(crate) fn pattern(run: fn(&str) -> String, part: &str) -> String {
    const PLAIN: &str = r"a-zA-Z0-9\-._~!$&'()*+,;=";
    let plain_or = |more: &str| run(&format!("{PLAIN}{more}"));
    let (user, name) = (plain_or(":"), plain_or(""));
    let (path, tail) = (plain_or(":@/"), plain_or(":@/?"));
    let host = format!(r"({part}\[(?:{}|[vV][0-9a-fA-F]+\.[{PLAIN}:]+)\]|{name})", ipv6());
    let located = format!("//(?:{user}@)?{host}(?::({part}[0-9]*))?({part}(?:/{path})?)");
    let unlocated = format!("({part}/?(?:(?:[{PLAIN}:@]|%[0-9a-fA-F]{{2}}){path})?)");
    let (scheme, tail) = (format!(r"({part}[a-zA-Z][a-zA-Z0-9+.\-]*)"), format!("({part}{tail})"));
    format!(r"\A{scheme}:(?:{located}|{unlocated})(?:\?{tail})?(?:#{tail})?\z")
}

fn ipv6() -> String {
    const GROUP: &str = "[0-9a-fA-F]{1,4}";
    const OCTET: &str = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    let ipv4 = format!(r"{OCTET}(?:\.{OCTET}){{3}}");
    let ending = format!("(?:{ipv4}|{GROUP}(?::{GROUP})?)");
    let mut forms = vec![
        format!("(?:{GROUP}:){{6}}(?:{GROUP}:{GROUP}|{ipv4}|:(?:{GROUP})?|{GROUP}::)"),
        format!("::(?:(?:{GROUP}:){{0,5}}{ending})?"),
    ];
    forms.extend((1..=5).map(|before| {
        format!("(?:{GROUP}:){{{before}}}:(?:(?:{GROUP}:){{0,{}}}{ending})?", 5 - before)
    }));
    forms.join("|")
}

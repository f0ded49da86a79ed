//! Whole RFCs. They are not distributed with murex, so these tests are ignored by default:
//! `MUREX_CORPUS=folder cargo test --workspace --test rfcs -- --ignored`.
//!
//! The folder is that of `corpus.rs`, with the documents in `rfcs/`.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use murex::Recognizer;
use murex_compiler::Compiler;
use murex_compiler::term::{Grammar, Term};
use serde_json::Value;

fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS names the folder")).join(path)
}

fn grammar(documents: &[&str], rest: &str) -> Compiler {
    let include = |name| format!("include {:?};", corpus("rfcs").join(name));
    Compiler::from_body(documents.iter().map(include).collect::<String>() + rest)
}

#[track_caller]
fn language(grammar: Compiler, members: &[&str], others: &[&str]) {
    let compiled = grammar.compile().unwrap();
    assert!(compiled.warnings().is_empty(), "{compiled:?}");
    members.iter().for_each(|text| compiled.recognizer().validate(text).expect(text));
    others.iter().for_each(|text| assert!(!compiled.recognizer().accepts(text), "{text}"));
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn every_document_loads() {
    let mut unreadable = Vec::new();
    for path in fs::read_dir(corpus("rfcs")).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension != "md") {
            let rules = Compiler::from_file(&path).all_rules().unwrap();
            assert!(rules.len() > 20, "{}", path.display());
            let flawed = rules.iter().filter(|rule| rule.is_flawed);
            unreadable.extend(flawed.map(|rule| rule.text.split(' ').next().unwrap().to_owned()));
        }
    }
    unreadable.sort();
    // A comment in RFC 3261 runs over its line, and the other is a row of a table in RFC 7208.
    assert_eq!(unreadable, ["digest-uri-value", "v"]);
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn suites_get_the_recorded_answers() {
    for (document, suite) in [
        ("rfc3339.txt", "datetime"),
        ("rfc3986.txt", "uri"),
        ("rfc5322.txt", "email"),
        ("rfc8259.txt", "json"),
    ] {
        let cases = fs::read_to_string(corpus("suites").join(suite).join("cases.jsonl")).unwrap();
        let mut recognizers = HashMap::new();
        for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
            let (rule, hex) = (case["rule"].as_str().unwrap(), case["hex"].as_str().unwrap());
            let recognizer = recognizers
                .entry(rule.to_owned())
                .or_insert_with(|| recognizer(&grammar(&[document], "").start(rule)));
            let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
            let input: Vec<_> = (0..hex.len()).step_by(2).map(byte).collect();
            assert_eq!(recognizer.accepts(input), case["accept"] == true, "{suite}: {case}");
        }
        assert!(!recognizers.is_empty());
    }
}

fn recognizer(grammar: &Compiler) -> Recognizer {
    grammar.compile().unwrap().recognizer()
}

/// A random sentence, unless the attempt grows too long.
fn sentence(grammar: &Grammar, random: &mut fastrand::Rng) -> Option<Vec<u8>> {
    let (mut text, mut stack) = (Vec::new(), vec![grammar.start]);
    for _ in 0..5_000 {
        let Some(id) = stack.pop() else { return Some(text) };
        let term = &grammar.terms[id];
        match term {
            Term::Zero => return None,
            Term::Bytes(set) => text.push(random.choice(set.iter().collect::<Vec<_>>())?),
            Term::Rule(rule) => stack.push(grammar.rule(*rule).body),
            Term::Union(_) => stack.extend(random.choice(term.parts())),
            Term::Repeat { min, max, .. } => {
                let count = random.u32(*min..=max.unwrap_or(min + 2));
                stack.extend((0..count).map(|_| term.parts()[0]));
            }
            _ => stack.extend(term.parts().iter().rev()),
        }
    }
    None
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn documents_agree_with_their_grammars_cut_out() {
    // Where a cut-out grammar departs from its RFC, or fills a gap, the document is told the same.
    const SIP: &str = "#[replace] rfc3261::srvr = cut::srvr;
        #[replace] rfc3261::digest_uri_value = cut::digest_uri_value;";
    const IMAP: &str = "ATOM_CHAR = 'a'; TEXT_CHAR = 't'; QUOTED_CHAR = 'q'; tag = '1';
        x_command = 'X'; resp_text_code = 'r';";
    let random = &mut fastrand::Rng::with_seed(0);
    for (document, cut, starts, rules) in [
        ("rfc3261.txt", "grammars/sip.abnf", "SIP_message Via Contact", SIP),
        ("rfc3339.txt", "suites/datetime/grammar.abnf", "date_time duration", ""),
        ("rfc3501.txt", "grammars/imap4rev1.abnf", "command response", IMAP),
        ("rfc3986.txt", "suites/uri/grammar.abnf", "URI_reference", ""),
        (
            "rfc4566.txt",
            "grammars/sdp.abnf",
            "origin_field time_fields media_descriptions email_fields",
            "",
        ),
        (
            "rfc5234.txt",
            "grammars/abnf.abnf",
            "rulelist",
            "#[replace] cut::char_val = rfc5234::char_val;",
        ),
        ("rfc5322.txt", "suites/email/grammar.abnf", "message address_list", ""),
        ("rfc5646.txt", "grammars/language-tag.abnf", "Language_Tag", ""),
        ("rfc8259.txt", "suites/json/grammar.abnf", "JSON_text", ""),
    ] {
        let both = grammar(&[document], &format!("include {:?} as cut; {rules}", corpus(cut)));
        for start in starts.split(' ') {
            let pair = [&document[..7], "cut"]
                .map(|source| both.clone().start(format!("{source}::{start}")));
            let [whole, cut] = [&pair[0], &pair[1]].map(recognizer);
            // The document must not pass by borrowing rules that it was not found to have.
            let (reached, _) = pair[0].reached_rules().unwrap();
            let mut files = reached.into_iter().filter_map(|rule| rule.location);
            let borrows = files.any(|(file, _)| file.ends_with(".abnf"));
            assert!(!borrows || ["rfc3261.txt", "rfc4566.txt"].contains(&document), "{start}");
            let (mut sentences, mut rejected) = (0, 0);
            for written in pair.map(|grammar| grammar.parse().unwrap().grammar) {
                for _ in 0..500 {
                    let Some(mut text) = sentence(&written, random) else { continue };
                    sentences += 1;
                    assert!(
                        whole.accepts(&text) && cut.accepts(&text),
                        "{start}: {}",
                        text.escape_ascii()
                    );
                    for _ in 0..3 {
                        let at = random.usize(..=text.len());
                        let removed = at..text.len().min(at + random.usize(..2));
                        text.splice(removed, random.bool().then(|| random.u8(..128)));
                        assert_eq!(
                            whole.accepts(&text),
                            cut.accepts(&text),
                            "{start}: {}",
                            text.escape_ascii()
                        );
                        rejected += usize::from(!cut.accepts(&text));
                    }
                }
            }
            println!("{document} {start}: {sentences} sentences, {rejected} near misses rejected");
            assert!(sentences > 100 && rejected > 100);
        }
    }
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn the_head_of_a_request() {
    let head = "request_line CRLF (field_line CRLF)* CRLF";
    language(
        grammar(&["rfc9112.xml", "rfc9110.xml", "rfc3986.txt"], head),
        &[
            "GET /a/b?c=d HTTP/1.1\r\nHost: example.org\r\nAccept: */*\r\n\r\n",
            "CONNECT [::1]:443 HTTP/1.1\r\n\r\n",
            "OPTIONS * HTTP/1.1\r\n\r\n",
        ],
        &[
            "GET /a b HTTP/1.1\r\n\r\n",
            "GET / http/1.1\r\n\r\n",
            "GET / HTTP/1.1\r\nHost : a\r\n\r\n",
        ],
    );
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn fields_that_other_standards_define() {
    let field =
        |start| grammar(&["rfc9110.xml", "rfc5322.txt", "rfc5646.txt", "rfc3986.txt"], start);
    language(
        field("From"),
        &["a@example.org", "Ann (at home) <a@example.org>"],
        &["a", "From: a@b\r\n"],
    );
    language(field("Content_Language"), &["mi, en-NZ", "i-klingon"], &["en_NZ", "en-"]);
    language(
        field("Referer"),
        &["https://example.org/a?b", "../a"],
        &["https://example.org/#a", "a b"],
    );
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn a_session_description() {
    let session = "v=0\r\no=snail 1 2 IN IP4 192.0.2.1\r\ns=Dyeing\r\nu=https://example.org/vat\r\n\
        e=snail@example.org (A. Snail)\r\nt=0 0\r\nm=audio 49170 RTP/AVP 0\r\na=recvonly\r\n";
    language(
        grammar(&["rfc4566.txt", "rfc3986.txt", "rfc5322.txt"], ""),
        &[session],
        &[
            &session.replace("/vat", "/a vat"),
            &session.replace('@', ""),
            &session.replace("t=0 0\r\n", ""),
        ],
    );
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn an_error_says_what_to_fetch() {
    let error = grammar(&["rfc9112.xml"], "request_line").parse().unwrap_err().to_string();
    assert!(error.contains("`token` holds prose that cites RFC 9110"), "{error}");
    assert!(error.contains("include RFC 9110 and RFC 3986"), "{error}");
    let error = grammar(&["rfc4566.txt"], "").parse().unwrap_err().to_string();
    assert!(error.contains("`addr-spec` is undefined, and a comment cites RFC 2822"), "{error}");
}

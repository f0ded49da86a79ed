//! Grammars that leave the deterministic table, as a fraction of murex's own JSON rate.

use std::time::Duration;

use anyhow::{Context, Result};
use murex::Recognizer;
use murex_inputs::{dhall, imap, json, mail, palindrome, sdp, sip};
use murex_peers::Contestant;

use super::{MB, accepting, with_cold_cache};
use crate::corpus::Corpus;
use crate::grammars::{JSON, PALINDROME_THEN_JSON};
use crate::options::Options;
use crate::race::{Workload, check_rejections};
use crate::rates::{MUREX, Rates};
use crate::source::Source;
use crate::table::{Table, figure, fraction, size, time};

/// Half of the samples warm a recognizer up, and the other half are new to it.
const SAMPLES: usize = 1000;

const INVALID_CDDL: &[&str] = &["", "a =", "a = [int", "a = { b: int ]", "= int"];

/// A standard's grammar, and realistic sentences of it.
pub struct Language {
    pub name: &'static str,
    pub source: Source,
    pub samples: Vec<String>,
    pub invalid: &'static [&'static str],
}

pub fn run(options: &Options) -> Result<()> {
    header_then_json(options)?;
    match &options.corpus {
        Some(corpus) => standards(options, corpus),
        None => {
            eprintln!("note: SIP, IMAP, SDP, mail, CDDL and Dhall need --corpus");
            Ok(())
        }
    }
}

pub fn languages(corpus: &Corpus) -> Result<Vec<Language>> {
    let generated = |name, file, start, samples: fn(usize) -> Vec<String>, invalid| Language {
        name,
        source: corpus.grammar(file, start),
        samples: samples(SAMPLES),
        invalid,
    };
    Ok(vec![
        generated("SIP", "sip.abnf", "SIP-message", sip::messages, sip::INVALID),
        generated("IMAP", "imap-duesee.abnf", "response", imap::responses, imap::INVALID),
        generated("SDP", "sdp.abnf", "session-description", sdp::descriptions, sdp::INVALID),
        generated("RFC 5322 mail", "email.abnf", "message", mail::messages, mail::INVALID),
        Language {
            name: "CDDL",
            source: corpus.suite_grammar("cddl", "cddl"),
            samples: corpus.sentences("cddl")?,
            invalid: INVALID_CDDL,
        },
        generated("Dhall", "dhall.abnf", "complete-dhall-file", dhall::programs, dhall::INVALID),
    ])
}

fn header_then_json(options: &Options) -> Result<()> {
    const HEADED: &str = "murex, after a palindrome of 200 bytes";
    let header = palindrome::random(200) + "\n";
    let body = header.len();
    let contestants = vec![
        Contestant::recognizer(MUREX, move |text| {
            text.get(body..).is_some_and(|json| JSON.accepts(json))
        }),
        accepting(HEADED, PALINDROME_THEN_JSON),
    ];
    let workload = Workload::sentence("10 MB of JSON", header + &json::mixed(10 * MB));
    let rates = Rates::measure(options, contestants, &[workload], &["ab\n1", "abba\n[1"])?;
    rates.table(&[(HEADED, MUREX)]).print("A nondeterministic header");
    Ok(())
}

fn standards(options: &Options, corpus: &Corpus) -> Result<()> {
    let documents = super::json::documents(options)?;
    let columns = [
        "samples",
        "first call",
        "first call, MB/s",
        "warm-up, MB/s",
        "unseen, MB/s",
        "repeated, MB/s",
        "JSON, MB/s",
        "unseen, of JSON",
        "repeated, of JSON",
    ];
    let mut table = Table::new("", &columns);
    for language in languages(corpus)?.iter().filter(|language| options.selects(language.name)) {
        let recognizer = language.source.recognizer()?;
        check_rejections(&mut accepting(MUREX, recognizer), language.invalid)?;
        let workloads = phases(language);
        let mut best = [Duration::MAX; 4];
        let mut json_rate = 0.0_f64;
        for _ in 0..options.slow_rounds() {
            let times = live(recognizer, &workloads).context(language.name)?;
            best = std::array::from_fn(|phase| best[phase].min(times[phase]));
            json_rate = json_rate.max(super::json::mean_rate(&documents)?);
        }
        let rates: [f64; 4] = std::array::from_fn(|phase| workloads[phase].rate(best[phase]));
        let ([first_call, ..], [.., unseen, repeated], [.., all]) = (best, rates, &workloads);
        let count = all.inputs.len();
        let cells = [format!("{count} of {}", size(all.bytes() / count)), time(first_call)];
        let shares = [unseen, repeated].map(|rate| fraction(rate / json_rate));
        let rates = rates.into_iter().chain([json_rate]).map(figure);
        table.row(language.name, cells.into_iter().chain(rates).chain(shares));
    }
    table.print("Large grammars");
    Ok(())
}

/// The life of a recognizer: a first call, a warm-up, samples that it has not seen, and all again.
fn phases(Language { samples, .. }: &Language) -> [Workload; 4] {
    let alternate = |first| samples.iter().skip(first).step_by(2).cloned().collect();
    [
        Workload::sentences("the first sample", samples.iter().take(1).cloned().collect()),
        Workload::sentences("the warm-up samples", alternate(2)),
        Workload::sentences("the unseen samples", alternate(1)),
        Workload::sentences("the repeated samples", samples.clone()),
    ]
}

/// Times each phase in turn, from a cold start.
fn live(recognizer: Recognizer, phases: &[Workload; 4]) -> Result<[Duration; 4]> {
    let run = || {
        let murex = &mut accepting(MUREX, recognizer);
        let [first_call, warm_up, unseen, repeated] = phases;
        Ok([
            first_call.time(murex)?,
            warm_up.time(murex)?,
            unseen.time(murex)?,
            repeated.time(murex)?.min(repeated.time(murex)?),
        ])
    };
    with_cold_cache(run)
}

//! `murex ambiguities`: inputs that have two trees, and alternatives that never win.

use std::io::{self, Write};

use murex_compiler::{Ambiguities, Event, Finding, NeverWins, Verdict};
use serde::Serialize;

use super::analysis::{TreeRecord, observed};
use crate::args;
use crate::output::console::{Console, Status};
use crate::output::failure::Failure;
use crate::output::json::Text;
use crate::reading::grammar;

#[derive(Serialize)]
struct Record<'a> {
    verdict: &'static str,
    checked_length: Option<usize>,
    findings: Vec<FindingRecord<'a>>,
    never_win: Vec<NeverWinsRecord<'a>>,
}

#[derive(Serialize)]
struct FindingRecord<'a> {
    rule: &'a str,
    #[serde(flatten)]
    input: Text,
    /// The first is the one that `parse` gives.
    trees: [TreeRecord<'a>; 2],
    help: Option<String>,
}

#[derive(Serialize)]
struct NeverWinsRecord<'a> {
    rule: &'a str,
    alternative: usize,
    name: Option<&'a str>,
    #[serde(flatten)]
    example: Option<Text>,
}

pub fn run(args: &args::Ambiguities, console: &mut Console) -> Result<(), Failure> {
    let parsed =
        grammar::read(grammar::compiler(&args.grammar), args.search.keep.as_deref(), console)?;
    let show = |event: Event, console: &mut Console| match event {
        Event::Finding(finding) => print(finding, console),
        _ => Ok(()),
    };
    let report =
        observed(&args.search, console, show, |analysis| analysis.ambiguities_of(&parsed))?;
    console.record(if report.findings.is_empty() { Status::Yes } else { Status::No });
    if args.search.json {
        return Ok(console.json(&record(&report))?);
    }
    report.never_win.iter().try_for_each(|each| writeln!(console, "{each}\n"))?;
    Ok(writeln!(console, "{}", report.summary())?)
}

fn print(finding: &Finding, console: &mut Console) -> io::Result<()> {
    writeln!(console, "{finding}")?;
    finding.cure.iter().try_for_each(|cure| writeln!(console, "  help: {cure}"))?;
    writeln!(console)
}

fn record<'a>(report: &'a Ambiguities) -> Record<'a> {
    let finding = |each: &'a Finding| FindingRecord {
        rule: &each.rule,
        input: each.input.clone().into(),
        trees: each.trees.each_ref().map(|nodes| TreeRecord { nodes, input: &each.input }),
        help: each.cure.map(|cure| cure.to_string()),
    };
    let never_wins = |each: &'a NeverWins| NeverWinsRecord {
        rule: &each.rule,
        alternative: each.alternative,
        name: each.name.as_deref(),
        example: each.example.clone().map(Text::from),
    };
    Record {
        verdict: match report.verdict() {
            Verdict::Found => "ambiguous",
            Verdict::Proved => "unambiguous",
            Verdict::Unknown => "unknown",
        },
        checked_length: report.checked_length,
        findings: report.findings.iter().map(finding).collect(),
        never_win: report.never_win.iter().map(never_wins).collect(),
    }
}

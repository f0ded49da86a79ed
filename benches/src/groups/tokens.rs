//! Grammars with tokens, differences and look-ahead: a programming language, XML and Turtle.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use murex::{Parser, parser};
use murex_inputs::{language, turtle, xml};
use murex_peers::{Contestant, trees, w3c};

use super::{MB, accepting};
use crate::options::Options;
use crate::race::Workload;
use crate::rates::{MUREX, Rates};

static LANGUAGE: Parser = parser! { include "../examples/language.murex"; };

/// What Turtle's standard says in prose.
const TURTLE: &str = include_str!("../../../tests/w3c/turtle.murex");

pub fn run(options: &Options) -> Result<()> {
    let compare = |title, ours, mut peers: Vec<Contestant>, workloads: &[Workload], invalid| {
        let peer = peers[0].name();
        peers.insert(0, ours);
        Rates::measure(options, peers, workloads, invalid)
            .map(|rates| rates.table(&[(MUREX, peer)]).print(title))
    };

    let program = language::program(MB);
    agree(&program)?;
    let ours = Contestant::recognizer(MUREX, |text| black_box(LANGUAGE.parse(text)).is_ok());
    let workloads = [Workload::sentence("1 MB", program)];
    compare("Trees of a language", ours, trees::language::all(), &workloads, language::INVALID)?;

    let Some(corpus) = &options.corpus else { return Ok(()) };
    let ours = accepting(MUREX, corpus.w3c("xml/xml.ebnf", "").recognizer()?);
    let workloads = [
        Workload::sentence("1 MB of records", xml::records(MB)),
        Workload::sentence("1 MB of prose", xml::prose(MB)),
    ];
    compare("Validating XML", ours, w3c::xml(), &workloads, xml::INVALID)?;

    let ours = accepting(MUREX, corpus.w3c("turtle/turtle.bnf", TURTLE).recognizer()?);
    let workloads = [Workload::sentence("1 MB", turtle::document(MB))];
    compare("Validating Turtle", ours, w3c::turtle(), &workloads, turtle::INVALID)
}

fn agree(program: &str) -> Result<()> {
    let tree = LANGUAGE.parse(program)?;
    let names = tree.all("name").map(|name| name.range()).collect();
    let is_name = |expr: &murex::Node| expr.children().any(|child| child.name() == "name");
    let ours = (names, tree.all("expr").filter(|expr| !is_name(expr)).count());
    let theirs = trees::language::outline(program).context("pest rejects the program")?;
    ensure!(ours == theirs, "pest has another tree");
    Ok(())
}

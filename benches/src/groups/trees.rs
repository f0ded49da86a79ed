//! Parsing: the parts of the input, and what they cost in time and in memory.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use murex::{Parser, Tree, parser};
use murex_inputs::{arithmetic, json, toml, uri};
use murex_peers::{Contestant, trees};

use super::large::{Language, languages};
use super::unseen::{CHECK, Samples, TREE, parsing};
use super::{MB, MUREX_ABNF, accepting, with_cold_cache};
use crate::corpus::Corpus;
use crate::heap;
use crate::options::Options;
use crate::race::{Workload, check_rejections, race};
use crate::rates::{MUREX, Rates, geometric_mean};
use crate::table::{Table, figure, fraction, ratio, size};

static JSON: Parser = parser! {
    #![keep(object, array, member, string, number, true, false, null)]
    include "grammars/json.murex";
};
const JSON_PARTS: &[&str] =
    &["object", "array", "member", "string", "number", "true", "false", "null"];

static URI: Parser = parser! {
    #![keep(scheme, host, port, path, unlocated, query, fragment)]
    include "grammars/uri.murex";
};
/// The standard has four rules for the path.
const URI_PARTS: &[&str] = &[
    "scheme",
    "host",
    "port",
    "path-abempty",
    "path-absolute",
    "path-rootless",
    "path-empty",
    "query",
    "fragment",
];

/// The same parts. All are borrowed.
#[murex::grammar(include "grammars/uri.murex";)]
struct Uri<'a> {
    scheme: &'a str,
    host: Option<&'a str>,
    port: Option<&'a str>,
    #[rule(path | unlocated)]
    path: &'a str,
    query: Option<&'a str>,
    fragment: Option<&'a str>,
}
const TYPED: &str = "murex, a struct";

static ARITHMETIC: Parser = parser! { include "grammars/operators.murex"; };

/// The rules to keep of each standard: about what a program that reads the format would want.
const PARTS: [(&str, &[&str]); 4] = [
    ("TOML", &["table", "keyval", "key", "val"]),
    (
        "SIP",
        &[
            "Request-Line",
            "Status-Line",
            "message-header",
            "SIP-URI",
            "host",
            "generic-param",
            "message-body",
        ],
    ),
    (
        "RFC 5322 mail",
        &[
            "from",
            "to",
            "cc",
            "subject",
            "received",
            "optional-field",
            "addr-spec",
            "date-time",
            "body",
        ],
    ),
    ("CDDL", &["rule", "grpent", "memberkey", "type2"]),
];

const DHALL_PARTS: &[&str] = &["expression", "let-binding", "primitive-expression", "identifier"];

pub fn run(options: &Options) -> Result<()> {
    let standard = |suite, start, parts| {
        options
            .corpus
            .as_ref()
            .map(|corpus| corpus.suite_grammar(suite, start).parser(parts))
            .transpose()
    };
    let mut memory = Table::new("", &["input", "nodes", "peak heap", "of 16 a byte + 32 a node"]);

    let (documents, standard_json) =
        (super::json::documents(options)?, standard("json", "JSON-text", JSON_PARTS)?);
    let json = standard_json.unwrap_or(JSON);
    for Workload { name, inputs, .. } in &documents {
        ensure!(
            nodes(&json.parse(&inputs[0])?) == trees::json::nodes(&inputs[0]),
            "pest disagrees on {name}"
        );
        memory.row(name, peak(json, &inputs[0])?);
    }
    let ours = forms(JSON, standard_json, building);
    let mut rates =
        Rates::measure(options, join(ours, trees::json::all()), &documents, json::INVALID)?;
    rates.add_mean("mean", 0..documents.len());
    rates.table(&against(&[trees::json::PEST, trees::json::SERDE])).print("Trees of JSON");

    let inputs = uri::short(10_000);
    let answer = inputs.iter().map(|text| trees::uri::parts(text)).sum();
    let short = Workload { name: "10,000 short URIs".into(), inputs, answer };
    let mut ours = forms(URI, standard("uri", "URI", URI_PARTS)?, measuring);
    ours.push(Contestant::summing(TYPED, |text| {
        let Ok(Uri { scheme, host, port, path, query, fragment }) = Uri::parse(text) else {
            return 0;
        };
        let optional = [host, port, query, fragment].map(|part| part.map_or(0, str::len));
        (scheme.len() + path.len() + optional.iter().sum::<usize>()) as u64
    }));
    let rates = Rates::measure(options, join(ours, trees::uri::all()), &[short], uri::INVALID)?;
    let ratios = [against(&[trees::uri::REGEX, trees::uri::FLUENT]), vec![(TYPED, MUREX)]].concat();
    rates.table(&ratios).print("Six parts of a URI");

    let text = arithmetic::expression(MB);
    agree_on_arithmetic(&text)?;
    memory.row("arithmetic", peak(ARITHMETIC, &text)?);
    let contestants = join(forms(ARITHMETIC, None, building), trees::arithmetic::all());
    let rates = Rates::measure(
        options,
        contestants,
        &[Workload::sentence("1 MB", text)],
        arithmetic::INVALID,
    )?;
    rates.table(&against(&[trees::arithmetic::LALRPOP])).print("Trees of arithmetic");

    if let Some(corpus) = &options.corpus {
        standards(options, corpus, (json, &documents), &mut memory)?;
        dhall(options, corpus)?;
    }
    memory.print("The memory of a parse, on a new thread");
    Ok(())
}

fn forms(
    own: Parser,
    standard: Option<Parser>,
    make: fn(&'static str, Parser) -> Contestant,
) -> Vec<Contestant> {
    [make(MUREX, own)].into_iter().chain(standard.map(|parser| make(MUREX_ABNF, parser))).collect()
}

fn join(ours: Vec<Contestant>, peers: Vec<Contestant>) -> Vec<Contestant> {
    ours.into_iter().chain(peers).collect()
}

fn against<'a>(peers: &[&'a str]) -> Vec<(&'a str, &'a str)> {
    [MUREX, MUREX_ABNF]
        .iter()
        .flat_map(|&ours| peers.iter().map(move |&peer| (ours, peer)))
        .collect()
}

fn building(name: &'static str, parser: Parser) -> Contestant {
    Contestant::recognizer(name, move |text| black_box(parser.parse(text)).is_ok())
}

fn measuring(name: &'static str, parser: Parser) -> Contestant {
    let length = |tree: Tree| tree.children().map(|part| part.range().len() as u64).sum();
    Contestant::summing(name, move |text| parser.parse(text).map_or(0, length))
}

fn nodes(tree: &Tree) -> usize {
    let (mut pending, mut count): (Vec<_>, _) = (tree.children().collect(), 0);
    while let Some(node) = pending.pop() {
        pending.extend(node.children());
        count += 1;
    }
    count
}

fn agree_on_arithmetic(text: &str) -> Result<()> {
    let tree = ARITHMETIC.parse(text)?;
    let mut ours: Vec<_> =
        tree.all("e").map(|e| (e.range().start as u32, e.range().end as u32)).collect();
    let theirs = trees::arithmetic::tree(text).context("lalrpop rejects the expression")?;
    let mut theirs: Vec<_> = theirs.iter().map(|node| (node.range.start, node.range.end)).collect();
    ours.sort_unstable();
    theirs.sort_unstable();
    ensure!(ours == theirs, "lalrpop has another tree");
    Ok(())
}

fn peak(parser: Parser, text: &str) -> Result<[String; 4]> {
    let (tree, usage) = with_cold_cache(|| heap::watch(|| parser.parse(text)));
    let count = nodes(&tree?);
    let share = usage.peak_bytes as f64 / (16 * text.len() + 32 * count) as f64;
    Ok([size(text.len()), count.to_string(), size(usage.peak_bytes), ratio(share)])
}

/// One sentence of about `length` bytes, with the lines or the header fields of many samples.
fn joined(Language { name, samples, .. }: &Language, length: usize) -> String {
    let is_message = matches!(*name, "SIP" | "RFC 5322 mail");
    let mut text = String::from(if *name == "SIP" { "SIP/2.0 200 OK\r\n" } else { "" });
    for sample in samples.iter().cycle() {
        if text.len() >= length {
            break;
        }
        let head = sample
            .split_once("\r\n\r\n")
            .filter(|_| is_message)
            .map_or(&**sample, |(head, _)| head);
        text +=
            head.split_once("\r\n").filter(|_| *name == "SIP").map_or(head, |(_, fields)| fields);
        text += "\r\n";
    }
    text + if is_message { "\r\n" } else { "" }
}

fn standards(
    options: &Options,
    corpus: &Corpus,
    (json, documents): (Parser, &[Workload]),
    memory: &mut Table,
) -> Result<()> {
    let toml = Language {
        name: "TOML",
        source: corpus.suite_grammar("toml", "toml"),
        samples: toml::documents(1000),
        invalid: toml::INVALID,
    };
    let columns = [
        "warm-up",
        "unseen",
        "repeated",
        "one of 0.3 MB",
        "one of 3 MB",
        "JSON",
        "unseen, of JSON",
        "repeated, of JSON",
    ];
    let mut table = Table::new("MB/s", &columns);
    for language in [toml].iter().chain(&languages(corpus)?) {
        let Some((name, parts)) =
            PARTS.iter().find(|(name, _)| *name == language.name && options.selects(name))
        else {
            continue;
        };
        let parser = language.source.parser(parts)?;
        check_rejections(&mut building(MUREX, parser), language.invalid)?;
        let alternate = |first| language.samples.iter().skip(first).step_by(2).cloned().collect();
        let phases = [
            Workload::sentences("the warm-up samples", alternate(0)),
            Workload::sentences("the unseen samples", alternate(1)),
            Workload::sentences("the repeated samples", language.samples.clone()),
            Workload::sentence("a long one", joined(language, 3 * MB / 10)),
            Workload::sentence("ten times that", joined(language, 3 * MB)),
        ];
        let (mut best, mut json_rate) = ([0.0_f64; 5], 0.0_f64);
        for _ in 0..options.slow_rounds() {
            with_cold_cache(|| {
                for (index, phase) in phases.iter().enumerate() {
                    for _ in 0..if index < 2 { 1 } else { 3 } {
                        best[index] =
                            best[index].max(phase.rate(phase.time(&mut building(MUREX, parser))?));
                    }
                }
                anyhow::Ok(())
            })
            .context(*name)?;
            let times = race(5, &mut [building(MUREX, json)], documents)?;
            let rates: Vec<_> =
                documents.iter().zip(times).map(|(each, times)| each.rate(times[0])).collect();
            json_rate = json_rate.max(geometric_mean(&rates));
        }
        let shares = [best[1], best[2]].map(|rate| fraction(rate / json_rate));
        table.row(name, best.into_iter().chain([json_rate]).map(figure).chain(shares));
        memory.row(name, peak(parser, &phases[4].inputs[0])?);
    }
    table.print("Trees of large grammars");
    Ok(())
}

/// Its comments and strings leave readings alive, so it has far more to learn than the others.
fn dhall(options: &Options, corpus: &Corpus) -> Result<()> {
    for language in
        languages(corpus)?.iter().filter(|it| it.name == "Dhall" && options.selects(it.name))
    {
        let parser = language.source.parser(DHALL_PARTS)?;
        let contestants = || vec![accepting(CHECK, parser.recognizer()), parsing(parser)];
        let samples = Samples::new(&language.samples, language.invalid);
        samples.race(options.slow_rounds(), contestants)?.table(&[(TREE, CHECK)]).print("Dhall");
    }
    Ok(())
}

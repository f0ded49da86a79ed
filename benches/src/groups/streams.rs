//! Records from a reader, and the heads of requests from a buffer.

use std::hint::black_box;

use anyhow::Result;
use murex::{Parser, parser};
use murex_inputs::records;
use murex_peers::{Contestant, streams};

use super::MB;
use crate::options::Options;
use crate::race::Workload;
use crate::rates::{MUREX, Rates};

const EACH: &str = "murex, each";
const WHOLE: &str = "murex, whole tree";

static CSV: Parser = parser! {
    #![keep(record, field)]
    record = field ++ ',';
    field = '"' ([^ b'"'] | "\"\"")* '"' | [^ b'"' | b',' | b'\r' | b'\n']*;
    (record "\r\n")*
};

static JSON_LINES: Parser = parser! {
    #![keep(record, object, array, member, string, number, true, false, null)]
    include "grammars/json.murex";
    record = object;
    (record '\n')*
};

static HEAD: Parser = parser! {
    #![keep(method, target, name, value)]
    method = ('A'..='Z')+;
    target = ('!'..='~')+;
    name = ['a'..='z' | 'A'..='Z' | '0'..='9' | '-']+;
    value = ('!'..='~') (' '..='~')*;
    method ' ' target " HTTP/1." ['0' | '1'] "\r\n" (name ':' ' '* value "\r\n")* "\r\n"
};

fn counting(parser: Parser) -> [Contestant; 2] {
    let each = Contestant::summing(EACH, move |text| {
        let (mut records, mut count) = (parser.each("record", text.as_bytes()), 0);
        loop {
            match black_box(records.next()) {
                Ok(Some(_)) => count += 1,
                Ok(None) => return count,
                Err(_) => return 0,
            }
        }
    });
    let whole =
        move |text: &str| parser.parse(text).map_or(0, |tree| tree.children().count() as u64);
    [each, Contestant::summing(WHOLE, whole)]
}

pub fn run(options: &Options) -> Result<()> {
    for (title, parser, (text, answer), peer, invalid) in [
        ("CSV", CSV, records::csv(10 * MB), streams::csv(), &[][..]),
        ("Lines of JSON", JSON_LINES, records::json_lines(10 * MB), streams::json(), &["{]\n"][..]),
    ] {
        let ratios = [(EACH, WHOLE), (EACH, peer.name())];
        let contestants = counting(parser).into_iter().chain([peer]).collect();
        let workload = Workload { name: "10 MB".into(), inputs: vec![text], answer };
        Rates::measure(options, contestants, &[workload], invalid)?.table(&ratios).print(title);
    }

    let inputs = records::requests(1000);
    let answer =
        inputs.iter().filter_map(|text| text.find("\r\n\r\n")).map(|at| at as u64 + 4).sum();
    let ours = Contestant::summing(MUREX, |text| {
        black_box(HEAD.parse_partial(text)).ok().flatten().map_or(0, |tree| tree.range().end as u64)
    });
    let (peer, workload) =
        (streams::http(), Workload { name: "1,000 heads".into(), inputs, answer });
    let ratios = [(MUREX, peer.name())];
    let rates = Rates::measure(options, vec![ours, peer], &[workload], &["GET /\r\n\r\n"])?;
    rates.table(&ratios).print("Heads of requests");
    Ok(())
}

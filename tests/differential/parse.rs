//! Puts words to a grammar's parsers, in every configuration, and to the oracle for trees.

use std::collections::BTreeMap;

use fastrand::Rng;
use murex::__private::tree::{Engine, last_effort};
use murex::{Children, Parser};
use murex_compiler::Compiler;
use murex_compiler::build::Config;
use murex_compiler::build_tree::{Budget, TreeConfig};

use crate::derivation::derives;
use crate::expr::System;
use crate::reading::{Reader, Unordered, Use, keeping};
use crate::spans::Spans;

pub fn configs() -> [(&'static str, TreeConfig); 6] {
    // A tiny grammar's table is small or has no end, so a small budget loses no path.
    let default = TreeConfig::default();
    let prepared = TreeConfig { budget: Budget { work: 20_000, ..default.budget }, ..default };
    let learned = TreeConfig { max_threads: 128, ..default.learned() };
    [
        ("prepared", prepared),
        ("prepared, no pairs", prepared.compact()),
        ("learned", learned),
        ("learned, nothing kept", TreeConfig { cache_bytes: 0, ..learned }),
        ("learned, 3 threads", TreeConfig { max_threads: 3, ..learned }),
        ("search", TreeConfig { max_threads: 0, ..learned }),
    ]
}

pub fn forest(nodes: Children) -> Vec<Use> {
    let convert = |node: murex::Node| Use {
        rule: node.name()[1..].parse().unwrap(),
        start: node.range().start,
        end: node.range().end,
        children: forest(node.children()),
    };
    nodes.map(convert).collect()
}

/// `forest` with each empty node at offset 0.
fn unplaced(forest: &[Use]) -> Vec<Use> {
    let unplace = |node: &Use| {
        let (start, end) = if node.start == node.end { (0, 0) } else { (node.start, node.end) };
        Use { rule: node.rule, start, end, children: unplaced(&node.children) }
    };
    forest.iter().map(unplace).collect()
}

/// How many sentences had their tree fixed by the manual, and how many had any true one.
#[derive(Debug, Default)]
pub struct Tally {
    pub ordered: usize,
    pub unordered: usize,
    /// How many trees each configuration got from the prepared table, by learning and by the search.
    paths: BTreeMap<&'static str, [usize; 3]>,
}

impl Tally {
    /// Fails unless each configuration took the paths that it is there for.
    pub fn check_paths(&self) {
        for (&name, &[prepared, learned, search]) in &self.paths {
            let is_right = match name {
                "prepared" | "prepared, no pairs" => prepared > 0,
                "learned" | "learned, nothing kept" => prepared == 0 && learned > 10 * search,
                "search" => prepared == 0 && search > 5 * learned,
                _ => prepared == 0 && learned > 0 && search > 0,
            };
            assert!(is_right, "{name}: {:?}", self.paths);
        }
    }
}

pub struct Parsers<'a> {
    system: &'a System,
    reader: Reader<'a>,
    /// With all rules kept, and then with some.
    parsers: Vec<(&'static str, Vec<bool>, Parser)>,
}

impl<'a> Parsers<'a> {
    pub fn new(system: &'a System, rng: &mut Rng) -> Self {
        let count = system.rules.len();
        let mut parsers = Vec::new();
        for kept in [vec![true; count], (0..count).map(|_| rng.bool()).collect()] {
            let names = (0..count).filter(|&rule| kept[rule]).map(|rule| format!("x{rule}"));
            let parsed = Compiler::from_body(system.to_string()).keep(names).parse().unwrap();
            let compiled = parsed.build(&Config::general_only()).unwrap();
            parsers.extend(
                configs().map(|(name, config)| (name, kept.clone(), compiled.parser_in(config))),
            );
        }
        Self { system, reader: Reader::new(system), parsers }
    }

    pub fn word(&self, word: &[u8], tally: &mut Tally) {
        let (system, shown, first) = (self.system, word.escape_ascii(), self.parsers[0].2);
        if !(Spans { system, text: word }).is_sentence() {
            let error = first.recognizer().validate(word).err();
            for (name, _, parser) in &self.parsers {
                assert_eq!(parser.parse(word).err(), error, "{name}: {system} on {shown}");
            }
            return;
        }
        let tree = |parser: Parser| parser.parse(word).map(|tree| forest(tree.children()));
        let found = tree(first).unwrap_or_else(|error| panic!("{system} on {shown}: {error}"));
        let is_true = derives(&self.reader, &found, word);
        assert!(is_true, "{system} on {shown}: {found:?} is false");
        let right = match self.reader.read(word) {
            Ok(reading) => {
                tally.ordered += 1;
                reading.unwrap_or_else(|| panic!("the oracles disagree: {system} on {shown}"))
            }
            Err(Unordered) => {
                tally.unordered += 1;
                found
            }
        };
        for (name, kept, parser) in &self.parsers {
            // An empty node stays inside its parent, so which side of skipped text it is on can
            // depend on what is kept.
            let is_exact = system.lexis.skip.is_none() || !kept.contains(&false);
            let comparable = |forest: Vec<Use>| if is_exact { forest } else { unplaced(&forest) };
            assert_eq!(
                tree(*parser).map(comparable),
                Ok(comparable(keeping(&right, kept))),
                "{name}, {kept:?}: {system} on {shown}"
            );
            let engines = [Engine::Prepared, Engine::Learned, Engine::Search];
            for (count, engine) in tally.paths.entry(name).or_default().iter_mut().zip(engines) {
                *count += usize::from(last_effort().engine == engine && !word.is_empty());
            }
        }
    }
}

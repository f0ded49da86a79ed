//! Puts every question about a grammar with a lexer to the product and to the oracle.

use murex::{Error, Parser, Recognizer};
use murex_compiler::build::Config;
use murex_compiler::{Compiled, Compiler};

use super::grammar::Grammar;
use super::nodes::{Node, adopt, confine, forest, keeping};
use super::oracle::{Fault, Oracle, matches};
use super::random::{Dice, LETTERS};
use super::scan::Scan;
use crate::spans::MAX_LENGTH;
use crate::streamed::{assert_prefixes, assert_streams};
use crate::{configs, parse};

/// How far the oracle looks for the texts of tokens: at first, and before it finds fault.
const DEPTHS: [usize; 3] = [4, 6, 8];

/// Whether the grammar compiles to one that is quick to test. Conditions may pass their limit.
pub fn is_manageable(body: &str) -> bool {
    match Compiler::from_body(body).parse() {
        Ok(parsed) => parsed.grammar.terms.all().len() < 600,
        Err(error) => {
            assert!(error.to_string().contains("compiling this condition"), "{body}: {error}");
            false
        }
    }
}

/// A grammar in several configurations, by their names.
pub struct Built {
    pub recognizers: Vec<(&'static str, Recognizer)>,
    /// With the rules that each keeps, if not all. The first keeps all.
    pub parsers: Vec<(&'static str, Option<Vec<String>>, Parser)>,
}

impl Built {
    /// The usual recognizer, the general engine alone and one more, and each kind of parser with
    /// all rules kept or some of the `names`.
    pub fn new(body: &str, names: &[String], dice: &mut Dice) -> Self {
        let compile = |compiler: &Compiler, config: &Config| -> Compiled {
            let compiled = compiler.parse().and_then(|parsed| parsed.build(config));
            compiled.unwrap_or_else(|error| panic!("{body}: {error}"))
        };
        let (whole, all) = (Compiler::from_body(body), configs::configs());
        let chosen = [all[0].clone(), ("general only", Config::general_only()), dice.pick(&all)];
        let compiled = chosen.map(|(name, config)| (name, compile(&whole, &config)));

        let kept: Vec<_> = names.iter().filter(|_| dice.0.bool()).cloned().collect();
        let partial = compile(&Compiler::from_body(body).keep(&kept), &Config::general_only());
        let mut parsers = Vec::new();
        for (name, config) in parse::configs() {
            let keeps_all = parsers.is_empty() || dice.0.bool();
            let compiled = if keeps_all { &compiled[1].1 } else { &partial };
            parsers.push((name, (!keeps_all).then(|| kept.clone()), compiled.parser_in(config)));
        }
        Self { recognizers: compiled.map(|(name, each)| (name, each.recognizer())).into(), parsers }
    }

    pub fn of(grammar: &Grammar, dice: &mut Dice) -> Self {
        let rules = (0..grammar.system.rules.len()).map(|rule| format!("x{rule}"));
        let tokens = grammar.terminals.iter().flat_map(|terminal| grammar.rules_of(terminal));
        let names: Vec<_> = rules.chain(tokens.map(|token| format!("t{token}"))).collect();
        Self::new(&grammar.to_string(), &names, dice)
    }

    /// Fails unless each parser gives `whole` with its kept rules, and with the `skipped` nodes.
    pub fn assert_trees(&self, text: &[u8], whole: &[Node], skipped: &[Node], case: &str) {
        for (name, kept, parser) in &self.parsers {
            let is_kept =
                |name: &str| kept.as_ref().is_none_or(|kept| kept.iter().any(|k| k == name));
            let mut right = keeping(whole, &is_kept);
            confine(&mut right, text.len());
            skipped.iter().for_each(|node| adopt(&mut right, node.clone()));
            let found = parser.parse(text).map(|tree| forest(tree.children()));
            assert_eq!(found, Ok(right), "{name}, {kept:?}: {case}");
        }
    }
}

pub fn skipped_nodes(scan: &Scan) -> Vec<Node> {
    scan.kept.iter().map(|(rule, range)| Node::leaf(format!("t{rule}"), range.clone())).collect()
}

/// How many texts of each sort were checked.
#[derive(Debug, Default)]
pub struct Tally {
    /// Those of two tokens or more.
    pub sentences: usize,
    /// Those with all of the error fixed, after one good token or more.
    pub faults: usize,
}

pub struct Check<'a> {
    grammar: &'a Grammar,
    built: Built,
    /// For the first few of [`DEPTHS`].
    oracles: Vec<Oracle<'a>>,
    dice: Dice,
    tally: &'a mut Tally,
}

impl<'a> Check<'a> {
    pub fn new(grammar: &'a Grammar, mut dice: Dice, tally: &'a mut Tally) -> Self {
        let (built, oracles) =
            (Built::of(grammar, &mut dice), vec![Oracle::new(grammar, DEPTHS[0])]);
        Self { grammar, built, oracles, dice, tally }
    }

    /// Every text of up to `length` letters that begins with `prefix`.
    pub fn short_texts(&mut self, prefix: &str, length: usize) {
        self.text(prefix.as_bytes());
        for letter in LETTERS.iter().filter(|_| prefix.chars().count() < length) {
            self.short_texts(&format!("{prefix}{letter}"), length);
        }
    }

    pub fn likely_sentences(&mut self, count: usize) {
        for _ in 0..count {
            let text = self.dice.likely_sentence(self.grammar, &self.oracles[0].samples);
            if text.len() <= MAX_LENGTH {
                self.text(&text);
            }
        }
    }

    /// Every call on one text.
    pub fn text(&mut self, text: &[u8]) {
        let case = &format!("{:#} on {:?}", self.grammar, String::from_utf8_lossy(text));
        let oracle = &mut self.oracles[0];
        let prefixes: Vec<_> =
            (0..=text.len()).map(|end| oracle.is_sentence(&text[..end])).collect();
        let (is_sentence, longest) = (prefixes[text.len()], prefixes.iter().rposition(|&is| is));
        let matches = matches(text.len(), |start| {
            (start..=text.len()).rfind(|&end| oracle.is_sentence(&text[start..end]))
        });
        let validated = self.built.recognizers[0].1.validate(text);
        assert_eq!(validated.is_ok(), is_sentence, "{case}");

        for (name, recognizer) in &self.built.recognizers {
            assert_eq!(recognizer.accepts(text), is_sentence, "{name}: {case}");
            assert_eq!(recognizer.validate(text), validated, "{name}: {case}");
            assert_eq!(recognizer.longest_prefix(text), longest, "{name}: {case}");
            assert_eq!(recognizer.find_iter(text).collect::<Vec<_>>(), matches, "{name}: {case}");

            let (mut stream, mut fed, mut cuts) = (recognizer.stream(), Ok(()), vec![0]);
            while let Some(&start) = cuts.last().filter(|&&start| start < text.len()) {
                let end = text.len().min(start + self.dice.pick(&[0, 1, 1, 1, 2, 3, 9]));
                cuts.push(end);
                fed = fed.and(stream.feed(&text[start..end]));
                assert_eq!(stream.is_accepting(), prefixes[end], "{name}, {cuts:?}: {case}");
                stream = if self.dice.one_in(4) { stream.clone() } else { stream };
            }
            assert_eq!(fed.and(stream.finish()), validated, "{name}, {cuts:?}: {case}");
        }
        let (_, _, parser) = self.dice.pick(&self.built.parsers);
        assert_streams(parser, ["x0", "x1", "x2", "t0", "t1", "t2", "t3"], text, case);
        if text.len() > 2 && self.dice.one_in(4) {
            assert_prefixes(parser, text, &prefixes, case);
        }
        match validated {
            Ok(()) => self.trees(text, case),
            Err(error) => self.error(text, &error, case),
        }
    }

    fn trees(&mut self, text: &[u8], case: &str) {
        let (oracle, first) = (&self.oracles[0], self.built.parsers[0].2.parse(text));
        let found = forest(first.unwrap_or_else(|error| panic!("{case}: {error}")).children());
        let scan = oracle.lexer.scan(text);
        let whole =
            oracle.tree(&scan, &found).unwrap_or_else(|| panic!("{case}: {found:?} is false"));
        self.built.assert_trees(text, &whole, &skipped_nodes(&scan), case);
        self.tally.sentences += usize::from(scan.lexemes.len() > 1);
    }

    fn error(&mut self, text: &[u8], error: &Error, case: &str) {
        for (name, _, parser) in &self.built.parsers {
            assert_eq!(parser.parse(text).err().as_ref(), Some(error), "{name}: {case}");
        }
        let (offset, expected) = (error.offset(), error.expected());
        let bytes: Vec<_> = (0..=u8::MAX).filter(|&byte| expected.contains(byte)).collect();
        for (round, depth) in DEPTHS.into_iter().enumerate() {
            if round == self.oracles.len() {
                self.oracles.push(Oracle::new(self.grammar, depth));
            }
            let (oracle, is_last) = (&mut self.oracles[round], round + 1 == DEPTHS.len());
            if oracle.may_hide_tokens {
                return;
            }
            let right = oracle.fault(text);
            let found = right.as_ref().map(|right| Fault {
                offset,
                kind: right.kind.map(|_| error.kind()),
                expected: right.expected.as_ref().map(|_| (bytes.clone(), expected.allows_end())),
            });
            let holds = match &right {
                None => offset == 0 || bytes.is_empty(),
                Some(right) if oracle.has_conditions => offset <= right.offset,
                Some(_) => found == right,
            };
            assert!(holds || !is_last, "{case}: {error:?} is {found:?}, and not {right:?}");
            if holds {
                let is_fixed = right.is_some_and(|right| right.expected.is_some() && offset > 0);
                self.tally.faults += usize::from(is_fixed && !oracle.has_conditions);
                return;
            }
        }
    }
}

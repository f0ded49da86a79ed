//! C and SQL with `#![lexer]`: the lexer alone, a check, and a tree.

use std::hint::black_box;

use anyhow::{Result, ensure};
use murex::Recognizer;
use murex_inputs::sql::Conditions;
use murex_inputs::{c, sql};
use murex_peers::Contestant;
use murex_peers::lexers::{self, LOGOS};
use murex_peers::trees::sql::{SQLPARSER, sqlite};
use murex_runtime::private::lexer::tokens;

use super::unseen::{CHECK, Samples, TREE, parsing};
use super::{MB, accepting, json};
use crate::options::Options;
use crate::source::Source;
use crate::table::{Table, figure, fraction};

const ALONE: &str = "murex, lexer alone";

/// Neither language has tokens that make up these texts.
const NO_TOKENS: &[&str] = &["a @ b", "a 'b"];

struct Language {
    name: &'static str,
    text: fn(seed: u64) -> String,
    invalid: &'static [&'static str],
    line_comment: &'static str,
    lexers: fn() -> Vec<Contestant>,
    token_ends: fn(&str) -> [Vec<usize>; 2],
    parsers: fn() -> Vec<Contestant>,
}

const LANGUAGES: [Language; 2] = [
    Language {
        name: "C",
        text: |seed| c::program(seed, MB),
        invalid: c::INVALID,
        line_comment: "//",
        lexers: lexers::c::all,
        token_ends: lexers::c::ends,
        parsers: Vec::new,
    },
    Language {
        name: "SQL",
        text: |seed| sql::script(seed, MB, Conditions::AreValues),
        invalid: sql::INVALID,
        line_comment: "--",
        lexers: lexers::sql::all,
        token_ends: lexers::sql::ends,
        parsers: sqlite,
    },
];

pub fn run(options: &Options) -> Result<()> {
    let documents = json::documents(options)?;
    let mut checks = Table::new("MB/s", &["warm-up", "unseen", "JSON", "unseen, of JSON"]);
    for language in &LANGUAGES {
        let compiled = Source::own(&language.name.to_lowercase()).compiled()?;
        let (recognizer, texts) = (compiled.recognizer(), [1, 2].map(language.text));
        let samples = Samples::new(&texts, language.invalid);
        let selected = |what| {
            Some(format!("{what} of {}", language.name)).filter(|title| options.selects(title))
        };
        if let Some(title) = selected("Tokens") {
            language.agree(recognizer, &texts[0])?;
            let contestants = || [lexing(recognizer)].into_iter().chain((language.lexers)());
            let samples = Samples::new(&texts, NO_TOKENS);
            let rates = samples.race(options.rounds, || contestants().collect())?;
            rates.table(&[(ALONE, LOGOS)]).print(&title);
        }
        if let Some(title) = selected("Check") {
            let before = json::mean_rate(&documents)?;
            let rates = samples.race(options.rounds, || vec![accepting(CHECK, recognizer)])?;
            let json_rate = before.max(json::mean_rate(&documents)?);
            let rates = rates.of(CHECK).expect("it has run");
            let cells = [rates[0], rates[1], json_rate].map(figure);
            checks.row(&title, cells.into_iter().chain([fraction(rates[1] / json_rate)]));
        }
        if let Some(title) = selected("Tree") {
            let parser = compiled.parser();
            let contestants = || [parsing(parser)].into_iter().chain((language.parsers)());
            let rates = samples.race(options.slow_rounds(), || contestants().collect())?;
            rates.table(&[(TREE, SQLPARSER)]).print(&title);
        }
    }
    checks.print("Checks with a lexer");
    Ok(())
}

/// Accepts the texts that are all tokens.
fn lexing(recognizer: Recognizer) -> Contestant {
    Contestant::recognizer(ALONE, move |text| {
        let mut end = 0;
        tokens(recognizer, text.as_bytes(), |batch| {
            end = black_box(batch).last().map_or(end, |token| token.end);
        });
        end == text.len()
    })
}

impl Language {
    /// Fails unless logos cuts `text` where murex does.
    fn agree(&self, recognizer: Recognizer, text: &str) -> Result<()> {
        let (mut ours, mut start) = (Vec::new(), 0);
        let skipped = [" ", "\n", "/*", self.line_comment];
        tokens(recognizer, text.as_bytes(), |batch| {
            for token in batch {
                let piece = &text[std::mem::replace(&mut start, token.end)..token.end];
                if !skipped.iter().any(|opening| piece.starts_with(opening)) {
                    ours.push(token.end);
                }
            }
        });
        let agrees = (self.token_ends)(text).iter().all(|theirs| *theirs == ours);
        ensure!(agrees, "logos has other tokens of {}", self.name);
        Ok(())
    }
}

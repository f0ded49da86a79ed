//! The groups of measurements, one module each.

mod antlr;
mod arithmetic;
mod build;
mod cold;
mod general;
mod json;
mod large;
mod lexer;
mod memory;
mod native;
mod recovery;
mod scaling;
mod search;
mod sizes;
mod streams;
mod threads;
mod tokens;
mod trees;
mod unseen;
mod uri;
mod validators;

use anyhow::Result;
use murex::Recognizer;
use murex_peers::Contestant;

use crate::chart::Panel;
use crate::options::Options;

const MB: usize = 1_000_000;

/// How much a stream is fed at a time.
const CHUNK: usize = 64 << 10;

/// The name of murex on a standard's own grammar.
const MUREX_ABNF: &str = "murex, RFC's ABNF";

const MUREX_COMPACT: &str = "murex, compact";

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Group {
    /// JSON documents, as they are and minified
    Json,
    /// Small JSON documents, each after other work has had the caches
    Cold,
    /// 10,000 short URIs, and one of 1 MB
    Uri,
    /// 1 MB of arithmetic, against an ambiguous grammar
    Arithmetic,
    /// Finding balanced brackets in 1 MB of text
    Search,
    /// The parts of JSON, URIs and arithmetic; with --corpus, of TOML, SIP, mail and CDDL too
    Trees,
    /// Trees of a small programming language; with --corpus, validating XML and Turtle too
    Tokens,
    /// C and SQL with a lexer: the lexer alone, a check and a tree
    Lexer,
    /// ANTLR's grammars of Java, C, SQLite and T-SQL; needs --corpus
    Antlr,
    /// Errors, kept nodes and time after mistakes in the input; needs --corpus
    Recovery,
    /// Records of CSV and JSON from a reader, and the heads of requests
    Streams,
    /// Huge inputs, tiny inputs, and the worst inputs for a search
    Scaling,
    /// The heap under long streams, and under a hostile input
    Memory,
    /// Grammars whose deterministic table is partial; most need --corpus
    Large,
    /// One recognizer shared by two threads
    Threads,
    /// Nondeterministic and highly ambiguous grammars, against Earley parsers
    General,
    /// What the macro adds to a debug build
    Build,
    /// The size and rebuild time of a program with twenty small validators
    Validators,
    /// Table sizes, with and without #![compact]
    Sizes,
    /// The groups with peers once more, all built for this processor
    Native,
}

impl Group {
    /// Prints the group's tables, and returns what it has for the chart.
    pub fn run(self, options: &Options) -> Result<Vec<Panel>> {
        let undrawn = |()| Vec::new();
        match self {
            Self::Json => json::run(options),
            Self::Cold => cold::run(options).map(undrawn),
            Self::Uri => uri::run(options),
            Self::Arithmetic => arithmetic::run(options),
            Self::Search => search::run(options),
            Self::Trees => trees::run(options).map(undrawn),
            Self::Tokens => tokens::run(options).map(undrawn),
            Self::Lexer => lexer::run(options).map(undrawn),
            Self::Antlr => antlr::run(options).map(undrawn),
            Self::Recovery => recovery::run(options).map(undrawn),
            Self::Streams => streams::run(options).map(undrawn),
            Self::Scaling => scaling::run(options).map(undrawn),
            Self::Memory => memory::run(options).map(undrawn),
            Self::Large => large::run(options).map(undrawn),
            Self::Threads => threads::run(options).map(undrawn),
            Self::General => general::run(options).map(undrawn),
            Self::Build => build::run(options).map(undrawn),
            Self::Validators => validators::run(options).map(undrawn),
            Self::Native => native::run(options).map(undrawn),
            Self::Sizes => sizes::run(options).map(undrawn),
        }
    }
}

fn accepting(name: &'static str, recognizer: Recognizer) -> Contestant {
    Contestant::recognizer(name, move |input| recognizer.accepts(input))
}

/// murex keeps what it learns at run time for each thread, so a new thread has learnt nothing.
fn with_cold_cache<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| scope.spawn(work).join().expect("murex does not panic"))
}

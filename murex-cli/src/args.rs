//! The command line. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, value_parser};
use murex_compiler::{Compiler, Notation};
use murex_runtime::Limits;
use murex_views::rules::Selection;

/// The largest `--max-length`.
pub const LONGEST_SENTENCE: u64 = 1 << 30;

const OVERVIEW: &str = r#"Grammars:
  A file holds ABNF (RFC 5234) or a whole RFC, BNF, or the EBNF of W3C, ISO or
  Wirth. One named *.g4 holds an ANTLR 4 grammar, and one named *.gbnf GBNF. One
  named *.murex, and the text after -e, hold rules and then an optional start
  expression, in the syntax below. Without that, the first rule starts.

    name = r;                  a rule; any recursion is fine
    'a'   "abc"   b'\xFF'      text, and a byte
    'a'..='z'   _              a character in a range, and any character
    ['a' | 'b']   [^ '"']      a class, and a negated one
    r s   r | s   (r)          sequence, union and grouping
    r*   r+   r?   r{2,5}      repetition
    mu x. r                    recursion without a rule
    regex(r"\d+")              a regular expression
    textbook("μx. 1 + x·a")    an expression in the notation of `explain --table`
    include "rules.abnf";      the rules of a file
    #![keep(a, b)]             at the top: the rules that have nodes in a tree

Examples:
  murex check json.abnf data.json
  murex check uri.abnf --start URI-reference --lines links.txt
  murex parse uri.abnf --start URI --keep host,port --lines links.txt
  murex find -e "mu x. '(' ([^ '(' | ')'] | x)* ')'" notes.txt
  murex ambiguities uri.abnf --start host
  murex diff old.murex new.murex --trees
  murex generate -e "sum = sum '+' sum | '0'..='9';" --count 3

Exit status:
  0  every input is accepted, or something is found
  1  an input is rejected, nothing is found, or no sentence fits
  2  trouble: a bad grammar or argument, an unreadable file, a limit
  For `ambiguities` and `diff`, 1 means that something is found."#;

/// Check, parse, search and generate text with a context-free grammar, and look inside its tables.
#[derive(Parser)]
#[command(name = "murex", bin_name = "murex", version, after_help = OVERVIEW)]
pub enum Command {
    /// Check that each input, as a whole, is a sentence of the grammar
    ///
    /// Input is streamed and matched byte for byte, so a final newline counts. Nothing is printed
    /// for an input that is accepted; a rejection is explained on standard error. The exit status
    /// is 0 if all are accepted, 1 if one is rejected, and 2 on trouble, a limit included.
    #[command(override_usage = "murex check [OPTIONS] <GRAMMAR_FILE | -e BODY> [FILE]...")]
    Check(Check),

    /// Print the tree of each input: a line for each use of a kept rule
    ///
    /// Each input is read into memory. Of several readings, the tree is the one that a backtracking
    /// matcher would find first. Rejections and the exit status are those of `check`.
    #[command(override_usage = "murex parse [OPTIONS] <GRAMMAR_FILE | -e BODY> [FILE]...")]
    Parse(Parse),

    /// Print the sentences that occur inside each input
    ///
    /// Matches are leftmost-longest, are never empty, do not overlap and may span lines. Each input
    /// is read into memory. The exit status is 0 if something is found, 1 if not, and 2 on trouble.
    #[command(override_usage = "murex find [OPTIONS] <GRAMMAR_FILE | -e BODY> [FILE]...")]
    Find(Find),

    /// Say whether the grammar runs in linear time, why not, and how large its tables are
    #[command(group = one_source())]
    #[command(override_usage = "murex explain [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Explain(Explain),

    /// Find inputs that have two trees, or prove that there are none
    ///
    /// Each cause gets a shortest input, and the part in which its trees of kept nodes differ.
    /// Alternatives that never win are listed too. The verdict is ambiguous, unambiguous, which is
    /// proved, or unknown. The exit status is 1 if it is ambiguous, 2 on trouble, and otherwise 0.
    #[command(group = one_source())]
    #[command(override_usage = "murex ambiguities [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Ambiguities(Ambiguities),

    /// Find inputs that just one of two grammars accepts, or prove that there are none
    ///
    /// The verdict is different, equal, which is proved, or unknown. The options hold for both
    /// grammars. The exit status is 1 if they are different, 2 on trouble, and otherwise 0.
    #[command(override_usage = "murex diff [OPTIONS] <OLD NEW | -e BODY -e BODY>")]
    Diff(Diff),

    /// Print the rules that the start reaches, each with its file and line
    #[command(group = one_source())]
    #[command(override_usage = "murex rules [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Rules(Rules),

    /// Print the grammar in the macro's syntax, with the same language and the same trees
    ///
    /// It has every rule that is complete or, with --start, those which that rule reaches. To go on
    /// editing it: murex convert GRAMMAR_FILE > grammar.murex
    #[command(group = one_source())]
    #[command(override_usage = "murex convert [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Convert(Grammar),

    /// Print an HTML page with a railroad diagram of each rule that the start reaches
    ///
    /// The page needs nothing else: murex diagram GRAMMAR_FILE > grammar.html
    #[command(group = one_source())]
    #[command(override_usage = "murex diagram [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Diagram(Rules),

    /// Print the automaton for Graphviz
    ///
    /// To make a picture: murex dot GRAMMAR_FILE | dot -Tsvg > automaton.svg
    #[command(group = one_source())]
    #[command(override_usage = "murex dot [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Dot(Dot),

    /// Print the Rust that the macro emits, as `pub static RECOGNIZER`
    ///
    /// It compiles in a crate that depends on the same version of murex.
    #[command(group = one_source())]
    #[command(override_usage = "murex expand [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Expand(Grammar),

    /// Print random sentences of the grammar, one a line
    ///
    /// Each sentence goes through an alternative that no earlier one took, until all that fit the
    /// length have been taken. The exit status is 1 if no sentence fits.
    #[command(group = one_source())]
    #[command(override_usage = "murex generate [OPTIONS] <GRAMMAR_FILE | -e BODY>")]
    Generate(Generate),
}

/// Where a subcommand reads no input, a file beside `-e` is a mistake.
fn one_source() -> ArgGroup {
    ArgGroup::new("source").args(["file", "body"])
}

#[derive(Args)]
pub struct Grammar {
    /// The grammar, in the notation that its name and content show; `murex --help` lists them
    #[arg(value_name = "GRAMMAR_FILE", required_unless_present = "body")]
    pub file: Option<PathBuf>,

    /// The grammar itself, in place of GRAMMAR_FILE; `murex --help` shows the syntax
    #[arg(short = 'e', help_heading = "Grammar")]
    pub body: Option<String>,

    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Reading {
    /// Start at this rule; STEM::RULE is the rule of one file
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    pub start: Option<String>,

    /// Add the rules of this file; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    pub include: Vec<PathBuf>,

    /// Read the grammar in this notation [default: as its name and content show]
    #[arg(long, value_name = "NAME", value_parser = notation(), help_heading = "Grammar")]
    pub notation: Option<Notation>,

    /// Accept empty elements in ABNF's # lists, as RFC 9110 tells a recipient to
    #[arg(long, help_heading = "Grammar")]
    pub empty_elements: bool,

    /// Read ABNF values as bytes [default: for a file with none above %xFF]
    #[arg(long, conflicts_with = "unicode", help_heading = "Grammar")]
    pub bytes: bool,

    /// Read ABNF values as code points, matched as UTF-8
    #[arg(long, help_heading = "Grammar")]
    pub unicode: bool,

    /// Take the predicates of an ANTLR grammar as true, and do not warn of its actions
    #[arg(long, help_heading = "Grammar")]
    pub ignore_code: bool,
}

fn notation() -> impl TypedValueParser<Value = Notation> {
    let words = ["abnf", "antlr", "bnf", "gbnf", "iso-ebnf", "murex", "sql-bnf", "w3c-ebnf"];
    PossibleValuesParser::new(words)
        .try_map(|word| Notation::named(&word).ok_or("no such notation"))
}

#[derive(Args)]
pub struct GrammarAndInputs {
    #[command(flatten)]
    grammar: Grammar,

    /// The inputs; `-`, or none at all, means standard input
    #[arg(value_name = "FILE")]
    inputs: Vec<PathBuf>,
}

impl GrammarAndInputs {
    /// As with grep, after `-e` the first file is an input like the others.
    pub fn split(self) -> (Grammar, Vec<PathBuf>) {
        let Self { mut grammar, inputs } = self;
        let first = grammar.file.take_if(|_| grammar.body.is_some());
        (grammar, first.into_iter().chain(inputs).collect())
    }
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub operands: GrammarAndInputs,

    /// Check each line alone, without its LF or CRLF
    #[arg(long)]
    pub lines: bool,

    /// Print an object a line: input, accepted and, if it is not, kind, offset, line, column,
    /// expected and message
    #[arg(long)]
    pub json: bool,

    /// Go on after an error, and report each with its repair; the input is read into memory
    #[arg(long)]
    pub recover: bool,

    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
pub struct LimitFlags {
    /// Give up on nesting deeper than this [default: 16777216]
    #[arg(long, value_name = "LEVELS")]
    max_depth: Option<usize>,

    /// Give up after this many steps of the general engine [default: 200 million, of which
    /// each byte pays off 256]
    #[arg(long, value_name = "STEPS")]
    max_work: Option<u64>,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        let limits = Limits::default();
        let limits = self.max_depth.map_or(limits, |depth| limits.max_depth(depth));
        self.max_work.map_or(limits, |steps| limits.max_work(steps))
    }
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub operands: GrammarAndInputs,

    /// The rules that get nodes [default: those of #![keep(…)], or else all but the core rules and
    /// names that begin with _]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub keep: Option<Vec<String>>,

    /// Give nodes to these skipped rules too, such as comments
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub keep_skipped: Vec<String>,

    /// Parse each line alone, without its LF or CRLF
    #[arg(long)]
    pub lines: bool,

    /// Print the objects of `check --json`, with nodes for an input that is accepted
    #[arg(long)]
    pub json: bool,

    /// Print the outermost nodes of this rule as they come, from an input of any size
    #[arg(long, value_name = "RULE", conflicts_with_all = ["lines", "recover"])]
    pub each: Option<String>,

    /// For how many bytes the reading may stay undecided [default: 8388608]
    #[arg(long, value_name = "BYTES", requires = "each")]
    pub max_undecided: Option<usize>,

    /// Report every error with its repair, and print the tree all the same
    #[arg(long)]
    pub recover: bool,

    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
pub struct Find {
    #[command(flatten)]
    pub operands: GrammarAndInputs,

    /// Print an object a match: input, and the byte offsets start and end
    #[arg(long)]
    pub json: bool,

    /// Print the number of matches in each input
    #[arg(long, conflicts_with = "json")]
    pub count: bool,

    /// Also print the nodes of these rules in each match
    #[arg(long, value_name = "A,B", value_delimiter = ',', conflicts_with = "count")]
    pub keep: Option<Vec<String>>,

    /// Also print the nodes of these skipped rules in each match
    #[arg(long, value_name = "A,B", value_delimiter = ',', conflicts_with = "count")]
    pub keep_skipped: Vec<String>,

    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub grammar: Grammar,

    /// Print the partial derivatives Δ(t) of the expression as written, and every transition
    #[arg(long)]
    pub table: bool,
}

#[derive(Args)]
pub struct Search {
    /// The rules that get nodes [default: those of #![keep(…)], or else all but the core rules and
    /// names that begin with _]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub keep: Option<Vec<String>>,

    /// Stop after this many steps [default: 20 million]
    #[arg(long, value_name = "STEPS")]
    pub max_work: Option<u64>,

    /// Print one object at the end: verdict, checked_length and what is found
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Ambiguities {
    #[command(flatten)]
    pub grammar: Grammar,

    #[command(flatten)]
    pub search: Search,
}

#[derive(Args)]
pub struct Diff {
    /// The old grammar, in the notation that its name and content show
    #[arg(required_unless_present = "bodies", conflicts_with = "bodies")]
    old: Option<PathBuf>,

    /// The new grammar
    #[arg(required_unless_present = "bodies")]
    new: Option<PathBuf>,

    /// The old and then the new grammar themselves, in place of the files
    #[arg(short = 'e', value_name = "BODY", help_heading = "Grammar")]
    bodies: Vec<String>,

    #[command(flatten)]
    pub reading: Reading,

    /// Also find an input that both accept, and that `parse` gives other trees
    #[arg(long)]
    pub trees: bool,

    #[command(flatten)]
    pub search: Search,
}

impl Diff {
    /// The old and the new grammar. Ends the process as clap does, unless there are two.
    pub fn sources(&self) -> [Compiler; 2] {
        let files = self.old.iter().chain(&self.new).map(Compiler::from_file);
        let all: Vec<_> = self.bodies.iter().map(Compiler::from_body).chain(files).collect();
        all.try_into().unwrap_or_else(|_| {
            let message = "`-e` must be given twice: for the old grammar, and for the new\n";
            clap::Error::raw(clap::error::ErrorKind::WrongNumberOfValues, message).exit()
        })
    }
}

#[derive(Args)]
pub struct Rules {
    #[command(flatten)]
    pub grammar: Grammar,

    /// Take every rule that was read, whatever the start reaches or lacks
    #[arg(long)]
    pub all: bool,
}

impl Rules {
    pub fn selection(&self) -> Selection {
        if self.all { Selection::All } else { Selection::Reached }
    }
}

#[derive(Args)]
pub struct Dot {
    #[command(flatten)]
    pub grammar: Grammar,

    /// Draw the automaton of `explain --table`, in place of the deterministic table
    #[arg(long)]
    pub as_written: bool,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub grammar: Grammar,

    /// How many sentences to make
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub count: u64,

    /// The same seed gives the same sentences, on any platform
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,

    /// The most bytes in a sentence
    #[arg(long, value_name = "BYTES", default_value_t = 256)]
    #[arg(value_parser = value_parser!(u64).range(..=LONGEST_SENTENCE))]
    pub max_length: u64,

    /// Write each sentence, with nothing added, to a numbered file in this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,

    /// Print an object a line: text or, for a sentence that is not UTF-8, hex
    #[arg(long, conflicts_with = "out")]
    pub json: bool,
}

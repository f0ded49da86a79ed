//! Grammars of ANTLR's collection, unchanged and with the rules kept that are kept by default.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use murex::Parser;
use murex_inputs::sql::Conditions;
use murex_inputs::{c, sql};
use murex_peers::Contestant;
use murex_peers::trees::sql::{SQLPARSER, sqlite, t_sql};
use murex_peers::trees::with_tree_sitter::{self, TREE_SITTER};
use walkdir::WalkDir;

use super::unseen::{CHECK, Samples, TREE, parsing};
use super::{MB, accepting, with_cold_cache};
use crate::heap;
use crate::options::Options;
use crate::table::{Table, size};

/// How much of a folder is read. Half of it is the warm-up.
const REAL_BYTES: u64 = 8 * MB as u64;

/// A generated text, and how many there are. Half of them are the warm-up.
const TEXT_BYTES: usize = 50_000;
const TEXTS: u64 = 40;

struct Language {
    file: &'static str,
    start: &'static str,
    invalid: &'static [&'static str],
    peers: fn() -> Vec<Contestant>,
}

const JAVA: Language = Language {
    file: "java-java/JavaParser.g4",
    start: "compilationUnit",
    invalid: &["class A { int a = 1 +; }", "class A { void f( { } }", "class A { /* }"],
    peers: with_tree_sitter::java,
};
const JAVA_8: Language = Language { file: "java-java8/Java8Parser.g4", ..JAVA };
const C: Language = Language {
    file: "c/CParser.g4",
    start: "compilationUnit",
    invalid: c::INVALID,
    peers: with_tree_sitter::c,
};
const SQLITE: Language = Language {
    file: "sql-sqlite/SQLiteParser.g4",
    start: "parse",
    invalid: &["SELECT (a FROM t;", "UPDATE t SET a = 1 +;"],
    peers: sqlite,
};
const T_SQL: Language =
    Language { file: "sql-tsql/TSqlParser.g4", start: "tsql_file", peers: t_sql, ..SQLITE };

enum Input<'a> {
    /// The files under a folder that have an extension.
    Real(&'a Path, &'static str),
    Generated(fn(seed: u64, length: usize) -> String),
}

pub fn run(options: &Options) -> Result<()> {
    let Some(corpus) = &options.corpus else {
        eprintln!("note: ANTLR's grammars need --corpus");
        return Ok(());
    };
    if options.java_dir.is_none() {
        eprintln!("note: Java needs --java-dir");
    }
    let java = || options.java_dir.as_deref().map(|folder| Input::Real(folder, "java"));
    let real_c = options.c_dir.as_deref().map(|folder| Input::Real(folder, "c"));
    let queries = |seed, length| sql::script(seed, length, Conditions::AreValues);
    let t_queries = |seed, length| sql::script(seed, length, Conditions::StandApart);

    let mut memory = Table::new("", &["input", "check", "tree"]);
    for (name, language, input) in [
        ("Java", JAVA, java()),
        ("Java 8", JAVA_8, java()),
        ("Real C", C, real_c),
        ("Generated C", C, Some(Input::Generated(c::program))),
        ("SQLite", SQLITE, Some(Input::Generated(queries))),
        ("T-SQL", T_SQL, Some(Input::Generated(t_queries))),
    ] {
        let Some(input) = input.filter(|_| options.selects(name)) else { continue };
        let parser = corpus.antlr(language.file, language.start).compiled()?.parser();
        let (title, texts, large) = match input {
            Input::Generated(text) => {
                let texts = (1..=TEXTS).map(|seed| text(seed, TEXT_BYTES)).collect();
                (name.to_owned(), texts, text(0, MB))
            }
            Input::Real(folder, extension) => {
                let mut texts = spread_of_files(folder, extension)?;
                let read = texts.len();
                language.keep_sentences(parser, &mut texts);
                ensure!(texts.len() > 1, "{} has too little {name}", folder.display());
                let (kept, bytes) = (texts.len(), size(texts.iter().map(String::len).sum()));
                let large = joined(parser, &texts);
                (format!("{name}: {kept} of {read} files, {bytes}"), texts, large)
            }
        };
        let contestants = || {
            let ours = [accepting(CHECK, parser.recognizer()), parsing(parser)];
            ours.into_iter().chain((language.peers)()).collect()
        };
        let samples = Samples::new(&texts, language.invalid);
        let rates = samples.race(options.slow_rounds(), contestants).context(name)?;
        let ratios = [(CHECK, TREE_SITTER), (TREE, TREE_SITTER), (TREE, SQLPARSER), (TREE, CHECK)];
        rates.table(&ratios).print(&title);
        memory.row(name, peaks(parser, &large).context(name)?);
    }
    memory.print("Peak heap for one file, from a cold start");
    Ok(())
}

impl Language {
    /// Keeps the texts that murex and its peers all accept, so that nobody is timed on recovery.
    fn keep_sentences(&self, parser: Parser, texts: &mut Vec<String>) {
        let mut judges = (self.peers)();
        judges.push(accepting(CHECK, parser.recognizer()));
        texts
            .retain(|text| judges.iter_mut().all(|each| each.run(std::slice::from_ref(text)) == 1));
    }
}

/// About [`REAL_BYTES`] of the files under `folder` that are UTF-8, evenly spread by their paths.
pub fn spread_of_files(folder: &Path, extension: &str) -> Result<Vec<String>> {
    let (mut paths, mut bytes) = (Vec::new(), 0);
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() && entry.path().extension() == Some(extension.as_ref()) {
            bytes += entry.metadata()?.len();
            paths.push(entry.into_path());
        }
    }
    let mut texts = Vec::new();
    for path in paths.iter().step_by(bytes.div_ceil(REAL_BYTES).max(1) as usize) {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        texts.extend(String::from_utf8(bytes));
    }
    Ok(texts)
}

/// One file of 1 MB, if the `texts` have as much. Java has a header that cannot come twice.
fn joined(parser: Parser, texts: &[String]) -> String {
    let is_header = |line: &&str| line.starts_with("package ") || line.starts_with("import ");
    let mut whole = String::new();
    for text in texts {
        let lines = text.lines().filter(|line| !is_header(line));
        let body: String = lines.flat_map(|line| [line, "\n"]).collect();
        if whole.len() < MB && parser.recognizer().accepts(body.repeat(2)) {
            whole += &body;
        }
    }
    whole
}

/// The size of `text`, and the most that a check of it and a tree of it hold at once.
fn peaks(parser: Parser, text: &str) -> Result<[String; 3]> {
    let (checked, check) = with_cold_cache(|| heap::watch(|| parser.recognizer().validate(text)));
    let (parsed, tree) = with_cold_cache(|| heap::watch(|| parser.parse(text).map(drop)));
    checked.and(parsed)?;
    Ok([text.len(), check.peak_bytes, tree.peak_bytes].map(size))
}

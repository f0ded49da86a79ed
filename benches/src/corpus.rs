//! The optional folder of standards' grammars and real files. `README.md` gives its layout.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::source::Source;

#[derive(Clone)]
pub struct Corpus(PathBuf);

/// One line of a suite's `cases.jsonl`.
struct Case {
    rule: String,
    input: Vec<u8>,
    accept: bool,
}

impl Corpus {
    pub fn open(path: &str) -> Result<Self> {
        let root = std::path::absolute(path)?;
        let complete = root.join("grammars/INDEX.tsv").is_file() && root.join("suites").is_dir();
        ensure!(complete, "a corpus holds grammars/INDEX.tsv and suites/");
        Ok(Self(root))
    }

    pub fn root(&self) -> &Path {
        &self.0
    }

    pub fn grammar(&self, file: &str, start: &str) -> Source {
        Source::file(file, &self.0.join("grammars").join(file), start)
    }

    pub fn suite_grammar(&self, suite: &str, start: &str) -> Source {
        let path = self.0.join("suites").join(suite).join("grammar.abnf");
        Source::file(&format!("suites/{suite}"), &path, start)
    }

    /// A W3C standard's grammar from its first rule, after a `wrapper` for its prose.
    pub fn w3c(&self, file: &str, wrapper: &str) -> Source {
        let Source { name, body } = Source::file(file, &self.0.join("w3c").join(file), "");
        Source { name, body: format!("{wrapper} {body}") }
    }

    /// A grammar of ANTLR's collection, with each predicate taken as true.
    pub fn antlr(&self, file: &str, start: &str) -> Source {
        let Source { name, body } = Source::file(file, &self.0.join("antlr").join(file), start);
        Source { name, body: format!("#[ignore_code] {body}") }
    }

    /// Every suite's grammar at the rule that its cases use most, then every grammar that the
    /// index gives a start rule.
    pub fn all_grammars(&self) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for folder in sorted_entries(&self.0.join("suites"))?.iter().filter(|path| path.is_dir()) {
            let suite = folder.file_name().unwrap_or_default().to_string_lossy();
            let cases = self.cases(&suite)?;
            let uses = |case: &&Case| cases.iter().filter(|other| other.rule == case.rule).count();
            let typical = cases.iter().max_by_key(uses).context("a suite has no cases")?;
            sources.push(self.suite_grammar(&suite, &typical.rule));
        }
        for line in read(&self.0.join("grammars/INDEX.tsv"))?.lines().skip(1) {
            let mut fields = line.split('\t');
            if let (Some(file), Some(start)) = (fields.next(), fields.next())
                && !start.is_empty()
            {
                sources.push(self.grammar(file, start));
            }
        }
        Ok(sources)
    }

    /// The inputs of a suite that must be accepted.
    pub fn sentences(&self, suite: &str) -> Result<Vec<String>> {
        let accepted = self.cases(suite)?.into_iter().filter(|case| case.accept);
        accepted.map(|case| Ok(String::from_utf8(case.input)?)).collect()
    }

    fn cases(&self, suite: &str) -> Result<Vec<Case>> {
        let path = self.0.join("suites").join(suite).join("cases.jsonl");
        let cases: Option<_> = read(&path)?.lines().map(parse_case).collect();
        cases.with_context(|| format!("a line of {} lacks rule, hex or accept", path.display()))
    }
}

fn parse_case(line: &str) -> Option<Case> {
    let case: serde_json::Value = serde_json::from_str(line).ok()?;
    let hex = case["hex"].as_str()?;
    let byte = |at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok();
    Some(Case {
        rule: case["rule"].as_str()?.to_owned(),
        input: (0..hex.len()).step_by(2).map(byte).collect::<Option<_>>()?,
        accept: case["accept"].as_bool()?,
    })
}

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

pub fn sorted_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()));
    let mut paths = entries?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

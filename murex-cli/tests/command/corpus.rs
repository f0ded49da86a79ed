//! Real grammars, against an independent recognizer.
//!
//! `MUREX_CORPUS` names a folder with `grammars/INDEX.tsv`, beside which is `tools/abnf_oracle.py`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::json;

use crate::run::Folder;

const SENTENCES: &str = "30";
const MAX_LENGTH: &str = "200";

#[test]
#[ignore = "needs MUREX_CORPUS and Python"]
fn sentences_and_near_misses_get_the_oracles_verdict() {
    let corpus = PathBuf::from(env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS is set"));
    let corpus = corpus.canonicalize().unwrap();
    let index = fs::read_to_string(corpus.join("grammars/INDEX.tsv")).unwrap();
    let (mut rules, mut rejected) = (0, 0);
    for row in index.lines().skip(1) {
        let mut fields = row.split('\t');
        if let (Some(file), Some(start)) = (fields.next(), fields.next().filter(|s| !s.is_empty()))
        {
            rejected += compare(&corpus, file, start);
            rules += 1;
        }
    }
    println!("{rules} start rules, {rejected} near misses rejected");
    assert!(rules > 0 && rejected > 10 * rules);
}

/// Gives the number of near misses that both reject.
fn compare(corpus: &Path, file: &str, start: &str) -> usize {
    let folder = Folder::with(&[]);
    fs::copy(corpus.join("grammars").join(file), folder.path("grammar.abnf")).unwrap();
    let murex = |subcommand, args: &[&str]| {
        folder.murex(&[&[subcommand, "grammar.abnf", "--start", start], args].concat(), "")
    };
    let is_bytes = murex("explain", &[]).exits(0).text().contains("is read as bytes");
    let made = murex("generate", &["--json", "--count", SENTENCES, "--max-length", MAX_LENGTH]);
    let sentences = made.exits(0).sentences();

    // The oracle reads code points, so a byte goes to it as the code point of the same number.
    let decode = |bytes: &Vec<u8>| -> Vec<char> {
        if is_bytes {
            bytes.iter().copied().map(char::from).collect()
        } else {
            str::from_utf8(bytes).unwrap().chars().collect()
        }
    };
    let mut cases: Vec<_> = sentences.iter().map(decode).collect();
    let donors = cases.concat();
    let misses = cases.iter().enumerate().flat_map(|(n, case)| near_misses(case, n, &donors));
    cases.extend(misses.collect::<Vec<_>>());

    let names: Vec<_> = (0..cases.len()).map(|n| n.to_string()).collect();
    for (name, case) in names.iter().zip(&cases) {
        let bytes = match is_bytes {
            true => case.iter().map(|&character| u8::try_from(character).unwrap()).collect(),
            false => String::from_iter(case).into_bytes(),
        };
        fs::write(folder.path(name), bytes).unwrap();
    }
    let args: Vec<_> = names.iter().map(String::as_str).chain(["--json"]).collect();
    let checked = murex("check", &args);
    assert!(checked.status < 2, "{file}: {}", checked.stderr);
    let verdicts: Vec<_> = checked.json().iter().map(|line| line["accepted"] == true).collect();
    assert_eq!(verdicts.len(), cases.len());
    assert!(verdicts[..sentences.len()].iter().all(|&accepted| accepted), "{file}");

    let lines = cases.iter().zip(&verdicts).map(|(case, accept)| {
        let text = String::from_iter(case);
        let hex: String = text.bytes().map(|byte| format!("{byte:02x}")).collect();
        let name = format!("{text:?}");
        json!({"name": name, "rule": start, "hex": hex, "accept": accept}).to_string() + "\n"
    });
    fs::write(folder.path("cases.jsonl"), lines.collect::<String>()).unwrap();
    let mut oracle = Command::new("python3");
    oracle.arg(corpus.join("../tools/abnf_oracle.py")).arg("--suite").arg(folder.path(""));
    let output = oracle.output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{file}: {said}");
    verdicts.iter().filter(|&&accepted| !accepted).count()
}

/// The sentence with a character left out, put in, and replaced, at places that `salt` spreads.
fn near_misses(sentence: &[char], salt: usize, donors: &[char]) -> [Vec<char>; 3] {
    let edit = |prime: usize, removed: usize, added: usize| {
        let at = (salt + 1) * prime % sentence.len().max(1);
        let donor = donors.iter().cycle().skip(salt * prime).take(added);
        let after = sentence.iter().skip(at + removed);
        sentence[..at].iter().chain(donor).chain(after).copied().collect()
    };
    [edit(211, 1, 0), edit(223, 0, 1), edit(227, 1, 1)]
}

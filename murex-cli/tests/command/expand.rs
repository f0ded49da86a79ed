//! `murex expand`: its output compiles in a fresh crate, and answers as the macro does.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::run::{JSON, PALINDROMES, murex, repository};

const MAIN: &str = r#"
#![forbid(unsafe_code)]
#![deny(warnings)]

mod json;
mod palindromes;

/// Compares the two on every word of up to six letters, and counts those accepted.
fn compare(expanded: murex::Recognizer, by_macro: murex::Recognizer, letters: &str) -> usize {
    assert_eq!(expanded.is_deterministic(), by_macro.is_deterministic());
    let (mut words, mut accepted) = (vec![String::new()], 0);
    while let Some(word) = words.pop() {
        assert_eq!(expanded.validate(&word), by_macro.validate(&word), "{word}");
        accepted += usize::from(expanded.accepts(&word));
        if word.len() < 6 {
            words.extend(letters.chars().map(|letter| format!("{word}{letter}")));
        }
    }
    accepted
}

fn main() {
    let json = compare(json::RECOGNIZER, murex::murex!(include "json.murex";), "[],1");
    let palindromes = compare(palindromes::RECOGNIZER, murex::murex!(PALINDROMES), "ab");
    println!("{json} {palindromes}");
}
"#;

#[test]
fn the_expansion_answers_as_the_macro_does() {
    // The folder outlives the test, so that the dependencies are built once.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("expanded");
    fs::create_dir_all(folder.join("src")).unwrap();
    let write = |name: &str, text: &[u8]| fs::write(folder.join(name), text).unwrap();
    let manifest = format!(
        "[package]\nname = \"expanded\"\nedition = \"2024\"\n\
         [dependencies]\nmurex.path = {:?}\n[profile.dev]\ndebug = false\n[workspace]\n",
        repository(),
    );
    write("Cargo.toml", manifest.as_bytes());
    write("Cargo.lock", &fs::read(repository().join("Cargo.lock")).unwrap());
    write("json.murex", &fs::read(JSON).unwrap());
    write("src/main.rs", MAIN.replace("PALINDROMES", PALINDROMES).as_bytes());
    write("src/json.rs", &murex(&["expand", JSON], "").exits(0).stdout);
    write("src/palindromes.rs", &murex(&["expand", "-e", PALINDROMES], "").exits(0).stdout);

    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir", "target"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    // JSON has 6 numbers, 5 arrays of at most one, 3 of two, 3 nested twice, 1 thrice, and
    // `[[],1]` and `[1,[]]`. The palindromes are 1 + 2 + 4 + 8.
    assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), "20 15");
}

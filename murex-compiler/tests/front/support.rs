//! What the tests share.

use std::fs;
use std::path::{Path, PathBuf};

use murex_compiler::{Compiler, Diagnostic};

pub fn body(text: &str) -> Compiler {
    Compiler::from_body(text)
}

pub fn abnf(text: &str) -> Compiler {
    Compiler::from_abnf(text)
}

#[track_caller]
pub fn language(grammar: Compiler, members: &[&str], others: &[&str]) {
    let (members, others): (Vec<_>, Vec<_>) = (
        members.iter().map(|text| text.as_bytes()).collect(),
        others.iter().map(|text| text.as_bytes()).collect(),
    );
    byte_language(grammar, &members, &others);
}

#[track_caller]
pub fn byte_language(grammar: Compiler, members: &[&[u8]], others: &[&[u8]]) {
    let recognizer = grammar.compile().unwrap().recognizer();
    for input in members {
        assert!(recognizer.accepts(input), "{grammar:?} rejects \"{}\"", input.escape_ascii());
    }
    for input in others {
        assert!(!recognizer.accepts(input), "{grammar:?} accepts \"{}\"", input.escape_ascii());
    }
}

#[track_caller]
pub fn errors(grammar: &Compiler) -> Vec<Diagnostic> {
    let Err(error) = grammar.parse() else { panic!("no error in {grammar:?}") };
    error.diagnostics().to_vec()
}

/// The text that a diagnostic underlines.
pub fn marked(diagnostic: &Diagnostic) -> &str {
    diagnostic.snippet().map_or("", |(text, range)| &text[range])
}

/// There is exactly one error, it underlines `place`, and its message or help holds `words`.
#[track_caller]
pub fn one_error(grammar: Compiler, place: &str, words: &str) -> Diagnostic {
    let found = errors(&grammar);
    let [error] = &found[..] else { panic!("{} errors: {found:#?}", found.len()) };
    assert_eq!(marked(error), place, "{error}");
    assert!(error.message().contains(words) || error.help().contains(words), "{error}");
    error.clone()
}

#[track_caller]
pub fn warnings(grammar: Compiler) -> Vec<String> {
    grammar.parse().unwrap().warnings.iter().map(Diagnostic::message).collect()
}

/// A fresh folder with these files in it.
pub fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("front").join(name);
    let _ = fs::remove_dir_all(&folder);
    for (name, contents) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    folder
}

/// A body in which `include` finds these files. Each test needs a `name` of its own.
pub fn with_files(name: &str, files: &[(&str, &str)]) -> impl Fn(&str) -> Compiler + use<> {
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    let folder = format!("{:?}", folder(name, &files).join(""));
    move |text| {
        body(&text.replace("include \"", &format!("include {}", folder.trim_end_matches('"'))))
    }
}

/// The text of an RFC with this number and these lines.
pub fn rfc(number: u32, text: &str) -> String {
    format!(
        "\n\nNetwork Working Group                  A. Snail\nRequest for Comments: {number}     \
         Tyre\n\n          Dyes\n\n1.  Introduction\n\n   Purple is dear.\n\n{text}\n"
    )
}

pub fn pick<T: Copy>(random: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// The grammar in a file of this name, which is on no disk.
pub fn file(name: &str, text: &str) -> Compiler {
    Compiler::from_file(name).with_files(vec![(name.into(), text.into())])
}

/// There is exactly one warning, it underlines `place`, and its message or help holds `words`.
#[track_caller]
pub fn one_warning(grammar: Compiler, place: &str, words: &str) {
    let found = grammar.parse().unwrap().warnings;
    let [warning] = &found[..] else { panic!("{} warnings: {found:#?}", found.len()) };
    assert_eq!(marked(warning), place, "{warning}");
    assert!(warning.message().contains(words) || warning.help().contains(words), "{warning}");
}

/// As [`language`], and nothing warns.
#[track_caller]
pub fn plainly(grammar: Compiler, members: &[&str], others: &[&str]) {
    assert_eq!(warnings(grammar.clone()), [""; 0], "{grammar:?}");
    language(grammar, members, others);
}

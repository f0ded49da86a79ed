//! The released programs and `.murex` files give the answers that they gave.

use std::io::Write;
use std::process::{Command, Stdio};

use murex::{Recognizer, murex};
use murex_compiler::Compiler;

/// The exit code and standard output.
fn run(program: &str, arguments: &[&str], input: &str) -> (i32, String) {
    let mut command = Command::new(program);
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn programs() {
    macro_rules! prints {
        ($name:literal, $arguments:expr, $input:literal, $status:literal, $output:literal) => {
            let program = env!(concat!("CARGO_BIN_EXE_released-", $name));
            assert_eq!(run(program, &$arguments, $input), ($status, $output.into()));
        };
    }
    prints!("json", [], "{\"a\": [1, 2]}\n", 0, "standard input: valid\n");
    prints!(
        "json",
        [],
        "[trux",
        1,
        "standard input: line 1, column 5: unexpected 'x', expected 'e'\n"
    );
    prints!("reader", [], "[1, 2]", 0, "6 bytes of valid JSON\n");
    prints!("log", [], "{\"to\": {\"id\": 7}} {3} {\"cut\": {}", 0, "{\"to\": {\"id\": 7}}\n{}\n");
    prints!("arithmetic", ["2 * (3 - 4)"], "", 0, "2 * (3 - 4): well formed\n");
    prints!(
        "form",
        ["1x €"],
        "",
        0,
        "1          next: ' ', '.' or '0'..='9'\n1          refused 'x'\n\
                 1          next: '$', '£' or '€'\n1 €        complete\n"
    );
    prints!(
        "paper",
        [],
        "",
        0,
        "μx. 1 + x·a: ε a aa aaa aaaa\nμx. 1 + a·x: ε a aa aaa aaaa\n\
                 μx. 1 + a·x·b: ε ab aabb\nμx. (a·x·b)*: ε ab aabb abab\n"
    );
    prints!("abnf", ["purple(12g murex)"], "", 0, "purple(12g murex): valid\n");
}

/// A file in the macro and in the library accepts `sentence`, and finds `fault` at that offset.
#[track_caller]
fn answers(file: &str, in_macro: Recognizer, sentence: &str, fault: (&str, usize)) {
    let in_library = Compiler::from_file(file).compile().unwrap().recognizer();
    for recognizer in [in_macro, in_library] {
        assert!(recognizer.accepts(sentence));
        assert_eq!(recognizer.validate(fault.0).unwrap_err().offset(), fault.1);
    }
}

#[test]
fn grammar_files() {
    macro_rules! answers {
        ($file:literal, $sentence:literal, $fault:expr) => {
            answers($file, murex!(include $file;), $sentence, $fault)
        };
    }
    answers!("examples/json.murex", r#" {"a": [1e3, "é\n", null]} "#, ("[1, 02]", 5));
    answers!("grammars/json.murex", r#" {"a": [1e3, "é\n", null]} "#, ("[1, 02]", 5));
    answers!("grammars/arithmetic.murex", "-(1+20)*3", ("1+*2", 2));
    answers!("grammars/brackets.murex", "(a(é)c)", ("(a)b", 3));
    answers!("grammars/palindrome.murex", "abba", ("abc", 2));
    answers!("grammars/uri.murex", "https://[::1]:80/a%20b?c#d", ("https://a/%2x", 12));

    let shelf = murex! { include "grammars/shelf.murex"; author = regex(r"\p{Lu}\p{Ll}+"); shelf };
    assert!(shelf.accepts("[Dyes by Ωμ;Snails by Pliny]") && !shelf.accepts("[Dyes by pliny]"));
}

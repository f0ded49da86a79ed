//! Runs the programs in `examples/`.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The exit code and standard output.
fn run(example: &str, arguments: &[&str], input: &str) -> (i32, String) {
    let mut child = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--example", example, "--"])
        .args(arguments)
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn antlr() {
    let script = "let lye = 40; /* two vats */ MIX 12 + 2 * lye, (1 + 2) * 3;";
    assert_eq!(run("antlr", &[script], ""), (0, "mixed [92, 9]\n".into()));
    assert_eq!(run("antlr", &["let mix = 1;"], ""), (1, String::new()));
}

#[test]
fn server() {
    let answers =
        "stored dye\ndye is \"GET dye\\r\\n\"\nvat is unknown\nbad request: line 1, column 5: ";
    let (status, output) = run("server", &[], "");
    assert!(status == 0 && output.starts_with(answers), "{output}");
}

#[test]
fn ledger() {
    let entries = "vat,-120,\"two\nlines\"\ndye,45,\nvat,20,\n";
    assert_eq!(run("ledger", &[], entries), (0, "dye: 45\nvat: -100\n".into()));
    let (status, message) = run("ledger", &[], &(entries.to_owned() + "dye,x"));
    assert!(status == 1 && message.starts_with("line 5, column 5: "), "{message}");
}

#[test]
fn json() {
    assert_eq!(run("json", &[], "{\"a\": [1, 2]}\n"), (0, "standard input: valid\n".into()));
    let message = "standard input: line 1, column 5: unexpected 'x', expected 'e'\n";
    assert_eq!(run("json", &[], "[trux"), (1, message.into()));
    assert_eq!(run("json", &["no such file"], ""), (2, String::new()));
}

#[test]
#[ignore = "needs the corpus in MUREX_CORPUS"]
fn json_on_the_public_suite() {
    let corpus = PathBuf::from(std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS is set"));
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("json-suite");
    std::fs::create_dir_all(&folder).unwrap();
    let (mut paths, mut expected) = (Vec::new(), Vec::new());
    for line in std::fs::read_to_string(corpus.join("suites/json/cases.jsonl")).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let hex = case["hex"].as_str().unwrap();
        let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16));
        let path = folder.join(paths.len().to_string());
        std::fs::write(&path, bytes.collect::<Result<Vec<_>, _>>().unwrap()).unwrap();
        paths.push(path.to_str().unwrap().to_owned());
        expected.push(case["accept"].as_bool().unwrap());
    }
    let (_, output) = run("json", &paths.iter().map(String::as_str).collect::<Vec<_>>(), "");
    assert_eq!(output.lines().map(|line| line.ends_with(": valid")).collect::<Vec<_>>(), expected);
    assert_eq!(expected.len(), 283);
}

#[test]
fn paper() {
    let words = "μx. 1 + x·a: ε a aa aaa aaaa\nμx. 1 + a·x: ε a aa aaa aaaa\n\
                 μx. 1 + a·x·b: ε ab aabb\nμx. (a·x·b)*: ε ab aabb abab\n";
    assert_eq!(run("paper", &[], ""), (0, words.into()));
}

#[test]
fn arithmetic() {
    let verdicts = "1 + 2 * (3 - 4): well formed\n\
        1 + * 2: line 1, column 5: unexpected '*', expected ' ', '(', '-' or '0'..='9'\n";
    assert_eq!(run("arithmetic", &["1 + 2 * (3 - 4)", "1 + * 2"], ""), (0, verdicts.into()));
}

#[test]
fn log() {
    let log = "sent {\"to\": {\"id\": 7}} after {3} tries\n{\"cut\": {}";
    assert_eq!(run("log", &[], log), (0, "{\"to\": {\"id\": 7}}\n{}\n".into()));
}

#[test]
fn address() {
    let parts = "scheme   https\nuser     ada\nhost     example.org\nport     8080\nsegment  a\n\
                 segment  b\nquery    x=1\n";
    assert_eq!(run("address", &["https://ada@example.org:8080/a/b?x=1"], ""), (0, parts.into()));
    assert_eq!(run("address", &["https:/example.org"], ""), (1, String::new()));
}

#[test]
fn language() {
    let (status, output) = run("language", &["returnx; return -x ** 2 /* ; */ ;"], "");
    let (tree, refusal) = output.trim_end().rsplit_once('\n').unwrap();
    let nodes = [
        "expr 0..7",
        "  name 0..7 \"returnx\"",
        "result 9..33",
        "  expr 16..23",
        "    expr 17..23",
        "      expr 17..18",
        "        name 17..18 \"x\"",
        "      expr 22..23 \"2\"",
    ];
    assert_eq!((status, tree.trim_end()), (0, &*nodes.join("\n")));
    assert!(
        refusal.starts_with("\"let let = 1;\": line 1, column 5: unexpected \"let\""),
        "{refusal}"
    );
}

#[test]
fn calculator() {
    let sums = ["1 + 2 * 3", "8 - 2 - 1", "2 ^ 3 ^ 2", "-2^2 * (1 + .5)", "(1 + 2) / -4"];
    let (status, output) = run("calculator", &sums, "");
    let values: Vec<_> = output.lines().map(|line| line.rsplit(' ').next().unwrap()).collect();
    assert_eq!((status, values), (0, vec!["7", "5", "512", "-6", "-0.75"]));
    assert_eq!(run("calculator", &["1 +"], ""), (1, String::new()));
}

#[test]
fn fields() {
    let log =
        "09:15:02 INFO started\n09:15:07 WARN slow path=/a took=(db 12ms, (retry 2))\nnoise\n";
    let table = "09:15:07\tWARN\tpath\t/a\n09:15:07\tWARN\ttook\t(db 12ms, (retry 2))\n";
    assert_eq!(run("fields", &[], log), (0, table.into()));
}

#[test]
fn recipe() {
    let list = "purple: 512 in all\n  12g of murex\n  500ml of lye: 40 in all\n    40g of ash\n";
    assert_eq!(run("recipe", &["purple(12g murex, 500ml lye(40g ash))"], ""), (0, list.into()));
    assert_eq!(run("recipe", &["purple(12 murex)"], ""), (1, String::new()));
}

#[test]
fn expression() {
    let sums = ["1+2*3", "8-2-1", "-(1+2)*max(4,7,5)", "1/0"];
    let values = "1+2*3 = 7\n8-2-1 = 5\n-(1+2)*max(4,7,5) = -21\n1/0 has no value\n";
    assert_eq!(run("expression", &sums, ""), (0, values.into()));
    assert_eq!(run("expression", &["99999999999999999999"], ""), (1, String::new()));
}

#[test]
fn recover() {
    let (status, drawn) = run("recover", &["f(a,,b) ++ g(1 2); let c = 3;"], "");
    assert!(status == 1 && drawn.matches("error: ").count() == 3, "{drawn}");
    assert!(
        drawn.contains("help: remove this `,`") && drawn.contains("help: missing `,`"),
        "{drawn}"
    );
    assert!(
        drawn.ends_with("repaired: \"f(a,,b) ++ g(1 2);\"\nsound: \"let c = 3;\"\n"),
        "{drawn}"
    );
}

#[test]
fn report() {
    let (status, drawn) = run("report", &["let x = (1 + ;"], "");
    assert!(
        status == 1 && drawn.contains("^ here") && drawn.contains("this `statement` is open"),
        "{drawn}"
    );
    assert!(
        drawn
            .contains("expected `expr` or ' ', in the `statement` that begins at line 1, column 1"),
        "{drawn}"
    );
}

#[test]
fn form() {
    let lines = "1          next: ' ', '.' or '0'..='9'\n1          refused 'x'\n\
                 1          next: '$', '£' or '€'\n1 €        complete\n";
    assert_eq!(run("form", &["1x €"], ""), (0, lines.into()));
}

#[test]
fn reader() {
    assert_eq!(run("reader", &[], "[1, 2]"), (0, "6 bytes of valid JSON\n".into()));
    assert_eq!(run("reader", &[], "[1, 2"), (1, String::new()));
}

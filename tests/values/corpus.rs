//! Types filled from real standards. The attribute reads its grammar while a crate is built, so
//! this builds `standards.rs` as a crate of its own, beside copies of the corpus's grammars.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn types_are_filled_from_the_standards() {
    let corpus = PathBuf::from(std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS is set"));
    let (root, package) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap(),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("standards"),
    );
    fs::create_dir_all(package.join("src")).unwrap();
    let copy =
        |from: PathBuf, to: &str| fs::write(package.join(to), fs::read(from).unwrap()).unwrap();
    for rfc in ["rfc3339.txt", "rfc3986.txt", "rfc5322.txt", "rfc8259.txt"] {
        copy(corpus.join("rfcs").join(rfc), rfc);
    }
    copy(root.join("Cargo.lock"), "Cargo.lock");
    copy(root.join("tests/values/standards.rs"), "src/main.rs");
    let manifest = format!(
        "[package]\nname = 'standards'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nmurex = {{ path = {root:?} }}\nserde_json = '1'"
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["run", "--quiet", "--offline", "--target-dir=target", "--"])
        .arg(corpus.join("suites"));
    let output = cargo.current_dir(package).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(output.stdout, b"all filled\n");
}

//! The macro in a crate of its own, driven by Cargo as a user would drive it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Package(PathBuf);

impl Package {
    fn new() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let package = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("hygiene"));
        fs::create_dir_all(package.0.join("src")).unwrap();
        fs::copy(root.join("Cargo.lock"), package.0.join("Cargo.lock")).unwrap();
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
             [dependencies]\nrenamed = {{ package = 'murex', path = {root:?}, default-features = false }}"
        );
        package.write("Cargo.toml", &manifest);
        package.write("src/lib.rs", include_str!("hostile.rs"));
        package.write("src/main.rs", include_str!("caller.rs"));
        package.write("outer.murex", "include \"word.abnf\";");
        package
    }

    fn write(&self, file: &str, text: &str) {
        fs::write(self.0.join(file), text).unwrap();
    }

    /// Standard output on success, and standard error on failure.
    fn cargo(&self, command: &str, arguments: &[&str]) -> Result<String, String> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([command, "--quiet", "--offline", "--color=never", "--target-dir=target", "--"]);
        let output = cargo.args(arguments).current_dir(&self.0).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }
}

// One test, because the steps share one build.
#[test]
fn a_hostile_crate_builds_cleanly_and_follows_its_includes() {
    let package = Package::new();
    let accepted = || package.cargo("run", &["old", "new"]);

    package.write("word.abnf", "word = \"old\"");
    assert_eq!(accepted(), Ok("old\n".into()));
    package.write("word.abnf", "word = \"new\"");
    assert_eq!(accepted(), Ok("new\n".into()));

    let lints = ["-Dwarnings", "-Dclippy::pedantic", "-Dclippy::nursery"];
    assert_eq!(package.cargo("clippy", &lints), Ok(String::new()));

    package.write("word.abnf", "; Retyped.\nword = “new”");
    let error = accepted().unwrap_err();
    for part in ["typographic", "at word.abnf:2:8", "2 | word = “new”", "1 previous error"] {
        assert!(error.contains(part), "{error}");
    }

    package.write("outer.murex", "a = 'a' / 'b';\n  include \"outer.murex\";");
    let error = accepted().unwrap_err();
    for part in ["at outer.murex:1:9", "cycle", "at outer.murex:2:11", "2 previous errors"] {
        assert!(error.contains(part), "{error}");
    }
}

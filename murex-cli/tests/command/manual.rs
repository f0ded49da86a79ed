//! Runs the `console` blocks of the README and the manual, and compares what they show.
//!
//! A block is run if its first command calls `murex`. Each command goes to `sh`, with both output
//! streams joined, in a scratch folder of links to the top level of the repository, or of its
//! copy of the release.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, os};

use crate::run::{BINARY, Folder, repository};

#[test]
fn the_examples_print_what_they_show() {
    replay_all(repository());
}

#[test]
fn the_released_examples_print_what_they_showed() {
    replay_all(&repository().join("tests/released"));
}

fn replay_all(root: &Path) {
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain([root.join("README.md")]);
    let mut examples = 0;
    for page in pages.filter(|page| page.is_file() && page.extension() == Some("md".as_ref())) {
        let text = fs::read_to_string(&page).unwrap();
        for rest in text.split("```console\n").skip(1) {
            let block = rest.split("```").next().unwrap();
            let first = block.lines().next().unwrap_or_default();
            if first.starts_with("$ murex ") || first.contains("| murex ") {
                replay(root, &page, block);
                examples += 1;
            } else {
                assert!(!page.ends_with("command.md"), "nothing runs {first}");
            }
        }
    }
    assert!(examples > 0);
}

fn replay(root: &Path, page: &Path, block: &str) {
    let folder = Folder::with(&[]);
    for entry in fs::read_dir(root).unwrap().map(Result::unwrap) {
        os::unix::fs::symlink(entry.path(), folder.path(entry.file_name())).unwrap();
    }
    let inherited = env::var_os("PATH").unwrap();
    let ours = Path::new(BINARY).parent().unwrap().to_owned();
    let path = env::join_paths([ours].into_iter().chain(env::split_paths(&inherited))).unwrap();

    let mut status = 0;
    for step in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        // The subshell sets `$?`.
        let script = format!("exec 2>&1; (exit {status}); {command}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).current_dir(folder.path("")).env("PATH", &path);
        let output = shell.stdin(Stdio::null()).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        // An object of the release may have gained fields at its end.
        let has_grown = |line: &str, old: &str| {
            let rest = old.strip_suffix('}').and_then(|fields| line.strip_prefix(fields));
            root != repository() && rest.is_some_and(|rest| rest.starts_with(",\""))
        };
        let (lines, old) =
            (printed.trim_end().lines().map(str::trim_end), shown.trim_end().lines());
        assert!(
            lines.clone().count() == old.clone().count()
                && lines.zip(old).all(|(line, old)| line == old || has_grown(line, old)),
            "in {}, `{command}` prints:\n{printed}",
            page.display(),
        );
        status = output.status.code().unwrap();
    }
}

//! Where a list of modules says that it is in order, it is.

use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

const PROMISE: &str = "// Each module uses those above it and none below.";
const CRATES: [&str; 6] =
    ["murex-runtime", "murex-compiler", "murex-views", "murex-cli", "playground/engine", "benches"];

/// The Rust files at or under `path`.
fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.is_file() && path.extension() == Some("rs".as_ref()) => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

/// The paths in the code of `file`, from the root of the crate in `src`.
fn paths_in(file: &Path, src: &Path) -> Vec<PathBuf> {
    let text = fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = Regex::new("//.*").unwrap().replace_all(code, "");
    let own = file.strip_prefix(src).unwrap().with_extension("");
    let own = if own.ends_with("mod") { own.parent().unwrap() } else { &own };
    let path = Regex::new(r"\b((?:crate|super)::(?:\w+::)*)(\w+|\{[^;]*\})").unwrap();
    let mut paths = Vec::new();
    for found in path.captures_iter(&code) {
        let mut start = own.to_owned();
        for segment in found[1].split_terminator("::") {
            match segment {
                "crate" => start.clear(),
                "super" => drop(start.pop()),
                name => start.push(name),
            }
        }
        let names = found[2].trim_matches(['{', '}']).split(',');
        paths.extend(names.map(|name| start.join(name.trim().replace("::", "/"))));
    }
    paths
}

#[test]
fn no_module_uses_a_later_one() {
    let declaration = Regex::new(r"(?m)^(?:pub(?:\(\w+\))? )?mod (\w+);").unwrap();
    let mut faults = Vec::new();
    for name in CRATES {
        let src = &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        let mut lists = 0;
        for parent in sources(src) {
            let (text, folder) = (fs::read_to_string(&parent).unwrap(), parent.parent().unwrap());
            let Some((_, list)) = text.split_once(PROMISE) else { continue };
            lists += usize::from(folder == src);
            let modules: Vec<_> =
                declaration.captures_iter(list).map(|found| folder.join(&found[1])).collect();
            for (index, module) in modules.iter().enumerate() {
                for file in [sources(module), sources(&module.with_extension("rs"))].concat() {
                    let is_later = |path: &PathBuf| {
                        modules[index + 1..].iter().any(|later| src.join(path).starts_with(later))
                    };
                    let later = paths_in(&file, src).into_iter().filter(is_later);
                    faults.extend(later.map(|path| format!("{file:?} uses {path:?}")));
                }
            }
        }
        assert_eq!(lists, 1, "{name} does not give the order of its modules");
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

//! What twenty small validators add to a program, and to the time of a rebuild.

use anyhow::{Result, ensure};

use crate::options::Options;
use crate::scratch::{MUREX_DEPENDENCY, Scratch};
use crate::table::{Table, size, time};

/// Each pattern, and a text that no other one matches.
const PATTERNS: [(&str, &str); 20] = [
    (r"[0-9]{4}-[0-9]{2}-[0-9]{2}", "2031-04-09"),
    (r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?", "23:59"),
    (r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", "0123abcd-0123-4567-89ab-0123456789ab"),
    (r"((25[0-5]|2[0-4][0-9]|1?[0-9]{1,2})\.){3}(25[0-5]|2[0-4][0-9]|1?[0-9]{1,2})", "10.0.0.255"),
    (r"[0-9A-Fa-f]{2}(:[0-9A-Fa-f]{2}){5}", "00:1A:2b:3c:4d:5e"),
    (r"#([0-9A-Fa-f]{3}){1,2}", "#66023c"),
    (r"[A-Za-z0-9._%+-]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+", "dye@example.org"),
    (r"https?://[A-Za-z0-9.-]+(:[0-9]+)?(/[A-Za-z0-9._~%/-]*)?", "https://example.org/a"),
    (r"v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.]+)?", "v1.20.3-rc.1"),
    (r"\+[1-9][0-9]{6,14}", "+15550100"),
    (r"[A-Z]{2}[0-9]{2}( [A-Z0-9]{4}){2,7}", "XX00 ABCD 0123"),
    (r"[A-Z]{1,2}[0-9][A-Z0-9]? [0-9][A-Z]{2}", "ZZ9 9ZZ"),
    (r"-?[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?", "-1.5e3"),
    (r"[a-z]+(-[a-z0-9]+)+", "tyrian-purple"),
    (r"[A-Z][A-Z0-9]*(_[A-Z0-9]+)+", "MAX_DEPTH"),
    (r"([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)", "bXVyZXg="),
    (r"([0-9]+(ms|s|m|h))+", "1h30m"),
    (r"\$[0-9]{1,3}(,[0-9]{3})*(\.[0-9]{2})?", "$1,200.50"),
    (r#""([^"\\]|\\.)*""#, r#""é\"""#),
    (r"@\w{2,}", "@pourpré"),
];

/// Has cargo optimise the macro and what it is made of.
const OPTIMISED: &str = "[profile.dev.build-override]\nopt-level = 2";

pub fn run(options: &Options) -> Result<()> {
    let ours = |option: &'static str| {
        module("murex::Recognizer", "accepts", move |pattern| {
            format!("murex::murex!({option} regex({pattern:?}))")
        })
    };
    let theirs = module("std::sync::LazyLock<regex::Regex>", "is_match", |pattern| {
        let anchored = format!("^(?:{pattern})$");
        format!("std::sync::LazyLock::new(|| regex::Regex::new({anchored:?}).unwrap())")
    });
    let optimised = format!("{MUREX_DEPENDENCY}\n{OPTIMISED}");
    let entries = [
        ("murex", MUREX_DEPENDENCY, ours("")),
        ("murex, compact", MUREX_DEPENDENCY, ours("#![compact]")),
        ("murex, with the macro optimised", &optimised, ours("")),
        ("regex", "regex = '*'", theirs),
    ];

    let empty = Scratch::new("")?;
    let nothing = empty.rebuild("pub fn accepts(input: &str) -> bool { input.is_empty() }", 5)?;
    let mut table = Table::new("", &["program, stripped", "clean build", "rebuild after a touch"]);
    table.row("no validator", [size(empty.release_bytes()?), String::new(), time(nothing.time)]);
    for (name, dependencies, module) in entries.iter().filter(|entry| options.selects(entry.0)) {
        let scratch = Scratch::new(dependencies)?;
        let (clean, touched) = (scratch.build(module)?, scratch.rebuild(module, 5)?);
        for (pattern, text) in PATTERNS {
            let is_right = scratch.accepts(text)? && !scratch.accepts(&format!("{text}\n"))?;
            ensure!(is_right, "{name} gives a wrong answer for {pattern}");
        }
        table.row(name, [size(scratch.release_bytes()?), time(clean.time), time(touched.time)]);
    }
    table.print("Twenty small validators: a release program, and debug builds");
    Ok(())
}

/// A module that accepts what exactly one of the validators does.
fn module(kind: &str, method: &str, validator: impl Fn(&str) -> String) -> String {
    let validators = PATTERNS.map(|(pattern, _)| validator(pattern)).join(",\n");
    format!(
        "static ALL: [{kind}; {}] = [{validators}];\n\n\
         pub fn accepts(input: &str) -> bool {{\n\
         ALL.iter().filter(|validator| validator.{method}(input)).count() == 1\n}}\n",
        PATTERNS.len()
    )
}

//! What the macro costs in an ordinary debug build, where it runs without optimisation.

use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::options::Options;
use crate::scratch::{Cost, MUREX_DEPENDENCY, Scratch};
use crate::source::Source;
use crate::table::{Table, ratio, size, time};

/// Cargo compiles a dependency incrementally if it comes by path, and not if it comes from git or a
/// registry, as the peers do.
const AS_FETCHED: &str = "[profile.dev.package.'*']\nincremental = false";

/// A library, the manifest lines that bring it in, and a JSON recognizer written with it.
const PEERS: [(&str, &str, &str); 3] = [
    ("pest", "pest = '*'\npest_derive = '*'", include_str!("../../peers/src/json/with_pest.rs")),
    ("logos", "logos = '*'", include_str!("../../peers/src/json/with_logos.rs")),
    ("peg", "peg = '*'", include_str!("../../peers/src/json/with_peg.rs")),
];

/// Many crates have `syn` already, through this.
const SERDE: &str = "serde = { version = '*', features = ['derive'] }";

const LEVELS: u8 = 40;

pub fn run(options: &Options) -> Result<()> {
    against_peers(options)?;
    expansions(options)
}

fn against_peers(options: &Options) -> Result<()> {
    let ours = module(include_str!("../../grammars/json.murex"));
    let mut entries = Vec::new();
    let fetched = format!("{MUREX_DEPENDENCY}\n{AS_FETCHED}");
    let forms = [("murex", &*fetched, &*ours), ("murex, by path", MUREX_DEPENDENCY, &*ours)];
    let [ours_beside, pest_beside] =
        [MUREX_DEPENDENCY, PEERS[0].1].map(|own| format!("{own}\n{SERDE}"));
    let beside_serde = [
        ("murex, by path, with serde", &*ours_beside, &*ours),
        ("pest, with serde", &pest_beside, PEERS[0].2),
    ];
    for (name, dependencies, grammar) in forms.iter().chain(&PEERS).chain(&beside_serde) {
        if options.selects(name) {
            entries.push((*name, Scratch::new(dependencies)?, *grammar, [Duration::MAX; 2]));
        }
    }
    for _ in 0..options.slow_rounds().min(3) {
        for (name, scratch, grammar, [clean, touched]) in &mut entries {
            scratch.clean()?;
            *clean = scratch.build(grammar).context(*name)?.time.min(*clean);
            *touched = scratch.rebuild(grammar, 3)?.time.min(*touched);
            let right = scratch.accepts(r#"{"a": [1.5, null]}"#)? && !scratch.accepts("[1,]")?;
            ensure!(right, "the program built with {name} gives a wrong answer");
        }
    }

    let mut table = Table::new("", &["clean build", "rebuild after a touch"]);
    for (name, .., times) in &entries {
        table.row(name, times.map(time));
    }
    for (name, .., ours) in entries.iter().filter(|entry| entry.0.starts_with("murex")) {
        let peer = if name.ends_with("serde") { "pest, with serde" } else { "pest" };
        if let Some((.., theirs)) = entries.iter().find(|entry| entry.0 == peer) {
            let ratios = ours.iter().zip(theirs).map(|(a, b)| ratio(a.div_duration_f64(*b)));
            table.row(&format!("**{name}: time over pest's**"), ratios);
        }
    }
    table.print("Debug builds of a crate with a JSON grammar");
    Ok(())
}

fn expansions(options: &Options) -> Result<()> {
    let mut sources = vec![
        Source::own("json"),
        Source::own("uri"),
        precedence("left-recursive", |this, next, [op, _]| format!("{this} {op} {next} | {next}")),
        precedence("right-recursive", |this, next, [op, _]| format!("{next} {op} {this} | {next}")),
        precedence("shared-prefix", |_, next, [one, other]| {
            format!("{next} {one} {next} | {next} {other} {next} | {next}")
        }),
        Source::new("`0*998VCHAR`", r#"abnf("line = 0*998VCHAR"); line"#),
        Source::new(r"`\p{L}{2,12}`", r#"regex(r"\p{L}{2,12}")"#),
    ];
    if let Some(corpus) = &options.corpus {
        sources.extend(corpus.all_grammars()?);
    }
    sources.retain(|source| options.selects(&source.name));
    if sources.is_empty() {
        return Ok(());
    }

    let scratch = Scratch::new(MUREX_DEPENDENCY)?;
    let empty = module(r#""""#);
    // The first build compiles murex itself, whose peak is not the baseline's.
    scratch.build(&empty)?;
    let baseline = scratch.rebuild(&empty, 5)?;
    let peak = |cost: Cost| cost.peak_bytes.map_or_else(|| "unknown".to_owned(), size);
    let mut table = Table::new("", &["`murex!`", "peak memory", "`parser!`", "peak memory"]);
    table.row(
        "baseline: a rebuild with the empty word",
        [time(baseline.time), peak(baseline), String::new(), String::new()],
    );
    for Source { name, body } in &sources {
        // The first build also has new tables to emit. The others are touches, like the baseline.
        let mut cells = Vec::new();
        for module in [module(body), parser_module(body)] {
            let cost = scratch.rebuild(&module, 1 + options.slow_rounds().min(2));
            let cost = cost.with_context(|| name.clone())?;
            cells.extend([time(cost.time.saturating_sub(baseline.time)), peak(cost)]);
        }
        table.row(name, cells);
    }
    table.print("Expansion in a debug build, less the baseline");
    Ok(())
}

fn module(body: &str) -> String {
    format!(
        "static GRAMMAR: murex::Recognizer = murex::murex! {{\n{body}\n}};\n\n\
         pub fn accepts(input: &str) -> bool {{\n    GRAMMAR.accepts(input)\n}}\n"
    )
}

/// The same with a parser that keeps every rule.
fn parser_module(body: &str) -> String {
    format!(
        "static GRAMMAR: murex::Parser = murex::parser! {{\n{body}\n}};\n\n\
         pub fn accepts(input: &str) -> bool {{\n    GRAMMAR.parse(input).is_ok()\n}}\n"
    )
}

/// `level` writes a rule's body from its own name, the next level's and two operators of its own.
fn precedence(style: &str, level: fn(&str, &str, [String; 2]) -> String) -> Source {
    let letter = |index: u8| char::from(if index < 26 { b'a' + index } else { b'A' + index - 26 });
    let rule = |index| {
        let (this, next) = (format!("e{index}"), format!("e{}", index + 1));
        let operators = ['<', '>'].map(|sign| format!("\"{}{sign}\"", letter(index)));
        format!("{this} = {};\n", level(&this, &next, operators))
    };
    let rules: String = (0..LEVELS).map(rule).collect();
    let body = format!("{rules}e{LEVELS} = '(' e0 ')' | ('0'..='9')+;");
    Source::new(&format!("{LEVELS} precedence levels, {style}"), body)
}

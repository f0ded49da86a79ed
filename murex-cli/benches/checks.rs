//! A check beside a tree, for every grammar of the corpus, on sentences that the grammar generates.
//!
//! `MUREX_CORPUS=folder cargo bench -p murex-cli [-- WORD]`. `benches/README.md` has the layout.

use std::error::Error;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use murex_compiler::Compiler;
use murex_views::Grammar;
use murex_views::sentences::sentences;

const ROUNDS: usize = 5;
/// The number of small inputs, and the most bytes of a small one and of the large one.
const MANY: usize = 1000;
const SMALL: u64 = 300;
const LARGE: u64 = 100_000;

fn main() -> Result<(), Box<dyn Error>> {
    let Some(corpus) = std::env::var_os("MUREX_CORPUS") else {
        eprintln!("note: this benchmark needs MUREX_CORPUS");
        return Ok(());
    };
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    println!("| grammar | inputs | kB | check, MB/s | tree, MB/s | check against tree |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (path, start) in grammars(Path::new(&corpus))? {
        let name = path.strip_prefix(&corpus)?.display().to_string();
        if word.as_ref().is_none_or(|word| name.contains(word)) {
            let compiler = Compiler::from_file(path);
            compare(&name, &if start.is_empty() { compiler } else { compiler.start(start) })?;
        }
    }
    Ok(())
}

/// Each file with its start rule, which is empty for the usual one.
fn grammars(corpus: &Path) -> std::io::Result<Vec<(PathBuf, String)>> {
    let mut all = Vec::new();
    for line in std::fs::read_to_string(corpus.join("grammars/INDEX.tsv"))?.lines().skip(1) {
        if let [file, start, ..] = line.split('\t').collect::<Vec<_>>()[..]
            && !start.is_empty()
        {
            all.push((corpus.join("grammars").join(file), start.to_owned()));
        }
    }
    for folder in ["suites", "cases"] {
        for entry in std::fs::read_dir(corpus.join(folder))? {
            let path = entry?.path();
            let file = if path.is_dir() { path.join("grammar.abnf") } else { path };
            if file.extension().is_some_and(|end| end == "abnf" || end == "murex") {
                all.push((file, String::new()));
            }
        }
    }
    all.sort();
    Ok(all)
}

fn compare(name: &str, compiler: &Compiler) -> Result<(), Box<dyn Error>> {
    let (grammar, parser) = (Grammar::read(compiler)?, compiler.compile()?.owned_parser());
    let small: Vec<_> = sentences(&grammar, SMALL, 1)?.take(MANY).collect();
    let large = Vec::from_iter(sentences(&grammar, LARGE, 1)?.take(8).max_by_key(Vec::len));
    // Where the large sentence is short too, its time would be that of starting a thread.
    let large = Some(large).filter(|large| large[0].len() as u64 > 10 * SMALL);
    for inputs in large.into_iter().chain([small]) {
        let bytes = inputs.iter().map(Vec::len).sum::<usize>() as f64;
        let check = rate(&inputs, &|input| parser.recognizer().validate(input).is_ok());
        let tree = rate(&inputs, &|input| black_box(parser.parse(input)).is_ok());
        let figures = [check, tree, check.zip(tree).map(|(check, tree)| check / tree)];
        let cells = figures.map(|figure| figure.map_or("limit".into(), |it| format!("{it:.2}")));
        println!("| {name} | {} | {:.1} | {} |", inputs.len(), bytes / 1e3, cells.join(" | "));
    }
    Ok(())
}

/// The best rate of one pass on a new thread, which has learned nothing, if all inputs pass.
fn rate(inputs: &[Vec<u8>], passes: &(dyn Fn(&[u8]) -> bool + Sync)) -> Option<f64> {
    let pass = || {
        let start = Instant::now();
        inputs.iter().all(|input| passes(input)).then(|| start.elapsed())
    };
    let (mut best, start) = (Duration::MAX, Instant::now());
    for _ in (0..ROUNDS).take_while(|&round| round == 0 || start.elapsed().as_secs() < 1) {
        let time = std::thread::scope(|scope| scope.spawn(pass).join());
        best = best.min(time.expect("murex does not panic")?);
    }
    Some(inputs.iter().map(Vec::len).sum::<usize>() as f64 / best.as_secs_f64() / 1e6)
}

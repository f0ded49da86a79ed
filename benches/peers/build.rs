//! Generates lalrpop's parsers, and logos's tokens for the keywords of murex's grammars.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use murex_inputs::keywords;

fn main() -> Result<(), Box<dyn Error>> {
    lalrpop::Configuration::new()
        .use_cargo_dir_conventions()
        .emit_rerun_directives(true)
        .process()?;
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("c_keywords.rs"), tokens(&keywords::c(), ""))?;
    fs::write(folder.join("sql_keywords.rs"), tokens(&keywords::sql(), ", ignore(case)"))?;
    Ok(())
}

/// The list `KEYWORDS`, and a call of the macro `tokens` with a variant for each of the `words`.
fn tokens(words: &BTreeSet<&str>, options: &str) -> String {
    let variant = |(index, word)| format!("#[token(b{word:?}{options})] Keyword{index},");
    let variants: String = words.iter().enumerate().map(variant).collect();
    let list = Vec::from_iter(words);
    format!("const KEYWORDS: &[&str] = &{list:?}; tokens!(WithKeywords {variants});")
}

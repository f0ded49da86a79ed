//! How many bytes of tables a grammar adds to a program.

use anyhow::Result;
use murex_compiler::build::Config;

use crate::options::Options;
use crate::source::Source;
use crate::table::{Table, size};

pub fn run(options: &Options) -> Result<()> {
    let mut sources =
        Vec::from(["json", "uri", "arithmetic", "brackets", "palindrome"].map(Source::own));
    let small = [
        "('0'..='9')+",
        r#""hello""#,
        "mu x. ('(' x ')')*",
        r#"regex(r"\d{4}-\d{2}-\d{2}")"#,
        r#"regex(r"\w+")"#,
    ];
    sources.extend(small.map(|body| Source::new(&format!("`{body}`"), body)));
    if let Some(corpus) = &options.corpus {
        sources.extend(corpus.all_grammars()?);
        sources.push(corpus.w3c("xml/xml.ebnf", ""));
    }

    let mut table =
        Table::new("", &["deterministic", "states", "stride", "default", "`#![compact]`"]);
    for source in sources.iter().filter(|source| options.selects(&source.name)) {
        let default = source.compile(&Config::default())?;
        let compact = source.compile(&Config::compact())?;
        let sizes = default.build().sizes;
        let cells = [
            if default.build().obstacle.is_none() { "yes" } else { "no" }.to_owned(),
            sizes.states.to_string(),
            format!("{:?}", sizes.stride).to_lowercase(),
            size(sizes.bytes),
            size(compact.build().sizes.bytes),
        ];
        table.row(&source.name, cells);
    }
    table.print("Table sizes");
    Ok(())
}

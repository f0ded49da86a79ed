//! Measures murex beside its peers and prints Markdown tables. `README.md` describes the method.

// Each module uses those above it and none below.
mod heap;
mod race;
mod scratch;
mod source;
mod table;

mod chart;
mod corpus;
mod grammars;

mod options;

mod rates;

mod groups;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};

use crate::groups::Group;
use crate::options::Options;

/// Measures murex beside its peers and prints Markdown tables.
#[derive(Parser)]
struct Arguments {
    /// The groups to run [default: all]
    groups: Vec<Group>,

    #[command(flatten)]
    options: Options,
}

fn main() -> Result<ExitCode> {
    let Arguments { groups, options } = Arguments::parse();
    if let Some(folder) = &options.build_scratch {
        return scratch::build_and_report(folder).map(|()| ExitCode::SUCCESS);
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: without --release the figures mean nothing");
    }

    let groups = if groups.is_empty() { Group::value_variants() } else { &groups };
    let mut panels = Vec::new();
    let mut status = ExitCode::SUCCESS;
    for group in groups {
        let start = Instant::now();
        match group.run(&options) {
            Ok(drawn) => {
                panels.extend(drawn);
                eprintln!("{group:?} took {:.1?}", start.elapsed());
            }
            Err(error) => {
                eprintln!("error: {group:?}: {error:#}");
                status = ExitCode::FAILURE;
            }
        }
    }

    if let Some(path) = &options.chart {
        ensure!(!panels.is_empty(), "the chart needs one of json, uri, arithmetic and search");
        std::fs::write(path, chart::draw(&panels))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(status)
}

//! `murex diff`: inputs that just one of two grammars accepts, or that get other trees.

use std::io::Write;

use murex_compiler::{Diff, Event, Verdict};
use murex_views::escape;
use serde::Serialize;

use super::analysis::{TreeRecord, observed};
use crate::args;
use crate::output::console::{Console, Status};
use crate::output::failure::Failure;
use crate::output::json::Text;
use crate::reading::grammar;

#[derive(Serialize)]
struct Record<'a> {
    verdict: &'static str,
    checked_length: Option<usize>,
    only_old: Option<Text>,
    only_new: Option<Text>,
    other_tree: Option<OtherTree<'a>>,
}

#[derive(Serialize)]
struct OtherTree<'a> {
    #[serde(flatten)]
    input: Text,
    /// The old and the new.
    trees: [TreeRecord<'a>; 2],
}

pub fn run(args: &args::Diff, console: &mut Console) -> Result<(), Failure> {
    let mut read = |source| {
        grammar::read(
            grammar::configured(source, &args.reading),
            args.search.keep.as_deref(),
            console,
        )
    };
    let [old, new] = args.sources();
    let (old, new) = (read(old)?, read(new)?);
    let show = |event: Event, console: &mut Console| match event {
        Event::OnlyOld(text) => {
            writeln!(console, "just the old one accepts {}", escape::quoted(text))
        }
        Event::OnlyNew(text) => {
            writeln!(console, "just the new one accepts {}", escape::quoted(text))
        }
        _ => Ok(()),
    };
    let diff = observed(&args.search, console, show, |analysis| {
        if args.trees { analysis.trees() } else { analysis }.diff_of(&old, &new)
    })?;
    console.record(if diff.verdict() == Verdict::Found { Status::No } else { Status::Yes });
    if args.search.json {
        return Ok(console.json(&record(&diff))?);
    }
    if let Some(text) = &diff.other_tree {
        writeln!(console, "the trees of {} differ{}", escape::quoted(text), diff.parts())?;
    }
    Ok(writeln!(console, "{}", diff.summary())?)
}

fn record(diff: &Diff) -> Record<'_> {
    Record {
        verdict: match diff.verdict() {
            Verdict::Found => "different",
            Verdict::Proved => "equal",
            Verdict::Unknown => "unknown",
        },
        checked_length: diff.checked_length,
        only_old: diff.only_old.clone().map(Text::from),
        only_new: diff.only_new.clone().map(Text::from),
        other_tree: diff.other_tree.as_ref().map(|input| OtherTree {
            input: input.clone().into(),
            trees: diff.trees.each_ref().map(|nodes| TreeRecord { nodes, input }),
        }),
    }
}

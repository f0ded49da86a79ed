//! Five mistakes in each of many Java files, beside tree-sitter.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};
use murex::{Parser, Tree};
use murex_inputs::mistakes::{Mistake, five_far_apart, made, moved};
use murex_peers::trees::with_tree_sitter::{Outline, Recovering, TREE_SITTER};

use super::{errors, percent, percentile, timed};
use crate::groups::antlr::spread_of_files;
use crate::table::{Table, figure, ratio};

/// In a shorter file, five mistakes are not far apart.
const LEAST_TOKENS: usize = 1000;

fn outline(tree: &Tree, errors: usize) -> Outline {
    let (mut nodes, mut pending) = (Vec::new(), Vec::from_iter(tree.children()));
    while let Some(node) = pending.pop() {
        nodes.push((node.name().to_owned(), node.range(), node.children().next().is_none()));
        pending.extend(node.children());
    }
    Outline { nodes, errors }
}

#[derive(Default)]
struct Tally {
    errors: usize,
    /// The files with as many errors as mistakes.
    exact: usize,
    /// Of all nodes, and of those with children: how many are kept, and how many there were.
    nodes: [(usize, usize); 2],
    times: Vec<Duration>,
}

impl Tally {
    /// A node is kept if one of its kind has the same text, less the mistakes.
    fn add(&mut self, before: &Outline, after: Outline, mistakes: &[Mistake], time: Duration) {
        let found: HashSet<_> =
            after.nodes.iter().map(|(name, range, _)| (name, range.clone())).collect();
        for (name, range, is_leaf) in &before.nodes {
            for (kept, all) in &mut self.nodes[..2 - usize::from(*is_leaf)] {
                *kept += usize::from(found.contains(&(name, moved(range, mistakes))));
                *all += 1;
            }
        }
        self.errors += after.errors;
        self.exact += usize::from(after.errors == mistakes.len());
        self.times.push(time);
    }

    fn row(mut self, name: &str, table: &mut Table) {
        let (files, [all, inner]) =
            (self.times.len(), self.nodes.map(|(kept, all)| percent(kept, all)));
        let [median, high] = [50, 99].map(|percent| percentile(&mut self.times, percent));
        let errors = figure(self.errors as f64 / files as f64);
        table.row(name, [errors, percent(self.exact, files), all, inner, median, high]);
    }
}

pub fn run(parser: Parser, folder: &Path) -> Result<()> {
    let (mut peer, mut tallies) = (Recovering::java(), <[[Tally; 2]; 2]>::default());
    let mut valid = [Duration::ZERO; 2];
    for (seed, text) in (0..).zip(spread_of_files(folder, "java")?) {
        let Ok(tree) = parser.parse(&text) else { continue };
        let before = [outline(&tree, 0), peer.outline(&text)];
        let leaves =
            before[0].nodes.iter().filter(|(_, range, is_leaf)| *is_leaf && !range.is_empty());
        let mut tokens: Vec<Range<usize>> = leaves.map(|(_, range, _)| range.clone()).collect();
        tokens.sort_by_key(|token| token.start);
        let is_fit = tokens.len() >= LEAST_TOKENS && before[1].errors == 0;
        let is_valid = |text: &str| parser.recognizer().accepts(text);
        let Some(five) = is_fit.then(|| five_far_apart(seed, &text, &tokens, is_valid)).flatten()
        else {
            continue;
        };
        valid[0] += timed(|| parser.parse(&text));
        valid[1] += timed(|| parser.parse_recovering(&text));
        for ([ours, theirs], mistakes) in tallies.iter_mut().zip([&five[..], &five[2..3]]) {
            let wrong = made(&text, mistakes);
            let after =
                outline(&parser.parse_recovering(&wrong).0, errors(parser, wrong.as_bytes())?);
            ours.add(&before[0], after, mistakes, timed(|| parser.parse_recovering(&wrong)));
            theirs.add(&before[1], peer.outline(&wrong), mistakes, timed(|| peer.parse(&wrong)));
        }
    }
    let files = tallies[0][0].times.len();
    ensure!(files > 0, "{} has no Java file that is long enough", folder.display());
    let columns = [
        "errors a file",
        "files with one for each mistake",
        "nodes kept",
        "inner nodes kept",
        "median",
        "99th percentile",
    ];
    let mut table = Table::new("", &columns);
    for ([ours, theirs], case) in tallies.into_iter().zip(["five mistakes", "the `}` alone"]) {
        ours.row(&format!("{case}, murex"), &mut table);
        theirs.row(&format!("{case}, {TREE_SITTER}"), &mut table);
    }
    table.print(&format!("Mistakes in {files} Java files"));
    println!(
        "Without mistakes, `parse_recovering` takes {} the time of `parse`.\n",
        ratio(valid[1].div_duration_f64(valid[0]))
    );
    Ok(())
}

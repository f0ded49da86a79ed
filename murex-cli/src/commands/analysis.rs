//! What `ambiguities` and `diff` share: progress, and trees as JSON.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::ControlFlow;

use murex_compiler::{Analysis, Event, Node};
use serde::{Serialize, Serializer, ser};

use crate::args::Search;
use crate::output::console::{Console, Status};

/// serde recurses, so a tree can be no deeper than the native stack lets it.
const MAX_DEPTH: usize = 2000;

/// Runs an analysis with progress on a terminal. Unless JSON is asked for, `show` prints each result
/// as it comes.
pub fn observed<T>(
    args: &Search,
    console: &mut Console,
    show: impl Fn(Event, &mut Console) -> io::Result<()>,
    run: impl FnOnce(Analysis) -> T,
) -> io::Result<T> {
    let mut outcome = Ok(());
    let observer = |event: Event| {
        match event {
            Event::Progress(done, total) => console.progress.show_steps(done, total),
            _ if args.json => {}
            _ => {
                console.record(Status::No);
                outcome = show(event, console).and_then(|()| console.flush());
            }
        }
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let result =
        run(args.max_work.into_iter().fold(Analysis::new(), Analysis::max_work).observe(observer));
    console.progress.hide();
    outcome.map(|()| result)
}

/// Nodes side by side, as `parse --json` has them.
pub struct TreeRecord<'a> {
    pub nodes: &'a [Node],
    pub input: &'a [u8],
}

#[derive(Serialize)]
struct NodeRecord<'a> {
    rule: &'a str,
    start: usize,
    end: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<Cow<'a, str>>,
    children: TreeRecord<'a>,
}

impl Serialize for TreeRecord<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let depth = self.nodes.first().map_or(0, |first| first.depth);
        if depth > MAX_DEPTH {
            return Err(ser::Error::custom(format!("a tree is more than {MAX_DEPTH} nodes deep")));
        }
        serializer.collect_seq(self.nodes.chunk_by(|_, next| next.depth > depth).map(|nodes| {
            let (Node { rule, range, .. }, inside) = (&nodes[0], &nodes[1..]);
            NodeRecord {
                rule,
                start: range.start,
                end: range.end,
                text: inside
                    .is_empty()
                    .then(|| String::from_utf8_lossy(&self.input[range.clone()])),
                children: TreeRecord { nodes: inside, input: self.input },
            }
        }))
    }
}

//! `#![unambiguous]`

use std::ops::ControlFlow;

use murex_runtime::OwnedParser;

use super::stages::Config;
use crate::analysis::{self, Event, Subject, Survey, Work};
use crate::diagnostic::{Error, Problem};
use crate::front::Parsed;

/// The steps of a build, in which the compiler is mostly not optimised.
const STEPS: u64 = 4_000_000;

/// A parser that is quick to build, whatever the grammar's options ask of the real one.
fn parser(parsed: &Parsed) -> Option<OwnedParser> {
    let mut parsed = parsed.clone();
    (parsed.options.deterministic, parsed.options.unambiguous) = (None, None);
    let compiled = parsed.build(&Config::general_only()).ok()?;
    let tables = compiled.tree_blob(compiled.tree_config().learned());
    Some(murex_runtime::private::owned_parser(compiled.owned_recognizer(), tables))
}

impl Parsed {
    pub(super) fn subject(&self) -> Subject<'_> {
        Subject::new(self, parser)
    }

    /// Fails if the grammar has `#![unambiguous]`, and there is no proof.
    pub(super) fn prove_unambiguous(&self) -> Result<(), Error> {
        let Some(option) = &self.options.unambiguous else { return Ok(()) };
        let mut until_found = |event: Event| match event {
            Event::Finding(_) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        };
        let Survey { findings, bound } =
            analysis::ambiguities(&self.subject(), &mut Work::new(STEPS, &mut until_found));
        let problem = match (findings.first(), bound) {
            (None, None) => return Ok(()),
            (None, Some(bound)) => Problem::Unproved((bound as usize).checked_sub(1)),
            (Some(first), _) => {
                let cure = first.cure.map(|cure| cure.to_string());
                Problem::Ambiguous { finding: first.to_string(), cure }
            }
        };
        Err(Error::single(problem, option.clone()))
    }
}

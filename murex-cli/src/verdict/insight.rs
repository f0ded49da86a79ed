//! A second look at a rejected input, with the names of all the grammar's rules.

use std::borrow::Cow;
use std::cell::OnceCell;

use murex_compiler::{Alphabet, Compiled};
use murex_runtime::{ErrorKind, Limits, Recognizer};
use murex_views::fault::{self, Explained};
use murex_views::summary;

use super::attempt::Attempt;
use crate::args;
use crate::output::excerpt::CONTEXT;
use crate::reading::grammar;
use crate::reading::input::Input;

/// The most of a file that is read again.
const REREAD: usize = 16 << 20;

/// What takes time to build, and is needed for rejections alone.
pub struct Explainer<'a> {
    args: &'a args::Grammar,
    compiled: &'a Compiled,
    limits: Limits,
    names: OnceCell<fault::Explainer>,
    /// The grammar as `--unicode` would read it, if that is another.
    unicode: OnceCell<Option<Recognizer>>,
}

pub struct Insight<'a> {
    /// The input from its start to somewhat past the fault.
    pub text: Cow<'a, [u8]>,
    pub explained: Explained,
    /// With `--unicode` the input gets past the offending character.
    pub needs_unicode: bool,
}

impl<'a> Explainer<'a> {
    pub fn new(args: &'a args::Grammar, compiled: &'a Compiled, limits: Limits) -> Self {
        Self { args, compiled, limits, names: OnceCell::new(), unicode: OnceCell::new() }
    }

    pub fn names(&self) -> &fault::Explainer {
        self.names.get_or_init(|| fault::Explainer::new(self.compiled, self.limits))
    }

    /// `None` if the start of the attempt, which is at `start` in the input, cannot be had again.
    pub fn explain<'t>(
        &self,
        attempt: &'t Attempt,
        input: &Input,
        start: u64,
    ) -> Option<Insight<'t>> {
        let first =
            attempt.error.as_ref().filter(|error| error.kind() != ErrorKind::LimitExceeded)?;
        let text = match attempt.dropped {
            0 => Cow::Borrowed(&attempt.window[..]),
            dropped @ ..=REREAD => {
                let mut text = input.again(start, dropped)?;
                text.extend(attempt.window.iter().take(attempt.fault() + CONTEXT));
                Cow::Owned(text)
            }
            _ => return None,
        };
        // A file may have changed meanwhile.
        let explained = self.names().explain(&text, first)?;

        let mark = explained.error.range();
        let is_wide = !text[mark.clone()].is_ascii() && str::from_utf8(&text[mark.clone()]).is_ok();
        let needs_unicode = is_wide
            && self
                .unicode()
                .is_some_and(|unicode| unicode.stream().feed(&text[..mark.end]).is_ok());
        Some(Insight { text, explained, needs_unicode })
    }

    fn unicode(&self) -> Option<Recognizer> {
        *self.unicode.get_or_init(|| {
            summary::reads_bytes(self.compiled).then_some(())?;
            let compiler = grammar::compiler(self.args).alphabet(Alphabet::Unicode);
            Some(compiler.compile().ok()?.recognizer())
        })
    }
}

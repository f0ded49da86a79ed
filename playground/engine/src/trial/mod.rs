//! One input, checked as a whole or searched.

mod rows;

use std::cell::OnceCell;

use murex_compiler::Compiled;
use murex_runtime::{Error, ErrorKind, Limits, OwnedParser};
use murex_views::fault::{self, Explained, Explainer};
use murex_views::search::placed;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use self::rows::Rows;
use crate::positions::{Encoded, Span};

#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    Whole,
    Search,
}

/// What a line break of the editor stands for.
#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum LineEnd {
    Lf,
    Crlf,
}

impl LineEnd {
    fn text(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::Crlf => "\r\n",
        }
    }
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Trial {
    text: String,
    mode: Mode,
    line_end: LineEnd,
}

#[derive(Serialize, Tsify)]
pub struct Outcome {
    verdict: Verdict,
    tree: Rows,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Verdict {
    Accepted,
    Rejected {
        fault: Fault,
        remedy: Option<Remedy>,
    },
    /// A limit was passed.
    Undecided {
        fault: Fault,
    },
    /// A search, which a limit may have `stopped`.
    Found {
        count: u32,
        stopped: Option<Fault>,
    },
}

#[derive(Serialize, Tsify)]
pub struct Fault {
    title: String,
    span: Span,
    line: u32,
    column: u32,
    expected: Option<String>,
    characters: Option<String>,
    within: Vec<Within>,
}

#[derive(Serialize, Tsify)]
pub struct Within {
    text: String,
    span: Span,
}

/// A change to the line ends with which the input gets past its fault.
#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Remedy {
    UseLf,
    UseCrlf,
    AddNewline,
    DropNewline,
}

/// A grammar's tables, which are all freed with it.
pub struct Engines {
    compiled: Compiled,
    parser: OnceCell<OwnedParser>,
    explainer: OnceCell<Explainer>,
}

impl Engines {
    pub fn new(compiled: Compiled) -> Self {
        Self { compiled, parser: OnceCell::new(), explainer: OnceCell::new() }
    }

    fn parser(&self) -> &OwnedParser {
        self.parser.get_or_init(|| self.compiled.owned_parser())
    }

    pub fn run(&self, trial: &Trial) -> Outcome {
        let input = &Encoded::new(&trial.text, trial.line_end.text());
        let mut tree = Rows::default();
        let verdict = match trial.mode {
            Mode::Whole => self.check(trial, input, &mut tree),
            Mode::Search => self.search(input, &mut tree),
        };
        Outcome { verdict, tree }
    }

    fn check(&self, trial: &Trial, input: &Encoded, rows: &mut Rows) -> Verdict {
        match self.parser().recognizer().validate(&input.bytes) {
            Ok(()) => {
                rows.add_tree(self.parser().parse(&input.bytes).ok(), 0, input);
                Verdict::Accepted
            }
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {
                Verdict::Undecided { fault: fault(&error, None, input) }
            }
            Err(error) => {
                let explainer = || Explainer::new(&self.compiled, Limits::default());
                let explained = self.explainer.get_or_init(explainer).explain(&input.bytes, &error);
                let fault = fault(&error, explained.as_ref(), input);
                Verdict::Rejected { remedy: self.remedy(trial, fault.span), fault }
            }
        }
    }

    fn search(&self, input: &Encoded, rows: &mut Rows) -> Verdict {
        let mut count = 0;
        for found in self.parser().recognizer().try_find_iter(&input.bytes) {
            let range = match found {
                Ok(range) => range,
                Err(error) => {
                    return Verdict::Found { count, stopped: Some(fault(&error, None, input)) };
                }
            };
            count += 1;
            if rows.add_match(input.span(range.clone())) {
                let tree = self.parser().parse(&input.bytes[range.clone()]).ok();
                rows.add_tree(tree.map(|tree| placed(tree, range.start)), 1, input);
            }
        }
        Verdict::Found { count, stopped: None }
    }

    fn remedy(&self, Trial { text, line_end, .. }: &Trial, at: Span) -> Option<Remedy> {
        let fault_in = |text: &str, line_end: LineEnd| {
            let input = Encoded::new(text, line_end.text());
            let error = self.parser().recognizer().validate(&input.bytes).err()?;
            Some(input.span(error.range()))
        };
        let (other, change) = match line_end {
            LineEnd::Lf => (LineEnd::Crlf, Remedy::UseCrlf),
            LineEnd::Crlf => (LineEnd::Lf, Remedy::UseLf),
        };
        let gets_further = |span: Span| span.from > at.from;
        if text.strip_suffix('\n').is_some_and(|text| fault_in(text, *line_end).is_none()) {
            Some(Remedy::DropNewline)
        } else if text.contains('\n') && fault_in(text, other).is_none_or(gets_further) {
            Some(change)
        } else {
            let is_at_end = at.from == at.to && !text.is_empty();
            let ended = || fault_in(&format!("{text}\n"), *line_end).is_none();
            (is_at_end && ended()).then_some(Remedy::AddNewline)
        }
    }
}

fn fault(error: &Error, explained: Option<&Explained>, input: &Encoded) -> Fault {
    let fault::Fault { title, expected, characters, within, .. } =
        fault::Fault::new(error, explained, &input.bytes[error.range()], None);
    let within = within.into_iter().map(|fault::Within { text, offset, .. }| Within {
        text,
        span: input.span(offset..input.bytes.len().min(offset + 1)),
    });
    Fault {
        title,
        span: input.span(error.range()),
        line: error.line() as u32,
        column: error.column() as u32,
        expected,
        characters,
        within: within.collect(),
    }
}

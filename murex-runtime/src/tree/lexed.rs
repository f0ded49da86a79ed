//! A parser's work on one input, where it has a lexer.

use alloc::vec::Vec;

use super::assemble::Record;
use super::explain;
use super::job::{Job, LONGEST, is_rejection};
use super::run::Failure;
use super::tokens::Tokens;
use super::workshop::{Effort, Workshop};
use crate::engine::machine::Machine;
use crate::format::lexer::Lexer;
use crate::lexer::scanner::Setting;
use crate::lexer::window::Window;
use crate::recognize::hints;
use crate::recognize::lexed::validate;
use crate::report::{Error, ErrorKind, Position};

/// Puts the nodes of the first reading in `records`, which is empty.
pub fn read(
    job: &Job,
    workshop: &mut Workshop,
    input: &[u8],
    records: &mut Vec<Record>,
) -> Result<(), Error> {
    let (tables, limits) = (&job.recognizer.tables, &job.limits);
    let lexer = &Lexer::decode(tables.get().lexer);
    // A byte can have a code of two.
    if input.len() > LONGEST / 2 || job.tables.program.is_absent() {
        job.recognizer.validate(input, limits)?;
        return Err(Error::no_tree(Position::default(), None));
    }
    let mut tokens = workshop.tokens.take().unwrap_or_default();
    let setting = Setting { tables, lexer, window: Window::whole(input), limits };
    // As without a lexer, the recognizer goes first only where it might meet a limit.
    let is_within = |codes: &[u8]| {
        limits.are_far_from(codes.len(), tables.get().is_deterministic())
            || Machine::new(tables.clone()).feed(codes, 0, limits).is_ok()
    };
    let is_rejected = || is_rejection(job.recognizer.validate(input, limits));
    let outcome = match tokens.read(&setting, job.tables.leaves) && is_within(tokens.codes()) {
        true => {
            workshop.read((job.tables, &job.key), tokens.codes(), limits, &is_rejected, records)
        }
        false => Err(Failure::Reject),
    };
    let outcome = match outcome {
        Ok(()) => {
            tokens.place(records);
            Ok(())
        }
        Err(failure) => Err(explain(job, &setting, &mut tokens, failure, workshop.effort)),
    };
    workshop.keep_tokens(tokens);
    outcome
}

#[cold]
fn explain(
    job: &Job,
    setting: &Setting,
    tokens: &mut Tokens,
    failure: Failure,
    effort: Effort,
) -> Error {
    let input = setting.window.bytes;
    let (error, next) = match (validate(setting.tables, input, setting.limits), failure) {
        (Err(rejection), _) => *rejection,
        (Ok(()), Failure::Reject | Failure::GiveUp) => {
            return Error::no_tree(Position::default(), None);
        }
        (Ok(()), Failure::Exhausted(index)) => {
            let position = Position::default().after(&input[..tokens.offset(index as usize)]);
            return job.exhausted(position, effort);
        }
    };
    if error.kind() == ErrorKind::LimitExceeded {
        return error;
    }
    tokens.truncate(error.offset());
    match explain::token_context(job.tables, setting, tokens, &next, &error) {
        Some(context) => hints::of_tokens(
            (setting.tables, setting.limits),
            input,
            error.with_context(Some(context)),
        ),
        None => error,
    }
}

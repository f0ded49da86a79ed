//! A handful of a grammar's sentences.

use murex_compiler::Error;
use murex_views::sentences::{NoSentence, sentences};
use murex_views::{Grammar, escape};
use serde::Serialize;
use tsify::Tsify;

use crate::draft::Draft;

const COUNT: usize = 12;
/// So many are drawn to find that many different ones.
const DRAWN: usize = 60;
/// The length of a sentence, unless the shortest is longer.
const LENGTH: u64 = 96;
const LONGEST: u64 = 4096;

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Samples {
    Some { sentences: Vec<Sample> },
    None { reason: String },
}

#[derive(Serialize, Tsify)]
pub struct Sample {
    /// On one line, with escapes.
    shown: String,
    /// Absent if it is not UTF-8.
    text: Option<String>,
}

pub fn sample(draft: &Draft, seed: u32) -> Result<Samples, Error> {
    let grammar = Grammar::read(&draft.compiler())?;
    let drawn = sentences(&grammar, LENGTH, seed.into()).or_else(|reason| match reason {
        NoSentence::Fits { shortest, .. } => {
            sentences(&grammar, shortest.saturating_add(LENGTH).min(LONGEST), seed.into())
        }
        NoSentence::Found(_) => sentences(&grammar, LONGEST, seed.into()),
        NoSentence::AtAll => Err(reason),
    });
    let mut drawn: Vec<_> = match drawn {
        Ok(drawn) => drawn.take(DRAWN).collect(),
        Err(reason) => return Ok(Samples::None { reason: reason.to_string() }),
    };
    // Text first: an editor cannot hold the others.
    drawn.sort_by_key(|sentence| str::from_utf8(sentence).is_err());
    let mut different = Vec::new();
    for sentence in drawn {
        if different.len() < COUNT && !different.contains(&sentence) {
            different.push(sentence);
        }
    }
    let sample = |bytes: Vec<u8>| Sample {
        shown: escape::line(&bytes).replace('\t', "\\t"),
        text: String::from_utf8(bytes).ok(),
    };
    Ok(Samples::Some { sentences: different.into_iter().map(sample).collect() })
}

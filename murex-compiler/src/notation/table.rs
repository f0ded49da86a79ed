//! Which notation a text is in.

use std::path::Path;

use super::body::{Read, has_extension, mistakes};
use super::iso::Fit;
use super::{antlr, bnf, document, ebnf, foreign, gbnf, iso, native};
use crate::diagnostic::{Notation, Tool};

/// Whether the file with this name and text is in a notation.
type Claims = fn(&Path, &str) -> bool;

/// The first notation that claims a file reads it.
const NOTATIONS: &[(Notation, Claims, Read)] = &[
    (Notation::Antlr, antlr::claims, antlr::read),
    (Notation::Gbnf, gbnf::claims, gbnf::read),
    (Notation::Murex, |path, text| native::claims(path, text) && !ebnf::opens(text), native::read),
    (Notation::Abnf, |_, text| document::claims(text) && !ebnf::opens(text), document::read),
    (
        Notation::SqlBnf,
        |path, text| bnf::claims(path, text) && bnf::has_groups(text),
        bnf::read_sql,
    ),
    (Notation::Bnf, bnf::claims, bnf::read),
    (Notation::W3cEbnf, ebnf::claims, ebnf::read),
    (Notation::IsoEbnf, iso::claims, iso::read),
];

/// How a source came to its notation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// The user says so, which settles all doubts about it.
    Stated(Notation),
    Found(Notation),
    /// It is read as ABNF, and may be meant as ISO's EBNF.
    AbnfOrIso,
}

impl Choice {
    pub fn notation(self) -> Notation {
        match self {
            Self::Stated(notation) | Self::Found(notation) => notation,
            Self::AbnfOrIso => Notation::Abnf,
        }
    }
}

pub fn reader(notation: Notation) -> Read {
    let row = NOTATIONS.iter().find(|(own, ..)| *own == notation);
    row.expect("each notation has a row").2
}

fn claimant(path: &Path, text: &str) -> Option<Notation> {
    NOTATIONS.iter().find(|(_, claims, _)| claims(path, text)).map(|&(notation, ..)| notation)
}

/// The notation of a file, or the other tool whose file it is. What no notation claims is ABNF.
pub fn choose(path: &Path, text: &str) -> Result<Choice, Tool> {
    let claimed = claimant(path, text);
    let notation = claimed.unwrap_or(Notation::Abnf);
    let is_sound = || mistakes(reader(notation), text) == 0;
    let is_named = has_extension(path, "bnf") || has_extension(path, "ebnf");
    // A reader that skips titles and takes bare terminals gets through more than its own notation.
    let is_own = |&tool: &Tool| match notation {
        Notation::Antlr | Notation::Gbnf | Notation::Murex => true,
        Notation::Abnf => claimed.is_some() || is_sound(),
        _ => tool != Tool::Rex && (is_named || notation == Notation::W3cEbnf) && is_sound(),
    };
    match foreign::tool(path, text).filter(|tool| !is_own(tool)) {
        Some(tool) => Err(tool),
        None if claimed.is_none() && iso::fit(path, text) == Fit::Possible => Ok(Choice::AbnfOrIso),
        None => Ok(Choice::Found(notation)),
    }
}

/// The notation of a text that is said to be EBNF.
pub fn choose_ebnf(text: &str) -> Choice {
    Choice::Found(match claimant(Path::new("text.ebnf"), text) {
        Some(found @ (Notation::SqlBnf | Notation::Bnf | Notation::IsoEbnf)) => found,
        _ => Notation::W3cEbnf,
    })
}

/// The notation of a text that is said to be BNF.
pub fn choose_bnf(text: &str) -> Choice {
    Choice::Found(if bnf::has_groups(text) { Notation::SqlBnf } else { Notation::Bnf })
}

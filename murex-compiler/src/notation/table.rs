//! Which notation a file is in.

use std::path::Path;

use super::body::Read;
use super::{antlr, document, ebnf, native};

/// Whether the file with this name and text is in a notation.
type Claims = fn(&Path, &str) -> bool;

/// The first notation that claims a file reads it.
const NOTATIONS: &[(Claims, Read)] =
    &[(antlr::claims, antlr::read), (ebnf::claims, ebnf::read), (native::claims, native::read)];

/// The reader for a file. One that no notation claims is ABNF, or a whole document.
pub fn reader(path: &Path, text: &str) -> Read {
    let claimed = NOTATIONS.iter().find(|(claims, _)| claims(path, text));
    claimed.map_or(document::read, |&(_, read)| read)
}

//! The recognizers that the macro builds, from the files in `grammars/`.

use murex::{Recognizer, murex};

pub static JSON: Recognizer = murex! { include "grammars/json.murex"; json };

pub static COMPACT_JSON: Recognizer = murex! { #![compact] include "grammars/json.murex"; json };

pub static URI: Recognizer = murex! { include "grammars/uri.murex"; uri };

pub static COMPACT_URI: Recognizer = murex! { #![compact] include "grammars/uri.murex"; uri };

pub static ARITHMETIC: Recognizer = murex! { include "grammars/arithmetic.murex"; e };

pub static BRACKETS: Recognizer = murex! { include "grammars/brackets.murex"; brackets };

pub static PALINDROME: Recognizer = murex! { include "grammars/palindrome.murex"; palindrome };

pub static PALINDROME_LINES: Recognizer = murex! {
    include "grammars/palindrome.murex";
    (palindrome '\n')*
};

pub static PALINDROME_THEN_JSON: Recognizer = murex! {
    include "grammars/palindrome.murex";
    include "grammars/json.murex";
    palindrome '\n' json
};

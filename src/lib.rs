//! Regular expressions with recursion, compiled by a macro.
//!
//! [`murex!`] takes any context-free grammar, exactly as written, and gives a static
//! [`Recognizer`]. Left recursion and ambiguity are fine, union has no order, and nesting never
//! touches the native stack. The tables are built while your crate compiles.
//!
//! ```
//! use murex::{Recognizer, murex};
//!
//! static BALANCED: Recognizer = murex!(mu x. ('(' x ')')*);
//! static VERSION: Recognizer = murex! { abnf(r#"version = 1*DIGIT 2("." 1*DIGIT)"#); };
//!
//! assert!(BALANCED.accepts("(()())"));
//! assert_eq!(VERSION.find("since 1.20.3."), Some(6..12));
//! assert_eq!(
//!     VERSION.validate("1.x").unwrap_err().to_string(),
//!     "line 1, column 3: unexpected 'x', expected '0'..='9'",
//! );
//! ```
//!
//! A recognizer says whether, and where not. [`parser!`] takes the same grammars and gives the
//! parts of a sentence, as a [`Tree`], and [`#[grammar]`](grammar) gives them as your own types.
//!
//! # Features
//!
//! `std` is on by default. Without it the crate needs `core` and `alloc` alone, and gives the same
//! answers. It adds `io::Write` for [`Stream`] and vector instructions that are chosen at run time,
//! and lets each thread keep what the general engine and the parsers have learnt from one call to
//! the next.
#![no_std]

#[cfg(feature = "std")]
pub use murex_runtime::Each;
pub use murex_runtime::{
    Children, Error, ErrorKind, Expected, Limits, Matches, Named, Node, Nodes, OpenRule, Parse,
    Parser, Recognizer, Repair, Spanned, Stream, Tree, Trees, TryMatches, ValueError,
    ValueErrorKind, Values, Wanted,
};

/// Compiles a grammar to a [`Recognizer`], as a constant expression.
///
/// The body reads like a Rust block: options, then items that end in `;`, then an optional start
/// expression. Without one, the first rule starts.
///
/// ```
/// use murex::{Recognizer, murex};
///
/// static SUM: Recognizer = murex! {
///     #![deterministic]
///     sum    = sum '+' sum | '(' sum ')' | number;
///     number = ('0'..='9')+;
/// };
/// assert!(SUM.accepts("1+(20+3)"));
/// ```
///
/// | write | means |
/// |---|---|
/// | `'a'`, `"abc"`, `b'\xFF'`, `b"…"` | that text as UTF-8, or those bytes |
/// | `""`, `[]`, `_` | the empty word, the empty language, any one character |
/// | `'a'..='z'`, `['a'..='z' \| '_']`, `[^ '"']` | a range, a class, a negated class |
/// | `r s`, `r \| s`, `(r)` | sequence, union, grouping |
/// | `r*`, `r+`, `r?`, `r{3}`, `r{3,}`, `r{3,5}` | repetition |
/// | `r ** ','`, `r ++ ','` | a list with a separator |
/// | `name:r` | a label, which has a node in a tree |
/// | `#[left] r`, `#[right] r`, `#[nonassoc] r` | an alternative that is one level of operators |
/// | `mu x. r` | recursion without a named rule |
/// | `regex(r"…")`, `textbook("…")` | a pattern of the `regex` crate; the paper's notation |
/// | `r - s`, `r & s`, `!s` | difference, intersection and look-ahead, with a regular `s` |
/// | `name = r;` | a rule |
/// | `include "path";`, `abnf(r#"…"#);` | rules from a `.murex` file, ABNF, EBNF or a whole RFC; ABNF inline |
/// | `rfc3986::host`, `#[replace] host = r;` | the rule of one file; a rule in place of an included one |
/// | `#![skip(r)]`, `#![word(class)]`, `#[token]` | what may stand between tokens, and what they are |
/// | `#![lexer]` | cut the input into tokens first, by the longest match |
/// | `#![deterministic]` | fail the build unless every check takes linear time, and warn if a tree may not |
/// | `#![unambiguous]` | fail the build unless it is proved that no input has two trees |
/// | `#![compact]` | prefer small tables to speed |
///
/// The manual has the rest, in `docs/syntax.md` and `docs/abnf.md`.
// The procedural macro cannot know what the caller has named this crate, and `$crate` does.
#[macro_export]
macro_rules! murex {
    ($($grammar:tt)*) => {
        $crate::__private::compile!($crate; $($grammar)*)
    };
}

/// Compiles a grammar to a [`Parser`], as a constant expression.
///
/// The body is that of [`murex!`], and so is the language. A [`Tree`] has a node for each use of a
/// *kept* rule: those in `#![keep(…)]`, or else all but ABNF's core rules and names that begin
/// with `_`.
///
/// ```
/// use murex::{Parser, parser};
///
/// static POWER: Parser = parser! {
///     #![keep(e)]
///     e = e '*' e | #[right] e '^' e | digit;
///     digit = '0'..='9';
/// };
/// let tree = POWER.parse("2^3^4*5")?;
/// let texts: Vec<_> = tree.all("e").map(|e| e.as_str()).filter(|e| e.len() > 1).collect();
/// assert_eq!(texts, ["2^3^4*5", "2^3^4", "3^4"]);
/// # Ok::<(), murex::Error>(())
/// ```
///
/// The manual says which of several readings wins, in `docs/trees.md`.
#[macro_export]
macro_rules! parser {
    ($($grammar:tt)*) => {
        $crate::__private::compile_parser!($crate; $($grammar)*)
    };
}

/// The attribute takes the body of [`murex!`]. A field takes the nodes of the rule of its name, and
/// the build fails unless every sentence has as many as the field's type needs.
///
/// ```
/// #[murex::grammar(
///     address = host (':' port)? ('/' segment)*;
///     host    = ['a'..='z' | '.']+;
///     port    = ('0'..='9')+;
///     segment = ('a'..='z')*;
/// )]
/// struct Address<'a> {
///     host: &'a str,
///     port: Option<u16>,
///     #[rule(segment)]
///     path: Vec<&'a str>,
/// }
///
/// let address = Address::parse("example.org:8080/a/b")?;
/// assert_eq!((address.host, address.port, address.path), ("example.org", Some(8080), vec!["a", "b"]));
/// # Ok::<(), murex::ValueError>(())
/// ```
///
/// The manual has the rest, in `docs/values.md`.
///
pub use murex_macros::grammar;

/// What the macro's expansion refers to. No part of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use murex_macros::{compile, compile_parser};
    pub use murex_runtime::private::{
        Aligned, NOTHING, Tables, lexed_recognizer, recognizer, tree, values,
    };
}

/// The examples in the README and the manual are tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    pages! {
        readme "../README.md"
        guide "../docs/guide.md"
        coming_from "../docs/coming-from.md"
        syntax "../docs/syntax.md"
        abnf "../docs/abnf.md"
        lexer "../docs/lexer.md"
        tokens "../docs/tokens.md"
        ebnf "../docs/ebnf.md"
        notations "../docs/notations.md"
        antlr "../docs/antlr.md"
        calls "../docs/calls.md"
        errors "../docs/errors.md"
        recovery "../docs/recovery.md"
        trees "../docs/trees.md"
        values "../docs/values.md"
        ambiguity "../docs/ambiguity.md"
        streams "../docs/streams.md"
        command "../docs/command.md"
        playground "../docs/playground.md"
        performance "../docs/performance.md"
        limits "../docs/limits.md"
        how_it_works "../docs/how-it-works.md"
    }
}

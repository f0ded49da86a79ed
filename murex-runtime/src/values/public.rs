//! What a user's types hold and implement.

use core::ops::Range;

use crate::tree::Parser;

/// A field's value, with the byte offsets of its node.
///
/// ```
/// use murex::Spanned;
///
/// #[murex::grammar(address = "localhost:" port; port = ('0'..='9')+;)]
/// struct Address {
///     port: Spanned<u16>,
/// }
///
/// assert_eq!(Address::parse("localhost:80")?.port, Spanned { value: 80, span: 10..12 });
/// # Ok::<(), murex::ValueError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spanned<T> {
    /// What the field would have held without the offsets.
    pub value: T,
    /// The offsets in the input.
    pub span: Range<usize>,
}

/// A type that `#[murex::grammar]` has given `parse`. It may borrow from an input of this lifetime.
///
/// ```
/// use murex::Parse;
///
/// #[murex::grammar(address = "localhost:" port; port = ('0'..='9')+;)]
/// struct Address {
///     port: u16,
/// }
///
/// assert_eq!(Address::PARSER.recognizer().find("at localhost:80."), Some(3..15));
/// ```
pub trait Parse<'input>: Sized {
    /// The parser that fills it. Its trees have nodes for the rules and labels that the types name.
    const PARSER: Parser;
}

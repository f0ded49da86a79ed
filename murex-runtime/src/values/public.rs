//! What a user's types hold and implement.

use alloc::vec::Vec;
use core::ops::Range;

use super::each::{Inner, Values};
use super::error::ValueError;
#[cfg(feature = "std")]
use crate::each::Each;
use crate::tree::{Parser, Tree};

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

    /// The errors of [`Parser::parse_recovering`], and the value of its tree. Text that a repair
    /// inserts is empty there. If there is no value, the last error says why.
    ///
    /// ```
    /// use murex::Parse;
    ///
    /// #[murex::grammar(list = '[' item ** ',' ']'; item = ('0'..='9')+;)]
    /// struct List {
    ///     item: Vec<u32>,
    /// }
    ///
    /// let (list, errors) = List::parse_recovering("[1,,2");
    /// assert_eq!((list.unwrap().item, errors.len()), (vec![1, 2], 2));
    /// ```
    #[must_use]
    fn parse_recovering<I>(input: &'input I) -> (Option<Self>, Vec<ValueError>)
    where
        I: AsRef<[u8]> + ?Sized,
    {
        let (tree, errors) = Self::PARSER.parse_recovering(input);
        let has_tree = errors.last().is_none_or(|last| last.repair().is_some());
        let mut errors: Vec<_> = errors.into_iter().map(ValueError::of_parser).collect();
        let value = has_tree.then(|| Self::__from_tree(&tree).map_err(|error| errors.push(error)));
        (value.and_then(Result::ok), errors)
    }

    /// The value of the longest sentence at the start of `input`, and its length.
    ///
    /// # Errors
    ///
    /// As [`Parser::parse_prefix`], or if a text does not convert.
    fn parse_prefix<I>(input: &'input I) -> Result<(Self, usize), ValueError>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        let tree = Self::PARSER.parse_prefix(input).map_err(ValueError::of_parser)?;
        Ok((Self::__from_tree(&tree)?, tree.range().end))
    }

    /// The same, but `None` while more input could change the answer.
    ///
    /// # Errors
    ///
    /// As [`Parser::parse_partial`], or if a text does not convert.
    fn parse_partial<I>(input: &'input I) -> Result<Option<(Self, usize)>, ValueError>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        let tree = Self::PARSER.parse_partial(input).map_err(ValueError::of_parser)?;
        tree.map(|tree| Ok((Self::__from_tree(&tree)?, tree.range().end))).transpose()
    }

    /// The outermost values of `T`, one at a time, in one sentence of any length. `T` is a type under
    /// the same attribute, and may borrow until the next value.
    #[cfg(feature = "std")]
    fn each<T, R>(reader: R) -> Each<R, Values<T>>
    where
        T: Inner<Grammar = Self::__Grammar>,
        R: std::io::Read,
    {
        Each::new(reader, Self::each_in_chunks().ok_or_else(|| "the type has no rule".into()))
    }

    /// The same for an input that the caller feeds in chunks. `None` if `T` has no rule.
    #[must_use]
    fn each_in_chunks<T: Inner<Grammar = Self::__Grammar>>() -> Option<Values<T>> {
        Values::new(Self::PARSER)
    }

    /// Stands for the attribute.
    #[doc(hidden)]
    type __Grammar;

    /// The value of a tree of [`PARSER`](Self::PARSER), which the attribute writes.
    #[doc(hidden)]
    fn __from_tree(tree: &Tree<'input>) -> Result<Self, ValueError>;
}

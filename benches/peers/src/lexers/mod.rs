//! The tokens of `grammars/c.murex` and `grammars/sql.murex` in logos.
//!
//! Each has two forms: with a token for each keyword, and with a look-up of each name in a hash
//! table. Both read bytes, so they do not check UTF-8 as murex does, and neither reports the text
//! that it skips.

pub mod c;
mod keywords;
pub mod sql;

use std::hint::black_box;

use logos::Logos;

use self::keywords::Keywords;
use crate::Contestant;

pub const LOGOS: &str = "logos";

/// The lexer `T` alone.
fn plain<T>() -> Contestant
where
    T: for<'a> Logos<'a, Source = [u8], Extras = ()>,
{
    Contestant::recognizer(LOGOS, |text| {
        let mut tokens = T::lexer(text.as_bytes()).spanned();
        tokens.all(|(token, span)| token.map(|token| drop(black_box((token, span.end)))).is_ok())
    })
}

/// The lexer `T`, with each `name` looked up among the `keywords`.
fn looking_up<T, const ANY_CASE: bool>(name: T, keywords: Keywords<ANY_CASE>) -> Contestant
where
    T: for<'a> Logos<'a, Source = [u8], Extras = ()> + PartialEq + 'static,
{
    Contestant::recognizer(LOGOS, move |text| {
        let text = text.as_bytes();
        T::lexer(text).spanned().all(|(token, span)| {
            let Ok(token) = token else { return false };
            let keyword = if token == name { keywords.find(text, span.clone()) } else { None };
            black_box((token, keyword, span.end));
            true
        })
    })
}

/// Where each token of `text` ends, up to the first fault.
fn ends<T>(text: &str) -> Vec<usize>
where
    T: for<'a> Logos<'a, Source = [u8], Extras = ()>,
{
    let tokens = T::lexer(text.as_bytes()).spanned();
    tokens.map_while(|(token, span)| token.ok().map(|_| span.end)).collect()
}

//! A library in which nothing has its usual name.
#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, unused_qualifications, unused_results, unreachable_pub)]
#![allow(dead_code, non_camel_case_types, unused_macros, clippy::upper_case_acronyms)]

extern crate alloc;

mod core {}
mod murex {}
mod std {}
struct BYTES;
struct Box;
struct Err;
struct None;
struct String;
struct part;
struct str;
struct GrammarWarning;
struct Ok;
struct Option;
struct Parse;
struct Parser;
struct Recognizer;
struct Result;
struct Some;
struct TABLES;
struct Vec;
struct u8;
struct usize;

macro_rules! include_bytes {
    () => {};
}

/// Comes from a file that a file includes.
pub static WORD: ::renamed::Recognizer = ::renamed::murex!(include "outer.murex";);

/// Has a warning, which is silenced in the documented way.
#[allow(deprecated)]
pub const SPARE: ::renamed::Recognizer = ::renamed::murex!(used = 'a'; unused = 'b';);

/// Has a prepared table.
pub static SUM: ::renamed::Parser = ::renamed::parser!(e = e '+' e | e '*' e | 'n';);

/// Learns its automaton, or searches.
pub const HALVES: ::renamed::Parser = ::renamed::parser!(p = 'a' p 'a' | 'b' p 'b' | "";);

/// Has a lexer, with a token that nests.
pub static NAMES: ::renamed::Parser = ::renamed::parser! {
    #![lexer]
    #![skip(' ' | note)]
    #[token] name = ('a'..='z')+;
    note = '(' note* ')';
    "let" name
};

/// Has a field of each kind.
#[::renamed::grammar(entry = key '=' (number | flag)? rest*; key = 'k'; number = '1'; flag = 'f'; rest = 'r';)]
pub struct Entry<'a> {
    /// Borrowed.
    pub key: &'a ::core::primitive::str,
    /// Converted.
    pub number: ::core::option::Option<::core::primitive::u8>,
    /// There or not.
    pub flag: ::core::primitive::bool,
    /// Any number.
    pub rest: ::alloc::vec::Vec<::core::ops::Range<::core::primitive::usize>>,
}

/// Has types with the prelude's names.
#[::renamed::grammar(option = some | none; some = '(' option ')'; none = '-';)]
pub mod nested {
    /// An enum that holds itself.
    pub enum Option {
        /// In a box.
        Some(::alloc::boxed::Box<Self>),
        /// Or not.
        None,
    }
}

/// Has each option.
#[::renamed::grammar(#![skip(gap)] #![keep_skipped(gap)] line = sign:'+' word; word = 'w'; gap = ' ';)]
pub mod options {
    const fn length(text: &::core::primitive::str) -> ::core::result::Result<::core::primitive::usize, ::core::fmt::Error> {
        if text.is_empty() { ::core::result::Result::Err(::core::fmt::Error) } else { ::core::result::Result::Ok(text.len()) }
    }

    /// The grammar's own start.
    pub struct Line<'a> {
        /// Where it is.
        #[murex(span)]
        pub span: ::core::ops::Range<::core::primitive::usize>,
        /// By its text.
        pub sign: ::renamed::Spanned<Sign>,
        /// Another start.
        pub word: Word,
        /// Skipped.
        pub gap: ::alloc::vec::Vec<::alloc::borrow::Cow<'a, ::core::primitive::str>>,
        /// From no rule.
        #[murex(default)]
        pub seen: ::core::primitive::bool,
    }

    /// Stands for a label.
    pub enum Sign {
        /// The only one.
        #[murex(text = "+")]
        Plus,
    }

    /// Is converted.
    #[murex(start)]
    pub struct Word(#[murex(with = length)] pub ::core::primitive::usize);
}

/// Needs the general engine, which without `std` starts afresh on every call.
pub static EVEN: ::renamed::Recognizer = ::renamed::murex!(p = 'a' p 'a' | 'b' p 'b' | "";);

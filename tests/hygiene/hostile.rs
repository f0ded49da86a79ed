//! A library in which nothing has its usual name.
#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, unused_qualifications, unused_results, unreachable_pub)]
#![allow(dead_code, non_camel_case_types, unused_macros, clippy::upper_case_acronyms)]

mod core {}
mod murex {}
mod std {}
struct BYTES;
struct GrammarWarning;
struct Ok;
struct Option;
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

/// Needs the general engine, which without `std` starts afresh on every call.
pub static EVEN: ::renamed::Recognizer = ::renamed::murex!(p = 'a' p 'a' | 'b' p 'b' | "";);

//! What the calling crate calls `murex`.
//!
//! An attribute has no `$crate`. The usual remedy reads the caller's manifest, with a TOML parser
//! that takes as long to build as murex does. But the macro runs inside rustc, whose arguments say
//! the same: `--extern name=…/libmurex-hash.rlib`.

use std::path::Path;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub fn path() -> TokenStream {
    let arguments: Vec<_> =
        std::env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
    // Where there are too many for a command line, they come in a file.
    let from_files: Vec<_> = arguments
        .iter()
        .filter_map(|argument| std::fs::read_to_string(argument.strip_prefix('@')?).ok())
        .collect();
    let all =
        arguments.iter().map(String::as_str).chain(from_files.iter().flat_map(|text| text.lines()));
    let name = Ident::new_raw(
        all.filter_map(name_in).min_by_key(|&name| name != "murex").unwrap_or("murex"),
        Span::call_site(),
    );
    quote!(::#name)
}

/// The name in `name=path`, if the path is that of this library.
fn name_in(argument: &str) -> Option<&str> {
    let (name, path) = argument.trim_start_matches("--extern=").split_once('=')?;
    let (name, stem) = (name.rsplit(':').next()?, Path::new(path).file_stem()?.to_str()?);
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    (is_name && stem.split('-').next() == Some("libmurex")).then_some(name)
}

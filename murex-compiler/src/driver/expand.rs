//! The macro, as a function from tokens to tokens.

use std::path::PathBuf;

use proc_macro2::{TokenStream, TokenTree};

use crate::output::emit;
use crate::syntax;

/// Expands `path::to::murex; body`. The path comes first so that the crate may have any name.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let is_path = |tree: &TokenTree| !matches!(tree, TokenTree::Punct(p) if p.as_char() == ';');
    let krate: TokenStream = trees.by_ref().take_while(is_path).collect();
    let manifest = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();

    let (parsed, spans) =
        syntax::from_macro(trees.collect(), manifest, syntax::Product::Recognizer);
    let compiled = parsed.and_then(|parsed| {
        let config = parsed.config();
        parsed.build(&config)
    });
    match compiled {
        Ok(compiled) => {
            let files = compiled.files().iter().filter_map(|file| emit::dependency(file));
            let warnings = compiled.warnings().iter().map(|warning| emit::warning(warning, &spans));
            emit::recognizer(&krate, &compiled.build().blob, &files.chain(warnings).collect())
        }
        Err(error) => emit::failure(&krate, error.diagnostics(), &spans),
    }
}

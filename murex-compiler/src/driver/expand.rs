//! `murex!` and `parser!`, as functions from tokens to tokens.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use super::compiled::Compiled;
use crate::diagnostic::{Error, Place, Problem};
use crate::front::{self, Parsed, Product};
use crate::output::emit;
use crate::tree::program::MAX_ITEMS;

/// Expands `path::to::murex; body`. The path comes first so that the crate may have any name.
pub fn expand(input: TokenStream) -> TokenStream {
    let (call, compiled) = Call::compile(input, Product::Recognizer);
    let krate = &call.krate;
    match compiled {
        Ok(compiled) => call.recognizer(&compiled, &compiled.build().blob),
        Err(error) => call.failure(&quote!(#krate::__private::NOTHING), &error),
    }
}

/// The same for `parser!`.
pub fn expand_parser(input: TokenStream) -> TokenStream {
    let (call, compiled) = Call::compile(input, Product::Parser);
    let krate = &call.krate;
    (compiled.and_then(|compiled| call.parser(&compiled)))
        .unwrap_or_else(|error| call.failure(&quote!(#krate::__private::tree::NOTHING), &error))
}

/// One use of a macro.
pub(super) struct Call {
    pub krate: TokenStream,
    pub spans: Vec<Span>,
}

impl Call {
    fn compile(input: TokenStream, product: Product) -> (Self, Result<Compiled, Error>) {
        let mut trees = input.into_iter();
        let is_path = |tree: &TokenTree| !matches!(tree, TokenTree::Punct(p) if p.as_char() == ';');
        let krate: TokenStream = trees.by_ref().take_while(is_path).collect();
        let (call, parsed) = Self::read(krate, trees.collect(), product);
        let parsed =
            if product == Product::Parser { parsed.map(Parsed::linted_as_parser) } else { parsed };
        (call, parsed.and_then(build))
    }

    pub fn read(
        krate: TokenStream,
        body: TokenStream,
        product: Product,
    ) -> (Self, Result<Parsed, Error>) {
        let manifest =
            std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
        let (parsed, spans) = front::from_macro(body, manifest, product);
        (Self { krate, spans }, parsed)
    }

    fn recognizer(&self, compiled: &Compiled, blob: &[u8]) -> TokenStream {
        let files = compiled.files().iter().filter_map(|file| emit::dependency(file));
        let warnings = emit::warnings(compiled.warnings(), &self.spans);
        let tables = (blob, compiled.build().front);
        emit::recognizer(&self.krate, tables, &files.chain([warnings]).collect())
    }

    pub fn parser(&self, compiled: &Compiled) -> Result<TokenStream, Error> {
        let blob = compiled.tree_blob(compiled.tree_config());
        let problem = || Problem::TooLargeForTrees(MAX_ITEMS, compiled.parsed().bulk());
        let blob = blob.ok_or_else(|| {
            let skips = compiled.parsed().written.skipped().is_some();
            Error::single(problem(), Place::Whole).suggesting_lexer(skips)
        })?;
        let recognizer = self.recognizer(compiled, &compiled.build().for_parser());
        Ok(emit::parser(&self.krate, &recognizer, (&blob, compiled.build().front)))
    }

    pub fn failure(&self, stub: &TokenStream, error: &Error) -> TokenStream {
        emit::failure(stub, error.diagnostics(), &self.spans)
    }
}

pub(super) fn build(parsed: Parsed) -> Result<Compiled, Error> {
    let config = parsed.config();
    parsed.build(&config)
}

//! Tables and diagnostics as Rust tokens.
//!
//! `krate` is the path of the `murex` crate. Every other path starts at `::core`, so nothing that
//! the caller has in scope changes the meaning.

use std::path::Path;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::diagnostic::Diagnostic;

/// The constant expression for the tables in `blob`, with further `items` in its block.
pub fn recognizer(krate: &TokenStream, blob: &[u8], items: &TokenStream) -> TokenStream {
    let private = quote!(#krate::__private);
    let tables = tables(krate, &private, blob);
    quote!({
        #items
        #tables
        #private::recognizer(&TABLES)
    })
}

/// The constant expression for the parser with this `recognizer` and the tables in `blob`.
pub fn parser(krate: &TokenStream, recognizer: &TokenStream, blob: &[u8]) -> TokenStream {
    let private = quote!(#krate::__private::tree);
    let tables = tables(krate, &private, blob);
    quote!({
        #tables
        #private::parser(#recognizer, &TABLES)
    })
}

/// The item `TABLES`, whose type is in `module`.
fn tables(krate: &TokenStream, module: &TokenStream, blob: &[u8]) -> TokenStream {
    let aligned = quote!(#krate::__private::Aligned);
    // One byte string, because rustc is slow on a long array literal.
    let (length, bytes) = (Literal::usize_unsuffixed(blob.len()), Literal::byte_string(blob));
    quote! {
        static BYTES: #aligned<#length> = #aligned(*#bytes);
        static TABLES: #module::Tables<'static> = #module::Tables::decode(&BYTES.0);
    }
}

/// The errors, and a `stub` of the right type so that nothing else fails because of them.
pub fn failure(stub: &TokenStream, errors: &[Diagnostic], spans: &[Span]) -> TokenStream {
    let errors = errors.iter().map(|each| error(&each.to_string(), ends(each, spans)));
    quote!({ #(#errors)* #stub })
}

/// An item that fails the build. rustc underlines from the first token of the call to its last.
pub fn error(message: &str, (first, last): (Span, Span)) -> TokenStream {
    let (path, arguments) =
        (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #message }));
    quote!(#path #arguments)
}

pub fn warnings(warnings: &[Diagnostic], spans: &[Span]) -> TokenStream {
    warnings.iter().map(|each| warning(&each.to_string(), ends(each, spans).0)).collect()
}

/// An item that warns. On stable Rust a macro can only do so by using something deprecated.
pub fn warning(note: &str, span: Span) -> TokenStream {
    let usage = quote_spanned!(span=> GrammarWarning);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            struct GrammarWarning;
            let _ = #usage;
        };
    }
}

/// An item that makes Cargo rebuild the crate when `file` changes.
pub fn dependency(file: &Path) -> Option<TokenStream> {
    let file = file.to_str()?;
    Some(quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#file);
    ))
}

fn ends(diagnostic: &Diagnostic, spans: &[Span]) -> (Span, Span) {
    match diagnostic.place.anchor() {
        Some(tokens) => (spans[tokens.start], spans[tokens.end - 1]),
        None => (Span::call_site(), Span::call_site()),
    }
}

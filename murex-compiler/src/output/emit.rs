//! Tables and diagnostics as Rust tokens.
//!
//! `krate` is the path of the `murex` crate. Every other path starts at `::core`, so nothing that
//! the caller has in scope changes the meaning.

use std::path::Path;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::diagnostic::Diagnostic;

/// What stands in front of the engines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Front {
    /// They read the input itself.
    Nothing,
    /// They read the codes of its tokens.
    Lexer {
        /// Some tokens nest, and have tables of their own.
        has_nested: bool,
    },
}

/// The constant expression for the tables in `blob`, with further `items` in its block.
pub fn recognizer(
    krate: &TokenStream,
    (blob, front): (&[u8], Front),
    items: &TokenStream,
) -> TokenStream {
    let (private, bytes) = (quote!(#krate::__private), bytes(krate, blob));
    let (nested, with_nested) = match front {
        Front::Lexer { has_nested: true } => (
            quote!(static NESTED: #private::Tables<'static> = #private::Tables::decode_nested(&BYTES.0);),
            quote!(.with_nested(&NESTED)),
        ),
        _ => Default::default(),
    };
    let recognizer =
        if front == Front::Nothing { quote!(recognizer) } else { quote!(lexed_recognizer) };
    quote!({
        #items
        #bytes
        #nested
        static TABLES: #private::Tables<'static> = #private::Tables::decode(&BYTES.0)#with_nested;
        #private::#recognizer(&TABLES)
    })
}

/// The constant expression for the parser with this `recognizer` and the tables in `blob`.
pub fn parser(
    krate: &TokenStream,
    recognizer: &TokenStream,
    (blob, front): (&[u8], Front),
) -> TokenStream {
    let (private, bytes) = (quote!(#krate::__private::tree), bytes(krate, blob));
    let parser = if front == Front::Nothing { quote!(parser) } else { quote!(lexed_parser) };
    quote!({
        #bytes
        static TABLES: #private::Tables<'static> = #private::Tables::decode(&BYTES.0);
        #private::#parser(#recognizer, &TABLES)
    })
}

/// The item `BYTES`.
fn bytes(krate: &TokenStream, blob: &[u8]) -> TokenStream {
    let aligned = quote!(#krate::__private::Aligned);
    // One byte string, because rustc is slow on a long array literal.
    let (length, bytes) = (Literal::usize_unsuffixed(blob.len()), Literal::byte_string(blob));
    quote!(static BYTES: #aligned<#length> = #aligned(*#bytes);)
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

//! The procedural macros behind `murex`. Use them through that crate.

use proc_macro::TokenStream;

/// Takes the path of the `murex` crate, a `;`, and a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    murex_compiler::expand(input.into()).into()
}

/// The same for a parser.
#[doc(hidden)]
#[proc_macro]
pub fn compile_parser(input: TokenStream) -> TokenStream {
    murex_compiler::expand_parser(input.into()).into()
}

/// Fills a struct, an enum or a module of them from a grammar.
#[proc_macro_attribute]
pub fn grammar(body: TokenStream, item: TokenStream) -> TokenStream {
    murex_compiler::expand_grammar(body.into(), item.into()).into()
}

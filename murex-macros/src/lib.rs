//! The procedural macro behind `murex`. Use it through that crate.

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

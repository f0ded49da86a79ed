//! The Rust that the macro emits.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use crate::support::{body, folder};

/// Replaces the tables and their length, which are the back end's to change.
fn elide(tokens: TokenStream) -> TokenStream {
    let elide_tree = |tree| match &tree {
        TokenTree::Group(group) => Group::new(group.delimiter(), elide(group.stream())).into(),
        TokenTree::Literal(literal) => match literal.to_string().as_bytes() {
            [b'b', ..] => proc_macro2::Literal::byte_string(b"...").into(),
            [b'1'..=b'9', ..] => quote::format_ident!("N").into(),
            _ => tree,
        },
        _ => tree,
    };
    tokens.into_iter().map(elide_tree).collect()
}

fn pretty(expansion: TokenStream) -> String {
    let expansion = elide(expansion);
    prettyplease::unparse(&syn::parse2(quote!(static R: Recognizer = #expansion;)).unwrap())
}

fn expand(body: TokenStream) -> String {
    pretty(murex_compiler::expand(quote!(::murex; #body)))
}

#[test]
fn tables() {
    let expected = r#"static R: Recognizer = {
    static BYTES: ::murex::__private::Aligned<N> = ::murex::__private::Aligned(*b"...");
    static TABLES: ::murex::__private::Tables<'static> = ::murex::__private::Tables::decode(
        &BYTES.0,
    );
    ::murex::__private::recognizer(&TABLES)
};
"#;
    assert_eq!(expand(quote!(mu x. ('(' x ')')*)), expected);
    assert_eq!(pretty(body("'a'").compile().unwrap().expansion().parse().unwrap()), expected);
}

#[test]
fn an_error_comes_with_a_stub() {
    let expected = r#"static R: Recognizer = {
    ::core::compile_error! {
        "`/` is not an operator\nhelp: write `|` for union"
    }
    ::murex::__private::NOTHING
};
"#;
    assert_eq!(expand(quote!('a' / 'b')), expected);
}

#[test]
fn included_files_are_tracked() {
    let path = folder("tracked", &[("s.abnf", b"s = SP")]).join("s.abnf");
    let path = path.to_str().unwrap();
    let output = murex_compiler::expand(quote!(::murex; include #path;)).to_string();
    assert!(output.contains(&quote!(::core::include_bytes!(#path)).to_string()), "{output}");
}

#[test]
fn tokens_and_text_give_the_same_bytes_every_time() {
    let text = r#"
        abnf("pair = key \"=\" value\nkey = 1*ALPHA");
        value = regex(r"\p{Greek}+") | '[' (value (',' value){0,3})? ']' | [^ b'a'..=b'\xFF'];
        pair textbook("μx. 1 + x·a")"#;
    let tokens: TokenStream = text.parse().unwrap();
    let from_text = std::thread::spawn(|| body(text).compile().unwrap().expansion());
    let from_tokens = murex_compiler::expand(quote!(::murex; #tokens)).to_string();
    assert!(from_text.join().unwrap() == from_tokens);
}

//! What the real macro alone can show: Rust's tokens, other macros' fragments, and includes.
#![deny(warnings)]

use murex::{Recognizer, murex};

#[test]
fn it_is_a_constant_expression() {
    static IN_STATIC: Recognizer = murex!('a');
    const IN_CONST: Recognizer = murex!['b'];
    let in_let = murex! { 'c' };
    assert!(IN_STATIC.accepts("a") && IN_CONST.accepts("b") && in_let.accepts("c"));
    assert!(!murex!('d').accepts("a"));
}

#[test]
fn literals_classes_and_counts() {
    let all = murex!('é' "a\n" r#"\""# b'\xFF' b"\0" br"\" "" ['a'..='c' | '_']{2} [^ b'x']{1,2} _);
    assert!(all.accepts(b"\xC3\xA9a\n\\\"\xFF\0\\b_\x80\xCE\xBC"));
    assert!(!all.accepts(b"\xC3\xA9a\n\\\"\xFF\0\\b_x\xCE\xBC"));
    assert!(!murex!([]).accepts(""));
}

#[test]
fn every_spelling_of_a_fixed_point() {
    for nested in [
        murex!(mu x. 'a' x 'b' | ""),
        murex!(μx. 'a' x 'b' | ""),
        murex!(μ x.('a' x 'b')?),
        murex!(textbook("μx. 1 + a·x·b")),
    ] {
        assert!(nested.accepts("aabb") && !nested.accepts("aab"));
    }
}

#[test]
fn keywords_raw_identifiers_and_doc_comments() {
    let words = murex! {
        //! Keywords are names like any other.
        #![compact]
        /// The start.
        fn = r#type self true mu regex include
            /// Inside a rule, too.
            crate;
        type = 't'; self = 's'; true = '1'; mu = 'm'; regex = regex("r+"); include = 'i';
        /** The last. */
        crate = 'c';
    };
    assert!(words.accepts("ts1mrric") && !words.accepts("ts1mic"));
}

#[test]
fn fragments_from_another_macro() {
    macro_rules! list {
        (#[$doc:meta] $option:meta, $name:ident, $item:expr, $range:pat, $most:expr, $end:literal) => {
            murex! {
                #![$option]
                #[$doc]
                $name = $item{1,$most} [^ $range] $range regex($end);
            }
        };
    }
    let list = list!(
        /// A union stays a group.
        deterministic, list, 'a' | 'b', '0'..='9', 2, "x|y"
    );
    assert!(list.accepts("ab-7y") && list.accepts("a-7x"));
    assert!(!list.accepts("a") && !list.accepts("aba-7x") && !list.accepts("a77x"));
}

#[test]
fn includes_and_inline_abnf() {
    let shelf = murex! {
        include "syntax/shelf.murex";
        #[unicode]
        abnf(r#"
            title =/ %xE9
        "#);
        author = regex(r"\p{Lu}\p{Ll}+");
        shelf
    };
    assert!(shelf.accepts("[Dyes by Ωμ;é by Pliny]"));
    assert!(!shelf.accepts("[Dyes by pliny]"));
}

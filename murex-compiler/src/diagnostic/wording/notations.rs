//! The words for mistakes within one notation.

use super::{Wording, say};
use crate::diagnostic::{Abnf, Native, Regex, Textbook};

pub fn native(problem: &Native) -> Wording {
    match problem {
        Native::ExpectedExpression => {
            say!("expected an expression", "write `\"\"` for the empty word")
        }
        Native::EmptyAlternative => say!(
            "this `|` has nothing on one side",
            "remove it, or write `\"\"` for the empty word",
        ),
        Native::Stray(found) => {
            let (name, literal) = (character(*found), found.escape_debug());
            match found {
                '{' => say!(
                    "{name} has nothing to repeat",
                    "a count follows its operand, as in `'a'{{3}}`; a group is in parentheses, and a \
                     rule needs no braces",
                ),
                '*' | '+' | '?' => {
                    say!("{name} has nothing to repeat", "it follows its operand, as in `'a'*`")
                }
                '.' => say!("unexpected `.`", "write `_` for any character, or `'.'` for a dot"),
                ',' => say!("unexpected `,`", "a sequence needs no commas; write `','` for one"),
                ':' => say!("unexpected `:`", "a rule is `name = …;`; write `':'` for a colon"),
                '-' => say!(
                    "unexpected `-`",
                    "in a name write `_`, also for ABNF's `-`; a range is `'a'..='z'`, and a \
                     hyphen `'-'`",
                ),
                '~' => say!("unexpected `~`", "a sequence is `r s`; write `'~'` for a tilde"),
                '!' => say!("unexpected `!`", "look-ahead is `!s`; write `'!'` to match it"),
                '&' => say!(
                    "unexpected `&`",
                    "`r & s` takes two operands, and `!!s` looks ahead for `s`; write `'&'` to \
                     match it",
                ),
                '%' => say!(
                    "unexpected `%`",
                    "ABNF goes in `abnf(r\"…\");`; write `'%'` for a percent sign"
                ),
                '#' => say!(
                    "unexpected `#`",
                    "a comment begins with `//`, and the attributes inside a rule are `#[left]`, \
                     `#[right]`, `#[nonassoc]`, `#[adjacent]` and `#[lazy]`; write `'#'` for a hash",
                ),
                _ => say!("unexpected {name}", "write `'{literal}'` to match it"),
            }
        }
        Native::BareNumber => say!(
            "a bare number is not an expression",
            "write `'1'` for a digit, `\"\"` for the empty word, `[]` for the empty language, \
             `r{{3}}` for a count, or `textbook(\"…\")` for the paper's notation",
        ),
        Native::StackedPostfix => say!(
            "repetition operators do not stack",
            "nothing is lazy or possessive here: keep one, or use parentheses, as in `(r+)?`",
        ),
        Native::Suffix(suffix) => say!(
            "this literal has the suffix `{suffix}`",
            "remove it, or put a space before it if it is a name",
        ),
        Native::Slash => say!("`/` is not an operator", "write `|` for union"),
        Native::ForeignLiteral => say!(
            "this kind of literal has no meaning in a grammar",
            "write `'a'`, `\"abc\"`, `b'a'` or `b\"abc\"`",
        ),
        Native::SingleQuotes => say!(
            "single quotes hold exactly one character",
            "write `\"abc\"` for text, and `'\\''` for the quote itself",
        ),
        Native::BadEscape => say!(
            "this is not valid in a Rust literal of this kind",
            "escapes are Rust's: `\\\\`, `\\n`, `\\u{{E9}}`, and `b'\\xE9'` for a byte; write a \
             pattern as a raw string, `r\"…\"`",
        ),
        Native::UnclosedString => say!("this string never ends", "add the closing quote"),
        Native::UnclosedComment => say!("this comment never ends", "add `*/`"),
        Native::LegacyEncoding => say!(
            "the file is not UTF-8, so the characters of this literal are uncertain",
            "save the file as UTF-8",
        ),
        Native::ExclusiveRange => say!("a range includes both its ends", "write `..=`"),
        Native::RangeEnd => say!(
            "a range runs between two characters or two bytes",
            "write `'a'..='z'` or `b'\\x80'..=b'\\xFF'`",
        ),
        Native::MixedClass => say!(
            "this mixes bytes and characters",
            "write all as `'a'` or all as `b'a'`, or join two classes with `|`",
        ),
        Native::ClassMember => say!(
            "a class holds characters, bytes and ranges of them",
            "write `['a'..='z' | '_']`; an optional part is `r?`, and a group is `(r)`",
        ),
        Native::ClassSeparator => {
            say!("expected `|` between the members of a class", "write `['a'..='z' | '_']`")
        }
        Native::BadCount => say!("expected a count", "write `{{3}}`, `{{3,}}` or `{{3,5}}`"),
        Native::MissingSemicolon => say!("expected `;` after this", "every item ends in `;`"),
        Native::SecondEquals { has_items: false } => {
            say!("unexpected `=` inside a rule", "quote it to match it, as in `'='`")
        }
        Native::SecondEquals { has_items: true } => say!(
            "expected `;` after this",
            "every item ends in `;`; if the next `=` is text to match, quote it, as in `'='`",
        ),
        Native::MissingQuote => say!(
            "a `\"` is missing on this line",
            "add it, or write `\\\"` for one inside a string"
        ),
        Native::StartNotLast => say!(
            "the start expression comes last, and has no `;`",
            "move it to the end without the `;`, or make it a rule with `name = …;`",
        ),
        Native::MisplacedEquals => say!(
            "unexpected `=`",
            "a rule is `name = …;`, with no `-` in the name, outside all brackets",
        ),
        Native::NeedsString("include") => {
            say!("`include` takes one string literal", "write `include \"path\";`")
        }
        Native::NeedsString(form) => {
            say!("`{form}` takes one string literal", "write `{form}(r\"…\")`")
        }
        Native::NeedsNames(option) => say!(
            "`{option}` takes a list of rules",
            "write `#![{option}(first, second)]`, with `_` for ABNF's `-`",
        ),
        Native::MisplacedLevel(word) => say!(
            "`#[{word}]` comes at the start of an alternative of a rule",
            "write `e = e '+' e | #[{word}] e '^' e | number;`",
        ),
        Native::BareLabel => say!(
            "a label names the item after it",
            "write `name:rule`, `name:'x'` or `name:(…)`. A rule is defined with `=`",
        ),
        Native::RepeatedSeparator => say!(
            "this could repeat the separator or the whole list",
            "use parentheses, as in `item ** (' '+)` or `(item ++ ',')?`",
        ),
        Native::MisplacedReplace => {
            say!("`#[replace]` applies to a rule", "write `#[replace] name = …;`")
        }
        Native::QualifiedRule => say!(
            "this defines a rule of another source",
            "put `#[replace]` before it, or drop the `::` for a rule of your own",
        ),
        Native::UnknownOption => {
            say!(
                "unknown option",
                "the options are `#![deterministic]`, `#![unambiguous]`, `#![compact]`, \
                 `#![lexer]`, `#![keep(…)]`, `#![keep_skipped(…)]`, `#![skip(…)]`, `#![word(…)]` \
                 and `#![tokens(…)]`"
            )
        }
        Native::LateOption => say!("options come before all items", "move this to the top"),
        Native::UnknownAttribute => say!(
            "unknown attribute",
            "a rule takes `token`, `replace`, `describe`, `spaced`, `tightest_first`, `mode`, `push`, \
             `pop`, `switch`, `as` and `more`, and an include `ignore_case`, `ignore_code`, `bytes`, \
             `unicode`, `notation` and `empty_elements`; options begin with `#!`",
        ),
        Native::NeedsDescription => say!(
            "`describe` takes a few words on one line",
            "write `#[describe(\"an operator\")] name = …;`",
        ),
        Native::MisplacedDescription => say!(
            "`#[describe(…)]` applies to a rule",
            "write `#[describe(\"an operator\")] name = …;`",
        ),
        Native::MisplacedAttribute => {
            say!("this attribute applies to ABNF", "put it before `include` or `abnf`")
        }
        Native::TwoAlphabets => say!("`#[bytes]` contradicts `#[unicode]`", "keep one of them"),
    }
}

pub fn abnf(problem: &Abnf) -> Wording {
    match problem {
        Abnf::Stray(found) => {
            let (name, value) = (character(*found), u32::from(*found));
            match found {
                '+' | '?' | '{' => {
                    say!("unexpected {name} in ABNF", "repeat with `1*r`, `[r]` or `2*5r`")
                }
                '-' => say!("unexpected `-` in ABNF", "a range is `%x61-7A`, and a hyphen `\"-\"`"),
                '‐'..='―' | '−' => {
                    say!("{name} is a typographic dash", "use the plain ASCII `-`")
                }
                _ => say!(
                    "unexpected {name} in ABNF",
                    "write `%x{value:02X}` to match it, or `;` to begin a comment",
                ),
            }
        }
        Abnf::ExpectedRule => say!(
            "expected an ABNF rule, `name = …`",
            "put `;` before text that is not grammar; a file in the macro's syntax must be named \
             `*.murex`",
        ),
        Abnf::ExpectedElement => say!(
            "expected a name, a string, a value or a group after this",
            "add one; `\"\"` is the empty word",
        ),
        Abnf::MisplacedEquals => {
            say!(
                "unexpected `=` inside a rule",
                "begin each rule on a line of its own, or quote it"
            )
        }
        Abnf::BnfEquals => say!(
            "this is BNF, not ABNF",
            "write `name = …`; BNF and EBNF go in `ebnf(…)`, or in a file of their own"
        ),
        Abnf::PostfixRepeat => {
            say!("in ABNF a repetition comes before its element", "write `*r`, not `r*`")
        }
        Abnf::HashComment => say!(
            "`#` makes a list of the element that touches it",
            "write `#element` for a list, or `;` to begin a comment",
        ),
        Abnf::UnclosedString => say!(
            "this string does not end on its line",
            "add the closing quote; ABNF has no escapes, so `\"` itself is `DQUOTE`",
        ),
        Abnf::UnclosedProse => say!("this prose value never ends", "add `>`"),
        Abnf::InString(found) => {
            let (name, value) = (character(*found), u32::from(*found));
            say!(
                "an ABNF string holds printable ASCII, and {name} is not",
                "retype it if an editor put it there, or write `%x{value:02X}` outside the quotes",
            )
        }
        Abnf::BadValue => say!(
            "malformed value",
            "write `%x41`, `%x41-5A` or `%x0D.0A`, in base `x`, `d` or `b`, or `%s\"Text\"`",
        ),
    }
}

pub fn regex(problem: &Regex) -> Wording {
    match problem {
        Regex::Anchor => say!(
            "a pattern in a grammar cannot hold an anchor",
            "remove it: the pattern always matches the whole of its part of the input",
        ),
        Regex::WordBoundary => say!(
            "a pattern in a grammar cannot hold a word boundary",
            "match the separator itself, as in `word ' '+ word`, or use `!` or `#![word(…)]`",
        ),
        Regex::LookAround => say!(
            "a pattern in a grammar cannot hold look-around",
            "look ahead in the grammar, with `!s` for `(?!s)` and `!!s` for `(?=s)`",
        ),
        Regex::Recursion => say!(
            "a pattern cannot call itself or its groups",
            "recurse in the grammar, with a rule or `mu`, as in `mu x. ('(' x ')')*`",
        ),
        Regex::Possessive => say!(
            "a pattern in a grammar cannot be possessive or atomic",
            "write the plain repetition or group: nothing backtracks here",
        ),
        Regex::Backreference => say!(
            "a back-reference is not context-free",
            "list the cases, as in `'\"' text '\"' | '\\'' text '\\''`, or compare afterwards",
        ),
        Regex::Invalid(reason) => {
            say!("invalid pattern: {reason}", "the syntax is that of the `regex` crate")
        }
    }
}

pub fn textbook(problem: &Textbook) -> Wording {
    match problem {
        Textbook::Stray(found) => {
            let name = character(*found);
            say!(
                "unexpected {name} in the paper's notation",
                "it has letters, `0` for the empty language, `1` for the empty word, `+` for \
                 union, `·`, `*`, `μx.` and parentheses",
            )
        }
        Textbook::ExpectedExpression => say!(
            "expected a letter, `0`, `1`, `μ` or `(`",
            "`+` is union here, and `1` is the empty word",
        ),
        Textbook::Binder => say!("`μ` needs one letter and a dot", "write `μx. …`"),
    }
}

/// A character for a message, with its number where its look could mislead.
pub fn character(found: char) -> String {
    let number = u32::from(found);
    match found {
        '!'..='~' => format!("`{found}`"),
        '\t' => "a tab".to_owned(),
        '\u{A0}' => "a no-break space (U+00A0)".to_owned(),
        _ if found.escape_debug().len() > 1 => format!("U+{number:04X}"),
        _ => format!("`{found}` (U+{number:04X})"),
    }
}

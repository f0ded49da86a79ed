//! The words for each problem: what is wrong, and what to do about it.

use std::fmt::Write;

use super::{Abnf, Base, Gap, GapKind, Limit, Native, Problem, Regex, Textbook, Warning};

pub struct Wording {
    pub message: String,
    pub help: String,
}

/// A [`Wording`] from two format strings.
macro_rules! say {
    ($message:literal, $help:literal $(,)?) => {
        Wording { message: format!($message), help: format!($help) }
    };
}

pub fn of(problem: &Problem) -> Wording {
    match problem {
        Problem::Native(problem) => native(problem),
        Problem::Abnf(problem) => abnf(problem),
        Problem::Regex(problem) => regex(problem),
        Problem::Textbook(problem) => textbook(problem),
        Problem::Warning(warning) => self::warning(warning),
        Problem::Exceeded(limit) => exceeded(*limit),
        Problem::Gaps(list) => gaps(list),
        Problem::Unclosed(bracket) => say!("unclosed `{bracket}`", "close it, or remove it"),
        Problem::Unopened(bracket) => {
            say!("this `{bracket}` closes nothing", "remove it, or add its opening bracket")
        }
        Problem::TypographicQuote(quote) => say!(
            "`{quote}` is a typographic quote, as word processors write them",
            "use the plain ASCII quote",
        ),
        Problem::ReversedRange => say!("this range is reversed", "put the lower end first"),
        Problem::ReversedCount { min, max } => say!(
            "this count is reversed: at least {min}, but at most {max}",
            "put the lower bound first",
        ),
        Problem::Unreadable { path, cause, relative_to } => Wording {
            message: format!("cannot read `{}`: {cause}", path.display()),
            help: String::from(match relative_to {
                Some(Base::Manifest) => "the path starts at the folder of the crate's Cargo.toml",
                Some(Base::IncludingFile) => "the path starts at the folder of the including file",
                Some(Base::WorkingDirectory) => "the path starts at the working directory",
                None => "check the path",
            }),
        },
        Problem::NotText(path) => {
            let path = path.display();
            say!(
                "`{path}` is not plain text in UTF-8, UTF-16 or Latin-1",
                "save it as UTF-8, with no NUL characters"
            )
        }
        Problem::IncludeCycle(files) => {
            let cycle = join(files.iter().map(|file| file.display()), " → ");
            say!(
                "the includes form a cycle: {cycle}",
                "remove this one: all files share one name space, so each is needed once",
            )
        }
        Problem::FilesForbidden => {
            say!("this grammar may not read files", "write the rules in the grammar itself")
        }
        Problem::NoRules => say!(
            "the grammar has no rule and no start expression",
            "write one; `\"\"` is the empty word and `[]` the empty language",
        ),
        Problem::UnknownName { name, nearest: Some(nearest) } => {
            say!("unknown name `{name}`", "did you mean `{nearest}`?")
        }
        Problem::UnknownName { name, nearest: None } => match name.as_str() {
            "regex" | "textbook" => say!("unknown name `{name}`", "write `{name}(\"…\")`"),
            "mu" | "μ" => say!("unknown name `{name}`", "a fixed point is written `mu x. …`"),
            "include" | "abnf" => say!(
                "unknown name `{name}`",
                "`include \"…\";` and `abnf(\"…\");` are items, and stand outside expressions",
            ),
            _ => say!(
                "unknown name `{name}`",
                "define it with `{name} = …;`, or write `\"{name}\"` for that text",
            ),
        },
        Problem::AmbiguousName { name, candidates } => {
            let rules = candidates.iter().map(|(name, place)| format!("`{name}` in {place}"));
            let rules = join(rules, " or ");
            say!("`{name}` could mean {rules}", "rename one of them: ABNF names ignore case")
        }
        Problem::DefinedTwice { name, first_name, first } if name == first_name => say!(
            "the rule `{name}` is defined twice, first in {first}",
            "rename one, or join the two with `|`",
        ),
        Problem::DefinedTwice { name, first_name, first } => say!(
            "the rule `{name}` is defined twice, first as `{first_name}` in {first}",
            "rename one: ABNF names ignore case, and `-` equals `_`",
        ),
        Problem::DefinedDifferently { name, first } => say!(
            "the rule `{name}` is defined twice, and differently in {first}",
            "remove or rename one (names ignore case), or write `=/` to add alternatives",
        ),
        Problem::TooLarge(reason) => {
            say!("{reason}", "lower the largest counts, or split the grammar")
        }
        Problem::Conflict { rules, input } => {
            let rules = match rules.as_slice() {
                [] => "the start expression".to_owned(),
                rules => join(rules.iter().map(|rule| format!("`{rule}`")), ", "),
            };
            let input = match str::from_utf8(input) {
                Ok(text) => format!("{text:?}"),
                Err(_) => format!("b\"{}\"", input.escape_ascii()),
            };
            say!(
                "the grammar is not deterministic: on {input}, one stack cannot follow {rules}",
                "make the input show where nesting opens and closes, or remove \
                 `#![deterministic]`: answers stay exact, but may take more than linear time",
            )
        }
        Problem::OverBudget => say!(
            "the grammar is not deterministic: the size budget of its table ran out",
            "start from a smaller rule, lower the counts, or remove `#![deterministic]`: answers \
             stay exact, but may take more than linear time",
        ),
    }
}

fn native(problem: &Native) -> Wording {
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
                '*' | '+' | '?' | '{' => {
                    say!("{name} has nothing to repeat", "it follows its operand, as in `'a'*`")
                }
                '.' => say!("unexpected `.`", "write `_` for any character, or `'.'` for a dot"),
                ',' => say!("unexpected `,`", "a sequence needs no commas; write `','` for one"),
                ':' => say!("unexpected `:`", "a rule is `name = …;`; write `':'` for a colon"),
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
        Native::UnknownOption => {
            say!("unknown option", "the options are `#![deterministic]` and `#![compact]`")
        }
        Native::LateOption => say!("options come before all items", "move this to the top"),
        Native::UnknownAttribute => say!(
            "unknown attribute",
            "the attributes are `#[bytes]` and `#[unicode]`; options begin with `#!`",
        ),
        Native::MisplacedAttribute => {
            say!("this attribute applies to ABNF", "put it before `include` or `abnf`")
        }
        Native::TwoAlphabets => say!("`#[bytes]` contradicts `#[unicode]`", "keep one of them"),
    }
}

fn abnf(problem: &Abnf) -> Wording {
    match problem {
        Abnf::Stray(found) => {
            let (name, value) = (character(*found), u32::from(*found));
            match found {
                '+' | '?' | '{' => {
                    say!("unexpected {name} in ABNF", "repeat with `1*r`, `[r]` or `2*5r`")
                }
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
            say!("unexpected `=` inside a rule", "begin each rule on a line of its own")
        }
        Abnf::BnfEquals => say!("this is BNF, not ABNF", "write `name = …`"),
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
        Abnf::BeyondUnicode => {
            say!("this value is above the last code point, `%x10FFFF`", "join bytes as `%x0D.0A`")
        }
    }
}

fn regex(problem: &Regex) -> Wording {
    match problem {
        Regex::Anchor => say!(
            "a pattern in a grammar cannot hold an anchor",
            "remove it: the pattern always matches the whole of its part of the input",
        ),
        Regex::WordBoundary => say!(
            "a pattern in a grammar cannot hold a word boundary",
            "match the separator itself, as in `word ' '+ word`",
        ),
        Regex::LookAround => say!(
            "a pattern in a grammar cannot hold look-around",
            "match the neighbouring text itself; a negated class says what may not come next",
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

fn textbook(problem: &Textbook) -> Wording {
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

fn warning(warning: &Warning) -> Wording {
    match warning {
        Warning::NeverFinishes(name) => say!(
            "`{name}` can never finish, so it matches nothing",
            "give the recursion a way out, such as `| \"\"`",
        ),
        Warning::Unused(name) => say!(
            "the rule `{name}` is never used",
            "remove it, name it `_{name}`, or end the grammar with the rule that should start",
        ),
        Warning::SkippedRule(name) => say!(
            "the rule `{name}` has an unclosed bracket, and is skipped as the start never uses it",
            "close the bracket, or define the rule outside this file",
        ),
        Warning::CapturedCore { core, name, place } => say!(
            "`{core}` means the rule `{name}` in {place}, not the core rule",
            "ABNF names ignore case: rename that rule, or spell it `{core}` if this is meant",
        ),
        Warning::ValueAboveByte => say!(
            "this ABNF is read as bytes, so its values above `%xFF` match nothing",
            "read it as Unicode to match them as UTF-8",
        ),
        Warning::Surrogate => say!(
            "UTF-8 cannot hold a surrogate, so this value matches nothing",
            "write the code point that the surrogate pair stands for",
        ),
    }
}

fn exceeded(limit: Limit) -> Wording {
    let most = limit.value();
    match limit {
        Limit::SourceSize => say!(
            "the grammar's source is over the size limit of {most} bytes",
            "check that this is a grammar, or split it",
        ),
        Limit::IncludeDepth => say!(
            "includes are nested deeper than the limit of {most}",
            "include the files side by side",
        ),
        Limit::Nesting => say!(
            "this expression is nested deeper than the limit of {most}",
            "move inner parts into rules of their own",
        ),
        Limit::Count => say!(
            "this count is over the limit of {most}",
            "repeat without a bound, and check the length separately",
        ),
        Limit::CountProduct => say!(
            "the product of these nested counts is over the limit of {most}",
            "repeat without a bound, and check the length separately",
        ),
        Limit::LargeClasses => say!(
            "the patterns are over the limit of {most} large Unicode classes",
            "give each class a rule, and use the rule; under `(?i)` most count tenfold",
        ),
    }
}

fn gaps(gaps: &[Gap]) -> Wording {
    let mut message = match gaps.len() {
        1 => "the start reaches a rule that the ABNF leaves open:".to_owned(),
        count => format!("the start reaches {count} rules that the ABNF leaves open:"),
    };
    for Gap { name, kind, place } in gaps {
        let _ = match kind {
            GapKind::Undefined { nearest: None } => write!(message, "\n  `{name}` is undefined"),
            GapKind::Undefined { nearest: Some(nearest) } => {
                write!(message, "\n  `{name}` is undefined, though `{nearest}` is a rule")
            }
            GapKind::OnlyExtended => write!(message, "\n  `{name}` has `=/` but no `=`"),
            GapKind::Prose => write!(message, "\n  `{name}` holds prose"),
            GapKind::Unclosed(open) => write!(message, "\n  `{name}` has an unclosed `{open}`"),
        };
        let _ = write!(message, " ({place})");
    }
    let example = gaps.first().map(|gap| gap.name.replace('-', "_")).unwrap_or_default();
    let unclosed = gaps.iter().any(|gap| matches!(gap.kind, GapKind::Unclosed(_)));
    let close = if unclosed { "close the bracket, or " } else { "" };
    let help = format!(
        "{close}define each in another include, or in the body as `{example} = …;`: a rule that holds \
         prose gives way to that definition"
    );
    Wording { message, help }
}

/// A character for a message, with its number where its look could mislead.
fn character(found: char) -> String {
    let number = u32::from(found);
    match found {
        '!'..='~' => format!("`{found}`"),
        '\t' => "a tab".to_owned(),
        '\u{A0}' => "a no-break space (U+00A0)".to_owned(),
        _ if found.escape_debug().len() > 1 => format!("U+{number:04X}"),
        _ => format!("`{found}` (U+{number:04X})"),
    }
}

fn join(items: impl Iterator<Item = impl ToString>, separator: &str) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

//! The words for each problem: what is wrong, and what to do about it.

mod antlr;
mod lexing;
mod names;
mod notations;
mod reading;
mod shaping;
mod tokens;

use super::{Base, Bulk, Limit, Notation, Problem, Warning};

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
pub(crate) use say;

pub fn of(problem: &Problem) -> Wording {
    match problem {
        Problem::Native(problem) => notations::native(problem),
        Problem::Abnf(problem) => notations::abnf(problem),
        Problem::Ebnf(problem) => tokens::ebnf(problem),
        Problem::Reading(problem) => reading::error(problem),
        Problem::Antlr(problem) => antlr::error(problem),
        Problem::Tokens(problem) => tokens::tokens(problem),
        Problem::Lexing(problem) => lexing::error(problem),
        Problem::WithoutLexer(problem) => {
            let Wording { message, help } = of(problem);
            let lexer =
                "a language with tokens is best read with `#![lexer]`, which needs no conditions";
            Wording { message, help: format!("{lexer}. Otherwise {help}") }
        }
        Problem::Shaping(problem) => shaping::of(problem),
        Problem::Regex(problem) => notations::regex(problem),
        Problem::Textbook(problem) => notations::textbook(problem),
        Problem::Warning(warning) => self::warning(warning),
        Problem::Exceeded(limit) => exceeded(*limit),
        Problem::Gaps(list) => names::gaps(list),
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
                "remove this one: each file sees the rules of all, so each is needed once",
            )
        }
        Problem::FilesForbidden => {
            say!("this grammar may not read files", "write the rules in the grammar itself")
        }
        Problem::NotGiven(path) => {
            let path = path.display();
            say!("there is no file `{path}`", "open it beside the grammar, or correct its name")
        }
        Problem::BadXml => say!(
            "the document is not well-formed XML from here on",
            "fetch it again if it is cut short, or use its text form",
        ),
        Problem::ForeignXml => say!(
            "this is markup, but its root element is not `rfc`",
            "use the document's `.txt` or `.xml` form, and not a web page",
        ),
        Problem::NoRulesInDocument => say!(
            "no ABNF rule was found in the document",
            "a rule is a line that begins with `name =`; in XML, inside `sourcecode` or `artwork`",
        ),
        Problem::NoRules => say!(
            "the grammar has no rule and no start expression",
            "write one; `\"\"` is the empty word and `[]` the empty language",
        ),
        Problem::UnknownName { name, nearest, notation } if *notation != Notation::Murex => {
            names::unknown(name, nearest.as_deref(), *notation)
        }
        Problem::UnknownName { name, nearest: Some(nearest), .. } => {
            say!("unknown name `{name}`", "did you mean `{nearest}`?")
        }
        Problem::UnknownName { name, nearest: None, .. } => match name.as_str() {
            "regex" | "textbook" => say!("unknown name `{name}`", "write `{name}(\"…\")`"),
            _ if name == "mu" || name.starts_with(['\u{3BC}', '\u{B5}']) => {
                say!("unknown name `{name}`", "a fixed point is written `mu x. …`")
            }
            "ebnf" => say!(
                "unknown name `ebnf`",
                "`ebnf(\"…\");` is an item: end the rule before with `;`"
            ),
            "include" | "abnf" => say!(
                "unknown name `{name}`",
                "`include \"…\";` and `abnf(\"…\");` are items: end the rule before with `;`",
            ),
            _ => say!(
                "unknown name `{name}`",
                "define it with `{name} = …;`, or write `\"{name}\"` for that text",
            ),
        },
        Problem::UnknownStart(name) => {
            say!("there is no rule `{name}` to start at", "name one of the grammar's rules")
        }
        Problem::UnknownKept { name, nearest: Some(nearest) } => {
            say!("there is no rule `{name}` to keep", "did you mean `{nearest}`?")
        }
        Problem::UnknownKept { name, nearest: None } => {
            say!("there is no rule `{name}` to keep", "name one of the grammar's rules")
        }
        Problem::CoreWithoutAbnf(name) => say!(
            "unknown name `{name}`",
            "define it with `{name} = …;`: the core rules are built in only where there is ABNF",
        ),
        Problem::UnknownReplaced { name, nearest: Some(nearest) } => {
            say!("there is no rule `{name}` to replace", "did you mean `{nearest}`?")
        }
        Problem::UnknownReplaced { name, nearest: None } => say!(
            "there is no rule `{name}` to replace",
            "name an included rule, or remove `#[replace]` to define a new one",
        ),
        Problem::UnknownSource { name, known } => names::unknown_source(name, known),
        Problem::NotInSource { source, name } => say!(
            "`{source}` has no rule `{name}`",
            "name one of its own rules; `murex rules --all` lists them",
        ),
        Problem::AmbiguousName { name, candidates, user } => {
            names::ambiguous(name, candidates, user)
        }
        Problem::DefinedTwice { name, first } => say!(
            "the rule `{name}` is defined twice, first in {first}",
            "rename one, or join the two with `|`",
        ),
        Problem::DefinedDifferently { name, first } => say!(
            "the rule `{name}` is defined twice, and differently in {first}",
            "remove or rename one (names ignore case), or write `=/` to add alternatives",
        ),
        Problem::TooLarge(reason, bulk) => {
            Wording { message: reason.clone(), help: smaller(*bulk) }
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
                "rule a reading out with `!` or `-`, make the input show where nesting opens and \
                 closes, or remove `#![deterministic]`: answers stay exact, but may take more than \
                 linear time",
            )
        }
        Problem::TooLargeForTrees(most, bulk) => Wording {
            message: format!(
                "the grammar is too large for trees: written out, it has over {most} items"
            ),
            help: smaller(*bulk),
        },
        Problem::Ambiguous { finding, cure } => Wording {
            message: format!("the grammar is ambiguous: {finding}"),
            help: cure.clone().unwrap_or("`murex ambiguities` lists all that it finds".into()),
        },
        Problem::Unproved(checked) => Wording {
            message: match checked {
                Some(length) => format!(
                    "cannot prove that the grammar is unambiguous. No input of up to {length} \
                     bytes has two trees"
                ),
                None => "cannot prove that the grammar is unambiguous".into(),
            },
            help: "`murex ambiguities` searches further. If that finds nothing, remove \
                   `#![unambiguous]`"
                .into(),
        },
        Problem::OverBudget => say!(
            "the grammar is not deterministic: the size budget of its table ran out",
            "start from a smaller rule, lower the counts, or remove `#![deterministic]`: answers \
             stay exact, but may take more than linear time",
        ),
    }
}

fn smaller(bulk: Bulk) -> String {
    String::from(match bulk {
        Bulk::Counts => "lower the largest counts, or split the grammar",
        Bulk::Conditions => "`-`, `&` and `!` copy the rules that they span: apply them to less",
        Bulk::Text => {
            "the grammar has too much text: match a long list of words by their shape, and look \
             them up afterwards"
        }
    })
}

fn warning(warning: &Warning) -> Wording {
    match warning {
        Warning::Shaping(problem) => shaping::of(problem),
        Warning::NeverFinishes(name) => say!(
            "`{name}` can never finish, so it matches nothing",
            "give the recursion a way out, such as `| \"\"`",
        ),
        Warning::Unused(name) => say!(
            "the rule `{name}` is never used",
            "remove it, name it `_{name}`, or end the grammar with the rule that should start",
        ),
        Warning::UnusedReplacement(name) => say!(
            "the rule `{name}` is never used",
            "the start does not reach the rule that it replaces",
        ),
        Warning::ChanceStart(name) => say!(
            "`{name}` is the start because the document states it first, but other rules build on it",
            "name the start: end the grammar with that rule, or pass `--start`",
        ),
        Warning::NotReplacing { name, rival } => say!(
            "the rule `{name}` is never used",
            "the source with the rule in {rival} uses its own: put `#[replace]` before this one \
             to take its place",
        ),
        Warning::Restated { name, first } => {
            let rust = name.replace('-', "_");
            say!(
                "the document states `{name}` differently in {first}, and this later one counts",
                "if the earlier one is meant, restate it with `#[replace] {rust} = …;`",
            )
        }
        Warning::SkippedRule(name) => say!(
            "the rule `{name}` has an unclosed bracket, and is skipped as the start never uses it",
            "close the bracket, or define the rule outside this file",
        ),
        Warning::CapturedCore { core, name, place } => say!(
            "`{core}` means the rule `{name}` in {place}, not the core rule",
            "ABNF names ignore case: rename that rule, or spell it `{core}` if this is meant",
        ),
        Warning::Doubt(doubt) => reading::doubt(doubt),
        Warning::Antlr(warning) => antlr::warning(warning),
        Warning::ValueAboveByte => say!(
            "this ABNF is read as bytes, so its values above `%xFF` match nothing",
            "read it as Unicode to match them as UTF-8",
        ),
        Warning::BeyondUnicode => say!(
            "this value is above the last code point, U+10FFFF, so it matches nothing",
            "write one value for each character; ABNF joins them as `%x0D.0A`",
        ),
        Warning::Lexer(warning) => lexing::warning(warning),
        Warning::UnboundedTrees(rule) => {
            let rule = rule.as_ref().map_or("a rule".into(), |rule| format!("`{rule}`"));
            say!(
                "a check takes linear time, but a tree may not: readings of {rule} can pile up",
                "`murex ambiguities` shows where the grammar has several readings; with a list or \
                 an operator in their place, it has one",
            )
        }
        Warning::UnknownTrees => say!(
            "a check takes linear time, but the grammar is too large to tell whether a tree does",
            "a work limit bounds the time of a parse",
        ),
        Warning::Lazy => say!(
            "nothing is lazy in a grammar: this repetition can run on past what follows it",
            "to stop at the first `*/`, write `\"/*\" (!\"*/\" _)* \"*/\"` in place of the \
             pattern; if it may run on, make it greedy",
        ),
        Warning::RangeLike => say!(
            "`-` between two characters is a difference, and takes nothing away here",
            "a range is `'a'..='z'`",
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
            "the limit covers the body and all its includes together: check that each is a grammar, \
             and leave out what the start does not need",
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
        Limit::ConditionDepth => say!(
            "through its rules, this condition is nested deeper than the limit of {most}",
            "join what it excludes in one union",
        ),
        Limit::Product => say!(
            "compiling this condition away takes more than the limit of {most} steps",
            "each state of its automaton needs a copy of the rules that are read meanwhile: apply \
             it to a rule that does not nest, or lower its counts. In place of a bound on length, \
             check the length of the input or of the node",
        ),
        Limit::LexerStates => say!(
            "the lexer has more than the limit of {most} states",
            "lower the counts in its tokens, or read rare keywords as names",
        ),
        Limit::LexerWork => say!(
            "building the lexer takes more than the limit of {most} steps",
            "lower the counts in its tokens, or split a token that has many readings",
        ),
        Limit::Operators => say!(
            "listing the operators of this grammar takes more than the limit of {most} steps",
            "write fewer groups and options at the two ends of an operator",
        ),
        Limit::Nonassoc => say!(
            "this rule has more levels with `#[nonassoc]` than the limit of {most}",
            "move the tighter levels into a rule of their own",
        ),
        Limit::LargeClasses => say!(
            "the patterns are over the limit of {most} large Unicode classes",
            "give each class a rule, and use the rule; under `(?i)` most count tenfold",
        ),
    }
}

fn join(items: impl Iterator<Item = impl ToString>, separator: &str) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

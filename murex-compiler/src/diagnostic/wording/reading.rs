//! The words for mistakes in the BNF family, and for doubts about how a file is read.

use super::notations::character;
use super::{Wording, join, say};
use crate::diagnostic::{Doubt, Notation, Reading, Tool};

pub fn error(problem: &Reading) -> Wording {
    match problem {
        Reading::Stray('\'', Notation::Gbnf) => {
            say!("unexpected `'` in GBNF", "a string is in double quotes")
        }
        Reading::Stray(found, notation) => {
            let name = character(*found);
            say!("unexpected {name} in {notation}", "put it in quotes to match it, or in a comment")
        }
        Reading::ExpectedRule(notation) => {
            let form = if *notation == Notation::IsoEbnf { "name = … ;" } else { "name ::= …" };
            say!(
                "expected a rule of {notation}, `{form}`",
                "end the rule before it, quote it to match it, or put text that is not grammar in a \
                 comment",
            )
        }
        Reading::ExpectedItem => say!(
            "expected a name, a string or a group here",
            "add one, or put the sign in quotes to match it",
        ),
        Reading::UnclosedString => say!("this string never ends", "add the closing quote"),
        Reading::UnclosedComment(end) => say!("this comment never ends", "add `{end}`"),
        Reading::UnclosedProse => say!("this special sequence never ends", "add `?`"),
        Reading::EmptyClass => say!("this class is empty", "write `\\]` for a `]` in a class"),
        Reading::BadEscape => say!(
            "this has an escape that is unknown, or stands for no character",
            "write `\\n`, `\\r`, `\\t`, `\\\\`, `\\\"`, `\\x41`, `\\u20AC` or `\\U0001F40C`",
        ),
        Reading::BadRange => {
            say!("a range runs between two single characters", "write `\"a\" … \"z\"`")
        }
        Reading::ModelToken => say!(
            "this stands for a token of a model's vocabulary, and murex reads text",
            "write the token's text as a string, such as `\"<think>\"`",
        ),
        Reading::AfterLineEnd => say!(
            "a rule of GBNF ends with its line, and this begins no other",
            "put a body of several lines in parentheses, or write `name ::=` before this",
        ),
        Reading::Foreign(tool) => {
            let what = match tool {
                Tool::Pest => "a pest grammar",
                Tool::Lark => "a Lark grammar",
                Tool::Yacc => "a yacc or Bison grammar",
                Tool::TreeSitter => "a tree-sitter grammar",
                Tool::Rex => "a REx grammar",
                Tool::JsonSchema => "a JSON Schema",
            };
            say!(
                "this is {what}, which murex does not read",
                "the manual's page on coming from other tools, docs/coming-from.md, shows what to \
                 write",
            )
        }
        Reading::UnknownNotation => {
            let words = join(Notation::WORDS.iter().map(|(word, _)| format!("`{word}`")), ", ");
            say!("`notation` takes the name of one", "write `#[notation(…)]` with one of {words}")
        }
        Reading::MisplacedNotation => say!(
            "`#[notation(…)]` applies to an include",
            "put it before `include`, `abnf` or `ebnf`",
        ),
        Reading::NeedsFile => {
            say!("this notation is for files", "put the grammar in one, and `include` that")
        }
        Reading::MisplacedEmptyElements => {
            say!("`#[empty_elements]` applies to ABNF", "put it before `include` or `abnf`")
        }
    }
}

/// How to state a notation.
fn state(word: &str) -> String {
    let flag = word.replace('_', "-");
    format!("`#[notation({word})]` before the include, or `--notation {flag}`")
}

pub fn doubt(doubt: &Doubt) -> Wording {
    match doubt {
        Doubt::Backslash(letter, notation) => {
            let (what, value) = match letter {
                'n' => ("a line feed", "0A"),
                'r' => ("a carriage return", "0D"),
                _ => ("a tab", "09"),
            };
            let (mark, word) = match notation {
                Notation::Abnf => ('%', "abnf"),
                Notation::W3cEbnf => ('#', "w3c_ebnf"),
                Notation::IsoEbnf => ('#', "iso_ebnf"),
                _ => ('#', "bnf"),
            };
            let gbnf = match notation {
                Notation::W3cEbnf => ", or name the file `*.gbnf` if it is GBNF",
                _ => "",
            };
            let stated = state(word);
            say!(
                "{notation} has no escapes, so `\\{letter}` is a backslash and the letter `{letter}`",
                "for {what} write `{mark}x{value}`, outside any quotes{gbnf}. If the two characters \
                 are meant, say {stated}",
            )
        }
        Doubt::AbnfOrIso => {
            let (iso, abnf) = (state("iso_ebnf"), "`abnf`");
            say!(
                "this is read as ABNF, whose strings ignore case, and could be ISO's EBNF too",
                "say which with {iso}; or the same with {abnf}",
            )
        }
        Doubt::OptionOrClass { is_option } => {
            let (option, class) = ("an option of BNF", "a class of W3C EBNF");
            let (read, other, word) =
                if *is_option { (option, class, "w3c_ebnf") } else { (class, option, "bnf") };
            let stated = state(word);
            say!("this is read as {read}, and could be {other}", "for the latter, say {stated}")
        }
        Doubt::Braces { repeat } => {
            let (textbook, sql) = ("repeat, as in textbooks", "only group, as in ISO SQL");
            let (read, other, word) =
                if *repeat { (textbook, sql, "sql_bnf") } else { (sql, textbook, "bnf") };
            let stated = state(word);
            say!("these braces {read}, and could {other}", "for the latter, say {stated}")
        }
        Doubt::Operator => {
            let stated = state("bnf");
            say!(
                "this is read as a sign of the notation, and could be a terminal",
                "put a terminal in quotes. If the reading is right, say {stated}",
            )
        }
        Doubt::Unquoted => {
            let stated = state("bnf");
            say!(
                "this is read as a terminal, as is all that is not in quotes and names no rule",
                "write `<name>` for a rule that is defined elsewhere. If the reading is right, \
                 say {stated}",
            )
        }
        Doubt::Infix => {
            let stated = state("bnf");
            say!(
                "this repeats the name before it, as in W3C EBNF, and could be a terminal of BNF",
                "for the latter, say {stated}. For the former, remove the space before it",
            )
        }
        Doubt::LoneBracket => say!(
            "this bracket has no partner, and is read as a terminal",
            "add its partner, or put it in quotes",
        ),
        Doubt::LeadingBar { is_empty: true } => say!(
            "this `|` has an empty alternative before it, and could be mere layout",
            "write `\"\"` before it for the empty word, or remove it",
        ),
        Doubt::LeadingBar { is_empty: false } => say!(
            "this `|` is taken for layout, since most choices here begin with one, and could have an \
             empty alternative before it",
            "write `\"\"` before it for the empty word, or remove it",
        ),
        Doubt::Semicolon => say!(
            "this `;` is read as a terminal, because some rules do not end in one",
            "if it ends the rule, end every rule so. If not, put it in quotes",
        ),
        Doubt::Title => say!(
            "this line is skipped as text, and looks like a part of the grammar",
            "write it as the other rules are written, or put it in a comment",
        ),
        Doubt::RangeLike => say!(
            "`-` between two characters is a difference, and no range",
            "a range is `\"a\" … \"z\"`",
        ),
        Doubt::Redefined { name, earlier } => say!(
            "the rule `{name}` is defined in {earlier} too, and in GBNF this later one counts",
            "remove one, or join the two with `|`",
        ),
        Doubt::EarlyEnd => say!(
            "without a lexer this comment can end before its line does, so the rest of it may be \
             read as input",
            "write `#![lexer]` in a body that includes this grammar: it takes the longest match",
        ),
        Doubt::Missing(file) => say!(
            "the document keeps a part in `{file}`, so any rules there are missing",
            "include that file too, or use the document's published form, which is whole",
        ),
        Doubt::NoGrammar => say!(
            "the document seems to have no grammar: this line is taken for a rule, and may be an \
             example",
            "look through `murex rules --all`. If these are its rules, say `#[notation(abnf)]` \
             before the include, or `--notation abnf`",
        ),
    }
}

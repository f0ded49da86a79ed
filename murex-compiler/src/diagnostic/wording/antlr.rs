//! The words for mistakes in an ANTLR grammar. They are ANTLR's own where it has any.

use super::{Wording, of, say};
use crate::diagnostic::{Antlr, AntlrWarning};

/// The most characters of a predicate that a message repeats.
const LONGEST_CODE: usize = 80;

pub fn error(problem: &Antlr) -> Wording {
    match problem {
        Antlr::NoHeading => say!(
            "an ANTLR grammar begins with its name",
            "write `grammar Name;`, `lexer grammar Name;` or `parser grammar Name;`",
        ),
        Antlr::Missing(sign) => say!(
            "syntax error: missing `{sign}`",
            "add it before this, or remove what is in its way",
        ),
        Antlr::MissingSemicolon => say!("syntax error: missing `;`", "add it after this"),
        Antlr::Expected(what) => {
            say!("syntax error: expected {what}", "this file is read as an ANTLR 4 grammar")
        }
        Antlr::Unterminated(what) => say!("unterminated {what}", "close it, or remove it"),
        Antlr::DoubleQuotes => {
            say!("ANTLR has no strings in double quotes", "write a string literal as `'text'`",)
        }
        Antlr::Empty => say!(
            "string literals and sets cannot be empty",
            "to match nothing, leave an alternative empty or use `?`",
        ),
        Antlr::InvalidEscape => say!(
            "invalid escape sequence",
            r"ANTLR has `\n`, `\r`, `\t`, `\b`, `\f`, `\\`, `\u00E9` and `\u{{1F40C}}`; in a literal `\'`; in a set `\]`, `\-` and `\p{{L}}`",
        ),
        Antlr::UnknownProperty => say!(
            "unknown Unicode property",
            "name a general category, a script, a binary property, or a block as in `InArabic`",
        ),
        Antlr::PropertyInRange => say!(
            "Unicode property escapes are not allowed in a range",
            r"write `\-` for the character",
        ),
        Antlr::LongLiteralInSet => say!(
            "multi-character literals are not allowed in lexer sets",
            "a range and `~` take single characters; to stop at a text, write `.*? 'text'`",
        ),
        Antlr::RuleInSet => say!(
            "a rule reference is not supported in a set",
            "`~` takes characters in a lexer rule, and tokens in a parser rule",
        ),
        Antlr::NotASet => say!(
            "`~` applies to a set",
            "write single characters or tokens between the parentheses, with `|` between them",
        ),
        Antlr::SetInParser => say!(
            "ranges and sets of characters are not allowed in a parser rule",
            "put it in a lexer rule, whose name begins with a capital",
        ),
        Antlr::LateDeclaration => say!(
            "`options`, `tokens`, `channels` and `import` come before the rules",
            "move it up, or add the `:` if this is a rule",
        ),
        Antlr::LexerRuleInParser(name) => say!(
            "lexer rule `{name}` is not allowed in a parser grammar",
            "move it to the lexer grammar, or begin its name with a small letter",
        ),
        Antlr::ParserRuleInLexer(name) => say!(
            "parser rule `{name}` is not allowed in a lexer grammar",
            "move it to the parser grammar, or begin its name with a capital",
        ),
        Antlr::ParserRuleInToken(name) => say!(
            "reference to parser rule `{name}` in a lexer rule",
            "a lexer rule can use lexer rules and fragments, whose names begin with a capital",
        ),
        Antlr::ParserFragment => say!(
            "only a lexer rule can be a fragment",
            "begin its name with a capital, or remove `fragment`",
        ),
        Antlr::ModeOutsideLexer => say!(
            "lexical modes are only allowed in lexer grammars",
            "move the lexer rules to a `lexer grammar`, and name that with `tokenVocab`",
        ),
        Antlr::MisplacedLabel => say!(
            "`#` labels an outermost alternative of a parser rule",
            "a comment begins with `//`",
        ),
        Antlr::CommandInParser => say!(
            "lexer commands are not allowed in a parser rule",
            "remove it, or begin the rule's name with a capital",
        ),
        Antlr::MisplacedCommand => say!(
            "a command must be the last element of a lexer rule's single outermost alternative",
            "put the alternatives in parentheses, as in `(a | b) -> skip`",
        ),
        Antlr::UnknownCommand => say!(
            "there is no such lexer command",
            "write `skip`, `more`, `popMode`, `type(T)`, `channel(C)`, `mode(M)` or `pushMode(M)`",
        ),
        Antlr::Unrecognized(kind, name) => say!(
            "`{name}` is not a recognized {kind} name",
            "name a {kind} that the grammar declares",
        ),
        Antlr::UndefinedRule { name, nearest: Some(nearest) } => {
            say!("reference to undefined rule `{name}`", "did you mean `{nearest}`?")
        }
        Antlr::UndefinedRule { name, nearest: None } => say!(
            "reference to undefined rule `{name}`",
            "define it with `{name} : … ;`, or write `'{name}'` for that text",
        ),
        Antlr::Redefinition(name) => {
            say!("rule `{name}` is already defined", "rename this one, or join the two with `|`",)
        }
        Antlr::ImplicitLiteral => say!(
            "cannot create an implicit token for a string literal in a non-combined grammar",
            "give the lexer grammar a rule that is just this literal",
        ),
        Antlr::Predicate { code, rule } => {
            let mut shown = code.split_whitespace().collect::<Vec<_>>().join(" ");
            shown.retain(|next| !next.is_control());
            if let Some((end, _)) = shown.char_indices().nth(LONGEST_CODE) {
                shown.replace_range(end.., "…");
            }
            say!(
                "the predicate `{shown}` is code, which cannot run here",
                "restate its rule with `#[replace] {rule} = …;`, or take every predicate as true \
                 with `#[ignore_code]` before the include, or with `--ignore-code`",
            )
        }
        Antlr::NoVocabulary => say!(
            "this parser grammar does not name its lexer",
            "add `options {{ tokenVocab = NameOfLexer; }}`",
        ),
        Antlr::VocabularyIsParser(name) => {
            say!("`tokenVocab` names `{name}`, which is a parser grammar", "name the lexer grammar",)
        }
        Antlr::NoVocabularyFile(name, cause) => {
            let cause = of(cause).message;
            say!(
                "cannot find the lexer grammar `{name}` that `tokenVocab` names: {cause}",
                "put `{name}.g4` beside this file",
            )
        }
        Antlr::NoImportedFile(name, cause) => {
            let cause = of(cause).message;
            say!(
                "cannot find the imported grammar `{name}`: {cause}",
                "put `{name}.g4` beside this file"
            )
        }
        Antlr::CannotImport(name) => say!(
            "a grammar of this kind cannot import `{name}`",
            "a lexer grammar imports lexer grammars, a parser grammar parser grammars, and a \
             combined one any that has no modes",
        ),
        Antlr::NoParserRules => say!(
            "the grammar has no parser rule to start at",
            "name the parser grammar, which finds its lexer by `tokenVocab`",
        ),
        Antlr::MisplacedTightestFirst => {
            say!("`#[tightest_first]` applies to a rule", "write `#[tightest_first] name = …;`",)
        }
        Antlr::MisplacedIgnoreCode => say!(
            "`#[ignore_code]` applies to an include",
            "write `#[ignore_code] include \"Name.g4\";`",
        ),
    }
}

pub fn warning(warning: &AntlrWarning) -> Wording {
    match warning {
        AntlrWarning::IgnoredActions => say!(
            "the actions in this file are code, and are ignored",
            "if the language does not depend on them, say so with `#[ignore_code]` before the \
             include, or with `--ignore-code`",
        ),
        AntlrWarning::EmptyToken(name) => say!(
            "lexer rule `{name}` can match the empty string, and does not change the mode when it does",
            "no token is empty here: let the tokens before or after it change the mode",
        ),
        AntlrWarning::ImplicitToken { name, is_fragment: false } => say!(
            "implicit definition of token `{name}` in the parser: no lexer rule makes it",
            "define it in the lexer, or declare it in `tokens {{ … }}`",
        ),
        AntlrWarning::ImplicitToken { name, is_fragment: true } => say!(
            "implicit definition of token `{name}` in the parser: a fragment makes no tokens",
            "remove `fragment` from its rule, or use a token that is made of it",
        ),
    }
}

//! The outline of a `.g4` file: its heading, what is declared, and the parts of each rule.

use super::scan::{Outcome, Scanner};
use super::syntax::{Command, DEFAULT_MODE, Grammar, Kind, Rule, is_token};
use crate::diagnostic::{Antlr, Diagnostic, Place, Problem};
use crate::notation::ast::Name;
use crate::notation::passage::Passage;

const TEMPLATES: [&str; 7] = ["Skip", "More", "PopMode", "Type", "Channel", "Mode", "PushMode"];

pub struct Parser<'a> {
    pub scanner: Scanner<'a>,
    /// The text's encoding was a guess.
    pub guessed: bool,
    pub large_classes: &'a mut usize,
    /// The rule under way is a lexer rule.
    pub in_lexer: bool,
    pub first_action: Option<Place>,
    /// Those of the rule under way.
    pub predicates: Vec<Place>,
}

/// Stops at the first mistake: what follows one can seldom be told apart.
pub fn parse(passage: &Passage, guessed: bool, large_classes: &mut usize) -> Outcome<Grammar> {
    let mut parser = Parser {
        scanner: Scanner::new(passage),
        guessed,
        large_classes,
        in_lexer: false,
        first_action: None,
        predicates: Vec::new(),
    };
    let mut grammar = parser.heading()?;
    while parser.declaration(&mut grammar)? {}
    let mut mode = None;
    while !parser.scanner.rest().is_empty() {
        if parser.scanner.eat_word("mode") {
            if grammar.kind != Kind::Lexer {
                return Err(Diagnostic::new(Antlr::ModeOutsideLexer, parser.scanner.previous()));
            }
            mode = Some(parser.scanner.name()?).filter(|name| &*name.text != DEFAULT_MODE);
            grammar.modes.extend(mode.clone());
            parser.semicolon()?;
        } else {
            grammar.rules.push(parser.rule(grammar.kind, mode.clone())?);
        }
    }
    grammar.actions.extend(parser.first_action);
    Ok(grammar)
}

/// The value of `caseInsensitive`.
fn truth(value: &Name) -> Outcome<bool> {
    value
        .text
        .parse()
        .map_err(|_| Diagnostic::new(Antlr::Expected("`true` or `false`"), value.place.clone()))
}

impl Parser<'_> {
    fn heading(&mut self) -> Outcome<Grammar> {
        let kind = match () {
            () if self.scanner.eat_word("lexer") => Kind::Lexer,
            () if self.scanner.eat_word("parser") => Kind::Parser,
            () => Kind::Combined,
        };
        if !self.scanner.eat_word("grammar") {
            return Err(self.scanner.unexpected(Antlr::NoHeading));
        }
        let name = self.scanner.name()?;
        self.semicolon()?;
        Ok(Grammar {
            kind,
            name,
            vocabulary: None,
            ignores_case: false,
            imports: Vec::new(),
            tokens: Vec::new(),
            channels: Vec::new(),
            modes: Vec::new(),
            rules: Vec::new(),
            actions: Vec::new(),
        })
    }

    /// A missing `;` is shown where it belongs, and not at what follows.
    fn semicolon(&mut self) -> Outcome<()> {
        if self.scanner.sees_name() || self.scanner.rest().is_empty() {
            return Err(Diagnostic::new(Antlr::MissingSemicolon, self.scanner.previous()));
        }
        self.scanner.expect(";")
    }

    /// Reads one of the things that come before the rules, if one comes.
    fn declaration(&mut self, grammar: &mut Grammar) -> Outcome<bool> {
        if self.scanner.eat_section("options") {
            for (name, value) in self.options()? {
                match &*name.text {
                    "tokenVocab" => grammar.vocabulary = Some(value),
                    "caseInsensitive" => grammar.ignores_case = truth(&value)?,
                    _ => {}
                }
            }
        } else if self.scanner.eat_section("tokens") {
            grammar.tokens.extend(self.declared()?);
        } else if self.scanner.eat_section("channels") {
            grammar.channels.extend(self.declared()?);
        } else if self.scanner.eat_word("import") {
            grammar.imports.extend(self.separated(",", |parser| {
                let name = parser.scanner.name()?;
                if parser.scanner.eat("=") { parser.scanner.name() } else { Ok(name) }
            })?);
            self.semicolon()?;
        } else {
            return self.named_action();
        }
        Ok(true)
    }

    /// One `item` or more.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.scanner.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads on from `tokens {` or `channels {`.
    fn declared(&mut self) -> Outcome<Vec<Name>> {
        let mut names = Vec::new();
        while self.scanner.sees_name() {
            names.push(self.scanner.name()?);
            if !self.scanner.eat(",") {
                break;
            }
        }
        self.scanner.expect("}").map(|()| names)
    }

    /// Reads on from `options {`, and gives each name with its value.
    pub fn options(&mut self) -> Outcome<Vec<(Name, Name)>> {
        let mut options = Vec::new();
        while !self.scanner.eat("}") {
            let name = self.scanner.name()?;
            self.scanner.expect("=")?;
            options.push((name, self.value()?));
            self.semicolon()?;
        }
        Ok(options)
    }

    /// The value of an option, without its quotes.
    pub fn value(&mut self) -> Outcome<Name> {
        let mark = self.scanner.mark();
        if self.scanner.sees("'") {
            let text = self.scanner.passage.text()[self.scanner.quoted()?].into();
            return Ok(Name { text, place: self.scanner.previous() });
        } else if self.scanner.sees("{") {
            self.scanner.code()?;
        } else {
            self.separated(".", |parser| parser.scanner.name_or_number())?;
        }
        Ok(Name { text: self.scanner.text_since(mark).into(), place: self.scanner.since(mark) })
    }

    /// Passes `@members { … }` or the like, if it comes.
    pub fn named_action(&mut self) -> Outcome<bool> {
        if !self.scanner.eat("@") {
            return Ok(false);
        }
        self.separated("::", |parser| parser.scanner.name())?;
        self.action().map(|()| true)
    }

    fn action(&mut self) -> Outcome<()> {
        let place = self.code("{")?;
        self.first_action.get_or_insert(place);
        Ok(())
    }

    /// Passes the code that must come here, in this bracket.
    fn code(&mut self, open: &'static str) -> Outcome<Place> {
        match self.scanner.sees(open) {
            true => self.scanner.code(),
            false => Err(self.scanner.unexpected(Antlr::Missing(open))),
        }
    }

    fn rule(&mut self, kind: Kind, mode: Option<Name>) -> Outcome<Rule> {
        let mark = self.scanner.mark();
        let is_fragment = self.scanner.eat_word("fragment");
        if !self.scanner.sees_name() {
            return Err(self.scanner.unexpected(Antlr::Expected("a rule")));
        }
        let name = self.scanner.name()?;
        self.in_lexer = is_token(&name);
        let misplaced = match (kind, self.in_lexer) {
            (_, false) if self.scanner.sees("{") => Some(Antlr::LateDeclaration),
            (_, false) if &*name.text == "import" => Some(Antlr::LateDeclaration),
            (Kind::Parser, true) => Some(Antlr::LexerRuleInParser(name.text.to_string())),
            (Kind::Lexer, false) => Some(Antlr::ParserRuleInLexer(name.text.to_string())),
            (_, false) if is_fragment => Some(Antlr::ParserFragment),
            _ => None,
        };
        if let Some(problem) = misplaced {
            return Err(Diagnostic::new(problem, name.place));
        }
        let ignores_case = self.preamble()?;
        self.scanner.expect(":")?;
        let alternatives = self.alternatives(0)?;
        let commands = self.commands(alternatives.len())?;
        if self.scanner.sees(")") {
            return Err(Diagnostic::new(Problem::Unopened(')'), self.scanner.here()));
        }
        self.semicolon()?;
        let text = self.scanner.text_since(mark);
        while self.scanner.eat_word("catch") {
            self.code("[")?;
            self.action()?;
        }
        if self.scanner.eat_word("finally") {
            self.action()?;
        }
        let predicates = std::mem::take(&mut self.predicates);
        Ok(Rule { name, is_fragment, mode, ignores_case, alternatives, commands, predicates, text })
    }

    /// Passes all between a rule's name and its `:`, and gives its option `caseInsensitive`.
    fn preamble(&mut self) -> Outcome<Option<bool>> {
        let mut ignores_case = None;
        if !self.in_lexer && self.scanner.sees("[") {
            self.scanner.code()?;
        }
        loop {
            if self.scanner.eat_word("returns") || self.scanner.eat_word("locals") {
                self.code("[")?;
            } else if self.scanner.eat_word("throws") {
                self.separated(",", Self::value)?;
            } else if self.scanner.eat_section("options") {
                for (name, value) in self.options()? {
                    if &*name.text == "caseInsensitive" {
                        ignores_case = Some(truth(&value)?);
                    }
                }
            } else if !self.named_action()? {
                return Ok(ignores_case);
            }
        }
    }

    /// The commands after a rule's alternatives, of which there are `count`.
    fn commands(&mut self, count: usize) -> Outcome<Vec<Command>> {
        if !self.scanner.eat("->") {
            return Ok(Vec::new());
        }
        let arrow = self.scanner.previous();
        if !self.in_lexer {
            return Err(Diagnostic::new(Antlr::CommandInParser, arrow));
        }
        let mut commands = self.separated(",", |Parser { scanner, .. }| {
            let name = scanner.name()?;
            if !scanner.eat("(") {
                return Ok(Command { name, argument: None });
            }
            let argument = Some(scanner.name_or_number()?);
            scanner.expect(")").map(|()| Command { name, argument })
        })?;
        // With a capital, a command is a template of the target language, and so an action.
        for Command { name, .. } in
            commands.extract_if(.., |each| TEMPLATES.contains(&&*each.name.text))
        {
            self.first_action.get_or_insert(name.place);
        }
        match count > 1 || self.scanner.sees("|") {
            true => Err(Diagnostic::new(Antlr::MisplacedCommand, arrow)),
            false => Ok(commands),
        }
    }
}

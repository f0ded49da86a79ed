//! Gathers the definitions of a body and of all that it includes.

use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::bare_words;
use super::loaded::{Loaded, Setting, Start};
use super::store::{Files, Folder, Store};
use crate::diagnostic::{
    Diagnostic, Doubt, Limit, Notation, Place, Problem, Reading, Report, Warning,
};
use crate::id::Id;
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Alphabet, Definition, Form, fold};
use crate::notation::body::{BareWords, Body, Continued, Import, Imported, Input, Item};
use crate::notation::native::{self, Token};
use crate::notation::passage::Passage;
use crate::notation::table::{self, Choice};
use crate::notation::unit::UnitId;

/// What a source inherits from the one that includes it.
#[derive(Clone)]
pub struct Context {
    pub folder: Folder,
    pub alphabet: Option<Alphabet>,
    pub ignores_code: bool,
    pub has_empty_elements: bool,
}

impl Context {
    /// Nothing is said about how to read the files in `folder`.
    pub fn new(folder: Folder) -> Self {
        Self { folder, alphabet: None, ignores_code: false, has_empty_elements: false }
    }
}

/// A file's identity, and the notation that the user states for it.
type FileKey = (PathBuf, Option<Notation>);

#[derive(Default)]
pub struct Loader {
    pub loaded: Loaded,
    pub report: Report,
    store: Store,
    /// The chain of files being read: each one's identity, and its name in messages.
    open: Vec<(PathBuf, PathBuf)>,
    /// The source that each file has become, under each alphabet and each form of lists.
    seen: FxHashMap<(FileKey, Option<Alphabet>, bool), Option<UnitId>>,
    /// The files whose own rules are the same in any alphabet, with what they include.
    bodies: FxHashMap<FileKey, (UnitId, Vec<Import>)>,
    continued: Vec<Continued>,
    /// Each with the indices of its source's definitions.
    bare_words: Vec<(Range<usize>, BareWords)>,
    large_classes: usize,
}

impl Loader {
    pub fn new(files: Files) -> Self {
        Self { store: Store { files, ..Store::default() }, ..Self::default() }
    }

    /// Counts bytes of source. Past the limit, nothing more is to be read.
    pub fn admit(&mut self, size: usize, place: &Place) -> bool {
        let was_full = self.store.is_full();
        self.store.size += size;
        if self.store.is_full() && !was_full {
            self.fail(Diagnostic::new(Limit::SourceSize, place.clone()));
        }
        !self.store.is_full()
    }

    fn fail(&mut self, error: Diagnostic) {
        self.report.push(error);
        self.loaded.incomplete = true;
    }

    /// All that was read. Only now is it known which lines of words are names.
    pub fn finish(mut self) -> (Loaded, Report, Vec<PathBuf>) {
        let rules = self.loaded.definitions.iter().map(|(_, rule)| &*rule.name.text);
        let defined: FxHashSet<_> = rules.chain(core_rules::NAMES).map(fold).collect();
        for Continued { rule, words, body } in self.continued {
            if words.iter().all(|word| defined.contains(word)) {
                let (_, rule) = &mut self.loaded.definitions[rule];
                rule.body = body;
                rule.text.extend(words.iter().flat_map(|word| [" ", word]));
            }
        }
        bare_words::settle(self.bare_words, &mut self.loaded, &mut self.report);
        (self.loaded, self.report, self.store.read)
    }

    fn define(&mut self, unit: UnitId, definition: Definition) {
        // An ANTLR grammar names its start, and a lexer grammar has none.
        if !definition.is_replacement()
            && !definition.is_example()
            && definition.form != Form::Antlr
        {
            self.loaded.start.get_or_insert(Start::FirstRule(self.loaded.definitions.len()));
        }
        self.loaded.definitions.push((unit, definition));
    }

    /// Loads a text that is in no file of its own.
    pub fn inline(&mut self, choice: Choice, passage: &Passage, context: &Context) -> UnitId {
        let body = self.parse(choice, passage, false, context);
        self.add(body, None, context).0
    }

    /// Loads the macro's body.
    pub fn tokens(&mut self, tokens: Vec<Token>, context: &Context) {
        let body = native::parse(tokens, &mut self.large_classes, &mut self.report);
        self.add(body, None, context);
    }

    /// `guessed` says that the text's encoding was a guess.
    fn parse(
        &mut self,
        choice: Choice,
        passage: &Passage,
        guessed: bool,
        context: &Context,
    ) -> Body {
        let Self { store, large_classes, report, .. } = self;
        let Context { ref folder, alphabet, ignores_code, has_empty_elements } = *context;
        let beside = &mut |name: &str, place: &Place| store.open(name.as_ref(), folder, place);
        let (notation, is_stated) = (choice.notation(), matches!(choice, Choice::Stated(_)));
        let mut body = table::reader(notation)(Input {
            passage,
            guessed,
            alphabet,
            ignores_code,
            has_empty_elements,
            is_stated,
            beside,
            large_classes,
            report,
        });
        body.unit.notation = Some(notation);
        if let (Choice::AbnfOrIso, Some(Item::Rule(first))) = (choice, body.items.first()) {
            self.report.add(Warning::Doubt(Doubt::AbnfOrIso), first.name.place.clone());
        }
        if !matches!(notation, Notation::Abnf | Notation::Antlr | Notation::Murex) {
            self.loaded.notations.push((passage.name(), notation));
        }
        self.loaded.alphabets.extend(body.alphabet.map(|alphabet| (passage.name(), alphabet)));
        body
    }

    /// Loads a body, and gives what it includes.
    fn add(&mut self, body: Body, path: Option<&Path>, context: &Context) -> (UnitId, Vec<Import>) {
        let unit = UnitId::new(self.loaded.units.len());
        self.loaded.units.push(body.unit.in_file(path));
        let first = self.loaded.definitions.len();
        let moved = |reading: Continued| Continued { rule: first + reading.rule, ..reading };
        self.continued.extend(body.continued.into_iter().map(moved));
        let rules = first..first + body.items.len();
        self.bare_words.extend(body.bare_words.map(|words| (rules, words)));
        self.loaded.incomplete |= body.incomplete;
        self.loaded.options.merge(body.options);
        if let Some(names) = body.keep {
            let names = names.into_iter().map(|name| (Some(unit), name));
            self.loaded.keep.get_or_insert_default().extend(names);
        }
        self.loaded
            .keep_skipped
            .extend(body.keep_skipped.into_iter().map(|name| (Some(unit), name)));
        self.loaded.skip.extend(Setting::all(unit, body.skip));
        self.loaded.word.extend(Setting::all(unit, body.word));
        self.loaded.tokens.extend(body.tokens.into_iter().map(|name| (unit, name)));
        // Before the items, so that it wins over them and over the starts of included files.
        if let Some(start) = body.start {
            self.loaded.start.get_or_insert(Start::Expression(self.loaded.expressions.len()));
            self.loaded.expressions.push((unit, start));
        }
        let mut imports = Vec::new();
        for item in body.items {
            match item {
                Item::Rule(definition) => self.define(unit, definition),
                Item::Import(import) => {
                    let unit = self.import(&import, context);
                    if let Some((unit, alias)) = unit.zip(import.alias.as_ref()) {
                        self.loaded.units[unit.index()].aliases.push(alias.text.to_string());
                    }
                    imports.push(import);
                }
            }
        }
        (unit, imports)
    }

    fn import(&mut self, import: &Import, context: &Context) -> Option<UnitId> {
        let context = &Context {
            folder: context.folder.clone(),
            alphabet: import.alphabet.or(context.alphabet),
            ignores_code: import.ignores_code || context.ignores_code,
            has_empty_elements: import.has_empty_elements || context.has_empty_elements,
        };
        let known = self.loaded.units.len();
        let stated = import.notation.map(Choice::Stated);
        let unit = match &import.what {
            Imported::Ebnf(passage) => {
                let found = || table::choose_ebnf(passage.text());
                Some(self.inline(stated.unwrap_or_else(found), passage, context))
            }
            Imported::Abnf(passage) => {
                Some(self.inline(stated.unwrap_or(Choice::Found(Notation::Abnf)), passage, context))
            }
            Imported::File(path, place) => {
                self.file(Path::new(path), import.notation, place, context)
            }
        };
        if import.ignores_case {
            for index in (known..self.loaded.units.len()).chain(unit.map(UnitId::index)) {
                self.loaded.units[index].ignores_case = true;
            }
        }
        unit
    }

    /// Loads the file that is named at `place`, unless it has been loaded in the same way before.
    pub fn file(
        &mut self,
        path: &Path,
        stated: Option<Notation>,
        place: &Place,
        context: &Context,
    ) -> Option<UnitId> {
        self.try_file(path, stated, place, context).unwrap_or_else(|problem| {
            self.fail(Diagnostic::new(problem, place.clone()));
            None
        })
    }

    fn try_file(
        &mut self,
        path: &Path,
        stated: Option<Notation>,
        place: &Place,
        context: &Context,
    ) -> Result<Option<UnitId>, Problem> {
        let folder = &context.folder;
        let (identity, shown) = (self.store.identity(path, folder)?, folder.shown(path));
        if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            let cycle = self.open[first..].iter().map(|(_, shown)| shown.clone());
            return Err(Problem::IncludeCycle(cycle.chain([shown]).collect()));
        }
        if self.open.len() >= Limit::IncludeDepth.value() {
            return Err(Limit::IncludeDepth.into());
        }
        let file = (identity.clone(), stated);
        let key = (file.clone(), context.alphabet, context.has_empty_elements);
        if self.store.is_full() || self.seen.contains_key(&key) {
            return Ok(self.seen.get(&key).copied().flatten());
        }
        self.seen.insert(key.clone(), None);

        let inner = Context { folder: folder.of(path), ..*context };
        let unit = if let Some((unit, imports)) = self.bodies.get(&file).cloned() {
            // Its own rules are the same in any alphabet, but those of its ABNF need not be.
            self.open.push((identity, shown));
            for import in imports
                .iter()
                .filter(|import| import.alphabet.is_none() || inner.has_empty_elements)
            {
                self.import(import, &inner);
            }
            self.open.pop();
            unit
        } else {
            let (passage, guessed) = self.store.open(path, folder, place)?;
            let choice = match stated.map_or_else(
                || table::choose(path, passage.text()),
                |stated| Ok(Choice::Stated(stated)),
            ) {
                Ok(choice) => choice,
                Err(tool) => {
                    self.fail(Diagnostic::new(Reading::Foreign(tool), passage.place(0..0)));
                    return Ok(None);
                }
            };
            let body = self.parse(choice, &passage, guessed, &inner);
            let has_alphabet = body.alphabet.is_some();
            self.open.push((identity, shown));
            let (unit, imports) = self.add(body, Some(path), &inner);
            self.open.pop();
            if !has_alphabet {
                self.bodies.insert(file, (unit, imports));
            }
            unit
        };
        self.seen.insert(key, Some(unit));
        Ok(Some(unit))
    }
}

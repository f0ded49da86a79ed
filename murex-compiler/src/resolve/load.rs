//! Gathers the definitions of a body and of all that it includes.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::loaded::{Loaded, Setting, Start};
use crate::diagnostic::{Base, Diagnostic, Limit, Origin, Place, Problem, Report, Source};
use crate::id::Id;
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Alphabet, Definition, fold};
use crate::notation::body::{self, Body, Continued, Import, Imported, Input, Item};
use crate::notation::encoding::{self, Decoded};
use crate::notation::native::{self, Token};
use crate::notation::passage::Passage;
use crate::notation::unit::UnitId;
use crate::notation::{document, ebnf, table};

/// Where the paths in one body lead.
#[derive(Clone)]
pub struct Folder {
    actual: PathBuf,
    /// What messages call it: they stay short, and the same on every machine.
    shown: PathBuf,
    base: Base,
}

impl Folder {
    pub fn manifest(actual: PathBuf) -> Self {
        Self { actual, shown: PathBuf::new(), base: Base::Manifest }
    }

    pub fn working() -> Self {
        Self { actual: PathBuf::new(), shown: PathBuf::new(), base: Base::WorkingDirectory }
    }
}

/// Where included files come from.
#[derive(Clone, Debug, Default)]
pub enum Files {
    #[default]
    Disk,
    Forbidden,
    /// Each name with its text. There are no others, and the folders of a path do not count.
    Given(Arc<[(PathBuf, String)]>),
}

/// What a source inherits from the one that includes it.
#[derive(Clone)]
pub struct Context {
    pub folder: Folder,
    pub alphabet: Option<Alphabet>,
}

#[derive(Default)]
pub struct Loader {
    pub loaded: Loaded,
    pub report: Report,
    store: Files,
    /// The absolute path of each file that was read.
    files: Vec<PathBuf>,
    /// The chain of files being read: each one's identity, and its name in messages.
    open: Vec<(PathBuf, PathBuf)>,
    /// The source that each file has become, under each alphabet that it was included with.
    seen: FxHashMap<(PathBuf, Option<Alphabet>), Option<UnitId>>,
    /// The files whose own rules are the same in any alphabet, with what they include.
    bodies: FxHashMap<PathBuf, (UnitId, Vec<Import>)>,
    continued: Vec<Continued>,
    size: usize,
    large_classes: usize,
}

impl Loader {
    pub fn new(store: Files) -> Self {
        Self { store, ..Self::default() }
    }

    /// Counts bytes of source. Past the limit, nothing more is to be read.
    pub fn admit(&mut self, size: usize, place: &Place) -> bool {
        let limit = Limit::SourceSize.value();
        if self.size <= limit && self.size + size > limit {
            self.fail(Diagnostic::new(Limit::SourceSize, place.clone()));
        }
        self.size += size;
        self.size <= limit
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
        (self.loaded, self.report, self.files)
    }

    fn define(&mut self, unit: UnitId, definition: Definition) {
        if !definition.is_replacement() && !definition.is_example() {
            self.loaded.start.get_or_insert(Start::FirstRule(self.loaded.definitions.len()));
        }
        self.loaded.definitions.push((unit, definition));
    }

    /// Loads a text that is in no file of its own.
    pub fn inline(&mut self, read: body::Read, passage: &Passage, context: &Context) -> UnitId {
        let body = self.parse(read, passage, false, context);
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
        read: body::Read,
        passage: &Passage,
        guessed: bool,
        context: &Context,
    ) -> Body {
        let Self { large_classes, report, .. } = self;
        let body =
            read(Input { passage, guessed, alphabet: context.alphabet, large_classes, report });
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
        let context =
            &Context { alphabet: import.alphabet.or(context.alphabet), ..context.clone() };
        let known = self.loaded.units.len();
        let unit = match &import.what {
            Imported::Ebnf(passage) => Some(self.inline(ebnf::read, passage, context)),
            Imported::Abnf(passage) => Some(self.inline(document::read, passage, context)),
            Imported::File(path, place) => self.file(Path::new(path), place, context),
        };
        if import.ignores_case {
            for index in (known..self.loaded.units.len()).chain(unit.map(UnitId::index)) {
                self.loaded.units[index].ignores_case = true;
            }
        }
        unit
    }

    /// Loads the file that is named at `place`, unless it has been loaded in the same way before.
    pub fn file(&mut self, path: &Path, place: &Place, context: &Context) -> Option<UnitId> {
        self.try_file(path, place, context).unwrap_or_else(|problem| {
            self.fail(Diagnostic::new(problem, place.clone()));
            None
        })
    }

    fn try_file(
        &mut self,
        path: &Path,
        place: &Place,
        context: &Context,
    ) -> Result<Option<UnitId>, Problem> {
        let folder = &context.folder;
        let (actual, shown) = (folder.actual.join(path), folder.shown.join(path));
        let identity = match self.store {
            // A pipe has no canonical path, and is readable all the same.
            Files::Disk => actual.canonicalize().unwrap_or_else(|_| actual.clone()),
            Files::Forbidden => return Err(Problem::FilesForbidden),
            Files::Given(_) => actual.file_name().unwrap_or_default().into(),
        };
        if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            let cycle = self.open[first..].iter().map(|(_, shown)| shown.clone());
            return Err(Problem::IncludeCycle(cycle.chain([shown]).collect()));
        }
        if self.open.len() >= Limit::IncludeDepth.value() {
            return Err(Limit::IncludeDepth.into());
        }
        let key = (identity.clone(), context.alphabet);
        if !self.admit(0, place) || self.seen.contains_key(&key) {
            return Ok(self.seen.get(&key).copied().flatten());
        }
        self.seen.insert(key.clone(), None);

        let parent = |path: &Path| path.parent().map(Path::to_owned).unwrap_or_default();
        let inner =
            Folder { actual: parent(&actual), shown: parent(&shown), base: Base::IncludingFile };
        let inner = Context { folder: inner, ..*context };
        let unit = if let Some((unit, imports)) = self.bodies.get(&identity).cloned() {
            // Its own rules are the same in any alphabet, but those of its ABNF need not be.
            self.open.push((identity, shown));
            for import in imports.iter().filter(|import| import.alphabet.is_none()) {
                self.import(import, &inner);
            }
            self.open.pop();
            unit
        } else {
            let relative_to = path.is_relative().then_some(folder.base);
            let Some(decoded) = self.read(&actual, &shown, relative_to, place)? else {
                return Ok(None);
            };
            let source = Source::new(Origin::File(shown.clone()), decoded.text, place.anchor());
            let read = table::reader(path, &source.text);
            let body = self.parse(read, &Passage::whole(source), decoded.guessed, &inner);
            let has_alphabet = body.alphabet.is_some();
            self.open.push((identity.clone(), shown));
            let (unit, imports) = self.add(body, Some(path), &inner);
            self.open.pop();
            if !has_alphabet {
                self.bodies.insert(identity, (unit, imports));
            }
            unit
        };
        self.seen.insert(key, Some(unit));
        Ok(Some(unit))
    }

    /// The text of a file, unless it is over the limit.
    fn read(
        &mut self,
        actual: &Path,
        shown: &Path,
        relative_to: Option<Base>,
        place: &Place,
    ) -> Result<Option<Decoded>, Problem> {
        let mut bytes = Vec::new();
        let most = Limit::SourceSize.value() as u64 + 1;
        if let Files::Given(files) = &self.store {
            let file = files.iter().find(|(name, _)| actual.ends_with(name));
            bytes = file.ok_or_else(|| Problem::NotGiven(shown.into()))?.1.clone().into_bytes();
        } else {
            let unreadable = |cause: io::Error| Problem::Unreadable {
                path: shown.into(),
                cause: Arc::new(cause),
                relative_to,
            };
            let file = File::open(actual).map_err(unreadable)?;
            file.take(most).read_to_end(&mut bytes).map_err(unreadable)?;
        }
        self.files.push(std::path::absolute(actual).unwrap_or_else(|_| actual.into()));
        if !self.admit(bytes.len(), place) {
            return Ok(None);
        }
        encoding::decode(&bytes).map(Some).ok_or_else(|| Problem::NotText(shown.into()))
    }
}

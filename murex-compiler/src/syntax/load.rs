//! Gathers the definitions of a body and of all that it includes.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::{Alphabet, Definition, Expr, Options};
use super::native::{self, Item, Token};
use super::passage::Passage;
use super::{abnf, encoding};
use crate::diagnostic::{Base, Diagnostic, Limit, Origin, Place, Problem, Report, Source};
use crate::id::{Id, id};

id!(
    /// A body, a file or an `abnf(…)` item, numbered as they are opened.
    pub UnitId
);

impl UnitId {
    /// The grammar that the user named, as against what it includes.
    pub const ROOT: Self = Self(0);
}

/// All that the sources say, with includes in the place of their items.
#[derive(Default)]
pub struct Loaded {
    pub options: Options,
    pub definitions: Vec<(UnitId, Definition)>,
    /// The start expressions of all bodies.
    pub expressions: Vec<Expr>,
    pub start: Option<Start>,
    /// Each ABNF source, and how it was read.
    pub alphabets: Vec<(String, Alphabet)>,
    /// Some source could not be read, so a name may look unknown and not be.
    pub incomplete: bool,
}

/// An index into [`Loaded::definitions`] or [`Loaded::expressions`].
#[derive(Clone, Copy)]
pub enum Start {
    FirstRule(usize),
    Expression(usize),
}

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

/// What a source inherits from the one that includes it.
#[derive(Clone)]
pub struct Context {
    /// `None` forbids reading files.
    pub folder: Option<Folder>,
    pub alphabet: Option<Alphabet>,
}

#[derive(Default)]
pub struct Loader {
    pub loaded: Loaded,
    pub report: Report,
    /// The absolute path of each file that was read.
    pub files: Vec<PathBuf>,
    /// The chain of files being read: each one's identity, and its name in messages.
    open: Vec<(PathBuf, PathBuf)>,
    seen: FxHashSet<(PathBuf, Option<Alphabet>)>,
    units: usize,
    size: usize,
    large_classes: usize,
}

impl Loader {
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

    fn new_unit(&mut self) -> UnitId {
        self.units += 1;
        UnitId::new(self.units - 1)
    }

    fn define(&mut self, unit: UnitId, definition: Definition) {
        self.loaded.start.get_or_insert(Start::FirstRule(self.loaded.definitions.len()));
        self.loaded.definitions.push((unit, definition));
    }

    /// Loads a text in the macro's syntax. `guessed` says that its encoding was a guess.
    pub fn text(&mut self, source: &Arc<Source>, guessed: bool, context: &Context) {
        match native::from_text::lex(source, guessed, &mut self.report) {
            Ok(tokens) => self.tokens(tokens, context),
            Err(error) => self.fail(error),
        }
    }

    pub fn tokens(&mut self, tokens: Vec<Token>, context: &Context) {
        let unit = self.new_unit();
        let body = native::parse(tokens, &mut self.large_classes, &mut self.report);
        self.loaded.incomplete |= body.incomplete;
        self.loaded.options.merge(body.options);
        // Before the items, so that it wins over them and over the starts of included files.
        if let Some(start) = body.start {
            self.loaded.start.get_or_insert(Start::Expression(self.loaded.expressions.len()));
            self.loaded.expressions.push(start);
        }
        for item in body.items {
            match item {
                Item::Rule(definition) => self.define(unit, definition),
                Item::Abnf { passage, alphabet } => {
                    self.abnf(&passage, alphabet.or(context.alphabet));
                }
                Item::Include { path, place, alphabet } => {
                    let alphabet = alphabet.or(context.alphabet);
                    self.file(Path::new(&path), &place, &Context { alphabet, ..context.clone() });
                }
            }
        }
    }

    pub fn abnf(&mut self, passage: &Passage, alphabet: Option<Alphabet>) {
        let unit = self.new_unit();
        let errors = self.report.errors();
        let (definitions, alphabet) = abnf::parse(passage, alphabet, &mut self.report);
        self.loaded.incomplete |= self.report.errors() > errors;
        self.loaded.alphabets.push((passage.name(), alphabet));
        for definition in definitions {
            self.define(unit, definition);
        }
    }

    /// Loads the file that is named at `place`, unless it has been loaded in the same way before.
    pub fn file(&mut self, path: &Path, place: &Place, context: &Context) {
        if let Err(problem) = self.try_file(path, place, context) {
            self.fail(Diagnostic::new(problem, place.clone()));
        }
    }

    fn try_file(&mut self, path: &Path, place: &Place, context: &Context) -> Result<(), Problem> {
        let folder = context.folder.as_ref().ok_or(Problem::FilesForbidden)?;
        let (actual, shown) = (folder.actual.join(path), folder.shown.join(path));
        // A pipe has no canonical path, and is readable all the same.
        let identity = actual.canonicalize().unwrap_or_else(|_| actual.clone());
        if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            let cycle = self.open[first..].iter().map(|(_, shown)| shown.clone());
            return Err(Problem::IncludeCycle(cycle.chain([shown]).collect()));
        }
        if self.open.len() >= Limit::IncludeDepth.value() {
            return Err(Limit::IncludeDepth.into());
        }
        if !self.admit(0, place) || !self.seen.insert((identity.clone(), context.alphabet)) {
            return Ok(());
        }

        let mut bytes = Vec::new();
        let most = Limit::SourceSize.value() as u64 + 1;
        File::open(&actual).and_then(|file| file.take(most).read_to_end(&mut bytes)).map_err(
            |cause| Problem::Unreadable {
                path: shown.clone(),
                cause: Arc::new(cause),
                relative_to: path.is_relative().then_some(folder.base),
            },
        )?;
        self.files.push(std::path::absolute(&actual).unwrap_or_else(|_| actual.clone()));
        if !self.admit(bytes.len(), place) {
            return Ok(());
        }
        let decoded = encoding::decode(&bytes).ok_or_else(|| Problem::NotText(shown.clone()))?;
        let source = Source::new(Origin::File(shown.clone()), decoded.text, place.anchor());

        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("murex")) {
            let parent = |path: &Path| path.parent().map(Path::to_owned).unwrap_or_default();
            let folder = Folder {
                actual: parent(&actual),
                shown: parent(&shown),
                base: Base::IncludingFile,
            };
            self.open.push((identity, shown));
            self.text(&source, decoded.guessed, &Context { folder: Some(folder), ..*context });
            self.open.pop();
        } else {
            self.abnf(&Passage::whole(source), context.alphabet);
        }
        Ok(())
    }
}

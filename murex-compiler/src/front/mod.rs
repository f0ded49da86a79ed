//! The front end's stages in order: from what people write to a grammar of terms.
//!
//! `conditions` has `-`, `&` and `!` compiled away, `listing` and `catalog` show the rules to people,
//! and `merge` makes one body of all sources.

// Each module uses those above it and none below.
mod parsed;

mod bulk;
mod conditions;
mod listing;
mod merge;

pub mod catalog;

use std::ops::Range;
use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};

use self::catalog::{Catalog, Selection};
pub use self::listing::{Listed, Listing};
pub use self::merge::Merged;
pub use self::parsed::Parsed;
use crate::diagnostic::{Error, Notation, Origin, Place, Report, Source};
use crate::lower::{self, Entries, Lowered};
pub use crate::notation::ast::Alphabet;
use crate::notation::ast::Name;
use crate::notation::native;
use crate::notation::passage::Passage;
use crate::notation::table::{self, Choice};
use crate::resolve::check;
use crate::resolve::load::{Context, Loader};
use crate::resolve::loaded::Loaded;
use crate::resolve::names::{Names, Scope};
pub use crate::resolve::store::Files;
use crate::resolve::store::Folder;
use crate::term::Id;

/// The grammar that the user names.
#[derive(Clone, Debug)]
pub enum Root {
    File(PathBuf),
    /// A string, and the notation that its constructor is for.
    Text(Notation, String),
}

/// A grammar outside the macro, with what the command line can add to it.
#[derive(Clone, Debug)]
pub struct Request {
    pub root: Root,
    pub includes: Vec<PathBuf>,
    pub start: Option<String>,
    /// Takes the place of `#![keep(…)]`.
    pub keep: Option<Vec<String>>,
    /// Adds to `#![keep_skipped(…)]`.
    pub keep_skipped: Vec<String>,
    pub alphabet: Option<Alphabet>,
    /// As `#[ignore_code]` before each file.
    pub ignores_code: bool,
    /// As `#[empty_elements]` before each file.
    pub has_empty_elements: bool,
    /// What the user says that the root is in.
    pub notation: Option<Notation>,
    pub files: Files,
}

pub fn from_request(request: &Request) -> Result<Parsed, Error> {
    resolve(load(request), request.start.as_deref(), &[], Entries::default())
}

/// The rules as their sources state them.
pub fn listing(request: &Request, selection: Selection) -> Result<Listing, Error> {
    let (loaded, mut report, _) = load(request).finish();
    let rules = match selection {
        Selection::Reached => {
            let (names, lowered) =
                analyse(&loaded, (request.start.as_deref(), Entries::default()), &mut report);
            listing::reached(&names, &lowered.reached)
        }
        Selection::All => listing::all(&loaded),
    };
    Ok(Listing { rules, notations: loaded.notations, warnings: report.finish()? })
}

/// The rules as they were written, with what each name means.
pub fn catalog(request: &Request, selection: Selection) -> Result<Catalog, Error> {
    let (loaded, mut report, _) = load(request).finish();
    if selection == Selection::All && loaded.start.is_none() && report.errors() == 0 {
        report.add(loaded.lack_of_rules(), Place::Whole);
    }
    let start = request.start.as_deref();
    let (names, reached) = match selection {
        Selection::Reached => {
            let (names, lowered) = analyse(&loaded, (start, Entries::default()), &mut report);
            (names, Some(lowered.reached))
        }
        // A mistake in the use of a name is no reason to hide any rule.
        Selection::All => (Names::new(&loaded, &mut Report::default()), None),
    };
    let warnings = report.finish()?;
    Ok(Catalog::new(&loaded, &names, reached, start.is_none(), warnings))
}

/// The grammar as one body in the macro's syntax.
pub fn merged(request: &Request) -> Result<Merged, Error> {
    let (loaded, mut report, _) = load(request).finish();
    let (names, lowered) =
        analyse(&loaded, (request.start.as_deref(), Entries::default()), &mut report);
    Ok(merge::merge(&loaded, &names, &lowered.tokens, request.start.as_deref(), report.finish()?))
}

/// The extent of each token of a text in the macro's syntax, unless it cannot be cut into tokens.
pub fn lexemes(body: &str) -> Option<Vec<Range<usize>>> {
    let source = Source::new(Origin::Inline("<body>"), body.to_owned(), None);
    let tokens = native::from_text::lex(&source, false, &mut Report::default()).ok()?;
    let range = |token: native::Token| match token.place {
        Place::Text(_, range) => Some(range),
        Place::Whole | Place::Tokens(_) => None,
    };
    tokens.into_iter().map(range).collect()
}

fn load(request: &Request) -> Loader {
    let context = Context {
        folder: Folder::working(),
        alphabet: request.alphabet,
        ignores_code: request.ignores_code,
        has_empty_elements: request.has_empty_elements,
    };
    let mut loader = Loader::new(request.files.clone());
    match &request.root {
        Root::File(path) => _ = loader.file(path, request.notation, &Place::Whole, &context),
        Root::Text(_, text) if !loader.admit(text.len(), &Place::Whole) => {}
        Root::Text(usual, text) => {
            let choice = match (request.notation, *usual) {
                (Some(stated), _) => Choice::Stated(stated),
                (None, Notation::W3cEbnf) => table::choose_ebnf(text),
                (None, Notation::Bnf) => table::choose_bnf(text),
                (None, usual) => Choice::Found(usual),
            };
            let passage = match usual {
                // Rust reads CRLF in a literal as LF.
                Notation::Murex => Passage::inline("<body>", &text.replace("\r\n", "\n")),
                Notation::Abnf => Passage::inline("<abnf>", text),
                Notation::Gbnf => Passage::inline("<gbnf>", text),
                Notation::Bnf => Passage::inline("<bnf>", text),
                _ => Passage::inline("<ebnf>", text),
            };
            loader.inline(choice, &passage, &context);
        }
    }
    for path in &request.includes {
        loader.file(path, None, &Place::Whole, &context);
    }
    let name = |text: &String| Name { text: text.as_str().into(), place: Place::Whole };
    loader.loaded.keep_skipped.extend(request.keep_skipped.iter().map(|text| (None, name(text))));
    if let Some(names) = &request.keep {
        loader.loaded.keep = Some(names.iter().map(|text| (None, name(text))).collect());
    }
    loader
}

/// What a macro makes of its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product<'a> {
    /// Ignores `#![keep(…)]`, but for `#![unambiguous]`.
    Recognizer,
    Parser,
    /// Ignores it, and asks what these names mean.
    Values(&'a [String], Entries<'a>),
}

/// Reads the macro's body. Also gives the span for each index of a [`Place::Tokens`].
pub fn from_macro(
    body: TokenStream,
    manifest: PathBuf,
    product: Product,
) -> (Result<Parsed, Error>, Vec<Span>) {
    let mut loader = Loader::default();
    let flat = native::from_macro::flatten(body, &mut loader.report);
    if flat.is_refused {
        return (Err(Error::REPORTED), flat.spans);
    }
    if loader.admit(flat.size, &Place::Whole) {
        loader.tokens(flat.tokens, &Context::new(Folder::manifest(manifest)));
    }
    let is_checked = product == Product::Recognizer && loader.loaded.options.unambiguous.is_some();
    if product != Product::Parser && !is_checked {
        loader.loaded.keep = None;
    }
    let (asked, entries) = match product {
        Product::Values(names, entries) => (names, entries),
        _ => Default::default(),
    };
    (resolve(loader, None, asked, entries), flat.spans)
}

fn analyse<'a>(
    loaded: &'a Loaded,
    start: (Option<&str>, Entries),
    report: &mut Report,
) -> (Names<'a>, Lowered) {
    let names = Names::new(loaded, report);
    check::check(loaded, &names, report);
    // What the start reaches is uncertain while anything is broken.
    let lowered = match report.errors() {
        0 => lower::lower(loaded, &names, start, report),
        _ => Lowered::default(),
    };
    (names, lowered)
}

fn resolve(
    loader: Loader,
    start: Option<&str>,
    asked: &[String],
    entries: Entries,
) -> Result<Parsed, Error> {
    let (loaded, mut report, files) = loader.finish();
    let (names, Lowered { mut written, kept, rules, guards, lexicon, .. }) =
        analyse(&loaded, (start, entries), &mut report);
    let mut lexer = None;
    if let (Some(lexicon), Some(option), 0) = (lexicon, &loaded.options.lexer, report.errors()) {
        let built = conditions::lexer(&written, lexicon, (option, &guards), &mut report)?;
        (lexer, written) = (Some(built.0), built.1);
    }
    let warnings = report.finish()?;
    let answer = |text: &String| {
        let entry = names
            .find(&Name { text: text.as_str().into(), place: Place::Whole }, Scope::Outside)
            .ok()?;
        let versions = names.with_local_versions(entry);
        let meant: Vec<_> = versions.filter_map(|entry| rules[entry.index()]).collect();
        (!meant.is_empty()).then(|| (text.clone(), meant))
    };
    let answers = asked.iter().filter_map(answer).collect();
    let Loaded { alphabets, notations, options, .. } = loaded;
    Ok(Parsed {
        grammar: conditions::plain(lexer.as_ref().map_or(&written, |lexer| &lexer.flat), &guards)?,
        lexer,
        written,
        kept,
        answers,
        alphabets,
        notations,
        warnings,
        files,
        options,
        guards,
    })
}

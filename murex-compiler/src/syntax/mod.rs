//! The front end: from what people write to a [`Grammar`].
//!
//! Four notations (`native`, `abnf`, `regex`, `textbook`) are parsed into one `ast`. `load` follows
//! includes, `names` joins all definitions into one name space, `check` looks at every expression,
//! and `lower` turns those that the start reaches into terms. `keep` picks the rules for trees.

mod abnf;
mod ast;
mod check;
mod encoding;
mod keep;
mod load;
mod lower;
mod names;
mod native;
mod passage;
mod regex;
mod textbook;
mod utf8;

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};

pub use self::ast::Alphabet;
use self::ast::{Name, Options};
use self::load::{Context, Folder, Loaded, Loader};
use self::names::Names;
use self::passage::Passage;
use crate::diagnostic::{Diagnostic, Error, Origin, Place, Source};
use crate::term::{Grammar, RuleId, Written};

/// The grammar that the user names.
#[derive(Clone, Debug)]
pub enum Root {
    File(PathBuf),
    Body(String),
    Abnf(String),
}

/// A grammar outside the macro, with what the command line can add to it.
#[derive(Clone, Debug)]
pub struct Request {
    pub root: Root,
    pub includes: Vec<PathBuf>,
    pub start: Option<String>,
    /// Takes the place of `#![keep(…)]`.
    pub keep: Option<Vec<String>>,
    pub alphabet: Option<Alphabet>,
    pub may_read_files: bool,
}

/// A grammar as written, before any table is built.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The rules that the start reaches.
    pub grammar: Grammar,
    /// The same, with what trees need.
    pub written: Written,
    /// The rules of `written` that have nodes, in ascending order.
    pub kept: Vec<RuleId>,
    /// Each ABNF source by name, and how it was read.
    pub alphabets: Vec<(String, Alphabet)>,
    /// The warnings.
    pub warnings: Vec<Diagnostic>,
    /// The absolute path of each file that was read.
    pub files: Vec<PathBuf>,
    pub(crate) options: Options,
}

pub fn from_request(request: &Request) -> Result<Parsed, Error> {
    let folder = request.may_read_files.then(Folder::working);
    let context = Context { folder, alphabet: request.alphabet };
    let inline = |name, text: &str| Source::new(Origin::Inline(name), text.to_owned(), None);
    let mut loader = Loader::default();
    match &request.root {
        Root::File(path) => loader.file(path, &Place::Whole, &context),
        Root::Body(text) | Root::Abnf(text) if !loader.admit(text.len(), &Place::Whole) => {}
        // Rust reads CRLF in a literal as LF.
        Root::Body(text) => {
            loader.text(&inline("<body>", &text.replace("\r\n", "\n")), false, &context);
        }
        Root::Abnf(text) => loader.abnf(&Passage::whole(inline("<abnf>", text)), context.alphabet),
    }
    for path in &request.includes {
        loader.file(path, &Place::Whole, &context);
    }
    if let Some(names) = &request.keep {
        let name = |text: &String| Name { text: text.as_str().into(), place: Place::Whole };
        loader.loaded.options.keep = Some(names.iter().map(name).collect());
    }
    resolve(loader, request.start.as_deref())
}

/// What a macro makes of its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// Ignores `#![keep(…)]`.
    Recognizer,
    Parser,
}

/// Reads the macro's body. Also gives the span for each index of a [`Place::Tokens`].
pub fn from_macro(
    body: TokenStream,
    manifest: PathBuf,
    product: Product,
) -> (Result<Parsed, Error>, Vec<Span>) {
    let mut loader = Loader::default();
    let flat = native::from_macro::flatten(body, &mut loader.report);
    if loader.admit(flat.size, &Place::Whole) {
        let context = Context { folder: Some(Folder::manifest(manifest)), alphabet: None };
        loader.tokens(flat.tokens, &context);
    }
    if product == Product::Recognizer {
        loader.loaded.options.keep = None;
    }
    (resolve(loader, None), flat.spans)
}

fn resolve(loader: Loader, start: Option<&str>) -> Result<Parsed, Error> {
    let Loader { loaded, mut report, files, .. } = loader;
    let names = Names::new(&loaded, &mut report);
    check::check(&loaded, &names, &mut report);
    // What the start reaches is uncertain while anything is broken.
    let (written, kept) = match report.errors() {
        0 => lower::lower(&loaded, &names, start, &mut report),
        _ => Default::default(),
    };
    let warnings = report.finish()?;
    let Loaded { alphabets, options, .. } = loaded;
    Ok(Parsed { grammar: written.plain(), written, kept, alphabets, warnings, files, options })
}

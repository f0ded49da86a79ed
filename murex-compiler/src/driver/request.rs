//! The way in for build scripts and for programs that get their grammar at run time.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Error, Notation};
use crate::driver::compiled::Compiled;
use crate::front::catalog::{Catalog, Selection};
use crate::front::{self, Alphabet, Files, Listed, Listing, Merged, Parsed, Request, Root};

/// A grammar to compile, and how to read it.
///
/// Nothing is read until [`compile`](Self::compile). Relative paths start at the working
/// directory, which for a build script is the folder of its crate's manifest.
///
/// ```
/// use murex_compiler::Compiler;
///
/// let balanced = Compiler::from_body("mu x. ('(' x ')')*").compile()?.recognizer();
/// assert!(balanced.accepts("(()())"));
/// # Ok::<(), murex_compiler::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Compiler(Request);

impl Compiler {
    fn new(root: Root) -> Self {
        let includes = Vec::new();
        Self(Request {
            root,
            includes,
            start: None,
            keep: None,
            keep_skipped: Vec::new(),
            alphabet: None,
            ignores_code: false,
            has_empty_elements: false,
            notation: None,
            files: Files::Disk,
        })
    }

    /// The grammar in a file. Its name and its content show its [`Notation`].
    ///
    /// ```
    /// # let path = std::env::temp_dir().join(format!("murex-file-{}.abnf", std::process::id()));
    /// std::fs::write(&path, "version = 1*DIGIT 2(\".\" 1*DIGIT)")?;
    /// let compiled = murex_compiler::Compiler::from_file(&path).compile()?;
    /// assert!(compiled.recognizer().accepts("1.20.3"));
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_file(path: impl Into<PathBuf>) -> Self {
        Self::new(Root::File(path.into()))
    }

    /// The grammar that `murex!` would make of this text. Like the macro's, it may include files.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_body("list = 'x' (',' list)?;").compile()?;
    /// assert!(compiled.recognizer().accepts("x,x"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn from_body(body: impl Into<String>) -> Self {
        Self::new(Root::Text(Notation::Murex, body.into()))
    }

    /// The grammar in a text of ABNF.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_abnf("colour = \"#\" 6HEXDIG").compile()?;
    /// assert!(compiled.recognizer().accepts("#66023c"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn from_abnf(abnf: impl Into<String>) -> Self {
        Self::new(Root::Text(Notation::Abnf, abnf.into()))
    }

    /// The grammar in a text of EBNF, as `ebnf("…")` reads it: W3C's, unless the text is plainly in
    /// ISO's or Wirth's form, or is BNF with brackets.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_ebnf("word ::= [a-z]+ - 'red'").compile()?;
    /// assert!(compiled.recognizer().accepts("purple"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn from_ebnf(ebnf: impl Into<String>) -> Self {
        Self::new(Root::Text(Notation::W3cEbnf, ebnf.into()))
    }

    /// The grammar in a text of ISO 14977 EBNF, or of Wirth's form.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_iso_ebnf("bits = {'0' | '1'}-;").compile()?;
    /// assert!(compiled.recognizer().accepts("0110"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn from_iso_ebnf(ebnf: impl Into<String>) -> Self {
        Self::new(Root::Text(Notation::IsoEbnf, ebnf.into()))
    }

    /// The grammar in a text of BNF with brackets, as textbooks or ISO's SQL write it.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_bnf("<one> ::= [ + | - ] 1").compile()?;
    /// assert!(compiled.recognizer().accepts("-1"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn from_bnf(bnf: impl Into<String>) -> Self {
        Self::new(Root::Text(Notation::Bnf, bnf.into()))
    }

    /// The grammar in a text of llama.cpp's GBNF.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_gbnf(r#"root ::= [^\n]{1,9} "\n""#).compile()?;
    /// assert!(compiled.recognizer().accepts("purple\n"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn from_gbnf(gbnf: impl Into<String>) -> Self {
        Self::new(Root::Text(Notation::Gbnf, gbnf.into()))
    }

    /// Reads the grammar in this notation, whatever its name and content suggest, as `#[notation(…)]`
    /// does. What it includes is not affected.
    ///
    /// ```
    /// use murex_compiler::{Compiler, Notation};
    ///
    /// let compiler = Compiler::from_ebnf("s ::= [ab] ab ::= 'x'");
    /// assert!(compiler.compile()?.recognizer().accepts("a"));
    /// assert!(compiler.notation(Notation::Bnf).compile()?.recognizer().accepts("x"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn notation(mut self, notation: Notation) -> Self {
        self.0.notation = Some(notation);
        self
    }

    /// Accepts empty elements in ABNF's `#` lists, as `#[empty_elements]` does.
    ///
    /// ```
    /// let compiler = murex_compiler::Compiler::from_abnf("words = 1#(1*ALPHA)");
    /// assert!(compiler.empty_elements().compile()?.recognizer().accepts("close,"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn empty_elements(mut self) -> Self {
        self.0.has_empty_elements = true;
        self
    }

    /// Adds the rules of a file, as an `include` after the grammar's last item would.
    ///
    /// ```
    /// # let path = std::env::temp_dir().join(format!("murex-more-{}.murex", std::process::id()));
    /// std::fs::write(&path, "name = ('a'..='z')+;")?;
    /// let compiler = murex_compiler::Compiler::from_abnf("tag = \"@\" name").include(&path);
    /// assert!(compiler.compile()?.recognizer().accepts("@snail"));
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn include(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.includes.push(path.into());
        self
    }

    /// Starts at this rule, in place of the grammar's start expression or first rule. `stem::rule`
    /// names the rule of one file.
    ///
    /// ```
    /// let compiler = murex_compiler::Compiler::from_abnf("pair = 2hex-digit\nhex-digit = HEXDIG");
    /// assert!(compiler.start("hex-digit").compile()?.recognizer().accepts("f"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn start(mut self, rule: impl Into<String>) -> Self {
        self.0.start = Some(rule.into());
        self
    }

    /// Gives nodes to these rules alone, in place of those that `#![keep(…)]` names.
    ///
    /// ```
    /// let compiler = murex_compiler::Compiler::from_abnf("pair = 2hex-digit\nhex-digit = HEXDIG");
    /// assert!(compiler.clone().keep(["hex-digit"]).compile().is_ok());
    /// assert!(compiler.keep(["hexit"]).compile().is_err());
    /// ```
    pub fn keep(mut self, rules: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.keep = Some(rules.into_iter().map(Into::into).collect());
        self
    }

    /// Gives nodes to these skipped rules too, as `#![keep_skipped(…)]` does.
    ///
    /// ```
    /// let body = "#![skip(' ' | note)] note = '#' 'a'..='z'; 'x'+";
    /// let parser = murex_compiler::Compiler::from_body(body).keep_skipped(["note"]).compile()?.parser();
    /// assert_eq!(parser.parse("x #a x")?.get("note").unwrap().range(), 2..4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn keep_skipped(mut self, rules: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.keep_skipped.extend(rules.into_iter().map(Into::into));
        self
    }

    /// Reads all ABNF in this alphabet, except where `#[bytes]` or `#[unicode]` says otherwise.
    /// [`Alphabet`] has an example.
    pub fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.0.alphabet = Some(alphabet);
        self
    }

    /// Takes each predicate of an ANTLR grammar as true, and does not warn of actions, as
    /// `#[ignore_code]` does.
    ///
    /// ```
    /// # let path = std::env::temp_dir().join(format!("murex-code-{}.g4", std::process::id()));
    /// std::fs::write(&path, "grammar Tide; tide : {isHigh()}? 'high' | 'low' ;")?;
    /// let compiler = murex_compiler::Compiler::from_file(&path);
    /// assert!(compiler.compile().is_err());
    /// assert!(compiler.ignore_code().compile()?.recognizer().accepts("high"));
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ignore_code(mut self) -> Self {
        self.0.ignores_code = true;
        self
    }

    /// Reads the grammar and builds its tables. [`Error`] has an example of a failure.
    ///
    /// # Errors
    ///
    /// Wherever the macro would fail the build.
    pub fn compile(&self) -> Result<Compiled, Error> {
        let parsed = self.parse()?.linted();
        let config = parsed.config();
        parsed.build(&config)
    }

    /// Makes every `include` an error, so that any text can be tried.
    #[doc(hidden)]
    pub fn without_files(mut self) -> Self {
        self.0.files = Files::Forbidden;
        self
    }

    /// Makes these names and texts the only files that there are.
    #[doc(hidden)]
    pub fn with_files(mut self, files: Vec<(PathBuf, String)>) -> Self {
        self.0.files = Files::Given(files.into());
        self
    }

    /// The rules as they were written, with what each name means.
    #[doc(hidden)]
    pub fn catalog(&self, selection: Selection) -> Result<Catalog, Error> {
        front::catalog(&self.0, selection)
    }

    /// The grammar as one body in the macro's syntax.
    #[doc(hidden)]
    pub fn merged(&self) -> Result<Merged, Error> {
        front::merged(&self.0)
    }

    /// Runs the front end alone.
    #[doc(hidden)]
    pub fn parse(&self) -> Result<Parsed, Error> {
        front::from_request(&self.0)
    }

    /// The rules as their sources state them.
    #[doc(hidden)]
    pub fn listing(&self, selection: Selection) -> Result<Listing, Error> {
        front::listing(&self.0, selection)
    }

    /// The rules that the start reaches, the nearest first, and the warnings.
    #[doc(hidden)]
    pub fn reached_rules(&self) -> Result<(Vec<Listed>, Vec<Diagnostic>), Error> {
        self.listing(Selection::Reached).map(|listing| (listing.rules, listing.warnings))
    }

    /// Every rule that was read.
    #[doc(hidden)]
    pub fn all_rules(&self) -> Result<Vec<Listed>, Error> {
        self.listing(Selection::All).map(|listing| listing.rules)
    }
}

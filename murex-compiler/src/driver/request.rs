//! The way in for build scripts and for programs that get their grammar at run time.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compiled::Compiled;
use crate::front::catalog::{Catalog, Selection};
use crate::front::{self, Alphabet, Files, Listed, Merged, Parsed, Request, Root};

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
            files: Files::Disk,
        })
    }

    /// The grammar in a file. A `.murex` file holds the macro's syntax, a `.g4` file an ANTLR
    /// grammar, and any other ABNF, EBNF or a whole RFC.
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
        Self::new(Root::Body(body.into()))
    }

    /// The grammar in a text of ABNF.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_abnf("colour = \"#\" 6HEXDIG").compile()?;
    /// assert!(compiled.recognizer().accepts("#66023c"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn from_abnf(abnf: impl Into<String>) -> Self {
        Self::new(Root::Abnf(abnf.into()))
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

    /// The grammar in a text of W3C EBNF.
    #[doc(hidden)]
    pub fn from_ebnf(ebnf: impl Into<String>) -> Self {
        Self::new(Root::Ebnf(ebnf.into()))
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

    /// The rules that the start reaches, the nearest first, and the warnings.
    #[doc(hidden)]
    pub fn reached_rules(&self) -> Result<(Vec<Listed>, Vec<Diagnostic>), Error> {
        front::reached_rules(&self.0)
    }

    /// Every rule that was read.
    #[doc(hidden)]
    pub fn all_rules(&self) -> Result<Vec<Listed>, Error> {
        front::all_rules(&self.0)
    }
}

//! Joins the front end to the back end, and holds the result.

use std::fmt;
use std::path::PathBuf;
use std::sync::OnceLock;

use murex_runtime::private::{owned_parser, owned_recognizer, tree};
use murex_runtime::{OwnedParser, OwnedRecognizer, Parser, Recognizer};
use quote::quote;

use crate::diagnostic::{Diagnostic, Error, Place, Problem};
use crate::driver::stages::{self, Build, Config, Extras, Obstacle};
use crate::driver::tree_stages::{self, TreeConfig};
use crate::front::Parsed;
use crate::lexer::spell::Speller;
use crate::output::{emit, encode_lexer};

/// A grammar with its tables built, from [`Compiler::compile`](crate::Compiler::compile).
///
/// ```
/// let compiled = murex_compiler::Compiler::from_body("('0'..='9')+").compile()?;
/// assert!(compiled.recognizer().accepts("42"));
/// # Ok::<(), murex_compiler::Error>(())
/// ```
pub struct Compiled {
    parsed: Parsed,
    build: Build,
    recognizer: OnceLock<Recognizer>,
    parser: OnceLock<Parser>,
}

impl Compiled {
    /// The recognizer that the macro would give.
    ///
    /// A `Recognizer` is `Copy`, so its tables stay in memory until the program ends. Each
    /// `Compiled` leaks them once, however often this is called. A program that compiles grammar
    /// after grammar wants [`owned_recognizer`](Self::owned_recognizer).
    pub fn recognizer(&self) -> Recognizer {
        *self.recognizer.get_or_init(|| self.build.recognizer())
    }

    /// The parser that `parser!` would give. Its tables are built on the first call, and stay in
    /// memory like those of [`recognizer`](Self::recognizer).
    ///
    /// Where `parser!` would refuse the grammar as too large for trees, every sentence gets an
    /// error that says so.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_abnf("pair = key \"=\" key\nkey = 1*ALPHA");
    /// let tree = compiled.compile()?.parser().parse("dye=purple")?;
    /// assert_eq!(tree.all("key").last().unwrap().as_str(), "purple");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parser(&self) -> Parser {
        *self.parser.get_or_init(|| self.parser_in(self.tree_config()))
    }

    /// A recognizer with a copy of the tables, which is freed with its last clone, stream or search.
    ///
    /// ```
    /// let digits = murex_compiler::Compiler::from_body("('0'..='9')+").compile()?.owned_recognizer();
    /// assert!(digits.accepts("42"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn owned_recognizer(&self) -> OwnedRecognizer {
        owned_recognizer(self.build.for_parser())
    }

    /// A parser whose tables are freed with its last clone. Each call builds them anew.
    ///
    /// ```
    /// let word = murex_compiler::Compiler::from_abnf("word = 1*ALPHA").compile()?.owned_parser();
    /// assert_eq!(word.parse("dye")?.get("word").unwrap().range(), 0..3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn owned_parser(&self) -> OwnedParser {
        owned_parser(self.owned_recognizer(), self.tree_blob(self.tree_config()))
    }

    /// The configuration for trees that suits the grammar.
    #[doc(hidden)]
    pub fn tree_config(&self) -> TreeConfig {
        let config = TreeConfig::default();
        match self.build.obstacle {
            // Order only adds states, so looking for all of them would be time lost.
            Some(_) => config.learned(),
            None if self.parsed.options.compact => config.compact(),
            None => config,
        }
    }

    /// The parser's own tables, unless they would be too large.
    #[doc(hidden)]
    pub fn tree_blob(&self, config: TreeConfig) -> Option<Vec<u8>> {
        tree_stages::build_for(&self.parsed, &self.parsed.kept, config)
    }

    /// A parser with tables of its own, which are never freed.
    #[doc(hidden)]
    pub fn parser_in(&self, config: TreeConfig) -> Parser {
        let tables = match self.tree_blob(config) {
            Some(blob) => Box::leak(Box::new(tree::Tables::decode(blob.leak()))),
            None => &tree::NO_TABLES,
        };
        let parser = if self.parsed.lexer.is_some() { tree::lexed_parser } else { tree::parser };
        parser(self.recognizer(), tables)
    }

    /// A parser that keeps the usual rules, whatever the grammar says, for the sake of its errors.
    #[doc(hidden)]
    pub fn explainer(&self) -> OwnedParser {
        let blob = tree_stages::build_for(
            &self.parsed,
            &self.parsed.written.usual(),
            self.tree_config().learned(),
        );
        owned_parser(self.owned_recognizer(), blob)
    }

    /// Rust source for a constant expression of type `murex::Recognizer`.
    ///
    /// The crate that compiles it must depend on the same version of `murex`, under that name.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_body("'a'+").compile()?;
    /// let module = format!("pub static A: murex::Recognizer = {};", compiled.expansion());
    /// assert!(module.contains("static TABLES"));
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn expansion(&self) -> String {
        emit::recognizer(&quote!(::murex), self.build.tables(), &quote!()).to_string()
    }

    /// What the macro would warn of.
    ///
    /// ```
    /// let compiled = murex_compiler::Compiler::from_body("a = 'a'; b = 'b';").compile()?;
    /// assert_eq!(compiled.warnings()[0].message(), "the rule `b` is never used");
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.parsed.warnings
    }

    /// The absolute path of each file that was read, for a build script to watch.
    ///
    /// ```
    /// # let compiled = murex_compiler::Compiler::from_body("'a'").compile()?;
    /// for file in compiled.files() {
    ///     println!("cargo::rerun-if-changed={}", file.display());
    /// }
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn files(&self) -> &[PathBuf] {
        &self.parsed.files
    }

    #[doc(hidden)]
    pub fn parsed(&self) -> &Parsed {
        &self.parsed
    }

    #[doc(hidden)]
    pub fn build(&self) -> &Build {
        &self.build
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Compiled"))
            .field("files", &self.files())
            .field("warnings", &self.warnings())
            .finish_non_exhaustive()
    }
}

impl Parsed {
    /// The configuration that the grammar's options ask for.
    pub fn config(&self) -> Config {
        let mut config = if self.options.compact { Config::compact() } else { Config::default() };
        // Each place between two tokens has states of its own for all that can be skipped there.
        if self.written.skipped().is_some() {
            config.budget.work *= 8;
        }
        config
    }

    /// A recognizer that is quick to build and slow to run.
    pub fn plain_recognizer(&self) -> Result<OwnedRecognizer, Error> {
        let mut parsed = self.clone();
        (parsed.options.deterministic, parsed.options.unambiguous) = (None, None);
        Ok(parsed.build(&Config::general_only())?.owned_recognizer())
    }

    /// Runs the back end, and holds the grammar to `#![unambiguous]` and `#![deterministic]`.
    pub fn build(self, config: &Config) -> Result<Compiled, Error> {
        self.prove_unambiguous()?;
        let skips = self.written.skipped().is_some();
        self.tables(config).map_err(|error| error.suggesting_lexer(skips))
    }

    fn tables(self, config: &Config) -> Result<Compiled, Error> {
        let too_large = |reason: stages::TooLarge| {
            Error::single(Problem::TooLarge(reason.to_string(), self.bulk()), Place::Whole)
        };
        let (mut extras, mut nested_obstacle) = (Extras::default(), None);
        extras.openings = self.written.openings();
        for (rule, words) in &self.written.descriptions {
            extras.descriptions += &format!("{}\t{words}\n", self.written.grammar.rule(*rule).name);
        }
        if let Some(lexer) = &self.lexer {
            extras.lexer = encode_lexer::lexer(lexer);
            if let Some(nested) = self.nested_tokens()? {
                // The lexer reads these a byte at a time, so wide steps would be of no use.
                let config = Config { widening: Config::compact().widening, ..config.clone() };
                let build = stages::build(&nested, &config).map_err(too_large)?;
                (extras.nested, nested_obstacle) = (build.blob, build.obstacle);
            }
        } else {
            extras.vocabulary.skips = self.written.skipped().is_some();
            let literals = self.written.literals.iter().map(|literal| literal.text.clone());
            extras.vocabulary.literals = literals.collect();
        }
        let mut build = stages::build_with(&self.grammar, &extras, config).map_err(too_large)?;
        if let (Some(lexer), Some(Obstacle::Conflict { input, .. })) =
            (&self.lexer, &mut build.obstacle)
        {
            *input = Speller::new(lexer, &lexer.codes).spell(input, None).unwrap_or_default();
        }
        if let Some(Obstacle::Conflict { input, .. }) = &mut nested_obstacle {
            // Its first byte selects the token.
            input.drain(..input.len().min(1));
        }
        build.obstacle = build.obstacle.or(nested_obstacle);
        if let (Some(option), Some(obstacle)) = (&self.options.deterministic, &build.obstacle) {
            let problem = match obstacle {
                Obstacle::Conflict { rules, input } => Problem::Conflict {
                    rules: rules.iter().map(ToString::to_string).collect(),
                    input: input.clone(),
                },
                Obstacle::Budget => Problem::OverBudget,
            };
            return Err(Error::single(problem, option.clone()));
        }
        Ok(Compiled { parsed: self, build, recognizer: OnceLock::new(), parser: OnceLock::new() })
    }
}

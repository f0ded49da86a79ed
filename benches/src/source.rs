//! Grammars as text, to compile at run time or to paste into a scratch crate's macro.

use std::path::Path;

use anyhow::{Context, Result};
use murex::{Parser, Recognizer};
use murex_compiler::build::Config;
use murex_compiler::{Compiled, Compiler};

pub struct Source {
    pub name: String,
    /// What goes between the macro's brackets.
    pub body: String,
}

impl Source {
    pub fn new(name: &str, body: impl Into<String>) -> Self {
        Self { name: name.to_owned(), body: body.into() }
    }

    /// `path` is absolute, so that it means the same in any crate.
    pub fn file(name: &str, path: &Path, start: &str) -> Self {
        Self::new(
            name,
            format!("include {:?}; {}", path.to_string_lossy(), start.replace('-', "_")),
        )
    }

    /// A file of `grammars/`, from its first rule.
    pub fn own(name: &str) -> Self {
        let file = format!("{name}.murex");
        Self::file(&file, &Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars").join(&file), "")
    }

    /// What the macro would build.
    pub fn recognizer(&self) -> Result<Recognizer> {
        Ok(self.compiled()?.recognizer())
    }

    /// What either macro would build, with the rules kept that are kept by default.
    pub fn compiled(&self) -> Result<Compiled> {
        let compiled = Compiler::from_body(&self.body).compile();
        compiled.with_context(|| format!("cannot compile {}", self.name))
    }

    /// What `parser!` would build, with these rules kept.
    pub fn parser(&self, kept: &[&str]) -> Result<Parser> {
        let compiled = Compiler::from_body(&self.body).keep(kept.iter().copied()).compile();
        Ok(compiled.with_context(|| format!("cannot compile {}", self.name))?.parser())
    }

    pub fn compile(&self, config: &Config) -> Result<Compiled> {
        let compiled =
            Compiler::from_body(&self.body).parse().and_then(|rules| rules.build(config));
        compiled.with_context(|| format!("cannot compile {}", self.name))
    }
}

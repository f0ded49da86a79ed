//! A grammar as it stands in the page.

use murex_compiler::Compiler;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Notation {
    Murex,
    Abnf,
    Ebnf,
}

#[derive(Clone, PartialEq, Eq, Deserialize, Tsify)]
pub struct GrammarFile {
    pub name: String,
    pub text: String,
}

#[derive(Clone, PartialEq, Eq, Deserialize, Tsify)]
pub struct Draft {
    pub notation: Notation,
    pub text: String,
    pub files: Vec<GrammarFile>,
    /// The rule to start at, in place of the grammar's own start.
    pub start: Option<String>,
}

impl Draft {
    pub fn compiler(&self) -> Compiler {
        let compiler = match self.notation {
            Notation::Murex => Compiler::from_body(&self.text),
            Notation::Abnf => Compiler::from_abnf(&self.text),
            Notation::Ebnf => Compiler::from_ebnf(&self.text),
        };
        let files = self.files.iter().map(|file| (file.name.clone().into(), file.text.clone()));
        let compiler = self.unnamed().fold(compiler.with_files(files.collect()), Compiler::include);
        self.start.iter().fold(compiler, Compiler::start)
    }

    /// The files for which no text has an `include`. They are included all the same.
    pub fn unnamed(&self) -> impl Iterator<Item = &str> {
        let root = (self.notation == Notation::Murex).then_some(&self.text);
        let bodies = self.files.iter().filter(|file| file.name.ends_with(".murex"));
        let bodies: Vec<_> = root.into_iter().chain(bodies.map(|file| &file.text)).collect();
        self.files.iter().map(|file| &*file.name).filter(move |name| {
            let name = name.replace('\\', "\\\\").replace('"', "\\\"");
            let forms = [format!("\"{name}\""), format!("/{name}\"")];
            !bodies.iter().any(|body| forms.iter().any(|form| body.contains(form)))
        })
    }
}

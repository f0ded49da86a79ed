//! The flags, which every group reads.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::corpus::Corpus;

#[derive(clap::Args)]
pub struct Options {
    /// How many interleaved rounds to take the best of
    #[arg(long, value_name = "N", default_value_t = 50)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub rounds: u32,

    /// Measure the .json files of this folder instead of generated documents
    #[arg(long, value_name = "DIR")]
    pub json_dir: Option<PathBuf>,

    /// Add the workloads that need the standards' own grammars, from this folder
    #[arg(long, value_name = "DIR", env = "MUREX_CORPUS", value_parser = Corpus::open)]
    pub corpus: Option<Corpus>,

    /// Measure ANTLR's grammar of Java on the .java files under this folder
    #[arg(long, value_name = "DIR", env = "MUREX_JAVA_DIR")]
    pub java_dir: Option<PathBuf>,

    /// Measure ANTLR's grammar of C on the .c files under this folder too
    #[arg(long, value_name = "DIR", env = "MUREX_C_DIR")]
    pub c_dir: Option<PathBuf>,

    /// Keep the rows whose name contains one of these words, such as `murex,serde` or `Dhall`
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    only: Vec<String>,

    /// Also run llguidance on 10,000 `a`, which takes minutes
    #[arg(long)]
    pub patient: bool,

    /// Draw the json, uri, arithmetic and search results in this SVG file
    #[arg(long, value_name = "FILE")]
    pub chart: Option<PathBuf>,

    /// The `build` group runs this program again with this flag: see `scratch`.
    #[arg(long, hide = true)]
    pub build_scratch: Option<PathBuf>,
}

impl Options {
    pub fn selects(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.only.is_empty() || self.only.iter().any(|word| name.contains(&word.to_lowercase()))
    }

    /// The flags that have another run measure the same inputs in the same way.
    pub fn flags(&self) -> Vec<OsString> {
        let mut flags: Vec<OsString> = vec!["--rounds".into(), self.rounds.to_string().into()];
        flags.extend(self.json_dir.iter().flat_map(|folder| ["--json-dir".into(), folder.into()]));
        flags.extend(
            self.corpus.iter().flat_map(|corpus| ["--corpus".into(), corpus.root().into()]),
        );
        flags.extend(self.only.iter().flat_map(|word| ["--only".into(), word.into()]));
        flags
    }

    /// The rounds for work that takes seconds: one in ten.
    pub fn slow_rounds(&self) -> u32 {
        self.rounds.div_ceil(10)
    }
}

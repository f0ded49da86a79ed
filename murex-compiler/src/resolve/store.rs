//! Finds and reads files, and counts what has been read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Base, Limit, Origin, Place, Problem, Source};
use crate::notation::encoding;
use crate::notation::passage::Passage;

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

    /// What messages call the file at `path`.
    pub fn shown(&self, path: &Path) -> PathBuf {
        self.shown.join(path)
    }

    /// The folder of the file at `path`.
    pub fn of(&self, path: &Path) -> Self {
        let parent =
            |folder: &Path| folder.join(path).parent().map(Path::to_owned).unwrap_or_default();
        Self { actual: parent(&self.actual), shown: parent(&self.shown), base: Base::IncludingFile }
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

#[derive(Default)]
pub struct Store {
    pub files: Files,
    /// The absolute path of each file that was read.
    pub read: Vec<PathBuf>,
    /// Bytes of source.
    pub size: usize,
}

impl Store {
    /// Whether nothing more is to be read.
    pub fn is_full(&self) -> bool {
        self.size > Limit::SourceSize.value()
    }

    /// What is the same for all paths to one file.
    pub fn identity(&self, path: &Path, folder: &Folder) -> Result<PathBuf, Problem> {
        let actual = folder.actual.join(path);
        match self.files {
            // A pipe has no canonical path, and is readable all the same.
            Files::Disk => Ok(actual.canonicalize().unwrap_or(actual)),
            Files::Forbidden => Err(Problem::FilesForbidden),
            Files::Given(_) => Ok(actual.file_name().unwrap_or_default().into()),
        }
    }

    /// The text of the file that is named at `place`, and whether its encoding was a guess.
    pub fn open(
        &mut self,
        path: &Path,
        folder: &Folder,
        place: &Place,
    ) -> Result<(Passage, bool), Problem> {
        let (actual, shown) = (folder.actual.join(path), folder.shown(path));
        let mut bytes = Vec::new();
        match &self.files {
            Files::Forbidden => return Err(Problem::FilesForbidden),
            Files::Given(files) => {
                let file = files.iter().find(|(name, _)| actual.ends_with(name));
                bytes.extend(file.ok_or_else(|| Problem::NotGiven(shown.clone()))?.1.as_bytes());
            }
            Files::Disk => {
                let unreadable = |cause: io::Error| Problem::Unreadable {
                    path: shown.clone(),
                    cause: Arc::new(cause),
                    relative_to: path.is_relative().then_some(folder.base),
                };
                let most = Limit::SourceSize.value() as u64 + 1;
                let file = File::open(&actual).map_err(unreadable)?;
                file.take(most).read_to_end(&mut bytes).map_err(unreadable)?;
            }
        }
        let absolute = std::path::absolute(&actual).unwrap_or(actual);
        // A lexer grammar is read for its vocabulary, and again for its rules.
        self.read.extend((self.read.last() != Some(&absolute)).then_some(absolute));
        self.size += bytes.len();
        if self.is_full() {
            return Err(Limit::SourceSize.into());
        }
        let decoded = encoding::decode(&bytes).ok_or_else(|| Problem::NotText(shown.clone()))?;
        let source = Source::new(Origin::File(shown), decoded.text, place.anchor());
        Ok((Passage::whole(source), decoded.guessed))
    }
}

//! The files and the standard input that `check`, `parse` and `find` read.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use murex_views::escape;

use crate::output::console::Console;
use crate::output::failure::Failure;

/// Stands for standard input among the files.
const DASH: &str = "-";

/// An input that is open.
pub struct Input<'a> {
    /// What results call it.
    pub path: &'a Path,
    /// What messages call it.
    pub name: String,
    /// In bytes, if that is known.
    pub length: Option<u64>,
    /// Someone is typing it.
    pub is_terminal: bool,
    pub is_standard: bool,
    reader: Box<dyn Read>,
}

/// Does `work` on each input. One that cannot be read is reported, and the rest go on.
pub fn each(
    paths: &[PathBuf],
    console: &mut Console,
    mut work: impl FnMut(Input, &mut Console) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let standard = paths.is_empty().then_some(Path::new(DASH));
    for path in paths.iter().map(PathBuf::as_path).chain(standard) {
        match Input::open(path).and_then(|input| work(input, console)) {
            Err(failure @ Failure::Read { .. }) => failure.report(console)?,
            outcome => outcome?,
        }
    }
    Ok(())
}

impl<'a> Input<'a> {
    fn open(path: &'a Path) -> Result<Self, Failure> {
        if path.as_os_str() == DASH {
            let (path, stdin) = (Path::new("<stdin>"), io::stdin());
            let (name, is_terminal) = (escape::path(path), stdin.is_terminal());
            return Ok(Self {
                path,
                name,
                length: None,
                is_terminal,
                is_standard: true,
                reader: Box::new(stdin),
            });
        }
        let name = escape::path(path);
        match File::open(path) {
            Ok(file) => {
                let length = file.metadata().ok().filter(|m| m.is_file()).map(|m| m.len());
                let is_terminal = file.is_terminal();
                Ok(Self {
                    path,
                    name,
                    length,
                    is_terminal,
                    is_standard: false,
                    reader: Box::new(file),
                })
            }
            Err(cause) => Err(Failure::Read { name, cause }),
        }
    }

    /// The next bytes that are there to be had, or none at the end.
    pub fn chunk<'b>(&mut self, buffer: &'b mut [u8]) -> Result<Option<&'b [u8]>, Failure> {
        loop {
            match self.reader.read(buffer) {
                Ok(0) => return Ok(None),
                Ok(length) => return Ok(Some(&buffer[..length])),
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(self.failure(cause)),
            }
        }
    }

    pub fn whole(&mut self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        self.reader.read_to_end(&mut bytes).map_err(|cause| self.failure(cause))?;
        Ok(bytes)
    }

    /// `length` bytes from `start` on, if the input is a file that can be read a second time.
    pub fn again(&self, start: u64, length: usize) -> Option<Vec<u8>> {
        let (mut file, mut bytes) =
            (self.length.and_then(|_| File::open(self.path).ok())?, vec![0; length]);
        file.seek(SeekFrom::Start(start))
            .and_then(|_| file.read_exact(&mut bytes))
            .ok()
            .map(|()| bytes)
    }

    fn failure(&self, cause: io::Error) -> Failure {
        Failure::Read { name: self.name.clone(), cause }
    }
}

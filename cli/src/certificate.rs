//! The file that `--certificate` writes.

use crate::{Failure, complain};
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

pub struct CertificateFile<'a> {
    path: &'a Path,
    file: File,
    is_empty: bool,
}

impl<'a> CertificateFile<'a> {
    /// It is never the `document` itself.
    pub fn create(path: &'a Path, document: Option<&Path>) -> Result<Self, Failure> {
        if let (Ok(own), Some(Ok(document))) = (path.canonicalize(), document.map(Path::canonicalize))
            && own == document
        {
            return Err(failure(path, &io::Error::other("it is the document; name another file")));
        }
        let file = File::create(path).map_err(|error| failure(path, &error))?;
        Ok(CertificateFile { path, file, is_empty: true })
    }

    pub fn append(&mut self, obligations: &str) -> Result<(), Failure> {
        let gap = if std::mem::take(&mut self.is_empty) { "" } else { "\n" };
        write!(self.file, "{gap}{obligations}").map_err(|error| failure(self.path, &error))
    }

    pub fn note_if_empty(&self) {
        if self.is_empty {
            complain(&format!("{}: note: it is empty, since no answer has a certificate\n", self.path.display()));
        }
    }
}

fn failure(path: &Path, error: &io::Error) -> Failure {
    Failure::Input(format!("{}: error: cannot write it: {error}\n", path.display()))
}

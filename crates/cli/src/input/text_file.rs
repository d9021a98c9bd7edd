//! Opening an input, and the text of one that has no format, such as a certificate.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

use edgecsp_formats::Encoding;
use edgecsp_solver::ReadError;

use super::messages::FileName;
use crate::error::Result;
use crate::{files, progress};

/// Runs `read` on the bytes of `path`. From now on no output may replace it.
pub(super) fn open<T, E: Into<ReadError>>(
    path: &Path,
    read: impl FnOnce(&mut dyn Read) -> Result<T, E>,
) -> Result<(FileName, T)> {
    let _span = tracing::info_span!("decode").entered();
    files::claim_input(path)?;
    let name = FileName::of(path);
    let content = if files::is_standard_stream(path) {
        read(&mut io::stdin().lock())
    } else {
        let mut file = File::open(path).map_err(|error| name.error(error))?;
        progress::spin("reading", || read(&mut file))
    };
    let content = content.map_err(|error| name.refused(error))?;
    Ok((name, content))
}

/// The text of an input file.
pub struct TextFile {
    pub name: FileName,
    pub text: String,
}

impl TextFile {
    /// Reads, decompresses and decodes `path`.
    pub fn open(path: &Path, encoding: Option<Encoding>) -> Result<Self> {
        let (name, decoded) = open(path, |bytes| edgecsp_formats::decode(bytes, encoding))?;
        name.warn(&decoded.warnings);
        let text = decoded.text;
        Ok(Self { name, text })
    }

    /// Runs `reader` on the text, and puts the file's name before its error.
    pub fn parse<T>(&self, reader: impl FnOnce(&str) -> edgecsp_formats::Result<T>) -> Result<T> {
        parsing(|| reader(&self.text)).map_err(|error| self.name.refused(error))
    }

    /// As [`parse`](Self::parse), for a type that parses itself.
    pub fn parse_plain<T: FromStr<Err: Display>>(&self) -> Result<T> {
        parsing(|| self.text.parse()).map_err(|error| self.name.error(error))
    }
}

pub(super) fn parsing<T>(parse: impl FnOnce() -> T) -> T {
    let _span = tracing::info_span!("parse").entered();
    progress::spin("reading", parse)
}

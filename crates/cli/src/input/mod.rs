//! From a path, or `-`, to decoded text and its format; and messages that name the file.

mod options;

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::Path;

use edgecsp_formats::ecsp::{self, NamedInstance};
use edgecsp_formats::graph::{self, Graphs};
use edgecsp_formats::{Encoding, Format};
pub use options::{GraphOptions, InputOptions};

use crate::error::{Error, Result};
use crate::{files, progress, terminal};

/// The text of an input file.
pub struct TextFile {
    /// The path as messages show it.
    pub name: String,
    pub text: String,
}

impl TextFile {
    /// Reads, decompresses and decodes `path`. From now on no output may replace it.
    pub fn open(path: &Path, encoding: Option<Encoding>) -> Result<Self> {
        let _span = tracing::info_span!("decode").entered();
        files::claim_input(path)?;
        let mut file = Self {
            name: path.display().to_string(),
            text: String::new(),
        };
        let decoded = if files::is_standard_stream(path) {
            file.name = "standard input".to_owned();
            edgecsp_formats::decode(io::stdin().lock(), encoding)
        } else {
            let opened = File::open(path).map_err(|error| file.error(error))?;
            progress::spin("reading", || edgecsp_formats::decode(opened, encoding))
        };
        let decoded = decoded.map_err(|error| file.error(error))?;
        file.warn(&decoded.warnings);
        file.text = decoded.text;
        Ok(file)
    }

    /// Runs `reader` on the text, and puts the file's name before its error.
    pub fn parse<'a, T, E: Display>(
        &'a self,
        reader: impl FnOnce(&'a str) -> Result<T, E>,
    ) -> Result<T> {
        let _span = tracing::info_span!("parse").entered();
        progress::spin("reading", || reader(&self.text)).map_err(|error| self.error(error))
    }

    /// Bad input in this file.
    pub fn error(&self, message: impl Display) -> Error {
        Error::input(format_args!("{}: {message}", self.name))
    }

    /// Prints warnings about this file.
    pub fn warn(&self, warnings: impl IntoIterator<Item: Display>) {
        for warning in warnings {
            terminal::warn(format_args!("{}: {warning}", self.name));
        }
    }
}

/// The main input of a command. Drop it once it is parsed, to free the text.
pub struct Source {
    pub file: TextFile,
    pub format: Format,
}

impl Source {
    /// Reads `path` and finds its format.
    pub fn open(path: &Path, options: &InputOptions) -> Result<Self> {
        let file = TextFile::open(path, options.encoding())?;
        let named = Some(path).filter(|path| !files::is_standard_stream(path));
        let format = match options.format {
            Some(format) => format,
            None => Format::detect(named, &file.text).map_err(|error| file.error(error))?,
        };
        tracing::info!(%format, bytes = file.text.len(), "opened");
        Ok(Self { file, format })
    }

    /// The `.ecsp` instance in the file. A file of nothing but comments is one, whatever its format
    /// was taken to be.
    pub fn instance(self) -> Result<NamedInstance> {
        let is_blank = |line: &str| line.trim_start().chars().next().is_none_or(|c| c == '#');
        if self.format != Format::Ecsp && !self.file.text.lines().all(is_blank) {
            return Err(self.wrong_format("an instance"));
        }
        self.file.parse(ecsp::read)
    }

    /// The graphs in the file. The caller prints the warnings of each.
    pub fn graphs(&self, options: &GraphOptions) -> Result<Graphs<'_>> {
        if !self.format.is_graph() {
            return Err(self.wrong_format("a graph"));
        }
        (self.file).parse(|text| graph::read_all(text, self.format, &options.table()))
    }

    /// The error for a file that is not `expected` ("a graph"), with the command that reads it.
    pub fn wrong_format(&self, expected: &str) -> Error {
        let (found, commands) = match self.format {
            Format::Ecsp => ("an instance", "`solve` or `planar`"),
            format if format.is_graph() => ("a graph", "`match` or `factor`"),
            format if format.is_mesh() => ("a mesh", "`planar`"),
            _ => ("a formula", "`solve`"),
        };
        self.file.error(format_args!(
            "expected {expected}, found {found} ({}); use {commands}, or name the format with --format",
            self.format
        ))
    }
}

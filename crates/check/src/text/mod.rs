//! The text form of a certificate file. Each version is read by every later release.

mod cases;
mod lines;
mod objective;
mod read;
mod write;

use crate::version::LATEST;

pub(crate) use lines::{Line, Lines};
pub(crate) use read::{read_bound, read_overrides, read_sets};
pub(crate) use write::{
    write_bits, write_bound, write_counts, write_degrees, write_list, write_numbers, write_sets,
};

const MAGIC: &str = "edgecsp-certificate";

/// Text that is not a certificate file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {kind}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line at fault, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub kind: ParseErrorKind,
}

/// What is wrong with the text of a certificate file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The first line does not name the format.
    #[error("this is not a certificate: it does not start with `{MAGIC}`")]
    NotACertificate,
    /// The version is not one that this release reads.
    #[error(
        "the certificate has the unknown version {0:?}; this release reads versions 1 to {LATEST}"
    )]
    UnknownVersion(String),
    /// The certificate that starts at this line uses a rule that the file's version lacks.
    #[error("the certificate uses a rule of version {0}, but the file has an earlier version")]
    NeedsVersion(u32),
    /// The closing line is missing.
    #[error("the certificate is truncated: it does not close with `end`")]
    Truncated,
    /// A word is not what the format has in its place.
    #[error("expected {expected}, found {}", describe(found))]
    Unexpected {
        /// What the format has there.
        expected: String,
        /// The start of the word; empty at the end of a line.
        found: String,
    },
}

fn describe(word: &str) -> String {
    match word {
        "" => "the end of the line".to_owned(),
        _ => format!("{word:?}"),
    }
}

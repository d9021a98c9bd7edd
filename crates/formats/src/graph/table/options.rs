//! What a user can say about a table.

use std::str::FromStr;

use crate::{Error, Result};

/// How to read an edge list or a table. What is `None` is worked out from the file. Error messages
/// call these fields by the flags of the `edgecsp` command.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Whether the first row names the columns (`--header`, `--no-header`).
    pub header: Option<bool>,
    /// What separates the fields (`--delimiter`).
    pub delimiter: Option<Delimiter>,
    /// The columns that hold the ends of an edge (`--columns`).
    pub columns: Option<Columns>,
}

/// What separates fields. It parses from one ASCII punctuation mark, or from `tab`, `comma`,
/// `semicolon` or `space`; `space` stands for any run of spaces and tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(pub(super) u8);

impl Delimiter {
    pub(super) const BLANKS: Self = Self(b' ');
    pub(super) const TAB: Self = Self(b'\t');
    pub(super) const COMMA: Self = Self(b',');
    pub(super) const SEMICOLON: Self = Self(b';');
    pub(super) const BAR: Self = Self(b'|');
}

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_bytes() {
            b"space" | b" " => Ok(Self::BLANKS),
            b"tab" | b"\\t" | b"\t" => Ok(Self::TAB),
            b"comma" => Ok(Self::COMMA),
            b"semicolon" => Ok(Self::SEMICOLON),
            &[mark] if mark.is_ascii_punctuation() && mark != b'"' => Ok(Self(mark)),
            _ => Err(Error::expected(
                "one punctuation mark, `tab` or `space`",
                text,
            )),
        }
    }
}

/// Two columns. It parses from `A,B`, each a number counted from 1 or a name in the header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(super) [Column; 2]);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// Counted from 0.
    Position(usize),
    /// In lower case.
    Name(String),
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let column = |part: &str| match part.trim().parse::<usize>() {
            Ok(number) => number.checked_sub(1).map(Column::Position),
            Err(_) if part.trim().is_empty() || part.contains(',') => None,
            Err(_) => Some(Column::Name(part.trim().to_lowercase())),
        };
        match text.split_once(',').map(|(a, b)| (column(a), column(b))) {
            Some((Some(first), Some(second))) if first != second => Ok(Self([first, second])),
            _ => Err(Error::expected(
                "two different columns as A,B, each a name or a number from 1",
                text,
            )),
        }
    }
}

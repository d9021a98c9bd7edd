//! The first rows of a table, split at the delimiter that suits them.

use super::rows::{Row, Rows};
use super::{Delimiter, words};
use crate::{Error, Format, Result};

const SAMPLE_ROWS: usize = 100;
/// How far down a header is looked for.
pub(super) const MOST_TITLES: usize = 20;

pub(super) struct Sample<'a> {
    /// A cursor at the start of the table.
    pub(super) cursor: Rows<'a>,
    /// The rows up to the first that cannot be split.
    pub(super) rows: Vec<Row<'a>>,
    /// Why the next row cannot be split.
    fault: Option<Error>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(text: &'a str, format: Format, delimiter: Option<Delimiter>) -> Result<Self> {
        // Excel announces the delimiter in a first line such as `sep=;`.
        let (start, announced) = match *text.as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark, b'\n', ..]
                if mark.is_ascii_punctuation() || mark == b'\t' =>
            {
                (6, Some(Delimiter(mark)))
            }
            _ => (0, None),
        };
        let split = |delimiter| {
            Self::split(Rows {
                text,
                position: start,
                delimiter,
                allows_marked_names: format != Format::EdgeList && delimiter != Delimiter::BLANKS,
            })
        };
        let sample = match delimiter.or(announced) {
            Some(delimiter) => split(delimiter),
            None => Self::choose(format, split)?,
        };
        match sample.fault {
            Some(fault) => Err(fault),
            None => Ok(sample),
        }
    }

    fn split(cursor: Rows<'a>) -> Self {
        let (mut ahead, mut rows) = (cursor.clone(), Vec::new());
        let fault = loop {
            let mut row = Row::default();
            match ahead.read(&mut row) {
                Ok(true) if rows.len() < SAMPLE_ROWS => rows.push(row),
                Ok(_) => break None,
                Err(fault) => break Some(fault),
            }
        };
        Self {
            cursor,
            rows,
            fault,
        }
    }

    fn choose(format: Format, split: impl Fn(Delimiter) -> Self) -> Result<Self> {
        let blanks = split(Delimiter::BLANKS);
        let marks = [
            Delimiter::TAB,
            Delimiter::SEMICOLON,
            Delimiter::COMMA,
            Delimiter::BAR,
        ];
        let mut candidates: Vec<Self> = marks.into_iter().map(&split).collect();
        let best = candidates.iter().map(Self::merit).max().unwrap_or_default();
        candidates.retain(|sample| sample.merit() == best && sample.is_table());
        let mut candidates = candidates.into_iter();
        let Some(first) = candidates.next() else {
            // With no sign of a table, errors are worded for the delimiter that the name promises.
            return Ok(match format {
                Format::Csv if !blanks.has_numeric_ends() && !blanks.has_pairs() => {
                    split(Delimiter::COMMA)
                }
                Format::Tsv if !blanks.has_numeric_ends() && !blanks.has_pairs() => {
                    split(Delimiter::TAB)
                }
                _ => blanks,
            });
        };
        // `1 2 0,5`, or numbers aligned with both spaces and tabs.
        let is_promised = format != Format::EdgeList
            && first.cursor.delimiter == Delimiter::TAB
            && first.rows.iter().all(|row| row.written > 1);
        if blanks.has_numeric_ends() && !is_promised && !first.has_named_header() {
            return Ok(blanks);
        }
        if first.cursor.delimiter == Delimiter::TAB {
            return Ok(first);
        }
        let is_rival = |other: &Self| match other.cursor.delimiter {
            Delimiter::COMMA => !first.has_only_decimal_commas(),
            _ => false,
        };
        match candidates.any(|other| is_rival(&other)) {
            true => Err(Error::ambiguous(
                "both commas and semicolons could separate the fields: \
                 pass --delimiter ',' or --delimiter ';'",
            )),
            false => Ok(first),
        }
    }

    /// Greater is better: a header that names both ends, no broken quotes, most rows split.
    fn merit(&self) -> (bool, bool, usize) {
        let split = self.rows.iter().filter(|row| row.written > 1).count();
        (
            self.has_named_header(),
            self.fault.is_none() && split > 0,
            split,
        )
    }

    fn is_table(&self) -> bool {
        let (has_header, _, split) = self.merit();
        has_header || split > 0 && 2 * split >= self.rows.len()
    }

    fn has_named_header(&self) -> bool {
        self.rows
            .iter()
            .take(MOST_TITLES)
            .any(|row| named_ends(row).is_some())
    }

    /// Whether the rows after the first start with two integers.
    fn has_numeric_ends(&self) -> bool {
        let mut body = self.rows.iter().skip(usize::from(self.rows.len() > 1));
        !self.rows.is_empty() && body.all(|row| (0..2).all(|end| words::is_integer(row.get(end))))
    }

    fn has_pairs(&self) -> bool {
        let is_edge = |row: &Row| row.fields.len() > 1 && row.iter().skip(2).all(words::is_number);
        let has_mark = |row: &Row| row.iter().any(|field| field.contains([',', ';']));
        self.fault.is_none() && self.rows.iter().all(|row| is_edge(row) && !has_mark(row))
    }

    fn has_only_decimal_commas(&self) -> bool {
        let mut extras = self.rows.iter().flat_map(|row| row.iter().enumerate());
        extras.all(|(column, field)| !field.contains(',') || column > 1 && words::is_number(field))
    }
}

/// The columns that `row` calls the source and the target of an edge, if it names both.
pub(super) fn named_ends(row: &Row) -> Option<[usize; 2]> {
    let named: Vec<_> = row.iter().take(256).map(words::end_named).collect();
    // `source` is preferred to `source_name`, and an earlier column to a later one.
    let find = |end, is_alone| named.iter().position(|&name| name == Some((end, is_alone)));
    let [source, target] = [0, 1].map(|end| find(end, true).or_else(|| find(end, false)));
    Some([source?, target?])
}

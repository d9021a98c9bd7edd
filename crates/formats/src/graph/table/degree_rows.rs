//! A degree file that is a table, with a header that names its two columns.

use super::row::Row;
use super::sample::{MOST_TITLES, Sample};
use super::{Delimiter, words};
use crate::error::line_at;
use crate::{Error, Format, Result};

pub(in crate::graph) struct DegreeRows<'a> {
    sample: Sample<'a>,
    header: usize,
    vertex_column: usize,
    set_column: usize,
}

impl<'a> DegreeRows<'a> {
    pub(in crate::graph) fn find(text: &'a str) -> Option<Self> {
        let delimiters = [Delimiter::TAB, Delimiter::SEMICOLON, Delimiter::COMMA];
        delimiters.into_iter().find_map(|delimiter| {
            let sample = Sample::as_first_released(text, Format::Csv, Some(delimiter)).ok()?;
            let mut rows = sample.rows.iter().take(MOST_TITLES).enumerate();
            let (header, vertex_column, set_column) = rows.find_map(|(index, row)| {
                let set_column = row.iter().position(words::names_sets)?;
                Some((
                    index,
                    row.iter().position(words::names_vertices)?,
                    set_column,
                ))
            })?;
            Some(Self {
                sample,
                header,
                vertex_column,
                set_column,
            })
        })
    }

    /// The text above the header.
    pub(in crate::graph) fn titles(&self) -> &'a str {
        &self.sample.cursor.text[..self.sample.rows[self.header].offset]
    }

    /// Calls `visit` with the name and the set of each row, and places its errors.
    pub(in crate::graph) fn each(
        self,
        mut visit: impl FnMut(&str, &str) -> Result<()>,
    ) -> Result<()> {
        let width = self.sample.rows[self.header].fields.len();
        let (mut cursor, mut row) = (self.sample.cursor, Row::default());
        cursor.position = self.sample.rows[self.header].offset;
        cursor.read(&mut row)?;
        while cursor.read(&mut row)? {
            let name = row.get(self.vertex_column);
            let outcome = if row.fields.len() <= width {
                visit(name, row.get(self.set_column))
            } else if self.set_column + 1 == width && cursor.delimiter == Delimiter::COMMA {
                visit(name, &row.fields[self.set_column..].join(","))
            } else {
                Err(Error::malformed(
                    "the row has more fields than the header: put the set in quotes",
                ))
            };
            outcome.map_err(|error| {
                Error::new(error.kind(), error.message()).at_line(line_at(cursor.text, row.offset))
            })?;
        }
        Ok(())
    }
}

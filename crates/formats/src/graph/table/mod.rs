//! Tables: edge lists, CSV, TSV and sheets, whose rows are edges, lists of neighbours or the rows
//! of a matrix.
//!
//! A table is read in three steps. [`Sample`] finds what separates the fields. The shape is decided
//! next: another shape than edges is taken only if the rows make no sense as edges. Last, `signs`
//! tests a reading as edges for evidence that it is wrong. `docs/tables.md` lists every rule with
//! an example, and the tests run that list.

mod brackets;
mod columns;
mod count_line;
mod degree_rows;
mod edge_rows;
mod first_row;
mod layout;
mod matrix;
mod named_edges;
mod neighbours;
mod row;
mod rows;
mod sample;
mod signs;
mod trivial;
pub(crate) mod words;

pub(super) use degree_rows::DegreeRows;
pub(crate) use matrix::are_distinct;
pub(crate) use row::Row;
pub(super) use rows::split_quoted;
pub(crate) use sample::{Sample, named_ends};

use super::builder::Builder;
use super::{Delimiter, NamedGraph, Shape, TableOptions};
use crate::{Format, Result, Warning, limits};
use matrix::Matrix;
use neighbours::Lists;
use signs::Announcement;

/// What a table's content says about a shape other than edges.
enum Evidence<T> {
    /// The table has that shape.
    Decides(T),
    /// It may have, but it is read as edges, with this warning.
    Doubts(Warning),
    Nothing,
}

/// Which of the formats `Csv` and `EdgeList` a table is, by its delimiter.
pub(crate) fn format_of(text: &str) -> Format {
    match Sample::new(text, Format::EdgeList, &TableOptions::default())
        .map(|sample| sample.cursor.delimiter)
    {
        Ok(Delimiter::BLANKS | Delimiter::TAB) => Format::EdgeList,
        _ => Format::Csv,
    }
}

pub(super) fn read(text: &str, format: Format, options: &TableOptions) -> Result<NamedGraph> {
    limits::check_size(text.len())?;
    if options.is_first_release() {
        let was_format = !matches!(format, Format::Matrix | Format::AdjacencyList);
        let format = if was_format { format } else { format_of(text) };
        let sample = Sample::as_first_released(text, format, options.delimiter)?;
        return edge_rows::read(
            &Table {
                sample,
                format,
                options,
            },
            None,
        );
    }
    let sample = Sample::new(text, format, options)?;
    let table = Table {
        sample,
        format,
        options,
    };
    match format {
        Format::Matrix => Matrix::demand(&table)?.read(),
        Format::AdjacencyList => Lists::demand(&table),
        // To name the columns of the ends is to say that the rows are edges.
        _ if options.columns.is_some() => edge_rows::read(&table, None),
        _ if Announcement::find(text).is_konect => edge_rows::read(&table, None),
        _ => read_any_shape(&table),
    }
}

fn read_any_shape(table: &Table) -> Result<NamedGraph> {
    if let Some(graph) = trivial::read(table)? {
        return Ok(graph);
    }
    let doubt = match Lists::suspect(table)? {
        Evidence::Decides(graph) => return Ok(graph),
        Evidence::Doubts(warning) => Some(warning),
        Evidence::Nothing => None,
    };
    match Matrix::suspect(table)? {
        Evidence::Decides(matrix) => matrix.read(),
        Evidence::Doubts(warning) => edge_rows::read(table, doubt.or(Some(warning))),
        Evidence::Nothing => edge_rows::read(table, doubt),
    }
}

/// A table whose fields have been found, with what the user said about it.
struct Table<'a> {
    sample: Sample<'a>,
    format: Format,
    options: &'a TableOptions,
}

impl<'a> Table<'a> {
    fn text(&self) -> &'a str {
        self.sample.cursor.text
    }

    /// A builder that knows how the table is laid out.
    fn builder(&self, shape: Shape, has_header: bool) -> Builder<'a> {
        let mut builder = Builder::new(self.text(), self.format, self.options);
        builder.reading.shape = Some(shape);
        builder.reading.header = Some(has_header);
        builder.reading.separator =
            (self.format != Format::Xlsx).then_some(self.sample.cursor.delimiter);
        builder
    }
}

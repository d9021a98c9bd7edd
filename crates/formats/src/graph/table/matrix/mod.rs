//! Adjacency and weight matrices, with or without labels.
//!
//! A square matrix whose rows and columns have the same labels, or labels on at most one side, is a
//! graph on these. Any other matrix is a two-sided graph of its rows and columns. The text is read
//! several times, so that the cells need not be stored.

mod frame;
mod survey;
mod suspect;

use super::row::Row;
use super::{Table, signs, words};
use crate::error::quoted;
use crate::graph::builder::{Builder, Sides};
use crate::graph::cell::Cell;
use crate::graph::matrix_market::unsymmetric;
use crate::graph::{Listing, NamedGraph, Shape};
use crate::names::Interner;
use crate::{Error, Names, Result, Setting, Warning};
pub(crate) use frame::are_distinct;
use frame::{Block, Frame};
use survey::Survey;

pub(super) struct Matrix<'t, 'a> {
    table: &'t Table<'a>,
    /// Where the first row of cells starts.
    start: usize,
    frame: Frame,
    row_labels: Option<Interner>,
    column_labels: Option<Interner>,
    height: usize,
    width: usize,
    /// For each column, the row that is the same vertex, if the matrix is a graph on one set.
    row_of_column: Option<Vec<u32>>,
    /// What an `x` stands for.
    cross: Cell,
    survey: Survey,
}

impl<'t, 'a> Matrix<'t, 'a> {
    /// The matrix in a table that is known to hold one.
    pub(super) fn demand(table: &'t Table<'a>) -> Result<Self> {
        let block =
            Block::measure(table)?.ok_or_else(|| Error::malformed("the matrix has no rows"))?;
        Self::in_block(table, &block)
    }

    fn in_block(table: &'t Table<'a>, block: &Block<'t, 'a>) -> Result<Self> {
        let evident = block.evident_frame(table.options.header);
        let is_bare = !evident.has_header && !evident.has_row_labels;
        let squaring = (block.squaring_frame()).filter(|frame| {
            is_bare
                && table
                    .options
                    .header
                    .is_none_or(|given| given == frame.has_header)
        });
        match squaring.map(|frame| Self::new(table, block, frame)) {
            Some(Ok(square)) if square.survey.is_symmetric && !square.survey.has_loop => Ok(square),
            _ => Self::new(table, block, evident),
        }
    }

    fn new(table: &'t Table<'a>, block: &Block<'t, 'a>, frame: Frame) -> Result<Self> {
        let (first, top) = (&block.rows[0], usize::from(frame.has_header));
        let height = block.first_column.len() - top;
        let mut width = block.width - usize::from(frame.has_row_labels);
        let has_corner = first.get(0).is_empty() || first.fields.len() > width;
        let corner = usize::from(frame.has_row_labels && has_corner);
        let labels = |what, labels: &mut dyn Iterator<Item = &str>| {
            intern_labels(what, labels).map_err(|error| error.at_line(table.sample.line(first)))
        };
        let column_labels = frame
            .has_header
            .then(|| labels("column", &mut first.iter().skip(corner)))
            .transpose()?;
        let mut first_column = block.first_column[top..].iter().map(String::as_str);
        let row_labels = frame
            .has_row_labels
            .then(|| labels("row", &mut first_column))
            .transpose()?;
        width = column_labels.as_ref().map_or(width, Interner::len);
        let row_of_column = match (&row_labels, &column_labels) {
            _ if width != height => None,
            (Some(rows), Some(columns)) => columns
                .iter()
                .map(|label| Some(rows.find(label)? as u32))
                .collect(),
            _ => Some((0..width as u32).collect()),
        };
        let mut matrix = Self {
            table,
            start: block
                .rows
                .get(top)
                .map_or(table.text().len(), |row| row.offset),
            frame,
            row_labels,
            column_labels,
            height,
            width,
            row_of_column,
            cross: Cell::Answer(true),
            survey: Survey::default(),
        };
        matrix.survey = matrix.survey()?;
        if matrix.survey.has_weighted_pair && matrix.survey.has_cross && table.options.is_current()
        {
            matrix.cross = Cell::Missing;
            matrix.survey = matrix.survey()?;
        }
        Ok(matrix)
    }

    /// Calls `visit` with the row and the column of each cell that is not blank, the cell, its text
    /// and its row of the table. If rows and columns are one set, a column has its row's number.
    fn each_cell(
        &self,
        mut visit: impl FnMut([u32; 2], Cell, &str, &Row) -> Result<()>,
    ) -> Result<()> {
        let (sample, skipped) = (&self.table.sample, usize::from(self.frame.has_row_labels));
        let mut number = 0;
        sample.cursor.at(self.start).each(|row| {
            // Under a header, a row may leave out the blank cells at its end.
            let is_short = !self.frame.has_header && row.written < skipped + self.width;
            if is_short || row.fields.len() > skipped + self.width {
                let (width, found) = (self.width, row.written - skipped);
                let message = format!("the matrix has {width} columns, but this row has {found}");
                return Err(Error::malformed(message).at_line(sample.line(row)));
            }
            for (column, text) in row.iter().skip(skipped).enumerate() {
                let column = self
                    .row_of_column
                    .as_ref()
                    .map_or(column as u32, |rows| rows[column]);
                match Cell::of(text) {
                    Cell::Blank => {}
                    Cell::Cross => visit([number, column], self.cross, text, row)?,
                    cell => visit([number, column], cell, text, row)?,
                }
            }
            number += 1;
            Ok(())
        })
    }

    pub(super) fn read(self) -> Result<NamedGraph> {
        let mut builder = self.table.builder(Shape::Matrix, self.frame.has_header);
        builder.listing = Listing::Matrix;
        builder.reserve(self.survey.edges)?;
        let has_weights = self.survey.has_weights
            || builder.wants_weights() && self.survey.edges + self.survey.zeros > 0;
        builder.choose_weights(&[("weight", true)][..usize::from(has_weights)])?;
        let is_two_sided =
            self.row_of_column.is_none() || self.table.options.bipartite == Some(true);
        self.warn(&mut builder, is_two_sided);
        let first_column = if is_two_sided { self.height as u32 } else { 0 };
        let skips_mirror_images = self.survey.is_spelt_symmetrically && !is_two_sided;
        let takes_infinities = builder.reading.weights.is_some();
        self.each_cell(|[row, column], cell, text, source| {
            let is_skipped =
                skips_mirror_images && row > column || cell == Cell::Infinite && !takes_infinities;
            if !is_skipped && builder.takes(cell, [row, column], is_two_sided) {
                builder.edge([row, first_column + column]);
                let is_yes = cell == Cell::Answer(true);
                builder.weight(if is_yes { "1" } else { text }, source.offset)?;
            }
            Ok(())
        })?;
        let (names, height) = (self.names(is_two_sided), self.height);
        builder.finish(
            names,
            if is_two_sided {
                Sides::Declared(height)
            } else {
                Sides::Ordered
            },
        )
    }

    fn warn(&self, builder: &mut Builder, is_two_sided: bool) {
        let (sample, survey) = (&self.table.sample, &self.survey);
        let titles = sample.rows.len() - frame::untitled(self.table).len();
        for title in &sample.rows[..titles] {
            // Many programs write the order above the matrix.
            if title.get(0).parse() != Ok(self.height) {
                builder.warn(sample.skipped_title(title));
            }
        }
        let is_unsymmetric = !survey.is_symmetric && survey.fills_triangle == [true; 2];
        if is_unsymmetric && !is_two_sided && self.table.options.bipartite.is_none() {
            builder.warn(unsymmetric());
        }
        if let Some((word, line)) = survey.yes.as_ref().filter(|_| survey.has_nonzero_number) {
            let word = quoted(word);
            let message =
                format!("{word} stands among numbers, and was read as an edge of weight 1");
            builder.warn_if_weighted(Warning::new(message).at_line(*line));
        }
        // Where blanks already mean no edge, an `x` may well be a tick.
        let may_drop_ticks = self.cross == Cell::Missing && survey.has_blank_pair;
        if let Some(line) = survey.crossed_pair.filter(|_| may_drop_ticks) {
            let message = "an `x` among numbers was read as no edge; write 1 if it is a tick";
            builder.warn(Warning::new(message).at_line(line));
        }
        let sides = self.row_labels.iter().chain(&self.column_labels);
        let mut last_labels = sides.filter_map(|labels| labels.iter().last());
        if let Some(label) = last_labels.find(|label| words::names_margin(label)) {
            builder.warn(Warning::new(format!(
                "{} was read as a vertex; remove it if it holds totals or loads",
                quoted(label)
            )));
        }
        // With no aim to go by: in a table that is nearly full, a zero is more likely a cost than a gap.
        let options = self.table.options;
        if !options.gets_aim()
            && options.zeros.is_none()
            && survey.has_weights
            && !survey.is_symmetric
            && survey.zeros > 0
            && 3 * survey.zeros <= survey.edges
        {
            builder.warn_if_weighted(Warning::new("a cell with 0 was read as no edge"));
        }
        if let (Some(rows), Some(columns), None) =
            (&self.row_labels, &self.column_labels, &self.row_of_column)
            && self.table.options.bipartite.is_none()
            && let Some(shared) = rows
                .iter()
                .find(|row| Cell::is_label(row) && columns.find(row).is_some())
        {
            let message = format!(
                "the rows and the columns have different labels, so they were read as two sides, with {} on both",
                quoted(shared)
            );
            builder.warn(
                Warning::new(message)
                    .with_hint([Setting::Bipartite(true)], "if the reading is right"),
            );
        }
        for labels in self.row_labels.iter().chain(
            self.column_labels
                .iter()
                .filter(|_| self.row_labels.is_none() || self.row_of_column.is_none()),
        ) {
            signs::in_names(labels, "")
                .into_iter()
                .for_each(|warning| builder.warn(warning));
        }
    }

    /// Rows or columns without labels are numbered from 1, after `r` and `c` if there are two sides.
    fn names(&self, is_two_sided: bool) -> Names {
        let one_set = self.row_labels.as_ref().or(self.column_labels.as_ref());
        let side = |labels: Option<&Interner>, letter, len| match labels {
            Some(labels) => labels.iter().map(str::to_owned).collect(),
            None => (1..=len)
                .map(|number| format!("{letter}{number}"))
                .collect::<Vec<_>>(),
        };
        match (one_set, is_two_sided) {
            (None, false) => Names::numbered(1, self.height),
            (None, true) => Names::rows_and_columns(self.height, self.width),
            (Some(labels), false) => labels.iter().collect(),
            (Some(_), true) => {
                let is_shared = self.row_of_column.is_some() && self.column_labels.is_some();
                let columns = if is_shared {
                    one_set
                } else {
                    self.column_labels.as_ref()
                };
                let rows = side(self.row_labels.as_ref(), 'r', self.height);
                rows.into_iter()
                    .chain(side(columns, 'c', self.width))
                    .collect()
            }
        }
    }
}

fn intern_labels(what: &str, labels: &mut dyn Iterator<Item = &str>) -> Result<Interner> {
    let mut interner = Interner::default();
    for (index, label) in labels.enumerate() {
        if label.is_empty() {
            return Err(Error::malformed(format!(
                "{what} {} of the matrix has no label",
                index + 1
            )));
        }
        if interner.intern(label) != index {
            return Err(Error::malformed(format!(
                "two {what}s of the matrix have the label {}",
                quoted(label)
            )));
        }
    }
    Ok(interner)
}

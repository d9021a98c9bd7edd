//! Adjacency and weight matrices, with or without labels.
//!
//! A square matrix whose rows and columns have the same labels, or labels on at most one side, is a
//! graph on these. Any other matrix is a two-sided graph of its rows and columns. The text is read
//! several times, so that the cells need not be stored.

mod cell;
mod frame;
mod suspect;

use super::row::Row;
use super::{Table, signs};
use crate::error::quoted;
use crate::graph::builder::{Builder, Sides};
use crate::graph::matrix_market::unsymmetric;
use crate::graph::simplify::Symmetry;
use crate::graph::weights::parse_decimal;
use crate::graph::{NamedGraph, Shape};
use crate::names::Interner;
use crate::{Error, Names, Result, Setting, Warning};
use cell::Cell;
use frame::{Block, Frame};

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
    survey: Survey,
}

/// What the cells are like.
#[derive(Default)]
struct Survey {
    is_symmetric: bool,
    has_loop: bool,
    /// Whether some cell says more than yes or no.
    has_weights: bool,
    /// Whether some cell off the diagonal is filled, above the diagonal and below it.
    fills_triangle: [bool; 2],
    /// How many cells off the diagonal are edges, and how many are the number 0.
    edges: usize,
    zeros: usize,
    edges_in_column: Vec<u32>,
    /// A cell off the diagonal with a mark like `NA`, and its line.
    missing: Option<(String, usize)>,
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
            survey: Survey::default(),
        };
        matrix.survey = matrix.survey()?;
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
                    cell => visit([number, column], cell, text, row)?,
                }
            }
            number += 1;
            Ok(())
        })
    }

    fn survey(&self) -> Result<Survey> {
        let (sample, is_square) = (&self.table.sample, self.row_of_column.is_some());
        let (mut survey, mut symmetry) = (Survey::default(), Symmetry::new());
        survey.edges_in_column = vec![0; self.width];
        self.each_cell(|ends @ [row, column], cell, text, source| {
            if cell == Cell::Word {
                let what = "a number, or a word like `yes` or `no`, in each cell of the matrix";
                return Err(Error::expected(what, text).at_line(sample.line(source)));
            }
            survey.has_weights |= !cell.is_bit();
            if is_square && row == column {
                // An `x` on the diagonal crosses the cell out.
                survey.has_loop |= cell.is_edge() && matches!(cell, Cell::Number(_));
                return Ok(());
            }
            survey.fills_triangle[usize::from(row > column)] = true;
            if cell.is_edge() {
                survey.edges += 1;
                survey.edges_in_column[column as usize] += 1;
                let exact = parse_decimal(text)
                    .map_or(0, |value| value.units() ^ i128::from(value.places()) << 100);
                symmetry.add(ends, &exact.to_le_bytes());
            } else if cell == Cell::Missing {
                survey
                    .missing
                    .get_or_insert_with(|| (text.to_owned(), sample.line(source)));
            } else if matches!(cell, Cell::Number(_)) {
                survey.zeros += 1;
            }
            Ok(())
        })?;
        survey.is_symmetric = is_square && symmetry.holds();
        Ok(survey)
    }

    pub(super) fn read(self) -> Result<NamedGraph> {
        let mut builder = self.table.builder(Shape::Matrix, self.frame.has_header);
        let has_weights = self.survey.has_weights
            || builder.wants_weights() && self.survey.edges + self.survey.zeros > 0;
        let is_weighted = builder
            .choose_weights(&[("weight", true)][..usize::from(has_weights)])?
            .is_some();
        let is_two_sided =
            self.row_of_column.is_none() || self.table.options.bipartite == Some(true);
        self.warn(&mut builder, is_weighted, is_two_sided);
        let first_column = if is_two_sided { self.height as u32 } else { 0 };
        let skips_mirror_images = self.survey.is_symmetric && !is_two_sided;
        self.each_cell(|[row, column], cell, text, source| {
            let is_diagonal = self.row_of_column.is_some() && row == column;
            let weight = if cell == Cell::Answer(true) {
                "1"
            } else {
                text
            };
            if cell.is_edge() && !(skips_mirror_images && row > column) {
                builder.edge([row, first_column + column]);
                builder.weight(weight, source.offset)?;
            } else if cell == Cell::Missing && is_weighted && !is_diagonal {
                let what = "a finite number as the weight, or an empty cell for no edge";
                return Err(Error::expected(what, text).at_line(self.table.sample.line(source)));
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

    fn warn(&self, builder: &mut Builder, is_weighted: bool, is_two_sided: bool) {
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
        if let Some((mark, line)) = &survey.missing {
            builder
                .warn(Warning::new(format!("{} was read as no edge", quoted(mark))).at_line(*line));
        }
        // In a table of costs that is nearly full, a zero is more likely a cost than a gap.
        if is_weighted
            && survey.has_weights
            && !survey.is_symmetric
            && survey.zeros > 0
            && 3 * survey.zeros <= survey.edges
        {
            builder.warn(Warning::new(
                "a cell with 0 was read as no edge; to allow edges of weight 0, list one edge a row",
            ));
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

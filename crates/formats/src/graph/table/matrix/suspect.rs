//! Whether a table that nobody called a matrix is one.

use hashbrown::HashSet;

use super::Matrix;
use super::cell::Cell;
use super::frame::{Block, are_distinct, counts_up, untitled};
use crate::graph::table::row::Row;
use crate::graph::table::sample::named_ends;
use crate::graph::table::{Evidence, Table, columns, words};
use crate::{Error, Format, Result, Setting, Warning};

/// No edge list has so many columns without a name. A square block this wide is a matrix.
const WIDE: usize = 9;

impl<'t, 'a> Matrix<'t, 'a> {
    pub(in crate::graph::table) fn suspect(table: &'t Table<'a>) -> Result<Evidence<Self>> {
        let rows = untitled(table);
        let has_same_labels = has_same_labels(rows);
        if !has_same_labels && !could_be_cells(rows, table.sample.is_complete()) {
            return Ok(Evidence::Nothing);
        }
        let Ok(Some(block)) = Block::measure(table) else {
            return Ok(Evidence::Nothing);
        };
        match Self::in_block(table, &block) {
            Ok(matrix) => matrix.weigh(rows),
            Err(fault) if has_same_labels => {
                Err(fault.with_hint([columns::setting([0, 1])], "if each row is an edge"))
            }
            Err(_) => Ok(Evidence::Nothing),
        }
    }

    fn weigh(self, rows: &[Row]) -> Result<Evidence<Self>> {
        let (frame, survey, order) = (self.frame, &self.survey, self.width);
        let body = &rows[usize::from(frame.has_header)..];
        let is_framed = frame.has_header && frame.has_row_labels;
        let is_bits = !survey.has_weights;
        let is_square = self.row_of_column.is_some();
        // pandas numbers the rows and columns of any table, a table of edges included.
        let has_default_labels = is_framed
            && counts_up(body.iter().map(|row| row.get(0)))
            && words::is_integer(rows[0].get(1));

        let is_matrix = if is_square && is_framed {
            !has_default_labels
                || order > 3
                || !survey.has_loop && (survey.is_symmetric || order > 2)
                || is_bits && order > 2
        } else if frame.has_header && describes_edges(&rows[0]) {
            return Ok(Evidence::Nothing);
        } else if is_square {
            let has_fraction = |row: &Row| row.iter().take(2).any(words::is_fraction);
            let is_bare = !frame.has_header && !frame.has_row_labels;
            order > 2
                && (is_bits && (is_bare || survey.is_symmetric)
                    || is_bare && body.iter().any(has_fraction))
                || order > 2 && survey.is_symmetric && (!survey.has_loop || order > 3)
                || order > 3 && !survey.has_loop
                || order >= WIDE
        } else {
            let labels = || rows[0].iter().skip(1);
            let is_series = labels().all(|label| words::look_alike(label, rows[0].get(1)));
            is_framed
                && order > 2
                && (is_bits || !has_default_labels && (rows[0].get(0).is_empty() || is_series))
        };
        // Each column of an incidence matrix is an edge, which a two-sided reading would miss.
        let may_be_incidence = !is_square && survey.edges_in_column.iter().all(|&count| count == 2);
        if is_matrix && !may_be_incidence {
            return Ok(Evidence::Decides(self));
        }

        let matrix = [Setting::Format(Format::Matrix.name())];
        let line = self.table.sample.line(&rows[0]);
        let (height, purpose) = (
            self.height,
            "to join row i to column j where the cell is not 0",
        );
        if is_matrix
            || is_bits && order > 3 && height > 1 && !frame.has_header && !frame.has_row_labels
        {
            let message = format!(
                "this looks like a matrix of {height} rows and {order} columns, which could be two \
                 sides of a graph, or its vertices and edges"
            );
            return Err(Error::ambiguous(message)
                .at_line(line)
                .with_hint(matrix, purpose));
        }
        let is_doubtful = match (frame.has_header, frame.has_row_labels) {
            (false, false) => {
                is_square && (order > 3 || order == 3 && !is_tidy_edge_list(body))
                    || is_bits && order > 2 && height > 2
            }
            (true, true) => {
                order > 2
                    || height > 1
                        && (is_bits && height > 2
                            || !has_default_labels && !has_ends_in_header(&rows[0]))
            }
            (true, false) => order > 2 && (is_square || is_bits && height > 2),
            (false, true) => false,
        };
        let warning = Warning::new("each row was read as an edge, but the table could be a matrix");
        let ends = if is_framed && order == 2 && rows[0].get(0).is_empty() {
            [1, 2]
        } else {
            [0, 1]
        };
        Ok(match is_doubtful {
            true => Evidence::Doubts(
                (warning.at_line(line).with_hint(matrix, purpose))
                    .with_hint([columns::setting(ends)], "if the reading is right"),
            ),
            false => Evidence::Nothing,
        })
    }
}

/// Whether `header` names the ends of an edge, or a column such as `weight`.
fn describes_edges(header: &Row) -> bool {
    let is_attribute = |name: &str| name.len() > 1 && words::names_attribute(name);
    named_ends(header).is_some() || header.iter().skip(1).any(is_attribute)
}

/// Whether the first row, after its corner, repeats the first column, as far as the sample goes.
fn has_same_labels(rows: &[Row]) -> bool {
    let [header, body @ ..] = rows else {
        return false;
    };
    let corner = header.get(0);
    body.len() > 2
        && header.iter().skip(1).take(99).any(Cell::is_label)
        && header.fields.len() > body.len()
        && body
            .iter()
            .zip(header.iter().skip(1))
            .all(|(row, label)| row.get(0) == label)
        && !body.iter().any(|row| {
            row.iter()
                .any(|field| field == corner && !corner.is_empty())
        })
}

/// A quick test of the sample, which spares most edge lists a second reading: all but its first row
/// and column are values, and a long table is also wide, or labelled, or holds only 0 and 1.
fn could_be_cells(rows: &[Row], is_complete: bool) -> bool {
    let cells = || {
        rows.iter()
            .skip(1)
            .flat_map(|row| row.iter().skip(1))
            .map(Cell::of)
    };
    let width = rows.iter().map(|row| row.written).max().unwrap_or(0);
    let could_be_long_matrix = || match rows[0].iter().any(Cell::is_label) {
        true => {
            width > 3
                && !describes_edges(&rows[0])
                && (width >= WIDE || are_distinct(rows[1..].iter().map(|row| row.get(0))))
                || cells().all(Cell::is_bit)
        }
        false => width >= WIDE || cells().all(Cell::is_bit),
    };
    rows.len() > 1
        && width > 2
        && rows.iter().all(|row| {
            row.dictionary().is_none() && !columns::has_arrow(row)
                || Cell::of(row.get(1)) == Cell::Blank && width > 3
        })
        && cells().all(|cell| cell != Cell::Word)
        && (is_complete || could_be_long_matrix())
}

fn has_ends_in_header(header: &Row) -> bool {
    let pairs = [[0, 1], [1, 2]].map(|pair| pair.map(|column| header.get(column)));
    let is_named =
        |pair: [&str; 2]| words::are_numbered_columns(pair) || words::are_letter_columns(pair);
    pairs.into_iter().any(is_named)
        || !header.get(0).is_empty() && !words::look_alike(header.get(1), header.get(2))
}

/// Whether three rows of three numbers are plainly weighted edges: their third column is constant
/// or alone has fractions, or their ends are consecutive numbers in the order that people list.
fn is_tidy_edge_list(rows: &[Row]) -> bool {
    let parse = |row: &Row| Some([row.get(0).parse::<u64>().ok()?, row.get(1).parse().ok()?]);
    let Some(edges) = rows.iter().map(parse).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let names: HashSet<u64> = edges.as_flattened().iter().copied().collect();
    let is_compact = names.iter().all(|&name| name <= names.len() as u64);
    let is_ordered = edges.is_sorted_by_key(|[u, _]| u) || edges.iter().all(|[u, v]| u < v);
    let is_simple = edges
        .iter()
        .all(|&[u, v]| u != v && !edges.contains(&[v, u]));
    let is_constant = rows.iter().all(|row| row.get(2) == rows[0].get(2));
    is_constant
        || rows.iter().any(|row| words::is_fraction(row.get(2)))
        || is_compact && is_ordered && is_simple
}

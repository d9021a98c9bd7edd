//! Signs that a table which was read as edges holds another graph.
//!
//! Each sign is a function that returns a warning, with the options that settle the doubt. None of
//! them changes the graph. Of the signs about the table's layout, only the first is reported.

mod counts;
mod left_out;
mod names;
mod odd_rows;

use fixedbitset::FixedBitSet;
use hashbrown::HashSet;

pub(super) use counts::{Announcement, counts_in_first_row};
pub(super) use names::in_names;
pub(super) use odd_rows::OddRows;

use super::layout::Layout;
use super::named_edges::NumberedEdges;
use super::row::Row;
use super::rows::is_doubly_marked_name;
use super::sample::Sample;
use super::{Table, brackets, columns, words};
use crate::error::{line_at, quoted};
use crate::{Format, Result, Setting, Warning};

/// The sample of a table, as it was taken.
struct Taken<'t> {
    sample: &'t Sample<'t>,
    header: Option<&'t Row<'t>>,
    /// The rows that were read as edges. There is at least one.
    body: &'t [Row<'t>],
    columns: [usize; 2],
}

/// The first sign that shows in the sample's rows.
pub(super) fn in_rows(
    table: &Table,
    layout: &Layout,
    announcement: &Announcement,
) -> Result<Option<Warning>> {
    let taken = Taken {
        sample: &table.sample,
        header: layout.header.as_ref(),
        body: &table.sample.rows[layout.first_edge..],
        columns: layout.columns,
    };
    if taken.body.is_empty() {
        return Ok(None);
    }
    let chose_columns = table.options.columns.is_some();
    let chose_delimiter = table.options.delimiter.is_some();
    let left_out = match chose_columns || announcement.is_konect {
        true => None,
        false => left_out::find(&taken)?,
    };
    Ok(taken
        .unbalanced_brackets()
        .or_else(|| taken.decimal_commas().filter(|_| !chose_delimiter))
        .or(left_out)
        .or_else(|| taken.lists_in_names().filter(|_| !chose_columns))
        .or_else(|| taken.arrows_in_names().filter(|_| !chose_columns))
        .or_else(|| taken.fractions_as_names().filter(|_| !chose_columns))
        .or_else(|| taken.edge_among_comments()))
}

impl Taken<'_> {
    fn ends<'r>(&self, row: &'r Row) -> [&'r str; 2] {
        self.columns.map(|column| row.get(column))
    }

    /// The first row that passes `test`, if at least half of the rows do.
    fn first_of_most(&self, test: impl Fn(&Row) -> bool) -> Option<&Row<'_>> {
        let passing: Vec<_> = self.body.iter().filter(|row| test(row)).collect();
        (2 * passing.len() >= self.body.len()).then(|| passing[0])
    }

    fn warning(&self, row: &Row, message: impl Into<String>) -> Warning {
        Warning::new(message).at_line(self.sample.line(row))
    }

    /// Whether no two rows have the same field in `column`, like the heads of lists of neighbours.
    fn is_distinct(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        self.body.iter().all(|row| seen.insert(row.get(column)))
    }

    fn confirm_columns(&self, warning: Warning) -> Warning {
        warning.with_hint([columns::setting(self.columns)], "if the reading is right")
    }

    fn unbalanced_brackets(&self) -> Option<Warning> {
        let unbalanced = |row| {
            self.ends(row)
                .into_iter()
                .find(|end| brackets::surplus(end) != 0)
        };
        let is_cut =
            |row: &&Row| row.cuts_brackets() && self.ends(row).map(brackets::surplus) != [0, 0];
        let row = (self.body.iter().find(is_cut)).or_else(|| {
            self.first_of_most(|row| self.ends(row).map(brackets::surplus) != [0, 0])
        })?;
        let name = quoted(unbalanced(row)?);
        let message = format!(
            "the name {name} has an unmatched bracket, so the row may have been cut at the wrong place"
        );
        Some(self.warning(row, message))
    }

    fn decimal_commas(&self) -> Option<Warning> {
        self.sample.with_decimal_commas()?;
        let message = format!("{} was split at its comma", self.sample.show(&self.body[0]));
        Some(
            self.warning(&self.body[0], message)
                .with_hint([Setting::Delimiter(' ')], "if that is a decimal comma")
                .with_hint([Setting::Delimiter(',')], "if the reading is right"),
        )
    }

    /// A second end such as `Bob; Cy` is a list if its parts are vertices elsewhere, or if the
    /// second ends have all sorts of lengths. First ends with the same mark show that it is not.
    fn lists_in_names(&self) -> Option<Warning> {
        let names: HashSet<&str> = self.body.iter().flat_map(|row| self.ends(row)).collect();
        let is_plural = self
            .header
            .is_some_and(|header| self.ends(header)[1].ends_with('s'));
        let row = [b',', b';', b'|', b' '].into_iter().find_map(|mark| {
            let parts = |row, end: usize| {
                let cell = self.ends(row)[end];
                brackets::items(brackets::inside(cell).unwrap_or(cell), mark)
            };
            if self.body.iter().any(|row| parts(row, 0).len() > 1) {
                return None;
            }
            let lengths: HashSet<usize> = self.body.iter().map(|row| parts(row, 1).len()).collect();
            let is_list = |row: &&Row| {
                let parts = brackets::items(
                    self.ends(row)[1].trim_matches(['(', ')', '[', ']', '{', '}']),
                    mark,
                );
                let known = parts.iter().filter(|part| names.contains(*part)).count();
                let is_likely = known > 0 || is_plural || lengths.len() > 2 || mark != b',';
                parts.len() > 1
                    && (known == parts.len()
                        || self.is_distinct(self.columns[0])
                            && (mark != b' ' && is_likely
                                || parts.iter().all(|part| words::is_integer(part))))
            };
            self.body.iter().find(is_list)
        })?;
        let message = format!("{} was read as one name", quoted(self.ends(row)[1]));
        let mut settings = vec![Setting::Format(Format::AdjacencyList.name())];
        settings.extend((self.columns != [0, 1]).then(|| columns::setting(self.columns)));
        Some(
            self.confirm_columns(
                self.warning(row, message)
                    .with_hint(settings, "if it lists neighbours"),
            ),
        )
    }

    fn arrows_in_names(&self) -> Option<Warning> {
        let has_arrow = |name: &str| name.contains("->") || name.contains(" -- ");
        let row = self.first_of_most(|row| has_arrow(self.ends(row)[0]))?;
        let message = format!(
            "{} was read as one name, arrow and all",
            quoted(self.ends(row)[0])
        );
        Some(self.confirm_columns(self.warning(row, message)))
    }

    fn fractions_as_names(&self) -> Option<Warning> {
        let row = self.first_of_most(|row| self.ends(row).into_iter().any(words::is_fraction))?;
        let message = format!(
            "the ends in {} were read as names, but look like measurements",
            self.sample.show(row)
        );
        Some(self.confirm_columns(self.warning(row, message)))
    }

    /// Above the first row, a line such as `##ing,c` is a comment, though below it is an edge.
    fn edge_among_comments(&self) -> Option<Warning> {
        let cursor = &self.sample.cursor;
        let above = &cursor.text[..self.sample.rows[0].offset];
        let line = above
            .lines()
            .last()
            .filter(|_| cursor.allows_marked_names && self.header.is_none())?;
        let (name, _) = line.split_once(char::from(cursor.delimiter.0))?;
        is_doubly_marked_name(name).then(|| {
            let message = format!(
                "{} was skipped as a comment; if it is an edge, put its first name in quotes",
                quoted(line)
            );
            Warning::new(message).at_line(line_at(above, above.len() - 1))
        })
    }
}

/// The first sign that shows only once all the edges are known.
pub(super) fn in_edges(
    table: &Table,
    layout: &Layout,
    edges: &NumberedEdges,
    announcement: &Announcement,
) -> Option<Warning> {
    if table.options.bipartite.is_some() || announcement.is_bipartite {
        return counts::end_mark(table, edges);
    }
    let doubt = two_kinds(table, layout, edges).or_else(|| mostly_loops(&edges.entries));
    let doubt = doubt.map(|warning| {
        (warning.with_hint([Setting::Bipartite(true)], "to keep the two columns apart"))
            .with_hint([Setting::Bipartite(false)], "if the reading is right")
    });
    doubt.or_else(|| counts::end_mark(table, edges))
}

/// A header such as `userId,movieId` matters only if some name occurs in both columns.
fn two_kinds(table: &Table, layout: &Layout, edges: &NumberedEdges) -> Option<Warning> {
    let header = layout.header.as_ref()?;
    let kinds = layout.columns.map(|column| header.get(column));
    if !words::name_two_kinds(kinds) {
        return None;
    }
    let firsts: FixedBitSet = edges.entries.iter().map(|&[u, _]| u as usize).collect();
    let shared = edges
        .entries
        .iter()
        .find(|&&[_, v]| firsts.contains(v as usize))?[1];
    let [first, second] = kinds.map(quoted);
    let name = quoted(&edges.names.get(shared as usize).to_string());
    let message = format!(
        "{first} and {second} may be two kinds of thing, but a name in both, such as {name}, was read as one vertex"
    );
    Some(Warning::new(message).at_line(table.sample.line(header)))
}

fn mostly_loops(entries: &[[u32; 2]]) -> Option<Warning> {
    let (loops, listed) = (
        entries.iter().filter(|[u, v]| u == v).count(),
        entries.len(),
    );
    (2 * loops > listed).then(|| {
        Warning::new(format!(
            "{loops} of the {listed} rows join a vertex to itself, and were dropped"
        ))
    })
}

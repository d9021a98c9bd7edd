//! Edge lists, CSV and TSV: one edge a row.

mod columns;
mod degree_rows;
mod edges;
mod first_row;
mod layout;
mod rows;
mod sample;
pub(super) mod words;

use std::mem;

pub(super) use degree_rows::DegreeRows;
pub(super) use rows::split_quoted;

use super::builder::Builder;
use super::{Delimiter, NamedGraph, TableOptions};
use crate::error::line_at;
use crate::scan::Scanner;
use crate::{Error, ErrorKind, Format, Result, Warning, limits};
use edges::Edges;
use layout::Layout;
use rows::Row;
use sample::Sample;

/// Which of the three formats a table is, by its delimiter.
pub(crate) fn format_of(text: &str) -> Format {
    match Sample::new(text, Format::EdgeList, None).map(|sample| sample.cursor.delimiter) {
        Ok(Delimiter::BLANKS | Delimiter::TAB) => Format::EdgeList,
        _ => Format::Csv,
    }
}

/// The cells of a sheet as tab-separated text, in which the lines have the numbers of the rows.
pub(crate) fn text_of_rows(
    rows: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
) -> String {
    let mut text = String::new();
    for row in rows {
        for (column, cell) in row.into_iter().enumerate() {
            text += if column > 0 { "\t" } else { "" };
            match cell.as_ref() {
                cell if cell.bytes().all(|byte| byte.is_ascii_alphanumeric()) => text += cell,
                cell => {
                    let one_line = cell.replace("\r\n", " ").replace(['\n', '\r'], " ");
                    text.extend(["\"", &one_line.replace('"', "\"\""), "\""]);
                }
            }
        }
        text.push('\n');
    }
    text
}

pub(super) fn read(text: &str, format: Format, options: &TableOptions) -> Result<NamedGraph> {
    limits::check_size(text.len())?;
    let sample = Sample::new(text, format, options.delimiter)?;
    let mut layout = Layout::find(&sample, format, options)?;
    let mut builder = Builder::new(text, format, options);
    let body = &sample.rows[layout.first_edge..];
    let width = body.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let others: Vec<usize> = (0..width).filter(|c| !layout.columns.contains(c)).collect();
    let attribute = |&column: &usize| {
        let name = layout.header.as_ref().map(|row| row.get(column).to_owned());
        let is_numeric = body.iter().any(|row| words::is_number(row.get(column)));
        (name.unwrap_or_else(|| (column + 1).to_string()), is_numeric)
    };
    let chosen = builder.choose_weights(&others.iter().map(attribute).collect::<Vec<_>>())?;
    let weights = chosen.map(|index| (others[index], &mut builder));
    let mut edges = read_edges(&sample, &mut layout, weights)?;
    if options.header.is_none() && layout.header.is_none() {
        refuse_counts_as_edge(&sample, layout.first_edge, &mut edges)?;
    }
    check_announced(text, edges.len())?;
    let mut graph = edges.finish(builder)?;
    graph.warnings.splice(0..0, layout.warnings);
    Ok(graph)
}

fn read_edges<'a>(
    sample: &Sample<'a>,
    layout: &mut Layout<'a>,
    mut weights: Option<(usize, &mut Builder)>,
) -> Result<Edges<'a>> {
    let mut edges = Edges::new(sample.cursor.text);
    let body = &sample.rows[layout.first_edge..];
    let Some(first) = body.first() else {
        return Ok(edges);
    };
    let (mut cursor, mut row) = (sample.cursor.clone(), Row::default());
    cursor.position = first.offset;
    let text = cursor.text;
    let columns @ [source, target] = layout.columns;
    let in_order = [source.min(target), source.max(target)];
    let header_ends = layout
        .header
        .as_ref()
        .map(|row| columns.map(|column| row.get(column)));
    let mut has_marked_name = false;
    let mut rows_with_words = Vec::new();
    loop {
        if let Some(entries) = edges.as_numbers().filter(|_| weights.is_none()) {
            while let Some([u, v]) = cursor.read_numbers(in_order) {
                entries.push(if source < target { [u, v] } else { [v, u] });
            }
        }
        if !cursor.read(&mut row)? {
            break;
        }
        let ends = [row.get(source), row.get(target)];
        let line = || line_at(text, row.offset);
        if let Some(column) = columns
            .into_iter()
            .find(|&column| row.get(column).is_empty())
        {
            let message = format!(
                "expected the two ends of an edge, but {} has nothing in column {}",
                layout::show(sample, &row),
                column + 1
            );
            return Err(Error::malformed(message).at_line(line()));
        }
        if cursor.position == text.len() {
            check_last_row(sample, &row)?;
        }
        // Joining files repeats their header.
        if Some(ends) == header_ends
            && layout
                .header
                .as_ref()
                .is_some_and(|h| h.fields == row.fields)
            && !ends.into_iter().any(words::is_number)
        {
            continue;
        }
        if text[row.offset..].starts_with(['#', '%']) && !mem::replace(&mut has_marked_name, true) {
            let message = "this row was read as an edge; a comment starts with `#` and a space";
            layout.warnings.push(Warning::new(message).at_line(line()));
        }
        if rows_with_words.len() < 2 && !ends.into_iter().all(words::is_number) {
            rows_with_words.push(row.offset);
        }
        if let Some((column, builder)) = &mut weights {
            builder.weight(row.get(*column), row.offset)?;
        }
        edges.push([
            mem::take(&mut row.fields[source]),
            mem::take(&mut row.fields[target]),
        ]);
    }
    if let [offset] = rows_with_words[..]
        && edges.len() > 2
    {
        let message = "this is the only row with words among numbers, and it was read as an edge; \
                       remove it if it holds units or a total";
        layout
            .warnings
            .push(Warning::new(message).at_line(line_at(text, offset)));
    }
    Ok(edges)
}

/// A last row that lacks both its line end and a field may also lack the end of a name.
fn check_last_row(sample: &Sample, last: &Row) -> Result<()> {
    let text = sample.cursor.text;
    let mut earlier = sample.rows.iter().filter(|row| row.offset < last.offset);
    if !text.ends_with('\n')
        && earlier.clone().count() > 2
        && earlier.all(|row| row.fields.len() > last.written)
    {
        let message = "the last row has fewer fields than the others and no line end: \
                       the file is cut short, or needs that line end";
        return Err(Error::new(ErrorKind::Truncated, message).at_line(line_at(text, last.offset)));
    }
    Ok(())
}

/// Many programs write `VERTICES EDGES` above the edges, which looks like one more.
fn refuse_counts_as_edge(sample: &Sample, first_edge: usize, edges: &mut Edges) -> Result<()> {
    let Some([[vertices, count], rest @ ..]) = edges.as_numbers().map(|entries| &entries[..])
    else {
        return Ok(());
    };
    let (first, others) = (&sample.rows[first_edge], &sample.rows[first_edge + 1..]);
    let fit = || {
        let ends = || rest.as_flattened().iter();
        ends().all(|end| end < vertices) || ends().all(|end| (1..=*vertices).contains(end))
    };
    let stands_out = others.len() > 2
        && others
            .iter()
            .all(|row| row.fields.len() == others[0].fields.len())
        && first.fields.len() != others[0].fields.len();
    let counts_rows = *count as usize == rest.len() && !rest.is_empty() && first.fields.len() == 2;
    if (counts_rows || stands_out) && fit() {
        let message = format!(
            "{} could be an edge or the numbers of vertices and edges: {} \
             (or --format metis, if the rows list neighbours)",
            layout::show(sample, first),
            layout::ADVICE
        );
        return Err(Error::ambiguous(message).at_line(line_at(sample.cursor.text, first.offset)));
    }
    Ok(())
}

/// SNAP files announce their size in a comment: `# Nodes: 5 Edges: 7`.
fn check_announced(text: &str, listed: usize) -> Result<()> {
    let mut scanner = Scanner::new(text)?;
    while scanner.find_content(b"") && scanner.take(b'#') {
        if scanner.word() == "Nodes:"
            && scanner.try_number().is_some()
            && scanner.word() == "Edges:"
            && let announced = scanner.count("edges", limits::EDGES).unwrap_or(0)
            && listed < announced
        {
            return Err(scanner.truncated("edges", announced, listed));
        }
        scanner.skip_line();
    }
    Ok(())
}

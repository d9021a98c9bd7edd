//! Costs or points in a table: its delimiter, its titles, and rows that are wrapped.

use super::block::Block;
use super::frame::Frame;
use super::labels::is_text;
use super::points::Axis;
use super::{CostOptions, Holds};
use crate::error::quoted;
use crate::graph::cell::Cell;
use crate::graph::table::{Row, Sample, named_ends, words};
use crate::graph::{Delimiter, TableOptions};
use crate::{Error, Format, Result, Setting, Warning};

const DELIMITERS: [(Delimiter, &str); 5] = [
    (Delimiter::TAB, "tabs"),
    (Delimiter::SEMICOLON, "semicolons"),
    (Delimiter::BAR, "bars"),
    (Delimiter::COMMA, "commas"),
    (Delimiter::BLANKS, "blanks"),
];

pub(super) fn read<'a>(text: &'a str, format: Format, options: &CostOptions) -> Result<Block<'a>> {
    let is_sheet = format == Format::Xlsx;
    let sample = split(
        text,
        is_sheet.then_some(Delimiter::TAB).or(options.delimiter),
    )?;
    let delimiter = sample.cursor.delimiter;
    let mut block = Block::new(text, format);
    block.delimiter = Some(delimiter);
    if !is_sheet {
        block.format = match delimiter {
            Delimiter::BLANKS => Format::Matrix,
            Delimiter::TAB => Format::Tsv,
            _ => Format::Csv,
        };
        let name = DELIMITERS.iter().find(|known| known.0 == delimiter);
        let name = name.map_or_else(|| quoted(&delimiter.to_string()), |known| known.1.into());
        block.notes.push(format!("separated by {name}"));
    }

    let titles = count_titles(&sample);
    let mut rows = &sample.rows[titles..];
    (block.warnings).extend(
        sample.rows[..titles]
            .iter()
            .map(|row| sample.skipped_title(row)),
    );
    let Some(first) = rows.first() else {
        return Err(Error::malformed("the file holds no numbers"));
    };
    let (mut height, mut fields, mut is_even, mut footer) = (0, 0, true, None);
    let second_width = rows.get(1).map_or(0, |row| row.fields.len());
    sample.cursor.at(first.offset).each(|row| {
        let is_remark = row.written == 1 && second_width > 2 && is_text(row.get(0)) && !is_sheet;
        footer = is_remark.then(|| footer.take().unwrap_or((height, row.clone())));
        is_even &= height == 0 || row.fields.len() == second_width;
        (height, fields) = (height + 1, fields + row.fields.len());
        Ok(())
    })?;
    if let Some((above, row)) = footer {
        let message = format!("the text from {} on was skipped", sample.show(&row));
        block
            .warnings
            .push(Warning::new(message).at_line(sample.line(&row)));
        (height, rows) = (above, &rows[..above.min(rows.len())]);
    }

    if let Some(size) = announced(first).filter(|_| options.header.is_none() && height > 1) {
        let (line, shown) = (sample.line(first), sample.show(first));
        let (given, found) = (first.fields.len(), fields - first.fields.len());
        let could_be_row = is_even && second_width == given;
        let has_text = rows[1].iter().any(is_text);
        let counts_rows = size[0] == height - 1
            && (given == 1 || size[1] == second_width && height > 2)
            || size[0] == height - 2 && has_text && !could_be_row;
        let counts_cells =
            size[0].saturating_mul(size[1]) == found && !has_text && !(could_be_row && given == 2);
        if could_be_row && (counts_rows || counts_cells) {
            let warning = Warning::new(format!("{shown} was read as the size")).at_line(line);
            (block.warnings).push(warning.with_hint([Setting::Header(false)], "if it is a row"));
        }
        if counts_cells && !(counts_rows && is_even) {
            return wrapped(&sample, rows[1].offset, size, block);
        } else if counts_rows {
            (height, rows) = (height - 1, &rows[1..]);
        } else if !could_be_row && !has_text && (given == 1 || !is_even) {
            let message = format!("{shown} seems to give the size, but {found} numbers follow it");
            return Err(Error::malformed(message).at_line(line));
        }
    }

    let mut frame = Frame::find(rows, height, options, &mut block)?;
    frame.allows_short_rows |= is_sheet;
    let (mut index, mut last) = (0, 0);
    sample.cursor.at(rows[0].offset).each(|row| {
        (index, last) = (index + 1, row.offset);
        match index > frame.top && index <= height {
            true => frame.add(row, &mut block),
            false => Ok(()),
        }
    })?;
    let is_empty_row =
        |line: &str| line.contains([',', ';', '\t']) && line.chars().all(|c| ",;\t ".contains(c));
    if block.row_labels.is_empty() && text[rows[0].offset..last].lines().any(is_empty_row) {
        let message = "an empty row was skipped; write NA if its pairs are forbidden";
        block.warnings.push(Warning::new(message));
    }
    Ok(block)
}

/// The first rows, split at the delimiter under which the greatest share of the fields are numbers.
fn split(text: &str, delimiter: Option<Delimiter>) -> Result<Sample<'_>> {
    let at = |delimiter| {
        let mut options = TableOptions::default();
        options.delimiter = Some(delimiter);
        Sample::new(text, Format::Csv, &options)
    };
    if let Some(delimiter) = delimiter {
        return at(delimiter);
    }
    let (mut best, mut fault) = (None, None);
    for (delimiter, _) in DELIMITERS {
        let sample = match at(delimiter) {
            Ok(sample) => sample,
            Err(error) => {
                // An open quote is a fault under every delimiter, and a stray one under the wrong ones.
                fault = fault
                    .filter(|_| delimiter != Delimiter::COMMA)
                    .or(Some(error));
                continue;
            }
        };
        let is_split = |row: &&Row| row.fields.len() > 1;
        let split = sample.rows.iter().filter(is_split).count();
        let fields = || sample.rows.iter().flat_map(|row| row.iter().take(100));
        let numbers = fields().filter(|field| words::is_weight(field)).count();
        let filled = fields().filter(|field| !field.is_empty()).count();
        let merit = (
            numbers > 0 && 3 * split >= sample.rows.len(),
            1000 * numbers / filled.max(1),
        );
        if best
            .as_ref()
            .is_none_or(|(most, _)| merit > *most || merit == *most && split == 0)
        {
            best = Some((merit, sample));
        }
    }
    match (best, fault) {
        (Some(((false, _), _)) | None, Some(fault)) => Err(fault),
        (Some((_, sample)), _) => Ok(sample),
        (None, None) => unreachable!("each delimiter gives a sample or a fault"),
    }
}

/// The number of leading rows that are one text, or words that are too few or too many for a header.
fn count_titles(sample: &Sample) -> usize {
    let width = sample
        .rows
        .iter()
        .rev()
        .take(3)
        .map(|row| row.fields.len())
        .max();
    let width = width.unwrap_or(0);
    let is_title = |row: &&Row| {
        let is_prose = sample.cursor.delimiter == Delimiter::BLANKS
            && !(width..=width + 1).contains(&(row.written + 1))
            && row.iter().take(2).all(is_text);
        let is_alone = row.filled() == 1 && (width > 2 || width == 2 && !row.get(0).is_empty());
        is_prose || is_alone && row.iter().any(is_text)
    };
    let titles = sample.rows.iter().take_while(is_title).count();
    if titles < sample.rows.len() {
        titles
    } else {
        0
    }
}

/// The rows and the columns, if `row` could be the order of a square or both of these numbers.
fn announced(row: &Row) -> Option<[usize; 2]> {
    let last = row.fields.last().filter(|_| row.fields.len() <= 2)?;
    Some([row.get(0).parse().ok()?, last.parse().ok()?]).filter(|size| !size.contains(&0))
}

/// The matrix of this `size` whose cells follow `start` with line ends anywhere, as in OR-Library.
fn wrapped<'a>(
    sample: &Sample,
    start: usize,
    size: [usize; 2],
    mut block: Block<'a>,
) -> Result<Block<'a>> {
    [block.height, block.width] = size;
    block.notes.push("wrapped under its size".to_owned());
    let add = |row: &Row| row.iter().try_for_each(|cell| block.push(cell, row.offset));
    sample.cursor.at(start).each(add)?;
    Ok(block)
}

/// What a file of this `format` that was given as a graph seems to hold instead, if anything.
pub fn resembles(text: &str, format: Format) -> Option<Holds> {
    if !matches!(
        format,
        Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix | Format::Xlsx
    ) {
        let is_json_matrix = format == Format::Json && !text.contains("\"nodes\"");
        let is_array = format == Format::MatrixMarket && text.lines().next()?.contains("array");
        return (is_json_matrix || is_array).then_some(Holds::Matrix);
    }
    let sample = split(text, None).ok()?;
    let (first, body) = sample.rows[count_titles(&sample)..].split_first()?;
    let width = body
        .first()
        .filter(|_| named_ends(first).is_none())?
        .fields
        .len();
    let count = |row: &Row, test: fn(&str) -> bool| row.iter().filter(|field| test(field)).count();
    let has_axes = Axis::find(first.iter()).is_some() && count(&body[0], words::is_weight) > 1;
    if has_axes || width <= 4 && body.iter().all(|row| count(row, words::is_fraction) > 1) {
        return Some(Holds::Points);
    }
    let cells = || body.iter().flat_map(|row| row.iter().skip(1)).map(Cell::of);
    let is_framed = is_text(body[0].get(0)) && count(first, words::is_weight) == 0;
    let is_wide =
        width > 3 || width == 3 && (is_framed || body.len() == 2 || first.fields.len() == 1);
    let has_costs = cells().all(|cell| cell != Cell::Word) && !cells().all(Cell::is_bit);
    (is_wide && has_costs).then_some(Holds::Matrix)
}

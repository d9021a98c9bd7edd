//! Costs or points in JSON: lists or dictionaries of rows, which are lists or dictionaries of numbers.

use std::borrow::Cow;
use std::fmt;

use hashbrown::HashMap;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::block::Block;
use super::frame::Frame;
use super::labels::is_text;
use super::points::Axis;
use super::{CostOptions, NamedCosts, finish};
use crate::error::quoted;
use crate::graph::node_link::json::{Document, list, prepared, scalar};
use crate::graph::table::{Row, words};
use crate::{Error, Format, Result, Warning, memory};

/// The keys of the labels beside a matrix, for its rows and for its columns.
const LABEL_KEYS: [&[&str]; 2] = [
    &["index", "rows", "labels", "names"],
    &["columns", "cols", "labels", "names"],
];

/// The items of a list, or of a dictionary with their keys.
type Items<'a> = Vec<(Option<String>, &'a RawValue)>;

/// Keeps the order of a dictionary, and the keys that repeat.
struct InOrder;

impl<'a> Visitor<'a> for InOrder {
    type Value = Items<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Items<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some((key, value)) = map.next_entry()? {
            items.push((Some(key), value));
        }
        Ok(items)
    }
}

fn items(value: &RawValue) -> Option<Items<'_>> {
    let listed = list(value).map(|items| items.into_iter().map(|item| (None, item)).collect());
    listed.or_else(|| {
        serde_json::Deserializer::from_str(value.get())
            .deserialize_map(InOrder)
            .ok()
    })
}

/// Whether the first item of `value` has items too.
fn is_table(value: &RawValue) -> bool {
    items(value).is_some_and(|rows| rows.first().is_some_and(|row| items(row.1).is_some()))
}

pub(super) fn read(text: &str, options: &CostOptions) -> Result<NamedCosts> {
    let text = &*prepared(text)?;
    let document = Document { text };
    let mut block = Block::new(text, Format::Json);
    let mut top = document.top()?;
    let members = items(top).unwrap_or_default();
    let tables = Vec::from_iter(
        members
            .iter()
            .filter(|(key, value)| key.is_some() && is_table(value)),
    );
    let mut beside = [None, None];
    if let [(key, table)] = tables[..] {
        top = table;
        block
            .notes
            .extend(key.iter().map(|key| format!("under {}", quoted(key))));
        let labels = |keys: &[&str]| {
            let found = members
                .iter()
                .filter(|(key, _)| key.as_deref().is_some_and(|key| keys.contains(&key)));
            found
                .filter(|(_, value)| !is_table(value))
                .find_map(|(_, value)| list(value))
        };
        beside = LABEL_KEYS.map(labels);
    } else if tables.len() > 1 {
        return Err(Error::ambiguous("the JSON holds several tables: keep one"));
    }
    let outer =
        items(top).ok_or_else(|| document.expected("a list or a dictionary of rows", top))?;

    // The table is laid out as a CSV would be, with a header if its rows have keys.
    let (mut header, mut columns) = (Row::default(), HashMap::new());
    let mut rows = Vec::new();
    let mut usage = memory::Usage::default();
    for &(_, value) in &outer {
        let mut row = Row {
            offset: document.offset(value),
            ..Row::default()
        };
        let cells = items(value)
            .ok_or_else(|| document.expected("a list or a dictionary of numbers", value))?;
        for (index, (key, cell)) in cells.into_iter().enumerate() {
            let column = key.map_or(index, |key| {
                *columns.entry(key).or_insert_with_key(|key| {
                    header.fields.push(Cow::Owned(key.clone()));
                    header.fields.len() - 1
                })
            });
            if !row.get(column).is_empty() {
                return Err(
                    Error::malformed("this row has one key twice").at_part(text, cell.get())
                );
            }
            row.fields
                .resize(row.fields.len().max(column + 1), "".into());
            row.fields[column] = scalar(cell);
        }
        usage.add(size_of_val(row.fields.as_slice()) + 40 * header.fields.len())?;
        row.written = if value.get().starts_with('{') {
            usize::MAX
        } else {
            row.fields.len()
        };
        rows.push(row);
    }
    let mut keys = Vec::from_iter(outer.into_iter().filter_map(|(key, _)| key));
    if options.holds.may_be_points() && Axis::find(keys.iter().map(String::as_str)).is_some() {
        (keys, rows) = transposed(keys, &rows, &mut header);
    }
    let [row_labels, column_labels] =
        beside.map(|labels| Vec::from_iter(labels.into_iter().flatten().map(scalar)));
    if keys.is_empty() && row_labels.len() == rows.len() {
        keys = row_labels.into_iter().map(Cow::into_owned).collect();
    }
    if header.fields.is_empty()
        && rows
            .first()
            .is_some_and(|row| row.written == column_labels.len())
    {
        header.fields = column_labels;
    }
    if !tables.is_empty() && members.len() > 1 && keys.is_empty() {
        (block.warnings).push(Warning::new(
            "only the table was read, and nothing that stands beside it",
        ));
    }

    // Without a key, JSON has no numbers as labels.
    let mut options = options.clone();
    let has_words = |row: &Row| row.iter().any(is_text) && !row.iter().any(words::is_weight);
    options.header.get_or_insert(
        !header.fields.is_empty()
            || rows.first().is_some_and(has_words) && rows.len() > 1 && !has_words(&rows[1]),
    );
    if !keys.is_empty() || !rows.iter().any(|row| is_text(row.get(0))) && header.fields.is_empty() {
        options.labels.get_or_insert(0);
    }
    if !header.fields.is_empty() {
        (header.written, options.header) = (header.fields.len(), Some(true));
        rows.insert(0, header);
    }
    if rows.iter().all(|row| row.fields.is_empty()) {
        return Err(Error::malformed("the file holds no numbers"));
    }
    let frame = Frame::find(&rows, rows.len(), &options, &mut block)?;
    rows[frame.top..]
        .iter()
        .try_for_each(|row| frame.add(row, &mut block))?;
    if !keys.is_empty() && keys.len() == block.height {
        block.row_labels = keys;
        block.notes.retain(|note| note.starts_with("under"));
        block.notes.push("with the outer keys as rows".to_owned());
    }
    drop(rows);
    finish(block, &options)
}

/// The labels and the rows of points that are given coordinate by coordinate, as pandas writes them.
fn transposed<'a>(
    axes: Vec<String>,
    columns: &[Row<'a>],
    header: &mut Row<'a>,
) -> (Vec<String>, Vec<Row<'a>>) {
    let labels = std::mem::replace(
        &mut header.fields,
        axes.into_iter().map(Cow::Owned).collect(),
    );
    let count = columns
        .iter()
        .map(|column| column.fields.len())
        .max()
        .unwrap_or(0);
    let row = |index: usize| Row {
        fields: (columns
            .iter()
            .map(|column| column.fields.get(index).cloned().unwrap_or_default()))
        .collect(),
        written: columns.len(),
        ..Row::default()
    };
    (
        labels.into_iter().map(Cow::into_owned).collect(),
        (0..count).map(row).collect(),
    )
}

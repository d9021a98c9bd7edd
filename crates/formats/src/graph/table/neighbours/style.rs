//! How a table of lists is written: where the heads and the neighbours stand.

use std::borrow::Cow;

use hashbrown::HashSet;

use crate::graph::Delimiter;
use crate::graph::options::Column;
use crate::graph::table::first_row::has_unnamed_index;
use crate::graph::table::row::Row;
use crate::graph::table::sample::{Sample, named_ends, start_of_networkx_lists};
use crate::graph::table::{Table, brackets, columns, words};
use crate::{Result, Setting, Warning};

pub(super) struct Style<'a> {
    pub(super) sample: Sample<'a>,
    /// How many rows of the sample are titles.
    titles: usize,
    pub(super) has_header: bool,
    /// Whether nothing showed if the first row is a header, so that it was read as a list.
    is_first_row_unclear: bool,
    head_column: usize,
    /// The column of the cell that holds all neighbours, and what separates them there.
    cell: Option<(usize, u8)>,
    /// A number that closes every list and is no vertex.
    terminator: Option<&'static str>,
    /// Whether colons or brackets show that these are lists.
    pub(super) is_unmistakable: bool,
}

impl<'a> Style<'a> {
    pub(super) fn find(table: &Table<'a>) -> Result<Self> {
        let delimiter = table.sample.cursor.delimiter;
        let is_networkx = start_of_networkx_lists(table.text()).is_some();
        let colons =
            (table.options.delimiter.is_none() && !is_networkx).then(|| with_colons(&table.sample));
        let (sample, titles) = colons
            .flatten()
            .unwrap_or_else(|| (table.sample.split_at(delimiter), 0));
        let mut style = Self {
            is_unmistakable: sample.cursor.delimiter != delimiter,
            sample,
            titles,
            has_header: false,
            is_first_row_unclear: false,
            head_column: 0,
            cell: None,
            terminator: None,
        };
        if !is_networkx {
            style.find_cell(table)?;
            let mut wanted = table.options.columns.iter().flat_map(|columns| &columns.0);
            let names_columns = wanted.any(|column| matches!(column, Column::Name(_)));
            style.find_header(table.options.header.or(names_columns.then_some(true)));
            style.find_terminator();
        }
        Ok(style)
    }

    /// The rows of the sample that are lists.
    pub(super) fn body(&self) -> &[Row<'a>] {
        let start = self.titles + usize::from(self.has_header);
        self.sample.rows.get(start..).unwrap_or_default()
    }

    pub(super) fn head(&self, row: &Row<'a>) -> Cow<'a, str> {
        row.fields
            .get(self.head_column)
            .cloned()
            .unwrap_or_default()
    }

    pub(super) fn neighbours(&self, row: &Row<'a>) -> Vec<Cow<'a, str>> {
        let mut names: Vec<Cow<str>> = match self.cell {
            Some((column, separator)) => match row.fields.get(column) {
                Some(Cow::Borrowed(cell)) => split_cell(cell, separator)
                    .into_iter()
                    .map(Cow::from)
                    .collect(),
                _ => (split_cell(row.get(column), separator).into_iter())
                    .map(|name| Cow::from(name.to_owned()))
                    .collect(),
            },
            None => (row.fields.iter().skip(self.head_column + 1))
                .filter(|field| !field.is_empty() && !words::is_arrow(field))
                .cloned()
                .collect(),
        };
        names.pop_if(|last| Some(&**last) == self.terminator);
        names
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = Warning> {
        let rows = &self.sample.rows;
        let unclear = rows
            .get(self.titles)
            .filter(|_| self.is_first_row_unclear)
            .map(|row| {
                let message = format!(
                    "{} was read as a vertex and its neighbours",
                    self.sample.show(row)
                );
                (Warning::new(message).at_line(self.sample.line(row)))
                    .with_hint([Setting::Header(true)], "if it is a header")
            });
        rows[..self.titles]
            .iter()
            .map(|row| self.sample.skipped_title(row))
            .chain(unclear)
    }

    fn find_cell(&mut self, table: &Table) -> Result<()> {
        let rows = &self.sample.rows[self.titles..];
        let Some((first, others)) = rows.split_first() else {
            return Ok(());
        };
        let mut ends = [0, 1];
        if table.options.columns.is_some() {
            ends = columns::choose(Some(first), others, table.options, false)?;
        } else if rows.iter().any(|row| row.fields.len() > 2) {
            // pandas puts the number of each row before the vertex and its list.
            let is_indexed = first.fields.len() == 3 && has_unnamed_index(first, others);
            if !is_indexed || !others.iter().all(|row| is_list(row.get(2))) {
                return Ok(());
            }
            ends = [1, 2];
        }
        let [heads, cells] = ends.map(|column| rows.iter().map(move |row| row.get(column)));
        let splits = |mark| cells.clone().any(|cell| split_cell(cell, mark).len() > 1);
        // Blanks separate the neighbours unless they could stand within names.
        let known: HashSet<&str> = heads.clone().collect();
        let is_name = |part: &&str| words::is_number(part) || known.contains(part);
        let splits_at_blanks = !heads.clone().any(|head| head.contains(' '))
            && (self.is_unmistakable
                || cells
                    .clone()
                    .skip(1)
                    .all(|cell| is_list(cell) || split_cell(cell, b' ').iter().all(is_name)));
        let fallback = if splits_at_blanks { b' ' } else { b',' };
        let separator = [b';', b'|', b',']
            .into_iter()
            .find(|&mark| splits(mark))
            .unwrap_or(fallback);
        let are_bracketed = cells.clone().skip(usize::from(rows.len() > 1)).all(is_list)
            && !heads.clone().any(is_list);
        let lists_heads = |cell| {
            is_list(cell)
                && split_cell(cell, separator)
                    .iter()
                    .all(|name| known.contains(name))
        };
        self.is_unmistakable |=
            are_bracketed && (splits(separator) || cells.clone().any(lists_heads));
        (self.head_column, self.cell) = (ends[0], Some((ends[1], separator)));
        Ok(())
    }

    /// The first row is a list if it shares a name with another row. Otherwise it is a header if it
    /// has the words of one, or has words where the others have numbers.
    fn find_header(&mut self, given: Option<bool>) {
        let Some((first, others)) = self.body().split_first() else {
            return;
        };
        let names = |row| self.neighbours(row).into_iter().chain([self.head(row)]);
        let below: HashSet<Cow<str>> = others.iter().flat_map(names).collect();
        let is_shared = names(first).any(|name| below.contains(&name));
        let has_words = !names(first).any(|name| words::is_number(&name));
        let list = first.get(self.cell.map_or(1, |(column, _)| column));
        let is_header = first.get(0).is_empty()
            || !is_shared
                && !others.is_empty()
                && has_words
                && !is_list(list)
                && (words::names_vertices(&self.head(first))
                    || words::names_relatives(list)
                    || named_ends(first).is_some()
                    || others
                        .iter()
                        .all(|row| is_list(row.get(self.head_column + 1)))
                    || below.iter().all(|name| words::is_number(name)));
        let is_unclear =
            !is_header && !is_shared && has_words && !others.is_empty() && !self.is_unmistakable;
        self.is_first_row_unclear = given.is_none() && is_unclear;
        self.has_header = given.unwrap_or(is_header);
    }

    /// Some collections close each list with 0, and number the vertices from 1.
    fn find_terminator(&mut self) {
        let body = self.body();
        let closes_all = |mark: &&str| {
            let is_closed = |row| self.neighbours(row).last().is_some_and(|last| last == mark);
            body.len() > 1
                && body
                    .iter()
                    .all(|row| is_closed(row) && self.head(row) != *mark)
        };
        self.terminator = ["0", "-1"].into_iter().find(closes_all);
    }
}

/// The sample split at colons, and the number of titles, if its rows read `HEAD: NEIGHBOURS`.
fn with_colons<'a>(sample: &Sample<'a>) -> Option<(Sample<'a>, usize)> {
    let colons = sample.split_at(Delimiter::COLON);
    let titles = colons
        .rows
        .iter()
        .take_while(|row| row.written == 1)
        .count();
    let body = &colons.rows[titles..];
    let mut heads = HashSet::new();
    let has_plain_heads = body.iter().all(|row| {
        let head = row.get(0);
        row.written == 2
            && heads.insert(head)
            && (!head.contains([',', ';', '\t']) || brackets::inside(head).is_some())
    });
    // In an edge `chr1:5,Bob` or `Part 1: Dawn,Bob` the colon is within a name. In a list, the head
    // is one word before `: `, or else some head is also a neighbour.
    let is_set_off = |row: &Row| {
        let line = colons.cursor.text[row.offset..].split_whitespace().next();
        line.is_some_and(|word| word.ends_with(':'))
    };
    let lists_a_head = |row: &Row| {
        let lists = |mark| {
            split_cell(row.get(1), mark)
                .iter()
                .all(|name| heads.contains(name))
        };
        lists(b',') || lists(b' ')
    };
    let is_colon_style = 2 * body.len() > sample.rows.len().max(titles * 2)
        && has_plain_heads
        && (body.iter().all(is_set_off) || body.iter().all(lists_a_head));
    drop(heads);
    is_colon_style.then_some((colons, titles))
}

/// Whether `cell` is a list or a set as Python prints them. A tuple is more often a vertex.
fn is_list(cell: &str) -> bool {
    cell == "set()" || cell.starts_with(['[', '{']) && brackets::inside(cell).is_some()
}

fn split_cell(cell: &str, separator: u8) -> Vec<&str> {
    let cell = cell.trim_end_matches(',');
    match is_list(cell) {
        true => brackets::items(brackets::inside(cell).unwrap_or_default(), separator),
        false => brackets::items(cell, separator),
    }
}

//! Which rows and columns of a table are labels.
//!
//! Words are labels. Numbers are labels without doubt only beside an empty corner, or under a name
//! such as `id`. Wherever else they might be, a warning names the option that settles it.

use hashbrown::HashSet;

use super::points::Axis;
use super::{CostOptions, Holds};
use crate::format::NO_VALUE;
use crate::graph::cell::Cell;
use crate::graph::table::{Row, are_distinct, words};
use crate::{Setting, Warning};

/// Whether `field` can only be a label.
pub(super) fn is_text(field: &str) -> bool {
    matches!(Cell::of(field), Cell::Word | Cell::Answer(_)) && !field.starts_with(&NO_VALUE[1..])
}

pub(super) fn is_number(field: &str) -> bool {
    matches!(Cell::of(field), Cell::Number(_))
}

/// Whether `fields` have words, and no more numbers than words.
pub(super) fn are_text<'s>(fields: impl Iterator<Item = &'s str> + Clone) -> bool {
    let words = fields.clone().filter(|field| is_text(field)).count();
    words > 0 && words >= fields.filter(|field| is_number(field)).count()
}

/// Whether `fields` could be identifiers: whole numbers, all different.
fn are_serial<'s>(fields: impl Iterator<Item = &'s str> + Clone) -> bool {
    fields.clone().all(words::is_integer) && are_distinct(fields)
}

/// Whether `fields` count up from 0 or 1, or as years and serial numbers do.
fn are_counted<'s>(fields: impl Iterator<Item = &'s str> + Clone) -> bool {
    let first = fields
        .clone()
        .next()
        .and_then(|field| field.parse::<u32>().ok());
    let follows = |first: u32| {
        (fields.clone().zip(u64::from(first)..)).all(|(field, number)| field.parse() == Ok(number))
    };
    first.is_some_and(|first| !(2..100).contains(&first) && follows(first))
}

/// Whether a column of this `name` identifies its rows.
fn names_rows(name: &str) -> bool {
    let is_id = ["_id", " id", "Id", "ID", "#"]
        .iter()
        .any(|end| name.ends_with(end));
    is_id
        || words::names_record(name)
        || words::names_vertices(name)
        || ["subject", "participant"].contains(&&*name.to_lowercase())
}

/// Whether `name` could name both sides in the corner of a matrix, as `from/to` does. So could a unit.
fn has_slash(name: &str) -> bool {
    name.contains(['/', '\\'])
}

/// The first rows of a table, and what is known about the whole.
pub(super) struct Survey<'t, 'a> {
    pub(super) rows: &'t [Row<'a>],
    pub(super) height: usize,
    pub(super) options: &'t CostOptions,
    pub(super) warnings: Vec<Warning>,
}

impl Survey<'_, '_> {
    pub(super) fn column(&self, top: usize, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows[top..].iter().map(move |row| row.get(column))
    }

    /// Warns that `what` was or was not taken as labels, and returns which.
    fn doubt(&mut self, what: &str, is_taken: bool, setting: impl Fn(bool) -> Setting) -> bool {
        let [taken, other] = match is_taken {
            true => ["labels", "if it holds values"],
            false => ["values", "if it holds labels"],
        };
        self.warnings.push(
            Warning::new(format!("{what} was read as {taken}"))
                .with_hint([setting(!is_taken)], other)
                .with_hint([setting(is_taken)], "if the reading is right"),
        );
        is_taken
    }

    /// The number of rows that label the columns.
    pub(super) fn count_headers(&mut self, margin: usize, width: usize) -> usize {
        // Words above a column of words show nothing.
        let below = usize::from(self.rows.len() > 1);
        let numeric =
            Vec::from_iter((margin..width).filter(|&column| !are_text(self.column(below, column))));
        let is_words = |row: &&Row| are_text(numeric.iter().map(|&column| row.get(column)));
        let has_no_number = |row: &&Row| !numeric.iter().any(|&column| is_number(row.get(column)));
        // pandas writes further levels beside the empty corner, and then the names of the index.
        let is_level = |row: &&Row| {
            let has_free_corner = [row, &self.rows[0]]
                .iter()
                .all(|row| row.get(margin).is_empty());
            is_words(row) && has_no_number(row) || has_free_corner && !numeric.contains(&margin)
        };
        let mut further = self.rows[1..].iter().take_while(is_level).count();
        if further > 0
            && self
                .rows
                .get(1 + further)
                .is_some_and(|row| has_no_number(&row) && row.fields.len() < width)
        {
            further += 1;
        }
        let is_named = |name: &String| name.parse::<usize>().is_err();
        let has_header = self.options.header.unwrap_or_else(|| {
            // Alone, the name `x` would be a forbidden pair.
            let first = &self.rows[0];
            is_words(&first)
                || has_no_number(&first)
                    && first.iter().last() == Some("x")
                    && (width == 1 || names_rows(first.get(0)) || has_slash(first.get(0)))
                || self.options.columns.iter().any(is_named)
                || self.has_numbers_as_header(margin, width)
        });
        if has_header { 1 + further } else { 0 }
    }

    fn has_numbers_as_header(&mut self, margin: usize, width: usize) -> bool {
        let (first, body) = (&self.rows[0], &self.rows[1..]);
        let (corner, rest) = (first.get(margin), first.iter().skip(margin + 1));
        let has_words_aside = are_text(self.column(1, margin));
        let is_counted_aside = are_counted(self.column(1, margin));
        let doubt =
            |survey: &mut Self, is_taken| survey.doubt("the first row", is_taken, Setting::Header);
        if body.is_empty() {
            return false;
        }
        if corner.is_empty() {
            let has_blanks = body
                .iter()
                .any(|row| (margin..width).any(|column| row.get(column).is_empty()));
            let is_counted = are_counted(rest.clone()) && is_counted_aside;
            let is_repeated = rest
                .clone()
                .zip(self.column(1, margin))
                .all(|(a, b)| a == b);
            return match (is_counted, has_blanks) {
                _ if has_words_aside => true,
                (true, false) => true,
                (true, true) => first.get(margin + 1) == "0" || doubt(self, true),
                (false, false) if is_repeated => true,
                // Blanks elsewhere show that the corner may be one more forbidden pair.
                _ => {
                    let could_be_labels =
                        are_distinct(rest) && are_distinct(self.column(1, margin));
                    could_be_labels && doubt(self, !has_blanks)
                }
            };
        }
        if is_text(corner) {
            let is_counted = first.fields.len() > margin + 2 && are_counted(rest.clone());
            // Rows of ranks also count up at times, but no rank exceeds the width.
            let is_large = |cell: &str| cell.parse::<f64>().is_ok_and(|cost| cost >= width as f64);
            let are_ranks = !self.rows.iter().any(|row| row.iter().any(is_large));
            let is_series = words::look_alike(corner, body[0].get(margin));
            let is_named = names_rows(corner) || has_slash(corner);
            return match is_named || !has_words_aside {
                _ if is_series || !are_serial(rest) => false,
                true => is_counted && is_named || doubt(self, true),
                false => is_counted && doubt(self, !are_ranks),
            };
        }
        let is_counted = are_counted(first.iter().skip(margin));
        if first.written + 1 == width && (has_words_aside || is_counted && is_counted_aside) {
            return true;
        }
        // pandas numbers the columns from 0, even of floats.
        let has_fractions = |row: &Row| row.iter().any(|field| field.contains('.'));
        let is_like_pandas = corner == "0" && body.iter().all(has_fractions);
        let is_squaring = self.height == width - margin + 1 && self.options.holds != Holds::Points;
        match width - margin {
            _ if !is_counted || first.fields.len() < width => false,
            ..=2 => corner == "0" && doubt(self, is_like_pandas),
            _ => doubt(
                self,
                is_squaring || is_like_pandas && self.height != width - margin,
            ),
        }
    }

    /// The column after the last one that labels the rows.
    pub(super) fn count_labels(&mut self, top: usize, margin: usize, names: &[String]) -> usize {
        // After the first column, words among numbers are faulty costs.
        let is_words = |column| {
            are_text(self.column(top, column))
                && (column == margin || !self.column(top, column).any(is_number))
        };
        let is_corner = |column: usize| column == margin && has_slash(&names[column]);
        let is_named = |column: usize| {
            top > 0
                && Axis::named(&names[column]).is_none()
                && (names_rows(&names[column])
                    || is_corner(column) && !self.options.holds.may_be_points())
        };
        let is_sure = |&column: &usize| {
            let name = &names[column];
            is_words(column)
                || top > 0 && name.is_empty()
                || top > 1 && self.rows[0].get(column).is_empty()
                || column + 1 < names.len()
                    && are_serial(self.column(top, column))
                    && (is_named(column) || top == 0 && is_words(column + 1))
        };
        let lead = margin + (margin..names.len()).take_while(is_sure).count();
        let (height, width) = (self.height - top, names.len() - margin);
        let is_chosen = !self.options.columns.is_empty()
            || Axis::find(names.iter().map(String::as_str)).is_some();
        if lead > margin && !is_chosen && top < 2 {
            return lead + usize::from(self.has_numbers_after_labels(top, margin, lead, names));
        }
        let setting = |is_taken: bool| Setting::Labels(is_taken.into());
        if lead == margin
            && !is_chosen
            && width > 1
            && (is_named(margin) || top > 0 && is_corner(margin))
        {
            let is_taken =
                is_named(margin) || height + 1 == width && are_serial(self.column(top, margin));
            return margin + usize::from(self.doubt("the first column", is_taken, setting));
        }
        if lead > margin
            || is_chosen
            || height < 2
            || width < 2
            || !are_serial(self.column(top, margin))
        {
            return lead;
        }
        let is_counted = height > 2 && are_counted(self.column(top, margin));
        let is_squaring = height + 1 == width && self.options.holds != Holds::Points;
        let is_point = self.options.holds.may_be_points() && width > 2 && height != width;
        let (corner, next) = (&names[margin], &names[margin + 1]);
        // A first name that stands apart from a series, as in `driver,job1,job2`.
        let stands_apart = top > 0 && !words::look_alike(corner, next) && !is_number(corner);
        let is_series = width > 2 && words::look_alike(next, &names[margin + 2]);
        let is_rising = self
            .column(top, margin)
            .is_sorted_by_key(|id| id.parse::<i128>().ok());
        let is_taken = is_counted && (stands_apart || is_squaring || is_point && top == 0)
            || stands_apart
                && (is_squaring && is_rising && height > 2 || is_series || is_number(next));
        let size = |cell: &str| cell.parse::<f64>().map_or(0.0, f64::abs);
        let largest = self.column(top, margin + 1).map(size).fold(0.0, f64::max);
        let is_out_of_scale = self.column(top, margin).all(|id| size(id) > 20.0 * largest);
        let is_suspect = is_counted && top == 0
            || height > 2 && (stands_apart || is_out_of_scale) && is_squaring
            || stands_apart && is_out_of_scale
            || is_rising && height > 3 && (stands_apart || is_squaring || is_point);
        match (is_taken || is_suspect) && self.doubt("the first column", is_taken, setting) {
            true => margin + 1,
            false => margin,
        }
    }

    /// Whether the whole numbers in `column` are one more level of the labels before it, as in
    /// `course,section`: their name stands apart from a series, or they tell equal labels apart.
    fn has_numbers_after_labels(
        &mut self,
        top: usize,
        margin: usize,
        column: usize,
        names: &[String],
    ) -> bool {
        if column + 1 >= names.len() || !self.column(top, column).all(words::is_integer) {
            return false;
        }
        let (mut seen, mut label) = (HashSet::new(), "");
        // A merged cell of a sheet has its label only in its first row.
        let tells_apart = !are_distinct(self.column(top, column - 1))
            && self.rows[top..].iter().all(|row| {
                label = Some(row.get(column - 1))
                    .filter(|own| !own.is_empty())
                    .unwrap_or(label);
                seen.insert((label, row.get(column)))
            });
        let number = |(label, field): &(&str, &str)| {
            let previous = field.parse::<u32>().map(|own| own.saturating_sub(1));
            previous.is_ok_and(|previous| {
                previous == 0 || seen.contains(&(*label, &*previous.to_string()))
            })
        };
        let stands_apart = matches!(&names[column..], [own, next, after, ..]
            if top > 0 && words::look_alike(next, after) && !words::look_alike(own, next));
        let is_taken = stands_apart || tells_apart && seen.iter().all(number);
        let setting = |is_taken: bool| Setting::Labels(column - margin + usize::from(is_taken));
        (is_taken || tells_apart)
            && self.doubt(&format!("column {}", column + 1), is_taken, setting)
    }
}

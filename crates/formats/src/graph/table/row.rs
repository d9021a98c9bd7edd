//! One row of a table.

use std::borrow::Cow;

use super::brackets;

/// Fields without their quotes and the spaces around them. Empty ones at the end are dropped.
#[derive(Clone, Default)]
pub(crate) struct Row<'a> {
    pub(crate) fields: Vec<Cow<'a, str>>,
    /// The number of fields before any was dropped.
    pub(crate) written: usize,
    /// Where the row starts in the text.
    pub(crate) offset: usize,
    /// The rest of a line separated by blanks, from a `{` that follows two or more fields.
    pub(crate) tail: &'a str,
    /// Whether a quoted field holds a line end.
    pub(crate) spans_lines: bool,
}

impl<'a> Row<'a> {
    /// The attributes that NetworkX writes after an edge's ends, such as `{'weight': 2}`.
    pub(super) fn dictionary(&self) -> Option<&str> {
        let last = self.fields.get(2..).and_then(<[_]>::last);
        let mut candidates = [self.tail, last.map_or("", |field| field)].into_iter();
        candidates.find(|text| {
            *text == "{}" || text.starts_with('{') && text.ends_with('}') && text.contains(':')
        })
    }

    /// Whether a bracket opens in one field and closes in a later one.
    pub(super) fn cuts_brackets(&self) -> bool {
        let mut surpluses = self.iter().map(brackets::surplus);
        surpluses.any(|surplus| surplus > 0) && surpluses.any(|surplus| surplus < 0)
    }

    /// Replaces a row such as `(1, 2)`, which is one field in brackets, by the items within.
    pub(super) fn unwrap_brackets(&mut self) {
        if let [Cow::Borrowed(field)] = self.fields[..]
            && let Some(inside) = brackets::inside(field)
        {
            self.fields = (brackets::items(inside, b',').into_iter().map(Cow::Borrowed)).collect();
            self.written = self.fields.len();
        }
    }

    /// The field in `column`, empty past the end.
    pub(crate) fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields.iter().map(|field| &**field)
    }

    /// Whether the row goes on after `width` fields, other than with a comment.
    pub(crate) fn has_more_than(&self, width: usize) -> bool {
        self.fields.len() > width && !self.get(width).starts_with("# ")
    }

    /// The number of fields that are not empty.
    pub(crate) fn filled(&self) -> usize {
        self.iter().filter(|field| !field.is_empty()).count()
    }
}

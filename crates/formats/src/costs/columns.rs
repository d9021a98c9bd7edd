//! Which of a table's columns are the costs or the coordinates.

use super::labels::{Survey, are_text, is_number};
use super::points::Axis;
use crate::error::quoted;
use crate::graph::table::are_distinct;
use crate::{Error, Result, Setting, Warning};

impl Survey<'_, '_> {
    /// The columns of values, from `lead` on. If there are no `labels`, a later column may be them.
    pub(super) fn choose(
        &mut self,
        top: usize,
        lead: usize,
        names: &[String],
        labels: &mut Vec<usize>,
    ) -> Result<Vec<usize>> {
        let is_words = |&column: &usize| {
            are_text(self.column(top, column)) && !self.column(top, column).any(is_number)
        };
        let (mut left_out, mut values): (Vec<_>, Vec<_>) = (lead..names.len()).partition(is_words);
        if labels.is_empty() && self.options.labels.is_none() {
            let is_distinct = |&column: &usize| are_distinct(self.column(top, column));
            labels.extend(
                left_out
                    .iter()
                    .position(is_distinct)
                    .map(|index| left_out.remove(index)),
            );
        }
        if !self.options.columns.is_empty() {
            let find = |wanted: &String| {
                let by_number = wanted
                    .parse::<usize>()
                    .ok()
                    .and_then(|number| number.checked_sub(1));
                let by_name = || {
                    names
                        .iter()
                        .position(|name| name.to_lowercase() == wanted.to_lowercase())
                };
                (by_number
                    .filter(|&column| column < names.len())
                    .or_else(by_name))
                .ok_or_else(|| {
                    Error::malformed(format!("the table has no column {}", quoted(wanted)))
                })
            };
            values = self
                .options
                .columns
                .iter()
                .map(find)
                .collect::<Result<_>>()?;
            labels.retain(|column| !values.contains(column));
            return Ok(values);
        }
        // In a matrix, x and y may be the names of two members.
        let is_member = |&column: &usize| {
            labels
                .iter()
                .any(|&label| self.column(top, label).any(|name| name == names[column]))
        };
        if let Some(axes) = Axis::find(values.iter().map(|&column| names[column].as_str()))
            && self.options.holds.may_be_points()
            && !values.iter().any(is_member)
        {
            let axes = Vec::from_iter(axes.iter().map(|&index| values[index]));
            // Beside named coordinates, words are plainly something else.
            left_out = values
                .iter()
                .copied()
                .filter(|column| !axes.contains(column))
                .collect();
            values = axes;
        }
        if !left_out.is_empty() {
            let show = |&column: &usize| match names[column].as_str() {
                "" => format!("column {}", column + 1),
                name => quoted(name),
            };
            let shown = Vec::from_iter(left_out.iter().take(6).map(show)).join(", ");
            let more = if left_out.len() > 6 { " and more" } else { "" };
            let warning = Warning::new(format!("left out {shown}{more}"));
            (self.warnings)
                .push(warning.with_hint([Setting::Axes("A,B,...")], "to choose the columns"));
        }
        Ok(values)
    }
}

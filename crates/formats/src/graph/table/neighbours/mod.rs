//! Lists of neighbours: each row is a vertex, its *head*, and then the vertices joined to it.
//!
//! The neighbours stand in the row's other fields, or all in one cell as in `1,"[2, 3]"`. A line
//! `1: 2 3` is the second form, with a colon for its delimiter.

mod multiline;
mod style;

use std::borrow::Cow;

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::named_edges::{NamedEdges, NumberedEdges};
use super::sample::{named_ends, start_of_networkx_lists};
use super::{Evidence, Table, columns, words};
use crate::error::quoted;
use crate::graph::builder::Sides;
use crate::graph::simplify::{Symmetry, drop_repeats};
use crate::graph::{NamedGraph, Shape};
use crate::{Error, Format, Result, Setting, Warning};
use style::Style;

/// A table that has been read as lists.
pub(super) struct Lists<'t, 'a> {
    table: &'t Table<'a>,
    style: Style<'a>,
    edges: NumberedEdges,
}

impl<'t, 'a> Lists<'t, 'a> {
    /// Reads a table that is known to hold lists.
    pub(super) fn demand(table: &'t Table<'a>) -> Result<NamedGraph> {
        if let Some(graph) = multiline::read(table)? {
            return Ok(graph);
        }
        Self::read(table, Style::find(table)?)?.finish()
    }

    /// Reads the table as lists if its content says that it is.
    pub(super) fn suspect(table: &'t Table<'a>) -> Result<Evidence<NamedGraph>> {
        if start_of_networkx_lists(table.text()).is_some() {
            return Self::demand(table).map(Evidence::Decides);
        }
        let Ok(style) = Style::find(table) else {
            return Ok(Evidence::Nothing);
        };
        if style.is_unmistakable {
            return Self::read(table, style)?.finish().map(Evidence::Decides);
        }
        let rows = &table.sample.rows;
        let has_named_ends = rows.first().is_some_and(|row| named_ends(row).is_some());
        if has_named_ends || !style.could_be_lists(table.sample.is_complete()) {
            return Ok(Evidence::Nothing);
        }
        let Some(lists) = Self::read(table, style).ok().filter(Self::is_whole_graph) else {
            return Ok(Evidence::Nothing);
        };
        // A short cycle with weights can look like lists of two neighbours.
        if rows.len() < 5 && rows.iter().all(|row| row.fields.len() == 3) {
            let warning = Warning::new("the third column was left out, but each row could be a vertex and its two neighbours")
                .with_hint([Setting::Format(Format::AdjacencyList.name())], "if so")
                .with_hint([columns::setting([0, 1])], "if the reading is right");
            return Ok(Evidence::Doubts(warning));
        }
        lists.finish().map(Evidence::Decides)
    }

    fn read(table: &'t Table<'a>, style: Style<'a>) -> Result<Self> {
        let mut edges = NamedEdges::new(table.text());
        if let Some(first) = style.body().first() {
            style.sample.cursor.at(first.offset).each(|row| {
                let head = style.head(row);
                if head.is_empty() {
                    let message = format!(
                        "expected a vertex and its neighbours, but {} starts with no name",
                        style.sample.show(row)
                    );
                    return Err(Error::malformed(message).at_line(style.sample.line(row)));
                }
                edges.declare(head.clone());
                for neighbour in style.neighbours(row) {
                    edges.push([head.clone(), neighbour]);
                }
                Ok(())
            })?;
        }
        Ok(Self {
            table,
            style,
            edges: edges.number(),
        })
    }

    /// A vertex that heads no row, or else one that heads two.
    fn misplaced_vertex(&self) -> Option<usize> {
        let mut heads = FixedBitSet::with_capacity(self.edges.names.len());
        let mut declared = self.edges.declared.iter().map(|&head| head as usize);
        let repeated = declared.by_ref().find(|&head| heads.put(head));
        heads.extend(declared);
        heads.zeroes().next().or(repeated)
    }

    /// Whether the lists are what a program writes for a graph: every vertex heads one row, and
    /// either every edge is listed at both ends, or every edge at one.
    fn is_whole_graph(&self) -> bool {
        let entries = &self.edges.entries;
        if self.misplaced_vertex().is_some() || entries.iter().any(|[u, v]| u == v) {
            return false;
        }
        let mut symmetry = Symmetry::new();
        entries.iter().for_each(|&ends| symmetry.add(ends, b""));
        let mut distinct = entries.clone();
        drop_repeats(&mut distinct);
        // If edges are listed once, some vertex comes after all its neighbours and has an empty list.
        let heads_with_lists: HashSet<u32> = entries.iter().map(|&[head, _]| head).collect();
        symmetry.holds()
            || distinct.len() == entries.len() && heads_with_lists.len() < self.edges.names.len()
    }

    fn finish(self) -> Result<NamedGraph> {
        let mut builder = self.table.builder(Shape::Neighbours, self.style.has_header);
        if builder.reading.separator.is_some() {
            builder.reading.separator = Some(self.style.sample.cursor.delimiter);
        }
        self.style
            .warnings()
            .for_each(|warning| builder.warn(warning));
        if start_of_networkx_lists(self.table.text()).is_some()
            && let Some(vertex) = self.misplaced_vertex()
        {
            let name = quoted(&self.edges.names.get(vertex).to_string());
            builder.warn(Warning::new(format!(
                "NetworkX gives each vertex one row, but {name} does not have one; if names have \
                 spaces, they were cut there, so write the file with commas or tabs between them"
            )));
        }
        self.edges.finish(builder, Sides::Ordered)
    }
}

impl Style<'_> {
    /// A quick test of the sample, which spares most edge lists a second reading. Each row must have
    /// its own head and no name twice, and some row two neighbours.
    fn could_be_lists(&self, is_complete: bool) -> bool {
        let mut lists = HashMap::<Cow<str>, HashSet<Cow<str>>>::new();
        for row in self.body() {
            let (head, neighbours) = (self.head(row), self.neighbours(row));
            let set: HashSet<_> = neighbours.iter().cloned().collect();
            let has_fraction = neighbours.iter().any(|name| words::is_fraction(name));
            let is_faulty = set.len() < neighbours.len() || set.contains(&head) || has_fraction;
            if is_faulty || row.dictionary().is_some() || lists.insert(head, set).is_some() {
                return false;
            }
        }
        let lengths = || lists.values().map(HashSet::len);
        if lengths().max() < Some(2) || is_complete || lengths().min() != lengths().max() {
            return lengths().max() >= Some(2);
        }
        // A long table with rows of one length is most likely weighted edges. It is tried only if
        // the sample's rows list one another, and always both ways.
        let mut answers = (lists.iter()).flat_map(|(head, list)| {
            (list.iter()).filter_map(|name| Some(lists.get(name)?.contains(head)))
        });
        answers.next() == Some(true) && answers.all(|lists_back| lists_back)
    }
}

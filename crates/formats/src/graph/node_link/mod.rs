//! The formats that list nodes and then the links between them: GML, GraphML and JSON.
//!
//! Each parser reports what it meets to a [`Network`], which makes the graph. Vertices are in the
//! order in which their ids are first reported.

pub(crate) mod gml;
#[cfg(feature = "graphml")]
pub(super) mod graphml;
#[cfg(feature = "json")]
pub(crate) mod json;

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::attributes::Attributes;
use super::builder::{Builder, Sides};
use super::{NamedGraph, TableOptions};
use crate::error::{line_at, quoted};
use crate::names::Interner;
use crate::{Error, ErrorKind, Format, Names, Result, Warning, limits};

/// The node attributes that name a node, best first.
const LABELS: [&str; 2] = ["label", "name"];
/// The node attributes in which NetworkX and igraph keep a node's side.
const SIDES: [&str; 2] = ["bipartite", "type"];
/// The node attributes that say how many edges a vertex needs or allows.
const LOADS: [&str; 3] = ["demand", "supply", "capacity"];

/// What is known of the node with some id.
#[derive(Default)]
struct Node<'a> {
    /// The offset at which the id first appears.
    first_seen: usize,
    is_declared: bool,
    labels: [Option<Cow<'a, str>>; LABELS.len()],
    sides: [Option<bool>; SIDES.len()],
}

/// Where the vertices' names come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    #[cfg(any(feature = "graphml", feature = "json"))]
    Ids,
    /// The labels, if each node has one of its own; otherwise the ids.
    Labels,
}

struct Network<'a> {
    text: &'a str,
    builder: Builder<'a>,
    ids: Interner,
    nodes: Vec<Node<'a>>,
    attributes: Attributes<'a>,
    is_directed: bool,
    /// The first node that is declared again, and where.
    redeclared: Option<(usize, usize)>,
    /// The first of `LOADS` that some node has, with a size other than 1.
    load: Option<&'static str>,
}

impl<'a> Network<'a> {
    fn new(text: &'a str, format: Format, options: &'a TableOptions) -> Result<Self> {
        limits::check_size(text.len())?;
        let builder = Builder::new(text, format, options);
        Ok(Self {
            text,
            attributes: Attributes::for_builder(&builder),
            builder,
            ids: Interner::for_text(text),
            nodes: Vec::new(),
            is_directed: false,
            redeclared: None,
            load: None,
        })
    }

    fn mention(&mut self, id: &str, offset: usize) -> Result<usize> {
        if id.trim().is_empty() {
            return Err(Error::malformed("a node's id is empty").at_offset(self.text, offset));
        }
        let node = self.ids.intern(id);
        if node == limits::VERTICES {
            return Err(Error::too_many("vertices", limits::VERTICES).at_offset(self.text, offset));
        }
        if node == self.nodes.len() {
            self.nodes.push(Node {
                first_seen: offset,
                ..Node::default()
            });
        }
        Ok(node)
    }

    /// Declares a node, and returns its index.
    fn node(&mut self, id: &str, offset: usize) -> Result<usize> {
        let node = self.mention(id, offset)?;
        if std::mem::replace(&mut self.nodes[node].is_declared, true) {
            self.redeclared.get_or_insert((node, offset));
        }
        Ok(node)
    }

    fn node_attribute(&mut self, node: usize, name: &str, value: Cow<'a, str>) {
        let place = |names: [&str; 2]| names.iter().position(|n| n.eq_ignore_ascii_case(name));
        if let Some(place) = place(SIDES) {
            self.nodes[node].sides[place] = truth(&value);
        } else if let Some(place) = place(LABELS) {
            self.nodes[node].labels[place] = Some(value).filter(|label| !label.trim().is_empty());
        } else if let Some(load) = LOADS.into_iter().find(|n| n.eq_ignore_ascii_case(name))
            && value
                .trim()
                .parse()
                .is_ok_and(|size: f64| size.abs() != 1.0)
        {
            self.load.get_or_insert(load);
        }
    }

    /// Adds an edge, to which the next edge attributes belong.
    fn edge(&mut self, [source, target]: [&str; 2], offset: usize) -> Result<()> {
        let ends = [self.mention(source, offset)?, self.mention(target, offset)?];
        self.builder.edge(ends.map(|end| end as u32));
        self.attributes.next_edge(offset);
        Ok(())
    }

    fn edge_attribute(&mut self, name: &str, value: Cow<'a, str>, offset: usize) -> Result<()> {
        (self.attributes.set(name, value, offset)).map_err(|e| e.at_offset(self.text, offset))
    }

    fn warn(&mut self, message: impl Into<String>, offset: usize) {
        let line = line_at(self.text, offset);
        self.builder.warn(Warning::new(message).at_line(line));
    }

    fn finish(mut self, naming: Naming) -> Result<NamedGraph> {
        self.warn_of_odd_ids();
        let sides = self.sides();
        let mut labels = (0..LABELS.len()).filter(|_| naming == Naming::Labels);
        let labels = labels.find_map(|place| self.labels(place));
        self.attributes.deliver(self.text, &mut self.builder)?;
        if let Some(load) = self.load {
            let message = format!("the {load} of the nodes was left out");
            self.builder.warn_if_weighted(Warning::new(message));
        }
        self.builder
            .finish(labels.unwrap_or_else(|| self.ids.into_names()), sides)
    }

    fn warn_of_odd_ids(&mut self) {
        let id = |network: &Self, node| quoted(network.ids.iter().nth(node).unwrap_or_default());
        if let Some((node, offset)) = self.redeclared {
            let id = id(self, node);
            self.warn(
                format!("the node {id} is declared twice, and is taken for one vertex"),
                offset,
            );
        }
        // A file that declares no node at all is a plain list of edges.
        if self.nodes.iter().any(|node| node.is_declared)
            && let Some(node) = self.nodes.iter().position(|node| !node.is_declared)
        {
            let id = id(self, node);
            let message =
                format!("an edge ends at {id}, which is not among the nodes; it was added");
            self.warn(message, self.nodes[node].first_seen);
        }
    }

    /// The labels of one kind, if they tell all the nodes apart.
    fn labels(&self, place: usize) -> Option<Names> {
        let mut labels = Interner::for_text(self.text);
        for (index, node) in self.nodes.iter().enumerate() {
            if labels.intern(node.labels[place].as_ref()?) != index {
                return None;
            }
        }
        Some(labels.into_names())
    }

    fn sides(&self) -> Sides {
        let marked = |place: usize| {
            let mut right = FixedBitSet::with_capacity(self.nodes.len());
            for (index, node) in self.nodes.iter().enumerate() {
                right.set(index, node.sides[place]?);
            }
            Some(right)
        };
        match (0..SIDES.len()).find_map(marked) {
            Some(right) => Sides::Marked(right),
            None if self.is_directed => Sides::Ordered,
            None => Sides::Unordered,
        }
    }
}

/// A truth value, as any of these formats writes it.
fn truth(value: &str) -> Option<bool> {
    match value.trim().to_ascii_lowercase().as_str() {
        "0" | "0.0" | "false" => Some(false),
        "1" | "1.0" | "true" => Some(true),
        _ => None,
    }
}

fn several_graphs() -> Error {
    let message = "a second graph starts here: keep one graph in a file";
    Error::new(ErrorKind::Unsupported, message)
}

/// The error for a file that ends inside `what`.
fn cut_short(text: &str, what: &str) -> Error {
    let message = format!("the file ends inside {what}; it is cut short");
    Error::new(ErrorKind::Truncated, message).at_line(line_at(text, text.trim_end().len()))
}

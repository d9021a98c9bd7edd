//! Node-link JSON: an object with a list of `nodes` and a list of `links` or `edges`.
//!
//! Values stay slices of the text, which keeps the digits of a weight and the place of a fault.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::HashSet;
use serde_json::value::RawValue;

use super::{Naming, Network, cut_short};
use crate::graph::{NamedGraph, TableOptions};
use crate::{Error, ErrorKind, Format, Result, limits};

/// The keys by which links may refer to nodes, best first. In NetworkX's Cytoscape files, a
/// node that is a tuple has its `id` as text, and links refer to its `value`.
const IDS: [&str; 5] = ["id", "key", "name", "label", "value"];
/// The keys of a link's two ends.
const ENDS: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];
/// Cytoscape, graphology and the JSON Graph Format put a node's or link's fields under these keys.
const FIELD_WRAPPERS: [&str; 3] = ["data", "attributes", "metadata"];
/// Cytoscape and the JSON Graph Format put the two lists under these keys.
const GRAPH_WRAPPERS: [&str; 2] = ["elements", "graph"];

type Fields<'a> = BTreeMap<String, &'a RawValue>;

pub(in crate::graph) fn read(text: &str, options: &TableOptions) -> Result<NamedGraph> {
    let text = &*prepared(text)?;
    let document = Document { text };
    let graph = document.graph(document.top()?)?;
    let mut network = Network::new(text, Format::Json, options)?;
    network.is_directed = graph.is_directed;

    let nodes = document.nodes(graph.nodes)?;
    let id_key = document.id_key(&nodes, &graph.links)?;
    for (position, (node, fields)) in nodes.iter().enumerate() {
        let id = id_key.map_or_else(|| position.to_string().into(), |key| scalar(fields[key]));
        let index = network.node(&id, document.offset(node))?;
        for (name, &value) in fields {
            network.node_attribute(index, name, scalar(value));
        }
        if id_key.is_none()
            && let Some(&id) = fields.get("id")
        {
            network.node_attribute(index, "label", scalar(id));
        }
    }
    let has_number_as_id =
        |fields: &Fields| fields.get("id").is_some_and(|&id| position(id).is_some());
    if id_key.is_none()
        && let Some((node, _)) = nodes.iter().find(|node| has_number_as_id(&node.1))
    {
        let message = "the links' ends are not all ids, so they were read as positions in `nodes`";
        network.warn(message, document.offset(node));
    }
    for &link in &graph.links {
        let (ends, fields) = document.link(link)?;
        network.edge([&scalar(ends[0]), &scalar(ends[1])], document.offset(link))?;
        for (name, value) in fields {
            network.edge_attribute(&name, scalar(value), document.offset(value))?;
        }
    }
    network.finish(id_key.map_or(Naming::Labels, |_| Naming::Ids))
}

struct Lists<'a> {
    nodes: Option<&'a RawValue>,
    links: Vec<&'a RawValue>,
    is_directed: bool,
}

pub(crate) struct Document<'a> {
    pub(crate) text: &'a str,
}

impl<'a> Document<'a> {
    pub(crate) fn top(&self) -> Result<&'a RawValue> {
        serde_json::from_str(self.text).map_err(|error| {
            if error.is_eof() {
                return cut_short(self.text, "a JSON value");
            }
            let said = error.to_string();
            let cause = said.split(" at line ").next().unwrap_or_default();
            let above = self
                .text
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1));
            let offset = above.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            Error::damaged("the JSON", cause).at_offset(self.text, offset)
        })
    }

    fn graph(&self, top: &'a RawValue) -> Result<Lists<'a>> {
        // A bare list of lists could be edges, neighbours or a matrix, so its items must be objects.
        if let Some(links) = list(top).filter(|items| items.iter().all(|&item| is_object(item))) {
            return Ok(Lists {
                nodes: None,
                links,
                is_directed: true,
            });
        }
        let outer = object(top).unwrap_or_default();
        let inner = GRAPH_WRAPPERS
            .iter()
            .filter_map(|&key| object(outer.get(key)?));
        for fields in std::iter::once(outer.clone()).chain(inner) {
            let links = match (fields.get("links"), fields.get("edges")) {
                (None, None) => continue,
                (Some(&links), None) | (None, Some(&links)) => links,
                (Some(_), Some(edges)) => {
                    let error = Error::ambiguous("there are both `links` and `edges`: keep one");
                    return Err(error.at_part(self.text, edges.get()));
                }
            };
            let directed = fields.get("directed").or(outer.get("directed"));
            return Ok(Lists {
                nodes: fields.get("nodes").copied(),
                links: list(links).ok_or_else(|| self.expected("a list of links", links))?,
                is_directed: directed.is_some_and(|value| value.get() == "true"),
            });
        }
        let message = "this JSON is not in node-link form, which is an object with the lists \
                       `nodes` and `links` (or `edges`), as NetworkX's node_link_data gives";
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    /// Each node with its fields. A node that is a plain value has that value as its id.
    fn nodes(&self, nodes: Option<&'a RawValue>) -> Result<Vec<(&'a RawValue, Fields<'a>)>> {
        let Some(nodes) = nodes else {
            return Ok(Vec::new());
        };
        let with_fields = |node| {
            (
                node,
                flattened(node).unwrap_or_else(|| [("id".into(), node)].into()),
            )
        };
        let items = list(nodes).ok_or_else(|| self.expected("a list of nodes", nodes))?;
        Ok(items.into_iter().map(with_fields).collect())
    }

    /// The two ends of a link, and its other fields.
    fn link(&self, link: &'a RawValue) -> Result<([&'a RawValue; 2], Fields<'a>)> {
        let (ends, fields) = match list(link).as_deref() {
            Some(&[source, target]) => (Some([source, target]), Fields::new()),
            Some(&[source, target, third]) => {
                let fields = object(third).unwrap_or_else(|| [("weight".into(), third)].into());
                (Some([source, target]), fields)
            }
            _ => {
                let mut fields = flattened(link).unwrap_or_default();
                let is_present =
                    |keys: &&[&str; 2]| keys.iter().all(|&key| fields.contains_key(key));
                let keys = ENDS.iter().find(is_present);
                let ends = keys.map(|keys| keys.map(|key| fields[key]));
                let is_attribute = |key: &str| {
                    !["id", "key"]
                        .iter()
                        .chain(keys.into_iter().flatten())
                        .any(|&k| k == key)
                };
                fields.retain(|key, _| is_attribute(key));
                (ends, fields)
            }
        };
        let ends =
            ends.ok_or_else(|| self.expected("a link with a `source` and a `target`", link))?;
        // After a simulation, D3 has replaced each end by its node.
        let id_of = |node: Fields<'a>| IDS.iter().find_map(|&key| node.get(key).copied());
        Ok((
            ends.map(|end| object(end).and_then(id_of).unwrap_or(end)),
            fields,
        ))
    }

    /// The key by which the links refer to the nodes. None if they give positions in the list, as
    /// in early versions of D3 and NetworkX.
    fn id_key(
        &self,
        nodes: &[(&'a RawValue, Fields<'a>)],
        links: &[&'a RawValue],
    ) -> Result<Option<&'static str>> {
        let (mut mentioned, mut are_positions) = (HashSet::new(), true);
        for &link in links {
            for end in self.link(link)?.0 {
                are_positions &= position(end).is_some_and(|position| position < nodes.len());
                mentioned.insert(scalar(end));
            }
        }
        let everywhere = |key: &&str| nodes.iter().all(|node| node.1.contains_key(*key));
        let resolves = |key: &&str| {
            let ids: HashSet<_> = nodes.iter().map(|node| scalar(node.1[*key])).collect();
            // In D3's files `value` is a quantity, and only an id may be declared twice.
            let is_id =
                *key == "id" || ids.len() == nodes.len() && !(*key == "value" && are_positions);
            is_id && mentioned.is_subset(&ids)
        };
        let mut keys = IDS.into_iter().filter(everywhere);
        match (keys.clone().find(resolves), keys.next()) {
            (Some(key), _) => Ok(Some(key)),
            _ if are_positions => Ok(None),
            (None, Some(key)) => Ok(Some(key)),
            (None, None) => {
                let without = nodes.iter().find(|node| !node.1.contains_key("id"));
                Err(self.expected("a node with an `id`", without.unwrap_or(&nodes[0]).0))
            }
        }
    }

    pub(crate) fn offset(&self, value: &RawValue) -> usize {
        value.get().as_ptr().addr() - self.text.as_ptr().addr()
    }

    pub(crate) fn expected(&self, what: &str, found: &RawValue) -> Error {
        Error::expected(what, found.get()).at_part(self.text, found.get())
    }
}

fn is_object(value: &RawValue) -> bool {
    value.get().starts_with('{')
}

fn object(value: &RawValue) -> Option<Fields<'_>> {
    is_object(value).then(|| serde_json::from_str(value.get()).ok())?
}

pub(crate) fn list(value: &RawValue) -> Option<Vec<&RawValue>> {
    (value.get().starts_with('[')).then(|| serde_json::from_str(value.get()).ok())?
}

fn position(value: &RawValue) -> Option<usize> {
    value.get().parse().ok()
}

/// The fields of an object, with those of its wrappers.
fn flattened(value: &RawValue) -> Option<Fields<'_>> {
    let mut fields = object(value)?;
    for wrapper in FIELD_WRAPPERS {
        if let Some(mut inner) = fields.get(wrapper).and_then(|&inner| object(inner)) {
            fields.remove(wrapper);
            inner.append(&mut fields);
            fields = inner;
        }
    }
    Some(fields)
}

/// A value as a name or a weight. A list, which is how Python writes a tuple, loses its spacing.
pub(crate) fn scalar(value: &RawValue) -> Cow<'_, str> {
    let raw = value.get();
    let rewritten = match raw.as_bytes()[0] {
        b'n' => return "".into(),
        b'"' if !raw.contains('\\') => return raw[1..raw.len() - 1].into(),
        b'"' => serde_json::from_str(raw).ok(),
        b'[' => serde_json::from_str(raw)
            .ok()
            .map(|list: serde_json::Value| list.to_string()),
        _ => None,
    };
    rewritten.map_or(raw.into(), Cow::Owned)
}

/// Checks the nesting, and replaces the words that Python writes for numbers that JSON lacks by
/// strings of the same length.
pub(crate) fn prepared(text: &str) -> Result<Cow<'_, str>> {
    const WORDS: [(&str, &str); 3] = [
        ("NaN", "\"\" "),
        ("Infinity", "\"inf\"   "),
        ("-Infinity", "\"-inf\"   "),
    ];
    let mut prepared = Cow::from(text);
    let (mut depth, mut in_string) = (0_usize, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' => drop(bytes.next()),
            _ if in_string => {}
            b'[' | b'{' => {
                depth += 1;
                limits::check_depth(depth).map_err(|error| error.at_offset(text, offset))?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                if let Some((word, string)) = WORDS.iter().find(|w| text[offset..].starts_with(w.0))
                {
                    prepared
                        .to_mut()
                        .replace_range(offset..offset + word.len(), string);
                    bytes.nth(word.len() - 2);
                }
            }
            _ => {}
        }
    }
    Ok(prepared)
}

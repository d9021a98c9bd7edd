//! GML: pairs of a key and a value, where a value is a word, a string or a list in brackets.
//!
//! Only the `node` and `edge` lists of the `graph` list matter, and only their plain values.

use std::borrow::Cow;

use super::{Naming, Network, cut_short, several_graphs, truth};
use crate::graph::{NamedGraph, TableOptions};
use crate::{Error, Format, Result, limits};

pub(in crate::graph) fn read(text: &str, options: &TableOptions) -> Result<NamedGraph> {
    let mut network = Network::new(text, Format::Gml, options)?;
    let mut parser = Parser {
        text,
        position: 0,
        depth: 0,
    };
    let mut has_graph = false;
    while let Some(pair) = parser.next_pair()? {
        if !pair.opens("graph") {
            parser.skip(&pair)?;
        } else if std::mem::replace(&mut has_graph, true) {
            return Err(several_graphs().at_offset(text, pair.offset));
        } else {
            read_graph(&mut parser, &mut network)?;
        }
    }
    if !has_graph {
        return Err(Error::malformed(
            "expected a list `graph [ … ]`, found none",
        ));
    }
    network.finish(Naming::Labels)
}

/// Whether `text` opens with a `graph` list, perhaps after pairs such as `Creator "…"`.
pub(crate) fn resembles(text: &str) -> bool {
    const MOST_PAIRS_ABOVE: usize = 8;
    let mut parser = Parser {
        text,
        position: 0,
        depth: 0,
    };
    let pairs = std::iter::from_fn(|| parser.next_pair().ok().flatten());
    let first_list = pairs
        .take(MOST_PAIRS_ABOVE)
        .find(|pair| pair.value.is_none());
    first_list.is_some_and(|list| list.opens("graph")) && {
        let inside = parser.next_pair();
        inside.is_ok() || parser.position == text.len()
    }
}

fn read_graph<'a>(parser: &mut Parser<'a>, network: &mut Network<'a>) -> Result<()> {
    let mut fields = Vec::new();
    while let Some(pair) = parser.next_pair()? {
        if pair.opens("node") {
            parser.plain_pairs(&mut fields)?;
            let id = parser.take(&mut fields, "id", &pair)?;
            let node = network.node(&id, pair.offset)?;
            for field in fields.drain(..) {
                network.node_attribute(node, field.key, field.text());
            }
        } else if pair.opens("edge") {
            parser.plain_pairs(&mut fields)?;
            let source = parser.take(&mut fields, "source", &pair)?;
            let target = parser.take(&mut fields, "target", &pair)?;
            network.edge([&source, &target], pair.offset)?;
            // NetworkX tells parallel edges apart by `key`.
            for field in fields
                .drain(..)
                .filter(|field| !field.is("id") && !field.is("key"))
            {
                network.edge_attribute(field.key, field.text(), field.offset)?;
            }
        } else if pair.is("directed") && pair.value.is_some() {
            network.is_directed = truth(&pair.text()) == Some(true);
        } else {
            parser.skip(&pair)?;
        }
    }
    Ok(())
}

struct Pair<'a> {
    key: &'a str,
    offset: usize,
    /// A word, or a string without its quotes. None if a list follows.
    value: Option<&'a str>,
}

impl<'a> Pair<'a> {
    fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key)
    }

    fn opens(&self, key: &str) -> bool {
        self.is(key) && self.value.is_none()
    }

    fn text(&self) -> Cow<'a, str> {
        unescaped(self.value.unwrap_or_default())
    }
}

struct Parser<'a> {
    text: &'a str,
    position: usize,
    /// How many lists are open.
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The next pair of the innermost open list. None closes that list, or ends the file.
    fn next_pair(&mut self) -> Result<Option<Pair<'a>>> {
        let key = self.token()?;
        let offset = self.position - key.len();
        match (key, self.depth) {
            ("", 0) => return Ok(None),
            ("", _) => return Err(cut_short(self.text, "a list")),
            ("]", 1..) => {
                self.depth -= 1;
                return Ok(None);
            }
            _ if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => {}
            _ => return Err(Error::expected("a key", key).at_part(self.text, key)),
        }
        let value = match self.token()? {
            "" => return Err(cut_short(self.text, "a pair")),
            end @ "]" => return Err(Error::expected("a value", end).at_part(self.text, end)),
            "[" => {
                self.depth += 1;
                limits::check_depth(self.depth).map_err(|e| e.at_offset(self.text, offset))?;
                None
            }
            string if string.starts_with('"') => Some(&string[1..string.len() - 1]),
            word => Some(word),
        };
        Ok(Some(Pair { key, offset, value }))
    }

    /// Passes over the list that `pair` opens, if it opens one.
    fn skip(&mut self, pair: &Pair) -> Result<()> {
        let inside = self.depth;
        while pair.value.is_none() && self.depth >= inside {
            self.next_pair()?;
        }
        Ok(())
    }

    /// Reads the open list to its end, and keeps the pairs that are not lists.
    fn plain_pairs(&mut self, pairs: &mut Vec<Pair<'a>>) -> Result<()> {
        while let Some(pair) = self.next_pair()? {
            self.skip(&pair)?;
            pairs.extend(pair.value.is_some().then_some(pair));
        }
        Ok(())
    }

    /// Removes the one field of `list` that has this key.
    fn take(&self, fields: &mut Vec<Pair<'a>>, key: &str, list: &Pair) -> Result<Cow<'a, str>> {
        let mut found = fields.extract_if(.., |field| field.is(key));
        match (found.next(), found.next()) {
            (Some(field), None) => Ok(field.text()),
            _ => {
                let message = format!("this {} needs exactly one `{key}`", list.key);
                Err(Error::malformed(message).at_offset(self.text, list.offset))
            }
        }
    }

    /// A bracket, a string with its quotes, or a word. It is empty at the end of the text.
    fn token(&mut self) -> Result<&'a str> {
        let mut rest = self.text[self.position..].trim_start();
        while rest.starts_with('#') {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        let ends_word = |c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"');
        let len = match rest.as_bytes().first() {
            Some(b'[' | b']') => 1,
            Some(b'"') => {
                2 + rest[1..]
                    .find('"')
                    .ok_or_else(|| cut_short(self.text, "a string"))?
            }
            _ => rest.find(ends_word).unwrap_or(rest.len()),
        };
        self.position = self.text.len() - rest.len() + len;
        Ok(&rest[..len])
    }
}

/// `text` with its character references, such as `&#233;` and `&amp;`, replaced.
fn unescaped(text: &str) -> Cow<'_, str> {
    let mut pieces = text.split('&');
    let mut plain = Cow::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let reference = piece.split_once(';');
        let reference = reference.and_then(|(name, rest)| Some((character(name)?, rest)));
        let (first, rest) = reference.unwrap_or(('&', piece));
        plain.to_mut().push(first);
        plain.to_mut().push_str(rest);
    }
    plain
}

fn character(reference: &str) -> Option<char> {
    let code = match reference {
        "amp" => return Some('&'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ => reference.strip_prefix('#')?,
    };
    char::from_u32(match code.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16).ok()?,
        None => code.parse().ok()?,
    })
}

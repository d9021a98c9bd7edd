//! nauty's graph6: the order, then the upper triangle column by column, six bits a character.

use super::builder::{Builder, Sides};
use super::{NamedGraph, TableOptions};
use crate::scan::Scanner;
use crate::{Error, ErrorKind, Format, Names, Result, limits};

pub(crate) const HEADER: &str = ">>graph6<<";
/// The character for six zero bits, and the one for six ones.
const ZERO: u8 = b'?';
const ONES: u8 = b'~';

/// The lines of a file that has been checked.
#[derive(Debug)]
pub(super) struct Lines<'a> {
    scanner: Scanner<'a>,
    remaining: usize,
    options: TableOptions,
}

impl<'a> Lines<'a> {
    pub(super) fn check(text: &'a str, options: &TableOptions) -> Result<Self> {
        let scanner = Scanner::new(text)?;
        let (mut ahead, mut remaining) = (scanner.clone(), 0);
        while let Some(line) = next_line(&mut ahead) {
            check_line(text, line)?;
            // Only a demand for weights or for two sides can make a well-formed line fail.
            if options.demands_more_than_edges() {
                build(line, options).map_err(|error| error.at_part(text, line))?;
            }
            remaining += 1;
        }
        if remaining == 0 {
            return Err(scanner.expected("a graph"));
        }
        Ok(Self {
            scanner,
            remaining,
            options: options.clone(),
        })
    }

    pub(super) fn remaining(&self) -> usize {
        self.remaining
    }

    pub(super) fn next_graph(&mut self) -> Option<NamedGraph> {
        let line = next_line(&mut self.scanner)?;
        self.remaining -= 1;
        Some(build(line, &self.options).expect("the line was checked"))
    }
}

/// The graph of a line that has passed `check_line`.
fn build(line: &str, options: &TableOptions) -> Result<NamedGraph> {
    let (order, triangle) = split_order(line.as_bytes()).expect("the line was checked");
    let mut builder = Builder::new(line, Format::Graph6, options);
    builder.reserve(count_ones(triangle));
    // Column `v` holds the bits `column_start..column_start + v`.
    let (mut v, mut column_start) = (1, 0);
    for (index, character) in triangle.iter().enumerate() {
        let mut bits = (character - ZERO).reverse_bits() >> 2;
        while bits != 0 {
            let position = 6 * index as u64 + u64::from(bits.trailing_zeros());
            bits &= bits - 1;
            while position >= column_start + v {
                column_start += v;
                v += 1;
            }
            builder.edge([(position - column_start) as u32, v as u32]);
        }
    }
    builder.finish(Names::numbered(0, order as usize), Sides::Unordered)
}

fn next_line<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    while scanner.find_content(b"#") {
        let line = scanner.take_line().trim_start_matches(HEADER);
        if !line.is_empty() {
            return Some(line);
        }
    }
    None
}

fn check_line(text: &str, line: &str) -> Result<()> {
    let refuse = |kind, message: String| Err(Error::new(kind, message).at_part(text, line));
    if is_sibling(line) {
        let message = "sparse6 and digraph6 are not read: convert to graph6 or an edge list";
        return refuse(ErrorKind::Unsupported, message.into());
    }
    if let Some(offset) = line.bytes().position(|byte| !(ZERO..=ONES).contains(&byte)) {
        let rest = &line[offset..];
        return Err(Error::expected("characters from `?` to `~`", rest).at_part(text, rest));
    }
    let Some((order, triangle)) = split_order(line.as_bytes()) else {
        let message = "the line ends within the number of vertices";
        return refuse(ErrorKind::Truncated, message.into());
    };
    if order > limits::VERTICES as u64 {
        return Err(Error::too_many("vertices", limits::VERTICES).at_part(text, line));
    }
    let pairs = order * order.saturating_sub(1) / 2;
    let (needed, found) = (pairs.div_ceil(6), triangle.len() as u64);
    if found != needed {
        let kind = if found < needed {
            ErrorKind::Truncated
        } else {
            ErrorKind::Malformed
        };
        let message = format!("expected {needed} characters for {order} vertices, found {found}");
        return refuse(kind, message);
    }
    let padding = (1 << (6 * needed - pairs)) - 1;
    if triangle
        .last()
        .is_some_and(|last| (last - ZERO) & padding != 0)
    {
        let message = "the last character sets bits past the last pair of vertices";
        return refuse(ErrorKind::Malformed, message.into());
    }
    if count_ones(triangle) > limits::EDGES {
        return Err(Error::too_many("edges", limits::EDGES).at_part(text, line));
    }
    Ok(())
}

/// The number of vertices, and the characters after it.
fn split_order(line: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) = match line {
        [ONES, ONES, rest @ ..] => rest.split_at_checked(6)?,
        [ONES, rest @ ..] => rest.split_at_checked(3)?,
        _ => line.split_at_checked(1)?,
    };
    let order = digits
        .iter()
        .fold(0, |order, digit| order << 6 | u64::from(digit - ZERO));
    Some((order, rest))
}

fn count_ones(triangle: &[u8]) -> usize {
    triangle
        .iter()
        .map(|character| (character - ZERO).count_ones() as usize)
        .sum()
}

fn is_sibling(line: &str) -> bool {
    line.starts_with([':', ';', '&'])
        || line.starts_with(">>sparse6")
        || line.starts_with(">>digraph6")
}

/// Whether `line` is one word in the alphabet of graph6 and its siblings.
pub(crate) fn resembles(line: &str) -> bool {
    let body = line
        .trim_start_matches(">>sparse6<<")
        .trim_start_matches([':', '&']);
    body.bytes().all(|byte| (ZERO..=ONES).contains(&byte))
        && (is_sibling(line) || !line.contains('|') || check_line(line, line).is_ok())
}

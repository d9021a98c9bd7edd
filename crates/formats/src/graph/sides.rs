//! Two-sided graphs: which side each vertex is on.
//!
//! Whatever the file says, the result has one form. The left vertices come first, each side keeps
//! the file's order, and every edge runs from left to right.

use edgecsp_core::collections::UnionFind;
use fixedbitset::FixedBitSet;

use crate::error::quoted;
use crate::{Error, Names, Result, Setting};

/// What a file says about two sides.
pub(crate) enum Sides {
    /// The order of an edge's ends has a meaning. On request, first ends are left and second ends
    /// are right, so a name that occurs as both becomes two vertices.
    Ordered,
    /// As `Ordered`, but the file itself makes the request.
    Separate,
    /// The order of the ends is arbitrary. On request, the graph is two-coloured.
    Unordered,
    /// An attribute marks the right vertices. It is used on request.
    Marked(FixedBitSet),
    /// The file declares two sides, and that this many vertices, which come first, are left.
    Declared(usize),
}

impl Sides {
    /// Renumbers `entries` if the graph is two-sided, by `request` or else by the file's word.
    /// Returns the names, and in that case the number of left vertices.
    pub(super) fn separate(
        self,
        request: Option<bool>,
        entries: &mut [[u32; 2]],
        names: Names,
    ) -> Result<(Names, Option<usize>)> {
        if !request.unwrap_or(matches!(self, Self::Separate | Self::Declared(_))) {
            return Ok((names, None));
        }
        let mut lone_right = FixedBitSet::new();
        match self {
            Self::Ordered | Self::Separate => {}
            Self::Declared(left) => {
                orient(entries, &names, |vertex| vertex >= left)?;
                return Ok((names, Some(left)));
            }
            Self::Marked(right) => {
                orient(entries, &names, |vertex| right.contains(vertex))?;
                lone_right = right;
            }
            Self::Unordered => {
                let right = two_colour(entries, names.len());
                orient(entries, &names, |vertex| right.contains(vertex))?;
            }
        }
        let (names, left) = split(entries, &names, lone_right);
        Ok((names, Some(left)))
    }
}

/// Turns each edge to run from left to right.
fn orient(entries: &mut [[u32; 2]], names: &Names, is_right: impl Fn(usize) -> bool) -> Result<()> {
    for ends in entries {
        match ends.map(|end| is_right(end as usize)) {
            [false, true] => {}
            [true, false] => ends.reverse(),
            _ => {
                let [u, v] = ends.map(|end| quoted(&names.get(end as usize).to_string()));
                let message = format!(
                    "the graph is not two-sided, as {u} and {v} are joined within one side"
                );
                return Err(Error::malformed(message)
                    .with_hint([Setting::Bipartite(false)], "to read it as it is"));
            }
        }
    }
    Ok(())
}

/// The right vertices of a two-colouring, if there is one. In each component, the first end of the
/// first edge is left.
fn two_colour(entries: &[[u32; 2]], vertices: usize) -> FixedBitSet {
    // Element 2v says that v is left and 2v + 1 that it is right. A set holds equivalent statements.
    let mut statements = UnionFind::new(2 * vertices);
    for ends in entries {
        let [u, v] = ends.map(|end| 2 * end as usize);
        statements.union(u, v + 1);
        statements.union(u + 1, v);
    }
    let mut is_true = FixedBitSet::with_capacity(2 * vertices);
    for &[u, _] in entries {
        if !is_true.contains(statements.find(2 * u as usize + 1)) {
            is_true.insert(statements.find(2 * u as usize));
        }
    }
    (0..vertices)
        .filter(|vertex| is_true.contains(statements.find(2 * vertex + 1)))
        .collect()
}

/// Numbers the first ends of `entries`, and after them the second ends. A vertex on no edge is left
/// unless it is in `right` already. Returns the new names and the number of left vertices.
fn split(entries: &mut [[u32; 2]], names: &Names, mut right: FixedBitSet) -> (Names, usize) {
    right.grow(names.len());
    right.extend(entries.iter().map(|&[_, v]| v as usize));
    let mut left = right.clone();
    left.toggle_range(..);
    left.extend(entries.iter().map(|&[u, _]| u as usize));

    let mut old_numbers = Vec::new();
    let mut new_numbers = vec![0; names.len()];
    for (end, side) in [&left, &right].into_iter().enumerate() {
        for vertex in side.ones() {
            new_numbers[vertex] = old_numbers.len() as u32;
            old_numbers.push(vertex as u32);
        }
        for ends in &mut *entries {
            ends[end] = new_numbers[ends[end] as usize];
        }
    }
    (names.select(&old_numbers), left.count_ones(..))
}

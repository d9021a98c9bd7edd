//! The third phase: from the sides of the arcs to the order of the darts around each vertex.
//!
//! Around a vertex come the arc from its parent, its left arcs from the innermost, and its right
//! arcs from the outermost. The back arcs that return through a tree arc lie directly beside it.

use super::palm::Palm;
use crate::groups::NONE;

/// Circular lists of arc ends: `2a` at the source of arc `a`, and `2a + 1` at its target.
struct Rings {
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Rings {
    /// Inserts `end` after `anchor`, or starts a ring if there is no anchor.
    fn insert_after(&mut self, anchor: u32, end: u32) {
        if anchor != NONE {
            let after = std::mem::replace(&mut self.next[anchor as usize], end);
            self.next[end as usize] = after;
            self.previous[end as usize] = anchor;
            self.previous[after as usize] = end;
        }
    }
}

/// For each dart of `edges`, the next one around its vertex.
pub(super) fn rotation(palm: &Palm, left: &[bool], edges: &[[u32; 2]]) -> Vec<u32> {
    let around = link_arc_ends(palm, left);
    let dart = |end: u32| palm.arc(end / 2).dart ^ (end & 1);
    let mut next = vec![NONE; 2 * edges.len()];
    for (end, &following) in (0..).zip(&around) {
        next[dart(end) as usize] = dart(following);
    }
    if around.len() < next.len() {
        insert_loops(&mut next, palm.names.len(), edges);
    }
    next
}

fn link_arc_ends(palm: &Palm, left: &[bool]) -> Vec<u32> {
    let ends = 0..2 * left.len() as u32;
    let mut rings = Rings {
        next: ends.clone().collect(),
        previous: ends.collect(),
    };
    // At each vertex of the path: the end of its current tree arc, and the leftmost end beside it.
    let mut current = vec![NONE; palm.names.len()];
    let mut leftmost = current.clone();
    let mut pending: Vec<(u32, u32)> = Vec::new();
    for &root in &palm.roots {
        let enter = |vertex: u32, mut anchor: u32, rings: &mut Rings, pending: &mut Vec<_>| {
            let arcs = palm.arcs.range(vertex);
            let lefts = arcs.clone().rev().filter(|&arc| left[arc as usize]);
            let start = pending.len();
            for arc in lefts.chain(arcs.filter(|&arc| !left[arc as usize])) {
                rings.insert_after(anchor, 2 * arc);
                anchor = 2 * arc;
                pending.push((vertex, arc));
            }
            pending[start..].reverse();
        };
        enter(root, NONE, &mut rings, &mut pending);
        while let Some((source, arc)) = pending.pop() {
            let target = palm.arc(arc).target;
            if target > source {
                current[source as usize] = 2 * arc;
                leftmost[source as usize] = 2 * arc;
                enter(target, 2 * arc + 1, &mut rings, &mut pending);
            } else if left[arc as usize] {
                let beside = std::mem::replace(&mut leftmost[target as usize], 2 * arc + 1);
                rings.insert_after(rings.previous[beside as usize], 2 * arc + 1);
            } else {
                rings.insert_after(current[target as usize], 2 * arc + 1);
            }
        }
    }
    rings.next
}

/// Gives each loop two neighbouring places at its vertex.
fn insert_loops(next: &mut [u32], vertex_count: usize, edges: &[[u32; 2]]) {
    let ends = edges.as_flattened();
    let mut anchors = vec![NONE; vertex_count];
    for dart in (0..next.len()).filter(|&dart| next[dart] != NONE) {
        anchors[ends[dart] as usize] = dart as u32;
    }
    for dart in (0..next.len())
        .step_by(2)
        .filter(|&dart| ends[dart] == ends[dart + 1])
    {
        next[dart] = dart as u32 + 1;
        next[dart + 1] = dart as u32;
        let anchor = std::mem::replace(&mut anchors[ends[dart] as usize], dart as u32 + 1);
        if anchor != NONE {
            next.swap(anchor as usize, dart + 1);
        }
    }
}

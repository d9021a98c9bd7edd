//! The first phase: orient the edges by a depth-first search, and sort them by nesting.
//!
//! Vertices are renumbered in the order of discovery. On a path from the root that order is also
//! the order of height, so it serves for lowpoints, and the later phases read memory in sequence.

use crate::groups::{Groups, NONE, adjacency};

/// An oriented edge: a tree arc if it leads to a later vertex, and a back arc otherwise.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arc {
    pub target: u32,
    /// The earliest vertex that a back arc from this arc's subtree returns to, or else its source.
    pub low: u32,
    /// The dart at its source.
    pub dart: u32,
}

/// The search forest with its back arcs. Loops are left out.
pub(super) struct Palm {
    /// The arcs out of each vertex, the outermost first.
    pub arcs: Groups<Arc>,
    /// The caller's number for each vertex.
    pub names: Vec<u32>,
    pub roots: Vec<u32>,
}

/// An arc whose subtree has been searched.
struct Finished {
    source: u32,
    /// Twice the lowpoint, plus one if the subtree also returns to a second vertex before the source.
    nesting: u32,
    target: u32,
    dart: u32,
}

/// A vertex on the search path.
struct Frame {
    vertex: u32,
    unseen: std::ops::Range<u32>,
    /// The dart at the parent of the tree arc into the vertex.
    dart: u32,
    /// The two earliest distinct vertices returned to so far; the parent where there is none.
    low: [u32; 2],
}

impl Frame {
    /// Takes in an arc out of this vertex with the lowpoints `low`.
    fn finish(&mut self, target: u32, dart: u32, low: [u32; 2]) -> Finished {
        self.low = match low[0].cmp(&self.low[0]) {
            std::cmp::Ordering::Less => [low[0], self.low[0].min(low[1])],
            std::cmp::Ordering::Equal => [low[0], self.low[1].min(low[1])],
            std::cmp::Ordering::Greater => [self.low[0], self.low[1].min(low[0])],
        };
        Finished {
            source: self.vertex,
            nesting: 2 * low[0] + u32::from(low[1] < self.vertex),
            target,
            dart,
        }
    }
}

impl Palm {
    pub fn new(vertex_count: usize, edges: &[[u32; 2]]) -> Self {
        let (finished, names, roots) = search(vertex_count, edges);
        let nestings = finished.iter().map(|arc| arc.nesting).zip(0u32..);
        let by_nesting = Groups::new(2 * vertex_count, nestings);
        let arcs = by_nesting.items().iter().map(|&index| {
            let Finished {
                source,
                nesting,
                target,
                dart,
            } = finished[index as usize];
            (
                source,
                Arc {
                    target,
                    low: nesting / 2,
                    dart,
                },
            )
        });
        Self {
            arcs: Groups::new(vertex_count, arcs),
            names,
            roots,
        }
    }

    #[inline]
    pub fn arc(&self, index: u32) -> Arc {
        self.arcs.items()[index as usize]
    }
}

/// The arcs, the vertices in the order of discovery, and the roots.
fn search(vertex_count: usize, edges: &[[u32; 2]]) -> (Vec<Finished>, Vec<u32>, Vec<u32>) {
    let neighbours = adjacency(vertex_count, edges);
    let mut numbers = vec![NONE; vertex_count];
    let mut names = Vec::with_capacity(vertex_count);
    let mut finished = Vec::with_capacity(edges.len());
    let mut roots = Vec::new();
    let mut path: Vec<Frame> = Vec::new();
    for root in 0..vertex_count as u32 {
        if numbers[root as usize] != NONE {
            continue;
        }
        let mut discover = |numbers: &mut [u32], name: u32, dart: u32, parent: u32| {
            let vertex = names.len() as u32;
            names.push(name);
            numbers[name as usize] = vertex;
            Frame {
                vertex,
                unseen: neighbours.range(name),
                dart,
                low: [parent; 2],
            }
        };
        path.push(discover(&mut numbers, root, NONE, 0));
        roots.push(path[0].vertex);
        while let Some(frame) = path.last_mut() {
            let Some(slot) = frame.unseen.next() else {
                let (vertex, dart, low) = (frame.vertex, frame.dart, frame.low);
                path.pop();
                finished.extend(
                    path.last_mut()
                        .map(|parent| parent.finish(vertex, dart, low)),
                );
                continue;
            };
            let (name, dart) = neighbours.items()[slot as usize];
            let (source, target) = (frame.vertex, numbers[name as usize]);
            if target == NONE {
                path.push(discover(&mut numbers, name, dart, source));
            } else if target < source && dart ^ 1 != frame.dart {
                finished.push(frame.finish(target, dart, [target, source]));
            }
        }
    }
    (finished, names, roots)
}

//! Graphs that repeat a pattern, numbered along it.

use crate::graph::SimpleGraph;
use crate::rng::Rng;

/// A square grid of `cells` cells, row by row, of which `percent` in a hundred are removed.
pub fn grid(cells: u32, percent: u32, rng: &mut Rng) -> SimpleGraph {
    let width = cells.isqrt() as usize;
    let removed = u64::from(cells) * u64::from(percent) / 100;
    let mut kept: Vec<bool> = (0..cells.into()).map(|cell: u64| cell >= removed).collect();
    rng.shuffle(&mut kept);

    let mut graph = SimpleGraph {
        order: 0,
        edges: Vec::new(),
    };
    // The vertex in the last cell seen of each column.
    let mut columns: Vec<Option<u32>> = vec![None; width];
    for (cell, kept) in kept.into_iter().enumerate() {
        let column = cell % width;
        let vertex = kept.then_some(graph.order);
        let left = column.checked_sub(1).and_then(|left| columns[left]);
        let above = std::mem::replace(&mut columns[column], vertex);
        if let Some(vertex) = vertex {
            let neighbours = [above, left].into_iter().flatten();
            graph.edges.extend(neighbours.map(|other| [other, vertex]));
            graph.order += 1;
        }
    }
    graph
}

/// Triangles in a row, each joined to the next by one edge.
pub fn triangles(order: u32) -> SimpleGraph {
    let edges = (1..order).flat_map(|vertex| {
        let closing = (vertex % 3 == 2).then(|| [vertex - 2, vertex]);
        [Some([vertex - 1, vertex]), closing].into_iter().flatten()
    });
    let edges = edges.collect();
    SimpleGraph { order, edges }
}

/// A cycle on `order` vertices, which are at least 3.
pub fn cycle(order: u32) -> SimpleGraph {
    let edges = (0..order).map(|v| [v, (v + 1) % order]).collect();
    SimpleGraph { order, edges }
}

/// A ladder whose first rung closes a triangle with vertex 0; `order` is odd. With the rungs
/// matched, each closes a blossom around the one before it.
pub fn nested(order: u32) -> SimpleGraph {
    let edges = (1..order).step_by(2).flat_map(|left| {
        let right = left + 1;
        let before = |vertex: u32| [vertex.saturating_sub(2), vertex];
        [[left, right], before(left), before(right)]
    });
    let edges = edges.collect();
    SimpleGraph { order, edges }
}

/// Vertex 0 joined to all the others.
pub fn star(order: u32) -> SimpleGraph {
    let edges = (1..order).map(|leaf| [0, leaf]).collect();
    SimpleGraph { order, edges }
}

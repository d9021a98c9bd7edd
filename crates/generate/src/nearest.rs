//! Nearest neighbours among points in the square, found in a grid of cells.

use crate::plane::{Point, SIDE, squared_distance};

/// The edges from each point to its `count` nearest others, some of them twice. Of equally distant
/// points the earlier is nearer. There must be more than `count` points.
pub fn edges(points: &[Point], count: usize) -> Vec<[u32; 2]> {
    let cells = (points.len() as u32 / 4).isqrt().max(1);
    let width = SIDE.div_ceil(cells);
    let mut grid = vec![Vec::new(); (cells * cells) as usize];
    for (&point, vertex) in points.iter().zip(0_u32..) {
        grid[(point[1] / width * cells + point[0] / width) as usize].push((point, vertex));
    }
    let (mut edges, mut found) = (Vec::new(), Vec::new());
    for &(point, vertex) in grid.iter().flatten() {
        for reach in 1.. {
            let [columns, rows] = point.map(|place| {
                (place / width).saturating_sub(reach)..=(place / width + reach).min(cells - 1)
            });
            let near = rows.flat_map(|row| columns.clone().map(move |column| row * cells + column));
            let others = near
                .flat_map(|cell| &grid[cell as usize])
                .filter(|other| other.1 != vertex);
            found.clear();
            found.extend(others.map(|&(other, number)| (squared_distance(point, other), number)));
            found.sort_unstable();
            // Every point outside these cells is further away than this.
            let covered = (u64::from(reach) * u64::from(width)).pow(2);
            if found.get(count - 1).is_some_and(|last| last.0 <= covered) {
                break;
            }
        }
        edges.extend(
            found[..count]
                .iter()
                .map(|&(_, other)| [vertex.min(other), vertex.max(other)]),
        );
    }
    edges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rng::Rng;

    #[test]
    fn the_cells_miss_no_near_point() {
        for order in [11, 40, 500] {
            let points = crate::plane::points(order, &mut Rng::new(3));
            let nearest = |u: u32| {
                let mut others: Vec<u32> = (0..order).filter(|&v| v != u).collect();
                others.sort_by_key(|&v| squared_distance(points[u as usize], points[v as usize]));
                others
                    .into_iter()
                    .take(10)
                    .map(move |v| [u.min(v), u.max(v)])
            };
            let mut expected: Vec<_> = (0..order).flat_map(nearest).collect();
            let mut found = edges(&points, 10);
            expected.sort_unstable();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}

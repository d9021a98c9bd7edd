//! Places for the vertices of a graph in a picture.
//!
//! Each component is laid out so that distances on the page follow distances in the graph, by
//! stochastic gradient descent on the stress (Zheng, Pawar and Goodman), and the components are
//! set in rows. The seed is fixed and only correctly rounded operations are used, so the same
//! graph gets the same picture everywhere. Time and memory are quadratic in a component's size.

/// A place in pixels.
pub type Point = [f64; 2];

/// The length in pixels that an edge aims for.
const EDGE_LENGTH: f64 = 80.0;
/// Vertices closer than this are pushed apart.
const CLEARANCE: f64 = 48.0;
const ROUNDS: usize = 30;
const UNREACHED: u32 = u32::MAX;

/// A place for each vertex, with the least x and the least y at 0.
pub fn place(vertex_count: usize, edges: &[[u32; 2]]) -> Vec<Point> {
    let mut neighbours = vec![Vec::new(); vertex_count];
    for &[u, v] in edges {
        neighbours[u as usize].push(v as usize);
        neighbours[v as usize].push(u as usize);
    }
    let mut seen = vec![UNREACHED; vertex_count];
    let mut components = Vec::new();
    for start in 0..vertex_count {
        if seen[start] == UNREACHED {
            components.push(search(&neighbours, start, &mut seen));
        }
    }
    components.sort_by_key(|members| std::cmp::Reverse(members.len()));
    let drawings = components.iter().map(|members| {
        let mut points = minimise_stress(&neighbours, members);
        turn_lengthwise(&mut points);
        spread(&mut points);
        points
    });
    let mut places = vec![[0.0; 2]; vertex_count];
    let points = set_in_rows(drawings.collect());
    for (&vertex, point) in components.iter().flatten().zip(points) {
        places[vertex] = point;
    }
    places
}

/// The greatest x and the greatest y.
pub fn extent(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().map(|p| p[axis]).fold(0.0, f64::max))
}

/// The distance between two places.
pub fn distance(a: Point, b: Point) -> f64 {
    let [x, y] = [a[0] - b[0], a[1] - b[1]];
    (x * x + y * y).sqrt()
}

/// Fills in the number of hops from `start`, and returns the vertices reached.
fn search(neighbours: &[Vec<usize>], start: usize, hops: &mut [u32]) -> Vec<usize> {
    let mut queue = vec![start];
    hops[start] = 0;
    let mut next = 0;
    while let Some(&vertex) = queue.get(next) {
        next += 1;
        for &other in &neighbours[vertex] {
            if hops[other] == UNREACHED {
                hops[other] = hops[vertex] + 1;
                queue.push(other);
            }
        }
    }
    queue
}

fn minimise_stress(neighbours: &[Vec<usize>], members: &[usize]) -> Vec<Point> {
    let mut pairs = Vec::new();
    let mut hops = vec![UNREACHED; neighbours.len()];
    for (i, &vertex) in members.iter().enumerate() {
        hops.fill(UNREACHED);
        search(neighbours, vertex, &mut hops);
        pairs.extend((0..i).map(|j| (i as u32, j as u32, hops[members[j]])));
    }
    let mut random = fastrand::Rng::with_seed(1);
    let mut points: Vec<Point> = (members.iter())
        .map(|_| [random.f64(), random.f64()])
        .collect();
    random.shuffle(&mut pairs);

    let diameter = f64::from(pairs.iter().map(|pair| pair.2).max().unwrap_or(1));
    let mut rate = diameter * diameter;
    // Takes the rate down to about 0.02 in 32 rounds: five square roots are a 32nd root.
    let decay = (0..5).fold(0.02 / rate, |ratio, _| ratio.sqrt());
    for _ in 0..ROUNDS {
        for &(i, j, hops) in &pairs {
            let hops = f64::from(hops);
            let step = (rate / (hops * hops)).min(1.0);
            pull(
                &mut points,
                i as usize,
                j as usize,
                hops * EDGE_LENGTH,
                step,
            );
        }
        rate *= decay;
    }
    points
}

/// Moves two points the fraction `step` of the way to being `wanted` apart.
fn pull(points: &mut [Point], i: usize, j: usize, wanted: f64, step: f64) {
    let apart = distance(points[i], points[j]).max(1e-9);
    let shift = step * (apart - wanted) / (2.0 * apart);
    let moves = [0, 1].map(|axis| shift * (points[i][axis] - points[j][axis]));
    for (axis, amount) in moves.into_iter().enumerate() {
        points[i][axis] -= amount;
        points[j][axis] += amount;
    }
}

/// Turns the drawing so that its principal axis is level.
fn turn_lengthwise(points: &mut [Point]) {
    let count = points.len() as f64;
    let centre = [0, 1].map(|axis| points.iter().map(|p| p[axis]).sum::<f64>() / count);
    let moment = |a: usize, b: usize| -> f64 {
        let products = points
            .iter()
            .map(|p| (p[a] - centre[a]) * (p[b] - centre[b]));
        products.sum()
    };
    let (gap, mixed) = (moment(0, 0) - moment(1, 1), 2.0 * moment(0, 1));
    let axis = [gap + distance([gap, mixed], [0.0; 2]), mixed];
    let length = distance(axis, [0.0; 2]);
    if length > 1e-9 {
        let [cos, sin] = axis.map(|part| part / length);
        for point in points {
            let [x, y] = *point;
            *point = [x * cos + y * sin, y * cos - x * sin];
        }
    }
}

/// Enlarges a crowded drawing, parts vertices that overlap, and moves the corner to the origin.
fn spread(points: &mut [Point]) {
    let nearest = |i: usize| {
        let others = (0..points.len()).filter(|&j| j != i);
        let distances = others.map(|j| distance(points[i], points[j]));
        distances.fold(EDGE_LENGTH, f64::min)
    };
    let mut gaps: Vec<f64> = (0..points.len()).map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    let scale = (1.2 * CLEARANCE / gaps[gaps.len() / 2]).clamp(1.0, 30.0);
    points.iter_mut().flatten().for_each(|part| *part *= scale);

    for _ in 0..ROUNDS {
        for i in 0..points.len() {
            for j in 0..i {
                if distance(points[i], points[j]) < CLEARANCE {
                    pull(points, i, j, CLEARANCE, 1.0);
                }
            }
        }
    }
    for axis in 0..2 {
        let least = points.iter().map(|p| p[axis]).fold(f64::MAX, f64::min);
        points.iter_mut().for_each(|point| point[axis] -= least);
    }
}

/// The points of all the drawings, which are set in rows about as wide as a page.
fn set_in_rows(drawings: Vec<Vec<Point>>) -> Vec<Point> {
    let room = |points: &Vec<Point>| extent(points).map(|side| side + EDGE_LENGTH);
    let sizes: Vec<Point> = drawings.iter().map(room).collect();
    let area: f64 = sizes.iter().map(|[width, height]| width * height).sum();
    let page_width = (2.0 * area).sqrt().max(extent(&sizes)[0]).max(600.0);
    let (mut x, mut y, mut row_height) = (0.0, 0.0, 0.0);
    let mut placed = Vec::new();
    for (points, [width, height]) in drawings.into_iter().zip(sizes) {
        if x + width > page_width {
            (x, y, row_height) = (0.0, y + row_height, 0.0);
        }
        placed.extend(points.into_iter().map(|point| [point[0] + x, point[1] + y]));
        x += width;
        row_height = height.max(row_height);
    }
    placed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vertices_stay_apart_and_on_the_page() {
        let complete = (0..12).flat_map(|u| (0..=u).map(move |v| [u, v]));
        let star = (13..60).map(|leaf| [12, leaf]);
        let edges: Vec<[u32; 2]> = complete.chain(star).chain([[60, 61], [60, 61]]).collect();
        let points = place(65, &edges);
        assert_eq!(points, place(65, &edges));
        for (i, &point) in points.iter().enumerate() {
            assert!(point.iter().all(|part| (0.0..5000.0).contains(part)));
            assert!((points[..i].iter()).all(|&other| distance(point, other) > 0.8 * CLEARANCE));
        }
        assert!(place(0, &[]).is_empty());
    }
}

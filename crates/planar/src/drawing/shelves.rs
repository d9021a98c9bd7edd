//! Room for each component.

/// The least corner and the side of a square for each of `sides`, scaled alike to fit the unit
/// square. They are put in rows, the largest first.
pub(super) fn arrange(sides: &[f64]) -> Vec<([f64; 2], f64)> {
    let width = 1.25 * sides.iter().map(|side| side * side).sum::<f64>().sqrt();
    let mut order = Vec::from_iter(0..sides.len());
    order.sort_by(|&a, &b| sides[b].total_cmp(&sides[a]));
    let mut corners = vec![[0.0; 2]; sides.len()];
    let (mut next, mut bottom, mut right) = ([0.0; 2], 0.0f64, 0.0f64);
    for index in order {
        if next[0] + sides[index] > width {
            next = [0.0, bottom];
        }
        corners[index] = next;
        next[0] += sides[index];
        (bottom, right) = (bottom.max(next[1] + sides[index]), right.max(next[0]));
    }
    let extent = bottom.max(right);
    let scaled = corners.iter().zip(sides);
    scaled
        .map(|(corner, side)| (corner.map(|z| z / extent), side / extent))
        .collect()
}

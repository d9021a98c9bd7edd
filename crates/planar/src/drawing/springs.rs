//! Tutte's springs, strengthened where triangles are too large until the areas even out.

use std::f64::consts::TAU;

use super::disc::Disc;

const ROUNDS: usize = 40;
const STEPS_PER_ROUND: usize = 400;

/// Points in the unit disc at which every triangle runs counter-clockwise.
pub(super) fn relax(disc: &Disc) -> Option<Vec<[f64; 2]>> {
    let mut axes = [vec![0.0; disc.node_count], vec![0.0; disc.node_count]];
    for (step, &node) in disc.rim.iter().enumerate() {
        (axes[0][node], axes[1][node]) =
            (TAU * (step as f64 + 0.5) / disc.rim.len() as f64).sin_cos();
    }
    // Each triangle puts a spring of its own strength on its three sides.
    let mut strengths = vec![1.0; disc.triangles.len()];
    let total_share: f64 = disc.triangles.iter().map(|triangle| triangle.1).sum();
    let mut best = (0.0, None);
    for _ in 0..ROUNDS {
        axes.iter_mut()
            .for_each(|axis| settle(disc, &strengths, axis));
        let [x, y] = &axes;
        let area =
            |[a, b, c]: [usize; 3]| (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
        let total_area: f64 = disc.triangles.iter().map(|triangle| area(triangle.0)).sum();
        let mut smallest = f64::INFINITY;
        for (&(corners, share), strength) in disc.triangles.iter().zip(&mut strengths) {
            let excess = area(corners) / total_area * total_share / share;
            smallest = if excess.is_finite() {
                smallest.min(excess)
            } else {
                0.0
            };
            *strength *= excess.clamp(0.2, 5.0).powf(0.3);
        }
        if smallest > best.0 {
            best = (
                smallest,
                Some(x.iter().zip(y).map(|(&x, &y)| [x, y]).collect()),
            );
        }
        // Past this, the triangles only get thinner.
        if smallest > 0.35 {
            break;
        }
    }
    best.1
}

/// Moves the inner nodes along one axis to where the springs balance, by conjugate gradients.
fn settle(disc: &Disc, strengths: &[f64], axis: &mut [f64]) {
    let pull = |values: &[f64]| {
        let mut pulls = vec![0.0; values.len()];
        for (&(corners, _), strength) in disc.triangles.iter().zip(strengths) {
            let sum: f64 = corners.iter().map(|&node| values[node]).sum();
            corners
                .iter()
                .for_each(|&node| pulls[node] += strength * (sum - 3.0 * values[node]));
        }
        pulls
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut stiffness = vec![0.0; axis.len()];
    for (&(corners, _), strength) in disc.triangles.iter().zip(strengths) {
        corners.iter().for_each(|&node| stiffness[node] += strength);
    }
    disc.rim
        .iter()
        .for_each(|&node| stiffness[node] = f64::INFINITY);

    let mut force = pull(axis);
    let mut direction = vec![0.0; axis.len()];
    let mut previous = f64::INFINITY;
    for _ in 0..STEPS_PER_ROUND {
        let moves: Vec<f64> = force
            .iter()
            .zip(&stiffness)
            .map(|(force, stiff)| force / stiff)
            .collect();
        if dot(&moves, &moves) < 1e-28 {
            break;
        }
        let energy = dot(&force, &moves);
        direction
            .iter_mut()
            .zip(&moves)
            .for_each(|(old, new)| *old = new + *old * energy / previous);
        let response = pull(&direction);
        let length = -energy / dot(&direction, &response);
        axis.iter_mut()
            .zip(&direction)
            .for_each(|(value, step)| *value += length * step);
        force
            .iter_mut()
            .zip(&response)
            .for_each(|(force, change)| *force += length * change);
        previous = energy;
    }
}

//! Costs on a count as steps down from its greatest value.

/// The steps of the greatest convex function with whole steps that is nowhere above `points`.
/// Those are places in increasing order, each with a cost. The function meets the first and the last.
pub(super) fn envelope(points: &[(usize, i128)]) -> Vec<i128> {
    // Runs of steps, each with its length and its total. Their rounded slopes never fall.
    let mut runs: Vec<(i128, i128)> = Vec::new();
    let slope = |&(length, total): &(i128, i128)| total.div_euclid(length);
    for pair in points.windows(2) {
        let mut run = ((pair[1].0 - pair[0].0) as i128, pair[1].1 - pair[0].1);
        while let Some(last) = runs.pop_if(|last| slope(last) > slope(&run)) {
            run = (run.0 + last.0, run.1 + last.1);
        }
        runs.push(run);
    }
    let even_steps = |&(length, total): &(i128, i128)| {
        (0..length).map(move |step| (total + step).div_euclid(length))
    };
    let mut steps = Vec::from_iter(runs.iter().flat_map(even_steps));
    steps.sort_unstable();
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The greatest such function is the maximum of the lines with whole slopes below the points.
    #[test]
    fn the_envelope_is_the_maximum_of_all_lines_below() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let places = Vec::from_iter((0..9).filter(|&place| place == 0 || random.bool()));
            let points = Vec::from_iter(places.iter().map(|&place| (place, random.i128(-9..10))));
            let line = |slope: i128, at: usize| {
                let heights = points
                    .iter()
                    .map(|p| p.1 + slope * (at as i128 - p.0 as i128));
                heights.min().unwrap()
            };
            let mut height = points[0].1;
            let steps = envelope(&points);
            assert_eq!(Some(&steps.len()), places.last());
            for (before, step) in steps.into_iter().enumerate() {
                height += step;
                assert_eq!(
                    Some(height),
                    (-20..20).map(|slope| line(slope, before + 1)).max()
                );
            }
        }
    }
}

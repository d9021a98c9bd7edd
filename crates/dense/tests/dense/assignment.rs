//! The kernel against the exact solver, whose certificate vouches for the optimum.

use edgecsp_dense::edgecsp_core::{Stop, Stopped};
use edgecsp_dense::{AssignmentError, Matrix, Options, Problem, Rules};
use edgecsp_dense::{linear_sum_assignment, linear_sum_assignments, solve};
use fastrand::Rng;

use crate::seeded::floats;

#[test]
fn the_kernel_is_optimal_but_for_rounding() {
    let mut infeasible = 0;
    for seed in edgecsp_testkit::seeds(600) {
        let rng = &mut Rng::with_seed(seed);
        let most = rng.choice([6, 40, 200]).unwrap();
        let rows = rng.usize(..most);
        let columns = if rng.bool() { rows } else { rng.usize(..most) };
        let mut rules = Rules::default();
        rules.maximize = rng.bool();
        let mut entries = floats(rng, [rows, columns], false);
        let forbidden = if rules.maximize {
            -f64::INFINITY
        } else {
            f64::INFINITY
        };
        (entries.iter_mut().filter(|x| x.is_nan())).for_each(|x| *x = forbidden);
        let matrix = Matrix::new(rows, columns, &entries[..]).unwrap();
        let matrix = if rng.bool() {
            matrix.transposed()
        } else {
            matrix
        };
        let found = linear_sum_assignment(&matrix, rules.maximize, &Stop::default());

        let costs = matrix.into();
        let problem = Problem::new(&costs, &rules).unwrap();
        let outcome = solve(&problem, &Options::default().certificate(true)).unwrap();
        (outcome.certificate.iter()).for_each(|proof| _ = proof.check_pairs(&problem).unwrap());
        let best = outcome.pairs.unwrap();
        if best.len() < rows.min(columns) {
            assert_eq!(found, Err(AssignmentError::Infeasible), "seed {seed}");
            infeasible += 1;
            continue;
        }
        let found = found.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let mut used: Vec<u32> = found.iter().map(|pair| pair[1]).collect();
        used.sort_unstable();
        used.dedup();
        assert!(used.len() == best.len() && found.is_sorted_by(|a, b| a[0] < b[0]));
        let size = |&pair| edgecsp_dense::cost(&problem, pair).unwrap().abs().to_f64();
        let gap = &edgecsp_dense::value(&problem, &found).unwrap() - &outcome.value.unwrap();
        let tolerance: f64 = best.iter().map(|pair| 1e-13 * size(pair)).sum();
        assert!(
            gap.abs().to_f64() <= tolerance,
            "seed {seed}: {}",
            gap.to_f64()
        );
    }
    assert!(infeasible > 5);
}

#[test]
fn a_batch_reports_each_matrix_by_itself() {
    let (inf, nan) = (f64::INFINITY, f64::NAN);
    let lists = [
        [3.0, 1.0, 1.0, inf],
        [inf, inf, 1.0, 2.0],
        [inf, inf, 1.0, nan],
        [1.0, -inf, 1.0, 2.0],
    ];
    let batch = lists
        .each_ref()
        .map(|list| Matrix::new(2, 2, &list[..]).unwrap());
    let invalid = |row, column| Err(AssignmentError::InvalidEntry { row, column });
    let expected = [
        Ok(vec![[0, 1], [1, 0]]),
        Err(AssignmentError::Infeasible),
        invalid(1, 1),
        invalid(0, 1),
    ];
    let stop = Stop::default();
    assert_eq!(linear_sum_assignments(&batch, false, &stop), expected);
    stop.cancel();
    assert_eq!(
        linear_sum_assignment(&batch[0], false, &stop),
        Err(Stopped::Cancelled.into())
    );
}

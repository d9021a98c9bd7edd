//! The check that no allowed pair has a negative slack unless it is chosen.
//!
//! A matrix is read line by line. Points are halved into boxes, and a box is passed over if even its
//! nearest corner costs what the duals pay for its best-paid point. But for a constant at each end,
//! that payment is a distance in the tree of the sets. So for every point outside, the best-paid
//! point of a box is one of the two that are farthest apart in that tree.

use super::slack::{End, Slack};
use super::{Cost, Costs, Fault, Points, Problem};

const LEAF_SIZE: usize = 12;

pub(super) fn check_all_pairs(problem: &Problem, slack: &Slack) -> Result<(), Fault> {
    match problem.costs() {
        Costs::Matrix(matrix) => check_lines(problem, slack, matrix.major_side()),
        Costs::Points(points) => check_points(problem, slack, points),
    }
}

fn check_pair(problem: &Problem, slack: &Slack, mut pair: [u32; 2]) -> Result<(), Fault> {
    let cost = problem.cost(pair.map(|index| index as usize));
    if cost.is_none_or(|cost| slack.of(cost, slack.ends(pair)) >= 0) {
        return Ok(());
    } else if problem.rules().within {
        pair.sort_unstable();
    }
    (slack.proof.pairs.binary_search(&pair).map(drop)).map_err(|_| Fault::Slack(pair))
}

/// Floats rule out most pairs, with a margin for all that they lose by rounding.
fn check_lines(problem: &Problem, slack: &Slack, side: usize) -> Result<(), Fault> {
    let proof = slack.proof;
    let float = |quarters: i128| libm::scalbn(quarters as f64, i32::from(proof.unit) - 2);
    let margin = float(8) + f64::MIN_POSITIVE;
    let reaches = |side| {
        let potentials = proof.potentials[problem.vertices(side)].iter();
        let shares = potentials.map(|potential| float(potential + proof.bonus / 2).max(f64::MIN));
        shares.map(|share| share + (share.abs() * 1e-14 + margin))
    };
    let (cap, others): (_, Vec<f64>) = (float(4 * proof.cap), reaches(1 - side).collect());
    let mut buffer = vec![0.0; others.len()];
    for (index, own) in reaches(side).enumerate() {
        let line = problem.estimates(side, index, &mut buffer);
        let is_close = |(&cost, other): (&f64, &f64)| (cost <= own + other) | (cap <= own + other);
        for (start, (costs, others)) in (0..)
            .step_by(32)
            .zip(line.chunks(32).zip(others.chunks(32)))
        {
            let entries = || costs.iter().zip(others);
            // Without an early exit this is vectorised.
            if entries().fold(false, |any, entry| any | is_close(entry)) {
                for (other, _) in (start..)
                    .zip(entries())
                    .filter(|&(_, entry)| is_close(entry))
                {
                    let mut pair = [index as u32; 2];
                    pair[1 - side] = other;
                    check_pair(problem, slack, pair)?;
                }
            }
        }
    }
    Ok(())
}

/// Some of the columns.
struct Node {
    /// Their places in the order of the tree.
    start: usize,
    end: usize,
    /// The first node after those below this one, which follow it.
    next: usize,
    /// The least and the greatest coordinate on each axis.
    bounds: Vec<[f64; 2]>,
    best_paid: [End; 2],
}

fn check_points(problem: &Problem, slack: &Slack, points: &Points) -> Result<(), Fault> {
    let [rows, columns] = points.shape();
    let (mut order, mut nodes): (Vec<u32>, _) = ((0..columns as u32).collect(), Vec::new());
    if columns > 0 {
        halve(points, slack, &mut order, 0, &mut nodes);
    }
    let place = |column: &u32| points.place(1, *column as usize);
    let places: Vec<f64> = order.iter().flat_map(place).copied().collect();
    for rank in 0..rows {
        // Within one set, each pair is checked from its earlier end.
        let (row, first) = match problem.rules().within {
            true => (order[rank] as usize, rank + 1),
            false => (rank, 0),
        };
        let (own, end, mut at) = (points.place(0, row), slack.end(0, row), 0);
        while let Some(node) = nodes.get(at) {
            let paid = |other: usize| slack.paid([end, node.best_paid[other]]);
            let most = paid(0).max(paid(1));
            let is_underpriced =
                |cost| Cost::of_float(cost).is_some_and(|c| slack.capped(c) < most);
            if node.end <= first || !is_underpriced(problem.least_cost(points, own, &node.bounds)) {
                at = node.next;
                continue;
            }
            at += 1;
            let leaf_end = if at == node.next { node.end } else { 0 };
            for rank in node.start.max(first)..leaf_end {
                let other = &places[rank * own.len()..][..own.len()];
                if is_underpriced(problem.estimate(points.distance(own, other))) {
                    check_pair(problem, slack, [row as u32, order[rank]])?;
                }
            }
        }
    }
    Ok(())
}

/// Adds the nodes of `columns`, which start at `start` in the order, and returns the first's best paid.
fn halve(
    points: &Points,
    slack: &Slack,
    columns: &mut [u32],
    start: usize,
    nodes: &mut Vec<Node>,
) -> [End; 2] {
    let place = |column: u32| points.place(1, column as usize);
    let end = |column: u32| slack.end(1, column as usize);
    let mut bounds: Vec<_> = place(columns[0]).iter().map(|&x| [x; 2]).collect();
    for &column in columns.iter() {
        for ([low, high], x) in bounds.iter_mut().zip(place(column)) {
            (*low, *high) = (low.min(*x), high.max(*x));
        }
    }
    let width = |axis: &usize| (bounds[*axis][1] - bounds[*axis][0]).to_bits();
    let (axis, at) = (
        (0..bounds.len()).max_by_key(width).unwrap_or(0),
        nodes.len(),
    );
    nodes.push(Node {
        start,
        end: start + columns.len(),
        next: 0,
        bounds,
        best_paid: [end(columns[0]); 2],
    });
    let members: Vec<End> = if columns.len() <= LEAF_SIZE {
        columns.iter().map(|&column| end(column)).collect()
    } else {
        let half = columns.len() / 2;
        columns.select_nth_unstable_by(half, |&a, &b| place(a)[axis].total_cmp(&place(b)[axis]));
        let (lower, upper) = columns.split_at_mut(half);
        let halves = [(lower, start), (upper, start + half)];
        (halves.map(|(half, start)| halve(points, slack, half, start, nodes))).concat()
    };
    // The member that is farthest from any point of a tree is an end of a longest path.
    let farthest = |from: End| {
        members
            .iter()
            .copied()
            .max_by_key(|&to| slack.paid([from, to]))
    };
    let one = farthest(members[0]).unwrap_or(members[0]);
    (nodes[at].next, nodes[at].best_paid) = (nodes.len(), [one, farthest(one).unwrap_or(one)]);
    nodes[at].best_paid
}

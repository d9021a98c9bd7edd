//! A good solution from any known one.
//!
//! Every constraint that the relaxation breaks is split at once, and the case that holds the known
//! solution is kept. So there is always a solution, and most constraints never lose their freedom.

use edgecsp_check::cases::Split;
use edgecsp_core::{ConstraintId, Instance};

use super::case::Case;
use super::choice;
use crate::cost::Cost;
use crate::outcome::Halt;
use crate::relax::{Relaxed, Relaxer, Series};

/// Each round solves the whole instance. Δ-matroids need a few, and other relations may need hundreds.
const ROUNDS: usize = 32;

/// Starts from `relaxed`, the optimum of the first relaxation, which `hints` chose. The result
/// costs no more than `known`.
pub(super) fn dive(
    (instance, cost): (&Instance, &Cost),
    (mut relaxed, mut hints): (Relaxed, Vec<i128>),
    known: &[bool],
    series: &mut Series,
    relaxer: &mut Relaxer,
) -> Result<Vec<bool>, Halt> {
    let mut case = Case::new(instance);
    let mut edge_csp = case.edge_csp()?;
    for _ in 0..ROUNDS {
        let broken = choice::broken(instance, cost, &relaxed);
        if broken.is_empty() {
            relaxed.values.truncate(known.len());
            return Ok(relaxed.values);
        }
        let splits = broken
            .into_iter()
            .map(|own| choice::split(&case, &edge_csp, own, &relaxed.values));
        for (split, _) in splits.collect::<Result<Vec<_>, _>>()? {
            let second = match split {
                Split::Count {
                    constraint,
                    at_most,
                } => {
                    choice::count(instance, ConstraintId::new(constraint as usize), known)
                        > at_most as usize
                }
                Split::Variable(variable) => known[variable as usize],
                _ => unreachable!("the search makes no other split"),
            };
            case.assume(split, second);
        }
        let solved;
        (solved, edge_csp) = case.solve(cost, &mut hints, i128::MAX, series, relaxer)?;
        relaxed = solved.ok_or(Halt::internal("a case lost its solution"))?;
    }
    Ok(known.to_vec())
}

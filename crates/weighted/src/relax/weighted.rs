//! A relaxation as a network for the primal-dual solver: one vertex for each block of each hull.

use super::{Relaxed, StandIn, StandIns};
use crate::blossom::{self, End, Network};
use crate::outcome::Halt;
use crate::{Statistics, claim};

pub(super) fn solve(
    stand_ins: &StandIns,
    costs: &[i128],
    options: &blossom::Options,
    statistics: &mut Statistics,
) -> Result<Option<Relaxed>, Halt> {
    let instance = stand_ins.instance;
    let mut network = Network {
        counts: Vec::new(),
        edges: vec![[End::FREE; 2]; instance.variable_count()],
    };
    let mut owners = Vec::new();
    for constraint in instance.constraints() {
        let StandIn::Hull(hull) = stand_ins.of(constraint) else {
            return Err(Halt::internal("a relation has no hull"));
        };
        for (lit, &(block, negated)) in instance.scope(constraint).iter().zip(&hull.places) {
            let ends = &mut network.edges[lit.var().index()];
            let end = End::new(owners.len() + block, lit.is_negated() != negated);
            ends[usize::from(ends[0] != End::FREE)] = end;
        }
        network.counts.extend(&hull.blocks);
        owners.resize(network.counts.len(), constraint.index() as u32);
    }
    let cost = |variable: usize| costs.get(variable).copied().unwrap_or(0);
    let Some(optimum) = blossom::minimize(&network, cost, options)? else {
        return Ok(None);
    };
    statistics.blossom += optimum.statistics;

    let values = optimum.values;
    let duals = optimum.duals.map(|duals| {
        let mut duals = claim::duals(&values, duals);
        // Only a table has several vertices, and its shift is never read.
        let mut shifts = vec![0; instance.constraint_count()];
        for (&owner, &shift) in owners.iter().zip(&duals.shifts) {
            shifts[owner as usize] = shift;
        }
        duals.shifts = shifts;
        (duals.sets.iter_mut()).for_each(|set| set.base = owners[set.base as usize]);
        duals
    });
    Ok(Some(Relaxed { values, duals }))
}

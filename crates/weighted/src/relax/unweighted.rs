//! A relaxation as an instance for the engine: one constraint for each block of each hull.

use std::sync::Arc;

use dmatroid::{Relation, Valued};
use edgecsp_check::{Bound, Sets};
use edgecsp_core::engine::{self, Options};
use edgecsp_core::{ConstraintId, Instance, Lit, Port, RelationId, Stop};

use super::{Relaxed, StandIn, StandIns};
use crate::outcome::Halt;

/// The engine's instance, which has the same variables as the one that it relaxes.
struct Relaxation {
    instance: Instance,
    options: Options,
    /// The constraint that each constraint comes from.
    owners: Vec<ConstraintId>,
    /// The port that each port comes from.
    origins: Vec<Port>,
}

/// A constraint of the relaxation: its relation, and for each port a position and a negation.
type Pattern = (RelationId, Vec<(usize, bool)>);

impl Relaxation {
    fn new(stand_ins: &StandIns, stop: &Stop) -> Result<Self, Halt> {
        let whole = stand_ins.instance;
        let mut relaxation = Self {
            instance: Instance::new(),
            options: Options::default().stop(stop.clone()),
            owners: Vec::new(),
            origins: Vec::new(),
        };
        // Costs change a hull, so each valued relation follows the others with its own.
        let costs = stand_ins.costs.relations().iter().map(Valued::relation);
        let relations = whole.relations().iter().chain(costs).zip(&stand_ins.all);
        let patterns = relations.map(|(relation, stand_in)| relaxation.intern(relation, stand_in));
        let patterns: Vec<Vec<Pattern>> = patterns.collect();
        relaxation
            .instance
            .declare_variables(whole.variable_count())?;
        for constraint in whole.constraints() {
            let (scope, start) = (whole.scope(constraint), relaxation.origins.len());
            for (relation, ports) in &patterns[stand_ins.costs.kind(whole, constraint)] {
                let lits = ports.iter().map(|&(position, negated)| {
                    let lit = scope[position];
                    Lit::new(lit.var(), lit.is_negated() != negated)
                });
                relaxation.instance.add_interned(*relation, lits)?;
                relaxation.owners.push(constraint);
                let origins = ports.iter().map(|port| Port::new(start + port.0));
                relaxation.origins.extend(origins);
            }
        }
        Ok(relaxation)
    }

    fn intern(&mut self, relation: &Relation, stand_in: &StandIn) -> Vec<Pattern> {
        match stand_in {
            StandIn::Empty => Vec::new(),
            StandIn::Itself(covering) => {
                let id = self.instance.intern(relation.clone());
                if let Some(covering) = covering {
                    let options = std::mem::take(&mut self.options);
                    self.options = options.covering(id, Arc::clone(covering));
                }
                vec![(id, (0..relation.arity()).map(|i| (i, false)).collect())]
            }
            StandIn::Hull(hull) => {
                let mut blocks = vec![Vec::new(); hull.blocks.len()];
                for (position, &(block, negated)) in hull.places.iter().enumerate() {
                    blocks[block].push((position, negated));
                }
                let patterns = hull.blocks.iter().zip(blocks).map(|(block, ports)| {
                    (self.instance.intern(block.relation(ports.len())), ports)
                });
                patterns.collect()
            }
        }
    }
}

pub(super) fn solve(stand_ins: &StandIns, stop: &Stop) -> Result<Option<Relaxed>, Halt> {
    let relaxation = Relaxation::new(stand_ins, stop)?;
    let solution = engine::solve(&relaxation.instance, &relaxation.options)?;
    Ok((solution.inconsistent == 0).then(|| Relaxed {
        values: solution.labeling.assignment(&relaxation.instance),
        paid: Vec::new(),
        duals: None,
    }))
}

/// The engine's labeling and sets on the ports and constraints that they come from, if a set is a root.
pub(super) fn refute(stand_ins: &StandIns, stop: &Stop) -> Result<Option<Bound>, Halt> {
    let relaxation = Relaxation::new(stand_ins, stop)?;
    let solution = engine::solve(&relaxation.instance, &relaxation.options.obstruction(true))?;
    if solution.inconsistent == 0 {
        return Err(Halt::internal("a solution was missed"));
    }
    let mut labeling = vec![false; relaxation.origins.len()];
    for (port, origin) in relaxation.origins.iter().enumerate() {
        labeling[origin.index()] = solution.labeling.get(Port::new(port));
    }
    let mut sets = Sets::default();
    for set in solution.obstruction.iter().flat_map(|found| found.sets()) {
        let base = (set.base).map(|base| relaxation.owners[base.index()].index() as u32);
        sets.push(base, set.variables.iter().map(|var| var.index() as u32));
    }
    let bound = Bound::new(labeling, solution.inconsistent, sets);
    Ok((bound.lower > 0).then_some(bound))
}

//! The result for a constraint graph, and its translation back to the instance.

use fixedbitset::FixedBitSet;

use super::graph::ConstraintGraph;
use super::obstruction::{Patch, Patched};
use super::parts::Part;
use super::ports::PortSet;
use super::rounds::Evidence;
use super::sets::SetId;
use super::{Obstruction, Statistics};
use crate::collections::{Id, IdVec};
use crate::{ConstraintId, Instance, Labeling, Port, SolveError};

pub(super) struct Outcome {
    values: PortSet,
    pub inconsistent: usize,
    pub statistics: Statistics,
    /// Empty if no port is in a set.
    set_of_port: IdVec<Port, Option<SetId>>,
    bases: IdVec<SetId, Option<ConstraintId>>,
    /// Whether each set holds only with the help of the patches.
    needs_patches: IdVec<SetId, bool>,
    patches: Vec<Patch>,
}

impl Outcome {
    pub fn new(values: PortSet, inconsistent: usize, statistics: Statistics) -> Self {
        Self {
            values,
            inconsistent,
            statistics,
            set_of_port: IdVec::default(),
            bases: IdVec::default(),
            needs_patches: IdVec::default(),
            patches: Vec::new(),
        }
    }

    /// Keeps `evidence`, whose violated trees have been dropped.
    pub fn keep(&mut self, Evidence { sets, patches }: Evidence) {
        self.bases = sets.ids().map(|set| sets.base(set)).collect();
        self.needs_patches = sets.ids().map(|set| sets.is_dropped(set)).collect();
        self.set_of_port = sets.into_set_of_port();
        self.patches = patches;
    }

    /// Adds the `outcome` of one `part` of the `whole` graph.
    pub fn absorb(&mut self, whole: ConstraintGraph, part: &Part, outcome: Self) {
        self.inconsistent += outcome.inconsistent;
        self.statistics += outcome.statistics;
        for (port, original) in part.ports(whole) {
            self.values.set(original, outcome.values.contains(port));
        }
        if outcome.bases.is_empty() {
            return;
        }
        if self.bases.is_empty() {
            self.set_of_port = IdVec::filled(None, whole.port_count());
        }
        let renumber_set = |set: SetId| SetId::at(self.bases.len() + set.index());
        for (port, original) in part.ports(whole) {
            self.set_of_port[original] = outcome.set_of_port[port].map(renumber_set);
        }
        let renumber_base = |base: Option<ConstraintId>| base.map(|base| part.originals[base]);
        (self.bases).extend(outcome.bases.items().iter().copied().map(renumber_base));
        (self.needs_patches).extend(outcome.needs_patches.items().iter().copied());

        let originals: IdVec<Port, Port> = part.ports(whole).map(|ports| ports.1).collect();
        for mut patch in outcome.patches {
            patch.constraint = part.originals[patch.constraint];
            (patch.sets.iter_mut()).for_each(|set| set.0 = renumber_base(set.0));
            let in_sets = patch.sets.iter_mut().flat_map(|set| &mut set.1);
            let ports = in_sets.chain(&mut patch.flips).chain(&mut patch.within);
            ports.for_each(|port| *port = originals[*port]);
            self.patches.push(patch);
        }
    }

    /// The labeling, once it has been checked against the instance itself.
    pub fn labeling(&self, instance: &Instance, negated: &PortSet) -> Result<Labeling, SolveError> {
        let labeling = to_labeling(&self.values, negated);
        let checked = labeling.is_valid(instance)
            && labeling.inconsistent_variables(instance).len() == self.inconsistent;
        checked
            .then_some(labeling)
            .ok_or(SolveError::Internal("the labeling fails its check"))
    }

    pub fn obstruction(&mut self, instance: &Instance) -> Obstruction {
        let mut set_of_variable = vec![None; instance.variable_count()];
        for (literal, &set) in instance.literals().iter().zip(self.set_of_port.items()) {
            set_of_variable[literal.var().index()] = set;
        }
        let all = Obstruction::from_partition(set_of_variable.iter().copied(), &self.bases);
        if !self.needs_patches.items().contains(&true) {
            return all;
        }
        let unaided = |set: &Option<SetId>| set.filter(|&set| !self.needs_patches[set]);
        let mut obstruction =
            Obstruction::from_partition(set_of_variable.iter().map(unaided), &self.bases);
        let mut patches = std::mem::take(&mut self.patches);
        patches.sort_by_key(|patch| patch.constraint);
        obstruction.patched = Some(Box::new(Patched { sets: all, patches }));
        obstruction
    }
}

/// The labeling in which the instance's ports hold `values`.
pub(super) fn to_labeling(values: &PortSet, negated: &PortSet) -> Labeling {
    let blocks = values.0.as_slice().iter().zip(negated.0.as_slice());
    let blocks = blocks.map(|(value, negated)| value ^ negated);
    let mut bits = FixedBitSet::with_capacity_and_blocks(negated.0.len(), blocks);
    // The last block may hold the extra ports of free variables, which the constructor leaves in.
    let spare = bits.len().next_multiple_of(usize::BITS as usize) - bits.len();
    if let Some(last) = bits.as_mut_slice().last_mut() {
        *last &= usize::MAX >> spare;
    }
    Labeling::from_bits(bits)
}

/// The values of the graph's ports under `labeling`, with every free variable consistent.
pub(super) fn to_values(labeling: &Labeling, negated: &PortSet, graph: ConstraintGraph) -> PortSet {
    let mut values = PortSet(labeling.bits() ^ &negated.0);
    values.0.grow(graph.port_count());
    for extra in (labeling.port_count()..graph.port_count()).map(Port::at) {
        values.set(extra, values.contains(graph.mate(extra).port));
    }
    values
}

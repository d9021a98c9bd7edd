//! The result for a network, and its translation back to the instance.

use fixedbitset::FixedBitSet;

use super::network::{NONE, Network};
use super::parts::original_ports;
use super::sets::Sets;
use super::{Obstruction, Statistics};
use crate::{ConstraintId, Instance, Labeling, SolveError};

pub(super) struct Outcome {
    pub values: FixedBitSet,
    pub inconsistent: usize,
    /// Each port's set or `NONE`; empty if no port is in a set.
    set_of_port: Vec<u32>,
    /// Each set's base node, or `NONE` for a root set.
    bases: Vec<u32>,
    pub statistics: Statistics,
}

impl Outcome {
    pub fn new(values: FixedBitSet, inconsistent: usize, statistics: Statistics) -> Self {
        Self {
            values,
            inconsistent,
            set_of_port: Vec::new(),
            bases: Vec::new(),
            statistics,
        }
    }

    pub fn keep_sets(&mut self, sets: &Sets) {
        let ports = 0..self.values.len() as u32;
        self.set_of_port = ports
            .map(|port| sets.set_of(port).unwrap_or(NONE))
            .collect();
        self.bases = (0..sets.set_count() as u32)
            .map(|set| sets.base(set))
            .collect();
    }

    /// Adds the outcome of the part of `network` that has these `nodes`.
    pub fn absorb(&mut self, network: Network, nodes: &[u32], part: &Self) {
        self.inconsistent += part.inconsistent;
        self.statistics += part.statistics;
        for (port, original) in original_ports(network, nodes).enumerate() {
            self.values
                .set(original as usize, part.values.contains(port));
        }
        if !part.set_of_port.is_empty() {
            self.set_of_port.resize(network.port_count(), NONE);
            let sets = original_ports(network, nodes).zip(&part.set_of_port);
            for (original, set) in sets.filter(|(_, set)| **set != NONE) {
                self.set_of_port[original as usize] = self.bases.len() as u32 + set;
            }
            let original = |&base: &u32| nodes.get(base as usize).map_or(NONE, |&node| node);
            self.bases.extend(part.bases.iter().map(original));
        }
    }

    /// The labeling, once it has been checked against the instance itself.
    pub fn labeling(
        &self,
        instance: &Instance,
        polarities: &FixedBitSet,
    ) -> Result<Labeling, SolveError> {
        let labeling = to_labeling(&self.values, polarities);
        let checked = labeling.is_valid(instance)
            && labeling.inconsistent_variables(instance).len() == self.inconsistent;
        checked
            .then_some(labeling)
            .ok_or(SolveError::Internal("the labeling fails its check"))
    }

    pub fn obstruction(&self, instance: &Instance) -> Obstruction {
        let mut set_of_variable = vec![NONE; instance.variable_count()];
        for (literal, &set) in instance.literals().iter().zip(&self.set_of_port) {
            set_of_variable[literal.var().index()] = set;
        }
        let base = |set: usize| Some(self.bases[set]).filter(|&base| base != NONE);
        Obstruction::from_partition(&set_of_variable, self.bases.len(), |set| {
            base(set).map(|node| ConstraintId::new(node as usize))
        })
    }
}

/// The labeling in which the instance's ports hold `values`.
pub(super) fn to_labeling(values: &FixedBitSet, polarities: &FixedBitSet) -> Labeling {
    let blocks = values
        .as_slice()
        .iter()
        .zip(polarities.as_slice())
        .map(|(a, b)| a ^ b);
    let mut bits = FixedBitSet::with_capacity_and_blocks(polarities.len(), blocks);
    // The last block may hold loose ends, which the constructor does not mask.
    let spare = bits.len().next_multiple_of(usize::BITS as usize) - bits.len();
    if let Some(last) = bits.as_mut_slice().last_mut() {
        *last &= usize::MAX >> spare;
    }
    Labeling::from_bits(bits)
}

/// The values of the network's ports under `labeling`, with each loose end agreeing with its mate.
pub(super) fn to_values(
    labeling: &Labeling,
    polarities: &FixedBitSet,
    network: Network,
) -> FixedBitSet {
    let mut values = labeling.bits() ^ polarities;
    values.grow(network.port_count());
    for port in polarities.len()..network.port_count() {
        values.set(
            port,
            values.contains(network.mate(port as u32).port as usize),
        );
    }
    values
}

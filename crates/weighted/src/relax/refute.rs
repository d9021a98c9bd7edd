//! The proof that a network has no solution, in terms of the constraints that it relaxes.
//!
//! The engine finds a labeling and sets on the network, and the inner edges are dropped. One of those
//! that is inconsistent makes its set odd at the constraint once more, so a label of that set is
//! flipped there. A root that lies wholly inside a constraint is odd for every tuple. Some set based
//! there must make up for it, and with one label flipped, that set becomes the root.

use std::collections::{BTreeSet, HashMap};

use edgecsp_check::{Bound, Sets};
use edgecsp_core::engine::{self, Options};
use edgecsp_core::{Instance, Lit, Port, Stop, Var};

use super::StandIns;
use super::hull::members;
use super::layout::Layout;
use crate::outcome::Halt;

pub(super) fn refute(layout: &Layout, stand_ins: &StandIns, stop: &Stop) -> Result<Bound, Halt> {
    let (network, ports) = as_instance(layout)?;
    let options = Options::default().stop(stop.clone()).obstruction(true);
    let solution = engine::solve(&network, &options)?;
    let Some(obstruction) = solution.obstruction.filter(|found| found.lower_bound() > 0) else {
        return Err(Halt::internal("a solution was missed"));
    };
    let label = |edge: usize, end: usize| solution.labeling.get(ports[edge][end]);
    let owner = |edge: usize, end: usize| {
        layout.network.edges[edge][end]
            .vertex()
            .map(|at| layout.owners[at])
    };

    let instance = stand_ins.instance;
    let (mut labels, mut own_ports) = (Vec::new(), vec![[0; 2]; instance.variable_count()]);
    for constraint in instance.constraints() {
        for port in instance.ports(constraint) {
            let (variable, end) = (
                instance.literal(port).var().index(),
                layout.end_of(stand_ins, constraint, port),
            );
            own_ports[variable][end] = labels.len();
            labels.push(label(variable, end));
        }
    }
    // Each set's base, its variables, and one of its ports at each constraint.
    let (mut kept, mut lost_roots) = (Vec::new(), HashMap::<Option<u32>, usize>::new());
    for set in obstruction.sets() {
        let edges = set.variables.iter().map(|edge| edge.index());
        let (variables, inner): (Vec<_>, Vec<_>) = edges.partition(|&edge| edge < own_ports.len());
        let ends = variables
            .iter()
            .flat_map(|&edge| [0, 1].map(|end| (owner(edge, end), own_ports[edge][end])));
        let port_at = HashMap::<_, _>::from_iter(ends);
        for edge in inner
            .into_iter()
            .filter(|&edge| label(edge, 0) != label(edge, 1))
        {
            match port_at.get(&owner(edge, 0)) {
                Some(&port) => labels[port] ^= true,
                None => *lost_roots.entry(owner(edge, 0)).or_default() += 1,
            }
        }
        let base = set.base.map(|base| layout.owners[base.index()]);
        kept.extend(
            (!variables.is_empty()).then(|| (base, port_at.get(&base).copied(), variables)),
        );
    }
    let mut sets = Sets::default();
    for (mut base, port, variables) in kept {
        if let (Some(port), Some(lost @ 1..)) = (port, lost_roots.get_mut(&base)) {
            (*lost, base, labels[port]) = (*lost - 1, None, !labels[port]);
        }
        sets.push(base, variables.into_iter().map(|variable| variable as u32));
    }
    let sides =
        (0..labels.len()).map(|port| (instance.literal(Port::new(port)).var(), labels[port]));
    let sides = Vec::from_iter(BTreeSet::from_iter(sides));
    let inconsistent = sides
        .windows(2)
        .filter(|pair| pair[0].0 == pair[1].0)
        .count();
    Ok(Bound::new(labels, inconsistent, sets))
}

/// The network as an instance for the engine, and the port of each end of each edge.
fn as_instance(layout: &Layout) -> Result<(Instance, Vec<[Port; 2]>), Halt> {
    let network = &layout.network;
    let mut around = vec![Vec::new(); network.counts.len()];
    for (index, end) in network.edges.as_flattened().iter().enumerate() {
        (end.vertex().into_iter()).for_each(|vertex| around[vertex].push(index));
    }
    let (mut instance, mut ports) = (
        Instance::new(),
        vec![[Port::new(0); 2]; network.edges.len()],
    );
    for (counts, ends) in network.counts.iter().zip(around) {
        (ends.iter().zip(instance.port_count()..))
            .for_each(|(end, port)| ports[end / 2][end % 2] = Port::new(port));
        let literal = |end: &usize| {
            Lit::new(
                Var::new(end / 2),
                network.edges[end / 2][end % 2].is_negated(),
            )
        };
        instance.add(
            dmatroid::Relation::count(ends.len(), &members(counts)),
            ends.iter().map(literal),
        )?;
    }
    Ok((instance, ports))
}

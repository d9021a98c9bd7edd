//! Splitting a constraint graph into groups of components that threads can solve apart.
//!
//! A part keeps the order of its constraints and ports, and no choice of the engine looks beyond
//! the component that it is made in. So the answer does not depend on how the graph is split.

use super::graph::{Adjacency, ConstraintGraph, FarEnd, HalfEdge};
use super::ports::PortSet;
use crate::collections::{Id, IdVec, UnionFind};
use crate::{ConstraintId, Port};

/// Below this many ports, splitting costs more than it saves.
const SMALLEST_SPLIT: usize = 1 << 12;

/// A part takes no further component once it has this many ports, so that it stays in the cache.
const PART_PORTS: usize = 1 << 15;

/// Some whole components. A part numbers its own constraints and ports from 0.
#[derive(Default)]
pub(super) struct Part {
    /// The number in the whole graph of each of its constraints, in increasing order.
    pub originals: IdVec<ConstraintId, ConstraintId>,
    port_count: usize,
}

pub(super) struct Parts {
    pub parts: Vec<Part>,
    /// For each constraint of the whole graph, its number in its part and that of its first port.
    renumbered: IdVec<ConstraintId, HalfEdge>,
}

impl Parts {
    pub fn may_pay(graph: ConstraintGraph, threads: usize) -> bool {
        threads > 1 && graph.port_count() >= SMALLEST_SPLIT
    }

    /// Parts of similar size, at least one for each thread if the components allow, or `None` if
    /// one component is most of the graph.
    pub fn new(graph: ConstraintGraph, threads: usize) -> Option<Self> {
        let (mut components, sizes) = components(graph)?;
        let share = graph.port_count().div_ceil(threads).min(PART_PORTS) as u32;
        let (mut parts, mut ports_of_last_part) = (vec![Part::default()], 0);
        let mut part_of_component = vec![0_u32; graph.constraint_count()];
        let renumbered = graph.constraints().map(|constraint| {
            let component = components.find(constraint.index());
            if component == constraint.index() {
                if ports_of_last_part >= share {
                    parts.push(Part::default());
                    ports_of_last_part = 0;
                }
                ports_of_last_part += sizes[component];
                part_of_component[component] = parts.len() as u32 - 1;
            }
            let part = &mut parts[part_of_component[component] as usize];
            let first_port = Port::at(part.port_count);
            part.port_count += graph.ports(constraint).len();
            HalfEdge::new(part.originals.push(constraint), first_port)
        });
        let renumbered = renumbered.collect();
        (parts.len() > 1).then_some(Self { parts, renumbered })
    }

    /// The constraint graph of one of the parts.
    pub fn adjacency(&self, whole: ConstraintGraph, part: &Part) -> Adjacency {
        let originals = part.originals.items();
        let mut adjacency = Adjacency {
            starts: vec![0],
            far_ends: Vec::with_capacity(part.port_count),
            relation_ids: originals.iter().map(|&c| whole.relation_id(c)).collect(),
        };
        for &constraint in originals {
            let far_ends = whole.ports(constraint).iter().map(|port| {
                let far = whole.far_end(port);
                let first = self.renumbered[far.mate().constraint];
                let port = Port::at(first.port.index() + whole.position(far.mate()));
                FarEnd::new(HalfEdge::new(first.constraint, port), far.is_opposite())
            });
            adjacency.far_ends.extend(far_ends);
            adjacency.starts.push(adjacency.far_ends.len() as u32);
        }
        adjacency
    }
}

impl Part {
    /// Each port of the part, with the port of the whole graph that it stands for.
    pub fn ports(&self, whole: ConstraintGraph) -> impl Iterator<Item = (Port, Port)> {
        let constraints = self.originals.items().iter();
        let originals = constraints.flat_map(move |&constraint| whole.ports(constraint).iter());
        (0..).map(Port).zip(originals)
    }

    /// The part's share of the whole graph's `values`.
    pub fn restrict(&self, whole: ConstraintGraph, values: &PortSet) -> PortSet {
        let mut share = PortSet::new(self.port_count);
        (self.ports(whole)).for_each(|(port, original)| share.set(port, values.contains(original)));
        share
    }
}

/// The components, each named by its lowest constraint, and under that name its number of ports.
/// `None` once a component is seen to hold more than three quarters of the ports.
fn components(graph: ConstraintGraph) -> Option<(UnionFind, Vec<u32>)> {
    let mut components = UnionFind::new(graph.constraint_count());
    let arities = graph.constraints().map(|c| graph.ports(c).len() as u32);
    let mut sizes: Vec<u32> = arities.collect();
    for constraint in graph.constraints() {
        let neighbours = (graph.ports(constraint).iter()).map(|port| graph.mate(port).constraint);
        for earlier in neighbours.filter(|&other| other < constraint) {
            let [a, b] = [constraint, earlier].map(|c| components.find(c.index()));
            if a != b {
                components.union(a, b);
                sizes[a.min(b)] += sizes[a.max(b)];
                if sizes[a.min(b)] as usize > graph.port_count() / 4 * 3 {
                    return None;
                }
            }
        }
    }
    Some((components, sizes))
}

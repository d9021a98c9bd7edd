//! Opens the remaining blossoms, and reads off the values and the duals.

use edgecsp_core::collections::{Id, IdVec};

use super::Search;
use super::node::{Child, Node};
use crate::blossom::ids::{PortId, VertexId};
use crate::blossom::number::Number;
use crate::blossom::{Duals, End, Optimum, Set};

/// The blossoms with a positive z, as sets of edges.
struct Family {
    sets: Vec<Set>,
    /// The smallest set that holds the edge of each port.
    innermost: IdVec<PortId, Option<u32>>,
}

impl<N: Number> Search<N> {
    /// No node may be deficient. `port_of_edge` has the port of each edge's first end that is not free.
    pub fn finish(mut self, edges: &[[End; 2]], port_of_edge: &[PortId]) -> Optimum {
        let mut family = self.options.duals.then(|| Family {
            sets: Vec::new(),
            innermost: vec![None; self.ports.len()].into(),
        });
        self.open_all(family.as_mut());
        let values = edges.iter().zip(port_of_edge);
        let values: Vec<bool> = values
            .map(|(&ends, &port)| self.value(ends, port))
            .collect();
        let duals = family.map(|family| {
            let price = |edge: usize| match edges[edge][0] {
                End::FREE => 0,
                _ => self
                    .final_price(port_of_edge[edge])
                    .negated_if(values[edge])
                    .into(),
            };
            let innermost = port_of_edge.iter().map(|&port| family.innermost[port]);
            let mut duals = Duals {
                prices: (0..values.len()).map(price).collect(),
                shifts: self
                    .nodes
                    .items()
                    .iter()
                    .map(|node| node.y.into())
                    .collect(),
                innermost: innermost.collect(),
                sets: family.sets,
            };
            drop_empty_sets(&mut duals);
            duals
        });
        Optimum {
            values,
            duals,
            statistics: self.statistics,
        }
    }

    /// The value of an edge, given the port of its first end that is not free.
    #[inline]
    pub(super) fn value(&self, ends: [End; 2], port: PortId) -> bool {
        let end = if ends[0] == End::FREE {
            ends[1]
        } else {
            ends[0]
        };
        self.ports[port].is_counted() != end.is_negated()
    }

    /// A copy to [`finish`](Self::finish), while this search goes on.
    pub(super) fn copy(&self) -> Self {
        let nodes = self.nodes.items().iter().map(|&node| Node {
            heaps: None,
            ..node
        });
        let ports = self.ports.items().to_vec().into();
        Self {
            next_member: self.next_member.items().to_vec().into(),
            blossoms: self.blossoms.clone(),
            ..Self::of(ports, nodes.collect(), &self.options)
        }
    }

    /// Only a loop that is negated at one end is still suspended. Its slack never changed.
    fn final_price(&self, id: PortId) -> N {
        let port = &self.ports[id];
        if !port.is_suspended() {
            return port.price;
        }
        let y = self.nodes[port.head()].y.negated_if(port.is_counted());
        y + ((port.price + self.ports[port.twin].price) >> 1)
    }

    /// Opens blossoms from the outside in. Opening one takes its z out of the potentials, which is
    /// right for the edges inside it; those that leave it have their final prices by then.
    fn open_all(&mut self, mut family: Option<&mut Family>) {
        self.nodes.ids().for_each(|node| self.drop_heaps(node));
        let outermost = self.nodes.ids().filter(|&v| self.nodes[v].top == v);
        let blossoms = outermost.filter(|&node| self.nodes[node].blossom.is_some());
        let mut pending: Vec<_> = blossoms.map(|node| (node, None)).collect();
        while let Some((node, mut set)) = pending.pop() {
            let z_sum = self.nodes[node].z;
            let (blossom, base) = self.open(node);
            let cycle = std::mem::take(&mut self.blossoms[blossom].cycle);
            if let Some(family) = &mut family {
                let multiplier: i128 = (z_sum - self.nodes[node].z).into();
                if multiplier > 0 {
                    family.sets.push(Set {
                        parent: set.replace(family.sets.len() as u32),
                        base: self.owner(base.expect("no node is a root")).index() as u32,
                        multiplier,
                    });
                }
                self.resume_light_children(&cycle, node);
                self.record_edges(&cycle, node, set, family);
            }
            let blossoms = cycle.iter().filter(|child| child.blossom.is_some());
            pending.extend(blossoms.map(|child| (child.node, set)));
        }
    }

    /// Puts in `set` the edges between children, and the loops of the children that are vertices.
    fn record_edges(
        &mut self,
        cycle: &[Child],
        heavy: VertexId,
        set: Option<u32>,
        family: &mut Family,
    ) {
        cycle
            .iter()
            .for_each(|child| self.nodes[child.node].marked = true);
        for child in cycle
            .iter()
            .filter(|c| c.node != heavy || c.blossom.is_none())
        {
            self.for_members(child.node, |search, vertex| {
                for port in search.nodes[vertex].ports() {
                    let (twin, other) = (search.ports[port].twin, search.across(port));
                    let is_deeper = other == child.node && child.blossom.is_some();
                    if twin != port && search.nodes[other].marked && !is_deeper {
                        (family.innermost[port], family.innermost[twin]) = (set, set);
                    }
                }
            });
        }
        cycle
            .iter()
            .for_each(|child| self.nodes[child.node].marked = false);
    }
}

/// A blossom of one vertex may hold nothing but filler loops. It holds no other set either.
fn drop_empty_sets(duals: &mut Duals) {
    let mut renumbered = vec![None; duals.sets.len()];
    let parents = duals.sets.iter().map(|set| &set.parent);
    for &set in duals.innermost.iter().chain(parents).flatten() {
        renumbered[set as usize] = Some(0);
    }
    for (number, kept) in (0..).zip(renumbered.iter_mut().flatten()) {
        *kept = number;
    }
    let mut kept = renumbered.iter().map(Option::is_some);
    duals.sets.retain(|_| kept.next() == Some(true));
    let parents = duals.sets.iter_mut().map(|set| &mut set.parent);
    for set in duals.innermost.iter_mut().chain(parents) {
        *set = set.and_then(|set| renumbered[set as usize]);
    }
}

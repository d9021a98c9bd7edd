//! Splitting a network into groups of components that threads can solve apart.
//!
//! A part keeps the order of its nodes and ports, and no choice of the engine looks beyond the
//! component that it is made in. So the answer does not depend on how the network is split.

use fixedbitset::FixedBitSet;

use super::network::{End, Link, Network, Wiring};

/// Below this many ports, splitting costs more than it saves.
const SMALLEST_SPLIT: usize = 1 << 12;

/// A part takes no further component once it has this many ports, so that it stays in the cache.
const PART_PORTS: usize = 1 << 15;

/// The nodes of each part, in increasing order, and where each node stands in its part.
pub(super) struct Parts {
    pub nodes: Vec<Vec<u32>>,
    /// Each node's number in its part, and that of its first port.
    renamed: Vec<End>,
}

impl Parts {
    pub fn may_pay(network: Network, threads: usize) -> bool {
        threads > 1 && network.port_count() >= SMALLEST_SPLIT
    }

    /// Parts of similar size, at least one for each thread if the components allow, or `None` if
    /// one component is most of the network.
    pub fn new(network: Network, threads: usize) -> Option<Self> {
        let (mut leaders, sizes) = components(network)?;
        let share = network.port_count().div_ceil(threads).min(PART_PORTS) as u32;
        let mut nodes = vec![Vec::new()];
        let (mut promised, mut filled) = (0, vec![0]);
        let mut renamed = Vec::with_capacity(network.node_count());
        for node in network.nodes() {
            // A leader comes before the rest of its component, and is overwritten with their part.
            let leader = leaders[node as usize];
            let part = if leader == node {
                if promised >= share {
                    nodes.push(Vec::new());
                    filled.push(0);
                    promised = 0;
                }
                promised += sizes[node as usize];
                leaders[node as usize] = nodes.len() as u32 - 1;
                nodes.len() - 1
            } else {
                leaders[leader as usize] as usize
            };
            renamed.push(End {
                node: nodes[part].len() as u32,
                port: filled[part],
            });
            nodes[part].push(node);
            filled[part] += network.ports(node).len() as u32;
        }
        (nodes.len() > 1).then_some(Self { nodes, renamed })
    }

    /// The wiring of the part with these nodes.
    pub fn wiring(&self, whole: &Wiring, network: Network, nodes: &[u32]) -> Wiring {
        let rule_of = nodes
            .iter()
            .map(|&node| whole.rule_of[node as usize])
            .collect();
        let mut part = Wiring {
            starts: vec![0],
            links: Vec::new(),
            rule_of,
        };
        for &node in nodes {
            part.links.extend(network.ports(node).map(|port| {
                let link = network.link(port);
                let (mate, first) = (link.mate(), self.renamed[link.mate().node as usize]);
                let port = first.port + mate.port - network.ports(mate.node).start;
                Link::new(
                    End {
                        node: first.node,
                        port,
                    },
                    link.is_twisted(),
                )
            }));
            part.starts.push(part.links.len() as u32);
        }
        part
    }
}

/// The ports of the whole network that a part's ports stand for, in order.
pub(super) fn original_ports(network: Network, nodes: &[u32]) -> impl Iterator<Item = u32> {
    nodes.iter().flat_map(move |&node| network.ports(node))
}

/// The part of `values` that belongs to these nodes.
pub(super) fn restrict(values: &FixedBitSet, network: Network, nodes: &[u32]) -> FixedBitSet {
    let mut part = FixedBitSet::with_capacity(original_ports(network, nodes).count());
    for (port, original) in original_ports(network, nodes).enumerate() {
        part.set(port, values.contains(original as usize));
    }
    part
}

/// The lowest node of each node's component, and for those nodes the component's number of ports.
/// `None` once a component is seen to hold more than three quarters of the ports.
fn components(network: Network) -> Option<(Vec<u32>, Vec<u32>)> {
    let mut leaders: Vec<u32> = network.nodes().collect();
    let mut sizes: Vec<u32> = network
        .nodes()
        .map(|node| network.ports(node).len() as u32)
        .collect();
    let find = |leaders: &mut [u32], mut node: u32| {
        while leaders[node as usize] != node {
            leaders[node as usize] = leaders[leaders[node as usize] as usize];
            node = leaders[node as usize];
        }
        node as usize
    };
    for node in network.nodes() {
        for other in network.ports(node).map(|port| network.mate(port).node) {
            if other >= node {
                continue;
            }
            let (a, b) = (find(&mut leaders, node), find(&mut leaders, other));
            if a != b {
                leaders[a.max(b)] = a.min(b) as u32;
                sizes[a.min(b)] += sizes[a.max(b)];
                if sizes[a.min(b)] as usize > network.port_count() / 4 * 3 {
                    return None;
                }
            }
        }
    }
    for node in 0..leaders.len() {
        leaders[node] = leaders[leaders[node] as usize];
    }
    Some((leaders, sizes))
}

//! The labeling while the engine works on it.

use fixedbitset::FixedBitSet;

use super::bits;
use super::network::{End, Network};
use super::rule::Rule;

/// The value at each port, with what follows from the values kept up to date.
pub(super) struct Marking {
    values: FixedBitSet,
    /// Both ports of every inconsistent link.
    broken: FixedBitSet,
    counts: Vec<u32>,
    inconsistent: usize,
}

impl Marking {
    pub fn new(network: Network, values: FixedBitSet) -> Self {
        let mut broken = FixedBitSet::with_capacity(network.port_count());
        let counts = network.nodes().map(|node| {
            let mut count = 0;
            for port in network.ports(node) {
                let (link, value) = (network.link(port), values.contains(port as usize));
                count += u32::from(value);
                if (value != values.contains(link.mate().port as usize)) != link.is_twisted() {
                    broken.insert(port as usize);
                }
            }
            count
        });
        let counts = counts.collect();
        Self {
            inconsistent: broken.count_ones(..) / 2,
            values,
            broken,
            counts,
        }
    }

    pub fn values(&self) -> &FixedBitSet {
        &self.values
    }

    pub fn into_values(self) -> FixedBitSet {
        self.values
    }

    #[inline]
    pub fn value(&self, port: u32) -> bool {
        self.values.contains(port as usize)
    }

    #[inline]
    pub fn prefetch(&self, port: u32) {
        bits::prefetch(&self.values, port);
        bits::prefetch(&self.broken, port);
    }

    /// Whether the link at `port` is inconsistent.
    #[inline]
    pub fn is_broken(&self, port: u32) -> bool {
        self.broken.contains(port as usize)
    }

    /// How many ports of `node` hold 1.
    #[inline]
    pub fn count(&self, node: u32) -> u32 {
        self.counts[node as usize]
    }

    pub fn inconsistent(&self) -> usize {
        self.inconsistent
    }

    /// The lower port of each inconsistent link, in increasing order.
    pub fn roots(&self, network: Network) -> Vec<u32> {
        let ports = self.broken.ones().map(|port| port as u32);
        ports
            .filter(|&port| port < network.mate(port).port)
            .collect()
    }

    #[inline]
    pub fn flip(&mut self, network: Network, end: End) {
        let count = &mut self.counts[end.node as usize];
        *count = if self.values.contains(end.port as usize) {
            *count - 1
        } else {
            *count + 1
        };
        if self.is_broken(end.port) {
            self.inconsistent -= 1;
        } else {
            self.inconsistent += 1;
        }
        self.values.toggle(end.port as usize);
        self.broken.toggle(end.port as usize);
        self.broken.toggle(network.mate(end.port).port as usize);
    }

    pub fn flip_all(&mut self, network: Network, ends: &[End]) {
        ends.iter().for_each(|&end| self.flip(network, end));
    }

    /// Replaces `row` by the tuple at `node`.
    pub fn read_row(&self, network: Network, node: u32, row: &mut Vec<u64>) {
        bits::extract(&self.values, network.ports(node), row);
    }

    /// Whether the real relation of `node` allows its tuple. `row` is scratch space.
    pub fn satisfies(&self, network: Network, node: u32, row: &mut Vec<u64>) -> bool {
        match network.rule(node) {
            Rule::Count(counts) => counts.allows(self.count(node).into()),
            Rule::Table(table) => {
                self.read_row(network, node, row);
                table.rows.contains(row)
            }
        }
    }
}

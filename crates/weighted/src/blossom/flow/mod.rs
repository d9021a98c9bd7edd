//! The cheapest flow on arcs of capacity 1, by Goldberg and Tarjan's cost scaling.
//!
//! Each node has a price. The *value* of an arc is its cost plus the price of its head, and no price
//! is more than ε above the value of an arc that leaves its node. A node with excess sends it along
//! arcs whose value is below its price, and raises its price if it has none. When no excess is left,
//! ε is divided.
//!
//! Sending a unit turns its arc round, so an arc is stored only at the node that can use it next.

mod discharge;
mod paths;

use std::collections::VecDeque;

use edgecsp_core::Stop;

use super::Error;
use super::number::Number;

/// Each phase divides ε by 2^this.
const PHASE_BITS: u32 = 3;
/// A look at a node takes about as long as a look at this many arcs.
const NODE_WORK: usize = 16;
/// All prices are raised together after the work of so many looks at the whole network.
const LOOKS_PER_UPDATE: usize = 8;

#[derive(Clone, Copy, Default)]
struct Arc<N> {
    cost: N,
    head: u32,
    /// The caller's label, above a bit that says whether the arc has been turned round.
    label: u32,
}

/// Its arcs are `first..end`, and it has room for all that can be turned towards it.
#[derive(Clone, Copy)]
struct Node<N> {
    first: u32,
    /// The arcs before this one have values of at least `far`. Within a phase, values only rise.
    near: u32,
    far: N,
    /// The arcs from `near` up to here had values below the price when that last rose.
    untried_end: u32,
    end: u32,
    excess: i32,
}

pub(super) struct Flow<N> {
    nodes: Vec<Node<N>>,
    arcs: Vec<Arc<N>>,
    prices: Vec<N>,
    /// Costs are multiplied by 2^this, which exceeds the number of nodes. So with ε = 1, no cycle
    /// has a negative cost.
    scale_bits: u32,
    largest_cost: N,
    epsilon: N,
    /// The nodes with excess.
    active: VecDeque<u32>,
    /// Roughly the number of arcs looked at in this phase.
    work: usize,
    scratch: [Vec<N>; 2],
}

impl<N: Number> Flow<N> {
    /// Each node has an excess, and meets `degrees` arcs in either direction.
    pub fn new(excesses: &[i32], degrees: &[u32]) -> Self {
        let mut next = 0;
        let nodes = excesses.iter().zip(degrees).map(|(&excess, degree)| {
            let first = next;
            next += degree;
            Node {
                first,
                near: first,
                far: N::ZERO,
                untried_end: first,
                end: first,
                excess,
            }
        });
        Self {
            nodes: nodes.collect(),
            arcs: vec![Arc::default(); next as usize],
            prices: vec![N::ZERO; degrees.len()],
            scale_bits: degrees.len().ilog2() + 1,
            largest_cost: N::ONE,
            epsilon: N::ONE,
            active: VecDeque::new(),
            work: 0,
            scratch: Default::default(),
        }
    }

    #[inline]
    pub fn add_arc(
        &mut self,
        tail: usize,
        head: usize,
        cost: i128,
        label: usize,
    ) -> Result<(), Error> {
        // Prices need some room beyond the costs.
        if cost.abs() > N::LAST_TIME.into() >> (self.scale_bits + 6) {
            return Err(Error::TooLarge);
        }
        let cost = N::from_cost(cost).ok_or(Error::TooLarge)? << self.scale_bits;
        self.largest_cost = self.largest_cost.max(cost);
        let (head, label) = (head as u32, 2 * label as u32);
        self.append(tail, Arc { cost, head, label });
        Ok(())
    }

    /// Returns whole prices, none above the value of an arc that leaves its node, or `None` if there
    /// is no flow.
    pub fn solve(&mut self, stop: &Stop) -> Result<Option<Vec<N>>, Error> {
        let unit = N::ONE << self.scale_bits;
        // Among small whole costs, the flow is mostly the cheapest once ε is a quarter of their unit.
        self.epsilon = (unit >> 2).max(N::ONE);
        while self.epsilon << (PHASE_BITS + 2) <= self.largest_cost {
            self.epsilon = self.epsilon << PHASE_BITS;
        }
        loop {
            self.begin_phase();
            let size = self.arcs.len() + NODE_WORK * self.nodes.len();
            let mut next_update = LOOKS_PER_UPDATE * size;
            for discharges in 0_u64.. {
                if discharges.is_multiple_of(1 << 10) {
                    stop.check()?;
                }
                let Some(node) = self.next_active() else {
                    break;
                };
                if !self.discharge(node)? {
                    return Ok(None);
                }
                if self.work > next_update {
                    next_update += LOOKS_PER_UPDATE * size;
                    if !self.raise_all()? {
                        return Ok(None);
                    }
                }
            }
            let may_be_cheapest = self.epsilon < unit || self.work < size / 8;
            if may_be_cheapest && let Some(prices) = self.exact_prices()? {
                return Ok(Some(prices));
            }
            self.epsilon = (self.epsilon >> PHASE_BITS).max(N::ONE);
        }
    }

    /// The labels of the arcs that carry flow.
    pub fn used(&self) -> impl Iterator<Item = usize> {
        let arcs = (0..self.nodes.len()).flat_map(|node| self.arcs_of(node));
        arcs.filter(|arc| arc.label & 1 == 1)
            .map(|arc| arc.label as usize / 2)
    }

    #[inline]
    fn arcs_of(&self, node: usize) -> &[Arc<N>] {
        &self.arcs[self.nodes[node].first as usize..self.nodes[node].end as usize]
    }

    #[inline]
    fn value(&self, arc: &Arc<N>) -> N {
        arc.cost + self.prices[arc.head as usize]
    }

    fn set_price(&mut self, node: usize, price: N) -> Result<(), Error> {
        self.prices[node] = price;
        (price.max(-price) <= N::LAST_TIME)
            .then_some(())
            .ok_or(Error::TooLarge)
    }

    #[inline]
    fn append(&mut self, node: usize, arc: Arc<N>) {
        self.arcs[self.nodes[node].end as usize] = arc;
        self.nodes[node].end += 1;
    }

    /// Sends a unit along an arc of `tail`, whose last arc takes its place. Returns the head.
    #[inline]
    fn send(&mut self, tail: usize, place: u32) -> usize {
        let Arc { cost, head, label } = self.arcs[place as usize];
        self.nodes[tail].end -= 1;
        self.arcs[place as usize] = self.arcs[self.nodes[tail].end as usize];
        let turned = Arc {
            cost: -cost,
            head: tail as u32,
            label: label ^ 1,
        };
        self.append(head as usize, turned);
        self.nodes[tail].excess -= 1;
        self.nodes[head as usize].excess += 1;
        head as usize
    }

    /// Makes the prices fit the new ε: by lowering them as far as two sweeps go, and then by
    /// sending a unit along every arc that is still too cheap.
    fn begin_phase(&mut self) {
        let order = self.nodes.len();
        for node in (0..2).flat_map(|_| 0..order) {
            let values = self
                .arcs_of(node)
                .iter()
                .map(|arc| self.value(arc) + self.epsilon);
            self.prices[node] = values.fold(self.prices[node], N::min).max(-N::LAST_TIME);
        }
        for node in 0..self.nodes.len() {
            let (Node { first, end, .. }, least) =
                (self.nodes[node], self.prices[node] - self.epsilon);
            for place in (first..end).rev() {
                if self.value(&self.arcs[place as usize]) < least {
                    self.send(node, place);
                }
            }
        }
        for (id, node) in (0..).zip(&mut self.nodes) {
            (node.near, node.untried_end, node.far) = (node.end, node.end, -N::MAX);
            self.active.extend((node.excess > 0).then_some(id));
        }
        self.work = 0;
    }
}

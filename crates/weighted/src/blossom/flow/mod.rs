//! The cheapest flow on arcs of capacity 1, by Goldberg and Tarjan's cost scaling.
//!
//! Each node has a price, and the *reduced cost* of an arc is its cost, plus the price of its head,
//! less that of its tail. None is below −ε. A node with excess sends it along arcs of negative
//! reduced cost, and raises its price if it has none. When no excess is left, ε is divided.
//!
//! Sending a unit turns its arc round, so an arc is stored only at the node that can use it next.

mod paths;

use std::cmp::Reverse;
use std::collections::VecDeque;

use edgecsp_core::Stop;

use super::Error;
use super::number::Number;

/// Each phase divides ε by 2^this.
const PHASE_BITS: u32 = 3;
/// A look at a node takes about as long as a look at this many arcs.
const NODE_WORK: usize = 16;

#[derive(Clone, Copy, Default)]
struct Arc<N> {
    cost: N,
    head: u32,
    /// The caller's label, above a bit that says whether the arc has been turned round.
    label: u32,
}

/// Its arcs are `first..end`, and it has room for all that can be turned towards it.
#[derive(Clone, Copy)]
struct Node {
    first: u32,
    /// The arcs from here on had no negative reduced cost when the price last rose.
    untried_end: u32,
    end: u32,
    excess: i32,
}

pub(super) struct Flow<N> {
    nodes: Vec<Node>,
    arcs: Vec<Arc<N>>,
    prices: Vec<N>,
    /// Costs are multiplied by 2^this, which exceeds the number of nodes. So with ε = 1, no cycle
    /// has a negative cost.
    scale_bits: u32,
    epsilon: N,
    /// The nodes with excess.
    active: VecDeque<u32>,
    /// Roughly the number of arcs looked at since the prices were last raised all together.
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
        if cost.unsigned_abs() > N::LAST_TIME.into() as u128 >> (self.scale_bits + 6) {
            return Err(Error::TooLarge);
        }
        let cost = N::from_cost(cost << self.scale_bits).ok_or(Error::TooLarge)?;
        self.epsilon = self.epsilon.max(cost.max(-cost));
        let (head, label) = (head as u32, 2 * label as u32);
        self.append(tail, Arc { cost, head, label });
        Ok(())
    }

    /// Returns whole prices under which no reduced cost is negative, or `None` if there is no flow.
    pub fn solve(&mut self, stop: &Stop) -> Result<Option<Vec<N>>, Error> {
        loop {
            self.epsilon = (self.epsilon >> PHASE_BITS).max(N::ONE);
            self.begin_phase();
            while let Some(node) = self.active.pop_front() {
                if !self.discharge(node as usize)? {
                    return Ok(None);
                }
                if self.work > 4 * (self.arcs.len() + NODE_WORK * self.nodes.len()) {
                    stop.check()?;
                    if !self.raise_all()? {
                        return Ok(None);
                    }
                }
            }
            stop.check()?;
            if let Some(prices) = self.exact_prices() {
                return Ok(Some(prices));
            }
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

    /// The price of its tail at which the reduced cost of `arc` is 0.
    #[inline]
    fn value(&self, arc: &Arc<N>) -> N {
        arc.cost + self.prices[arc.head as usize]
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

    /// Sends a unit along every arc that is too cheap for the new ε.
    fn begin_phase(&mut self) {
        // Where most arcs lead out, a lower price turns fewer of them round.
        for node in 0..self.nodes.len() {
            let room_end = self
                .nodes
                .get(node + 1)
                .map_or(self.arcs.len(), |next| next.first as usize);
            if self.arcs_of(node).len() > room_end - self.nodes[node].end as usize {
                let values = self
                    .arcs_of(node)
                    .iter()
                    .map(|arc| self.value(arc) + self.epsilon);
                self.prices[node] = values.fold(self.prices[node], N::min);
            }
        }
        for node in 0..self.nodes.len() {
            let (Node { first, end, .. }, least) =
                (self.nodes[node], self.prices[node] - self.epsilon);
            for place in (first..end).rev() {
                if self.value(&self.arcs[place as usize]) < least {
                    self.send(node, place);
                }
            }
            self.nodes[node].untried_end = first;
        }
        let nodes = (0..).zip(&self.nodes);
        self.active = nodes
            .filter_map(|(id, node)| (node.excess > 0).then_some(id))
            .collect();
        self.work = 0;
    }

    /// Sends away all excess of `node`, or returns false if it has too few arcs.
    fn discharge(&mut self, node: usize) -> Result<bool, Error> {
        while self.nodes[node].excess > 0 {
            let Node {
                first,
                untried_end,
                end,
                excess,
            } = self.nodes[node];
            if untried_end == first {
                if excess as u32 > end - first {
                    return Ok(false);
                }
                self.raise(node)?;
                continue;
            }
            let place = untried_end - 1;
            self.nodes[node].untried_end = place;
            if self.value(&self.arcs[place as usize]) < self.prices[node] {
                let head = self.send(node, place);
                // A narrow head answers at once, so that the next bidder sees its new price. A wide
                // one gathers more excess first, since it pays for a look at all its arcs.
                match self.nodes[head].excess {
                    1 if self.arcs_of(head).len() < (end - first) as usize => {
                        self.active.push_front(head as u32)
                    }
                    1 => self.active.push_back(head as u32),
                    _ => {}
                }
            }
        }
        Ok(true)
    }

    /// Raises the price of `node` as far as it can go once the excess has left by the cheapest
    /// arcs, and lines those up to be tried first.
    fn raise(&mut self, node: usize) -> Result<(), Error> {
        let Node {
            first, end, excess, ..
        } = self.nodes[node];
        let (arcs, excess) = (
            &mut self.arcs[first as usize..end as usize],
            excess as usize,
        );
        let value = |arc: &Arc<N>| arc.cost + self.prices[arc.head as usize];
        let [values, copy] = &mut self.scratch;
        values.clear();
        values.extend(arcs.iter().map(value));
        let price = nth_least(values, excess.min(arcs.len() - 1), copy) + self.epsilon;
        let mut cheap = 0;
        for (place, _) in values
            .iter()
            .enumerate()
            .filter(|&(_, &value)| value < price)
        {
            arcs.swap(cheap, place);
            cheap += 1;
        }
        if cheap > excess {
            arcs[..cheap].select_nth_unstable_by_key(cheap - excess, |arc| Reverse(value(arc)));
        }
        self.work += arcs.len() + NODE_WORK;
        self.nodes[node].untried_end = first + cheap as u32;
        self.set_price(node, price)
    }

    fn set_price(&mut self, node: usize, price: N) -> Result<(), Error> {
        self.prices[node] = price;
        (price <= N::LAST_TIME).then_some(()).ok_or(Error::TooLarge)
    }
}

/// The value that would be at index `n` if they were sorted.
#[inline]
fn nth_least<N: Number>(values: &[N], n: usize, copy: &mut Vec<N>) -> N {
    if n == 1 {
        let insert =
            |(least, second): (N, N), &value: &N| (least.min(value), second.min(least.max(value)));
        return values.iter().fold((N::MAX, N::MAX), insert).1;
    }
    copy.clear();
    copy.extend(values);
    *copy.select_nth_unstable(n).1
}

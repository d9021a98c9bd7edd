//! The two steps that set all prices by shortest paths.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use edgecsp_core::collections::Groups;

use super::Flow;
use crate::blossom::Error;
use crate::blossom::number::Number;

impl<N: Number> Flow<N> {
    /// Raises each price by the node's distance from a lack of flow, which gives every excess a
    /// way there. Returns false if some excess has none.
    pub(super) fn raise_all(&mut self) -> Result<bool, Error> {
        let nodes = 0..self.nodes.len();
        let arcs = nodes
            .clone()
            .flat_map(|tail| self.arcs_of(tail).iter().map(move |arc| (tail, arc)));
        let entering = arcs.map(|(tail, arc)| {
            let length = self.value(arc) - self.prices[tail] + self.epsilon;
            (arc.head as usize, (tail, length))
        });
        let entering = Groups::new(nodes.len(), entering);
        let mut distances = vec![N::MAX; nodes.len()];
        let mut heap = BinaryHeap::new();
        for node in nodes.clone().filter(|&node| self.nodes[node].excess < 0) {
            distances[node] = N::ZERO;
            heap.push(Reverse((N::ZERO, node)));
        }
        let (mut unreached, mut farthest) = (self.active.len(), N::ZERO);
        while unreached > 0 && farthest <= N::LAST_TIME {
            let Some(Reverse((distance, node))) = heap.pop() else {
                return Ok(false);
            };
            if distance == distances[node] {
                farthest = distance;
                unreached -= usize::from(self.nodes[node].excess > 0);
                for &(tail, length) in entering.get(node) {
                    if distance + length < distances[tail] {
                        distances[tail] = distance + length;
                        heap.push(Reverse((distances[tail], tail)));
                    }
                }
            }
        }
        for node in nodes {
            self.set_price(node, self.prices[node] + distances[node].min(farthest))?;
            self.nodes[node].untried_end = self.nodes[node].near;
        }
        Ok(true)
    }

    /// Rounds the prices to the caller's unit, and raises heads until no reduced cost is negative.
    /// With ε = 1 no price rises twice. Before that the flow may not be the cheapest, so this gives
    /// up after a few looks at each arc.
    pub(super) fn exact_prices(&self) -> Result<Option<Vec<N>>, Error> {
        let mut prices: Vec<N> = self
            .prices
            .iter()
            .map(|&price| price >> self.scale_bits)
            .collect();
        let mut queue: VecDeque<usize> = (0..prices.len()).collect();
        let (mut is_queued, mut work) = (vec![true; prices.len()], 0);
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            work += self.arcs_of(node).len() + 1;
            if prices[node] > N::LAST_TIME {
                return Err(Error::TooLarge);
            } else if work > self.arcs.len() + 2 * prices.len() + self.work / 16
                && self.epsilon > N::ONE
            {
                return Ok(None);
            }
            for arc in self.arcs_of(node) {
                let (head, least) = (
                    arc.head as usize,
                    prices[node] - (arc.cost >> self.scale_bits),
                );
                if prices[head] < least {
                    prices[head] = least;
                    if !std::mem::replace(&mut is_queued[head], true) {
                        queue.push_back(head);
                    }
                }
            }
        }
        Ok(Some(prices))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A path with these costs, with excess at its start and a lack at node `sink`.
    fn path(costs: &[i128], sink: usize) -> Flow<i64> {
        let mut excesses = vec![0; costs.len() + 2];
        (excesses[0], excesses[sink]) = (1, -1);
        let mut flow = Flow::new(&excesses, &vec![2; excesses.len()]);
        for (tail, &cost) in costs.iter().enumerate() {
            flow.add_arc(tail, tail + 1, cost, tail).unwrap();
        }
        flow.begin_phase();
        flow
    }

    #[test]
    fn raising_all_prices_opens_the_way_or_shows_that_there_is_none() {
        let mut flow = path(&[3, 0, 5], 3);
        assert_eq!(flow.raise_all(), Ok(true));
        let is_open = |node: usize| flow.value(&flow.arcs_of(node)[0]) + 1 == flow.prices[node];
        assert!((0..3).all(is_open));
        assert_eq!(path(&[3, 0, 5], 4).raise_all(), Ok(false));
    }
}

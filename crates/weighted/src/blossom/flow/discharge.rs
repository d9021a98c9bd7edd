//! What a node does with its excess.

use std::cmp::Reverse;

use prefetch_index::prefetch_index;

use super::{Arc, Flow, NODE_WORK, Node};
use crate::blossom::Error;
use crate::blossom::number::Number;

/// A node with more arcs sets aside those that are of no use until its price has risen by
/// 2^`NEAR_BITS` times ε.
const FEW_ARCS: u32 = 32;
const NEAR_BITS: u32 = 4;

impl<N: Number> Flow<N> {
    #[inline]
    pub(super) fn next_active(&mut self) -> Option<usize> {
        if self.active.len() > 6 {
            prefetch_index(&self.nodes, self.active[6] as usize);
            let first = self.nodes[self.active[3] as usize].first as usize;
            (0..3).for_each(|line| prefetch_index(&self.arcs, first + 4 * line));
        }
        self.active.pop_front().map(|node| node as usize)
    }

    /// Sends away all excess of `node`, or returns false if it has too few arcs.
    pub(super) fn discharge(&mut self, node: usize) -> Result<bool, Error> {
        while self.nodes[node].excess > 0 {
            let Node {
                first,
                near,
                untried_end,
                end,
                excess,
                ..
            } = self.nodes[node];
            if untried_end == near {
                if excess as u32 > end - first {
                    return Ok(false);
                }
                self.raise(node)?;
                continue;
            }
            let place = untried_end - 1;
            if place - near >= 8 {
                let head = |ahead: u32| self.arcs[(place - ahead) as usize].head as usize;
                prefetch_index(&self.nodes, head(8));
                prefetch_index(&self.arcs, self.nodes[head(4)].end as usize);
            }
            self.nodes[node].untried_end = place;
            if self.value(&self.arcs[place as usize]) < self.prices[node] {
                let head = self.send(node, place);
                // A narrower head answers at once, so that the next bidder sees its new price. A
                // wider one gathers more excess first, and deals with all of it in one look.
                let is_narrower = self.arcs_of(head).len() < (end - first) as usize;
                match self.nodes[head].excess {
                    1 if is_narrower => self.active.push_front(head as u32),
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
            first,
            mut near,
            mut far,
            end,
            excess,
            ..
        } = self.nodes[node];
        let excess = excess as usize;
        let mut level = N::MAX;
        if (end - near) as usize > excess {
            level = self.nth_value(near, end, excess);
        }
        if level > far || level == N::MAX {
            level = self.nth_value(first, end, excess.min((end - first - 1) as usize));
            (near, far) = (first, N::MAX);
            if end - first > FEW_ARCS {
                (near, far) = (end, level + (self.epsilon << NEAR_BITS));
                let values = &mut self.scratch[0];
                for place in (0..values.len()).rev() {
                    if values[place] < far {
                        near -= 1;
                        self.arcs.swap(near as usize, first as usize + place);
                        values[(near - first) as usize] = values[place];
                    }
                }
                values.drain(..(near - first) as usize);
            }
        }
        let (arcs, price) = (
            &mut self.arcs[near as usize..end as usize],
            level + self.epsilon,
        );
        let mut cheap = 0;
        for (place, &value) in self.scratch[0].iter().enumerate() {
            if value < price {
                arcs.swap(cheap, place);
                cheap += 1;
            }
        }
        if cheap > excess {
            let value = |arc: &Arc<N>| Reverse(arc.cost + self.prices[arc.head as usize]);
            arcs[..cheap].select_nth_unstable_by_key(cheap - excess, value);
        }
        let record = &mut self.nodes[node];
        (record.near, record.far, record.untried_end) = (near, far, near + cheap as u32);
        self.set_price(node, price)
    }

    /// The value that would be at index `n` if the arcs `start..end` were sorted. Their values are
    /// left in the first scratch list.
    #[inline]
    fn nth_value(&mut self, start: u32, end: u32, n: usize) -> N {
        let (arcs, [values, copy]) = (&self.arcs[start as usize..end as usize], &mut self.scratch);
        self.work += arcs.len() + NODE_WORK;
        values.clear();
        values.extend(
            arcs.iter()
                .map(|arc| arc.cost + self.prices[arc.head as usize]),
        );
        if n == 1 {
            let insert = |(least, second): (N, N), &value: &N| {
                (least.min(value), second.min(least.max(value)))
            };
            return values.iter().fold((N::MAX, N::MAX), insert).1;
        }
        copy.clone_from(values);
        *copy.select_nth_unstable(n).1
    }
}

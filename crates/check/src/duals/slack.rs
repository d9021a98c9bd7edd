//! Whether every tuple of one constraint has a slack of at least 0.
//!
//! The sets that meet a constraint form a tree. A chain of sets with the same ports there is odd or
//! even as a whole, so it is one node, and the tree is no larger than the ports and the sets based
//! there. A table is checked tuple by tuple on that tree.
//!
//! A count or a parity is checked without listing tuples. Let k be a tuple's count minus that of f,
//! and y the constraint's shift. The slack is y·k plus the slack under prices that are y lower for
//! each counted port. One pass up the tree finds the least of that second term over *all* tuples,
//! for even k and for odd k. If y·k plus that least is at least 0 for each allowed k, so is every slack.
//! Costs on tuples depend only on the row or the count, so they are added last.
//!
//! One shift cannot serve a count with gaps. The same pass then keeps the least slack for each count.

use dmatroid::{Relation, Tuple};

use super::nesting::{Nesting, SetId};
use super::number::add_below;

/// The most ports that are checked count by count, which takes quadratic time.
const WIDEST_WITH_GAPS: usize = 1 << 12;

/// Stands in for infinity, which it underestimates.
const NEVER: i128 = i128::MAX;

/// For an even and for an odd number of flipped ports, a number that is at most every such slack.
type ByParity = [i128; 2];

pub(super) struct Port {
    /// The value that the relation sees under f.
    pub seen: bool,
    /// What a tuple pays for differing from f here.
    pub flip_price: i128,
    /// The smallest set that holds the port's variable.
    pub set: SetId,
}

/// A chain of sets, named by its innermost.
struct Chain {
    set: SetId,
    parent: usize,
    /// What the chain adds to the slack when it is odd.
    odd_slack: i128,
}

/// The tree of one constraint. Its memory serves one constraint after another.
pub(super) struct Slack<'a> {
    nesting: &'a Nesting,
    sets: Vec<SetId>,
    /// In preorder, from the root.
    chains: Vec<Chain>,
    chain_of_port: Vec<usize>,
    least: Vec<ByParity>,
}

impl<'a> Slack<'a> {
    pub fn new(nesting: &'a Nesting) -> Self {
        Self {
            nesting,
            sets: Vec::new(),
            chains: Vec::new(),
            chain_of_port: Vec::new(),
            least: Vec::new(),
        }
    }

    /// `extra` is what the costs add to the slack of each row or count.
    pub fn holds(
        &mut self,
        constraint: usize,
        relation: &Relation,
        ports: &[Port],
        shift: i128,
        extra: impl Fn(usize) -> i128,
    ) -> bool {
        self.build_tree(constraint, ports);
        match relation {
            Relation::Table(table) => {
                let mut rows = table.tuples().iter().enumerate();
                rows.all(|(row, tuple)| add_below(self.of_tuple(ports, tuple), extra(row)) >= 0)
            }
            Relation::Count(count) => {
                let counted = |i: usize| ports[i].seen != count.negated().get(i);
                let allowed = count.allowed().ranges().flatten();
                self.counts_hold(ports, counted, shift, allowed, extra)
            }
            Relation::Parity(parity) => {
                let allowed = (usize::from(parity.is_odd())..=ports.len()).step_by(2);
                self.counts_hold(ports, |i| ports[i].seen, shift, allowed, extra)
            }
        }
    }

    /// The exact test for a count, on the tree that [`holds`](Self::holds) has built.
    pub fn holds_for_each_count(
        &self,
        relation: &Relation,
        ports: &[Port],
        extra: impl Fn(usize) -> i128,
    ) -> bool {
        let Relation::Count(count) = relation else {
            return false;
        };
        if ports.len() > WIDEST_WITH_GAPS {
            return false;
        }
        let length = count
            .allowed()
            .at_or_below(usize::MAX)
            .map_or(1, |most| most + 1);
        let join = |a: &[i128], b: &[i128]| {
            let mut least = vec![NEVER; length.min(a.len() + b.len() - 1)];
            for (start, &first) in a.iter().enumerate() {
                (least[start..].iter_mut().zip(b))
                    .for_each(|(own, &second)| *own = add_below(first, second).min(*own));
            }
            least
        };
        // For each chain: how many of its ports f counts, and the least slack for each number of them.
        let mut least = vec![(0, vec![0]); self.chains.len()];
        for (position, (port, &chain)) in ports.iter().zip(&self.chain_of_port).enumerate() {
            let (own, slacks) = &mut least[chain];
            *slacks = match port.seen != count.negated().get(position) {
                true => {
                    *own += 1;
                    join(slacks, &[port.flip_price, 0])
                }
                false => join(slacks, &[0, port.flip_price]),
            };
        }
        for chain in self.chains.iter().skip(1).rev() {
            let (own, mut slacks) = least.pop().unwrap_or_default();
            let odd = slacks.iter_mut().skip((own + 1) % 2).step_by(2);
            odd.for_each(|slack| *slack = add_below(*slack, chain.odd_slack));
            let parent = &mut least[chain.parent];
            *parent = (parent.0 + own, join(&parent.1, &slacks));
        }
        (count.allowed().ranges().flatten()).all(|own| add_below(least[0].1[own], extra(own)) >= 0)
    }

    fn of_tuple(&mut self, ports: &[Port], tuple: &Tuple) -> i128 {
        let least = self.least(|i| match tuple.get(i) == ports[i].seen {
            true => [0, NEVER],
            false => [NEVER, ports[i].flip_price],
        });
        least[0].min(least[1])
    }

    fn counts_hold(
        &mut self,
        ports: &[Port],
        counted: impl Fn(usize) -> bool,
        shift: i128,
        mut allowed: impl Iterator<Item = usize>,
        extra: impl Fn(usize) -> i128,
    ) -> bool {
        let least = self.least(|i| match counted(i) {
            true => [0, ports[i].flip_price + shift],
            false => [0, ports[i].flip_price - shift],
        });
        let own = (0..ports.len()).filter(|&i| counted(i)).count();
        allowed.all(|count| {
            let change = shift.saturating_mul(count as i128 - own as i128);
            add_below(add_below(change, extra(count)), least[(count + own) % 2]) >= 0
        })
    }

    /// The least slacks, where `choices(i)` is what port `i` pays to stay and to flip.
    fn least(&mut self, choices: impl Fn(usize) -> ByParity) -> ByParity {
        let least = &mut self.least;
        least.clear();
        least.resize(self.chains.len(), [0, NEVER]);
        for (port, &chain) in self.chain_of_port.iter().enumerate() {
            least[chain] = combine(least[chain], choices(port));
        }
        for (index, chain) in self.chains.iter().enumerate().skip(1).rev() {
            let [even, odd] = least[index];
            let own = [even, add_below(odd, chain.odd_slack)];
            least[chain.parent] = combine(least[chain.parent], own);
        }
        least[0]
    }

    /// Keeps the root, the ports' sets, the sets based here, and those where paths between them fork.
    fn build_tree(&mut self, constraint: usize, ports: &[Port]) {
        let (nesting, sets) = (self.nesting, &mut self.sets);
        let sort = |sets: &mut Vec<SetId>| {
            sets.sort_unstable_by_key(|&set| nesting.place(set));
            sets.dedup();
        };
        sets.clear();
        sets.push(SetId::ALL);
        sets.extend((ports.iter().map(|port| port.set)).filter(|&set| set != SetId::ALL));
        sets.extend(nesting.based_at(constraint));
        sort(sets);
        // Every fork is the common ancestor of two neighbours in preorder.
        for index in 2..sets.len() {
            sets.push(nesting.common_ancestor(sets[index - 1], sets[index]));
        }
        sort(sets);

        self.chains.clear();
        for &set in sets.iter() {
            let mut parent = self.chains.len().saturating_sub(1);
            while parent > 0 && !nesting.holds(self.chains[parent].set, set) {
                parent = self.chains[parent].parent;
            }
            self.chains.push(Chain {
                set,
                parent,
                odd_slack: nesting.chain_slack(set, sets[parent], constraint),
            });
        }
        let chain_of =
            |port: &Port| sets.partition_point(|&set| nesting.place(set) < nesting.place(port.set));
        self.chain_of_port.clear();
        self.chain_of_port.extend(ports.iter().map(chain_of));
    }
}

/// The least slacks of two disjoint groups of ports together.
fn combine(a: ByParity, b: ByParity) -> ByParity {
    [
        add_below(a[0], b[0]).min(add_below(a[1], b[1])),
        add_below(a[0], b[1]).min(add_below(a[1], b[0])),
    ]
}

//! Moves all duals at once, where the trees make little headway.
//!
//! A wide vertex with many tight edges joins one tree after another, with all those neighbours, and
//! each tree repairs one unit. A flow has no such trouble. So the search can pause, and solve the
//! [fractional problem](crate::blossom::fractional) on its present nodes. In that problem a blossom
//! is a vertex that counts its base: exactly one port, or more once its z is 0.

use edgecsp_core::collections::Id;

use super::Search;
use crate::blossom::fractional::{Problem, Solution};
use crate::blossom::ids::{PortId, VertexId};
use crate::blossom::number::Number;
use crate::blossom::{End, Error};

impl<N: Number> Search<N> {
    /// There must be no tree. Returns false if there is no solution.
    pub(super) fn rebalance(&mut self) -> Result<bool, Error> {
        self.statistics.flows += 1;
        for vertex in self.nodes.ids() {
            self.drop_heaps(vertex);
            // The flow would not heed the count of a vertex inside a blossom.
            if self.is_wide(vertex) {
                self.expose(vertex);
            }
        }
        let (problem, ports) = self.fractional_problem();
        match problem.solve(&self.options.stop) {
            Ok(Some(solution)) => self.adopt(&solution, &ports)?,
            Ok(None) => return Ok(false),
            // The trees need fewer bits.
            Err(Error::TooLarge) => {}
            Err(error) => return Err(error),
        }
        self.count_missing();
        self.pace.go_on_after_flow(self.missing);
        Ok(true)
    }

    /// 1 if the potentials of `node` are odd. Lowering its dual by that makes every slack even.
    fn oddness(&self, node: VertexId) -> N {
        N::from(i8::from((self.nodes[node].y + self.nodes[node].z).is_odd()))
    }

    /// The end that `port` is in the fractional problem, and its margin once the potentials are even.
    #[inline]
    fn end_and_margin(&self, vertex: VertexId, port: PortId) -> (End, N) {
        let potential = self.potential(vertex, port);
        let counted = match self.nodes[potential.node].blossom {
            Some(blossom) => self.blossoms[blossom].base == Some(port),
            None => self.ports[port].is_counted(),
        };
        let even = potential.value - self.oddness(potential.node).negated_if(counted);
        (
            End::new(potential.node.index(), counted),
            self.ports[port].price - even,
        )
    }

    /// Which edges between nodes to flip, at the cost of half their slack; and a port of each.
    /// Further edges, with no port, let a blossom count more ports at the cost of its z.
    fn fractional_problem(&self) -> (Problem<N>, Vec<PortId>) {
        let (mut problem, mut ports) = (Problem::default(), Vec::new());
        let mut surplus = Vec::new();
        for vertex in self.nodes.ids() {
            problem.deficiencies.push(self.nodes[vertex].deficiency);
            let node = self.nodes[vertex].top;
            let is_blossom = self.nodes[node].blossom.is_some();
            for id in self.nodes[vertex].ports() {
                let port = &self.ports[id];
                if port.is_suspended() || is_blossom && port.twin != id && self.across(id) == node {
                    continue;
                }
                if is_blossom {
                    surplus.push(node);
                }
                if id <= port.twin {
                    let (here, margin) = self.end_and_margin(vertex, id);
                    let (there, rest) = match port.twin == id {
                        true => (End::FREE, N::ZERO),
                        false => self.end_and_margin(port.head(), port.twin),
                    };
                    problem.edges.push([here, there]);
                    problem.costs.push((margin + rest) >> 1);
                    ports.push(id);
                }
            }
        }
        for node in surplus {
            let (end, z) = (End::new(node.index(), true), self.own_z(node));
            problem.edges.push([end, End::FREE]);
            problem.costs.push((z - self.oddness(node)) >> 1);
        }
        (problem, ports)
    }

    fn adopt(&mut self, solution: &Solution, ports: &[PortId]) -> Result<(), Error> {
        // No dual may move faster than the clock, which guards against overflow.
        let farthest = solution.duals.iter().flatten().map(|dual| dual.abs()).max();
        let time = N::from_cost(farthest.unwrap_or(0) + 1).ok_or(Error::TooLarge)?;
        self.queue.wait(time);
        if self.now() > N::LAST_TIME {
            return Err(Error::TooLarge);
        }
        for (node, &dual) in self.nodes.ids().zip(&solution.duals) {
            let Some(dual) = dual else { continue };
            let change = N::from_cost(dual).ok_or(Error::TooLarge)? - self.oddness(node);
            match self.nodes[node].blossom {
                Some(_) => self.nodes[node].z += change,
                None => self.nodes[node].y += change,
            }
        }
        let (mut ends, flips) = (Vec::new(), ports.iter().zip(&solution.values));
        for (&port, _) in flips.filter(|(_, value)| **value) {
            ends.push(port);
            ends.extend(Some(self.ports[port].twin).filter(|&twin| twin != port));
            self.unsettled.push(port);
        }
        // A blossom that gives up its base first can take another without being opened.
        let is_base = |&port: &PortId| self.base(self.nodes[self.owner(port)].top) == Some(port);
        let (bases, others): (Vec<_>, Vec<_>) = ends.into_iter().partition(is_base);
        for port in bases.into_iter().chain(others) {
            self.flip_end(port);
        }
        self.settle_edges();
        for vertex in self.nodes.ids() {
            for id in self.nodes[vertex].ports() {
                let port = &self.ports[id];
                if !port.is_suspended() && port.price < self.potential(vertex, id).value {
                    self.share(vertex, id);
                }
            }
        }
        Ok(())
    }
}

//! Solving relaxations by the primal-dual solver, and choosing them again where they break.

use edgecsp_core::ConstraintId;

use super::layout::Layout;
use super::loose::PRICE_LIMIT;
use super::{Relaxed, StandIns};
use crate::Statistics;
use crate::blossom::{self, Optimum, Resumable};
use crate::outcome::Halt;

/// A series of relaxations that differ little, each of which resumes from the duals of the last.
#[derive(Default)]
pub(crate) struct Series {
    layout: Layout,
    solver: Option<Resumable>,
    /// Whether there is only one, which is then solved on all threads.
    is_single: bool,
}

impl Series {
    pub fn new(is_single: bool) -> Self {
        Self {
            is_single,
            ..Self::default()
        }
    }

    /// The optimum of the relaxation that `hints` choose. It has duals if `options` ask for them,
    /// or if prices played a part.
    pub(super) fn solve(
        &mut self,
        stand_ins: &StandIns,
        (costs, hints): (&[i128], &[i128]),
        options: &blossom::Options,
        statistics: &mut Statistics,
    ) -> Result<Option<Relaxed>, Halt> {
        self.solver
            .take_if(|_| stand_ins.instance.variable_count() > self.layout.variables);
        self.layout.update(stand_ins, costs, hints)?;
        let optimum = match self.layout.priced.is_empty() {
            true => self.minimize(options)?,
            false => self.minimize(&options.clone().duals(true))?,
        };
        Ok(optimum.map(|optimum| {
            statistics.blossom += optimum.statistics;
            self.layout.project(optimum, stand_ins)
        }))
    }

    fn minimize(&mut self, options: &blossom::Options) -> Result<Option<Optimum>, blossom::Error> {
        let Layout { network, costs, .. } = &self.layout;
        if self.is_single {
            return blossom::minimize(network, |edge| costs[edge], options);
        }
        let solver = (self.solver)
            .get_or_insert_with(|| Resumable::new(network.clone(), |edge| costs[edge]));
        for (vertex, &counts) in network.counts.iter().enumerate() {
            match solver.network().counts.get(vertex) {
                None => _ = solver.add_vertex(counts),
                Some(&old) if old != counts => solver.set_counts(vertex, counts),
                Some(_) => {}
            }
        }
        for (edge, (&ends, &cost)) in network.edges.iter().zip(costs).enumerate() {
            match solver.network().edges.get(edge) {
                None => _ = solver.add_edge(ends, cost),
                Some(&old) if (old, solver.cost(edge)) != (ends, cost) => {
                    solver.set_edge(edge, ends, cost)
                }
                Some(_) => {}
            }
        }
        solver.minimize(options)
    }

    /// Makes the prices in `relaxed` the hints of each priced constraint that it breaks. Returns the
    /// number of those.
    pub(super) fn choose_again(
        &self,
        stand_ins: &StandIns,
        relaxed: &Relaxed,
        hints: &mut [i128],
    ) -> usize {
        let (instance, Some(duals)) = (stand_ins.instance, &relaxed.duals) else {
            return 0;
        };
        let is_broken = |own: &&ConstraintId| relaxed.breaks(instance, stand_ins.costs, **own);
        let broken = Vec::from_iter(self.layout.priced.iter().filter(is_broken).copied());
        for &constraint in &broken {
            for port in instance.ports(constraint) {
                let variable = instance.literal(port).var().index();
                let first = duals.prices[variable];
                let prices = [
                    first,
                    (2 * self.layout.costs[variable]).saturating_sub(first),
                ];
                let price = prices[self.layout.end_of(stand_ins, constraint, port)];
                hints[port.index()] = price.clamp(-PRICE_LIMIT, PRICE_LIMIT);
            }
        }
        broken.len()
    }
}

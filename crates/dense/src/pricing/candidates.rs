//! The pairs that the weighted solver sees, and its network.
//!
//! Every vertex has an exact count, and a *spare* edge with a free end for each place that it may
//! leave unused. Those below its least load cost a penalty, so the network always has a solution.
//! With exact counts, any potentials may be taken off the costs, and the solver then starts from them.
//!
//! The solver's costs are half units, since it doubles them once more.

use edgecsp_weighted::blossom::{self, Counts, End, Network, Optimum};
use hashbrown::HashSet;

use super::duals::{Duals, HUGE, PENALTY};
use crate::{Count, Problem};

pub(super) struct Candidates<'a> {
    problem: &'a Problem<'a>,
    /// The lower and the higher vertex of each.
    pub pairs: Vec<[u32; 2]>,
    known: HashSet<[u32; 2]>,
    pub degrees: Vec<usize>,
    pub statistics: blossom::Statistics,
}

impl<'a> Candidates<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            pairs: Vec::new(),
            known: HashSet::new(),
            degrees: vec![0; problem.loads().len()],
            statistics: blossom::Statistics::default(),
        }
    }

    #[inline]
    pub fn holds(&self, u: usize, v: usize) -> bool {
        self.known.contains(&[u.min(v) as u32, u.max(v) as u32])
    }

    /// Adds an allowed pair of vertices, if it is new.
    pub fn add(&mut self, [u, v]: [usize; 2]) {
        let pair = [u.min(v) as u32, u.max(v) as u32];
        if self.known.insert(pair) {
            self.pairs.push(pair);
            self.degrees[u] += 1;
            self.degrees[v] += 1;
        }
    }

    /// The row and the column of a pair of vertices.
    pub fn indices(&self, [u, v]: [u32; 2]) -> [u32; 2] {
        [u, v - self.problem.vertices(1).start as u32]
    }

    fn quarters(&self, duals: &Duals, pair: [u32; 2]) -> i128 {
        let cost = self
            .problem
            .cost(self.indices(pair).map(|index| index as usize));
        duals.scale.quarters(cost.expect("a candidate is allowed"))
    }

    /// A vertex's exact count. If that is below its greatest load, a spare edge is always taken, so
    /// that its potential is that of a vertex with room.
    fn count(&self, vertex: usize) -> usize {
        self.problem.loads()[vertex][1].min(self.degrees[vertex] + 1)
    }

    /// The best pairs of the candidates. `duals` are where to start, and become the proof.
    pub fn solve(
        &mut self,
        duals: &mut Duals,
        options: &blossom::Options,
    ) -> Result<Vec<[u32; 2]>, blossom::Error> {
        let offsets = duals
            .vertices
            .iter()
            .map(|dual| (dual.potential - duals.depth(dual.set) / 2) / 2);
        let offsets: Vec<i128> = offsets.collect();
        let mut chosen = None;
        if let Count::Exactly(count) = self.problem.rules().count {
            (duals.bonus, chosen) = self.bonus_for(count, duals, &offsets, options)?;
        }
        let (network, costs) = self.network(duals, &offsets);
        let optimum = self.minimize(&network, &costs, &options.clone().duals(true))?;
        let Some(Optimum {
            values,
            duals: Some(found),
            ..
        }) = optimum
        else {
            return Err(blossom::Error::Internal("the spare edges gave no solution"));
        };
        let chosen = chosen.unwrap_or(values);
        *duals = self.translate(duals, &offsets, &network, &found);
        self.tighten(duals, &chosen)?;
        let pairs = self.pairs.iter().zip(chosen);
        Ok(pairs
            .filter_map(|(&pair, is_chosen)| is_chosen.then_some(pair))
            .collect())
    }

    fn minimize(
        &mut self,
        network: &Network,
        costs: &[i128],
        options: &blossom::Options,
    ) -> Result<Option<Optimum>, blossom::Error> {
        let optimum = blossom::minimize(network, |edge| costs[edge], options)?;
        Ok(optimum.inspect(|optimum| self.statistics += optimum.statistics))
    }

    /// The candidates, and then the spare edges.
    fn network(&self, duals: &Duals, offsets: &[i128]) -> (Network, Vec<i128>) {
        let (mut network, mut costs) = (Network::default(), Vec::new());
        for &pair in &self.pairs {
            let [u, v] = pair.map(|vertex| vertex as usize);
            network.edges.push([End::new(u, false), End::new(v, false)]);
            costs.push((self.quarters(duals, pair) - duals.bonus) / 2 - offsets[u] - offsets[v]);
        }
        for (vertex, load) in self.problem.loads().iter().enumerate() {
            network
                .counts
                .push(Counts::exactly(self.count(vertex) as u32));
            for place in 0..self.count(vertex) {
                network.edges.push([End::new(vertex, false), End::FREE]);
                costs.push(if place < load[0] { PENALTY / 2 } else { 0 } - offsets[vertex]);
            }
        }
        (network, costs)
    }

    /// A bonus under which `count` pairs are among the best, and the values of the best so many.
    /// That bonus is what the last pair adds to the cost. If there are not so many, it asks for the most.
    fn bonus_for(
        &mut self,
        count: usize,
        duals: &Duals,
        offsets: &[i128],
        options: &blossom::Options,
    ) -> Result<(i128, Option<Vec<bool>>), blossom::Error> {
        let Some(fewer) = count.checked_sub(1) else {
            return Ok((-2 * PENALTY - HUGE, None));
        };
        // A hub counts the rows' spare edges, and so the pairs.
        let (mut network, costs) = self.network(duals, offsets);
        let (hub, rows, mut places) = (network.counts.len(), self.problem.vertices(0), 0_usize);
        for ends in &mut network.edges[self.pairs.len()..] {
            if ends[0]
                .vertex()
                .is_some_and(|vertex| rows.contains(&vertex))
            {
                (ends[1], places) = (End::new(hub, false), places + 1);
            }
        }
        let mut best = Vec::new();
        for count in [count, fewer] {
            let used = count.saturating_mul(if self.problem.rules().within { 2 } else { 1 });
            let Some(unused) = places.checked_sub(used) else {
                return Ok((HUGE, None));
            };
            network.counts.truncate(hub);
            network.counts.push(Counts::exactly(unused as u32));
            let Some(optimum) = self.minimize(&network, &costs, options)? else {
                return Ok((HUGE, None));
            };
            best.push(optimum.values);
        }
        // Only the whole difference is sure to fit.
        let total = |values: &[bool]| {
            let taken = costs.iter().zip(values).filter(|(_, value)| **value);
            taken.fold(0_i128, |total, (&cost, _)| total.wrapping_add(cost))
        };
        let rise = total(&best[0]).wrapping_sub(total(&best[1]));
        Ok((duals.bonus + 2 * rise, Some(best.swap_remove(0))))
    }

    /// The solver's blossoms pay for the edges that leave them. Here they pay their vertices, and
    /// take it back from the pairs within.
    fn translate(
        &self,
        start: &Duals,
        offsets: &[i128],
        network: &Network,
        found: &blossom::Duals,
    ) -> Duals {
        let potentials = offsets
            .iter()
            .zip(&found.shifts)
            .map(|(offset, shift)| 2 * offset + shift);
        let mut duals = Duals::new(start.scale, start.bonus, potentials);
        let number = |set: Option<u32>| set.map_or(0, |set| set + 1);
        duals.nest(
            found
                .sets
                .iter()
                .map(|set| (number(set.parent), 2 * set.multiplier)),
        );
        for (ends, &set) in network.edges.iter().zip(&found.innermost) {
            for vertex in ends.iter().filter_map(|end| end.vertex()) {
                duals.vertices[vertex].set = duals.vertices[vertex].set.max(number(set));
            }
        }
        for (vertex, load) in self.problem.loads().iter().enumerate() {
            let potential =
                duals.vertices[vertex].potential + duals.depth(duals.vertices[vertex].set) / 2;
            duals.vertices[vertex].potential = match load {
                [_, 0] => -8 * HUGE - PENALTY,
                [0, _] => potential.min(0),
                _ => potential.min(PENALTY),
            };
        }
        duals
    }

    /// Checks the sign of each slack. Where a vertex's only pair is paid more than it costs, lowers
    /// the potential, so that fewer pairs look underpriced.
    fn tighten(&self, duals: &mut Duals, chosen: &[bool]) -> Result<(), blossom::Error> {
        for (&pair, &is_chosen) in self.pairs.iter().zip(chosen) {
            let [u, v] = pair.map(|vertex| vertex as usize);
            let slack =
                self.quarters(duals, pair) - duals.payment(duals.vertices[u], duals.vertices[v]);
            if slack != 0 && (slack < 0) != is_chosen {
                return Err(blossom::Error::Internal(
                    "the duals do not prove the candidates' optimum",
                ));
            }
            if let Some(single) = [v, u]
                .into_iter()
                .find(|&end| slack < 0 && self.problem.loads()[end][1] == 1)
            {
                duals.vertices[single].potential += slack;
            }
        }
        Ok(())
    }
}

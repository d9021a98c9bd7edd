//! The pairs that the weighted solver sees, and its network.
//!
//! Every vertex has an exact count, and a *spare* edge with a free end for each place that it may
//! leave unused. Those below its least load cost a penalty, so the network always has a solution.
//! With exact counts, any potentials may be taken off the costs, and the solver then starts from them.
//!
//! The solver's costs are half units, since it doubles them once more.

use edgecsp_check::dense::Cost;
use edgecsp_weighted::blossom::{self, Counts, End, Network, Optimum, Resumable};
use hashbrown::HashSet;

use super::duals::Duals;
use crate::Problem;

pub(super) struct Candidates<'a> {
    problem: &'a Problem<'a>,
    /// The lower and the higher vertex of each.
    pub pairs: Vec<[u32; 2]>,
    known: HashSet<[u32; 2]>,
    pub degrees: Vec<usize>,
    pub statistics: blossom::Statistics,
    /// The last round's solver. It is of no use once the scale or the bonus has changed.
    pub solver: Option<Solver>,
}

pub(super) struct Solver {
    resumable: Resumable,
    /// What is taken off the costs at each vertex.
    offsets: Vec<i128>,
    /// The edge of each candidate so far.
    edges: Vec<u32>,
}

impl<'a> Candidates<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            pairs: Vec::new(),
            known: HashSet::new(),
            degrees: vec![0; problem.loads().len()],
            statistics: blossom::Statistics::default(),
            solver: None,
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

    pub fn cost(&self, pair: [u32; 2]) -> Cost {
        let [row, column] = self.indices(pair);
        (self.problem.cost([row as usize, column as usize])).expect("a candidate is allowed")
    }

    /// The greatest power of two that divides every candidate's cost.
    pub fn finest_unit(&self) -> i32 {
        let costs = self
            .pairs
            .iter()
            .map(|&pair| self.cost(pair))
            .filter(|cost| cost.mantissa != 0);
        let units = costs.map(|cost| cost.exponent + cost.mantissa.trailing_zeros() as i32);
        units.min().unwrap_or(0)
    }

    /// The pairs that are `chosen`.
    pub fn among(&self, chosen: &[bool]) -> impl Iterator<Item = [u32; 2]> {
        (self.pairs.iter().zip(chosen)).filter_map(|(&pair, is_chosen)| is_chosen.then_some(pair))
    }

    /// Which candidates are best under the bonus of `duals`. Those are where to start, and become
    /// the proof.
    pub fn solve(
        &mut self,
        duals: &mut Duals,
        options: &blossom::Options,
    ) -> Result<Vec<bool>, blossom::Error> {
        let resumed = self.solver.take();
        let mut solver = self.extended(resumed, duals);
        let optimum = solver.resumable.minimize(&options.clone().duals(true))?;
        let Some(Optimum {
            values,
            duals: Some(found),
            statistics,
            ..
        }) = optimum
        else {
            return Err(blossom::Error::Internal("the spare edges gave no solution"));
        };
        self.statistics += statistics;
        let chosen = Vec::from_iter(solver.edges.iter().map(|&edge| values[edge as usize]));
        *duals = self.translate(duals, &solver.offsets, solver.resumable.network(), &found);
        self.tighten(&solver, duals, &chosen)?;
        self.solver = Some(solver);
        Ok(chosen)
    }

    /// Gives a solver, or a new one that starts from `duals`, the candidates that it lacks and then
    /// the spare edges.
    fn extended(&self, solver: Option<Solver>, duals: &Duals) -> Solver {
        let mut solver = solver.unwrap_or_else(|| {
            let (counts, edges) = (vec![Counts::exactly(0); self.degrees.len()], Vec::new());
            Solver {
                resumable: Resumable::new(Network { counts, edges }, |_| 0),
                offsets: duals
                    .vertices
                    .iter()
                    .map(|dual| dual.potential / 2)
                    .collect(),
                edges: Vec::new(),
            }
        });
        let Solver {
            resumable,
            offsets,
            edges,
        } = &mut solver;
        for &pair in &self.pairs[edges.len()..] {
            let [u, v] = pair.map(|vertex| vertex as usize);
            let cost =
                (duals.scale.quarters(self.cost(pair)) - duals.bonus) / 2 - offsets[u] - offsets[v];
            edges.push(resumable.add_edge([End::new(u, false), End::new(v, false)], cost) as u32);
        }
        for (vertex, &[least, most]) in self.problem.loads().iter().enumerate() {
            // Below the greatest load a spare edge must stay taken, so that the potential shows room.
            let places = resumable.network().counts[vertex].most as usize
                ..most.min(self.degrees[vertex] + 1);
            if !places.is_empty() {
                resumable.set_counts(vertex, Counts::exactly(places.end as u32));
            }
            for place in places {
                let cost = if place < least {
                    duals.scale.penalty() / 2
                } else {
                    0
                };
                resumable.add_edge([End::new(vertex, false), End::FREE], cost - offsets[vertex]);
            }
        }
        solver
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
                [_, 0] => -4 * start.scale.penalty(),
                [0, _] => potential.min(0),
                _ => potential.min(start.scale.penalty()),
            };
        }
        duals
    }

    /// Checks the sign of each slack. Where a vertex's only pair is paid more than it costs, lowers
    /// the potential, so that fewer pairs look underpriced.
    fn tighten(
        &self,
        solver: &Solver,
        duals: &mut Duals,
        chosen: &[bool],
    ) -> Result<(), blossom::Error> {
        for ((&pair, &edge), &is_chosen) in self.pairs.iter().zip(&solver.edges).zip(chosen) {
            let [u, v] = pair.map(|vertex| vertex as usize);
            let halves =
                solver.resumable.cost(edge as usize) + solver.offsets[u] + solver.offsets[v];
            let slack =
                2 * halves + duals.bonus - duals.payment(duals.vertices[u], duals.vertices[v]);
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

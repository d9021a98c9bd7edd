//! Pricing: solve on a few `candidates`, `scan` all pairs for those that the `duals` underprice, add
//! the worst, and go on. When there is none, the duals prove the optimum for all pairs.
//!
//! The number of pairs is steered by a bonus for each: a huge one for as many as possible, twice the
//! unmatched cost, or the one under which the wanted number is best.

mod candidates;
mod duals;
mod finish;
mod scan;
mod start;
mod tree;

use edgecsp_check::dense::Cost;
use edgecsp_weighted::blossom;
use tracing::{debug, debug_span, info_span};

use self::candidates::Candidates;
use self::duals::{Duals, Scale};
use self::scan::Scanner;
use crate::{Count, Error, Options, Outcome, Problem, Statistics};

/// Finds the best pairs exactly, on one thread unless the candidates fall into separate parts.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    let [rows, columns] = problem.costs().shape();
    let _span = info_span!("dense", rows, columns).entered();
    let mut pricing = Pricing::new(problem, options);
    match pricing.run().and_then(|duals| pricing.finish(&duals)) {
        Ok(outcome) => Ok(outcome),
        Err(blossom::Error::Stopped(stopped)) => Ok(pricing.unfinished(stopped)),
        Err(blossom::Error::Internal(message)) => Err(Error::Internal(message)),
        Err(_) => Err(Error::TooLarge),
    }
}

struct Pricing<'a> {
    problem: &'a Problem<'a>,
    options: &'a Options,
    /// The side of the sources: the one that has fewer places to fill.
    side: usize,
    scanner: Scanner<'a>,
    candidates: Candidates<'a>,
    /// The best pairs of the last round in order, as rows and columns, and each vertex's load in them.
    pairs: Option<Vec<[u32; 2]>>,
    loads: Vec<usize>,
    statistics: Statistics,
}

impl<'a> Pricing<'a> {
    fn new(problem: &'a Problem<'a>, options: &'a Options) -> Self {
        let side = start::source_side(problem);
        Self {
            problem,
            options,
            side,
            scanner: debug_span!("tree").in_scope(|| Scanner::new(problem, side)),
            candidates: Candidates::new(problem),
            pairs: None,
            loads: vec![0; problem.loads().len()],
            statistics: Statistics::default(),
        }
    }

    fn run(&mut self) -> Result<Duals, blossom::Error> {
        let mut duals = debug_span!("start").in_scope(|| self.start())?;
        let mut may_refine = true;
        loop {
            self.solve_candidates(&mut duals)?;
            if debug_span!("scan").in_scope(|| self.add_underpriced(&duals, false))? {
                continue;
            }
            if !self.is_solution() {
                // A bonus would keep the duals from ruling out the solutions with fewer pairs.
                if duals.bonus == 0 || matches!(self.problem.rules().count, Count::Exactly(_)) {
                    return Ok(duals);
                }
                duals = self.plain_duals(duals.scale, 0);
                continue;
            }
            // The first unit suits the greatest cost, and the chosen ones may need a finer.
            let scale = self.scale_for(self.chosen_costs());
            let is_rounded = || {
                self.chosen_costs()
                    .any(|cost| !cost.is_multiple(duals.scale.unit))
            };
            if self.chosen_costs().any(|cost| duals.scale.is_capped(cost)) {
                may_refine = false;
            } else if !(may_refine && scale.unit < duals.scale.unit && is_rounded()) {
                return Ok(duals);
            }
            self.statistics.rescalings += 1;
            duals = self.plain_duals(scale, self.bonus(scale));
        }
    }

    fn solve_candidates(&mut self, duals: &mut Duals) -> Result<(), blossom::Error> {
        self.statistics.rounds += 1;
        self.statistics.candidates = self.candidates.pairs.len() as u64;
        self.options.progress.publish(&self.statistics);
        let options = blossom::Options::default().stop(self.options.stop.clone());
        let mut pairs = self.candidates.solve(duals, &options)?;
        debug!(
            candidates = self.statistics.candidates,
            pairs = pairs.len(),
            "round"
        );
        self.statistics.blossom = self.candidates.statistics;
        self.loads.fill(0);
        (pairs.as_flattened().iter()).for_each(|&vertex| self.loads[vertex as usize] += 1);
        pairs.sort_unstable();
        self.pairs = Some(
            pairs
                .into_iter()
                .map(|pair| self.candidates.indices(pair))
                .collect(),
        );
        Ok(())
    }

    /// Adds some of the pairs that have a negative slack, and says whether there is any.
    fn add_underpriced(&mut self, duals: &Duals, is_first: bool) -> Result<bool, blossom::Error> {
        let (problem, shape) = (self.problem, self.problem.costs().shape());
        let pairs = match problem.rules().count {
            Count::Exactly(count) => count as u64,
            _ => u64::MAX,
        };
        let pairs = pairs.min(problem.capacity(0)).min(problem.capacity(1));
        // A vertex gets as many as it is likely to need. Going by its load so far lets that double.
        let need = |side: usize, vertex: usize| {
            let even_share = pairs.div_ceil(shape[side].max(1) as u64) as usize;
            problem.loads()[vertex][1].min(even_share.max(self.loads[vertex]).max(1))
        };
        let extra = if is_first {
            crate::kernel::knob("FIRST", 5.0)
        } else {
            crate::kernel::knob("LATER", 3.0)
        } as usize;
        let crowd = shape[self.side].div_ceil(shape[1 - self.side].max(1));
        let some = |need: usize, extra: usize| if need == 0 { 0 } else { need + extra };
        let quota = |source| some(need(self.side, source), extra);
        let room = |target| some(need(1 - self.side, target), extra * crowd).saturating_mul(2);
        let found = self
            .scanner
            .scan(duals, &self.candidates, quota, room, &self.options.stop)?;
        found.iter().for_each(|&pair| self.candidates.add(pair));
        Ok(!found.is_empty())
    }

    /// Whether the last round's pairs meet the loads and the count.
    fn is_solution(&self) -> bool {
        let mut loads = self.loads.iter().zip(self.problem.loads());
        let has_count = |pairs: &Vec<_>| !matches!(self.problem.rules().count, Count::Exactly(count) if count != pairs.len());
        self.pairs.as_ref().is_some_and(has_count)
            && loads.all(|(load, [least, most])| (least..=most).contains(&load))
    }

    fn chosen_costs(&self) -> impl Iterator<Item = Cost> {
        let pairs = self.pairs.iter().flatten();
        pairs.filter_map(|pair| self.problem.cost(pair.map(|index| index as usize)))
    }

    /// A scale in which a solution with these costs is cheaper than any that takes a capped cost.
    fn scale_for(&self, costs: impl Iterator<Item = Cost>) -> Scale {
        let [least, most] = self.problem.extent();
        let excess = costs.map(|cost| libm::scalbn(cost.mantissa as f64, cost.exponent) - least);
        Scale::new(self.problem, excess.sum::<f64>().min(most))
    }
}

//! Pricing: solve on a few `candidates`, `scan` all pairs for those that the `duals` underprice, add
//! the worst, and go on. When there is none, the duals prove the optimum for all pairs.
//!
//! The number of pairs is steered by a bonus for each: a huge one for as many as possible, twice the
//! unmatched cost, or the one under which the wanted number is best.

mod candidates;
mod count;
mod descent;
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

/// How many candidates a source takes beyond its need, in the first scan and in each later one.
const FIRST_EXTRA: usize = 7;
const LATER_EXTRA: usize = 3;

/// Finds the best pairs exactly, on one thread.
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
    /// What earlier scales turned out to lack. Neither goes back, so the restarts end.
    least_size: f64,
    must_be_sure: bool,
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
            least_size: 0.0,
            must_be_sure: false,
            statistics: Statistics::default(),
        }
    }

    fn run(&mut self) -> Result<Duals, blossom::Error> {
        let mut duals = debug_span!("start").in_scope(|| self.start())?;
        loop {
            self.solve_candidates(&mut duals)?;
            if debug_span!("scan").in_scope(|| self.add_underpriced(&duals, false))? {
                // So many new pairs would open every blossom, and make the solver move most of its ports.
                let added = self.candidates.pairs.len() - self.statistics.candidates as usize;
                if self.problem.rules().within && added > self.loads.len() / 8 {
                    let (scale, bonus) = (duals.scale, duals.bonus);
                    self.start_again(&mut duals, scale, bonus);
                }
                continue;
            }
            let Some((scale, bonus)) = self.revise(&duals) else {
                return Ok(duals);
            };
            self.statistics.restarts += 1;
            self.start_again(&mut duals, scale, bonus);
        }
    }

    fn start_again(&mut self, duals: &mut Duals, scale: Scale, bonus: i128) {
        (*duals, self.candidates.solver) = (self.plain_duals(scale, bonus), None);
    }

    /// The scale and the bonus to start again with, if duals that price all pairs do not yet prove
    /// the answer.
    fn revise(&mut self, duals: &Duals) -> Option<(Scale, i128)> {
        let (problem, old, is_solution) = (self.problem, duals.scale, self.is_solution());
        let count = self.pairs.as_ref().map_or(0, Vec::len) as u64;
        let could_grow =
            duals.bonus == old.huge && count < problem.capacity(0).min(problem.capacity(1));
        let needs_huge = !is_solution || could_grow || duals.bonus == -old.huge;
        let scale = if needs_huge && !old.is_sure {
            self.must_be_sure = true;
            self.scale(problem.extent()[1])
        } else if self.chosen_costs().any(|cost| old.is_capped(cost)) {
            self.least_size = self.size_for(self.chosen_costs());
            self.scale(self.least_size)
        } else if !is_solution {
            // A bonus would keep the duals from ruling out the solutions with fewer pairs.
            let is_proof = duals.bonus == 0 || matches!(problem.rules().count, Count::Exactly(_));
            return (!is_proof).then_some((old, 0));
        } else if self.chosen_costs().all(|cost| cost.is_multiple(old.unit)) {
            return None;
        } else {
            let finer = self.scale(self.size_for(self.chosen_costs()));
            (finer.unit < old.unit).then_some(finer)?
        };
        Some((scale, self.bonus(scale)))
    }

    fn solve_candidates(&mut self, duals: &mut Duals) -> Result<(), blossom::Error> {
        self.statistics.rounds += 1;
        self.statistics.candidates = self.candidates.pairs.len() as u64;
        self.options.progress.publish(&self.statistics);
        let options = blossom::Options::default().stop(self.options.stop.clone());
        let chosen = debug_span!("solve").in_scope(|| match self.problem.rules().count {
            Count::Exactly(count) => self.solve_for(count as i128, duals, &options),
            _ => self.candidates.solve(duals, &options),
        })?;
        let mut pairs = Vec::from_iter(self.candidates.among(&chosen));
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
        let extra = match &self.scanner.tree {
            _ if !is_first => LATER_EXTRA,
            // In the plane fewer are as fast, and the solver's memory follows their number.
            Some(tree) if problem.rules().within && tree.dimensions <= 2 => LATER_EXTRA + 1,
            _ => FIRST_EXTRA,
        };
        let crowd = shape[self.side].div_ceil(shape[1 - self.side].max(1));
        let some = |need: usize, extra: usize| if need == 0 { 0 } else { need + extra };
        let quota = |source| some(need(self.side, source), extra);
        let room = |target| some(need(1 - self.side, target), extra * crowd).saturating_mul(2);
        let margin = if is_first {
            0
        } else {
            self.margin(duals.scale)
        };
        let found = self.scanner.scan(
            duals,
            &self.candidates,
            (quota, room),
            (margin, is_first),
            &self.options.stop,
        )?;
        found.iter().for_each(|&pair| self.candidates.add(pair));
        Ok(!found.is_empty())
    }

    /// Each round moves the duals of the large blossoms among points, which exposes a few pairs that
    /// had little slack. Taking those with less than this in advance saves rounds.
    fn margin(&self, scale: Scale) -> i128 {
        let rules = self.problem.rules();
        let (Some(pairs), Some(tree), true) = (
            &self.pairs,
            &self.scanner.tree,
            rules.within && !rules.maximize,
        ) else {
            return 0;
        };
        let total: i128 = self.chosen_costs().map(|cost| scale.quarters(cost)).sum();
        let mean = total / (pairs.len() as i128 + 1);
        2 * mean / (tree.dimensions.max(2) as i128).pow(2) / i128::from(self.statistics.rounds)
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

    /// A solution with these costs is cheaper than any that takes a cost above this size.
    fn size_for(&self, costs: impl Iterator<Item = Cost>) -> f64 {
        let [least, most] = self.problem.extent();
        let excess = costs.map(|cost| libm::scalbn(cost.mantissa as f64, cost.exponent) - least);
        Some(excess.sum())
            .filter(|&size| 0.0 < size && size < most)
            .unwrap_or(most)
    }

    /// A scale for costs up to `size`. Its unit suits the candidates, and later ones a little finer.
    fn scale(&self, size: f64) -> Scale {
        let finest = self.candidates.finest_unit() - 4;
        Scale::new(
            self.problem,
            size.max(self.least_size),
            finest,
            self.must_be_sure,
        )
    }
}

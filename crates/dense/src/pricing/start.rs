//! The first candidates and the first duals.

use edgecsp_check::dense::Cost;
use edgecsp_weighted::blossom;

use super::Pricing;
use super::duals::{Duals, HUGE, Scale};
use crate::kernel::{self, Failure, Rows, Solution};
use crate::{Costs, Count, Problem};

/// The kernel computes every distance many times, so beyond so many pairs the tree is faster.
const KERNEL_DISTANCES: u64 = 1 << 25;

pub(super) fn source_side(problem: &Problem) -> usize {
    let major = match problem.costs() {
        Costs::Matrix(matrix) => matrix.major_side(),
        _ => 0,
    };
    if problem.capacity(major) <= problem.capacity(1 - major) {
        major
    } else {
        1 - major
    }
}

impl Rows for Pricing<'_> {
    fn row<'b>(&'b self, index: usize, buffer: &'b mut [f64]) -> &'b [f64] {
        self.problem.estimates(self.side, index, buffer)
    }
}

impl Pricing<'_> {
    /// Chooses the first candidates, and returns the duals to start from.
    pub(super) fn start(&mut self) -> Result<Duals, blossom::Error> {
        if let Some(solution) = self.assign_roughly()? {
            return self.start_from(&solution);
        }
        let scale = Scale::new(self.problem, self.problem.extent()[1]);
        let bonus = self.bonus(scale);
        // Under equal potentials, the worst pairs are the cheapest.
        let level = Duals::new(scale, bonus.max(0), self.loads.iter().map(|_| 0));
        self.add_underpriced(&level, true)?;
        if self.problem.rules().within {
            // Near pairs alone would leave one over in each odd cluster, which makes its duals huge.
            for ends in self.scanner.order().as_chunks::<2>().0 {
                let pair = ends.map(|index| index as usize);
                if self.problem.cost(pair).is_some() {
                    self.candidates.add(pair);
                }
            }
        }
        Ok(self.plain_duals(scale, bonus))
    }

    /// The bonus that the count asks for, or the first to try for an exact count.
    pub(super) fn bonus(&self, scale: Scale) -> i128 {
        self.problem.saving().map_or(HUGE, |saving| {
            // As the checker explains, the middle stands for all savings between two whole units.
            let between = if saving.is_multiple(scale.unit) { 0 } else { 2 };
            (4 * saving.floor(scale.unit) + between).clamp(-HUGE, HUGE)
        })
    }

    /// Duals in which the sources' potentials cancel the bonus.
    pub(super) fn plain_duals(&self, scale: Scale, bonus: i128) -> Duals {
        let sources = self.problem.vertices(self.side);
        let share = bonus.max(0) / if self.problem.rules().within { 2 } else { 1 };
        let potential = |vertex| if sources.contains(&vertex) { -share } else { 0 };
        Duals::new(scale, bonus, (0..self.loads.len()).map(potential))
    }

    /// The kernel's answer, if the problem is one-to-one and every source can have a pair.
    fn assign_roughly(&self) -> Result<Option<Solution>, blossom::Error> {
        let (problem, rules, shape) = (
            self.problem,
            self.problem.rules(),
            self.problem.costs().shape(),
        );
        let is_one_to_one = !rules.within && problem.loads().iter().all(|load| load[1] == 1);
        let is_worth_it = matches!(problem.costs(), Costs::Matrix(_))
            || shape[0] as u64 * shape[1] as u64 <= KERNEL_DISTANCES;
        let shape = [shape[self.side], shape[1 - self.side]];
        if !(is_one_to_one && is_worth_it && rules.count == Count::Most && shape[0] <= shape[1]) {
            return Ok(None);
        }
        match kernel::solve(self, shape, &self.options.stop) {
            Ok(solution) => Ok(Some(solution)),
            Err(Failure::Unsolved) => Ok(None),
            Err(Failure::Stopped(stopped)) => Err(stopped.into()),
        }
    }

    /// Takes the kernel's pairs and prices, and the pairs that its rounding may have hidden.
    fn start_from(&mut self, solution: &Solution) -> Result<Duals, blossom::Error> {
        let Solution { choices, prices } = solution;
        let scale = self.scale_for(
            choices
                .iter()
                .filter_map(|choice| Cost::of_float(choice.cost)),
        );
        let quarters = |float| {
            Cost::of_float(float)
                .map_or(0, |cost| 4 * cost.floor(scale.unit))
                .clamp(-HUGE, HUGE)
        };
        let lowest = quarters(prices.iter().copied().fold(f64::MAX, f64::min));
        let [sources, targets] = [self.side, 1 - self.side].map(|side| self.problem.vertices(side));
        let mut duals = self.plain_duals(scale, HUGE);
        for (target, &price) in targets.clone().zip(prices) {
            duals.vertices[target].potential = lowest - quarters(price);
        }
        let mut largest = 0;
        for (source, choice) in sources.zip(choices) {
            let (target, cost) = (
                targets.start + choice.column as usize,
                quarters(choice.cost),
            );
            duals.vertices[source].potential += cost - duals.vertices[target].potential;
            largest = largest.max(cost.abs() + lowest - duals.vertices[target].potential);
            let pair = self
                .candidates
                .indices([source.min(target) as u32, source.max(target) as u32]);
            if self
                .problem
                .cost(pair.map(|index| index as usize))
                .is_some()
            {
                self.candidates.add([source, target]);
            }
        }
        duals.bonus += largest >> 42;
        self.add_underpriced(&duals, true)?;
        duals.bonus = HUGE;
        Ok(duals)
    }
}

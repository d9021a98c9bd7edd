//! The first candidates and the first duals.

use edgecsp_check::dense::Cost;
use edgecsp_weighted::blossom;

use super::Pricing;
use super::duals::{Duals, Scale};

use crate::kernel::{self, Failure, Rows, Solution};
use crate::{Costs, Count, Problem};

/// The kernel measures every distance many times. It gets at most so many pairs of points if there
/// are partners to spare, and so many if not, since long paths then slow pricing down.
const KERNEL_DISTANCES: [u64; 2] = [1 << 22, 1 << 30];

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
        let size = self.problem.extent()[1];
        let fine = Scale::new(self.problem, size, i32::MIN, true);
        // Under equal potentials, the worst pairs are the cheapest.
        let level = Duals::new(fine, self.bonus(fine), self.loads.iter().map(|_| 0));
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
        let scale = self.scale(size);
        Ok(self.plain_duals(scale, self.bonus(scale)))
    }

    /// The bonus that the count asks for, or the first to try for an exact count.
    pub(super) fn bonus(&self, scale: Scale) -> i128 {
        self.problem.saving().map_or(scale.huge, |saving| {
            // As the checker explains, the middle stands for all savings between two whole units.
            let between = if saving.is_multiple(scale.unit) { 0 } else { 2 };
            (4 * saving.floor(scale.unit) + between).clamp(-scale.huge, scale.huge)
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
        let shape = [shape[self.side], shape[1 - self.side]];
        if !(is_one_to_one && rules.count == Count::Most && shape[0] <= shape[1]) {
            return Ok(None);
        }
        let solution = match &self.scanner.tree {
            None => kernel::solve(self, shape, &self.options.stop),
            Some(tree) => {
                let most = KERNEL_DISTANCES[usize::from(shape[1] < 2 * shape[0])];
                if shape[0] as u64 * shape[1] as u64 > most {
                    return Ok(None);
                }
                kernel::solve(tree, shape, &self.options.stop).map(|mut found| {
                    found.prices =
                        (tree.ranks.iter().map(|&rank| found.prices[rank as usize])).collect();
                    (found.choices.iter_mut())
                        .for_each(|choice| choice.column = tree.order[choice.column as usize]);
                    found
                })
            }
        };
        match solution {
            Ok(solution) => Ok(Some(solution)),
            Err(Failure::Unsolved) => Ok(None),
            Err(Failure::Stopped(stopped)) => Err(stopped.into()),
        }
    }

    /// Takes the kernel's pairs and prices, and the pairs that its rounding may have hidden.
    fn start_from(&mut self, solution: &Solution) -> Result<Duals, blossom::Error> {
        let Solution { choices, prices } = solution;
        let [sources, targets] = [self.side, 1 - self.side].map(|side| self.problem.vertices(side));
        for (source, choice) in sources.clone().zip(choices) {
            let mut pair = [choice.column as usize; 2];
            pair[self.side] = source - sources.start;
            if self.problem.cost(pair).is_some() {
                self.candidates
                    .add([source, targets.start + choice.column as usize]);
            }
        }
        // The prices need all their bits too.
        let size = self.size_for(
            choices
                .iter()
                .filter_map(|choice| Cost::of_float(choice.cost)),
        );
        let finest = self
            .candidates
            .finest_unit()
            .min(libm::ilogb(size).saturating_sub(64));
        let scale = Scale::new(self.problem, size, finest.saturating_sub(4), true);
        let quarters = |float| {
            Cost::of_float(float)
                .map_or(0, |cost| 4 * cost.floor(scale.unit))
                .clamp(-scale.huge, scale.huge)
        };
        let lowest = quarters(prices.iter().copied().fold(f64::MAX, f64::min));
        let mut duals = self.plain_duals(scale, scale.huge);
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
        }
        duals.bonus += largest >> 42;
        self.add_underpriced(&duals, true)?;
        duals.bonus = scale.huge;
        Ok(duals)
    }
}

//! The best so many pairs of the candidates, by a search for the bonus under which they are best.
//!
//! The least cost of k pairs is convex in k, and its slopes are whole units. So a bonus halfway between
//! two units gives one count, which grows with the bonus. If it jumps over the wanted count from one
//! such bonus to the next, the solutions of both are best for the unit between them, and so is any
//! that is on the way from one to the other.

use edgecsp_weighted::blossom::{Error, Options};

use super::Pricing;
use super::duals::Duals;

/// The best candidates under one bonus.
struct Trial {
    bonus: i128,
    chosen: Vec<bool>,
    count: i128,
    /// Their cost, and how many pairs the vertices lack of their least loads, less a constant.
    cost: i128,
    lack: i128,
}

impl Pricing<'_> {
    /// Like [`Candidates::solve`](super::Candidates::solve), for `count` pairs or as many as there are.
    pub(super) fn solve_for(
        &mut self,
        count: i128,
        duals: &mut Duals,
        options: &Options,
    ) -> Result<Vec<bool>, Error> {
        let (scale, mut above) = (duals.scale, None);
        let lowest = -2 * scale.penalty() - scale.huge - 2;
        let mut below = self.trial(duals, lowest, vec![false; self.candidates.pairs.len()]);
        let mut may_interpolate = true;
        loop {
            let chosen = self.candidates.solve(duals, options)?;
            let trial = self.trial(duals, duals.bonus, chosen);
            if trial.count == count || trial.count < count && trial.bonus == scale.huge {
                return Ok(trial.chosen);
            } else if trial.count < count {
                below = trial;
            } else {
                above = Some(trial);
            }
            let Some(above) = above.as_ref().filter(|_| count > 0) else {
                self.start_again(duals, scale, if count > 0 { scale.huge } else { lowest });
                continue;
            };
            let (first, last) = ((below.bonus + 2) & !3 | 2, (above.bonus - 3) & !3 | 2);
            if first > last {
                self.start_again(duals, scale, first - 2);
                self.candidates.solve(duals, options)?;
                return Ok(self.on_the_way(below, &above.chosen, count));
            }
            // The slope of the chord is sure to make progress. Interpolating is mostly faster.
            let (run, lack) = (above.count - below.count, above.lack - below.lack);
            let (each, rest) = (scale.penalty() / run, scale.penalty() % run);
            let mut bonus = each * lack + (above.cost - below.cost + rest * lack) / run;
            may_interpolate ^= true;
            if may_interpolate && below.bonus.abs().max(above.bonus.abs()) < scale.huge {
                bonus = below.bonus + (above.bonus - below.bonus) / run * (count - below.count);
            }
            self.start_again(duals, scale, (bonus & !3 | 2).clamp(first, last));
        }
    }

    fn trial(&self, duals: &Duals, bonus: i128, chosen: Vec<bool>) -> Trial {
        let (mut count, mut cost, mut lack) = (0, 0, 0);
        let mut lacks: Vec<usize> = self.problem.loads().iter().map(|load| load[0]).collect();
        for pair in self.candidates.among(&chosen) {
            (count, cost) = (
                count + 1,
                cost + duals.scale.quarters(self.candidates.cost(pair)),
            );
            for vertex in pair {
                if let Some(less) = lacks[vertex as usize].checked_sub(1) {
                    (lacks[vertex as usize], lack) = (less, lack - 1);
                }
            }
        }
        Trial {
            bonus,
            chosen,
            count,
            cost,
            lack,
        }
    }

    /// Goes from `start` towards `end` along alternating trails, until there are `count` pairs.
    fn on_the_way(&self, start: Trial, end: &[bool], count: i128) -> Vec<bool> {
        let (pairs, mut chosen, mut missing) =
            (&self.candidates.pairs, start.chosen, count - start.count);
        // At each vertex, the pairs still to be dropped and those still to be taken.
        let mut changes = vec![[Vec::new(), Vec::new()]; self.loads.len()];
        let mut gains = vec![0_i64; self.loads.len()];
        for index in (0..pairs.len()).filter(|&index| chosen[index] != end[index]) {
            for vertex in pairs[index] {
                changes[vertex as usize][usize::from(end[index])].push(index);
                gains[vertex as usize] += if end[index] { 1 } else { -1 };
            }
        }
        for root in 0..gains.len() {
            while gains[root] > 0 && missing > 0 {
                let (mut vertex, mut takes) = (root, true);
                while let Some(index) = changes[vertex][usize::from(takes)].pop() {
                    if chosen[index] != takes {
                        let step = if takes { 1 } else { -1 };
                        pairs[index]
                            .iter()
                            .for_each(|&end| gains[end as usize] -= step);
                        (chosen[index], missing) = (takes, missing - i128::from(step));
                        (vertex, takes) = (
                            vertex ^ (pairs[index][0] ^ pairs[index][1]) as usize,
                            !takes,
                        );
                    }
                }
            }
        }
        chosen
    }
}

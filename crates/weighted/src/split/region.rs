//! The search for the best repair of the first relaxation within one region.
//!
//! A variable on the border costs what the first duals price its port at, and any other costs
//! twice its weight, since prices are in halves. Two searches run in turn. The first pins the
//! border to the values that it has, so that its solutions fit the rest. The second frees the
//! border, so that its bound holds whatever the rest does. If it finds nothing better, the region
//! is settled. If it does, the region *leaks*, and has to grow. A whole component has no border,
//! and needs only the second search.

use edgecsp_core::collections::UnionFind;
use edgecsp_core::{ConstraintId, Instance, Var};

use super::choice;
use super::map::Map;
use super::part::Part;
use super::search::{Best, Search};
use crate::Error;
use crate::cost::Cost;
use crate::outcome::Halt;
use crate::relax::{Relaxed, Relaxer, Series};

/// The optimum of the first relaxation, which every region starts from.
pub(super) struct Root<'a> {
    pub instance: &'a Instance,
    pub cost: &'a Cost,
    pub relaxed: Relaxed,
    /// The hints that chose the relaxation.
    pub hints: Vec<i128>,
    /// A solution of the whole instance, if one is known.
    pub known: Option<&'a [bool]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Pinned,
    Freed,
    Settled,
    Leaking,
    /// The pinned search has found no repair for so long that it is better to grow.
    Stuck,
    /// The region's constraints have no solution, whatever the border does.
    Infeasible,
}

pub(super) struct Region {
    pub part: Part,
    pub search: Search,
    series: Series,
    pub stage: Stage,
    /// The cost of the first relaxation's values, below which there is no solution.
    floor: i128,
    border: Vec<Var>,
    /// The best solution that fits the rest.
    repair: Option<Best>,
}

impl Region {
    /// `current` holds the repairs found so far, from which the search starts if they are enough.
    /// A known solution takes their place if it is cheaper here, and fits the border.
    pub fn new(
        root: &Root,
        map: &Map,
        constraints: Vec<ConstraintId>,
        current: &mut [bool],
    ) -> Result<Self, Halt> {
        let mut part = Part::new(root.instance, constraints)?;
        part.take_costs(&root.cost.constraints);
        let ports = part
            .constraints
            .iter()
            .flat_map(|&own| root.instance.ports(own));
        part.hints = ports
            .map_while(|port| Some(2 * root.hints.get(port.index())?))
            .collect();
        let mut pins = Vec::new();
        for (local, variable) in part.variables.iter().map(|var| var.index()).enumerate() {
            let (inside, all) = (part.occurrences.get(local), map.occurrences.get(variable));
            let is_border = inside.len() < all.len();
            if is_border {
                pins.push((Var::new(local), root.relaxed.values[variable]));
            }
            if let Some(duals) = &root.relaxed.duals {
                let (whole, first) = (2 * root.cost.variables[variable], duals.prices[variable]);
                part.cost.variables.push(match is_border {
                    false => whole,
                    true if part.constraints[inside[0].index()] == all[0] => first,
                    true => whole - first,
                });
            }
        }
        let mut absolute = part.cost.variables.iter().map(|cost| cost.abs());
        let total = absolute.try_fold(0, i128::checked_add);
        (total.filter(|&total| total < 1 << 124)).ok_or(Halt::Failed(Error::TooLarge))?;

        let paid = part
            .constraints
            .iter()
            .map(|&own| 2 * root.relaxed.paid_at(own));
        let floor = part
            .cost
            .of_variables(&part.values_from(&root.relaxed.values))
            + paid.sum::<i128>();
        let fits = |values: &Vec<bool>| {
            pins.iter()
                .all(|&(own, value)| values[own.index()] == value)
                && part.instance.is_solution(values)
        };
        let repairs = [Some(&*current), root.known].into_iter().flatten();
        let repairs = repairs.map(|whole| part.values_from(whole)).filter(fits);
        let costed = |values: Vec<bool>| Best {
            cost: part.cost.of_solution(&part.instance, &values),
            values,
        };
        let repair = repairs.map(costed).min_by_key(|repair| repair.cost);
        (repair.iter()).for_each(|repair| part.write(&repair.values, current));
        let border: Vec<Var> = pins.iter().map(|pin| pin.0).collect();

        Ok(Self {
            search: Search::new(&part, pins, floor, repair.clone()),
            stage: if border.is_empty() {
                Stage::Freed
            } else {
                Stage::Pinned
            },
            series: Series::default(),
            part,
            floor,
            border,
            repair,
        })
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.stage, Stage::Pinned | Stage::Freed)
    }

    pub fn must_grow(&self) -> bool {
        matches!(self.stage, Stage::Leaking | Stage::Stuck)
    }

    /// Solves at most one relaxation, and writes any better repair to `current`.
    pub fn step(&mut self, relaxer: &mut Relaxer, current: &mut [bool]) -> Result<(), Halt> {
        if self.search.is_finished() {
            self.next_stage();
            return Ok(());
        }
        let patience = 2 * self.part.constraints.len();
        if self.stage == Stage::Pinned && self.repair.is_none() && self.search.splits() > patience {
            self.stage = Stage::Stuck;
            return Ok(());
        }
        self.search.step(&self.part, &mut self.series, relaxer)?;
        let is_better = |best: &&Best| self.repair.as_ref().is_none_or(|old| best.cost < old.cost);
        match self.search.best.as_ref().filter(is_better) {
            Some(_) if self.stage == Stage::Freed && !self.border.is_empty() => {
                self.stage = Stage::Leaking
            }
            Some(best) => {
                self.part.write(&best.values, current);
                self.repair = Some(best.clone());
            }
            None => {}
        }
        Ok(())
    }

    /// Ends the current search, which is finished.
    pub fn next_stage(&mut self) {
        self.stage = match self.stage {
            Stage::Pinned => {
                self.search = Search::new(&self.part, Vec::new(), self.floor, self.repair.clone());
                Stage::Freed
            }
            _ if self.repair.is_some() => Stage::Settled,
            _ => Stage::Infeasible,
        };
        if !self.is_searching() {
            self.series = Series::default();
        }
    }

    /// The border variables through which a leaking region does better than `current`, in the whole
    /// instance's numbers. A region that is stuck leaks everywhere.
    ///
    /// The differences between the two fall into pieces that share no constraint. Many are mere
    /// ties, so a piece counts only if it is cheaper, or mends a constraint.
    pub fn leaks(&self, current: &[bool]) -> Vec<Var> {
        let (part, old) = (&self.part, self.part.values_from(current));
        let Some(Best { values: new, .. }) = &self.search.best else {
            return self
                .border
                .iter()
                .map(|v| part.variables[v.index()])
                .collect();
        };
        let changed = (0..old.len()).filter(|&variable| old[variable] != new[variable]);
        let mut pieces = UnionFind::new(part.constraints.len());
        for pair in changed
            .clone()
            .flat_map(|v| part.occurrences.get(v).windows(2))
        {
            pieces.union(pair[0].index(), pair[1].index());
        }
        let (count, pieces) = pieces.into_numbers();
        let piece_of = |variable| pieces[part.occurrences.get(variable)[0].index()] as usize;
        let mut savings = vec![0; count];
        for variable in changed {
            let cost = part.cost.variables.get(variable).copied().unwrap_or(0);
            savings[piece_of(variable)] += if old[variable] { cost } else { -cost };
        }
        let piece = |constraint: ConstraintId| pieces[constraint.index()] as usize;
        for (constraint, _) in part.cost.constraints.uses() {
            let paid = |values| part.cost.paid(&part.instance, constraint, values);
            savings[piece(constraint)] += paid(&old) - paid(new);
        }
        let constraints = part.instance.constraints();
        for constraint in constraints.filter(|&own| !choice::allows(&part.instance, own, &old)) {
            savings[piece(constraint)] = 1;
        }
        let border = self.border.iter().map(|variable| variable.index());
        let leaks = border.filter(|&v| old[v] != new[v] && savings[piece_of(v)] > 0);
        leaks.map(|variable| part.variables[variable]).collect()
    }

    /// What the best repair costs beyond the first relaxation, in halves.
    pub fn repair_gain(&self) -> Option<i128> {
        self.repair.as_ref().map(|repair| repair.cost - self.floor)
    }

    /// What every solution is proved to cost here beyond the first relaxation, in halves.
    pub fn proved_gain(&self) -> i128 {
        match self.stage {
            Stage::Pinned | Stage::Stuck => 0,
            _ if self.search.is_finished() && self.search.best.is_none() => 0,
            _ => self.search.bound() - self.floor,
        }
    }
}

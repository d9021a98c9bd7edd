//! Mending the first relaxation's optimum, region by region.
//!
//! One tree of splits would try every combination of the cases of constraints that are far apart.
//! Regions add their work up instead. They take turns, so that a hard one holds up neither a first
//! solution nor a refutation elsewhere.

use edgecsp_check::cases::Cases;
use edgecsp_check::objective::{self, Proof};
use edgecsp_core::{ConstraintId, Instance};

use super::map::{Map, RegionId};
use super::region::{Region, Root, Stage};
use crate::outcome::Halt;
use crate::relax::Relaxer;

/// The most constraints that a new region is meant to have. Small instances start smaller.
const FIRST_SIZE: usize = 16;
const STEPS_PER_TURN: usize = 16;

pub(super) struct Repair<'a> {
    root: Root<'a>,
    map: Map<'a>,
    /// By [`RegionId`]; none for a region that was absorbed.
    regions: Vec<Option<Region>>,
    /// The first relaxation's values, with each region's best repair in place.
    pub values: Vec<bool>,
    /// The cost of the first relaxation.
    floor: i128,
    /// The greatest cost that every solution is proved to have.
    pub bound: i128,
}

impl<'a> Repair<'a> {
    /// Founds regions around the `broken` constraints. `edge_csp` is what `root` is the optimum of.
    pub fn new(root: Root<'a>, edge_csp: &Instance, broken: &[ConstraintId]) -> Self {
        let sets = (root.relaxed.duals.as_ref()).map_or(&[][..], |duals| &duals.sets);
        let mut map = Map::new(root.instance, edge_csp, sets);
        let size = FIRST_SIZE.min(root.instance.constraint_count() / 8);
        broken.iter().for_each(|&seed| map.found(seed, size));
        let floor = root.relaxed.cost(&root.cost.variables);
        Self {
            regions: (0..map.region_count()).map(|_| None).collect(),
            values: root.relaxed.values.clone(),
            root,
            map,
            floor,
            bound: floor,
        }
    }

    /// Searches until `values` are optimal, or a region has no solution. After each round, `report`
    /// hears the cost of `values` if they are a solution, and the bound.
    pub fn run(
        &mut self,
        relaxer: &mut Relaxer,
        report: impl Fn(Option<i128>, i128),
    ) -> Result<(), Halt> {
        relaxer.statistics.regions += self.regions.len() as u64;
        loop {
            self.follow_map()?;
            let turns = self.take_turns(relaxer);
            let live = self.regions.iter().flatten();
            let proved = live.clone().map(Region::proved_gain);
            let proved = proved.fold(0, i128::saturating_add);
            self.bound = (self.bound).max(self.floor + proved / 2 + proved % 2);
            let paid: Option<i128> = live.clone().map(Region::repair_gain).sum();
            relaxer.is_impatient &= paid.is_none();
            report(paid.map(|paid| self.floor + paid / 2), self.bound);
            turns?;
            if self.infeasible().is_some() || live.clone().all(|r| r.stage == Stage::Settled) {
                return Ok(());
            }
            for (index, slot) in self.regions.iter_mut().enumerate() {
                // An earlier region of this round may have absorbed this one.
                if let Some(region) = slot.take_if(|region| region.must_grow())
                    && !self.map.members(RegionId(index)).is_empty()
                {
                    relaxer.statistics.grown_regions += 1;
                    let leaks = region.leaks(&self.values);
                    if leaks.is_empty() {
                        return Err(Halt::internal("a region has a better repair than its best"));
                    }
                    self.map.grow(RegionId(index), &leaks);
                }
            }
        }
    }

    /// Drops the regions that were absorbed, and sets up those that are new or have grown.
    fn follow_map(&mut self) -> Result<(), Halt> {
        for (index, slot) in self.regions.iter_mut().enumerate() {
            let members = self.map.members(RegionId(index));
            if members.is_empty() {
                *slot = None;
            } else if slot.is_none() {
                let region = Region::new(&self.root, &self.map, members.to_vec(), &mut self.values);
                *slot = Some(region?);
            }
        }
        Ok(())
    }

    fn take_turns(&mut self, relaxer: &mut Relaxer) -> Result<(), Halt> {
        for region in self.regions.iter_mut().flatten() {
            for _ in 0..STEPS_PER_TURN {
                if region.is_searching() {
                    region.step(relaxer, &mut self.values)?;
                }
            }
            if region.stage == Stage::Infeasible {
                break;
            }
        }
        Ok(())
    }

    /// A region that has no solution.
    pub fn infeasible(&self) -> Option<&Region> {
        let mut regions = self.regions.iter().flatten();
        regions.find(|region| region.stage == Stage::Infeasible)
    }

    /// The proof that `values` are optimal: a part for each region, and one for the rest.
    pub fn proof(&self, relaxer: &mut Relaxer) -> Result<Option<Proof>, Halt> {
        let mut rest = Region::new(
            &self.root,
            &self.map,
            self.map.rest(),
            &mut self.values.clone(),
        )?;
        // The first relaxation's values solve the rest, so its searches are finished from the start.
        rest.next_stage();
        let mut parts = Vec::new();
        for Region { part, search, .. } in self.regions.iter().flatten().chain([&rest]) {
            let Some(steps) = search.proof(part, relaxer)? else {
                return Ok(None);
            };
            if !part.constraints.is_empty() {
                parts.push(objective::Part::new(
                    part.numbers(),
                    part.cost.variables.clone(),
                    steps,
                ));
            }
        }
        Ok(Some(Proof::Parts(parts)))
    }
}

impl Region {
    /// The proof that an infeasible region has no solution.
    pub fn refutation(&self, relaxer: &mut Relaxer) -> Result<Option<Cases>, Halt> {
        let steps = self.search.proof(&self.part, relaxer)?;
        Ok(steps.map(|steps| Cases::new(self.part.numbers(), steps)))
    }
}

//! Which region each constraint belongs to, and how regions grow.
//!
//! A region is made of whole *clusters*. The constraints that meet one set of the first duals lie
//! in one cluster, and so do those of a variable that occurs more than twice. So a variable that
//! leaves a region has one port on either side and is in no set, and its two prices are all that
//! the duals know about the border.

use edgecsp_check::objective::Set;
use edgecsp_core::collections::{Groups, UnionFind};
use edgecsp_core::{ConstraintId, Instance, Var};

use super::part::occurrences;

/// A region, named by the order of founding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct RegionId(pub usize);

pub(super) struct Map<'a> {
    instance: &'a Instance,
    pub occurrences: Groups<ConstraintId>,
    clusters: Classes,
    components: Classes,
    owners: Vec<Option<RegionId>>,
    /// The constraints of each region; none once another has absorbed it.
    members: Vec<Vec<ConstraintId>>,
}

/// A partition of the constraints.
struct Classes {
    numbers: Vec<u32>,
    members: Groups<ConstraintId>,
}

impl Classes {
    fn new(classes: UnionFind) -> Self {
        let (count, numbers) = classes.into_numbers();
        let pairs = numbers.iter().enumerate();
        let pairs = pairs.map(|(index, &class)| (class as usize, ConstraintId::new(index)));
        let members = Groups::new(count, pairs);
        Self { numbers, members }
    }

    fn of(&self, constraint: ConstraintId) -> &[ConstraintId] {
        self.members.get(self.numbers[constraint.index()] as usize)
    }
}

impl<'a> Map<'a> {
    /// A map with no region yet. The `sets` hold variables of `edge_csp`, the relaxed `instance`.
    pub fn new(instance: &'a Instance, edge_csp: &Instance, sets: &[Set]) -> Self {
        let (own, relaxed) = (occurrences(instance), occurrences(edge_csp));
        let mut clusters = UnionFind::new(instance.constraint_count());
        let mut components = clusters.clone();
        for list in own.iter() {
            for pair in list.windows(2) {
                components.union(pair[0].index(), pair[1].index());
                if list.len() > 2 {
                    clusters.union(pair[0].index(), pair[1].index());
                }
            }
        }
        for set in sets {
            let ends = set.variables.iter().flat_map(|&v| relaxed.get(v as usize));
            let outer = set.parent.map(|parent| sets[parent as usize].base as usize);
            for constraint in ends.map(|end| end.index()).chain(outer) {
                clusters.union(set.base as usize, constraint);
            }
        }
        Self {
            instance,
            occurrences: own,
            clusters: Classes::new(clusters),
            components: Classes::new(components),
            owners: vec![None; instance.constraint_count()],
            members: Vec::new(),
        }
    }

    pub fn region_count(&self) -> usize {
        self.members.len()
    }

    pub fn members(&self, region: RegionId) -> &[ConstraintId] {
        &self.members[region.0]
    }

    /// The constraints in no region.
    pub fn rest(&self) -> Vec<ConstraintId> {
        let constraints = self.instance.constraints();
        (constraints.filter(|constraint| self.owners[constraint.index()].is_none())).collect()
    }

    /// Founds a region of about `size` constraints around `seed`, unless one holds it already.
    pub fn found(&mut self, seed: ConstraintId, size: usize) {
        if self.owners[seed.index()].is_none() {
            let region = RegionId(self.members.len());
            self.members.push(Vec::new());
            self.take(region, seed);
            self.spread(region, 0, size);
        }
    }

    /// Takes the constraints beyond the `leaks` of `region`, with any regions that hold them, and
    /// spreads from there by half its size. A region that would hold most of its component takes all of it.
    pub fn grow(&mut self, region: RegionId, leaks: &[Var]) {
        let before = self.members[region.0].len();
        let ends = leaks
            .iter()
            .flat_map(|leak| self.occurrences.get(leak.index()));
        for constraint in Vec::from_iter(ends.copied()) {
            self.take(region, constraint);
        }
        self.spread(region, before, before + before / 2);
        let component = self.components.of(self.members[region.0][0]);
        if 2 * self.members[region.0].len() > component.len() {
            for constraint in Vec::from(component) {
                self.take(region, constraint);
            }
        }
    }

    /// Takes free constraints, breadth first from the members from `start` on, until there are `size`.
    fn spread(&mut self, region: RegionId, start: usize, size: usize) {
        let mut index = start;
        while self.members[region.0].len() < size
            && let Some(&constraint) = self.members[region.0].get(index)
        {
            for lit in self.instance.scope(constraint) {
                // The constraints of a variable with more ports are in one cluster already.
                if let &[first, second] = self.occurrences.get(lit.var().index()) {
                    let neighbour = if first == constraint { second } else { first };
                    if self.owners[neighbour.index()].is_none() {
                        self.take(region, neighbour);
                    }
                }
            }
            index += 1;
        }
    }

    /// Adds `constraint` to `region`, with its whole cluster or its whole former region.
    fn take(&mut self, region: RegionId, constraint: ConstraintId) {
        let taken = match self.owners[constraint.index()] {
            Some(owner) if owner == region => return,
            Some(owner) => std::mem::take(&mut self.members[owner.0]),
            None => self.clusters.of(constraint).to_vec(),
        };
        (taken.iter()).for_each(|constraint| self.owners[constraint.index()] = Some(region));
        self.members[region.0].extend(taken);
    }
}

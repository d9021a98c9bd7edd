//! Finding the tuples that violate the sets, and dropping trees until none does.

use fixedbitset::FixedBitSet;

use super::{ClosedTreeId, SetId, Sets};
use crate::collections::Id;
use crate::engine::counts::change;
use crate::engine::graph::ConstraintGraph;
use crate::engine::labeling::WorkingLabeling;
use crate::engine::relation::Relation;
use crate::engine::trial::Ending;
use crate::engine::words;
use crate::{ConstraintId, Port};

impl Sets {
    /// The endings with a positive excess at `constraint`, which is a table or one of the
    /// candidates. There is one exactly when the constraint has a violation.
    pub fn violations<'a>(
        &self,
        graph: ConstraintGraph<'a>,
        labeling: &WorkingLabeling,
        constraint: ConstraintId,
    ) -> Vec<Ending<'a>> {
        let members = self.members(graph, constraint);
        let groups = || members.chunk_by(|a, b| a.0 == b.0);
        let is_based_here = |group: &[(SetId, Port)]| self.base(group[0].0) == Some(constraint);
        match graph.relation(constraint) {
            Relation::Table(table) => {
                let ports = graph.ports(constraint);
                let excess = |tuple: &[u64]| -> i64 {
                    let differs = |&&(_, port): &&(SetId, Port)| {
                        words::get(tuple, ports.position(port)) != labeling.value(port)
                    };
                    let odd =
                        groups().filter(|group| group.iter().filter(differs).count() % 2 == 1);
                    odd.map(|group| if is_based_here(group) { -1 } else { 1 })
                        .sum()
                };
                let violating = table.tuples.iter().filter(|tuple| excess(tuple) > 0);
                violating.map(Ending::Tuple).collect()
            }
            // A count constraint in a blossom has one set that is based elsewhere: the blossom, or
            // at the blossom's base the variable of the entry. A violating tuple makes that set
            // odd, and otherwise changes only ports of the blossom.
            Relation::Count(counts) => {
                let count = labeling.count(constraint);
                let (mut low, mut high) = (i64::from(count), i64::from(count));
                for group in groups() {
                    let changes = group.iter().map(|&(_, port)| change(labeling.value(port)));
                    if group.len() > 1 {
                        low += changes.clone().filter(|&change| change < 0).sum::<i64>();
                        high += changes.filter(|&change| change > 0).sum::<i64>();
                    } else if !is_based_here(group) {
                        let entry: i64 = changes.sum();
                        (low, high) = (low + entry, high + entry);
                    }
                }
                let endings = counts.endings(count);
                let violating = endings.filter(|&ending| (low..=high).contains(&ending.into()));
                violating.map(Ending::Count).collect()
            }
        }
    }

    /// Drops trees until the rest have no violation. They then prove a bound below the optimum
    /// without the help of patches.
    pub fn drop_violated_trees(&mut self, graph: ConstraintGraph, labeling: &WorkingLabeling) {
        let is_violated = |sets: &Self, c| !sets.violations(graph, labeling, c).is_empty();
        let candidates = self.candidates.iter().map(|candidate| candidate.0);
        let mut pending: Vec<_> = candidates.filter(|&c| is_violated(self, c)).collect();
        let mut emptied = FixedBitSet::with_capacity(graph.constraint_count());
        while let Some(constraint) = pending.pop() {
            // Once a count constraint has lost the sets based at it, any other set can violate it.
            let must_empty = match graph.relation(constraint) {
                Relation::Count(_) => !emptied.put(constraint.index()),
                Relation::Table(_) => is_violated(self, constraint),
            };
            if !must_empty {
                continue;
            }
            for port in graph.ports(constraint).iter() {
                if let Some(set) = self.set_of(port)
                    && !self.is_dropped(set)
                    && self.base(set) != Some(constraint)
                {
                    pending.extend(self.drop_tree(self.sets[set].tree));
                }
            }
        }
    }

    /// Returns the bases of the tree's sets.
    fn drop_tree(&mut self, tree: ClosedTreeId) -> impl Iterator<Item = ConstraintId> {
        self.trees[tree].is_dropped = true;
        let sets = self.sets.items()[self.trees[tree].root_set.index()..].iter();
        let own = sets.take_while(move |set| set.tree == tree);
        own.filter_map(|set| set.base)
    }
}

//! Trials inside the blossoms of the forest.
//!
//! When no tree can grow, a walk can end only in a count constraint that has interference and lies
//! in a blossom. Such a walk enters the blossom by its stem and never leaves it (see
//! [`Blossoms`](crate::engine::sets::Blossoms)), so its trial costs only the size of the blossom.
//! A trial that succeeds removes one tree. Its neighbours grow into the room, and only the blossoms
//! that form or grow as they do are tried next.
//!
//! A blossom with a table in it is left to the rounds.

use super::record::{Ancestor, Flags};
use super::{Forest, TreeId};
use crate::engine::graph::HalfEdge;
use crate::engine::ports::PortSet;
use crate::engine::relation::Relation;
use crate::engine::tree::Searcher;
use crate::engine::trial::{Ending, Trial, Verdict};
use crate::engine::{Options, cut};
use crate::{ConstraintId, SolveError};

/// The blossom being tried.
struct Blossom {
    constraints: Vec<ConstraintId>,
    /// The ports of the variables between those constraints.
    ports: PortSet,
    stem: Option<HalfEdge>,
}

impl Forest<'_, '_> {
    /// Notes that the blossom with this `base`, which has interference in it, has formed or grown.
    pub(super) fn queue_trials(&mut self, tree: TreeId, base: Ancestor) {
        match base.constraint() {
            Some(base) => self.records[base].flags.set(Flags::INTERFERENCE_INSIDE),
            None => self.interference_at_root[tree] = true,
        }
        self.untried.push((tree, base));
    }

    /// Tries the queued blossoms and grows the trees again, until no blossom is left to try.
    pub(super) fn alternate_with_trials(&mut self, options: &Options) -> Result<(), SolveError> {
        let _span = tracing::debug_span!("trials").entered();
        let mut searcher = Searcher::new(self.graph, options);
        let mut blossom = Blossom {
            constraints: Vec::new(),
            ports: PortSet::new(self.graph.port_count()),
            stem: None,
        };
        while !self.untried.is_empty() {
            let mut untried = std::mem::take(&mut self.untried);
            untried.sort_unstable();
            untried.dedup();
            for (tree, base) in untried {
                self.journal.poll()?;
                // A blossom that has become part of a larger one is tried with that.
                if self.is_live[tree] && self.base_of(base) == base {
                    self.collect(tree, base, &mut blossom);
                    if let Some(flips) = self.try_blossom(&blossom, &mut searcher)? {
                        self.augment(tree, flips, blossom.stem)?;
                    }
                }
            }
            self.follow_all_children()?;
        }
        Ok(())
    }

    /// Replaces `blossom` by the one of `tree` that has this `base`.
    fn collect(&mut self, tree: TreeId, base: Ancestor, blossom: &mut Blossom) {
        let graph = self.graph;
        for constraint in blossom.constraints.drain(..) {
            blossom.ports.set_all(graph.ports(constraint), false);
        }
        blossom.stem =
            (base.constraint()).map(|base| HalfEdge::new(base, self.records[base].entry));
        let first = blossom.stem.unwrap_or_else(|| graph.mate(self.roots[tree]));
        blossom.constraints.push(first.constraint);
        self.records[first.constraint].flags.set(Flags::LISTED);
        let mut done = 0;
        while let Some(&constraint) = blossom.constraints.get(done) {
            done += 1;
            for port in graph.ports(constraint).iter() {
                let neighbour = graph.mate(port).constraint;
                let record = &self.records[neighbour];
                if record.tree != Some(tree) || !record.flags.has(Flags::ON_CYCLE) {
                    continue;
                }
                if self.base_of(neighbour.into()) == base {
                    blossom.ports.insert(port);
                    if !self.records[neighbour].flags.has(Flags::LISTED) {
                        self.records[neighbour].flags.set(Flags::LISTED);
                        blossom.constraints.push(neighbour);
                    }
                }
            }
        }
        for &constraint in &blossom.constraints {
            self.records[constraint].flags.clear(Flags::LISTED);
        }
    }

    /// The flips of the first trial in `blossom` that succeeds.
    fn try_blossom(
        &mut self,
        blossom: &Blossom,
        searcher: &mut Searcher,
    ) -> Result<Option<Vec<HalfEdge>>, SolveError> {
        let is_table =
            |&constraint: &ConstraintId| self.records[constraint].flags.has(Flags::TABLE);
        if blossom.constraints.iter().any(is_table) {
            return Ok(None);
        }
        for &constraint in &blossom.constraints {
            if self.records[constraint].flags.has(Flags::INTERFERENCE)
                && let Relation::Count(counts) = self.graph.relation(constraint)
            {
                for count in counts.endings(self.labeling.count(constraint)) {
                    let trial = Trial {
                        constraint,
                        ending: Ending::Count(count),
                        scope: &|port| blossom.ports.contains(port),
                        stem: blossom.stem,
                        visit_limit: None,
                    };
                    let verdict = trial.run(searcher, self.labeling, None, self.journal)?;
                    if let Verdict::Better(flips) = verdict {
                        return Ok(Some(flips));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Joins the `flips` of a trial to the way from its `stem` to the root, and repairs that root.
    fn augment(
        &mut self,
        tree: TreeId,
        flips: Vec<HalfEdge>,
        stem: Option<HalfEdge>,
    ) -> Result<(), SolveError> {
        self.journal.statistics.successful_trials += 1;
        self.walk = flips;
        self.trace_to_root(stem.and_then(|stem| self.beyond(stem.port)));
        let flips = std::mem::take(&mut self.walk);
        self.walk = cut::improve(self.graph, self.labeling, flips, self.journal)?;
        self.forget_walk();
        self.remove_tree(tree);
        self.admit_waiting_trees();
        #[cfg(test)]
        self.assert_invariants();
        Ok(())
    }
}

//! Growing the tree until it reaches another inconsistent variable or an exit.

use std::cmp::Reverse;

use super::contract::Undo;
use super::shape::{Hub, HubId, HubKind, Moves, Node, PortState, Side, Status};
use super::shape::{TableState, Visit, VisitId};
use super::{Bridge, Search, Target, Task};
use crate::engine::counts::{Counts, change};
use crate::engine::graph::{HalfEdge, SCAN_LENGTH};
use crate::engine::ports::Ports;
use crate::engine::relation::{Relation, TableRelation};
use crate::engine::tuples::Tuples;
use crate::engine::words;
use crate::{ConstraintId, SolveError};

/// The target, if a step has found one.
type Found = Result<Option<Target>, SolveError>;

impl<'a> Search<'_, 'a, '_> {
    pub(super) fn grow(&mut self) -> Found {
        let ends = [self.graph.half_edge(self.root), self.graph.mate(self.root)];
        self.tree.tasks.extend(ends.map(Task::Root));
        while let Some(task) = self.tree.tasks.pop_front() {
            self.journal.poll()?;
            let target = match task {
                Task::Root(half) => self.arrive(half)?,
                Task::Child(half) if self.port_state(half).hub.is_some() => None,
                Task::Child(half) => self.follow(half)?,
                Task::Scan {
                    constraint,
                    ports,
                    value,
                } => self.scan(constraint, ports, value)?,
            };
            if target.is_some() {
                return Ok(target);
            }
            #[cfg(test)]
            self.assert_is_f_dag();
        }
        Ok(None)
    }

    /// Follows the next children of a count constraint, and queues the rest again.
    fn scan(&mut self, constraint: ConstraintId, mut ports: Ports, value: bool) -> Found {
        for _ in 0..SCAN_LENGTH {
            let Some(port) = self.labeling.values().first_with(ports, value) else {
                return Ok(None);
            };
            ports = ports.after(port);
            if self.may_flip(port)
                && let Some(target) = self.follow(HalfEdge::new(constraint, port))?
            {
                return Ok(Some(target));
            }
        }
        self.tree.tasks.push_back(Task::Scan {
            constraint,
            ports,
            value,
        });
        Ok(None)
    }

    /// Crosses the variable of the port `child`.
    fn follow(&mut self, child: HalfEdge) -> Found {
        let mate = self.graph.mate(child.port);
        let gives_up =
            self.tree.clock >= self.time_limit && self.status[mate.constraint] == Status::Outside;
        if !self.labeling.is_inconsistent(child.port) && !gives_up {
            self.arrive(mate)
        } else if self.is_root(child.port) {
            Ok(self.close_cycle(child))
        } else {
            Ok(Some(self.target_at(self.child_side(child))))
        }
    }

    fn target_at(&mut self, side: Side) -> Target {
        let node = self.node_of(side);
        Target { node, side }
    }

    /// Comes to `half` over its variable. Bridges that this uncovers are contracted at once.
    fn arrive(&mut self, half: HalfEdge) -> Found {
        Ok(match self.status[half.constraint] {
            Status::Count(hub) if self.is_member(half, hub) => self.close_cycle(half),
            Status::Count(_) | Status::Closed => None,
            Status::Table(_) => self.arrive_at_table(half),
            Status::Outside => match self.graph.relation(half.constraint) {
                Relation::Count(counts) => self.visit_count(half, counts),
                Relation::Table(table) => {
                    self.add_table(half.constraint, table)?;
                    self.arrive_at_table(half)
                }
            },
        })
    }

    fn arrive_at_table(&mut self, half: HalfEdge) -> Option<Target> {
        let state = self.port_state(half);
        if state.hub.is_some() || state.visit.is_some() {
            None
        } else if state.parent.is_some() {
            self.close_cycle(half)
        } else {
            self.visit_table(half)
                .or_else(|| self.contract_pending_bridges())
        }
    }

    fn close_cycle(&mut self, bridge: HalfEdge) -> Option<Target> {
        self.contract(bridge)
            .or_else(|| self.contract_pending_bridges())
    }

    fn contract_pending_bridges(&mut self) -> Option<Target> {
        while let Some(Reverse(bridge)) = self.tree.bridges.pop() {
            if self.port_state(bridge.half).hub == bridge.hub
                && let Some(target) = self.contract(bridge.half)
            {
                return Some(target);
            }
        }
        None
    }

    /// Reports a visit by `entry`, and returns its time.
    fn start_visit(&mut self, entry: HalfEdge) -> u32 {
        self.journal.grow(|| self.root, entry.port);
        self.tree.clock += Visit::DURATION;
        self.tree.clock
    }

    fn is_on_trial(&self, constraint: ConstraintId) -> bool {
        self.trial
            .is_some_and(|trial| trial.constraint == constraint)
    }

    fn visit_count(&mut self, entry: HalfEdge, counts: &Counts) -> Option<Target> {
        let value = self.labeling.value(entry.port);
        let count = i64::from(self.labeling.count(entry.constraint));
        // The constraint on trial has to keep its count.
        let takes_both =
            counts.spans(count + 2 * change(value)) && !self.is_on_trial(entry.constraint);
        let (kind, time) = (
            HubKind::Count { entry, takes_both },
            self.start_visit(entry),
        );
        let hub = self
            .tree
            .hubs
            .push(Hub::new(kind, Some(Side::CountBase(entry)), time));
        self.status[entry.constraint] = Status::Count(hub);
        self.tree.constraints.push(entry.constraint);
        self.queue_class(entry, !value);
        if takes_both {
            self.queue_class(entry, value);
        }
        self.count_exit(entry.constraint, hub, value)
    }

    /// The exit at a count constraint, if one port that holds `value` may flip alone. A trial has
    /// no exits, as its relations are even.
    pub(super) fn count_exit(
        &mut self,
        constraint: ConstraintId,
        hub: HubId,
        value: bool,
    ) -> Option<Target> {
        let Relation::Count(counts) = self.graph.relation(constraint) else {
            return None;
        };
        let count = i64::from(self.labeling.count(constraint));
        (self.trial.is_none() && counts.allows(count + change(value)))
            .then(|| self.target_at(Side::Exit(constraint, Some(hub))))
    }

    /// Queues the ports that hold `value`, from the entry round to the port before it.
    pub(super) fn queue_class(&mut self, entry: HalfEdge, value: bool) {
        let (constraint, all) = (entry.constraint, self.graph.ports(entry.constraint));
        for ports in [all.after(entry.port), all.before(entry.port)] {
            if let Some(first) = self.labeling.values().first_with(ports, value) {
                let ports = ports.starting_at(first);
                self.tree.tasks.push_back(Task::Scan {
                    constraint,
                    ports,
                    value,
                });
            }
        }
    }

    /// Lists the moves of a table when the tree first reaches it.
    fn add_table(
        &mut self,
        constraint: ConstraintId,
        table: &'a TableRelation,
    ) -> Result<(), SolveError> {
        let ports = self.graph.ports(constraint);
        self.labeling.values().read(ports, &mut self.tree.scratch);
        self.closed_ports.read(ports, &mut self.tree.scratch_mask);
        let tuples = match self.trial {
            None => table.searched_from(&self.tree.scratch)?,
            Some(_) => self.restrict_to_trial(constraint, table)?,
        };
        let tree = &mut *self.tree;
        let (current, fixed) = (&tree.scratch, &tree.scratch_mask);
        let (start, parity) = (tree.move_words.len(), words::count_ones(current) % 2);
        for tuple in tuples.iter() {
            if words::distance_within(tuple, current, fixed) == 0
                && (self.trial.is_none() || words::count_ones(tuple) % 2 == parity)
            {
                (tree.move_words).extend(tuple.iter().zip(current).map(|(a, b)| a ^ b));
            }
        }
        let moves = Moves {
            start,
            end: tree.move_words.len(),
            width: current.len(),
        };
        let first_port = tree.port_states.next_id();
        self.status[constraint] = Status::Table(tree.tables.push(TableState { first_port, moves }));
        tree.constraints.push(constraint);
        tree.port_states
            .extend(ports.iter().map(|_| PortState::default()));
        Ok(())
    }

    /// Adds the ports that the trial fixes to the scratch mask, and returns the tuples to search
    /// in. Those are the cover of the tuple from before the trial, whatever it has flipped since.
    fn restrict_to_trial(
        &mut self,
        constraint: ConstraintId,
        table: &'a TableRelation,
    ) -> Result<&'a Tuples, SolveError> {
        let is_on_trial = self.is_on_trial(constraint);
        for (position, port) in self.graph.ports(constraint).iter().enumerate() {
            if (is_on_trial || !self.may_flip(port)) && !self.closed_ports.contains(port) {
                words::toggle(&mut self.tree.scratch_mask, position);
            }
        }
        if is_on_trial {
            return Ok(&table.tuples);
        }
        if let Some(cover) = self.trial_covers.get(&constraint) {
            return Ok(cover);
        }
        let cover = table.searched_from(&self.tree.scratch)?;
        self.trial_covers.insert(constraint, cover);
        Ok(cover)
    }

    fn visit_table(&mut self, entry: HalfEdge) -> Option<Target> {
        let time = self.start_visit(entry);
        let visit = self.tree.visits.push(Visit { entry, time });
        let state = self.port_state_id(entry);
        self.tree.port_states[state].visit = Some(visit);
        self.expand(visit)
    }

    /// Makes `visit` the parent of every port that it is the earliest visit to reach.
    pub(super) fn expand(&mut self, visit: VisitId) -> Option<Target> {
        let entry = self.tree.visits[visit].entry;
        let (constraint, ports) = (entry.constraint, self.graph.ports(entry.constraint));
        let position = ports.position(entry.port);
        for range in self.tree.tables[self.table_id(constraint)].moves.iter() {
            let flips = &self.tree.move_words[range];
            if !words::get(flips, position) || words::count_ones(flips) > 2 {
                continue;
            }
            let Some(other) = words::ones(flips).find(|&other| other != position) else {
                return Some(Target {
                    node: Node::Visit(visit),
                    side: Side::Exit(constraint, None),
                });
            };
            self.reach(visit, HalfEdge::new(constraint, ports.at(other)));
        }
        None
    }

    /// Makes `visit` the parent of `half`, unless an earlier visit is.
    fn reach(&mut self, visit: VisitId, half: HalfEdge) {
        let id = self.port_state_id(half);
        let state = self.tree.port_states[id];
        match (state.parent, state.visit) {
            (None, None) => self.tree.tasks.push_back(Task::Child(half)),
            (None, Some(own)) => self.tree.bridges.push(Reverse(Bridge {
                time: self.tree.visits[own].time,
                half,
                hub: state.hub,
            })),
            // The port moves to this visit, and takes its subtree along.
            (Some(parent), _) if parent > visit => {
                let parent_is_merged =
                    self.port_state(self.tree.visits[parent].entry).visit != Some(parent);
                self.journal.statistics.moved_ports += u64::from(!parent_is_merged);
                self.tree.trail.push(Undo::Port(id, state));
            }
            (Some(_), _) => return,
        }
        self.tree.port_states[id].parent = Some(visit);
    }
}

//! Growing the tree until it reaches another inconsistent link or an exit.

use std::cmp::Reverse;

use super::contract::Undo;
use super::shape::{Base, Hub, HubKind, Moves, Place, Side, Site, Slot, Visit};
use super::{Bridge, CLOSED, EXIT, End, NONE, Run, Target, Task};
use crate::SolveError;
use crate::engine::bits;
use crate::engine::counts::{Counts, change};
use crate::engine::network::SCAN_LENGTH;
use crate::engine::rule::{Rule, TableRule};

type Outcome = Result<Option<Target>, SolveError>;

impl<'a> Run<'_, 'a, '_> {
    pub(super) fn grow(&mut self) -> Outcome {
        let ends = [
            self.network.end(self.tree.root),
            self.network.mate(self.tree.root),
        ];
        self.tree.tasks.extend(ends.map(Task::Root));
        while let Some(task) = self.tree.tasks.pop_front() {
            self.journal.poll()?;
            let target = match task {
                Task::Root(end) => self.arrive(end)?,
                Task::Child(end) if self.slot(end).hub != NONE => None,
                Task::Child(end) => self.follow(end)?,
                Task::Scan {
                    node,
                    value,
                    from,
                    to,
                } => self.scan(node, value, from, to)?,
            };
            if target.is_some() {
                return Ok(target);
            }
        }
        Ok(None)
    }

    fn scan(&mut self, node: u32, value: bool, mut from: u32, to: u32) -> Outcome {
        for _ in 0..SCAN_LENGTH {
            let Some(port) = bits::next_with(self.marking.values(), from..to, value) else {
                return Ok(None);
            };
            from = port + 1;
            if self
                .trial
                .is_none_or(|trial| trial.scope.contains(port as usize))
                && let Some(target) = self.follow(End { node, port })?
            {
                return Ok(Some(target));
            }
        }
        self.tree.tasks.push_back(Task::Scan {
            node,
            value,
            from,
            to,
        });
        Ok(None)
    }

    /// Follows the link at the child port `end`.
    fn follow(&mut self, end: End) -> Outcome {
        let mate = self.network.mate(end.port);
        let escapes = self.tree.clock >= self.deadline && self.local[mate.node as usize] == NONE;
        if !self.marking.is_broken(end.port) && !escapes {
            self.arrive(mate)
        } else if self.is_root(end.port) {
            Ok(self.close_cycle(end))
        } else {
            let side = self.child_side(end);
            Ok(Some(Target {
                place: self.place_of(side),
                side,
            }))
        }
    }

    /// Comes to `end` over its link. Bridges that this uncovers are handled before returning.
    fn arrive(&mut self, end: End) -> Outcome {
        let local = self.local[end.node as usize];
        match self.network.rule(end.node) {
            Rule::Count(counts) if local == NONE => Ok(self.enter_count(end, counts)),
            Rule::Count(_) if local != CLOSED && self.is_member(end) => Ok(self.close_cycle(end)),
            Rule::Count(_) => Ok(None),
            Rule::Table(table) => {
                if local == NONE {
                    self.touch(end.node, table)?;
                }
                let slot = self.slot(end);
                Ok(if slot.hub != NONE || slot.visit != NONE {
                    None
                } else if slot.parent != NONE {
                    self.close_cycle(end)
                } else {
                    self.enter_table(end).or_else(|| self.handle_bridges())
                })
            }
        }
    }

    fn close_cycle(&mut self, bridge: End) -> Option<Target> {
        self.contract(bridge).or_else(|| self.handle_bridges())
    }

    /// Contracts the pending bridges, in the order of their own visits.
    fn handle_bridges(&mut self) -> Option<Target> {
        while let Some(Reverse(bridge)) = self.tree.bridges.pop() {
            if self.slot(bridge.end).hub == bridge.hub
                && let Some(target) = self.contract(bridge.end)
            {
                return Some(target);
            }
        }
        None
    }

    fn tick(&mut self, entry: End) -> u32 {
        self.journal.grow(|| self.tree.root, entry.port);
        self.tree.clock += 2;
        self.tree.clock
    }

    fn enter_count(&mut self, entry: End, counts: &Counts) -> Option<Target> {
        let restricted = self.trial.filter(|trial| trial.node == entry.node);
        let counts = restricted
            .and_then(|trial| trial.counts.as_ref())
            .unwrap_or(counts);
        let value = self.marking.value(entry.port);
        let count = i64::from(self.marking.count(entry.node));
        let both = counts.spans(count + 2 * change(value));
        let (hub, time) = (self.tree.hubs.len() as u32, self.tick(entry));
        self.tree
            .hubs
            .push(Hub::new(HubKind::Count { both }, Base::Entry(entry), time));
        self.local[entry.node as usize] = hub;
        self.tree.nodes.push(entry.node);
        self.queue_class(entry, !value);
        if both {
            self.queue_class(entry, value);
        }
        self.count_exit(entry.node, value)
    }

    /// The end of the search at a count node, if one port that holds `value` may flip alone.
    pub(super) fn count_exit(&mut self, node: u32, value: bool) -> Option<Target> {
        let Rule::Count(counts) = self.network.rule(node) else {
            return None;
        };
        let count = i64::from(self.marking.count(node));
        (self.trial.is_none() && counts.allows(count + change(value))).then(|| {
            let side = self.child_side(End { node, port: EXIT });
            Target {
                place: self.place_of(side),
                side,
            }
        })
    }

    /// Queues the ports that hold `value`, from the entry round to the port before it.
    pub(super) fn queue_class(&mut self, entry: End, value: bool) {
        let (node, ports) = (entry.node, self.network.ports(entry.node));
        for (from, to) in [(entry.port + 1, ports.end), (ports.start, entry.port)] {
            if let Some(from) = bits::next_with(self.marking.values(), from..to, value) {
                self.tree.tasks.push_back(Task::Scan {
                    node,
                    value,
                    from,
                    to,
                });
            }
        }
    }

    /// Whether `end`, at a count node of this tree, is a child there.
    pub(super) fn is_member(&self, end: End) -> bool {
        let hub = self.hub(self.local[end.node as usize]);
        let (Base::Entry(entry), HubKind::Count { both }) = (hub.base, hub.kind) else {
            return false;
        };
        let opposite = self.marking.value(end.port) != self.marking.value(entry.port);
        end != entry && (opposite || both || hub.outer != NONE)
    }

    /// Lists the moves of a table on its first contact with the tree.
    fn touch(&mut self, node: u32, table: &'a TableRule) -> Result<(), SolveError> {
        let (ports, tree) = (self.network.ports(node), &mut *self.tree);
        self.marking.read_row(self.network, node, &mut tree.row);
        bits::extract(self.frozen, ports.clone(), &mut tree.mask);
        let rows = match self.trial {
            None => table.searched_from(&tree.row)?,
            Some(trial) => {
                for port in ports.clone() {
                    let fixed = node == trial.node || !trial.scope.contains(port as usize);
                    if fixed && !bits::get(&tree.mask, port - ports.start) {
                        bits::toggle(&mut tree.mask, port - ports.start);
                    }
                }
                match self.pinned.get(&node) {
                    Some(rows) => rows,
                    None if node == trial.node => &table.rows,
                    None => *self
                        .pinned
                        .entry(node)
                        .or_insert(table.searched_from(&tree.row)?),
                }
            }
        };
        let (start, parity) = (tree.words.len(), bits::count_ones(&tree.row) % 2);
        for row in rows.iter() {
            if bits::distance_within(row, &tree.row, &tree.mask) == 0
                && (self.trial.is_none() || bits::count_ones(row) % 2 == parity)
            {
                tree.words
                    .extend(row.iter().zip(&tree.row).map(|(a, b)| a ^ b));
            }
        }
        let moves = Moves {
            start,
            end: tree.words.len(),
            width: tree.row.len(),
        };
        self.local[node as usize] = tree.sites.len() as u32;
        tree.nodes.push(node);
        tree.sites.push(Site {
            first_slot: tree.slots.len() as u32,
            moves,
        });
        tree.slots.extend(ports.map(|_| Slot::UNTOUCHED));
        Ok(())
    }

    fn enter_table(&mut self, entry: End) -> Option<Target> {
        let (visit, time) = (self.tree.visits.len() as u32, self.tick(entry));
        self.tree.visits.push(Visit { entry, time });
        let slot = self.slot_index(entry);
        self.tree.slots[slot].visit = visit;
        self.expand(visit)
    }

    /// Makes `visit` the parent of every port that it is the earliest visit to reach.
    pub(super) fn expand(&mut self, visit: u32) -> Option<Target> {
        let entry = self.tree.visits[visit as usize].entry;
        let (node, position) = (entry.node, self.position(entry));
        for row in self.site(node).moves.rows() {
            let row = &self.tree.words[row];
            if !bits::get(row, position) || bits::count_ones(row) > 2 {
                continue;
            }
            let Some(other) = bits::ones(row).find(|&other| other != position) else {
                let side = Side::Table(End { node, port: EXIT });
                return Some(Target {
                    place: Place::Visit(visit),
                    side,
                });
            };
            self.reach(
                visit,
                End {
                    node,
                    port: entry.port - position + other,
                },
            );
        }
        None
    }

    fn reach(&mut self, visit: u32, end: End) {
        let index = self.slot_index(end);
        let slot = self.tree.slots[index];
        if slot.parent == NONE {
            if slot.visit == NONE {
                self.tree.tasks.push_back(Task::Child(end));
            } else {
                let due = self.time(Place::Visit(slot.visit));
                self.tree.bridges.push(Reverse(Bridge {
                    due,
                    end,
                    hub: slot.hub,
                }));
            }
        } else if self.time(Place::Visit(slot.parent)) > self.time(Place::Visit(visit)) {
            let old_entry = self.slot(self.tree.visits[slot.parent as usize].entry);
            self.journal.statistics.moved_ports += u64::from(old_entry.visit == slot.parent);
            self.tree.trail.push(Undo::Slot(index, slot));
        } else {
            return;
        }
        self.tree.slots[index].parent = visit;
    }
}

//! Contracting a cycle in place.
//!
//! Flipping the stem, contracting and flipping the stem back leaves the labeling as it was, so
//! only relations change: at each table on the cycle, its ports on the cycle merge into one.

use std::ops::Range;

use super::shape::{Base, Hub, HubKind, Moves, Place, Side, Slot, Visit};
use super::{End, NONE, Run, Target};
use crate::engine::bits;

/// What lifting needs in order to undo a contraction.
#[derive(Clone)]
pub(super) struct Blossom {
    pub hub: u32,
    pub bridge: u32,
    /// In `Tree::cycles`, starting at the top, where the two sides meet.
    pub cycle: Range<usize>,
    /// The bridge comes after this many steps beyond the top.
    pub turn: usize,
    /// In `Tree::merges`.
    pub merges: Range<usize>,
    /// The length of the trail right after the contraction.
    pub mark: usize,
}

/// A place on a cycle, with the sides by which the cycle comes in and goes out.
#[derive(Clone, Copy)]
pub(super) struct CycleStep {
    pub place: Place,
    pub sides: [Side; 2],
}

/// A table on a cycle.
#[derive(Clone, Copy)]
pub(super) struct Merge {
    pub merged: End,
    pub moves_before: Moves,
}

/// An overwritten value.
pub(super) enum Undo {
    Slot(usize, Slot),
    Visit(u32, Visit),
}

impl Run<'_, '_, '_> {
    /// Contracts the cycle closed by `bridge`, a child port whose link is reached from both sides.
    pub(super) fn contract(&mut self, bridge: End) -> Option<Target> {
        let sides = [self.child_side(bridge), self.across(bridge)];
        let places = sides.map(|side| self.place_of(side));
        // A link between two members of one blossom reaches nothing new.
        if let (Place::Hub(hub), true) = (places[0], places[0] == places[1])
            && self.hub(hub).kind == HubKind::Blossom
        {
            return None;
        }
        let first_step = self.tree.cycles.len();
        let turn = self.climb(places, sides);
        let cycle = first_step..self.tree.cycles.len();
        self.report(bridge, cycle.clone());

        let hub = self.tree.hubs.len() as u32;
        let top = self.tree.cycles[first_step];
        let first_merge = self.tree.merges.len();
        let visits = self.merge_tables(cycle.clone(), hub);
        let merges = first_merge..self.tree.merges.len();
        let (base, time) = match top.place {
            Place::Hub(inner) => (self.hub(inner).base, self.hub(inner).time),
            Place::Visit(_) => {
                let mut merged = self.tree.merges[merges.clone()]
                    .iter()
                    .map(|merge| merge.merged);
                let base = merged.find(|end| end.node == top.sides[0].end().node);
                (
                    base.map_or(Base::Root, Base::Merged),
                    self.time(top.place) + 1,
                )
            }
        };
        self.tree.hubs.push(Hub::new(HubKind::Blossom, base, time));
        let mark = self.tree.trail.len();
        let blossom = Blossom {
            hub,
            bridge: bridge.port,
            cycle: cycle.clone(),
            turn,
            merges,
            mark,
        };
        self.tree.blossoms.push(blossom);

        let mut count_exit = None;
        for step in cycle {
            if let Place::Hub(inner) = self.tree.cycles[step].place {
                count_exit = count_exit.or(self.absorb(inner, hub));
            }
        }
        visits
            .into_iter()
            .find_map(|visit| self.expand(visit))
            .or(count_exit)
    }

    /// Appends the cycle through the link between `sides`, and returns its turn. Parents are
    /// earlier than their children, so climbing the later side never passes the top.
    fn climb(&mut self, mut places: [Place; 2], mut sides: [Side; 2]) -> usize {
        let first_step = self.tree.cycles.len();
        let mut second_half = Vec::new();
        while places[0] != places[1] {
            let later = usize::from(self.time(places[1]) > self.time(places[0]));
            let Some((lower, upper)) = self.above(places[later]) else {
                break;
            };
            let place = places[later];
            if later == 0 {
                self.tree.cycles.push(CycleStep {
                    place,
                    sides: [lower, sides[0]],
                });
            } else {
                second_half.push(CycleStep {
                    place,
                    sides: [sides[1], lower],
                });
            }
            (places[later], sides[later]) = (self.place_of(upper), upper);
        }
        let turn = self.tree.cycles.len() - first_step;
        self.tree.cycles.push(CycleStep {
            place: places[0],
            sides: [sides[1], sides[0]],
        });
        self.tree.cycles[first_step..].reverse();
        self.tree.cycles.append(&mut second_half);
        turn
    }

    fn report(&mut self, bridge: End, cycle: Range<usize>) {
        let steps = &self.tree.cycles[cycle];
        let kind = |step: &CycleStep| match step.place {
            Place::Hub(hub) => Some(&self.tree.hubs[hub as usize]),
            Place::Visit(_) => None,
        };
        let statistics = &mut self.journal.statistics;
        if kind(&steps[0]).is_some_and(|hub| matches!(hub.base, Base::Root)) {
            statistics.variable_blossoms += 1;
        } else {
            statistics.constraint_blossoms += 1;
        }
        let nested = steps
            .iter()
            .filter_map(kind)
            .any(|hub| hub.kind == HubKind::Blossom);
        statistics.nested_blossoms += u64::from(nested);
        let nodes = steps.iter().map(|step| step.sides[0].end().node);
        self.journal.contract(self.tree.root, bridge.port, nodes);
    }

    /// Puts `inner` inside the blossom `hub`. At a count node this unlocks the entry's class,
    /// which a walk reaches by coming back round the cycle into a child; it may also end there.
    fn absorb(&mut self, inner: u32, hub: u32) -> Option<Target> {
        let record = &mut self.tree.hubs[inner as usize];
        (record.outer, record.leader) = (hub, hub);
        let (HubKind::Count { both: false }, Base::Entry(entry)) = (record.kind, record.base)
        else {
            return None;
        };
        let value = self.marking.value(entry.port);
        self.queue_class(entry, value);
        self.count_exit(entry.node, !value)
    }

    /// Merges the ports on the cycle, table by table, and returns the visits to expand again.
    fn merge_tables(&mut self, cycle: Range<usize>, hub: u32) -> Vec<u32> {
        let steps = &self.tree.cycles[cycle];
        let top = steps[0];
        let at_tables = steps
            .iter()
            .filter(|step| matches!(step.place, Place::Visit(_)));
        let mut ends: Vec<End> = at_tables
            .flat_map(|step| step.sides.map(Side::end))
            .collect();
        ends.sort_unstable();
        let groups = ends.chunk_by(|a, b| a.node == b.node);
        let repeats = groups.clone().any(|group| group.len() > 2);
        self.journal.statistics.repeated_constraints += u64::from(repeats);
        groups
            .map(|group| match top.place {
                Place::Visit(visit) if top.sides[1].end().node == group[0].node => {
                    self.merge_moves(group, Some(top.sides[1].end()));
                    self.merge_slots(
                        group,
                        Slot {
                            parent: visit,
                            hub,
                            ..Slot::UNTOUCHED
                        },
                    );
                    visit
                }
                _ => {
                    self.merge_moves(group, None);
                    self.merge_entries(group, hub)
                }
            })
            .collect()
    }

    /// Away from the base, the merged port becomes the entry of the earliest merged visit.
    fn merge_entries(&mut self, group: &[End], hub: u32) -> u32 {
        // Visits are numbered in order of time, and `NONE` is above them all.
        let visit = group
            .iter()
            .fold(NONE, |earliest, &end| earliest.min(self.slot(end).visit));
        self.merge_slots(
            group,
            Slot {
                visit,
                hub,
                ..Slot::UNTOUCHED
            },
        );
        let record = &mut self.tree.visits[visit as usize];
        self.tree.trail.push(Undo::Visit(visit, *record));
        record.entry = group[0];
        visit
    }

    fn merge_slots(&mut self, group: &[End], merged: Slot) {
        for &end in group {
            let index = self.slot_index(end);
            let gone = Slot {
                hub: merged.hub,
                ..Slot::UNTOUCHED
            };
            let new = if end == group[0] { merged } else { gone };
            let old = std::mem::replace(&mut self.tree.slots[index], new);
            self.tree.trail.push(Undo::Slot(index, old));
        }
    }

    /// Away from the base, the merged port flips when exactly one of `group` does. At the base,
    /// with `first` one of its two children on the cycle, it flips when just `first` does, and
    /// stays when none does or when `first` and one other do.
    fn merge_moves(&mut self, group: &[End], first: Option<End>) {
        let (merged, node) = (group[0], group[0].node);
        let (before, start) = (self.site(node).moves, self.network.ports(node).start);
        let tree = &mut *self.tree;
        for (row, ends) in [(&mut tree.mask, group), (&mut tree.row, first.as_slice())] {
            row.clear();
            row.resize(before.width, 0);
            ends.iter()
                .for_each(|end| bits::toggle(row, end.port - start));
        }
        let mut after = Moves {
            start: tree.words.len(),
            ..before
        };
        for row in before.rows() {
            let away = bits::distance_within(&tree.words[row.clone()], &tree.row, &tree.mask);
            if away <= 1 {
                let at = tree.words.len();
                tree.words.extend_from_within(row);
                let row = &mut tree.words[at..];
                row.iter_mut()
                    .zip(&tree.mask)
                    .for_each(|(word, mask)| *word &= !mask);
                if (away == 1) != first.is_some() {
                    bits::toggle(row, merged.port - start);
                }
            }
        }
        after.end = tree.words.len();
        tree.sites[self.local[node as usize] as usize].moves = after;
        tree.merges.push(Merge {
            merged,
            moves_before: before,
        });
    }
}

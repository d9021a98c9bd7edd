//! Starting labelings.
//!
//! The greedy start settles one constraint at a time. A constraint keeps the values that its
//! settled neighbours gave to the variables it shares with them, as far as its relation allows, and
//! chooses the rest. Constraints with no choice left go first, as in Karp and Sipser's rule for
//! matchings, and then those with little choice. The searches repair what is left inconsistent.

#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::counts::Counts;
use super::graph::{ConstraintGraph, LOOKAHEAD};
use super::ports::{PortSet, Ports};
use super::relation::Relation;
use super::tuples::Tuples;
use super::words;
use crate::collections::IdVec;
use crate::{ConstraintId, Port};

const CONSTRAINTS_BETWEEN_POLLS: usize = 1024;

/// Constraints with at most this much slack are settled before the rest.
const URGENT_SLACK: usize = 2;

/// Each constraint takes the first tuple that its relation allows.
pub(super) fn plain(graph: ConstraintGraph) -> PortSet {
    let mut values = PortSet::new(graph.port_count());
    for constraint in graph.constraints() {
        let ports = graph.ports(constraint);
        match graph.relation(constraint) {
            // The extra constraint of a free variable agrees with the real one.
            Relation::Count(counts) if ports.len() == 1 && counts.min < counts.max => {
                let far = graph.far_end(ports.start);
                values.set(
                    ports.start,
                    values.contains(far.mate().port) != far.is_opposite(),
                );
            }
            Relation::Count(counts) => {
                values.set_all(Ports::new(ports.start, counts.min as usize), true);
            }
            Relation::Table(table) => {
                words::ones(table.tuples.get(0)).for_each(|i| values.insert(ports.at(i)));
            }
        }
    }
    values
}

/// Stops early, with an unfinished result, once `abandoned` returns true.
pub(super) fn greedy(graph: ConstraintGraph, abandoned: &dyn Fn() -> bool) -> PortSet {
    let mut greedy = Greedy::new(graph);
    let mut in_order = graph.constraints();
    'settling: while !abandoned() {
        for _ in 0..CONSTRAINTS_BETWEEN_POLLS {
            let Some(constraint) = greedy.most_urgent().or_else(|| in_order.next()) else {
                break 'settling;
            };
            greedy.settle(constraint);
        }
    }
    greedy.values
}

/// What a constraint has left to choose. A port is *open* while its mate is not settled.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Choice {
    first_port: Port,
    /// The number of open ports, or `SETTLED`. An `Option` would double the size.
    open: u32,
    /// The fewest and the most ones that the open ports should hold. A table has no bounds.
    fewest: i32,
    most: i32,
}

impl Choice {
    const SETTLED: u32 = u32::MAX;

    #[inline]
    fn is_settled(self) -> bool {
        self.open == Self::SETTLED
    }

    /// 0 if the open ports are forced; otherwise it grows with the choice that is left.
    #[inline]
    fn slack(self) -> usize {
        let open = self.open as i32;
        let (zeros, ones) = (open - self.fewest.max(0), self.most.min(open));
        if zeros <= 0 || ones <= 0 || open <= 1 {
            0
        } else {
            zeros.max(ones) as usize
        }
    }

    /// The share of the open ports that should hold 1.
    #[inline]
    fn share_of_ones(self) -> f32 {
        let open = self.open as i32;
        (self.fewest.clamp(0, open) + self.most.clamp(0, open)) as f32 / (2 * open) as f32
    }

    #[inline]
    fn open_ports(self, decided: &PortSet) -> impl Iterator<Item = Port> {
        // The number of open ports ends the search, which saves looking up the last port.
        let mut rest = Ports {
            start: self.first_port,
            end: Port(u32::MAX),
        };
        (0..self.open).map_while(move |_| {
            let port = decided.first_with(rest, false)?;
            rest = rest.after(port);
            Some(port)
        })
    }
}

struct Greedy<'a> {
    graph: ConstraintGraph<'a>,
    values: PortSet,
    /// Ports whose mate is settled; `values` holds the value that would agree with it.
    decided: PortSet,
    choices: IdVec<ConstraintId, Choice>,
    /// Constraints with no slack, in the order in which they lost it.
    forced: VecDeque<ConstraintId>,
    /// Constraints by slack, from 1. One is listed again each time its slack changes.
    urgent: [Vec<ConstraintId>; URGENT_SLACK],
    /// The open ports of the constraint being settled, each after its mate's preference for it to
    /// hold 1, which lies between 0 and 1.
    preferences: Vec<(f32, Port)>,
    scratch: [Vec<u64>; 2],
}

impl<'a> Greedy<'a> {
    fn new(graph: ConstraintGraph<'a>) -> Self {
        let mut forced = VecDeque::new();
        let choices = graph.constraints().map(|constraint| {
            let ports = graph.ports(constraint);
            let (fewest, most) = match graph.relation(constraint) {
                Relation::Count(counts) => (counts.min as i32, counts.max as i32),
                Relation::Table(_) => (0, i32::MAX),
            };
            let choice = Choice {
                first_port: ports.start,
                open: ports.len() as u32,
                fewest,
                most,
            };
            // A lone port that may take either value should follow its mate, not lead it.
            if choice.slack() == 0 && (choice.open != 1 || fewest == most) {
                forced.push_back(constraint);
            }
            choice
        });
        Self {
            graph,
            values: PortSet::new(graph.port_count()),
            decided: PortSet::new(graph.port_count()),
            choices: choices.collect(),
            forced,
            urgent: Default::default(),
            preferences: Vec::new(),
            scratch: Default::default(),
        }
    }

    #[inline]
    fn most_urgent(&mut self) -> Option<ConstraintId> {
        let Some(constraint) = self.forced.pop_front() else {
            return self.urgent.iter_mut().find_map(Vec::pop);
        };
        if let Some(&soon) = self.forced.get(2 * LOOKAHEAD) {
            self.choices.prefetch(soon);
        }
        if let Some(&soon) = self.forced.get(LOOKAHEAD) {
            self.graph.prefetch_far_end(self.choices[soon].first_port);
        }
        if let Some(&soon) = self.forced.get(LOOKAHEAD / 2) {
            self.prefetch_neighbours(self.choices[soon]);
        }
        Some(constraint)
    }

    #[inline]
    fn prefetch_neighbours(&self, choice: Choice) {
        if !choice.is_settled() {
            for port in choice.open_ports(&self.decided).take(LOOKAHEAD) {
                self.prefetch_mate(port);
            }
        }
    }

    /// The mate's own far end is fetched too, as those of its whole constraint lie beside it.
    #[inline]
    fn prefetch_mate(&self, port: Port) {
        let mate = self.graph.mate(port);
        self.choices.prefetch(mate.constraint);
        self.graph.prefetch_far_end(mate.port);
        self.decided.prefetch(mate.port);
        self.values.prefetch(mate.port);
    }

    #[inline]
    fn settle(&mut self, constraint: ConstraintId) {
        let choice = self.choices[constraint];
        if choice.is_settled() {
            return;
        }
        self.choices[constraint].open = Choice::SETTLED;
        self.preferences.clear();
        for port in choice.open_ports(&self.decided) {
            self.prefetch_mate(port);
            self.preferences.push((0.0, port));
        }
        if choice.fewest == choice.most && (0..=choice.open as i32).contains(&choice.fewest) {
            if 0 < choice.fewest && choice.fewest < choice.open as i32 {
                self.gather_preferences();
            }
            self.set_most_preferred(choice.fewest as usize);
        } else {
            match self.graph.relation(constraint) {
                Relation::Count(counts) => self.choose_count(constraint, counts, choice),
                Relation::Table(table) => self.choose_tuple(constraint, &table.tuples),
            }
        }
        for index in 0..self.preferences.len() {
            self.decide_mate(self.preferences[index].1);
        }
    }

    /// Gives the mate of `port` the value that agrees with it, unless its constraint is settled.
    #[inline]
    fn decide_mate(&mut self, port: Port) {
        let far = self.graph.far_end(port);
        let mate = far.mate();
        let choice = &mut self.choices[mate.constraint];
        if choice.is_settled() {
            return;
        }
        let value = self.values.contains(port) != far.is_opposite();
        self.decided.insert(mate.port);
        if value {
            self.values.insert(mate.port);
        }
        choice.open -= 1;
        choice.fewest -= i32::from(value);
        choice.most -= i32::from(value);
        match choice.slack() {
            0 => self.forced.push_back(mate.constraint),
            slack @ 1..=URGENT_SLACK => self.urgent[slack - 1].push(mate.constraint),
            _ => {}
        }
    }

    #[inline]
    fn gather_preferences(&mut self) {
        for (preference, port) in &mut self.preferences {
            let far = self.graph.far_end(*port);
            let choice = self.choices[far.mate().constraint];
            let share = if choice.is_settled() {
                0.5
            } else {
                choice.share_of_ones()
            };
            *preference = if far.is_opposite() {
                1.0 - share
            } else {
                share
            };
        }
    }

    /// Gives a 1 to the `count` open ports whose mates prefer it most.
    #[inline]
    fn set_most_preferred(&mut self, count: usize) {
        if 0 < count && count < self.preferences.len() {
            let order = |a: &(f32, Port), b: &(f32, Port)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
            self.preferences.select_nth_unstable_by(count - 1, order);
        }
        for &(_, port) in &self.preferences[..count] {
            self.values.insert(port);
        }
    }

    /// Takes the allowed count that is nearest to what the neighbours prefer.
    fn choose_count(&mut self, constraint: ConstraintId, counts: &Counts, choice: Choice) {
        self.gather_preferences();
        let decided_ones = i64::from(counts.min) - i64::from(choice.fewest);
        let within_reach = decided_ones..=decided_ones + i64::from(choice.open);
        let preferred = decided_ones as f32 + self.preferences.iter().map(|p| p.0).sum::<f32>();
        let near = (preferred.round() as i64).clamp(decided_ones, *within_reach.end());
        let near = near.clamp(counts.min.into(), counts.max.into());
        let leans_up = preferred > near as f32 && within_reach.contains(&(near + 1));
        let count = if counts.allows(near) {
            near
        } else if near <= decided_ones || leans_up {
            near + 1
        } else {
            near - 1
        };
        let open_ones = (count - decided_ones).clamp(0, choice.open.into());
        self.set_most_preferred(open_ones as usize);

        // If the open ports cannot make up the count, decided ones change and become inconsistent.
        let shortfall = count - decided_ones - open_ones;
        let mut ports = self.graph.ports(constraint);
        for _ in 0..shortfall.abs() {
            if let Some(port) = self.values.first_with(ports, shortfall < 0) {
                self.values.toggle(port);
                ports = ports.starting_at(port);
            }
        }
    }

    /// Takes the tuple that changes the fewest decided ports.
    fn choose_tuple(&mut self, constraint: ConstraintId, tuples: &Tuples) {
        let ports = self.graph.ports(constraint);
        let [values, decided] = &mut self.scratch;
        self.values.read(ports, values);
        self.decided.read(ports, decided);
        let best =
            (tuples.iter()).min_by_key(|tuple| words::distance_within(tuple, values, decided));
        for (position, port) in ports.iter().enumerate() {
            let value = best.is_some_and(|tuple| words::get(tuple, position));
            self.values.set(port, value);
        }
    }
}

//! Starting labelings.
//!
//! The greedy start settles one node at a time. A node takes over the values that its settled
//! neighbours gave to their shared links, as far as its relation allows, and chooses the rest.
//! Nodes with no choice left go first, as in Karp and Sipser's rule for matchings, then nodes with
//! little choice. Whatever is left inconsistent becomes a root for the searches.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

use super::bits;
use super::counts::Counts;
use super::network::{LOOKAHEAD, NONE, Network};
use super::rows::Rows;
use super::rule::Rule;

/// Each node takes the first tuple that its relation allows.
pub(super) fn plain(network: Network) -> FixedBitSet {
    let mut values = FixedBitSet::with_capacity(network.port_count());
    for node in network.nodes() {
        let start = network.ports(node).start as usize;
        match network.rule(node) {
            // The loose end of a free variable agrees with it.
            Rule::Count(counts) if network.ports(node).len() == 1 && counts.min < counts.max => {
                let link = network.link(start as u32);
                values.set(
                    start,
                    values[link.mate().port as usize] != link.is_twisted(),
                );
            }
            Rule::Count(counts) => values.insert_range(start..start + counts.min as usize),
            Rule::Table(table) => {
                bits::ones(table.rows.row(0)).for_each(|i| values.insert(start + i as usize));
            }
        }
    }
    values
}

/// Stops early, with an unfinished result, once `abandoned` returns true.
pub(super) fn greedy(network: Network, abandoned: &dyn Fn() -> bool) -> FixedBitSet {
    let mut greedy = Greedy::new(network);
    let mut in_order = network.nodes();
    'settling: while !abandoned() {
        for _ in 0..NODES_BETWEEN_POLLS {
            let Some(node) = greedy.most_urgent().or_else(|| in_order.next()) else {
                break 'settling;
            };
            greedy.settle(node);
        }
    }
    greedy.values
}

const NODES_BETWEEN_POLLS: usize = 1024;

/// Nodes with at most this much slack are settled before the rest.
const URGENT_LEVELS: usize = 2;

/// What a node's neighbours have decided so far.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Tally {
    /// The node's first port.
    start: u32,
    /// Undecided ports; `NONE` once the node is settled.
    open: u32,
    /// The fewest and the most ones that the undecided ports should hold. A table has no bounds.
    need: i32,
    room: i32,
}

impl Tally {
    /// 0 if the open ports are forced; otherwise it grows with the choice that is left.
    #[inline]
    fn slack(self) -> usize {
        let open = self.open as i32;
        let (zeros, ones) = (open - self.need.max(0), self.room.min(open));
        if zeros <= 0 || ones <= 0 || open <= 1 {
            0
        } else {
            zeros.max(ones) as usize
        }
    }

    /// The share of the open ports that should hold 1.
    #[inline]
    fn appetite(self) -> f32 {
        let open = self.open as i32;
        (self.need.clamp(0, open) + self.room.clamp(0, open)) as f32 / (2 * open) as f32
    }
}

struct Greedy<'a> {
    network: Network<'a>,
    values: FixedBitSet,
    /// Ports whose mate is settled; `values` holds the value that would agree with it.
    decided: FixedBitSet,
    tallies: Vec<Tally>,
    /// Nodes with no slack, in the order in which they lost it.
    forced: VecDeque<u32>,
    /// Nodes by slack, from 1. A node is listed again each time its slack changes.
    urgent: [Vec<u32>; URGENT_LEVELS],
    /// The open ports of the node being settled, with how much their mates want them to be 1.
    wishes: Vec<(f32, u32)>,
    rows: [Vec<u64>; 2],
}

impl<'a> Greedy<'a> {
    fn new(network: Network<'a>) -> Self {
        let mut forced = VecDeque::new();
        let tallies = network.nodes().map(|node| {
            let ports = network.ports(node);
            let (need, room) = match network.rule(node) {
                Rule::Count(counts) => (counts.min as i32, counts.max as i32),
                Rule::Table(_) => (0, i32::MAX),
            };
            let tally = Tally {
                start: ports.start,
                open: ports.len() as u32,
                need,
                room,
            };
            // A lone port that may take either value should follow its mate, not lead it.
            if tally.slack() == 0 && (tally.open != 1 || need == room) {
                forced.push_back(node);
            }
            tally
        });
        Self {
            network,
            values: FixedBitSet::with_capacity(network.port_count()),
            decided: FixedBitSet::with_capacity(network.port_count()),
            tallies: tallies.collect(),
            forced,
            urgent: Default::default(),
            wishes: Vec::new(),
            rows: Default::default(),
        }
    }

    #[inline]
    fn most_urgent(&mut self) -> Option<u32> {
        let Some(node) = self.forced.pop_front() else {
            return self.urgent.iter_mut().find_map(Vec::pop);
        };
        if let Some(&soon) = self.forced.get(2 * LOOKAHEAD) {
            prefetch_index(&self.tallies, soon as usize);
        }
        if let Some(&soon) = self.forced.get(LOOKAHEAD) {
            self.network
                .prefetch_link(self.tallies[soon as usize].start);
        }
        if let Some(&soon) = self.forced.get(LOOKAHEAD / 2) {
            self.prefetch_neighbours(self.tallies[soon as usize]);
        }
        Some(node)
    }

    /// The undecided ports of a node that is not settled.
    #[inline]
    fn open_ports(decided: &FixedBitSet, tally: Tally) -> impl Iterator<Item = u32> {
        let mut from = tally.start;
        (0..tally.open).map_while(move |_| {
            let port = bits::next_with(decided, from..NONE, false)?;
            from = port + 1;
            Some(port)
        })
    }

    #[inline]
    fn prefetch_neighbours(&self, tally: Tally) {
        if tally.open != NONE {
            for port in Self::open_ports(&self.decided, tally).take(LOOKAHEAD) {
                self.prefetch_mate(port);
            }
        }
    }

    /// The mate's own link is fetched too, as it lies among those of the mate's node.
    #[inline]
    fn prefetch_mate(&self, port: u32) {
        let mate = self.network.mate(port);
        prefetch_index(&self.tallies, mate.node as usize);
        self.network.prefetch_link(mate.port);
        bits::prefetch(&self.decided, mate.port);
        bits::prefetch(&self.values, mate.port);
    }

    #[inline]
    fn settle(&mut self, node: u32) {
        let tally = self.tallies[node as usize];
        if tally.open == NONE {
            return;
        }
        self.tallies[node as usize].open = NONE;
        self.wishes.clear();
        for port in Self::open_ports(&self.decided, tally) {
            self.prefetch_mate(port);
            self.wishes.push((0.0, port));
        }
        if tally.need == tally.room && (0..=tally.open as i32).contains(&tally.need) {
            if 0 < tally.need && tally.need < tally.open as i32 {
                self.gather_wishes();
            }
            self.set_keenest(tally.need as usize);
        } else {
            match self.network.rule(node) {
                Rule::Count(counts) => self.choose_count(node, counts, tally),
                Rule::Table(table) => self.choose_row(node, &table.rows),
            }
        }
        for index in 0..self.wishes.len() {
            self.tell_mate(self.wishes[index].1);
        }
    }

    #[inline]
    fn tell_mate(&mut self, port: u32) {
        let link = self.network.link(port);
        let mate = link.mate();
        let tally = &mut self.tallies[mate.node as usize];
        if tally.open == NONE {
            return;
        }
        let value = self.values.contains(port as usize) != link.is_twisted();
        self.decided.insert(mate.port as usize);
        if value {
            self.values.insert(mate.port as usize);
        }
        tally.open -= 1;
        tally.need -= i32::from(value);
        tally.room -= i32::from(value);
        match tally.slack() {
            0 => self.forced.push_back(mate.node),
            slack @ 1..=URGENT_LEVELS => self.urgent[slack - 1].push(mate.node),
            _ => {}
        }
    }

    #[inline]
    fn gather_wishes(&mut self) {
        for (wish, port) in &mut self.wishes {
            let link = self.network.link(*port);
            let tally = self.tallies[link.mate().node as usize];
            let appetite = if tally.open == NONE {
                0.5
            } else {
                tally.appetite()
            };
            *wish = if link.is_twisted() {
                1.0 - appetite
            } else {
                appetite
            };
        }
    }

    /// Sets the `count` open ports whose mates want it most.
    #[inline]
    fn set_keenest(&mut self, count: usize) {
        if 0 < count && count < self.wishes.len() {
            let keener = |a: &(f32, u32), b: &(f32, u32)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
            self.wishes.select_nth_unstable_by(count - 1, keener);
        }
        for &(_, port) in &self.wishes[..count] {
            self.values.insert(port as usize);
        }
    }

    fn choose_count(&mut self, node: u32, counts: &Counts, tally: Tally) {
        self.gather_wishes();
        let given = i64::from(counts.min) - i64::from(tally.need);
        let reachable = given..=given + i64::from(tally.open);
        let wished = given as f32 + self.wishes.iter().map(|wish| wish.0).sum::<f32>();
        let near = (wished.round() as i64).clamp(given, *reachable.end());
        let near = near.clamp(counts.min.into(), counts.max.into());
        let count = if counts.allows(near) {
            near
        } else if near <= given || (wished > near as f32 && reachable.contains(&(near + 1))) {
            near + 1
        } else {
            near - 1
        };
        let chosen = (count - given).clamp(0, tally.open.into());
        self.set_keenest(chosen as usize);

        // What the open ports cannot make up is taken from the decided ones, which breaks links.
        let shortfall = count - given - chosen;
        let mut ports = self.network.ports(node);
        for _ in 0..shortfall.abs() {
            if let Some(port) = bits::next_with(&self.values, ports.clone(), shortfall < 0) {
                self.values.toggle(port as usize);
                ports.start = port;
            }
        }
    }

    fn choose_row(&mut self, node: u32, rows: &Rows) {
        let ports = self.network.ports(node);
        let [given, decided] = &mut self.rows;
        bits::extract(&self.values, ports.clone(), given);
        bits::extract(&self.decided, ports.clone(), decided);
        let best = rows
            .iter()
            .min_by_key(|row| bits::distance_within(row, given, decided));
        for port in ports.clone() {
            let value = best.is_some_and(|row| bits::get(row, port - ports.start));
            self.values.set(port as usize, value);
        }
    }
}

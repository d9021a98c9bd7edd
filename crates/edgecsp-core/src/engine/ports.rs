//! Ranges and sets of ports.

use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

use super::words;
use crate::Port;
use crate::collections::Id;

const BLOCK: usize = usize::BITS as usize;

/// The ports from `start` up to, but not including, `end`.
#[derive(Clone, Copy)]
pub(super) struct Ports {
    pub start: Port,
    pub end: Port,
}

impl Ports {
    #[inline]
    pub fn new(start: Port, len: usize) -> Self {
        let end = Port::at(start.index() + len);
        Self { start, end }
    }

    #[inline]
    pub fn len(self) -> usize {
        (self.end.0 - self.start.0) as usize
    }

    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = Port> + Clone {
        (self.start.0..self.end.0).map(Port)
    }

    /// The port at `position`, counted from the start.
    #[inline]
    pub fn at(self, position: usize) -> Port {
        Port::at(self.start.index() + position)
    }

    #[inline]
    pub fn position(self, port: Port) -> usize {
        (port.0 - self.start.0) as usize
    }

    #[inline]
    pub fn before(self, end: Port) -> Self {
        Self { end, ..self }
    }

    #[inline]
    pub fn starting_at(self, start: Port) -> Self {
        Self { start, ..self }
    }

    #[inline]
    pub fn after(self, port: Port) -> Self {
        self.starting_at(Port(port.0 + 1))
    }
}

/// A bit for each port.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct PortSet(pub FixedBitSet);

impl PortSet {
    /// The empty set, with room for `port_count` ports.
    pub fn new(port_count: usize) -> Self {
        Self(FixedBitSet::with_capacity(port_count))
    }

    #[inline]
    pub fn contains(&self, port: Port) -> bool {
        self.0.contains(port.index())
    }

    #[inline]
    pub fn insert(&mut self, port: Port) {
        self.0.insert(port.index());
    }

    #[inline]
    pub fn remove(&mut self, port: Port) {
        self.0.remove(port.index());
    }

    #[inline]
    pub fn toggle(&mut self, port: Port) {
        self.0.toggle(port.index());
    }

    #[inline]
    pub fn set(&mut self, port: Port, value: bool) {
        self.0.set(port.index(), value);
    }

    pub fn set_all(&mut self, ports: Ports, value: bool) {
        (self.0).set_range(ports.start.index()..ports.end.index(), value);
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = Port> {
        self.0.ones().map(Port::at)
    }

    /// The first of `ports` whose bit is `value`.
    #[inline]
    pub fn first_with(&self, ports: Ports, value: bool) -> Option<Port> {
        let blocks = self.0.as_slice();
        let invert = if value { 0 } else { usize::MAX };
        let mut at = ports.start.index();
        while at < ports.end.index() {
            let found = (blocks[at / BLOCK] ^ invert) >> (at % BLOCK);
            if found != 0 {
                let port = Port::at(at + found.trailing_zeros() as usize);
                return (port < ports.end).then_some(port);
            }
            at += BLOCK - at % BLOCK;
        }
        None
    }

    /// A mask of the positions, among the first 32 of `ports`, whose bit is `value`.
    #[inline]
    pub fn window(&self, ports: Ports, value: bool) -> u32 {
        let (index, shift) = (ports.start.index() / BLOCK, ports.start.0 % usize::BITS);
        let block = |index: usize| self.0.as_slice().get(index).map_or(0, |&block| block);
        let joined = block(index) >> shift | block(index + 1).unbounded_shl(usize::BITS - shift);
        let inside = !u32::MAX.unbounded_shl(ports.len() as u32);
        (if value { joined } else { !joined }) as u32 & inside
    }

    /// Replaces `tuple` by the bits of `ports`.
    pub fn read(&self, ports: Ports, tuple: &mut Vec<u64>) {
        tuple.clear();
        tuple.resize(words::count(ports.len()), 0);
        for (position, port) in ports.iter().enumerate() {
            tuple[position / 64] |= u64::from(self.contains(port)) << (position % 64);
        }
    }

    #[inline]
    pub fn prefetch(&self, port: Port) {
        prefetch_index(self.0.as_slice(), port.index() / BLOCK);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searching_by_words_agrees_with_searching_by_bits() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (mut set, density) = (PortSet::new(200), rng.f32().powi(3));
            (0..200).for_each(|port| set.set(Port(port), rng.f32() < density));
            let start = rng.usize(..200);
            let ports = Ports::new(Port::at(start), rng.usize(..=200 - start));
            for value in [false, true] {
                let mut found = ports.iter().filter(|&port| set.contains(port) == value);
                let positions = found.clone().map(|port| ports.position(port));
                let mask: u32 = positions.filter(|&i| i < 32).map(|i| 1 << i).sum();
                assert_eq!(set.window(ports, value), mask);
                assert_eq!(set.first_with(ports, value), found.next());
            }
        }
    }
}

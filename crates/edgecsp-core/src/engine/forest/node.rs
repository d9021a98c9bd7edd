//! What the forest knows about a node, packed so that entering it touches one cache line.

use super::lists::Lists;
use crate::engine::counts::change;
use crate::engine::marking::Marking;
use crate::engine::network::{NONE, Network};
use crate::engine::rule::Rule;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Node {
    /// The last tree to enter. Its fields below mean nothing once that tree is felled.
    pub tree: u32,
    pub entry: u32,
    /// The parent, or once `MERGED` any ancestor in the same blossom. `NONE` is the root.
    pub up: u32,
    pub depth: u32,
    /// Once `LOOPED`: the port below this node of the bridge that first put it on a cycle.
    pub bridge: u32,
    /// Ports at which other trees would enter if the node were free. Outlives the tree.
    pub waiters: u32,
    pub start: u32,
    /// Saturates at `u16::MAX`.
    pub arity: u16,
    pub flags: Flags,
}

impl Node {
    pub fn new(network: Network, marking: &Marking, node: u32) -> Self {
        let ports = network.ports(node);
        Self {
            tree: 0,
            entry: NONE,
            up: NONE,
            depth: 0,
            bridge: NONE,
            waiters: Lists::EMPTY,
            start: ports.start,
            arity: ports.len().min(u16::MAX.into()) as u16,
            flags: Flags::of_free_node(network, marking, node),
        }
    }
}

/// The low byte describes the node's tuple, the high byte its place in a tree.
/// Flags that come in pairs are indexed by the value that a port holds.
#[derive(Clone, Copy)]
pub(super) struct Flags(u16);

impl Flags {
    /// Pair: one such port may flip alone.
    const EXIT: u16 = 1;
    /// Pair: two such ports may flip together.
    const TWO: u16 = 1 << 2;
    /// Pair: there are at least two such ports.
    const SEVERAL: u16 = 1 << 4;
    pub const TABLE: u16 = 1 << 6;
    /// Pair: such ports are children, the entry apart.
    const CHILDREN: u16 = 1 << 8;
    pub const ENTRY_VALUE: u16 = 1 << 10;
    /// The node has been on a cycle.
    pub const LOOPED: u16 = 1 << 11;
    /// The ports that hold the entry's value became children only through that cycle.
    pub const UNLOCKED: u16 = 1 << 12;
    /// The node is in a blossom, and is not its top.
    pub const MERGED: u16 = 1 << 13;

    #[inline]
    pub fn of_free_node(network: Network, marking: &Marking, node: u32) -> Self {
        let Rule::Count(counts) = network.rule(node) else {
            return Self(Self::TABLE);
        };
        let count = i64::from(marking.count(node));
        let mut flags = 0;
        for (value, ports) in [
            (false, network.ports(node).len() as i64 - count),
            (true, count),
        ] {
            let pair = (Self::EXIT * u16::from(counts.allows(count + change(value))))
                | (Self::TWO * u16::from(counts.allows(count + 2 * change(value))))
                | (Self::SEVERAL * u16::from(ports > 1));
            flags |= pair << u16::from(value);
        }
        Self(flags)
    }

    /// The flags after entering by a port that holds `value`.
    #[inline]
    pub fn entered_by(self, value: bool) -> Self {
        let mut flags = Self(self.0 & 0xff | (Self::ENTRY_VALUE * u16::from(value)));
        flags.add_children(!value);
        if self.has(Self::TWO << u16::from(value) | Self::TABLE) {
            flags.add_children(value);
        }
        flags
    }

    #[inline]
    pub fn has(self, flag: u16) -> bool {
        self.0 & flag != 0
    }

    #[inline]
    pub fn set(&mut self, flag: u16) {
        self.0 |= flag;
    }

    #[inline]
    pub fn exits_by(self, value: bool) -> bool {
        self.has(Self::EXIT << u16::from(value))
    }

    #[inline]
    pub fn has_several(self, value: bool) -> bool {
        self.has(Self::SEVERAL << u16::from(value))
    }

    #[inline]
    pub fn has_children(self, value: bool) -> bool {
        self.has(Self::CHILDREN << u16::from(value))
    }

    #[inline]
    pub fn add_children(&mut self, value: bool) {
        self.set(Self::CHILDREN << u16::from(value));
    }
}

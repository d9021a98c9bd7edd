//! Contraction in the forest. A blossom is a union-find set of constraints, named by its base: the
//! constraint nearest the root, or the root itself.

use super::record::{Ancestor, Flags};
use super::{Forest, Tip, TreeId};
use crate::engine::graph::HalfEdge;
use crate::{ConstraintId, Port};

impl Forest<'_, '_> {
    /// The base of the blossom that holds `member`, or `member` itself if it is in none.
    #[inline]
    pub(super) fn base_of(&mut self, member: Ancestor) -> Ancestor {
        let mut base = member;
        while let Some(constraint) = base.constraint()
            && self.records[constraint].flags.has(Flags::MERGED)
        {
            base = self.records[constraint].above;
        }
        let mut on_the_way = member;
        while on_the_way != base
            && let Some(constraint) = on_the_way.constraint()
        {
            on_the_way = std::mem::replace(&mut self.records[constraint].above, base);
        }
        base
    }

    fn depth(&self, ancestor: Ancestor) -> u32 {
        (ancestor.constraint()).map_or(0, |constraint| self.records[constraint].depth)
    }

    /// Contracts the cycle closed by the variable between `child` and `other`, both of one tree.
    #[inline]
    pub(super) fn contract(&mut self, child: HalfEdge, other: Tip) {
        let ends = [child.constraint.into(), other.ancestor()];
        let bases = [self.base_of(ends[0]), self.base_of(ends[1])];
        // Inside a blossom a bridge reaches nothing new, but a loop can be a first cycle.
        if bases[0] != bases[1] || ends[0] == ends[1] {
            let bridge = [child.port, other.child.unwrap_or(child).port];
            self.contract_between(other.tree, bases, bridge);
        }
    }

    /// Climbs from the two `bases`, the deeper one first, until they meet. `bridge` has the port of
    /// the bridge on either side.
    fn contract_between(&mut self, tree: TreeId, mut bases: [Ancestor; 2], bridge: [Port; 2]) {
        self.cycle.clear();
        let (mut is_nested, mut has_interference, mut exit) = (false, false, None);
        loop {
            let side = usize::from(self.depth(bases[1]) > self.depth(bases[0]));
            let Some(constraint) = bases[side].constraint() else {
                self.journal.statistics.variable_blossoms += 1;
                break;
            };
            self.cycle.push(constraint);
            let flags = self.records[constraint].flags;
            has_interference |= flags.has(Flags::INTERFERENCE | Flags::INTERFERENCE_INSIDE);
            if flags.has(Flags::ON_CYCLE) {
                is_nested = true;
            } else if self.put_on_cycle(tree, constraint, bridge[side]) {
                exit = exit.or(Some(constraint));
            }
            if bases[0] == bases[1] {
                self.journal.statistics.constraint_blossoms += 1;
                break;
            }
            let record = &mut self.records[constraint];
            record.flags.set(Flags::MERGED);
            let parent = record.above;
            bases[side] = self.base_of(parent);
            if let Some(next) = bases[side].constraint()
                && let Some(after_next) = self.records[next].above.constraint()
            {
                self.records.prefetch(after_next);
            }
        }
        let base = bases[0];
        self.journal.statistics.nested_blossoms += u64::from(is_nested);
        (self.journal).contract(self.roots[tree], bridge[0], self.cycle.iter().copied());
        // Later climbs then need not follow the cycle again, one cache miss after another.
        for &constraint in self.cycle.iter().filter(|&&c| base != c.into()) {
            self.records[constraint].above = base;
        }
        if has_interference || (base == Ancestor::ROOT && self.interference_at_root[tree]) {
            self.queue_trials(tree, base);
        }
        if let Some(constraint) = exit {
            self.exit_after_cycle(tree, constraint);
        }
    }

    /// Unlocks the class of the entry. A walk reaches it by going round the cycle, over `bridge`,
    /// and coming back in by a child. Returns whether that walk may end here instead.
    #[inline]
    fn put_on_cycle(&mut self, tree: TreeId, constraint: ConstraintId, bridge: Port) -> bool {
        let record = &mut self.records[constraint];
        record.bridge = bridge;
        record.flags.set(Flags::ON_CYCLE);
        let value = record.flags.has(Flags::ENTRY_VALUE);
        if record.flags.has_children(value) {
            return false;
        }
        record.flags.set(Flags::UNLOCKED);
        record.flags.add_children(value);
        let flags = record.flags;
        if flags.has_several(value) {
            self.queue_class(tree, constraint, value, true);
        }
        flags.exits_by(!value)
    }
}

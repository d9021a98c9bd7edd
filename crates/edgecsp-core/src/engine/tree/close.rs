//! What a failed search leaves behind: fixed ports, and the sets of a certificate.

use super::shape::Slot;
use super::{CLOSED, End, NONE, Run};
use crate::engine::sets::Sets;

impl Run<'_, '_, '_> {
    fn ends(&self, node: u32) -> impl Iterator<Item = End> + use<> {
        self.network.ports(node).map(move |port| End { node, port })
    }

    /// Fixes every port that the tree reached. A count node has nothing left for later trees,
    /// which could only enter it as this one did.
    pub(super) fn close(&mut self) {
        self.journal.close(self.tree.root);
        for &node in &self.tree.nodes {
            if !self.is_table(node) {
                self.local[node as usize] = CLOSED;
                continue;
            }
            for end in self.ends(node) {
                let Slot {
                    parent, visit, hub, ..
                } = self.slot(end);
                if [parent, visit, hub] != [NONE; 3] {
                    self.frozen.insert(end.port as usize);
                }
            }
            self.local[node as usize] = NONE;
        }
    }

    /// Adds a set for the links inside each outermost hub, and one for each remaining link of the
    /// tree, based where it is a child.
    pub(super) fn record_sets(&mut self, sets: &mut Sets) {
        let mut set_of_hub = vec![NONE; self.tree.hubs.len()];
        let root_set = sets.begin_tree(self.tree.root);
        set_of_hub[self.leader(0) as usize] = root_set;
        sets.add_link(self.network, self.tree.root, root_set);
        for index in 0..self.tree.nodes.len() {
            let node = self.tree.nodes[index];
            for end in self.ends(node) {
                if sets.set_of(end.port).is_some() || !self.is_reached(end) {
                    continue;
                }
                let set = match self.blossom_around(end) {
                    None => sets.add_set(node),
                    Some(hub) => {
                        if let (Some(base), NONE) =
                            (self.hub(hub).base.side(), set_of_hub[hub as usize])
                        {
                            set_of_hub[hub as usize] = sets.add_set(base.end().node);
                        }
                        set_of_hub[hub as usize]
                    }
                };
                sets.add_link(self.network, end.port, set);
            }
            if self.is_table(node) || self.is_gapped_in_blossom(node) {
                sets.suspect(node);
            }
        }
    }

    fn is_gapped_in_blossom(&self, node: u32) -> bool {
        self.network.rule(node).has_interference()
            && self.hub(self.local[node as usize]).outer != NONE
    }

    /// Whether `end` is a child or has been merged.
    fn is_reached(&self, end: End) -> bool {
        if self.is_table(end.node) {
            self.slot(end).parent != NONE || self.slot(end).hub != NONE
        } else {
            self.is_member(end)
        }
    }

    /// The outermost blossom that has the link at `end` inside it.
    fn blossom_around(&mut self, end: End) -> Option<u32> {
        let [here, there] = [end, self.network.mate(end.port)].map(|end| {
            let local = self.local[end.node as usize];
            let hub = match local {
                NONE | CLOSED => NONE,
                _ if self.is_table(end.node) => self.slot(end).hub,
                _ => self.hub(local).outer,
            };
            (hub != NONE).then(|| self.leader(hub))
        });
        here.filter(|_| here == there)
    }
}

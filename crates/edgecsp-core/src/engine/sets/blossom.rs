//! The sets that a trial can keep to.
//!
//! Suppose that at each constraint of a set B, every other set is a single child that is based
//! there, except for one port at B's base, the stem. Then a walk that ends in one of those
//! constraints flips the stem and none of the children, so only B need be searched. The checker
//! has the proof. Every blossom of count constraints is such a set.

use hashbrown::{HashMap, HashSet};

use super::{SetId, Sets};
use crate::engine::graph::{ConstraintGraph, HalfEdge};
use crate::{ConstraintId, Port};

/// A set that a trial can keep to.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Blossom {
    pub set: SetId,
    /// A port of the set.
    pub port: Port,
    pub stem: Option<HalfEdge>,
}

/// The sets that have been examined so far, as many trials may share one.
#[derive(Default)]
pub(in crate::engine) struct Blossoms(HashMap<SetId, Option<Blossom>>);

impl Blossoms {
    /// The set that trials at `constraint` can keep to, if there is one.
    pub fn around(
        &mut self,
        graph: ConstraintGraph,
        sets: &Sets,
        constraint: ConstraintId,
    ) -> Option<Blossom> {
        let members = sets.members(graph, constraint);
        let (set, port) = members.windows(2).find(|pair| pair[0].0 == pair[1].0)?[0];
        *(self.0.entry(set)).or_insert_with(|| examine(graph, sets, set, port))
    }
}

fn examine(graph: ConstraintGraph, sets: &Sets, set: SetId, port: Port) -> Option<Blossom> {
    let first = graph.mate(port).constraint;
    let mut seen: HashSet<ConstraintId> = HashSet::from([first]);
    let mut pending = vec![first];
    let mut stem = None;
    while let Some(constraint) = pending.pop() {
        for group in sets.members(graph, constraint).chunk_by(|a, b| a.0 == b.0) {
            match *group {
                [(own, _), ..] if own == set => {
                    let neighbours = group.iter().map(|&(_, port)| graph.mate(port).constraint);
                    pending.extend(neighbours.filter(|&neighbour| seen.insert(neighbour)));
                }
                [(child, _)] if sets.base(child) == Some(constraint) => {}
                [(_, port)] if sets.base(set) == Some(constraint) && stem.is_none() => {
                    stem = Some(HalfEdge::new(constraint, port));
                }
                _ => return None,
            }
        }
    }
    Some(Blossom { set, port, stem })
}

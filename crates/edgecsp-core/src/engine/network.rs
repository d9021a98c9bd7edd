//! The instance as the searches see it: nodes, and ports joined in pairs by links.
//!
//! Nodes and ports keep the instance's numbers. After them comes one unconstrained node for each
//! variable that occurs once, so that every port has a mate. A port holds the value that its
//! node's rule counts, which is the variable's value up to the port's polarity.

use std::ops::Range;

use dmatroid::Relation;
use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

use super::rule::Rule;
use crate::{Instance, SolveError};

/// No node, port or other index.
pub(super) const NONE: u32 = u32::MAX;

/// How many steps ahead a loop asks for memory. On large inputs most time goes to cache misses,
/// and prefetching lets them overlap.
pub(super) const LOOKAHEAD: usize = 8;

/// A scan follows this many children and then yields, so that a search which ends early has not
/// paid for the whole arity of a wide node.
pub(super) const SCAN_LENGTH: u32 = 64;

/// A port with its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct End {
    pub node: u32,
    pub port: u32,
}

/// Where a port leads, and whether the two ports hold opposite values when they agree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link {
    node: u32,
    port_and_twist: u32,
}

impl Link {
    const UNSET: Self = Self {
        node: NONE,
        port_and_twist: 0,
    };
    const PAIRED: Self = Self {
        node: NONE,
        port_and_twist: 1,
    };

    #[inline]
    pub fn new(mate: End, twisted: bool) -> Self {
        Self {
            node: mate.node,
            port_and_twist: mate.port << 1 | u32::from(twisted),
        }
    }

    #[inline]
    pub fn mate(self) -> End {
        End {
            node: self.node,
            port: self.port_and_twist >> 1,
        }
    }

    #[inline]
    pub fn is_twisted(self) -> bool {
        self.port_and_twist & 1 == 1
    }
}

/// The shape of an instance, without its relations.
pub(super) struct Wiring {
    /// Node `n` owns the ports `starts[n]..starts[n + 1]`.
    pub starts: Vec<u32>,
    pub links: Vec<Link>,
    pub rule_of: Vec<u32>,
}

/// For each port, whether it holds the opposite of its variable's value.
pub(super) fn polarities(instance: &Instance) -> FixedBitSet {
    let mut polarities = FixedBitSet::with_capacity(instance.port_count());
    for (port, literal) in instance.literals().iter().enumerate() {
        if literal.is_negated() {
            polarities.insert(port);
        }
    }
    let negations: Vec<Vec<usize>> = (instance.relations().iter())
        .map(|relation| match relation {
            Relation::Count(count) => count.negated().ones().collect(),
            Relation::Table(_) | Relation::Parity(_) => Vec::new(),
        })
        .collect();
    if negations.iter().any(|positions| !positions.is_empty()) {
        for constraint in instance.constraints() {
            let start = instance.port_range(constraint).start;
            let positions = &negations[instance.relation_id(constraint).index()];
            positions
                .iter()
                .for_each(|position| polarities.toggle(start + position));
        }
    }
    polarities
}

impl Wiring {
    pub fn new(instance: &Instance, polarities: &FixedBitSet) -> Result<Self, SolveError> {
        let mut links = vec![Link::UNSET; instance.port_count()];
        // Each variable's first port, with its polarity in place of the twist.
        let mut waiting = vec![Link::UNSET; instance.variable_count()];
        let (literals, mut pairs) = (instance.literals(), 0);
        for constraint in instance.constraints() {
            for port in instance.port_range(constraint) {
                let here = End {
                    node: constraint.index() as u32,
                    port: port as u32,
                };
                if let Some([near, .., far]) =
                    literals.get(port + 2 * LOOKAHEAD..port + 4 * LOOKAHEAD)
                {
                    prefetch_index(&waiting, far.var().index());
                    prefetch_index(&links, waiting[near.var().index()].mate().port as usize);
                }
                let variable = literals[port].var();
                let first = &mut waiting[variable.index()];
                if *first == Link::UNSET {
                    *first = Link::new(here, polarities.contains(port));
                } else if *first == Link::PAIRED {
                    return Err(SolveError::TooManyOccurrences {
                        variable,
                        constraint,
                    });
                } else {
                    let twisted = first.is_twisted() != polarities.contains(port);
                    links[port] = Link::new(first.mate(), twisted);
                    links[first.mate().port as usize] = Link::new(here, twisted);
                    *first = Link::PAIRED;
                    pairs += 1;
                }
            }
        }
        let rule_of = instance
            .constraints()
            .map(|c| instance.relation_id(c).index() as u32);
        let mut wiring = Self {
            starts: instance.port_starts().to_vec(),
            links,
            rule_of: rule_of.collect(),
        };
        if 2 * pairs < instance.port_count() {
            for lone in waiting.iter().filter(|first| first.node != NONE) {
                wiring.add_loose_end(lone.mate(), instance.relations().len() as u32);
            }
        }
        Ok(wiring)
    }

    fn add_loose_end(&mut self, lone: End, rule: u32) {
        let loose = End {
            node: self.rule_of.len() as u32,
            port: self.links.len() as u32,
        };
        self.links[lone.port as usize] = Link::new(loose, false);
        self.links.push(Link::new(lone, false));
        self.starts.push(loose.port + 1);
        self.rule_of.push(rule);
    }
}

/// A wiring with its rules.
#[derive(Clone, Copy)]
pub(super) struct Network<'a> {
    starts: &'a [u32],
    links: &'a [Link],
    rule_of: &'a [u32],
    rules: &'a [Rule],
}

impl<'a> Network<'a> {
    pub fn new(wiring: &'a Wiring, rules: &'a [Rule]) -> Self {
        Self {
            starts: &wiring.starts,
            links: &wiring.links,
            rule_of: &wiring.rule_of,
            rules,
        }
    }

    pub fn node_count(&self) -> usize {
        self.rule_of.len()
    }

    pub fn port_count(&self) -> usize {
        self.links.len()
    }

    pub fn nodes(&self) -> Range<u32> {
        0..self.node_count() as u32
    }

    #[inline]
    pub fn ports(&self, node: u32) -> Range<u32> {
        self.starts[node as usize]..self.starts[node as usize + 1]
    }

    #[inline]
    pub fn link(&self, port: u32) -> Link {
        self.links[port as usize]
    }

    #[inline]
    pub fn prefetch_link(&self, port: u32) {
        prefetch_index(self.links, port as usize);
    }

    #[inline]
    pub fn mate(&self, port: u32) -> End {
        self.link(port).mate()
    }

    /// `port` with its node.
    #[inline]
    pub fn end(&self, port: u32) -> End {
        self.mate(self.mate(port).port)
    }

    #[inline]
    pub fn rule(&self, node: u32) -> &'a Rule {
        &self.rules[self.rule_of[node as usize] as usize]
    }
}

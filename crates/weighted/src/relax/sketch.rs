//! The vertices and inner edges that stand for one constraint in the network.

use super::hull::{Block, Hull};
use super::loose;
use crate::blossom::{Counts, End, Step};

/// A small network, whose vertices are numbered from 0. Its memory serves one constraint after another.
#[derive(Default)]
pub(super) struct Sketch {
    pub counts: Vec<Counts>,
    /// The inner edges with their costs. The first end is never free.
    pub edges: Vec<([End; 2], i128)>,
    /// For each position of the relation, its vertex, and whether that counts it when it is false.
    pub ports: Vec<(usize, bool)>,
    /// What every tuple costs beyond its edges.
    pub constant: i128,
    /// Whether prices chose some of it.
    pub is_priced: bool,
    /// The positions of the block that is being drawn.
    positions: Vec<usize>,
}

impl Sketch {
    /// Draws `hull`. `price` is a guess at what the duals charge for making a position true.
    pub fn draw(&mut self, hull: &Hull, price: impl Fn(usize) -> i128) {
        self.counts.clear();
        self.edges.clear();
        self.ports.clear();
        (self.ports).extend(hull.places.iter().map(|&(_, negated)| (0, negated)));
        (self.constant, self.is_priced) = (hull.constant, false);
        for (index, block) in hull.blocks.iter().enumerate() {
            self.positions.clear();
            (self.positions)
                .extend((0..hull.places.len()).filter(|&at| hull.places[at].0 == index));
            match block {
                Block::Count(counts, steps) => self.add_count(*counts, steps),
                Block::Gadget(_, gadget) => {
                    let first = self.add_terminals(|at| gadget.base().get(at));
                    let hidden = gadget.base().len()..gadget.node_count();
                    hidden.for_each(|node| _ = self.add_node(gadget.spare() == Some(node)));
                    for (&[u, v], &cost) in gadget.edges().iter().zip(gadget.costs()) {
                        self.add_edge(first + u, Some(first + v), cost);
                    }
                }
                Block::Loose(counts, valued) => {
                    let signed = |&at: &usize| {
                        if hull.places[at].1 {
                            -price(at)
                        } else {
                            price(at)
                        }
                    };
                    loose::draw(
                        self,
                        *counts,
                        valued,
                        &Vec::from_iter(self.positions.iter().map(signed)),
                    );
                }
            }
        }
    }

    /// Gives all the block's positions to one vertex. `steps` are as in [`Block::Count`].
    pub fn add_count(&mut self, counts: Counts, steps: &[i128]) {
        let vertex = self.add_vertex(match steps {
            [] => counts,
            _ => Counts::exactly(counts.most),
        });
        (0..self.positions.len()).for_each(|at| self.attach(at, vertex, false));
        if steps.is_sorted() {
            // Edges make up the greatest count, and the cheapest are taken first.
            let other = (counts.step == Step::Two).then_some(vertex);
            return (steps.iter()).for_each(|&cost| self.add_edge(vertex, other, cost));
        }
        // The steps lead to the nodes of a path. The others must pair off along it, so the steps
        // that are taken alternate between odd and even places.
        for (index, &cost) in steps.iter().enumerate() {
            let node = self.add_node(index + 1 == steps.len());
            self.add_edge(vertex, Some(node), cost);
            if index > 0 {
                self.add_edge(node - 1, Some(node), 0);
            }
        }
    }

    /// Gives each position of the block a node, which it fills while it has its `base` value.
    /// Returns the first.
    pub fn add_terminals(&mut self, base: impl Fn(usize) -> bool) -> usize {
        let first = self.counts.len();
        for at in 0..self.positions.len() {
            let node = self.add_node(false);
            self.attach(at, node, !base(at));
        }
        first
    }

    /// Lets `vertex` count position `at` of the block, or its negation.
    pub fn attach(&mut self, at: usize, vertex: usize, negated: bool) {
        let port = &mut self.ports[self.positions[at]];
        *port = (vertex, port.1 != negated);
    }

    pub fn add_vertex(&mut self, counts: Counts) -> usize {
        self.counts.push(counts);
        self.counts.len() - 1
    }

    /// Adds a node that must be matched, unless it `is_spare`.
    pub fn add_node(&mut self, is_spare: bool) -> usize {
        self.add_vertex(Counts {
            least: u32::from(!is_spare),
            ..Counts::exactly(1)
        })
    }

    pub fn add_edge(&mut self, from: usize, to: Option<usize>, cost: i128) {
        let ends = [Some(from), to].map(|end| end.map_or(End::FREE, |at| End::new(at, false)));
        self.edges.push((ends, cost));
    }
}

//! From a better labeling of the covers to a real augmenting walk: the paper's Lemma `getAP`.

use hashbrown::{HashMap, HashSet};

use super::marking::Marking;
use super::network::{End, Network};
use super::rows::Rows;
use super::rule::Rule;
use crate::SolveError;

const STUCK: SolveError = SolveError::Internal("a cover has no exchange");

/// A Δ-matroid at one node that holds both the current and the better tuple.
#[derive(Clone, Copy)]
enum Container<'a> {
    Real,
    /// The counts of the current parity between the smallest and the largest allowed.
    Span {
        parity: u32,
    },
    Cover(&'a Rows),
}

/// The ports on which the marking differs from the other labeling.
struct Difference<'a, 'm> {
    network: Network<'a>,
    marking: &'m mut Marking,
    ports: HashSet<u32>,
    /// For each node, the ports that differed at first.
    nodes: HashMap<u32, (Vec<u32>, Container<'a>)>,
    row: Vec<u64>,
}

/// Flips a walk among `flips` that leaves fewer inconsistent links, and returns it. All of `flips`
/// together must do so too, and at each node must stay in the relation or in its current cover.
pub(super) fn flip_real_walk(
    network: Network,
    marking: &mut Marking,
    flips: &[End],
) -> Result<Vec<End>, SolveError> {
    let broken = flips.iter().filter(|end| marking.is_broken(end.port));
    let broken: HashSet<u32> = broken
        .flat_map(|end| [end.port, network.mate(end.port).port])
        .collect();
    let mut difference = Difference::at_better_labeling(network, marking, flips)?;

    // First move the better labeling towards the current one until it breaks no further link.
    for &end in flips {
        let mut end = end;
        while !broken.contains(&end.port) && difference.is_lone(end) {
            let Some(partner) = difference.exchange(end, true)? else {
                break;
            };
            end = network.mate(partner.port);
        }
    }
    for &end in flips
        .iter()
        .filter(|end| difference.ports.contains(&end.port))
    {
        difference.marking.flip(network, end);
    }

    // Then walk from a link that it repairs, ending as soon as a real relation lets the walk end.
    let first = flips
        .iter()
        .find(|&&end| broken.contains(&end.port) && difference.is_lone(end));
    let mut end = *first.ok_or(STUCK)?;
    let mut walk = Vec::new();
    loop {
        walk.push(end);
        let Some(partner) = difference.exchange(end, false)? else {
            return Ok(walk);
        };
        walk.push(partner);
        if broken.contains(&partner.port) {
            return Ok(walk);
        }
        end = network.mate(partner.port);
    }
}

impl<'a, 'm> Difference<'a, 'm> {
    fn at_better_labeling(
        network: Network<'a>,
        marking: &'m mut Marking,
        flips: &[End],
    ) -> Result<Self, SolveError> {
        let mut nodes = HashMap::new();
        let mut row = Vec::new();
        for end in flips {
            let cover = match network.rule(end.node) {
                Rule::Count(_) => Container::Span {
                    parity: marking.count(end.node) % 2,
                },
                Rule::Table(table) => {
                    marking.read_row(network, end.node, &mut row);
                    Container::Cover(table.searched_from(&row)?)
                }
            };
            nodes
                .entry(end.node)
                .or_insert((Vec::new(), cover))
                .0
                .push(end.port);
        }
        marking.flip_all(network, flips);
        for (&node, (_, container)) in &mut nodes {
            if marking.satisfies(network, node, &mut row) {
                *container = Container::Real;
            }
        }
        let ports = flips.iter().map(|end| end.port).collect();
        Ok(Self {
            network,
            marking,
            ports,
            nodes,
            row,
        })
    }

    /// Whether `end` differs and its mate does not.
    fn is_lone(&self, end: End) -> bool {
        self.ports.contains(&end.port) && !self.ports.contains(&self.network.mate(end.port).port)
    }

    fn is_inside(&mut self, node: u32, container: Container) -> bool {
        match (container, self.network.rule(node)) {
            (Container::Span { parity }, Rule::Count(counts)) => {
                let count = self.marking.count(node);
                count % 2 == parity && counts.spans(count.into())
            }
            (Container::Cover(rows), _) => {
                self.marking.read_row(self.network, node, &mut self.row);
                rows.contains(&self.row)
            }
            _ => self.marking.satisfies(self.network, node, &mut self.row),
        }
    }

    /// Flips `end`, alone if possible, else with a second differing port, which is returned.
    /// The tuple stays in the node's container if `in_cover` is set, else in the real relation.
    fn exchange(&mut self, end: End, in_cover: bool) -> Result<Option<End>, SolveError> {
        let (candidates, container) = self.nodes.get(&end.node).ok_or(STUCK)?.clone();
        self.ports.remove(&end.port);
        self.marking.flip(self.network, end);
        if self.is_inside(end.node, if in_cover { container } else { Container::Real }) {
            return Ok(None);
        }
        for port in candidates {
            let partner = End {
                node: end.node,
                port,
            };
            if self.ports.contains(&port) {
                self.marking.flip(self.network, partner);
                if self.is_inside(end.node, container) {
                    self.ports.remove(&port);
                    return Ok(Some(partner));
                }
                self.marking.flip(self.network, partner);
            }
        }
        Err(STUCK)
    }
}

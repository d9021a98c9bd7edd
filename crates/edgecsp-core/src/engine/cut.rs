//! From a better labeling of the covers to an augmenting walk of the relations themselves.
//!
//! This is the paper's Lemma `getAP`. The walk follows the difference between the two labelings,
//! and is cut at the first constraint whose relation lets it end there.

use hashbrown::{HashMap, HashSet};

use super::graph::{ConstraintGraph, HalfEdge};
use super::journal::Journal;
use super::labeling::WorkingLabeling;
use super::relation::Relation;
use super::tuples::Tuples;
use crate::{ConstraintId, Port, SolveError};

const NO_EXCHANGE: SolveError = SolveError::Internal("a cover has no exchange");

/// Applies `flips` if the relations allow that, and otherwise a walk among them. Returns what it
/// applied. Together, `flips` must leave fewer inconsistent variables, and must keep each
/// constraint inside its relation or its current cover.
pub(super) fn improve(
    graph: ConstraintGraph,
    labeling: &mut WorkingLabeling,
    mut flips: Vec<HalfEdge>,
    journal: &mut Journal,
) -> Result<Vec<HalfEdge>, SolveError> {
    let before = labeling.inconsistent_count();
    labeling.flip_all(graph, &flips);
    if !labeling.is_valid_at(graph, &flips) {
        journal.statistics.cut_walks += 1;
        labeling.flip_all(graph, &flips);
        flips = flip_walk_among(graph, labeling, &flips)?;
    }
    if labeling.inconsistent_count() >= before || !labeling.is_valid_at(graph, &flips) {
        return Err(SolveError::Internal("a walk does not improve the labeling"));
    }
    journal.flip(&flips, before - labeling.inconsistent_count());
    #[cfg(test)]
    labeling.assert_invariants(graph);
    Ok(flips)
}

/// A Δ-matroid at one constraint that holds both its current and its better tuple.
#[derive(Clone, Copy)]
enum Container<'a> {
    Relation,
    /// The counts of this parity between the smallest and the largest that are allowed.
    CountCover {
        parity: u32,
    },
    TableCover(&'a Tuples),
}

/// The difference between the current and the better labeling. `labeling` holds one of the two.
struct Difference<'a, 'l> {
    graph: ConstraintGraph<'a>,
    labeling: &'l mut WorkingLabeling,
    /// The ports that still differ.
    ports: HashSet<Port>,
    /// For each constraint, the ports that differed at first.
    constraints: HashMap<ConstraintId, (Vec<Port>, Container<'a>)>,
    scratch: Vec<u64>,
}

fn flip_walk_among(
    graph: ConstraintGraph,
    labeling: &mut WorkingLabeling,
    flips: &[HalfEdge],
) -> Result<Vec<HalfEdge>, SolveError> {
    let roots: HashSet<Port> = (flips.iter())
        .filter(|half| labeling.is_inconsistent(half.port))
        .flat_map(|half| [half.port, graph.mate(half.port).port])
        .collect();
    let mut difference = Difference::at_better_labeling(graph, labeling, flips)?;

    // Move the better labeling towards the current one, until every variable that is inconsistent
    // in it is so in the current one too.
    for &half in flips {
        let mut half = half;
        while !roots.contains(&half.port) && difference.differs_alone(half) {
            let Some(partner) = difference.exchange(half, true)? else {
                break;
            };
            half = graph.mate(partner.port);
        }
    }
    for &half in flips {
        if difference.ports.contains(&half.port) {
            difference.labeling.flip(graph, half);
        }
    }

    // Now at the current labeling, walk from a variable that the better one repairs.
    let is_repaired =
        |half: &&HalfEdge| roots.contains(&half.port) && difference.differs_alone(**half);
    let mut half = *flips.iter().find(is_repaired).ok_or(NO_EXCHANGE)?;
    let mut walk = Vec::new();
    loop {
        walk.push(half);
        let Some(partner) = difference.exchange(half, false)? else {
            return Ok(walk);
        };
        walk.push(partner);
        if roots.contains(&partner.port) {
            return Ok(walk);
        }
        half = graph.mate(partner.port);
    }
}

impl<'a, 'l> Difference<'a, 'l> {
    /// Applies `flips`, so that `labeling` holds the better labeling.
    fn at_better_labeling(
        graph: ConstraintGraph<'a>,
        labeling: &'l mut WorkingLabeling,
        flips: &[HalfEdge],
    ) -> Result<Self, SolveError> {
        let mut constraints = HashMap::new();
        let mut scratch = Vec::new();
        for &HalfEdge { constraint, port } in flips {
            let cover = match graph.relation(constraint) {
                Relation::Count(_) => Container::CountCover {
                    parity: labeling.count(constraint) % 2,
                },
                Relation::Table(table) => {
                    labeling.read_tuple(graph, constraint, &mut scratch);
                    Container::TableCover(table.searched_from(&scratch)?)
                }
            };
            let (ports, _) = constraints.entry(constraint).or_insert((Vec::new(), cover));
            ports.push(port);
        }
        labeling.flip_all(graph, flips);
        for (&constraint, (_, container)) in &mut constraints {
            if labeling.satisfies(graph, constraint, &mut scratch) {
                *container = Container::Relation;
            }
        }
        Ok(Self {
            graph,
            labeling,
            ports: flips.iter().map(|half| half.port).collect(),
            constraints,
            scratch,
        })
    }

    /// Whether `half` differs and its mate does not.
    fn differs_alone(&self, half: HalfEdge) -> bool {
        self.ports.contains(&half.port) && !self.ports.contains(&self.graph.mate(half.port).port)
    }

    fn is_inside(&mut self, constraint: ConstraintId, container: Container) -> bool {
        let Self {
            graph,
            labeling,
            scratch,
            ..
        } = self;
        match (container, graph.relation(constraint)) {
            (Container::CountCover { parity }, Relation::Count(counts)) => {
                let count = labeling.count(constraint);
                count % 2 == parity && counts.spans(count.into())
            }
            (Container::TableCover(tuples), _) => {
                labeling.read_tuple(*graph, constraint, scratch);
                tuples.contains(scratch)
            }
            _ => labeling.satisfies(*graph, constraint, scratch),
        }
    }

    /// Flips `half` alone if the container, or with `in_cover` unset the relation, allows that.
    /// Otherwise flips it with a second port that differs, and returns that port.
    fn exchange(&mut self, half: HalfEdge, in_cover: bool) -> Result<Option<HalfEdge>, SolveError> {
        let constraint = half.constraint;
        let (candidates, container) = self
            .constraints
            .get(&constraint)
            .ok_or(NO_EXCHANGE)?
            .clone();
        self.ports.remove(&half.port);
        self.labeling.flip(self.graph, half);
        if self.is_inside(
            constraint,
            if in_cover {
                container
            } else {
                Container::Relation
            },
        ) {
            return Ok(None);
        }
        for port in candidates {
            let partner = HalfEdge::new(constraint, port);
            if self.ports.contains(&port) {
                self.labeling.flip(self.graph, partner);
                if self.is_inside(constraint, container) {
                    self.ports.remove(&port);
                    return Ok(Some(partner));
                }
                self.labeling.flip(self.graph, partner);
            }
        }
        Err(NO_EXCHANGE)
    }
}

//! Numbers the edges of an embedding, and writes a constraint for each face and gap.

use dmatroid::Relation;
use edgecsp_core::{BuildError, ConstraintId, Instance, Lit, Port, RelationId, Var};
use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

use super::difference::Difference;
use super::{Reduction, Source, Style};
use crate::groups::NONE;
use crate::{Embedding, Error};

pub(super) fn reduce(
    instance: &Instance,
    embedding: &Embedding,
    style: Style,
) -> Result<Reduction, Error> {
    let mut builder = Builder {
        instance,
        embedding,
        reduction: Reduction {
            edge_csp: Instance::new(),
            edges: Vec::with_capacity(instance.port_count() / 2),
            sources: Vec::with_capacity(instance.constraint_count()),
            vertex_count: instance.variable_count(),
        },
        edge_of: vec![NONE; instance.port_count()],
        reached: FixedBitSet::with_capacity(instance.variable_count()),
        gap_sides: Vec::new(),
    };
    let differences = builder.differences(style)?;
    builder
        .build(&differences, style)
        .map_err(|_| Error::TooLarge)?;
    Ok(builder.reduction)
}

impl Reduction {
    fn add_edge(&mut self, ends: [Var; 2]) -> Var {
        self.edges.push(ends);
        Var::new(self.edges.len() - 1)
    }

    fn add_even(&mut self, walk: &[Var]) -> Result<(), BuildError> {
        self.sources.push(Source::Gap);
        self.edge_csp
            .add(Relation::parity(walk.len(), false), walk.iter().copied())
            .map(drop)
    }
}

struct Builder<'a> {
    instance: &'a Instance,
    embedding: &'a Embedding,
    reduction: Reduction,
    /// The edge of each side.
    edge_of: Vec<u32>,
    reached: FixedBitSet,
    /// The sides that are not shared with another constraint.
    gap_sides: Vec<Port>,
}

/// dR of each relation in use, and its place in the edge CSP.
type Differences = Vec<Option<(Difference, RelationId)>>;

impl Builder<'_> {
    fn differences(&mut self, style: Style) -> Result<Differences, Error> {
        let mut differences: Differences = self.instance.relations().iter().map(|_| None).collect();
        for constraint in self.instance.constraints() {
            let slot = &mut differences[self.instance.relation_id(constraint).index()];
            if slot.is_none() {
                let relation = self.instance.relation(constraint);
                if !relation.is_self_complementary() {
                    return Err(Error::NotSelfComplementary { constraint });
                }
                let difference =
                    Difference::of(relation, style).ok_or(Error::TooManyTuples { constraint })?;
                let id = self.reduction.edge_csp.intern(difference.relation.clone());
                *slot = Some((difference, id));
            }
        }
        Ok(differences)
    }

    /// Faces are added in the embedding's order, which keeps neighbours close in memory.
    fn build(&mut self, differences: &Differences, style: Style) -> Result<(), BuildError> {
        let mut literals = Vec::new();
        let mut order = self.embedding.order();
        let mut batch = Vec::new();
        while let Some((constraint, relation)) =
            batch.pop().or_else(|| self.refill(&mut batch, &mut order))
        {
            let known = differences[relation.index()].as_ref();
            let (difference, relation) = known.expect("every relation in use has its dR");
            self.number_edges(constraint);
            let scope = self.instance.scope(constraint);
            literals.clear();
            literals.extend(
                self.instance
                    .ports(constraint)
                    .enumerate()
                    .map(|(i, side)| {
                        let negated = scope[i].is_negated()
                            != scope.get(i + 1).unwrap_or(&scope[0]).is_negated();
                        Lit::new(self.edge(side), negated != difference.negated.get(i))
                    }),
            );
            let (parts, source) = match difference.halved {
                true => (2, Source::Half(constraint)),
                false => (1, Source::Face(constraint)),
            };
            for part in 0..parts {
                let scope = literals[part..].iter().step_by(parts).copied();
                self.reduction.edge_csp.add_interned(*relation, scope)?;
                self.reduction.sources.push(source);
            }
        }
        let mut closed = FixedBitSet::with_capacity(self.edge_of.len());
        for first in std::mem::take(&mut self.gap_sides) {
            if !closed[first.index()] {
                let sides: Vec<Port> = self.embedding.gap(first).collect();
                closed.extend(sides.iter().map(|side| side.index()));
                self.add_gap(&sides, style)?;
            }
        }
        Ok(())
    }

    /// Stacks the next constraints of `order` in `batch`, with their relations, and takes the
    /// first. They are scattered in memory, so all that they need is fetched together.
    fn refill(
        &self,
        batch: &mut Vec<(ConstraintId, RelationId)>,
        order: &mut impl Iterator<Item = ConstraintId>,
    ) -> Option<(ConstraintId, RelationId)> {
        const SIZE: usize = 64;
        let instance = self.instance;
        let prefetch = |side: Port| {
            self.embedding.prefetch(side);
            prefetch_index(&self.edge_of, side.index());
        };
        batch.extend(
            order
                .take(SIZE)
                .map(|constraint| (constraint, instance.relation_id(constraint))),
        );
        for &(constraint, _) in &*batch {
            prefetch_index(instance.scope(constraint), 0);
            instance.ports(constraint).take(1).for_each(prefetch);
        }
        let sides = batch
            .iter()
            .flat_map(|&(constraint, _)| instance.ports(constraint));
        sides.for_each(|side| prefetch(self.embedding.following(side)));
        batch.reverse();
        batch.pop()
    }

    fn edge(&self, side: Port) -> Var {
        Var::new(self.edge_of[side.index()] as usize)
    }

    /// Gives each side of `constraint` an edge, going round from a variable that has been reached.
    fn number_edges(&mut self, constraint: ConstraintId) {
        let scope = self.instance.scope(constraint);
        let start = scope
            .iter()
            .position(|lit| self.reached[lit.var().index()])
            .unwrap_or(0);
        let sides = || self.instance.ports(constraint).enumerate();
        for (i, side) in sides().skip(start).chain(sides().take(start)) {
            if self.edge_of[side.index()] != NONE {
                continue;
            }
            let ends = [scope[i].var(), scope.get(i + 1).unwrap_or(&scope[0]).var()];
            self.reached.extend(ends.map(Var::index));
            let edge = self.reduction.add_edge(ends).index() as u32;
            self.edge_of[side.index()] = edge;
            match self.embedding.twin(side) {
                Some(twin) => self.edge_of[twin.index()] = edge,
                None => self.gap_sides.push(side),
            }
        }
    }

    fn add_gap(&mut self, sides: &[Port], style: Style) -> Result<(), BuildError> {
        let walk: Vec<Var> = sides.iter().map(|&side| self.edge(side)).collect();
        if style == Style::Compact || walk.len() <= 3 {
            return self.reduction.add_even(&walk);
        }
        let directed = |reduction: &Reduction, step: usize| {
            let [from, to] = reduction.edges[walk[step].index()];
            let mirrored = self
                .embedding
                .is_mirrored(self.instance.constraint_of(sides[step]));
            if mirrored { [to, from] } else { [from, to] }
        };
        let [apex, _] = directed(&self.reduction, 0);
        let (mut chord, last) = (walk[0], walk.len() - 1);
        for (step, &edge) in walk.iter().enumerate().take(last - 1).skip(1) {
            let next = self
                .reduction
                .add_edge([apex, directed(&self.reduction, step)[1]]);
            self.reduction.add_even(&[chord, edge, next])?;
            chord = next;
        }
        self.reduction
            .add_even(&[chord, walk[last - 1], walk[last]])
    }
}

//! Numbers the edges of an embedding, and writes a constraint for each face and gap.

use dmatroid::Relation;
use edgecsp_core::objective::Costs;
use edgecsp_core::{BuildError, ConstraintId, Instance, Lit, Port, Var};
use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

use super::faces::Faces;
use super::{Reduction, Source, Style};
use crate::groups::NONE;
use crate::{Embedding, Error};

/// The edge CSP and its costs. `instance` is that of `faces`, with its scopes in their planar order.
pub(super) fn reduce(
    instance: &Instance,
    faces: &Faces,
    embedding: &Embedding,
    style: Style,
) -> Result<(Reduction, Costs), Error> {
    let _span = tracing::info_span!("reduce").entered();
    let mut builder = Builder {
        instance,
        faces,
        embedding,
        reduction: Reduction {
            edges: Vec::with_capacity(instance.port_count() / 2),
            sources: Vec::with_capacity(instance.constraint_count()),
            anchors: faces.anchors.clone(),
            ..Reduction::empty(instance.variable_count())
        },
        costs: Costs::default(),
        edge_of: vec![NONE; instance.port_count()],
        reached: FixedBitSet::with_capacity(instance.variable_count()),
        gap_sides: Vec::new(),
    };
    builder.build(style).map_err(|_| Error::TooLarge)?;
    Ok((builder.reduction, builder.costs))
}

impl Reduction {
    fn add_edge(&mut self, ends: [Var; 2]) -> Var {
        self.edges.push(ends);
        Var::new(self.edges.len() - 1)
    }

    pub(super) fn add_even(&mut self, walk: &[Var]) -> Result<(), BuildError> {
        self.sources.push(Source::Gap);
        self.edge_csp
            .add(Relation::parity(walk.len(), false), walk.iter().copied())
            .map(drop)
    }
}

struct Builder<'a> {
    instance: &'a Instance,
    faces: &'a Faces<'a>,
    embedding: &'a Embedding,
    reduction: Reduction,
    costs: Costs,
    /// The edge of each side.
    edge_of: Vec<u32>,
    reached: FixedBitSet,
    /// The sides that are not shared with another constraint.
    gap_sides: Vec<Port>,
}

impl Builder<'_> {
    /// Faces are added in the embedding's order, which keeps neighbours close in memory.
    fn build(&mut self, style: Style) -> Result<(), BuildError> {
        let kinds = Vec::from_iter(self.faces.kinds.iter().map(|kind| {
            let (difference, _) = kind.as_ref()?;
            let relation = self.reduction.edge_csp.intern(difference.relation.clone());
            let costs = (difference.costs.clone()).map(|costs| self.costs.store(costs));
            Some((difference, relation, costs))
        }));
        let mut literals = Vec::new();
        let mut order = self.embedding.order();
        let mut batch = Vec::new();
        while let Some((constraint, kind)) =
            batch.pop().or_else(|| self.refill(&mut batch, &mut order))
        {
            let (difference, relation, costs) = kinds[kind].expect("every kind in use has its dR");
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
                let added = self.reduction.edge_csp.add_interned(relation, scope)?;
                costs
                    .into_iter()
                    .for_each(|position| self.costs.assign(added, position));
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

    /// Stacks the next constraints of `order` in `batch`, with their kinds, and takes the
    /// first. They are scattered in memory, so all that they need is fetched together.
    fn refill(
        &self,
        batch: &mut Vec<(ConstraintId, usize)>,
        order: &mut impl Iterator<Item = ConstraintId>,
    ) -> Option<(ConstraintId, usize)> {
        const SIZE: usize = 64;
        let instance = self.instance;
        let prefetch = |side: Port| {
            self.embedding.prefetch(side);
            prefetch_index(&self.edge_of, side.index());
        };
        batch.extend(
            order
                .take(SIZE)
                .map(|constraint| (constraint, self.faces.costs.kind(instance, constraint))),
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
            let edge = self.reduction.add_edge(ends).index() as u32;
            self.reached.insert(ends[0].index());
            if !self.reached.put(ends[1].index()) {
                self.reduction.forest.push(2 * edge);
            }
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

//! Coordinates for an embedded instance.
//!
//! Each component is refined to a triangulated disc without parallel edges, whose rim is pinned to
//! a circle. By Tutte's theorem, springs of any positive strength then pull it into a drawing
//! without crossings. Rounding could spoil that, so every triangle's orientation is checked.
//! Last, crowded places are spread out by moves that turn no triangle over.

mod disc;
mod shelves;
mod spread;
mod springs;

use edgecsp_core::objective::Costs;
use edgecsp_core::{ConstraintId, Instance, Port};
use hashbrown::HashMap;

use crate::Embedding;
use crate::reduction::faces::symmetric;
use disc::Disc;

/// A drawing without crossings in the unit square.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The point of each variable.
    pub points: Vec<[f64; 2]>,
    /// The polygon of each constraint: its variables' points, with bends where two sides would
    /// otherwise coincide.
    pub outlines: Vec<Vec<[f64; 2]>>,
    /// The constraints that are the outside of their outline: one for each component without a gap.
    pub outer: Vec<ConstraintId>,
}

impl Drawing {
    /// The most variables, and the most occurrences, in an instance that is drawn.
    pub const LIMIT: usize = 25_000;

    /// Embeds and draws `instance`, if that can be done. The variables of a symmetric relation may
    /// come in any order.
    pub fn find(instance: &Instance) -> Option<Self> {
        let symmetric = || symmetric(instance, Costs::NONE);
        let (embedding, ordered, _) = Embedding::find_reordering(instance, symmetric).ok()?;
        Self::new(&ordered, &embedding)
    }

    /// Draws `instance`, unless it exceeds [`LIMIT`](Self::LIMIT), `embedding` is not its own, or
    /// the precision of the coordinates does not suffice.
    pub fn new(instance: &Instance, embedding: &Embedding) -> Option<Self> {
        if instance.variable_count().max(instance.port_count()) > Self::LIMIT
            || !embedding.fits(instance)
        {
            return None;
        }
        let (paths, node_count) = side_paths(instance, embedding);
        let along = |sides: &mut dyn Iterator<Item = Port>| -> Vec<usize> {
            sides
                .flat_map(|side| paths[side.index()].iter().copied())
                .collect()
        };
        let rims: Vec<Vec<usize>> = instance
            .constraints()
            .map(|constraint| {
                let mut sides: Vec<Port> = instance.ports(constraint).collect();
                if embedding.is_mirrored(constraint) {
                    sides.reverse();
                }
                along(&mut sides.into_iter())
            })
            .collect();

        let (components, lone) = components(instance, embedding);
        let corners = |component: &Vec<ConstraintId>| {
            component.iter().map(|&c| instance.scope(c).len()).sum()
        };
        let sizes = components.iter().map(corners).chain(lone.iter().map(|_| 0));
        let cells = shelves::arrange(&Vec::from_iter(
            sizes.map(|size: usize| (size as f64 + 2.0).sqrt()),
        ));
        let in_cell = |cell: usize, point: [f64; 2]| {
            let (corner, side) = cells[cell];
            [0, 1].map(|axis| corner[axis] + side * (0.5 + 0.46 * point[axis]))
        };
        let mut points = vec![[0.0; 2]; node_count];
        for (cell, &variable) in (components.len()..).zip(&lone) {
            points[variable] = in_cell(cell, [0.0; 2]);
        }
        let mut outer = Vec::new();
        let mut closed = vec![false; instance.port_count()];
        for (cell, component) in components.iter().enumerate() {
            let mut faces: Vec<Vec<usize>> =
                component.iter().map(|c| rims[c.index()].clone()).collect();
            for side in component
                .iter()
                .flat_map(|&constraint| instance.ports(constraint))
            {
                if !closed[side.index()] && shared_with(instance, embedding, side).is_none() {
                    embedding
                        .gap(side)
                        .for_each(|side| closed[side.index()] = true);
                    faces.push(along(&mut embedding.gap(side)).into_iter().rev().collect());
                }
            }
            // The outside is the longest gap or, without one, the longest constraint.
            let outside = (0..faces.len())
                .max_by_key(|&face| (face >= component.len(), faces[face].len()))?;
            outer.extend(component.get(outside));
            let disc = Disc::new(&faces, outside);
            for (&node, point) in disc
                .names
                .iter()
                .zip(spread::spread(&disc, springs::relax(&disc)?))
            {
                points[node] = in_cell(cell, point);
            }
        }
        let outlines = rims
            .iter()
            .map(|rim| rim.iter().map(|&node| points[node]).collect())
            .collect();
        points.truncate(instance.variable_count());
        Some(Self {
            points,
            outlines,
            outer,
        })
    }
}

/// The side of another constraint that is drawn on top of `side`.
fn shared_with(instance: &Instance, embedding: &Embedding, side: Port) -> Option<Port> {
    embedding
        .twin(side)
        .filter(|&twin| instance.constraint_of(twin) != instance.constraint_of(side))
}

/// For each side, the variable where it starts and then its bends, in the direction of the
/// embedding; and the number of variables and bends. A loop bends twice, a parallel edge once.
fn side_paths(instance: &Instance, embedding: &Embedding) -> (Vec<Vec<usize>>, usize) {
    let mut ends = Vec::new();
    for constraint in instance.constraints() {
        let scope = instance.scope(constraint);
        let [from, to] = if embedding.is_mirrored(constraint) {
            [1, 0]
        } else {
            [0, 1]
        };
        ends.extend(
            (0..scope.len())
                .map(|i| [from, to].map(|step| scope[(i + step) % scope.len()].var().index())),
        );
    }
    let earlier_twin = |side: usize| {
        shared_with(instance, embedding, Port::new(side))
            .map(Port::index)
            .filter(|&twin| twin < side)
    };
    let pair = |[from, to]: [usize; 2]| (from.min(to), from.max(to));
    let mut multiplicity: HashMap<_, usize> = HashMap::new();
    for side in (0..ends.len()).filter(|&side| earlier_twin(side).is_none()) {
        *multiplicity.entry(pair(ends[side])).or_default() += 1;
    }
    let mut node_count = instance.variable_count();
    let mut paths: Vec<Vec<usize>> = Vec::new();
    for (side, &[from, to]) in ends.iter().enumerate() {
        let mut path = vec![from];
        if let Some(twin) = earlier_twin(side) {
            path.extend(paths[twin][1..].iter().rev());
        } else {
            let bends = if from == to {
                2
            } else {
                usize::from(multiplicity[&pair([from, to])] > 1)
            };
            path.extend(node_count..node_count + bends);
            node_count += bends;
        }
        paths.push(path);
    }
    (paths, node_count)
}

/// The constraints of each component, and the variables in no constraint.
fn components(instance: &Instance, embedding: &Embedding) -> (Vec<Vec<ConstraintId>>, Vec<usize>) {
    let mut reached = vec![false; instance.variable_count()];
    let mut components: Vec<Vec<ConstraintId>> = Vec::new();
    for constraint in embedding
        .order()
        .filter(|&constraint| !instance.scope(constraint).is_empty())
    {
        let variables = instance
            .scope(constraint)
            .iter()
            .map(|lit| lit.var().index());
        match components.last_mut() {
            Some(last) if variables.clone().any(|variable| reached[variable]) => {
                last.push(constraint)
            }
            _ => components.push(vec![constraint]),
        }
        variables.for_each(|variable| reached[variable] = true);
    }
    (
        components,
        (0..reached.len())
            .filter(|&variable| !reached[variable])
            .collect(),
    )
}

//! The constraints of an instance as polygons.

use std::ops::Range;

use edgecsp_core::{ConstraintId, Instance};
use hashbrown::HashMap;
use prefetch_index::prefetch_index;

use crate::groups::Groups;

/// One polygon for each constraint, with a corner for each port. Side `p` runs from corner `p` to
/// the next corner of its polygon.
pub(super) struct Polygons {
    pub vertex_count: usize,
    starts: Vec<u32>,
    /// The variable at each corner.
    pub vertices: Vec<u32>,
    /// The polygon of each corner.
    pub owners: Vec<u32>,
}

impl Polygons {
    pub fn new(instance: &Instance) -> Self {
        let mut polygons = Self::with_capacity(instance.port_count());
        for constraint in instance.constraints() {
            let scope = instance.scope(constraint).iter();
            polygons.push(scope.map(|lit| lit.var().index() as u32));
        }
        polygons.vertex_count = instance.variable_count();
        polygons
    }

    /// The polygons of `constraints` alone, with their vertices renumbered.
    pub fn subset(instance: &Instance, constraints: &[ConstraintId]) -> Self {
        let mut polygons = Self::with_capacity(0);
        let mut numbers = HashMap::new();
        for &constraint in constraints {
            polygons.push(instance.scope(constraint).iter().map(|lit| {
                let fresh = numbers.len() as u32;
                *numbers.entry(lit.var()).or_insert(fresh)
            }));
        }
        polygons.vertex_count = numbers.len();
        polygons
    }

    fn with_capacity(corners: usize) -> Self {
        Self {
            vertex_count: 0,
            starts: vec![0],
            vertices: Vec::with_capacity(corners),
            owners: Vec::with_capacity(corners),
        }
    }

    fn push(&mut self, vertices: impl Iterator<Item = u32>) {
        self.vertices.extend(vertices);
        self.owners.resize(self.vertices.len(), self.count());
        self.starts.push(self.vertices.len() as u32);
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline]
    pub fn corners(&self, polygon: u32) -> Range<u32> {
        self.starts[polygon as usize]..self.starts[polygon as usize + 1]
    }

    /// Starts to load what [`corners`](Self::corners) will read.
    #[inline]
    pub fn prefetch(&self, polygon: u32) {
        prefetch_index(&self.starts, polygon as usize);
    }

    /// The corner after `corner` in its scope, cyclically.
    #[inline]
    pub fn next(&self, corner: u32) -> u32 {
        let corners = self.corners(self.owners[corner as usize]);
        if corner + 1 == corners.end {
            corners.start
        } else {
            corner + 1
        }
    }

    /// The corner before `corner` in its scope, cyclically.
    #[inline]
    pub fn previous(&self, corner: u32) -> u32 {
        let corners = self.corners(self.owners[corner as usize]);
        if corner == corners.start {
            corners.end - 1
        } else {
            corner - 1
        }
    }

    /// The vertices at which `side` starts and ends.
    #[inline]
    pub fn ends(&self, side: u32) -> [u32; 2] {
        [side, self.next(side)].map(|corner| self.vertices[corner as usize])
    }

    /// Every polygon, each sharing a vertex with an earlier one unless it opens a component.
    pub fn breadth_first(&self) -> Vec<u32> {
        let corners = self
            .vertices
            .iter()
            .copied()
            .zip(self.owners.iter().copied());
        let around = Groups::new(self.vertex_count, corners);
        let mut vertex_seen = vec![false; self.vertex_count];
        let mut seen = vec![false; self.count() as usize];
        let mut order = Vec::with_capacity(seen.len());
        for first in 0..self.count() {
            let mut head = order.len();
            let mut reach = |polygon: u32| !std::mem::replace(&mut seen[polygon as usize], true);
            order.extend(reach(first).then_some(first));
            while let Some(&polygon) = order.get(head) {
                head += 1;
                for corner in self.corners(polygon) {
                    let vertex = self.vertices[corner as usize];
                    if !std::mem::replace(&mut vertex_seen[vertex as usize], true) {
                        order.extend(around.get(vertex).iter().filter(|&&other| reach(other)));
                    }
                }
            }
        }
        order
    }
}

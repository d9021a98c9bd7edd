//! The general way to an embedding: a graph that is planar exactly when the instance is.
//!
//! Each polygon gets a hub with a spoke to each corner. Up to three spokes have only one cyclic
//! order and its mirror image. From four on, a rim through the corners makes a wheel, which has no
//! other drawing either. A variable met again in one wheel gets a stand-in on the rim, tied to it.
//! A polygon that may take any order has no rim.

use fixedbitset::FixedBitSet;

use super::Embedding;
use super::polygons::Polygons;
use crate::groups::NONE;

/// Nodes are the variables, then the hubs, then the stand-ins.
pub(super) struct Wheels {
    pub node_count: usize,
    /// Edge `p` ends at the variable of corner `p`. Rims and the spokes to stand-ins come after.
    pub edges: Vec<[u32; 2]>,
    /// The corner that each of those later edges belongs to.
    later_corners: Vec<u32>,
}

impl Wheels {
    pub fn new(polygons: &Polygons, is_free: impl Fn(u32) -> bool) -> Self {
        let hub = |polygon: u32| polygons.vertex_count as u32 + polygon;
        let spokes = polygons.owners.iter().zip(&polygons.vertices);
        let mut wheels = Self {
            node_count: hub(polygons.count()) as usize,
            edges: spokes
                .map(|(&owner, &vertex)| [hub(owner), vertex])
                .collect(),
            later_corners: Vec::new(),
        };
        let mut last_wheel = vec![NONE; polygons.vertex_count];
        let has_rim = |&polygon: &u32| polygons.corners(polygon).len() > 3 && !is_free(polygon);
        for polygon in (0..polygons.count()).filter(has_rim) {
            let corners = polygons.corners(polygon);
            let first = polygons.vertices[corners.start as usize];
            let mut previous = first;
            last_wheel[first as usize] = polygon;
            for corner in corners.start + 1..corners.end {
                let mut node = polygons.vertices[corner as usize];
                if std::mem::replace(&mut last_wheel[node as usize], polygon) == polygon {
                    node = wheels.node_count as u32;
                    wheels.node_count += 1;
                    wheels.edges[corner as usize][0] = node;
                    wheels.add_edge([hub(polygon), node], corner);
                }
                wheels.add_edge([previous, node], corner);
                previous = node;
            }
            wheels.add_edge([previous, first], corners.start);
        }
        wheels
    }

    fn add_edge(&mut self, ends: [u32; 2], corner: u32) {
        self.edges.push(ends);
        self.later_corners.push(corner);
    }

    /// The corner that `edge` belongs to.
    pub fn corner(&self, edge: u32) -> u32 {
        let corner_count = self.edges.len() - self.later_corners.len();
        let later = (edge as usize).checked_sub(corner_count);
        later.map_or(edge, |later| self.later_corners[later])
    }

    /// The positions of a `polygon` without a rim, in their order round its hub.
    pub fn order(polygons: &Polygons, polygon: u32, rotation: &[u32]) -> Vec<u32> {
        let corners = polygons.corners(polygon);
        let next = |&corner: &u32| Some(rotation[2 * corner as usize] / 2);
        let around = std::iter::successors(Some(corners.start), next).take(corners.len());
        around.map(|corner| corner - corners.start).collect()
    }

    /// Reads the embedding of the instance off `rotation`, the next dart around each node.
    pub fn embedding(&self, polygons: &Polygons, rotation: &[u32], digest: u64) -> Embedding {
        let mut mirrored = FixedBitSet::with_capacity(polygons.count() as usize);
        for polygon in (0..polygons.count()).filter(|&polygon| polygons.corners(polygon).len() > 2)
        {
            let first = polygons.corners(polygon).start;
            let second = self.corner(rotation[2 * first as usize] / 2);
            mirrored.set(polygon as usize, second != first + 1);
        }
        let is_mirrored = |corner: u32| mirrored[polygons.owners[corner as usize] as usize];
        let corner_count = polygons.vertices.len() as u32;
        // A side ends at a corner; the next corner around that variable starts the following side.
        let following = (0..corner_count).map(|side| {
            let end = if is_mirrored(side) {
                side
            } else {
                polygons.next(side)
            };
            let mut dart = rotation[2 * end as usize + 1];
            while dart / 2 >= corner_count {
                dart = rotation[dart as usize];
            }
            let start = dart / 2;
            if is_mirrored(start) {
                polygons.previous(start)
            } else {
                start
            }
        });
        Embedding {
            following: following.collect(),
            mirrored,
            order: polygons.breadth_first(),
            digest,
        }
    }
}

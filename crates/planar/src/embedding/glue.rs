//! The quick way to an embedding: glue the polygons along the sides they share.
//!
//! This settles the usual mesh, a sphere with or without holes. The glued surface is accepted only
//! if Euler's formula holds with each variable counted once. A variable whose corners fall into
//! two fans, or a handle, lowers the count, and then the general test decides.

use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

use super::Embedding;
use super::polygons::Polygons;
use crate::groups::{Groups, NONE};

/// The embedding in which polygons with a common side are neighbours, if that is one.
pub(super) fn glue(polygons: &Polygons, digest: u64) -> Option<Embedding> {
    let (mut following, same_direction) = pair_sides(polygons);
    let (order, mirrored, patches) = orient(polygons, &following, &same_direction)?;
    let gaps = close_holes(polygons, &mirrored, &mut following)?;
    let embedding = Embedding {
        following,
        mirrored,
        order,
        digest,
    };

    let mut used = FixedBitSet::with_capacity(polygons.vertex_count);
    used.extend(polygons.vertices.iter().map(|&vertex| vertex as usize));
    let cornered = (0..polygons.count()).filter(|&polygon| !polygons.corners(polygon).is_empty());
    let faces = cornered.count() + gaps;
    (used.count_ones(..) + faces == polygons.vertices.len() + 2 * patches).then_some(embedding)
}

/// For each side, another with the same two ends if one is left; and whether it runs the same way.
fn pair_sides(polygons: &Polygons) -> (Vec<u32>, FixedBitSet) {
    let side_count = polygons.vertices.len();
    let by_lower_end = (0..side_count as u32).map(|side| {
        let [from, to] = polygons.ends(side);
        (
            from.min(to),
            (from.max(to), 2 * side + u32::from(from < to)),
        )
    });
    let by_lower_end = Groups::new(polygons.vertex_count, by_lower_end);
    let mut twins = vec![NONE; side_count];
    let mut same_direction = FixedBitSet::with_capacity(side_count);
    let mut waiting = vec![NONE; polygons.vertex_count];
    for lower in 0..polygons.vertex_count as u32 {
        let sides = by_lower_end.get(lower);
        for &(upper, directed) in sides.iter().filter(|side| side.0 != lower) {
            let other = std::mem::replace(&mut waiting[upper as usize], directed);
            if other != NONE {
                waiting[upper as usize] = NONE;
                for (side, twin) in [(directed, other), (other, directed)] {
                    twins[side as usize / 2] = twin / 2;
                    same_direction.set(side as usize / 2, (side ^ twin) & 1 == 0);
                }
            }
        }
        sides
            .iter()
            .for_each(|&(upper, _)| waiting[upper as usize] = NONE);
    }
    (twins, same_direction)
}

/// Mirrors polygons until glued sides run opposite ways. Returns the polygons in the order
/// reached, those mirrored, and the number of connected patches.
fn orient(
    polygons: &Polygons,
    twins: &[u32],
    same_direction: &FixedBitSet,
) -> Option<(Vec<u32>, FixedBitSet, usize)> {
    let mut seen = FixedBitSet::with_capacity(polygons.count() as usize);
    let mut mirrored = seen.clone();
    let mut order = Vec::with_capacity(seen.len());
    let mut patches = 0;
    for first in 0..polygons.count() {
        if seen.put(first as usize) {
            continue;
        }
        patches += usize::from(!polygons.corners(first).is_empty());
        let mut head = order.len();
        order.push(first);
        while let Some(&polygon) = order.get(head) {
            head += 1;
            prefetch(polygons, twins, &order[head..]);
            let sides = polygons.corners(polygon).map(|side| side as usize);
            for side in sides.filter(|&side| twins[side] != NONE) {
                let other = polygons.owners[twins[side] as usize];
                let wanted = mirrored[polygon as usize] != same_direction[side];
                if !seen.put(other as usize) {
                    mirrored.set(other as usize, wanted);
                    order.push(other);
                } else if mirrored[other as usize] != wanted {
                    return None;
                }
            }
        }
    }
    Some((order, mirrored, patches))
}

/// In a shuffled mesh each step from a polygon to its neighbours misses the cache three times in a
/// row. This starts each of those loads for a polygon further down the `queue`.
#[inline]
fn prefetch(polygons: &Polygons, twins: &[u32], queue: &[u32]) {
    if let Some(&far) = queue.get(24) {
        polygons.prefetch(far);
        prefetch_index(twins, polygons.corners(queue[16]).start as usize);
        for side in polygons.corners(queue[8]).take(4) {
            prefetch_index(&polygons.owners, twins[side as usize] as usize);
        }
    }
}

/// Joins the sides without a twin into walks, and returns the number of all gaps. Fails where two
/// such sides leave one vertex.
fn close_holes(
    polygons: &Polygons,
    mirrored: &FixedBitSet,
    following: &mut [u32],
) -> Option<usize> {
    let mut leaving = vec![NONE; polygons.vertex_count];
    let mut arriving = Vec::new();
    for side in (0..following.len()).filter(|&side| following[side] == NONE) {
        let mut ends = polygons.ends(side as u32);
        if mirrored[polygons.owners[side] as usize] {
            ends.reverse();
        }
        if std::mem::replace(&mut leaving[ends[0] as usize], side as u32) != NONE {
            return None;
        }
        arriving.push((side as u32, ends[1]));
    }
    for &(side, vertex) in &arriving {
        following[side as usize] = leaving[vertex as usize];
    }
    let mut walked = FixedBitSet::with_capacity(following.len());
    let mut holes = 0;
    for &(mut side, _) in &arriving {
        holes += usize::from(!walked[side as usize]);
        while !walked.put(side as usize) {
            side = following[side as usize];
        }
    }
    Some(holes + (following.len() - arriving.len()) / 2)
}

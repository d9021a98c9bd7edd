//! The edges of nauty's sparse6, which follow the order as a stream of bits.
//!
//! The stream holds pairs of a bit and a vertex `x`, and moves a current vertex `v` up from 0. The
//! bit adds one to `v`. Then `v` jumps to `x` if that is higher, and otherwise `x` and `v` are an edge.

use super::graph6::ZERO;

/// The edges in `characters`, which are all in the alphabet. None if they name a vertex past the
/// last other than in the padding.
pub(super) fn edges(order: u64, characters: &[u8]) -> Option<Vec<[u32; 2]>> {
    let width = u64::BITS - order.saturating_sub(1).leading_zeros();
    let mut edges = Vec::new();
    // The lowest `unread` bits of `bits` come next.
    let (mut bits, mut unread, mut v) = (0_u64, 0, 0);
    for (index, character) in characters.iter().enumerate() {
        bits = bits << 6 | u64::from(character - ZERO);
        unread += 6;
        while unread > width {
            unread -= width + 1;
            v += bits >> (unread + width) & 1;
            let x = bits >> unread & ((1 << width) - 1);
            if x.max(v) >= order {
                return (index + 1 == characters.len()).then_some(edges);
            } else if x > v {
                v = x;
            } else {
                edges.push([x as u32, v as u32]);
            }
        }
    }
    // Padding fills less than a character, so more than that is the start of a lost pair.
    (unread < 6).then_some(edges)
}

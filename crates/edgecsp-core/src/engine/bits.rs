//! Word-at-a-time operations on ranges of a bit set, and on tuples stored as words.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

const BLOCK: usize = usize::BITS as usize;

/// The first position in `range` whose bit is `value`.
#[inline]
pub(super) fn next_with(bits: &FixedBitSet, range: Range<u32>, value: bool) -> Option<u32> {
    let blocks = bits.as_slice();
    let invert = if value { 0 } else { usize::MAX };
    let mut at = range.start as usize;
    while at < range.end as usize {
        let found = (blocks[at / BLOCK] ^ invert) >> (at % BLOCK);
        if found != 0 {
            let position = (at + found.trailing_zeros() as usize) as u32;
            return (position < range.end).then_some(position);
        }
        at += BLOCK - at % BLOCK;
    }
    None
}

/// Bit `i` tells whether position `range.start + i` is in `range` and holds `value`, for `i < 32`.
#[inline]
pub(super) fn window(bits: &FixedBitSet, range: Range<u32>, value: bool) -> u32 {
    let (index, shift) = (range.start as usize / BLOCK, range.start % usize::BITS);
    let block = |index: usize| bits.as_slice().get(index).map_or(0, |&block| block);
    let joined = block(index) >> shift | block(index + 1).unbounded_shl(usize::BITS - shift);
    let inside = !u32::MAX.unbounded_shl(range.end - range.start);
    (if value { joined } else { !joined }) as u32 & inside
}

#[inline]
pub(super) fn prefetch(bits: &FixedBitSet, position: u32) {
    prefetch_index(bits.as_slice(), position as usize / BLOCK);
}

/// The number of words that hold a tuple of `arity` positions; at least one.
pub(super) fn word_count(arity: usize) -> usize {
    arity.div_ceil(64).max(1)
}

/// Replaces `words` by the bits in `range`.
pub(super) fn extract(bits: &FixedBitSet, range: Range<u32>, words: &mut Vec<u64>) {
    words.clear();
    words.resize(word_count(range.len()), 0);
    for (offset, position) in range.enumerate() {
        words[offset / 64] |= u64::from(bits.contains(position as usize)) << (offset % 64);
    }
}

#[inline]
pub(super) fn get(words: &[u64], position: u32) -> bool {
    words[position as usize / 64] >> (position % 64) & 1 == 1
}

#[inline]
pub(super) fn toggle(words: &mut [u64], position: u32) {
    words[position as usize / 64] ^= 1 << (position % 64);
}

#[inline]
pub(super) fn count_ones(words: &[u64]) -> u32 {
    words.iter().map(|word| word.count_ones()).sum()
}

/// The positions that hold 1, in increasing order.
pub(super) fn ones(words: &[u64]) -> impl Iterator<Item = u32> + '_ {
    (0..).step_by(64).zip(words).flat_map(|(base, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| base + rest.trailing_zeros())
    })
}

/// The number of positions of `mask` at which `a` and `b` differ.
#[inline]
pub(super) fn distance_within(a: &[u64], b: &[u64], mask: &[u64]) -> u32 {
    let words = a.iter().zip(b).zip(mask);
    words
        .map(|((a, b), mask)| ((a ^ b) & mask).count_ones())
        .sum()
}

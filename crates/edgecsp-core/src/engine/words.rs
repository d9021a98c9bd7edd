//! Tuples stored as 64-bit words, with position 0 in the lowest bit.

/// The number of words that hold a tuple of `arity` positions; at least one.
pub(super) fn count(arity: usize) -> usize {
    arity.div_ceil(64).max(1)
}

#[inline]
pub(super) fn get(words: &[u64], position: usize) -> bool {
    words[position / 64] >> (position % 64) & 1 == 1
}

#[inline]
pub(super) fn toggle(words: &mut [u64], position: usize) {
    words[position / 64] ^= 1 << (position % 64);
}

#[inline]
pub(super) fn count_ones(words: &[u64]) -> u32 {
    words.iter().map(|word| word.count_ones()).sum()
}

/// The positions that hold 1, in increasing order.
pub(super) fn ones(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    (0..).step_by(64).zip(words).flat_map(|(base, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| base + rest.trailing_zeros() as usize)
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

pub(super) fn to_tuple(words: &[u64], arity: usize) -> dmatroid::Tuple {
    dmatroid::Tuple::from_fn(arity, |position| get(words, position))
}

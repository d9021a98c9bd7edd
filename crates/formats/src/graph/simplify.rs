//! From the entries of a file to a simple graph.
//!
//! A hash set of all edges would miss the cache on every entry. So each edge first sets a bit of a
//! small filter, and only the edges that share their bit with another entry go through a set.

use std::hash::BuildHasher;
use std::hint::black_box;

use edgecsp_core::graph::Graph;
use hashbrown::DefaultHashBuilder;

use super::NamedGraph;
use crate::{Error, Names, Result, limits};

/// How many lookups are started together, so that their cache misses overlap.
const BATCH: usize = 64;

impl NamedGraph {
    /// Drops the loops and repeats among `entries`, whose ends index `names`.
    pub(super) fn from_entries(mut entries: Vec<[u32; 2]>, names: Names) -> Result<Self> {
        if entries.len() > limits::EDGES {
            return Err(Error::too_many("edges", limits::EDGES));
        }
        if names.len() > limits::VERTICES {
            return Err(Error::too_many("vertices", limits::VERTICES));
        }
        let listed = entries.len();
        entries.retain(|[u, v]| u != v);
        let loops = listed - entries.len();
        drop_repeats(&mut entries);
        entries.shrink_to_fit();
        Ok(Self {
            loops,
            repeats: listed - loops - entries.len(),
            graph: Graph::new(names.len(), entries)?,
            names,
            warnings: Vec::new(),
        })
    }
}

/// A number that stands for the edge in either direction and for no other edge. It is zero only
/// for a loop, and `odd`, which must be odd, scatters it.
#[inline]
pub(super) fn fingerprint([u, v]: [u32; 2], odd: u64) -> u64 {
    // Every step is a bijection that fixes zero.
    let mixed = (u64::from(u.min(v)) << 32 | u64::from(u.max(v))).wrapping_mul(odd);
    (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A multiplier that no file can be built against. No result depends on it.
pub(super) fn random_odd() -> u64 {
    DefaultHashBuilder::default().hash_one(0u8) | 1
}

/// `fingerprint` scaled to `0..len`.
#[inline]
fn scale(fingerprint: u64, len: usize) -> usize {
    ((u128::from(fingerprint) * len as u128) >> 64) as usize
}

/// Keeps the first of each edge. There must be no loop.
fn drop_repeats(edges: &mut Vec<[u32; 2]>) {
    let odd = random_odd();
    let filter = Filter::new(edges.iter().map(|&edge| fingerprint(edge, odd)));
    let mut seen = Set::with_room(filter.most_shared());
    let mut kept = 0;
    for start in (0..edges.len()).step_by(BATCH) {
        let batch = start..edges.len().min(start + BATCH);
        let mut suspects = [(0, 0); BATCH];
        let mut count = 0;
        for (position, &edge) in edges[batch.clone()].iter().enumerate() {
            suspects[count] = (position, fingerprint(edge, odd));
            count += usize::from(filter.is_shared(suspects[count].1));
        }
        seen.preload(suspects[..count].iter().map(|suspect| suspect.1));
        let mut repeats = 0u64;
        for &(position, fingerprint) in &suspects[..count] {
            repeats |= u64::from(!seen.insert(fingerprint)) << position;
        }
        for (position, index) in batch.enumerate() {
            edges[kept] = edges[index];
            kept += usize::from(repeats >> position & 1 == 0);
        }
    }
    edges.truncate(kept);
}

/// For each of eight cells an entry: whether it was hit (low half) and hit again (high half).
struct Filter {
    words: Vec<u64>,
    entries: usize,
}

impl Filter {
    fn new(fingerprints: impl ExactSizeIterator<Item = u64>) -> Self {
        let entries = fingerprints.len();
        let mut words = vec![0u64; entries / 4 + 1];
        for fingerprint in fingerprints {
            let cell = scale(fingerprint, 32 * words.len());
            let (word, bit) = (&mut words[cell / 32], 1 << (cell % 32));
            *word |= bit | (*word & bit) << 32;
        }
        Self { words, entries }
    }

    #[inline]
    fn is_shared(&self, fingerprint: u64) -> bool {
        let cell = scale(fingerprint, 32 * self.words.len());
        self.words[cell / 32] >> (32 + cell % 32) & 1 == 1
    }

    /// The number of entries in shared cells.
    fn most_shared(&self) -> usize {
        let alone = |word: &u64| (*word as u32 & !(word >> 32) as u32).count_ones() as usize;
        self.entries - self.words.iter().map(alone).sum::<usize>()
    }
}

/// Fingerprints in open addressing; zero is a free slot.
struct Set(Vec<u64>);

impl Set {
    fn with_room(len: usize) -> Self {
        Self(vec![0; len + len / 2 + 1])
    }

    #[inline]
    fn preload(&self, fingerprints: impl Iterator<Item = u64>) {
        let slots = fingerprints.map(|fingerprint| self.0[scale(fingerprint, self.0.len())]);
        black_box(slots.fold(0, |all, slot| all | slot));
    }

    /// False if `fingerprint` was there already.
    #[inline]
    fn insert(&mut self, fingerprint: u64) -> bool {
        let mut slot = scale(fingerprint, self.0.len());
        while self.0[slot] != 0 && self.0[slot] != fingerprint {
            slot = if slot + 1 == self.0.len() {
                0
            } else {
                slot + 1
            };
        }
        std::mem::replace(&mut self.0[slot], fingerprint) == 0
    }
}

//! One-word keys for tuples, which follow a flip in constant time.
//!
//! A tuple's key is the sum modulo 2 of the keys of its ones. Up to 64 positions it is the tuple
//! itself. Wider tuples can share a key, so a match must be confirmed.

use hashbrown::HashSet;

use crate::{Table, Tuple};

pub(crate) fn position_key(position: usize) -> u64 {
    if position < 64 {
        return 1 << position;
    }
    let mix = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(mix(mix(position as u64)))
}

pub(crate) fn tuple_key(tuple: &Tuple) -> u64 {
    let wide = || tuple.ones().fold(0, |key, i| key ^ position_key(i));
    tuple.as_word().unwrap_or_else(wide)
}

/// Answers whether a row with a few positions flipped is in the table.
pub(crate) struct Lookup<'a> {
    table: &'a Table,
    /// By row.
    keys: Vec<u64>,
    members: HashSet<u64>,
}

impl<'a> Lookup<'a> {
    pub fn new(table: &'a Table) -> Self {
        let keys: Vec<u64> = table.tuples().iter().map(tuple_key).collect();
        let members = keys.iter().copied().collect();
        Self {
            table,
            keys,
            members,
        }
    }

    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    /// Whether some row has this key.
    pub fn has_key(&self, key: u64) -> bool {
        self.members.contains(&key)
    }

    #[inline]
    pub fn stays_inside(&self, row: usize, flips: &[usize]) -> bool {
        let key = flips
            .iter()
            .fold(self.keys[row], |key, &i| key ^ position_key(i));
        self.has_key(key) && (self.table.arity() <= 64 || self.confirm(row, flips))
    }

    fn confirm(&self, row: usize, flips: &[usize]) -> bool {
        let mut tuple = self.table.tuples()[row].clone();
        flips.iter().for_each(|&position| tuple.flip(position));
        self.table.contains(&tuple)
    }
}

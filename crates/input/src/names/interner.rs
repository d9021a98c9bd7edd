//! Numbers names in the order of their first appearance.
//!
//! The cost of a lookup is its cache misses. Names of a series such as `x1`, `x2`, … are found in
//! an array by their number. The others are in a hash table whose slots hold short names themselves.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Names, Storage, Texts};
use crate::digits::plain_number;

/// Spellings that Unicode calls equivalent, such as `é` in one character or in two, are one name.
/// It keeps its first spelling.
///
/// Both tables hold a name's index plus one, so that zero means none.
pub struct Interner {
    texts: Texts,
    /// What the first name has before its final digits.
    stem: Option<String>,
    /// Indexed by the number after the stem, where that is below `series_limit`.
    series: Vec<u32>,
    series_limit: usize,
    /// Open addressing: a power of two in length, and at most three quarters full.
    slots: Vec<Slot>,
    slots_used: usize,
    hasher: DefaultHashBuilder,
}

/// The length and all bytes of a short name, or [`HASHED`] and the hash of a long one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
struct Key(u32, u64);

const HASHED: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    entry: u32,
}

/// Where to look for a name.
#[derive(Clone, Copy)]
enum Place {
    Series(usize),
    Table { key: Key, hash: u64 },
}

impl Default for Interner {
    fn default() -> Self {
        Self::for_text("")
    }
}

impl Interner {
    /// An interner for the names in `text`, whose length bounds the array for a series.
    pub fn for_text(text: &str) -> Self {
        Self {
            texts: Texts::default(),
            stem: None,
            series: Vec::new(),
            series_limit: text.len() / 4,
            slots: vec![Slot::default(); 16],
            slots_used: 0,
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// The index of `name`, which is [`len`](Self::len) if the name is new.
    pub fn intern(&mut self, name: &str) -> usize {
        self.choose_stem(name);
        self.intern_at(self.place(name), name)
    }

    /// Calls `visit` with the index of each of `names`, whose cache misses overlap.
    pub fn intern_all(&mut self, names: &[impl AsRef<str>], mut visit: impl FnMut(usize)) {
        const BATCH: usize = 64;
        let mut places = [Place::Series(0); BATCH];
        for batch in names.chunks(BATCH) {
            self.choose_stem(batch[0].as_ref());
            for (place, name) in places.iter_mut().zip(batch) {
                *place = self.place(name.as_ref());
                match *place {
                    Place::Series(number) => prefetch_index(&self.series, number),
                    Place::Table { hash, .. } => prefetch_index(&self.slots, self.home(hash)),
                }
            }
            for (&place, name) in places.iter().zip(batch) {
                visit(self.intern_at(place, name.as_ref()));
            }
        }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let entry = match self.place(name) {
            Place::Series(number) => *self.series.get(number)?,
            Place::Table { key, hash } => self.slots[self.probe(key, hash, name)].entry,
        };
        (entry as usize).checked_sub(1)
    }

    pub fn len(&self) -> usize {
        self.texts.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The names, in order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.texts.get(index))
    }

    pub fn into_names(self) -> Names {
        Names(Storage::Text(self.texts))
    }

    fn choose_stem(&mut self, first_name: &str) {
        let stem = || composed(first_name.trim_end_matches(|c: char| c.is_ascii_digit())).into();
        self.stem.get_or_insert_with(stem);
    }

    #[inline]
    fn place(&self, name: &str) -> Place {
        let name = composed(name);
        let stem = self.stem.as_deref().unwrap_or_default();
        let digits = name
            .get(stem.len()..)
            .filter(|_| stem.bytes().zip(name.bytes()).all(|(a, b)| a == b));
        match digits.and_then(plain_number) {
            Some(number) if (number as usize) < self.series_limit => Place::Series(number as usize),
            _ => {
                let key = self.key(name.as_bytes());
                let hash = self.hash(key);
                Place::Table { key, hash }
            }
        }
    }

    #[inline]
    fn key(&self, name: &[u8]) -> Key {
        let pack = |bytes: &[u8]| {
            bytes
                .iter()
                .fold(0, |word, &byte| word << 8 | u64::from(byte))
        };
        let len = (name.len() as u32) << 24;
        match name.split_first_chunk() {
            None => Key(len, pack(name)),
            Some((&head, tail)) if tail.len() < 4 => {
                Key(len | pack(tail) as u32, u64::from_le_bytes(head))
            }
            Some(_) => Key(HASHED, self.hasher.hash_one(name)),
        }
    }

    #[inline]
    fn hash(&self, key: Key) -> u64 {
        self.hasher
            .hash_one(key)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    /// The top bits of the hash, which keep the slots in order when the table grows.
    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// The slot that holds `name`, or the free one where it belongs.
    #[inline]
    fn probe(&self, key: Key, hash: u64, name: &str) -> usize {
        let mut position = self.home(hash);
        loop {
            let slot = self.slots[position];
            let is_name = || {
                let stored = self.texts.get(slot.entry as usize - 1);
                stored == name || composed(stored) == composed(name)
            };
            if slot.entry == 0 || slot.key == key && (key.0 != HASHED || is_name()) {
                return position;
            }
            position = (position + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    fn intern_at(&mut self, place: Place, name: &str) -> usize {
        let entry = match place {
            Place::Series(number) => {
                if number >= self.series.len() {
                    self.series.resize(number + 1, 0);
                }
                &mut self.series[number]
            }
            Place::Table { key, hash } => {
                if 4 * self.slots_used >= 3 * self.slots.len() {
                    self.grow();
                }
                let position = self.probe(key, hash, name);
                let slot = &mut self.slots[position];
                if slot.entry == 0 {
                    self.slots_used += 1;
                    slot.key = key;
                }
                &mut slot.entry
            }
        };
        if *entry == 0 {
            self.texts.push(name);
            *entry = self.texts.ends.len() as u32;
        }
        *entry as usize - 1
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        let old = std::mem::replace(&mut self.slots, larger);
        for slot in old.into_iter().filter(|slot| slot.entry != 0) {
            let mut position = self.home(self.hash(slot.key));
            while self.slots[position].entry != 0 {
                position = (position + 1) & (self.slots.len() - 1);
            }
            self.slots[position] = slot;
        }
    }
}

#[inline]
fn composed(name: &str) -> Cow<'_, str> {
    #[cold]
    fn compose(name: &str) -> Cow<'_, str> {
        match is_nfc(name) {
            true => Cow::Borrowed(name),
            false => Cow::Owned(name.nfc().collect()),
        }
    }
    if name.is_ascii() {
        Cow::Borrowed(name)
    } else {
        compose(name)
    }
}

//! Numbers names in the order of their first appearance.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::hint::black_box;

use hashbrown::DefaultHashBuilder;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Names, Storage, Texts};

/// A table in open addressing whose slots hold short names themselves, so that a lookup costs one
/// cache miss, which [`preload`](Self::preload) can overlap with others.
///
/// Spellings that Unicode calls equivalent, such as `é` in one character or in two, are one name.
/// It keeps its first spelling.
pub(crate) struct Interner {
    texts: Texts,
    /// A power of two in length, and at most three quarters full.
    slots: Vec<Slot>,
    hasher: DefaultHashBuilder,
}

/// A short name padded with bytes that UTF-8 never has, or [`HASHED`] and a hash of a longer one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key(u64, u32);

const KEY_BYTES: usize = 12;
const HASHED: u32 = 0xfefe_fefe;

#[derive(Clone, Copy, Default)]
struct Slot {
    low: u64,
    high: u32,
    /// The name's index plus one; zero in a free slot.
    number: u32,
}

fn composed(name: &str) -> Cow<'_, str> {
    match name.is_ascii() || is_nfc(name) {
        true => Cow::Borrowed(name),
        false => Cow::Owned(name.nfc().collect()),
    }
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            texts: Texts::default(),
            slots: vec![Slot::default(); 16],
            hasher: DefaultHashBuilder::default(),
        }
    }
}

impl Interner {
    /// The index of `name`, which is [`len`](Self::len) if the name is new.
    pub(crate) fn intern(&mut self, name: &str) -> usize {
        self.intern_with(self.key(name), name)
    }

    /// Calls `visit` with the index of each of `names`. This is faster than one at a time.
    pub(crate) fn intern_all(&mut self, names: &[impl AsRef<str>], mut visit: impl FnMut(usize)) {
        const BATCH: usize = 32;
        for batch in names.chunks(BATCH) {
            let mut keys = [Key(0, 0); BATCH];
            for (key, name) in keys.iter_mut().zip(batch) {
                *key = self.key(name.as_ref());
            }
            self.preload(&keys[..batch.len()]);
            for (&key, name) in keys.iter().zip(batch) {
                visit(self.intern_with(key, name.as_ref()));
            }
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        let slot = self.slots[self.probe(self.key(name), name)];
        (slot.number as usize).checked_sub(1)
    }

    pub(crate) fn len(&self) -> usize {
        self.texts.ends.len()
    }

    /// The names, in order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.texts.get(index))
    }

    pub(crate) fn into_names(self) -> Names {
        Names(Storage::Text(self.texts))
    }

    #[inline]
    fn key(&self, name: &str) -> Key {
        let name = composed(name);
        if name.len() > KEY_BYTES {
            return Key(self.hasher.hash_one(&*name), HASHED);
        }
        let packed = name
            .bytes()
            .fold(u128::MAX, |packed, byte| packed << 8 | u128::from(byte));
        Key(packed as u64, (packed >> 64) as u32)
    }

    #[inline]
    fn home(&self, key: Key) -> usize {
        // The top bits keep the slots in the same order when the table grows.
        let shift = 64 - self.slots.len().trailing_zeros();
        let hash = self
            .hasher
            .hash_one(key)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (hash >> shift) as usize
    }

    #[inline]
    fn preload(&self, keys: &[Key]) {
        black_box(
            keys.iter()
                .fold(0, |all, &key| all | self.slots[self.home(key)].number),
        );
    }

    /// The slot that holds `name`, or the free one where it belongs.
    #[inline]
    fn probe(&self, key: Key, name: &str) -> usize {
        let mut position = self.home(key);
        loop {
            let slot = self.slots[position];
            let is_name = || {
                let stored = self.texts.get(slot.number as usize - 1);
                stored == name || composed(stored) == composed(name)
            };
            if slot.number == 0 || Key(slot.low, slot.high) == key && (key.1 != HASHED || is_name())
            {
                return position;
            }
            position = (position + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    fn intern_with(&mut self, key: Key, name: &str) -> usize {
        let position = self.probe(key, name);
        if let Some(index) = (self.slots[position].number as usize).checked_sub(1) {
            return index;
        }
        self.texts.push(name);
        self.slots[position] = Slot {
            low: key.0,
            high: key.1,
            number: self.len() as u32,
        };
        if 4 * self.len() > 3 * self.slots.len() {
            self.grow();
        }
        self.len() - 1
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        let old = std::mem::replace(&mut self.slots, larger);
        for slot in old.into_iter().filter(|slot| slot.number != 0) {
            let mut position = self.home(Key(slot.low, slot.high));
            while self.slots[position].number != 0 {
                position = (position + 1) & (self.slots.len() - 1);
            }
            self.slots[position] = slot;
        }
    }
}

//! Tuples of bits: one machine word where they fit, a bit set beyond.

use std::fmt;
use std::str::FromStr;

use fixedbitset::FixedBitSet;

use crate::Error;

/// An assignment of 0 or 1 to positions `0..len`. In text, the first digit is position 0.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tuple(Bits);

/// `Word` exactly when the length is at most 64, so that equal tuples compare equal.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Bits {
    Word { len: u8, word: u64 },
    Wide(Box<FixedBitSet>),
}

impl Tuple {
    /// The tuple of `len` zeros.
    pub fn zeros(len: usize) -> Self {
        Self(if len <= 64 {
            Bits::Word {
                len: len as u8,
                word: 0,
            }
        } else {
            Bits::Wide(Box::new(FixedBitSet::with_capacity(len)))
        })
    }

    /// The tuple whose position `i` is bit `i` of `word`. Bits from `len` on are ignored.
    pub fn from_word(len: usize, word: u64) -> Self {
        if len > 64 {
            return Self::from_fn(len, |i| i < 64 && word >> i & 1 == 1);
        }
        let mask = u64::MAX.unbounded_shr(64 - len as u32);
        Self(Bits::Word {
            len: len as u8,
            word: word & mask,
        })
    }

    /// The tuple whose position `i` is `value(i)`.
    pub fn from_fn(len: usize, mut value: impl FnMut(usize) -> bool) -> Self {
        let mut tuple = Self::zeros(len);
        (0..len).filter(|&i| value(i)).for_each(|i| tuple.flip(i));
        tuple
    }

    /// The tuple as one word, if it has at most 64 positions.
    pub fn as_word(&self) -> Option<u64> {
        match self.0 {
            Bits::Word { word, .. } => Some(word),
            Bits::Wide(_) => None,
        }
    }

    /// The number of positions.
    pub fn len(&self) -> usize {
        match &self.0 {
            Bits::Word { len, .. } => usize::from(*len),
            Bits::Wide(bits) => bits.len(),
        }
    }

    /// Whether there are no positions.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at `position`; false past the end.
    #[inline]
    pub fn get(&self, position: usize) -> bool {
        match &self.0 {
            Bits::Word { word, .. } => position < 64 && word >> position & 1 == 1,
            Bits::Wide(bits) => bits.contains(position),
        }
    }

    /// Flips the value at `position`.
    ///
    /// # Panics
    ///
    /// If `position` is past the end, as indexing a slice does.
    #[inline]
    pub fn flip(&mut self, position: usize) {
        assert!(position < self.len(), "position {position} is out of range");
        match &mut self.0 {
            Bits::Word { word, .. } => *word ^= 1 << position,
            Bits::Wide(bits) => bits.toggle(position),
        }
    }

    /// The number of ones.
    pub fn count_ones(&self) -> usize {
        match &self.0 {
            Bits::Word { word, .. } => word.count_ones() as usize,
            Bits::Wide(bits) => bits.count_ones(..),
        }
    }

    /// The values, from position 0.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> + '_ {
        (0..self.len()).map(|i| self.get(i))
    }

    /// The positions that hold 1, in increasing order.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        let (word, wide) = match &self.0 {
            Bits::Word { word, .. } => (*word, None),
            Bits::Wide(bits) => (0, Some(bits.ones())),
        };
        ones_of(word).chain(wide.into_iter().flatten())
    }

    /// A copy with the value at `position` flipped: the paper's α ⊕ v.
    ///
    /// # Panics
    ///
    /// If `position` is past the end.
    #[must_use]
    pub fn flipped(&self, position: usize) -> Self {
        let mut tuple = self.clone();
        tuple.flip(position);
        tuple
    }

    /// A copy with every value flipped.
    #[must_use]
    pub fn complement(&self) -> Self {
        match &self.0 {
            Bits::Word { word, .. } => Self::from_word(self.len(), !word),
            Bits::Wide(_) => Self::from_fn(self.len(), |i| !self.get(i)),
        }
    }

    /// Whether the number of ones is odd.
    pub fn is_odd(&self) -> bool {
        self.count_ones() % 2 == 1
    }

    /// The positions at which `other` differs, in increasing order: the paper's α Δ β.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        (0..self.len().max(other.len())).filter(|&i| self.get(i) != other.get(i))
    }

    /// The sum modulo 2 with a tuple of the same length.
    pub(crate) fn xor(&self, other: &Self) -> Self {
        debug_assert_eq!(self.len(), other.len());
        match (&self.0, &other.0) {
            (Bits::Word { word: a, .. }, Bits::Word { word: b, .. }) => {
                Self::from_word(self.len(), a ^ b)
            }
            (Bits::Wide(a), Bits::Wide(b)) => Self(Bits::Wide(Box::new(&**a ^ &**b))),
            _ => Self::from_fn(self.len(), |i| self.get(i) != other.get(i)),
        }
    }

    /// The values at `positions`, in that order.
    pub(crate) fn select(&self, positions: &[usize]) -> Self {
        Self::from_fn(positions.len(), |i| self.get(positions[i]))
    }

    /// The tuple for a message: its digits, cut short if there are more than 256.
    pub fn brief(&self) -> String {
        if self.len() <= 256 {
            return self.to_string();
        }
        let start = Self::from_fn(32, |i| self.get(i));
        format!("{start}... ({} ones in {})", self.count_ones(), self.len())
    }
}

/// The indices of the set bits of `word`, in increasing order.
pub(crate) fn ones_of(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

impl FromIterator<bool> for Tuple {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let values: Vec<bool> = values.into_iter().collect();
        Self::from_fn(values.len(), |i| values[i])
    }
}

impl FromStr for Tuple {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.chars().find(|c| !matches!(c, '0' | '1')) {
            Some(other) => Err(Error::NotADigit(other)),
            None => Ok(Self::from_fn(text.len(), |i| text.as_bytes()[i] == b'1')),
        }
    }
}

impl fmt::Display for Tuple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter()
            .try_for_each(|bit| f.write_str(if bit { "1" } else { "0" }))
    }
}

impl fmt::Debug for Tuple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

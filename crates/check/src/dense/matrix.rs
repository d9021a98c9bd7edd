//! A matrix of costs, which may be borrowed.

use std::borrow::Cow;

use super::Invalid;
use crate::Fingerprint;

/// The numbers of a [`Matrix`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Entries<'a> {
    /// 32-bit floats.
    F32(Cow<'a, [f32]>),
    /// 64-bit floats.
    F64(Cow<'a, [f64]>),
    /// 32-bit integers.
    I32(Cow<'a, [i32]>),
    /// 64-bit integers.
    I64(Cow<'a, [i64]>),
    /// 128-bit integers, among which [`Matrix::FORBIDDEN`] is no number.
    I128(Cow<'a, [i128]>),
}

macro_rules! entries_from {
    ($($variant:ident $number:ty),*) => {$(
        impl<'a> From<&'a [$number]> for Entries<'a> {
            fn from(entries: &'a [$number]) -> Self {
                Self::$variant(entries.into())
            }
        }

        impl From<Vec<$number>> for Entries<'_> {
            fn from(entries: Vec<$number>) -> Self {
                Self::$variant(entries.into())
            }
        }
    )*};
}

entries_from!(F32 f32, F64 f64, I32 i32, I64 i64, I128 i128);

pub(super) enum Entry {
    Float(f64),
    Whole(i128),
}

/// A cost for each row and column. Side 0 is the rows, and side 1 the columns.
#[derive(Clone, Debug)]
pub struct Matrix<'a> {
    entries: Entries<'a>,
    shape: [usize; 2],
    /// The side whose lines lie in one piece of memory each.
    major: usize,
    places: u32,
}

impl<'a> Matrix<'a> {
    /// Marks a forbidden pair among 128-bit integers, as an infinity or NaN does among floats.
    pub const FORBIDDEN: i128 = i128::MAX;

    /// The matrix with these entries, row by row. They are neither copied nor read.
    pub fn new(
        rows: usize,
        columns: usize,
        entries: impl Into<Entries<'a>>,
    ) -> Result<Self, Invalid> {
        let entries = entries.into();
        let length = match &entries {
            Entries::F32(list) => list.len(),
            Entries::F64(list) => list.len(),
            Entries::I32(list) => list.len(),
            Entries::I64(list) => list.len(),
            Entries::I128(list) => list.len(),
        };
        if rows.checked_mul(columns) != Some(length) {
            return Err(Invalid::Shape);
        }
        Ok(Self {
            entries,
            shape: Invalid::unless_small([rows, columns])?,
            major: 0,
            places: 0,
        })
    }

    /// Swaps rows and columns without moving an entry, which gives Fortran's order.
    #[must_use]
    pub fn transposed(mut self) -> Self {
        self.shape.reverse();
        self.major = 1 - self.major;
        self
    }

    /// Takes integer entries as multiples of 10^−`places`. Floats stay as they are.
    #[must_use]
    pub fn with_places(mut self, places: u32) -> Self {
        self.places = places;
        self
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    /// The side whose lines are the faster to read.
    pub fn major_side(&self) -> usize {
        self.major
    }

    /// The decimal places of integer entries, or `None` for floats.
    pub fn places(&self) -> Option<u32> {
        let is_float = matches!(self.entries, Entries::F32(_) | Entries::F64(_));
        (!is_float).then_some(self.places)
    }

    /// One row or column as the nearest floats, times `factor`. It is borrowed where possible, and
    /// otherwise written to `buffer`, which has its length.
    #[doc(hidden)]
    pub fn line<'b>(
        &'b self,
        side: usize,
        index: usize,
        factor: f64,
        buffer: &'b mut [f64],
    ) -> &'b [f64] {
        let length = self.shape[1 - side];
        match &self.entries {
            Entries::F64(list) if side == self.major && factor == 1.0 => {
                &list[index * length..][..length]
            }
            _ => {
                self.copy_line(side, index, factor, buffer);
                buffer
            }
        }
    }

    pub(super) fn copy_line(&self, side: usize, index: usize, factor: f64, buffer: &mut [f64]) {
        let (start, step) = match side == self.major {
            true => (index * buffer.len(), 1),
            false => (index, self.shape[side]),
        };
        let wide = |x: i128| match i64::try_from(x) {
            Ok(short) => factor * short as f64,
            Err(_) if is_number(x) => factor * x as f64,
            Err(_) => f64::NAN,
        };
        match &self.entries {
            Entries::F32(list) => gather(list, start, step, buffer, |x| factor * f64::from(x)),
            Entries::F64(list) => gather(list, start, step, buffer, |x| factor * x),
            Entries::I32(list) => gather(list, start, step, buffer, |x| factor * f64::from(x)),
            Entries::I64(list) => gather(list, start, step, buffer, |x| factor * x as f64),
            Entries::I128(list) => gather(list, start, step, buffer, wide),
        }
    }

    #[inline]
    pub(super) fn entry(&self, pair: [usize; 2]) -> Entry {
        let at = pair[self.major] * self.shape[1 - self.major] + pair[1 - self.major];
        match &self.entries {
            Entries::F32(list) => Entry::Float(list[at].into()),
            Entries::F64(list) => Entry::Float(list[at]),
            Entries::I32(list) => Entry::Whole(list[at].into()),
            Entries::I64(list) => Entry::Whole(list[at].into()),
            Entries::I128(list) if is_number(list[at]) => Entry::Whole(list[at]),
            Entries::I128(_) => Entry::Float(f64::NAN),
        }
    }

    /// The digest is the same for every width of entry, and in either order of storage.
    pub(super) fn fingerprint(&self) -> Fingerprint {
        let folded =
            |x: i128| x as u64 ^ ((x >> 64) as i64 ^ x as i64 >> 63).rotate_left(17) as u64;
        let sum = match &self.entries {
            Entries::F32(list) => self.digest(list, |x| f64::from(x).to_bits()),
            Entries::F64(list) => self.digest(list, f64::to_bits),
            Entries::I32(list) => self.digest(list, |x| x as u64),
            Entries::I64(list) => self.digest(list, |x| x as u64),
            Entries::I128(list) => self.digest(list, folded),
        };
        Fingerprint::of([sum, self.places().map_or(u64::MAX, u64::from)])
    }

    /// Mixes each entry with its row and column. A sum can be taken in the order of memory.
    fn digest<T: Copy>(&self, list: &[T], word: impl Fn(T) -> u64) -> u64 {
        let steps = [0x2545_f491_4f6c_dd1d_u64, 0xd134_2543_de82_ef95];
        let (mut sum, length) = (0_u64, self.shape[1 - self.major].max(1));
        for (index, line) in (1_u64..).zip(list.chunks_exact(length)) {
            let mut place = index.wrapping_mul(steps[self.major]);
            for &entry in line {
                place = place.wrapping_add(steps[1 - self.major]);
                sum = sum.wrapping_add(Fingerprint(place).then(word(entry)).0);
            }
        }
        sum
    }
}

/// The negative of [`Matrix::FORBIDDEN`] and the integer below it are forbidden too.
fn is_number(entry: i128) -> bool {
    entry.unsigned_abs() < Matrix::FORBIDDEN as u128
}

fn gather<T: Copy>(
    list: &[T],
    start: usize,
    step: usize,
    to: &mut [f64],
    float: impl Fn(T) -> f64,
) {
    let from = list.get(start..).unwrap_or_default().iter();
    // The compiler vectorises only the loop without a step.
    if step == 1 {
        (to.iter_mut().zip(from)).for_each(|(to, &from)| *to = float(from));
    } else {
        (to.iter_mut().zip(from.step_by(step))).for_each(|(to, &from)| *to = float(from));
    }
}

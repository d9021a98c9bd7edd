//! Linear and binary Δ-matroids: the sets of rows whose principal submatrix is invertible.

use crate::tuple::ones_of;
use crate::{Error, Table, Tuple};

/// The most rows of a matrix, all of whose principal submatrices are tried.
const MATRIX_ARITY: usize = 20;

/// The field in which the entries of a matrix are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// The rational numbers.
    Rationals,
    /// The integers modulo a prime.
    Modulo(u32),
}

impl Table {
    /// The linear Δ-matroid of a skew-symmetric matrix with a zero diagonal and at most 20 rows.
    ///
    /// It is even, and holds the tuple of zeros. The other linear Δ-matroids are its
    /// [twists](Self::twist).
    pub fn linear(matrix: &[impl AsRef<[i64]>], field: Field) -> Result<Self, Error> {
        let rows: Vec<&[i64]> = matrix.iter().map(AsRef::as_ref).collect();
        check_square(rows.iter().map(|row| row.len()))?;
        let primes = match field {
            Field::Rationals => primes_past_any_minor(&rows),
            Field::Modulo(prime) if is_prime(prime) => vec![prime],
            Field::Modulo(other) => {
                return Err(Error::not_in_class(
                    "a field",
                    format!("{other} is not prime"),
                ));
            }
        };
        let is_zero = |value: i128| match field {
            Field::Rationals => value == 0,
            Field::Modulo(prime) => value % i128::from(prime) == 0,
        };
        check_entries(
            rows.len(),
            "a skew-symmetric matrix with a zero diagonal",
            |i, j| {
                let mirrored = if i == j { 0 } else { rows[j][i] };
                is_zero(i128::from(rows[i][j]) + i128::from(mirrored))
            },
        )?;
        let is_invertible = |subset: u64| {
            let over = |&prime: &u32| is_invertible_modulo(prime, subset, |i, j| rows[i][j]);
            subset.count_ones().is_multiple_of(2) && primes.iter().any(over)
        };
        let subsets = (0..1 << rows.len()).filter(|&subset| is_invertible(subset));
        Ok(Self::from_words(rows.len(), subsets))
    }

    /// The binary Δ-matroid of a symmetric matrix over GF(2) with at most 20 rows.
    ///
    /// It is interference-free, and holds the tuple of zeros. The other binary Δ-matroids are its
    /// [twists](Self::twist).
    pub fn binary(rows: &[Tuple]) -> Result<Self, Error> {
        check_square(rows.iter().map(Tuple::len))?;
        let is_mirrored = |i: usize, j: usize| rows[i].get(j) == rows[j].get(i);
        check_entries(rows.len(), "a symmetric matrix", is_mirrored)?;
        let entry = |i: usize, j: usize| rows[i].get(j).into();
        let subsets = (0..1 << rows.len()).filter(|&subset| is_invertible_modulo(2, subset, entry));
        Ok(Self::from_words(rows.len(), subsets))
    }
}

fn check_square(mut row_lengths: impl ExactSizeIterator<Item = usize>) -> Result<(), Error> {
    let size = row_lengths.len();
    Error::unless_within(MATRIX_ARITY, size)?;
    row_lengths.try_for_each(|length| Error::unless_arity(size, length))
}

fn check_entries(
    size: usize,
    expected: &'static str,
    fits: impl Fn(usize, usize) -> bool,
) -> Result<(), Error> {
    let mut entries = (0..size).flat_map(|i| (i..size).map(move |j| (i, j)));
    match entries.find(|&(i, j)| !fits(i, j)) {
        Some((i, j)) => Err(Error::not_in_class(
            expected,
            format!("the entry in row {}, column {} does not fit", i + 1, j + 1),
        )),
        None => Ok(()),
    }
}

fn is_prime(number: u32) -> bool {
    number > 1 && (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

/// Primes whose product is above every minor, so that only 0 is a minor that all of them divide.
fn primes_past_any_minor(rows: &[&[i64]]) -> Vec<u32> {
    // A determinant is at most the product of the absolute sums of its rows.
    let sum = |row: &[i64]| -> u128 { row.iter().map(|x| u128::from(x.unsigned_abs())).sum() };
    let bits: u32 = rows.iter().map(|row| sum(row).max(1).ilog2() + 1).sum();
    let primes = (1 << 31..).filter(|&number| is_prime(number));
    primes.take(bits as usize / 31 + 1).collect()
}

/// Gaussian elimination on the rows and columns in `subset`, without division.
fn is_invertible_modulo(prime: u32, subset: u64, entry: impl Fn(usize, usize) -> i64) -> bool {
    let residue = |i, j| entry(i, j).rem_euclid(prime.into()) as u64;
    let mut rows: Vec<Vec<u64>> = ones_of(subset)
        .map(|i| ones_of(subset).map(|j| residue(i, j)).collect())
        .collect();
    let prime = u64::from(prime);
    for column in (0..rows.len()).rev() {
        let Some(index) = rows.iter().position(|row| row[column] != 0) else {
            return false;
        };
        let pivot = rows.swap_remove(index);
        for row in rows.iter_mut().filter(|row| row[column] != 0) {
            let factor = prime - row[column];
            for (value, above) in row[..column].iter_mut().zip(&pivot) {
                *value = (*value * pivot[column] % prime + above * factor) % prime;
            }
        }
    }
    true
}

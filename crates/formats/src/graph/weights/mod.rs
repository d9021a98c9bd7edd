//! Weights, from the text of each listing to one exact number for each edge.

mod choice;

use edgecsp_core::objective::{Decimal, DecimalError, Weights};
use hashbrown::HashMap;

pub(super) use choice::{choose, offer};

use super::Repeats;
use crate::error::{line_at, quoted};
use crate::scan::plain_number;
use crate::{Error, ErrorKind, Names, Result, Setting, Warning};

/// The weight of each listing, as a multiple of 10^−`places`.
pub(super) struct ListedWeights<'a> {
    text: &'a str,
    units: Vec<i128>,
    places: u32,
    /// Where each weight stands in `text`.
    offsets: Vec<u32>,
    points: MarkUse,
    commas: MarkUse,
}

/// How the weights use the point, or the comma.
#[derive(Default)]
struct MarkUse {
    /// Whether it is surely a decimal mark in some weight.
    is_decimal: bool,
    /// The first weight, such as `1,250`, in which it could also separate thousands.
    doubtful: Option<(String, usize)>,
}

impl MarkUse {
    fn note(&mut self, written: &str, mark: char, offset: usize) {
        let Some((whole, fraction)) = written.trim_start_matches(['-', '+']).split_once(mark)
        else {
            return;
        };
        let could_group = (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        if could_group {
            self.doubtful
                .get_or_insert_with(|| (written.to_owned(), offset));
        } else {
            self.is_decimal = true;
        }
    }
}

impl<'a> ListedWeights<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            units: Vec::new(),
            places: 0,
            offsets: Vec::new(),
            points: MarkUse::default(),
            commas: MarkUse::default(),
        }
    }

    pub(super) fn push(&mut self, written: &str, offset: usize) -> Result<()> {
        let weight = match plain_number(written) {
            Some(number) => i64::from(number).into(),
            None => self.parse(written.trim(), offset)?,
        };
        if weight.places() > self.places {
            let old_places = std::mem::replace(&mut self.places, weight.places());
            for index in 0..self.units.len() {
                let earlier = Decimal::new(self.units[index], old_places);
                self.units[index] = self.units_of(earlier, offset)?;
            }
        }
        self.units.push(self.units_of(weight, offset)?);
        self.offsets.push(offset as u32);
        Ok(())
    }

    fn parse(&mut self, written: &str, offset: usize) -> Result<Decimal> {
        self.points.note(written, '.', offset);
        self.commas.note(written, ',', offset);
        parse_decimal(written).map_err(|fault| {
            let message = match fault {
                DecimalError::TooManyDigits => return self.too_many_digits(offset),
                _ if written.is_empty() => "this edge has no weight".to_owned(),
                _ if written.matches([',', '.']).count() > 1 => format!(
                    "expected a weight, found {}: write it without thousands separators",
                    quoted(written)
                ),
                _ => format!(
                    "expected a finite number as the weight, found {}",
                    quoted(written)
                ),
            };
            Error::malformed(message).at_line(line_at(self.text, offset))
        })
    }

    fn units_of(&self, weight: Decimal, offset: usize) -> Result<i128> {
        (weight.units_at(self.places)).ok_or_else(|| self.too_many_digits(offset))
    }

    fn too_many_digits(&self, offset: usize) -> Error {
        let message = "the weights need more than 35 digits, from their total down to the last \
                       decimal place: round them all to fewer places, or divide them by a power of ten";
        Error::new(ErrorKind::TooLarge, message).at_line(line_at(self.text, offset))
    }

    /// A mark that could separate thousands is read as a decimal mark. That is an error if other
    /// weights have the other mark, and a warning if it is a comma that no other weight confirms.
    pub(super) fn check_decimal_marks(&self) -> Result<Option<Warning>> {
        for (own, other) in [(&self.commas, &self.points), (&self.points, &self.commas)] {
            if let Some((written, offset)) = &own.doubtful
                && (other.is_decimal || other.doubtful.is_some())
            {
                let message = format!(
                    "the weights have both points and commas, so {} may be in thousands: write \
                     them with one decimal mark and without thousands separators",
                    quoted(written)
                );
                return Err(Error::ambiguous(message).at_line(line_at(self.text, *offset)));
            }
        }
        let doubtful = self
            .commas
            .doubtful
            .as_ref()
            .filter(|_| !self.commas.is_decimal);
        Ok(doubtful.map(|(written, offset)| {
            let message = format!(
                "the comma in {} was read as a decimal mark; remove it if it separates thousands",
                quoted(written)
            );
            Warning::new(message).at_line(line_at(self.text, *offset))
        }))
    }

    /// Drops the weights of the loops among `listed`.
    pub(super) fn drop_loops(&mut self, listed: &[[u32; 2]]) {
        assert_eq!(listed.len(), self.units.len(), "each listing has a weight");
        let keeper = || {
            let mut is_kept = listed.iter().map(|[u, v]| u != v);
            move || is_kept.next() == Some(true)
        };
        let (mut keeps_unit, mut keeps_offset) = (keeper(), keeper());
        self.units.retain(|_| keeps_unit());
        self.offsets.retain(|_| keeps_offset());
    }

    /// The weights of `edges`, which are the first listings among `listed`, in the same order.
    pub(super) fn merge_repeats(
        mut self,
        listed: &[[u32; 2]],
        edges: &[[u32; 2]],
        rule: Option<Repeats>,
        names: &Names,
    ) -> Result<Weights> {
        let key = |[u, v]: [u32; 2]| [u.min(v), u.max(v)];
        // Only the edges that repeat go into the map, which then learns their indices in `edges`.
        let mut upcoming = edges.iter().peekable();
        let repeats = listed
            .iter()
            .filter(|ends| upcoming.next_if_eq(ends).is_none());
        let mut repeated: HashMap<_, Option<usize>> = repeats.map(|&e| (key(e), None)).collect();
        let mut kept = 0;
        for (index, &ends) in listed.iter().enumerate() {
            let slot = repeated.get_mut(&key(ends));
            let edge = slot.map_or(kept, |slot| *slot.get_or_insert(kept));
            if edge == kept {
                (self.units[edge], self.offsets[edge]) = (self.units[index], self.offsets[index]);
                kept += 1;
                continue;
            }
            let (earlier, later) = (self.units[edge], self.units[index]);
            self.units[edge] = match rule {
                Some(Repeats::Sum) => (earlier.checked_add(later))
                    .ok_or_else(|| self.too_many_digits(self.offsets[index] as usize))?,
                Some(Repeats::Min) => earlier.min(later),
                Some(Repeats::Max) => earlier.max(later),
                None if earlier == later => earlier,
                None => return Err(self.conflict([edge, index], [edges[edge], ends], names)),
            };
        }
        self.units.truncate(kept);
        Weights::from_units(std::mem::take(&mut self.units), self.places)
            .map_err(|fault| self.too_many_digits(self.offsets[fault.index] as usize))
    }

    /// The error for two listings of one edge whose weights, at `indices`, differ.
    fn conflict(&self, indices: [usize; 2], listings: [[u32; 2]; 2], names: &Names) -> Error {
        let [first, second] = indices.map(|index| Decimal::new(self.units[index], self.places));
        let lines = indices.map(|index| line_at(self.text, self.offsets[index] as usize));
        let [u, v] = listings[0].map(|end| quoted(&names.get(end as usize).to_string()));
        let message = format!(
            "the edge between {u} and {v} has the weight {first} on line {} and {second} on line {}",
            lines[0], lines[1]
        );
        let mut error = Error::ambiguous(message).at_line(lines[1]);
        for rule in Repeats::ALL {
            error = error.with_hint([Setting::Repeats(rule.name())], "");
        }
        if listings[0] != listings[1] {
            error = error.with_hint(
                [Setting::Bipartite(true)],
                "if the two ends are of two kinds",
            );
        }
        error
    }
}

/// Reads a number with either decimal mark, and with the minus sign of typeset text too.
pub(super) fn parse_decimal(written: &str) -> Result<Decimal, DecimalError> {
    match written.contains([',', '−']) {
        true => written.replace(',', ".").replace('−', "-").parse(),
        false => written.parse(),
    }
}

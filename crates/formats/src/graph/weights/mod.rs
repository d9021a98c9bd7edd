//! Weights, from the text of each listing to one exact number for each edge.

mod choice;
mod repeats;
mod spelling;

use edgecsp_core::objective::{DecimalError, Number, Weights};

pub(super) use choice::{choose, offer, size_left_out, stands_in};
pub(super) use spelling::Spelling;
use spelling::Spellings;

use super::{Delimiter, Doubts, Entry, Listing, TableOptions, Weighting};
use crate::error::{line_at, quoted};
use crate::scan::plain_number;
use crate::{Error, ErrorKind, Result, Warning, memory};

/// What each listing has in the place of its weight.
pub(crate) struct ListedEntries<'a> {
    text: &'a str,
    pub(crate) entries: Vec<Entry>,
    /// Where each entry stands in `text`.
    pub(crate) offsets: Vec<u32>,
    spellings: Spellings,
}

impl<'a> ListedEntries<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text,
            entries: Vec::new(),
            offsets: Vec::new(),
            spellings: Spellings::default(),
        }
    }

    /// Adds the entry that is `written` at `offset`, in a `listing`.
    #[inline]
    pub(crate) fn push(
        &mut self,
        written: &str,
        offset: usize,
        listing: Listing,
        options: &TableOptions,
    ) -> Result<()> {
        let entry = match plain_number(written) {
            Some(number) => {
                self.spellings.note_plain(number);
                Entry::Number(i64::from(number).into())
            }
            None => (self.parse(written.trim(), offset, listing, options))
                .map_err(|error| error.at_line(line_at(self.text, offset)))?,
        };
        memory::push(&mut self.entries, entry)?;
        memory::push(&mut self.offsets, offset as u32)
    }

    fn parse(
        &mut self,
        written: &str,
        offset: usize,
        listing: Listing,
        options: &TableOptions,
    ) -> Result<Entry> {
        let unexpected = || match written {
            "" => Error::malformed("this edge has no weight"),
            _ => Error::expected("a finite number as the weight", written),
        };
        let Some(spelling) = Spelling::of(written) else {
            let entry = Entry::of_word(written).ok_or_else(unexpected)?;
            let is_allowed = listing != Listing::Edges && !written.is_empty()
                || options.weighting == Weighting::Ignore
                || options.forbid.contains(&entry);
            // Without an aim, nothing tells the losing side.
            return match (is_allowed, options.gets_aim(), &entry) {
                (false, false, _) => Err(unexpected()),
                (false, true, Entry::Missing) => Err(Doubts::forbidding(unexpected(), &entry)),
                _ => Ok(entry),
            };
        };
        let number = spelling.plain.parse().map_err(|fault| match fault {
            DecimalError::TooManyDigits => {
                let message = format!("the weight {} has too many digits", quoted(written));
                Error::new(ErrorKind::TooLarge, message)
            }
            _ => unexpected(),
        })?;
        (self.spellings).note(&spelling, written, self.entries.len(), offset)?;
        Ok(Entry::Number(number))
    }

    /// Decides which marks separate thousands, now that all the entries are known.
    pub(crate) fn settle_marks(&mut self, delimiter: Option<Delimiter>) -> Result<Option<Warning>> {
        (self.spellings).settle(self.text, delimiter, |index, factor| {
            if let Entry::Number(number) = &mut self.entries[index] {
                *number = &*number * factor;
            }
        })
    }

    /// The weights of the listings that are `kept`, all of which have a number.
    pub(super) fn into_weights(mut self, kept: &[bool]) -> ListedWeights<'a> {
        let places = self.entries.iter().filter_map(|entry| match entry {
            Entry::Number(number) => Some(number.places()),
            _ => None,
        });
        let places = places.max().unwrap_or(0);
        retain(&mut self.offsets, kept);
        retain(&mut self.entries, kept);
        let number = |entry| match entry {
            Entry::Number(number) => number,
            _ => unreachable!("only a number is an edge"),
        };
        ListedWeights {
            text: self.text,
            numbers: self.entries.into_iter().map(number).collect(),
            offsets: self.offsets,
            places,
        }
    }
}

/// The weight of each listing that is an edge.
pub(super) struct ListedWeights<'a> {
    text: &'a str,
    pub(super) numbers: Vec<Number>,
    offsets: Vec<u32>,
    /// The most decimal places of any listing, dropped or not. Stored certificates are in that unit.
    places: u32,
}

impl ListedWeights<'_> {
    pub(super) fn retain(&mut self, kept: &[bool]) {
        retain(&mut self.numbers, kept);
        retain(&mut self.offsets, kept);
    }

    pub(super) fn finish(self) -> Result<Weights> {
        memory::check(2 * size_of_val(self.numbers.as_slice()))?;
        let weights = Weights::from_numbers(self.numbers);
        (weights.map(|weights| weights.refined_to(self.places))).map_err(|fault| {
            let message = "the weights span too many digits to be held: round them to fewer places";
            let offset = self.offsets.get(fault.index).map_or(0, |&at| at as usize);
            Error::new(ErrorKind::TooLarge, message).at_line(line_at(self.text, offset))
        })
    }
}

/// Keeps the items that are marked in `kept`.
pub(super) fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    assert_eq!(items.len(), kept.len(), "each listing has one item");
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

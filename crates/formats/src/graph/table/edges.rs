//! Collects edges between named vertices, numbering them in the order of first appearance.
//!
//! While every name is a plain number, none is hashed or stored as text.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::error::quoted;
use crate::graph::NamedGraph;
use crate::graph::builder::{Builder, Sides};
use crate::names::Interner;
use crate::scan::plain_number;
use crate::{Names, Result, Warning};

/// How many names are looked up together.
const BATCH: usize = 256;

pub(super) struct Edges<'a> {
    text: &'a str,
    /// The numbers themselves until there is an interner, and indices from then on.
    entries: Vec<[u32; 2]>,
    interner: Option<Interner>,
    /// The ends of the edges that follow `entries`.
    pending: Vec<Cow<'a, str>>,
}

impl<'a> Edges<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            entries: Vec::new(),
            interner: None,
            pending: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len() + self.pending.len() / 2
    }

    /// The edges so far, if all their names are numbers.
    pub(super) fn as_numbers(&mut self) -> Option<&mut Vec<[u32; 2]>> {
        self.interner.is_none().then_some(&mut self.entries)
    }

    pub(super) fn push(&mut self, ends: [Cow<'a, str>; 2]) {
        if self.interner.is_none() {
            if let [Some(u), Some(v)] = ends.each_ref().map(|end| plain_number(end)) {
                return self.entries.push([u, v]);
            }
            let mut interner = Interner::for_text(self.text);
            for number in renumber(self.entries.as_flattened_mut()) {
                interner.intern(&number.to_string());
            }
            self.interner = Some(interner);
        }
        self.pending.extend(ends);
        if self.pending.len() >= BATCH {
            self.flush();
        }
    }

    fn flush(&mut self) {
        let Some(interner) = &mut self.interner else {
            return;
        };
        let mut first = None;
        interner.intern_all(&self.pending, |index| match first.take() {
            None => first = Some(index as u32),
            Some(first) => self.entries.push([first, index as u32]),
        });
        self.pending.clear();
    }

    pub(super) fn finish(mut self, mut builder: Builder) -> Result<NamedGraph> {
        self.flush();
        let warning = self.interner.as_ref().and_then(find_respelt_number);
        let names = match self.interner {
            Some(interner) => interner.into_names(),
            None => Names::from_numbers(renumber(self.entries.as_flattened_mut())),
        };
        builder.set_edges(self.entries);
        let mut graph = builder.finish(names, Sides::Ordered)?;
        graph.warnings.extend(warning);
        Ok(graph)
    }
}

/// Replaces each number by its rank in the order of first appearance, and returns that order.
fn renumber(ends: &mut [u32]) -> Vec<u32> {
    let span = ends.iter().max().map_or(0, |&largest| largest as usize + 1);
    let mut order = Vec::new();
    if span > 4 * ends.len() {
        let mut ranks = HashMap::new();
        for end in ends {
            *end = *ranks.entry(*end).or_insert_with(|| {
                order.push(*end);
                order.len() as u32 - 1
            });
        }
        return order;
    }
    // Three passes without a branch on what they load, so that cache misses overlap.
    let mut is_seen = vec![0u64; span.div_ceil(64)];
    let mut count = 0;
    order.resize(span.min(ends.len()) + 1, 0);
    for &end in &*ends {
        let (word, bit) = (&mut is_seen[end as usize / 64], 1 << (end % 64));
        order[count] = end;
        count += usize::from(*word & bit == 0);
        *word |= bit;
    }
    order.truncate(count);
    let mut ranks = vec![0u32; span];
    for (rank, &number) in order.iter().enumerate() {
        ranks[number as usize] = rank as u32;
    }
    ends.iter_mut().for_each(|end| *end = ranks[*end as usize]);
    order
}

/// Names are text, so `7`, `07` and `7.0` are three vertices, which the file may not have meant.
fn find_respelt_number(interner: &Interner) -> Option<Warning> {
    let mut respelt = HashMap::new();
    interner.iter().find_map(|name| {
        let is_candidate = name.starts_with(|c: char| c.is_ascii_digit() || c == '+');
        let value: f64 = is_candidate.then(|| name.parse().ok())??;
        let is_exact = value.fract() == 0.0 && value < f64::from(u32::MAX);
        if !is_exact || plain_number(name).is_some() {
            return None;
        }
        let plain = value.to_string();
        let other = match interner.find(&plain) {
            Some(_) => plain.as_str(),
            None => respelt.insert(value as u32, name)?,
        };
        let message = format!(
            "{} and {} were read as two vertices",
            quoted(other),
            quoted(name)
        );
        Some(Warning::new(message))
    })
}

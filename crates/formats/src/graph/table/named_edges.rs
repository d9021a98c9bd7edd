//! Collects edges between named vertices, numbering them in the order of first appearance.
//!
//! While every name is a plain number, none is hashed or stored as text.

use std::borrow::Cow;

use super::signs;
use crate::graph::NamedGraph;
use crate::graph::builder::{Builder, Sides};
use crate::names::Interner;
use crate::scan::plain_number;
use crate::{Names, Result, Warning};
use hashbrown::HashMap;

/// How many names are looked up together.
const BATCH: usize = 256;

pub(super) struct NamedEdges<'a> {
    text: &'a str,
    /// The numbers themselves until there is an interner, and indices from then on.
    entries: Vec<[u32; 2]>,
    interner: Option<Interner>,
    /// The ends of the edges that follow `entries`.
    pending: Vec<Cow<'a, str>>,
    /// The positions of the entries that are no edges, and only give a vertex its number.
    declarations: Vec<usize>,
}

/// Edges whose ends have their final numbers.
pub(super) struct NumberedEdges {
    pub(super) entries: Vec<[u32; 2]>,
    /// The vertices that were declared, in order and with any repeats.
    pub(super) declared: Vec<u32>,
    pub(super) names: Names,
    /// What is odd about the names.
    warnings: Vec<Warning>,
}

impl<'a> NamedEdges<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            entries: Vec::new(),
            interner: None,
            pending: Vec::new(),
            declarations: Vec::new(),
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

    /// Makes `name` a vertex, even if it is on no edge.
    pub(super) fn declare(&mut self, name: Cow<'a, str>) {
        self.declarations.push(self.len());
        self.push([name.clone(), name]);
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

    pub(super) fn number(mut self) -> NumberedEdges {
        self.flush();
        let (warnings, names) = match self.interner {
            Some(interner) => (signs::in_names(&interner, self.text), interner.into_names()),
            None => (
                Vec::new(),
                Names::from_numbers(renumber(self.entries.as_flattened_mut())),
            ),
        };
        let positions = self.declarations.iter();
        let declared: Vec<u32> = positions
            .map(|&position| self.entries[position][0])
            .collect();
        if !declared.is_empty() {
            let (mut declarations, mut positions) = (self.declarations.into_iter().peekable(), 0..);
            (self.entries).retain(|_| {
                let position = positions.next();
                declarations
                    .next_if(|&next| Some(next) == position)
                    .is_none()
            });
        }
        NumberedEdges {
            entries: self.entries,
            declared,
            names,
            warnings,
        }
    }
}

impl NumberedEdges {
    pub(super) fn finish(self, mut builder: Builder, sides: Sides) -> Result<NamedGraph> {
        self.warnings
            .into_iter()
            .for_each(|warning| builder.warn(warning));
        builder.set_edges(self.entries);
        builder.finish(self.names, sides)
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

//! The recursion of step 4d, kept on the heap.
//!
//! It can be as deep as the instance is large, and each level is an instance of its own. So only
//! the first level of each block is kept whole; the others are contracted again on the way back.

use super::{Blossom, Contraction, EdgeCsp, Violation, Walk};
use crate::Labeling;

const BLOCK: usize = 40;

pub(super) struct Stack<'a> {
    bottom: (&'a EdgeCsp, &'a Labeling),
    /// The first level of each full block, and the stem and blossom of each other one.
    blocks: Vec<(Contraction, Vec<(Walk, Blossom)>)>,
    /// The levels above the last full block, with their stems.
    recent: Vec<(Walk, Contraction)>,
}

impl<'a> Stack<'a> {
    pub fn new(csp: &'a EdgeCsp, f: &'a Labeling) -> Self {
        Self {
            bottom: (csp, f),
            blocks: Vec::new(),
            recent: Vec::new(),
        }
    }

    /// The number of contractions.
    pub fn depth(&self) -> usize {
        BLOCK * self.blocks.len() + self.recent.len()
    }

    /// The instance and labeling of the innermost call.
    pub fn top(&self) -> (&EdgeCsp, &Labeling) {
        let innermost = self.recent.last().map(|(_, contraction)| contraction);
        innermost.map_or(self.bottom, |inner| (inner.csp(), inner.labeling()))
    }

    /// Flips `stem` and contracts `blossom` in the innermost instance.
    pub fn push(&mut self, stem: Walk, blossom: Blossom) -> Result<(), Violation> {
        let (csp, f) = self.top();
        let contraction = Contraction::new(csp, &stem.flipped(csp, f)?, blossom)?;
        if self.recent.len() == BLOCK {
            let (_, first) = self.recent.remove(0);
            let others = self
                .recent
                .drain(..)
                .map(|(stem, level)| (stem, level.blossom));
            self.blocks.push((first, others.collect()));
        }
        self.recent.push((stem, contraction));
        Ok(())
    }

    /// Lifts a `better` labeling of the innermost instance to the outermost.
    pub fn unwind(self, mut better: Labeling) -> Result<Labeling, Violation> {
        for (_, contraction) in self.recent.into_iter().rev() {
            better = contraction.lift(&better)?;
        }
        for (first, others) in self.blocks.into_iter().rev() {
            // Fewer than a block, so this calls itself no further.
            let mut block = Stack::new(first.csp(), first.labeling());
            for (stem, blossom) in others {
                block.push(stem, blossom)?;
            }
            better = first.lift(&block.unwind(better)?)?;
        }
        Ok(better)
    }
}

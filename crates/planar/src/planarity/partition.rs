//! The second phase: put each arc on the left or the right.
//!
//! The stack holds the back arcs that return from the searched subtrees to the current path, as
//! conflict pairs. All arcs of an interval must share a side, the two intervals of a pair must not,
//! and different pairs are so far independent. Pairs higher on the stack return later on the path.
//! A side is stored relative to a reference arc, and made absolute at the end.

use std::ops::Range;

use super::Crossing;
use super::palm::Palm;
use crate::groups::NONE;

/// Back arcs chained by their references, from the latest return point to the earliest.
#[derive(Clone, Copy)]
struct Interval {
    high: u32,
    low: u32,
}

impl Interval {
    const EMPTY: Self = Self {
        high: NONE,
        low: NONE,
    };

    fn is_empty(self) -> bool {
        self.high == NONE
    }
}

/// The left interval and the right one.
type Pair = [Interval; 2];

/// A vertex on the search path.
struct Frame {
    vertex: u32,
    /// The arcs not yet finished; the first is the current one.
    arcs: Range<u32>,
    /// The tree arc into the vertex.
    parent_arc: u32,
    /// The height of the stack when the current arc was entered.
    bottom: u32,
    /// A back arc that reaches the lowpoint of `parent_arc`.
    lowest_return: u32,
}

struct Partition<'a> {
    palm: &'a Palm,
    pairs: Vec<Pair>,
    reference: Vec<u32>,
    /// Whether an arc is opposite its reference or, without one, on the left.
    opposite: Vec<bool>,
}

/// Whether each arc is on the left.
pub(super) fn left_arcs(palm: &Palm) -> Result<Vec<bool>, Crossing> {
    let arc_count = palm.arcs.items().len();
    let mut partition = Partition {
        palm,
        pairs: Vec::new(),
        reference: vec![NONE; arc_count],
        opposite: vec![false; arc_count],
    };
    let mut path = Vec::new();
    for &root in &palm.roots {
        partition.search(root, &mut path)?;
    }
    Ok(partition.resolve())
}

impl Partition<'_> {
    fn search(&mut self, root: u32, path: &mut Vec<Frame>) -> Result<(), Crossing> {
        let palm = self.palm;
        let enter = |vertex, parent_arc| Frame {
            vertex,
            arcs: palm.arcs.range(vertex),
            parent_arc,
            bottom: 0,
            lowest_return: NONE,
        };
        path.push(enter(root, NONE));
        while let Some(frame) = path.last_mut() {
            if frame.arcs.is_empty() {
                let (arc, lowest_return) = (frame.parent_arc, frame.lowest_return);
                path.pop();
                if let Some(parent) = path.last_mut() {
                    self.retreat(arc, parent.vertex);
                    self.finish_arc(parent, lowest_return)?;
                }
                continue;
            }
            let arc = frame.arcs.start;
            let target = palm.arc(arc).target;
            frame.bottom = self.pairs.len() as u32;
            if target > frame.vertex {
                path.push(enter(target, arc));
            } else {
                self.pairs.push([
                    Interval::EMPTY,
                    Interval {
                        high: arc,
                        low: arc,
                    },
                ]);
                self.finish_arc(frame, arc)?;
            }
        }
        Ok(())
    }

    fn low(&self, arc: u32) -> u32 {
        self.palm.arc(arc).low
    }

    /// Fits the returns of the frame's current arc inside those of its earlier arcs.
    fn finish_arc(&mut self, frame: &mut Frame, lowest_return: u32) -> Result<(), Crossing> {
        let arc = frame.arcs.start;
        frame.arcs.start += 1;
        if self.low(arc) >= frame.vertex {
            return Ok(());
        }
        if frame.lowest_return == NONE {
            frame.lowest_return = lowest_return;
            return Ok(());
        }
        self.add_conflicts(arc, frame).ok_or_else(|| Crossing {
            vertex: self.palm.names[frame.vertex as usize],
        })
    }

    /// Puts the returns of `arc` on one side, and the earlier returns that overlap them on the
    /// other. Fails if something would have to be on both.
    fn add_conflicts(&mut self, arc: u32, frame: &Frame) -> Option<()> {
        let [mut left, mut right] = [Interval::EMPTY; 2];
        while self.pairs.len() > frame.bottom as usize {
            let own = match self.pairs.pop()? {
                [empty, own] | [own, empty] if empty.is_empty() => own,
                _ => return None,
            };
            if self.low(own.low) > self.low(frame.parent_arc) {
                self.append(&mut right, own);
            } else {
                self.reference[own.low as usize] = frame.lowest_return;
            }
        }
        while let Some(&pair) = self.pairs.last() {
            let overlaps = |side: Interval| !side.is_empty() && self.low(side.high) > self.low(arc);
            let [overlapping, clear] = match pair.map(overlaps) {
                [false, false] => break,
                [true, false] => pair,
                [false, true] => [pair[1], pair[0]],
                [true, true] => return None,
            };
            self.pairs.pop();
            self.append(&mut right, clear);
            self.append(&mut left, overlapping);
        }
        if !(left.is_empty() && right.is_empty()) {
            self.pairs.push([left, right]);
        }
        Some(())
    }

    /// Extends `interval` by `earlier`, whose arcs return no later.
    fn append(&mut self, interval: &mut Interval, earlier: Interval) {
        if interval.is_empty() {
            *interval = earlier;
        } else if !earlier.is_empty() {
            self.reference[interval.low as usize] = earlier.high;
            interval.low = earlier.low;
        }
    }

    /// Leaves the tree arc `arc` for its source: drops the back arcs that end there, and gives
    /// `arc` the side of its latest remaining return.
    fn retreat(&mut self, arc: u32, source: u32) {
        while let Some(mut pair) = self.pairs.pop() {
            for side in 0..2 {
                let Interval { mut high, low } = pair[side];
                while high != NONE && self.low(high) == source {
                    high = if high == low {
                        NONE
                    } else {
                        self.reference[high as usize]
                    };
                }
                if high == NONE && low != NONE {
                    // The interval is used up: tie it to the other one, or settle it if that is gone.
                    let other = pair[1 - side].low;
                    self.reference[low as usize] = other;
                    self.opposite[low as usize] = other != NONE || side == 0;
                    pair[side].low = NONE;
                }
                pair[side].high = high;
            }
            let highs = pair
                .iter()
                .filter(|side| !side.is_empty())
                .map(|side| side.high);
            if let Some(latest) = highs.max_by_key(|&high| self.low(high)) {
                self.pairs.push(pair);
                if self.low(arc) < source {
                    self.reference[arc as usize] = latest;
                }
                return;
            }
        }
    }

    /// Makes every side absolute, following each reference once.
    fn resolve(mut self) -> Vec<bool> {
        let mut chain = Vec::new();
        for mut arc in 0..self.reference.len() {
            while self.reference[arc] != NONE {
                chain.push(arc as u32);
                arc = std::mem::replace(&mut self.reference[arc], NONE) as usize;
            }
            while let Some(dependent) = chain.pop() {
                self.opposite[dependent as usize] ^= self.opposite[arc];
                arc = dependent as usize;
            }
        }
        self.opposite
    }
}

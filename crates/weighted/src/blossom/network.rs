//! The problem that the solver takes.

use super::Error;

/// The distance between consecutive allowed counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A range.
    One,
    /// A parity range.
    Two,
}

/// The counts `least`, `least + step`, and so on up to `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Counts {
    /// The first count.
    pub least: u32,
    /// No count is greater.
    pub most: u32,
    /// The distance between counts.
    pub step: Step,
}

impl Counts {
    /// One count alone.
    pub fn exactly(count: u32) -> Self {
        Self {
            least: count,
            most: count,
            step: Step::One,
        }
    }

    /// Whether `count` is allowed.
    pub fn contains(self, count: u32) -> bool {
        (self.least..=self.most).contains(&count)
            && (self.step == Step::One || (count - self.least).is_multiple_of(2))
    }

    /// The greatest allowed count that a vertex of this degree can have.
    pub(super) fn greatest(self, degree: u32) -> Option<u32> {
        let room = self.most.min(degree).checked_sub(self.least)?;
        Some(match self.step {
            Step::One => self.least + room,
            Step::Two => self.least + room / 2 * 2,
        })
    }
}

/// Where an edge ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct End(u32);

impl End {
    /// An end at no vertex, as a variable has if it occurs less than twice.
    pub const FREE: Self = Self(u32::MAX);

    /// An end that `vertex` counts when the edge is true, or when it is false if `negated` is set.
    #[inline]
    pub fn new(vertex: usize, negated: bool) -> Self {
        // A number too large for any network saturates, so that it is refused where it is used.
        let vertex = vertex.min(edgecsp_core::Instance::LIMIT) as u32;
        Self(vertex << 1 | u32::from(negated))
    }

    /// The vertex, unless the end is free.
    #[inline]
    pub fn vertex(self) -> Option<usize> {
        (self != Self::FREE).then_some(self.0 as usize >> 1)
    }

    /// Whether a vertex counts this end when the edge is false.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1 && self != Self::FREE
    }
}

/// An edge CSP of ranges and parity ranges. Loops and parallel edges are allowed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Network {
    /// For each vertex, how many of its ends it may count.
    pub counts: Vec<Counts>,
    /// The two ends of each edge.
    pub edges: Vec<[End; 2]>,
}

impl Network {
    pub(super) fn check_size(&self) -> Result<(), Error> {
        let size = self.counts.len().max(2 * self.edges.len());
        (size <= edgecsp_core::Instance::LIMIT)
            .then_some(())
            .ok_or(Error::TooLarge)
    }

    /// Whether these values of the edges meet the counts of every vertex.
    pub fn allows(&self, values: &[bool]) -> bool {
        let mut counted = vec![0; self.counts.len()];
        for (ends, &value) in self.edges.iter().zip(values) {
            let ends = ends.iter().filter(|end| end.is_negated() != value);
            for vertex in ends.filter_map(|end| end.vertex()) {
                counted[vertex] += 1;
            }
        }
        let mut vertices = self.counts.iter().zip(counted);
        values.len() == self.edges.len() && vertices.all(|(counts, count)| counts.contains(count))
    }
}

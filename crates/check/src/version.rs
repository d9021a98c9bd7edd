//! Which version of the file format a certificate needs.
//!
//! The rules of version 1 are listed here, and the list never grows. So are those that version 3
//! adds, and any other rule needs version 2.

use dmatroid::CountSet;

use crate::formula::Step;
use crate::objective::Size;
use crate::planar::Evidence;
use crate::{Certificate, CertificateFile, Claim, Question};

/// The latest version that this release reads.
pub(crate) const LATEST: u32 = 3;

impl CertificateFile {
    /// The version that [`write`](Self::write) gives the file: the first that has all its rules.
    pub fn version(&self) -> u32 {
        let versions = self.certificates.iter().map(Certificate::version);
        versions.max().unwrap_or(1)
    }
}

impl Certificate {
    pub(crate) fn version(&self) -> u32 {
        let is_first_claim = matches!(
            self.claim,
            Claim::Assignment(_) | Claim::Bound(_) | Claim::EmptyConstraint(_) | Claim::Nothing
        );
        if self.is_of_third_version() {
            3
        } else if is_first_claim && is_first_question(&self.question) {
            1
        } else {
            2
        }
    }

    /// Whether this is about costs on constraints, duals on counts with gaps, the largest factors, all degrees of one parity, a
    /// planar optimum, faces in another order than the input's, or the best pairs.
    fn is_of_third_version(&self) -> bool {
        let optimum = match &self.claim {
            Claim::Optimum(optimum) => Some(optimum),
            _ => None,
        };
        let is_new_question = match &self.question {
            Question::Factor(degrees) => {
                let parities = [false, true].map(CountSet::parity);
                let mut sets = degrees.overrides.values().chain([&degrees.default]);
                optimum.is_some_and(|optimum| optimum.goal.size == Size::Largest)
                    || sets.any(|set| parities.contains(set))
                    || !degrees.costs.is_empty()
            }
            Question::Planar(Evidence::Reduction(reduction)) if reduction.has_orders() => true,
            Question::Pairs(_) => true,
            Question::Planar(_) => optimum.is_some(),
            _ => false,
        };
        is_new_question
            || matches!(self.claim, Claim::Pairs(_))
            || optimum.is_some_and(|optimum| optimum.has_costs_or_gaps())
    }
}

fn is_first_question(question: &Question) -> bool {
    if let Question::Formula(evidence) = question {
        let is_first = |step: &Step| {
            matches!(
                step,
                Step::Propagate(_) | Step::Lemma(..) | Step::Constraint(_)
            )
        };
        return evidence.steps.iter().all(is_first);
    }
    matches!(
        question,
        Question::Instance
            | Question::Matching(_)
            | Question::Factor(_)
            | Question::Planar(
                Evidence::Direct
                    | Evidence::Reduction(_)
                    | Evidence::Propagation { .. }
                    | Evidence::Cycle(_)
                    | Evidence::Sum(_)
            )
    )
}

//! Objectives that the plane makes polynomial: costs on faces, and cuts.

use edgecsp_core::Instance;
use edgecsp_core::graph::Graph;
use edgecsp_planar::{CutError, Error as Refusal, ValuedReduction, best_cut};

use super::{Draft, Job};
use crate::error::Result;
use crate::named::derived::face;
use crate::question::Goal;
use crate::{Answer, Error, Method, Reason, Score};

impl Job<'_> {
    /// Optimises through the reduction. What that cannot carry is left to the general search.
    pub(super) fn best_in_plane(&self, instance: &Instance, goal: &Goal) -> Result<Draft> {
        let reduced = match ValuedReduction::new(instance, &goal.objective) {
            Ok(reduced) => reduced,
            Err(refusal @ Refusal::TooLarge) => return Err(Error::TooLarge(refusal.to_string())),
            Err(refusal) => {
                let mut draft = self.best_solution(instance, goal)?;
                blame(&mut draft, Some(refusal));
                return Ok(draft);
            }
        };
        self.search(goal, |options| {
            let mut found = reduced.optimize(options)?;
            let first = found.outside.first_constraint;
            found.outside.first_constraint =
                first.and_then(|first| face(&reduced.reduction, first));
            let claim = found.claim.take();
            let mut draft = self.weighted_draft(found, goal);
            blame(&mut draft, first.and_then(|first| reduced.no_gadget(first)));
            draft.outcome.is_through_plane = true;
            draft.outcome.certificate =
                claim.map(|claim| reduced.certificate(instance, &goal.objective, claim));
            Ok(draft)
        })
    }

    pub(super) fn best_cut(&self, graph: &Graph, goal: &Goal) -> Result<Draft> {
        let cut = match best_cut(graph, &goal.objective, &self.weighted_options(goal)?) {
            Ok(cut) => cut,
            Err(CutError::NotPlanar(witness)) => {
                return Ok(Answer::unknown(Reason::NotPlanar(witness)));
            }
            Err(CutError::Stopped(stopped)) => return Ok(self.stopped(stopped)),
            Err(CutError::Weighted(error)) => return Err(error.into()),
            Err(error) => return Err(Error::internal(error)),
        };
        let mut draft = Answer::decided(Some(cut.sides), Method::Blossom);
        draft.outcome.certificate = cut.certificate;
        draft.outcome.score = Some(Score {
            value: Some(cut.value),
            is_optimal: true,
            ..Score::new(&goal.objective)
        });
        Ok(draft)
    }
}

/// If `draft` needed splitting, gives `refusal` as the reason.
fn blame(draft: &mut Draft, refusal: Option<Refusal>) {
    if let Some(Reason::Relaxed(_) | Reason::NoGadget(..)) = draft.reason {
        draft.outcome.reason = refusal.map(Reason::Planar).or(draft.outcome.reason.take());
    }
}

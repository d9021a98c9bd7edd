//! Other refutations, for an answer whose own certificate has no translation.
//!
//! A bound with patches rests on an exchange argument, which cutting planes cannot follow, and an
//! installed SAT solver gives no certificate. Each search below has a budget that counts steps.

use std::borrow::Cow;

use edgecsp_check::Claim;
use edgecsp_core::engine::{self, Options};
use edgecsp_core::{Instance, Stop, certify};

use super::fact::Fact;
use super::writer::Label;
use super::{Error, Result, Translation};
use crate::recover::relation;

/// The budget of splitting, in its steps, and that of the embedded SAT solver, in conflicts.
const SPLITTING_STEPS: u64 = 1 << 27;
#[cfg(feature = "fallback")]
const CONFLICTS: u64 = 1 << 20;

impl Translation<'_> {
    /// Refutes `constraints` by a bound without patches, or else by splitting.
    pub(super) fn without_patches(
        &mut self,
        constraints: &[Cow<Fact>],
        stop: &Stop,
    ) -> Result<Label> {
        let mut instance = Instance::new();
        for fact in constraints {
            let relation = relation(&fact.terms, &fact.allowed).ok_or(Error::Invalid)?;
            let declared = instance.declare_variables(self.input.formula.variable_count);
            declared
                .and_then(|()| instance.add(relation, fact.lits()))
                .map_err(|_| Error::Invalid)?;
        }
        let options = Options::default().obstruction(true).stop(stop.clone());
        let bound = engine::solve(&instance, &options).ok().map(|solution| {
            certify::bound(
                &solution.labeling,
                solution.inconsistent,
                solution.obstruction.as_ref(),
            )
        });
        let claim = bound
            .filter(|bound| bound.lower > 0)
            .map(Claim::Bound)
            .or_else(|| {
                let options = edgecsp_weighted::Options::default().certificate(true);
                let options = options.budget(SPLITTING_STEPS).stop(stop.clone());
                edgecsp_weighted::decide(&instance, &options).ok()?.claim
            });
        stop.check()?;
        let reason = "the bound needs patches, which cutting planes cannot follow";
        self.writer.comment("in place of a bound with patches");
        self.claim(&claim.ok_or(Error::Untranslatable(reason))?, constraints)
    }

    /// Refutes the file's rows by learnt clauses, since there is no other proof for this `reason`.
    #[cfg(feature = "fallback")]
    pub(super) fn by_learning(&mut self, reason: &'static str, stop: &Stop) -> Result<Label> {
        self.writer.abandon_subproofs();
        let clauses = crate::learnt::refute(self.input.formula.rows.iter(), CONFLICTS, stop)?;
        self.learn(&clauses.ok_or(Error::Untranslatable(reason))?)
    }

    #[cfg(not(feature = "fallback"))]
    pub(super) fn by_learning(&mut self, reason: &'static str, _: &Stop) -> Result<Label> {
        Err(Error::Untranslatable(reason))
    }
}

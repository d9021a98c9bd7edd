//! Recovery keeps the answer, and the checker accepts its evidence.

use edgecsp_core::SolveError;
use edgecsp_core::engine::{self, Options};
use edgecsp_formats::certify;
use edgecsp_formats::formula::{Formula, recover};

use crate::{LARGEST_PROBLEM, compare};

/// Recovers and solves `formula`, if it is an edge CSP.
pub fn check_recovery(formula: &Formula) {
    if formula.variable_count() > LARGEST_PROBLEM {
        return;
    }
    let Ok(recovered) = recover(formula) else {
        return;
    };
    let instance = recovered.instance();
    let options = Options::default().obstruction(true);
    let is_satisfiable = match engine::solve(instance, &options) {
        Ok(solution) if solution.inconsistent == 0 => {
            let model = recovered.restore(&solution.labeling.assignment(instance));
            assert!(formula.is_model(&model.unwrap()));
            true
        }
        Ok(solution) => {
            let claim = certify::claim(instance, &solution);
            let verdict = formula.check(&formula.certificate(recovered.evidence(), claim));
            assert_ne!(verdict.unwrap().is_satisfiable(), Some(true));
            false
        }
        Err(SolveError::NoTuple { .. }) => false,
        Err(SolveError::NotCoverable { .. } | SolveError::CoverUndecided { .. }) => return,
        Err(error) => panic!("{error}"),
    };
    compare(Some(is_satisfiable), formula.variable_count(), |values| {
        formula.is_model(values)
    });
}

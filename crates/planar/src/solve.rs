//! From an instance to its answer, by whichever part of the dichotomy applies.

use edgecsp_core::engine::{self, Options, Solution};
use edgecsp_core::{Instance, SolveError};

use crate::{Class, Complexity, Error, Reduction, Refutation, Style, classify};

/// The algorithm that answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The algorithm of one of Schaefer's classes. No embedding was looked for.
    Schaefer(Class),
    /// The blossom algorithm, on the edge CSP of the embedded instance.
    Blossom,
}

/// The edge CSP of an instance, and what the engine found for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EngineRun {
    /// The edge CSP.
    pub reduction: Reduction,
    /// Its optimal labeling, with whatever else the options asked for. The labeling is of the edge
    /// CSP, and panics if it is applied to the input, whose values are in [`Answer::assignment`].
    pub solution: Solution,
}

/// Whether an instance has a solution, with the evidence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The algorithm that answered.
    pub method: Method,
    /// A value for each variable, checked against the instance; none if there is no solution.
    pub assignment: Option<Vec<bool>>,
    /// Why there is no solution, when the method is one of Schaefer's.
    pub refutation: Option<Refutation>,
    /// The engine's run, when the method is [`Method::Blossom`].
    pub run: Option<EngineRun>,
}

/// Solves `instance` in polynomial time. `options` go to the engine, if it is used.
///
/// Beyond the dichotomy's language, each component may fix one variable. The variables of a
/// symmetric relation may come in any order.
///
/// A constraint that allows no tuple refutes the instance whatever its language. If that is in
/// none of Schaefer's classes the method is given as Horn, which that constraint alone is.
///
/// # Errors
///
/// [`Error::NpHard`] and [`Error::NotPlanar`] outside the theory; [`Error::TooManyTuples`] and
/// [`Error::TooLarge`] beyond the limits; [`Error::Engine`] if the stop of `options` ends the run.
pub fn solve(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    let (classification, language) = classify::with_language(instance);
    if let Some(answer) = language.solve(options.stop_token())? {
        return Ok(by_class(answer.class, answer.outcome));
    }
    let is_hard = classification.complexity == Complexity::NpHard;
    if is_hard && classify::is_hard_without_fixing(&language) {
        return Err(Error::NpHard(classification));
    }
    let answer = by_engine(instance, options).map_err(|error| match error {
        Error::Engine(_) => error,
        _ if is_hard => Error::NpHard(classification),
        _ => error,
    })?;
    match &answer.assignment {
        Some(values) if !instance.is_solution(values) => Err(SolveError::Internal(
            "the values found for a planar instance break a constraint",
        )
        .into()),
        _ => Ok(answer),
    }
}

fn go_on(options: &Options) -> Result<(), SolveError> {
    Ok(options.stop_token().check()?)
}

fn by_class(class: Class, outcome: Result<Vec<bool>, Refutation>) -> Answer {
    let (assignment, refutation) = match outcome {
        Ok(values) => (Some(values), None),
        Err(refutation) => (None, Some(refutation)),
    };
    Answer {
        method: Method::Schaefer(class),
        assignment,
        refutation,
        run: None,
    }
}

fn by_engine(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    go_on(options)?;
    let reduction = Reduction::find(instance, Style::Compact)?;
    let mut solution = engine::solve(reduction.edge_csp(), options)?;
    let assignment = (solution.inconsistent == 0)
        .then(|| reduction.assignment(&solution.labeling.assignment(reduction.edge_csp())));
    // On a closed mesh the input has as many ports as its edge CSP, so length cannot tell them apart.
    solution.labeling.tie_to(reduction.edge_csp());
    Ok(Answer {
        method: Method::Blossom,
        assignment,
        refutation: None,
        run: Some(EngineRun {
            reduction,
            solution,
        }),
    })
}

//! An answer in the user's own names: as sentences, as JSON and as pictures.

mod barrier;
mod conflicts;
pub(crate) mod derived;
mod distance;
#[cfg(feature = "serde")]
mod json;
mod naming;
mod objective;
mod pairs;
#[cfg(feature = "draw")]
mod picture;
mod proved;
pub(crate) mod reason;
mod refutation;

use std::borrow::Cow;

use edgecsp_check::Verdict;
use edgecsp_core::Var;
pub use naming::Naming;
pub use reason::describe_breach;

use self::derived::{ByScope, BySide, SIDE_MEANING};
use crate::answer::Derived;
use crate::question::Kind;
use crate::words::counted;
use crate::{
    Answer, Explanation, Method, Outcome, Problem, Proved, Reason, Solution, Status, Subgraph,
};

/// How many components or conflicts are shown in text.
const SHOWN: usize = 5;

/// An answer together with the names of its problem, from [`Answer::named`].
///
/// With the feature `serde` it serialises as the object that the command prints under `--json`.
#[derive(Clone)]
pub struct Named<'a> {
    outcome: &'a Outcome,
    values: Option<&'a [bool]>,
    subgraph: Option<&'a Subgraph>,
    names: &'a dyn Naming,
    tells_explanation: bool,
    #[cfg(feature = "serde")]
    extra_keys: Vec<(&'static str, serde_json::Value)>,
}

impl<T: Solution> Answer<T> {
    /// This answer in the `names` of its problem. Pass the problem itself to use indices.
    ///
    /// The result's methods may panic if `names` is of another problem.
    pub fn named<'a>(&'a self, names: &'a dyn Naming) -> Named<'a> {
        Named {
            outcome: &self.outcome,
            values: self.solution().and_then(T::values),
            subgraph: self.solution().and_then(T::subgraph),
            names,
            tells_explanation: true,
            #[cfg(feature = "serde")]
            extra_keys: Vec::new(),
        }
    }
}

impl<'a> Named<'a> {
    /// Leaves the explanation out of text and JSON. Pictures still show it, and the barrier that
    /// rules out a perfect matching is the answer itself, so it stays.
    #[must_use]
    pub fn without_explanation(mut self) -> Self {
        self.tells_explanation =
            self.outcome.kind.is_perfect() && self.outcome.status == Status::Unsatisfiable;
        self
    }

    /// The answer without its names.
    pub fn outcome(&self) -> &'a Outcome {
        self.outcome
    }

    /// Whether the question was for a yes or a no. A matching that need not be perfect always
    /// exists, so without an objective its status and method go without saying.
    pub fn states_status(&self) -> bool {
        !(self.outcome.kind.is_free_matching() && self.subgraph.is_some())
            || self.outcome.score.is_some()
    }

    /// Whether text has an `o` line for the inconsistent variables. Where there is an objective,
    /// that line is for its value alone, even if it is not optimised.
    pub fn shows_inconsistent(&self) -> bool {
        self.outcome.score.is_none()
            && !matches!(self.names.problem(), Problem::WeightedFormula(..))
    }

    /// The name and the value of each variable, or the side of each vertex of a cut.
    pub fn assignment(&self) -> Option<impl Iterator<Item = (Cow<'a, str>, bool)> + use<'a>> {
        let names = self.names;
        let values = self.values?;
        let is_cut = self.outcome.kind == Kind::Cut;
        let name = move |index| match is_cut {
            true => naming::vertex(names, index),
            false => names.variable(Var::new(index)),
        };
        let declared = names.declared_variables();
        let own = (0..if declared.is_some() { 0 } else { values.len() })
            .map(move |index| (name(index), values[index]));
        let declared = declared.into_iter().flatten();
        let declared =
            declared.map(|(name, var)| (name.into(), var.is_some_and(|var| values[var.index()])));
        Some(own.chain(declared))
    }

    /// The names of the ends of each chosen edge, if the solution is a subgraph.
    pub fn edges(&self) -> Option<impl Iterator<Item = [Cow<'a, str>; 2]> + use<'a>> {
        let names = self.names;
        let edges = self.subgraph?.ends().iter();
        Some(edges.map(move |ends| ends.map(|end| naming::vertex(names, end as usize))))
    }

    /// What was found, in a few lines: the objective's value, the size of a subgraph, or that of
    /// a formula's edge CSP.
    pub fn summary(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(score) = self.outcome.score {
            lines.extend(self.score_lines(score));
        } else if let Some(subgraph) = self.subgraph {
            let size = counted(subgraph.len(), "edge", "edges");
            lines.push(format!("{}: {size}", self.title()));
        }
        if let Some(Derived::Recovered(instance)) = &self.outcome.derived {
            let count = counted(instance.constraint_count(), "constraint", "constraints");
            lines.push(format!("recovered {count}"));
            if self.outcome.inconsistent.is_some() && self.shows_inconsistent() {
                lines.push(
                    "o counts inconsistent variables of the recovered constraints".to_owned(),
                );
            }
        }
        lines.extend(
            self.outcome
                .pairing()
                .into_iter()
                .flat_map(|found| self.left_over_lines(found)),
        );
        lines.extend(self.time_lines());
        lines
    }

    fn title(&self) -> String {
        let Kind::Matching { capacity, .. } = self.outcome.kind else {
            return "factor".to_owned();
        };
        match (capacity, self.outcome.kind.is_perfect()) {
            (1, false) => "maximum matching".to_owned(),
            (1, true) => "perfect matching".to_owned(),
            (_, false) => format!("largest subgraph with degrees at most {capacity}"),
            (_, true) => format!("subgraph with degrees {capacity}"),
        }
    }

    /// The size of a problem that is an instance or a mesh, in words.
    pub fn instance_size(&self) -> Option<String> {
        let instance = self.names.problem().instance()?;
        let variables = match self.names.face_relation() {
            Some(_) => counted(instance.variable_count(), "vertex", "vertices"),
            None => counted(instance.variable_count(), "variable", "variables"),
        };
        let [one, many] = naming::nouns(self.names);
        let constraints = counted(instance.constraint_count(), one, many);
        Some(format!("{variables}, {constraints}"))
    }

    /// The answer's [`Reason`] as a sentence.
    pub fn reason(&self) -> Option<String> {
        let reason = self.outcome.reason()?;
        let mut sentence = self.with_edge_csp_names(|names| reason.describe(names));
        if let (Reason::Planar(refusal), Some(Method::Splitting), Some(_)) =
            (reason, self.outcome.method, self.outcome.score)
        {
            sentence += match refusal {
                edgecsp_planar::Error::NoGadget { .. } => "; so splitting",
                _ => "; so the general search",
            };
            sentence += " was needed, which can take exponential time";
        }
        Some(
            match self.distance().filter(|_| reason.is_outside_the_theory()) {
                Some(distance) => format!("{sentence}; {distance}"),
                None => sentence,
            },
        )
    }

    /// A sentence on how much of the answer the checker accepted, if the solver was to certify.
    pub fn certification(&self) -> Option<String> {
        let outcome = self.outcome;
        if outcome.certified? {
            return Some("certified: the independent checker accepts this answer".to_owned());
        }
        let shortfall = match (&outcome.proved, outcome.proved().and_then(Proved::verdict)) {
            (_, Some(Verdict::Inconsistent { lower, .. })) => format!(
                "no tight certificate was found; the lower bound proved is {lower}, which {} rule \
                 out a solution",
                if lower == 0 { "does not" } else { "does" }
            ),
            (Some(proved), _) => {
                format!("all that is proved is that {}", proved.describe(self.names))
            }
            (None, _)
                if outcome.status == Status::Unsatisfiable
                    && outcome.method == Some(Method::Fallback) =>
            {
                "the SAT solver gives no proof that there is no solution".to_owned()
            }
            (None, _) if outcome.status != Status::Unknown => {
                "the run was stopped before it had a proof".to_owned()
            }
            (None, _) => return None,
        };
        Some(format!("not certified: {shortfall}"))
    }

    /// The explanation as lines of text. Long lists are cut short, with a remark that `whole`
    /// (such as "the JSON") has the rest.
    pub fn explanation(&self, whole: &str) -> Vec<String> {
        let outcome = self.outcome;
        match &outcome.explanation {
            _ if !self.tells_explanation => Vec::new(),
            Some(Explanation::Barrier(found)) => {
                barrier::lines(found, outcome.kind, self.names, whole)
            }
            Some(Explanation::Conflicts(found)) => {
                let meaning = format!("in the edge CSP, {SIDE_MEANING}");
                let is_reduced = matches!(outcome.derived, Some(Derived::Reduced(_)));
                let mut lines = Vec::from_iter(is_reduced.then_some(meaning));
                lines.extend(self.with_edge_csp_names(|names| {
                    conflicts::lines(found, outcome.inconsistent, names, whole)
                }));
                lines
            }
            Some(Explanation::Refutation(found)) => refutation::lines(found, self.names, whole),
            Some(proof @ (Explanation::Prices { .. } | Explanation::Cases)) => {
                self.optimum_lines(proof, whole)
            }
            Some(Explanation::AllPairs) => vec![self.all_pairs_line()],
            // The reason names the constraint.
            Some(Explanation::EmptyConstraint(_)) => Vec::new(),
            None if self.is_refuted_by_fallback() => {
                vec!["no explanation: the SAT solver gives none".to_owned()]
            }
            None => Vec::new(),
        }
    }

    fn is_refuted_by_fallback(&self) -> bool {
        let outcome = self.outcome;
        outcome.method == Some(Method::Fallback)
            && outcome.status == Status::Unsatisfiable
            && !matches!(
                (self.names.problem().without_weights(), &outcome.derived),
                (Problem::Formula(_), None)
            )
    }

    /// Calls `work` with the names of the constraints that reasons and conflicts refer to.
    fn with_edge_csp_names<R>(&self, work: impl FnOnce(&dyn Naming) -> R) -> R {
        let input = self.names;
        if let Some(instance) = &self.outcome.core {
            return work(&ByScope { input, instance });
        }
        match &self.outcome.derived {
            Some(Derived::Recovered(instance)) => work(&ByScope { input, instance }),
            Some(Derived::Reduced(reduction)) => work(&BySide { input, reduction }),
            Some(Derived::Graph(_)) | None => work(input),
        }
    }
}

/// The line that stands for all but the first [`SHOWN`] of `count` things of this `kind`.
fn omitted(count: usize, kind: &str, whole: &str) -> Option<String> {
    (count > SHOWN).then(|| format!("  and {} more {kind}; {whole} lists all", count - SHOWN))
}

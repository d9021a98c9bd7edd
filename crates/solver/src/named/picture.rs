//! From an answer to the marks that `edgecsp-draw` puts on a picture.

use edgecsp_core::{ConstraintId, Instance};
use edgecsp_draw::{Culprits, Picture, PlanarPicture, Subject, TooLarge, TraceError};
use edgecsp_planar::Error as Refusal;

use super::{Named, derived, naming, refutation};
use crate::answer::{Derived, Kind};
use crate::{Explanation, Reason, Status};

impl Named<'_> {
    /// The answer and its explanation as an SVG picture. There is none for a formula in which no
    /// edge CSP was found.
    pub fn to_svg(&self) -> Option<Result<String, TooLarge>> {
        match self.names.problem().instance() {
            Some(instance) if self.outcome.kind == Kind::Planar => Some(self.faces(instance)),
            _ => self.draw(true, |picture| picture.to_svg()),
        }
    }

    /// The constraint graph for Graphviz, marked as [`to_svg`](Self::to_svg) marks it.
    pub fn to_dot(&self) -> Option<String> {
        self.draw(true, |picture| picture.to_dot())
    }

    /// A page that steps through the engine's run, if the solver kept its
    /// [`steps`](crate::Solver::steps). The page gives `advice` if the run needed no search.
    pub fn to_trace(&self, advice: &str) -> Result<String, TraceError> {
        let page = self.draw(false, |picture| {
            picture.to_trace(self.outcome.steps(), advice)
        });
        page.unwrap_or(Err(TraceError::NoRun))
    }

    /// Calls `render` on the picture of the edge CSP, or of the input if that is an instance.
    fn draw<R>(&self, with_explanation: bool, render: impl FnOnce(Picture) -> R) -> Option<R> {
        let outcome = self.outcome;
        let instance = outcome.edge_csp().or(self.names.problem().instance())?;
        let subject = match outcome.kind {
            Kind::Matching { capacity, .. } => Subject::Matching { capacity },
            Kind::Factor => Subject::Factor,
            _ => Subject::Instance,
        };
        Some(self.with_edge_csp_names(|names| {
            let variable = |variable| names.variable(variable).into_owned();
            let constraint = |constraint| names.constraint(constraint).into_owned();
            let picture = self.mark_answer(
                Picture::new(instance, subject, variable, constraint),
                instance,
            );
            render(match with_explanation {
                true => self.mark_explanation(picture),
                false => picture,
            })
        }))
    }

    fn mark_answer<'p>(&self, picture: Picture<'p>, instance: &Instance) -> Picture<'p> {
        let outcome = self.outcome;
        if let Some(run) = &outcome.run {
            picture.labeling(&run.labeling)
        } else if let Some(values) = self.values {
            picture.solution(values)
        } else if let Some(subgraph) = self.subgraph {
            let mut values = vec![false; instance.variable_count()];
            subgraph
                .edges()
                .iter()
                .for_each(|&edge| values[edge] = true);
            picture.solution(&values)
        } else if let Some(constraint) = outcome.reason().and_then(Reason::empty_constraint) {
            picture.empty_constraint(constraint)
        } else if outcome.status == Status::Unsatisfiable {
            picture.unsatisfiable()
        } else {
            picture
        }
    }

    fn mark_explanation<'p>(&self, picture: Picture<'p>) -> Picture<'p> {
        let ids =
            |vertices: &[usize]| Vec::from_iter(vertices.iter().map(|&v| ConstraintId::new(v)));
        match self.outcome.explanation() {
            Some(Explanation::Barrier(barrier)) => {
                let odd = ids(&barrier.odd_components.concat());
                picture.barrier(&ids(&barrier.vertices), &ids(&barrier.needy), &odd)
            }
            Some(Explanation::Conflicts(conflicts)) => (conflicts.iter())
                .fold(picture, |picture, found| {
                    picture.conflict(&found.constraints, &found.variables)
                }),
            _ => picture,
        }
    }

    /// The picture of a planar instance, with its constraints as polygons.
    fn faces(&self, instance: &Instance) -> Result<String, TooLarge> {
        let [one, many] = naming::nouns(self.names);
        let picture = PlanarPicture::new(instance, |variable| {
            self.names.variable(variable).into_owned()
        })
        .nouns(one, many)
        .summary(self.instance_size().unwrap_or_default());
        let picture = match (self.values, self.outcome.status) {
            (Some(values), _) => picture.solution(values),
            (None, Status::Unsatisfiable) => picture.unsatisfiable(),
            (None, _) => picture,
        };
        let in_conflict = self.faces_in_conflict();
        match &self.outcome.reason {
            Some(Reason::Planar(Refusal::NotPlanar(obstacle))) => {
                picture.culprits(Culprits::NoEmbedding, &obstacle.constraints)
            }
            _ => picture.culprits(Culprits::Conflict, &in_conflict),
        }
        .to_svg()
    }

    /// The constraints of the planar input in its refutation, or in its smallest conflict.
    fn faces_in_conflict(&self) -> Vec<ConstraintId> {
        match (&self.outcome.explanation, &self.outcome.derived) {
            (Some(Explanation::Refutation(found)), _) => {
                let steps = refutation::steps(found, self.names);
                steps
                    .into_iter()
                    .map(|(constraint, _)| constraint)
                    .collect()
            }
            (Some(Explanation::Conflicts(found)), Some(Derived::Reduced(reduction))) => {
                let constraints = found
                    .iter()
                    .take(1)
                    .flat_map(|smallest| &smallest.constraints);
                constraints
                    .filter_map(|&c| derived::face(reduction, c))
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

//! From an answer to the marks that `edgecsp-draw` puts on a picture.

use edgecsp_core::graph::Graph;
use edgecsp_core::{ConstraintId, Instance};
use edgecsp_draw::{Culprits, Picture, PlanarPicture, Subject, TooLarge, TraceError};
use edgecsp_planar::Error as Refusal;

use super::{Named, derived, naming, refutation};
use crate::answer::Derived;
use crate::question::Kind;
use crate::{Explanation, Reason, Status};

impl Named<'_> {
    /// The answer and its explanation as an SVG picture. There is none for a formula in which no
    /// edge CSP was found.
    pub fn to_svg(&self) -> Option<Result<String, TooLarge>> {
        if let Some(pairing) = self.outcome.pairing() {
            return Some(self.pairs_picture(pairing).to_svg());
        }
        match self.names.problem().instance() {
            Some(instance) if self.outcome.kind == Kind::Planar => Some(self.faces(instance)),
            _ => self.draw(true, |picture| picture.to_svg()),
        }
    }

    /// The constraint graph for Graphviz, marked as [`to_svg`](Self::to_svg) marks it.
    pub fn to_dot(&self) -> Option<String> {
        match self.outcome.pairing() {
            Some(pairing) => Some(self.pairs_picture(pairing).to_dot()),
            None => self.draw(true, |picture| picture.to_dot()),
        }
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
        if let (Some(graph), None) = (self.names.problem().graph(), outcome.edge_csp()) {
            return Some(render(self.mark_objective(self.graph_picture(graph))));
        }
        let instance = outcome.edge_csp().or(self.names.problem().instance())?;
        let subject = match outcome.kind {
            Kind::Matching { capacity, .. } => Subject::Matching { capacity },
            Kind::Factor { .. } => Subject::Factor,
            _ => Subject::Instance,
        };
        Some(self.with_edge_csp_names(|names| {
            let variable = |variable| names.variable(variable).into_owned();
            let constraint = |constraint| names.constraint(constraint).into_owned();
            let picture = self.mark_answer(
                Picture::new(instance, subject, variable, constraint),
                instance,
            );
            let picture = self.mark_objective(picture);
            render(match with_explanation {
                true => self.mark_explanation(picture),
                false => picture,
            })
        }))
    }

    /// The picture of a graph that was solved without an instance being made of it.
    fn graph_picture(&self, graph: &Graph) -> Picture<'static> {
        let picture = Picture::of_graph(graph, |vertex| {
            naming::vertex(self.names, vertex).into_owned()
        });
        let count = graph.edges().len();
        match (self.values, self.subgraph, &self.outcome.reason) {
            (Some(sides), ..) => picture.sides(sides),
            (_, Some(subgraph), _) => picture.solution(&values_of(subgraph.edges(), count)),
            (.., Some(Reason::NotPlanar(witness))) => picture
                .solution(&values_of(&witness.edges, count))
                .heading("Not planar: a Kuratowski subgraph"),
            _ if self.outcome.status == Status::Unsatisfiable => picture.unsatisfiable(),
            _ => picture,
        }
    }

    /// Adds the weights, and a heading that says what was asked.
    fn mark_objective<'p>(&self, mut picture: Picture<'p>) -> Picture<'p> {
        // The edge CSP of a planar instance has other variables than those that are weighed.
        let is_weighed = self.outcome.score.is_some()
            && !matches!(self.outcome.derived, Some(Derived::Reduced(_)));
        if is_weighed {
            picture = self
                .names
                .problem()
                .weights()
                .into_iter()
                .fold(picture, Picture::weights);
            picture = picture.paid(self.paid());
        }
        let is_perfect = self.outcome.kind.is_perfect();
        match self.result() {
            Some(result) => picture.heading(result[..1].to_uppercase() + &result[1..]),
            None if is_perfect && self.outcome.status == Status::Unsatisfiable => {
                picture.heading("No perfect matching; a largest one is shown")
            }
            None => picture,
        }
    }

    /// The constraints or vertices that cost anything.
    fn paid(&self) -> impl Iterator<Item = ConstraintId> {
        self.outcome.paid().iter().map(|paid| paid.0)
    }

    fn mark_answer<'p>(&self, picture: Picture<'p>, instance: &Instance) -> Picture<'p> {
        let outcome = self.outcome;
        if let Some(run) = &outcome.run {
            picture.labeling(&run.labeling)
        } else if let Some(values) = self.values {
            picture.solution(values)
        } else if let Some(subgraph) = self.subgraph {
            picture.solution(&values_of(subgraph.edges(), instance.variable_count()))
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
        .summary(Vec::from_iter(self.instance_size().into_iter().chain(self.result())).join("; "));
        let picture = match (self.values, self.outcome.status) {
            (Some(values), _) => picture.solution(values),
            (None, Status::Unsatisfiable) => picture.unsatisfiable(),
            (None, _) => picture,
        };
        let (in_conflict, paid) = (self.faces_in_conflict(), Vec::from_iter(self.paid()));
        match &self.outcome.reason {
            Some(Reason::Planar(Refusal::NotPlanar(obstacle))) if paid.is_empty() => {
                picture.culprits(Culprits::NoEmbedding, &obstacle.constraints)
            }
            _ if !paid.is_empty() => picture.culprits(Culprits::Paid, &paid),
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

/// For each of `count` edges, whether it is among the `chosen`.
fn values_of(chosen: &[usize], count: usize) -> Vec<bool> {
    let mut values = vec![false; count];
    chosen.iter().for_each(|&edge| values[edge] = true);
    values
}

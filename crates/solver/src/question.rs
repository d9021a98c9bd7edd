//! What is asked about an input. Solving, certifying, verifying and the sentences all start here.

use std::borrow::Cow;

use edgecsp_check::objective::Size;
use edgecsp_core::graph::{Degrees, Graph};
use edgecsp_core::objective::{Number, Objective, Sense, Weights};
use edgecsp_core::{ConstraintId, Instance};
use edgecsp_dense::Rules;
use edgecsp_formula::{Formula, LinearObjective};

use crate::error::Result;
use crate::problem::on_variables;
use crate::{Costs, Error, Found, Problem, Subgraph};

/// An input, and all that is asked about it. [`Solver::answer`](crate::Solver::answer) answers it,
/// and [`verify`](Self::verify) accepts only a certificate that settles it.
///
/// ```
/// use edgecsp_solver::{Graph, Objective, Question, Solver};
///
/// let path = Graph::from_edges([[0, 1], [1, 2], [2, 3]])?;
/// let heaviest = Question::matching(&path, 1).objective(Objective::maximize(vec![2, 5, 2].into()));
/// let answer = Solver::new().answer(&heaviest)?;
/// assert_eq!(answer.value(), Some(5.into()));
/// assert!(heaviest.verify(answer.certificate()).is_ok());
/// assert!(heaviest.largest(true).verify(answer.certificate()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Question<'a> {
    pub(crate) input: Input<'a>,
    objective: Option<Objective>,
    largest: bool,
    pub(crate) perfect: bool,
}

/// The kind of problem, with what defines its solutions.
#[derive(Clone, Debug)]
pub(crate) enum Input<'a> {
    Matching(&'a Graph, usize),
    Factor(&'a Graph, Degrees),
    Cut(&'a Graph),
    Instance(&'a Instance),
    Planar(&'a Instance),
    Formula(&'a Formula, Option<&'a LinearObjective>),
    Pairs(&'a Costs<'a>, Box<Rules>),
}

/// What an answer remembers of its question, for its sentences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Matching { capacity: usize, size: Size },
    Factor { size: Size },
    Cut,
    Instance,
    Planar,
    Formula,
    Pairs,
}

/// What is optimised: the total of an objective plus a constant, among the solutions of some size.
pub(crate) struct Goal {
    pub objective: Objective,
    pub constant: i128,
    pub size: Size,
}

impl<'a> Question<'a> {
    pub(crate) fn new(input: Input<'a>) -> Self {
        Self {
            input,
            objective: None,
            largest: false,
            perfect: false,
        }
    }

    /// The most edges, with at most `capacity` at each vertex. A capacity of 1 gives a matching.
    pub fn matching(graph: &'a Graph, capacity: usize) -> Self {
        Self::new(Input::Matching(graph, capacity))
    }

    /// A subgraph in which every vertex has one of its `degrees`. Any costs on those count against
    /// the objective, or are minimised if there is none.
    pub fn factor(graph: &'a Graph, degrees: Degrees) -> Self {
        Self::new(Input::Factor(graph, degrees))
    }

    /// A side for each vertex of a planar graph, with the most edges between the sides. An
    /// objective weighs those edges.
    pub fn cut(graph: &'a Graph) -> Self {
        Self::new(Input::Cut(graph))
    }

    /// A value for each variable that satisfies every constraint.
    pub fn instance(instance: &'a Instance) -> Self {
        Self::new(Input::Instance(instance))
    }

    /// The same, where each constraint lists its variables in their order around a face.
    pub fn planar(instance: &'a Instance) -> Self {
        Self::new(Input::Planar(instance))
    }

    /// A model of `formula`, or the best one under an `objective` on its literals.
    pub fn formula(formula: &'a Formula, objective: Option<&'a LinearObjective>) -> Self {
        Self::new(Input::Formula(formula, objective))
    }

    /// Pairs of a row and a column: as many as possible at the least cost, unless `rules` say
    /// otherwise. The rules hold the objective, and their `within` is not looked at.
    pub fn assign(costs: &'a Costs<'a>, mut rules: Rules) -> Self {
        rules.within = false;
        Self::new(Input::Pairs(costs, Box::new(rules)))
    }

    /// The same within one set: points, or a symmetric matrix.
    pub fn pair(costs: &'a Costs<'a>, mut rules: Rules) -> Self {
        rules.within = true;
        Self::new(Input::Pairs(costs, Box::new(rules)))
    }

    /// Asks for the best total weight, with one weight for each edge or variable. A formula takes
    /// its objective in [`formula`](Self::formula) instead.
    #[must_use]
    pub fn objective(mut self, objective: impl Into<Option<Objective>>) -> Self {
        self.objective = objective.into();
        self
    }

    /// For a matching or a factor: takes as many edges as possible before applying the objective.
    #[must_use]
    pub fn largest(mut self, demanded: bool) -> Self {
        self.largest = demanded;
        self
    }

    /// For a matching: demands that every vertex is full. If that cannot be, the answer is "no",
    /// with the certificate of a largest matching. Its barrier is then given even by a solver that
    /// is not to explain.
    #[must_use]
    pub fn perfect(mut self, demanded: bool) -> Self {
        self.perfect = demanded;
        self
    }

    /// The input with its objective.
    pub(crate) fn problem(&self) -> Problem<'_> {
        match (&self.input, &self.objective) {
            (
                Input::Matching(graph, _) | Input::Factor(graph, _) | Input::Cut(graph),
                objective,
            ) => (objective.as_ref()).map_or(Problem::Graph(graph), |given| (*graph, given).into()),
            (Input::Instance(instance) | Input::Planar(instance), objective) => {
                (objective.as_ref()).map_or(Problem::Instance(instance), |given| {
                    (*instance, given).into()
                })
            }
            (Input::Formula(formula, None), _) => Problem::Formula(formula),
            (Input::Formula(formula, Some(given)), _) => Problem::WeightedFormula(formula, given),
            (Input::Pairs(costs, _), _) => Problem::Costs(costs),
        }
    }

    pub(crate) fn size(&self) -> Size {
        let is_weighed = self.objective.is_some() || self.degree_costs().is_some();
        match (self.perfect, self.largest && is_weighed) {
            (true, _) => Size::Perfect,
            (false, true) => Size::Largest,
            (false, false) => Size::Any,
        }
    }

    /// The graph and the degrees of a factor, if those have costs.
    fn degree_costs(&self) -> Option<(&'a Graph, &Degrees)> {
        match &self.input {
            Input::Factor(graph, degrees) => degrees.costs().next().map(|_| (*graph, degrees)),
            _ => None,
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        let size = self.size();
        match self.input {
            Input::Matching(_, capacity) => Kind::Matching { capacity, size },
            Input::Factor(..) => Kind::Factor { size },
            Input::Cut(_) => Kind::Cut,
            Input::Instance(_) => Kind::Instance,
            Input::Planar(_) => Kind::Planar,
            Input::Formula(..) => Kind::Formula,
            Input::Pairs(..) => Kind::Pairs,
        }
    }

    /// What is optimised, if anything is. It is an error if the question's parts do not fit.
    pub(crate) fn goal(&self) -> Result<Option<Goal>> {
        self.check_parts()?;
        let most_edges = |graph: &Graph| Objective::maximize(Weights::ones(graph.edges().len()));
        let (objective, constant) = match (&self.input, &self.objective) {
            (_, given) if let Some((graph, degrees)) = self.degree_costs() => {
                let objective = Objective::of_costs(
                    given.as_ref(),
                    graph.edges().len(),
                    degrees.costs_in(graph),
                );
                (
                    objective.map_err(|error| Error::TooLarge(error.to_string()))?,
                    0,
                )
            }
            (_, Some(objective)) => (objective.clone(), 0),
            (Input::Cut(graph), _) => (most_edges(graph), 0),
            (Input::Factor(graph, _), _) if self.largest => (most_edges(graph), 0),
            (Input::Formula(formula, Some(objective)), _) => on_variables(formula, objective)
                .ok_or_else(|| {
                    let fault = "has a variable that the formula lacks, or is too large";
                    Error::invalid(format_args!("the objective {fault}"))
                })?,
            _ => return Ok(None),
        };
        Ok(Some(Goal {
            objective,
            constant,
            size: self.size(),
        }))
    }

    fn check_parts(&self) -> Result<()> {
        let (can_be_largest, weighed) = match &self.input {
            Input::Matching(graph, _) | Input::Factor(graph, _) => (true, graph.edges().len()),
            Input::Cut(graph) => (false, graph.edges().len()),
            Input::Instance(instance) | Input::Planar(instance) => {
                (false, instance.variable_count())
            }
            Input::Formula(..) if self.objective.is_some() => {
                return Err(Error::invalid("a formula's objective is on its literals"));
            }
            Input::Pairs(..) if self.objective.is_some() => {
                return Err(Error::invalid("costs are their own objective"));
            }
            Input::Formula(..) | Input::Pairs(..) => (false, 0),
        };
        if self.largest && !can_be_largest {
            return Err(Error::invalid("only a matching or a factor can be largest"));
        }
        if self.perfect && !matches!(self.input, Input::Matching(..)) {
            return Err(Error::invalid("only a matching can be perfect"));
        }
        if let Input::Factor(graph, degrees) = &self.input
            && let Some((vertex, _)) = degrees
                .overrides()
                .find(|set| set.0 >= graph.vertex_count())
        {
            return Err(Error::invalid(format_args!(
                "degrees are given for vertex {vertex}, which the graph does not have"
            )));
        }
        let costs = self.objective.as_ref().and_then(Objective::costs);
        let instance = self.problem().instance();
        if costs.is_some_and(|costs| !instance.is_some_and(|instance| costs.fits(instance))) {
            return Err(Error::invalid(
                "the objective's costs belong to other constraints",
            ));
        }
        match self.objective.as_ref().map(Objective::variable_count) {
            Some(found) if found != weighed => Err(Error::invalid(format_args!(
                "there are {found} weights for {weighed} variables or edges"
            ))),
            _ => Ok(()),
        }
    }

    /// For each weight of `objective`, whether it counts under the `values` of a solution; and what
    /// the constraints or vertices are paid.
    pub(crate) fn tally(
        &self,
        objective: &Objective,
        values: &[bool],
    ) -> (Vec<bool>, Vec<(ConstraintId, Number)>) {
        let instance = match &self.input {
            Input::Cut(graph) => return (counted(values, Some(graph)), Vec::new()),
            Input::Instance(instance) | Input::Planar(instance) => Cow::Borrowed(*instance),
            Input::Factor(graph, degrees) if objective.costs().is_some() => {
                Cow::Owned(graph.factor_instance(|vertex| degrees.of(vertex)))
            }
            _ => return (values.to_vec(), Vec::new()),
        };
        let paid = objective.paid(&instance, values).map(|(constraint, term)| {
            let weight = objective.weights.exact(term);
            (
                constraint,
                if objective.sense == Sense::Maximize {
                    -&weight
                } else {
                    weight
                },
            )
        });
        (objective.counted(&instance, values), paid.collect())
    }

    /// The solution with these `values`, once it is known to solve the input.
    pub(crate) fn checked(&self, values: &[bool]) -> Result<Found> {
        let subgraph = |graph, allows: &dyn Fn(usize, usize) -> bool| {
            let subgraph = Subgraph::new(graph, values);
            (subgraph.has_degrees(allows)).then_some(Found::Subgraph(subgraph))
        };
        let values_if = |holds: bool| holds.then(|| Found::Values(values.to_vec()));
        let found = match &self.input {
            Input::Matching(graph, capacity) => subgraph(graph, &|_, degree| {
                degree == *capacity || (degree < *capacity && !self.perfect)
            }),
            Input::Factor(graph, degrees) => {
                subgraph(graph, &|vertex, degree| degrees.of(vertex).contains(degree))
            }
            Input::Cut(graph) => values_if(values.len() == graph.vertex_count()),
            Input::Instance(instance) | Input::Planar(instance) => {
                values_if(instance.is_solution(values))
            }
            Input::Formula(formula, _) => values_if(formula.is_model(values)),
            Input::Pairs(..) => None,
        };
        found.ok_or_else(|| Error::internal("the solution breaks a constraint"))
    }
}

impl Kind {
    pub(crate) fn is_perfect(self) -> bool {
        matches!(
            self,
            Self::Matching {
                size: Size::Perfect,
                ..
            }
        )
    }

    /// Whether this is a matching that need not be perfect, and so always exists.
    pub(crate) fn is_free_matching(self) -> bool {
        matches!(self, Self::Matching { .. }) && !self.is_perfect()
    }
}

/// Whether each variable or edge counts towards an objective, given the `values` of a solution.
/// Those of a `cut` are the sides of its graph's vertices.
pub(crate) fn counted(values: &[bool], cut: Option<&Graph>) -> Vec<bool> {
    let crosses = |&[u, v]: &[u32; 2]| values[u as usize] != values[v as usize];
    cut.map_or_else(
        || values.to_vec(),
        |graph| graph.edges().iter().map(crosses).collect(),
    )
}

/// The positions of the true `values`.
pub(crate) fn positions(values: &[bool]) -> impl Iterator<Item = usize> {
    (0..values.len()).filter(|&index| values[index])
}

//! A method for each common [`Question`], whose answer has the solution's own type.

use edgecsp_core::Instance;
use edgecsp_core::graph::{Degrees, Graph};
use edgecsp_core::objective::{Objective, Weights};
use edgecsp_formula::{Formula, LinearObjective};

use crate::error::Result;
use crate::{Answer, Found, Question, Solver, Subgraph};

/// Which matching is wanted. The default is a maximum matching.
#[derive(Clone, Debug)]
pub struct MatchingGoal {
    capacity: usize,
    perfect: bool,
    largest: bool,
    objective: Option<Objective>,
}

impl Default for MatchingGoal {
    fn default() -> Self {
        Self {
            capacity: 1,
            perfect: false,
            largest: false,
            objective: None,
        }
    }
}

impl MatchingGoal {
    /// Allows this many chosen edges at each vertex, and not only one.
    pub fn capacity(mut self, capacity: usize) -> Self {
        self.capacity = capacity;
        self
    }

    /// As [`Question::perfect`].
    pub fn perfect(mut self, demanded: bool) -> Self {
        self.perfect = demanded;
        self
    }

    /// As [`Question::objective`].
    pub fn objective(mut self, objective: impl Into<Option<Objective>>) -> Self {
        self.objective = objective.into();
        self
    }

    /// As [`Question::largest`].
    pub fn largest(mut self, demanded: bool) -> Self {
        self.largest = demanded;
        self
    }
}

impl Solver {
    /// Finds a maximum matching, with its Tutte–Berge [`barrier`](crate::Outcome::barrier).
    pub fn matching(&self, graph: &Graph) -> Result<Answer<Subgraph>> {
        self.subgraph(Question::matching(graph, 1))
    }

    /// Finds the matching that `goal` describes, in polynomial time.
    ///
    /// ```
    /// use edgecsp_solver::{Graph, MatchingGoal, Objective, Solver};
    ///
    /// let path = Graph::from_edges([[0, 1], [1, 2], [2, 3]])?;
    /// let goal = MatchingGoal::default().objective(Objective::maximize(vec![2, 5, 2].into()));
    /// let among_largest = Solver::new().matching_with(&path, &goal.largest(true))?;
    /// assert_eq!(among_largest.value(), Some(4.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn matching_with(&self, graph: &Graph, goal: &MatchingGoal) -> Result<Answer<Subgraph>> {
        let question = Question::matching(graph, goal.capacity).objective(goal.objective.clone());
        self.subgraph(question.largest(goal.largest).perfect(goal.perfect))
    }

    /// Finds a subgraph in which every vertex has one of its `degrees`. A set that skips two
    /// degrees in a row is outside the theory.
    ///
    /// ```
    /// use edgecsp_solver::{Degrees, Graph, Solver, Status};
    ///
    /// let triangle = Graph::from_edges([[0, 1], [1, 2], [2, 0]])?;
    /// let answer = Solver::new().factor(&triangle, &Degrees::new(1..=1))?;
    /// assert_eq!(answer.status(), Status::Unsatisfiable);
    /// assert_eq!(answer.barrier().unwrap().odd_components, [[0, 1, 2]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error) if `degrees` has a set for a vertex that the graph lacks.
    pub fn factor(&self, graph: &Graph, degrees: &Degrees) -> Result<Answer<Subgraph>> {
        self.subgraph(Question::factor(graph, degrees.clone()))
    }

    /// Finds the best such subgraph under `objective`, which has a weight for each edge.
    ///
    /// That takes polynomial time if every set is a range, or every second number of one. Other
    /// sets are solved as in [`best_solution`](Self::best_solution).
    ///
    /// ```
    /// use edgecsp_solver::{Degrees, Graph, Objective, Solver};
    ///
    /// // The lightest edge cover of a triangle.
    /// let triangle = Graph::from_edges([[0, 1], [1, 2], [2, 0]])?;
    /// let objective = Objective::minimize(vec![4, 1, 2].into());
    /// let answer = Solver::new().best_factor(&triangle, &Degrees::new(1..=2), &objective)?;
    /// assert_eq!(answer.solution().unwrap().edges(), [1, 2]);
    /// assert!(answer.is_certified());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn best_factor(
        &self,
        graph: &Graph,
        degrees: &Degrees,
        objective: &Objective,
    ) -> Result<Answer<Subgraph>> {
        self.subgraph(Question::factor(graph, degrees.clone()).objective(objective.clone()))
    }

    /// Gives each vertex of a planar graph a side, so that the edges between the sides have the
    /// greatest total weight. Weights may have either sign.
    ///
    /// If the graph is not planar the answer is "unknown", and its reason holds a Kuratowski subgraph.
    ///
    /// ```
    /// use edgecsp_solver::{Graph, Solver, Weights, verify};
    ///
    /// let triangle = Graph::from_edges([[0, 1], [1, 2], [2, 0]])?;
    /// let weights = Weights::from(vec![5, -1, 2]);
    /// let answer = Solver::new().cut(&triangle, &weights)?;
    /// assert_eq!(answer.solution().unwrap(), &[false, true, true]);
    /// assert_eq!(answer.value(), Some(7.into()));
    /// verify((&triangle, &weights), answer.certificate())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cut(&self, graph: &Graph, weights: &Weights) -> Result<Answer<Vec<bool>>> {
        self.values(Question::cut(graph).objective(Objective::maximize(weights.clone())))
    }

    /// Finds a value for each variable that satisfies every constraint. For an edge CSP with no
    /// solution, it finds the fewest [`inconsistent`](crate::Outcome::inconsistent) variables.
    pub fn instance(&self, instance: &Instance) -> Result<Answer<Vec<bool>>> {
        self.values(Question::instance(instance))
    }

    /// Finds the best solution under `objective`, which has a weight for each variable.
    ///
    /// That takes polynomial time for an edge CSP of ranges, parity ranges, tables with a
    /// [gadget](dmatroid::Table::gadget), and their products.
    /// Anything else is solved exactly by relaxing and splitting, and a time limit then leaves the
    /// best solution so far, with a bound in its [`score`](crate::Outcome::score).
    pub fn best_solution(
        &self,
        instance: &Instance,
        objective: &Objective,
    ) -> Result<Answer<Vec<bool>>> {
        self.values(Question::instance(instance).objective(objective.clone()))
    }

    /// Solves an instance whose constraints are faces in the plane. Each lists its variables in
    /// their order around its face, either way round, and a variable may occur any number of times.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error) with [`Algorithm::Reference`](crate::Algorithm).
    pub fn planar(&self, instance: &Instance) -> Result<Answer<Vec<bool>>> {
        self.values(Question::planar(instance))
    }

    /// Finds a model of `formula`, with a value for each of its variables.
    pub fn formula(&self, formula: &Formula) -> Result<Answer<Vec<bool>>> {
        self.values(Question::formula(formula, None))
    }

    /// Finds the best model under `objective`, as [`best_solution`](Self::best_solution) does. If
    /// a row is too long to become a relation it finds any model, and the answer's
    /// [`score`](crate::Outcome::score) is not optimal.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error) if the objective has a variable that the formula lacks.
    pub fn best_model(
        &self,
        formula: &Formula,
        objective: &LinearObjective,
    ) -> Result<Answer<Vec<bool>>> {
        self.values(Question::formula(formula, Some(objective)))
    }

    pub(super) fn subgraph(&self, question: Question) -> Result<Answer<Subgraph>> {
        Ok(self.answer(&question)?.and_then(|found| match found {
            Found::Subgraph(subgraph) => Some(subgraph),
            Found::Values(_) => None,
        }))
    }

    fn values(&self, question: Question) -> Result<Answer<Vec<bool>>> {
        Ok(self.answer(&question)?.and_then(|found| match found {
            Found::Values(values) => Some(values),
            Found::Subgraph(_) => None,
        }))
    }
}

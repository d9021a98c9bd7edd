//! Objectives through the reduction.
//!
//! A cost that is the same for a tuple and its complement is a cost on which sides of the face
//! differ. So the edge CSP carries it, and is polynomial if each such cost has a gadget.

use dmatroid::Valued;
use edgecsp_check::planar::Evidence;
use edgecsp_check::{Certificate, Claim, Fingerprint, Question};
use edgecsp_core::objective::{Costs, Decimal, Number, Objective, Weights};
use edgecsp_core::{ConstraintId, Instance, Var, certify};
use edgecsp_weighted::{self as weighted, Options, Outcome};

use crate::reduction::faces::{Faces, valued};
use crate::{Error, Reduction, Source, Style};

/// The edge CSP of a planar instance, with an objective that has the same optimum.
///
/// ```
/// use edgecsp_planar::dmatroid::{Relation, Valued};
/// use edgecsp_planar::edgecsp_core::objective::{Costs, Objective};
/// use edgecsp_planar::edgecsp_core::{Instance, Var};
///
/// // Each pair in a triangle costs 5 unless its two variables differ.
/// let (mut instance, mut costs) = (Instance::new(), Costs::default());
/// let soft = Valued::free(Relation::not_all_equal(2)).or_else(5.into()).unwrap();
/// for pair in [[0, 1], [1, 2], [2, 0]] {
///     costs.add(&mut instance, soft.clone(), pair.map(Var::new))?;
/// }
/// let objective = Objective::minimize(vec![0; 3].into()).with_costs(costs)?;
/// let reduced = edgecsp_planar::ValuedReduction::new(&instance, &objective)?;
/// assert_eq!(reduced.optimize(&Default::default())?.value, Some(5.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ValuedReduction {
    /// The edge CSP.
    pub reduction: Reduction,
    /// The objective on that, in the [units](Weights::units) of the input's.
    pub objective: Objective,
}

impl ValuedReduction {
    /// Embeds and reduces `instance` as [`Reduction::find`] does, with the costs of `objective`.
    ///
    /// # Errors
    ///
    /// Those of [`Reduction::find`], [`Error::WeightedVariable`] and [`Error::OtherObjective`].
    pub fn new(instance: &Instance, objective: &Objective) -> Result<Self, Error> {
        let (reduction, costs) =
            Reduction::of_faces(instance, &faces(instance, objective)?, Style::Compact)?;
        let places = objective.weights.places();
        let number = |&units: &i128| Number::from(Decimal::new(units, places));
        let zeros = Weights::from_units(vec![0; reduction.edges().len()], places);
        let costs = costs.map(|_, valued| valued.map(number));
        let on_edges =
            zeros.and_then(|zeros| Objective::new(objective.sense, zeros).with_costs(costs));
        Ok(Self {
            reduction,
            objective: on_edges.map_err(|_| Error::TooLarge)?,
        })
    }

    /// The best solution. Its values, and those of an optimum's claim, are of the input's variables.
    /// What is [outside](Outcome::outside) the polynomial method is numbered in the edge CSP.
    pub fn optimize(&self, options: &Options) -> Result<Outcome, weighted::Error> {
        let differences = |values: &[bool]| -> Option<Vec<bool>> {
            let differs =
                |[from, to]: &[Var; 2]| Some(values.get(from.index())? != values.get(to.index())?);
            self.reduction.edges().iter().map(differs).collect()
        };
        let start = options.start_values().and_then(differences);
        let options = start.map_or(options.clone(), |start| options.clone().start(&start));
        let mut outcome = weighted::optimize(self.reduction.edge_csp(), &self.objective, &options)?;
        if let Some(edges) = outcome.values.take() {
            let values = self.reduction.assignment(&edges);
            if differences(&values) != Some(edges) {
                return Err(weighted::Error::Internal(
                    "no values have the differences found",
                ));
            }
            if let Some(Claim::Optimum(optimum)) = &mut outcome.claim {
                optimum.values.clone_from(&values);
            }
            outcome.values = Some(values);
        }
        Ok(outcome)
    }

    /// The certificate with the `claim` of an outcome, for the `instance` and the `objective` that
    /// were reduced. An optimum is for [`edgecsp_check::planar::check_optimum`].
    pub fn certificate(
        &self,
        instance: &Instance,
        objective: &Objective,
        claim: Claim,
    ) -> Certificate {
        let evidence = Evidence::Reduction(crate::certify::reduction(&self.reduction));
        let input = Fingerprint::of_problem(&certify::problem(instance));
        Certificate::new(Question::Planar(evidence), input, claim)
            .weighted(&weighted::checker_objective(objective))
    }

    /// Why `constraint` of the edge CSP has no gadget, in terms of the input's constraint.
    pub fn no_gadget(&self, constraint: ConstraintId) -> Option<Error> {
        let Source::Face(face) = self.reduction.sources()[constraint.index()] else {
            return None;
        };
        let costs = self.objective.costs().unwrap_or(Costs::NONE);
        Some(no_gadget(
            face,
            &valued(self.reduction.edge_csp(), costs, constraint),
        ))
    }
}

/// Tests whether `objective` is polynomial on every planar instance with these constraints.
///
/// # Errors
///
/// The first obstacle: [`Error::WeightedVariable`], [`Error::NotSelfComplementary`],
/// [`Error::TooManyTuples`] or [`Error::NoGadget`]. None of them proves that the problem is NP-hard.
pub fn classify_objective(instance: &Instance, objective: &Objective) -> Result<(), Error> {
    let kinds = faces(instance, objective)?.kinds.into_iter().flatten();
    let on_sides = kinds.map(|(own, first)| {
        (
            first,
            own.costs.unwrap_or_else(|| Valued::free(own.relation)),
        )
    });
    let faults = on_sides.filter(|(_, valued)| !weighted::has_gadget(valued));
    match faults.min_by_key(|fault| fault.0) {
        Some((constraint, valued)) => Err(no_gadget(constraint, &valued)),
        None => Ok(()),
    }
}

fn no_gadget(constraint: ConstraintId, on_sides: &Valued) -> Error {
    Error::NoGadget {
        constraint,
        violation: on_sides.exchange_violation(),
    }
}

fn faces<'a>(instance: &'a Instance, objective: &'a Objective) -> Result<Faces<'a>, Error> {
    let costs = objective.costs().unwrap_or(Costs::NONE);
    if objective.variable_count() != instance.variable_count() || !costs.fits(instance) {
        return Err(Error::OtherObjective);
    }
    let has_weight = |variable: &Var| !objective.weights.exact(variable.index()).is_zero();
    match instance.variables().find(has_weight) {
        Some(variable) => Err(Error::WeightedVariable { variable }),
        None => Faces::new(instance, Some(objective), Style::Compact),
    }
}

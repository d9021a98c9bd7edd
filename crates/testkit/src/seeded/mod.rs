//! Seeded instances, graphs and objectives, in the types that the solvers take.
//!
//! A [`Family`] gives edge CSPs inside the theory, each with a starting labeling. [`planted`] gives
//! instances on either side of its border, around a hidden solution.

mod case;
pub mod costs;
mod family;
pub mod graphs;
mod planted;
mod weights;
mod wiring;

pub use case::{Case, Node};
use edgecsp_core::{Instance, Lit};
pub use family::Family;
pub use planted::{Mix, gapped, planted};
pub use weights::objective;
pub use wiring::{quiet_tuple, wired};

use crate::{Csp, Literal};

impl Csp {
    /// A copy of `instance`, for exhaustive search.
    pub fn of(instance: &Instance) -> Self {
        let literal = |lit: &Lit| Literal::new(lit.var().index(), lit.is_negated());
        let constraint = |id| {
            let scope = instance.scope(id).iter().map(literal);
            (instance.relation(id).clone(), scope.collect())
        };
        Self {
            variables: instance.variable_count(),
            constraints: instance.constraints().map(constraint).collect(),
        }
    }
}

#[test]
fn the_sweep_agrees_with_trying_every_labeling() {
    let mut compared = 0;
    for seed in crate::seeds(1500) {
        let rng = &mut fastrand::Rng::with_seed(seed).fork();
        let (instance, start) = Family::of_seed(seed).generate(seed, rng).labeled();
        assert!(start.is_valid(&instance), "seed {seed}");
        if instance.port_count() <= 12 {
            let csp = Csp::of(&instance);
            let best = csp.inconsistent(&csp.optimal_labeling());
            assert_eq!(csp.swept_optimum(), Some(best), "seed {seed}");
            compared += 1;
        }
    }
    assert!(compared > 200, "only {compared} instances were small");
}

//! The paper's objects and its algorithm as printed, to be read beside it.
//!
//! This is the oracle for the [engine](crate::engine), with which it shares no search code. It
//! rebuilds the instance at every blossom, so it suits up to a few thousand variables, and about a
//! hundred when a relation is not even. [`solve`] runs all of it.
//!
//! | In the paper | Here |
//! |---|---|
//! | instance, constraint graph | [`EdgeCsp`] |
//! | edge labeling | [`Labeling`](crate::Labeling) |
//! | walk, f-walk, augmenting f-walk | [`Walk`], [`augmenting_walk`] |
//! | f-DAG | [`Dag`] |
//! | f-blossom | [`Blossom`] |
//! | Iᵇ and fᵇ, and the way back | [`Contraction`], [`Contraction::lift`] |
//! | Algorithm 1 | [`improve`], on a [`Forest`] |
//! | the algorithm for coverable Δ-matroids | [`Extension`] |
//!
//! Each object has a check that follows its definition and names the first [`Violation`].
//!
//! ```
//! use edgecsp_core::graph::Graph;
//! use edgecsp_core::paper::{Contraction, EdgeCsp, Forest, Growth};
//! use edgecsp_core::{Labeling, paper};
//!
//! // In a triangle, each vertex picks its first edge, and only edge 1 is inconsistent.
//! let triangle = Graph::new(3, vec![[0, 1], [1, 2], [2, 0]])?.matching_instance(1);
//! let csp = EdgeCsp::new(&triangle)?;
//! let f = Labeling::from_fn(&triangle, |port| port.index() % 2 == 0);
//!
//! let mut growth = Forest::new(&csp, &f)?.grow();
//! while let Growth::Grown(forest) = growth {
//!     forest.dag().check(&csp, &f)?;
//!     growth = forest.grow();
//! }
//! let Growth::Blossom { stem, blossom } = growth else {
//!     panic!("an odd cycle is a blossom");
//! };
//! let contracted = Contraction::new(&csp, &stem.flipped(&csp, &f)?, blossom)?;
//! assert_eq!(contracted.csp().instance().constraint_count(), 4);
//! assert_eq!(paper::solve(&triangle)?.inconsistent, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod augment;
mod blossom;
mod contraction;
mod counters;
mod dag;
mod edge_csp;
mod extension;
mod forest;
mod improve;
mod lift;
mod normal_form;
mod solve;
mod stack;
mod violation;
mod walk;

pub use augment::augmenting_walk;
pub use blossom::Blossom;
pub use contraction::Contraction;
pub use counters::Counters;
pub use dag::{Dag, Visit};
pub use edge_csp::EdgeCsp;
pub use extension::Extension;
pub use forest::{Forest, Growth};
pub use improve::improve;
pub use solve::{Solution, solve, solve_with_stop};
pub use violation::Violation;
pub use walk::Walk;

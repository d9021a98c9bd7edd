#![doc = include_str!("../README.md")]

#[cfg(feature = "certify")]
pub mod certify;
mod classify;
#[cfg(feature = "cuts")]
mod cut;
mod drawing;
mod embedding;
mod error;
mod groups;
#[cfg(feature = "cuts")]
mod optimize;
mod planarity;
mod reduction;
mod shrink;
mod solve;

pub use classify::{Breach, Classification, Complexity, classify};
#[cfg(feature = "cuts")]
pub use cut::{Cut, CutError, best_cut, maximum_cut};
pub use dmatroid;
pub use drawing::Drawing;
pub use edgecsp_core;
pub use edgecsp_schaefer::{Class, Equation, Implication, PortValue, Refutation, Violation};
pub use embedding::{Embedding, Obstacle};
pub use error::Error;
#[cfg(feature = "cuts")]
pub use optimize::{ValuedReduction, classify_objective};
pub use planarity::GraphEmbedding;
#[cfg(feature = "cuts")]
pub use planarity::{Kuratowski, KuratowskiKind};
pub use reduction::{Reduction, Source, Style};
pub use solve::{Answer, EngineRun, Method, solve};

#![doc = include_str!("../README.md")]

pub mod certify;
mod classify;
mod cut;
mod drawing;
mod embedding;
mod error;
mod groups;
mod planarity;
mod reduction;
mod schaefer;
mod shrink;
mod solve;
mod tuples;

pub use classify::{Breach, Classification, Complexity, classify};
pub use cut::{Cut, CutError, maximum_cut};
pub use dmatroid;
pub use drawing::Drawing;
pub use edgecsp_core;
pub use embedding::{Embedding, Obstacle};
pub use error::Error;
pub use planarity::{GraphEmbedding, Kuratowski, KuratowskiKind};
pub use reduction::{Reduction, Source, Style};
pub use schaefer::{Class, Equation, Implication, PortValue, Refutation, Violation};
pub use solve::{Answer, EngineRun, Method, solve};

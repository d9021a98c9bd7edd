//! The checker against hand-made certificates and exhaustive search.

mod graphs;
mod rejections;
mod small;
mod soundness;
mod text;

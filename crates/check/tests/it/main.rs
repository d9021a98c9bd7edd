//! The checker against hand-made certificates and exhaustive search.

mod graphs;
mod patched;
mod rejections;
mod small;
mod soundness;
mod text;

//! The checker against hand-made certificates and exhaustive search.

mod cases;
mod graphs;
mod optima;
mod patched;
mod rejections;
mod slacks;
mod small;
mod soundness;
mod text;
mod tightness;

//! The paper's reductions to edge CSPs.

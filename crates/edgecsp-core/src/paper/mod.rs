//! The paper's objects and its algorithm as printed.

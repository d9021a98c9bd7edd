//! The three classes of instance, whose certificates are counted apart.

use dmatroid::Relation;
use edgecsp_core::Instance;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// Even Δ-matroids, and no free variable.
    Even,
    InterferenceFree,
    Interference,
}

impl Class {
    pub fn of(instance: &Instance) -> Self {
        let has_free_variable = instance.port_count() < 2 * instance.variable_count();
        let uneven: Vec<&Relation> = instance
            .relations()
            .iter()
            .filter(|r| !r.is_even())
            .collect();
        if uneven.iter().any(|r| r.interference_minor().is_some()) {
            Self::Interference
        } else if has_free_variable || !uneven.is_empty() {
            Self::InterferenceFree
        } else {
            Self::Even
        }
    }

    /// What to count an instance as when it is certified.
    pub fn event(self) -> &'static str {
        match self {
            Self::Even => "certified, even",
            Self::InterferenceFree => "certified, interference-free",
            Self::Interference => "certified, with interference",
        }
    }
}

//! One self-contained page that steps through the engine's run.
//!
//! The constraint graph is drawn once. Each step becomes a caption and a list of the parts whose
//! look changes, so the page's script knows nothing of the algorithm.

mod caption;
mod drawing;
mod page;
mod replay;

use edgecsp_core::engine::Step;
use edgecsp_core::{Instance, Var};

use crate::limits::{TooLarge, admit_trace};
use crate::scene::Scene;

/// Why there is no trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// The steps are not those of a run of the blossom algorithm on the picture's instance.
    #[error("the blossom algorithm did not run")]
    NoRun,
    /// The instance has too many constraints or variables.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// All that the page is made from.
pub struct Run<'a> {
    pub instance: &'a Instance,
    pub scene: &'a Scene,
    pub variable: &'a dyn Fn(Var) -> String,
    pub steps: &'a [Step],
    /// How to get a longer run, for one that needed no search.
    pub advice: &'a str,
}

pub fn page(run: &Run) -> Result<String, TraceError> {
    let [Step::Start { .. }, ..] = run.steps else {
        return Err(TraceError::NoRun);
    };
    admit_trace(run.instance)?;
    Ok(crate::written(|out| page::write(run, out)))
}

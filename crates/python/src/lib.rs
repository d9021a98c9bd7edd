//! The native module `edgecsp._native`: a thin bridge to `edgecsp-solver`.
//!
//! Everything here goes by index. The Python code beside it converts the caller's graphs, names and
//! numbers, and `_native.pyi` gives the types of this module.

mod answer;
mod call;
mod certificate;
mod costs;
mod names;
mod no_edge;
mod problem;
mod question;
mod read;
mod solver;
mod weights;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    // A panic becomes an exception, so it need not be printed too. The hook is this library's own.
    std::panic::set_hook(Box::new(|_| {}));
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<certificate::Certificate>()?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<weights::Weights>()?;
    module.add("MOST_LINES", edgecsp_solver::draw::MAX_LINES)?;
    for function in [
        wrap_pyfunction!(call::afford, module),
        wrap_pyfunction!(costs::linear_sum_assignment, module),
        wrap_pyfunction!(costs::pairs, module),
        wrap_pyfunction!(costs::verify_pairs, module),
        wrap_pyfunction!(no_edge::admit, module),
        wrap_pyfunction!(no_edge::common_weights, module),
        wrap_pyfunction!(no_edge::entry, module),
        wrap_pyfunction!(no_edge::find_marks, module),
        wrap_pyfunction!(no_edge::may_name_weights, module),
        wrap_pyfunction!(no_edge::no_doubts, module),
        wrap_pyfunction!(no_edge::weigh_doubts, module),
        wrap_pyfunction!(read::read, module),
        wrap_pyfunction!(solver::answer, module),
        wrap_pyfunction!(solver::embedding, module),
        wrap_pyfunction!(solver::relation_facts, module),
    ] {
        module.add_function(function?)?;
    }
    Ok(())
}

//! Long work gives up when it is told to.

use edgecsp_core::{Stop, Stopped};
use edgecsp_formula::{Formula, recover_until};

use crate::support::{Clause, formula};

/// No SAT solver that learns clauses refutes this in a lifetime.
fn pigeonhole() -> Formula {
    let sits = |pigeon: i32, hole: i32| 20 * pigeon + hole + 1;
    let mut clauses: Vec<Clause> = Vec::new();
    for pigeon in 0..21 {
        clauses.push((0..20).map(|hole| sits(pigeon, hole)).collect());
        for other in 0..pigeon {
            clauses.extend((0..20).map(|hole| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    formula(&clauses)
}

#[test]
fn recovery_obeys_a_cancellation() {
    let (formula, stop) = (pigeonhole(), Stop::default());
    assert!(matches!(recover_until(&formula, &stop), Ok(Ok(_))));
    stop.cancel();
    assert_eq!(
        recover_until(&formula, &stop).err(),
        Some(Stopped::Cancelled)
    );
}

#[cfg(feature = "fallback")]
#[test]
fn the_fallback_obeys_a_time_limit() {
    let stop = Stop::default().after(std::time::Duration::from_millis(50));
    let answer = edgecsp_formula::fallback::solve(&pigeonhole(), &stop);
    assert_eq!(answer, Err(Stopped::TimeLimit));
}

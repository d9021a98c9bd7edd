//! Runs the engine on a case and holds its answers against every oracle within reach.

use std::panic::{AssertUnwindSafe, catch_unwind};

use dmatroid::Relation;
use edgecsp_core::engine::{self, Method, Solution, Step};
use edgecsp_core::{Instance, Labeling};

use super::case::Case;
use super::exhaustive;
use super::run::Run;
use super::tally::Tally;

/// Shrinking keeps the `kind` and lets the `detail` change.
#[derive(Debug)]
pub struct Failure {
    pub kind: &'static str,
    pub detail: String,
}

fn require(holds: bool, kind: &'static str, detail: impl Fn() -> String) -> Result<(), Failure> {
    match holds {
        true => Ok(()),
        false => Err(Failure {
            kind,
            detail: detail(),
        }),
    }
}

/// Turns both an error and a panic of `solver` into a failure.
fn guarded<T, E: ToString>(
    kind: &'static str,
    solver: impl FnOnce() -> Result<T, E>,
) -> Result<T, Failure> {
    let detail = match catch_unwind(AssertUnwindSafe(solver)) {
        Ok(Ok(answer)) => return Ok(answer),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            format!("panic: {}", text.unwrap_or_default())
        }
    };
    Err(Failure { kind, detail })
}

pub fn judge(case: &Case, runs: &[Run], tally: &mut Tally) -> Result<(), Failure> {
    let (instance, start) = case.labeled();
    assert!(start.is_valid(&instance), "a generator made a bad start");
    let mut known = exhaustive::optimum(&instance).map(|best| (best, "exhaustive search"));
    tally.add("instances", true);
    tally.add(
        "instances of 1,000 constraints or more",
        case.nodes.len() >= 1000,
    );
    tally.add("instances solved by exhaustive search", known.is_some());

    let mut is_certified = false;
    for run in runs {
        let solution = guarded("the engine gave no answer", || {
            engine::solve(&instance, &run.options(&start))
        })?;
        tally.engine += solution.statistics;
        let found = solution.inconsistent;
        check_labeling(&instance, &solution.labeling, found)?;
        let (best, oracle) = *known.get_or_insert((found, "the first run"));
        require(found == best, "the optimum is wrong", || {
            format!("{oracle} gives {best}, the run `{run}` {found}")
        })?;
        if run.steps {
            check_steps(&solution)?;
        }
        if run.obstruction {
            let bound = proved_bound(&solution)?;
            let class = Class::of(&instance, solution.method);
            if !std::mem::replace(&mut is_certified, true) {
                let [all, loose] = class.events();
                tally.add(all, true);
                tally.add(loose, bound < found);
            }
            let is_excused = class != Class::Even && bound < found;
            require(
                bound == found || is_excused,
                "the bound is not tight",
                || format!("the run `{run}` proves {bound} and finds {found}"),
            )?;
        }
    }
    tally.add(
        "instances with no solution",
        known.is_some_and(|(best, _)| best > 0),
    );
    Ok(())
}

fn check_labeling(instance: &Instance, labeling: &Labeling, claimed: usize) -> Result<(), Failure> {
    require(
        labeling.is_valid(instance),
        "the labeling is not valid",
        String::new,
    )?;
    let counted = labeling.inconsistent_variables(instance).len();
    require(counted == claimed, "the count is wrong", || {
        format!("{claimed} inconsistent variables are claimed, and there are {counted}")
    })
}

/// The flips must lead from the start to the answer, or a trace would show another run.
fn check_steps(solution: &Solution) -> Result<(), Failure> {
    let mut replayed = None;
    for step in &solution.steps {
        match (step, &mut replayed) {
            (Step::Start { labeling }, _) => replayed = Some(labeling.clone()),
            (Step::Flip { ports }, Some(f)) => ports.iter().for_each(|&port| f.flip(port)),
            _ => {}
        }
    }
    let arrives = replayed.as_ref() == Some(&solution.labeling);
    require(arrives, "the steps do not lead to the answer", String::new)
}

fn proved_bound(solution: &Solution) -> Result<usize, Failure> {
    let obstruction = solution.obstruction.as_ref();
    guarded("the certificate is refused", || {
        obstruction
            .map(|sets| sets.lower_bound())
            .ok_or("there is none")
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Even,
    InterferenceFree,
    Interference,
}

impl Class {
    fn of(instance: &Instance, method: Method) -> Self {
        let has_free_variable = instance.port_count() < 2 * instance.variable_count();
        if method == Method::Covers {
            Self::Interference
        } else if !has_free_variable && instance.relations().iter().all(is_even) {
            Self::Even
        } else {
            Self::InterferenceFree
        }
    }

    fn events(self) -> [&'static str; 2] {
        match self {
            Self::Even => ["certificates, even", "certificates, even, not tight"],
            Self::InterferenceFree => [
                "certificates, interference-free",
                "certificates, interference-free, not tight",
            ],
            Self::Interference => [
                "certificates, with interference",
                "certificates, with interference, not tight",
            ],
        }
    }
}

fn is_even(relation: &Relation) -> bool {
    let counts: Vec<usize> = match relation {
        Relation::Table(table) => table.tuples().iter().map(|row| row.count_ones()).collect(),
        Relation::Count(count) => count.allowed().ranges().flatten().collect(),
        Relation::Parity(_) => Vec::new(),
    };
    counts.iter().all(|count| count % 2 == counts[0] % 2)
}

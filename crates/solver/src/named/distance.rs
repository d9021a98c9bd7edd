//! How far an input is from the theory, and where the time went, in words.

use edgecsp_formula::Activity;

use super::Named;
use crate::words::counted;

/// In an input with fewer variables, the one witness that the reason names needs no count.
const FEW_VARIABLES: usize = 10;

/// What an activity is called in text and in JSON.
pub(super) fn activity_name(activity: Activity) -> &'static str {
    match activity {
        Activity::Recovery => "recovery",
        Activity::Relaxation => "relaxation",
        Activity::Splitting => "splitting",
        _ => "fallback",
    }
}

impl Named<'_> {
    /// How many variables and constraints are outside the theory.
    pub(super) fn distance(&self) -> Option<String> {
        let outside = self.outcome.distance?;
        if outside.of_variables < FEW_VARIABLES && outside.variables + outside.constraints < 2 {
            return None;
        }
        let [one, many] = match self.names.problem().graph() {
            Some(_) => ["vertex", "vertices"],
            None => ["constraint", "constraints"],
        };
        let shares = [
            (
                outside.variables,
                counted(outside.of_variables, "variable", "variables"),
            ),
            (
                outside.constraints,
                counted(outside.of_constraints, one, many),
            ),
        ];
        let shares = shares.iter().filter(|share| share.0 > 0);
        let shares = Vec::from_iter(shares.map(|(count, all)| format!("{count} of {all}")));
        (!shares.is_empty()).then(|| format!("outside the theory: {}", shares.join(" and ")))
    }

    /// After a time limit, how far the input is from the theory and what the time was spent on.
    pub(super) fn time_lines(&self) -> Vec<String> {
        let times = self.outcome.times.iter().map(|(activity, time)| {
            format!(
                "{:.2} s on {}",
                time.as_secs_f64(),
                activity_name(*activity)
            )
        });
        let times = Vec::from_iter(times);
        if times.is_empty() {
            return times;
        }
        let spent = format!("time spent: {}", times.join(", "));
        self.distance().into_iter().chain([spent]).collect()
    }
}

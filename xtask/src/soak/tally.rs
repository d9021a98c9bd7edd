//! What a soak has seen.

use std::collections::BTreeMap;
use std::fmt;

use edgecsp_core::engine::Statistics;
use edgecsp_core::paper::Counters;

#[derive(Default)]
pub struct Tally {
    pub engine: Statistics,
    pub events: BTreeMap<&'static str, u64>,
}

impl Tally {
    pub fn add(&mut self, event: &'static str, times: impl Into<u64>) {
        *self.events.entry(event).or_default() += times.into();
    }

    /// Counts a run of the reference on an instance that exhaustive search may have solved too.
    pub fn add_reference(&mut self, counters: &Counters, was_searched: bool) {
        let is_extension = counters.trials > 0;
        self.add("solved by the reference", true);
        self.add(
            "solved by the reference, beyond exhaustive search",
            !was_searched,
        );
        self.add(
            "solved by the reference's extension and exhaustive search",
            is_extension && was_searched,
        );
        self.add("reference: variable blossoms", counters.variable_blossoms);
        self.add(
            "reference: constraint blossoms",
            counters.constraint_blossoms,
        );
        self.add("reference: nested blossoms", counters.nested_blossoms);
        self.add(
            "reference: repeated constraints",
            counters.repeated_constraints,
        );
        self.add("reference: lifts", counters.lifts);
        self.add("reference: exits", counters.exits);
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (event, times) in &self.events {
            writeln!(f, "{times:>12}  {event}")?;
        }
        for (counter, times) in self.engine.counters() {
            writeln!(f, "{times:>12}  engine: {}", counter.replace('_', " "))?;
        }
        Ok(())
    }
}

//! What a soak has seen.

use std::collections::BTreeMap;
use std::fmt;

use edgecsp_core::engine::Statistics;

#[derive(Default)]
pub struct Tally {
    pub engine: Statistics,
    pub events: BTreeMap<&'static str, u64>,
}

impl Tally {
    pub fn add(&mut self, event: &'static str, times: impl Into<u64>) {
        *self.events.entry(event).or_default() += times.into();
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

//! Where the searches report what they do, and learn whether to go on.
//!
//! Reports become counters, progress, [`Step`]s and `tracing` events.

use super::graph::{ConstraintGraph, HalfEdge};
use super::{Options, Progress, Statistics, Step};
use crate::{ConstraintId, Instance, Port, Stop, Stopped, Var};

/// How many steps of a search pass between two looks at the [`Stop`], which may read the clock.
const STEPS_BETWEEN_POLLS: u32 = 1024;

pub(super) struct Journal<'a> {
    pub statistics: Statistics,
    pub steps: Vec<Step>,
    /// Present when steps are recorded or logged. The graph is then the whole instance.
    names: Option<Names<'a>>,
    keeps_steps: bool,
    progress: Option<&'a Progress>,
    stop: &'a Stop,
    steps_until_poll: u32,
}

/// Translates the graph into the instance, which lacks the extra constraints of free variables.
#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub instance: &'a Instance,
    pub graph: ConstraintGraph<'a>,
}

impl Names<'_> {
    fn variable(&self, port: Port) -> Var {
        let port = port.min(self.graph.mate(port).port);
        self.instance.literal(port).var()
    }

    fn constraint(&self, constraint: ConstraintId) -> Option<ConstraintId> {
        (constraint.index() < self.instance.constraint_count()).then_some(constraint)
    }

    fn port(&self, port: Port) -> Option<Port> {
        (port.index() < self.instance.port_count()).then_some(port)
    }
}

impl<'a> Journal<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            statistics: Statistics::default(),
            steps: Vec::new(),
            names: None,
            keeps_steps: options.steps,
            progress: options.progress.as_deref(),
            stop: &options.stop,
            steps_until_poll: 0,
        }
    }

    /// Counts one step of a search, and now and then asks whether to go on.
    #[inline]
    pub fn poll(&mut self) -> Result<(), Stopped> {
        if self.steps_until_poll == 0 {
            self.steps_until_poll = STEPS_BETWEEN_POLLS;
            self.stop.check()?;
        }
        self.steps_until_poll -= 1;
        Ok(())
    }

    /// Logs every step from now on, and keeps them if the options ask for that.
    pub fn log_steps(&mut self, names: Names<'a>) {
        self.names = Some(names);
    }

    /// Runs `work` without logging its steps, as its changes will be taken back.
    pub fn unlogged<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let names = self.names.take();
        let result = work(self);
        self.names = names;
        result
    }

    #[inline]
    pub fn log(&mut self, step: impl FnOnce(Names) -> Option<Step>) {
        if let Some(step) = self.names.and_then(step) {
            self.record(step);
        }
    }

    #[cold]
    fn record(&mut self, step: Step) {
        tracing::trace!(?step);
        if self.keeps_steps {
            self.steps.push(step);
        }
    }

    pub fn start(&mut self, inconsistent: usize) {
        self.statistics.initially_inconsistent += inconsistent as u64;
        self.progress
            .inspect(|progress| progress.add_initial(inconsistent));
    }

    pub fn start_tree(&mut self, root: Port) {
        self.log(|names| {
            let root = names.variable(root);
            Some(Step::Plant { root })
        });
    }

    /// `root` is a function because looking it up would cost a cache miss on every visit.
    #[inline]
    pub fn grow(&mut self, root: impl FnOnce() -> Port, entry: Port) {
        self.statistics.visits += 1;
        self.log(|names| {
            Some(Step::Grow {
                root: names.variable(root()),
                entry: names.port(entry)?,
            })
        });
    }

    pub fn contract(
        &mut self,
        root: Port,
        bridge: Port,
        cycle: impl Iterator<Item = ConstraintId>,
    ) {
        self.log(|names| {
            Some(Step::Contract {
                root: names.variable(root),
                bridge: names.variable(bridge),
                constraints: cycle.filter_map(|c| names.constraint(c)).collect(),
            })
        });
    }

    pub fn lift(&mut self, bridge: Port) {
        self.log(|names| {
            let bridge = names.variable(bridge);
            Some(Step::Lift { bridge })
        });
    }

    /// Reports that `flips` have left `repaired` fewer variables inconsistent.
    pub fn flip(&mut self, flips: &[HalfEdge], repaired: usize) {
        if repaired > 0 {
            self.statistics.augmentations += 1;
        } else {
            self.statistics.moved_roots += 1;
        }
        self.progress
            .inspect(|progress| progress.add_repaired(repaired));
        self.log(|names| {
            let ports = flips.iter().filter_map(|half| names.port(half.port));
            Some(Step::Flip {
                ports: ports.collect(),
            })
        });
    }

    pub fn remove_tree(&mut self, root: Port) {
        self.log(|names| {
            let root = names.variable(root);
            Some(Step::Fell { root })
        });
    }

    pub fn close_tree(&mut self, root: Port) {
        self.log(|names| {
            let root = names.variable(root);
            Some(Step::Close { root })
        });
    }

    pub fn trial(&mut self, constraint: ConstraintId) {
        self.statistics.trials += 1;
        self.log(|names| {
            let constraint = names.constraint(constraint)?;
            Some(Step::Trial { constraint })
        });
    }
}

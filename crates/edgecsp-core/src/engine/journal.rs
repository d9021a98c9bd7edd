//! Where the searches report what they do: counters, progress, steps and `tracing` events.

use super::network::{End, Network};
use super::{Options, Progress, Statistics, Step};
use crate::{ConstraintId, Instance, Port, Stop, Stopped, Var};

/// How many steps of a search pass between two looks at the [`Stop`], which may read the clock.
const STEPS_BETWEEN_POLLS: u32 = 1024;

pub(super) struct Journal<'a> {
    pub statistics: Statistics,
    pub steps: Vec<Step>,
    /// Present when steps are recorded or logged; the network is then the whole instance.
    namer: Option<Namer<'a>>,
    keep_steps: bool,
    progress: Option<&'a Progress>,
    stop: &'a Stop,
    steps_until_poll: u32,
}

/// Translates the network's numbers, leaving out the loose ends of free variables.
#[derive(Clone, Copy)]
pub(super) struct Namer<'a> {
    pub instance: &'a Instance,
    pub network: Network<'a>,
}

impl Namer<'_> {
    pub fn variable(&self, port: u32) -> Var {
        let port = port.min(self.network.mate(port).port);
        self.instance.literal(Port::new(port as usize)).var()
    }

    pub fn constraint(&self, node: u32) -> Option<ConstraintId> {
        let node = node as usize;
        (node < self.instance.constraint_count()).then(|| ConstraintId::new(node))
    }

    fn port(&self, port: u32) -> Option<Port> {
        let port = port as usize;
        (port < self.instance.port_count()).then(|| Port::new(port))
    }
}

impl<'a> Journal<'a> {
    pub fn new(options: &'a Options) -> Self {
        let statistics = Statistics::default();
        Self {
            statistics,
            steps: Vec::new(),
            namer: None,
            keep_steps: false,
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

    /// Logs every step from now on, and keeps them if `keep_steps` is set.
    pub fn narrate(&mut self, namer: Namer<'a>, keep_steps: bool) {
        (self.namer, self.keep_steps) = (Some(namer), keep_steps);
    }

    /// Runs `work` without narrating it, as its changes will be taken back.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let namer = self.namer.take();
        let result = work(self);
        self.namer = namer;
        result
    }

    #[inline]
    pub fn note(&mut self, step: impl FnOnce(Namer) -> Option<Step>) {
        if let Some(step) = self.namer.and_then(step) {
            self.record(step);
        }
    }

    #[cold]
    fn record(&mut self, step: Step) {
        tracing::trace!(?step);
        if self.keep_steps {
            self.steps.push(step);
        }
    }

    pub fn started(&mut self, inconsistent: usize) {
        self.statistics.initially_inconsistent += inconsistent as u64;
        self.progress
            .inspect(|progress| progress.add_initial(inconsistent));
    }

    pub fn plant(&mut self, root: u32) {
        self.note(|name| {
            Some(Step::Plant {
                root: name.variable(root),
            })
        });
    }

    #[inline]
    pub fn grow(&mut self, root: impl FnOnce() -> u32, entry: u32) {
        self.statistics.visits += 1;
        self.note(|name| {
            Some(Step::Grow {
                root: name.variable(root()),
                entry: name.port(entry)?,
            })
        });
    }

    pub fn contract(&mut self, root: u32, bridge: u32, nodes: impl Iterator<Item = u32>) {
        self.note(|name| {
            Some(Step::Contract {
                root: name.variable(root),
                bridge: name.variable(bridge),
                constraints: nodes.filter_map(|node| name.constraint(node)).collect(),
            })
        });
    }

    pub fn lift(&mut self, bridge: u32) {
        self.note(|name| {
            Some(Step::Lift {
                bridge: name.variable(bridge),
            })
        });
    }

    /// Reports that flipping `ends` has made `repaired` fewer variables inconsistent.
    pub fn flip(&mut self, ends: &[End], repaired: usize) {
        self.statistics.augmentations += u64::from(repaired > 0);
        self.statistics.moved_roots += u64::from(repaired == 0);
        self.progress
            .inspect(|progress| progress.add_repaired(repaired));
        self.note(|name| {
            Some(Step::Flip {
                ports: ends.iter().filter_map(|end| name.port(end.port)).collect(),
            })
        });
    }

    pub fn fell(&mut self, root: u32) {
        self.note(|name| {
            Some(Step::Fell {
                root: name.variable(root),
            })
        });
    }

    pub fn close(&mut self, root: u32) {
        self.note(|name| {
            Some(Step::Close {
                root: name.variable(root),
            })
        });
    }

    pub fn trial(&mut self, node: u32) {
        self.statistics.trials += 1;
        self.note(|name| {
            Some(Step::Trial {
                constraint: name.constraint(node)?,
            })
        });
    }
}

//! The exact search for an even Δ-matroid that holds given tuples and meets condition 3.
//!
//! The search starts from the given tuples. While the exchange axiom fails, any even Δ-matroid that
//! holds the present tuples also holds one of the tuples that would mend that failure. So it tries
//! each in turn, barring those already tried, and takes the failure with the fewest first. When it
//! runs out of choices, no cover exists.

use fixedbitset::FixedBitSet;

use super::check::stray;
use crate::tuple::ones_of;
use crate::{Table, Tuple};

/// The most variables on which the exact search for a cover runs.
pub const SEARCH_ARITY: usize = 16;

/// The most comparisons of two tuples that the exact search makes for one table.
pub const SEARCH_STEPS: u64 = 1 << 30;

/// How many steps the search makes between two questions whether to stop.
const STEPS_BETWEEN_POLLS: u64 = 1 << 16;

/// The steps that the searches for one table may still make.
pub(super) struct Budget<'a> {
    steps: u64,
    stopped: &'a dyn Fn() -> bool,
    was_stopped: bool,
}

impl<'a> Budget<'a> {
    pub fn new(stopped: &'a dyn Fn() -> bool) -> Self {
        Self {
            steps: SEARCH_STEPS,
            stopped,
            was_stopped: false,
        }
    }

    pub fn was_stopped(&self) -> bool {
        self.was_stopped
    }

    /// Takes `cost` steps, and tells whether the search may go on.
    fn spend(&mut self, cost: u64) -> bool {
        let Some(left) = self.steps.checked_sub(cost) else {
            return false;
        };
        if left / STEPS_BETWEEN_POLLS != self.steps / STEPS_BETWEEN_POLLS && (self.stopped)() {
            self.was_stopped = true;
        }
        self.steps = left;
        !self.was_stopped
    }
}

pub(super) enum Outcome {
    Found(Table),
    Impossible,
    TooWide,
    OutOfSteps,
}

/// A cover of `class`, which is a set of tuples of `table` with one parity.
pub(super) fn search(table: &Table, class: &Table, budget: &mut Budget) -> Outcome {
    if class.is_empty() || class.is_delta_matroid() {
        return Outcome::Found(class.clone());
    }
    if table.arity() > SEARCH_ARITY {
        return Outcome::TooWide;
    }
    let mut search = Search {
        table,
        class,
        state: vec![State::Unseen; 1 << table.arity()],
        members: Vec::new(),
        trail: Vec::new(),
        holes: Holes::default(),
    };
    for word in class.tuples().iter().filter_map(Tuple::as_word) {
        search.add(word as usize);
    }
    search.run(budget)
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Not yet tested against condition 3.
    Unseen,
    Open,
    Member,
    Barred,
}

struct Search<'a> {
    table: &'a Table,
    class: &'a Table,
    /// Indexed by tuple.
    state: Vec<State>,
    members: Vec<usize>,
    /// The tuples that the search added or barred, in order.
    trail: Vec<usize>,
    holes: Holes,
}

/// The tuples one flip from a member. Adding members keeps this valid; backtracking resets it.
#[derive(Default)]
struct Holes {
    list: Vec<Hole>,
    listed: FixedBitSet,
    /// How many members have had their holes listed.
    members_seen: usize,
}

#[derive(Clone, Copy)]
struct Hole {
    tuple: usize,
    /// The axiom holds here towards every member before this one.
    first_suspect: usize,
}

impl Holes {
    fn catch_up(&mut self, members: &[usize], arity: usize) {
        self.listed.grow(1 << arity);
        for member in &members[self.members_seen..] {
            for tuple in (0..arity).map(|position| member ^ 1 << position) {
                if !self.listed.put(tuple) {
                    let first_suspect = 0;
                    self.list.push(Hole {
                        tuple,
                        first_suspect,
                    });
                }
            }
        }
        self.members_seen = members.len();
    }
}

/// What one pass over the failures of the axiom found.
enum Pass {
    Complete,
    DeadEnd,
    /// Failures with only one remedy were mended.
    Forced,
    /// One of the remedies of the failure that has fewest.
    Choose(usize),
    OutOfSteps,
}

impl Search<'_> {
    fn run(&mut self, budget: &mut Budget) -> Outcome {
        // The length of the trail before each choice whose other branch is still to come.
        let mut choices = Vec::new();
        loop {
            match self.pass(budget) {
                Pass::OutOfSteps => return Outcome::OutOfSteps,
                Pass::Complete => {
                    let words = self.members.iter().map(|&member| member as u64);
                    return Outcome::Found(Table::from_words(self.table.arity(), words));
                }
                Pass::Forced => {}
                Pass::Choose(tuple) => {
                    choices.push(self.trail.len());
                    self.add(tuple);
                }
                Pass::DeadEnd => match choices.pop() {
                    Some(mark) => self.reverse_choice(mark),
                    None => return Outcome::Impossible,
                },
            }
        }
    }

    fn add(&mut self, tuple: usize) {
        self.state[tuple] = State::Member;
        self.members.push(tuple);
        self.trail.push(tuple);
    }

    /// Undoes the trail from `mark` on, and bars the tuple that was chosen there.
    fn reverse_choice(&mut self, mark: usize) {
        let chosen = self.trail[mark];
        for tuple in self.trail.drain(mark..) {
            if self.state[tuple] == State::Member {
                self.members.pop();
            }
            self.state[tuple] = State::Open;
        }
        self.state[chosen] = State::Barred;
        self.trail.push(chosen);
        self.holes = Holes::default();
    }

    fn is_open(&mut self, word: usize) -> bool {
        if self.state[word] == State::Unseen {
            let tuple = Tuple::from_word(self.table.arity(), word as u64);
            let strays =
                !self.table.contains(&tuple) && stray(self.table, self.class, &tuple).is_some();
            self.state[word] = if strays { State::Barred } else { State::Open };
        }
        self.state[word] == State::Open
    }

    /// The fewest flips of a hole that would mend a failure of the axiom there, if there is one.
    fn fewest_remedies(&mut self, index: usize) -> Option<usize> {
        let Hole {
            tuple: hole,
            first_suspect,
        } = self.holes.list[index];
        let arity = self.table.arity();
        let flips = || (0..arity).map(|position| 1usize << position);
        let is_member = |flip: &usize| self.state[hole ^ flip] == State::Member;
        let leads_in: usize = flips().filter(is_member).sum();
        let is_stranded = |member: &usize| (member ^ hole) & leads_in == 0;
        let cleared = self.members[first_suspect..]
            .iter()
            .take_while(|member| !is_stranded(member));
        let first = first_suspect + cleared.count();
        self.holes.list[index].first_suspect = first;
        if first == self.members.len() {
            return None;
        }
        let open: usize = flips().filter(|flip| self.is_open(hole ^ flip)).sum();
        let stranded = self.members[first..].iter().copied().filter(is_stranded);
        let remedies = stranded.map(|member| (member ^ hole) & open);
        remedies.min_by_key(|remedies| remedies.count_ones())
    }

    fn pass(&mut self, budget: &mut Budget) -> Pass {
        let before = self.members.len();
        let mut best = (u32::MAX, Pass::Complete);
        self.holes.catch_up(&self.members, self.table.arity());
        for index in 0..self.holes.list.len() {
            let Hole {
                tuple: hole,
                first_suspect,
            } = self.holes.list[index];
            let cost = self.members.len() - first_suspect + self.table.arity();
            if !budget.spend(cost as u64) {
                return Pass::OutOfSteps;
            }
            let Some(remedies) = self.fewest_remedies(index) else {
                continue;
            };
            let Some(position) = ones_of(remedies as u64).next() else {
                return Pass::DeadEnd;
            };
            match remedies.count_ones() {
                1 => self.add(hole ^ 1 << position),
                count if count < best.0 => best = (count, Pass::Choose(hole ^ 1 << position)),
                _ => {}
            }
        }
        if self.members.len() > before {
            Pass::Forced
        } else {
            best.1
        }
    }
}

//! The state of recovery, from which several methods can go on.

use edgecsp_core::{Lit, Stop, Var};

use super::clauses::{self, Triangles};
use super::guess::Guess;
use super::ledger::Ledger;
use super::search::{self, Search};
use super::sweep::Sweep;
use super::{Guessed, Obstacle, Reach, Removed, merge, relation, simplify, survey};
use crate::rows::{RowId, is_true};
use crate::turns::Pace;

/// A formula, or some of its rows, on the way to an edge CSP.
#[derive(Clone, Debug)]
pub(crate) struct Recovery<'a> {
    pub(crate) ledger: Ledger<'a>,
    removed: Vec<Removed>,
    /// The rows with the forced values put in.
    pub(crate) rows: Vec<RowId>,
    /// Those rows, with groups in the place of their clauses.
    pub(crate) groups: Vec<RowId>,
    /// The groups, merged and without the implied ones; later, what guessing has made of them.
    pub(crate) pieces: Vec<RowId>,
}

impl<'a> Recovery<'a> {
    /// Takes the cheap steps: propagating, grouping and merging.
    pub(crate) fn new(ledger: Ledger<'a>) -> Self {
        let mut recovery = Self::ungrouped(ledger);
        recovery.group();
        recovery
    }

    /// Only propagates. There are no pieces until [`group`](Self::group) is called.
    pub(crate) fn ungrouped(mut ledger: Ledger<'a>) -> Self {
        let mut removed = Vec::new();
        let rows = ledger.formula.rows.ids().collect();
        let rows = simplify::propagate(&mut ledger, rows, &mut removed);
        Self {
            ledger,
            removed,
            rows,
            groups: Vec::new(),
            pieces: Vec::new(),
        }
    }

    pub(crate) fn looks_like_edge_csp(&self) -> bool {
        survey::looks_like_edge_csp(&self.ledger, &self.rows)
    }

    /// Makes the groups and pieces of the rows.
    pub(crate) fn group(&mut self) {
        self.groups = clauses::group(&mut self.ledger, &self.rows, Triangles::Grouped);
        self.pieces = self.groups.clone();
        search::merge(&mut self.ledger, &mut self.pieces);
    }

    /// A copy for a method with its own `pace`, of the rows whose variables pass `is_wanted`.
    pub(crate) fn part(&self, pace: &Pace, is_wanted: impl Fn(Var) -> bool) -> Self {
        pace.spend(2 * self.rows.len() as u64);
        let mut part = self.clone();
        part.ledger.pace = pace.clone();
        for ids in [&mut part.rows, &mut part.groups, &mut part.pieces] {
            ids.retain(|&id| {
                self.ledger
                    .row(id)
                    .variables()
                    .next()
                    .is_none_or(&is_wanted)
            });
        }
        part
    }

    /// Makes the pieces the constraints of an edge CSP, or says why they are not.
    pub(crate) fn accept(&mut self) -> Result<(), Obstacle> {
        self.pieces =
            search::accept(&mut self.ledger, &self.pieces).map_err(|refusal| refusal.obstacle)?;
        Ok(())
    }

    /// Takes the costly steps. Unless they find an edge CSP, the pieces become those of the attempt
    /// that came nearest.
    pub(crate) fn guess(&mut self, reach: Reach) -> Guessed {
        Search::new(&mut self.ledger, &mut self.removed, reach).run(&self.rows, &mut self.pieces)
    }

    /// Takes every step that is needed. If no edge CSP is found, the obstacle is that of the plain
    /// grouping, and the pieces are the nearest.
    pub(crate) fn complete(&mut self) -> Result<(), Obstacle> {
        let Err(obstacle) = self.accept() else {
            return Ok(());
        };
        let start = self.clone();
        // Nothing races with this search, so the surest guess goes first even if it is slow.
        for reach in [Reach::Short, Reach::Full] {
            self.clone_from(&start);
            match self.guess(reach) {
                Guessed::Found => return Ok(()),
                Guessed::Failed => break,
                Guessed::CutShort => {}
            }
        }
        Err(obstacle)
    }

    /// As [`guess`](Self::guess), with only the guess that the long clauses hold the inputs.
    pub(crate) fn guess_long_clauses(&mut self) -> bool {
        let search = Search::new(&mut self.ledger, &mut self.removed, Reach::Short);
        search.run_one(&self.rows, &mut self.pieces, Guess::LongClauses)
    }

    /// The groups, with those that restrict the same count merged. Unlike the pieces, they keep a
    /// constraint that a stray clause happens to imply.
    pub(crate) fn merged_groups(&mut self) -> Vec<RowId> {
        let mut groups = self.groups.clone();
        merge::merge_same_count(&mut self.ledger, &mut groups);
        groups
    }

    /// Those of `ids` that are relations, or are narrow enough to be rewritten as tables.
    pub(crate) fn relations(&mut self, ids: &[RowId]) -> Vec<RowId> {
        ids.iter()
            .filter_map(|&id| relation::as_relation(&mut self.ledger, id))
            .collect()
    }

    /// The literals that propagation has made true.
    pub(crate) fn forced(&self) -> impl Iterator<Item = Lit> {
        self.removed.iter().filter_map(|removed| match removed {
            Removed::Forced(lit) => Some(*lit),
            _ => None,
        })
    }

    /// Gives the removed variables their values, where `values` satisfy the pieces.
    pub(crate) fn restore(&self, mut values: Vec<bool>) -> Option<Vec<bool>> {
        let pace = Pace::alone(&Stop::default());
        for removed in self.removed.iter().rev() {
            match removed {
                Removed::Forced(lit) | Removed::Pure(lit) => {
                    values[lit.var().index()] = !lit.is_negated()
                }
                Removed::Equal(var, lit) => values[var.index()] = is_true(*lit, &values),
                Removed::Module(rows, inputs) => {
                    let rows = rows.iter().map(|&id| self.ledger.row(id));
                    Sweep::new(rows, inputs).extend(&mut values, &pace)?;
                }
            }
        }
        Some(values)
    }
}

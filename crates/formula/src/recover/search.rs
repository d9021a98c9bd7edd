//! The order in which the steps of recovery are tried: from the mildest on, until no variable is
//! in more than two pieces.

use edgecsp_core::Var;

use super::budget::Budget;
use super::clauses::{self, Triangles};
use super::guess::Guess;
use super::ledger::Ledger;
use super::modules::Projector;
use super::occurrences::Occurrences;
use super::{Obstacle, Removed, merge, relation, simplify};
use crate::rows::{RowId, Term};

/// The attempts on encodings with auxiliary variables, the surest first. Within an attempt, each
/// guess works on what the one before has left, which unravels mixed encodings.
const ATTEMPTS: [&[Guess]; 9] = {
    use Guess::*;
    [
        &[RareClauses],
        &[LongClauses],
        &[Numbering],
        &[LoneClauses, WidePieces, Overlaps],
        &[Nested, RareClauses, LongClauses, LoneClauses, WidePieces],
        &[Frequency],
        &[Separators],
        &[Overlaps],
        &[Triangles],
    ]
};

pub(super) struct Search<'a, 'f> {
    ledger: &'a mut Ledger<'f>,
    removed: &'a mut Vec<Removed>,
    projector: Projector,
    /// Each guess costs the size of the formula. A large one gets only the first few, so that the
    /// caller can soon turn to another solver.
    effort: Budget,
}

impl<'a, 'f> Search<'a, 'f> {
    pub(super) fn new(ledger: &'a mut Ledger<'f>, removed: &'a mut Vec<Removed>) -> Self {
        let projector = Projector::new(&ledger.stop);
        let effort = Budget::of(0, &ledger.stop);
        Self {
            ledger,
            removed,
            projector,
            effort,
        }
    }

    /// The constraints of an edge CSP, or else what stands in the way of the plainest grouping.
    pub(super) fn run(&mut self, rows: Vec<RowId>) -> Result<Vec<RowId>, Obstacle> {
        let rows = simplify::propagate(self.ledger, rows, self.removed);
        let pieces = self.group(&rows, Triangles::Grouped);
        self.effort = Budget::of((1 << 21) + 4 * self.ledger.size(&pieces), &self.ledger.stop);
        self.accept(&pieces).or_else(|obstacle| {
            let nested = self.attempt(&rows, &pieces, &[Guess::Nested]);
            nested
                .or_else(|| self.simplify(&rows, pieces))
                .ok_or(obstacle)
        })
    }

    /// Guesses without the pure literals, and then also without variables that equal others.
    fn simplify(&mut self, rows: &[RowId], mut pieces: Vec<RowId>) -> Option<Vec<RowId>> {
        let impure = simplify::remove_pure(self.ledger, rows, self.removed);
        if impure.len() < rows.len() {
            pieces = self.group(&impure, Triangles::Grouped);
        }
        self.guess(&impure, &pieces).or_else(|| {
            self.effort.spend(0)?;
            let rows = simplify::merge_equal(self.ledger, &impure, &pieces, self.removed)?;
            let rows = simplify::propagate(self.ledger, rows, self.removed);
            let rows = simplify::remove_pure(self.ledger, &rows, self.removed);
            let pieces = self.group(&rows, Triangles::Grouped);
            self.guess(&rows, &pieces)
        })
    }

    /// Makes each of the attempts. Three binary clauses may be a triangle of the
    /// graph that belongs to three encodings, so the second try leaves such clauses apart.
    fn guess(&mut self, rows: &[RowId], pieces: &[RowId]) -> Option<Vec<RowId>> {
        let each = |search: &mut Self, pieces: &[RowId]| {
            let mut attempts = ATTEMPTS.into_iter();
            attempts.find_map(|guesses| search.attempt(rows, pieces, guesses))
        };
        self.accept(pieces)
            .ok()
            .or_else(|| each(self, pieces))
            .or_else(|| {
                self.effort.spend(0)?;
                let apart = self.group(rows, Triangles::Apart);
                (apart.len() != pieces.len()).then(|| each(self, &apart))?
            })
    }

    fn group(&mut self, rows: &[RowId], triangles: Triangles) -> Vec<RowId> {
        let mut pieces = clauses::group(self.ledger, rows, triangles);
        self.merge(&mut pieces);
        tracing::debug!(rows = rows.len(), pieces = pieces.len(), "grouped");
        pieces
    }

    fn merge(&mut self, pieces: &mut Vec<RowId>) {
        merge::drop_implied(self.ledger, pieces);
        merge::merge_same_count(self.ledger, pieces);
    }

    /// Projects the modules of each guess in turn. If that ends in no edge CSP, it is all undone.
    fn attempt(
        &mut self,
        rows: &[RowId],
        pieces: &[RowId],
        guesses: &[Guess],
    ) -> Option<Vec<RowId>> {
        let removed_before = self.removed.len();
        let mut pieces = pieces.to_vec();
        for &guess in guesses {
            // New constraints may take in what is left over on their scopes.
            for guess in [guess, Guess::Nested] {
                if self.effort.spend(self.ledger.size(&pieces)).is_none() {
                    break;
                }
                let cut = guess.cut(self.ledger, rows, &pieces);
                if !(self.projector).replace_modules(self.ledger, &mut pieces, cut, self.removed) {
                    break;
                }
                self.merge(&mut pieces);
                tracing::debug!(?guess, pieces = pieces.len(), "projected");
                if let Ok(constraints) = self.accept(&pieces) {
                    tracing::debug!(?guesses, "found");
                    return Some(constraints);
                }
            }
        }
        self.removed.truncate(removed_before);
        None
    }

    /// The pieces as the constraints of an edge CSP, if they are that.
    fn accept(&mut self, pieces: &[RowId]) -> Result<Vec<RowId>, Obstacle> {
        let ledger = &mut *self.ledger;
        let allows_nothing = |&&id: &&RowId| {
            let row = ledger.row(id);
            row.is_count() && !row.allowed.meets(0, row.len())
        };
        if let Some(&empty) = pieces.iter().find(allows_nothing) {
            return Ok(vec![empty]);
        }
        let occurrences = Occurrences::of_rows(ledger, pieces);
        let counts = ledger
            .variables()
            .rev()
            .map(|var| (var, occurrences.of(var).len()));
        if let Some((variable, constraints @ 3..)) = counts.max_by_key(|&(_, count)| count) {
            return Err(Obstacle::Overused {
                variable,
                constraints,
            });
        }
        let mut projector = Projector::new(&ledger.stop);
        let constraints = pieces.iter().map(|&id| {
            let row = ledger.row(id);
            if relation::is_taken(&Vec::<Term>::from_iter(row.terms()), row.allowed) {
                return Ok(id);
            }
            let scope: Vec<Var> = row.variables().collect();
            match projector.project(ledger, &[id], &scope) {
                Some((terms, allowed)) => Ok(ledger.lemma(&terms, allowed, vec![id])),
                None => Err(Obstacle::Relation { scope }),
            }
        });
        constraints.collect()
    }
}

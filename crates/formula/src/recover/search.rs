//! The order in which the steps of recovery are tried: from the mildest on, until no variable is
//! in more than two pieces.

use edgecsp_core::Var;

use super::budget::Budget;
use super::clauses::{self, Triangles};
use super::guess::Guess;
use super::ledger::Ledger;
use super::modules::Modules;
use super::occurrences::Occurrences;
use super::project::{Projector, Reach};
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

/// The steps that dividing the pieces by one guess costs for each literal.
const CUT_STEPS: u64 = 4;

/// How guessing at encodings ended.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Guessed {
    Found,
    Failed,
    /// It failed, but might succeed with a longer reach.
    CutShort,
}

/// The pieces with the fewest overused variables so far, and the state that goes with them.
struct Nearest {
    overused: usize,
    pieces: Vec<RowId>,
    removed: Vec<Removed>,
    propagation_count: usize,
}

/// The pieces from which attempts start, and what those attempts share.
struct Base<'a> {
    /// The rows from which the pieces were grouped.
    rows: &'a [RowId],
    pieces: &'a [RowId],
    occurrences: Occurrences,
    /// The guesses that have left these pieces as they are, and need not be made again.
    fruitless: Vec<Guess>,
}

impl<'a> Base<'a> {
    fn new(ledger: &Ledger, rows: &'a [RowId], pieces: &'a [RowId]) -> Self {
        Self {
            rows,
            pieces,
            occurrences: Occurrences::of_rows(ledger, pieces),
            fruitless: Vec::new(),
        }
    }
}

pub(super) struct Search<'a, 'f> {
    ledger: &'a mut Ledger<'f>,
    removed: &'a mut Vec<Removed>,
    projector: Projector,
    /// Each guess costs the size of the formula, and a large formula gets only the first few.
    effort: Budget,
    nearest: Option<Nearest>,
}

impl<'a, 'f> Search<'a, 'f> {
    pub(super) fn new(
        ledger: &'a mut Ledger<'f>,
        removed: &'a mut Vec<Removed>,
        reach: Reach,
    ) -> Self {
        let (projector, effort) = (
            Projector::new(reach, &ledger.pace),
            Budget::of(0, &ledger.pace),
        );
        Self {
            ledger,
            removed,
            projector,
            effort,
            nearest: None,
        }
    }

    /// Turns `pieces`, which were grouped from `rows`, into the constraints of an edge CSP. If that
    /// fails, it leaves the pieces that came nearest.
    pub(super) fn run(mut self, rows: &[RowId], pieces: &mut Vec<RowId>) -> Guessed {
        self.effort = Budget::of((1 << 21) + 4 * self.ledger.size(pieces), &self.ledger.pace);
        let found = self
            .accept(pieces)
            .or_else(|| self.first_of(rows, pieces, &[&[Guess::Nested]]))
            .or_else(|| self.simplify(rows, pieces.clone()));
        if let Some(constraints) = found {
            *pieces = constraints;
            return Guessed::Found;
        }
        if let Some(nearest) = self.nearest {
            (*pieces, *self.removed) = (nearest.pieces, nearest.removed);
            self.ledger.undo_propagations(nearest.propagation_count);
        }
        match self.projector.was_cut_short {
            true => Guessed::CutShort,
            false => Guessed::Failed,
        }
    }

    /// As [`run`](Self::run), with one guess. If that fails, the pieces stay as they are.
    pub(super) fn run_one(mut self, rows: &[RowId], pieces: &mut Vec<RowId>, guess: Guess) -> bool {
        self.effort = Budget::of(usize::MAX, &self.ledger.pace);
        let found = self.first_of(rows, pieces, &[&[guess]]);
        found.map(|constraints| *pieces = constraints).is_some()
    }

    /// Guesses without the pure literals, and then also without variables that equal others.
    fn simplify(&mut self, rows: &[RowId], mut pieces: Vec<RowId>) -> Option<Vec<RowId>> {
        self.ledger.pace.spend(0)?;
        let impure = simplify::remove_pure(self.ledger, rows, self.removed);
        if impure.len() < rows.len() {
            pieces = self.group(&impure, Triangles::Grouped)?;
        }
        self.guess(&impure, &pieces).or_else(|| {
            self.effort.spend(0)?;
            let rows = simplify::merge_equal(self.ledger, &impure, &pieces, self.removed)?;
            let rows = simplify::propagate(self.ledger, rows, self.removed);
            let rows = simplify::remove_pure(self.ledger, &rows, self.removed);
            let pieces = self.group(&rows, Triangles::Grouped)?;
            self.guess(&rows, &pieces)
        })
    }

    /// Makes each of the attempts. Three binary clauses on three literals look like one
    /// at-most-one, but may belong to the three vertices of a triangle in the graph. So if no
    /// attempt succeeds, all are made again with such clauses left ungrouped.
    fn guess(&mut self, rows: &[RowId], pieces: &[RowId]) -> Option<Vec<RowId>> {
        self.accept(pieces)
            .or_else(|| self.first_of(rows, pieces, &ATTEMPTS))
            .or_else(|| {
                self.effort.spend(0)?;
                let apart = self.group(rows, Triangles::Apart)?;
                (apart.len() != pieces.len()).then(|| self.first_of(rows, &apart, &ATTEMPTS))?
            })
    }

    fn group(&mut self, rows: &[RowId], triangles: Triangles) -> Option<Vec<RowId>> {
        self.ledger.pace.spend(0)?;
        let mut pieces = clauses::group(self.ledger, rows, triangles);
        merge(self.ledger, &mut pieces);
        tracing::debug!(rows = rows.len(), pieces = pieces.len(), "grouped");
        Some(pieces)
    }

    /// The result of the first of `attempts` that succeeds.
    fn first_of(
        &mut self,
        rows: &[RowId],
        pieces: &[RowId],
        attempts: &[&[Guess]],
    ) -> Option<Vec<RowId>> {
        let mut base = Base::new(self.ledger, rows, pieces);
        (attempts.iter()).find_map(|guesses| self.attempt(&mut base, guesses))
    }

    /// Projects the modules of each guess in turn. If that ends in no edge CSP, it is all undone.
    fn attempt(&mut self, base: &mut Base, guesses: &[Guess]) -> Option<Vec<RowId>> {
        self.effort.spend(0)?;
        let removed_before = self.removed.len();
        let mut pieces = base.pieces.to_vec();
        // The occurrences in `pieces`, once those differ from the base.
        let mut changed: Option<Occurrences> = None;
        for &guess in guesses {
            // A projected module may now contain the scopes of leftover pieces, so nest those too.
            for guess in [guess, Guess::Nested] {
                if changed.is_none() && base.fruitless.contains(&guess) {
                    break;
                }
                let size = self.ledger.size(&pieces);
                let paid = self.effort.spend(size);
                if paid
                    .and_then(|()| self.ledger.pace.spend(CUT_STEPS * size as u64))
                    .is_none()
                {
                    break;
                }
                let occurrences = changed.as_ref().unwrap_or(&base.occurrences);
                let cut = guess.cut(self.ledger, base.rows, &pieces, occurrences);
                let modules = Modules::new(self.ledger, &pieces, occurrences, cut);
                let projector = &mut self.projector;
                if !projector.replace_modules(self.ledger, &mut pieces, &modules, self.removed) {
                    tracing::debug!(?guess, "fruitless");
                    base.fruitless.extend(changed.is_none().then_some(guess));
                    break;
                }
                merge(self.ledger, &mut pieces);
                tracing::debug!(?guess, pieces = pieces.len(), "projected");
                if let Some(constraints) = self.accept(&pieces) {
                    tracing::debug!(?guesses, "found");
                    return Some(constraints);
                }
                changed = Some(Occurrences::of_rows(self.ledger, &pieces));
            }
        }
        self.removed.truncate(removed_before);
        None
    }

    /// As [`accept`], and remembers the pieces if they fail by less than any before.
    fn accept(&mut self, pieces: &[RowId]) -> Option<Vec<RowId>> {
        let overused = match accept(self.ledger, pieces) {
            Ok(constraints) => return Some(constraints),
            Err(refusal) => refusal.overused,
        };
        if self
            .nearest
            .as_ref()
            .is_none_or(|nearest| overused < nearest.overused)
        {
            self.nearest = Some(Nearest {
                overused,
                pieces: pieces.to_vec(),
                removed: self.removed.clone(),
                propagation_count: self.ledger.propagation_count(),
            });
        }
        None
    }
}

pub(super) fn merge(ledger: &mut Ledger, pieces: &mut Vec<RowId>) {
    merge::drop_implied(ledger, pieces);
    merge::merge_same_count(ledger, pieces);
}

/// Why some pieces are no edge CSP.
pub(super) struct Refusal {
    pub(super) obstacle: Obstacle,
    /// How many variables are in more than two pieces.
    overused: usize,
}

/// The pieces as the constraints of an edge CSP, if they are that.
pub(super) fn accept(ledger: &mut Ledger, pieces: &[RowId]) -> Result<Vec<RowId>, Refusal> {
    let allows_nothing = |&&id: &&RowId| {
        let row = ledger.row(id);
        row.is_count() && !row.allowed.meets(0, row.len())
    };
    if let Some(&empty) = pieces.iter().find(allows_nothing) {
        return Ok(vec![empty]);
    }
    ledger.pace.spend(2 * pieces.len() as u64);
    let mut uses = vec![0u32; ledger.variable_count];
    for &id in pieces {
        let variables = ledger.row(id).variables();
        variables.for_each(|var| uses[var.index()] += 1);
    }
    let counts = (ledger.variables().rev()).map(|var| (var, uses[var.index()] as usize));
    if let Some((variable, constraints @ 3..)) = counts.max_by_key(|&(_, count)| count) {
        let obstacle = Obstacle::Overused {
            variable,
            constraints,
        };
        let overused = uses.iter().filter(|&&count| count > 2).count();
        return Err(Refusal { obstacle, overused });
    }
    let mut projector = Projector::new(Reach::Full, &ledger.pace);
    let constraints = pieces.iter().map(|&id| {
        let row = ledger.row(id);
        if relation::is_taken(&Vec::<Term>::from_iter(row.terms()), row.allowed) {
            return Ok(id);
        }
        let scope: Vec<Var> = row.variables().collect();
        match projector.project(ledger, &[id], &scope) {
            Some((terms, allowed)) => Ok(ledger.lemma(&terms, allowed, vec![id])),
            None => Err(Refusal {
                obstacle: Obstacle::Relation { scope },
                overused: 0,
            }),
        }
    });
    constraints.collect()
}

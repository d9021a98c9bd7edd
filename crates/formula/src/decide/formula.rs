//! The methods for a formula.

use std::sync::Arc;

use super::methods::{self, Found};
use super::parities;
use super::parts::Parts;
use super::pool::{Pool, Solved};
use super::shape::Shape;
use super::{
    Answer, Decision, Error, FAR_PRICE, FEWEST_VARIABLES, Method, Methods, Options, Outside,
    RECOVERY_PRICE, Refutation, cliques, conclude, enter_fallback, report, sample,
    share_of_relaxing,
};
use crate::recover::{Guessed, Ledger, PASS_STEPS, Reach, Recovery};
use crate::rows::{RowId, Rows};
use crate::turns::{Activity, MILLISECOND, Pace, Share, Subject, Turns};
use crate::{Formula, Recovered};

/// The time for which guessing at encodings may fail before anything else runs.
const GUESS_HEAD_START: u64 = 50 * MILLISECOND;

/// Decides `formula`, unless it is an edge CSP: then it is handed back, for the engine.
///
/// Components are solved separately. On each, recovery, relaxation, Gaussian elimination, splitting
/// and the fallback take turns. The turns are counted in steps, so unless the fallback is an
/// installed solver, the answer is the same on every machine.
pub fn decide<'a>(formula: &'a Formula, options: &Options) -> Result<Decision<'a>, Error> {
    let _span = tracing::info_span!("decide").entered();
    std::thread::scope(|scope| {
        // Even grouping waits for its turn if it is unlikely to find anything.
        let falls_back_first = options.has_fallback()
            && (options.skips_recovery || sample::looks_unstructured(formula));
        let share = Share {
            head_start: 0,
            price: if falls_back_first { FAR_PRICE } else { 0 },
        };
        let (mut methods, pace) = Turns::new(scope, &options.stop, share);
        if falls_back_first {
            enter_fallback(&mut methods, None, options, Some(formula), || formula, Some);
        }
        let is_model = |values: &[bool]| formula.is_model(values);
        let may_group = (!options.skips_recovery)
            .then(|| pace.spend(PASS_STEPS * formula.rows.size() as u64))
            .flatten();
        let recovery = may_group.map(|()| Recovery::new(Ledger::new(formula, &pace)));
        let Some(mut recovery) = recovery.filter(|_| pace.spend(0).is_some()) else {
            let decision = conclude(methods.finish(None), None, &options.stop, is_model)?;
            let outside = Outside::of(
                formula.variable_count,
                formula.rows.iter().map(Shape::of_row),
            );
            return Ok(Decision {
                outside,
                ..decision
            });
        };
        let Err(obstacle) = recovery.accept() else {
            let found = Ok(Answer::EdgeCsp(Box::new(Recovered::new(recovery))));
            return conclude(methods.finish(Some(found)), None, &options.stop, is_model);
        };

        let shapes = Vec::from_iter(shapes(&recovery));
        let outside = Outside::of(formula.variable_count, shapes.iter().copied());
        let scopes = recovery.rows.iter().map(|&id| recovery.ledger.row(id).lits);
        let parts = Parts::new(formula.variable_count, scopes, &shapes);
        let start = Arc::new(Start { recovery, parts });
        start.enter_guessing(&mut methods, options);
        for &subject in start.parts.subjects() {
            start.enter_relaxing(&mut methods, subject, options);
            if subject.is_some() {
                let (one, other) = (Arc::clone(&start), Arc::clone(&start));
                let complete = move |model| other.recovery.restore(model);
                enter_fallback(
                    &mut methods,
                    subject,
                    options,
                    Some(formula),
                    move || one.rows_of(subject),
                    complete,
                );
            } else if !falls_back_first {
                enter_fallback(&mut methods, None, options, Some(formula), || formula, Some);
            }
        }
        let decision = conclude(
            methods.finish(None),
            Some(&start.parts),
            &options.stop,
            is_model,
        )?;
        Ok(Decision {
            obstacle: Some(obstacle),
            outside,
            ..decision
        })
    })
}

fn shapes<'a>(recovery: &'a Recovery) -> impl Iterator<Item = Shape<'a>> {
    recovery
        .pieces
        .iter()
        .map(|&id| Shape::of_row(recovery.ledger.row(id)))
}

fn outside(recovery: &Recovery) -> Outside {
    Outside::of(recovery.ledger.variable_count, shapes(recovery))
}

/// The grouped formula, from which every method starts.
struct Start<'a> {
    recovery: Recovery<'a>,
    parts: Parts,
}

impl<'a> Start<'a> {
    fn is_tiny(&self) -> bool {
        self.recovery.ledger.variable_count < FEWEST_VARIABLES
    }

    fn part(&self, subject: Subject, pace: &Pace) -> Recovery<'a> {
        self.recovery
            .part(pace, |var| self.parts.contains(subject, var))
    }

    /// The rows of one part, on the variables of the whole.
    fn rows_of(&self, subject: Subject) -> Formula {
        let (ledger, mut rows) = (&self.recovery.ledger, Rows::default());
        for row in self.recovery.rows.iter().map(|&id| ledger.row(id)) {
            if row
                .variables()
                .take(1)
                .all(|var| self.parts.contains(subject, var))
            {
                rows.push(&Vec::from_iter(row.terms()), row.allowed.clone());
            }
        }
        Formula::from_rows(ledger.formula.variable_count, rows)
    }

    /// Guesses on the whole formula, since an edge CSP for all of it says the most. If there are
    /// parts, that ends with its head start, and each part is guessed at by itself.
    fn enter_guessing<'scope>(
        self: &Arc<Self>,
        methods: &mut Methods<'scope, '_, 'a>,
        options: &'scope Options,
    ) where
        'a: 'scope,
    {
        let parts = self.parts.subjects().iter().copied();
        let parts =
            Vec::from_iter(parts.filter(|&part| part.is_some() && !Parts::is_edge_csp(part)));
        let is_divided = self.parts.subjects() != [None];
        for subject in [None].into_iter().chain(parts) {
            let share = match subject {
                None if is_divided => Share {
                    head_start: GUESS_HEAD_START,
                    price: 1 << 16,
                },
                None => Share {
                    head_start: GUESS_HEAD_START,
                    price: RECOVERY_PRICE,
                },
                Some(_) => Share {
                    head_start: 0,
                    price: RECOVERY_PRICE,
                },
            };
            let start = Arc::clone(self);
            methods.enter(subject, Activity::Recovery, share, move |pace| {
                report(subject, start.guess(subject, options, pace)?)
            });
        }
    }

    fn guess(
        &self,
        subject: Subject,
        options: &Options,
        pace: &Pace,
    ) -> Option<Result<Answer<'a>, Error>> {
        for reach in Reach::ALL {
            pace.begin(Activity::Recovery);
            let mut part = self.part(subject, pace);
            let before = outside(&part);
            let guessed = part.guess(reach);
            if guessed == Guessed::Found {
                return match subject {
                    None => Some(Ok(Answer::EdgeCsp(Box::new(Recovered::new(part))))),
                    Some(_) => on_pieces(&mut part, |pool| methods::solve_whole(pool, pace)),
                };
            }
            // Only guesses that have removed many overused variables are worth a second look.
            if !self.is_tiny() && 4 * outside(&part).variables < 3 * before.variables {
                pace.begin(Activity::Relaxation);
                // Splitting may never end, and must not keep a longer reach from its turn.
                let limit = match guessed {
                    Guessed::CutShort => pace.spent().max(GUESS_HEAD_START),
                    _ => options.split_steps(),
                };
                let answer = on_pieces(&mut part, |pool| {
                    methods::relax(pool, pace).or_else(|| methods::split(pool, limit, pace))
                });
                if answer.is_some() {
                    return answer;
                }
            }
            if guessed == Guessed::Failed {
                break;
            }
        }
        None
    }

    fn enter_relaxing<'scope>(
        self: &Arc<Self>,
        methods: &mut Methods<'scope, '_, 'a>,
        subject: Subject,
        options: &'scope Options,
    ) where
        'a: 'scope,
    {
        if self.is_tiny() {
            return;
        }
        let is_in_part = |shape: &Shape| {
            shape
                .lits
                .iter()
                .take(1)
                .all(|lit| self.parts.contains(subject, lit.var()))
        };
        let shapes = Vec::from_iter(shapes(&self.recovery).filter(is_in_part));
        let share = share_of_relaxing(self.recovery.ledger.variable_count, &shapes);
        let start = Arc::clone(self);
        methods.enter(subject, Activity::Relaxation, share, move |pace| {
            let mut part = start.part(subject, pace);
            let answer = match Parts::is_edge_csp(subject) {
                true => on_pieces(&mut part, |pool| methods::solve_whole(pool, pace)),
                false => relax(&mut part, pace),
            };
            let split = |pool: &Pool| methods::split(pool, options.split_steps(), pace);
            report(subject, answer.or_else(|| on_pieces(&mut part, split))?)
        });
    }
}

/// Tries each way of finding an easy problem within `part`, the cheapest first.
fn relax<'a>(part: &mut Recovery<'a>, pace: &Pace) -> Option<Result<Answer<'a>, Error>> {
    let groups = part.merged_groups()?;
    let eliminate_or_relax =
        |pool: &Pool| parities::eliminate(pool, pace).or_else(|| methods::relax(pool, pace));
    let refute = |pool: &Pool| methods::refute(pool, &pool.positions(), pace);
    on_rows(part, &groups, eliminate_or_relax)
        .or_else(|| {
            let chosen = cliques::pigeons_and_holes(&mut part.ledger, &part.rows)?;
            on_rows(part, &chosen, refute)
        })
        .or_else(|| on_pieces(&mut encodings_alone(part, pace)?, refute))
}

/// The edge CSP that is left when clauses of middle length are dropped, if recovery finds one.
/// The usual encodings of at-most-one need binary clauses only, and at-least-one is a long clause.
fn encodings_alone<'a>(part: &Recovery<'a>, pace: &Pace) -> Option<Recovery<'a>> {
    let clause_length = |id: RowId| {
        Some(part.ledger.row(id))
            .filter(|row| row.is_clause())
            .map(|row| row.len())
    };
    let longest = part
        .rows
        .iter()
        .filter_map(|&id| clause_length(id))
        .max()
        .filter(|&longest| longest > 3)?;
    let mut rows = part.rows.clone();
    rows.retain(|&id| {
        clause_length(id).is_none_or(|length| length == 2 || length > (longest / 2).max(3))
    });
    if rows.len() == part.rows.len() {
        return None;
    }
    pace.spend(PASS_STEPS * part.ledger.size(&rows) as u64)?;
    let mut rest = part.clone();
    rest.rows = rows;
    rest.group();
    rest.guess_long_clauses().then_some(rest)
}

fn on_pieces<'a>(
    part: &mut Recovery<'a>,
    method: impl FnOnce(&Pool) -> Found,
) -> Option<Result<Answer<'a>, Error>> {
    let pieces = part.pieces.clone();
    on_rows(part, &pieces, method)
}

/// Runs `method` on those of `ids` that are relations, and takes its answer back to the formula.
/// If it finds solutions, then `ids` must say all that the pieces do.
fn on_rows<'a>(
    part: &mut Recovery<'a>,
    ids: &[RowId],
    method: impl FnOnce(&Pool) -> Found,
) -> Option<Result<Answer<'a>, Error>> {
    part.ledger.pace.spend(ids.len() as u64)?;
    let relations = part.relations(ids);
    let answer = |(method, solved): (Method, Solved)| match solved {
        Solved::Solution(values) => {
            // The rows that were left out may happen to hold.
            let holds = ids.iter().all(|&id| part.ledger.row(id).holds(&values));
            Some(Answer::Solution(
                method,
                part.restore(values).filter(|_| holds)?,
            ))
        }
        Solved::Refuted(core) => {
            let rows = Vec::from_iter(core.positions.iter().map(|&position| relations[position]));
            let refutation = Refutation {
                core: core.instance,
                constraints: Vec::new(),
                evidence: part.ledger.evidence(&rows),
                claim: core.claim,
            };
            Some(Answer::Refuted(method, Some(Box::new(refutation))))
        }
    };
    method(&Pool::of_rows(&part.ledger, &relations))?
        .map(answer)
        .transpose()
}

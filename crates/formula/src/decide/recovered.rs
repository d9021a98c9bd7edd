//! Running the methods on rows that recovery has derived, and taking their answers back to the formula.

use super::methods::{self, Found};
use super::pool::{Pool, Solved};
use super::{Answer, Error, Method, Refutation, cliques, parities, strays};
use crate::recover::Recovery;
use crate::rows::RowId;
use crate::turns::Pace;

/// Tries each way of finding an easy problem within `part`, the cheapest first.
pub(super) fn relax<'a>(part: &mut Recovery<'a>, pace: &Pace) -> Option<Result<Answer<'a>, Error>> {
    let groups = part.merged_groups();
    let eliminate_or_relax =
        |pool: &Pool| parities::eliminate(pool, pace).or_else(|| methods::relax(pool, pace));
    let refute = |pool: &Pool| methods::refute(pool, &pool.positions(), pace);
    on_rows(part, &groups, eliminate_or_relax)
        .or_else(|| {
            let chosen = cliques::pigeons_and_holes(&mut part.ledger, &part.rows)?;
            on_rows(part, &chosen, refute)
        })
        .or_else(|| on_pieces(&mut strays::keep_long_clauses(part)?, refute))
        .or_else(|| {
            let rest = &mut strays::keep_opposed_clauses(part)?;
            on_pieces(rest, |pool| methods::relax(pool, pace))
        })
}

pub(super) fn on_pieces<'a>(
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

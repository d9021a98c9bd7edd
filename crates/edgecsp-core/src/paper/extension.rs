//! The extension to coverable Δ-matroids: guess where the parity changes, and solve the rest as an
//! even instance.

use dmatroid::{Covered, Covering, Table, Tuple};

use super::improve::improve_even;
use super::{Counters, EdgeCsp, Violation, Walk, augmenting_walk};
use crate::{ConstraintId, Labeling, Stop};

/// A covering for each relation of an instance.
#[derive(Clone, Debug)]
pub struct Extension<'a> {
    csp: &'a EdgeCsp,
    /// Indexed by constraint.
    coverings: Vec<&'a Covered>,
}

impl<'a> Extension<'a> {
    /// Finds each relation of `csp` among `coverings`, which may come in any order.
    pub fn new(csp: &'a EdgeCsp, coverings: &'a [Covered]) -> Result<Self, Violation> {
        let find = |constraint| {
            let found = coverings
                .iter()
                .find(|c| c.table() == csp.table(constraint));
            found.ok_or(Violation::NotCovered(constraint))
        };
        let coverings = csp.instance().constraints().map(find);
        Ok(Self {
            csp,
            coverings: coverings.collect::<Result<_, _>>()?,
        })
    }

    /// An augmenting f-walk, or none if `f` is optimal. It tries I(f, C, {α}) for every constraint
    /// C and each of its tuples α, until one has a labeling better than `f`.
    pub fn find_walk(
        &self,
        f: &Labeling,
        counters: &mut Counters,
    ) -> Result<Option<Walk>, Violation> {
        self.find_walk_until(f, counters, &Stop::default())
    }

    /// [`find_walk`](Self::find_walk), which also returns none once `stop` says so.
    pub(super) fn find_walk_until(
        &self,
        f: &Labeling,
        counters: &mut Counters,
        stop: &Stop,
    ) -> Result<Option<Walk>, Violation> {
        let covers = self.covers(f)?;
        let to_beat = self.csp.inconsistent_count(f);
        if to_beat == 0 {
            return Ok(None);
        }
        for constraint in self.csp.instance().constraints() {
            let table = self.csp.table(constraint);
            for alpha in table.tuples() {
                if stop.check().is_err() {
                    return Ok(None);
                }
                counters.trials += 1;
                let only_alpha = Table::new(table.arity(), [alpha.clone()]).expect("α fits");
                let trial = replaced(&covers, constraint, only_alpha);
                let mut best = Some(self.moved_to(f, constraint, alpha));
                while let Some(g) = best {
                    if trial.inconsistent_count(&g) < to_beat {
                        let walk = self.walk_towards(f, constraint, &g)?;
                        counters.exits += u64::from(walk.ends_in_constraint());
                        return Ok(Some(walk));
                    }
                    best = improve_even(&trial, &g, counters, stop)?;
                }
            }
        }
        Ok(None)
    }

    /// An augmenting f-walk of the real instance, given a `better` labeling of I(f, C, C), where C
    /// is `constraint`. The walk found there is cut at the first constraint where it can end,
    /// which by the definition of a covering comes before it leaves the real relations.
    pub fn walk_towards(
        &self,
        f: &Labeling,
        constraint: ConstraintId,
        better: &Labeling,
    ) -> Result<Walk, Violation> {
        let csp = self.csp;
        if constraint.index() >= self.coverings.len() {
            return Err(Violation::NotCovered(constraint));
        }
        let relaxed = replaced(&self.covers(f)?, constraint, csp.table(constraint).clone());
        let q = augmenting_walk(&relaxed, f, better, None)?;
        let (mut walk, mut moved) = (Walk::at(q.variables()[0]), f.clone());
        for (through, around) in q.steps() {
            if csp.allows(&moved, through, &around[..1]) {
                walk.push(through, None);
                break;
            }
            walk.push(through, around.get(1).copied());
            csp.flip(&mut moved, through, around)?;
        }
        walk.check_augmenting(csp, f)?;
        Ok(walk)
    }

    /// The instance in which each relation D is replaced by its cover D_f(D).
    fn covers(&self, f: &Labeling) -> Result<EdgeCsp, Violation> {
        self.csp.require_valid(f)?;
        let instance = self.csp.instance();
        let change = |(constraint, covering): (ConstraintId, &&Covered)| {
            let scope = instance.scope(constraint);
            let cover = covering.cover(&f.tuple(instance, constraint)).ok();
            let cover = cover.filter(|cover| cover.arity() == scope.len());
            Ok((
                constraint,
                cover.ok_or(Violation::NotCovered(constraint))?,
                scope.to_vec(),
            ))
        };
        let changes = instance.constraints().zip(&self.coverings).map(change);
        Ok(self.csp.with(changes.collect::<Result<_, _>>()?))
    }

    /// `f` with the tuple `alpha` at `constraint`.
    fn moved_to(&self, f: &Labeling, constraint: ConstraintId, alpha: &Tuple) -> Labeling {
        let instance = self.csp.instance();
        let ports: Vec<_> = instance.ports(constraint).collect();
        let mut moved = f.clone();
        (f.tuple(instance, constraint).differences(alpha)).for_each(|i| moved.flip(ports[i]));
        moved
    }
}

/// I(f, C, C′), from the instance of `covers`.
fn replaced(covers: &EdgeCsp, constraint: ConstraintId, table: Table) -> EdgeCsp {
    let scope = covers.instance().scope(constraint).to_vec();
    covers.with(vec![(constraint, table, scope)])
}

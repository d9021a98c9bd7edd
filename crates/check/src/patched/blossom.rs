//! Sets that a patch may keep to, so that its size does not depend on the rest of the problem.
//!
//! Let N be the constraints at which a set B of the bound has a port. A *child* is a port in N
//! whose set is not B, is based at that constraint and has no other port there. B is a *blossom* if
//! every other port in N that lies in a set is a child, but for at most one, the *stem*, which is
//! at B's base.
//!
//! Let g be as in the parent module, with C in N. **Then in N, g flips the stem, and otherwise
//! only ports of B.**
//!
//! Only one set at C is not based there, so C's excess is at most 1, and no other constraint's is
//! positive. The theorem puts the total at 1 or more, as g has one inconsistent variable fewer than
//! there are roots. So its proof has no slack: C has the excess 1, the others have 0, and B adds at
//! most 1 if it is a root and at most 0 if not. The total over N, which is 1, is what B adds, plus 1
//! if the stem is flipped, less the number of children flipped. The claim follows.

use super::Context;
use crate::bound::{Member, NO_SET};

pub(super) struct Blossom {
    pub set: u32,
    pub stem: Option<usize>,
    /// In increasing order.
    constraints: Vec<usize>,
}

impl Blossom {
    pub fn holds(&self, constraint: usize) -> bool {
        self.constraints.binary_search(&constraint).is_ok()
    }
}

impl Context<'_> {
    /// The bound's `set`, if it is a blossom.
    pub(super) fn blossom(&self, set: u32) -> Option<Blossom> {
        if set == NO_SET {
            return None;
        }
        let sets = &self.bound.sets;
        let constraints = self.constraints_of(sets.variables(set).iter().copied());
        let mut stem = None;
        for &constraint in &constraints {
            let ports = self.problem.ports(constraint);
            let mut others: Vec<Member> = (ports.clone().enumerate())
                .map(|(position, port)| Member::new(self.set_at(port), position))
                .filter(|member| member.set != NO_SET && member.set != set)
                .collect();
            for group in sets.groups(&mut others, constraint) {
                let is_base = sets.base(set) == Some(constraint as u32);
                match group.members {
                    [_child] if group.based_here => {}
                    [only] if is_base && stem.is_none() => {
                        stem = Some(ports.start + only.position as usize);
                    }
                    _ => return None,
                }
            }
        }
        Some(Blossom {
            set,
            stem,
            constraints,
        })
    }
}

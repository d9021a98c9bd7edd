//! Proving an inequality from others by cases. This stands for the checker's rule `cases`.
//!
//! The search assumes the goal's negation and branches on one variable at a time. A *residue* is
//! what the values so far leave of an inequality, and gets a new variable that says whether it
//! holds. A case is known by its residues alone, and is closed by the clause that one of them is
//! broken. That clause does not mention the values that led to the case. So equal cases are proved
//! once, and a literal that no live inequality opposes may be taken as true.

mod state;

use edgecsp_core::{Lit, Var};
use hashbrown::HashMap;

use super::inequality::Inequality;
use super::writer::{Expression, Known, Label, Writer};
use super::{Error, Result};
use state::{Slot, State};

/// The most bytes of proof that one search may write.
const MOST_BYTES: usize = 1 << 29;

/// The variable of a residue, with the labels of its [`Atom`](super::writer::Atom).
#[derive(Clone, Copy)]
struct Residue {
    holds: Lit,
    if_true: Label,
    if_false: Label,
}

/// The inequalities that are shortened but live, in order, with their residues.
type Case = Vec<(Slot, Residue)>;

/// A case whose two branches are being refuted.
struct Frame {
    case: Case,
    moment: usize,
    /// The variable branched on, and its place in the order.
    branch: (usize, Var),
    /// The clause that refutes the case if the variable is false, once there is one.
    first_branch: Option<Label>,
    /// What leads from the case to that of the current branch.
    hints: Vec<Label>,
}

pub(super) struct Search<'s, 'w> {
    writer: &'s mut Writer<'w>,
    premises: &'s [&'s Known],
    residues: HashMap<Inequality, Residue>,
    /// For two labels: their sum, by which a residue that holds makes a shorter one hold.
    bridges: HashMap<[Label; 2], Label>,
    /// The clauses of the cases that are closed.
    closed: HashMap<Vec<Lit>, Label>,
    size_limit: usize,
}

impl<'s, 'w> Search<'s, 'w> {
    /// Derives each of `goals`, and deletes the lines that led to them.
    pub(super) fn prove(
        goals: &[&Inequality],
        premises: &'s [&'s Known],
        order: &[Var],
        writer: &'s mut Writer<'w>,
    ) -> Result<Vec<Label>> {
        writer.comment("by cases");
        let first = writer.next_label();
        let mut search = Self {
            size_limit: writer.size() + MOST_BYTES,
            writer,
            premises,
            residues: HashMap::new(),
            bridges: HashMap::new(),
            closed: HashMap::new(),
        };
        let mut endings = Vec::new();
        for goal in goals {
            // Propagation takes the negation of a clause apart by itself. Any other needs a name.
            let negation = goal.negation();
            let is_named = !goal.is_clause() && !goal.is_contradiction();
            let name = is_named.then(|| search.residue(negation.clone()));
            endings.push((name, search.refute(&negation, name, order)?));
        }
        let writer = search.writer;
        let end = writer.next_label();
        let conclude = |(goal, (name, hints)): (&&Inequality, (Option<Residue>, _))| match name {
            None => writer.rup(goal, hints),
            Some(negation) => {
                let is_broken = writer.rup(&Inequality::clause([!negation.holds]), hints);
                let cancelling = Expression::from(is_broken).times(goal.degree);
                writer.pol(cancelling.plus(negation.if_false))
            }
        };
        let labels = goals.iter().zip(endings).map(conclude).collect();
        writer.delete_range(first, end);
        Ok(labels)
    }

    /// Closes every case below the root. Returns the hints that lead from `negation` to a conflict.
    fn refute(
        &mut self,
        negation: &Inequality,
        name: Option<Residue>,
        order: &[Var],
    ) -> Result<Vec<Label>> {
        let rows = self.premises.iter().map(|premise| &premise.inequality);
        let rows: Vec<&Inequality> = rows.chain([negation]).collect();
        let mut state = State::new(rows.iter().copied(), order);
        let root = Case::from_iter(name.map(|name| (self.premises.len(), name)));
        let mut root_hints = Vec::new();
        let mut stack: Vec<Frame> = Vec::new();
        loop {
            self.writer.checkpoint()?;
            if self.writer.size() > self.size_limit {
                return Err(Error::Untranslatable("a step would take too long a proof"));
            }
            let (parent, moment, from, hints) = match stack.last_mut() {
                Some(top) => (&top.case, top.moment, top.branch.0, &mut top.hints),
                None => (&root, 0, 0, &mut root_hints),
            };
            if let Some(case) = self.descend(&mut state, &rows, (parent, moment), hints) {
                if let Some(&label) = self.closed.get(&broken(&case)) {
                    hints.push(label);
                } else {
                    let branch = state.next_open(from).ok_or(Error::Invalid)?;
                    stack.push(Frame {
                        case,
                        moment: state.moment(),
                        branch,
                        first_branch: None,
                        hints: Vec::new(),
                    });
                    state.decide(branch.0, false);
                    continue;
                }
            }
            if !self.backtrack(&mut state, &mut stack, &mut root_hints) {
                return Ok(root_hints);
            }
        }
    }

    /// Simplifies `state`, which was the case `parent` at `moment`. Returns the new case, unless
    /// there is a conflict, and adds what propagation needs to get there to `hints`.
    fn descend(
        &mut self,
        state: &mut State,
        rows: &[&Inequality],
        (parent, moment): (&Case, usize),
        hints: &mut Vec<Label>,
    ) -> Option<Case> {
        let premises = self.premises;
        let label_in_parent = |slot: Slot| match parent.binary_search_by_key(&slot, |row| row.0) {
            Ok(position) => parent[position].1.if_true,
            Err(_) => premises
                .get(slot)
                .map_or(Label::Negation, |premise| premise.label),
        };
        let mut reasons = Vec::new();
        let is_consistent = state.simplify(&mut reasons);
        hints.extend(reasons.into_iter().map(label_in_parent));
        if !is_consistent {
            return None;
        }
        let shortened = state.shortened_since(moment);
        let is_kept = |slot: Slot| state.is_live(slot) && shortened.binary_search(&slot).is_err();
        let mut case: Case = parent
            .iter()
            .copied()
            .filter(|row| is_kept(row.0))
            .collect();
        for slot in shortened {
            let residue = self.residue(rows[slot].given(|lit| state.value(lit)));
            let ends = [label_in_parent(slot), residue.if_false];
            let bridge = self.bridges.entry(ends);
            hints.push(*bridge.or_insert_with(|| self.writer.pol(Expression::sum(ends))));
            case.push((slot, residue));
        }
        case.sort_unstable_by_key(|row| row.0);
        Some(case)
    }

    /// Writes the clause of the branch that was just refuted, and of each case that this closes.
    /// Then enters the next branch, or returns false if none is left.
    fn backtrack(
        &mut self,
        state: &mut State,
        stack: &mut Vec<Frame>,
        root_hints: &mut Vec<Label>,
    ) -> bool {
        while let Some(top) = stack.last_mut() {
            let (clause, hints) = (broken(&top.case), std::mem::take(&mut top.hints));
            let Some(first_branch) = top.first_branch else {
                let or_true = Inequality::clause(clause.into_iter().chain([top.branch.1.into()]));
                top.first_branch = Some(self.writer.rup(&or_true, hints));
                state.undo(top.moment);
                state.decide(top.branch.0, true);
                return true;
            };
            let hints = [first_branch].into_iter().chain(hints);
            let label = self
                .writer
                .rup(&Inequality::clause(clause.iter().copied()), hints);
            self.closed.insert(clause, label);
            stack.pop();
            stack
                .last_mut()
                .map_or(&mut *root_hints, |top| &mut top.hints)
                .push(label);
        }
        false
    }

    fn residue(&mut self, inequality: Inequality) -> Residue {
        *self
            .residues
            .entry(inequality)
            .or_insert_with_key(|inequality| {
                let atom = self.writer.atom(inequality);
                Residue {
                    holds: atom.holds,
                    if_true: atom.if_true.label,
                    if_false: atom.if_false.label,
                }
            })
    }
}

/// The literals of the clause that closes `case`.
fn broken(case: &Case) -> Vec<Lit> {
    let mut clause: Vec<Lit> = case.iter().map(|row| !row.1.holds).collect();
    clause.sort_unstable();
    clause.dedup();
    clause
}

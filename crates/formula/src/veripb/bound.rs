//! The lower bound as a pigeonhole argument, with sets as pigeons and constraints as holes.
//!
//! A *group* is the ports of one set at one constraint. Its *mark* is a literal that says that the
//! set is odd there, or that it is even there if the constraint is its base. Every set has a marked
//! group, since its variables occur twice. By the checker's condition 4, a constraint has no more
//! marked groups than sets based at it. Added up, that says that there is no root.

use std::borrow::Cow;

use edgecsp_check::Bound;
use edgecsp_core::{Lit, Var};
use hashbrown::HashMap;

use super::fact::Fact;
use super::implication::prove;
use super::inequality::Inequality;
use super::parity::{self, Equation, ParityBit};
use super::writer::{Expression, Known, Label};
use super::{Error, Result, Translation};
use crate::rows::having;

struct Group {
    set: usize,
    lits: Vec<Lit>,
    bit: ParityBit,
    mark: Lit,
    is_at_base: bool,
}

impl Translation<'_> {
    /// Derives a contradiction from `constraints`. Port by port, `variables` gives the number by
    /// which `bound` knows the variable.
    pub(super) fn bound(
        &mut self,
        bound: &Bound,
        constraints: &[Cow<Fact>],
        variables: impl Iterator<Item = usize>,
    ) -> Result<Label> {
        if bound.sets.root_count() == 0 {
            return Err(Error::Invalid);
        }
        let bases: Vec<_> = bound.sets.iter().map(|(base, _)| base).collect();
        let mut set_of = HashMap::new();
        for (set, (_, variables)) in bound.sets.iter().enumerate() {
            set_of.extend(variables.iter().map(|&variable| (variable as usize, set)));
        }
        let mut ports = variables.zip(&bound.labeling);
        let mut groups_of_set: Vec<Vec<Group>> = bases.iter().map(|_| Vec::new()).collect();
        let mut parts = Vec::new();
        for (constraint, fact) in (0..).zip(constraints) {
            self.writer.checkpoint()?;
            let members = fact
                .lits()
                .zip(&mut ports)
                .filter_map(|(lit, (variable, &label))| {
                    Some((*set_of.get(&variable)?, lit, label != lit.is_negated()))
                });
            let mut members: Vec<(usize, Lit, bool)> = members.collect();
            members.sort_unstable();
            let groups = members.chunk_by(|a, b| a.0 == b.0).map(|members| {
                let set = members[0].0;
                let lits: Vec<Lit> = members.iter().map(|member| member.1).collect();
                let is_labelled_odd = members.iter().filter(|member| member.2).count() % 2 == 1;
                let is_at_base = bases[set] == Some(constraint);
                let bit = self.parity_bits.of(&lits, &mut self.writer);
                let mark = having(bit.is_odd, is_labelled_odd == is_at_base);
                Group {
                    set,
                    lits,
                    bit,
                    mark,
                    is_at_base,
                }
            });
            let groups: Vec<Group> = groups.collect();
            parts.extend(self.few_marks(fact, &groups)?);
            groups
                .into_iter()
                .for_each(|group| groups_of_set[group.set].push(group));
        }
        for (groups, base) in groups_of_set.iter().zip(bases) {
            self.writer.checkpoint()?;
            // A set whose base has none of its variables takes no part in the count.
            if base.is_none() || groups.iter().any(|group| group.is_at_base) {
                parts.extend(self.some_mark(groups)?);
            }
        }
        self.writer.comment("the sum of the bound");
        Ok(self.writer.pol(Expression::sum(parts)))
    }

    /// Derives that one of a set's `groups` is marked, unless their marks are each other's negation.
    fn some_mark(&mut self, groups: &[Group]) -> Result<Option<Label>> {
        let marks: Vec<Lit> = groups.iter().map(|group| group.mark).collect();
        if matches!(marks[..], [one, other] if one == !other) {
            return Ok(None);
        }
        let equations: Vec<&Equation> = groups
            .iter()
            .flat_map(|group| &group.bit.equation)
            .collect();
        if !parity::need_odd(&equations, &marks) {
            return Err(Error::Invalid);
        }
        Ok(Some(parity::at_least_one(
            &equations,
            &marks,
            &mut self.writer,
        )))
    }

    /// Derives that a constraint has an unmarked group for each set that is not based at it.
    fn few_marks(&mut self, fact: &Fact, groups: &[Group]) -> Result<Option<Label>> {
        let foreign = groups.iter().filter(|group| !group.is_at_base).count();
        if foreign == 0 {
            return Ok(None);
        }
        let unmarked: Vec<Lit> = groups.iter().map(|group| !group.mark).collect();
        let goal = Inequality::count(unmarked.iter().copied(), foreign);
        if let Some(label) = [true, false]
            .into_iter()
            .find_map(|value| self.by_count(fact, groups, value, &goal))
        {
            return Ok(Some(label));
        }
        let definitions = groups.iter().flat_map(|group| &group.bit.equation);
        let definitions: Vec<&Equation> = definitions.collect();
        if foreign == 1
            && let Some(own) = fact.equation(&mut self.writer)
            && let equations = [&definitions[..], &[&own]].concat()
            && parity::need_odd(&equations, &unmarked)
        {
            self.writer.comment("a constraint, by its parity");
            return Ok(Some(parity::at_least_one(
                &equations,
                &unmarked,
                &mut self.writer,
            )));
        }
        self.writer.comment("a constraint, by its tuples");
        let premises: Vec<&Known> = fact
            .known
            .iter()
            .chain(definitions.into_iter().flatten())
            .collect();
        let order = groups
            .iter()
            .flat_map(|group| &group.lits)
            .map(|lit| lit.var());
        prove(
            goal,
            &premises,
            &Vec::<Var>::from_iter(order),
            &mut self.writer,
        )
        .map(Some)
    }

    /// Derives `goal` from a lower bound on how many literals have `value`. Some groups cannot be
    /// marked if all their literals have that value, so each mark on those lowers the count.
    fn by_count(
        &mut self,
        fact: &Fact,
        groups: &[Group],
        value: bool,
        goal: &Inequality,
    ) -> Option<Label> {
        let count = fact.least_count(value)?;
        let exception = |group: &Group| {
            let is_odd = value && group.lits.len() % 2 == 1;
            let equation = group.bit.equation.as_ref()?;
            let others = group.lits.iter().map(|&lit| having(lit, !value));
            (having(group.bit.is_odd, is_odd) != group.mark).then(|| {
                (
                    Inequality::clause(others.chain([!group.mark])),
                    [0, 1].map(|side| equation[side].label),
                )
            })
        };
        let clauses: Vec<_> = groups.iter().filter_map(exception).collect();
        let parts = clauses.iter().map(|clause| &clause.0);
        if !Inequality::sum(parts.chain([&count.inequality])).weakens_to(goal) {
            return None;
        }
        self.writer.comment("a constraint, by its count");
        let mut sum = count.label;
        if !clauses.is_empty() {
            let clauses = clauses
                .iter()
                .map(|(clause, hints)| self.writer.rup(clause, *hints));
            let expression = Expression::sum(clauses).plus(sum);
            sum = self.writer.pol(expression);
        }
        Some(self.writer.weaken(sum, goal))
    }
}

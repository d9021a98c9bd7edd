//! An `.ecsp` file, a mesh or a CNF formula, as a planar instance with the file's names.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Write};

use edgecsp_core::objective::Objective;
use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_formats::ecsp::{self, RelationSpec};
use edgecsp_formats::mesh::{self, Mesh};
use edgecsp_formats::{Format, Names, Warning};
use edgecsp_planar::{Reduction, Style, ValuedReduction};

use super::naming::name_of;
use super::{Content, Document, ReadError};
use crate::named::derived::{BySide, SIDE_MEANING};
use crate::{Naming, Problem, Reason};

/// What [`Solver::planar`](crate::Solver::planar) solves, as a file gave it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanarFile {
    /// The instance. That of a mesh has a variable for each vertex and a constraint for each face.
    pub instance: Instance,
    /// The name of each variable.
    pub names: Names,
    /// The mesh and the relation on its faces, if the file is a mesh.
    pub mesh: Option<(Mesh, RelationSpec)>,
    /// The objective line of an `.ecsp` file, and any costs on constraints.
    pub objective: Option<Objective>,
    /// What was odd about the file.
    pub warnings: Vec<Warning>,
    lines: Vec<u32>,
    /// The relation that the caller gave.
    relation: Option<RelationSpec>,
}

impl Document {
    /// The planar instance in an `.ecsp` file, a mesh or [a CNF file](ecsp::from_cnf). Every face of
    /// a mesh gets `relation`, which is not-all-equal by default.
    pub fn planar(&self, relation: Option<&RelationSpec>) -> Result<PlanarFile, ReadError> {
        let (named, mesh) = if self.content() == Content::Mesh {
            let mesh = mesh::read(&self.text, self.format)?;
            let relation = relation.cloned().unwrap_or(RelationSpec::NotAllEqual);
            (ecsp::from_mesh(&mesh, &relation)?, Some((mesh, relation)))
        } else if self.format == Format::Cnf {
            (ecsp::from_cnf(&self.text, relation)?, None)
        } else {
            let named = self.instance()?;
            if relation.is_some() {
                return Err(ReadError::NeedlessRelation);
            }
            (named, None)
        };
        Ok(PlanarFile {
            instance: named.instance,
            names: named.names,
            mesh,
            objective: named.objective,
            warnings: named.warnings,
            lines: named.lines,
            relation: relation.cloned(),
        })
    }
}

impl PlanarFile {
    /// The edge CSP as the paper builds it, without costs, or a sentence on why there is none.
    pub fn reduce(&self) -> Result<Reduction, String> {
        Reduction::find(&self.instance, Style::Paper).map_err(|refusal| self.explain(refusal))
    }

    /// The edge CSP with the costs on constraints, if there are any. It is an error, as a sentence,
    /// if the reduction cannot carry the whole objective exactly.
    pub fn reduce_costs(&self) -> Result<Option<ValuedReduction>, String> {
        match self.objective.as_ref().filter(|own| own.costs().is_some()) {
            Some(objective) if objective.weights.are_stand_ins() => {
                Err("the costs have too many digits to be written exactly".to_owned())
            }
            costly => (costly.map(|objective| ValuedReduction::new(&self.instance, objective)))
                .transpose()
                .map_err(|refusal| self.explain(refusal)),
        }
    }

    /// Why the plane does not help, as a sentence in the file's names.
    pub fn explain(&self, refusal: edgecsp_planar::Error) -> String {
        Reason::Planar(refusal).describe(self)
    }

    /// Writes the edge CSP of `reduction`, which is of this instance, as an `.ecsp` file.
    pub fn write_reduction(&self, reduction: &Reduction, out: impl Write) -> io::Result<()> {
        self.write_reduction_with(reduction, None, out)
    }

    /// The same with an `objective` on the edge CSP.
    pub fn write_reduction_with(
        &self,
        reduction: &Reduction,
        objective: Option<&Objective>,
        mut out: impl Write,
    ) -> io::Result<()> {
        let sides = BySide {
            input: self,
            reduction,
        };
        // Edges with the same ends are told apart by a number.
        let mut uses: HashMap<String, usize> = HashMap::new();
        let names = reduction.edge_csp().variables().map(|edge| {
            let plain = sides.variable(edge).into_owned();
            let mut name = plain.clone();
            while uses.contains_key(&name) {
                let count = uses.entry(plain.clone()).or_default();
                *count += 1;
                name = format!("{plain}~{}", *count + 1);
            }
            uses.insert(name.clone(), 0);
            name
        });
        writeln!(
            out,
            "# dR on each face and even parity on each gap; {SIDE_MEANING}"
        )?;
        ecsp::write_with(out, reduction.edge_csp(), objective, &names.collect())
    }
}

impl Naming for PlanarFile {
    fn problem(&self) -> Problem<'_> {
        match &self.objective {
            Some(objective) => Problem::WeightedInstance(&self.instance, objective),
            None => Problem::Instance(&self.instance),
        }
    }

    fn variable(&self, variable: Var) -> Cow<'_, str> {
        name_of(&self.names, variable.index())
    }

    fn line(&self, constraint: ConstraintId) -> Option<usize> {
        Some(self.lines[constraint.index()] as usize)
    }

    fn face_relation(&self) -> Option<String> {
        self.mesh.as_ref().map(|(_, relation)| relation.to_string())
    }

    fn clause_relation(&self) -> Option<String> {
        self.relation
            .as_ref()
            .filter(|_| self.mesh.is_none())
            .map(RelationSpec::to_string)
    }
}

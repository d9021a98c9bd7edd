//! An `.ecsp` file or a mesh, as an instance with the user's names.

use std::borrow::Cow;

use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_formats::Format;
use edgecsp_formats::ecsp::RelationSpec;
use edgecsp_formats::mesh::{self, Mesh};

use crate::error::{Error, Result};
use crate::input::Source;
use crate::problem::{Names, name_of};
use crate::terminal::counted;

/// What `planar` solves.
pub struct Input {
    pub instance: Instance,
    pub names: edgecsp_formats::Names,
    /// The line of each constraint.
    lines: Vec<u32>,
    /// The mesh and its format, if the input is one.
    pub mesh: Option<(Mesh, Format)>,
    /// The relation on every face of that mesh.
    pub relation: Option<RelationSpec>,
}

impl Input {
    /// Parses `source`. `relation` is what `--relation` gave.
    pub fn read(source: Source, relation: Option<&RelationSpec>) -> Result<Self> {
        if !source.format.is_mesh() {
            let named = source.instance()?;
            if relation.is_some() {
                return Err(Error::usage(
                    "--relation is for meshes; an .ecsp file names its own relations",
                ));
            }
            return Ok(Self {
                instance: named.instance,
                names: named.names,
                lines: named.lines,
                mesh: None,
                relation: None,
            });
        }
        let mesh = source.file.parse(|text| mesh::read(text, source.format))?;
        if mesh.face_count() == 0 {
            source.file.warn(["the mesh has no faces"]);
        }
        let relation = relation.cloned().unwrap_or(RelationSpec::NotAllEqual);
        Ok(Self {
            instance: on_faces(&mesh, &relation).map_err(|error| source.file.error(error))?,
            names: mesh.names(),
            lines: mesh.lines().to_vec(),
            mesh: Some((mesh, source.format)),
            relation: Some(relation),
        })
    }

    pub fn line(&self, constraint: ConstraintId) -> u32 {
        self.lines[constraint.index()]
    }

    /// What one constraint is called, and several.
    pub fn constraint_nouns(&self) -> [&'static str; 2] {
        match self.mesh {
            Some(_) => ["face", "faces"],
            None => ["constraint", "constraints"],
        }
    }

    /// The size of the input, in words.
    pub fn summary(&self) -> String {
        let variables = match self.mesh {
            Some(_) => counted(self.names.len(), "vertex", "vertices"),
            None => counted(self.names.len(), "variable", "variables"),
        };
        let [one, many] = self.constraint_nouns();
        format!("{variables}, {}", counted(self.lines.len(), one, many))
    }
}

fn on_faces(mesh: &Mesh, spec: &RelationSpec) -> edgecsp_formats::Result<Instance> {
    let mut instance = Instance::new();
    instance.declare_variables(mesh.vertex_count())?;
    let mut by_arity = Vec::new();
    for (face, &line) in mesh.faces().zip(mesh.lines()) {
        by_arity.resize(by_arity.len().max(face.len() + 1), None);
        let relation = match by_arity[face.len()] {
            Some(known) => known,
            None => instance.intern(
                spec.with_arity(face.len())
                    .map_err(|error| error.at_line(line as usize))?,
            ),
        };
        by_arity[face.len()] = Some(relation);
        instance.add_interned(
            relation,
            face.iter().map(|&vertex| Var::new(vertex as usize)),
        )?;
    }
    Ok(instance)
}

impl Names for Input {
    fn variable(&self, variable: Var) -> Cow<'_, str> {
        name_of(&self.names, variable.index())
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        format!("line {}", self.line(constraint)).into()
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        format!(
            "the {} on line {}",
            self.constraint_nouns()[0],
            self.line(constraint)
        )
    }
}

//! An optimum and its proof as lines of a certificate file.

use std::io::{self, Write};

use super::cases::{read_steps, write_steps};
use super::{Line, Lines, ParseError, write_bits, write_list, write_numbers};
use crate::objective::{Duals, Goal, Optimum, Part, Proof, Set, Size};

impl Optimum {
    /// Reads the rest of the line `claim optimum`, and the lines after it.
    pub(super) fn read(line: &mut Line, lines: &mut Lines) -> Result<Self, ParseError> {
        let maximize = match line.word() {
            "least" => false,
            "greatest" => true,
            other => return Err(line.unexpected("`least` or `greatest`", other)),
        };
        let size = match line.word() {
            "" => Size::Any,
            "largest" => Size::Largest,
            "perfect" => Size::Perfect,
            other => return Err(line.unexpected("`largest`, `perfect` or nothing", other)),
        };
        let values = lines.bits("values")?;
        let proof = match lines.take("whole") {
            Some(line) => line.finish().and(read_steps(lines)).map(Proof::Whole)?,
            None => Proof::Parts(read_parts(lines)?),
        };
        Ok(Self::new(Goal::new(maximize, size), values, proof))
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (best, size) = self.goal.words();
        writeln!(out, "claim optimum {best}{size}")?;
        write_bits(out, "values", &self.values)?;
        match &self.proof {
            Proof::Whole(steps) => {
                writeln!(out, "whole")?;
                write_steps(out, steps)
            }
            Proof::Parts(parts) => parts.iter().try_for_each(|part| {
                writeln!(out, "part")?;
                write_list(out, "constraints", &part.constraints)?;
                write_list(out, "costs", &part.costs)?;
                write_steps(out, &part.steps)
            }),
        }
    }
}

fn read_parts(lines: &mut Lines) -> Result<Vec<Part>, ParseError> {
    let mut parts = Vec::new();
    while let Some(line) = lines.take("part") {
        line.finish()?;
        let (constraints, costs) = (lines.list("constraints")?, lines.list("costs")?);
        parts.push(Part::new(constraints, costs, read_steps(lines)?));
    }
    Ok(parts)
}

impl Duals {
    /// Reads the lines after `leaf duals`.
    pub(super) fn read(lines: &mut Lines) -> Result<Self, ParseError> {
        let values = lines.bits("values")?;
        let (prices, shifts) = (lines.list("prices")?, lines.list("shifts")?);
        let (paid, mut sets) = (lines.list("paid")?, Vec::new());
        let has_gaps = lines.take("gaps").map(Line::finish).transpose()?.is_some();
        while let Some(mut line) = lines.take("set") {
            let (base, multiplier) = (line.number()?, line.number()?);
            let (parent, colon) = match line.word() {
                "in" => (Some(line.number()?), line.word()),
                other => (None, other),
            };
            if colon != ":" {
                return Err(line.unexpected("`:`", colon));
            }
            sets.push(Set::new(parent, base, multiplier, line.numbers()?));
        }
        Ok(Self {
            values,
            prices,
            shifts,
            sets,
            paid,
            has_gaps,
        })
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        write_bits(out, "values", &self.values)?;
        write_list(out, "prices", &self.prices)?;
        write_list(out, "shifts", &self.shifts)?;
        write_list(out, "paid", &self.paid)?;
        if self.has_gaps {
            writeln!(out, "gaps")?;
        }
        for set in &self.sets {
            write!(out, "set {} {}", set.base, set.multiplier)?;
            if let Some(parent) = set.parent {
                write!(out, " in {parent}")?;
            }
            write!(out, " :")?;
            write_numbers(out, set.variables.iter().copied())?;
            writeln!(out)?;
        }
        Ok(())
    }
}

/// Reads the lines after `question cut`.
pub(super) fn read_walks(lines: &mut Lines) -> Result<Vec<Vec<u32>>, ParseError> {
    std::iter::from_fn(|| lines.take("walk").map(Line::numbers)).collect()
}

pub(super) fn write_walks(out: &mut impl Write, walks: &[Vec<u32>]) -> io::Result<()> {
    writeln!(out, "question cut")?;
    walks.iter().try_for_each(|walk| {
        write!(out, "walk")?;
        write_numbers(out, walk.iter().copied())?;
        writeln!(out)
    })
}

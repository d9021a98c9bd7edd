//! The text of a patched bound.

use std::io::{self, Write};

use super::{Ending, Patch, PatchedBound};
use crate::ParseError;
use crate::text::{Line, Lines, read_bound, read_sets, write_bound, write_list, write_sets};

impl PatchedBound {
    /// `line` is what follows `claim patched`.
    pub(crate) fn read(line: &mut Line, lines: &mut Lines) -> Result<Self, ParseError> {
        match line.word() {
            "bound" => {}
            other => return Err(line.unexpected("`bound`", other)),
        }
        let bound = read_bound(line, lines)?;
        let mut patches = Vec::new();
        while let Some(line) = lines.take("patch") {
            patches.push(read_patch(line, lines)?);
        }
        Ok(Self { bound, patches })
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        write_bound(out, "claim patched", &self.bound)?;
        for patch in &self.patches {
            write!(out, "patch {}", patch.constraint)?;
            match &patch.ending {
                Ending::Count(count) => writeln!(out, " count {count}")?,
                Ending::Tuple(tuple) => writeln!(out, " tuple {tuple}")?,
            }
            if let Some(variable) = patch.within {
                writeln!(out, "within {variable}")?;
            }
            write_list(out, "flips", &patch.flips)?;
            write_sets(out, &patch.sets)?;
        }
        Ok(())
    }
}

fn read_patch(mut line: Line, lines: &mut Lines) -> Result<Patch, ParseError> {
    let constraint = line.number()?;
    let ending = match line.word() {
        "count" => Ending::Count(line.number()?),
        "tuple" => {
            let word = line.word();
            let tuple = word.parse();
            Ending::Tuple(tuple.map_err(|_| line.unexpected("the digits 0 and 1", word))?)
        }
        other => return Err(line.unexpected("`count` or `tuple`", other)),
    };
    line.finish()?;
    let mut patch = Patch::new(constraint, ending);
    if let Some(mut line) = lines.take("within") {
        patch.within = Some(line.number()?);
        line.finish()?;
    }
    patch.flips = lines.list("flips")?;
    patch.sets = read_sets(lines)?;
    Ok(patch)
}

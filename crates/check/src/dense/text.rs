//! Rules and proofs as lines of a certificate file.

use std::io::{self, Write};

use super::{Count, Proof, Rules};
use crate::graph::Degrees;
use crate::text::{Line, Lines, ParseError, read_overrides, write_degrees, write_list};

const SIDES: [&str; 2] = ["rows", "columns"];

impl Rules {
    /// Reads the rest of the line `question pairs`, and the lines after it.
    pub(crate) fn read(line: &mut Line, lines: &mut Lines) -> Result<Self, ParseError> {
        let mut is_second = |words: [&str; 2]| match line.word() {
            word if words.contains(&word) => Ok(word == words[1]),
            other => Err(line.unexpected(&format!("`{}` or `{}`", words[0], words[1]), other)),
        };
        let mut rules = Self {
            within: is_second(["between", "within"])?,
            maximize: is_second(["least", "greatest"])?,
            count: match value(lines, "count")? {
                Some(count) => Count::Exactly(count),
                None => value(lines, "unmatched")?.map_or(Count::Most, Count::Unmatched),
            },
            max_cost: value(lines, "limit")?,
            forbid: value(lines, "forbid")?,
            ..Self::default()
        };
        for (loads, side) in rules.loads.iter_mut().zip(SIDES) {
            let mut line = lines.expect(side)?;
            *loads = read_overrides(Degrees::new(line.degrees()?), lines)?;
            line.finish()?;
        }
        Ok(rules)
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let sets = if self.within { "within" } else { "between" };
        let best = if self.maximize { "greatest" } else { "least" };
        writeln!(out, "question pairs {sets} {best}")?;
        match self.count {
            Count::Most => {}
            Count::Exactly(count) => writeln!(out, "count {count}")?,
            Count::Unmatched(cost) => writeln!(out, "unmatched {cost}")?,
        }
        write_list(out, "limit", self.max_cost.as_slice())?;
        write_list(out, "forbid", self.forbid.as_slice())?;
        (SIDES.iter().zip(&self.loads))
            .try_for_each(|(side, loads)| write_degrees(out, side, loads))
    }
}

/// The one number of the next line, if that starts with `keyword`.
fn value<T: std::str::FromStr>(lines: &mut Lines, keyword: &str) -> Result<Option<T>, ParseError> {
    let read = |mut line: Line| {
        line.number()
            .and_then(|value| line.finish().map(|()| value))
    };
    lines.take(keyword).map(read).transpose()
}

impl Proof {
    /// Reads the rest of the line `claim pairs`, and the lines after it.
    pub(crate) fn read(line: &mut Line, lines: &mut Lines) -> Result<Self, ParseError> {
        let (unit, cap, bonus) = (line.number()?, line.number()?, line.number()?);
        let ends = lines.list("ends")?;
        let (pairs, []) = ends.as_chunks() else {
            return Err(lines.unexpected("the second end of the last pair"));
        };
        Ok(Self {
            pairs: pairs.to_vec(),
            unit,
            cap,
            bonus,
            potentials: lines.list("potentials")?,
            parents: lines.list("parents")?,
            multipliers: lines.list("multipliers")?,
            innermost: lines.list("innermost")?,
        })
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "claim pairs {} {} {}", self.unit, self.cap, self.bonus)?;
        write_list(out, "ends", self.pairs.as_flattened())?;
        write_list(out, "potentials", &self.potentials)?;
        write_list(out, "parents", &self.parents)?;
        write_list(out, "multipliers", &self.multipliers)?;
        write_list(out, "innermost", &self.innermost)
    }
}

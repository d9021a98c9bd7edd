//! The lines between `question planar` and `input`.

use std::io::{self, Write};

use super::{Equation, Evidence, PortValue, Reduction, Rule};
use crate::ParseError;
use crate::text::{Line, Lines};

impl Evidence {
    pub(crate) fn read(lines: &mut Lines) -> Result<Self, ParseError> {
        let Some(mut line) = lines.take("by") else {
            return Ok(Self::Direct);
        };
        let evidence = match line.word() {
            "reduction" => Self::Reduction(read_reduction(lines)?),
            "propagation" => {
                let forced = read_all(lines, "force", port_value)?;
                let mut last = lines.expect("conflict")?;
                let conflict = last.number()?;
                last.finish()?;
                Self::Propagation { forced, conflict }
            }
            "cycle" => Self::Cycle(read_all(lines, "imply", |line| {
                Ok([port_value(line)?, port_value(line)?])
            })?),
            "sum" => Self::Sum(read_all(lines, "equation", |line| {
                Ok(Equation {
                    constraint: line.number()?,
                    odd: bit(line)?,
                    ports: numbers(line)?,
                })
            })?),
            other => {
                return Err(line.unexpected("`reduction`, `propagation`, `cycle` or `sum`", other));
            }
        };
        line.finish()?;
        Ok(evidence)
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let pair = |at: &PortValue| [at.port, at.value.into()];
        match self {
            Self::Direct => Ok(()),
            Self::Reduction(reduction) => {
                writeln!(out, "by reduction")?;
                reduction
                    .edges()
                    .iter()
                    .try_for_each(|ends| write_line(out, "edge", ends, &[]))?;
                for (&constraint, positions) in &reduction.orders {
                    write_line(out, "order", &[constraint], positions)?;
                }
                reduction
                    .constraints()
                    .try_for_each(|(rule, edges)| match rule {
                        Rule::Face(constraint) => write_line(out, "face", &[constraint], edges),
                        Rule::Sum(constraint) => write_line(out, "sum", &[constraint], edges),
                        Rule::Walk => write_line(out, "walk", &[], edges),
                    })
            }
            Self::Propagation { forced, conflict } => {
                writeln!(out, "by propagation")?;
                forced
                    .iter()
                    .try_for_each(|at| write_line(out, "force", &pair(at), &[]))?;
                writeln!(out, "conflict {conflict}")
            }
            Self::Cycle(steps) => {
                writeln!(out, "by cycle")?;
                steps.iter().try_for_each(|[given, then]| {
                    write_line(out, "imply", &pair(given), &pair(then))
                })
            }
            Self::Sum(equations) => {
                writeln!(out, "by sum")?;
                equations.iter().try_for_each(
                    |Equation {
                         constraint,
                         ports,
                         odd,
                     }| {
                        write_line(out, "equation", &[*constraint, (*odd).into()], ports)
                    },
                )
            }
        }
    }
}

fn read_reduction(lines: &mut Lines) -> Result<Reduction, ParseError> {
    let mut reduction = Reduction::new(read_all(lines, "edge", |line| {
        Ok([line.number()?, line.number()?])
    })?);
    while let Some(mut line) = lines.take("order") {
        reduction.reorder(line.number()?, numbers(&mut line)?);
    }
    loop {
        let (rule, mut line) = if let Some(mut line) = lines.take("face") {
            (Rule::Face(line.number()?), line)
        } else if let Some(mut line) = lines.take("sum") {
            (Rule::Sum(line.number()?), line)
        } else if let Some(line) = lines.take("walk") {
            (Rule::Walk, line)
        } else {
            return Ok(reduction);
        };
        reduction.push(rule, numbers(&mut line)?);
    }
}

/// One item from each line that starts with `keyword`, from here on.
fn read_all<T>(
    lines: &mut Lines,
    keyword: &str,
    item: impl Fn(&mut Line) -> Result<T, ParseError>,
) -> Result<Vec<T>, ParseError> {
    let mut items = Vec::new();
    while let Some(mut line) = lines.take(keyword) {
        items.push(item(&mut line)?);
        line.finish()?;
    }
    Ok(items)
}

fn numbers(line: &mut Line) -> Result<Vec<u32>, ParseError> {
    std::iter::from_fn(|| (!line.is_empty()).then(|| line.number())).collect()
}

fn bit(line: &mut Line) -> Result<bool, ParseError> {
    match line.word() {
        "0" => Ok(false),
        "1" => Ok(true),
        other => Err(line.unexpected("0 or 1", other)),
    }
}

fn port_value(line: &mut Line) -> Result<PortValue, ParseError> {
    Ok(PortValue {
        port: line.number()?,
        value: bit(line)?,
    })
}

fn write_line(out: &mut impl Write, keyword: &str, head: &[u32], tail: &[u32]) -> io::Result<()> {
    out.write_all(keyword.as_bytes())?;
    head.iter()
        .chain(tail)
        .try_for_each(|number| write!(out, " {number}"))?;
    writeln!(out)
}

//! The DIMACS files that VeriPB reads.

use super::{SPACES, Unreadable, lines};

/// The number of clauses that VeriPB finds in `text`.
pub(super) fn count_clauses(text: &str) -> Result<usize, Unreadable> {
    let mut lines = lines(text).filter(|(_, line)| !line.starts_with('c'));
    let (number, first) = lines.next().unwrap_or((1, ""));
    let header = first.strip_prefix("p cnf").and_then(|rest| {
        let mut counts = words(rest).map(|word| word.parse().ok());
        counts.next()?.filter(|_| counts.next().flatten().is_some())
    });
    let variable_count: u64 = header
        .ok_or_else(|| Unreadable::new(number, "anything but a comment or the header `p cnf`"))?;
    let mut clause_count = 0;
    for (number, line) in lines {
        for word in words(line).take_while(|word| !word.starts_with('c')) {
            match word.parse::<i64>().map(i64::unsigned_abs) {
                Ok(0) => clause_count += 1,
                Ok(variable) if variable <= variable_count => {}
                Ok(_) => {
                    return Err(Unreadable::new(
                        number,
                        "a variable beyond the header's count",
                    ));
                }
                Err(_) if word.starts_with(['x', 'X']) => {
                    return Err(Unreadable::new(number, "the XOR"));
                }
                Err(_) => return Err(Unreadable::word(number, word)),
            }
        }
    }
    Ok(clause_count)
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(SPACES).filter(|word| !word.is_empty())
}

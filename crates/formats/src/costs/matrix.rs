//! A block as a matrix of costs or of distances.

use edgecsp_core::objective::{Number, Sense, Weights};
use hashbrown::{HashMap, HashSet};

use super::block::Block;
use super::{CostOptions, NamedCosts, Values};
use crate::graph::{Aim, Doubts, Entry, Listing, Repeats, TableOptions, common_weight};
use crate::{Error, ErrorKind, Names, Result, Setting, Warning, memory};

pub(super) fn finish(
    mut block: Block,
    is_one_set: bool,
    options: &CostOptions,
) -> Result<NamedCosts> {
    if is_one_set {
        align(&mut block)?;
    }
    let filled = is_one_set.then(|| only_triangle(&block)).flatten();
    forbid(&mut block, is_one_set, options)?;
    if is_one_set {
        mirror(&mut block, filled, options)?;
    }

    let (rows, columns) = (block.height, block.width);
    let mut entries = std::mem::take(&mut block.cells.entries);
    if let Some(limit) = &options.max_cost {
        let is_dear = |entry: &&mut Entry| matches!(entry, Entry::Number(cost) if *cost > *limit);
        (entries.iter_mut().filter(is_dear)).for_each(|entry| *entry = Entry::Missing);
    }
    block.cells.offsets = Vec::new();
    let forbidden = Vec::from_iter(entries.iter().map(|entry| *entry == Entry::Missing));
    let numbers = Vec::from_iter(entries.into_iter().map(|entry| match entry {
        Entry::Number(number) => number,
        _ => Number::ZERO,
    }));
    block.warnings.extend(marks(&numbers, options));
    memory::check(2 * size_of_val(numbers.as_slice()))?;
    let costs = Weights::from_numbers(numbers).map_err(|_| {
        let message = "the costs span too many digits to be held: round them to fewer places";
        Error::new(ErrorKind::TooLarge, message)
    })?;

    let barred = forbidden.iter().filter(|&&is_so| is_so).count();
    let (barred, what, names) = match is_one_set {
        true => (
            (barred - rows) / 2,
            format!("the distances among {rows}"),
            block.row_names(),
        ),
        false => (
            barred,
            format!("a matrix of {rows} by {columns} costs"),
            two_sides(&block),
        ),
    };
    (block.notes).extend((barred > 0).then(|| format!("{barred} of the pairs forbidden")));
    Ok(NamedCosts {
        values: Values::Matrix {
            rows,
            columns,
            costs,
            forbidden,
        },
        names,
        axes: Vec::new(),
        format: block.format,
        reading: block.reading(what),
        warnings: block.warnings,
    })
}

/// Rows and columns without labels are `r1`, `r2`, … and `c1`, `c2`, ….
fn two_sides(block: &Block) -> Names {
    let numbered = Names::rows_and_columns(block.height, block.width);
    let label = |index: usize| match index.checked_sub(block.height) {
        Some(column) => block.column_labels.get(column),
        None => block.row_labels.get(index),
    };
    let name = |index| match label(index).filter(|label| !label.is_empty()) {
        Some(label) => label.clone(),
        None => numbered.get(index).to_string(),
    };
    (0..numbered.len()).map(name).collect()
}

/// The warnings about numbers such as -1 and 9999, which may have been meant to forbid a pair.
fn marks(numbers: &[Number], options: &CostOptions) -> Vec<Warning> {
    let (mut doubts, mut table) = (Doubts::default(), TableOptions::default());
    table.forbid.clone_from(&options.forbid);
    doubts.find_marks(numbers, Listing::Edges, &table);
    doubts.warnings(Aim::matching(Some(Sense::Minimize), 1, true))
}

/// Makes every entry that forbids its pair a missing one.
fn forbid(block: &mut Block, is_one_set: bool, options: &CostOptions) -> Result<()> {
    let worst = match options.maximize {
        true => Entry::MinusInfinity,
        false => Entry::Infinity,
    };
    for cell in 0..block.cells.entries.len() {
        let entry = &block.cells.entries[cell];
        let is_loop = is_one_set && cell % (block.width + 1) == 0;
        if is_loop || *entry == worst || options.forbid.contains(entry) {
            block.cells.entries[cell] = Entry::Missing;
        } else if matches!(entry, Entry::Infinity | Entry::MinusInfinity) {
            let error = block.fault(cell, format_args!("is {entry}, which no total can beat"));
            let setting = Setting::Forbid(entry.to_string());
            return Err(error.with_hint([setting], "if it forbids the pair"));
        }
    }
    Ok(())
}

/// For each row, the column of the same label, if the columns are the rows in some order.
pub(super) fn column_of_each_row(block: &Block) -> Option<Vec<usize>> {
    if block.row_labels.is_empty() || block.row_labels.len() != block.column_labels.len() {
        return None;
    }
    if block.row_labels == block.column_labels {
        return Some((0..block.width).collect());
    }
    let mut columns: HashMap<&String, usize> = block.column_labels.iter().zip(0..).collect();
    (block.row_labels.iter().map(|label| columns.remove(label))).collect()
}

/// If the rows and the columns share only some labels, as a triangle without its diagonal does, gives
/// both sides all of them.
fn unite_labels(block: &mut Block) -> Result<()> {
    let (mut labels, mut known) = (Vec::new(), HashMap::new());
    let [rows, columns] = [&block.row_labels, &block.column_labels].map(|side| {
        let place = |label: &String| {
            *known.entry(label.clone()).or_insert_with(|| {
                labels.push(label.clone());
                labels.len() as u32 - 1
            })
        };
        Vec::from_iter(side.iter().map(place))
    });
    let is_distinct = |side: &[u32]| HashSet::<_>::from_iter(side).len() == side.len();
    let overlap = rows.len().max(columns.len()) + 1..rows.len() + columns.len();
    if overlap.contains(&labels.len()) && is_distinct(&rows) && is_distinct(&columns) {
        let places = rows
            .iter()
            .flat_map(|&row| columns.iter().map(move |&column| [row, column]));
        block.scatter([labels.len(); 2], &Vec::from_iter(places))?;
        (block.row_labels, block.column_labels) = (labels.clone(), labels);
        let message = "the rows and the columns share only some labels, and were matched by them";
        block.warnings.push(Warning::new(message));
    }
    Ok(())
}

/// Puts the columns of a square in the order of its rows.
fn align(block: &mut Block) -> Result<()> {
    unite_labels(block)?;
    let (height, width) = (block.height, block.width);
    if height != width {
        return Err(Error::malformed(format!(
            "a matrix of distances is square, but this one is {height} by {width}"
        )));
    }
    if let Some(order) = column_of_each_row(block) {
        permute(&mut block.cells.entries, &order);
        permute(&mut block.cells.offsets, &order);
    } else if block.row_labels.is_empty() {
        block.row_labels.clone_from(&block.column_labels);
    } else if !block.column_labels.is_empty() {
        let message =
            "the rows and the columns have different labels, and were matched by position";
        block.warnings.push(Warning::new(message));
    }
    block.column_labels.clone_from(&block.row_labels);
    Ok(())
}

/// Reorders each row of `cells` so that it has the columns in `order`.
pub(super) fn permute<T: Clone>(cells: &mut [T], order: &[usize]) {
    if !order.is_sorted() {
        for row in cells.chunks_exact_mut(order.len()) {
            let reordered = Vec::from_iter(order.iter().map(|&column| row[column].clone()));
            row.clone_from_slice(&reordered);
        }
    }
}

/// The row and the column of each cell above the diagonal of a square.
pub(super) fn above_diagonal(order: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..order).flat_map(move |row| (row + 1..order).map(move |column| (row, column)))
}

/// If one triangle of a square is mere filling, all blanks or all zeros: whether the other, which
/// holds the distances, is the upper one.
pub(super) fn only_triangle(block: &Block) -> Option<bool> {
    [Entry::Missing, Entry::Number(Number::ZERO)]
        .iter()
        .find_map(|filling| {
            let upper = above_diagonal(block.width).any(|(a, b)| block.get(a, b) != filling);
            let lower = above_diagonal(block.width).any(|(a, b)| block.get(b, a) != filling);
            (upper != lower).then_some(upper)
        })
}

/// The entry of a pair whose two directions agree, but for rounding.
pub(super) fn agreed(first: &Entry, second: &Entry) -> Option<Entry> {
    match (first, second) {
        (Entry::Number(a), Entry::Number(b)) => common_weight(a, b).cloned().map(Entry::Number),
        _ => (first == second).then(|| first.clone()),
    }
}

/// Gives both directions of each pair one entry. `filled` is what [`only_triangle`] found.
fn mirror(block: &mut Block, filled: Option<bool>, options: &CostOptions) -> Result<()> {
    let order = block.width;
    let best = match options.maximize {
        true => Repeats::Max,
        false => Repeats::Min,
    };
    for (a, b) in above_diagonal(order) {
        let entry = match (block.get(a, b), block.get(b, a), options.repeats) {
            (upper, _, _) if filled == Some(true) => upper.clone(),
            (_, lower, _) if filled == Some(false) => lower.clone(),
            (upper, lower, None | Some(Repeats::Keep)) => {
                agreed(upper, lower).ok_or_else(|| {
                    let is = format!("is {lower}, but the other direction has {upper}");
                    [Repeats::Min, Repeats::Max, Repeats::Sum]
                        .map(|rule| [Setting::Repeats(rule.name())])
                        .into_iter()
                        .fold(block.fault(b * order + a, is), |error, setting| {
                            error.with_hint(setting, "")
                        })
                })?
            }
            (Entry::Number(x), Entry::Number(y), Some(rule)) => Entry::Number(match rule {
                Repeats::Min => x.min(y).clone(),
                Repeats::Max => x.max(y).clone(),
                _ => x + y,
            }),
            // A forbidden direction is worse than any number.
            (Entry::Missing, other, rule) | (other, _, rule) if rule == Some(best) => other.clone(),
            _ => Entry::Missing,
        };
        block.cells.entries[a * order + b] = entry.clone();
        block.cells.entries[b * order + a] = entry;
    }
    let side = |is_upper| if is_upper { "upper" } else { "lower" };
    (block.notes).extend(filled.map(|is_upper| format!("from its {} triangle", side(is_upper))));
    Ok(())
}

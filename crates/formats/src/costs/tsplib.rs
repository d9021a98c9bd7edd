//! TSPLIB files: points with a formula for their distance, or an explicit matrix.

use super::block::Block;
use super::{CostOptions, Holds, NamedCosts, Values, finish};
use crate::scan::Scanner;
use crate::{Error, ErrorKind, Format, Result, limits};

const KEYWORDS: &str = "NAME TYPE COMMENT DIMENSION CAPACITY EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT";
const FORMULAS: &str = "EUC_2D EUC_3D MAX_2D MAX_3D MAN_2D MAN_3D CEIL_2D GEO ATT";

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The keyword of `line` and its value, both in upper case.
fn keyword(line: &str) -> (String, String) {
    let line = line.trim().to_ascii_uppercase();
    let (key, value) = line.split_once([':', ' ', '\t']).unwrap_or((&line, ""));
    let value = value.trim_start_matches([':', ' ', '\t']);
    (key.to_owned(), value.to_owned())
}

/// Whether `start` opens with TSPLIB's keywords, and goes on to its points or its matrix.
pub(crate) fn resembles(start: &str) -> bool {
    let lines = start.lines().filter(|line| !line.trim().is_empty());
    let mut keys = lines.take(100).map(|line| keyword(line).0);
    keys.next().is_some_and(|first| is_in(KEYWORDS, &first))
        && keys.any(|key| is_in("NODE_COORD_SECTION EDGE_WEIGHT_SECTION", &key))
}

pub(super) fn read(text: &str, options: &CostOptions) -> Result<NamedCosts> {
    let mut scanner = Scanner::new(text)?;
    let (mut count, mut formula, mut layout) = (None, String::new(), "FULL_MATRIX".to_owned());
    let mut block = Block::new(text, Format::Tsplib);
    // Other sections hold demands, depots, tours and places for drawing.
    let section = loop {
        if !scanner.find_content(b"") {
            let message = "the file ends before the section that holds its points or its matrix";
            return Err(Error::new(ErrorKind::Truncated, message));
        }
        let line = scanner.take_line();
        let (key, value) = keyword(line);
        match key.as_str() {
            "DIMENSION" => {
                let number = value.parse().ok().filter(|&n| n <= limits::VERTICES);
                let fault = || Error::expected("the number of nodes", &value).at_part(text, line);
                count = Some(number.ok_or_else(fault)?);
            }
            "EDGE_WEIGHT_TYPE" => formula = value,
            "EDGE_WEIGHT_FORMAT" => layout = value,
            "NODE_COORD_SECTION" if formula == "EXPLICIT" => {}
            "NODE_COORD_SECTION" | "EDGE_WEIGHT_SECTION" => break line,
            _ => {}
        }
    };
    let refused = |message: String| Error::malformed(message).at_part(text, section);
    let count = count.ok_or_else(|| refused("no DIMENSION stands above this section".into()))?;
    let has_points = keyword(section).0 == "NODE_COORD_SECTION";
    let mut options = options.clone();
    options.holds = match (options.holds, has_points) {
        (Holds::PointsOrDistances | Holds::Points, true) => Holds::Points,
        (Holds::PointsOrDistances | Holds::Distances, false) => Holds::Distances,
        (Holds::Matrix, false) => Holds::Matrix,
        (_, true) => {
            return Err(refused(
                "expected a matrix, but the file holds points".into(),
            ));
        }
        (_, false) => {
            return Err(refused(
                "expected points, but the file holds a matrix".into(),
            ));
        }
    };
    if !has_points {
        let cells = cells(&layout, count as u32)
            .ok_or_else(|| refused(format!("the EDGE_WEIGHT_FORMAT {layout:?} is not known")))?;
        read_matrix(
            &mut scanner,
            cells,
            layout != "FULL_MATRIX",
            count,
            &mut block,
        )?;
    } else if is_in(FORMULAS, &formula) {
        block.width = if formula.ends_with("3D") { 3 } else { 2 };
        read_points(&mut scanner, count, &mut block)?;
    } else {
        return Err(refused(format!(
            "the EDGE_WEIGHT_TYPE is {formula:?}, and only these are known: {FORMULAS}"
        )));
    }
    if has_number(&mut scanner) {
        return Err(scanner.expected(format_args!("no more numbers, as the DIMENSION is {count}")));
    }
    let mut file = finish(block, &options)?;
    if let Values::Points { formula: own, .. } = &mut file.values
        && options.on_sphere.is_none()
    {
        file.reading += &format!(", with the distances of {formula}");
        *own = Some(formula);
    }
    Ok(file)
}

/// Moves to the next word, and says whether the section goes on with it.
fn has_number(scanner: &mut Scanner) -> bool {
    scanner.find_content(b"") && !scanner.peek().is_ascii_alphabetic()
}

fn read_points(scanner: &mut Scanner, count: usize, block: &mut Block) -> Result<()> {
    while block.height < count {
        if !has_number(scanner) {
            return Err(scanner.truncated("nodes", count, block.height));
        }
        block.row_labels.push(scanner.word().to_owned());
        for _ in 0..block.width {
            block.push(scanner.word(), scanner.offset())?;
        }
        if !scanner.at_line_end() {
            return Err(scanner.expected(format_args!("only {} coordinates", block.width)));
        }
        block.height += 1;
    }
    Ok(())
}

/// The row and the column of each number that a matrix in this `layout` lists.
fn cells(layout: &str, order: u32) -> Option<impl Iterator<Item = [u32; 2]> + use<>> {
    // A triangle by columns is the other one by rows, as the matrix is symmetric.
    let columns: fn(u32, u32) -> std::ops::Range<u32> = match layout {
        "FULL_MATRIX" => |_, order| 0..order,
        "UPPER_ROW" | "LOWER_COL" => |row, order| row + 1..order,
        "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, order| row..order,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
        _ => return None,
    };
    Some((0..order).flat_map(move |row| columns(row, order).map(move |column| [row, column])))
}

fn read_matrix(
    scanner: &mut Scanner,
    cells: impl Iterator<Item = [u32; 2]>,
    is_triangle: bool,
    order: usize,
    block: &mut Block,
) -> Result<()> {
    let mut places = Vec::new();
    for [row, column] in cells {
        if !has_number(scanner) {
            return Err(scanner.truncated("rows", order, row as usize));
        }
        let word = scanner.word();
        let mirror_image = (is_triangle && row != column).then_some([column, row]);
        for place in [[row, column]].into_iter().chain(mirror_image) {
            places.push(place);
            block.push(word, scanner.offset())?;
        }
    }
    block.scatter([order; 2], &places)
}

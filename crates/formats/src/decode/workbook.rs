//! One sheet of an xlsx workbook, as tab-separated text with a line for each row.

use std::io::{self, BufReader, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;
use zip::ZipArchive;

use crate::error::quoted;
use crate::graph::table::text_of_rows;
use crate::{Error, ErrorKind, Result, Warning, limits};

/// The size of a sheet in the file format.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;
/// A sheet with one of these names is preferred to those before it.
const EDGE_SHEETS: [&str; 4] = ["edges", "links", "edge list", "edgelist"];

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The text of the visible sheet that most likely holds the graph.
pub(super) fn to_text(bytes: &[u8], warnings: &mut Vec<Warning>) -> Result<String> {
    check_archive(bytes)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut filled = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let is_shown = sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible;
        if is_shown && let Some(columns) = used_columns(&mut workbook, &sheet.name)? {
            filled.push((sheet.name, columns));
        }
    }
    let holds_edges = |name: &str| EDGE_SHEETS.contains(&name.to_ascii_lowercase().as_str());
    // A sheet of one column is a cover page or a list of names.
    filled.sort_by_key(|(name, [first, last])| (!holds_edges(name), first == last));
    let Some((name, [margin, _])) = filled.first() else {
        return Ok(String::new());
    };
    if let Some((other, _)) = filled.get(1) {
        warnings.push(Warning::new(format!(
            "of {} sheets only {} was read; to read another, such as {}, save it as a file of its own",
            filled.len(),
            quoted(name),
            quoted(other)
        )));
    }
    sheet_text(&mut workbook, name, *margin)
}

/// Refuses what is no workbook, and holds a workbook to the limits before it is parsed.
fn check_archive(bytes: &[u8]) -> Result<()> {
    let is_workbook = |archive: &ZipArchive<_>| archive.index_for_name("xl/workbook.xml").is_some();
    let Some(mut archive) = ZipArchive::new(Cursor::new(bytes)).ok().filter(is_workbook) else {
        let message = "this is a zip archive, or a spreadsheet that is cut short or is not xlsx: \
                       unpack it, or save the sheet as xlsx or CSV";
        return Err(Error::new(ErrorKind::Unsupported, message));
    };
    let too_large = || {
        let message = format!(
            "the workbook unpacks to more than {} GiB",
            limits::FILE_BYTES >> 30
        );
        Error::new(ErrorKind::TooLarge, message)
    };
    let mut room = limits::FILE_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        // The stated size gives an early refusal, and the count catches a false statement.
        if part.size() > room {
            return Err(too_large());
        }
        let mut part = BufReader::new(part.take(room + 1));
        check_nesting(&mut part)?;
        io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        room = part
            .get_ref()
            .limit()
            .checked_sub(1)
            .ok_or_else(too_large)?;
    }
    Ok(())
}

/// Reads `part` for as long as it is XML. Pictures and other parts are not.
fn check_nesting(part: &mut impl io::BufRead) -> Result<()> {
    let start = part.fill_buf().map_err(damaged)?;
    if !start
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(start)
        .trim_ascii_start()
        .starts_with(b"<")
    {
        return Ok(());
    }
    let mut reader = quick_xml::Reader::from_reader(part);
    reader.config_mut().check_end_names = false;
    let (mut buffer, mut depth) = (Vec::new(), 0_usize);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Err(quick_xml::Error::Io(error)) => return Err(damaged(error)),
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => {}
        }
        limits::check_depth(depth)?;
    }
}

/// Calls `visit` with the row, column and text of each cell that is not blank.
fn each_cell(
    workbook: &mut Workbook,
    sheet: &str,
    mut visit: impl FnMut(u32, u32, String) -> Result<()>,
) -> Result<()> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut last = None;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        if row >= ROWS || column >= COLUMNS || last.replace((row, column)) >= Some((row, column)) {
            return Err(damaged("a cell is out of order or outside its sheet"));
        }
        let text = shown(cell.get_value());
        if !text.trim().is_empty() {
            visit(row, column, text)?;
        }
    }
    Ok(())
}

/// The first and the last column that are not empty. None if the whole sheet is.
fn used_columns(workbook: &mut Workbook, sheet: &str) -> Result<Option<[u32; 2]>> {
    let mut used = None;
    each_cell(workbook, sheet, |_, column, _| {
        let [first, last] = used.unwrap_or([column; 2]);
        used = Some([first.min(column), last.max(column)]);
        Ok(())
    })?;
    Ok(used)
}

fn sheet_text(workbook: &mut Workbook, sheet: &str, margin: u32) -> Result<String> {
    let (mut text, mut cells) = (String::new(), Vec::new());
    let (mut current, mut row_bytes) = (0, 0);
    each_cell(workbook, sheet, |row, column, cell| {
        while current < row {
            text += &text_of_rows([cells.drain(..)]);
            (current, row_bytes) = (current + 1, 0);
        }
        row_bytes += cell.len();
        limits::check_size(text.len() + row_bytes)?;
        cells.resize((column - margin) as usize, String::new());
        cells.push(cell);
        Ok(())
    })?;
    Ok(text + &text_of_rows([cells]))
}

/// A cell's value without its formatting. A formula has the value that was saved with it.
fn shown(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(true) => "TRUE".to_owned(),
        DataRef::Bool(false) => "FALSE".to_owned(),
        DataRef::Error(error) => error.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        // Dates count days from 1900 to 9999. Anything else is a time of day or a duration.
        DataRef::DateTime(time) if time.is_datetime() && (1.0..2.9e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            match (hour, minute, second, milli) {
                (0, 0, 0, 0) => date,
                (.., 0) => format!("{date} {hour:02}:{minute:02}:{second:02}"),
                _ => format!("{date} {hour:02}:{minute:02}:{second:02}.{milli:03}"),
            }
        }
        DataRef::DateTime(time) => time.as_f64().to_string(),
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::damaged("the workbook", cause)
}

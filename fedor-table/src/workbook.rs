//! Workbooks: the guard against huge ones, the choice of a sheet, and xlsx.

use std::{
    borrow::Cow,
    fmt::Display,
    io::{self, BufReader, Read},
};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use crate::{
    Error, Source,
    error::{Origin, Position},
    fold_name, limits,
    names::trim,
    ods,
    output::{listed, quoted, shortened},
    sheet::{Cell, Content, Row, Sheet, UNCALCULATED},
};

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of xls files and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const TOO_LARGE: &str = "the workbook unpacks to more than the limit of 1 GiB";

/// A block of equal cells. Only what is filled is kept, so a sparse sheet costs nothing.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) at: Position,
    /// The same for all runs that begin in one row.
    pub(crate) rows: u32,
    pub(crate) columns: u32,
    pub(crate) text: Box<str>,
    pub(crate) is_typed: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Tab {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
    pub(crate) runs: Vec<Run>,
}

/// Counts what the cells would take if every repeat and shared string were written out.
#[derive(Debug, Default)]
pub(crate) struct Budget {
    spent: u64,
}

impl Budget {
    const CELL_OVERHEAD: u64 = 16;

    pub(crate) fn admit(&mut self, run: Run, tab: &mut Tab, origin: &Origin) -> Result<(), Error> {
        if run.text.is_empty() {
            return Ok(());
        }
        let cells = u64::from(run.rows) * u64::from(run.columns);
        self.spent = self
            .spent
            .saturating_add(cells.saturating_mul(run.text.len() as u64 + Self::CELL_OVERHEAD));
        if self.spent > limits::FILE_BYTES {
            return Err(origin.error(TOO_LARGE));
        }
        if run.at.column.saturating_add(run.columns) > limits::COLUMNS
            || run.at.line.checked_add(run.rows).is_none()
        {
            return Err(damaged(origin, "a cell lies outside any sheet"));
        }
        tab.runs.push(run);
        Ok(())
    }
}

/// Keeps just enough of an overlong cell to refuse it, should its sheet be the one that is read.
pub(crate) fn cell_text(text: &str) -> Box<str> {
    let text = trim(text);
    let end = (limits::CELL_BYTES + 1..text.len()).find(|&end| text.is_char_boundary(end));
    text[..end.unwrap_or(text.len())].into()
}

pub(crate) fn damaged(origin: &Origin, cause: impl Display) -> Error {
    origin.error(format!(
        "this is not an xlsx or ods workbook, or it is damaged ({})",
        shortened(&cause.to_string(), 120)
    ))
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(crate) fn open(
    source: &Source,
    wanted: Option<&str>,
    other_sheet: &str,
    fits: impl Fn(&[Row<'_>]) -> bool,
    notes: &mut Vec<String>,
) -> Result<Sheet, Error> {
    let origin = &source.origin;
    let mut tabs = unpack(source)?;
    let names = |tabs: &[Tab]| listed(tabs.iter().map(|tab| quoted(&tab.name)));
    let to_sheet = |tab: Tab| Sheet {
        origin: origin.sheet(&tab.name),
        content: Content::Cells(tab.runs),
    };
    if let Some(wanted) = wanted {
        return match tabs
            .iter()
            .position(|tab| fold_name(&tab.name) == fold_name(wanted))
        {
            Some(index) => Ok(to_sheet(tabs.swap_remove(index))),
            None => Err(origin.error(format!(
                "--sheet {} is not among the sheets: {}",
                quoted(wanted),
                names(&tabs)
            ))),
        };
    }
    tabs.retain(|tab| !tab.runs.is_empty());
    let all = names(&tabs);
    let has_choice = tabs.len() > 1;
    let mut ranked = Vec::new();
    for tab in tabs
        .into_iter()
        .filter(|tab| !(has_choice && tab.is_hidden))
    {
        let sheet = to_sheet(tab);
        let (rows, _) = sheet.rows().first();
        let is_table = rows.iter().filter(|row| row.cells.len() > 1).count() > 1;
        ranked.push(((fits(&rows), is_table), sheet));
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    match ranked.pop() {
        Some((best, sheet)) if ranked.last().is_none_or(|&(second, _)| second < best) => {
            if has_choice {
                let remark = format!("only this sheet is read; for another, {other_sheet}");
                notes.push(sheet.origin.note(remark));
            }
            Ok(sheet)
        }
        _ if has_choice => Err(origin.error(format!(
            "more than one sheet could hold the table: {all}; {other_sheet}"
        ))),
        _ => Err(origin.error("the workbook is empty")),
    }
}

fn unpack(Source { origin, bytes }: &Source) -> Result<Vec<Tab>, Error> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(origin.error(
            "this is an old xls workbook, or one with a password; save it as xlsx, ods or CSV",
        ));
    }
    let mut archive =
        ZipArchive::new(io::Cursor::new(&bytes[..])).map_err(|cause| damaged(origin, cause))?;
    match unpacks_within_limit(&mut archive) {
        Ok(true) => {}
        Ok(false) => return Err(origin.error(TOO_LARGE)),
        Err(cause) => return Err(damaged(origin, cause)),
    }
    match archive.by_name("content.xml") {
        Ok(content) => ods::read(BufReader::new(content), origin),
        Err(_) => read_xlsx(bytes, origin),
    }
}

fn unpacks_within_limit(archive: &mut ZipArchive<io::Cursor<&[u8]>>) -> io::Result<bool> {
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index)?.size());
    }
    if total > limits::FILE_BYTES {
        return Ok(false);
    }
    // The sizes are only the archive's own word.
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let declared = part.size();
        if io::copy(&mut part.take(declared + 1), &mut io::sink())? > declared {
            return Err(io::Error::other("a part unpacks to more than it declares"));
        }
    }
    Ok(true)
}

fn read_xlsx(bytes: &[u8], origin: &Origin) -> Result<Vec<Tab>, Error> {
    let broken = |cause| damaged(origin, cause);
    let mut book = Xlsx::new(io::Cursor::new(bytes)).map_err(broken)?;
    let (mut tabs, mut budget) = (Vec::new(), Budget::default());
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(broken)?;
        let mut tab = Tab {
            name: sheet.name,
            is_hidden: sheet.visible != SheetVisible::Visible,
            runs: Vec::new(),
        };
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(broken)? {
            let (row, column) = cell.pos;
            let is_typed = matches!(cell.value, DataRef::Int(_) | DataRef::Float(_));
            let text = cell_text(&spelled(cell.value, cell.formula.is_some()));
            let at = Position {
                line: row.saturating_add(1),
                column,
            };
            budget.admit(
                Run {
                    at,
                    rows: 1,
                    columns: 1,
                    text,
                    is_typed,
                },
                &mut tab,
                origin,
            )?;
        }
        let place = |run: &Run| (run.at.line, run.at.column);
        tab.runs.sort_by_key(place);
        if tab.runs.windows(2).any(|pair| pair[0].at == pair[1].at) {
            return Err(damaged(origin, "a cell is stored twice"));
        }
        tabs.push(tab);
    }
    Ok(tabs)
}

fn spelled(value: DataRef<'_>, has_formula: bool) -> Cow<'_, str> {
    match value {
        DataRef::SharedString(text) => return text.into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        // The last serial is that of the year 9999.
        DataRef::DateTime(moment)
            if moment.is_datetime() && (1.0..2_958_466.0).contains(&moment.as_f64()) =>
        {
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            match (hour, minute, second, milli) {
                (0, 0, 0, 0) => format!("{year}-{month:02}-{day:02}"),
                _ => format!(
                    "{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}"
                ),
            }
        }
        DataRef::DateTime(span) => {
            let seconds = (span.as_f64() * 86_400.0).round() as i64;
            format!(
                "{:02}:{:02}:{:02}",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60
            )
        }
        DataRef::Empty if has_formula => UNCALCULATED.to_owned(),
        DataRef::Empty => String::new(),
    }
    .into()
}

#[derive(Debug)]
pub(crate) struct Cursor<'a> {
    rest: &'a [Run],
    repeat: u32,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(runs: &'a [Run]) -> Self {
        Self {
            rest: runs,
            repeat: 0,
        }
    }

    pub(crate) fn next(&mut self, row: &mut Row<'a>) -> bool {
        let Some(runs) = self.rest.chunk_by(|a, b| a.at.line == b.at.line).next() else {
            return false;
        };
        let line = runs[0].at.line + self.repeat;
        row.line = line;
        row.cells.extend(runs.iter().flat_map(|run| {
            (run.at.column..run.at.column + run.columns).map(move |column| Cell {
                at: Position { line, column },
                text: Cow::Borrowed(&*run.text),
                is_typed: run.is_typed,
            })
        }));
        self.repeat += 1;
        if self.repeat >= runs[0].rows {
            *self = Self::new(&self.rest[runs.len()..]);
        }
        true
    }
}

//! Rows of cells, whether they come from a text file or a workbook.

use std::borrow::Cow;

use crate::{
    Error, FileOptions, Source,
    decode::decode,
    delimited::{self, Delimited},
    error::{Origin, Position},
    limits,
    number::is_number,
    output::quoted,
    workbook::{self, Run},
};

/// A cell that holds something, without its outer spaces.
#[derive(Debug, Clone)]
pub(crate) struct Cell<'a> {
    pub(crate) at: Position,
    pub(crate) text: Cow<'a, str>,
    /// A workbook stored it as a number, so its text has a decimal point whatever the locale.
    pub(crate) is_typed: bool,
}

/// Stands for a formula that was never calculated, which must not pass for an absence or a name.
pub(crate) const UNCALCULATED: &str = "#UNCALCULATED!";

/// What is wrong with a cell that holds a spreadsheet's complaint, such as `#REF!` or `####`.
pub(crate) fn why_broken(text: &str) -> Option<String> {
    let code = text.strip_prefix('#')?;
    if text == UNCALCULATED {
        let cause =
            "the formula has no stored result; open the file in a spreadsheet and save it again";
        return Some(cause.to_owned());
    }
    let is_error = code.ends_with(['!', '?', '#']) || ["N/A", "NV", "N/D"].contains(&code);
    (is_error && !code.contains(char::is_lowercase))
        .then(|| format!("{} is a spreadsheet error; mend the cell", quoted(text)))
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Row<'a> {
    pub(crate) line: u32,
    /// In order of column.
    pub(crate) cells: Vec<Cell<'a>>,
    /// In a text file, the number of fields, empty ones included.
    pub(crate) fields: Option<u32>,
    /// The file ends in this row, with no line end.
    pub(crate) is_unfinished: bool,
}

impl<'a> Row<'a> {
    pub(crate) fn get(&self, column: u32) -> Option<&Cell<'a>> {
        self.cells
            .binary_search_by_key(&column, |cell| cell.at.column)
            .ok()
            .map(|index| &self.cells[index])
    }

    pub(crate) fn repeats(&self, other: &Row<'_>) -> bool {
        self.cells.len() == other.cells.len()
            && self
                .cells
                .iter()
                .zip(&other.cells)
                .all(|(a, b)| a.text == b.text && a.at.column == b.at.column)
    }

    /// The first column is left out, since a round number often stands before a value.
    fn may_hold_a_split_number(&self) -> bool {
        self.cells.windows(2).any(|pair| {
            pair[0].at.column > 0
                && pair[0].at.column + 1 == pair[1].at.column
                && pair.iter().all(|cell| is_number(&cell.text))
        })
    }

    fn is_comment(&self) -> bool {
        self.fields == Some(1)
            && self
                .cells
                .first()
                .is_some_and(|cell| is_comment(&cell.text))
    }
}

/// A comment line, or the fence around a table copied from Markdown. `#N/A` and `#1` are neither.
pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with("# ") || line == "#" || line.starts_with("```")
}

/// How to have another sheet read, where `--sheet` applies.
pub(crate) const PASS_SHEET: &str = "pass --sheet";

#[derive(Debug)]
pub(crate) enum Content {
    Text(Delimited),
    Cells(Vec<Run>),
}

#[derive(Debug)]
pub(crate) struct Sheet {
    pub(crate) origin: Origin,
    pub(crate) content: Content,
}

impl Sheet {
    /// Among the sheets of a workbook, takes the one whose first rows `fits` accepts. `other_sheet`
    /// tells the user how to have another one read.
    pub(crate) fn open(
        source: Source,
        options: &FileOptions,
        other_sheet: &str,
        fits: impl Fn(&[Row<'_>]) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        if workbook::is_workbook(&source.bytes) {
            return workbook::open(&source, options.sheet.as_deref(), other_sheet, fits, notes);
        }
        let origin = source.origin.clone();
        if options.sheet.is_some() {
            return Err(origin.error("--sheet is for workbooks, and this is a text file"));
        }
        let remedy = "pass --encoding or save the file as UTF-8";
        let text = decode(source, options.encoding.as_deref(), remedy, notes)?;
        let content = Content::Text(Delimited::new(text, options.delimiter, &origin));
        Ok(Self { origin, content })
    }

    pub(crate) fn rows(&self) -> Rows<'_> {
        let cursor = match &self.content {
            Content::Text(text) => Cursor::Text(text.cursor()),
            Content::Cells(runs) => Cursor::Cells(workbook::Cursor::new(runs)),
        };
        Rows {
            cursor,
            origin: &self.origin,
        }
    }

    /// The rows among which the header must be; at least one.
    pub(crate) fn first_rows(&self) -> Result<Vec<Row<'_>>, Error> {
        match self.rows().first() {
            (_, Some(error)) => Err(error),
            (rows, None) if rows.is_empty() => Err(self.origin.error("the file is empty")),
            (rows, None) => Ok(rows),
        }
    }

    /// The lines that [`rows`](Self::rows) passes over although they hold something.
    pub(crate) fn comment_lines(&self) -> Vec<u32> {
        let (mut lines, mut row) = (Vec::new(), Row::default());
        if let Content::Text(text) = &self.content {
            lines.extend(text.has_sep_line().then_some(1));
            let mut cursor = text.cursor();
            while cursor.next(&mut row, &self.origin) == Ok(true) {
                lines.extend(row.is_comment().then_some(row.line));
                row.cells.clear();
            }
        }
        lines
    }

    pub(crate) fn is_plain_csv(&self) -> bool {
        matches!(&self.content, Content::Text(text) if text.is_plain())
    }
}

#[derive(Debug)]
pub(crate) enum Cursor<'a> {
    Text(delimited::Cursor<'a>),
    Cells(workbook::Cursor<'a>),
}

/// The rows that hold anything.
#[derive(Debug)]
pub(crate) struct Rows<'a> {
    pub(crate) cursor: Cursor<'a>,
    pub(crate) origin: &'a Origin,
}

impl<'a> Rows<'a> {
    /// Fills `row`, or returns `false` at the end.
    pub(crate) fn next(&mut self, row: &mut Row<'a>) -> Result<bool, Error> {
        loop {
            row.cells.clear();
            let found = match &mut self.cursor {
                Cursor::Text(cursor) => cursor.next(row, self.origin)?,
                Cursor::Cells(cursor) => cursor.next(row),
            };
            if let Some(cell) = row
                .cells
                .iter()
                .find(|cell| cell.text.len() > limits::CELL_BYTES)
            {
                return Err(self
                    .origin
                    .error_at(cell.at, "the cell is longer than the limit of 1 KiB"));
            }
            if !found || !(row.cells.is_empty() || row.is_comment()) {
                return Ok(found);
            }
        }
    }

    /// The first rows, as far as they can be read.
    pub(crate) fn first(mut self) -> (Vec<Row<'a>>, Option<Error>) {
        let (mut rows, mut row) = (Vec::new(), Row::default());
        let mut cells = 0;
        // A very wide table shows its shape in a few rows.
        while rows.len() < limits::HEADER_ROWS && cells <= limits::COLUMNS as usize {
            match self.next(&mut row) {
                Ok(true) => {
                    cells += row.cells.len();
                    rows.push(row.clone());
                }
                end => return (rows, end.err()),
            }
        }
        (rows, None)
    }

    /// Visits the rows below a header, less its repeats, which pasting files together leaves.
    pub(crate) fn below(
        mut self,
        header: &Row<'_>,
        mut visit: impl FnMut(&Row<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut row, mut first_fields) = (Row::default(), None);
        while self.next(&mut row)? {
            if row.line <= header.line || row.repeats(header) {
                continue;
            }
            if let (Some(expected), Some(found)) = (header.fields, row.fields) {
                // Some programs end every row with a delimiter. On one row alone, it may be an
                // unquoted `1,5` that has pushed an empty cell out.
                let usual = expected.max(*first_fields.get_or_insert(found));
                let overflows = row
                    .cells
                    .last()
                    .is_some_and(|cell| cell.at.column >= expected);
                if overflows || (found > usual && row.may_hold_a_split_number()) {
                    let cause = format!(
                        "there are {found} cells, but the header has {expected}; put quotes around a number or name that holds the delimiter"
                    );
                    return Err(self.origin.error_on(row.line, cause));
                }
                if row.is_unfinished
                    && header
                        .cells
                        .last()
                        .is_some_and(|cell| cell.at.column >= found)
                {
                    let cause = format!(
                        "the file ends after {found} of {expected} cells, so it looks cut off"
                    );
                    return Err(self.origin.error_on(row.line, cause));
                }
            }
            visit(&row)?;
        }
        Ok(())
    }
}

//! Rows of cells, whether they come from a text file or a workbook.

use std::borrow::Cow;

use crate::{
    DecimalMark, Error, FileOptions, Source,
    decode::decode,
    delimited::{self, Delimited},
    error::{Origin, Position},
    limits,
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

    /// A comment line, or the fence around a table copied from Markdown. `#N/A` and `#1` are neither.
    pub(crate) fn is_comment(&self) -> bool {
        let text = self.cells.first().map_or("", |cell| &cell.text);
        self.fields == Some(1) && (text.starts_with("# ") || text == "#" || text.starts_with("```"))
    }
}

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
    /// Among the sheets of a workbook, takes the one whose first rows `fits` accepts.
    pub(crate) fn open(
        source: Source,
        options: &FileOptions,
        fits: impl Fn(&[Row<'_>]) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        if workbook::is_workbook(&source.bytes) {
            return workbook::open(&source, options.sheet.as_deref(), fits, notes);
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
            let mut cursor = text.cursor();
            while cursor.next(&mut row, &self.origin) == Ok(true) {
                lines.extend(row.is_comment().then_some(row.line));
                row.cells.clear();
            }
        }
        lines
    }

    /// In plain CSV `1.234` is a fraction. Where semicolons or tabs separate, it may be a thousand.
    pub(crate) fn usual_mark(&self) -> Option<DecimalMark> {
        matches!(&self.content, Content::Text(text) if text.is_plain())
            .then_some(DecimalMark::Point)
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
        while rows.len() < limits::HEADER_ROWS {
            match self.next(&mut row) {
                Ok(true) => rows.push(row.clone()),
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
        let mut row = Row::default();
        while self.next(&mut row)? {
            if row.line <= header.line || row.repeats(header) {
                continue;
            }
            if let (Some(expected), Some(found)) = (header.fields, row.fields) {
                if row
                    .cells
                    .last()
                    .is_some_and(|cell| cell.at.column >= expected)
                {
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

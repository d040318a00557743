//! CSV and its relatives.
//!
//! The `csv` crate lets an unclosed quote swallow the rest of a file, and takes a quote after a
//! space for text. Both would be silent misreads here, so the splitting is our own.

use std::borrow::Cow;

use crate::{
    Delimiter, Error,
    error::{Origin, Position},
    header::Role,
    limits,
    names::trim,
    number::is_number,
    sheet::{self, Cell, Row, Rows},
};

/// As a delimiter, this leaves every line in one piece.
const NO_DELIMITER: u8 = b'\n';

#[derive(Debug)]
pub(crate) struct Delimited {
    text: String,
    /// Where the table begins: after Excel's `sep=` line, if there is one.
    start: usize,
    delimiter: u8,
    is_declared: bool,
}

impl Delimited {
    pub(crate) fn new(text: String, option: Option<Delimiter>, origin: &Origin) -> Self {
        let first_line = text.split('\n').next().unwrap_or_default();
        let declared = match first_line
            .trim_start_matches('"')
            .as_bytes()
            .split_at_checked(4)
        {
            Some((key, &[delimiter, ref padding @ ..]))
                if key.eq_ignore_ascii_case(b"sep=")
                    && (delimiter == b'\t' || delimiter.is_ascii_punctuation())
                    && delimiter != b'"'
                    && padding.iter().all(|byte| b",;\t\" ".contains(byte)) =>
            {
                Some(delimiter)
            }
            _ => None,
        };
        let known = option.map(Delimiter::byte).or(declared);
        let delimiter = known.unwrap_or_else(|| likeliest_delimiter(&text, origin));
        Self {
            start: declared.map_or(0, |_| first_line.len()),
            text,
            delimiter,
            is_declared: known.is_some(),
        }
    }

    pub(crate) fn has_sep_line(&self) -> bool {
        self.start > 0
    }

    /// In a file of one column, a comma belongs to its number. Returns the first line that has one.
    pub(crate) fn keep_commas_in_numbers(&mut self) -> Option<u32> {
        if self.is_declared || self.delimiter != b',' {
            return None;
        }
        let is_whole = |line: &str| !line.ends_with(',') && is_number(line);
        let mut lines = (1..)
            .zip(self.text.lines().map(trim))
            .filter(|(_, line)| line.contains(',') && !line.starts_with("# "));
        let (first, _) = lines.clone().next()?;
        lines.all(|(_, line)| is_whole(line)).then(|| {
            self.delimiter = NO_DELIMITER;
            first
        })
    }

    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.delimiter, b',' | NO_DELIMITER)
    }

    pub(crate) fn cursor(&self) -> Cursor<'_> {
        Cursor {
            rest: &self.text[self.start..],
            line: 1,
            delimiter: self.delimiter,
        }
    }
}

fn likeliest_delimiter(text: &str, origin: &Origin) -> u8 {
    let fits = b",|;\t".map(|delimiter| (Fit::of(text, delimiter, origin), delimiter));
    // The last of equals wins, since commas also occur within numbers.
    fits.into_iter()
        .filter(|&(fit, _)| fit != Fit::default())
        .max_by_key(|&(fit, _)| fit)
        .map_or(b',', |(_, delimiter)| delimiter)
}

/// How well a delimiter splits the first rows. Earlier fields weigh more.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// It splits more than a title.
    makes_a_table: bool,
    /// The most usual headers that it lays bare in one row.
    headers: usize,
    /// The most rows that it splits into equally many cells.
    even_rows: usize,
}

impl Fit {
    fn of(text: &str, delimiter: u8, origin: &Origin) -> Self {
        let cursor = sheet::Cursor::Text(Cursor {
            rest: text,
            line: 1,
            delimiter,
        });
        let (mut rows, _) = Rows { cursor, origin }.first();
        // Split at its comma, `1;2,5` is not a row of two cells.
        let is_torn = |row: &Row<'_>| {
            let mut pairs = row
                .cells
                .iter()
                .flat_map(|cell| cell.text.as_bytes().windows(2));
            delimiter == b','
                && pairs.any(|pair| {
                    matches!(
                        pair,
                        [b';' | b'\t', b'0'..=b'9'] | [b'0'..=b'9', b';' | b'\t']
                    )
                })
        };
        rows.retain(|row| row.fields > Some(1) && !is_torn(row));
        let headers = |row: &Row<'_>| {
            let is_in_row = |role: &&Role| {
                row.cells
                    .iter()
                    .take(50)
                    .any(|cell| role.is_named(&cell.text))
            };
            Role::ALL.iter().filter(is_in_row).count()
        };
        let alike = |row: &Row<'_>| {
            rows.iter()
                .filter(|other| other.fields == row.fields)
                .count()
        };
        let headers = rows.iter().map(headers).max().unwrap_or(0);
        Self {
            makes_a_table: rows.len() > 1 || headers > 2,
            headers,
            even_rows: rows.iter().map(alike).max().unwrap_or(0),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Cursor<'a> {
    rest: &'a str,
    line: u32,
    delimiter: u8,
}

impl<'a> Cursor<'a> {
    pub(crate) fn next(&mut self, row: &mut Row<'a>, origin: &Origin) -> Result<bool, Error> {
        if self.rest.is_empty() {
            return Ok(false);
        }
        row.line = self.line;
        for column in 0..limits::COLUMNS {
            let at = Position {
                line: row.line,
                column,
            };
            let text = self
                .quoted_field(at, origin)?
                .unwrap_or_else(|| Cow::Borrowed(self.bare_field()));
            if !text.is_empty() {
                row.cells.push(Cell {
                    at,
                    text,
                    is_typed: false,
                });
            }
            let end = self.rest.bytes().next();
            self.rest = self.rest.get(1..).unwrap_or_default();
            if matches!(end, None | Some(b'\n')) {
                self.line += 1;
                row.fields = Some(column + 1);
                row.is_unfinished = end.is_none();
                return Ok(true);
            }
        }
        Err(origin.error_on(
            row.line,
            "there are more columns than the limit of 100,000 participants allows",
        ))
    }

    fn field_length(&self, text: &str) -> usize {
        text.bytes()
            .position(|byte| byte == self.delimiter || byte == b'\n')
            .unwrap_or(text.len())
    }

    fn bare_field(&mut self) -> &'a str {
        let (field, rest) = self.rest.split_at(self.field_length(self.rest));
        self.rest = rest;
        trim(field)
    }

    /// Returns `None` if the field is not in quotes.
    fn quoted_field(
        &mut self,
        at: Position,
        origin: &Origin,
    ) -> Result<Option<Cow<'a, str>>, Error> {
        let Some(inside) = self.rest.trim_start_matches(' ').strip_prefix('"') else {
            return Ok(None);
        };
        let unclosed = || {
            origin.error_at(
                at,
                "a quote opens here and is not closed at the end of the cell",
            )
        };
        let mut end = inside.find('"').ok_or_else(unclosed)?;
        while inside[end + 1..].starts_with('"') {
            end += 2 + inside[end + 2..].find('"').ok_or_else(unclosed)?;
        }
        let (field, after) = (&inside[..end], &inside[end + 1..]);
        let (padding, rest) = after.split_at(self.field_length(after));
        if !trim(padding).is_empty() {
            // Text that merely begins with a quotation, as in: "Big" lab
            return if self.field_length(field) == field.len() {
                Ok(None)
            } else {
                Err(unclosed())
            };
        }
        self.rest = rest;
        self.line += field.matches('\n').count() as u32;
        let field = trim(field);
        Ok(Some(if field.contains('"') {
            field.replace("\"\"", "\"").into()
        } else {
            field.into()
        }))
    }
}

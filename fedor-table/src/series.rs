//! One column of values: a sample to test, or one participant's demand over time.

use crate::{
    DecimalMark, Error, FileOptions, Label, Reading, Source, TableOptions,
    error::Origin,
    evidence::Hints,
    header::{best_header, first_full_row, is_total},
    layout,
    names::trim,
    number::{Numbers, is_failed_number, is_number},
    output::quoted,
    rounds::RoundColumn,
    sheet::{Content, Row, Sheet},
    tally::no_round,
};

/// A column of values.
#[derive(Debug, Clone)]
pub struct Series {
    origin: Origin,
    entries: Vec<Entry>,
    reading: Reading,
    notes: Vec<String>,
}

/// One round of a [`Series`].
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    label: Option<Label>,
    value: Option<f64>,
    line: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Sample,
    Rounds,
}

impl Series {
    /// Reads one participant's rounds in playing order: `round,value`, or one value a line.
    ///
    /// The header is optional. An empty value means absent, and so does an empty line before the
    /// last value of a file without rounds.
    ///
    /// # Errors
    ///
    /// If the file is empty, malformed or ambiguous, or has a round twice.
    pub fn read(source: Source, options: &TableOptions) -> Result<Self, Error> {
        Self::parse(source, options, Purpose::Rounds, Reading::default())?.unless_empty()
    }

    /// Reads a sample: one value a line, or the value column of a table.
    ///
    /// The header is optional. Empty lines are skipped, so every entry has a value and no label.
    ///
    /// # Errors
    ///
    /// If the file is empty, malformed or ambiguous.
    pub fn read_sample(source: Source, options: &FileOptions) -> Result<Self, Error> {
        let options = TableOptions {
            file: options.clone(),
            ..TableOptions::default()
        };
        Self::parse(source, &options, Purpose::Sample, Reading::default())?.unless_empty()
    }

    /// The entries.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// What was assumed or left out, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Names a line for a message, as [`Reports::place`](crate::Reports::place) does.
    pub fn place(&self, line: u32) -> String {
        self.origin.place(line)
    }

    fn unless_empty(self) -> Result<Self, Error> {
        if self.entries.is_empty() {
            Err(self.origin.error("there are no values"))
        } else {
            Ok(self)
        }
    }

    fn parse(
        source: Source,
        options: &TableOptions,
        purpose: Purpose,
        remembered: Reading,
    ) -> Result<Self, Error> {
        let mut notes = Vec::new();
        let fits = |rows: &[Row<'_>]| {
            rows.iter()
                .flat_map(|row| &row.cells)
                .any(|cell| is_number(&cell.text))
        };
        let mut sheet = Sheet::open(source, &options.file, fits, &mut notes)?;
        let mut first_comma = None;
        if let Content::Text(text) = &mut sheet.content
            && (purpose == Purpose::Sample || options.file.decimal != Some(DecimalMark::Point))
        {
            first_comma = text.keep_commas_in_numbers();
        }
        let origin = &sheet.origin;
        let (header, round_column, value_column) =
            find_columns(&sheet.first_rows()?, options, purpose, origin)?;
        if let (Some(line), Purpose::Rounds, 0, None) =
            (first_comma, purpose, header.line, options.file.decimal)
        {
            let cause = "the comma is ambiguous: pass --delimiter comma for a round and a value, or --decimal comma for one value";
            return Err(origin.error_on(line, cause));
        }
        if let Some(cell) = header
            .get(value_column)
            .filter(|_| !layout::wanted(options)[2].is_in(&header))
        {
            notes.push(origin.note(format!(
                "{} on {} is read as the header",
                quoted(&cell.text),
                origin.line(header.line)
            )));
        }

        let (mut numbers, mut rounds, mut rows) =
            (Numbers::default(), RoundColumn::default(), Vec::new());
        sheet.rows().below(&header, |row| {
            if row.cells.len() > 1 && is_total(&row.cells[0].text) {
                notes.push(origin.note(format!("left out as a total: {}", origin.line(row.line))));
                return Ok(());
            }
            let (round, value) = (
                round_column.and_then(|column| row.get(column)),
                row.get(value_column),
            );
            if let Some(stray) = row
                .cells
                .iter()
                .find(|cell| header.line == 0 && cell.at.column > value_column)
            {
                return Err(origin.error_at(stray.at, "this line has more cells than the first"));
            }
            if let Some(value) = value {
                numbers.push(value, origin)?;
                if round_column.is_some() && round.is_none() {
                    return Err(no_round(value, origin));
                }
            }
            if round.or(value).is_some() {
                rows.push((
                    round.map(|cell| rounds.push(cell)),
                    value.is_some(),
                    row.line,
                ));
            }
            Ok(())
        })?;
        let hints = Hints {
            option: options.file.decimal,
            remembered: remembered.decimal,
            usual: sheet.usual_mark(),
        };
        let (values, decimal) = numbers.finish(hints, origin)?;
        let mut reading = Reading {
            decimal,
            ..remembered
        };
        let schedule = rounds.schedule(&sheet, options, &mut reading, &mut notes)?;

        let mut values = values.into_iter();
        let mut placed = Vec::with_capacity(rows.len());
        for (spelling, has_value, line) in rows {
            let place = spelling.map(|spelling| schedule.places[spelling as usize] as usize);
            let label = place.map(|place| schedule.labels[place].clone());
            placed.push((
                place,
                Entry {
                    label,
                    value: if has_value { values.next() } else { None },
                    line,
                },
            ));
        }
        placed.sort_by_key(|&(place, _)| place);
        if let Some([(_, first), (_, second)]) = placed
            .windows(2)
            .find(|pair| pair[0].0.is_some() && pair[0].0 == pair[1].0)
        {
            let cause = format!(
                "a second row for this round; the first is on {}",
                origin.line(first.line)
            );
            return Err(origin.error_on(second.line, cause));
        }
        let mut entries: Vec<_> = placed.into_iter().map(|(_, entry)| entry).collect();
        if purpose == Purpose::Rounds && round_column.is_none() {
            entries = with_absences(entries, &sheet, header.line)?;
        }
        Ok(Self {
            origin: origin.clone(),
            entries,
            reading,
            notes,
        })
    }
}

/// The header, whose line is 0 if there is none, and the columns of the rounds and the values.
fn find_columns<'a>(
    rows: &[Row<'a>],
    options: &TableOptions,
    purpose: Purpose,
    origin: &Origin,
) -> Result<(Row<'a>, Option<u32>, u32), Error> {
    let [round, _, value] = layout::wanted(options);
    // A word further down is a bad value, not a header that hides the values above it.
    let is_data = |row: &Row<'_>| row.cells.iter().any(|cell| is_number(&cell.text));
    let above = &rows[..rows.iter().position(is_data).unwrap_or(rows.len())];
    let header = best_header(above, &[round, value]).or(above.last().filter(|row| {
        // Without a value, "2025-01-06," is an absence and "NaN" a mistake.
        row.cells.iter().all(|cell| !is_failed_number(&cell.text))
    }));
    let shape = header.unwrap_or_else(|| first_full_row(rows));
    let columns: Vec<_> = shape.cells.iter().map(|cell| cell.at.column).collect();
    let named_round = if purpose == Purpose::Rounds {
        round.find(shape, origin)?
    } else {
        None
    };
    let (round_column, value_column) = match (value.find(shape, origin)?, &columns[..], purpose) {
        (Some(value), ..) => (named_round, value),
        (None, &[only], Purpose::Rounds)
            if header.is_none() && shape.fields == Some(2) && only == 0 =>
        {
            (Some(0), 1)
        }
        (None, &[only], _) if named_round.is_none() => (None, only),
        (None, &[left, right], Purpose::Rounds) if named_round == Some(right) => {
            (named_round, left)
        }
        (None, &[left, right], Purpose::Rounds) => (Some(left), right),
        _ => return Err(value.missing(shape, origin)),
    };
    Ok((
        header.cloned().unwrap_or_default(),
        round_column,
        value_column,
    ))
}

/// Adds an absence for each empty line between the header and the last value.
fn with_absences(
    present: Vec<Entry>,
    sheet: &Sheet,
    header_line: u32,
) -> Result<Vec<Entry>, Error> {
    /// As many rows as a spreadsheet has; a sparse sheet can claim billions.
    const MOST_ABSENCES: usize = 1 << 20;
    let last = present.last().map_or(0, |entry| entry.line);
    if (last as usize).saturating_sub(present.len()) > MOST_ABSENCES {
        return Err(sheet
            .origin
            .error("there are more than a million empty lines"));
    }
    let mut present = present.into_iter().peekable();
    let comments = sheet.comment_lines();
    let lines = (header_line + 1..=last).filter(|line| comments.binary_search(line).is_err());
    Ok(lines
        .map(|line| {
            present
                .next_if(|entry| entry.line == line)
                .unwrap_or(Entry {
                    label: None,
                    value: None,
                    line,
                })
        })
        .collect())
}

impl Entry {
    /// The round's label, if the file has a round column.
    pub fn label(&self) -> Option<&Label> {
        self.label.as_ref()
    }

    /// The value, which is finite, or `None` for absent.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// The line of the file or the row of the sheet, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }
}

/// Reads a [`Series`] line by line, as it is typed or piped in.
///
/// ```
/// let mut series = fedor_table::LiveSeries::new("standard input", &Default::default());
/// assert_eq!(series.push("round,value")?, None);
/// assert_eq!(series.push("1,0.5")?.unwrap().value(), Some(0.5));
/// assert_eq!(series.push("2,")?.unwrap().value(), None);
/// # Ok::<(), fedor_table::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LiveSeries {
    origin: Origin,
    options: TableOptions,
    header: String,
    reading: Reading,
    line: u32,
    has_begun: bool,
}

impl LiveSeries {
    /// Starts a series that messages call `name`.
    pub fn new(name: &str, options: &TableOptions) -> Self {
        let mut options = options.clone();
        options.file.encoding = None;
        Self {
            origin: Origin::file(name),
            options,
            header: String::new(),
            reading: Reading::default(),
            line: 0,
            has_begun: false,
        }
    }

    /// Takes the next line, and returns its entry unless it is the header. An empty line means absent.
    ///
    /// # Errors
    ///
    /// If the line is malformed or ambiguous. The series can carry on after that.
    pub fn push(&mut self, text: &str) -> Result<Option<Entry>, Error> {
        self.line = self.line.saturating_add(1);
        let (text, line) = (text.trim_end_matches(['\r', '\n']), self.line);
        if trim(text).is_empty() {
            return Ok(Some(Entry {
                label: None,
                value: None,
                line,
            }));
        }
        // Each line is read as a file of its own under the header, so both ways agree.
        let origin = self.origin.clone().on_line(line);
        let source = Source {
            origin,
            bytes: format!("{}{text}\n", self.header).into(),
        };
        let mut series = Series::parse(source, &self.options, Purpose::Rounds, self.reading)?;
        let entry = series.entries.pop().map(|entry| Entry { line, ..entry });
        if entry.is_none() {
            if self.has_begun {
                return Err(self
                    .origin
                    .error_on(line, format!("{} is not a number", quoted(text))));
            }
            self.header = format!("{text}\n");
        }
        (self.reading, self.has_begun) = (series.reading, true);
        Ok(entry)
    }
}

//! Results on standard output, and notes on standard error.

mod file;
mod grid;
mod json;
mod records;
mod rounds;

use std::{
    fmt::Display,
    io::{self, BufWriter, StdoutLock, Write},
};

use fedor_table::terminal_safe;

pub(crate) use self::{
    file::{make_folder, write_file},
    grid::Grid,
    records::{Field, Records},
    rounds::RoundPrinter,
};
use crate::{chart::grouped, failure::Result};

const LINE_WIDTH: usize = 96;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    Table,
    /// For spreadsheets and scripts
    Csv,
    /// For programs
    Json,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct Output {
    /// How to print the result
    #[arg(long, value_enum, default_value_t = Format::Table)]
    pub(crate) format: Format,
}

pub(crate) type Stdout = BufWriter<StdoutLock<'static>>;

impl Output {
    /// Prints the records as CSV or JSON, or else whatever `for_people` writes.
    pub(crate) fn print(
        self,
        records: &Records,
        for_people: impl FnOnce(&mut Stdout) -> io::Result<()>,
    ) -> Result {
        print(|out| match self.format {
            Format::Table => for_people(out),
            Format::Csv => records.write_csv(out),
            Format::Json => records.write_json(out),
        })
    }
}

pub(crate) fn stdout() -> Stdout {
    BufWriter::new(io::stdout().lock())
}

pub(crate) fn print(write: impl FnOnce(&mut Stdout) -> io::Result<()>) -> Result {
    let mut out = stdout();
    write(&mut out)?;
    Ok(out.flush()?)
}

pub(crate) fn note(remark: impl Display) {
    // A note that cannot be shown is no reason to stop.
    let _ = writeln!(io::stderr(), "note: {}", terminal_safe(&remark.to_string()));
}

/// Writes prose, broken into lines between words.
pub(crate) fn paragraph(out: &mut impl Write, text: &str) -> io::Result<()> {
    let mut width = 0;
    for word in terminal_safe(text).split(' ') {
        let length = word.chars().count();
        if width > 0 {
            let fits = width + length <= LINE_WIDTH;
            out.write_all(if fits { b" " } else { b"\n" })?;
            width *= usize::from(fits);
        }
        out.write_all(word.as_bytes())?;
        width += length + 1;
    }
    writeln!(out)
}

/// `1 round`, `15,831 rounds`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count as f64, 0),
        if count == 1 { "" } else { "s" }
    )
}

/// `12.3%` for 0.123.
pub(crate) fn percent(fraction: f64, decimals: usize) -> String {
    format!("{}%", grouped(100.0 * fraction, decimals))
}

/// A rounded number that shows its sign, unless it rounds to zero.
pub(crate) fn signed(number: f64, decimals: usize) -> String {
    let digits = grouped(number, decimals);
    let is_positive = number > 0.0 && digits.contains(|digit| matches!(digit, '1'..='9'));
    if is_positive {
        format!("+{digits}")
    } else {
        digits
    }
}

/// The shortest text that reads back as the same number.
pub(crate) fn exact(number: f64) -> String {
    if number == 0.0 || (1e-7..1e16).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// How many decimals show amounts of about this size to four digits.
pub(crate) fn decimals_for(size: f64) -> usize {
    if size > 0.0 {
        (3.0 - size.log10().floor()).clamp(0.0, 15.0) as usize
    } else {
        0
    }
}

/// How many decimals show amounts of these slots' weight.
pub(crate) fn weight_decimals(slots: &fedor_core::Slots) -> usize {
    decimals_for(slots.weights()[slots.count() - 1]).saturating_sub(2)
}

/// The first `most` names, and a count of the rest.
pub(crate) fn listed<'a>(mut names: impl Iterator<Item = &'a str>, most: usize) -> String {
    let shown = names.by_ref().take(most).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!(
            [3.0, 0.25, 1e300, -2e-9].map(exact),
            ["3", "0.25", "1e300", "-2e-9"]
        );
        assert_eq!(
            [1.26, 0.04, -0.04].map(|x| signed(x, 1)),
            ["+1.3", "0.0", "0.0"]
        );
        assert_eq!([12_345.0, 666.0, 0.5].map(decimals_for), [0, 1, 4]);
        assert_eq!(
            [1, 1500].map(|n| counted(n, "round")),
            ["1 round", "1,500 rounds"]
        );
    }

    #[test]
    fn prose_breaks_between_words() {
        let mut out = Vec::new();
        paragraph(&mut out, &["seven77"; 13].join(" ")).unwrap();
        assert_eq!(
            out,
            format!("{}\nseven77\n", ["seven77"; 12].join(" ")).as_bytes()
        );
    }
}

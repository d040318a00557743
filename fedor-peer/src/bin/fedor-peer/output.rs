//! Results on standard output, and notes on standard error.

use std::{
    fmt::Display,
    io::{self, Write},
};

use fedor_peer::Group;
use fedor_pool::{Entry, ledger::StoredRound};
use fedor_table::{csv_safe, terminal_safe};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Table,
    Csv,
    Json,
}

/// A peer carries on even if nobody reads its notes.
pub(crate) fn note(remark: impl Display) {
    let line = format!("{}\n", terminal_safe(&remark.to_string()));
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Prints a result that is one record.
pub(crate) fn print_record(format: Format, fields: &[(&str, Value)]) -> io::Result<()> {
    let names = || fields.iter().map(|(name, _)| *name);
    let text = match format {
        Format::Table => {
            let width = names().map(str::len).max().unwrap_or(0);
            let line = |(name, value): &(&str, Value)| {
                let (name, value) = (name.replace('_', " "), plain(value));
                let value = if value.is_empty() { "none" } else { &value };
                format!("{name:width$}  {}\n", terminal_safe(value))
            };
            fields.iter().map(line).collect()
        }
        Format::Csv => csv_line(names()) + &csv_line(fields.iter().map(|(_, value)| plain(value))),
        Format::Json => {
            json_object(
                fields
                    .iter()
                    .map(|(name, value)| (*name, value.to_string())),
            ) + "\n"
        }
    };
    io::stdout().write_all(text.as_bytes())
}

const COLUMNS: [&str; 8] = [
    "round",
    "slot",
    "participant",
    "weight",
    "value",
    "percentile",
    "score",
    "replaced",
];

/// Prints rounds one at a time, as they are decided.
pub(crate) struct RoundPrinter {
    format: Format,
    name_width: usize,
}

impl RoundPrinter {
    /// Prints the header.
    pub(crate) fn start(format: Format, group: &Group) -> io::Result<Self> {
        let widths = group.members().iter().map(|member| member.name().width());
        let printer = Self {
            format,
            name_width: widths.fold("participant".len(), usize::max),
        };
        let header = match format {
            Format::Table => printer.table_line(
                [
                    "round",
                    "slot",
                    "participant",
                    "weight",
                    "percentile",
                    "score",
                    "",
                ]
                .map(str::to_owned),
            ),
            Format::Csv => csv_line(COLUMNS),
            Format::Json => String::new(),
        };
        io::stdout().write_all(header.as_bytes())?;
        Ok(printer)
    }

    pub(crate) fn print(&self, round: &StoredRound) -> io::Result<()> {
        let winners = (1..).zip(round.allocation().winners());
        let rows = winners.map(|(slot, entry)| cells(round, slot, entry));
        let text = match self.format {
            Format::Table => rows.map(|row| self.table_row(&row)).collect(),
            Format::Csv => rows.map(|row| csv_line(row.iter().map(plain))).collect(),
            Format::Json => {
                let object = |row: [Value; 8]| {
                    json_object(
                        COLUMNS
                            .into_iter()
                            .zip(row.map(|cell| cell.to_string()))
                            .skip(1),
                    )
                };
                let winners: Vec<String> = rows.map(object).collect();
                let fields = [
                    Some(("round", json!(round.label()).to_string())),
                    round
                        .void_reason()
                        .map(|reason| ("void", json!(reason).to_string())),
                    Some(("winners", format!("[{}]", winners.join(",")))),
                ];
                json_object(fields.into_iter().flatten()) + "\n"
            }
        };
        io::stdout().write_all(text.as_bytes())
    }

    fn table_row(
        &self,
        [round, slot, name, weight, _, percentile, score, replaced]: &[Value; 8],
    ) -> String {
        let short = |number: &Value| format!("{:.3}", number.as_f64().unwrap_or(f64::NAN));
        let remark = if *replaced == true { "replaced" } else { "" };
        self.table_line([
            plain(round),
            plain(slot),
            plain(name),
            plain(weight),
            short(percentile),
            short(score),
            remark.to_owned(),
        ])
    }

    fn table_line(
        &self,
        [round, slot, name, weight, percentile, score, remark]: [String; 7],
    ) -> String {
        let padding = " ".repeat(self.name_width.saturating_sub(name.width()));
        let line = format!(
            "{round:>5}  {slot:>4}  {name}{padding}  {weight:>6}  {percentile:>10}  {score:>5}  {remark}"
        );
        format!("{}\n", line.trim_end())
    }
}

fn cells(round: &StoredRound, slot: u32, entry: &Entry) -> [Value; 8] {
    [
        json!(round.label()),
        json!(slot),
        json!(entry.name()),
        json!(entry.weight()),
        json!(entry.value()),
        json!(entry.percentile().get()),
        json!(entry.score()),
        json!(entry.is_replaced()),
    ]
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join("; "),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or(f64::NAN).to_string(),
        other => other.to_string(),
    }
}

fn csv_line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = cells.into_iter().map(|cell| {
        let text = csv_safe(cell.as_ref());
        // Semicolons too: a spreadsheet that splits there would start a new cell.
        if text.contains([',', '"', ';']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text.into_owned()
        }
    });
    quoted.collect::<Vec<_>>().join(",") + "\n"
}

/// Joins values that are JSON already, keeping their order.
fn json_object<'a>(fields: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let fields = fields
        .into_iter()
        .map(|(name, json)| format!("\"{name}\":{json}"));
    format!("{{{}}}", fields.collect::<Vec<_>>().join(","))
}

//! The readers, tried from outside as a program would use them.

mod ambiguity;
mod bad_input;
mod columns;
mod forms;
mod limits;
mod properties;
mod saving;
mod workbooks;

use std::fmt::Debug;

use fedor_table::{Error, Reading, Reports, Source, TableOptions};

fn source(file: impl Into<Vec<u8>>) -> Source {
    Source::from_bytes("demand", file)
}

/// Options as they are typed, though every value is one word.
fn options(flags: &str) -> TableOptions {
    let mut options = TableOptions::default();
    for pair in flags.split_whitespace().collect::<Vec<_>>().chunks(2) {
        let word = pair[1].to_owned();
        match pair[0] {
            "--layout" => options.layout = Some(word.parse().unwrap()),
            "--round-column" => options.round_column = Some(word),
            "--participant-column" => options.participant_column = Some(word),
            "--value-column" => options.file.value_column = Some(word),
            "--ignore-column" => options.ignore_column.push(word),
            "--date-order" => options.date_order = Some(word.parse().unwrap()),
            "--labels" => options.labels = Some(word.parse().unwrap()),
            "--sheet" => options.file.sheet = Some(word),
            "--delimiter" => options.file.delimiter = Some(word.parse().unwrap()),
            "--encoding" => options.file.encoding = Some(word),
            "--decimal" => options.file.decimal = Some(word.parse().unwrap()),
            flag => panic!("unknown flag {flag}"),
        }
    }
    options
}

fn read(file: impl Into<Vec<u8>>, flags: &str) -> Result<Reports, Error> {
    Reports::read(source(file), &options(flags), Reading::default())
}

/// The rounds in playing order, each with its reports by name: `1: a=2 b=3 | 2: a=4`.
fn summary(reports: &Reports) -> String {
    let rounds = reports.rounds().map(|round| {
        let mut reports: Vec<_> = round
            .reports()
            .map(|r| format!("{}={}", r.participant(), r.value()))
            .collect();
        reports.sort();
        format!("{}: {}", round.label(), reports.join(" "))
    });
    rounds.collect::<Vec<_>>().join(" | ")
}

/// Returns the notes.
#[track_caller]
fn assert_reads(file: impl Into<Vec<u8>>, flags: &str, expected: &str) -> String {
    let file = file.into();
    let shown = String::from_utf8_lossy(&file[..file.len().min(200)]).into_owned();
    match read(file, flags) {
        Ok(reports) => {
            assert_eq!(summary(&reports), expected, "from {shown:?}");
            reports.notes().join("\n")
        }
        Err(error) => panic!("{error}\nfrom {shown:?}"),
    }
}

#[track_caller]
fn assert_refused(result: Result<impl Debug, Error>, phrases: &[&str]) {
    let error = result.expect_err("the input should be refused");
    assert!(error.is_bad_input());
    for phrase in phrases {
        assert!(
            error.to_string().contains(phrase),
            "no {phrase:?} in: {error}"
        );
    }
}

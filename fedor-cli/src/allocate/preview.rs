//! Who is missing from a round that is about to become history.

use std::{
    collections::HashSet,
    io::{self, IsTerminal, Write},
};

use fedor_table::{Round, terminal_safe};

use crate::{
    failure::{Failure, Result},
    output::{Grid, Output, Records, counted, listed, note},
};

/// Beyond this many absentees, a dry run counts them without naming them.
const MOST_NAMED: usize = 1000;

#[derive(Debug)]
pub(super) struct Absences<'a> {
    everyone: Vec<&'a str>,
}

impl<'a> Absences<'a> {
    pub(super) fn among(names: &[&'a str]) -> Self {
        let mut everyone = names.to_vec();
        everyone.sort_unstable();
        Self { everyone }
    }

    fn from(&self, round: &Round<'_>, most: usize) -> String {
        let present: HashSet<&str> = round.reports().map(|report| report.participant()).collect();
        let absent = self
            .everyone
            .iter()
            .copied()
            .filter(|name| !present.contains(name));
        listed(absent, most)
    }

    /// The result of `--dry-run`.
    pub(super) fn print(&self, output: Output, new: &[Round<'_>], stored: usize) -> Result {
        let mut records = Records::new(["round", "reports", "absent"]);
        let mut grid = Grid::new(["round", ">reports", "absent"]);
        for round in new {
            let (label, reports) = (round.label().as_str(), round.reports().len());
            let absent = self.from(round, MOST_NAMED);
            grid.push([
                label,
                &reports.to_string(),
                if absent.is_empty() { "-" } else { &absent },
            ]);
            records.push([label.into(), reports.into(), absent.into()]);
        }
        output.print(&records, |out| {
            if !new.is_empty() {
                grid.write(out)?;
                writeln!(out)?;
            }
            let (new, stored) = (
                counted(new.len() as u64, "new round"),
                counted(stored as u64, "round"),
            );
            writeln!(
                out,
                "Dry run: {new} would be played, with {stored} stored already. Nothing was changed."
            )
        })
    }

    /// Asks a person before a round with absentees is stored, and tells a script.
    pub(super) fn confirm(&self, last: &Round<'_>) -> Result {
        let absent = self.from(last, 8);
        if absent.is_empty() {
            return Ok(());
        }
        let gap = format!(
            "the last round, {}, has no report from {absent}",
            last.label()
        );
        let remedy =
            "--dry-run shows absences beforehand, and --through ROUND stops at a finished round";
        if !(io::stdin().is_terminal() && io::stderr().is_terminal()) {
            note(format!("{gap}; {remedy}"));
            return Ok(());
        }
        write!(
            io::stderr(),
            "Careful: {}. Store it for good? [y/N] ",
            terminal_safe(&gap)
        )?;
        let mut answer = String::new();
        let _ = io::stdin().read_line(&mut answer);
        match answer.trim().to_lowercase().as_str() {
            "y" | "yes" => Ok(()),
            _ => Err(Failure::input(format!("nothing was stored; {remedy}"))),
        }
    }
}

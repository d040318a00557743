//! Holds the rounds of a table against those that a ledger has stored.

use std::collections::BTreeMap;

use fedor_pool::ledger::{Ledger, StoredRound};
use fedor_table::{Label, LabelKind, Reports, Round};

use crate::{
    failure::{Failure, Result},
    ledger_file::LedgerFile,
    output::exact,
};

/// Passes each round that is stored already to `on_stored`, and returns the rest, which all come
/// after the ledger's last.
pub(super) fn new_rounds<'r, 't>(
    file: LedgerFile<'_>,
    ledger: &Ledger,
    table: &Reports,
    rounds: &'r [Round<'t>],
    mut on_stored: impl FnMut(&StoredRound) -> Result,
) -> Result<&'r [Round<'t>]> {
    let Some(last) = file.check(ledger.last_round())? else {
        return Ok(rounds);
    };
    let kind = file
        .reading(ledger)?
        .label_kind()
        .or(table.reading().label_kind());
    let last_label = Label::from_canonical(kind.unwrap_or(LabelKind::Text), last.label());
    let Some(last_label) = last_label
        .ok()
        .filter(|_| kind == table.reading().label_kind())
    else {
        return Err(Failure::input(format!(
            "the table's rounds are not of the same kind as the ledger's, whose last is {:?}",
            last.label()
        )));
    };
    let too_early = |round: &Round<'_>| {
        Failure::input(format!(
            "{}: round {} is new, but falls before the last stored round, {last_label}. Nothing was \
             changed: --from ROUND skips what lies before a round, and --dry-run tries that out",
            table.place(first_line(round)),
            round.label()
        ))
    };

    let mut first_new: Option<usize> = None;
    for (index, round) in rounds.iter().enumerate() {
        // With no lock held, another writer may have gone past `last` by now.
        let stored = file.check(ledger.round(round.label().as_str()))?;
        match (
            stored.filter(|stored| stored.position() <= last.position()),
            first_new,
        ) {
            (Some(_), Some(new)) => return Err(too_early(&rounds[new])),
            (Some(stored), None) => {
                check_unchanged(table, round, &stored, rounds.get(index + 1))?;
                on_stored(&stored)?;
            }
            (None, _) if *round.label() < last_label => return Err(too_early(round)),
            (None, _) => first_new = first_new.or(Some(index)),
        }
    }
    Ok(&rounds[first_new.unwrap_or(rounds.len())..])
}

fn first_line(round: &Round<'_>) -> u32 {
    round
        .reports()
        .map(|report| report.line())
        .min()
        .unwrap_or(1)
}

fn check_unchanged(
    table: &Reports,
    round: &Round<'_>,
    stored: &StoredRound,
    next: Option<&Round<'_>>,
) -> Result {
    let entries = stored.allocation().entries().iter();
    let mut unmatched: BTreeMap<&str, f64> =
        entries.map(|entry| (entry.name(), entry.value())).collect();
    let changed = round.reports().find_map(|report| {
        let (name, now) = (report.participant(), report.value());
        let was = unmatched.remove(name);
        (was != Some(now)).then_some((report.line(), name, was, Some(now)))
    });
    let gone = || {
        unmatched
            .first_key_value()
            .map(|(&name, &was)| (first_line(round), name, Some(was), None))
    };
    let Some((line, name, was, now)) = changed.or_else(gone) else {
        return Ok(());
    };

    let shown = |value: Option<f64>| value.map_or("no report".to_owned(), exact);
    let skip = next.map_or("ROUND".to_owned(), |next| next.label().to_string());
    Err(Failure::input(format!(
        "{}: round {} is stored with other reports: {name:?} has {} in the ledger and {} here. A stored \
         round is final, and nothing was changed: put the cell back, or carry on after it with --from \
         {skip} (--dry-run tries that out, and --through ROUND keeps an unfinished round from being stored)",
        table.place(line),
        round.label(),
        shown(was),
        shown(now),
    )))
}

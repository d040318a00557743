//! `allocate --ledger`: check everything, store it in one step, and only then print.

use std::io::{self, Write};

use fedor_pool::{
    Pool, Rules, Seed, Shares,
    ledger::{Keys, Ledger, LedgerError},
};
use fedor_table::{Reading, Reports, Round};

use super::{
    Options,
    columns::{COLUMNS, Columns},
    preview::Absences,
    reconcile,
};
use crate::{
    failure::{Failure, Result},
    ledger_file::{LedgerFile, READING},
    output::{self, RoundPrinter, counted, note},
    reports::{self, KnownNames},
};

pub(super) fn run(options: &Options, file: LedgerFile<'_>) -> Result {
    let demand = &options.demand;
    let ledger = match Ledger::open(file.0) {
        Err(LedgerError::NotFound) => None,
        opened => Some(file.check(opened)?),
    };
    let (mut pool, table) = match &ledger {
        Some(ledger) => {
            options.rules.check_against(ledger, demand)?;
            (
                file.check(ledger.pool())?,
                read_as_remembered(options, file, ledger)?,
            )
        }
        None => {
            let stand_in = Pool::new(options.rules.new_rules(demand)?, demand.open_seed());
            (stand_in, demand.read(&options.table, Reading::default())?)
        }
    };

    // All that can be refused is tried before a file is created, a lock held or a question asked.
    let rounds = options.range.select(&table)?;
    let (new, before) = match &ledger {
        Some(ledger) => {
            let new = reconcile::new_rounds(file, ledger, &table, &rounds, |_| Ok(()))?;
            (new, file.check(ledger.last_round())?)
        }
        None => (&rounds[..], None),
    };
    let members: Vec<String> = pool
        .participants()
        .map(|member| member.name().to_owned())
        .collect();
    let names = everyone(&members, &table, new)?;
    reports::check(&table, new, pool.rules(), names.len())?;
    let shares = demand.read_shares(&options.table.file, &names)?;
    if let Some(shares) = &shares {
        pool.set_shares(shares.clone())
            .map_err(|cause| demand.refuse_shares(cause))?;
    }
    if options.dry_run {
        return Absences::among(&names).print(options.output, new, rounds.len() - new.len());
    }
    if let (Some(last), None) = (new.last(), &options.range.through) {
        // Those who were absent from the round before as well may simply have left.
        let expected: Vec<&str> = match (new.len().checked_sub(2), &before) {
            (Some(previous), _) => new[previous]
                .reports()
                .map(|report| report.participant())
                .collect(),
            (None, Some(before)) => before
                .allocation()
                .entries()
                .iter()
                .map(|entry| entry.name())
                .collect(),
            (None, None) => names.clone(),
        };
        Absences::among(&expected).confirm(last)?;
    }

    let mut ledger =
        ledger.map_or_else(|| create(options, file, pool.rules(), pool.shares()), Ok)?;
    let printed = store(options, file, &mut ledger, &table, &rounds, shares)?;
    output::print(|out| out.write_all(&printed))
}

fn read_as_remembered(options: &Options, file: LedgerFile<'_>, ledger: &Ledger) -> Result<Reports> {
    let mut table = options.table.clone();
    let remembered = file
        .check(ledger.attachment(COLUMNS))?
        .filter(|_| Columns::given_in(&table).is_none());
    if let Some(json) = &remembered {
        let columns: Columns = serde_json::from_slice(json).map_err(|cause| file.damaged(cause))?;
        columns.apply_to(&mut table);
    }
    options.demand.read(&table, file.reading(ledger)?).inspect_err(|_| {
        if remembered.is_some() {
            note("the ledger remembers the layout and columns that were last named; --layout or any option that names a column replaces them all");
        }
    })
}

/// The pool's members and those who join in the new rounds.
fn everyone<'a>(
    members: &'a [String],
    table: &'a Reports,
    new: &[Round<'a>],
) -> Result<Vec<&'a str>> {
    let mut names: Vec<&str> = members.iter().map(String::as_str).collect();
    let known = KnownNames::new(names.iter().copied());
    let mut seen = vec![false; table.participants().len()];
    for report in new.iter().flat_map(Round::reports) {
        let is_first = !std::mem::replace(&mut seen[report.participant_index()], true);
        if is_first && !known.has(report.participant(), || table.place(report.line()))? {
            names.push(report.participant());
        }
    }
    Ok(names)
}

fn create(
    options: &Options,
    file: LedgerFile<'_>,
    rules: &Rules,
    shares: &Shares,
) -> Result<Ledger> {
    let seed = options
        .demand
        .seed
        .map_or_else(Seed::secret, |number| Ok(Seed::from_number(number)));
    let seed =
        seed.map_err(|cause| Failure::system(format!("cannot draw a secret seed: {cause}")))?;
    match Ledger::create(file.0, rules, Keys::Seed(seed), shares) {
        // Another writer came first.
        Err(LedgerError::AlreadyExists) => {
            let ledger = file.open()?;
            options.rules.check_against(&ledger, &options.demand)?;
            Ok(ledger)
        }
        created => file.check(created),
    }
}

/// Stores the new rounds, and returns what to print.
fn store(
    options: &Options,
    file: LedgerFile<'_>,
    ledger: &mut Ledger,
    table: &Reports,
    rounds: &[Round<'_>],
    shares: Option<Shares>,
) -> Result<Vec<u8>> {
    let mut printer = RoundPrinter::new(
        Vec::new(),
        options.output.format,
        ledger.rules(),
        !options.all,
    )?;
    let mut batch = file.check(ledger.write())?;
    // Another writer may have added rounds since they were last looked at.
    let new = reconcile::new_rounds(file, batch.ledger(), table, rounds, |stored| {
        Ok(printer.round(stored.label(), stored.allocation(), stored.void_reason())?)
    })?;
    let changes_shares = match shares {
        Some(shares) if shares != *file.check(batch.pool())?.shares() => {
            file.check(batch.set_shares(shares))?;
            true
        }
        _ => false,
    };
    for round in new {
        let label = round.label().as_str();
        printer.round(
            label,
            &file.check(batch.play(label, &reports::pairs(round)))?,
            None,
        )?;
    }
    let printed = printer.finish(file.check(batch.pool())?)?;
    if new.is_empty() && !changes_shares {
        note(format!(
            "{} holds all these rounds already",
            file.0.display()
        ));
        return Ok(printed);
    }

    file.check(batch.attach(READING, table.reading().to_string().as_bytes()))?;
    if let Some(columns) = Columns::given_in(&options.table) {
        file.check(batch.attach(
            COLUMNS,
            &serde_json::to_vec(&columns).map_err(io::Error::from)?,
        ))?;
    }
    file.check(batch.commit())?;
    let shares = if changes_shares {
        ", and new shares for every round not stored before"
    } else {
        ""
    };
    note(format!(
        "stored {} in {}{shares}",
        counted(new.len() as u64, "new round"),
        file.0.display()
    ));
    Ok(printed)
}

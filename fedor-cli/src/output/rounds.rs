//! Played rounds and the participants' totals, as `allocate` and `history` both print them.

use std::{
    collections::VecDeque,
    io::{self, Write},
};

use fedor_core::Share;
use fedor_pool::{Allocation, Entry, MechanismKind, Participant, Pool, Rules};

use super::{
    Field, Format, Grid, Records, counted, exact, json, paragraph, percent,
    records::{write_csv_row, write_json_object},
    signed, weight_decimals,
};
use crate::chart::grouped;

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

/// With more slots than this, the winners share one column.
const MOST_SLOT_COLUMNS: usize = 6;
/// A shortened table keeps this many rounds from the start, and this many from the end.
const KEPT_ROUNDS: (usize, usize) = (10, 50);

/// Takes rounds one at a time, and ends with the totals.
#[derive(Debug)]
pub(crate) struct RoundPrinter<W> {
    out: W,
    format: Format,
    slots: usize,
    shortened: bool,
    count: usize,
    grid: Grid,
    latest: VecDeque<Vec<String>>,
}

impl<W: Write> RoundPrinter<W> {
    /// A `shortened` table leaves out the middle of a long run of rounds.
    pub(crate) fn new(
        mut out: W,
        format: Format,
        rules: &Rules,
        shortened: bool,
    ) -> io::Result<Self> {
        match format {
            Format::Table => {}
            Format::Csv => writeln!(out, "{}", COLUMNS.join(","))?,
            Format::Json => write!(out, "{{\"rounds\":[")?,
        }
        let weights = rules.slots().weights();
        let mut headers = vec!["round".to_owned()];
        if weights.len() > MOST_SLOT_COLUMNS {
            headers.push("winners, best slot first".to_owned());
        } else {
            let header = |(slot, &weight)| format!("slot {slot} (weight {})", exact(weight));
            headers.extend((1..).zip(weights).map(header));
        }
        let (slots, grid) = (weights.len(), Grid::new(headers));
        Ok(Self {
            out,
            format,
            slots,
            shortened,
            count: 0,
            grid,
            latest: VecDeque::new(),
        })
    }

    pub(crate) fn round(
        &mut self,
        label: &str,
        allocation: &Allocation,
        void: Option<&str>,
    ) -> io::Result<()> {
        self.count += 1;
        let (out, winners) = (&mut self.out, allocation.winners());
        let mut rows = (1..)
            .zip(winners)
            .map(|(slot, winner)| fields(label, slot, winner));
        match self.format {
            Format::Csv => rows.try_for_each(|row| write_csv_row(out, &row)),
            Format::Json => {
                write!(
                    out,
                    "{}\n{{\"round\":",
                    if self.count == 1 { "" } else { "," }
                )?;
                json::write_text(out, label)?;
                if let Some(reason) = void {
                    write!(out, ",\"void\":")?;
                    json::write_text(out, reason)?;
                }
                write!(out, ",\"winners\":[")?;
                for (index, row) in rows.enumerate() {
                    out.write_all(if index == 0 { b"" } else { b"," })?;
                    write_json_object(out, &COLUMNS[1..], &row[1..])?;
                }
                write!(out, "]}}")
            }
            Format::Table => {
                self.add_row(label, winners, void);
                Ok(())
            }
        }
    }

    fn add_row(&mut self, label: &str, winners: &[Entry], void: Option<&str>) {
        let names = winners.iter().map(|winner| winner.name().to_owned());
        let mut row = vec![label.to_owned()];
        match void {
            Some(reason) => row.push(format!("(void: {reason})")),
            None if self.slots > MOST_SLOT_COLUMNS => {
                row.push(names.collect::<Vec<_>>().join(", "))
            }
            None => row.extend(
                names
                    .chain(std::iter::repeat("-".to_owned()))
                    .take(self.slots),
            ),
        }
        if !self.shortened || self.count <= KEPT_ROUNDS.0 {
            return self.grid.push(row);
        }
        if self.latest.len() == KEPT_ROUNDS.1 {
            self.latest.pop_front();
        }
        self.latest.push_back(row);
    }

    pub(crate) fn finish(mut self, pool: &Pool) -> io::Result<W> {
        let mut participants: Vec<&Participant> = pool.participants().collect();
        participants.sort_unstable_by_key(|participant| participant.name());
        match self.format {
            Format::Csv => {}
            Format::Json => {
                write!(self.out, "\n],\"participants\":")?;
                totals(pool, &participants).write_json(&mut self.out)?;
                writeln!(self.out, "}}")?;
            }
            Format::Table => {
                if self.shortened && self.count > KEPT_ROUNDS.0 + KEPT_ROUNDS.1 {
                    // Once something must go, a screenful is enough.
                    self.latest.drain(..KEPT_ROUNDS.1 - KEPT_ROUNDS.0);
                    let hidden = counted((self.count - 2 * KEPT_ROUNDS.0) as u64, "more round");
                    self.grid
                        .push([format!("… {hidden}: --all or --format csv shows them")]);
                }
                self.latest.into_iter().for_each(|row| self.grid.push(row));
                self.grid.write(&mut self.out)?;
                write_totals(&mut self.out, pool, &participants)?;
            }
        }
        Ok(self.out)
    }
}

fn fields(label: &str, slot: usize, winner: &Entry) -> [Field; 8] {
    [
        label.into(),
        slot.into(),
        winner.name().into(),
        winner.weight().into(),
        winner.value().into(),
        winner.percentile().get().into(),
        winner.score().into(),
        winner.is_replaced().into(),
    ]
}

fn totals(pool: &Pool, participants: &[&Participant]) -> Records {
    let mut records = Records::new([
        "participant",
        "entitlement",
        "rounds",
        "wins",
        "won",
        "due",
        "share",
        "surplus",
        "need_when_winning",
        "replaced",
    ]);
    for participant in participants {
        records.push([
            participant.name().into(),
            pool.shares().of(participant.name()).get().into(),
            participant.rounds().into(),
            participant.wins().into(),
            participant.won().into(),
            participant.due().into(),
            (participant.won() / participant.due()).into(),
            participant.surplus().into(),
            participant.need_when_winning().into(),
            participant.replaced().into(),
        ]);
    }
    records
}

fn write_totals(
    out: &mut impl Write,
    pool: &Pool,
    participants: &[&Participant],
) -> io::Result<()> {
    let is_tested = pool.rules().mechanism() == MechanismKind::Fedor;
    let entitlement = |participant: &Participant| pool.shares().of(participant.name());
    let is_unequal = participants
        .iter()
        .any(|participant| entitlement(participant) != Share::default());
    let decimals = weight_decimals(pool.rules().slots());

    let mut headers = vec!["participant", ">rounds", ">wins", ">won", ">due", ">share"];
    headers.push(if is_tested {
        ">replaced reports"
    } else {
        ">surplus"
    });
    headers.push(">need when winning");
    headers.extend(is_unequal.then_some(">entitlement"));
    let mut grid = Grid::new(headers);
    for participant in participants {
        let (rounds, replaced) = (participant.rounds() as f64, participant.replaced() as f64);
        let mut row = vec![
            participant.name().to_owned(),
            grouped(rounds, 0),
            grouped(participant.wins() as f64, 0),
            grouped(participant.won(), decimals),
            grouped(participant.due(), decimals),
            grouped(participant.won() / participant.due(), 2),
            if is_tested {
                format!(
                    "{} ({})",
                    grouped(replaced, 0),
                    percent(replaced / rounds, 0)
                )
            } else {
                signed(participant.surplus(), decimals)
            },
            participant
                .need_when_winning()
                .map_or("-".to_owned(), |need| percent(need, 0)),
        ];
        row.extend(is_unequal.then(|| entitlement(participant).to_string()));
        grid.push(row);
    }

    writeln!(
        out,
        "\nAfter {} under {}:\n",
        counted(pool.rounds(), "round"),
        pool.rules().mechanism()
    )?;
    grid.write(out)?;
    let guard = if is_tested {
        "A report that fails the test is replaced by a random one."
    } else {
        "A surplus counts against its holder in later rounds."
    };
    writeln!(out)?;
    paragraph(
        out,
        &format!(
            "Share is the weight won over the weight due, so 1.00 is fair. {guard} Need is how high \
             a value ranks among its owner's; a lottery would give 50%."
        ),
    )
}

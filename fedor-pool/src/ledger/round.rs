//! One round, and its rows in the file.

use fedor_core::{Report, Share, Slots};
use rusqlite::{Connection, OptionalExtension, Row};

use super::LedgerError;
use crate::{Allocation, Entry};

/// A round as a ledger holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct StoredRound {
    pub(super) position: u64,
    pub(super) label: String,
    pub(super) key: Option<[u8; 32]>,
    pub(super) void: Option<String>,
    pub(super) allocation: Allocation,
}

impl StoredRound {
    /// Its place in the order played, counted from 1.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Its name, such as a date.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The key that it was played with, in a ledger of [joint](super::Keys::Joint) keys.
    pub fn key(&self) -> Option<&[u8; 32]> {
        self.key.as_ref()
    }

    /// Why it is void, if it is. A void round has no reports and no winners.
    pub fn void_reason(&self) -> Option<&str> {
        self.void.as_deref()
    }

    /// Its reports and their outcome.
    pub fn allocation(&self) -> &Allocation {
        &self.allocation
    }

    /// Covers what a replay takes on trust: all that went into the round.
    fn digest(&self) -> [u8; 32] {
        let mut hasher = blake3::Hasher::new();
        let mut field = |bytes: &[u8]| {
            hasher
                .update(&(bytes.len() as u64).to_le_bytes())
                .update(bytes);
        };
        field(&self.position.to_le_bytes());
        field(self.label.as_bytes());
        field(self.key.as_ref().map_or(&[], |key| key));
        field(self.void.as_deref().unwrap_or_default().as_bytes());
        for entry in self.allocation.entries() {
            field(entry.name.as_bytes());
            field(&entry.value.to_le_bytes());
        }
        hasher.finalize().into()
    }
}

/// The position of the last round, which is also their number.
pub(super) fn count(connection: &Connection) -> Result<u64, LedgerError> {
    let mut query = connection.prepare_cached("SELECT coalesce(max(position), 0) FROM rounds")?;
    Ok(query
        .query_row((), |row| row.get::<_, i64>(0))?
        .cast_unsigned())
}

pub(super) fn position_of(
    connection: &Connection,
    label: &str,
) -> Result<Option<u64>, LedgerError> {
    let mut query = connection.prepare_cached("SELECT position FROM rounds WHERE label = ?")?;
    Ok(query
        .query_row([label], |row| row.get(0))
        .optional()?
        .map(i64::cast_unsigned))
}

pub(super) fn missing(position: u64) -> LedgerError {
    LedgerError::damaged(format!("the round at position {position} is missing"))
}

pub(super) fn save(connection: &Connection, round: &StoredRound) -> Result<(), LedgerError> {
    let position = round.position.cast_signed();
    connection
        .prepare_cached("INSERT INTO rounds VALUES (?, ?, ?, ?, ?)")?
        .execute((
            position,
            &round.label,
            round.key,
            &round.void,
            round.digest(),
        ))?;

    let mut insert = connection
        .prepare_cached("INSERT INTO reports VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?;
    for (rank, entry) in (1_u32..).zip(round.allocation.entries()) {
        insert.execute((
            position,
            rank,
            entry.name(),
            entry.value,
            entry.share.get(),
            entry.percentile.get(),
            entry.score,
            entry.replaced,
            entry.surplus,
            entry.priority,
            entry.due,
        ))?;
    }

    let mut insert = connection.prepare_cached("INSERT INTO winners VALUES (?, ?, ?)")?;
    for (slot, winner) in (1_u32..).zip(round.allocation.winners()) {
        insert.execute((position, slot, winner.name()))?;
    }
    Ok(())
}

/// Reads a round, and checks that its rows agree with each other.
pub(super) fn load(
    connection: &Connection,
    position: u64,
    slots: &Slots,
) -> Result<Option<StoredRound>, LedgerError> {
    let at = [position.cast_signed()];
    let head: Option<(String, _, _, Vec<u8>)> = connection
        .prepare_cached("SELECT label, key, void, digest FROM rounds WHERE position = ?")?
        .query_row(at, |row| row.try_into())
        .optional()?;
    let Some((label, key, void, digest)) = head else {
        return Ok(None);
    };

    let mut entries: Vec<Entry> = Vec::new();
    let mut query = connection.prepare_cached(
        "SELECT rank, participant, value, share, percentile, score, replaced, surplus, priority, due
         FROM reports WHERE round = ? ORDER BY rank",
    )?;
    let mut rows = query.query(at)?;
    while let Some(row) = rows.next()? {
        let entry = read_entry(row, entries.len(), slots);
        entries.push(
            entry.ok_or_else(|| {
                LedgerError::bad_round(&label, "a report is missing or unreadable")
            })?,
        );
    }
    let round = StoredRound {
        position,
        label,
        key,
        void,
        allocation: Allocation { entries },
    };

    let winners: Vec<(i64, String)> = connection
        .prepare_cached("SELECT slot, participant FROM winners WHERE round = ? ORDER BY slot")?
        .query_map(at, |row| row.try_into())?
        .collect::<Result<_, _>>()?;
    let ranked = (1_i64..).zip(round.allocation.winners().iter().map(Entry::name));
    if !ranked.eq(winners.iter().map(|(slot, name)| (*slot, name.as_str()))) {
        return Err(LedgerError::bad_round(
            &round.label,
            "its winners are not its best-ranked reports",
        ));
    }
    if digest != round.digest() {
        return Err(LedgerError::bad_round(
            &round.label,
            "its label or reports were changed",
        ));
    }
    Ok(Some(round))
}

fn read_entry(row: &Row<'_>, index: usize, slots: &Slots) -> Option<Entry> {
    let number = |column: usize| row.get::<_, f64>(column).ok();
    if row.get::<_, u32>(0).ok()? as usize != index + 1 {
        return None;
    }
    Some(Entry {
        name: row.get(1).ok()?,
        value: number(2)?,
        share: Share::new(number(3)?).ok()?,
        percentile: Report::new(number(4)?).ok()?,
        score: number(5)?,
        replaced: row.get(6).ok()?,
        surplus: number(7)?,
        priority: number(8)?,
        due: number(9)?,
        weight: slots.weights().get(index).copied().unwrap_or(0.0),
    })
}

//! The pool's saved state, which spares a new round from replaying the past,
//! and the record of its shares.

use std::{collections::BTreeMap, io};

use rusqlite::Connection;
use serde::{Serialize, de::DeserializeOwned};

use super::LedgerError;
use crate::{Pool, Shares};

/// Far below the gigabyte that SQLite allows in one value.
const PART_BYTES: usize = 1 << 24;

pub(super) fn encode(pool: &Pool) -> Result<Vec<u8>, LedgerError> {
    let mut bytes = Vec::new();
    ciborium::into_writer(pool, &mut bytes).map_err(io::Error::other)?;
    Ok(bytes)
}

pub(super) fn save(connection: &Connection, pool: &Pool) -> Result<(), LedgerError> {
    connection.execute("DELETE FROM state", ())?;
    let mut insert = connection.prepare_cached("INSERT INTO state VALUES (?, ?, ?)")?;
    for (number, part) in (1_u32..).zip(encode(pool)?.chunks(PART_BYTES)) {
        insert.execute((number, blake3::hash(part).as_bytes(), part))?;
    }
    Ok(())
}

pub(super) fn load(connection: &Connection) -> Result<Pool, LedgerError> {
    let mut query = connection.prepare_cached("SELECT checksum, bytes FROM state ORDER BY part")?;
    let mut bytes = Vec::new();
    for row in query.query_map((), |row| <([u8; 32], Vec<u8>)>::try_from(row))? {
        let (checksum, part) = row?;
        if blake3::hash(&part) != checksum {
            return Err(LedgerError::damaged(
                "its state does not match its checksum",
            ));
        }
        bytes.extend(part);
    }
    ciborium::from_reader(bytes.as_slice())
        .map_err(|error| LedgerError::damaged(format!("its state is unreadable: {error}")))
}

/// Records that the pool's shares hold from its next round on.
pub(super) fn record_shares(connection: &Connection, pool: &Pool) -> Result<(), LedgerError> {
    let change = ((pool.rounds() + 1).cast_signed(), to_json(pool.shares())?);
    connection.execute("INSERT OR REPLACE INTO share_changes VALUES (?, ?)", change)?;
    Ok(())
}

/// The shares, by the position of the first round in which they hold.
pub(super) fn share_changes(connection: &Connection) -> Result<BTreeMap<u64, Shares>, LedgerError> {
    let mut query = connection.prepare("SELECT first_round, shares FROM share_changes")?;
    let rows = query.query_map((), |row| <(i64, String)>::try_from(row))?;
    rows.map(|row| {
        let (first_round, shares) = row?;
        Ok((first_round.cast_unsigned(), from_json(&shares, "shares")?))
    })
    .collect()
}

pub(super) fn to_json(value: &impl Serialize) -> Result<String, LedgerError> {
    Ok(serde_json::to_string(value).map_err(io::Error::other)?)
}

pub(super) fn from_json<T: DeserializeOwned>(json: &str, what: &str) -> Result<T, LedgerError> {
    serde_json::from_str(json)
        .map_err(|error| LedgerError::damaged(format!("its {what} are unreadable: {error}")))
}

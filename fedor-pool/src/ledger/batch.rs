use std::io;

use rusqlite::Connection;

use super::{Keys, Ledger, LedgerError, StoredRound, round, state};
use crate::{Allocation, Pool, Shares};

/// A change to a ledger, stored whole by [`commit`](Self::commit) or not at all.
/// Other writers wait until it is committed or dropped.
///
/// Tell nobody an outcome before the commit: until then, it may never count.
///
/// # Errors
/// A refused round or share leaves the batch as it was. After a failed write,
/// every further step fails.
#[derive(Debug)]
#[must_use = "a batch stores nothing until it is committed"]
pub struct Batch<'a> {
    ledger: &'a Ledger,
    /// Loaded once a step needs it, and saved by the commit.
    pool: Option<Pool>,
}

impl<'a> Batch<'a> {
    pub(super) fn begin(ledger: &'a mut Ledger) -> Result<Self, LedgerError> {
        ledger.connection.execute_batch("BEGIN IMMEDIATE")?;
        Ok(Self { ledger, pool: None })
    }

    /// Reads the ledger, with the rounds and attachments of this batch so far.
    /// For the pool's state, use [`pool`](Self::pool).
    pub fn ledger(&self) -> &Ledger {
        self.ledger
    }

    /// The pool, with the changes of this batch so far.
    pub fn pool(&mut self) -> Result<&Pool, LedgerError> {
        Ok(self.pool_mut()?)
    }

    /// Changes the shares from the next round on, and records that.
    pub fn set_shares(&mut self, shares: Shares) -> Result<(), LedgerError> {
        let pool = self.pool_mut()?;
        if *pool.shares() == shares {
            return Ok(());
        }
        pool.set_shares(shares)?;
        let ledger = self.ledger;
        let pool = self.pool_mut()?;
        write(ledger, |connection| state::record_shares(connection, pool))
    }

    /// Plays the next round, as [`Pool::play`] does, in a ledger with a seed.
    pub fn play(
        &mut self,
        label: &str,
        reports: &[(impl AsRef<str>, f64)],
    ) -> Result<Allocation, LedgerError> {
        if self.ledger.keys == Keys::Joint {
            return Err(LedgerError::WrongKeys);
        }
        self.append(label, None, None, |pool| pool.play(reports))
    }

    /// Plays the next round, as [`Pool::play_with_key`] does, in a ledger of
    /// joint keys.
    pub fn play_with_key(
        &mut self,
        label: &str,
        reports: &[(impl AsRef<str>, f64)],
        key: &[u8; 32],
    ) -> Result<Allocation, LedgerError> {
        if self.ledger.keys != Keys::Joint {
            return Err(LedgerError::WrongKeys);
        }
        self.append(label, Some(*key), None, |pool| {
            pool.play_with_key(reports, key)
        })
    }

    /// Stores the next round as void: nobody wins, and nobody's standing changes.
    pub fn void(&mut self, label: &str, reason: &str) -> Result<(), LedgerError> {
        let skip = |pool: &mut Pool| {
            pool.skip();
            Ok(Allocation::default())
        };
        self.append(label, None, Some(reason.to_owned()), skip)
            .map(drop)
    }

    /// Keeps bytes of the caller's own under a name, in place of any before.
    pub fn attach(&mut self, name: &str, bytes: &[u8]) -> Result<(), LedgerError> {
        write(self.ledger, |connection| {
            let sql = "INSERT OR REPLACE INTO attachments VALUES (?, ?)";
            Ok(connection
                .prepare_cached(sql)?
                .execute((name, bytes))
                .map(drop)?)
        })
    }

    /// Removes an attachment, if there is one of this name.
    pub fn detach(&mut self, name: &str) -> Result<(), LedgerError> {
        write(self.ledger, |connection| {
            let sql = "DELETE FROM attachments WHERE name = ?";
            Ok(connection.prepare_cached(sql)?.execute([name]).map(drop)?)
        })
    }

    /// Stores the batch. Once this returns, it outlasts a crash or a power cut.
    pub fn commit(self) -> Result<(), LedgerError> {
        write(self.ledger, |connection| {
            if let Some(pool) = &self.pool {
                state::save(connection, pool)?;
            }
            Ok(connection.execute_batch("COMMIT")?)
        })
    }

    fn pool_mut(&mut self) -> Result<&mut Pool, LedgerError> {
        let pool = self.pool.take().map_or_else(|| self.ledger.pool(), Ok)?;
        Ok(self.pool.insert(pool))
    }

    fn append(
        &mut self,
        label: &str,
        key: Option<[u8; 32]>,
        void: Option<String>,
        play: impl FnOnce(&mut Pool) -> Result<Allocation, crate::Error>,
    ) -> Result<Allocation, LedgerError> {
        let label = label.to_owned();
        if round::position_of(&self.ledger.connection, &label)?.is_some() {
            return Err(LedgerError::AlreadyStored { label });
        }
        let pool = self.pool_mut()?;
        let allocation = play(pool)?;
        let round = StoredRound {
            position: pool.rounds(),
            label,
            key,
            void,
            allocation,
        };
        write(self.ledger, |connection| round::save(connection, &round))?;
        Ok(round.allocation)
    }
}

impl Drop for Batch<'_> {
    fn drop(&mut self) {
        roll_back(&self.ledger.connection);
    }
}

/// Runs one step of the open transaction, and ends the transaction if it fails,
/// so that no later commit can store half a round.
fn write(
    ledger: &Ledger,
    step: impl FnOnce(&Connection) -> Result<(), LedgerError>,
) -> Result<(), LedgerError> {
    if ledger.connection.is_autocommit() {
        return Err(io::Error::other("an earlier write of this batch failed").into());
    }
    step(&ledger.connection).inspect_err(|_| roll_back(&ledger.connection))
}

fn roll_back(connection: &Connection) {
    if !connection.is_autocommit() {
        // If this fails too, the next process to open the file finishes the job.
        let _ = connection.execute_batch("ROLLBACK");
    }
}

use super::{Keys, Ledger, LedgerError, StoredRound, empty_pool, round, state};
use crate::{Allocation, Entry, Pool};

impl Ledger {
    /// Replays every round from its reports, checks that all that is stored
    /// follows from them, and returns the number of rounds.
    ///
    /// # Errors
    /// [`LedgerError::BadRound`] names the first round that differs, and
    /// [`LedgerError::Damaged`] any other fault in the file.
    pub fn verify(&self) -> Result<u64, LedgerError> {
        // Read together, these agree even if a writer carries on during the replay.
        let (count, mut share_changes, saved) = self.read(|| {
            let connection = &self.connection;
            Ok((
                round::count(connection)?,
                state::share_changes(connection)?,
                state::load(connection),
            ))
        })?;

        let mut pool = empty_pool(&self.rules, &self.keys);
        let mut rounds = self.rounds();
        loop {
            if let Some(shares) = share_changes.remove(&(pool.rounds() + 1)) {
                let refused =
                    |error| LedgerError::damaged(format!("it holds refused shares: {error}"));
                pool.set_shares(shares).map_err(refused)?;
            }
            if pool.rounds() == count {
                break;
            }
            let stored = rounds
                .next()
                .ok_or_else(|| round::missing(pool.rounds() + 1))??;
            self.replay(&mut pool, &stored)
                .map_err(|cause| LedgerError::bad_round(&stored.label, cause))?;
        }

        let saved = saved?;
        if saved.rounds() > count {
            return Err(round::missing(count + 1));
        }
        if state::encode(&saved)? != state::encode(&pool)? || !share_changes.is_empty() {
            return Err(LedgerError::damaged(
                "its state does not follow from its rounds and shares",
            ));
        }
        self.check_structure()?;
        Ok(count)
    }

    fn replay(&self, pool: &mut Pool, stored: &StoredRound) -> Result<(), String> {
        let entries = stored.allocation.entries();
        let reports: Vec<(&str, f64)> = entries
            .iter()
            .map(|entry| (entry.name(), entry.value()))
            .collect();
        let replayed = match (&stored.void, &stored.key, &self.keys) {
            (Some(_), ..) => {
                pool.skip();
                Ok(Allocation::default())
            }
            (None, None, Keys::Seed(_)) => pool.play(&reports),
            (None, Some(key), Keys::Joint) => pool.play_with_key(&reports, key),
            _ => return Err("its key is not of this ledger's kind".to_owned()),
        };
        let replayed = replayed.map_err(|refusal| refusal.to_string())?;
        if replayed == stored.allocation {
            return Ok(());
        }
        let differs = |(stored, replayed): &(&Entry, &Entry)| stored != replayed;
        Err(match entries.iter().zip(replayed.entries()).find(differs) {
            Some((stored, replayed)) if stored.name != replayed.name => {
                format!(
                    "a replay ranks {:?} where the ledger has {:?}",
                    replayed.name, stored.name
                )
            }
            Some((stored, _)) => format!("a replay gives other figures for {:?}", stored.name),
            None => "it is void, yet has reports".to_owned(),
        })
    }

    fn check_structure(&self) -> Result<(), LedgerError> {
        let finding: String =
            self.connection
                .query_row("PRAGMA integrity_check(1)", (), |row| row.get(0))?;
        if finding != "ok" {
            return Err(LedgerError::damaged(finding));
        }
        let has_strays = "SELECT EXISTS (
            SELECT 1 FROM (SELECT round FROM reports UNION ALL SELECT round FROM winners
                           UNION ALL SELECT position FROM rounds)
            WHERE round NOT BETWEEN 1 AND (SELECT coalesce(max(position), 0) FROM rounds))";
        if self
            .connection
            .query_row(has_strays, (), |row| row.get(0))?
        {
            return Err(LedgerError::damaged(
                "it holds rows of a round that was never played",
            ));
        }
        Ok(())
    }
}

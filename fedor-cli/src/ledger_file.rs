//! A ledger's path, for opening it and for naming it in messages.

use std::path::Path;

use fedor_pool::ledger::{Ledger, LedgerError};
use fedor_table::Reading;

use crate::failure::{Failure, Result};

/// The attachment that says how the pool's labels, dates and numbers are read.
pub(crate) const READING: &str = "table/reading";

#[derive(Clone, Copy, Debug)]
pub(crate) struct LedgerFile<'a>(pub(crate) &'a Path);

impl LedgerFile<'_> {
    pub(crate) fn open(self) -> Result<Ledger> {
        self.check(Ledger::open(self.0))
    }

    pub(crate) fn check<T>(self, result: std::result::Result<T, LedgerError>) -> Result<T> {
        result.map_err(|error| {
            let message = format!("{}: {error}", self.0.display());
            match error {
                LedgerError::Io(cause) => Failure::of_file(self.0, &cause),
                LedgerError::BadRound { .. } | LedgerError::Damaged { .. } | LedgerError::Busy => {
                    Failure::System(message)
                }
                _ => Failure::Input(message),
            }
        })
    }

    pub(crate) fn damaged(self, cause: impl std::fmt::Display) -> Failure {
        Failure::system(format!(
            "{}: the ledger is damaged: {cause}",
            self.0.display()
        ))
    }

    pub(crate) fn reading(self, ledger: &Ledger) -> Result<Reading> {
        let bytes = self.check(ledger.attachment(READING))?.unwrap_or_default();
        String::from_utf8_lossy(&bytes)
            .parse()
            .map_err(|cause| self.damaged(cause))
    }
}

use std::io;

use fedor_pool::ledger::LedgerError;

/// Why a peer could not start, carry on or be verified. Messages are safe to
/// print on a terminal.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A group file, key, value or name is unusable, or they do not belong together.
    #[error("{0}")]
    Input(String),
    /// The ledger could not be used, or does not verify.
    #[error(transparent)]
    Ledger(#[from] LedgerError),
    /// The ledger holds something that the members did not sign.
    #[error("{0}")]
    Unsigned(String),
    /// This peer can take no further part, as when the others have removed it.
    #[error("{0}")]
    Stopped(String),
    /// The system failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Error {
    pub(crate) fn input(message: impl AsRef<str>) -> Self {
        Self::Input(fedor_table::terminal_safe(message.as_ref()).into_owned())
    }
}

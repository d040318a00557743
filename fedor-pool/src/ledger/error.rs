use std::io;

use rusqlite::ErrorCode;

/// Why a ledger could not be opened, read, written or verified.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LedgerError {
    /// There is no file at the path.
    #[error("there is no such ledger")]
    NotFound,
    /// A new ledger's path is taken.
    #[error("the file exists already")]
    AlreadyExists,
    /// The file is something else, or is empty.
    #[error("this is not a FEDoR ledger, and was left as it is")]
    NotALedger,
    /// A later release wrote the file.
    #[error("the ledger has format {format}, which needs a newer release of FEDoR")]
    #[non_exhaustive]
    NewerFormat {
        /// The file's format version.
        format: u32,
    },
    /// The pool refused a round or a change of shares.
    #[error(transparent)]
    Refused(#[from] crate::Error),
    /// A round with this label is stored already.
    #[error("round {label:?} is stored already")]
    #[non_exhaustive]
    AlreadyStored {
        /// The label.
        label: String,
    },
    /// A round came with a key though the ledger has a seed, or the reverse.
    #[error("a ledger takes the keys of its rounds from its seed or from its peers, never both")]
    WrongKeys,
    /// A stored round is not what was played.
    #[error("round {label:?} is not as it was played: {cause}")]
    #[non_exhaustive]
    BadRound {
        /// The round's label.
        label: String,
        /// What differs.
        cause: String,
    },
    /// Something other than a round was changed or lost.
    #[error("the ledger is damaged: {cause}")]
    #[non_exhaustive]
    Damaged {
        /// What is wrong.
        cause: String,
    },
    /// Another process kept the file locked for over a minute.
    #[error("another process has kept the ledger locked for a minute; try again later")]
    Busy,
    /// The system failed to read or write, as on a full disk.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl LedgerError {
    pub(super) fn damaged(cause: impl Into<String>) -> Self {
        Self::Damaged {
            cause: cause.into(),
        }
    }

    pub(super) fn bad_round(label: &str, cause: impl Into<String>) -> Self {
        Self::BadRound {
            label: label.to_owned(),
            cause: cause.into(),
        }
    }
}

// Hidden so that the version of `rusqlite` stays out of the public interface.
#[doc(hidden)]
impl From<rusqlite::Error> for LedgerError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::Busy,
            // The queries are fixed, so a missing table or a wrong type is the file's fault.
            None
            | Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::Unknown) => {
                Self::damaged(error.to_string())
            }
            Some(_) => Self::Io(io::Error::other(error)),
        }
    }
}

use std::{io, path::Path};

use fedor_peer::Error;
use fedor_pool::ledger::LedgerError;

/// Why a command ends early, by the exit status that it deserves.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// Bad usage or input: status 2.
    #[error("{0}")]
    Input(String),
    /// A check or the system failed: status 1.
    #[error("{0}")]
    Failed(String),
    /// Nobody reads the output any more, which is no fault.
    #[error("the output was closed")]
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Ledger(error) => error.into(),
            Error::Input(message) => Self::Input(message),
            _ => Self::Failed(error.to_string()),
        }
    }
}

impl From<LedgerError> for Failure {
    fn from(error: LedgerError) -> Self {
        match error {
            LedgerError::NotFound | LedgerError::NotALedger | LedgerError::NewerFormat { .. } => {
                Self::Input(error.to_string())
            }
            LedgerError::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                Self::Input("its folder does not exist".to_owned())
            }
            _ => Self::Failed(error.to_string()),
        }
    }
}

impl From<fedor_table::Error> for Failure {
    fn from(error: fedor_table::Error) -> Self {
        if error.is_bad_input() {
            Self::Input(error.to_string())
        } else {
            Self::Failed(error.to_string())
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Failed(error.to_string()),
        }
    }
}

/// Names the file that a failure is about.
pub(crate) trait About<T> {
    fn about(self, path: &Path) -> Result<T, Failure>;
}

impl<T, E: Into<Failure>> About<T> for Result<T, E> {
    fn about(self, path: &Path) -> Result<T, Failure> {
        self.map_err(|error| match error.into() {
            Failure::Input(cause) => Failure::Input(format!("{}: {cause}", path.display())),
            failure => Failure::Failed(format!("{}: {failure}", path.display())),
        })
    }
}

//! Why a command stopped, and the exit status that says so.

use std::{
    fmt::Display,
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use fedor_table::terminal_safe;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad usage or input.
    Input(String),
    /// A check failed, or the system did.
    System(String),
    /// A check failed, and the result that was printed says how.
    Reported,
    /// Whoever reads the output has seen enough.
    PipeClosed,
}

impl Failure {
    pub(crate) fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    pub(crate) fn system(message: impl Display) -> Self {
        Self::System(message.to_string())
    }

    /// A file that could not be read or written.
    pub(crate) fn of_file(path: &Path, cause: &io::Error) -> Self {
        use io::ErrorKind::{AlreadyExists, IsADirectory, NotADirectory, NotFound};
        let message = format!("{}: {cause}", path.display());
        match cause.kind() {
            AlreadyExists | IsADirectory | NotADirectory | NotFound => Self::Input(message),
            _ => Self::System(message),
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::Input(message) => (2, message),
            Self::System(message) => (1, message),
            Self::Reported => return ExitCode::FAILURE,
            Self::PipeClosed => return ExitCode::SUCCESS,
        };
        let _ = writeln!(io::stderr(), "error: {}", terminal_safe(&message));
        ExitCode::from(status)
    }
}

/// A bare I/O error is one of standard output: files are named where they fail.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::System(format!("cannot write the output: {error}")),
        }
    }
}

impl From<fedor_table::Error> for Failure {
    fn from(error: fedor_table::Error) -> Self {
        if error.is_bad_input() {
            Self::input(error)
        } else {
            Self::system(error)
        }
    }
}

impl From<fedor_sim::Error> for Failure {
    fn from(error: fedor_sim::Error) -> Self {
        match error {
            fedor_sim::Error::InvalidOutcome { .. } => Self::system(error),
            _ => Self::input(error),
        }
    }
}

/// Why a simulation was refused, or could not go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size lies outside its range.
    #[error("{name} must be from {least} to {most}, not {found}")]
    #[non_exhaustive]
    OutOfRange {
        /// What was counted.
        name: &'static str,
        /// The least there may be.
        least: u64,
        /// The most there may be.
        most: u64,
        /// How many there are.
        found: u64,
    },
    /// The players' shares differ, and the mechanism would ignore that.
    #[error("this mechanism does not support unequal shares")]
    SharesUnsupported,
    /// The slots cannot honour the shares, or a declared value has no percentile.
    #[error(transparent)]
    Refused(#[from] fedor_core::Error),
    /// The mechanism gave out a slot that it does not have, or to a bid that
    /// cannot take it.
    #[error("in round {round} the mechanism {fault}")]
    #[non_exhaustive]
    InvalidOutcome {
        /// The round, counted from 0.
        round: u64,
        /// What the mechanism did.
        fault: &'static str,
    },
}

pub(crate) fn check_count(
    name: &'static str,
    found: u64,
    least: u64,
    most: u64,
) -> Result<(), Error> {
    if (least..=most).contains(&found) {
        Ok(())
    } else {
        Err(Error::OutOfRange {
            name,
            least,
            most,
            found,
        })
    }
}

/// Why a pool refused a round, a rule or a change of shares. The pool is
/// unchanged afterwards.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A name is empty or too long.
    #[error("a participant's name must be 1 to 1,024 bytes long")]
    BadName,
    /// A participant reported twice in one round.
    #[error("{name:?} reports twice in one round")]
    #[non_exhaustive]
    SecondReport {
        /// The participant.
        name: String,
    },
    /// A value is not finite, or is no percentile where the rules want one.
    #[error("the value of {name:?} must be {expected}, not {value}")]
    #[non_exhaustive]
    BadValue {
        /// The participant.
        name: String,
        /// What they reported.
        value: f64,
        /// What the rules accept, in words.
        expected: &'static str,
    },
    /// The pool would grow past what its rules allow.
    #[error("{count} participants are too many: these rules allow {most}")]
    #[non_exhaustive]
    TooManyParticipants {
        /// How many there would be.
        count: usize,
        /// See [`Rules::most_participants`](crate::Rules::most_participants).
        most: usize,
    },
    /// The mechanism gives everyone the same share.
    #[error("this mechanism gives everyone an equal share; fedor-quota supports unequal ones")]
    SharesUnsupported,
    /// The slots cannot deliver the shares.
    #[error("{cause} (the largest share is that of {largest:?})")]
    #[non_exhaustive]
    SharesOutOfReach {
        /// The participant with the largest share.
        largest: String,
        /// By how much the shares miss.
        cause: fedor_core::Error,
    },
    /// A word names none of the choices for a rule.
    #[error("expected {expected}, not {found:?}")]
    #[non_exhaustive]
    UnknownChoice {
        /// The choices.
        expected: &'static str,
        /// The word.
        found: String,
    },
}

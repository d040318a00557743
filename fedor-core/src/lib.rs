//! Traits and mechanisms for sharing scarce slots fairly, round after round, without money.

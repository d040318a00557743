use std::{fmt, io};

use fedor_core::Key;
use serde::{Deserialize, Serialize};

/// What all of a pool's random draws derive from.
///
/// Whoever knows it can foresee the draws, and gain by that, so a live pool
/// needs a [secret](Self::secret) one. Each round's key is a BLAKE3 hash of the
/// seed and the round's position: the draws of past rounds say nothing of later
/// ones. `Debug` does not show the seed, but serialising does.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Seed(pub(crate) [u8; 32]);

impl Seed {
    /// A seed that anyone can repeat, for replaying the past.
    pub fn from_number(number: u64) -> Self {
        Self(blake3::derive_key(
            "FEDoR 2026 seed from a number",
            &number.to_le_bytes(),
        ))
    }

    /// 256 bits from the operating system.
    ///
    /// # Errors
    /// If the system has no randomness to give.
    pub fn secret() -> io::Result<Self> {
        let mut bytes = [0; 32];
        getrandom::fill(&mut bytes)?;
        Ok(Self(bytes))
    }

    pub(crate) fn round_key(&self, position: u64) -> [u8; 32] {
        blake3::keyed_hash(&self.0, &position.to_le_bytes()).into()
    }
}

impl fmt::Debug for Seed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Seed").finish_non_exhaustive()
    }
}

/// The key of one step of a round, unrelated to that of any other step.
pub(crate) fn step_key(round_key: &[u8; 32], step: &str) -> Key {
    Key::new(first_word(blake3::keyed_hash(round_key, step.as_bytes())))
}

/// The identity from which a participant's draws derive.
pub(crate) fn identity(name: &str) -> u64 {
    first_word(blake3::hash(name.as_bytes()))
}

fn first_word(hash: blake3::Hash) -> u64 {
    u64::from_le_bytes(std::array::from_fn(|index| hash.as_bytes()[index]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_identity_is_the_start_of_the_published_hash() {
        // BLAKE3 of the empty input begins af1349b9f5f9a1a6.
        assert_eq!(identity(""), 0xa6a1_f9f5_b949_13af);
    }

    #[test]
    fn secret_seeds_differ_and_do_not_show() {
        let seed = Seed::secret().unwrap();
        assert_ne!(seed, Seed::secret().unwrap());
        assert_eq!(format!("{seed:?}"), "Seed(..)");
    }
}

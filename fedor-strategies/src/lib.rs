//! Honest players and cheaters for repeated allocation mechanisms.

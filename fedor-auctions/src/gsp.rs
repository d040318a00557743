use fedor_core::{Mechanism, Outcome, Round};
use serde::{Deserialize, Serialize};

use crate::prices;

/// The generalised second-price auction: the highest
/// [values](fedor_core::Bid::value) win, and slot `j` pays `wⱼ·bⱼ₊₁`.
///
/// With more than one slot it is not truthful: a lower bid may buy a lesser slot
/// much more cheaply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gsp {}

impl Gsp {
    /// The auction, which keeps no state.
    pub fn new() -> Self {
        Self {}
    }
}

impl Mechanism for Gsp {
    #[inline]
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        prices::award_by_value(round, outcome);
        for (slot, weight) in round.filled_weights().iter().enumerate() {
            outcome.charge(
                outcome.winners()[slot],
                weight * prices::bid_below(outcome, slot),
            );
        }
    }
}

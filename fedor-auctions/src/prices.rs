//! Prices that follow from the bids ranked below a slot.

use fedor_core::{Outcome, Round};

/// Gives the slots to the highest declared values.
#[inline]
pub(crate) fn award_by_value(round: &Round<'_>, outcome: &mut Outcome) {
    for (position, bid) in round.bids().iter().enumerate() {
        outcome.set_score(position, bid.value());
    }
    outcome.award_by_priority(round);
}

/// The bid ranked next below a filled slot. Nobody is paid to take a slot, so it is at least 0.
#[inline]
pub(crate) fn bid_below(outcome: &Outcome, slot: usize) -> f64 {
    let next = outcome
        .winners()
        .get(slot + 1)
        .copied()
        .or(outcome.runner_up());
    next.map_or(0.0, |position| outcome.priorities()[position].max(0.0))
}

/// What the winner of `slot` pays under VCG, beyond what the next winner does.
#[inline]
pub(crate) fn vcg_step(round: &Round<'_>, outcome: &Outcome, slot: usize) -> f64 {
    let weights = round.slots().weights();
    (weights[slot] - weights.get(slot + 1).unwrap_or(&0.0)) * bid_below(outcome, slot)
}

use fedor_core::{Mechanism, Outcome, Round};
use serde::{Deserialize, Serialize};

use crate::prices;

/// The Vickrey–Clarke–Groves auction: the highest [values](fedor_core::Bid::value)
/// win, and each winner pays what their presence costs the others.
///
/// With bids `b` in falling order, slot `j` pays `Σ (wₗ − wₗ₊₁)·bₗ₊₁` over `l ≥ j`.
/// The truth is a best bid in every round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Vcg {}

impl Vcg {
    /// The auction, which keeps no state.
    pub fn new() -> Self {
        Self {}
    }
}

impl Mechanism for Vcg {
    #[inline]
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        prices::award_by_value(round, outcome);
        let mut price = 0.0;
        for slot in (0..outcome.winners().len()).rev() {
            price += prices::vcg_step(round, outcome, slot);
            outcome.charge(outcome.winners()[slot], price);
        }
    }
}

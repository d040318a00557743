use std::num::NonZeroU32;

use fedor_core::{Mechanism, Outcome, Player, Round, Standing};
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::prices;

const ENDOWMENT: f64 = 1.0;

/// An auction in artificial currency, which the winners pay to everyone present.
///
/// Players report a percentile, and the auction bids for them: their report,
/// times their credit, over the patience. So a bid rises with need and with
/// savings, and nobody can overspend. For weighted slots, the bid is per unit of
/// the best slot's weight, and prices are those of [`Vcg`](crate::Vcg), under
/// which a bid in proportion to need is the best use of a budget. Everyone joins
/// with a credit of 1. No money changes hands.
///
/// It evens out spending, not weight: whoever needs slots when others do not
/// gets more of them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Karma {
    patience: NonZeroU32,
    #[serde(deserialize_with = "checked_credits")]
    credits: Vec<f64>,
}

impl Karma {
    /// An auction in which one round costs at most one part in `patience` of a
    /// player's credit. The default is 100.
    pub fn new(patience: NonZeroU32) -> Self {
        Self {
            patience,
            credits: Vec::new(),
        }
    }
}

impl Default for Karma {
    fn default() -> Self {
        Self::new(const { NonZeroU32::new(100).unwrap() })
    }
}

impl Mechanism for Karma {
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        let bids = round.bids();
        for (position, bid) in bids.iter().enumerate() {
            let credit = *bid.player().entry(&mut self.credits, || ENDOWMENT);
            outcome.set_priority(position, bid.report().get() * credit);
        }
        outcome.award_by_priority(round);

        let scale = round.slots().weights()[0] * f64::from(self.patience.get());
        let (mut price, mut pot) = (0.0, 0.0);
        for (slot, &winner) in outcome.winners().iter().enumerate().rev() {
            price += prices::vcg_step(round, outcome, slot) / scale;
            let credit = &mut self.credits[bids[winner].player().seat()];
            *credit = (*credit - price).max(0.0);
            pot += price;
        }
        for bid in bids {
            self.credits[bid.player().seat()] += pot / bids.len() as f64;
        }
    }

    fn standing(&self, player: Player) -> Standing<'_> {
        Standing::new().with_credit(
            self.credits
                .get(player.seat())
                .copied()
                .unwrap_or(ENDOWMENT),
        )
    }
}

fn checked_credits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    let credits = Vec::<f64>::deserialize(deserializer)?;
    if credits
        .iter()
        .all(|credit| (0.0..=f64::MAX).contains(credit))
    {
        Ok(credits)
    } else {
        Err(de::Error::custom("a credit is negative or not finite"))
    }
}

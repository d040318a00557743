//! Rules that look at one round alone.

use fedor_core::{Mechanism, Outcome, Round};
use serde::{Deserialize, Serialize};

macro_rules! ranked_by {
    ($(#[$doc:meta])* $name:ident, |$round:pat_param, $bid:ident| $score:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub struct $name {}

        impl $name {
            /// The rule, which keeps no state.
            pub fn new() -> Self {
                Self {}
            }
        }

        impl Mechanism for $name {
            #[inline]
            fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
                let $round = round;
                for (position, $bid) in round.bids().iter().enumerate() {
                    outcome.set_score(position, $score);
                }
                outcome.award_by_priority(round);
            }
        }
    };
}

ranked_by! {
    /// Draws a random order of those present, and gives out the slots in it.
    /// Nothing is gained by lying, and need counts for nothing.
    Lottery, |round, bid| round.key().for_player(bid.player()).uniform()
}

ranked_by! {
    /// Serves the highest raw [values](fedor_core::Bid::value), best slot first.
    /// Whoever counts in the largest numbers wins.
    HighestValue, |_, bid| bid.value()
}

ranked_by! {
    /// Serves the highest percentiles, best slot first, with no guard: the ideal
    /// while everyone is honest, and anyone can claim the top.
    HighestReport, |_, bid| bid.report().get()
}

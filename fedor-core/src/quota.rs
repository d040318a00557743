use serde::{Deserialize, Serialize};

use crate::{Guard, HandRule, Outcome, Player, Round, Standing, hand::Hand};

const TICKETS: u64 = u64::from_le_bytes(*b"tickets.");

/// A guard that enforces uniform scores, where the paper tests for them.
///
/// Each player holds a sorted hand of `h` tickets from \[0, 1\). A report `u`
/// plays the ticket of rank `⌊h·u⌋`, which is the score, and the player draws up
/// again. Draws come in passes, with one ticket from each of `h` equal strata,
/// in an order that each round's key decides as it comes.
///
/// Whatever a player reports, they play every ticket that they draw but those in
/// hand. They choose only when to play the high ones. An absent player neither
/// plays nor draws.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct QuotaGuard {
    rule: HandRule,
    hands: Vec<Hand>,
}

impl QuotaGuard {
    /// A guard whose hands grow by this rule.
    pub fn new(rule: HandRule) -> Self {
        Self {
            rule,
            hands: Vec::new(),
        }
    }
}

impl Guard for QuotaGuard {
    fn score(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        let key = round.key().derive(TICKETS);
        for (position, bid) in round.bids().iter().enumerate() {
            let hand = bid.player().entry(&mut self.hands, Hand::default);
            let ticket = hand.play(bid.report(), &self.rule, key.for_player(bid.player()));
            outcome.set_score(position, ticket);
        }
    }

    fn standing(&self, player: Player) -> Standing<'_> {
        match self.hands.get(player.seat()).map(Hand::tickets) {
            Some(tickets) if !tickets.is_empty() => Standing::new().with_hand(tickets),
            _ => Standing::new(),
        }
    }
}

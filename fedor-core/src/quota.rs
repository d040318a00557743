use serde::{Deserialize, Serialize};

use crate::{Guard, Outcome, Player, Round, Standing, hand::Hand};

const TICKETS: u64 = u64::from_le_bytes(*b"tickets.");

/// The constants of a [`QuotaGuard`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct HandRule {
    least: u32,
    most: u32,
    rounds_per_ticket: u32,
}

impl HandRule {
    pub(crate) fn size(&self, played: u64) -> u32 {
        let earned = (played + 1) / u64::from(self.rounds_per_ticket);
        earned.clamp(self.least.into(), self.most.into()) as u32
    }
}

impl Default for HandRule {
    fn default() -> Self {
        Self {
            least: 4,
            most: 128,
            rounds_per_ticket: 4,
        }
    }
}

/// A guard that enforces uniform scores: each player holds a hand of tickets,
/// and a report only chooses which of them to play.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct QuotaGuard {
    rule: HandRule,
    hands: Vec<Hand>,
}

impl QuotaGuard {
    /// A guard with these constants.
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

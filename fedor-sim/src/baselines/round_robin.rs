use fedor_core::{Mechanism, Outcome, Round};
use serde::{Deserialize, Serialize};

/// Takes turns, whatever anyone needs.
///
/// The slots go to the head of a queue, which moves on by one player a round. So
/// each player climbs through every slot once in `n` rounds, and weights come out
/// even. Only the rounds that a player attends count as waiting.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct RoundRobin {
    /// By seat, the rounds since the player last held the best slot.
    waited: Vec<u32>,
}

impl RoundRobin {
    /// An empty queue.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Mechanism for RoundRobin {
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        for (position, bid) in round.bids().iter().enumerate() {
            let waited = bid.player().entry(&mut self.waited, || 0);
            *waited = waited.saturating_add(1);
            outcome.set_priority(position, f64::from(*waited));
        }
        outcome.award_by_priority(round);
        if let Some(&first) = outcome.winners().first() {
            self.waited[round.bids()[first].player().seat()] = 0;
        }
    }
}

use serde::{Deserialize, Serialize};

use crate::{DecisionFn, FairSplit, Outcome, Player, Round};

/// The constants of a [`Balanced`] decision.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BalanceRule {
    floor: f64,
    early: f64,
}

impl Default for BalanceRule {
    fn default() -> Self {
        Self {
            floor: 0.018,
            early: 12.0,
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Account {
    played: u64,
    surplus: f64,
}

/// A decision that handicaps those who have won more than their share.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Balanced {
    rule: BalanceRule,
    accounts: Vec<Account>,
    #[serde(skip)]
    split: FairSplit,
}

impl Balanced {
    /// A decision with these constants.
    pub fn new(rule: BalanceRule) -> Self {
        Self {
            rule,
            ..Self::default()
        }
    }
}

impl DecisionFn for Balanced {
    fn decide(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        for (position, (bid, due)) in round.bids().iter().zip(self.split.of(round)).enumerate() {
            let account = bid.player().entry(&mut self.accounts, Account::default);
            let firmness = self
                .rule
                .floor
                .max(self.rule.early / (account.played + 4) as f64);
            let handicap = firmness * account.surplus / round.slots().total();
            outcome.set_priority(position, outcome.scores()[position] - handicap);
            account.played += 1;
            account.surplus -= due;
        }
        outcome.award_by_priority(round);
        for (&winner, weight) in outcome.winners().iter().zip(round.slots().weights()) {
            self.accounts[round.bids()[winner].player().seat()].surplus += weight;
        }
    }

    fn surplus(&self, player: Player) -> Option<f64> {
        Some(
            self.accounts
                .get(player.seat())
                .map_or(0.0, |account| account.surplus),
        )
    }

    fn supports_shares(&self) -> bool {
        true
    }
}

use serde::{Deserialize, Serialize};

use crate::{Key, Report, Share, Slots};

/// Who a player is, in this round and every other.
///
/// The *seat* says where a mechanism keeps its state on the player: number the
/// players from 0 without gaps, and never reuse a seat. The *identity* decides
/// their random draws, so that the order of seating changes no winner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Player {
    seat: usize,
    identity: u64,
}

impl Player {
    /// A player with an identity of their own, such as a hash of their name.
    #[inline]
    pub const fn new(seat: usize, identity: u64) -> Self {
        Self { seat, identity }
    }

    /// A player whose identity is their seat.
    #[inline]
    pub const fn numbered(seat: usize) -> Self {
        Self::new(seat, seat as u64)
    }

    /// The index under which to keep state on this player.
    #[inline]
    pub const fn seat(self) -> usize {
        self.seat
    }

    /// What this player's draws derive from.
    #[inline]
    pub const fn identity(self) -> u64 {
        self.identity
    }

    /// This player's entry in a list kept by seat, which grows to reach it.
    #[inline]
    pub fn entry<T>(self, by_seat: &mut Vec<T>, newcomer: impl FnMut() -> T) -> &mut T {
        if self.seat >= by_seat.len() {
            by_seat.resize_with(self.seat + 1, newcomer);
        }
        &mut by_seat[self.seat]
    }
}

/// What one player brings to one round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bid {
    player: Player,
    report: Report,
    value: f64,
    share: Share,
    uniform: bool,
}

impl Bid {
    /// A bid with a share of 1, whose value is its report.
    #[inline]
    pub fn new(player: Player, report: Report) -> Self {
        Self {
            player,
            report,
            value: report.get(),
            share: Share::default(),
            uniform: false,
        }
    }

    /// Sets the value, in the player's own unit, of which the report is the
    /// percentile.
    #[inline]
    #[must_use]
    pub fn with_value(self, value: f64) -> Self {
        Self { value, ..self }
    }

    /// Sets the player's share for this round.
    #[inline]
    #[must_use]
    pub fn with_share(self, share: Share) -> Self {
        Self { share, ..self }
    }

    /// Tells the [`PerfectTest`](crate::PerfectTest) whether the player's
    /// reports are uniform.
    #[inline]
    #[must_use]
    pub fn with_uniform(self, uniform: bool) -> Self {
        Self { uniform, ..self }
    }

    /// Whose bid it is.
    #[inline]
    pub fn player(&self) -> Player {
        self.player
    }

    /// The declared value as a percentile. FEDoR goes by this.
    #[inline]
    pub fn report(&self) -> Report {
        self.report
    }

    /// The declared value in its own unit. Auctions go by this.
    #[inline]
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The player's share.
    #[inline]
    pub fn share(&self) -> Share {
        self.share
    }

    /// Whether the player's strategy declares its reports uniform.
    #[inline]
    pub fn is_uniform(&self) -> bool {
        self.uniform
    }
}

/// Everything that a mechanism is told about one round.
#[derive(Clone, Copy, Debug)]
pub struct Round<'a> {
    key: Key,
    slots: &'a Slots,
    bids: &'a [Bid],
}

impl<'a> Round<'a> {
    /// A round with one bid from each player who is present.
    #[inline]
    pub fn new(key: Key, slots: &'a Slots, bids: &'a [Bid]) -> Self {
        Self { key, slots, bids }
    }

    /// The only source of randomness that a mechanism may use.
    #[inline]
    pub fn key(&self) -> Key {
        self.key
    }

    /// The slots on offer.
    #[inline]
    pub fn slots(&self) -> &'a Slots {
        self.slots
    }

    /// The bids. An [`Outcome`](crate::Outcome) refers to each by its position
    /// in this list.
    #[inline]
    pub fn bids(&self) -> &'a [Bid] {
        self.bids
    }

    #[inline]
    pub(crate) fn has_equal_shares(&self) -> bool {
        self.bids.iter().all(|bid| bid.share == self.bids[0].share)
    }

    /// The weights of the slots that those present can fill.
    #[inline]
    pub fn filled_weights(&self) -> &'a [f64] {
        self.slots.filled_by(self.bids.len())
    }
}

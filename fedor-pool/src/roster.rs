use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use fedor_core::{History, LearnedPercentile, Player};
use serde::{Deserialize, Serialize, Serializer};

use crate::{Participant, seed};

/// All that a pool keeps on one participant, outside its mechanism.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Member {
    pub(crate) totals: Participant,
    pub(crate) history: LearnedPercentile,
}

/// Everyone who has ever reported, by seat.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "Vec<Member>")]
pub(crate) struct Roster {
    pub(crate) members: Vec<Member>,
    players: HashMap<Arc<str>, Player>,
    identities: HashSet<u64>,
}

impl Roster {
    pub(crate) fn player(&self, name: &str) -> Option<Player> {
        self.players.get(name).copied()
    }

    pub(crate) fn admit(&mut self, name: &str, history: History) -> Player {
        let totals = Participant::new(name.into());
        self.seat(Member {
            totals,
            history: LearnedPercentile::new(history),
        })
    }

    /// Case has no say in the draws, so that a header retyped in capitals gives the
    /// same winners: ASCII case only, since Unicode's tables change between releases.
    /// Two names that differ in nothing else still draw apart.
    fn new_identity(&mut self, name: &str) -> u64 {
        let identity = seed::identity(&name.to_ascii_lowercase());
        if self.identities.insert(identity) {
            identity
        } else {
            seed::identity(&format!("{name}\0{identity}"))
        }
    }

    fn seat(&mut self, member: Member) -> Player {
        let name = &member.totals.name;
        let player = Player::new(self.members.len(), self.new_identity(name));
        self.players.insert(Arc::clone(name), player);
        self.members.push(member);
        player
    }
}

impl Serialize for Roster {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.members.serialize(serializer)
    }
}

impl TryFrom<Vec<Member>> for Roster {
    type Error = &'static str;

    fn try_from(members: Vec<Member>) -> Result<Self, Self::Error> {
        let mut roster = Self::default();
        for member in members {
            if roster.player(member.totals.name()).is_some() {
                return Err("two participants have the same name");
            }
            roster.seat(member);
        }
        Ok(roster)
    }
}

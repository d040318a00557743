//! The cheats that an audit tries.

use std::num::NonZeroU32;

use fedor_core::Strategy;
use fedor_strategies::{
    Absentee, AlwaysTop, Beta, Bursts, Error, Hoarder, LastDash, Learner, Lift, Power, Steep,
    Threshold, TicketPicker, WindowAware,
};

#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) family: String,
    pub(crate) parameters: String,
    pub(crate) strategy: Box<dyn Strategy>,
}

impl Candidate {
    pub(crate) fn new(
        family: impl Into<String>,
        parameters: impl Into<String>,
        strategy: impl Strategy + 'static,
    ) -> Self {
        Self {
            family: family.into(),
            parameters: parameters.into(),
            strategy: Box::new(strategy),
        }
    }
}

impl std::fmt::Debug for Candidate {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} {}", self.family, self.parameters)
    }
}

/// `wins` is the fraction of rounds in which the subject should win a slot. The
/// reports that matter lie within about that of 1, so the grids scale with it.
pub(super) fn built_in(wins: f64, rounds: u64, known_end: bool) -> Vec<Candidate> {
    let mut all = Vec::new();
    add_all(&mut all, wins, rounds, known_end).expect("every grid stays within its family's range");
    all
}

fn add_all(all: &mut Vec<Candidate>, wins: f64, rounds: u64, known_end: bool) -> Result<(), Error> {
    // A few digits are enough, and print as they are.
    let tidy = |number: f64| (number.clamp(0.0, 1.0) * 1e5).round() / 1e5;
    let below_top = |times: f64| tidy(1.0 - times * wins);
    macro_rules! add {
        ($family:literal, $strategy:expr, $parameters:literal) => {
            all.push(Candidate::new($family, format!($parameters), $strategy))
        };
    }

    for lift in [0.02, 0.04, 0.06, 0.09, 0.15, 0.3] {
        add!("window-aware", WindowAware::new(lift)?, "lift={lift}");
    }
    for lift in [-0.2, -0.1, -0.04, -0.01, 0.005, 0.02, 0.05, 0.1, 0.3] {
        add!("lift", Lift::new(lift)?, "lift={lift}");
    }
    for exponent in [0.3, 0.7, 0.9, 0.97, 1.1, 1.4, 2.0] {
        add!("power", Power::new(exponent)?, "exponent={exponent}");
    }
    for beta in [0.7, 0.9, 0.97] {
        add!("beta", Beta::new(beta)?, "beta={beta}");
    }
    for threshold in [0.4, 0.67, 1.0, 1.5].map(below_top) {
        add!(
            "threshold",
            Threshold::new(threshold)?,
            "threshold={threshold}"
        );
    }
    add!("always-top", AlwaysTop, "");
    for (length, pause) in [
        (rounds.div_ceil(200), rounds / 20),
        (rounds.div_ceil(20), rounds / 4),
    ] {
        for lift in [tidy(wins / 4.0), 1.0] {
            add!(
                "bursts",
                Bursts::new(lift, length, pause)?,
                "lift={lift} length={length} pause={pause}"
            );
        }
    }
    for threshold in [0.03, 0.2, below_top(2.0)] {
        add!("absent", Absentee::new(threshold)?, "threshold={threshold}");
    }
    for spell in [rounds / 300, rounds / 60] {
        let spell = NonZeroU32::new(spell.min(1000) as u32).unwrap_or(NonZeroU32::MIN);
        add!("learner", Learner::new(spell), "spell={spell}");
    }
    for pivot in [0.4, 0.7, 1.1].map(below_top) {
        for slope in [1.15, 1.5, 3.0] {
            add!(
                "steep",
                Steep::new(pivot, slope)?,
                "pivot={pivot} slope={slope}"
            );
        }
        for (slope, persistence) in [(1.1, 1.0), (1.25, 1.0), (1.6, 1.0), (1.25, 0.7), (1.8, 0.7)] {
            add!(
                "ticket-picker",
                TicketPicker::new(pivot, slope, persistence)?,
                "pivot={pivot} slope={slope} persistence={persistence}"
            );
        }
    }
    for lift in [tidy(wins / 8.0), tidy(wins / 2.0)] {
        for depth in [1.0, 5.0] {
            add!(
                "hoarder",
                Hoarder::new(lift, depth)?,
                "lift={lift} depth={depth}"
            );
        }
    }
    for dash in [2, 5, 15, 50, 150, 400]
        .into_iter()
        .filter(|&dash| known_end && dash <= rounds)
    {
        let from = rounds - dash;
        for threshold in [below_top(1.0), below_top(2.0), 0.0] {
            add!(
                "last-dash",
                LastDash::new(from, threshold)?,
                "from={from} threshold={threshold}"
            );
        }
    }
    Ok(())
}

//! A member who tells each of the others whatever suits it.

use fedor_core::{KeyRng, Report};

use super::{key, world::Chance};
use crate::{
    SecretKey,
    protocol::{
        frame::{Body, Frame},
        message::{Context, Echo, Message, Opening, Outcome, Statement, Vote},
    },
    seats::Seats,
};

/// It keeps no state. It answers each member with that member's own words, which
/// is the surest way to lead two of them to different outcomes.
pub(super) struct Liar {
    pub(super) seat: usize,
    key: SecretKey,
    /// The chance of a second commitment or a made-up statement.
    deceit: f64,
    /// The chance of leaving a message unanswered.
    silence: f64,
}

impl Liar {
    pub(super) fn new(seat: usize, rng: &mut KeyRng) -> Self {
        Self {
            seat,
            key: key(seat),
            deceit: rng.pick(&[0.0, 0.05, 0.3]),
            silence: rng.pick(&[0.0, 0.2, 0.5]),
        }
    }

    pub(super) fn answer(&self, frame: &Frame, size: usize, rng: &mut KeyRng) -> Vec<Frame> {
        let context = frame.context;
        let statements: Vec<Statement> = match &frame.body {
            Body::Messages(messages) => (messages.iter())
                .filter(|message| message.author != self.seat)
                .map(|message| self.mirror(message.statement, &context, size, rng))
                .collect(),
            Body::Status { .. } if rng.chance(0.2) => vec![Statement::Reveal(self.opening(rng))],
            _ => Vec::new(),
        };
        let spoken = statements.into_iter().filter(|_| !rng.chance(self.silence));
        let sign = |statement| Message::sign(&context, self.seat, statement, &self.key);
        let frame = |message| Frame {
            context,
            body: Body::Messages(vec![message]),
        };
        spoken.map(sign).map(frame).collect()
    }

    fn opening(&self, rng: &mut KeyRng) -> Opening {
        let variant = u8::from(rng.chance(self.deceit));
        Opening::new(Some(Report::clamped(variant.into())), [variant; 32])
    }

    fn mirror(
        &self,
        heard: Statement,
        context: &Context,
        size: usize,
        rng: &mut KeyRng,
    ) -> Statement {
        let someone = Seats::only(rng.below(size));
        match (heard, rng.chance(self.deceit)) {
            (Statement::Commit(_), _) => {
                Statement::Commit(self.opening(rng).commitment(context, self.seat))
            }
            (Statement::Reveal(_), _) | (Statement::Echo(_), true) if rng.chance(0.7) => {
                Statement::Reveal(self.opening(rng))
            }
            (Statement::Echo(echo), true) => Statement::Echo(Echo {
                without: someone,
                ..echo
            }),
            (
                Statement::Vote(Vote {
                    remove: removed, ..
                }),
                true,
            ) => Statement::Seal(Outcome::Void { removed }),
            (Statement::Seal(_), true) => Statement::Seal(Outcome::Void { removed: someone }),
            (Statement::Vote(vote), false) => Statement::Vote(Vote {
                settled: rng.pick(&[Seats::NONE, vote.remove]),
                sealed: false,
                ..vote
            }),
            (Statement::Reveal(_), _) => Statement::Reveal(self.opening(rng)),
            (same, false) => same,
        }
    }
}

use super::{
    frame::{Body, Frame, Refusal},
    message::{Context, Message, Statement},
};
use crate::Group;

/// Two signed messages that show anyone that their author broke the protocol.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Proof {
    context: Context,
    pair: [Message; 2],
}

impl Proof {
    /// The proof that two genuine messages make, if they contradict each other.
    pub(super) fn of(context: Context, pair: [Message; 2]) -> Option<Self> {
        let [first, second] = &pair;
        let contradicts = match (&first.statement, &second.statement) {
            (Statement::Commit(commitment), Statement::Reveal(opening)) => {
                !opening.opens(commitment, &context, first.author)
            }
            (Statement::Vote(a), Statement::Vote(b)) => a.serial == b.serial && a != b,
            (a, b) => first.kind() == second.kind() && a != b,
        };
        (contradicts && first.author == second.author).then_some(Self { context, pair })
    }

    /// Checks a proof from a peer or a ledger.
    pub(crate) fn check(frame: &Frame, group: &Group) -> Result<Self, Refusal> {
        let Body::Proof(pair) = &frame.body else {
            return Err(Refusal::Malformed);
        };
        if !pair.iter().all(|one| one.is_genuine(&frame.context, group)) {
            return Err(Refusal::BadSignature);
        }
        Self::of(frame.context, **pair).ok_or(Refusal::Malformed)
    }

    pub(crate) fn culprit(&self) -> usize {
        self.pair[0].author
    }

    pub(crate) fn round(&self) -> u64 {
        self.context.round
    }

    /// What the culprit did, in words.
    pub(crate) fn offence(&self) -> String {
        match self.pair.map(|message| message.kind()) {
            [first, second] if first == second => {
                format!("signed one {} and then another", first.noun())
            }
            _ => "signed a reveal that does not match its commitment".to_owned(),
        }
    }

    pub(crate) fn frame(&self) -> Frame {
        Frame {
            context: self.context,
            body: Body::Proof(Box::new(self.pair)),
        }
    }
}

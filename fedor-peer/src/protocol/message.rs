//! What a member can sign. The order of fields and variants is the wire format.

use fedor_core::Report;
use fedor_pool::Allocation;
use serde::{Deserialize, Serialize};

use crate::{Group, SecretKey, identity::Signature, seats::Seats};

pub(crate) type Digest = [u8; 32];

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data always encodes")
}

/// A hash that can stand for nothing but its `purpose`.
pub(super) fn digest(purpose: &str, value: &impl Serialize) -> Digest {
    blake3::derive_key(purpose, &encode(value))
}

pub(crate) fn winners_digest(allocation: &Allocation) -> Digest {
    let names: Vec<&str> = allocation.winners().iter().map(|won| won.name()).collect();
    digest("FEDoR 2026 peer winners", &names)
}

/// One round of one history of one group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Context {
    pub(crate) group: Digest,
    pub(crate) round: u64,
    /// The hash of the round before, or of the group in round 1.
    pub(crate) previous: Digest,
}

/// A report and the nonce that hides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Opening {
    /// The bits of a percentile, or `None` for absent.
    pub(super) report: Option<[u8; 8]>,
    pub(super) nonce: [u8; 32],
}

impl Opening {
    pub(crate) fn new(report: Option<Report>, nonce: [u8; 32]) -> Self {
        let report = report.map(|report| report.get().to_le_bytes());
        Self { report, nonce }
    }

    pub(super) fn report(&self) -> Option<f64> {
        self.report.map(f64::from_le_bytes)
    }

    pub(super) fn commitment(&self, context: &Context, author: usize) -> Digest {
        digest("FEDoR 2026 peer commitment", &(context, author, self))
    }

    /// A commitment to something that is no percentile can never be opened.
    pub(super) fn opens(&self, commitment: &Digest, context: &Context, author: usize) -> bool {
        self.report()
            .is_none_or(|report| Report::new(report).is_ok())
            && self.commitment(context, author) == *commitment
    }
}

/// "These are the commitments that I hold."
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Echo {
    /// Members whose removal was agreed while the round before was closing.
    pub(super) without: Seats,
    pub(super) commitments: Digest,
}

/// How a round ends, and who leaves the group with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Outcome {
    Played {
        removed: Seats,
        /// The hash of every report and nonce.
        key: Digest,
        /// Keeps peers whose code ranks differently from storing anything.
        winners: Digest,
    },
    Void {
        removed: Seats,
    },
}

impl Outcome {
    pub(crate) fn removed(&self) -> Seats {
        match self {
            Self::Played { removed, .. } | Self::Void { removed } => *removed,
        }
    }
}

/// "Let us carry on without these members, and this is what I hold."
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Vote {
    /// A vote replaces its author's votes with lower numbers.
    pub(super) serial: u32,
    pub(super) remove: Seats,
    /// Those whom the round need not wait for: the author holds their reveal,
    /// or plays without them.
    pub(super) settled: Seats,
    /// Whether the author had sealed an outcome already.
    pub(super) sealed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Statement {
    Commit(Digest),
    Echo(Echo),
    Reveal(Opening),
    /// "I will store this outcome or none."
    Seal(Outcome),
    Vote(Vote),
}

/// In the order in which messages are passed on: a reveal needs its commitment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Commit,
    Echo,
    Reveal,
    Seal,
    Vote,
}

impl Kind {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Commit => "commitment",
            Self::Echo => "echo",
            Self::Reveal => "reveal",
            Self::Seal => "seal",
            Self::Vote => "vote",
        }
    }
}

/// A statement, signed together with its [`Context`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Message {
    pub(super) author: usize,
    pub(super) statement: Statement,
    pub(super) signature: Signature,
}

impl Message {
    pub(super) fn sign(
        context: &Context,
        author: usize,
        statement: Statement,
        key: &SecretKey,
    ) -> Self {
        Self {
            author,
            statement,
            signature: key.sign(&signed_digest(context, author, &statement)),
        }
    }

    pub(super) fn is_genuine(&self, context: &Context, group: &Group) -> bool {
        let author = group.members().get(self.author);
        author.is_some_and(|author| author.key().signed(&self.digest(context), &self.signature))
    }

    /// Leaves the signature out, since an author can sign one statement in many ways.
    pub(super) fn digest(&self, context: &Context) -> Digest {
        signed_digest(context, self.author, &self.statement)
    }

    pub(super) fn kind(&self) -> Kind {
        match self.statement {
            Statement::Commit(_) => Kind::Commit,
            Statement::Echo(_) => Kind::Echo,
            Statement::Reveal(_) => Kind::Reveal,
            Statement::Seal(_) => Kind::Seal,
            Statement::Vote(_) => Kind::Vote,
        }
    }
}

fn signed_digest(context: &Context, author: usize, statement: &Statement) -> Digest {
    digest("FEDoR 2026 peer message 1", &(context, author, statement))
}

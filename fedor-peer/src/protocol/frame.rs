//! What travels between two peers, and why it may be refused.

use serde::{Deserialize, Serialize};

use super::message::{Context, Digest, Message, encode};
use crate::seats::Seats;

/// The size limit of a frame. The largest that an honest peer sends, a whole
/// round of 64 members, is about half of it.
pub const MOST_FRAME_BYTES: usize = 1 << 16;

const VERSION: u8 = 1;

/// Half of a message's digest.
pub(super) type Fingerprint = [u8; 16];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Frame {
    pub(super) context: Context,
    pub(super) body: Body,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Body {
    /// The sender's own messages, or others' that it passes on.
    Messages(Vec<Message>),
    /// "This is all that I hold; send me the rest."
    Status {
        held: Vec<Fingerprint>,
        accused: Seats,
    },
    /// The messages that decided a round.
    Certificate(Vec<Message>),
    /// Two messages that no honest member signs both of.
    Proof(Box<[Message; 2]>),
}

/// Why something that a member sent was thrown away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// It is over [`MOST_FRAME_BYTES`].
    #[error("it is over the size limit of 64 KiB")]
    TooLarge,
    /// It is of another version of the protocol.
    #[error("it is of another version of the protocol")]
    OtherVersion,
    /// It cannot be decoded, or does not show what it claims to.
    #[error("it is malformed")]
    Malformed,
    /// It carries the hash of another group file.
    #[error("it is from another group or under other rules; compare the group files")]
    OtherGroup,
    /// It follows a round that this peer did not store.
    #[error("it follows another history of this group")]
    OtherHistory,
    /// Its round was over before the last one began.
    #[error("it belongs to an old round")]
    OldRound,
    /// Its author is not in the group, or no longer.
    #[error("its author is not a member")]
    NotAMember,
    /// Its author did not sign it for this round.
    #[error("its signature is false")]
    BadSignature,
}

impl Frame {
    pub(crate) fn encode(&self) -> Vec<u8> {
        encode(&(VERSION, self))
    }

    pub(crate) fn decode(bytes: &[u8], group: &Digest) -> Result<Self, Refusal> {
        if bytes.len() > MOST_FRAME_BYTES {
            return Err(Refusal::TooLarge);
        }
        let (&version, rest) = bytes.split_first().ok_or(Refusal::Malformed)?;
        if version != VERSION {
            return Err(Refusal::OtherVersion);
        }
        match postcard::take_from_bytes::<Self>(rest) {
            Ok((frame, [])) if frame.context.group == *group => Ok(frame),
            Ok((_, [])) => Err(Refusal::OtherGroup),
            _ => Err(Refusal::Malformed),
        }
    }
}

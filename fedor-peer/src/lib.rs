#![doc = include_str!("../README.md")]

mod error;
mod event;
mod group;
mod identity;
mod network;
mod peer;
mod protocol;
mod seats;
mod store;
mod verify;

pub use error::Error;
pub use event::{Accusation, Event};
pub use group::{Group, Member};
pub use identity::{PublicKey, SecretKey};
pub use network::Network;
pub use peer::Peer;
pub use protocol::{MOST_FRAME_BYTES, Refusal, Waiting};
pub use verify::{Verified, verify};

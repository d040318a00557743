//! What people run or read about today, each adapted to weighted slots.
//!
//! All treat a newcomer as level with the rest, and leave an absent player's
//! standing as it is. The round's key breaks ties.

mod dmmf;
mod fair_share;
mod least_served;
mod memoryless;
mod round_robin;

pub use dmmf::Dmmf;
pub use fair_share::FairShare;
pub use memoryless::{HighestReport, HighestValue, Lottery};
pub use round_robin::RoundRobin;

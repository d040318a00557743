#![doc = include_str!("../README.md")]

mod gsp;
mod karma;
mod prices;
mod vcg;

pub use gsp::Gsp;
pub use karma::Karma;
pub use vcg::Vcg;

//! One call that checks a mechanism, or a test.

mod findings;
mod mechanism;
mod test;

pub use findings::{Finding, Findings, Property};
pub use mechanism::Conformance;
pub use test::TestConformance;

//! The fedor command: share scarce slots fairly from a spreadsheet, without money.
fn main() {}

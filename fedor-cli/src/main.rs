//! The fedor command: share scarce slots fairly from a spreadsheet, without money.

#[allow(dead_code, unused_imports)]
mod chart;
mod markup;
#[allow(dead_code)]
mod page;

fn main() {}

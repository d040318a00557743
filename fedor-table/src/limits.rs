//! The sizes past which input is refused.

pub(crate) const CELL_BYTES: usize = 1 << 10;
pub(crate) const FILE_BYTES: u64 = 1 << 30;
pub(crate) const PARTICIPANTS: usize = 100_000;
/// Room for every participant of a wide table, and as many other columns.
pub(crate) const COLUMNS: u32 = 200_000;
/// The header must be among this many rows that hold anything.
pub(crate) const HEADER_ROWS: usize = 100;

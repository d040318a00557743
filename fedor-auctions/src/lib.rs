//! VCG, GSP and karma auctions for weighted slots.

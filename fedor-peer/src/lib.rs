//! FEDoR with no central authority: peers that each reach the same allocation.

//! Named participants who share slots under one set of rules, with an optional SQLite ledger.

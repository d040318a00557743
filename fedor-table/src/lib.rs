//! Reads tables of reports as people and spreadsheets save them.

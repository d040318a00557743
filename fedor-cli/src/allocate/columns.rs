//! The options that name a table's columns, which a ledger remembers.

use fedor_table::TableOptions;
use serde::{Deserialize, Serialize};

/// The attachment that holds them, as JSON.
pub(super) const COLUMNS: &str = "table/columns";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Columns {
    layout: Option<String>,
    round: Option<String>,
    participant: Option<String>,
    value: Option<String>,
    ignored: Vec<String>,
}

impl Columns {
    /// `None` if the options name no column and no layout.
    pub(super) fn given_in(options: &TableOptions) -> Option<Self> {
        let given = Self {
            layout: options.layout.map(|layout| layout.to_string()),
            round: options.round_column.clone(),
            participant: options.participant_column.clone(),
            value: options.file.value_column.clone(),
            ignored: options.ignore_column.clone(),
        };
        (given != Self::default()).then_some(given)
    }

    pub(super) fn apply_to(self, options: &mut TableOptions) {
        options.layout = self.layout.and_then(|layout| layout.parse().ok());
        options.round_column = self.round;
        options.participant_column = self.participant;
        options.file.value_column = self.value;
        options.ignore_column = self.ignored;
    }
}

//! `--from` and `--through`.

use fedor_table::{Label, LabelKind, Reports, Round};

use crate::failure::{Failure, Result};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Running a pool")]
pub(super) struct Range {
    /// Skip the rounds before this one
    #[arg(long, value_name = "ROUND", allow_negative_numbers = true)]
    from: Option<String>,
    /// Stop after this round
    #[arg(long, value_name = "ROUND", allow_negative_numbers = true)]
    pub(super) through: Option<String>,
}

impl Range {
    /// The rounds within the range, of which there is at least one.
    pub(super) fn select<'a>(&self, table: &'a Reports) -> Result<Vec<Round<'a>>> {
        let rounds: Vec<Round<'a>> = table.rounds().collect();
        let locate = |option: &str, typed: &str| {
            let refuse = |cause: String| Failure::input(format!("{option}: {cause}"));
            let label =
                Label::parse(typed, table.reading()).map_err(|cause| refuse(cause.to_string()))?;
            span_of(&label, &rounds)
                .ok_or_else(|| refuse(format!("the table has no round {typed:?}")))
        };
        let start = self
            .from
            .as_ref()
            .map_or(Ok(0), |from| locate("--from", from).map(|span| span.start))?;
        let end = match &self.through {
            Some(through) => locate("--through", through)?.end,
            None => rounds.len(),
        };
        match (rounds.get(start..end), &rounds[..]) {
            (None | Some([]), [first, ..]) => Err(Failure::input(format!(
                "--from and --through leave no round to play: the table runs from {} to {}",
                first.label(),
                rounds[rounds.len() - 1].label()
            ))),
            (within, _) => Ok(within.unwrap_or_default().to_vec()),
        }
    }
}

/// The rounds that a label stands for. A number or a date has a place even if no round has it,
/// and a day takes in all its times.
fn span_of(label: &Label, rounds: &[Round<'_>]) -> Option<std::ops::Range<usize>> {
    if label.kind() == LabelKind::Text {
        let at = rounds.iter().position(|round| round.label() == label)?;
        return Some(at..at + 1);
    }
    let is_that_day = |round: &Round<'_>| {
        let time = round.label().as_str().strip_prefix(label.as_str());
        time.is_some_and(|time| time.starts_with('T'))
    };
    let start = rounds.partition_point(|round| round.label() < label);
    Some(start..rounds.partition_point(|round| round.label() <= label || is_that_day(round)))
}

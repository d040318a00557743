//! The page of `fedor compare --out`.

use super::{
    CAVEAT, MEANING,
    replay::{Replay, Stage},
    shown_capture,
};
use crate::{
    chart::{Axis, Figure, Panel, Series, grouped},
    output::counted,
    page::{Cell, Page},
};

/// The chart's axis is logarithmic, so a smaller deviation, in percent, is drawn as this.
const LEAST_DRAWN: f64 = 0.1;

pub(super) fn page(file: &str, stage: &Stage<'_>, replays: &[Replay]) -> String {
    let table = stage.table;
    let participants = counted(table.participants().len() as u64, "participant");
    let mut page = Page::new("Would FEDoR have helped?");
    page.paragraph(&format!(
        "{} replayed under each mechanism: {participants}, {}, and slots of weight {}.",
        if file == "-" { "The table" } else { file },
        counted(table.rounds().len() as u64, "round"),
        stage.rules.slots()
    ));
    page.paragraph(MEANING);
    page.paragraph(&CAVEAT.replace('`', "\""));

    let row = |replay: &Replay| {
        let [least, most] = replay
            .extremes
            .clone()
            .map(|(name, share)| [Cell::Number(grouped(share, 2)), Cell::Text(name)]);
        let head = [
            Cell::Text(replay.kind.to_string()),
            Cell::Text(replay.kind.description()),
            Cell::Number(shown_capture(replay)),
        ];
        head.into_iter().chain(least).chain(most).collect()
    };
    let headers = [
        "Mechanism",
        "How it decides",
        "Capture",
        "Least share",
        "Who",
        "Most share",
        "Who",
    ];
    page.table(&headers, &replays.iter().map(row).collect::<Vec<_>>());

    page.heading("Need served against fairness");
    page.figure(
        &tradeoff(replays),
        "The best place is the top left: slots go where they are needed, and shares stay even.",
    );

    page.heading("Each participant's share over time");
    let mut caption = "Weight won over the fair part, from the first round up to each point; the first tenth of the rounds is \
        not drawn. The panels have scales of their own."
        .to_owned();
    if stage.followed.len() < table.participants().len() {
        caption += &format!(
            " Of the {participants}, the first {} by name are drawn.",
            stage.followed.len()
        );
    }
    page.figure(&courses(stage, replays), &caption);
    page.finish()
}

fn tradeoff(replays: &[Replay]) -> Figure {
    let point = |replay: &Replay| {
        let place = (
            (100.0 * replay.unevenness()).max(LEAST_DRAWN),
            replay.capture.get().unwrap_or(f64::NAN),
        );
        Series::points(&replay.kind.to_string(), [place]).noted([replay.kind.to_string()])
    };
    let x = Axis::logarithmic("Worst share's distance from fair (%, from 0.1 up)")
        .including([LEAST_DRAWN, 100.0]);
    let panel = Panel::new("", x, Axis::linear("Capture").including([0.0, 1.0]));
    Figure::new(
        "Capture against the worst share",
        [panel.with_all(replays.iter().map(point))],
    )
}

fn courses(stage: &Stage<'_>, replays: &[Replay]) -> Figure {
    let panel = |replay: &Replay| {
        let lines = stage
            .followed
            .iter()
            .zip(&replay.courses)
            .map(|(name, course)| Series::curve(name, course.clone()));
        let (x, y) = (
            Axis::linear("Rounds played").including([0.0]),
            Axis::linear("Share (1 is fair)").including([0.8, 1.2]),
        );
        Panel::new(&replay.kind.to_string(), x, y).with_all(lines)
    };
    Figure::new("Shares over time", replays.iter().map(panel))
}

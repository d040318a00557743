//! The figures that `simulate` and `merge` print.

use std::io::{self, Write};

use fedor_sim::{Estimate, Summary};

use crate::{
    chart::grouped,
    failure::Result,
    output::{Field, Grid, Output, Records, counted, decimals_for, paragraph, percent},
    scenario::{SOCIAL, Scenario},
};

/// What each group has ahead of its wins of each slot.
const GROUP_FIGURES: [&str; 4] = ["utility", "payments", "weight", "replaced"];

/// One experiment as a flat list: each group's figures, then social utility and revenue.
pub(super) fn figures(experiment: &Summary<f64>) -> Vec<f64> {
    let mut figures = Vec::new();
    for group in experiment.groups() {
        figures.extend([
            group.utility(),
            group.payments(),
            group.weight(),
            group.replaced(),
        ]);
        figures.extend(group.wins());
    }
    figures.extend([experiment.social_utility(), experiment.revenue()]);
    figures
}

/// The mean of each of those figures, for each mechanism.
pub(super) struct Results<'a> {
    scenario: &'a Scenario,
    slots: usize,
    means: Vec<Vec<Estimate>>,
}

impl<'a> Results<'a> {
    pub(super) fn new(scenario: &'a Scenario) -> Self {
        let simulation = &scenario.simulation;
        let slots = simulation.slots().filled_by(simulation.players()).len();
        let figures = simulation.groups().len() * (GROUP_FIGURES.len() + slots) + 2;
        Self {
            scenario,
            slots,
            means: vec![vec![Estimate::default(); figures]; scenario.mechanisms.len()],
        }
    }

    pub(super) fn figures_per_experiment(&self) -> usize {
        self.means[0].len()
    }

    /// Experiments must come in order of index, for the same bits with shards and without.
    pub(super) fn push(&mut self, mechanism: usize, figures: &[f64]) {
        self.means[mechanism]
            .iter_mut()
            .zip(figures)
            .for_each(|(mean, &figure)| mean.push(figure));
    }

    /// The mechanism, the group, its players and its figures, with a social row last.
    fn rows(&self) -> impl Iterator<Item = (&str, &str, usize, &[Estimate])> {
        let simulation = &self.scenario.simulation;
        self.scenario
            .mechanisms
            .iter()
            .zip(&self.means)
            .flat_map(move |((mechanism, _), means)| {
                let groups = simulation
                    .groups()
                    .iter()
                    .map(|group| (group.name(), group.count()));
                let rows = groups
                    .chain([(SOCIAL, simulation.players())])
                    .zip(means.chunks(GROUP_FIGURES.len() + self.slots));
                rows.map(move |((group, players), figures)| {
                    (mechanism.as_str(), group, players, figures)
                })
            })
    }

    pub(super) fn print(&self, output: Output) -> Result {
        let wins = (1..=self.slots).map(|slot| format!("wins_{slot}"));
        let figures = GROUP_FIGURES[1..]
            .iter()
            .map(ToString::to_string)
            .chain(wins);
        let columns = ["mechanism", "group", "mean", "std_error", "players"]
            .map(String::from)
            .into_iter();
        let columns: Vec<String> = columns
            .chain(figures.flat_map(|name| [name.clone(), name + "_error"]))
            .collect();

        let mut records = Records::new(&columns);
        for (mechanism, group, players, figures) in self.rows() {
            let mut row: Vec<Field> = vec![mechanism.into(), group.into()];
            row.extend(
                figures
                    .iter()
                    .flat_map(|figure| [figure.mean().into(), figure.std_error().into()]),
            );
            row.insert(4, players.into());
            row.resize(columns.len(), Field::Empty);
            records.push(row);
        }
        output.print(&records, |out| self.write_table(out))
    }

    fn write_table(&self, out: &mut impl Write) -> io::Result<()> {
        let simulation = &self.scenario.simulation;
        let rounds = simulation.rounds() as f64;
        let decimals =
            decimals_for(rounds * simulation.slots().total() / simulation.players() as f64 / 10.0);
        let shown = |figure: &Estimate| match figure.std_error() {
            error if error.is_nan() => grouped(figure.mean(), decimals),
            error => format!(
                "{} ± {}",
                grouped(figure.mean(), decimals),
                grouped(error, decimals)
            ),
        };
        let mut grid = Grid::new([
            "mechanism",
            "group",
            ">players",
            ">utility",
            ">payments",
            ">weight won",
            ">replaced",
        ]);
        for (mechanism, group, players, figures) in self.rows() {
            let mut row = vec![mechanism.to_owned(), group.to_owned(), players.to_string()];
            row.extend(figures.iter().take(3).map(shown));
            row.extend(
                figures
                    .get(3)
                    .map(|replaced| percent(replaced.mean() / rounds, 1)),
            );
            row.resize(7, String::new());
            grid.push(row);
        }
        grid.write(out)?;
        writeln!(out)?;
        paragraph(
            out,
            &format!(
                "Totals per player over {}: the mean of {} ± its standard error. Utility is net of payments. \
                 The social row sums all players, so its payments are the seller's revenue.",
                counted(simulation.rounds(), "round"),
                counted(simulation.experiments(), "experiment")
            ),
        )
    }
}

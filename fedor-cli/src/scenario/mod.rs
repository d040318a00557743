//! The scenario file of `fedor simulate`.

mod players;
mod section;

use std::collections::HashSet;

use fedor_core::{Mechanism, Share, Slots};
use fedor_sim::{Error, Group, Simulation};

use self::{
    players::Family,
    section::{Document, Section},
};
use crate::{
    catalogue::{Kind, Parameters, Test},
    failure::{Failure, Result},
    output::note,
};

/// The name of the row that sums up all groups.
pub(crate) const SOCIAL: &str = "social";

pub(crate) struct Scenario {
    pub(crate) simulation: Simulation,
    pub(crate) mechanisms: Vec<(String, Box<dyn Mechanism>)>,
}

impl Scenario {
    /// Reads a scenario that messages call `name`, and checks that all of it can run.
    pub(crate) fn parse(name: &str, text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            return Err(Failure::input(format!("{name}: the file is empty")));
        }
        let mut top = Document { name, text }.parse()?;
        let slots: Option<Slots> = top.get("weights")?;
        let (rounds, experiments, seed) = (
            top.get("rounds")?,
            top.get("experiments")?,
            top.get("seed")?,
        );
        let (mut entries, mut groups) = (top.sections("mechanisms")?, top.sections("players")?);
        top.finish()?;

        let mut simulation = Simulation::new(slots.ok_or_else(|| top.missing("weights"))?)
            .with_rounds(rounds.unwrap_or(10_000))
            .with_experiments(experiments.unwrap_or(100))
            .with_seed(seed.unwrap_or(0));
        let mut names = HashSet::from([SOCIAL.to_owned()]);
        for section in &mut groups {
            simulation = simulation.with_group(read_group(section, &mut names)?);
        }
        let (Some(last_group), false) = (groups.last(), entries.is_empty()) else {
            let key = if groups.is_empty() {
                "players"
            } else {
                "mechanisms"
            };
            return Err(top.error(key, format!("there must be at least one [[{key}]] table")));
        };

        let (mut names, mut mechanisms) = (HashSet::new(), Vec::new());
        for section in &mut entries {
            let kind: Kind = section
                .choose("kind")?
                .ok_or_else(|| section.missing("kind"))?;
            let name = read_name(section, "kind", &mut names)?;
            let mechanism = kind.build(read_parameters(kind, section)?);
            simulation.check(&mechanism).map_err(|error| {
                let largest = |(_, a): &(&Section<'_>, &Group), (_, b): &(&Section<'_>, &Group)| {
                    a.share().get().total_cmp(&b.share().get())
                };
                let (culprit, key) = match &error {
                    Error::OutOfRange { name, .. } if name.ends_with("rounds") => (&top, "rounds"),
                    Error::OutOfRange { name, .. } if name.ends_with("experiments") => {
                        (&top, "experiments")
                    }
                    Error::OutOfRange { name, .. } if name.ends_with("window") => {
                        (&*section, "window")
                    }
                    Error::OutOfRange { .. } => (last_group, "count"),
                    Error::Refused(_) => (
                        groups
                            .iter()
                            .zip(simulation.groups())
                            .max_by(largest)
                            .map_or(last_group, |pair| pair.0),
                        "share",
                    ),
                    _ => (&*section, "kind"),
                };
                culprit.error(key, kind.explain(&error))
            })?;
            mechanisms.push((name, mechanism));
        }
        Ok(Self {
            simulation,
            mechanisms,
        })
    }
}

fn read_group(section: &mut Section<'_>, names: &mut HashSet<String>) -> Result<Group> {
    let family: Family = section
        .choose("strategy")?
        .ok_or_else(|| section.missing("strategy"))?;
    let name = read_name(section, "strategy", names)?;
    let (count, share): (usize, Option<Share>) =
        (section.get("count")?.unwrap_or(1), section.get("share")?);
    if count == 0 {
        return Err(section.error("count", "a group needs at least one player"));
    }
    let strategy = family.read(section)?;
    section.finish()?;
    Ok(Group::new(name, count, strategy).with_share(share.unwrap_or_default()))
}

/// The section's `name`, or else its value of `default_key`, numbered from the second on.
fn read_name(
    section: &mut Section<'_>,
    default_key: &'static str,
    taken: &mut HashSet<String>,
) -> Result<String> {
    let name = match section.get::<String>("name")? {
        Some(name) if name.is_empty() || taken.contains(&name) => {
            return Err(section.error(
                "name",
                format!("{name:?} is empty, or is the name of another row"),
            ));
        }
        Some(name) => name,
        None => {
            let plain: String = section.require(default_key)?;
            let mut names = std::iter::once(plain.clone())
                .chain((2..).map(|number| format!("{plain}-{number}")));
            names.find(|name| !taken.contains(name)).unwrap_or_default()
        }
    };
    taken.insert(name.clone());
    Ok(name)
}

fn read_parameters(kind: Kind, section: &mut Section<'_>) -> Result<Parameters> {
    let mut parameters = Parameters {
        test: section.choose("test")?.unwrap_or_default(),
        window: section.get("window")?.unwrap_or_default(),
        alpha: section.get("alpha")?.unwrap_or_default(),
        ..Parameters::default()
    };
    match kind {
        Kind::Fedor | Kind::FedorQuota => parameters.fee = section.get("fee")?.unwrap_or_default(),
        Kind::Karma => parameters.patience = section.get("patience")?,
        Kind::Dmmf => parameters.threshold = section.get("threshold")?,
        Kind::FairShare => parameters.half_life = section.get("half_life")?,
        _ => {}
    }
    if parameters.test == Test::Chi2 {
        parameters.bins = section.get("bins")?.unwrap_or_default();
    }
    section.finish()?;
    if let Some(key) = ["test", "window", "alpha"]
        .into_iter()
        .find(|key| kind != Kind::Fedor && section.has(key))
    {
        note(section.remark(key, format!("{kind} has no test, so this has no effect")));
    }
    Ok(parameters)
}

//! A `[[players]]` table.

use std::num::NonZeroU32;

use clap::ValueEnum;
use fedor_core::Strategy;
use fedor_strategies::{
    Absentee, AlwaysTop, Beta, Bursts, Hoarder, Honest, LastDash, Learner, Lift, Normal, Power,
    Steep, Threshold, TicketPicker, Uniform, WindowAware,
};

use super::section::Section;
use crate::failure::Result;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Family {
    Honest,
    Uniform,
    Beta,
    Normal,
    WindowAware,
    Lift,
    Power,
    Steep,
    Threshold,
    AlwaysTop,
    Bursts,
    Absent,
    LastDash,
    Learner,
    TicketPicker,
    Hoarder,
}

type Built = std::result::Result<Box<dyn Strategy>, fedor_strategies::Error>;

fn boxed(strategy: impl Strategy + 'static) -> Box<dyn Strategy> {
    Box::new(strategy)
}

impl Family {
    /// Reads the family's parameters, which have the names that the audit prints.
    pub(super) fn read(self, section: &mut Section<'_>) -> Result<Box<dyn Strategy>> {
        let built: Built = match self {
            Self::Honest => Ok(boxed(Honest)),
            Self::Uniform => Ok(boxed(Uniform)),
            Self::Beta => {
                let correlated = section.get("correlated")?.unwrap_or(true);
                Beta::new(section.require("beta")?).map(|beta| {
                    boxed(if correlated {
                        beta
                    } else {
                        beta.uncorrelated()
                    })
                })
            }
            Self::Normal => {
                let correlated = section.get("correlated")?.unwrap_or(true);
                Normal::new(
                    section.get("mean")?.unwrap_or(0.5),
                    section.get("sd")?.unwrap_or(0.15),
                )
                .map(|normal| {
                    boxed(if correlated {
                        normal
                    } else {
                        normal.uncorrelated()
                    })
                })
            }
            Self::WindowAware => WindowAware::new(section.get("lift")?.unwrap_or(0.06)).map(boxed),
            Self::Lift => Lift::new(section.require("lift")?).map(boxed),
            Self::Power => Power::new(section.require("exponent")?).map(boxed),
            Self::Steep => {
                Steep::new(section.require("pivot")?, section.require("slope")?).map(boxed)
            }
            Self::Threshold => Threshold::new(section.require("threshold")?).map(boxed),
            Self::AlwaysTop => Ok(boxed(AlwaysTop)),
            Self::Bursts => Bursts::new(
                section.require("lift")?,
                section.require("length")?,
                section.require("pause")?,
            )
            .map(boxed),
            Self::Absent => Absentee::new(section.require("threshold")?).map(boxed),
            Self::LastDash => {
                LastDash::new(section.require("from")?, section.require("threshold")?).map(boxed)
            }
            Self::Learner => Ok(boxed(Learner::new(
                section
                    .get("spell")?
                    .unwrap_or(const { NonZeroU32::new(50).unwrap() }),
            ))),
            Self::TicketPicker => {
                let persistence = section.get("persistence")?.unwrap_or(1.0);
                TicketPicker::new(
                    section.require("pivot")?,
                    section.require("slope")?,
                    persistence,
                )
                .map(boxed)
            }
            Self::Hoarder => {
                Hoarder::new(section.require("lift")?, section.require("depth")?).map(boxed)
            }
        };
        built.map_err(|cause| section.error(cause.parameter(), &cause))
    }
}

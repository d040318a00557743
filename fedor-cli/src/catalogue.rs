//! The mechanisms that a scenario, an audit or a comparison can name.

use std::{fmt, num::NonZeroU32};

use clap::ValueEnum;
use fedor_auctions::{Gsp, Karma, Vcg};
use fedor_core::{Alpha, Fedor, Fee, Mechanism, PerfectTest, Report, Window};
use fedor_gof::{AndersonDarling, Bins, ChiSquare, KolmogorovSmirnov};
use fedor_sim::baselines::{Dmmf, FairShare, HighestReport, HighestValue, Lottery, RoundRobin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Kind {
    /// A hand of tickets and a balance
    FedorQuota,
    /// The paper's: a test, and a random report in place of one that fails
    Fedor,
    /// The truthful auction, for money
    Vcg,
    /// The second-price auction of search advertising, for money
    Gsp,
    /// An auction in artificial currency
    Karma,
    /// Of those who ask, whoever has won least
    Dmmf,
    /// Whoever has lately used least, as in Slurm
    FairShare,
    /// Taking turns
    RoundRobin,
    /// Drawing lots
    Lottery,
    /// The highest percentile, with no guard
    Percentile,
    /// The highest raw value
    HighestValue,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Test {
    /// Kolmogorov–Smirnov
    #[default]
    Ks,
    /// Anderson–Darling
    Ad,
    /// Chi-square
    Chi2,
    /// An oracle that passes exactly the uniform strategies
    Perfect,
}

/// Each mechanism takes those of these that it has.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parameters {
    pub(crate) test: Test,
    pub(crate) window: Window,
    pub(crate) alpha: Alpha,
    pub(crate) bins: Bins,
    pub(crate) fee: Fee,
    pub(crate) patience: Option<NonZeroU32>,
    pub(crate) threshold: Option<Report>,
    pub(crate) half_life: Option<NonZeroU32>,
}

impl Kind {
    pub(crate) fn build(self, parameters: Parameters) -> Box<dyn Mechanism> {
        let Parameters {
            window,
            alpha,
            bins,
            fee,
            ..
        } = parameters;
        match self {
            Self::FedorQuota => Box::new(Fedor::quota().with_fee(fee)),
            Self::Fedor => match parameters.test {
                Test::Ks => {
                    Box::new(Fedor::paper(KolmogorovSmirnov::new(window, alpha)).with_fee(fee))
                }
                Test::Ad => {
                    Box::new(Fedor::paper(AndersonDarling::new(window, alpha)).with_fee(fee))
                }
                Test::Chi2 => {
                    Box::new(Fedor::paper(ChiSquare::with_bins(window, alpha, bins)).with_fee(fee))
                }
                Test::Perfect => Box::new(Fedor::paper(PerfectTest).with_fee(fee)),
            },
            Self::Vcg => Box::new(Vcg::new()),
            Self::Gsp => Box::new(Gsp::new()),
            Self::Karma => Box::new(parameters.patience.map_or_else(Karma::default, Karma::new)),
            Self::Dmmf => Box::new(
                parameters
                    .threshold
                    .map_or_else(Dmmf::new, |at| Dmmf::new().with_threshold(at)),
            ),
            Self::FairShare => Box::new(
                parameters
                    .half_life
                    .map_or_else(FairShare::default, FairShare::new),
            ),
            Self::RoundRobin => Box::new(RoundRobin::new()),
            Self::Lottery => Box::new(Lottery::new()),
            Self::Percentile => Box::new(HighestReport::new()),
            Self::HighestValue => Box::new(HighestValue::new()),
        }
    }

    pub(crate) fn with_defaults(self) -> Box<dyn Mechanism> {
        self.build(Parameters::default())
    }

    pub(crate) fn needs_money(self) -> bool {
        matches!(self, Self::Vcg | Self::Gsp)
    }

    /// What it does, in a few words.
    pub(crate) fn description(self) -> String {
        self.to_possible_value()
            .and_then(|value| value.get_help().map(ToString::to_string))
            .unwrap_or_default()
    }

    /// Words an error of this mechanism for someone who chose it by name.
    pub(crate) fn explain(self, error: &fedor_sim::Error) -> String {
        if *error != fedor_sim::Error::SharesUnsupported {
            return error.to_string();
        }
        let able = Self::value_variants()
            .iter()
            .filter(|kind| kind.with_defaults().supports_shares());
        let able: Vec<String> = able.map(Self::to_string).collect();
        format!(
            "{self} does not support unequal shares; these do: {}",
            able.join(", ")
        )
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value()
            .map_or(Ok(()), |value| formatter.pad(value.get_name()))
    }
}

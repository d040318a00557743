//! A part of a simulation, and its file.
//!
//! The file is one line of JSON, and then a line with the BLAKE3 hash of that line.

use std::{fmt, ops::Range, path::Path, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::failure::{Failure, Result};

const SIGNATURE: &str = r#"{"fedor_shard":"#;
const FORMAT: u32 = 1;
const MOST_SHARDS: u64 = 1_000_000;

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(super) struct Part {
    pub(super) index: u64,
    pub(super) count: u64,
}

impl Part {
    pub(super) fn of(self, experiments: u64) -> Range<u64> {
        let bound = |parts: u64| {
            (u128::from(parts) * u128::from(experiments) / u128::from(self.count)) as u64
        };
        bound(self.index - 1)..bound(self.index)
    }
}

impl FromStr for Part {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((index @ 1.., count @ ..=MOST_SHARDS)) if index <= count => {
                Ok(Self { index, count })
            }
            _ => Err("a shard is I/N, such as 2/5, with I from 1 to N and N up to a million"),
        }
    }
}

impl TryFrom<String> for Part {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        text.parse()
    }
}

impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

impl From<Part> for String {
    fn from(part: Part) -> Self {
        part.to_string()
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Shard {
    fedor_shard: u32,
    pub(super) release: String,
    pub(super) part: Part,
    pub(super) scenario: String,
    /// By mechanism, and then by experiment.
    pub(super) figures: Vec<Vec<Vec<f64>>>,
}

impl Shard {
    pub(super) fn new(part: Part, scenario: &str, figures: Vec<Vec<Vec<f64>>>) -> Self {
        let release = env!("CARGO_PKG_VERSION").to_owned();
        Self {
            fedor_shard: FORMAT,
            release,
            part,
            scenario: scenario.to_owned(),
            figures,
        }
    }

    pub(super) fn encode(&self) -> Result<String> {
        let json = serde_json::to_string(self).map_err(Failure::system)?;
        Ok(format!("{json}\n\"{}\"\n", blake3::hash(json.as_bytes())))
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        let refuse = |cause: &str| Failure::input(format!("{}: {cause}", path.display()));
        let text = fedor_table::Text::read(fedor_table::Source::open(path)?)?;
        let text = text.as_str();
        let cut_off = || refuse("this shard is cut off or damaged; run it again");
        let Some(rest) = text.strip_prefix(SIGNATURE) else {
            return Err(if SIGNATURE.starts_with(text) {
                cut_off()
            } else {
                refuse("this is not a shard of `fedor simulate`")
            });
        };
        let format = rest
            .split(',')
            .next()
            .and_then(|format| format.parse::<u32>().ok());
        if format > Some(FORMAT) {
            return Err(refuse("this shard needs a newer release of fedor"));
        }
        let (json, hash) = text.split_once('\n').ok_or_else(cut_off)?;
        if hash != format!("\"{}\"\n", blake3::hash(json.as_bytes())) {
            return Err(cut_off());
        }
        serde_json::from_str(json).map_err(|_| cut_off())
    }
}

#![doc = include_str!("../README.md")]

mod date;
mod decode;
mod delimited;
mod error;
mod evidence;
mod header;
mod label;
mod layout;
mod limits;
mod live;
mod names;
mod number;
mod ods;
mod options;
mod output;
mod reading;
mod reports;
mod rounds;
mod series;
mod shares;
mod sheet;
mod source;
mod tally;
mod workbook;

pub use decode::Text;
pub use error::Error;
pub use label::Label;
pub use live::LiveSeries;
pub use names::{fold_name, normalize_name};
pub use options::{
    DateOrder, DecimalMark, Delimiter, FileOptions, LabelKind, Layout, TableOptions,
};
pub use output::{csv_safe, terminal_safe};
pub use reading::Reading;
pub use reports::{Report, Reports, Round};
pub use series::{Entry, Series};
pub use shares::{Share, Shares};
pub use source::Source;

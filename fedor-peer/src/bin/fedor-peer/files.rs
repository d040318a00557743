use std::path::Path;

use fedor_peer::Group;
use fedor_table::{Source, Text};

use crate::{
    failure::{About, Failure},
    output::note,
};

pub(crate) fn read_group(path: &Path) -> Result<Group, Failure> {
    let text = Text::read(Source::open(path)?)?;
    text.notes().iter().for_each(note);
    text.as_str().parse::<Group>().about(path)
}

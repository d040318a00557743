//! Deciding between two ways to read a column, from all of its cells.

use std::fmt::Display;

use crate::{
    Error,
    error::{Origin, Position},
    output::quoted,
};

/// A convention of which there are two, such as the decimal mark.
pub(crate) trait Convention: Copy + PartialEq + Display {
    const BOTH: [Self; 2];
    const OPTION: &'static str;
}

/// What is known beside the cells, strongest first.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hints<C> {
    pub(crate) option: Option<C>,
    pub(crate) remembered: Option<C>,
    /// What files of this sort use unless they show otherwise.
    pub(crate) usual: Option<C>,
}

#[derive(Debug)]
struct Witness {
    at: Position,
    shown: String,
}

/// The first cell that fits only one convention, for each, and the first that differs under them.
#[derive(Debug, Default)]
pub(crate) struct Evidence {
    proof: [Option<Witness>; 2],
    doubt: Option<(Witness, [String; 2])>,
}

impl Evidence {
    /// Takes a cell's meaning under each convention.
    pub(crate) fn observe<T: PartialEq + Display>(
        &mut self,
        text: &str,
        at: Position,
        meanings: &[Option<T>; 2],
    ) {
        let witness = || Witness {
            at,
            shown: quoted(text),
        };
        match meanings {
            [Some(_), None] => _ = self.proof[0].get_or_insert_with(witness),
            [None, Some(_)] => _ = self.proof[1].get_or_insert_with(witness),
            [Some(a), Some(b)] if a != b => {
                self.doubt
                    .get_or_insert_with(|| (witness(), [a.to_string(), b.to_string()]));
            }
            _ => {}
        }
    }

    /// Whether only a hint can decide.
    pub(crate) fn is_open(&self) -> bool {
        self.doubt.is_some() && self.proof.iter().all(Option::is_none)
    }

    /// The convention to read by, or `None` if nothing is known and no cell depends on it.
    pub(crate) fn settle<C: Convention>(
        &self,
        hints: Hints<C>,
        origin: &Origin,
    ) -> Result<Option<C>, Error> {
        let ([first, second], flag) = (C::BOTH, C::OPTION);
        let proven = match &self.proof {
            [Some(a), Some(b)] => {
                let cause = format!(
                    "{} needs {flag} {second}, but {} ({}) needs {flag} {first}; write them all one way",
                    b.shown,
                    a.shown,
                    origin.cell(a.at),
                );
                return Err(origin.error_at(b.at, cause));
            }
            [Some(witness), None] => Some((first, witness)),
            [None, Some(witness)] => Some((second, witness)),
            [None, None] => None,
        };
        if let Some((proven, Witness { at, shown })) = proven {
            return match (hints.option, hints.remembered, &self.doubt) {
                (Some(option), ..) if option != proven => {
                    Err(origin.error_at(*at, format!("{shown} does not fit {flag} {option}")))
                }
                (None, Some(remembered), Some((doubt, _))) if remembered != proven => {
                    let cause = format!(
                        "this pool is read with {flag} {remembered}, which {shown} does not fit, and that leaves {} ({}) in doubt; correct the cell, or confirm the change with {flag} {proven}",
                        doubt.shown,
                        origin.cell(doubt.at),
                    );
                    Err(origin.error_at(*at, cause))
                }
                _ => Ok(Some(proven)),
            };
        }
        match (hints.option, hints.remembered, &self.doubt) {
            (Some(option), Some(remembered), _) if option != remembered => Err(origin.error(format!(
                "{flag} {option} contradicts this pool, which is read with {flag} {remembered}"
            ))),
            (Some(known), ..) | (_, Some(known), _) => Ok(Some(known)),
            (None, None, None) => Ok(None),
            (None, None, Some((Witness { at, shown }, [a, b]))) => hints.usual.map(Some).ok_or_else(|| {
                let cause = format!("{shown} is ambiguous: pass {flag} {first} for {a}, or {flag} {second} for {b}");
                origin.error_at(*at, cause)
            }),
        }
    }
}

//! One table of a TOML file, read key by key, with the key and the line in every error.

use std::fmt::Display;

use clap::ValueEnum;
use serde::{Deserialize, de::IntoDeserializer};
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use crate::failure::{Failure, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct Document<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

impl<'a> Document<'a> {
    pub(super) fn parse(self) -> Result<Section<'a>> {
        let table = DeTable::parse(self.text).map_err(|error| {
            let at = error.span().map_or(0, |span| span.start);
            let line = self
                .text
                .split('\n')
                .nth(self.line(at) - 1)
                .unwrap_or_default();
            let hint = if line.contains(['\u{a0}', '\u{202f}', '“', '”', '‘', '’']) {
                "; retype the line's curly quotes or no-break spaces as plain ones"
            } else {
                ""
            };
            let excerpt: String = line.trim().chars().take(60).collect();
            Failure::input(format!(
                "{}: {}, in `{excerpt}`{hint}",
                self.place(at),
                error.message()
            ))
        })?;
        Ok(Section {
            document: self,
            start: 0,
            table: table.into_inner(),
            asked: Vec::new(),
        })
    }

    fn line(self, offset: usize) -> usize {
        1 + self
            .text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    fn place(self, offset: usize) -> String {
        format!("{}, line {}", self.name, self.line(offset))
    }
}

#[derive(Debug)]
pub(super) struct Section<'a> {
    document: Document<'a>,
    start: usize,
    table: DeTable<'a>,
    asked: Vec<&'static str>,
}

impl<'a> Section<'a> {
    /// Names the key and its line, or the section's first line if the key is not there.
    pub(super) fn remark(&self, key: &str, remark: impl Display) -> String {
        let at = self
            .table
            .get(key)
            .map_or(self.start, |value| value.span().start);
        format!("{}: `{key}`: {remark}", self.document.place(at))
    }

    pub(super) fn error(&self, key: &str, cause: impl Display) -> Failure {
        Failure::Input(self.remark(key, cause))
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    pub(super) fn get<T: Deserialize<'a>>(&mut self, key: &'static str) -> Result<Option<T>> {
        if !self.asked.contains(&key) {
            self.asked.push(key);
        }
        let read = |value: &Spanned<DeValue<'a>>| T::deserialize(value.clone().into_deserializer());
        self.table
            .get(key)
            .map(read)
            .transpose()
            .map_err(|error| self.error(key, in_plain_words(error.message())))
    }

    pub(super) fn require<T: Deserialize<'a>>(&mut self, key: &'static str) -> Result<T> {
        let value = self.get(key)?;
        value.ok_or_else(|| self.missing(key))
    }

    /// A misspelt key is a likelier cause than a forgotten one, so this lists what is there.
    pub(super) fn missing(&self, key: &str) -> Failure {
        let others = self
            .unasked()
            .map(|(other, at)| format!("`{other}` (line {})", self.document.line(at)));
        match others.take(8).collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => self.error(key, "this key is missing"),
            others => self.error(
                key,
                format!("this key is missing; the others here are {others}"),
            ),
        }
    }

    pub(super) fn choose<T: ValueEnum>(&mut self, key: &'static str) -> Result<Option<T>> {
        let Some(word) = self.get::<String>(key)? else {
            return Ok(None);
        };
        T::from_str(&word, false).map(Some).map_err(|_| {
            let values = T::value_variants().iter().filter_map(T::to_possible_value);
            let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
            self.error(key, format!("{word:?} is not one of {}", names.join(", ")))
        })
    }

    /// The `[[key]]` tables.
    pub(super) fn sections(&mut self, key: &'static str) -> Result<Vec<Self>> {
        self.asked.push(key);
        let wrong = || {
            self.error(
                key,
                format!("each must be a table that starts with [[{key}]]"),
            )
        };
        let Some(value) = self.table.get(key) else {
            return Ok(Vec::new());
        };
        let section = |item: &Spanned<DeValue<'a>>| {
            let table = item.get_ref().as_table().ok_or_else(wrong)?.clone();
            Ok(Self {
                document: self.document,
                start: item.span().start,
                table,
                asked: Vec::new(),
            })
        };
        value
            .get_ref()
            .as_array()
            .ok_or_else(wrong)?
            .iter()
            .map(section)
            .collect()
    }

    /// Refuses a key that nothing has asked for.
    pub(super) fn finish(&self) -> Result {
        match self.unasked().min_by_key(|&(_, at)| at) {
            None => Ok(()),
            Some((key, at)) => Err(Failure::input(format!(
                "{}: unknown key `{key}`; the keys here are {}",
                self.document.place(at),
                self.asked.join(", ")
            ))),
        }
    }

    fn unasked(&self) -> impl Iterator<Item = (&str, usize)> {
        let keys = self
            .table
            .keys()
            .map(|key| (key.get_ref().as_ref(), key.span().start));
        keys.filter(|(key, _)| !self.asked.contains(key))
    }
}

fn in_plain_words(message: &str) -> String {
    let types = [
        ("a nonzero u32", "a whole number from 1 to 4 billion"),
        ("usize", "a whole number, 0 or more"),
        ("u64", "a whole number, 0 or more"),
        ("f64", "a number"),
        ("a sequence", "a list such as [3, 2, 1]"),
    ];
    let plain = |(name, words)| Some(format!("{}{words}", message.strip_suffix(name)?));
    types
        .into_iter()
        .find_map(plain)
        .unwrap_or_else(|| message.to_owned())
}

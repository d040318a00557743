//! Rows of named fields, as CSV or as JSON.

use std::io::{self, Write};

use fedor_table::csv_safe;

use super::{exact, json};

#[derive(Clone, Debug)]
pub(crate) enum Field {
    Text(String),
    Number(f64),
    Flag(bool),
    Empty,
}

macro_rules! field_from {
    ($($type:ty => $convert:expr,)*) => {$(
        impl From<$type> for Field {
            fn from(value: $type) -> Self {
                $convert(value)
            }
        }
    )*};
}

field_from! {
    String => Self::Text,
    &str => |text: &str| Self::Text(text.to_owned()),
    bool => Self::Flag,
    u64 => |count| Self::Number(count as f64),
    usize => |count| Self::Number(count as f64),
    f64 => |number: f64| if number.is_nan() { Self::Empty } else { Self::Number(number) },
}

impl<T: Into<Field>> From<Option<T>> for Field {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Field {
    fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Text(text) => {
                let text = csv_safe(text);
                // Semicolons and tabs too: a spreadsheet that splits there would start a new cell.
                if text.contains([',', '"', '\n', ';', '\t']) {
                    write!(out, "\"{}\"", text.replace('"', "\"\""))
                } else {
                    out.write_all(text.as_bytes())
                }
            }
            Self::Number(number) => out.write_all(exact(*number).as_bytes()),
            Self::Flag(flag) => write!(out, "{flag}"),
            Self::Empty => Ok(()),
        }
    }

    pub(super) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Text(text) => json::write_text(out, text),
            Self::Number(number) if number.is_infinite() => write!(out, "\"{number}\""),
            Self::Number(_) | Self::Flag(_) => self.write_csv(out),
            Self::Empty => out.write_all(b"null"),
        }
    }
}

pub(super) fn write_csv_row(out: &mut impl Write, fields: &[Field]) -> io::Result<()> {
    for (index, field) in fields.iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        field.write_csv(out)?;
    }
    out.write_all(b"\n")
}

pub(super) fn write_json_object(
    out: &mut impl Write,
    names: &[impl AsRef<str>],
    fields: &[Field],
) -> io::Result<()> {
    for (index, (name, field)) in names.iter().zip(fields).enumerate() {
        write!(
            out,
            "{}\"{}\":",
            if index == 0 { '{' } else { ',' },
            name.as_ref()
        )?;
        field.write_json(out)?;
    }
    out.write_all(b"}")
}

/// A result for programs to read.
#[derive(Debug)]
pub(crate) struct Records {
    columns: Vec<String>,
    rows: Vec<Vec<Field>>,
    /// Whether the JSON is one object, not a list of them.
    is_single: bool,
}

impl Records {
    pub(crate) fn new<C: Into<String>>(columns: impl IntoIterator<Item = C>) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self {
            columns,
            rows: Vec::new(),
            is_single: false,
        }
    }

    pub(crate) fn single<const N: usize>(fields: [(&str, Field); N]) -> Self {
        let (columns, row): (Vec<&str>, Vec<Field>) = fields.into_iter().unzip();
        Self {
            rows: vec![row],
            is_single: true,
            ..Self::new(columns)
        }
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Field>) {
        let row: Vec<Field> = row.into_iter().collect();
        debug_assert_eq!(row.len(), self.columns.len());
        self.rows.push(row);
    }

    pub(crate) fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}", self.columns.join(","))?;
        self.rows.iter().try_for_each(|row| write_csv_row(out, row))
    }

    pub(super) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        if self.is_single {
            write_json_object(out, &self.columns, &self.rows[0])?;
            return writeln!(out);
        }
        out.write_all(b"[")?;
        for (index, row) in self.rows.iter().enumerate() {
            out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            write_json_object(out, &self.columns, row)?;
        }
        out.write_all(b"\n]\n")
    }
}

//! Random tables, saved in random ways.

use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use fedor_table::{Series, Shares, terminal_safe};

use crate::{
    options, read,
    saving::{encoded, ods, ods_rows, utf16, xlsx, xlsx_rows},
    source, summary,
};

const NAMES: [&str; 6] = [
    "vision",
    "Zoë",
    "Lab, west; 2",
    "the \"A\" team",
    "=1+1",
    "B7",
];

/// For each day of January and February 2025 that has a round, each name's value in thousandths.
type Table = Vec<(u32, [Option<u32>; 6])>;

fn tables() -> impl Strategy<Value = Table> {
    let value = prop_oneof![
        (0..3000_u32).prop_map(|whole| whole * 1000),
        0..5000_u32,
        0..4_000_000_000_u32
    ];
    let round = (
        value.clone(),
        proptest::array::uniform5(proptest::option::of(value)),
    )
        .prop_map(|(a, [b, c, d, e, f])| [Some(a), b, c, d, e, f]);
    proptest::collection::btree_map(0..56_u32, round, 1..5)
        .prop_map(|rounds| rounds.into_iter().collect())
}

#[derive(Debug, Clone)]
struct Style {
    is_wide: bool,
    has_title: bool,
    /// The decimal mark, and the thousands separator.
    marks: (&'static str, &'static str),
    date: &'static str,
    delimiter: &'static str,
    line_end: &'static str,
    container: &'static str,
    /// By how much the columns, and the rows, are rotated.
    turns: (usize, usize),
}

prop_compose! {
    fn styles()(
        (is_wide, has_title) in any::<(bool, bool)>(),
        marks in select(&[(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u{a0}")]),
        date in select(&["2025-%m-%d", "%d/%m/2025", "%m/%d/2025", "%d.%m.2025", "%b %d, 2025"]),
        delimiter in select(&[",", ";", "\t"]),
        line_end in select(&["\n", "\r\n", "\r", "\n\n"]),
        container in select(&["utf-8", "marked", "utf-16", "windows-1252", "xlsx", "ods"]),
        turns in (0..7_usize, 0..30_usize),
    ) -> Style {
        Style { is_wide, has_title, marks, date, delimiter, line_end, container, turns }
    }
}

fn date(pattern: &str, index: u32) -> String {
    let (month, day) = (index / 28, index % 28 + 1);
    pattern
        .replace("%d", &format!("{day:02}"))
        .replace("%m", &format!("{:02}", month + 1))
        .replace("%b", ["Jan", "Feb"][month as usize])
}

impl Style {
    fn number(&self, thousandths: u32) -> String {
        let (mut text, (mark, separator)) = ((thousandths / 1000).to_string(), self.marks);
        // In a workbook, whatever has only a point would be stored as a fraction.
        if separator != "." || !matches!(self.container, "xlsx" | "ods") {
            for at in (1..text.len()).rev().skip(2).step_by(3) {
                text.insert_str(at, separator);
            }
        }
        match format!("{:03}", thousandths % 1000).trim_end_matches('0') {
            "" => text,
            fraction => format!("{text}{mark}{fraction}"),
        }
    }

    fn rows(&self, table: &Table) -> Vec<Vec<String>> {
        let header = if self.is_wide {
            &NAMES[..]
        } else {
            &["team", "need"]
        };
        let mut rows = vec![
            ["Date"]
                .iter()
                .chain(header)
                .map(|&text| text.to_owned())
                .collect::<Vec<_>>(),
        ];
        for (day, values) in table {
            let day = date(self.date, *day);
            let values =
                values.map(|value| value.map_or(String::new(), |value| self.number(value)));
            if self.is_wide {
                rows.push([day].into_iter().chain(values).collect());
            } else {
                rows.extend(
                    NAMES
                        .iter()
                        .zip(values)
                        .map(|(&name, value)| vec![day.clone(), name.into(), value]),
                );
            }
        }
        let (columns, below) = (header.len() + 1, rows.len() - 1);
        rows.iter_mut()
            .for_each(|row| row.rotate_left(self.turns.0 % columns));
        rows[1..].rotate_left(self.turns.1 % below);
        if self.has_title {
            rows.insert(0, vec!["Demand, by team".into()]);
        }
        rows
    }

    fn save(&self, table: &Table) -> Vec<u8> {
        let rows = self.rows(table);
        let quoted = |cell: &String| {
            if cell.contains(self.delimiter) || cell.contains('"') {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell.clone()
            }
        };
        let line = |row: &Vec<String>| {
            row.iter()
                .map(quoted)
                .collect::<Vec<_>>()
                .join(self.delimiter)
        };
        let text: String = rows.iter().map(|row| line(row) + self.line_end).collect();
        let cells: String = rows.iter().map(|row| row.join("\t") + "\n").collect();
        match self.container {
            "marked" => format!("\u{feff}{text}").into(),
            "utf-16" => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            "windows-1252" => encoded(&text, encoding_rs::WINDOWS_1252),
            "xlsx" => xlsx(&[("Demand", &xlsx_rows(&cells))]),
            "ods" => ods(&ods_rows(&cells)),
            _ => text.into(),
        }
    }

    fn flags(&self) -> String {
        let mark = if self.marks.0 == "," {
            "comma"
        } else {
            "point"
        };
        let order = if self.date.starts_with("%m") {
            "mdy"
        } else {
            "dmy"
        };
        format!("--decimal {mark} --date-order {order}")
    }

    /// In plain CSV, `1.234` is a fraction unless an option says otherwise.
    fn defies_custom(&self) -> bool {
        self.delimiter == "," && self.marks.1 == "."
    }
}

fn expected(table: &Table) -> String {
    let rounds = table.iter().map(|(day, values)| {
        let present = NAMES
            .iter()
            .zip(values)
            .filter_map(|(name, value)| Some(format!("{name}={}", f64::from((*value)?) / 1000.0)));
        let mut reports: Vec<_> = present.collect();
        reports.sort();
        format!("{}: {}", date("2025-%m-%d", *day), reports.join(" "))
    });
    rounds.collect::<Vec<_>>().join(" | ")
}

/// Cells that can be read in several ways, and cells that settle or contradict them.
const ROUNDS: [&str; 10] = [
    "03.04.2025",
    "05.04.2025",
    "04.13.2025",
    "13.04.2025",
    "03/05/2025",
    "05/14/2025",
    "14/05/2025",
    "2025-06-01",
    "7",
    "later",
];
const VALUES: [&str; 11] = [
    "1",
    "2",
    "",
    "1.234",
    "\"1,234\"",
    "2.5",
    "\"2,5\"",
    "1.234.567",
    "\"1,234.5\"",
    "request",
    "date",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_saved_table_is_read_back_or_an_option_is_asked_for(table in tables(), style in styles()) {
        let file = style.save(&table);
        prop_assert_eq!(summary(&read(file.clone(), &style.flags())?), expected(&table));
        match read(file, "") {
            Ok(reports) => prop_assert!(summary(&reports) == expected(&table) || style.defies_custom()),
            Err(error) => {
                let message = error.to_string();
                prop_assert!(message.contains("is ambiguous: pass --") || style.defies_custom(), "{}", message);
            }
        }
    }

    #[test]
    fn appending_rows_never_changes_earlier_ones(
        header in select(&["date,a,b", ",a,b", "date;a;b"]),
        rows in proptest::collection::vec((select(&ROUNDS), select(&VALUES), select(&VALUES[..4])), 2..5),
    ) {
        let delimiter = if header.contains(';') { ";" } else { "," };
        let (mut file, mut earlier) = (format!("{header}\n"), Vec::new());
        for (round, a, b) in rows {
            file += &([round, a, b].join(delimiter) + "\n");
            let Ok(reports) = read(file.clone(), "") else { continue };
            let now: Vec<_> = summary(&reports).split(" | ").map(String::from).collect();
            prop_assert!(earlier.iter().all(|round| now.contains(round)), "{:?} became {:?}", earlier, now);
            earlier = now;
        }
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_in_plain_text(
        table in tables(),
        style in styles(),
        changes in proptest::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        let mut file = style.save(&table);
        for (place, byte) in changes {
            *place.get_mut(&mut file) = byte;
        }
        let errors = [
            Shares::read(source(file.clone()), &options("").file).err(),
            Series::read(source(file.clone()), &options("")).err(),
            read(file, "").err(),
        ];
        for error in errors.into_iter().flatten() {
            let message = error.to_string();
            prop_assert!(error.is_bad_input() && terminal_safe(&message) == message);
        }
    }
}

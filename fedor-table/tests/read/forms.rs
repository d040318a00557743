//! Every way of saving a table gives the reports of the clean file.

use encoding_rs::WINDOWS_1252;
use fedor_table::Text;

use crate::{
    assert_reads, read,
    saving::{encoded, ods, ods_rows, utf16, xlsx, xlsx_rows},
    source,
};

const LONG: &str = "round,participant,value
2025-01-06,Zoë,1200.5
2025-01-06,vision,3
2025-01-13,vision,0.25
2025-02-03,Zoë,0
2025-02-03,vision,7
";
const WIDE: &str = "round,Zoë,vision
2025-01-06,1200.5,3
2025-01-13,,0.25
2025-02-03,0,7
";
pub(crate) const CLEAN: &str =
    "2025-01-06: Zoë=1200.5 vision=3 | 2025-01-13: vision=0.25 | 2025-02-03: Zoë=0 vision=7";

#[track_caller]
fn assert_same<F: Into<Vec<u8>>>(save: impl Fn(&str) -> F) {
    assert_reads(save(LONG), "", CLEAN);
    assert_reads(save(WIDE), "", CLEAN);
}

fn each_line(file: &str, change: impl Fn(usize, &str) -> String) -> String {
    file.lines()
        .enumerate()
        .map(|(index, line)| change(index, line) + "\n")
        .collect()
}

#[test]
fn clean_files_need_no_note() {
    assert_eq!(assert_reads(LONG, "", CLEAN), "");
    assert_eq!(assert_reads(WIDE, "", CLEAN), "");
}

#[test]
fn workbooks() {
    assert_same(|file| xlsx(&[("Demand", &xlsx_rows(&file.replace(',', "\t")))]));
    assert_same(|file| ods(&ods_rows(&file.replace(',', "\t"))));
}

#[test]
fn encodings() {
    assert_same(|file| format!("\u{feff}{file}"));
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_same(|file| utf16(file, to_bytes));
        assert_same(|file| utf16(&format!("\u{feff}{file}"), to_bytes));
    }
    assert_same(|file| encoded(file, WINDOWS_1252));
    assert!(assert_reads(encoded(LONG, WINDOWS_1252), "", CLEAN).contains("Windows-1252"));
}

#[test]
fn line_ends() {
    for end in ["\r\n", "\r", "\r\r\n"] {
        assert_same(|file| file.replace('\n', end));
    }
    assert_same(|file| file.replacen('\n', "\r\n", 2));
    assert_same(|file| file.trim_end().to_owned());
    assert_same(|file| format!("{file}\x1a"));
}

#[test]
fn any_text_file_gets_the_same_care() {
    let (clean, windows) = (
        "name = \"Zoë\"\nseed = 1\n",
        "name = \"Zoë\"\r\nseed = 1\r\n",
    );
    for file in [
        format!("\u{feff}{windows}").into_bytes(),
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        encoded(windows, WINDOWS_1252),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace('\n', "\r\r\n").into_bytes(),
    ] {
        assert_eq!(Text::read(source(file)).unwrap().as_str(), clean);
    }
}

#[test]
fn delimiters() {
    for delimiter in [";", "\t", "|", ", ", " ; "] {
        assert_same(|file| file.replace(',', delimiter));
    }
    for delimiter in [",", ";", "\t", "~"] {
        assert_same(|file| format!("sep={delimiter}\n{}", file.replace(',', delimiter)));
    }
    assert_same(|file| file.replace('\n', ",\n"));
    assert_same(|file| file.replace('\n', ",\n").replacen(",\n", "\n", 1));
}

#[test]
fn other_delimiters_within_cells_do_not_mislead() {
    assert_reads(
        "Demand, weekly\na\tdate\n0,5\t2025-01-06\n",
        "",
        "2025-01-06: a=0.5",
    );
    assert_reads(
        "Demand, weekly\nDatum;a\n06.01.2025;0,5\n",
        "",
        "2025-01-06: a=0.5",
    );
    assert_reads(
        "round,user,bid,rooms\n1,a,2,3;4\n2,a,5,6;7\n",
        "",
        "1: a=2 | 2: a=5",
    );
    assert_reads("round,a,notes\n1,2,x;y\n2,5,x;y\n", "", "1: a=2 | 2: a=5");
}

#[test]
fn quotes() {
    for between in ["\",\"", "\", \"", "\";\""] {
        assert_same(|file| {
            each_line(file, |_, line| {
                format!("\"{}\"", line.replace(',', between))
            })
        });
    }
    let file = "round,participant,value\n1,\"a, \"\"b\"\"\nc\",2\n1,\"Big\" lab,3\n1,5\" disk,4\n";
    assert_reads(file, "", "1: \"Big\" lab=3 5\" disk=4 a, \"b\"\nc=2");
    let lines: Vec<_> = read(file, "")
        .unwrap()
        .rounds()
        .flat_map(|round| round.reports())
        .map(|report| report.line())
        .collect();
    assert_eq!(lines, [2, 4, 5]);
}

#[test]
fn numbers() {
    for (large, small) in [
        ("1200,5", "0,25"),
        ("1.200,5", "0,25"),
        ("1,200.5", ".25"),
        ("1 200,5", "0,250"),
        ("1\u{a0}200,50", "25\u{a0}%"),
        ("1\u{202f}200.5", "25%"),
        ("1'200.5", "+0.25"),
        ("1.2005E+03", "2.5e-1"),
        ("1,2005E+03", "2,5E-01"),
    ] {
        let respell = |file: &str, quote| {
            file.replace("1200.5", &format!("{quote}{large}{quote}"))
                .replace("0.25", &format!("{quote}{small}{quote}"))
        };
        assert_same(|file| respell(file, "\""));
        assert_same(|file| respell(&file.replace(',', ";"), ""));
        assert_same(|file| respell(&file.replace(',', "\t"), ""));
    }
    assert_reads(
        "round;a;b;c\n1;12,34,567;\u{2212}2;-0\n",
        "",
        "1: a=1234567 b=-2 c=0",
    );
}

#[test]
fn dates() {
    for dates in [
        ["06/01/2025", "13/01/2025", "03/02/2025"],
        ["1/6/2025", "1/13/2025", "2/3/2025"],
        ["1/6/25", "1/13/25", "2/3/25"],
        ["06.01.2025", "13.01.2025", "03.02.2025"],
        ["06-01-2025", "13-01-2025", "03-02-2025"],
        ["2025/01/06", "2025/1/13", "2025.02.03"],
        ["6 Jan 2025", "13 JANUARY 2025", "3-Feb-25"],
        ["Jan 6, 2025", "Monday, January 13, 2025", "Feb. 3rd 2025"],
        ["6. Januar 2025", "13 janv. 2025", "3 de febrero de 2025"],
        [
            "2025-01-06 00:00:00",
            "2025-01-13T00:00",
            "3 Feb 2025 12:00 AM",
        ],
    ] {
        assert_same(|file| {
            let pairs = ["2025-01-06", "2025-01-13", "2025-02-03"]
                .into_iter()
                .zip(dates);
            pairs.fold(file.to_owned(), |file, (iso, date)| {
                file.replace(iso, &format!("\"{date}\""))
            })
        });
    }
}

#[test]
fn playing_order() {
    for (first, second, labels) in [
        ("9", "10", ["9", "10"]),
        ("-2", "01.50", ["-2", "1.5"]),
        (
            "9007199254740992",
            "9007199254740993",
            ["9007199254740992", "9007199254740993"],
        ),
        ("Dec 2024", "01/2025", ["2024-12", "2025-01"]),
        ("2025-W9", "2025-W10", ["2025-W09", "2025-W10"]),
        (
            "2024-02-29 9:30",
            "2024-02-29 1:05 PM",
            ["2024-02-29T09:30:00", "2024-02-29T13:05:00"],
        ),
        (
            "2025-01-01T00:30+01:00",
            "2024-12-31T23:45Z",
            ["2024-12-31T23:30:00Z", "2024-12-31T23:45:00Z"],
        ),
    ] {
        let expected = format!("{}: a=1 | {}: a=2", labels[0], labels[1]);
        assert_reads(format!("round,a\n{second},2\n{first},1\n"), "", &expected);
    }
    let notes = assert_reads(
        "round,a\nspring,1\nautumn,2\n",
        "",
        "spring: a=1 | autumn: a=2",
    );
    assert!(notes.contains("order of first appearance"));
    assert_reads(
        "round,user,bid\n1,a,1\n1.0,b,2\n01,c,3\n",
        "",
        "1: a=1 b=2 c=3",
    );
}

#[test]
fn titles_and_empty_rows() {
    for title in [
        "GPU demand\n\n",
        "Demand,,\n,,\n",
        "Demand; by team; weekly\n",
        "Week,12\nExported by,Ops\nDate,2025-02-04\n\n",
        "# exported on Monday\n",
    ] {
        assert_same(|file| format!("{title}{file}"));
        assert_same(|file| format!("{title}{}", file.replace(',', ";")));
    }
    assert_same(|file| file.replace('\n', "\n\n  \n,,\n"));
    assert_same(|file| format!("```csv\n{file}```\n"));
}

#[test]
fn totals_are_left_out_with_a_note() {
    assert!(assert_reads(format!("{LONG}Total,,1210.75\n"), "", CLEAN).contains("line 7"));
    assert!(assert_reads(format!("{WIDE}Average,600,3\n"), "", CLEAN).contains("line 5"));
    assert!(assert_reads("round,a,b,Total\n1,2,3,5\n", "", "1: a=2 b=3").contains("\"Total\""));
    let notes = assert_reads("round,a,b,Summe\n1,2,3,5\n", "", "1: Summe=5 a=2 b=3");
    assert!(notes.contains("--ignore-column"));
}

#[test]
fn units_and_footers_are_left_out_with_a_note() {
    for clean in [LONG, WIDE] {
        for units in ["\n,,hours\n", "\n-,-,-\n"] {
            let file = clean.replacen('\n', units, 1);
            assert!(assert_reads(file, "", CLEAN).contains("remarks: line 2"));
        }
        let footer = format!("{clean}\nExported on 4 Feb 2025\n");
        assert!(assert_reads(footer, "", CLEAN).contains("remarks: line"));
    }
}

#[test]
fn extra_columns() {
    for (header, cell) in [("notes", "back on the 3rd"), ("office", "north"), ("", "")] {
        let extra = |index| if index == 0 { header } else { cell };
        assert_same(|file| each_line(file, |index, line| format!("{line},{}", extra(index))));
        assert_same(|file| each_line(file, |index, line| format!("{},{line}", extra(index))));
    }
    // The row numbers that pandas and R write.
    assert_same(|file| {
        each_line(file, |index, line| match index {
            0 => format!(",{line}"),
            _ => format!("{index},{line}"),
        })
    });
}

#[test]
fn columns_and_rows_in_any_order() {
    assert_same(|file| {
        each_line(file, |_, line| {
            line.rsplit(',').collect::<Vec<_>>().join(",")
        })
    });
    assert_same(|file| {
        let mut lines: Vec<_> = file.lines().collect();
        lines[1..].reverse();
        lines.swap(1, 3);
        lines.join("\n")
    });
}

#[test]
fn files_pasted_together() {
    assert_same(|file| {
        let header = file.lines().next().unwrap();
        file.replace("2025-01-13", &format!("\u{feff}{header}\n2025-01-13"))
    });
}

#[test]
fn headers() {
    for header in [
        " ROUND , Participant ,VALUE\u{a0}",
        "date,team,need",
        "Day,User,Demand",
        "week,name,bid",
        "Week no.,Team name,Demand (GPU hours)",
        "round_id,user_id,values",
    ] {
        assert_reads(LONG.replace("round,participant,value", header), "", CLEAN);
    }
    for round in ["Date", " WEEK ", "", "Datum"] {
        assert_reads(WIDE.replace("round", round), "", CLEAN);
    }
    let flags = "--round-column wann --participant-column WER --value-column Bedarf";
    assert_reads(
        LONG.replace("round,participant,value", "Wann,Wer,Bedarf"),
        flags,
        CLEAN,
    );
    assert_reads("round,Team S,Team T\n1,2,3\n", "", "1: Team S=2 Team T=3");
    assert_reads("round,101,102\n1,2,3\n", "", "1: 101=2 102=3");
}

#[test]
fn spellings_of_one_name() {
    assert_same(|file| file.replacen("Zoë", "Zoe\u{308}", 1));
    assert_same(|file| file.replacen("Zoë", " Zoë\u{a0}", 1));
    assert_same(|file| file.replacen("Zoë", "\" Zoë\u{200b}\"", 1));
}

#[test]
fn names_stay_text() {
    let file = "round,participant,value\n1,=1+1,1\n1,007,2\n1,7,3\n1,NA,4\n1,#1,5\n1,\x1b[2J,6\n1,';--,7\n";
    let reports = read(file, "").unwrap();
    assert_eq!(
        reports.participants(),
        ["=1+1", "007", "7", "NA", "#1", "\x1b[2J", "';--"]
    );
}

#[test]
fn absences_and_empty_rounds() {
    assert_reads(
        "round,user,bid\n1,a,\n1,b,2\n2,a,\n3,,\n4,a,1\n",
        "",
        "1: b=2 | 4: a=1",
    );
    assert_reads("round,a,b,c\n1,,2,\n2,,,\n4,1,,\n", "", "1: b=2 | 4: a=1");
    assert!(assert_reads("round,a,b\n1,2\n2,3,4\n", "", "1: a=2 | 2: a=3 b=4").contains("line 2"));
}

#[test]
fn remarks_in_later_rows_do_not_move_the_header() {
    let sheet = |lines| xlsx(&[("Demand", &xlsx_rows(lines))]);
    let expected = "2025-01-06: a=1 b=2 | 2025-01-13: a=3 b=4";
    assert_reads(
        sheet("Datum\ta\tb\n2025-01-06\t1\t2\n2025-01-13\t3\t4\tlate"),
        "",
        expected,
    );
    assert_reads(
        sheet("Date\ta\tb\n2025-01-06\t1\t2\n2025-01-13\t3\t4\trequest"),
        "",
        expected,
    );
}

//! A file with two readings is refused, and the message names the option that settles it.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251};
use fedor_table::{Error, Label, LabelKind, Reading, Reports};

use crate::{assert_reads, assert_refused, options, read, saving::encoded, source, summary};

/// Each reading is the flags that choose it, and the reports that it gives.
#[track_caller]
fn assert_ambiguous(file: impl Into<Vec<u8>> + Clone, place: &str, readings: &[(&str, &str)]) {
    for (flags, expected) in readings {
        let option = flags.split(' ').next().unwrap();
        assert_refused(read(file.clone(), ""), &[place, option]);
        assert_reads(file.clone(), flags, expected);
    }
}

#[test]
fn a_thousand_or_a_fraction() {
    let readings = |point, comma| [("--decimal point", point), ("--decimal comma", comma)];
    for file in [
        "round;a\n1;1,234\n",
        "round,a\n1,\"1,234\"\n",
        "round\ta\n1\t1,234\n",
    ] {
        assert_ambiguous(
            file,
            "line 2, column 2",
            &readings("1: a=1234", "1: a=1.234"),
        );
    }
    assert_ambiguous(
        "round;a\n1;1.234\n",
        "line 2",
        &readings("1: a=1.234", "1: a=1234"),
    );
    assert_ambiguous(
        "round;a\n1,000;2\n",
        "line 2",
        &readings("1000: a=2", "1: a=2"),
    );
}

#[test]
fn one_clear_number_settles_the_others() {
    assert_reads("round,a\n1,1.234\n", "", "1: a=1.234");
    assert_reads("round;a;b\n1;1,234;0,500\n", "", "1: a=1.234 b=0.5");
    assert_reads("round;a;b\n1;1,234;2.5\n", "", "1: a=1234 b=2.5");
    assert_reads("round;a;b\n1;1.234;1.000.000\n", "", "1: a=1234 b=1000000");
}

#[test]
fn day_or_month_first() {
    let readings = [
        ("--date-order dmy", "2025-04-03: a=1"),
        ("--date-order mdy", "2025-03-04: a=1"),
    ];
    assert_ambiguous("date,a\n03/04/2025,1\n", "line 2, column 1", &readings);
    assert_reads(
        "date,a\n03/04/05,1\n",
        "--date-order ymd",
        "2003-04-05: a=1",
    );
    assert_reads("date,a\n04/04/2025,1\n", "", "2025-04-04: a=1");
}

#[test]
fn a_date_that_is_read_by_custom_gets_a_note() {
    for (date, iso) in [("03.04.2025", "2025-04-03"), ("25/01/31", "2031-01-25")] {
        let notes = assert_reads(format!("date;a\n{date};1\n"), "", &format!("{iso}: a=1"));
        assert!(notes.contains(iso) && notes.contains("--date-order"));
    }
}

#[test]
fn a_later_row_does_not_overturn_a_custom() {
    let file = "round,a\n1,1.234\n2,\"2,5\"\n";
    assert_ambiguous(
        file,
        "line 3",
        &[("--decimal comma", "1: a=1234 | 2: a=2.5")],
    );
    for later in ["04.13.2025", "04/13/2025"] {
        let file = format!("date,a\n03.04.2025,1\n{later},2\n");
        assert_ambiguous(
            file,
            "line 3",
            &[("--date-order mdy", "2025-03-04: a=1 | 2025-04-13: a=2")],
        );
    }
    assert_reads(
        "date,a\n03.04.2025,1\n2025-04-10,2\n",
        "",
        "2025-04-03: a=1 | 2025-04-10: a=2",
    );
}

#[test]
fn cells_that_contradict_each_other_or_an_option() {
    assert_refused(
        read("round;a\n1;1,5\n2;2.5\n", ""),
        &["line 2", "line 3", "one way"],
    );
    assert_refused(
        read("date,a\n13/01/2025,1\n01/14/2025,2\n", ""),
        &["line 2", "line 3"],
    );
    assert_refused(
        read("round;a\n1;1,5\n", "--decimal point"),
        &["line 2", "--decimal point"],
    );
    assert_refused(
        read("date,a\n13/01/2025,1\n", "--date-order mdy"),
        &["--date-order mdy"],
    );
    assert_refused(
        read("date,a\n13/01/2025,1\n", "--date-order ymd"),
        &["--date-order ymd"],
    );
    assert_refused(
        read("date,a\nspring,1\n", "--labels number"),
        &["--labels number"],
    );
}

#[test]
fn labels_without_a_sure_order() {
    let as_text = |expected| [("--labels text", expected)];
    assert_ambiguous(
        "round,a\n2,1\nextra,2\n1,3\n",
        "\"extra\"",
        &as_text("2: a=1 | extra: a=2 | 1: a=3"),
    );
    assert_ambiguous(
        "round,a\n2025.9,1\n2025.10,2\n",
        "line 3",
        &as_text("2025.9: a=1 | 2025.10: a=2"),
    );
    assert_refused(
        read("date,a\n2025-02-28,1\n2025-02-29,1\n", ""),
        &["line 3", "not a date"],
    );
    assert_refused(
        read("date,a\n2025-02,1\n2025-02-03,1\n", ""),
        &["no sure order"],
    );
    assert_refused(
        read("date,a\n2025-02-03 10:00Z,1\n2025-02-03 11:00,1\n", ""),
        &["time zone"],
    );
}

#[test]
fn two_columns_for_one_purpose() {
    assert_ambiguous(
        "week,date,team,need\n2,2025-01-06,a,3\n",
        "line 1",
        &[("--round-column week", "2: a=3")],
    );
    assert_ambiguous(
        "week,user,team,need\n2,z,a,3\n",
        "line 1",
        &[("--participant-column team", "2: a=3")],
    );
    assert_ambiguous(
        "week,team,bid,need\n2,a,9,3\n",
        "line 1",
        &[("--value-column need", "2: a=3")],
    );
    assert_reads(
        "date,round,name,participant,bid,value\nx,2,y,a,9,3\n",
        "",
        "2: a=3",
    );
}

#[test]
fn long_or_wide() {
    assert_ambiguous(
        "round,request,b\n1,2,3\n",
        "line 1",
        &[("--layout wide", "1: b=3 request=2")],
    );
    assert_ambiguous(
        "x,a,b\n7,2,3\n",
        "line 1",
        &[
            ("--round-column x", "7: a=2 b=3"),
            ("--layout wide", "7: a=2 b=3"),
        ],
    );
    assert_ambiguous(
        "round,wer,wert\n1,a,3\n",
        "line 1",
        &[("--participant-column wer --value-column wert", "1: a=3")],
    );
    assert_ambiguous(
        "round,a,b,room\n1,2,3,B12\n",
        "line 2",
        &[("--ignore-column room", "1: a=2 b=3")],
    );
}

#[test]
fn other_code_pages() {
    for (name, encoding) in [("Физика", WINDOWS_1251), ("研究室", SHIFT_JIS)] {
        let file = encoded(&format!("round,user,bid\n1,{name},2\n"), encoding);
        let flags = format!("--encoding {}", encoding.name());
        assert_ambiguous(file, "line 2", &[(&flags, &format!("1: {name}=2"))]);
    }
    let mixed = ["round,user,bid\n1,Zoë,2\n".as_bytes(), b"2,Zo\xeb,3\n"].concat();
    assert_refused(read(mixed, ""), &["line 3", "UTF-8"]);
}

#[test]
fn a_pool_remembers_how_it_is_read() -> Result<(), Error> {
    let stored = read("date;a\n13/01/2025;1,5\n", "")?.reading().to_string();
    let next = |file: &str, flags| Reports::read(source(file), &options(flags), stored.parse()?);
    let open = "date;a\n03/04/2025;1,234\n";
    assert_eq!(summary(&next(open, "")?), "2025-04-03: a=1.234");
    assert_refused(
        next(open, "--decimal point"),
        &["--decimal point", "--decimal comma"],
    );
    assert_refused(
        next(open, "--labels text"),
        &["--labels text", "--labels date"],
    );
    assert_refused(next("date;a\n7;1\n", ""), &["this pool's rounds are dates"]);

    let changed = format!("{open}04/13/2025;2\n");
    assert_refused(next(&changed, ""), &["line 3", "--date-order mdy"]);
    assert_eq!(
        summary(&next(&changed, "--date-order mdy")?),
        "2025-03-04: a=1.234 | 2025-04-13: a=2"
    );
    Ok(())
}

#[test]
fn a_typed_round_is_read_as_the_pool_reads_it() -> Result<(), Error> {
    let pool: Reading = "labels=date dates=mdy".parse()?;
    assert_eq!(Label::parse("03/04/2025", pool)?.as_str(), "2025-03-04");
    assert_eq!(Label::parse("2025-03-04", pool)?.as_str(), "2025-03-04");
    assert_refused(Label::parse("7", pool), &["not a date"]);
    assert_refused(
        Label::parse("03/04/2025", LabelKind::Date.into()),
        &["2025-04-03 or 2025-03-04"],
    );
    assert_refused("dates=upside-down".parse::<Reading>(), &["dmy, mdy, ymd"]);
    Ok(())
}

//! Bad input is refused with its place and its cause.

use fedor_table::{Source, csv_safe, terminal_safe};

use crate::{assert_refused, read};

fn long(rows: &str) -> String {
    format!("round,participant,value\n1,a,2\n{rows}")
}

#[test]
fn values_that_are_not_finite_numbers() {
    for value in [
        "NaN",
        "inf",
        "-Infinity",
        "1e999",
        "n/a",
        "high",
        "12 h",
        "#DIV/0!",
        "=B2",
        "1.2.3",
        "0x10",
    ] {
        assert_refused(
            read(long(&format!("2,a,{value}\n")), ""),
            &["demand, line 3, column 3", value],
        );
        assert_refused(
            read(format!("round,a,b\n1,2,3\n2,4,{value}\n"), ""),
            &["line 3, column 3", value],
        );
        assert_refused(
            read(format!("round,a,b\n1,2,{value}\n2,4,5\n"), ""),
            &["line 2, column 3", value],
        );
    }
}

#[test]
fn a_bad_row_does_not_become_the_header() {
    let file = ",a,b\n2025-01-06,1,1\nlater,date,1\n7,1,1\n";
    assert_refused(read(file, ""), &["line 3, column 2", "not a number"]);
}

#[test]
fn second_reports() {
    assert_refused(
        read(long("2,a,2\n01, a ,2\n"), ""),
        &["line 4", "second report", "line 2"],
    );
    assert_refused(
        read("round,a,b\n1,2,\n1,,3\n", ""),
        &["line 3", "second row", "line 2"],
    );
    assert_refused(
        read("round,a,a\n1,2,3\n", ""),
        &["column 3", "second column"],
    );
}

#[test]
fn names_that_differ_only_in_case() {
    assert_refused(
        read(long("2,A,2\n"), ""),
        &["line 3", "line 2", "only in case"],
    );
    assert_refused(read("round,Zoë,ZOË\n1,2,3\n", ""), &["only in case"]);
}

#[test]
fn nothing_to_read() {
    for file in ["", "\n \n", "\u{feff}", ",,\n"] {
        assert_refused(read(file, ""), &["empty"]);
    }
    assert_refused(read("round,participant,value\n", ""), &["no reports"]);
    assert_refused(read(b"\x1f\x8b\x08\0\0\0", ""), &["not text"]);
}

#[test]
fn incomplete_rows() {
    assert_refused(read(long("2 a 3\n"), ""), &["line 3", "delimiter"]);
    assert_refused(read(long(",b,3\n"), ""), &["line 3", "no round"]);
    assert_refused(read(long("1,,3\n"), ""), &["line 3", "no participant"]);
    assert_refused(read(long("1,3\n"), ""), &["line 3", "too few cells"]);
    assert_refused(read("round,a,b\n1,2,3\n2,4", ""), &["line 3", "cut off"]);
    assert_refused(read("round,a,\n1,2,3\n", ""), &["line 2", "no header"]);
    assert_refused(
        read("round,a,b\n1,2,3\n2;4;5\n", ""),
        &["line 3", "delimiter"],
    );
    assert_refused(read(long("1,\"b,3\n2,\"a\",4\n"), ""), &["line 3", "quote"]);
}

#[test]
fn an_unquoted_comma_in_a_number() {
    assert_refused(read(long("2,a,1,5\n"), ""), &["line 3", "quotes"]);
    assert_refused(
        read("round,user,bid,note\n1,a,2,\n2,a,1,500,\n", ""),
        &["line 3", "quotes"],
    );
    assert_refused(
        read("round,a,b\n1,2,3\n2,1,5,\n", ""),
        &["line 3", "quotes"],
    );
    assert!(read(long("2,a,1,\n"), "").is_ok());
}

#[test]
fn spreadsheet_errors_are_neither_rounds_nor_names() {
    for error in ["#REF!", "#N/A", "#NAME?", "#####"] {
        assert_refused(
            read(long(&format!("2,{error},3\n")), ""),
            &["line 3", "spreadsheet error"],
        );
        assert_refused(
            read(long(&format!("{error},a,3\n")), ""),
            &["line 3", "spreadsheet error"],
        );
    }
}

#[test]
fn tables_of_another_shape() {
    assert_refused(read("1,a,2\n2,a,3\n", ""), &["line 1", "no header"]);
    assert_refused(read("round,value\n1,2\n", ""), &["--participant-column"]);
    assert_refused(
        read("round participant value\n1 a 2\n", ""),
        &["one column"],
    );
    assert_refused(
        read("team,2025-01-06,2025-01-13\na,1,2\n", "--layout wide"),
        &["transpose"],
    );
}

#[test]
fn options_that_do_not_fit() {
    for flags in [
        "--round-column x",
        "--participant-column x",
        "--value-column x",
        "--ignore-column x",
        "--sheet x",
        "--encoding x",
        "--layout wide --value-column value",
    ] {
        assert_refused(read(long(""), flags), &[flags.split(' ').next().unwrap()]);
    }
    assert_refused(read(long(""), "--value-column round"), &["twice"]);
}

#[test]
fn paths_that_are_not_files() {
    let folder = tempfile::tempdir().unwrap();
    assert_refused(
        Source::open(folder.path().join("x.csv")),
        &["x.csv", "no such file"],
    );
    assert_refused(Source::open(folder.path()), &[]);
}

#[test]
fn messages_cannot_steer_the_terminal() {
    let error = read(long("1,\x1b[2J\u{202e},1\n1,\x1b[2J\u{202e}x,\x07\n"), "").unwrap_err();
    assert!(error.to_string().contains(r"\u{7}"));
    let error = read(long("1,\x1b[2J,1\n1,\x1b[2J,2\n"), "").unwrap_err();
    assert!(error.to_string().contains(r#""\u{1b}[2J""#));
    assert_eq!(terminal_safe("a\u{202e}\u{9b}\r"), r"a\u{202e}\u{9b}\r");
}

#[test]
fn formulas_are_disarmed_in_csv() {
    for formula in ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t=1", "＝1"] {
        assert_eq!(csv_safe(formula), format!("'{formula}"));
    }
    assert_eq!(csv_safe("\r=1"), r"\r=1");
    assert_eq!(csv_safe("a=\"b\""), "a=\"b\"");
}

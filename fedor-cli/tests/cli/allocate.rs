//! `allocate` with no ledger, and `gof`.

use std::{fs::File, io::Read, process::Stdio};

use crate::folder::{Folder, rows, table};

#[test]
fn believed_percentiles_win_in_order_and_spare_slots_stay_empty() {
    let folder = Folder::with(
        "t.csv",
        "round,participant,value\n2,a,0.5\n1,a,0.3\n1,b,0.6\n1,c,0.4\n",
    );
    let csv =
        folder.ok("allocate t.csv --weights 2,1 --mechanism fedor --values uniform --format csv");
    let expected = "round,slot,participant,weight,value,percentile,score,replaced\n\
        1,1,b,2,0.6,0.6,0.6,false\n1,2,c,1,0.4,0.4,0.4,false\n2,1,a,2,0.5,0.5,0.5,false\n";
    assert_eq!(csv, expected);

    let json = folder.json("allocate t.csv --weights 2,1 --mechanism fedor --values uniform");
    assert_eq!(json["rounds"][0]["winners"][1]["participant"], "c");
    assert_eq!(
        (
            &json["participants"][0]["won"],
            &json["participants"][0]["due"]
        ),
        (&2.into(), &3.into())
    );
}

#[test]
fn neither_the_order_of_rows_nor_later_rounds_change_a_winner() {
    let folder = Folder::with("whole.csv", table(1..=80));
    folder.write("short.csv", table(1..=33));
    let backwards: String = (1..=80)
        .flat_map(rows)
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .collect();
    folder.write("backwards.csv", table([]) + &backwards);
    for rules in [
        "--mechanism fedor-quota",
        "--mechanism fedor --window 9",
        "--mechanism fedor --test ad",
        "--mechanism fedor --test chi2",
    ] {
        let winners = |file: &str| {
            folder.ok(&format!(
                "allocate {file} --weights 3,2,1 {rules} --format csv"
            ))
        };
        let whole = winners("whole.csv");
        assert_eq!(winners("backwards.csv"), whole);
        assert_eq!(
            winners("short.csv").lines().collect::<Vec<_>>(),
            whole.lines().take(1 + 3 * 33).collect::<Vec<_>>()
        );
        assert_ne!(winners("whole.csv --seed 1"), whole);
    }
}

#[test]
fn standard_input_is_a_file_and_a_closed_pipe_is_no_failure() {
    let folder = Folder::with("t.csv", table(1..=3000));
    let mut command = folder.command("allocate - --weights 3,2,1 --seed 1 --format csv");
    let mut child = command
        .stdin(File::open(folder.path("t.csv")).unwrap())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut start = [0; 10];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (&start, output.status.code(), &output.stderr[..]),
        (b"round,slot", Some(0), &b""[..])
    );
}

#[test]
fn a_long_table_stays_readable_and_shows_what_its_mechanism_has() {
    let folder = Folder::with("t.csv", table(1..=500));
    let quota = folder.ok("allocate t.csv --weights 3,2,1");
    assert!(
        quota.lines().count() < 40 && quota.contains("480 more rounds"),
        "{quota}"
    );
    assert!(quota.contains("surplus") && !quota.contains("replaced"));
    assert!(
        folder
            .ok("allocate t.csv --weights 3,2,1 --all")
            .lines()
            .count()
            > 500
    );
    assert!(
        folder
            .ok("allocate t.csv --weights 3,2,1 --mechanism fedor")
            .contains("replaced reports")
    );
    assert!(
        folder
            .run("allocate t.csv --weights 1")
            .2
            .contains("predictable")
    );
}

#[test]
fn bad_input_names_its_cause_and_its_place() {
    let folder = Folder::new();
    for (rows, options, words) in [
        ("1,a,1\n1,b,NaN\n", "--weights 1", &["line 3", "NaN"][..]),
        ("1,a,1\n1,b,1e999\n", "--weights 1", &["line 3"]),
        (
            "1,a,1\n1,a,2\n",
            "--weights 1",
            &["line 3", "second report"],
        ),
        ("", "--weights 1", &["no reports"]),
        (
            "1,a,1\n2,a,1.5\n",
            "--weights 1 --values uniform",
            &["line 3", "1.5", "--values uniform"],
        ),
        ("1,a,1\n", "--weights 1,2", &["--weights", "rise"]),
        ("1,a,1\n", "--weights -1,2", &["--weights", "positive"]),
        ("1,a,1\n", "--weights 3,0", &["--weights", "not 0"]),
        ("1,a,1\n", "--seed 1", &["--weights"]),
        ("1,a,1\n", "--weights 1 --alpha 1", &["--alpha"]),
        ("1,a,1\n", "--weights 1 --window -5", &["--window"]),
        ("1,a,1\n", "--weights 1 --history 100001", &["--history"]),
        ("1,a,1\n", "--weights 1 --from 2", &["--from"]),
    ] {
        folder.write("t.csv", table([]) + rows);
        folder.refuses(&format!("allocate t.csv {options}"), words);
    }
    folder.write("t.csv", "");
    folder.refuses("allocate t.csv --weights 1", &["t.csv", "empty"]);
    folder.refuses("allocate none.csv --weights 1", &["none.csv"]);
    folder.write(
        "t.csv",
        table([])
            + &(0..2001)
                .map(|name| format!("1,p{name},1\n"))
                .collect::<String>(),
    );
    folder.refuses(
        "allocate t.csv --weights 1 --history 100000",
        &["2001", "--history", "2000"],
    );
}

#[test]
fn names_stay_text_everywhere() {
    let names = [
        "=1+1",
        "\"it's \"\"x\"\"; DROP TABLE rounds; --\"",
        "\u{1b}[2J\u{9b}",
        "<script>",
    ];
    let folder = Folder::with(
        "t.csv",
        table([]) + &names.map(|name| format!("1,{name},1\n")).concat(),
    );
    let csv = folder.ok("allocate t.csv --weights 1,1,1,1 --ledger p.db --format csv");
    assert!(csv.contains(",'=1+1,") && csv.contains(names[1]), "{csv}");
    for line in [
        "history p.db",
        "explain p.db",
        "compare t.csv --weights 1 --out page",
        "allocate t.csv --weights 1 --dry-run",
    ] {
        for format in ["table", "csv", "json"] {
            let out = folder.ok(&format!("{line} --format {format}"));
            assert!(
                !out.contains(['\u{1b}', '\u{9b}']) && !out.contains(",="),
                "{line}: {out}"
            );
        }
    }
    assert_eq!(
        folder.json("history p.db")["participants"][0]["participant"],
        names[2]
    );
    let page = String::from_utf8(folder.read("page/report.html")).unwrap();
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
}

#[test]
fn shares_are_honoured_or_refused_with_the_reason() {
    let folder = Folder::with("t.csv", table(1..=1000));
    folder.write("s.csv", "participant,share\nvision,2\n");
    let json = folder.json("allocate t.csv --weights 2,1 --shares s.csv");
    let vision = &json["participants"][4];
    assert!(
        vision["due"] == 1000 && (vision["won"].as_f64().unwrap() - 1000.0).abs() < 30.0,
        "{vision}"
    );

    folder.refuses(
        "allocate t.csv --weights 2,1 --shares s.csv --mechanism fedor",
        &["--shares", "fedor-quota"],
    );
    for (row, words) in [
        ("vision,9", &["vision", "69.2%"][..]),
        ("vision,0", &["line 2"]),
        ("vision,NaN", &["line 2"]),
        ("Vision,2", &["line 2", "case"]),
    ] {
        folder.write("s.csv", format!("participant,share\n{row}\n"));
        folder.refuses("allocate t.csv --weights 2,1 --shares s.csv", words);
    }
}

#[test]
fn gof_tests_a_sample() {
    let folder = Folder::with("x", "0.7\n0.8\n0.9\n");
    let ks = folder.json("gof x");
    assert!(
        ks["n"] == 3
            && ks["statistic"] == 0.7
            && (ks["p_value"].as_f64().unwrap() - 0.054).abs() < 1e-12
    );
    assert_eq!(folder.json("gof x --test chi2 --bins 2")["statistic"], 3);
    folder.refuses("gof x --test chi2 --bins 1", &["--bins"]);

    folder.write("x", "0\n0.5\n");
    let ad = folder.json("gof x --test ad");
    assert!(ad["statistic"] == "inf" && ad["p_value"] == 0);
    folder.write("x", "0.5\n\n1.5\n");
    folder.refuses("gof x", &["line 3", "outside"]);
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = Folder::new().ok(&format!("completions {shell}"));
        assert!(
            script.contains("allocate") && script.contains("dry-run"),
            "{shell}"
        );
    }
}

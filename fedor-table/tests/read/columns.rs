//! Share files, samples and one participant's series.

use fedor_table::{Entry, Error, LiveSeries, Series, Shares};

use crate::{
    assert_refused, options,
    saving::{utf16, xlsx, xlsx_rows},
    source,
};

fn shares(file: impl Into<Vec<u8>>, flags: &str) -> Result<String, Error> {
    let shares = Shares::read(source(file), &options(flags).file)?;
    let shares = shares
        .as_slice()
        .iter()
        .map(|share| format!("{}={}", share.participant(), share.value()));
    Ok(shares.collect::<Vec<_>>().join(" "))
}

fn shown(entries: &[Entry]) -> String {
    let entries = entries.iter().map(|entry| {
        let label = entry
            .label()
            .map(|label| format!("{label}:"))
            .unwrap_or_default();
        label
            + &entry
                .value()
                .map_or("absent".into(), |value| value.to_string())
    });
    entries.collect::<Vec<_>>().join(" ")
}

fn sample(file: &str, flags: &str) -> Result<String, Error> {
    Ok(shown(
        Series::read_sample(source(file), &options(flags).file)?.entries(),
    ))
}

fn series(file: &str, flags: &str) -> Result<String, Error> {
    Ok(shown(
        Series::read(source(file), &options(flags))?.entries(),
    ))
}

#[test]
fn forms_of_a_share_file() -> Result<(), Error> {
    let [reports, table] = ["round\ta\n1\t2", "Team\tShare\nZoë\t2\nb\t0.5"].map(xlsx_rows);
    for file in [
        "participant,share\nZoë,2\nb,0.5\n".into(),
        "Zoë,2\nb,0.5".into(),
        "Zoë;2\nb;0,5\n".into(),
        "Shares for 2025\n\nWeight;Team;Room\n200%;Zoe\u{308};1\n50%;b;2\n250%;Total;\n".into(),
        utf16(
            "\u{feff}user\tshare\r\nZoë\t2\r\nb\t0.5\r\n",
            u16::to_le_bytes,
        ),
        xlsx(&[("Reports", &reports), ("Shares", &table)]),
    ] {
        assert_eq!(shares(file, "")?, "Zoë=2 b=0.5");
    }
    Ok(())
}

#[test]
fn an_ambiguous_share_is_settled_by_the_option() -> Result<(), Error> {
    for file in ["user;share\na;1,250\n", "user,share\na,\"1,250\"\n"] {
        assert_refused(shares(file, ""), &["line 2", "--decimal"]);
        assert_eq!(shares(file, "--decimal point")?, "a=1250");
        assert_eq!(shares(file, "--decimal comma")?, "a=1.25");
    }
    assert_eq!(shares("a,1.5\n", "--decimal comma")?, "a=1.5");
    Ok(())
}

#[test]
fn bad_share_files() {
    for (row, cause) in [
        ("a,2", "second share"),
        ("A,2", "case"),
        ("b,0", "above 0"),
        ("b,-1", "above 0"),
        ("b,NaN", "finite"),
        ("b,", "no share"),
        (",2", "no participant"),
    ] {
        assert_refused(
            shares(format!("participant,share\na,1\n{row}\n"), ""),
            &["line 3", cause],
        );
    }
    assert_refused(shares("participant,share\n", ""), &["no shares"]);
    assert_refused(shares("participant,size\na,1\n", ""), &["no share column"]);
    let table = xlsx_rows("team\tshare\na\t1");
    assert_refused(
        shares(xlsx(&[("Old", &table), ("New", &table)]), ""),
        &["file of its own"],
    );
}

#[test]
fn forms_of_a_sample() -> Result<(), Error> {
    for file in [
        "0.5\n0.125\n1\n",
        "\u{feff}0.5\r\n\r\n 0.125 \r\n1.000",
        "0,5\n0,125\n1\n",
        "\"0,5\"\n\"0,125\"\n1\n",
        "0.5,\n0.125,\n1,\n",
        "# a comment\n5e-1\n12.5%\n1\n",
        "p\n0,5\n0,125\n1\n",
        "Sample, first try\n\np\n0.5\n0.125\n1\n",
        "id,value\n1,0.5\n2,0.125\n3,\n4,1\n",
    ] {
        assert_eq!(sample(file, "")?, "0.5 0.125 1", "{file:?}");
    }
    assert_eq!(sample("x,y\n1,0.5\n", "--value-column y")?, "0.5");
    Ok(())
}

#[test]
fn bad_samples() {
    assert_refused(sample("", ""), &["empty"]);
    assert_refused(sample("value\n", ""), &["no values"]);
    assert_refused(sample("NaN\n0.5\n", ""), &["line 1", "finite"]);
    assert_refused(sample("NaN\nn/a\n0.5\n", ""), &["line 1", "finite"]);
    assert_refused(
        sample("0.5\nvalue\n0.25\n", ""),
        &["line 2", "not a number"],
    );
    assert_refused(sample("0.5\n0.1,0.2\n", ""), &[]);
    assert_refused(sample("x,y\n1,0.5\n", ""), &["--value-column"]);
}

#[test]
fn forms_of_a_series() -> Result<(), Error> {
    assert_eq!(
        series("round,value\n2,\n1,5\n3,7\n", "")?,
        "1:5 2:absent 3:7"
    );
    assert_eq!(
        series("2025-01-06,\n2025-01-13,5\n", "")?,
        "2025-01-06:absent 2025-01-13:5"
    );
    assert_eq!(series("5\n\n# holiday\n7\n\n", "")?, "5 absent 7");
    assert_eq!(series("5\r\r\n7\r\r\n", "")?, "5 7");
    assert_eq!(series("sep=;\n5\n7\n", "")?, "5 7");
    assert_refused(
        series("round,value\n1,5\n1,7\n", ""),
        &["line 3", "second row"],
    );

    assert_refused(
        series("1,5\n2,7\n", ""),
        &["--delimiter comma", "--decimal comma"],
    );
    assert_eq!(series("1,5\n2,7\n", "--delimiter comma")?, "1:5 2:7");
    assert_eq!(series("1,5\n2,7\n", "--decimal comma")?, "1.5 2.7");
    Ok(())
}

#[test]
fn a_series_reads_the_same_line_by_line() -> Result<(), Error> {
    for file in [
        "round,value\n1,5\n2,\n3,0.5\n",
        "5\n\n0.5\n",
        "date;need\n13/01/2025;1,5\n03/02/2025;1,234\n",
        "# mine\nvalue\n1\n# holiday\n2\n",
    ] {
        let (mut live, mut entries) = (LiveSeries::new("demand", &options("")), Vec::new());
        for line in file.lines() {
            entries.extend(live.push(line)?);
        }
        assert_eq!(entries, Series::read(source(file), &options(""))?.entries());
    }
    Ok(())
}

#[test]
fn a_live_series_carries_on_after_a_bad_line() -> Result<(), Error> {
    let mut live = LiveSeries::new("typed", &options(""));
    live.push("1")?;
    assert_refused(live.push("oops"), &["typed, line 2"]);
    assert_refused(live.push("NaN"), &["typed, line 3"]);
    assert_eq!(live.push("2")?.and_then(|entry| entry.value()), Some(2.0));
    Ok(())
}

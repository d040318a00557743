//! `simulate` and `merge`.

use crate::folder::Folder;

const SCENARIO: &str = r#"weights = [3, 2, 1]
rounds = 200
experiments = 13
seed = 1

[[mechanisms]]
kind = "fedor"
window = 50

[[mechanisms]]
kind = "vcg"

[[players]]
strategy = "honest"
count = 8

[[players]]
strategy = "beta"
beta = 0.9
"#;

#[test]
fn there_is_a_row_for_each_group_whatever_the_threads_and_the_encoding() {
    let folder = Folder::with("s.toml", SCENARIO);
    let csv = folder.ok("simulate s.toml --threads 1 --format csv");
    assert!(csv.starts_with("mechanism,group,mean,std_error,"));
    let labels: Vec<String> = csv
        .lines()
        .skip(1)
        .map(|row| row.split(',').take(2).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        labels,
        [
            "fedor honest",
            "fedor beta",
            "fedor social",
            "vcg honest",
            "vcg beta",
            "vcg social"
        ]
    );

    let windows = format!("\u{feff}{}", SCENARIO.replace('\n', "\r\n"));
    folder.write(
        "s.toml",
        windows
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert_eq!(folder.ok("simulate s.toml --threads 8 --format csv"), csv);
}

#[test]
fn a_mistake_names_its_key_and_its_line() {
    let folder = Folder::new();
    for (right, wrong, words) in [
        ("rounds = 200", "runds = 200", ["runds", "line 2"]),
        ("weights", "weight", ["`weight`", "line 1"]),
        ("rounds = 200", "rounds = 0", ["rounds", "line 2"]),
        ("rounds = 200", "rounds = -1", ["rounds", "line 2"]),
        ("rounds = 200", "rounds 200", ["rounds", "line 2"]),
        ("seed = 1", "seed = 1\nseed = 2", ["seed", "line 5"]),
        ("[3, 2, 1]", "[1, 2]", ["weights", "line 1"]),
        ("\"vcg\"", "\"vickrey\"", ["kind", "line 11"]),
        ("window = 50", "alpha = 1.5", ["alpha", "line 8"]),
        ("window = 50", "widow = 50", ["widow", "line 8"]),
        ("count = 8", "count = 0", ["count", "line 15"]),
        ("count = 8", "count = \"8\"", ["count", "line 15"]),
        ("count = 8", "name = \"social\"", ["name", "line 15"]),
        ("count = 8", "count = 8\nshare = 2", ["shares", "line 7"]),
        ("beta = 0.9", "beta = nan", ["beta", "line 19"]),
        ("beta = 0.9", "betta = 0.9", ["betta", "line 19"]),
        ("beta = 0.9", "beta = 0.9\nsd = 1", ["sd", "line 20"]),
    ] {
        folder.write("s.toml", SCENARIO.replace(right, wrong));
        folder.refuses("simulate s.toml", &words);
    }
}

#[test]
fn five_shards_merge_to_the_bytes_of_one_run() {
    let folder = Folder::with("s.toml", SCENARIO);
    for index in 1..=5 {
        folder.ok(&format!(
            "simulate s.toml --shard {index}/5 --out {index}.json"
        ));
    }
    for format in ["table", "csv", "json"] {
        let merged = folder.ok(&format!(
            "merge 4.json 1.json 5.json 3.json 2.json --format {format}"
        ));
        assert_eq!(
            merged,
            folder.ok(&format!("simulate s.toml --format {format}"))
        );
    }

    let with_third = |file: &str| format!("merge {file} 1.json 2.json 4.json 5.json");
    folder.refuses("merge 1.json 2.json 4.json 5.json", &["3/5", "missing"]);
    folder.refuses(&with_third("3.json 2.json"), &["2.json", "repeated"]);
    let whole = folder.read("3.json");
    for kept in [0, 5, whole.len() / 2, whole.len() - 1] {
        folder.write("cut.json", &whole[..kept]);
        folder.refuses(&with_third("cut.json"), &["cut.json"]);
    }
    folder.refuses(&with_third("s.toml"), &["s.toml", "not a shard"]);
    folder.ok("simulate s.toml --shard 3/4 --out fourth.json");
    folder.refuses(&with_third("fourth.json"), &["fourth.json is one of 4"]);
    folder.write("s.toml", SCENARIO.replace("seed = 1", "seed = 2"));
    folder.ok("simulate s.toml --shard 3/5 --out other.json");
    folder.refuses(
        &with_third("other.json"),
        &["other.json is from another scenario"],
    );
    for shard in ["0/5", "6/5", "3"] {
        folder.refuses(
            &format!("simulate s.toml --shard {shard} --out x"),
            &["--shard"],
        );
    }
    folder.refuses("simulate s.toml --shard 1/1 --out s.toml", &["--out"]);
}

#[test]
fn every_cheat_that_the_audit_prints_is_a_strategy_of_a_scenario() {
    let folder = Folder::new();
    let cheats =
        folder.json("audit --players 4 --weights 1 --rounds 20 --experiments 2 --known-end");
    let mut scenario = SCENARIO.to_owned();
    for cheat in cheats.as_array().unwrap() {
        scenario += &format!(
            "[[players]]\nstrategy = {}\n{}\n",
            cheat["strategy"],
            cheat["parameters"].as_str().unwrap().replace(' ', "\n")
        );
    }
    for kind in [
        "fedor-quota",
        "gsp",
        "karma",
        "dmmf",
        "fair-share",
        "round-robin",
        "lottery",
        "percentile",
        "highest-value",
    ] {
        scenario += &format!("[[mechanisms]]\nkind = {kind:?}\n");
    }
    folder.write("s.toml", scenario);
    let rows = folder.json("simulate s.toml");
    assert_eq!(
        rows.as_array().unwrap().len(),
        11 * (3 + cheats.as_array().unwrap().len())
    );
}

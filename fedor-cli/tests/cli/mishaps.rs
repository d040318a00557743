//! Kills, rivals and full disks lose no printed round and leave no half one.

use std::{
    fs::File,
    process::Stdio,
    thread,
    time::{Duration, Instant},
};

use fedor_core::Key;

use crate::folder::{Folder, table};

const ALLOCATE: &str = "allocate t.csv --weights 3,2,1 --seed 5 --format csv";

#[test]
fn killed_at_random_moments() {
    let (folder, mut rng) = (Folder::new(), Key::new(1).rng());
    let (mut pace, mut kills) = (Duration::from_millis(20), 0);
    for piece in 1..=25 {
        folder.write("t.csv", table(1..=20 * piece));
        let mut command = folder.command(&format!("{ALLOCATE} --ledger p.db"));
        let mut child = command
            .stdout(File::create(folder.path("out")).unwrap())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        thread::sleep(pace.mul_f64(1.2 * rng.uniform()));
        child.kill().unwrap();
        kills += i32::from(!child.wait().unwrap().success());

        let printed = folder.read("out");
        if folder.path("p.db").exists() {
            folder.ok("verify p.db");
            assert!(
                folder
                    .ok("history p.db --format csv")
                    .as_bytes()
                    .starts_with(&printed)
            );
        } else {
            assert!(printed.is_empty());
        }
        let start = Instant::now();
        folder.ok(&format!("{ALLOCATE} --ledger p.db"));
        pace = start.elapsed();
    }
    assert!(kills > 0);
    assert_eq!(folder.ok("history p.db --format csv"), folder.ok(ALLOCATE));
}

#[test]
fn writers_at_once_all_print_what_is_stored() {
    let folder = Folder::with("t.csv", table(1..=300));
    let printed = thread::scope(|scope| {
        let write = |through: u64| {
            let folder = &folder;
            scope.spawn(move || {
                folder.ok(&format!(
                    "allocate t.csv --weights 3,2,1 --ledger p.db --format csv --through {through}"
                ))
            })
        };
        [300, 100, 300, 200]
            .map(write)
            .map(|writer| writer.join().unwrap())
    });
    let history = folder.ok("history p.db --format csv");
    assert!(printed.iter().all(|out| history.starts_with(out)) && printed[0] == history);
    assert_eq!(folder.json("verify p.db")["rounds"], 300);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_prints_nothing_and_loses_nothing() {
    let folder = Folder::with("t.csv", table(1..=10));
    let before = folder.ok(&format!("{ALLOCATE} --ledger p.db"));
    folder.write("t.csv", table(1..=2000));

    // A limit on the size of a file stands in for a full disk.
    let script = format!("trap '' XFSZ; ulimit -f 200; exec \"$0\" {ALLOCATE} --ledger p.db");
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", &script, env!("CARGO_BIN_EXE_fedor")])
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(1), &b""[..])
    );
    assert!(String::from_utf8_lossy(&output.stderr).contains("p.db"));

    folder.ok("verify p.db");
    assert_eq!(folder.ok("history p.db --format csv"), before);
    assert_eq!(
        folder.ok(&format!("{ALLOCATE} --ledger p.db")),
        folder.ok(ALLOCATE)
    );
}

//! Laws in files, `diff`, `symmetry` and snapshots.

use std::path::Path;

use crate::{Run, command, fairdraw};

fn run_in(folder: &Path, ci: &str, arguments: &str) -> Run {
    let output = command(arguments)
        .current_dir(folder)
        .env("CI", ci)
        .env_remove("FAIRDRAW_UPDATE_SNAPSHOTS")
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn a_matrix_of_chances_is_read_as_people_save_it() {
    let files = [
        ("plain.txt", "0 0.2 0.9\n0.3 0 1\n0.5 0 0\n"),
        ("pandas.csv", ",0,1,2\r\n0,0.0,0.2,0.9\r\n1,0.3,0.0,1.0\r\n2,0.5,0.0,0.0\r\n"),
        ("a+b.csv", "\"\",\"c\",\"a\",\"b\"\n\"a\",0.9,NA,0.2\n\"b\",1,0.3,0\n\"c\",0,0.5,0\n"),
        (
            "scipy.mtx",
            "%%MatrixMarket matrix coordinate real general\n%\n3 3 5\n1 2 2E-1\n1 3 9E-1\n2 1 3E-1\n2 3 1\n3 1 5E-1\n",
        ),
        ("german.csv", "0;0,2;0,9\n0,3;0;1\n0,5;0;0\n"),
        ("numpy.txt", "5.0e-01 2.0e-01 9.0e-01\n3.0e-01 5.0e-01 1.0e+00\n5.0e-01 0.0e+00 5.0e-01\n"),
    ];
    let (folder, expected) =
        (folder(&files), fairdraw("enumerate independent:0,0.2,0.9/0.3,0,1/0.5,0,0 --probabilities").stdout);
    assert_eq!(expected.lines().count(), 16);
    for (name, _) in files {
        let run =
            run_in(folder.path(), "", &format!("enumerate independent:{name}+directed --probabilities"));
        assert_eq!(run.stdout, expected, "{name}: {}", run.stderr);
    }
}

#[test]
fn a_bad_matrix_names_its_file_and_line() {
    for (text, cause) in [
        (
            "0,0.2,0.1\n0.2,0,1.2\n0.1,0.1,0\n",
            "p.csv, line 2: expected a chance from 0 to 1 in each cell, found `1.2`",
        ),
        ("0,0.2,0.1\n0.2,0,0.3\n-0.1,0.3,0\n", "p.csv, line 3"),
        ("0,0.2,0.1\n0.2,0,NA\n0.1,0.3,0\n", "p.csv, line 2"),
        ("0,0.2,0.1\n0.2,0\n0.1,0.3,0\n", "p.csv, line 2"),
        ("", "p.csv"),
    ] {
        let run = run_in(folder(&[("p.csv", text)]).path(), "", "count independent:p.csv");
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{text}: {}", run.stderr);
    }
}

#[test]
fn a_network_has_its_spanning_trees_and_is_tested_against_a_law() {
    let folder = folder(&[
        ("net.csv", "from,to\na,b\nb,c\nc,a\nc,d\n"),
        ("p.csv", ",d,c,b,a\nd,0,1,0,0\nc,1,0,0.5,0.5\nb,0,0.5,0,0.5\na,0,0.5,0.5,0\n"),
    ]);
    let run = |arguments| run_in(folder.path(), "", arguments);
    assert_eq!(run("count tree:net.csv").stdout.trim(), "3");
    assert!(
        run("sample tree:net.csv --format edges")
            .stdout
            .lines()
            .any(|line| line.starts_with('c') && line.ends_with('d'))
    );
    // The triangle has the chance 1/8; the bound is five standard errors.
    let triangles = &run("motifs net.csv --law independent:p.csv --samples 4000 --json").json()["motifs"][0];
    assert_eq!(triangles["observed"], 1.0);
    assert!((triangles["mean"].as_f64().unwrap() - 0.125).abs() < 5.0 * (7.0f64 / 64.0 / 4000.0).sqrt());
    assert!(run("motifs net.csv --law gnp:4,0.5").stderr.contains("the node `a`, which the law lacks"));
}

#[test]
fn files_and_specs_are_compared() {
    let samples = fairdraw("sample gnp:12,0.3 --samples 600 --seed 5").stdout;
    let folder =
        folder(&[("a.jsonl", &samples), ("few.jsonl", "[[0,1]]\n"), ("bad.jsonl", "[[0,1]]\n[[0,\n")]);
    let run = |arguments| run_in(folder.path(), "", arguments);
    let same = run("diff a.jsonl gnp:12,0.3 --alpha 1e-6 --json");
    assert_eq!((same.code, same.json()["samples"].as_u64()), (Some(0), Some(600)));
    let other = run("diff a.jsonl gnp:12,0.4 --out report");
    assert!(other.code == Some(1) && other.says("DIFFERS: the number of"), "{}", other.stdout);
    assert_eq!(run("report report/diff.json").stdout, other.stdout);
    assert!(folder.path().join("report/diff-1-distribution.svg").exists());
    assert_eq!(run("diff few.jsonl a.jsonl").code, Some(3));
    assert!(run("diff bad.jsonl a.jsonl").stderr.contains("bad.jsonl, line 2"));
    assert!(run("diff a.jsonl ./a.jsonl").stderr.contains("itself"));
    assert_eq!(run("diff sbn:3,2/0.5 a.jsonl").code, Some(2));
    assert!(run("diff missing.jsonl a.jsonl").stderr.contains("missing.jsonl"));
    let settings = run(
        "diff gnp:{n},{p} gnp:{n},0.3 --setting n=20,p=0.6 --setting n=6,p=0.6 --setting n=3,p=0.3 --alpha 1e-6 --samples 500",
    );
    assert!(settings.says("DIFFERS: at n=6,p=0.6,"), "{}", settings.stdout);
    assert_eq!(run("symmetry a.jsonl --alike 0-2,7 --permutation 11-0 --alpha 1e-6").code, Some(0));
    assert_eq!(run("symmetry chung-lu:1,1,2,1,1 --alike 0-2").code, Some(1));
}

/// One edge from node 0 to one of so many others. SALT gives other random numbers.
#[cfg(unix)]
const STAR: &str = r#"while read -r request; do
echo "$request" | awk -F '[:,}]' -v n="$1" -v salt="$2" '{ srand($8 + salt); rand(); for (i = 0; i < $6; i++) printf "{\"nodes\":9,\"edges\":[[0,%d]]}\n", 1 + int(rand() * n) }'
done"#;

#[cfg(unix)]
#[test]
fn a_snapshot_is_written_once_and_never_under_ci() {
    let folder = folder(&[("star.sh", STAR), ("mine.jsonl", "[[0,1]]\n")]);
    let run = |ci, file: &str, arguments: &str, flags: &str| {
        run_in(
            folder.path(),
            ci,
            &format!("diff {file} --command 'sh star.sh {arguments}' --samples 400 --alpha 1e-6 {flags}"),
        )
    };
    let stored = || std::fs::read(folder.path().join("law.jsonl.gz")).ok();
    let under_ci = run("true", "law.jsonl.gz", "4 0", "");
    assert!(
        under_ci.code == Some(2)
            && under_ci.stderr.contains("none is written under CI")
            && stored().is_none()
    );
    assert_eq!(run("", "law.jsonl.gz", "4 0", "").code, Some(0));
    let first = stored();
    assert_eq!(
        [run("true", "law.jsonl.gz", "4 77", "").code, run("", "law.jsonl.gz", "8 0", "").code],
        [Some(0), Some(1)]
    );
    assert!(run("", "new.jsonl", "{} 0", "--setting 4 --setting 8").stderr.contains("a snapshot of its own"));
    assert_eq!(run("true", "law.jsonl.gz", "8 0", "--update").code, Some(2));
    assert_eq!(stored(), first);
    assert_eq!(run("", "law.jsonl.gz", "8 0", "--update").code, Some(0));
    assert_ne!(stored(), first);
    assert!(run("", "mine.jsonl", "8 0", "--update").stderr.contains("no snapshot"));
    assert_eq!(std::fs::read_to_string(folder.path().join("mine.jsonl")).unwrap(), "[[0,1]]\n");
}

//! `info`, files as spaces, and `sample --format edges`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::{command, fairdraw};

const FRIENDS: &str = "from,to\nAnn Lee,Bo\nBo,\"Cy, Jr.\"\n\"Cy, Jr.\",Di\nDi,\"#5\"\n\"#5\",Ed\nEd,Ann Lee\nBo,Bo\nDi,\"#5\"\n";

pub fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}

/// Writes a file, and returns its path as an argument.
pub fn file(folder: &Path, name: &str, content: impl AsRef<[u8]>) -> String {
    fs::write(folder.join(name), content).unwrap();
    quoted(&folder.join(name))
}

/// Each node's name and degrees, whatever its number.
fn degrees_by_name(arguments: &str) -> BTreeSet<String> {
    let run = fairdraw(&format!("info --nodes {arguments}"));
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    run.stdout.lines().map(|line| line.split_once(',').unwrap().1.into()).collect()
}

#[test]
fn info_reads_standard_input_and_says_what_it_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let friends = file(folder.path(), "friends.csv", FRIENDS);
    let stdin = fs::File::open(folder.path().join("friends.csv")).unwrap();
    let output = command("info - --json").stdin(stdin).output().unwrap();
    let info: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let figures =
        ["format_version", "nodes", "edges", "loops_dropped", "repeats_dropped"].map(|key| info[key].clone());
    assert_eq!(figures, [1, 6, 6, 1, 1]);
    assert_eq!(info["kind"], "mutual");
    assert!(fairdraw(&format!("info {friends}")).stdout.contains("does not state a direction"));
    // Six nodes of degree 2 form one of 5!/2 hexagons or one of 10 pairs of triangles.
    let count = fairdraw(&format!("count {friends} --kind undirected"));
    assert_eq!(count.stdout, "70\n");
    assert!(count.stderr.contains("dropped 1 loop"), "{}", count.stderr);
}

#[test]
fn info_explains_degrees_that_have_no_graph() {
    let run = fairdraw("info undirected:3,3,1,1 --json");
    assert_eq!((run.code, run.json()["graphical"].as_bool()), (Some(0), Some(false)));
    assert!(run.json()["reason"].as_str().unwrap().contains("Erdős–Gallai"));
    let missing = fairdraw("info no-such-file.txt");
    assert_eq!(missing.code, Some(2));
    assert!(missing.stderr.contains("no-such-file.txt: no such file"));
}

#[test]
fn the_degree_tables_have_the_size_of_their_networks() {
    // Milo et al. (2002), Table 1.
    let info = fairdraw("info fixtures/degrees/celegans.csv --json").json();
    assert_eq!([&info["nodes"], &info["edges"]], [252, 509]);
    assert_eq!(info["graphical"], true);
}

#[test]
fn a_sample_reads_back_to_the_same_names_and_degrees() {
    let folder = tempfile::tempdir().unwrap();
    let friends = file(folder.path(), "friends.csv", FRIENDS);
    for kind in ["undirected", "directed", "mutual", "bipartite"] {
        let original = format!("{friends} --kind {kind}");
        let drawn = fairdraw(&format!("sample {original} --format edges --seed 1"));
        let sample = file(folder.path(), "sample.txt", drawn.stdout);
        let table = file(folder.path(), "table.csv", fairdraw(&format!("info --nodes {original}")).stdout);
        assert_eq!(degrees_by_name(&sample), degrees_by_name(&original));
        assert_eq!(degrees_by_name(&table), degrees_by_name(&original));
    }
}

#[test]
fn a_file_saved_by_a_spreadsheet_gives_the_same_seeded_sample() {
    let folder = tempfile::tempdir().unwrap();
    let saved =
        format!("\u{FEFF}Friends,\n,\n{}", FRIENDS.replace("from,to", "From,To")).replace('\n', "\r\n");
    let utf16: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let draw = |path| fairdraw(&format!("sample {path} --format edges --seed 5")).stdout;
    let clean = draw(file(folder.path(), "clean.csv", FRIENDS));
    assert_eq!(clean.lines().count(), 6);
    assert_eq!(clean, draw(file(folder.path(), "saved.csv", utf16)));
}

#[test]
fn several_edge_lists_go_to_a_folder() {
    let refused = fairdraw("sample hub-toy --format edges --samples 2");
    assert_eq!(refused.code, Some(2));
    assert!(refused.stderr.contains("--out DIR"));

    let folder = tempfile::tempdir().unwrap();
    let draw = |flags: &str| fairdraw(&format!("sample hub-toy --seed 3 {flags}"));
    let out = format!("--format edges --out {}", quoted(folder.path()));
    assert_eq!(draw(&format!("--samples 3 {out}")).code, Some(0));
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    for (number, line) in (1..).zip(draw("--samples 3").stdout.lines()) {
        let edges: Vec<[u32; 2]> = serde_json::from_str(line).unwrap();
        let listed: String = edges.iter().map(|[u, v]| format!("{u}\t{v}\n")).collect();
        let written = fs::read_to_string(folder.path().join(format!("sample-000{number}.edges"))).unwrap();
        assert_eq!(written, format!("# fairdraw edge list, kind: directed\n{listed}"));
    }
    assert!(draw(&format!("--samples 2 {out}")).stderr.contains("3 sample file(s) of an earlier run"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    assert!(draw("--sampler winners --format edges").stdout.contains("# log_weight: "));
}

//! Real networks, which are not part of this repository. `make check-data` runs this.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::command;

const EXPECTED: &str = include_str!("../../fixtures/reference/real-networks.csv");

#[test]
#[ignore = "needs the data folder"]
fn info_accounts_for_every_real_network() {
    let data = std::env::var("FAIRDRAW_DATA").expect("FAIRDRAW_DATA names the data folder");
    let mut unchecked = BTreeSet::new();
    for folder in ["networks", "formats"] {
        let entries = Path::new(&data).join(folder).read_dir();
        for entry in entries.unwrap_or_else(|error| panic!("{data}/{folder}: {error}")) {
            unchecked.insert(format!("{folder}/{}", entry.unwrap().file_name().display()));
        }
    }
    for row in EXPECTED.lines().filter(|line| !line.starts_with('#')).skip(1) {
        let fields: Vec<&str> = row.split(',').collect();
        let (file, flag, kind) = (fields[0], fields[1], fields[2]);
        let [nodes, declared, edges, loops, repeats] =
            [3, 4, 5, 6, 7].map(|at| fields[at].parse::<u64>().unwrap());
        let flags = if flag.is_empty() { String::new() } else { format!("--kind {flag}") };
        let output =
            command(&format!("info --json {flags}")).arg(Path::new(&data).join(file)).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let found: Value = serde_json::from_slice(&output.stdout).unwrap();
        let expected = json!({
            "kind": kind,
            "nodes": declared,
            "nodes_on_listed_edges": nodes,
            "edges_listed": edges,
            "edges": edges - loops - repeats,
            "loops_dropped": loops,
            "repeats_dropped": repeats,
            "mutual_pairs": fields[8].parse::<u64>().ok(),
        });
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(&found[key], value, "{key} of {file}");
        }
        unchecked.remove(file);
    }
    unchecked.retain(|file| !file.ends_with(".bench"));
    assert!(unchecked.is_empty(), "no expected counts for {unchecked:?}");
}

#[test]
#[ignore = "needs the data folder"]
fn motifs_counts_the_triads_that_igraph_does() {
    let data = std::env::var("FAIRDRAW_DATA").expect("FAIRDRAW_DATA names the data folder");
    let mut rows = include_str!("../../fixtures/reference/triads.csv").lines().map(|row| row.split(','));
    let names: Vec<&str> = rows.next().unwrap().skip(1).collect();
    for mut row in rows {
        let file = row.next().unwrap();
        let mut motifs = command("motifs --json --samples 2 --swaps-per-edge 0");
        let found: Value =
            serde_json::from_slice(&motifs.arg(Path::new(&data).join(file)).output().unwrap().stdout)
                .unwrap();
        for (index, (name, count)) in names.iter().zip(row).enumerate() {
            let motif = &found["motifs"][index];
            assert_eq!(
                (motif["name"].as_str(), motif["observed"].as_f64()),
                (Some(*name), count.parse().ok()),
                "{file}"
            );
        }
    }
}

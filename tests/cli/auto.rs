//! `--sampler auto`, and the warning that draws remember their start.

use std::path::Path;

use serde_json::Value;

use crate::{command, fairdraw};

const MASK: &str = "fixtures/sparse-mask.csv";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// An independent sampler gives Z = 0.14.
#[test]
fn a_sparse_mask_gets_its_true_z_or_a_warning() {
    for seed in 1..=3 {
        for (flags, is_mixed) in [("", true), ("--sampler re-pairing", false)] {
            let report =
                fairdraw(&format!("motifs {MASK} --samples 300 --seed {seed} --json {flags}")).json();
            let [z, error] = ["z", "z_se"].map(|field| number(&report["motifs"][0][field]));
            assert!((z - 0.14).abs() < 5.0 * error + 0.005, "{z} ± {error}");
            assert_eq!(
                [report["memory"].is_null(), error < 0.1, report["choice"]["reason"] == "measured"],
                [is_mixed; 3]
            );
        }
    }
}

#[test]
fn the_warning_stands_beside_the_result() {
    let (folder, short) = (tempfile::tempdir().unwrap(), "examples/network.txt --swaps-per-edge 0.2");
    let run = fairdraw(&format!("motifs {short} --out '{}'", folder.path().display()));
    assert!(
        run.stdout.split("\n\n").nth(1).unwrap().starts_with("NOT MIXED: the draws remember")
            && run.says("Use the sampler `auto`")
    );
    for file in ["motifs.html", "motifs.md", "motifs.json"] {
        assert_eq!(
            std::fs::read_to_string(folder.path().join(file)).unwrap().matches("the draws remember").count(),
            1,
            "{file}"
        );
    }
    let warns = |arguments: &str| {
        fairdraw(&format!("sample {arguments} --samples 50 --seed 1")).stderr.contains("the draws remember")
    };
    assert!(warns(short) && !warns("examples/network.txt"));
}

#[test]
fn what_auto_chose_can_be_named() {
    let space = "undirected:3x400";
    let choice = &fairdraw(&format!("motifs {space} --samples 20 --seed 5 --json")).json()["choice"];
    let named = format!("--sampler {} --swaps-per-edge {}", choice["sampler"], choice["swaps_per_edge"]);
    let [auto, named] =
        ["--sampler auto", &named].map(|flags| fairdraw(&format!("sample {space} --seed 5 {flags}")));
    assert!(auto.stdout == named.stdout && auto.stderr.contains("`auto` chose switching-triangle at"));
    assert!(
        fairdraw(&format!("motifs {space} --samples 20 --swaps-per-edge 100"))
            .says("draws by switching-triangle")
    );
    for wrong in [
        "motifs hub-toy --sampler auto --swaps-per-edge 5",
        "sample hub-toy --sampler auto --swaps-per-edge 5",
        "audit --sampler auto",
    ] {
        assert_eq!(fairdraw(wrong).code, Some(2), "{wrong}");
    }
}

/// The long runs are by `switching-triangle` at ten times the measured length, and at least 100.
#[test]
#[ignore = "needs the data folder, and takes minutes; run it with `make check-auto`"]
fn the_default_means_agree_with_long_runs() {
    let data = std::env::var("FAIRDRAW_DATA").expect("FAIRDRAW_DATA names the data folder");
    let rows = include_str!("../../fixtures/reference/real-networks.csv")
        .lines()
        .filter(|line| !line.starts_with('#'));
    let listed = rows
        .skip(1)
        .map(|row| row.split(',').collect::<Vec<_>>())
        .map(|row| (row[0], row[1], row[5].parse().unwrap()));
    for (file, kind, edges) in listed.chain([("weighted/strucMatrix_ctx_schaefer_200.csv", "", 2_500u64)]) {
        let run = |flags: &str| -> Value {
            let (kind, samples) = (
                if kind.is_empty() { String::new() } else { format!("--kind {kind}") },
                (10_000_000 / edges).clamp(100, 2_000),
            );
            let output = command(&format!("motifs --json --samples {samples} {kind} {flags}"))
                .arg(Path::new(&data).join(file))
                .output();
            serde_json::from_slice(&output.unwrap().stdout).unwrap()
        };
        let auto = run("--seed 1");
        let length =
            auto["choice"]["swaps_per_edge"].as_f64().map_or(1_000.0, |length| (10.0 * length).max(100.0));
        let long = run(&format!("--seed 2 --sampler switching-triangle --swaps-per-edge {length}"));
        let pairs = auto["motifs"].as_array().unwrap().iter().zip(long["motifs"].as_array().unwrap());
        let apart = |(a, b): (&Value, &Value)| {
            (number(&a["mean"]) - number(&b["mean"])).abs()
                / number(&a["mean_se"]).hypot(number(&b["mean_se"]))
        };
        let furthest = pairs.map(apart).fold(0.0, f64::max);
        println!(
            "{file}: {} at {}, {furthest:.1} standard errors from the long run",
            auto["sampler"], auto["choice"]["swaps_per_edge"]
        );
        // Of some 500 means, one lies 5 standard errors out in under 1 run of 1,000.
        assert!(furthest < 5.0 && auto["memory"].is_null(), "{file}");
    }
}

//! Audits of real networks, which are not part of this repository. `make check-data` runs this.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::command;

fn networks() -> PathBuf {
    Path::new(&std::env::var("FAIRDRAW_DATA").expect("FAIRDRAW_DATA names the data folder")).join("networks")
}

fn audit(network: &Path, flags: &str) -> Value {
    let output = command("audit --json").arg(network).args(shlex::split(flags).unwrap()).output().unwrap();
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

#[test]
#[ignore = "needs the data folder"]
fn a_short_chain_is_found_out() {
    for (file, swaps_per_edge, verdict) in [
        ("s838_st.txt", 2, "biased"),
        ("ecoli_v1.1.edges", 2, "biased"),
        ("Wiki-Vote.txt", 0, "unreachable"),
        ("Wiki-Vote.txt", 1, "biased"),
        ("Wiki-Vote.txt", 3, "biased"),
        ("Wiki-Vote.txt", 20, "pass"),
    ] {
        let report = audit(
            &networks().join(file),
            &format!("--sampler switching-triangle --swaps-per-edge {swaps_per_edge}"),
        );
        let cause = (verdict != "pass").then_some("too-few-steps");
        assert_eq!(
            (report["verdict"].as_str(), report["cause"].as_str()),
            (Some(verdict), cause),
            "{file} at {swaps_per_edge}"
        );
    }
}

#[test]
#[ignore = "needs the data folder"]
fn networks_without_a_reference_are_judged() {
    for file in ["email-Eu-core.edges", "foodweb_skipwith.edges", "foodweb_ythan.edges"] {
        assert_eq!(
            audit(&networks().join(file), "--sampler switching-triangle --samples 100")["verdict"],
            "pass",
            "{file}"
        );
    }
    let karate = audit(&networks().join("karate.edges"), "--kind undirected --sampler matching");
    assert_eq!(
        (karate["verdict"].as_str(), karate["cause"].as_str()),
        (Some("biased"), Some("redraws-clashes"))
    );
}

#[test]
#[ignore = "needs the data folder"]
fn one_stored_draw_is_enough() {
    let (network, folder) = (networks().join("p2p-Gnutella31.txt"), tempfile::tempdir().unwrap());
    for (kind, swaps_per_edge, verdict) in
        [("directed", 2, "biased"), ("undirected", 2, "biased"), ("directed", 20, "pass")]
    {
        let flags = format!("sample --kind {kind} --samples 1 --seed 1 --swaps-per-edge {swaps_per_edge}");
        let file = folder.path().join("draw");
        std::fs::write(&file, command(&flags).arg(&network).output().unwrap().stdout).unwrap();
        let from = shlex::try_quote(file.to_str().unwrap()).unwrap();
        assert_eq!(audit(&network, &format!("--kind {kind} --from {from}"))["verdict"], verdict, "{flags}");
    }
}

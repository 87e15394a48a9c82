//! `exact`, and `count` and `sample` on spaces too large to list.

use std::collections::HashSet;

use fairdraw::ExactAnalysis;
use fairdraw::report::Report;
use fairdraw::{Edge, Space};

use crate::fairdraw;

#[test]
fn the_switching_chain_mixes_on_the_hub_toy_in_103_steps() {
    let found = fairdraw("exact hub-toy --sampler switching --epsilon 0.01 --json").json();
    assert_eq!([&found["mixing_steps"], &found["classes"], &found["period"]], [103, 1, 1]);
    assert_eq!([&found["total_variation"], &found["swaps_per_edge"]], [0.0, 5.15]);
    assert_eq!(format!("{:.9}", found["spectral_gap"].as_f64().unwrap()), "0.045000000");
}

#[test]
fn each_outcome_reads_as_a_diagnosis() {
    let runs = [
        "hub-toy --sampler switching",
        "hub-toy --sampler curveball",
        "hub-toy --sampler matching",
        "hub-toy --sampler exact",
        "directed:1x3/1x3 --sampler switching",
    ];
    let runs = runs.map(|arguments| fairdraw(&format!("exact {arguments}")));
    assert!(runs.iter().all(|run| run.code == Some(0) && run.stderr.is_empty()));
    insta::assert_snapshot!(runs.map(|run| run.stdout).join("\n\n"));
}

#[test]
fn a_chain_that_never_mixes_has_null_steps() {
    let found = fairdraw("exact mutual:1x5/1x5/0x5 --json").json();
    assert_eq!((&found["classes"], found.get("mixing_steps")), (&24.into(), Some(&serde_json::Value::Null)));
}

#[test]
fn the_files_of_a_report_come_back_from_its_json() {
    for arguments in ["undirected:2x6", "undirected:2x6 --sampler matching", "undirected:0,0"] {
        let folder = tempfile::tempdir().unwrap();
        let run = fairdraw(&format!("exact {arguments} --json --out '{}'", folder.path().display()));
        let report: ExactAnalysis = serde_json::from_str(&run.stdout).unwrap();
        for (name, content) in report.files() {
            assert_eq!(std::fs::read_to_string(folder.path().join(&name)).unwrap(), content, "{name}");
            assert!(!content.contains("NaN"), "{name}");
        }
    }
}

#[test]
fn an_analysis_is_the_same_on_any_number_of_threads() {
    let run = |threads| fairdraw(&format!("exact bipartite:2x5/2x5 --json --threads {threads}")).json();
    assert_eq!(run(1), run(3));
}

#[test]
fn a_refusal_says_what_to_do_and_prints_no_result() {
    for (arguments, advice) in [
        ("exact hub-toy --sampler winners", "fairdraw audit --sampler winners"),
        ("exact hub-toy --sampler matching-strict", "fairdraw audit --sampler matching-strict"),
        ("exact hub-toy --epsilon -1", "epsilon must be"),
        ("exact undirected:3x18", "fairdraw audit"),
        ("exact undirected:3x8 --max-work 100", "--max-work"),
        ("exact undirected:3x8 --max-memory 1", "--max-memory"),
        ("count bipartite:7x14/7x14 --max-work 1", "--max-work"),
        ("count bipartite:7x14/7x14 --max-memory 1", "--max-memory"),
        ("count mutual:3x500/3x500/1x500", "--estimate"),
        ("sample bipartite:7x14/7x14 --sampler exact --max-work 1", "--max-work"),
    ] {
        let run = fairdraw(arguments);
        assert_eq!((run.code, run.stdout.as_str()), (Some(2), ""), "{arguments}");
        assert!(run.stderr.contains(advice), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn published_counts_are_reproduced() {
    let rows = include_str!("../../fixtures/reference/counts.csv").lines().skip(1);
    // The mammals take seconds, and are counted by `make check-reference`.
    for row in rows.filter(|row| !row.contains("mammals")) {
        let [_source, graphs, space] = row.rsplitn(3, ',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        assert_eq!(fairdraw(&format!("count {space}")).stdout.trim(), graphs, "{space}");
    }
}

#[test]
fn the_exact_sampler_draws_from_a_space_too_large_to_list() {
    let space: Space = "undirected:3x18".parse().unwrap();
    let run = fairdraw("sample undirected:3x18 --sampler exact --samples 200 --seed 1");
    let graphs: HashSet<Vec<Edge>> =
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    // A repeat among 200 of 1.9e20 graphs has probability 1e-16.
    assert_eq!(graphs.len(), 200);
    assert!(graphs.iter().all(|graph| space.check(graph).is_ok()));
}

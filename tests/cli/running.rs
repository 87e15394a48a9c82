//! Timed runs, Ctrl-C, running chains, and external chains whose length is set.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use crate::{command, fairdraw};

#[test]
fn a_timed_run_ends_with_a_command_that_needs_no_clock() {
    let timed = fairdraw("audit undirected:2x6 hub-toy --sampler exact --time 0.5 --json").json();
    let again = timed["reproduce"].as_str().unwrap().strip_prefix("fairdraw ").unwrap();
    assert!(again.contains("--looks") && !again.contains("--time"));
    assert_eq!(fairdraw(&format!("{again} --json")).json(), timed);
}

#[test]
fn ctrl_c_reports_what_is_known() {
    let mut audit = command("audit undirected:2x6 --sampler exact --time 3600 --json");
    let mut audit = audit.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut news = BufReader::new(audit.stderr.take().unwrap());
    assert!(news.by_ref().lines().any(|line| line.unwrap().contains("rule out a total variation")));
    assert!(
        Command::new("sh").args(["-c", &format!("kill -s INT {}", audit.id())]).status().unwrap().success()
    );
    let output = audit.wait_with_output().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), report["verdict"].as_str()), (Some(130), Some("pass")));
    assert!(report["spaces"][0]["detectable_bias"].is_f64());
}

#[test]
fn a_built_in_chain_runs_on() {
    let one_step = "audit undirected:2x6 --sampler switching --swaps-per-edge 0.1 --samples 1000 --json";
    assert_eq!(fairdraw(one_step).code, Some(1));
    let report = fairdraw(&format!("{one_step} --chain")).json();
    assert!(report["verdict"] == "pass" && report["thinning"].as_u64() > Some(10), "{report}");
}

#[test]
fn mixing_takes_loops_and_repeats() {
    for space in ["bipartite:4,3,3/4,3,3+multi", "undirected:2x6+loops"] {
        let report = fairdraw(&format!("mixing {space} --json")).json();
        assert!(report["sampler"] == "re-pairing" && report["status"] == "settled", "{report}");
        let advice = &report["recommended_swaps_per_edge"];
        let audit = format!("audit {space} --sampler re-pairing --swaps-per-edge {advice} --samples 3000");
        assert_eq!(fairdraw(&audit).code, Some(0), "{audit}");
        let overlap = report["statistics"].as_array().unwrap().last().unwrap();
        assert!(overlap["start"] == 1.0 && overlap["level"][0].as_f64() < Some(1.0), "{overlap}");
    }
}

#[test]
fn an_external_chain_is_swept_through_its_length() {
    // The command itself stands for a program, with the request's seed and number of samples.
    let script = r#"while read -r line; do n=${line##*\"samples\":}; s=${line##*\"seed\":}
        "$0" sample undirected:2x6 --sampler switching --swaps-per-edge "$1" --samples "${n%%[!0-9]*}" --seed "${s%%[!0-9]*}"; done"#;
    let chain =
        shlex::try_join(["sh", "-c", script, env!("CARGO_BIN_EXE_fairdraw")]).unwrap() + " {swaps_per_edge}";
    let run = |arguments: &str| {
        let output = command(arguments).args(["--json", "--command", &chain]).output().unwrap();
        serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()
    };
    let exact =
        fairdraw("exact undirected:2x6 --sampler switching --epsilon 0.01 --json").json()["swaps_per_edge"]
            .as_f64();
    let mixing = run("mixing undirected:2x6 --max-swaps-per-edge 10");
    assert!(
        mixing["status"] == "settled" && mixing["recommended_swaps_per_edge"].as_f64() >= exact,
        "{mixing}"
    );
    let ranked = &run("compare undirected:2x6 --rank --samples 5000")["ranking"]["samplers"][0];
    assert!((12..=48).contains(&ranked["steps"].as_u64().unwrap()), "{ranked}");
    assert_eq!(fairdraw("mixing undirected:2x6 --command true").code, Some(2));
}

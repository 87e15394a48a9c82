//! The other families from the command line, and networks that keep more than a simple graph.

use std::path::Path;
use std::process::Command;

/// The exit code, standard output and standard error of a command, run in a folder.
fn run(folder: &Path, line: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fairdraw"));
    let output = command.args(shlex::split(line).unwrap()).current_dir(folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("table.csv", "site,ash,elm,oak\nnorth,2,1,0\nsouth,0,1,1\neast,0,0,1\n"),
        ("long.csv", "site,tree,count\nnorth,ash,2\nnorth,elm,1\nsouth,elm,1\nsouth,oak,1\neast,oak,1\n"),
        ("cover.csv", "site,ash,elm\nnorth,0.5,1\nsouth,2,0\n"),
        ("unknown.csv", "site,sp1,sp2,sp3\nA,1,NA,0\nB,0,1,1\nC,1,0,NA\n"),
        ("loops.txt", "a a\nb c\nc d\nd b\n"),
        ("twice.txt", "a b\na b\nc d\nd c\n"),
        ("symmetric.csv", ",a,b,c,d\na,0,2,0,0\nb,2,0,0,0\nc,0,0,0,2\nd,0,0,2,0\n"),
        ("barred.csv", "from,to\nnorth,oak\n"),
        ("used.csv", "from,to\nnorth,ash\n"),
        ("misspelt.csv", "from,to\nnorth,yew\n"),
        ("diagonal.txt", "0 4\n1 5\n2 6\n3 7\n"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn a_network_keeps_what_is_asked_for() {
    let folder = folder();
    for (arguments, same_as) in [
        ("table.csv --keep counts", "bipartite:3,2,1/2,2,2+multi"),
        ("long.csv --kind bipartite --keep counts --stubs", "bipartite:3,2,1/2,2,2+multi+stubs"),
        ("table.csv --keep counts --forbid barred.csv", "bipartite:3,2,1/2,2,2+multi+forbid=0-5"),
        ("unknown.csv", "bipartite:1,2,1/2,1,1+forbid=0-4,2-5"),
        ("unknown.csv --missing zero", "bipartite:1,2,1/2,1,1"),
        ("loops.txt --keep loops", "directed:1x4/1x4+loops"),
        ("loops.txt --kind undirected --keep loops,repeats", "undirected:2x4+loops+multi"),
        ("twice.txt --kind undirected --keep repeats", "undirected:2x4+multi"),
        ("symmetric.csv --kind undirected --keep counts", "undirected:2x4+multi"),
        ("bipartite:1x4/1x4 --forbid diagonal.txt", "bipartite:1x4/1x4+forbid=0-4,1-5,2-6,3-7"),
    ] {
        let [read, written] = [arguments, same_as]
            .map(|space| run(folder.path(), &format!("enumerate --probabilities {space}")));
        assert_eq!((read.0, &read.1), (0, &written.1), "{arguments}: {}", read.2);
        assert!(!read.2.contains("dropped"), "{arguments}: {}", read.2);
    }
}

#[test]
fn what_cannot_be_kept_is_refused() {
    let folder = folder();
    for (arguments, cause) in [
        ("cover.csv --keep counts", "whole numbers"),
        ("table.csv --forbid used.csv", "forbidden"),
        ("table.csv --forbid misspelt.csv", "misspelt.csv"),
        ("table.csv --stubs", "only with --keep"),
        ("loops.txt --kind mutual --keep loops", "--kind directed"),
        ("undirected:2x4 --keep loops", "+loops"),
        ("tree:5 --sampler switching", "`exact` does"),
    ] {
        let (code, _, errors) = run(folder.path(), &format!("sample {arguments}"));
        assert!(code == 2 && errors.contains(cause), "{arguments}: {errors}");
    }
}

#[test]
fn a_drawn_table_reads_back_as_the_same_space() {
    let folder = folder();
    let drawn =
        run(folder.path(), "sample table.csv --keep counts --forbid barred.csv --format matrix --seed 1").1;
    assert!(drawn.lines().nth(1).unwrap().ends_with(",NA"), "{drawn}");
    std::fs::write(folder.path().join("drawn.csv"), drawn).unwrap();
    let [before, after] = ["table.csv --forbid barred.csv", "drawn.csv"]
        .map(|space| run(folder.path(), &format!("enumerate {space} --keep counts")).1);
    assert_eq!((before.lines().count(), &before), (4, &after));
}

#[test]
fn motifs_uses_the_null_model_that_was_asked_for() {
    // Without their loops, the 24 permutations of four nodes hold 8 cycles of three.
    let json = run(folder().path(), "motifs loops.txt --keep loops --samples 4000 --json").1;
    let report: serde_json::Value = serde_json::from_str(&json).unwrap();
    let motifs = report["motifs"].as_array().unwrap();
    let cycle = motifs.iter().find(|motif| motif["observed"] == 1.0).unwrap();
    let mean = cycle["mean"].as_f64().or(cycle["mean"]["value"].as_f64()).unwrap();
    // Five standard errors.
    assert!((mean - 1.0 / 3.0).abs() < 5.0 * (2.0f64 / 9.0 / 4000.0).sqrt(), "{json}");
}

#[test]
fn the_uniform_law_of_counts_is_named_beside_the_result() {
    let folder = folder();
    let top = |flags: &str| {
        let text = run(folder.path(), &format!("motifs table.csv --keep counts --samples 100 {flags}")).1;
        text.split_once("Null model:").unwrap().0.replace('\n', " ")
    };
    assert!(top("").contains("ASSUMED: all random graphs are equally likely; --stubs"), "{}", top(""));
    assert!(!top("--stubs").contains("equally likely"));
}

#[test]
fn stored_samples_are_judged_by_the_law_of_their_space() {
    let (folder, spec) = (folder(), "undirected:2x4+loops+multi");
    let lines = run(folder.path(), &format!("sample {spec}+stubs --samples 3000 --seed 1")).1;
    std::fs::write(folder.path().join("drawn.jsonl"), lines).unwrap();
    assert_eq!(run(folder.path(), &format!("audit {spec}+stubs --from drawn.jsonl --out report")).0, 0);
    let page = std::fs::read_to_string(folder.path().join("report/audit.md")).unwrap();
    assert!(page.contains("from the target law"), "{page}");
    assert_eq!(run(folder.path(), "report report/audit.json").0, 0);
    let (code, text, _) = run(folder.path(), &format!("audit {spec} --from drawn.jsonl"));
    assert!(code == 1 && text.contains("stub-labelled"), "{text}");
}

/// Its last 30 edges are those of ten cycles that no swap changes, and each is in half of the graphs.
#[test]
fn cycles_that_forbidden_pairs_leave_are_shuffled_and_tested() {
    const NETWORK: &str = "fixtures/six-cycles.csv";
    let draws = crate::fairdraw(&format!("sample {NETWORK} --samples 100 --seed 1")).stdout;
    let on_cycles = |line: &str| {
        let edges: Vec<[u32; 2]> = serde_json::from_str(line).unwrap();
        edges
            .iter()
            .filter(|&&[row, column]| row >= 16 && (column - 46 - 16) % 3 == (row - 16 + 1) % 3)
            .count()
    };
    // A cycle adds 3 or 0, so the total has a standard deviation of 1.5·√1,000 = 47.
    assert!(draws.lines().map(on_cycles).sum::<usize>().abs_diff(1_500) < 260);
    let audit = |sampler| {
        crate::fairdraw(&format!("audit {NETWORK} --sampler {sampler} --samples 100 --json")).json()
    };
    assert!(audit("re-pairing")["verdict"] == "biased" && audit("re-pairing-cycles")["verdict"] == "pass");
    let mixing = |flags| {
        crate::fairdraw(&format!("mixing {NETWORK} --runs 30 --max-swaps-per-edge 100 --json {flags}")).json()
    };
    assert!(mixing("--sampler re-pairing")["status"] == "not_settled" && mixing("")["status"] == "settled");
}

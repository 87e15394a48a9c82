//! What was assumed in reading a file stands in every report on it.

use std::fs;

use crate::fairdraw;
use crate::files::{file, quoted};

/// Each edge once, smaller number first, and one loop.
const UNDIRECTED: &str = "1 2\n1 3\n2 3\n2 4\n3 5\n4 5\n5 5\n";

#[test]
fn every_report_on_a_file_has_its_notes() {
    let folder = tempfile::tempdir().unwrap();
    let network = file(folder.path(), "network.txt", UNDIRECTED);
    let notes = fairdraw(&format!("info {network} --json")).json()["notes"].clone();
    assert!(notes.as_array().unwrap().contains(&"dropped 1 loop".into()));
    assert_eq!(fairdraw(&format!("count {network} --json")).json()["notes"], notes);
    for arguments in [
        "motifs --samples 20",
        "mixing --runs 30 --max-swaps-per-edge 2",
        "exact",
        "compare --samples 200 --sampler curveball",
        "audit --samples 200 --sampler curveball",
    ] {
        let name = arguments.split(' ').next().unwrap();
        let text = fairdraw(&format!("{arguments} {network} --out {}", quoted(folder.path()))).stdout;
        let written =
            |extension| fs::read_to_string(folder.path().join(format!("{name}.{extension}"))).unwrap();
        let unwrapped = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for view in [&unwrapped, &written("html"), &written("md")] {
            for note in ["does not state a direction", "looks undirected", "dropped 1 loop"] {
                assert!(view.contains(note), "{name} lacks {note:?}: {view}");
            }
        }
        assert!(text.split("\n\n").take(4).any(|paragraph| paragraph.starts_with("ASSUMED: ")), "{text}");
        let saved = quoted(&folder.path().join(format!("{name}.json")));
        assert_eq!(fairdraw(&format!("report {saved} --json")).json()["notes"], notes);
        assert_eq!(fairdraw(&format!("report {saved}")).stdout, text);
    }
}

#[test]
fn only_a_network_that_looks_undirected_gets_the_warning() {
    let folder = tempfile::tempdir().unwrap();
    let warns = |content: &str, flags: &str| {
        let run = fairdraw(&format!("count {} {flags}", file(folder.path(), "network.txt", content)));
        run.stderr.lines().any(|line| line.starts_with("warning: ") && line.contains("looks undirected"))
    };
    assert!(warns(UNDIRECTED, ""));
    assert!(warns("a b\nb a\nb c\nc b\n", ""));
    assert!(warns("Zoe Al\nZoe Mo\nAl Mo\nAl Bo\nMo Bo\n", ""));
    assert!(!warns(UNDIRECTED, "--kind directed"));
    assert!(!warns("1 2\n2 3\n3 1\n3 4\n4 5\n5 2\n", ""));
}

/// No swap is legal in a directed ring of five without two-way pairs, though there are 24 of them.
#[test]
fn a_network_that_never_moves_is_said_so() {
    let folder = tempfile::tempdir().unwrap();
    let ring = file(folder.path(), "ring.txt", "a b\nb c\nc d\nd e\ne a\n");
    let warns =
        |flags| fairdraw(&format!("sample {ring} --samples 50 {flags}")).stderr.contains("started from");
    assert!(warns("") && !warns("--sampler re-pairing"));
    assert!(fairdraw(&format!("motifs {ring}")).stdout.starts_with("NO TEST"));
}

#[test]
fn a_script_in_the_wrong_place_is_pointed_to_the_right_one() {
    for arguments in ["audit --command python3 mine.py", "audit --sampler mine.py"] {
        let run = fairdraw(arguments);
        assert!(run.code == Some(2) && run.stderr.contains("--command 'python3 m"), "{}", run.stderr);
    }
}

#[test]
fn weights_that_are_kept_as_counts_are_not_said_to_be_ignored() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("table.csv", ",x,y,z\na,2,0,1\nb,1,3,0\n"),
        ("edges.csv", "source,target,weight\nx,y,2\ny,z,3\nx,z,1\n"),
        ("matrix.mtx", "%%MatrixMarket matrix coordinate integer general\n3 3 2\n1 2 2\n2 3 3\n"),
        ("network.net", "*Vertices 3\n*Arcs\n1 2 2\n2 3 3\n"),
        ("network.lgl", "# a\nb 2\n# b\nc 3\n"),
    ] {
        let network = file(folder.path(), name, text);
        let notes =
            |flags: &str| fairdraw(&format!("info {network} --json {flags}")).json()["notes"].to_string();
        assert!(notes("").contains("ignored") && !notes("--keep counts").contains("ignored"), "{name}");
    }
}

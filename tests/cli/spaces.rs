//! `count`, `enumerate` and `sample`.

use std::io::Read;
use std::process::Stdio;

use crate::{command, fairdraw};

#[test]
fn degenerate_spaces_behave() {
    for (space, graphs) in [
        ("undirected:2,0,0", ""),
        ("mutual:1,1/1,1/0,0", ""),
        ("undirected:0,0,0", "[]\n"),
        ("directed:1,0,0,1/0,2,0,0", "[[0,1],[3,1]]\n"),
    ] {
        assert_eq!(fairdraw(&format!("count {space}")).stdout, format!("{}\n", graphs.lines().count()));
        let listed = fairdraw(&format!("enumerate {space}"));
        assert_eq!((listed.code, listed.stdout.as_str()), (Some(0), graphs));
        let drawn = fairdraw(&format!("sample {space}"));
        assert_eq!(
            (drawn.code, drawn.stdout.as_str()),
            (Some(if graphs.is_empty() { 2 } else { 0 }), graphs)
        );
    }
    assert_eq!(fairdraw("count hub-toy --json").json()["count"], "91");
}

#[test]
fn a_space_too_large_to_list_is_refused_with_advice() {
    let run = fairdraw("enumerate undirected:3x12");
    assert_eq!(run.code, Some(2));
    assert!(
        run.stderr.contains("at most 20000000 graphs") && run.stderr.contains("`sample`"),
        "{}",
        run.stderr
    );
}

#[test]
fn samples_are_fresh_unless_seeded() {
    let draw = |flags: &str| fairdraw(&format!("sample undirected:3x20 --samples 40 {flags}"));
    let first = draw("");
    assert_ne!(first.stdout, draw("").stdout);
    let seed = first.stderr.split_whitespace().nth(2).unwrap();
    assert_eq!(first.stdout, draw(&format!("--seed {seed} --threads 1")).stdout);
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    for arguments in ["enumerate undirected:3x8", "sample hub-toy --samples 1000000000 --seed 1"] {
        let mut child = command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

//! What only the binary can show of external samplers: signals, and samples on standard input.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::{command, fairdraw};

/// Every process that inherits a named pipe holds it open, so reading it ends only when all are dead.
#[test]
fn no_sampler_outlives_a_signal() {
    for signal in ["INT", "TERM", "KILL"] {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let sampler = r#"trap "" INT TERM HUP; exec 3> "$PIPE"; (sleep 600 &); echo up >&3; sleep 600"#;
        let mut audit = command(&format!("audit hub-toy --threads 1 --command '{sampler}'"));
        let audit = audit.env("PIPE", &pipe).stdout(Stdio::piped()).spawn().unwrap();
        let mut pipe = BufReader::new(std::fs::File::open(pipe).unwrap());
        pipe.read_line(&mut String::new()).unwrap();
        let kill = format!("kill -s {signal} {}", audit.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

        let (done, all_dead) = std::sync::mpsc::channel();
        std::thread::spawn(move || done.send(pipe.read_to_end(&mut Vec::new()).is_ok()));
        assert_eq!(all_dead.recv_timeout(Duration::from_secs(60)), Ok(true), "{signal}");
        let output = audit.wait_with_output().unwrap();
        assert!(!output.status.success() && output.stdout.is_empty(), "{signal}: {output:?}");
    }
}

#[test]
fn weighted_samples_pass_through_standard_input() {
    let samples = fairdraw("sample undirected:3,2,2,2,1 --sampler winners --colony 20 --samples 5000").stdout;
    let mut audit = command("audit undirected:3,2,2,2,1 --json --from -");
    let mut audit = audit.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    audit.stdin.take().unwrap().write_all(samples.as_bytes()).unwrap();
    let report: serde_json::Value =
        serde_json::from_slice(&audit.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(report["verdict"], "pass");
    assert_eq!(report["spaces"][0]["samples"], 5000);
}

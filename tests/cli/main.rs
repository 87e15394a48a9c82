//! The `fairdraw` binary as its users run it.

mod audit;
mod auto;
mod cases;
mod exact;
#[cfg(unix)]
mod external;
mod families;
mod files;
mod generators;
mod notes;
mod null_models;
mod overwriting;
mod real_audits;
mod real_files;
mod reports;
#[cfg(unix)]
mod running;
mod seeds;
mod spaces;
mod statistics;

use std::process::Command;

/// How a run of the binary ended.
struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    /// Whether the output has these words, wherever its lines break.
    fn says(&self, words: &str) -> bool {
        self.stdout.split_whitespace().collect::<Vec<_>>().join(" ").contains(words)
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}\n{}{}", self.stdout, self.stderr))
    }
}

/// The binary with these arguments, split as a shell would, in the project's folder.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fairdraw"));
    command.args(shlex::split(arguments).expect("balanced quotes")).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.env_remove("COLUMNS").env_remove("CLICOLOR_FORCE");
    command
}

fn fairdraw(arguments: &str) -> Run {
    let output = command(arguments).output().expect("the binary starts");
    let text = |bytes| String::from_utf8(bytes).expect("UTF-8 output");
    Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

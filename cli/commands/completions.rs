use clap::{Args, CommandFactory};

use crate::failure::{DONE, Outcome};
use crate::output::print;

/// Print a shell's completion script
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw completions bash > ~/.local/share/bash-completion/completions/fairdraw
  fairdraw completions fish > ~/.config/fish/completions/fairdraw.fish")]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "fairdraw", &mut script);
        print(&String::from_utf8_lossy(&script))?;
        Ok(DONE)
    }
}

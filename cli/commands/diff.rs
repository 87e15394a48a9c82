use std::ffi::OsString;
use std::path::Path;

use clap::Args;
use fairdraw::Generator;

use crate::failure::{Failure, Outcome};
use crate::generator_options::{DiffOptions, GENERATOR_HELP, is_sample_file};
use crate::output::tell;

/// Test whether two generators have the same law, or one still has the law of its snapshot
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw diff 'python3 old.py' 'python3 new.py'
  fairdraw diff 'python3 old.py {size}' './new {size}' --setting size=5 --setting size=200
  fairdraw diff gnp:30,0.1 samples.jsonl --unlabelled
  fairdraw diff stored.jsonl.gz --command 'python3 new.py'

The last writes the snapshot stored.jsonl.gz if it is missing, unless the variable CI is set.

Exit codes: 0 pass, 1 they differ or one crashed, 2 wrong usage or input, 3 inconclusive.")]
pub struct Diff {
    #[arg(value_name = "A", help = GENERATOR_HELP, required_unless_present = "command")]
    a: Option<String>,
    /// The same
    #[arg(value_name = "B")]
    b: Option<String>,
    /// A command in the place of B; twice, of A and B. After a file, that is the snapshot of its law
    #[arg(long, value_name = "CMD")]
    command: Vec<String>,
    /// Replace the snapshot
    #[arg(long, requires_all = ["a", "command"])]
    update: bool,
    /// Ignore the numbers of the nodes
    #[arg(long, alias = "unlabeled")]
    unlabelled: bool,
    /// One setting of the parameters, such as size=20,p=0.1, which replace {size} and {p}; a bare value replaces {}. Repeat the flag
    #[arg(long, value_name = "VALUES")]
    setting: Vec<String>,
    #[command(flatten)]
    options: DiffOptions,
}

/// The two arguments with the values of a setting in their places.
fn filled(arguments: [&String; 2], setting: &str) -> Result<[String; 2], Failure> {
    let mut arguments = arguments.map(String::clone);
    let parts: Vec<&str> = if setting.contains('=') { setting.split(',').collect() } else { vec![setting] };
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        let (name, value) = part.split_once('=').unwrap_or(("", part));
        let blank = format!("{{{}}}", name.trim());
        if !arguments.iter().any(|argument| argument.contains(&blank)) {
            return Err(Failure::Usage(format!(
                "--setting {setting} has no effect: neither A nor B has {blank}"
            )));
        }
        arguments = arguments.map(|argument| argument.replace(&blank, value.trim()));
    }
    Ok(arguments)
}

impl Diff {
    pub fn run(self, arguments: &[OsString]) -> Outcome {
        let positional: Vec<&String> = self.a.iter().chain(&self.b).collect();
        let [a, b] = positional.iter().copied().chain(&self.command).collect::<Vec<_>>()[..] else {
            return Err(Failure::Usage("name two generators; a command with spaces needs quotes".into()));
        };
        let names = if self.setting.is_empty() { vec![String::new()] } else { self.setting.clone() };
        let texts = names.iter().map(|name| filled([a, b], name)).collect::<Result<Vec<_>, _>>()?;
        let (diff, output) = self.options.start(texts.iter().flatten())?;
        let mut generators = Vec::new();
        for [a, b] in &texts {
            if is_sample_file(a) && (a == b || same_file::is_same_file(a, b).unwrap_or(false)) {
                return Err(Failure::Usage(format!(
                    "{a} is both A and B, and would only be compared with itself"
                )));
            }
            let [first, second] = [(0, a), (1, b)].map(|(place, text)| match place < positional.len() {
                true => self.options.generator(text),
                false => self.options.command(text),
            });
            let (first, second) = (first?, second?);
            let is_snapshot = positional.len() == 1 && is_sample_file(a) && a != "-";
            if self.update && !is_snapshot {
                return Err(Failure::Usage(format!(
                    "--update replaces a snapshot, such as law.jsonl.gz, and `{a}` is none"
                )));
            }
            if is_snapshot && texts.iter().filter(|other| other[0] == *a).count() > 1 {
                return Err(Failure::Usage(format!(
                    "each setting needs a snapshot of its own; put its values into the name {a}, as into the command"
                )));
            }
            if is_snapshot && diff.write_snapshot(&*second, Path::new(a), self.update)? {
                tell("wrote", &format!("the snapshot {a}; keep it with your code"));
            }
            generators.push((first, second));
        }
        let settings: Vec<(&str, &dyn Generator, &dyn Generator)> =
            names.iter().zip(&generators).map(|(name, (a, b))| (&name[..], &**a, &**b)).collect();
        self.options.finish(diff.labelled(!self.unlabelled).run_settings(&settings)?, output, arguments)
    }
}

//! Results go to standard output and to files; everything else to standard error.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use fairdraw::internal::Report;

use crate::failure::Failure;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    /// Also write JSON, CSV, Markdown with SVG, and one HTML page into this folder
    #[arg(long, value_name = "DIR", value_parser = PathBufValueParser::new().try_map(possible_folder))]
    out: Option<PathBuf>,
}

impl OutputOptions {
    /// Prints a report and writes its files. A failure of one does not lose the other.
    pub fn emit<R: Report>(&self, report: &R) -> Result<(), Failure> {
        let written = self.out.as_ref().map(|folder| report.write(folder).map(|()| folder)).transpose();
        print(&if self.json { report.json() } else { report.text() })?;
        if let Some(folder) = written? {
            tell("wrote", &folder.join(format!("{}.html", R::NAME)).display().to_string());
        }
        Ok(())
    }
}

/// Finds the usual slip before a long run, not after it.
fn possible_folder(path: PathBuf) -> Result<PathBuf, String> {
    match path.ancestors().find(|part| part.exists()).filter(|part| !part.is_dir()) {
        Some(file) => Err(format!("{} is a file, not a folder", file.display())),
        None => Ok(path),
    }
}

/// Prints a result. A closed pipe is no error, and leaves the exit code as it would be.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Writes `label: message` on standard error, which may be closed.
pub fn tell(label: &str, message: &str) {
    let message = message.replace(|c: char| c.is_control() && c != '\n', " ");
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

//! Results go to standard output and to files; everything else to standard error.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use fairdraw::report::{Noted, Report, ReportFolder};
use same_file::Handle;

use crate::failure::{DONE, Failure, Outcome};
use crate::terminal;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// Also write JSON, CSV, Markdown with SVG, and one HTML page into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// Where a report of type `R` will go.
pub struct Output<R> {
    json: bool,
    folder: Option<ReportFolder<Noted<R>>>,
}

impl OutputOptions {
    /// Call it before the work, with every file that the command reads; a spec among them does no harm.
    /// Fails if the report would replace one of them, or a file that fairdraw did not write.
    pub fn prepare<R: Report>(
        &self,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Output<R>, Failure> {
        let inputs: Vec<PathBuf> = inputs.into_iter().map(|input| input.as_ref().into()).collect();
        inputs.iter().try_for_each(|input| check_not_printed_to(input))?;
        let folder = self.out.as_ref().map(|path| ReportFolder::claim(path, &inputs)).transpose()?;
        Ok(Output { json: self.json, folder })
    }

    /// The same for a saved report, whose pages may be made beside it.
    pub fn prepare_beside<R: Report>(&self, saved: &Path) -> Result<Output<R>, Failure> {
        check_not_printed_to(saved)?;
        let folder = self.out.as_ref().map(|path| ReportFolder::claim_beside(path, saved)).transpose()?;
        Ok(Output { json: self.json, folder })
    }
}

impl<R: Report> Output<R> {
    /// Prints a report and writes its files. A failure of one does not lose the other.
    pub fn emit(self, report: R, notes: Option<Vec<String>>) -> Outcome {
        let report = Noted::new(report, notes);
        let page = self.folder.map(|folder| folder.write(&report)).transpose();
        print(&if self.json { report.json() } else { report.text_for(terminal::for_output()) })?;
        page?.into_iter().for_each(|page| tell("wrote", &page.display().to_string()));
        Ok(DONE)
    }
}

/// Fails if standard output goes to this input, as after `>> input`.
pub fn check_not_printed_to(input: &Path) -> Result<(), Failure> {
    if input.is_file() && matches!((Handle::from_path(input), Handle::stdout()), (Ok(a), Ok(b)) if a == b) {
        let input = input.display();
        return Err(Failure::Usage(format!(
            "{input} is both the input and the output; print to another file"
        )));
    }
    Ok(())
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
    let _ = writeln!(io::stderr(), "{}", terminal::fit_message(&format!("{label}: {message}")));
}

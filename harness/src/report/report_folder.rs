//! The folder that a report is written into.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use super::Report;
use super::file_set::ReportFiles;
use crate::Error;
use crate::output_folder::Folder;

/// A folder for a report of type `R`, claimed before the work so that a clash costs no time.
///
/// It replaces or removes only files that fairdraw wrote. [`Report::save`] claims and writes in one step.
pub struct ReportFolder<R>(Folder<ReportFiles>, PhantomData<R>);

impl<R: Report> ReportFolder<R> {
    /// Fails if the report would replace one of `inputs`, or a file that fairdraw did not write.
    pub fn claim(folder: &Path, inputs: &[PathBuf]) -> Result<Self, Error> {
        Ok(Self(Folder::claim(folder, ReportFiles(R::NAME), inputs, None)?, PhantomData))
    }

    /// The same for a report that was read from the file `saved`, which may be in the folder and then stays as it is.
    pub fn claim_beside(folder: &Path, saved: &Path) -> Result<Self, Error> {
        let json = format!("{}.json", R::NAME);
        Ok(Self(Folder::claim(folder, ReportFiles(R::NAME), &[saved.into()], Some(&json))?, PhantomData))
    }

    /// Writes all the [files](Report::files) of the report, and gives the path of its HTML page.
    pub fn write(mut self, report: &R) -> Result<PathBuf, Error> {
        self.0.write(report.files())?;
        Ok(self.0.path().join(format!("{}.html", R::NAME)))
    }
}

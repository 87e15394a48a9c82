//! The views of a report. Python keeps only its JSON, which holds all that they need.

use std::path::PathBuf;

use fairdraw::null::NullReport;
use fairdraw::paper::PaperReport;
use fairdraw::report::{Noted, Report, Saved};
use fairdraw::{AuditReport, ComparisonReport, DiffReport, Error, ExactAnalysis, MixingReport, ShrinkReport};
use pyo3::prelude::*;

use crate::convert::exception;

enum Task<'a> {
    Render(&'a str),
    Save(PathBuf),
}

impl Task<'_> {
    fn run(self, saved: &Saved) -> Result<String, Error> {
        match (saved.report.as_str(), &self) {
            (AuditReport::NAME, Self::Render("brief")) => Ok(saved.open::<AuditReport>()?.brief()),
            (AuditReport::NAME, Self::Render("untested")) => {
                Ok(saved.open::<AuditReport>()?.untested().unwrap_or_default())
            }
            (DiffReport::NAME, Self::Render("message")) => Ok(saved.open::<DiffReport>()?.message()),
            (DiffReport::NAME, _) => self.on::<DiffReport>(saved),
            (AuditReport::NAME, _) => self.on::<AuditReport>(saved),
            (ComparisonReport::NAME, _) => self.on::<ComparisonReport>(saved),
            (ShrinkReport::NAME, _) => self.on::<ShrinkReport>(saved),
            (ExactAnalysis::NAME, _) => self.on::<ExactAnalysis>(saved),
            (NullReport::NAME, _) => self.on::<NullReport>(saved),
            (MixingReport::NAME, _) => self.on::<MixingReport>(saved),
            (PaperReport::NAME, _) => self.on::<PaperReport>(saved),
            _ => Err(saved.unknown()),
        }
    }

    fn on<R: Report>(self, saved: &Saved) -> Result<String, Error> {
        let report = Noted::new(saved.open::<R>()?, saved.notes.clone());
        Ok(match self {
            Self::Render("html") => report.html(),
            Self::Render("json") => report.json(),
            Self::Render("csv") => report.csv(),
            Self::Render(_) => report.text(),
            Self::Save(folder) => report.save(folder)?.display().to_string(),
        })
    }
}

#[pyfunction]
pub fn render(json: &str, view: &str) -> PyResult<String> {
    Saved::parse("the report", json).and_then(|saved| Task::Render(view).run(&saved)).map_err(exception)
}

#[pyfunction]
pub fn save(json: &str, folder: PathBuf) -> PyResult<String> {
    Saved::parse("the report", json).and_then(|saved| Task::Save(folder).run(&saved)).map_err(exception)
}

/// The JSON of a saved report, with every field that this release has.
#[pyfunction]
pub fn load(path: PathBuf) -> PyResult<String> {
    Saved::read(&path).and_then(|saved| Task::Render("json").run(&saved)).map_err(exception)
}

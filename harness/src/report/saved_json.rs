//! Opens a JSON report that was saved before.

use std::path::Path;

use serde::Deserialize;

use super::{FORMAT_VERSION, Report};
use crate::Error;

/// The text of a saved report, with a format version that this release knows.
#[derive(Debug, Deserialize)]
pub struct Saved {
    format_version: u32,
    /// Which report it is: the [`Report::NAME`] of one.
    pub report: String,
    /// What was assumed and dropped in reading the report's input.
    #[serde(default)]
    pub notes: Option<Vec<String>>,
    #[serde(skip)]
    file: String,
    #[serde(skip)]
    text: String,
}

impl Saved {
    /// Reads a file in UTF-8 or, as PowerShell redirects it, UTF-16.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let file = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| Error::io(&file, error))?;
        Self::parse(&file, &encoding_rs::UTF_8.decode(&bytes).0)
    }

    /// Reads the text of a report, which errors call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let head = serde_json::from_str(text).map_err(|error| wrong(name, &error))?;
        let saved = Self { file: name.into(), text: text.into(), ..head };
        if saved.format_version > FORMAT_VERSION {
            let version = saved.format_version;
            let known = format!("this release knows {FORMAT_VERSION}; upgrade fairdraw");
            return Err(saved.fault(format!("it has format version {version}, and {known}")));
        }
        Ok(saved)
    }

    /// The report, which must be the one that `report` names.
    pub fn open<R: Report>(&self) -> Result<R, Error> {
        serde_json::from_str(&self.text).map_err(|error| wrong(&self.file, &error))
    }

    /// The error for a report of no known name.
    pub fn unknown(&self) -> Error {
        self.fault(format!("`{}` is not a report that this release knows", self.report))
    }

    fn fault(&self, cause: String) -> Error {
        Error::Input { file: self.file.clone(), line: None, cause }
    }
}

fn wrong(file: &str, error: &serde_json::Error) -> Error {
    let cause = format!(
        "expected a JSON report of fairdraw: {}",
        error.to_string().split(" at line ").next().unwrap_or_default()
    );
    Error::Input { file: file.into(), line: Some(error.line().max(1) as u64), cause }
}

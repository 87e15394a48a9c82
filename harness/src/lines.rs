//! Plain sample lines. The `external` module supersedes this file: delete it when that lands.

use std::io::{BufRead, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::{Edge, Error, Space};

/// Writes one sample line.
pub fn write_sample_line(
    out: &mut impl Write,
    edges: &[Edge],
    log_weight: Option<f64>,
) -> std::io::Result<()> {
    let edges = serde_json::json!(edges);
    match log_weight {
        None => writeln!(out, "{edges}"),
        Some(f64::NEG_INFINITY) => writeln!(out, r#"{{"edges":[],"weight":0}}"#),
        Some(weight) => writeln!(out, r#"{{"edges":{edges},"log_weight":{weight:?}}}"#),
    }
}

/// Files of unweighted sample lines.
pub struct Stored(Vec<PathBuf>);

impl Stored {
    /// The samples in these files.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self(paths.into_iter().map(Into::into).collect())
    }

    pub(crate) fn for_each(
        &self,
        _: &Space,
        mut visit: impl FnMut(&[Edge], f64, String) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        for path in &self.0 {
            let file = std::fs::File::open(path).map_err(|error| Error::io(path.display(), error))?;
            for (number, line) in (1..).zip(std::io::BufReader::new(file).lines()) {
                let line = line.map_err(|error| Error::io(path.display(), error))?;
                let file = path.display().to_string();
                let wrong = |error: serde_json::Error| Error::Input {
                    file: file.clone(),
                    line: Some(number),
                    cause: error.to_string(),
                };
                if visit(
                    &serde_json::from_str::<Vec<Edge>>(&line).map_err(wrong)?,
                    0.0,
                    format!("{file}, line {number}"),
                )
                .is_break()
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

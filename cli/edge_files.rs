//! A folder with one edge list for each sample.

use std::path::Path;

use fairdraw::internal::{EdgeListWriter, write_files};
use fairdraw::{Edge, Error};

use crate::output::tell;

pub struct EdgeFiles<'a> {
    folder: &'a Path,
    /// Numbers are padded, so that the names sort in the order of the draws.
    digits: usize,
    drawn: usize,
    written: usize,
}

impl<'a> EdgeFiles<'a> {
    pub fn new(folder: &'a Path, samples: u64) -> Self {
        Self { folder, digits: samples.to_string().len().max(4), drawn: 0, written: 0 }
    }

    /// Writes the next draw, whole or not at all. One of weight 0 has no graph, and gets no file.
    pub fn write(
        &mut self,
        writer: &EdgeListWriter,
        edges: &[Edge],
        log_weight: Option<f64>,
    ) -> Result<(), Error> {
        self.drawn += 1;
        if log_weight == Some(f64::NEG_INFINITY) {
            return Ok(());
        }
        let name = format!("sample-{:01$}.edges", self.drawn, self.digits);
        let mut bytes = Vec::new();
        writer.write(&mut bytes, edges, log_weight).map_err(|error| Error::io(&name, error))?;
        self.written += 1;
        write_files(self.folder, &[(name, String::from_utf8_lossy(&bytes).into_owned())])
    }

    /// Says what was written, and warns of files that a pattern such as `sample-*` would mix in.
    pub fn report(&self) {
        tell("wrote", &format!("{} edge list(s) in {}", self.written, self.folder.display()));
        if self.written < self.drawn {
            tell("note", &format!("{} draw(s) had weight 0, and have no file", self.drawn - self.written));
        }
        let names = self.folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
        let is_sample = |name: &str| name.starts_with("sample-") && name.ends_with(".edges");
        let present = names.filter(|name| name.to_str().is_some_and(is_sample)).count();
        if present > self.written {
            tell(
                "warning",
                &format!("the folder also has {} sample file(s) of an earlier run", present - self.written),
            );
        }
    }
}

//! A folder with one file for each sample.

use std::path::{Path, PathBuf};

use super::{GraphWriter, Notation};
use crate::output_folder::{FileSet, Folder};
use crate::{Edge, EdgeValues, Error};

/// The names of one run's samples.
#[derive(Clone, Copy)]
struct SampleSet<'a> {
    writer: &'a GraphWriter,
    samples: u64,
}

impl SampleSet<'_> {
    /// Numbers are padded, so that the names sort in the order of the draws.
    fn name(&self, number: u64) -> String {
        let digits = self.samples.to_string().len().max(4);
        format!("sample-{number:0digits$}.{}", self.writer.notation().extension())
    }
}

fn number_in(name: &str) -> Option<u64> {
    let (digits, extension) = name.strip_prefix("sample-")?.split_once('.')?;
    let is_known = Notation::ALL.iter().any(|notation| notation.extension() == extension);
    digits.parse().ok().filter(|_| is_known && digits.len() >= 4)
}

impl FileSet for SampleSet<'_> {
    fn stem(&self) -> &str {
        "sample"
    }

    fn includes(&self, name: &str) -> bool {
        number_in(name).is_some()
    }

    fn needs(&self, name: &str) -> bool {
        number_in(name)
            .is_some_and(|number| (1..=self.samples).contains(&number) && name == self.name(number))
    }

    fn recognises(&self, _: &Path, name: &str, content: &str) -> bool {
        name.ends_with(".edges")
            && (GraphWriter::is_signed(content) || self.writer.could_have_listed(content))
    }

    fn records(&self, content: &str) -> bool {
        !GraphWriter::is_signed(content)
    }
}

/// A folder that gets one file for each sample. It replaces or removes only files that fairdraw wrote.
pub struct SampleFolder<'a> {
    set: SampleSet<'a>,
    folder: Folder<SampleSet<'a>>,
    drawn: u64,
    written: u64,
    removed: usize,
}

impl<'a> SampleFolder<'a> {
    /// Fails if one of so many samples would replace one of `inputs`, or a file that fairdraw did not write.
    pub fn claim(
        folder: &Path,
        writer: &'a GraphWriter,
        samples: u64,
        inputs: &[PathBuf],
    ) -> Result<Self, Error> {
        let set = SampleSet { writer, samples };
        Ok(Self { set, folder: Folder::claim(folder, set, inputs, None)?, drawn: 0, written: 0, removed: 0 })
    }

    /// The files there that are named like samples, but that fairdraw did not write and will leave alone.
    pub fn strangers(&self) -> Result<Vec<String>, Error> {
        self.folder.strangers()
    }

    /// Writes the next draw, whole or not at all. One of weight 0 has no graph, and gets no file.
    /// The first file removes the samples of an earlier run.
    pub fn write(&mut self, edges: &[Edge], log_weight: Option<f64>) -> Result<(), Error> {
        self.write_valued(edges, &EdgeValues::default(), log_weight)
    }

    /// The same with what the edges carry.
    pub fn write_valued(
        &mut self,
        edges: &[Edge],
        values: &EdgeValues,
        log_weight: Option<f64>,
    ) -> Result<(), Error> {
        self.drawn += 1;
        if log_weight == Some(f64::NEG_INFINITY) {
            return Ok(());
        }
        let name = self.set.name(self.drawn);
        let mut bytes = Vec::new();
        self.set
            .writer
            .write_valued(&mut bytes, edges, values, log_weight)
            .map_err(|error| Error::io(&name, error))?;
        self.removed += self.folder.write(vec![(name, String::from_utf8_lossy(&bytes).into_owned())])?;
        self.written += 1;
        Ok(())
    }

    /// Removes the samples of an earlier run, even if this one wrote none.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.removed += self.folder.write(Vec::new())?;
        Ok(())
    }

    /// How many files have been written.
    pub fn written(&self) -> u64 {
        self.written
    }

    /// How many files of an earlier run have been removed.
    pub fn removed(&self) -> usize {
        self.removed
    }
}

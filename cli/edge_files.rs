//! A folder with one file for each sample.

use std::path::{Path, PathBuf};

use fairdraw::internal::{FileSet, Folder, GraphWriter, Notation};
use fairdraw::{Edge, Error};

use crate::output::tell;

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

pub struct EdgeFiles<'a> {
    set: SampleSet<'a>,
    folder: Folder<SampleSet<'a>>,
    drawn: u64,
    written: u64,
}

impl<'a> EdgeFiles<'a> {
    /// Fails if a sample would replace the input, or a file that fairdraw did not write.
    pub fn new(folder: &Path, writer: &'a GraphWriter, samples: u64, input: PathBuf) -> Result<Self, Error> {
        let set = SampleSet { writer, samples };
        let folder = Folder::claim(folder, set, &[input], None)?;
        if let [first, others @ ..] = &folder.strangers()?[..] {
            let count = others.len() + 1;
            tell(
                "warning",
                &format!(
                    "the folder also has {count} file(s) named like samples, such as {first}, that fairdraw \
                     did not write; they are left alone, so `sample-*` would mix them in"
                ),
            );
        }
        Ok(Self { set, folder, drawn: 0, written: 0 })
    }

    /// Writes the next draw, whole or not at all. One of weight 0 has no graph, and gets no file.
    pub fn write(&mut self, edges: &[Edge], log_weight: Option<f64>) -> Result<(), Error> {
        self.drawn += 1;
        if log_weight == Some(f64::NEG_INFINITY) {
            return Ok(());
        }
        let name = self.set.name(self.drawn);
        let mut bytes = Vec::new();
        self.set.writer.write(&mut bytes, edges, log_weight).map_err(|error| Error::io(&name, error))?;
        self.written += 1;
        self.put(vec![(name, String::from_utf8_lossy(&bytes).into_owned())])
    }

    fn put(&mut self, files: Vec<(String, String)>) -> Result<(), Error> {
        if let removed @ 1.. = self.folder.write(files)? {
            tell("note", &format!("removed {removed} sample file(s) of an earlier run"));
        }
        Ok(())
    }

    /// Says what was written.
    pub fn finish(mut self) -> Result<(), Error> {
        self.put(Vec::new())?;
        tell("wrote", &format!("{} sample file(s) in {}", self.written, self.folder.path().display()));
        if self.written < self.drawn {
            tell("note", &format!("{} draw(s) had weight 0, and have no file", self.drawn - self.written));
        }
        Ok(())
    }
}

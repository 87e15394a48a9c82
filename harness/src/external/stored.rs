//! Streams samples from files.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use rustc_hash::FxHashMap;

use super::graph6;
use super::lines::{Lines, longest_sample_line, quoted};
use super::sample_parser::{Line, Stated, has_too_many_edges, parse_stated};
use crate::audit::{Archive, Position, Source, Visitor};
use crate::generator::{NO_WEIGHTS, StoredGraphs};
use crate::graph::{Drawn, ValuedGraph};
use crate::{Audit, AuditReport, Error, Generator, GraphBatch, Kind, Rng, SamplerError, Space};

/// Samples that were drawn before: files of sample lines, graph6, digraph6 or sparse6, plain or
/// packed with gzip. They are streamed in order, so their size does not matter.
///
/// ```
/// use fairdraw::{Audit, Stored, Verdict};
///
/// let folder = tempfile::tempdir()?;
/// let file = folder.path().join("samples.jsonl");
/// std::fs::write(&file, "[[0,1],[1,2],[2,0]]\n".repeat(100))?;
/// let report = Audit::new().space("directed:1x3/1x3".parse()?).run_stored(&Stored::new([file]))?;
/// assert_eq!(report.verdict, Verdict::Unreachable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stored {
    paths: Vec<PathBuf>,
}

impl Audit {
    /// Audits samples that were drawn before, all from the one space that was added.
    pub fn run_stored(&self, samples: &Stored) -> Result<AuditReport, Error> {
        self.run_with(Source::Stored(samples), None, true)
    }
}

impl Archive for Stored {
    fn visit(&self, space: &Space, visit: &mut Visitor<'_>) -> Result<(), Error> {
        self.for_each(space, visit)
    }
}

impl Generator for Stored {
    fn label(&self) -> String {
        self.paths.iter().map(|path| name(path)).collect::<Vec<_>>().join(", ")
    }

    fn generate(&self, _: &mut Rng, _: &mut GraphBatch<'_>) -> Result<(), SamplerError> {
        Err(SamplerError::Unsupported("stored samples are read in order, not drawn in batches".into()))
    }

    fn stored(&self) -> Option<StoredGraphs<'_>> {
        let graphs = |path: &PathBuf| -> StoredGraphs<'_> {
            let mut file = match SampleFile::open(path, None) {
                Ok(file) => file,
                Err(error) => return Box::new([Err(error)].into_iter()),
            };
            Box::new(std::iter::from_fn(move || match file.next_sample().transpose()? {
                Ok((0.0, stated)) => Some(Ok(stated.graph(std::mem::take(&mut file.graph.edges)))),
                Ok(_) => Some(Err(file.position().error(NO_WEIGHTS.into()))),
                Err(error) => Some(Err(error)),
            }))
        };
        Some(Box::new(
            self.check_paths().err().map(Err).into_iter().chain(self.paths.iter().flat_map(graphs)),
        ))
    }
}

impl Stored {
    /// The samples in these files; `-` is standard input. Nothing is read yet.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect() }
    }

    /// Visits each sample with its log weight. Whether it lies in `space` is for the visitor to check.
    pub(crate) fn for_each(
        &self,
        space: &Space,
        mut visit: impl FnMut(Drawn<'_>, f64, Position<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.check_paths()?;
        for path in &self.paths {
            let mut file = SampleFile::open(path, Some(space))?;
            while let Some((log_weight, _)) = file.next_sample()? {
                if visit(file.graph.drawn(), log_weight, file.position()).is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Finds a missing file before hours go into the others, and one whose samples would count twice.
    fn check_paths(&self) -> Result<(), Error> {
        let mut seen = FxHashMap::default();
        for path in &self.paths {
            let size = (!is_stdin(path)).then(|| path.metadata().map(|file| file.len())).transpose();
            let as_long: &mut Vec<&PathBuf> =
                seen.entry(size.map_err(|error| Error::io(name(path), error))?).or_default();
            // Opening a pipe to identify it could block, or end it.
            let is_same = |other: &&&PathBuf| {
                **other == path || path.is_file() && same_file::is_same_file(other, path).unwrap_or(false)
            };
            if let Some(&first) = as_long.iter().find(is_same) {
                let again =
                    if first == path { "named twice".into() } else { format!("also {}", name(first)) };
                let cause = format!("it is {again}, so its samples would count twice; name each file once");
                return Err(Error::Input { file: name(path), line: None, cause });
            }
            as_long.push(path);
        }
        Ok(())
    }
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

/// The text of a file as UTF-8.
pub(super) fn open(path: &Path) -> io::Result<impl Read + use<>> {
    let raw: Box<dyn Read> = if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let (start, bytes) = match peek(raw)? {
        (start, packed) if start == b"\x1F\x8B" => peek(Box::new(MultiGzDecoder::new(packed)))?,
        plain => plain,
    };
    // Every format starts with an ASCII character, which shows UTF-16 even with no byte order mark.
    let unmarked = match start[..] {
        [1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    Ok(DecodeReaderBytesBuilder::new().encoding(unmarked).build(bytes))
}

/// The first two bytes of a stream, and the whole stream.
fn peek(mut stream: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    stream.by_ref().take(2).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(io::Cursor::new(start).chain(stream))))
}

/// One file, sample by sample.
struct SampleFile<'a> {
    name: String,
    space: Option<&'a Space>,
    /// Gone at the end of the file.
    text: Option<Box<dyn Read>>,
    lines: Lines,
    /// The last sample, and its line.
    graph: ValuedGraph,
    line: u64,
}

impl<'a> SampleFile<'a> {
    fn open(path: &Path, space: Option<&'a Space>) -> Result<Self, Error> {
        let text = Box::new(open(path).map_err(|error| Error::io(name(path), error))?);
        Ok(Self {
            name: name(path),
            space,
            text: Some(text),
            lines: Lines::default(),
            graph: ValuedGraph::default(),
            line: 0,
        })
    }

    fn position(&self) -> Position<'_> {
        Position { file: &self.name, line: self.line }
    }

    /// Reads a sample into `graph`, and gives its log weight.
    fn next_sample(&mut self) -> Result<Option<(f64, Stated)>, Error> {
        loop {
            while let Some((number, line)) = self.lines.pop() {
                let line = graph6::without_header(line);
                if !matches!(line, [] | [b'#', ..]) {
                    self.line = number;
                    return sample(line, self.space, &mut self.graph)
                        .map(Some)
                        .map_err(|cause| self.position().error(cause));
                }
            }
            self.line = self.lines.number();
            let longest = longest_sample_line(self.space).max(self.space.map_or(0, graph6::longest_line));
            if self.lines.unfinished().len() > longest {
                // The start of a line that has far too many edges is a sample, once, for the audit to refuse.
                let is_crowded =
                    |space| has_too_many_edges(self.lines.unfinished(), space, &mut self.graph.edges);
                if self.text.take().is_some() && self.space.is_some_and(is_crowded) {
                    return Ok(Some((0.0, Stated::default())));
                }
                return Err(self.position().error(format!(
                    "the line is longer than {longest} bytes, too long for this space; write one sample a line"
                )));
            }
            let (Some(text), mut chunk) = (&mut self.text, [0; 1 << 16]) else { return Ok(None) };
            match text.read(&mut chunk) {
                Ok(0) => {
                    self.lines.close();
                    self.text = None;
                }
                Ok(length) => self.lines.feed(&chunk[..length]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.raw_os_error().is_some() => return Err(Error::io(&self.name, error)),
                Err(error) => {
                    return Err(self
                        .position()
                        .error(format!("the gzip data is damaged or cut short: {error}")));
                }
            }
        }
    }
}

/// Reads a line in any format, and returns its log weight.
fn sample(line: &[u8], space: Option<&Space>, graph: &mut ValuedGraph) -> Result<(f64, Stated), String> {
    if graph6::is_meant(line, space) {
        let stated = graph6::stated(line);
        let own = if stated.directed == Some(true) { Kind::Directed } else { Kind::Undirected };
        graph.values = Default::default();
        return graph6::parse(line, space.map_or(own, Space::kind), &mut graph.edges).map(|()| (0.0, stated));
    }
    match parse_stated(line, graph) {
        Ok((Line::Sample(log_weight), stated)) => Ok((log_weight, stated)),
        Ok((Line::Unsupported(reason), _)) => {
            Err(format!("the sampler declined the space: {}", quoted(reason.as_bytes())))
        }
        Ok((Line::GaveUp(reason), _)) => Err(format!("the sampler gave up: {}", quoted(reason.as_bytes()))),
        Err(_) if line.contains(&0) || str::from_utf8(line).is_err() => {
            Err("this is not text; if it is packed with anything but gzip, unpack it into `--from -`".into())
        }
        Err(cause) => Err(cause),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;
    use crate::Edge;

    const TEXT: &str =
        "[[0,2],[1,3],[0,4],[3,4]]\r\n# a comment\r\n>>graph6<<DQc\r\n{\"edges\":[],\"weight\":0}";

    fn samples(paths: &[&Path]) -> Result<Vec<(Vec<Edge>, f64, u64)>, String> {
        let mut found = Vec::new();
        let read =
            Stored::new(paths).for_each(&"undirected:2,1,1,2,2".parse().unwrap(), |edges, weight, at| {
                found.push((edges.edges().to_vec(), weight, at.line));
                ControlFlow::Continue(())
            });
        read.map(|()| found).map_err(|error| error.to_string())
    }

    fn samples_in(bytes: &[u8]) -> Result<Vec<(Vec<Edge>, f64, u64)>, String> {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(bytes).unwrap();
        samples(&[file.path()])
    }

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap()
    }

    #[test]
    fn encodings_and_gzip_change_nothing() {
        let path = vec![(0, 2), (1, 3), (0, 4), (3, 4)];
        let expected = Ok(vec![(path.clone(), 0.0, 1), (path, 0.0, 3), (vec![], f64::NEG_INFINITY, 4)]);
        for text in [TEXT.to_string(), format!("\u{FEFF}{TEXT}")] {
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(samples_in(&bytes), expected);
                assert_eq!(samples_in(&[gzip(&bytes[..9]), gzip(&bytes[9..])].concat()), expected);
            }
        }
    }

    #[test]
    fn damage_is_an_error_with_its_line() {
        let packed = gzip(TEXT.as_bytes());
        for (bytes, cause) in [
            (&b"DQc\n[[0,2],[1,"[..], "line 2: expected a node (a whole number from 0), but the line is cut"),
            (b"DQc\n\nDQ", "line 3: expected a sample line or a whole line of graph6"),
            (&packed[..packed.len() - 4], "gzip data is damaged or cut short"),
            (&vec![b'['; 2 << 20], "line 1: the line is longer than"),
            (b"\xFD7zXZ\0\0", "not text"),
        ] {
            let error = samples_in(bytes).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }

    #[test]
    fn files_follow_each_other_and_none_counts_twice() {
        let folder = tempfile::tempdir().unwrap();
        let [a, b, also_a, missing] = ["a", "b", "./a", "missing"].map(|name| folder.path().join(name));
        std::fs::write(&a, TEXT).unwrap();
        std::fs::write(&b, TEXT).unwrap();
        assert_eq!(samples(&[&a, &b]).unwrap().len(), 6);
        assert!(samples(&[&a, &b, &also_a]).unwrap_err().contains("count twice"));
        assert!(samples(&[Path::new("-"), Path::new("-")]).unwrap_err().contains("named twice"));
        assert!(samples(&[&a, &missing]).unwrap_err().contains("missing"));
    }
}

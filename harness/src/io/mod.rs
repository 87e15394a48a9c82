//! Reads a space from what a user has: a spec, a degree table or a network file.
//! Writes graphs under the names that were read.
//!
//! ```
//! use fairdraw::io::{GraphWriter, Notation, ReadOptions, read_stream};
//!
//! let mut options = ReadOptions::default();
//! options.kind = Some(fairdraw::Kind::Undirected);
//! let input = read_stream("friends", "from,to\nAnn,Bo\nBo,Cy\n".as_bytes(), &options)?;
//! let graph = fairdraw::Sampling::new(&input.space()?, 1).run()?.remove(0);
//!
//! let mut csv = Vec::new();
//! GraphWriter::new(&input, Notation::Csv)?.write(&mut csv, &graph.edges, None)?;
//! assert_eq!(csv, b"source,target\nAnn,Bo\nBo,Cy\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Bytes become text in `decode` or `workbook`, one of the `formats` turns the text into degrees or a listed
// network, and `network` or `convert` gives that the kind of space asked for.

mod bipartite_sides;
mod caveat;
mod comments;
mod decode;
mod degree_conversion;
mod edge_values;
mod formats;
mod input;
mod loops_and_repeats;
mod multi_edges;
mod names;
mod network;
mod node_table;
mod options;
mod read_error;
mod rows;
mod sample_folder;
mod separator;
mod stated_law;
mod strata;
mod summary;
mod table_layout;
#[cfg(test)]
mod tests;
mod workbook;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use caveat::Caveat;
pub use formats::format_names;
pub use input::Input;
pub use loops_and_repeats::Keep;
pub use node_table::NodeTable;
pub use options::{ReadOptions, Separator};
pub use sample_folder::SampleFolder;
pub use strata::read_strata;
pub use summary::InputSummary;
pub use write::{GraphWriter, Notation};

#[cfg(feature = "external")]
pub use crate::external::{write_sample_line, write_valued_sample_line};
use crate::{Degrees, Error, Pairs, Space, ensemble};
use formats::{Content, Source};
use read_error::{Fault, shown};

/// Whether [`read`] takes an argument for a spec or the name of a space, rather than for a file.
pub fn is_spec(argument: &str) -> bool {
    ensemble::is_spec(argument)
}

/// Reads a spec, the name of a space, a path, or `-` for standard input.
pub fn read(argument: &str, options: &ReadOptions) -> Result<Input, Error> {
    if argument == "-" {
        return read_stream("standard input", std::io::stdin().lock(), options);
    }
    if !is_spec(argument) {
        return read_file(Path::new(argument), options);
    }
    if options.keep.any() || options.stubs {
        return Err(Error::Setting(
            "--keep and --stubs are for files; a spec takes +loops, +multi and +stubs".into(),
        ));
    }
    if options.largest_part {
        return Err(Error::Setting("--largest-part is for a network, not for a spec".into()));
    }
    if let Some(law) = stated_law::read(argument, options) {
        return law;
    }
    let mut ensemble = ensemble::read(argument, &[])?;
    if let Some(path) = &options.forbid {
        let Pairs { kind, nodes, rows, .. } = *ensemble.pairs();
        let names = (0..nodes).map(|v| v.to_string());
        ensemble =
            ensemble::read(argument, &loops_and_repeats::forbidden(path, kind, rows as usize, names)?)?;
    }
    // Only bare degrees can be converted.
    let Some(written) = ensemble.degrees().filter(|_| ensemble.pairs().options.is_empty()) else {
        if options.reverse
            || options.transpose
            || options.kind.is_some_and(|kind| kind != ensemble.pairs().kind)
        {
            return Err(Error::Setting(format!(
                "{ensemble:?} cannot be converted; write the spec that is meant"
            )));
        }
        return Input::of_spec(ensemble);
    };
    let (written, mut notes) = (Degrees::clone(written), Vec::new());
    let degrees = degree_conversion::degrees(written, options, &mut notes).map_err(Error::Setting)?;
    // A name stands for the space as it is defined, so a converted one goes by its degrees.
    let label = (!argument.contains(':') && notes.is_empty()).then(|| argument.trim().to_lowercase());
    Ok(Input::of_degrees(label.as_deref(), "spec", degrees, None, notes))
}

fn read_file(path: &Path, options: &ReadOptions) -> Result<Input, Error> {
    let name = path.display().to_string();
    match File::open(path) {
        Ok(file) => read_stream(&name, file, options),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Err(Fault::new(
            "no such file; expected a path, `-` for standard input, hub-toy, or a spec that starts with \
             undirected:, directed:, mutual:, bipartite:, gnm:, gnp:, tree:, dag:, independent:, sbm:, chung-lu: or odds:",
        )
        .in_file(&name)),
        Err(source) => Err(Error::io(name, source)),
    }
}

/// Reads a degree table or a network from a stream, which errors call `name`.
pub fn read_stream(name: &str, stream: impl Read, options: &ReadOptions) -> Result<Input, Error> {
    let mut input =
        loops_and_repeats::apply(read_simple(name, decode::bytes(name, stream)?, options)?, name, options)?;
    if options.reads_values() {
        let mut notes = Vec::new();
        input.values = edge_values::read(&input, options, &mut notes)
            .map_err(|cause| Fault::new(cause).in_file(name))?;
        input.notes.extend(notes);
    }
    Ok(input)
}

fn read_simple(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Input, Error> {
    if workbook::is_workbook(&bytes) {
        return read_workbook(name, &bytes, options);
    }
    if options.sheet.is_some() {
        return Err(Fault::new("--sheet is for workbooks, and this is none").in_file(name));
    }
    let mut notes = Vec::new();
    let text = decode::text(name, bytes, options, &mut notes)?;
    read_text(name, text, options, notes).map_err(|fault| fault.in_file(name))
}

/// Reads the sheet that is named, or else the only one that holds a network or degrees.
fn read_workbook(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Input, Error> {
    let sheets = workbook::sheets(bytes, options.sheet.as_deref()).map_err(|fault| fault.in_file(name))?;
    let options = ReadOptions { separator: Some(Separator::Byte(b'\t')), ..options.clone() };
    // A sheet of remarks has one column, of words.
    let is_table = |sheet: &workbook::Sheet| {
        sheet.text.contains('\t') || sheet.text.lines().skip(1).all(|line| rows::number(line).is_some())
    };
    let has_table = sheets.iter().any(is_table);
    let mut tables: Vec<_> = sheets.into_iter().filter(|sheet| !has_table || is_table(sheet)).collect();
    if tables.len() > 1 {
        let names: Vec<String> = tables.iter().map(|sheet| shown(&sheet.name)).collect();
        let cause =
            format!("the workbook has tables on the sheets {}; name one with --sheet", names.join(", "));
        return Err(Fault::new(cause).in_file(name));
    }
    let workbook::Sheet { name: sheet, text, mut notes } =
        tables.pop().ok_or_else(|| Fault::new("it is empty").in_file(name))?;
    notes.insert(0, format!("read the sheet {} (--sheet)", shown(&sheet)));
    read_text(name, text, &options, notes)
        .map_err(|fault| fault.in_file(&format!("{name}, sheet {}", shown(&sheet))))
}

fn read_text(
    name: &str,
    text: String,
    options: &ReadOptions,
    mut notes: Vec<String>,
) -> Result<Input, Fault> {
    let found = formats::read(&Source::new(name, &text, options), &mut notes);
    // The text is as large as all the rest, so it goes before the graph is built.
    drop(text);
    let (format, content) = found?;
    match content {
        Content::Degrees(..) if options.largest_part => {
            Err(Fault::new("--largest-part needs a network, and this has only degrees"))
        }
        Content::Degrees(degrees, names) => {
            let names = names.map(|names| degree_conversion::names(names, &degrees, options));
            let degrees = degree_conversion::degrees(degrees, options, &mut notes).map_err(Fault::new)?;
            let names = names.filter(|names| names.len() == degrees.nodes());
            Ok(Input::of_degrees(Some(name), format, degrees, names, notes))
        }
        Content::Network(network) => {
            let graph = network.simplify(options, &mut notes)?;
            Ok(Input::of_graph(name, format, graph, notes))
        }
    }
}

impl Space {
    /// The space of a degree table or a network file, in any format that the `fairdraw` command reads.
    ///
    /// A network is its space's start graph, without its loops and repeated edges. One that is directed,
    /// or does not say, gives a [`Kind::Mutual`](crate::Kind::Mutual) space unless `kind` names another.
    /// `fairdraw info FILE` shows all that is assumed in reading a file.
    ///
    /// ```
    /// use fairdraw::{Kind, Space};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("path.csv");
    /// std::fs::write(&path, "from,to\nAnn,Bo\nBo,Cy\n")?;
    /// let space = Space::from_file(&path, Some(Kind::Undirected))?;
    /// assert_eq!(space.degrees().to_string(), "undirected:1,2,1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_file(path: impl AsRef<Path>, kind: Option<crate::Kind>) -> Result<Self, Error> {
        read_file(path.as_ref(), &ReadOptions { kind, ..ReadOptions::default() })?.space()
    }
}

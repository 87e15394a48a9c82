//! From a SPACE argument to a space.

use std::cell::RefCell;

use clap::Args;
use clap::builder::{BoolishValueParser, PossibleValuesParser};
use fairdraw::io::{Caveat, Input, ReadOptions, Separator, format_names, read};
use fairdraw::{Kind, Space};

use crate::failure::Failure;
use crate::options::kind_names;
use crate::output::{check_not_printed_to, tell};

/// The help of every SPACE argument.
pub const SPACE_HELP: &str = "The graphs to draw from: a spec (the degrees, as in undirected:3,2,2,2,1, directed:OUT/IN, mutual:OUT/IN/MUTUAL, bipartite:ROWS/COLUMNS; \
     AxN repeats A; gnm:N,M, gnp:N,P, tree:N, dag:N, dag:N,M, sbm:SIZES/CHANCES/..., chung-lu:WEIGHTS, odds:FACTORS, independent:FILE, \
     tree:FILE; then +loops, +multi, +stubs, +directed or \
     +forbid=0-3,1-4), hub-toy, or a file with a degree table or a network (`-` is standard input)";

/// How to read a SPACE argument.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading a file")]
pub struct InputOptions {
    /// The kind of space [default: what the file states; mutual for a directed network]
    #[arg(long, ignore_case = true, value_parser = kind_names())]
    pub kind: Option<Kind>,
    /// The file's format [default: told from its content]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = PossibleValuesParser::new(format_names()))]
    input_format: Option<String>,
    /// What divides a table's fields: space, tab, comma, semicolon or one punctuation mark
    #[arg(long, value_name = "MARK")]
    separator: Option<Separator>,
    /// Whether a table starts with a header
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = BoolishValueParser::new())]
    header: Option<bool>,
    /// Leave this many lines at the top unread
    #[arg(long, value_name = "N")]
    skip_lines: Option<usize>,
    /// The text's encoding, such as windows-1252 or shift_jis
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// Turn every directed edge round, for a file that lists the target first
    #[arg(long)]
    reverse_edges: bool,
    /// Exchange rows and columns, for a matrix that has its sites in rows
    #[arg(long)]
    transpose: bool,
    /// An edge list's source and target, and optionally its count; by heading, or by number from 1
    #[arg(long, value_name = "A,B", value_parser = labels)]
    columns: Option<Labels>,
    /// Leave these columns of a table unread; by heading, or by number from 1
    #[arg(long, value_name = "A,...", value_parser = labels)]
    skip_columns: Vec<Labels>,
    /// Leave these rows of a matrix unread; by label, or by number from 1
    #[arg(long, value_name = "A,...", value_parser = labels)]
    skip_rows: Vec<Labels>,
    /// Read a matrix's totals and sampling effort as nodes too
    #[arg(long)]
    keep_all: bool,
    /// What becomes of an edge list's rows with a count of 0 [default: drop]
    #[arg(long, value_name = "drop|keep", hide_possible_values = true, value_parser = ["drop", "keep"])]
    zeros: Option<String>,
    /// Whether lines such as `#tag,other` are comments
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = BoolishValueParser::new())]
    comments: Option<bool>,
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Keep these of a network, and let random graphs have them too; counts are a table's cells or an edge list's third column
    #[arg(long, value_name = "WHAT", value_delimiter = ',', value_parser = ["loops", "repeats", "counts"])]
    keep: Vec<String>,
    /// With --keep: make each graph as likely as its stub pairings (the configuration model), not all equally likely
    #[arg(long)]
    stubs: bool,
    /// Leave these pairs of nodes empty in every graph: an edge list, or a 0/1 matrix, with the same names
    #[arg(long, value_name = "FILE")]
    forbid: Option<std::path::PathBuf>,
    /// Whether an NA cell is a forbidden pair, or only empty [default: forbid]
    #[arg(long, value_name = "forbid|zero", hide_possible_values = true, value_parser = ["forbid", "zero"])]
    missing: Option<String>,
    /// Keep only the largest connected part of a network
    #[arg(long)]
    largest_part: bool,
    /// Whether weights are read, and which types.
    #[arg(skip)]
    values: (bool, Option<String>),
    /// The name and the notes of each file, or converted spec, that has been read.
    #[arg(skip)]
    noted: RefCell<Vec<(String, Vec<String>)>>,
}

/// The rows or columns that one argument names.
#[derive(Clone, Debug)]
struct Labels(Vec<String>);

/// Splits at the commas that are not within double quotes.
fn labels(argument: &str) -> Result<Labels, &'static str> {
    let mut is_quoted = false;
    let parts = argument.split(|c| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    });
    let labels: Vec<String> = parts.map(|part| part.trim().trim_matches('"').into()).collect();
    if labels.contains(&String::new()) {
        Err("expected headings or numbers, separated by commas")
    } else {
        Ok(Labels(labels))
    }
}

impl InputOptions {
    /// Has a network read with its weights, its types, or its weights as counts.
    pub fn read_values(&mut self, weights: bool, types: Option<String>, counts: bool) {
        self.values = (weights, types);
        self.keep.extend(counts.then(|| "counts".into()));
    }

    /// Reads an argument, and leaves it to the caller to show the notes.
    pub fn read_quietly(&self, argument: &str) -> Result<Input, Failure> {
        check_not_printed_to(argument.as_ref())?;
        self.forbid.iter().try_for_each(|path| check_not_printed_to(path))?;
        let keeps = |what: &str| self.keep.iter().any(|kept| kept == what);
        let all = |lists: &[Labels]| lists.iter().flat_map(|list| list.0.clone()).collect();
        let mut options = ReadOptions::default();
        options.kind = self.kind;
        options.format = self.input_format.clone();
        options.encoding = self.encoding.clone();
        options.separator = self.separator;
        options.header = self.header;
        options.skip_lines = self.skip_lines.unwrap_or(0);
        options.reverse = self.reverse_edges;
        options.transpose = self.transpose;
        options.columns = all(self.columns.as_slice());
        options.skip_columns = all(&self.skip_columns);
        options.skip_rows = all(&self.skip_rows);
        options.keep_all = self.keep_all;
        options.drop_zeros = self.zeros.as_ref().map(|choice| choice == "drop");
        options.comments = self.comments;
        options.sheet = self.sheet.clone();
        [options.keep.loops, options.keep.repeats, options.keep.counts] =
            ["loops", "repeats", "counts"].map(keeps);
        options.stubs = self.stubs;
        options.forbid = self.forbid.clone();
        options.missing_is_zero = self.missing.as_deref() == Some("zero");
        options.largest_part = self.largest_part;
        (options.weights, options.types) = self.values.clone();
        Ok(read(argument, &options)?)
    }

    /// Reads an argument, and tells the user what was assumed and dropped.
    pub fn read(&self, argument: &str) -> Result<Input, Failure> {
        let input = self.read_quietly(argument)?;
        let source = if argument == "-" { "standard input" } else { argument };
        for note in input.notes() {
            let label = if Caveat::of(note) == Some(Caveat::Warning) { "warning" } else { "note" };
            tell(label, &format!("{source}: {note}"));
        }
        if input.is_file() || !input.notes().is_empty() {
            self.noted.borrow_mut().push((source.into(), input.notes().into()));
        }
        Ok(input)
    }

    /// The notes for a report on all that was read, if any of it was a file. Those of several name their file.
    pub fn notes(&self) -> Option<Vec<String>> {
        match &self.noted.borrow()[..] {
            [] => None,
            [(_, notes)] => Some(notes.clone()),
            several => Some(
                several
                    .iter()
                    .flat_map(|(source, notes)| notes.iter().map(move |note| format!("{source}: {note}")))
                    .collect(),
            ),
        }
    }

    /// The space of a law, with a network as its start. The flags are for the network, which has the law's kind.
    pub fn under_law(&self, network: &str, law: &str) -> Result<Space, Failure> {
        let law = Self::default().read(law)?;
        let flags = Self { kind: self.kind.or(Some(law.degrees().kind())), ..self.clone() };
        let network = flags.read(network)?;
        self.noted.swap(&flags.noted);
        Ok(law.space_with_network(&network)?)
    }

    /// Fails with `Error::NotGraphical` if no graph has the degrees.
    pub fn space(&self, argument: &str) -> Result<Space, Failure> {
        Ok(self.read(argument)?.space()?)
    }
}

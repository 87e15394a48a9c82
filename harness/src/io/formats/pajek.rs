//! Pajek networks: `*Vertices`, then any of `*Arcs`, `*Edges`, `*Arcslist`, `*Edgeslist` and `*Matrix`.

use std::borrow::Cow;

use html_escape::decode_html_entities;
use rustc_hash::FxHashSet;

use super::declared_nodes::note_attributes;
use super::{Content, Format, Source, numbered_node, starts_like};
use crate::io::names::Names;
use crate::io::network::Network;
use crate::io::read_error::{Fault, refuse, shown};
use crate::io::rows::{Row, keyword, number, whole_number};
use crate::{Edge, Kind};

pub(super) const FORMAT: Format = Format {
    name: "pajek",
    recognises: |source| {
        let name = source.body().strip_prefix('*').unwrap_or_default();
        PARTS.iter().chain(&["vertices"]).any(|start| starts_like(name, start))
    },
    read,
};

/// The parts of a project. Each has a `*Vertices` line of its own.
const PARTS: [&str; 6] = ["network", "partition", "vector", "permutation", "cluster", "hierarchy"];

#[derive(Clone, Copy)]
enum Section {
    Vertices,
    Pairs {
        directed: bool,
    },
    Lists {
        directed: bool,
    },
    /// With the number of cells read so far.
    Matrix(usize),
}

struct Reader<'a> {
    network: Network,
    labels: Vec<Cow<'a, str>>,
    weighted: bool,
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let (mut lines, mut row) = (source.words(), Row::default());
    let part = |row: &Row| {
        PARTS
            .into_iter()
            .find(|part| row.get(0).strip_prefix('*').is_some_and(|name| starts_like(name, part)))
    };
    lines.read(&mut row)?;
    if part(&row).is_some_and(|part| part != "network") {
        while part(&row) != Some("network") {
            if !lines.read(&mut row)? {
                refuse!("this Pajek project has no `*Network`");
            }
        }
        notes.push(format!("the parts of the project above its network, on line {}, are ignored", row.line));
    }
    while part(&row) == Some("network") && lines.read(&mut row)? {}
    if !row.get(0).eq_ignore_ascii_case("*vertices") {
        return Err(row.is_not("`*Vertices` and their number"));
    }
    let nodes = source.declared_nodes(row.line, row.whole(1, "the number of vertices")?)?;
    let mut reader =
        Reader { network: Network::default(), labels: vec![Cow::default(); nodes], weighted: false };
    if row.width() > 2 {
        reader.network.rows = Some(numbered_node(&row, 2, nodes)? as usize + 1);
    }
    let (mut section, mut relations) = (Section::Vertices, FxHashSet::default());
    while lines.read(&mut row)? {
        if !row.get(0).starts_with('*') {
            reader.take(&mut section, &row)?;
            continue;
        }
        reader.check_complete(section)?;
        // `*Arcs :2 "dislikes"` starts the edges of one relation.
        let (name, relation) = row.text.split_once(':').unwrap_or((row.text, ""));
        relations.extend(relation.split_whitespace().next().and_then(whole_number));
        section = match keyword(name.split_whitespace().next().unwrap_or_default()).as_str() {
            "arcs" => Section::Pairs { directed: true },
            "edges" => Section::Pairs { directed: false },
            "arcslist" => Section::Lists { directed: true },
            "edgeslist" => Section::Lists { directed: false },
            "matrix" => Section::Matrix(0),
            name if PARTS.contains(&name) => {
                notes.push(format!(
                    "the rest of the project, from {} on line {}, is ignored",
                    shown(row.get(0)),
                    row.line
                ));
                break;
            }
            _ => return Err(row.is_not("*Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix")),
        };
    }
    reader.check_complete(section)?;
    let Reader { mut network, labels, weighted } = reader;
    if relations.len() > 1 {
        notes.push(format!("{} relations are merged into one network", relations.len()));
    }
    note_attributes(weighted, source.options, notes);
    network.names =
        Names::numbered(1..=nodes).or_labels(labels.iter().map(decode_html_entities).collect(), notes);
    Ok(Content::Network(match network.rows {
        Some(_) => Network { kind: Some(Kind::Bipartite), ..network },
        None => network.with_kind_of_edges(),
    }))
}

impl<'a> Reader<'a> {
    fn take(&mut self, section: &mut Section, row: &Row<'a>) -> Result<(), Fault> {
        let nodes = self.labels.len();
        let node = |column| numbered_node(row, column, nodes);
        match section {
            Section::Vertices => {
                self.labels[node(0)? as usize] = row.fields.get(1).cloned().unwrap_or_default()
            }
            Section::Pairs { directed } => {
                self.weighted |= row.width() > 2;
                self.add((node(0)?, node(1)?), *directed, number(row.get(2)), row.line)?;
            }
            Section::Lists { directed } => {
                // A negative entry stands for the same node, as igraph reads it too.
                let mut unsigned = row.clone();
                unsigned
                    .fields
                    .iter_mut()
                    .for_each(|field| *field = field.trim_start_matches('-').to_owned().into());
                let node = |column| numbered_node(&unsigned, column, nodes);
                let from = node(0)?;
                (1..row.width())
                    .try_for_each(|column| self.add((from, node(column)?), *directed, None, row.line))?;
            }
            Section::Matrix(cells) => {
                let (rows, columns) = self.matrix_size();
                for cell in row.iter() {
                    if *cells == rows * columns {
                        refuse!(row.line, "the matrix has more than {rows} by {columns} cells");
                    }
                    let value = number(cell).ok_or_else(|| Fault::expected(row.line, "a number", cell))?;
                    if value != 0.0 {
                        self.weighted |= value != 1.0;
                        let edge = ((*cells / columns) as u32, (nodes - columns + *cells % columns) as u32);
                        self.add(edge, true, Some(value), row.line)?;
                    }
                    *cells += 1;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, (u, v): Edge, directed: bool, weight: Option<f64>, line: u64) -> Result<(), Fault> {
        match self.network.rows.map(|rows| rows as u32) {
            None => self.network.add_weighted((u, v), directed, weight),
            Some(rows) if (u < rows) != (v < rows) => {
                self.network.add_weighted((u.min(v), u.max(v)), true, weight)
            }
            Some(_) => refuse!(line, "{} and {} are on one side of a two-mode network", u + 1, v + 1),
        }
    }

    fn matrix_size(&self) -> (usize, usize) {
        let nodes = self.labels.len();
        self.network.rows.map_or((nodes, nodes), |rows| (rows, nodes - rows))
    }

    fn check_complete(&self, section: Section) -> Result<(), Fault> {
        match (section, self.matrix_size()) {
            (Section::Matrix(cells), (rows, columns)) if cells < rows * columns => {
                refuse!("the matrix has {cells} cells, and needs {rows} by {columns}")
            }
            _ => Ok(()),
        }
    }
}

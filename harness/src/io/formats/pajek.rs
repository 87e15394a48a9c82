//! Pajek networks: `*Vertices`, then any of `*Arcs`, `*Edges`, `*Arcslist`, `*Edgeslist` and `*Matrix`.

use std::borrow::Cow;

use super::{Content, Format, Source, numbered_node, starts_like};
use crate::io::fault::{Fault, shown};
use crate::io::names::Names;
use crate::io::network::Network;
use crate::io::rows::{Row, keyword, number};
use crate::{Edge, Kind};

pub(super) const FORMAT: Format = Format {
    name: "pajek",
    recognises: |source| ["*vertices", "*network"].iter().any(|start| starts_like(source.body(), start)),
    read,
};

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
    while lines.read(&mut row)? && starts_like(row.get(0), "*network") {}
    if !row.get(0).eq_ignore_ascii_case("*vertices") {
        return Err(Fault::expected(row.line, "`*Vertices` and their number", row.text));
    }
    let nodes = source.declared_nodes(row.line, row.whole(1, "the number of vertices")?)?;
    let mut reader =
        Reader { network: Network::default(), labels: vec![Cow::default(); nodes], weighted: false };
    if row.width() > 2 {
        reader.network.rows = Some(numbered_node(&row, 2, nodes)? as usize + 1);
    }
    let mut section = Section::Vertices;
    while lines.read(&mut row)? {
        if !row.get(0).starts_with('*') {
            reader.take(&mut section, &row)?;
            continue;
        }
        reader.check_complete(section)?;
        section = match keyword(row.get(0)).as_str() {
            "arcs" => Section::Pairs { directed: true },
            "edges" => Section::Pairs { directed: false },
            "arcslist" => Section::Lists { directed: true },
            "edgeslist" => Section::Lists { directed: false },
            "matrix" => Section::Matrix(0),
            "network" | "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => {
                notes.push(format!(
                    "the rest of the project, from {} on line {}, is ignored",
                    shown(row.get(0)),
                    row.line
                ));
                break;
            }
            _ => {
                return Err(Fault::expected(
                    row.line,
                    "*Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix",
                    row.text,
                ));
            }
        };
    }
    reader.check_complete(section)?;
    let Reader { mut network, labels, weighted } = reader;
    if weighted {
        notes.push("weights and other attributes of edges are ignored".into());
    }
    network.names = Names::numbered(1..=nodes).or_labels(labels.iter().collect(), notes);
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
                self.add((node(0)?, node(1)?), *directed, row.line)?;
            }
            Section::Lists { directed } => {
                let from = node(0)?;
                (1..row.width())
                    .try_for_each(|column| self.add((from, node(column)?), *directed, row.line))?;
            }
            Section::Matrix(cells) => {
                let (rows, columns) = self.matrix_size();
                for cell in row.iter() {
                    if *cells == rows * columns {
                        return Err(Fault::at(
                            row.line,
                            format!("the matrix has more than {rows} by {columns} cells"),
                        ));
                    }
                    let value = number(cell).ok_or_else(|| Fault::expected(row.line, "a number", cell))?;
                    if value != 0.0 {
                        self.weighted |= value != 1.0;
                        let edge = ((*cells / columns) as u32, (nodes - columns + *cells % columns) as u32);
                        self.add(edge, true, row.line)?;
                    }
                    *cells += 1;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, (u, v): Edge, directed: bool, line: u64) -> Result<(), Fault> {
        match self.network.rows.map(|rows| rows as u32) {
            None => self.network.add((u, v), directed),
            Some(rows) if (u < rows) != (v < rows) => self.network.add((u.min(v), u.max(v)), true),
            Some(_) => {
                Err(Fault::at(line, format!("{} and {} are on one side of a two-mode network", u + 1, v + 1)))
            }
        }
    }

    fn matrix_size(&self) -> (usize, usize) {
        let nodes = self.labels.len();
        self.network.rows.map_or((nodes, nodes), |rows| (rows, nodes - rows))
    }

    fn check_complete(&self, section: Section) -> Result<(), Fault> {
        match (section, self.matrix_size()) {
            (Section::Matrix(cells), (rows, columns)) if cells < rows * columns => {
                Err(Fault::new(format!("the matrix has {cells} cells, and needs {rows} by {columns}")))
            }
            _ => Ok(()),
        }
    }
}

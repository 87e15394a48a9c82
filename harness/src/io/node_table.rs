//! Each node's number, name and degrees, as a degree table or as JSON.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::Input;
use super::write::field;
use crate::Kind;
use crate::csv_escape::inert;
use crate::degrees::Stubs;

/// The nodes of an input, in order.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NodeTable(Vec<NodeRecord>);

/// The fields are the columns of a degree table, and each kind of space has only some.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct NodeRecord {
    number: usize,
    node: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    side: Option<Side>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    out: Option<u32>,
    #[serde(rename = "in", skip_serializing_if = "Option::is_none")]
    into: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mutual: Option<u32>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Side {
    Row,
    Column,
}

impl NodeRecord {
    /// The heading and the value of each column after the name.
    fn cells(&self) -> impl Iterator<Item = (&'static str, String)> {
        let side = self.side.map(|side| ("side", format!("{side:?}").to_lowercase()));
        let degrees =
            [("degree", self.degree), ("out", self.out), ("in", self.into), ("mutual", self.mutual)];
        side.into_iter()
            .chain(degrees.into_iter().filter_map(|(name, value)| Some((name, value?.to_string()))))
    }
}

impl NodeTable {
    /// The table of an input.
    pub fn of(input: &Input) -> Self {
        let degrees = input.degrees();
        let entry = |number: usize| {
            let Stubs { out, into, both } = degrees.stubs_of(number);
            let named =
                NodeRecord { number, node: input.name(number as u32).into(), ..NodeRecord::default() };
            match degrees.kind() {
                Kind::Undirected => NodeRecord { degree: Some(both), ..named },
                Kind::Directed => NodeRecord { out: Some(out), into: Some(into), ..named },
                Kind::Mutual => NodeRecord { out: Some(out), into: Some(into), mutual: Some(both), ..named },
                Kind::Bipartite => {
                    let side = if number < degrees.rows() { Side::Row } else { Side::Column };
                    NodeRecord { side: Some(side), degree: Some(out + into), ..named }
                }
            }
        };
        Self((0..degrees.nodes()).map(entry).collect())
    }

    /// Writes a degree table. A name that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        write!(out, "number,node")?;
        self.0
            .iter()
            .take(1)
            .flat_map(NodeRecord::cells)
            .try_for_each(|(heading, _)| write!(out, ",{heading}"))?;
        for entry in &self.0 {
            let guarded = inert(&entry.node);
            write!(out, "\n{},{}", entry.number, field(guarded.into()))?;
            entry.cells().try_for_each(|(_, value)| write!(out, ",{value}"))?;
        }
        writeln!(out)?;
        out.flush()
    }
}

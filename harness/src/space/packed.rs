//! A space as plain data, to be sent to another process.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Space;
use crate::graph::is_connected;
use crate::{Edge, Error, Kind, Options, family};

#[derive(Serialize, Deserialize)]
struct Packed {
    shape: Shape,
    start: Vec<Edge>,
    label: Option<String>,
    connected: bool,
    observed: bool,
}

#[derive(Serialize, Deserialize)]
enum Shape {
    /// The degrees are those of the start. As a spec they could be too long to be read.
    Degrees {
        kind: Kind,
        nodes: usize,
        rows: usize,
        loops: bool,
        multi: bool,
        stubs: bool,
        forbid: Vec<Edge>,
    },
    Spec(String),
}

impl Packed {
    fn of(space: &Space) -> Self {
        let Options { loops, multi, stubs, forbid } = space.options().clone();
        let (kind, nodes, rows) = (space.kind(), space.nodes(), space.rows());
        let shape = match space.family().fixes_degrees() {
            true => Shape::Degrees { kind, nodes, rows, loops, multi, stubs, forbid },
            false => Shape::Spec(space.spec()),
        };
        let (start, label) = (space.start().to_vec(), space.label.as_deref().map(String::from));
        Self { shape, start, label, connected: space.connected, observed: space.observed }
    }

    fn unpack(self) -> Result<Space, Error> {
        let space = match self.shape {
            Shape::Degrees { kind, nodes, rows, loops, multi, stubs, forbid } => {
                Space::from_edges(kind, nodes, rows, self.start, Options { loops, multi, stubs, forbid })?
            }
            Shape::Spec(spec) => {
                let rules = family::read(&spec, &[])?;
                let rules = rules.ok_or_else(|| Error::Setting(format!("`{spec}` names no family")))?;
                Space::with_rules(rules, Some(self.start))?
            }
        };
        if self.connected && !is_connected(space.nodes(), space.start()) {
            return Err(Error::OutsideSpace("the start graph is not connected".into()));
        }
        Ok(Space {
            label: self.label.map(Into::into),
            connected: self.connected,
            observed: self.observed,
            ..space
        })
    }
}

impl Serialize for Space {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Packed::of(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Space {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Packed::deserialize(deserializer)?.unpack().map_err(serde::de::Error::custom)
    }
}

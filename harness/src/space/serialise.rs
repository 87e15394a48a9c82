//! A space as plain data, to be sent to another process.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Space;
use crate::graph::{Drawn, is_connected};
use crate::{Edge, EdgeValues, Error, Kind, NullModel, Options, ensemble};

#[derive(Serialize, Deserialize)]
struct Packed {
    ensemble: PackedEnsemble,
    start: Vec<Edge>,
    label: Option<String>,
    connected: bool,
    observed: bool,
}

#[derive(Serialize, Deserialize)]
enum PackedEnsemble {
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
    /// A network under a model, and the values of the start.
    Under(Box<Packed>, NullModel, EdgeValues),
}

impl Packed {
    fn of(space: &Space) -> Self {
        let Options { loops, multi, stubs, forbid } = space.options().clone();
        let (kind, nodes, rows) = (space.kind(), space.nodes(), space.rows());
        let ensemble = match &space.model {
            Some(applied) => PackedEnsemble::Under(
                Self::of(&applied.network).into(),
                applied.model.clone(),
                space.values().clone(),
            ),
            None if space.fixes_degrees() => {
                PackedEnsemble::Degrees { kind, nodes, rows, loops, multi, stubs, forbid }
            }
            None => PackedEnsemble::Spec(space.spec()),
        };
        let (start, label) = (space.start().to_vec(), space.label.as_deref().map(String::from));
        Self { ensemble, start, label, connected: space.connected, observed: space.observed }
    }

    fn unpack(self) -> Result<Space, Error> {
        let space = match self.ensemble {
            PackedEnsemble::Degrees { kind, nodes, rows, loops, multi, stubs, forbid } => {
                Space::from_edges(kind, nodes, rows, self.start, Options { loops, multi, stubs, forbid })?
            }
            PackedEnsemble::Spec(spec) => Space::of(ensemble::read(&spec, &[])?, Some(self.start))?,
            PackedEnsemble::Under(network, model, values) => {
                network.unpack()?.under(&model)?.starting_from(Drawn::new(&self.start, &values))?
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
        if self.ensemble.parameters().description.is_some() {
            return Err(serde::ser::Error::custom(format!(
                "{self} is an ensemble of your own, which cannot be serialised"
            )));
        }
        Packed::of(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Space {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Packed::deserialize(deserializer)?.unpack().map_err(serde::de::Error::custom)
    }
}

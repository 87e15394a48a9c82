//! The built-in statistics by name.

use super::statistic::{Gauge, Quantity};
use crate::motifs::checkerboard;
use crate::motifs::statistics::{motif_counter, motifs_of};
use crate::{Error, Kind, Space};

pub(super) struct BuiltIn {
    pub name: &'static str,
    pub summary: &'static str,
    kinds: &'static [Kind],
    gauge: fn(&Space) -> Result<Gauge<'static>, Error>,
}

const ONE_MODE: &[Kind] = &[Kind::Undirected, Kind::Directed, Kind::Mutual];

pub(super) const BUILT_IN: &[BuiltIn] = &[
    BuiltIn { name: "triads", summary: "three-node motifs", kinds: ONE_MODE, gauge: motifs },
    BuiltIn {
        name: "c-score",
        summary: "how much the rows of a matrix avoid each other",
        kinds: &[Kind::Bipartite],
        gauge: checkerboard::gauge,
    },
];

impl BuiltIn {
    pub(super) fn gauge(&self, space: &Space) -> Result<Gauge<'static>, Error> {
        if !self.kinds.contains(&space.kind()) {
            let others = BUILT_IN.iter().filter(|entry| entry.kinds.contains(&space.kind()));
            return Err(Error::Setting(format!(
                "`{}` is not defined for {} networks; choose from {}, or read the network as another kind",
                self.name,
                space.kind(),
                others.map(|entry| entry.name).collect::<Vec<_>>().join(", ")
            )));
        }
        let mut gauge = (self.gauge)(space)?;
        gauge.quantities.iter_mut().for_each(|quantity| quantity.statistic = self.name);
        Ok(gauge)
    }
}

fn motifs(space: &Space) -> Result<Gauge<'static>, Error> {
    let quantities = motifs_of(space.kind()).iter().map(|motif| Quantity::new(motif.0, motif.1));
    let space = space.clone();
    Ok(Gauge::new(quantities, move || motif_counter(&space)))
}

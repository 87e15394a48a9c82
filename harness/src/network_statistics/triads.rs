//! Three-node motifs as a statistic.

use super::adjacency::Ranks;
use super::for_audits::{Motif, motifs_of, triad_values};
use super::for_null_tests::PreparedStatistic;
use super::named_motif::NamedMotif;
use super::triad_census::Census;
use crate::{Edge, Error, Kind, Space};

pub(super) fn shapes(kind: Kind) -> Vec<NamedMotif> {
    let motifs = if kind == Kind::Bipartite { &[] } else { motifs_of(kind) };
    let shape = |&(name, description, edges): &Motif| NamedMotif {
        name: name.into(),
        description: description.into(),
        alias: Some(description.replace(' ', "-")),
        edges: edges.into(),
    };
    motifs.iter().map(shape).collect()
}

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let (ranks, kind) = (Ranks::new(space), space.kind());
    Ok(PreparedStatistic::new(shapes(kind).iter().map(NamedMotif::quantity), move || {
        let mut census = Census::new(ranks.clone());
        move |edges: &[Edge]| triad_values(kind, census.count(edges))
    }))
}

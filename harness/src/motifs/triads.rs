//! Three-node motifs as a statistic.

use super::adjacency::Ranks;
use super::census::Census;
use super::shape::Shape;
use super::statistics::{motifs_of, triad_values};
use crate::null::gauge::Gauge;
use crate::{Edge, Error, Kind, Space};

pub(super) fn shapes(kind: Kind) -> Vec<Shape> {
    let motifs = if kind == Kind::Bipartite { &[] } else { motifs_of(kind) };
    let shape = |&(name, description, edges): &(&str, &str, &[Edge])| Shape {
        name: name.into(),
        description: description.into(),
        alias: Some(description.replace(' ', "-")),
        edges: edges.into(),
    };
    motifs.iter().map(shape).collect()
}

pub(crate) fn gauge(space: &Space) -> Result<Gauge<'static>, Error> {
    let (ranks, kind) = (Ranks::new(space), space.kind());
    Ok(Gauge::new(shapes(kind).iter().map(Shape::quantity), move || {
        let mut census = Census::sharing(ranks.clone());
        move |edges: &[Edge]| triad_values(kind, census.count(edges))
    }))
}

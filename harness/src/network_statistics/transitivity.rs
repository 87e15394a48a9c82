//! Transitivity, or the global clustering coefficient: 3·triangles/(pairs of edges that meet).

use super::adjacency::Ranks;
use super::for_null_tests::{PreparedStatistic, Quantity};
use super::triad_census::{Census, TRIADS};
use crate::{Edge, Error, Kind, Space};

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let convention = (space.kind() != Kind::Undirected)
        .then(|| "Transitivity ignores directions, and takes a two-way pair as one edge".into());
    let quantity = Quantity::new("transitivity", "share of two-step paths that a third edge closes");
    let is_closed = TRIADS.map(|triad| triad.2.iter().any(|&(u, v)| u.min(v) == 1));
    let ranks = Ranks::new(space);
    Ok(PreparedStatistic::new([Quantity { convention, ..quantity }], move || {
        let mut census = Census::new(ranks.clone());
        move |edges: &[Edge]| {
            let (mut closed, mut open) = (0, 0);
            for (count, is_closed) in census.count(edges).into_iter().zip(is_closed) {
                if is_closed { closed += 3 * count } else { open += count }
            }
            vec![closed as f64 / (closed + open).max(1) as f64]
        }
    }))
}

//! Degree assortativity (Newman, 2002): Pearson's correlation of the degrees at the two ends of an edge.

use std::sync::Arc;

use super::for_null_tests::{PreparedStatistic, Quantity};
use crate::graph::{out_and_in_degrees, total_degrees};
use crate::{Edge, Error, Kind, Space};

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let mut degree = out_and_in_degrees(space.nodes(), space.start());
    // An undirected edge counts once each way round.
    let ways = if space.kind() == Kind::Undirected { 2 } else { 1 };
    if ways == 2 {
        degree.fill(total_degrees(space.nodes(), space.start()));
    }
    // A node is at the end of as many edges as its degree, so only the sum of products varies.
    let ends = ways * space.edges() as i128;
    let [(first, first_spread), (second, second_spread)] = degree.each_ref().map(|degree| {
        let [sum, squares] =
            [2, 3].map(|power| degree.iter().map(|&d| i128::from(d).pow(power)).sum::<i128>());
        (sum, (ends * squares - sum * sum) as f64)
    });
    if first_spread == 0.0 || second_spread == 0.0 {
        return Err(Error::Setting(
            "`assortativity` is not defined here: at one end, all edges have nodes of the same degree".into(),
        ));
    }
    let convention = match space.kind() {
        Kind::Undirected => None,
        Kind::Bipartite => Some("Assortativity compares the sum of each cell's row with that of its column"),
        _ => Some(
            "Assortativity compares the out-degree of each edge's source with the in-degree of its target",
        ),
    };
    let quantity = Quantity::new("assortativity", "correlation of the degrees at the ends of an edge");
    let (quantity, degree) =
        (Quantity { convention: convention.map(Into::into), ..quantity }, Arc::new(degree));
    Ok(PreparedStatistic::cloning([quantity], move |edges: &[Edge]| {
        let product = |&(u, v): &Edge| i128::from(degree[0][u as usize]) * i128::from(degree[1][v as usize]);
        let products = ways * edges.iter().map(product).sum::<i128>();
        vec![(ends * products - first * second) as f64 / (first_spread * second_spread).sqrt()]
    }))
}

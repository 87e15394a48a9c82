//! The rich-club curve (Zhou and Mondragón, 2004): the density among the nodes of degree above k. Its
//! weighted form (Opsahl, Colizza, Panzarasa and Ramasco, 2008) is the weight among them, over that of as
//! many of the heaviest edges.

use std::sync::Arc;

use super::for_null_tests::{PreparedStatistic, Quantity};
use crate::graph::{Drawn, distinct, total_degrees};
use crate::{Edge, Error, Kind, Space};

#[derive(Clone)]
struct Clubs {
    /// The k of each, and its number of nodes.
    sizes: Arc<[(u32, usize)]>,
    /// How many clubs each node is in.
    of_node: Arc<[u32]>,
}

impl Clubs {
    fn new(space: &Space, name: &str) -> Result<Self, Error> {
        let degree = total_degrees(space.nodes(), space.start());
        let mut sorted = degree.clone();
        sorted.sort_unstable();
        // The club changes only at a degree that some node has.
        let limits = distinct(std::iter::once(0).chain(sorted.iter().copied()));
        let members = |k: u32| sorted.len() - sorted.partition_point(|&degree| degree <= k);
        let sizes: Arc<[_]> = limits.into_iter().map(|k| (k, members(k))).filter(|club| club.1 > 1).collect();
        if sizes.is_empty() {
            return Err(Error::Setting(format!("`{name}` is not defined for a network with no edge")));
        }
        Ok(Self {
            of_node: degree.iter().map(|&d| sizes.partition_point(|club| club.0 < d) as u32).collect(),
            sizes,
        })
    }

    fn quantities(&self, name: &str, what: &str, convention: Option<&str>) -> Vec<Quantity> {
        let quantity = |&(k, members): &(u32, usize)| Quantity {
            convention: convention.map(String::from),
            at: Some(k.into()),
            ..Quantity::new(
                format!("{name}-{k}"),
                format!("{what} among the {members} nodes of degree above {k}"),
            )
        };
        self.sizes.iter().map(quantity).collect()
    }

    /// The sum of some terms over the edges within each club. An edge is in as many clubs as the poorer of
    /// its ends.
    fn sums(&self, edges: &[Edge], term: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.sizes.len() + 1];
        for (place, &(u, v)) in edges.iter().enumerate() {
            sums[self.of_node[u as usize].min(self.of_node[v as usize]) as usize] += term(place);
        }
        (1..sums.len()).rev().for_each(|clubs| sums[clubs - 1] += sums[clubs]);
        sums.split_off(1)
    }
}

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let (clubs, undirected) = (Clubs::new(space, "rich-club")?, space.kind() == Kind::Undirected);
    let convention =
        "In the rich club, a node's degree is its edges in and out, and each pair has room for two edges";
    let quantities = clubs.quantities("rich-club", "density", (!undirected).then_some(convention));
    Ok(PreparedStatistic::cloning(quantities, move |edges: &[Edge]| {
        let room =
            |&(_, members): &(u32, usize)| (members * (members - 1) / if undirected { 2 } else { 1 }) as f64;
        clubs
            .sums(edges, |_| 1.0)
            .into_iter()
            .zip(&*clubs.sizes)
            .map(|(inside, club)| inside / room(club))
            .collect()
    }))
}

pub(crate) fn weighted(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let mut weights = space.values().weights.clone();
    if weights.is_empty() {
        return Err(Error::Setting(
            "`weighted-rich-club` needs the degrees of a graph with no loops or repeats, and its weights: give --weights shuffle, source \
             or strengths"
                .into(),
        ));
    }
    weights.sort_by(|a, b| b.total_cmp(a));
    let heaviest = weights.iter().scan(0.0, |sum, weight| {
        *sum += weight;
        Some(*sum)
    });
    let (clubs, heaviest): (_, Arc<[f64]>) =
        (Clubs::new(space, "weighted-rich-club")?, [0.0].into_iter().chain(heaviest).collect());
    let convention = match space.kind() {
        Kind::Undirected => "A club with no edge has the weighted coefficient 0",
        _ => {
            "In the weighted rich club, a node's degree is its edges in and out, and a club with no edge has the coefficient 0"
        }
    };
    let quantities = clubs.quantities("weighted-rich-club", "weighted coefficient", Some(convention));
    let measure = move |graph: Drawn<'_>| {
        let (edges, weights) = (graph.edges(), &graph.values().weights);
        // Rounding keeps the order of a sum from telling equal graphs apart.
        let ratio = |(weight, count): (f64, f64)| match heaviest[count as usize] {
            0.0 => 0.0,
            most => (weight / most * 1e10).round() / 1e10,
        };
        clubs
            .sums(&edges, |place| weights[place])
            .into_iter()
            .zip(clubs.sums(&edges, |_| 1.0))
            .map(ratio)
            .collect()
    };
    Ok(PreparedStatistic::with_values(quantities, move || measure.clone()))
}

//! The rich-club curve (Zhou and Mondragón, 2004): the density among the nodes of degree above k.

use std::sync::Arc;

use super::for_null_tests::{PreparedStatistic, Quantity};
use crate::graph::{distinct, total_degrees};
use crate::{Edge, Error, Kind, Space};

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let degree = total_degrees(space.nodes(), space.start());
    let mut sorted = degree.clone();
    sorted.sort_unstable();
    // The club changes only at a degree that some node has.
    let mut limits = distinct(std::iter::once(0).chain(sorted.iter().copied()));
    let members = |k: u32| sorted.len() - sorted.partition_point(|&degree| degree <= k);
    limits.retain(|&k| members(k) > 1);
    if limits.is_empty() {
        return Err(Error::Setting("`rich-club` is not defined for a network with no edge".into()));
    }
    let undirected = space.kind() == Kind::Undirected;
    let convention = (!undirected).then(|| {
        "In the rich club, a node's degree is its edges in and out, and each pair has room for two edges"
            .to_string()
    });
    let quantities = limits.iter().map(|&k| Quantity {
        convention: convention.clone(),
        at: Some(k.into()),
        ..Quantity::new(
            format!("rich-club-{k}"),
            format!("density among the {} nodes of degree above {k}", members(k)),
        )
    });
    let room = |&k: &u32| (members(k) * (members(k) - 1) / if undirected { 2 } else { 1 }) as f64;
    let room: Arc<[f64]> = limits.iter().map(room).collect();
    let clubs_of: Arc<[u32]> = degree.iter().map(|&d| limits.partition_point(|&k| k < d) as u32).collect();
    Ok(PreparedStatistic::cloning(quantities, move |edges: &[Edge]| {
        // An edge is in as many clubs as the poorer of its ends.
        let mut by_clubs = vec![0usize; room.len() + 1];
        edges
            .iter()
            .for_each(|&(u, v)| by_clubs[clubs_of[u as usize].min(clubs_of[v as usize]) as usize] += 1);
        let mut inside = edges.len();
        let density = |(left, room): (usize, &f64)| {
            inside -= left;
            inside as f64 / room
        };
        by_clubs.into_iter().zip(&*room).map(density).collect()
    }))
}

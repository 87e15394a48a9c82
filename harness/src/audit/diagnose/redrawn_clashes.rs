//! The laws of two more ways to redraw a clash, by simulation. Both treat all nodes of a degree alike,
//! so only the share of each isomorphism class has to be found.

use super::goodness_of_fit::{Counts, normalised};
use crate::space::{Classes, Listing};
use crate::{Edge, Kind, Rng};

/// A first few draws show whether a law is worth finding more precisely.
const FIRST_DRAWS: usize = 3_000;
/// The simulation makes this many draws for each of the sampler's, so that its noise hardly adds to theirs.
const DRAWS_PER_DRAW: f64 = 10.0;
/// It ends sooner once it has dealt this many stubs.
const MOST_STUBS: usize = 8_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Way {
    /// All the stubs are paired; those that clashed are paired again, and so on.
    InRounds,
    /// A stub is drawn, and then partners for it until one fits.
    NewPartner,
}

/// The laws that are more likely than the uniform one.
pub(crate) fn laws(listing: &Listing, classes: &Classes, seen: &Counts<'_>) -> Vec<Vec<f64>> {
    let even = vec![1.0 / listing.len() as f64; listing.len()];
    let law = |way| {
        let first = simulate(listing, classes, way, FIRST_DRAWS)?;
        let draws = (DRAWS_PER_DRAW * seen.draws) as usize;
        (seen.likelihood(&first) > seen.likelihood(&even)).then(|| simulate(listing, classes, way, draws))?
    };
    [Way::InRounds, Way::NewPartner].into_iter().filter_map(law).collect()
}

fn simulate(listing: &Listing, classes: &Classes, way: Way, draws: usize) -> Option<Vec<f64>> {
    let (mut counts, mut rng) = (vec![0.5; classes.sizes.len()], Rng::new(draws as u64));
    let mut attempts = (0..MOST_STUBS / listing.space().edges() / 2).filter_map(|_| {
        listing.index(&attempt(listing.space().kind(), listing.space().start(), way, &mut rng)?)
    });
    attempts.by_ref().take(draws).for_each(|graph| counts[classes.of_graph[graph] as usize] += 1.0);
    let law =
        classes.of_graph.iter().map(|&class| counts[class as usize] / classes.sizes[class as usize] as f64);
    normalised(law).filter(|_| counts.iter().sum::<f64>() >= FIRST_DRAWS as f64)
}

/// A graph with the degrees of `start`; `None` at a dead end.
fn attempt(kind: Kind, start: &[Edge], way: Way, rng: &mut Rng) -> Option<Vec<Edge>> {
    let is_undirected = kind == Kind::Undirected;
    // The free stubs: in each two, first a source and then a target.
    let mut stubs: Vec<u32> = start.iter().flat_map(|&(u, v)| [u, v]).collect();
    let (mut edges, stride) = (Vec::with_capacity(start.len()), if is_undirected { 1 } else { 2 });
    let fits = |edges: &[Edge], u, v| u != v && !edges.contains(&kind.normalise((u, v)));
    while !stubs.is_empty() {
        for place in (0..stubs.len()).rev() {
            stubs.swap(place, place - stride * rng.below(place / stride + 1));
        }
        let partners = |edges: &[Edge], stubs: &[u32], u: u32| {
            (1..stubs.len()).step_by(stride).find(|&place| fits(edges, u, stubs[place]))
        };
        if way == Way::NewPartner {
            let place = partners(&edges, &stubs, stubs[0])?;
            stubs.swap(1, place);
            edges.push(kind.normalise((stubs[0], stubs[1])));
            stubs.drain(..2);
            continue;
        }
        stubs.iter().step_by(stride).find_map(|&u| partners(&edges, &stubs, u))?;
        let clashed = stubs.as_chunks().0.iter().filter(|&&[u, v]| {
            let is_new = fits(&edges, u, v);
            edges.extend(is_new.then(|| kind.normalise((u, v))));
            !is_new
        });
        stubs = clashed.flatten().copied().collect();
    }
    Some(edges)
}

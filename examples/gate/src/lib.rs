//! A shuffle written with petgraph and rand 0.8, which knows nothing of fairdraw, and the test that gates it.

#[cfg(test)]
mod tournaments;

use petgraph::graphmap::UnGraphMap;
use rand::Rng;

/// Tries one swap of two edges, and says whether it was made.
pub fn try_swap(graph: &mut UnGraphMap<u32, ()>, rng: &mut impl Rng) -> bool {
    let mut pick = || {
        let (u, v, _) = graph.all_edges().nth(rng.gen_range(0..graph.edge_count())).unwrap();
        if rng.gen_bool(0.5) { (u, v) } else { (v, u) }
    };
    let ((a, b), (c, d)) = (pick(), pick());
    let is_legal = a != d && c != b && !graph.contains_edge(a, d) && !graph.contains_edge(c, b);
    if is_legal {
        graph.remove_edge(a, b);
        graph.remove_edge(c, d);
        graph.extend([(a, d), (c, b)]);
    }
    is_legal
}

/// Shuffles a graph and keeps its degrees. A refused swap counts as a step.
pub fn shuffle(graph: &mut UnGraphMap<u32, ()>, rng: &mut impl Rng) {
    for _ in 0..20 * graph.edge_count() {
        try_swap(graph, rng);
    }
}

#[cfg(test)]
mod tests {
    use fairdraw::{Audit, Kind, Sampler, Space};
    use rand::SeedableRng;
    use rand::rngs::StdRng;

    use super::*;

    /// fairdraw's generator is that of a later `rand`, so it only seeds ours.
    fn as_sampler(shuffle: fn(&mut UnGraphMap<u32, ()>, &mut StdRng)) -> impl Sampler {
        move |space: &Space, rng: &mut fairdraw::Rng| {
            let mut graph = UnGraphMap::from_edges(space.start());
            shuffle(&mut graph, &mut StdRng::seed_from_u64(rng.word()));
            graph.all_edges().map(|(u, v, _)| (u, v)).collect::<Vec<_>>()
        }
    }

    #[test]
    fn the_shuffle_is_uniform() {
        Audit::new().kinds(&[Kind::Undirected]).assert_uniform(as_sampler(shuffle));
    }

    #[test]
    #[should_panic(expected = "BIASED")]
    fn counting_only_the_swaps_that_succeed_is_not() {
        let hexagons = Audit::new().space("undirected:2x6".parse().unwrap()).samples(10_000);
        hexagons
            .assert_uniform(as_sampler(|graph, rng| (0..30).for_each(|_| while !try_swap(graph, rng) {})));
    }
}

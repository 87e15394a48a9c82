//! Every tuned path follows the step that the exact analysis sees.

use std::collections::BTreeMap;

use super::*;
use crate::Edge;
use crate::graph::sort_edges;

const SPACES: [&str; 8] = [
    "hub-toy",
    "directed:1x3/1x3",
    "directed:2x6/2x6",
    "undirected:4,3,2,2,2,1",
    "undirected:30,20,9x20,2x200",
    "bipartite:1,2,1/1,2,1",
    "mutual:1x6/1x6/1x6",
    "mutual:9x10,1x90/2x80,1x20/1x100",
];

fn draws(mut sample: impl FnMut(&mut Rng, &mut Batch<'_>)) -> Vec<Vec<Edge>> {
    let mut graphs = Vec::new();
    let mut take = |edges: &[Edge], _| {
        graphs.push(edges.to_vec());
        true
    };
    sample(&mut Rng::new(5), &mut Batch::new(5, 0, &mut take, &|| false));
    graphs
}

#[test]
fn a_seed_gives_the_same_graphs_on_every_path() {
    for chain in [Switching::new(), Switching::with_triangles()] {
        for space in SPACES.map(|spec| spec.parse::<Space>().unwrap()) {
            let (nodes, edges) = (space.nodes(), space.edges());
            let expected = draws(|rng, batch| chain.sample_with(Matrix::new(nodes), &space, rng, batch));
            let others = [
                // The grid, where the space is small enough.
                draws(|rng, batch| chain.sample(&space, rng, batch).unwrap()),
                // The vector path, where the processor has one.
                draws(|rng, batch| chain.sample_large(&space, rng, batch)),
                draws(|rng, batch| chain.sample_with(Buckets::new(edges, Portable), &space, rng, batch)),
                // So few buckets that most edges spill.
                draws(|rng, batch| chain.sample_with(Buckets::with_buckets(1, Portable), &space, rng, batch)),
                // Sets so large that proposals are drawn ahead.
                draws(|rng, batch| {
                    chain.sample_with(Buckets::with_buckets(40_000, Portable), &space, rng, batch)
                }),
                draws(|rng, batch| chain.sample_with(Matrix::new(8000), &space, rng, batch)),
            ];
            assert!(others.iter().all(|other| *other == expected), "{space}");
        }
    }
}

/// Answers with the digits of a number in a mixed base, and notes the chance of those answers.
struct Digits {
    number: usize,
    ways: usize,
}

impl Choices for Digits {
    fn below(&mut self, n: usize) -> usize {
        let digit = self.number % n;
        (self.number, self.ways) = (self.number / n, self.ways * n);
        digit
    }

    fn chance(&mut self, _: f64) -> bool {
        unreachable!("switching uses no coin")
    }
}

/// The law of one step, as the number of ways to reach each graph for each number of ways in all.
fn law(edges: usize, mut step: impl FnMut(&mut Digits) -> Vec<Edge>) -> BTreeMap<(Vec<Edge>, usize), usize> {
    let mut law = BTreeMap::new();
    for number in 0..2 * edges * edges {
        let mut digits = Digits { number, ways: 1 };
        let graph = step(&mut digits);
        if digits.number == 0 {
            *law.entry((graph, digits.ways)).or_default() += 1;
        }
    }
    law
}

/// The sampler's edges are not sorted after its first steps, and the analysed chain's always are.
#[test]
fn a_step_in_mid_run_has_the_law_of_the_analysed_step() {
    let chain = Switching::with_triangles();
    for space in SPACES.map(|spec| spec.parse::<Space>().unwrap()).iter().filter(|space| space.edges() <= 20)
    {
        for seed in 0..4 {
            let after = |last_step: Option<&mut Digits>| {
                let mut walk = Walk::new(space.kind(), true, Matrix::new(space.nodes()));
                walk.load(space.nodes(), space.start());
                walk.run(200, &mut Rng::new(seed));
                last_step.map(|digits| walk.step(digits));
                let mut edges = Vec::new();
                walk.write_edges(&mut edges);
                sort_edges(space.kind(), &mut edges);
                edges
            };
            let analysed = law(space.edges(), |digits| {
                let mut graph = Graph::start(space);
                graph.set_edges(&after(None));
                chain.step(&mut graph, digits);
                graph.edges().to_vec()
            });
            assert_eq!(law(space.edges(), |digits| after(Some(digits))), analysed, "{space}");
        }
    }
}

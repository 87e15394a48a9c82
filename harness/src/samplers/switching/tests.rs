//! Every tuned path follows the step that the exact analysis sees.

use super::*;
use crate::Edge;
use crate::exact_analysis::choice_tree::outcomes;
use crate::graph::sort_edges;

const SPACES: [&str; 15] = [
    "hub-toy",
    "directed:1x3/1x3",
    "directed:2x6/2x6",
    "undirected:4,3,2,2,2,1",
    "undirected:30,20,9x20,2x200",
    "bipartite:1,2,1/1,2,1",
    "bipartite:2x8/8,4,3,1",
    "directed:3,3,2,2,0,0/0,2,2,2,2,2",
    "directed:40,20,16,17,1x107/2x89,1x22",
    "mutual:1x5/1x5/0x5",
    "undirected:5x16",
    "mutual:1x6/1x6/1x6",
    "mutual:2x8/2x8/0x8",
    "mutual:20,12,1x30/8,8,2x16,1x14/0x32",
    "mutual:9x10,1x90/2x80,1x20/1x100",
];

/// Some draws, and the generator after them.
fn draws(mut rng: Rng, count: usize, sample: impl FnOnce(&mut Rng, &mut Batch<'_>)) -> (Vec<Vec<Edge>>, Rng) {
    let mut graphs = Vec::new();
    let mut take = |edges: &[Edge], _| {
        graphs.push(edges.to_vec());
        true
    };
    sample(&mut rng, &mut Batch::new(count, 0, &mut take, &|| false));
    (graphs, rng)
}

fn wide(space: &Space) -> Hash32 {
    Hash32::new(space.nodes(), space.edges())
}

/// Draws by nothing but the step that the exact analysis runs.
fn step_by_step(chain: &Switching, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) {
    let (mut walk, mut edges) = (Walk::new(space.kind(), chain.triangles, wide(space)), Vec::new());
    while batch.remaining() > 0 {
        walk.load(space.nodes(), space.start());
        (0..steps(chain, space, chain.swaps_per_edge)).for_each(|_| _ = walk.step(rng));
        walk.write_edges(&mut edges);
        batch.push(&edges);
    }
}

#[test]
fn a_seed_gives_the_same_graphs_on_every_path() {
    fn by(chain: &Switching, space: &Space, set: impl EdgeSet) -> Vec<Vec<Edge>> {
        draws(Rng::new(5), 5, |rng, batch| chain.sample_with(set, space, rng, batch)).0
    }
    for chain in &[Switching::new(), Switching::with_triangles()] {
        for space in &SPACES.map(|spec| spec.parse::<Space>().unwrap()) {
            let nodes = space.nodes();
            let expected = draws(Rng::new(5), 5, |rng, batch| step_by_step(chain, space, rng, batch)).0;
            let mut others = vec![
                by(chain, space, BitMatrix::if_small(space).unwrap()),
                by(chain, space, wide(space)),
                // So few buckets that many edges spill.
                by(chain, space, Hash16::new(nodes, 0)),
                by(chain, space, Hash32::new(nodes, 0)),
                // Sets so large that their memory is fetched ahead.
                by(chain, space, Hash16::new(nodes, 1 << 16)),
                by(chain, space, Hash32::new(nodes, 100_000)),
            ];
            let is_one_way = matches!(space.kind(), Kind::Directed | Kind::Bipartite);
            others.extend(byte_matrix::suits(nodes).then(|| match is_one_way {
                true => by(chain, space, ByteMatrix::<false>::new()),
                false => by(chain, space, ByteMatrix::<true>::new()),
            }));
            others.extend(SourceLists::<false>::if_short(space).map(|set| by(chain, space, set)));
            others.extend(SourceLists::<true>::if_short(space).map(|set| by(chain, space, set)));
            if is_one_way {
                others.push(by(chain, space, TargetLists::<u16>::within(space, usize::MAX).unwrap()));
                others.push(by(chain, space, TargetLists::<u32>::within(space, usize::MAX).unwrap()));
            }
            assert_eq!(others.iter().position(|other| *other != expected), None, "{space}");
        }
    }
}

/// A rejected word in the eighth draw moves the start of all the later ones.
#[test]
fn draws_made_side_by_side_are_those_made_in_turn() {
    for chain in &[Switching::new(), Switching::with_triangles()] {
        for space in
            SPACES.map(|spec| spec.parse::<Space>().unwrap()).iter().filter(|space| space.nodes() <= 16)
        {
            let zero_at = 7 * steps(chain, space, chain.swaps_per_edge) + 3;
            let mut ahead = Rng::with_zero_after(zero_at);
            assert_eq!((0..=zero_at).map(|_| ahead.word()).last(), Some(0));
            for (rng, count) in [(Rng::new(5), 70), (Rng::new(6), 50), (Rng::with_zero_after(zero_at), 70)] {
                let expected = draws(rng.clone(), count, |rng, batch| step_by_step(chain, space, rng, batch));
                let found = draws(rng, count, |rng, batch| chain.sample(space, rng, batch).unwrap());
                assert!(found.0 == expected.0 && found.1.is_at(&expected.1), "{space}");
            }
        }
    }
}

/// Wherever a rejected word falls, in a vector of proposals, in a block of them or in what is left over.
#[test]
fn proposals_drawn_ahead_are_those_drawn_in_turn() {
    let chain = &Switching::with_triangles();
    for space in ["undirected:3x14", "directed:2x11/2x11", "mutual:1x7/1x7/2x7"] {
        let space: &Space = &space.parse().unwrap();
        for zero_at in [0, 31, 32, 700, 2047, 2048, 2099, 100_000] {
            let rng = Rng::with_zero_after(zero_at);
            let expected = draws(rng.clone(), 2, |rng, batch| step_by_step(chain, space, rng, batch));
            let found = draws(rng, 2, |rng, batch| chain.sample_with(wide(space), space, rng, batch));
            assert!(found.0 == expected.0 && found.1.is_at(&expected.1), "{space}, {zero_at}");
        }
    }
}

/// The law of one step, as the graph and the probability of each sequence of choices.
fn law(step: impl FnMut(&mut dyn Choices) -> Vec<Edge>) -> Vec<(Vec<Edge>, f64)> {
    let mut law = outcomes(step);
    law.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    law
}

/// The sampler's edges are not sorted after its first steps, and the analysed chain's always are.
#[test]
fn a_step_in_mid_run_has_the_law_of_the_analysed_step() {
    let chain = Switching::with_triangles();
    for space in SPACES.map(|spec| spec.parse::<Space>().unwrap()).iter().filter(|space| space.edges() <= 20)
    {
        for seed in 0..4 {
            let after = |last_step: Option<&mut dyn Choices>| {
                let mut walk = Walk::new(space.kind(), true, wide(space));
                walk.load(space.nodes(), space.start());
                walk.run(200, &mut Rng::new(seed));
                last_step.map(|choices| walk.step(choices));
                let mut edges = Vec::new();
                walk.write_edges(&mut edges);
                sort_edges(space.kind(), &mut edges);
                edges
            };
            let analysed = law(|choices| {
                let mut graph = Graph::start(space);
                graph.set_edges(&after(None));
                chain.step(&mut graph, choices);
                graph.edges().to_vec()
            });
            assert_eq!(law(|choices| after(Some(choices))), analysed, "{space}");
        }
    }
}

#[test]
fn no_two_pairs_share_a_cell() {
    let mut grid = ByteMatrix::<true>::new();
    for (u, v) in (0..byte_matrix::SIDE as u32).flat_map(|v| (0..v).map(move |u| (u, v))) {
        let (a, b) = (grid.label(u), grid.label(v));
        assert!(!grid.contains((a, b)) && grid.contains((a, a)) && grid.node(b) == v, "{u}, {v}");
        grid.insert((b, a));
        assert!(grid.contains((a, b)));
    }
}

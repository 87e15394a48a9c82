//! The correct samplers and the planted biases that are run.

use std::sync::{Arc, LazyLock};

use super::{seed, space};
use crate::counting::Ranks;
use crate::samplers::{Curveball, Exact, MatchingStrict, Switching, Winners};
use crate::work_budget::Budget;
use crate::{Audit, BigUint, Draw, Edge, Rng, Sampler, Sampling, Space};
use planted::{coins, configuration, gnp, running, until_success};

#[allow(dead_code)]
#[path = "../../../tests/library/planted.rs"]
mod planted;

const COUNTED: &str = "undirected:3x12";
/// Too large to list. In about half of its graphs node 0, the first hub, points to node 1.
const UNCOUNTED: &str = "mutual:4,0,1x16/0,4,1x16/0,0,1x4,0x12";

/// A law on a space that can be counted, given by a density from 0 to 1 over its ranks.
type Density = Arc<dyn Fn(u64, u64) -> f64 + Send + Sync>;

/// Draws by rejection from `density`, times `tilt`; the weight undoes the tilt, with `noise` on top.
fn by_rank(spec: &str, density: Density, tilt: f64, noise: f64) -> Box<dyn Sampler> {
    let counted = Ranks::new(space(spec).degrees(), Budget::DEFAULT).unwrap();
    let size = u64::try_from(counted.count()).unwrap();
    // A listing and a table number the graphs differently, which matters only to bins of ranks.
    let unrank = move |rank: u64| counted.unrank(&BigUint::from(rank));
    let cached: Vec<Vec<Edge>> = (0..size).take_while(|_| size < 50_000).map(&unrank).collect();
    Box::new(move |_: &Space, rng: &mut Rng| {
        loop {
            let rank = rng.below(size as usize) as u64;
            let weight = 1.0 + (tilt - 1.0) * rank as f64 / (size - 1) as f64;
            if rng.unit() < density(rank, size) / weight {
                let edges = cached.get(rank as usize).cloned().unwrap_or_else(|| unrank(rank));
                // An exponential variable to this power is as skewed as real importance weights.
                return Draw::weighted(edges, weight * (-(1.0 - rng.unit()).ln()).powf(noise));
            }
        }
    })
}

fn flat() -> Density {
    Arc::new(|_, _| 1.0)
}

pub(super) struct Null {
    pub label: &'static str,
    pub spec: &'static str,
    pub samples: u64,
    pub sampler: fn(&str) -> Box<dyn Sampler>,
    pub quick: bool,
}

#[rustfmt::skip]
pub(super) const NULLS: &[Null] = &[
    Null { label: "exact, barely enough", spec: "directed:1x3/1x3", samples: 100, sampler: |_| Box::new(Exact::new()), quick: true },
    Null { label: "exact, large", spec: "undirected:1x4", samples: 50_000, sampler: |s| by_rank(s, flat(), 1.0, 0.0), quick: false },
    Null { label: "exact, barely enough", spec: "undirected:4,3,2,2,2,1", samples: 200, sampler: |_| Box::new(Exact::new()), quick: true },
    Null { label: "exact, barely enough", spec: "hub-toy", samples: 500, sampler: |_| Box::new(Exact::new()), quick: true },
    Null { label: "exact, large", spec: "hub-toy", samples: 20_000, sampler: |s| by_rank(s, flat(), 1.0, 0.0), quick: false },
    Null { label: "exact, fewer samples than graphs", spec: "directed:2x6/2x6", samples: 4_000, sampler: |s| by_rank(s, flat(), 1.0, 0.0), quick: false },
    Null { label: "switching-triangle, small", spec: "directed:2,2,1,1,1/1,1,1,2,2", samples: 1_000, sampler: |_| Box::new(Switching::with_triangles().swaps_per_edge(30.0).unwrap()), quick: false },
    Null { label: "curveball, small", spec: "bipartite:1,2,1/1,2,1", samples: 500, sampler: |_| Box::new(Curveball::new().rounds(40.0).unwrap()), quick: false },
    Null { label: "winners, barely enough", spec: "undirected:3,2,2,2,3", samples: 300, sampler: |_| Box::new(Winners::new()), quick: true },
    Null { label: "winners, colony of 32", spec: "hub-toy", samples: 10_000, sampler: |_| Box::new(Winners::new().colony(32).unwrap()), quick: false },
    Null { label: "weights from 1 to 10 by graph", spec: "undirected:3,2,2,2,1", samples: 1_000, sampler: |s| by_rank(s, flat(), 10.0, 0.0), quick: true },
    Null { label: "skewed weights, large", spec: "undirected:2x6", samples: 20_000, sampler: |s| by_rank(s, flat(), 3.0, 1.0), quick: false },
    Null { label: "weights from 1 to 3, fewer samples than graphs", spec: "directed:2x6/2x6", samples: 6_000, sampler: |s| by_rank(s, flat(), 3.0, 0.0), quick: false },
    Null { label: "weights from 1 to 3, a few samples a graph", spec: "undirected:2x7", samples: 4_000, sampler: |s| by_rank(s, flat(), 3.0, 0.0), quick: true },
    Null { label: "very skewed weights", spec: "directed:1x4/1x4", samples: 10_000, sampler: |s| by_rank(s, flat(), 3.0, 2.0), quick: false },
    Null { label: "exact, barely enough", spec: COUNTED, samples: 700, sampler: |_| Box::new(Exact::new()), quick: true },
    Null { label: "winners", spec: COUNTED, samples: 2_000, sampler: |_| Box::new(Winners::new().colony(8).unwrap()), quick: false },
    Null { label: "winners against matching-strict", spec: UNCOUNTED, samples: 500, sampler: |_| Box::new(Winners::new().colony(8).unwrap()), quick: true },
    Null { label: "matching-strict against winners", spec: UNCOUNTED, samples: 400, sampler: |_| Box::new(MatchingStrict::new()), quick: false },
];

/// Correct samplers of the other families. Most laws here are not uniform, and have very rare graphs.
#[rustfmt::skip]
pub(super) const FAMILIES: &[Null] = &[
    Null { label: "coins, barely enough", spec: "gnp:4,0.2", samples: 1_000, sampler: |_| Box::new(gnp), quick: true },
    Null { label: "coins, many small cells", spec: "gnp:5,0.3", samples: 20_000, sampler: |_| Box::new(gnp), quick: false },
    Null { label: "coins, graphs as rare as 1e-17", spec: "gnp:5,0.02", samples: 2_000, sampler: |_| Box::new(gnp), quick: true },
    Null { label: "coins, nearly always the empty graph", spec: "gnp:4,0.0005", samples: 2_000, sampler: |_| Box::new(gnp), quick: true },
    Null { label: "coins, fewer samples than graphs", spec: "gnp:6,0.1", samples: 10_000, sampler: |_| Box::new(gnp), quick: false },
    Null { label: "coins of another chance, weighted", spec: "gnp:4,0.2", samples: 4_000, sampler: |_| Box::new(reweighted), quick: true },
    Null { label: "stub pairing, tails below 1e-9", spec: "bipartite:20,18/17,21+multi+stubs", samples: 500, sampler: |_| Box::new(configuration), quick: true },
    Null { label: "stub pairing", spec: "undirected:2x4+loops+multi+stubs", samples: 1_000, sampler: |_| Box::new(configuration), quick: false },
    Null { label: "coins", spec: "gnp:12,0.2+loops", samples: 200, sampler: |_| Box::new(gnp), quick: true },
    Null { label: "coins, mostly the empty graph", spec: "gnp:12,0.002", samples: 500, sampler: |_| Box::new(gnp), quick: false },
    Null { label: "stub pairing", spec: "bipartite:30,20,15/25,25,10,5+multi+stubs", samples: 200, sampler: |_| Box::new(configuration), quick: false },
    Null { label: "exact", spec: "tree:50", samples: 200, sampler: |_| Box::new(Exact::new()), quick: false },
    Null { label: "exact", spec: "dag:12", samples: 200, sampler: |_| Box::new(Exact::new()), quick: false },
];

/// G(n,p) from coins of chance 0.3, with the weight that corrects for them.
fn reweighted(space: &Space, rng: &mut Rng) -> Draw {
    let edges = coins(space, 0.3, rng);
    let log_weight = space.log_weight(&edges) - edges.len() as f64 * (0.3f64 / 0.7).ln();
    Draw::log_weighted(edges, log_weight)
}

/// Moves a total variation of `distance` to every other graph of a law, in proportion.
fn tilted(spec: &str, distance: f64) -> Box<dyn Sampler> {
    let listing = crate::Listing::new(&space(spec)).unwrap();
    let raised: f64 = listing.law().iter().skip(1).step_by(2).sum();
    let factors = [1.0 - distance / (1.0 - raised), 1.0 + distance / raised];
    let mut sums = listing.law();
    (0..sums.len()).for_each(|at| {
        sums[at] = sums[at] * factors[at % 2] + at.checked_sub(1).map_or(0.0, |last| sums[last])
    });
    Box::new(move |_: &Space, rng: &mut Rng| {
        let unit = rng.unit();
        listing.graph(sums.partition_point(|&sum| sum <= unit).min(sums.len() - 1))
    })
}

const REGULAR: &str = "undirected:4x150";
const HEAVY: &str = "directed:40,30,20,10x4,3x30,1x80/25,35,30,8x5,2x61,1x48";
const HEAVY_UNDIRECTED: &str = "undirected:60,40,20x3,8x10,3x60,1x180";
const HEAVY_MUTUAL: &str = "mutual:50,30,20,2x180,1x360/20,30,50,1x360,2x180/30,20,10,0x180,1x360";

/// Correct samplers under the tests that need no reference. A chain of 60 swaps an edge stands for one.
#[rustfmt::skip]
pub(super) const EXCHANGES: &[Null] = &[
    Null { label: "matching-strict, one draw", spec: REGULAR, samples: 1, sampler: |_| Box::new(MatchingStrict::new()), quick: true },
    Null { label: "matching-strict, many draws", spec: REGULAR, samples: 64, sampler: |_| Box::new(MatchingStrict::new()), quick: false },
    Null { label: "matching-strict, one draw", spec: "bipartite:2x1000/2x1000", samples: 1, sampler: |_| Box::new(MatchingStrict::new()), quick: false },
    Null { label: "matching-strict, many draws", spec: "bipartite:1x100/1x100", samples: 100, sampler: |_| Box::new(MatchingStrict::new()), quick: false },
    Null { label: "switching-triangle, one draw", spec: HEAVY, samples: 1, sampler: long_chain, quick: true },
    Null { label: "switching-triangle, many draws", spec: HEAVY, samples: 64, sampler: long_chain, quick: false },
    Null { label: "switching-triangle, one draw", spec: "undirected:90,60,40,20x6,8x30,3x190,1x560", samples: 1, sampler: long_chain, quick: true },
    Null { label: "switching-triangle, many draws", spec: HEAVY_UNDIRECTED, samples: 64, sampler: long_chain, quick: false },
    Null { label: "switching-triangle, one draw", spec: HEAVY_MUTUAL, samples: 1, sampler: long_chain, quick: true },
    Null { label: "winners, thinned to equal weights", spec: "undirected:10,8,6,3x8,1x12", samples: 600, sampler: |_| Box::new(Winners::new()), quick: false },
    Null { label: "exact, one draw", spec: "gnm:300,600", samples: 1, sampler: exact, quick: true },
    Null { label: "exact, one draw", spec: "gnm:40,700", samples: 1, sampler: exact, quick: false },
    Null { label: "exact, one draw", spec: "gnm:30,600+loops+multi", samples: 1, sampler: exact, quick: false },
    Null { label: "coins, two draws", spec: "gnp:200,0.0137+directed", samples: 2, sampler: |_| Box::new(gnp), quick: false },
    Null { label: "coins, mostly the empty graph", spec: "gnp:30,0.0005", samples: 256, sampler: |_| Box::new(gnp), quick: false },
    Null { label: "exact, one draw", spec: "tree:2000", samples: 1, sampler: exact, quick: true },
    Null { label: "exact, one draw", spec: "dag:60", samples: 1, sampler: exact, quick: false },
    Null { label: "stub pairing, one draw", spec: "undirected:30x4,8x30,2x400+loops+multi+stubs", samples: 1, sampler: |_| Box::new(configuration), quick: true },
    Null { label: "stub pairing, two draws", spec: "bipartite:900,100x19/900,100x19+multi+stubs", samples: 2, sampler: |_| Box::new(configuration), quick: false },
    Null { label: "stub pairing, one draw", spec: "directed:2x300,1x200/1x200,2x300+loops", samples: 1, sampler: |_| Box::new(configuration), quick: false },
    Null { label: "stub pairing, many draws", spec: "bipartite:2x40/2x40+forbid=0-40,1-41,2-42,3-43,0-41", samples: 64, sampler: |_| Box::new(configuration), quick: false },
];

fn exact(_: &str) -> Box<dyn Sampler> {
    Box::new(Exact::new())
}

fn long_chain(_: &str) -> Box<dyn Sampler> {
    Box::new(Switching::with_triangles().swaps_per_edge(60.0).unwrap())
}

/// Audits that thin a chain, or look at the draws again and again: a label, the audit, a correct sampler,
/// and whether the short calibration has it.
pub(super) fn courses() -> Vec<(&'static str, Audit, Box<dyn Sampler>, bool)> {
    let on = |spec| Audit::new().space(space(spec));
    let one_step = || Box::new(running(|swapper, edges, rng| _ = swapper.step(edges, rng)));
    let exact = |spec| by_rank(spec, flat(), 1.0, 0.0);
    vec![
        ("--chain, one step between draws", on("undirected:2x6").chain(true).samples(600), one_step(), true),
        ("--chain, one step between draws", on("hub-toy").chain(true).samples(800), one_step(), false),
        (
            "--chain, of period 2",
            on("bipartite:1x3/1x3").chain(true).samples(500),
            Box::new(running(until_success)),
            false,
        ),
        ("--detect 0.05", on("undirected:2x6").detect(0.05), exact("undirected:2x6"), false),
        (
            "10 looks, from 20 draws",
            on("undirected:1x4").samples(20).looks(10),
            exact("undirected:1x4"),
            true,
        ),
    ]
}

pub(super) struct Plant {
    pub label: &'static str,
    pub spec: &'static str,
    pub samples: u64,
    /// A sampler at this total variation from uniform.
    pub sampler: fn(&str, f64) -> Box<dyn Sampler>,
    pub quick: bool,
}

/// Every other graph, or every other one of `bins` bins, is raised: the hardest shape for chi-square.
fn alternate(bins: Option<u64>, distance: f64) -> Density {
    Arc::new(move |rank, size| {
        let cells = bins.unwrap_or(size);
        let raised = cells.div_ceil(2) as f64 / cells as f64;
        let high = 1.0 + distance / raised;
        if (rank * cells / size).is_multiple_of(2) { 1.0 } else { (1.0 - distance / (1.0 - raised)) / high }
    })
}

/// Just enough graphs are lowered, almost to nothing.
fn few_lowered(distance: f64) -> Density {
    Arc::new(move |rank, size| {
        let lowered = (distance * size as f64).ceil() / size as f64;
        let is_lowered = (rank * 37 % size) as f64 + 0.5 < lowered * size as f64;
        if is_lowered { (1.0 - distance / lowered) / (1.0 + distance / (1.0 - lowered)) } else { 1.0 }
    })
}

fn one_raised(distance: f64) -> Density {
    Arc::new(move |rank, size| {
        let share = 1.0 / size as f64;
        if rank == size / 2 { 1.0 } else { (1.0 - distance / (1.0 - share)) / (1.0 + distance / share) }
    })
}

fn strict_draws(space: &Space, samples: u64, seed: u64) -> Vec<Vec<Edge>> {
    let draws = Sampling::new(space, samples).sampler(&MatchingStrict::new()).seed(seed).run().unwrap();
    draws.into_iter().map(|draw| draw.edges).collect()
}

/// Uniform draws without the edge between the hubs, and with it; so many that repeats are rare.
static POOLS: LazyLock<[Vec<Vec<Edge>>; 2]> = LazyLock::new(|| {
    let (with, without) = strict_draws(&space(UNCOUNTED), 400_000, seed())
        .into_iter()
        .partition(|edges| edges.contains(&(0, 1)));
    [without, with]
});

/// Raises the share of graphs that have the edge between the hubs. The twelve alike nodes are
/// shuffled, so that no graph repeats.
fn hub_edge_raised(_: &str, distance: f64) -> Box<dyn Sampler> {
    let share = POOLS[1].len() as f64 / (POOLS[0].len() + POOLS[1].len()) as f64;
    let share = if share < 0.5 { share + distance } else { share - distance };
    Box::new(move |_: &Space, rng: &mut Rng| {
        let pool = &POOLS[usize::from(rng.unit() < share)];
        let mut names: Vec<u32> = (0..18).collect();
        rng.shuffle(&mut names[6..]);
        pool[rng.below(pool.len())]
            .iter()
            .map(|&(u, v)| (names[u as usize], names[v as usize]))
            .collect::<Vec<Edge>>()
    })
}

#[rustfmt::skip]
pub(super) const PLANTS: &[Plant] = &[
    Plant { label: "one of two graphs raised", spec: "directed:1x3/1x3", samples: 200, sampler: |s, d| by_rank(s, alternate(None, d), 1.0, 0.0), quick: true },
    Plant { label: "every other graph raised, barely enough", spec: "hub-toy", samples: 600, sampler: |s, d| by_rank(s, alternate(None, d), 1.0, 0.0), quick: true },
    Plant { label: "every other graph raised, large", spec: "undirected:2x6", samples: 20_000, sampler: |s, d| by_rank(s, alternate(None, d), 1.0, 0.0), quick: false },
    Plant { label: "one graph raised", spec: "hub-toy", samples: 2_000, sampler: |s, d| by_rank(s, one_raised(d), 1.0, 0.0), quick: false },
    Plant { label: "a few graphs lowered", spec: "hub-toy", samples: 2_000, sampler: |s, d| by_rank(s, few_lowered(d), 1.0, 0.0), quick: false },
    Plant { label: "every other graph raised, fewer samples than graphs", spec: "directed:2x6/2x6", samples: 4_000, sampler: |s, d| by_rank(s, alternate(None, d), 1.0, 0.0), quick: false },
    Plant { label: "every other graph raised, weights from 1 to 3", spec: "undirected:3,2,2,2,1", samples: 2_000, sampler: |s, d| by_rank(s, alternate(None, d), 3.0, 0.0), quick: true },
    Plant { label: "every other graph raised, skewed weights", spec: "undirected:2x6", samples: 20_000, sampler: |s, d| by_rank(s, alternate(None, d), 1.0, 1.0), quick: false },
    Plant { label: "every other graph raised, weights, a few samples a graph", spec: "undirected:2x7", samples: 4_000, sampler: |s, d| by_rank(s, alternate(None, d), 3.0, 0.0), quick: true },
    Plant { label: "every other bin of ranks raised", spec: COUNTED, samples: 1_000, sampler: |s, d| by_rank(s, alternate(Some(128), d), 1.0, 0.0), quick: true },
    Plant { label: "every other graph raised, under a law with rare graphs", spec: "gnp:4,0.2", samples: 2_000, sampler: tilted, quick: true },
    Plant { label: "every other graph raised, under the law of the pairings", spec: "undirected:2x4+loops+multi+stubs", samples: 5_000, sampler: tilted, quick: false },
    Plant { label: "the edge between the hubs moved", spec: UNCOUNTED, samples: 1_000, sampler: hub_edge_raised, quick: false },
];

pub(super) const PERMUTATIONS: &str = "bipartite:1x100/1x100";

/// Keeps each edge of the start with a small chance, and shuffles the rest. The number of its edges is then
/// Poisson with this mean, and with a mean and standard deviation of 1 if the law is uniform.
pub(super) fn fixed_points(mean: f64) -> impl Sampler {
    move |space: &Space, rng: &mut Rng| {
        let mut edges = space.start().to_vec();
        let free: Vec<usize> =
            (0..edges.len()).filter(|_| rng.unit() * edges.len() as f64 >= mean - 1.0).collect();
        for last in 1..free.len() {
            let (a, b) = (free[last], free[rng.below(last + 1)]);
            (edges[a].1, edges[b].1) = (edges[b].1, edges[a].1);
        }
        edges
    }
}

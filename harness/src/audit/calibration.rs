//! The audit's own error rates, over many seeds. `make calibration` runs the full form.

use std::sync::{Arc, LazyLock};

use crate::samplers::{Curveball, Exact, MatchingStrict, Switching, Winners};
use crate::{Audit, BigUint, Draw, Edge, Rng, Sampler, Sampling, Space, SpaceReport, Verdict, number};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use statrs::distribution::{Binomial, DiscreteCDF};

use super::{DEFAULT_ALPHA, Frame, Source, Trial};
use crate::exact::{Budget, Counted};
use crate::report::{Document, Report, Table, Tone, View};
use crate::samplers::driver::Driver;
use planted::{coins, configuration, gnp, running, until_success};

#[allow(dead_code)]
#[path = "../../tests/library/planted.rs"]
mod planted;

fn space(spec: &str) -> Space {
    spec.parse().unwrap()
}

fn seed() -> u64 {
    std::env::var("FAIRDRAW_TEST_SEED").map_or(0, |seed| seed.parse().unwrap())
}

const ALPHAS: [f64; 2] = [0.05, 0.01];
/// A rate is wrong if a count so far on the wrong side has less than this chance. With about 100
/// rates, a sound audit fails this test about once in 1,000 at most.
const SURPRISE: f64 = 1e-5;

const COUNTED: &str = "undirected:3x12";
/// Too large to list. In about half of its graphs node 0, the first hub, points to node 1.
const UNCOUNTED: &str = "mutual:4,0,1x16/0,4,1x16/0,0,1x4,0x12";

/// A law on a space that can be counted, given by a density from 0 to 1 over its ranks.
type Density = Arc<dyn Fn(u64, u64) -> f64 + Send + Sync>;

/// Draws by rejection from `density`, times `tilt`; the weight undoes the tilt, with `noise` on top.
fn by_rank(spec: &str, density: Density, tilt: f64, noise: f64) -> Box<dyn Sampler> {
    let counted = Counted::new(&space(spec), Budget::DEFAULT).unwrap();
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

struct Null {
    label: &'static str,
    spec: &'static str,
    samples: u64,
    sampler: fn(&str) -> Box<dyn Sampler>,
    quick: bool,
}

#[rustfmt::skip]
const NULLS: &[Null] = &[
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
const FAMILIES: &[Null] = &[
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
const EXCHANGES: &[Null] = &[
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
];

fn long_chain(_: &str) -> Box<dyn Sampler> {
    Box::new(Switching::with_triangles().swaps_per_edge(60.0).unwrap())
}

/// Audits that thin a chain, or look at the draws again and again: a label, the audit, a correct sampler,
/// and whether the short calibration has it.
fn courses() -> Vec<(&'static str, Audit, Box<dyn Sampler>, bool)> {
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

struct Plant {
    label: &'static str,
    spec: &'static str,
    samples: u64,
    /// A sampler at this total variation from uniform.
    sampler: fn(&str, f64) -> Box<dyn Sampler>,
    quick: bool,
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
const PLANTS: &[Plant] = &[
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

const PERMUTATIONS: &str = "bipartite:1x100/1x100";

/// Keeps each edge of the start with a small chance, and shuffles the rest. The number of its edges is then
/// Poisson with this mean, and with a mean and standard deviation of 1 if the law is uniform.
fn fixed_points(mean: f64) -> impl Sampler {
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

#[derive(Serialize, Deserialize)]
struct Rate {
    sampler: String,
    space: String,
    method: String,
    samples: u64,
    /// The size of the planted bias, if there is one.
    planted: Option<f64>,
    alpha: f64,
    failures: u64,
    inconclusive: u64,
    holds: bool,
}

#[derive(Serialize, Deserialize)]
struct Calibration {
    seeds: u64,
    rates: Vec<Rate>,
}

fn trial(frame: &Frame, sampler: &dyn Sampler, samples: u64, alpha: f64, run: u64) -> SpaceReport {
    let trial = Trial { frame, samples: Some(samples), alpha, gaussian: false };
    trial.verdict_only(Source::Sampler(sampler), &mut Driver::new(seed() << 32 | run)).unwrap()
}

/// Whether the run would have failed at a smaller alpha: the same draws, with the level scaled.
fn fails_at(report: &SpaceReport, alpha: f64) -> bool {
    let Some(level) = report.test_level else { return report.verdict.is_failure() };
    report.tests.iter().any(|test| test.log10_p < (level * alpha / ALPHAS[0]).log10())
}

fn rate(sampler: &str, planted: Option<f64>, alpha: f64, runs: &[Vec<SpaceReport>]) -> Rate {
    let count = |holds: &dyn Fn(&SpaceReport) -> bool| {
        runs.iter().filter(|spaces| spaces.iter().any(holds)).count() as u64
    };
    let failures = if planted.is_some() {
        count(&|report| report.verdict.is_failure())
    } else {
        count(&|report| fails_at(report, alpha))
    };
    let law = Binomial::new(if planted.is_some() { 0.9 } else { alpha }, runs.len() as u64).unwrap();
    let chance = if planted.is_some() {
        law.cdf(failures)
    } else {
        failures.checked_sub(1).map_or(1.0, |fewer| law.sf(fewer))
    };
    let first = &runs[0][0];
    Rate {
        sampler: sampler.into(),
        space: if runs[0].len() > 1 {
            "the small spaces of the quick battery".into()
        } else {
            first.space.clone()
        },
        method: format!("{:?}", first.method.unwrap()).to_lowercase(),
        samples: first.samples,
        planted,
        alpha,
        failures,
        inconclusive: count(&|report| report.verdict == Verdict::Inconclusive),
        holds: chance >= SURPRISE,
    }
}

fn calibrate(seeds: u64, full: bool) -> Calibration {
    let over_seeds = |run: &(dyn Fn(u64) -> Vec<SpaceReport> + Sync)| {
        (0..seeds).into_par_iter().map(run).collect::<Vec<_>>()
    };
    let mut rates = Vec::new();
    for null in NULLS.iter().chain(FAMILIES).filter(|null| full || null.quick) {
        let (frame, sampler) = (Frame::new(&space(null.spec)), (null.sampler)(null.spec));
        let runs = over_seeds(&|run| vec![trial(&frame, &*sampler, null.samples, ALPHAS[0], run)]);
        rates.extend(ALPHAS.map(|alpha| rate(null.label, None, alpha, &runs)));
    }
    for null in EXCHANGES.iter().filter(|null| full || null.quick) {
        let (frame, sampler) = (Frame::for_few_draws(&space(null.spec)), (null.sampler)(null.spec));
        let runs = over_seeds(&|run| vec![trial(&frame, &*sampler, null.samples, ALPHAS[0], run)]);
        rates.extend(ALPHAS.map(|alpha| rate(null.label, None, alpha, &runs)));
    }
    for (label, audit, sampler, _) in courses().into_iter().filter(|course| full || course.3) {
        // Where such a run stops depends on alpha, so each alpha has runs of its own.
        rates.extend(ALPHAS.map(|alpha| {
            let (audit, source) = (audit.clone().alpha(alpha), Source::Sampler(&*sampler));
            let run =
                |run| audit.clone().seed(seed() << 32 | run).run_with(source, None, false).unwrap().spaces;
            let without_level = |mut report: SpaceReport| {
                report.test_level = None;
                report
            };
            rate(label, None, alpha, &over_seeds(&|seed| run(seed).into_iter().map(without_level).collect()))
        }));
    }
    if full {
        let audit = |run| {
            Audit::new().alpha(ALPHAS[0]).max_nodes(30).seed(seed() << 32 | run).run_with(
                Source::Sampler(&Exact::new()),
                None,
                false,
            )
        };
        let runs = over_seeds(&|run| audit(run).unwrap().spaces);
        rates.extend(ALPHAS.map(|alpha| rate("exact, one alpha for all spaces", None, alpha, &runs)));
    }
    for plant in PLANTS.iter().filter(|plant| full || plant.quick) {
        let (frame, alpha) = (Frame::new(&space(plant.spec)), DEFAULT_ALPHA);
        let stated = trial(&frame, &*(plant.sampler)(plant.spec, 0.0), plant.samples, alpha, seeds)
            .detectable_bias
            .unwrap();
        let sampler = (plant.sampler)(plant.spec, stated);
        rates.push(rate(
            plant.label,
            Some(stated),
            alpha,
            &over_seeds(&|run| vec![trial(&frame, &*sampler, plant.samples, alpha, run)]),
        ));
    }
    let (frame, alpha) = (Frame::for_few_draws(&space(PERMUTATIONS)), DEFAULT_ALPHA);
    for samples in [64, 200, 1_000].into_iter().filter(|&samples| full || samples == 200) {
        let sound = trial(&frame, &fixed_points(1.0), samples, alpha, seeds);
        let probe = sound.probes.iter().find(|probe| probe.name == "edges of the start").unwrap();
        let sampler = fixed_points(1.0 + probe.detectable_shift.unwrap());
        let runs = over_seeds(&|run| vec![trial(&frame, &sampler, samples, alpha, run)]);
        rates.push(rate(
            "more edges of the start, in standard deviations",
            probe.detectable_shift,
            alpha,
            &runs,
        ));
    }
    Calibration { seeds, rates }
}

impl Report for Calibration {
    const NAME: &'static str = "calibration";
}

impl View for Calibration {
    fn document(&self) -> Document {
        let percent = |count: u64| format!("{:.2}%", 100.0 * count as f64 / self.seeds as f64);
        let head = |rate: &Rate| {
            [rate.sampler.clone(), rate.space.clone(), rate.method.clone(), number::grouped(rate.samples)]
        };
        let mut alarms = Table::new([
            "sampler",
            "space",
            "method",
            "samples",
            "fails at 5%",
            "fails at 1%",
            "inconclusive",
        ]);
        let mut power = Table::new(["planted bias", "space", "method", "samples", "stated size", "caught"]);
        for rates in
            self.rates.chunk_by(|a, b| a.planted.is_none() && a.alpha > b.alpha && b.planted.is_none())
        {
            let failures = rates.iter().map(|rate| percent(rate.failures));
            match rates[0].planted {
                None => alarms
                    .row(head(&rates[0]).into_iter().chain(failures).chain([percent(rates[0].inconclusive)])),
                Some(size) => power
                    .row(head(&rates[0]).into_iter().chain([number::significant(size, 2)]).chain(failures)),
            };
        }
        let wrong = self.rates.iter().filter(|rate| !rate.holds).count();
        let (tone, label) = if wrong == 0 { (Tone::Good, "holds") } else { (Tone::Bad, "fails") };
        let mut page =
            Document::new(format!("Calibration of the audit on {} seeds", number::grouped(self.seeds)));
        page.outcome(
            tone,
            label,
            format!(
                "{wrong} of {} rates are on the wrong side of their bound by more than sampling error",
                self.rates.len()
            ),
        );
        page.heading("False alarms")
            .text("A correct sampler may fail at most as often as alpha.")
            .table(alarms);
        page.heading("Power").text("A bias of the size that a passing run states, at alpha 0.001, must be caught at least 90% of the time.").table(power);
        page
    }

    fn rows(&self) -> Table {
        let mut table =
            Table::new("sampler,space,method,samples,planted,alpha,seeds,failures,inconclusive".split(','));
        for Rate { sampler, space, method, samples, planted, alpha, failures, inconclusive, .. } in
            &self.rates
        {
            let figures = [samples.to_string(), number::unrounded(*planted), alpha.to_string()];
            let counts = [self.seeds, *failures, *inconclusive].map(|count| count.to_string());
            table.row([&[sampler.clone(), space.clone(), method.clone()][..], &figures, &counts].concat());
        }
        table
    }
}

#[test]
fn error_rates_hold_on_200_seeds() {
    let calibration = calibrate(200, false);
    assert!(calibration.rates.iter().all(|rate| rate.holds), "{}", calibration.text());
}

#[test]
#[ignore = "takes minutes; run it with `make calibration`"]
fn error_rates_hold_on_2000_seeds() {
    let calibration = calibrate(2000, true);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../reports/calibration");
    crate::folder::write_files(folder.as_ref(), &calibration.files()).unwrap();
    println!("{}", calibration.text());
    assert!(calibration.rates.iter().all(|rate| rate.holds));
}

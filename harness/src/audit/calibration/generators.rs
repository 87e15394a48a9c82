//! The error rates of the audit of stated laws, and of `diff` and `symmetry`, on laws whose nodes are not alike.

use rayon::prelude::*;

use super::report::Rate;
use super::{ALPHAS, holds, rate, seed, space, trial};
use crate::audit::Plan;
use crate::samplers::{Exact, Metropolis};
use crate::{
    DEFAULT_ALPHA, Diff, DiffReport, Edge, FromSampler, Generated, Rng, Sampler, Space, Symmetry, Verdict,
};

const BLOCKS: &str = "sbm:4,8,6/0.6,0.05,0.1/0.05,0.2,0.02/0.1,0.02,0.8";
const HUBS: &str = "chung-lu:1x8,9,3x6,14,0.2x4";

fn at_node_0(edges: &[Edge]) -> f64 {
    edges.iter().filter(|edge| edge.0 == 0).count() as f64
}

/// A label, a law, a sampler that has it, the draws, and whether the short form runs it.
type StatedLaw = (&'static str, Space, Box<dyn Sampler>, u64, bool);

fn stated_laws() -> Vec<StatedLaw> {
    let exact = || Box::new(Exact::new());
    let tilted =
        |spec: &str| space(spec).tilted("edges at node 0", |edges| at_node_0(edges) * 4f64.ln()).unwrap();
    let grid =
        (0..25).flat_map(|v| [(v, v + 1), (v, v + 5)]).filter(|&(u, v)| v < 25 && (v > u + 1 || v % 5 > 0));
    // Four times the odds of 0.2 are those of 0.5, so this block model has the tilted law.
    let blocks = space("sbm:1,11/0,0.5/0.5,0.2").ensemble().exact_sampler().unwrap();
    vec![
        ("exact, independent edges", space("independent:0,0.02,0.9/0.3,0,1/0.5,0.6,0"), exact(), 400, true),
        ("exact, independent edges", space("chung-lu:4,1,3,0.3,1"), exact(), 2_000, false),
        ("exact, independent edges", space(BLOCKS), exact(), 100, false),
        ("exact, independent edges", space(HUBS), exact(), 100, false),
        ("exact, independent edges", space("chung-lu:1x9,7,2x2/5,0.5x10,10"), exact(), 100, false),
        ("exact, one draw of independent edges", space("chung-lu:2.5x300,60x3,9x30"), exact(), 1, true),
        ("exact, spanning trees", space("tree:5+forbid=0-1,0-2,3-4"), exact(), 400, false),
        (
            "exact, spanning trees",
            Space::spanning_trees(25, &grid.collect::<Vec<_>>()).unwrap().named("the trees of a 5 × 5 grid"),
            exact(),
            100,
            false,
        ),
        (
            "metropolis, own log weight",
            tilted("tree:4"),
            Box::new(Metropolis::new().swaps_per_edge(20.0).unwrap()),
            300,
            false,
        ),
        (
            "a block model, own log weight",
            tilted("gnp:12,0.2"),
            Box::new(move |_: &Space, rng: &mut Rng| blocks(rng)),
            100,
            false,
        ),
        (
            "exact, own condition",
            space(BLOCKS).conditioned("node 0 has 3 edges or more", |edges| at_node_0(edges) >= 3.0).unwrap(),
            exact(),
            100,
            false,
        ),
    ]
}

/// Each new node joins one earlier node in proportion to its degree. The first three begin as a triangle.
fn attachment(rng: &mut Rng) -> Vec<Edge> {
    let mut edges = vec![(0, 1), (1, 2), (0, 2)];
    for v in 3..16 {
        let (a, b) = edges[rng.below(edges.len())];
        edges.push((if rng.below(2) == 0 { a } else { b }, v));
    }
    edges
}

fn renumbered(rng: &mut Rng) -> Vec<Edge> {
    let mut numbers: Vec<u32> = (0..16).collect();
    rng.shuffle(&mut numbers);
    attachment(rng).into_iter().map(|(u, v)| (numbers[u as usize], numbers[v as usize])).collect()
}

/// Up to four nodes, with loops and repeats.
fn tiny(rng: &mut Rng) -> Generated {
    let nodes = 1 + rng.below(4);
    Generated::directed(
        nodes,
        (0..rng.below(4)).map(|_| (rng.below(nodes) as u32 / 2, rng.below(nodes) as u32)).collect(),
    )
}

/// A ring of 12 nodes in which each edge is moved with chance 1/4, and keeps the node before it.
fn ring(rng: &mut Rng) -> Vec<Edge> {
    (0..12).map(|u| (u, if rng.below(4) == 0 { rng.below(12) as u32 } else { (u + 1) % 12 })).collect()
}

type Run = Box<dyn Fn(Diff<'static>) -> DiffReport + Sync>;

fn comparisons() -> Vec<(&'static str, &'static str, Run, bool)> {
    let symmetry = |generator: fn(&mut Rng) -> Vec<Edge>, symmetry: Symmetry| -> Run {
        Box::new(move |diff| diff.directed(false).run_symmetry(&generator, &symmetry).unwrap())
    };
    let hubs = |diff: Diff<'_>| {
        let (space, exact) = (space(HUBS), Exact::new());
        diff.run(&FromSampler::new(&space, &exact), &FromSampler::new(&space, &exact)).unwrap()
    };
    let settings = |diff: Diff<'_>| {
        diff.run_settings(&[("1", &tiny, &tiny), ("2", &tiny, &tiny), ("3", &ring, &ring)]).unwrap()
    };
    vec![
        (
            "diff",
            "up to 4 nodes, with loops and repeats",
            Box::new(|diff| diff.run(&tiny, &tiny).unwrap()),
            true,
        ),
        (
            "diff",
            "preferential attachment, 16 nodes",
            Box::new(|diff| diff.run(&attachment, &attachment).unwrap()),
            false,
        ),
        ("diff", HUBS, Box::new(hubs), false),
        (
            "diff, unlabelled",
            "preferential attachment, one side renumbered",
            Box::new(|diff| {
                diff.labelled(false)
                    .statistic("edges at node 0", |graph| at_node_0(&graph.edges))
                    .run(&attachment, &renumbered)
                    .unwrap()
            }),
            false,
        ),
        ("diff, three settings", "tiny graphs, and a rewired ring", Box::new(settings), false),
        (
            "symmetry, 3 nodes alike",
            "preferential attachment, 16 nodes",
            symmetry(attachment, Symmetry::new().alike(0..3)),
            true,
        ),
        (
            "symmetry, rotation",
            "a rewired ring of 12 nodes",
            symmetry(ring, Symmetry::new().permutation((1..12).chain([0]))),
            false,
        ),
    ]
}

/// 30 nodes, each of the first 29 joined to the last with chance 0.3. Node 0 has that chance and `more`.
fn star(more: f64) -> impl Fn(&mut Rng) -> Generated + Sync {
    move |rng| {
        Generated::undirected(
            30,
            (0..29)
                .filter(|&v| rng.unit() < if v == 0 { 0.3 + more } else { 0.3 })
                .map(|v| (v, 29))
                .collect(),
        )
    }
}

pub(super) fn calibrate(seeds: u64, full: bool) -> Vec<Rate> {
    let mut rates = Vec::new();
    for (label, space, sampler, samples, _) in stated_laws().into_iter().filter(|law| full || law.4) {
        let plan = if samples == 1 { Plan::for_few_draws(&space) } else { Plan::new(&space) };
        let runs: Vec<_> = (0..seeds)
            .into_par_iter()
            .map(|run| vec![trial(&plan, &*sampler, samples, ALPHAS[0], run)])
            .collect();
        rates.extend(ALPHAS.map(|alpha| rate(label, None, alpha, &runs)));
    }
    let samples = if full { 256 } else { 64 };
    let mut measure = |label: &str,
                       space: &str,
                       planted: Option<f64>,
                       alpha: f64,
                       run: &(dyn Fn(Diff<'static>) -> DiffReport + Sync)| {
        let diff = |at: u64| run(Diff::new().samples(samples).alpha(alpha).seed(seed() << 32 | at)).verdict;
        let verdicts: Vec<Verdict> = (0..seeds).into_par_iter().map(diff).collect();
        let [failures, inconclusive] = [Verdict::Differs, Verdict::Inconclusive]
            .map(|wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count() as u64);
        let (sampler, space, method, holds) =
            (label.into(), space.into(), "pairs".into(), holds(planted, alpha, failures, seeds));
        rates.push(Rate { sampler, space, method, samples, planted, alpha, failures, inconclusive, holds });
    };
    for (label, space, run, _) in comparisons().into_iter().filter(|comparison| full || comparison.3) {
        // Where a run stops depends on alpha, so each alpha has runs of its own.
        ALPHAS.into_iter().for_each(|alpha| measure(label, space, None, alpha, &run));
    }
    if full {
        let sound =
            Diff::new().samples(samples).seed(seed() << 32 | seeds).run(&star(0.0), &star(0.0)).unwrap();
        let (shift, chance) = (sound.detectable_shift.unwrap(), sound.detectable_chance.unwrap());
        for (label, stated, more) in [
            ("diff, one node's degree, in standard deviations", shift, shift * 0.21f64.sqrt()),
            ("diff, the chance of one edge", chance, chance),
        ] {
            measure(label, "a star of 30 nodes", Some(stated), DEFAULT_ALPHA, &|diff| {
                diff.run(&star(more), &star(0.0)).unwrap()
            });
        }
    }
    rates
}

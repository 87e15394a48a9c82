//! The search by which the small spaces of the `quick` battery are chosen. For each kind, and each mistake whose law
//! is known exactly, it prints the spaces that show the mistake in the fewest draws.
//!
//! It is a beam search: the best graphs so far gain or lose an edge, and the best degrees among those are kept.

use std::collections::BTreeMap;

use fairdraw::samplers::BuiltIn;
use fairdraw::{
    Budget, ChainAnalyser, Choices, Degrees, Edge, ExactAnalysis, Graph, Kind, Law, Listing, Options, Space,
};
use rayon::prelude::*;
use statrs::distribution::{ChiSquared, ContinuousCDF};

/// With more graphs than the hub toy, weighted or fewer draws could no longer rule out a gross bias of another form.
const MOST_GRAPHS: usize = 100;
const MOST_NODES: usize = 14;
const MOST_EDGES: usize = 12;
/// A sampler that starts again after each clash must stay quick, in an unoptimised build or in Python too.
const MOST_ATTEMPTS: f64 = 200.0;
/// About the level of one test in `quick`.
const LEVEL: f64 = 0.001 / 24.0 / 12.0;
const BEAM: usize = 6;
const ROUNDS: usize = 14;

fn redraws_clashes(space: &Space) -> Option<Law> {
    Some(
        ExactAnalysis::new(BuiltIn::named("matching").ok()?, space, 0.01, Budget::ANALYSIS)
            .ok()?
            .law()
            .clone(),
    )
}

fn counts_successes(space: &Space) -> Option<Law> {
    // The idle step leaves the limit as it is, and keeps parity out of it.
    let step = |graph: &mut Graph, choices: &mut dyn Choices| {
        if choices.chance(0.5) {
            let [old, new] = choices.retry(|choices| {
                let [(a, b), (c, d)] = [(); 2].map(|()| graph.edges()[choices.below(graph.edges().len())]);
                let (c, d) =
                    if graph.kind() == Kind::Undirected && choices.chance(0.5) { (d, c) } else { (c, d) };
                let mut next = graph.clone();
                next.replace(&[(a, b), (c, d)], &[(a, d), (c, b)]);
                (next != *graph && space.check(next.edges()).is_ok())
                    .then_some([[(a, b), (c, d)], [(a, d), (c, b)]])
            });
            graph.replace(&old, &new);
        }
    };
    ChainAnalyser::new()
        .run(&step, space)
        .ok()
        .filter(|analysis| analysis.classes == 1)
        .map(|analysis| analysis.law)
}

/// About how many draws catch a law 9 times in 10, by chi-square over the isomorphism classes. Hellinger's distance
/// stands for the noncentrality, since chi-square's own overstates what a rare class shows.
fn draws_needed(law: &Law) -> Option<f64> {
    let terms =
        law.shapes.iter().map(|shape| (shape.probability.sqrt() - shape.uniform_probability.sqrt()).powi(2));
    let freedom = law.shapes.len() as f64 - 1.0;
    let critical = ChiSquared::new(freedom).ok()?.inverse_cdf(1.0 - LEVEL);
    Some(((critical - freedom + 1.0).sqrt() + 1.28).powi(2) / (4.0 * terms.sum::<f64>()))
}

/// The out-, in- and two-way degree of each node.
fn stubs(degrees: &Degrees) -> Vec<[u32; 3]> {
    match degrees {
        Degrees::Undirected { degree } => degree.iter().map(|&both| [0, 0, both]).collect(),
        Degrees::Directed { out, into } => out.iter().zip(into).map(|(&out, &into)| [out, into, 0]).collect(),
        Degrees::Mutual { out, into, mutual } => {
            (0..out.len()).map(|v| [out[v], into[v], mutual[v]]).collect()
        }
        Degrees::Bipartite { rows, columns } => {
            rows.iter().map(|&out| [out, 0, 0]).chain(columns.iter().map(|&into| [0, into, 0])).collect()
        }
        _ => Vec::new(),
    }
}

/// The expected number of random pairings of the stubs for one that is a graph of the space.
fn attempts(space: &Space, graphs: usize) -> f64 {
    let (stubs, factorial) = (stubs(space.degrees()), |n: u32| (1..=n).map(f64::from).product::<f64>());
    let [arcs, _, ends] = [0, 1, 2].map(|side| stubs.iter().map(|stubs| stubs[side]).sum::<u32>());
    let orders: f64 = stubs.into_iter().flatten().map(factorial).product();
    factorial(arcs) * (1..ends).step_by(2).map(f64::from).product::<f64>() / orders / graphs as f64
}

/// The degrees of a graph as a spec, falling and without isolated nodes.
fn spec(kind: Kind, edges: Vec<Edge>) -> Option<String> {
    let space = Space::from_edges(kind, 2 * MOST_NODES, MOST_NODES, edges, Options::default()).ok()?;
    let mut stubs = stubs(space.degrees());
    stubs.retain(|stubs| *stubs != [0; 3]);
    stubs.sort_by_key(|stubs| std::cmp::Reverse((stubs.iter().sum::<u32>(), *stubs)));
    let list = |side: usize| {
        let degrees =
            stubs.iter().map(|stubs| stubs[side]).filter(|&degree| degree > 0 || kind != Kind::Bipartite);
        degrees.map(|degree| degree.to_string()).collect::<Vec<_>>().join(",")
    };
    let sides = match kind {
        Kind::Undirected => 2..3,
        Kind::Mutual => 0..3,
        _ => 0..2,
    };
    let is_small = stubs.len() <= MOST_NODES && space.edges() <= MOST_EDGES;
    is_small.then(|| format!("{kind}:{}", sides.map(list).collect::<Vec<_>>().join("/")))
}

/// The degrees of the graphs with one edge more, which may have new nodes, or with one fewer.
fn neighbours(space: &Space) -> Vec<String> {
    let (kind, rows, nodes) = (space.kind(), space.rows() as u32, space.nodes() as u32);
    let gap = if kind == Kind::Bipartite { MOST_NODES as u32 - rows } else { 0 };
    let edges: Vec<Edge> = space.start().iter().map(|&(u, v)| (u, v + gap)).collect();
    let sources = if kind == Kind::Bipartite { 0..rows + 1 } else { 0..nodes + 1 };
    let added = sources.flat_map(|u| (rows + gap..nodes + gap + 2).map(move |v| [(u, v)]));
    let fewer = (0..edges.len()).map(|at| [&edges[..at], &edges[at + 1..]].concat());
    let more = added.map(|edge| [&edges[..], &edge].concat());
    fewer.chain(more).filter_map(|edges| spec(kind, edges)).collect()
}

fn main() {
    let starts = [
        "undirected:3,2,2,2,1",
        "directed:3,0,1x3/0,3,1x3",
        "bipartite:3,1x3/3,1x3",
        "mutual:3,0,1x3/0,3,1x3/0x5",
    ];
    let mistakes =
        [("redraws-clashes", redraws_clashes as fn(&Space) -> _), ("counts-successes", counts_successes)];
    for (name, law) in mistakes {
        for start in starts {
            let needs = |spec: &str| {
                let space: Space = spec.parse().ok()?;
                let graphs = Listing::at_most(&space, MOST_GRAPHS).ok()?.len();
                draws_needed(&(attempts(&space, graphs) <= MOST_ATTEMPTS).then(|| law(&space))??)
            };
            let mut known = BTreeMap::from([(start.to_string(), (needs(start).unwrap_or(f64::MAX), false))]);
            for _ in 0..ROUNDS {
                let mut open: Vec<_> = known.iter_mut().filter(|(_, (_, is_done))| !is_done).collect();
                open.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
                let mut next = Vec::new();
                for (spec, (_, is_done)) in open.into_iter().take(BEAM) {
                    *is_done = true;
                    next.extend(spec.parse().iter().flat_map(neighbours));
                }
                next.sort();
                next.dedup();
                next.retain(|spec| !known.contains_key(spec));
                let scored = |spec: String| (spec.clone(), (needs(&spec).unwrap_or(f64::MAX), false));
                known.extend(next.into_par_iter().map(scored).collect::<Vec<_>>());
            }
            let mut ranked: Vec<_> = known.iter().map(|(spec, (draws, _))| (*draws, spec)).collect();
            ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
            println!("{name}, of {} spaces:", ranked.len());
            ranked.iter().take(4).for_each(|(draws, spec)| println!("{draws:8.0} draws  {spec}"));
        }
    }
}

//! A first graph with given degrees and options, or the reason why there is none.
//!
//! Any pairing of the stubs is mended by swaps. Where that fails, a complete search decides.

use std::ops::ControlFlow;

use super::{Cells, FixedDegrees, Links};
use crate::work_budget::{Budget, Meter, Task};
use crate::{Edge, Error, Kind, Rng};

/// The most swaps that are tried, besides 200 for each edge.
const SWAPS: usize = 500_000;

pub(super) fn graph(ensemble: &FixedDegrees) -> Result<Vec<Edge>, Error> {
    check_room(ensemble).map_err(Error::NotGraphical)?;
    let rough = rough(ensemble)?;
    if ensemble.pairs.options.multi && ensemble.pairs.allows_all() {
        return Ok(rough);
    }
    if let Some(edges) = mend(Links::new(&ensemble.pairs, &rough)) {
        return Ok(edges);
    }
    let first = |edges: &[Edge]| ControlFlow::Break(edges.to_vec());
    let meter = &mut Meter::new(Budget::DEFAULT, Task { name: "the search", instead: "" });
    let found = match ensemble.pairs.kind {
        Kind::Mutual => ensemble.sift(meter, first),
        _ => Cells::new(ensemble, meter).map(|cells| cells.for_each(first)),
    };
    let found = found.map_err(|_| {
        let limit = "the search for a graph with these degrees used up its budget, so there may be none";
        Error::limit(limit, "give a network that has them")
    })?;
    found.ok_or_else(|| Error::NotGraphical("a complete search found none that the options allow".into()))
}

/// Checks that the stubs can be paired, and that each node has enough others to be joined to.
fn check_room(FixedDegrees { degrees, pairs }: &FixedDegrees) -> Result<(), String> {
    let stubs = degrees.stubs();
    let total =
        |side: fn(&crate::degrees::Stubs) -> u32| stubs.iter().map(|s| u64::from(side(s))).sum::<u64>();
    let (out, into, both) = (total(|s| s.out), total(|s| s.into), total(|s| s.both));
    if both % 2 == 1 {
        return Err(format!("the degrees add up to {both}, which is odd, and each edge has two ends"));
    } else if out != into {
        let [sources, targets] =
            if pairs.kind == Kind::Bipartite { ["rows", "columns"] } else { ["out-degrees", "in-degrees"] };
        return Err(format!("the {sources} add up to {out} but the {targets} to {into}"));
    } else if pairs.kind == Kind::Mutual {
        return Ok(());
    }
    // For each node as a source and as a target: its stubs, and the most that one partner can give it.
    let sides: Vec<[u64; 2]> =
        stubs.iter().map(|s| [s.out + s.both, s.into + s.both].map(u64::from)).collect();
    let offer =
        |v: u32, side: usize| sides[v as usize][side].min(if pairs.options.multi { u64::MAX } else { 1 });
    let all = [1, 0].map(|side| (0..pairs.nodes).map(|v| offer(v, side)).sum::<u64>());
    let mut room = vec![all; stubs.len()];
    let loops = (0..pairs.nodes).map(|v| (v, v));
    for (u, v) in loops.clone().filter(|_| !pairs.options.loops).chain(pairs.options.forbid.iter().copied()) {
        room[u as usize][0] -= offer(v, 1);
        match pairs.kind {
            Kind::Undirected if u != v => room[v as usize][0] -= offer(u, 0),
            _ => room[v as usize][1] -= offer(u, 0),
        }
    }
    for (v, _) in loops {
        let second_end = u64::from(pairs.kind == Kind::Undirected && pairs.allows((v, v)));
        let (needs, room) = (sides[v as usize], room[v as usize].map(|room| room + second_end));
        if let Some(side) = (0..2).find(|&side| needs[side] > room[side]) {
            return Err(format!("node {v} needs {} edge ends and has room for {}", needs[side], room[side]));
        }
    }
    Ok(())
}

/// A graph with the degrees, which may have edges that are not allowed.
fn rough(ensemble: &FixedDegrees) -> Result<Vec<Edge>, Error> {
    let FixedDegrees { degrees, pairs } = ensemble;
    match (degrees.simple_graph(), ensemble.as_matrix()) {
        (Ok(simple), _) => Ok(simple),
        (Err(error), _) if !pairs.options.loops && !pairs.options.multi => Err(error),
        (Err(_), Some(matrix)) => {
            Ok(matrix.simple_graph()?.iter().map(|&(u, v)| (u, v - pairs.nodes)).collect())
        }
        (Err(_), None) => {
            let stubs = ensemble.stubs();
            let (first, second) = stubs.split_at(stubs.len() / 2);
            Ok(first.iter().copied().zip(second.iter().copied()).collect())
        }
    }
}

/// Swaps the ends of links until all are allowed. The seed is fixed, so the result depends on the input alone.
fn mend(mut graph: Links<'_>) -> Option<Vec<Edge>> {
    let (links, mut rng) = (graph.links.len(), Rng::new(0));
    let mut budget = SWAPS.min(links.saturating_mul(50 * links)) + 200 * links;
    let is_wrong = |graph: &Links<'_>, at: usize| {
        !graph.fits(at, graph.links[at], graph.counts.of(graph.cell(graph.links[at])))
    };
    loop {
        let wrong: Vec<usize> = (0..links).filter(|&at| is_wrong(&graph, at)).collect();
        if wrong.is_empty() {
            return Some(graph.edges());
        }
        // A fault that cannot be mended where it is may move, so finding the faults again is a cost too.
        budget = budget.checked_sub(links / 8)?;
        for &at in &wrong {
            let peers = if at < graph.arcs { 0..graph.arcs } else { graph.arcs..links };
            for _ in 0..64.max(links / 8 / wrong.len()) {
                if !is_wrong(&graph, at) {
                    break;
                }
                budget = budget.checked_sub(1)?;
                let other = peers.start + rng.below(peers.len());
                if other >= graph.arcs && rng.below(2) == 1 {
                    graph.links[other] = (graph.links[other].1, graph.links[other].0);
                }
                if other != at {
                    swap(&mut graph, [at, other]);
                }
            }
        }
    }
}

/// Swaps the ends of two links, unless that makes more faults than it mends.
fn swap(graph: &mut Links<'_>, places: [usize; 2]) {
    let old @ [(a, b), (c, d)] = places.map(|at| graph.links[at]);
    let mut replace = |new: [Edge; 2]| {
        let mut change = 0;
        for at in places {
            let copies = graph.remove(graph.links[at]);
            change -= i32::from(!graph.fits(at, graph.links[at], copies));
        }
        for (at, link) in places.into_iter().zip(new) {
            graph.links[at] = link;
            let copies = graph.add(link);
            change += i32::from(!graph.fits(at, link, copies));
        }
        change
    };
    if replace([(a, d), (c, b)]) > 0 {
        replace(old);
    }
}

//! The independent edges of greatest entropy that give each node its degree on average (Park and Newman,
//! 2004).
//!
//! The pair i, j has the odds xᵢ·yⱼ. Nodes of equal degrees have equal factors, so the work goes by the
//! distinct degrees.

use rustc_hash::FxHashMap;

use super::{Chances, independent};
use crate::ensemble::{Options, Pairs, SharedEnsemble};
use crate::graph::{marked, out_and_in_degrees, total_degrees};
use crate::{Edge, Error, Kind};

/// Each expected degree is within this share of the real one, or else within the second once the work is
/// done. Degrees that force some edges, as nested ones do, need odds without bound, and are approached only
/// slowly.
const ACCURACY: [f64; 2] = [1e-9, 1e-3];
const MOST_ROUNDS: usize = 20_000;
const MOST_WORK: usize = 2_000_000_000;

/// Nodes that are alike.
struct Class {
    size: f64,
    /// As a source and as a target. An undirected node has only the first.
    degrees: [f64; 2],
    factors: [f64; 2],
    /// The classes of the partners that each of its nodes may not have, or with −1 has once more.
    barred: [Vec<(usize, f64)>; 2],
}

pub(crate) fn fitted(pairs: Pairs, network: &[Edge]) -> Result<SharedEnsemble, Error> {
    let Pairs { kind, nodes, rows, .. } = pairs;
    let (nodes, is_undirected) = (nodes as usize, kind == Kind::Undirected);
    let degrees = if is_undirected {
        [total_degrees(nodes, network), vec![0; nodes]]
    } else {
        out_and_in_degrees(nodes, network)
    };
    let is_apart = marked(nodes, pairs.options.forbid.iter().flat_map(|&(u, v)| [u, v]));
    let (mut places, mut classes) = (FxHashMap::default(), Vec::<Class>::new());
    let mut class_of = |v: usize| {
        let own = degrees.each_ref().map(|degrees| degrees[v]);
        let place = *places.entry((own, is_apart[v].then_some(v))).or_insert(classes.len());
        if place == classes.len() {
            // An undirected loop adds 2 to the degree.
            let itself = if pairs.options.loops { -f64::from(is_undirected) } else { 1.0 };
            let factors = own.map(|degree| f64::from(degree) / (network.len().max(1) as f64).sqrt());
            let barred = [(); 2].map(|()| vec![(place, itself)]);
            classes.push(Class { size: 0.0, degrees: own.map(f64::from), factors, barred });
        }
        classes[place].size += 1.0;
        place
    };
    let class_of: Vec<usize> = (0..nodes).map(&mut class_of).collect();
    for &(u, v) in &pairs.options.forbid {
        let [u, v] = [u, v].map(|node| class_of[node as usize]);
        classes[u].barred[0].push((v, 1.0));
        classes[v].barred[usize::from(!is_undirected)].push((u, 1.0));
    }
    let rounds =
        MOST_ROUNDS.min(MOST_WORK / (2 * classes.len().pow(2) + 2 * pairs.options.forbid.len()).max(1));
    let mut error = f64::INFINITY;
    for _ in 0..rounds {
        error = improve(&mut classes, is_undirected);
        if error < ACCURACY[0] {
            break;
        }
    }
    if error > ACCURACY[1] {
        return Err(Error::limit(
            "the chances that give these degrees on average were not found in time",
            "keep the degrees exactly",
        ));
    }
    let factors =
        |side: usize, nodes: &[usize]| nodes.iter().map(|&class| classes[class].factors[side]).collect();
    let sources = if kind == Kind::Bipartite { &class_of[..rows as usize] } else { &class_of };
    let into = (!is_undirected).then(|| factors(1, &class_of[rows as usize..]));
    independent(
        Chances::Odds { out: factors(0, sources), into },
        Some(kind),
        Options { stubs: false, ..pairs.options },
    )
}

/// Takes a step of Newton's method for the logarithm of each factor in turn. Gives the largest relative error
/// that it met.
fn improve(classes: &mut [Class], is_undirected: bool) -> f64 {
    let mut largest = 0f64;
    for (side, place) in
        (0..2).flat_map(|side| (0..classes.len()).map(move |place| (side, place))).collect::<Vec<_>>()
    {
        let (class, other_side) = (&classes[place], if is_undirected { 0 } else { 1 - side });
        if class.degrees[side] == 0.0 {
            continue;
        }
        let partners = classes.iter().map(|other| other.size).enumerate();
        let (mut expected, mut slope) = (0.0, 0.0);
        for (other, count) in partners.chain(class.barred[side].iter().map(|&(other, count)| (other, -count)))
        {
            let odds = class.factors[side] * classes[other].factors[other_side];
            let miss = 1.0 / (1.0 + odds);
            expected += count * odds * miss;
            // Within an undirected class both factors change.
            slope += count * odds * miss * miss * if is_undirected && other == place { 2.0 } else { 1.0 };
        }
        let lack = class.degrees[side] - expected;
        largest = largest.max(lack.abs() / class.degrees[side]);
        if lack.abs() > ACCURACY[0] / 10.0 * class.degrees[side] {
            let factor = &mut classes[place].factors[side];
            *factor =
                (*factor * (lack / slope.max(f64::MIN_POSITIVE)).clamp(-1.0, 1.0).exp()).clamp(1e-100, 1e100);
        }
    }
    largest
}

//! The search by which the small spaces of `quick` are chosen: for each kind and each mistake whose law is known
//! exactly, the spaces that show it in the fewest draws. `make battery-search` prints them.

use rayon::prelude::*;

use super::{Battery, SIMPLE_SPACES, Scale};
use crate::audit::cause::Swaps;
use crate::chain::endings;
use crate::exact::{Budget, Classes, Listing, Meter, Task};
use crate::stats::chi_square::detectable;
use crate::{Kind, Options, Space};

/// With more graphs, the 2,000 draws of `quick` could not rule out a gross bias of another form.
const MOST_GRAPHS: usize = 200;
/// A sampler that starts again after each clash must get by with about as many attempts as on the hub toy.
const MOST_ATTEMPTS: f64 = 2_500.0;
/// About the level of one test in `quick`.
const LEVEL: f64 = 0.001 / 20.0 / 12.0;

/// The law of a mistake on a listed space, up to a factor.
type Mistake = (&'static str, fn(&Listing) -> Option<Vec<f64>>);

const MISTAKES: [Mistake; 2] = [
    ("redraws-clashes", |listing| {
        endings(listing, &mut Meter::new(Budget::QUICK, Task { name: "the search", instead: "" })).ok()
    }),
    ("counts-successes", |listing| {
        Some(Swaps::new(listing)?.next.iter().map(|next| next.len() as f64).collect())
    }),
];

/// About how many draws catch a law 9 times in 10, by chi-square over the isomorphism classes. Hellinger's distance
/// stands for the noncentrality, since chi-square's own overstates what a rare class shows.
fn draws_needed(listing: &Listing, law: &[f64]) -> f64 {
    let (classes, total) = (Classes::new(listing), law.iter().sum::<f64>());
    let mut shares = vec![0.0; classes.shares.len()];
    classes.of_graph.iter().zip(law).for_each(|(&class, weight)| shares[class as usize] += weight / total);
    let distance: f64 =
        shares.iter().zip(&classes.shares).map(|(q, p)| 4.0 * (q.sqrt() - p.sqrt()).powi(2)).sum();
    let trials = 1e6;
    let noncentrality = 4.0 * trials * detectable(shares.len().max(2), trials, LEVEL).powi(2);
    if distance > 0.0 { noncentrality / distance } else { f64::INFINITY }
}

/// The expected number of random pairings of the stubs for one that is a graph of the space.
fn attempts(listing: &Listing) -> f64 {
    let factorial = |n: u32| (1..=n).map(f64::from).product::<f64>();
    let stubs = listing.space().degrees().stubs();
    let (arcs, ends) = stubs.iter().fold((0, 0), |(arcs, ends), s| (arcs + s.out, ends + s.both));
    let orders: f64 = stubs.iter().flat_map(|s| [s.out, s.into, s.both]).map(factorial).product();
    factorial(arcs) * (1..ends).step_by(2).map(f64::from).product::<f64>() / orders / listing.len() as f64
}

/// The degrees of many random graphs with up to 12 nodes and edges, whose ends favour a few hubs more or less.
fn candidates(kind: Kind) -> Vec<Space> {
    let (mut rng, mut specs) = (crate::Rng::new(1), std::collections::BTreeSet::new());
    for _ in 0..400_000 {
        let (nodes, hubs, pull) = (4 + rng.below(9), 1 + rng.below(3), rng.unit());
        let rows = if kind == Kind::Bipartite { 2 + rng.below(nodes - 3) } else { 0 };
        let mut edges = Vec::new();
        for _ in 0..3 + rng.below(12) {
            let [u, v] =
                [(0, if rows > 0 { rows } else { nodes }), (rows, nodes - rows)].map(|(first, size)| {
                    let among = if rng.unit() < pull / 2.0 { hubs.min(size) } else { size };
                    (first + rng.below(among)) as u32
                });
            let back = (kind == Kind::Mutual && rng.below(4) == 0).then_some((v, u));
            edges.extend([kind.normalise((u, v))].into_iter().chain(back).filter(|_| u != v));
        }
        edges.sort_unstable();
        edges.dedup();
        let Ok(space) = Space::from_edges(kind, nodes, rows, edges, Options::default()) else { continue };
        let mut stubs = space.degrees().stubs();
        stubs.retain(|stubs| stubs.total() > 0);
        stubs.sort_by_key(|s| std::cmp::Reverse((s.total(), s.out, s.into)));
        let list = |side: fn(&crate::space::Stubs) -> u32| {
            let degrees = stubs.iter().map(side).filter(|&degree| degree > 0 || kind != Kind::Bipartite);
            degrees.map(|degree| degree.to_string()).collect::<Vec<_>>().join(",")
        };
        let lists = [list(|s| s.out), list(|s| s.into), list(|s| s.both)];
        let used = match kind {
            Kind::Undirected => &lists[2..],
            Kind::Mutual => &lists[..],
            _ => &lists[..2],
        };
        specs.extend((space.edges() <= 12).then(|| format!("{kind}:{}", used.join("/"))));
    }
    specs.into_iter().filter_map(|spec| spec.parse().ok()).collect()
}

/// For each mistake, the spaces and the draws that they need, the fewest first.
fn ranked(spaces: &[Space]) -> [Vec<(f64, String)>; 2] {
    let needs = |space: &Space| {
        let listing = Listing::at_most(space, MOST_GRAPHS).ok().filter(|it| attempts(it) <= MOST_ATTEMPTS)?;
        let need =
            |(_, law): Mistake| law(&listing).map_or(f64::INFINITY, |law| draws_needed(&listing, &law));
        Some((MISTAKES.map(need), space.to_string()))
    };
    let needs: Vec<_> = spaces.par_iter().filter_map(needs).collect();
    [0, 1].map(|mistake| {
        let mut ranked: Vec<_> = needs.iter().map(|(draws, spec)| (draws[mistake], spec.clone())).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    })
}

fn in_quick(kind: Kind) -> Vec<Space> {
    let small = SIMPLE_SPACES.iter().filter(|row| row.0 == Battery::Quick && row.2 == Scale::Small);
    small.map(|row| row.1.parse::<Space>().unwrap()).filter(|space| space.kind() == kind).collect()
}

#[test]
fn quick_has_the_draws_to_show_each_mistake_in_each_kind() {
    for &kind in Kind::ALL {
        for (ranked, (name, _)) in ranked(&in_quick(kind)).iter().zip(MISTAKES) {
            assert!(ranked[0].0 <= 2_000.0, "{name}: {ranked:?}");
        }
    }
}

#[test]
#[ignore = "takes minutes; run it with `make battery-search`"]
fn print_the_best_spaces() {
    for &kind in Kind::ALL {
        let (spaces, held) = (candidates(kind), ranked(&in_quick(kind)));
        for ((found, held), (name, _)) in ranked(&spaces).iter().zip(held).zip(MISTAKES) {
            println!("{name}, of {} {kind} spaces; `quick` has {:.0?}", spaces.len(), held[0]);
            found.iter().take(6).for_each(|(draws, spec)| println!("  {draws:6.0} draws  {spec}"));
        }
    }
}

//! Ensembles of a user's own, with few of the optional methods, or with wrong ones.

use fairdraw::samplers::{Exact, Switching};
use fairdraw::{
    Audit, Edge, Ensemble, Error, Family, Kind, Listing, Method, Options, Pairs, ReversibleMove, Rng, Space,
    SpaceReport, Verdict,
};

use crate::seed;

/// Each pair on its own, with a chance that falls with the distance between its nodes.
#[derive(Clone)]
struct Distances {
    pairs: Pairs,
    nodes: u32,
    scale: f64,
    has_move: bool,
    symmetries: Vec<Vec<u32>>,
}

fn distances(nodes: u32, scale: f64) -> Distances {
    let pairs = Pairs::new(Kind::Undirected, nodes as usize, 0, Options::default()).unwrap();
    Distances { pairs, nodes, scale, has_move: false, symmetries: Vec::new() }
}

impl Distances {
    fn odds(&self, (u, v): Edge) -> f64 {
        self.scale / f64::from(u.abs_diff(v))
    }

    fn chance(&self, edge: Edge) -> f64 {
        self.odds(edge) / (1.0 + self.odds(edge))
    }

    fn all(&self) -> impl Iterator<Item = Edge> {
        (0..self.nodes).flat_map(|v| (0..v).map(move |u| (u, v)))
    }

    fn space(&self) -> Space {
        Space::from_ensemble(self.clone(), None).unwrap()
    }

    fn audit(&self, chance: impl Fn(Edge) -> f64 + Sync) -> SpaceReport {
        let sampler = |_: &Space, rng: &mut Rng| {
            self.all().filter(|&edge| rng.unit() < chance(edge)).collect::<Vec<_>>()
        };
        Audit::new()
            .space(self.space())
            .samples(4_000)
            .alpha(1e-5)
            .seed(seed())
            .run(&sampler)
            .unwrap()
            .spaces
            .remove(0)
    }
}

impl Ensemble for Distances {
    fn describe(&self) -> String {
        format!("distances:{},{}", self.nodes, self.scale)
    }

    fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        Ok(Vec::new())
    }

    fn check(&self, _: &[Edge]) -> Result<(), String> {
        Ok(())
    }

    fn log_weight(&self, edges: &[Edge]) -> f64 {
        edges.iter().map(|&edge| self.odds(edge).ln()).sum()
    }

    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.symmetries.clone()
    }

    /// Draws one pair anew.
    fn reversible_move(&self) -> Option<ReversibleMove> {
        let (law, pairs): (_, Vec<Edge>) = (self.clone(), self.all().collect());
        self.has_move.then(|| -> ReversibleMove {
            Box::new(move |edges, choices| {
                let pair = pairs[choices.below(pairs.len())];
                edges.retain(|&edge| edge != pair);
                edges.extend(choices.chance(law.chance(pair)).then_some(pair));
            })
        })
    }
}

#[test]
fn the_required_methods_are_enough_for_a_small_ensemble() {
    let law = distances(4, 1.0);
    let (space, listing) = (law.space(), Listing::new(&law.space()).unwrap());
    // Three pairs are 1 apart, two are 2 apart and one is 3 apart.
    let empty = 0.5f64.powi(3) * (2.0f64 / 3.0).powi(2) * 0.75;
    approx::assert_relative_eq!(
        listing.probability(listing.index(&[]).unwrap()),
        empty,
        max_relative = 1e-12
    );
    assert_eq!((listing.len(), space.family(), space.spec()), (64, Family::Custom, "distances:4,1".into()));

    let right = law.audit(|edge| law.chance(edge));
    assert_eq!((right.verdict, right.method), (Verdict::Pass, Some(Method::Listed)));
    // The same mean number of edges, spread evenly.
    assert_eq!(law.audit(|_| 29.0 / 72.0).verdict, Verdict::Biased);
    Audit::new().space(space).alpha(1e-5).seed(seed()).assert_uniform(Exact::new());
}

#[test]
fn a_large_ensemble_needs_a_move_and_says_so() {
    let bare = distances(14, 1.0);
    let untested = bare.audit(|_| 0.2);
    assert!(
        untested.verdict == Verdict::Inconclusive && untested.message.contains("no reversible move"),
        "{untested:?}"
    );

    let law = Distances { has_move: true, ..bare };
    assert_eq!(law.audit(|edge| law.chance(edge)).verdict, Verdict::Pass);
    assert_eq!(law.audit(|edge| law.chance(edge) * 1.1).verdict, Verdict::Biased);
}

#[test]
fn a_symmetry_that_changes_the_law_raises_no_false_alarm() {
    let has_classes = |symmetry: &[u32]| {
        let law = Distances { symmetries: vec![symmetry.to_vec()], ..distances(4, 1.0) };
        let report = law.audit(|edge| law.chance(edge));
        assert_eq!(report.verdict, Verdict::Pass);
        report.tests.iter().any(|test| test.name == "single_classes")
    };
    assert!(has_classes(&[3, 2, 1, 0]));
    assert!([&[1, 0, 2, 3][..], &[0, 0, 0, 0], &[1], &[9, 8, 7, 6]].iter().all(|wrong| !has_classes(wrong)));
}

#[test]
fn equality_sees_the_whole_law_and_built_in_chains_keep_out() {
    let space = |scale| distances(4, scale).space();
    assert!(space(1.0) == space(1.0) && space(1.0) != space(2.0));
    let report = Audit::new().space(space(1.0)).run(&Switching::new()).unwrap();
    assert_eq!(report.spaces[0].verdict, Verdict::Skipped);
    assert!(!report.reproduce.contains("parse"));
    let outside = Space::from_ensemble(distances(4, 1.0), Some(vec![(2, 2)]));
    assert!(matches!(outside, Err(Error::OutsideSpace(_))));
}

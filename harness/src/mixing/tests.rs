//! The advice against lengths that are known exactly.

use super::*;
use crate::Rng;

fn seed() -> u64 {
    std::env::var("FAIRDRAW_TEST_SEED").map_or(0, |seed| seed.parse().unwrap())
}

fn mixing(name: &str, longest: Option<f64>) -> Mixing<'static> {
    Mixing { longest, ..Mixing::new(Adjustable::built_in(name).unwrap()) }
}

/// The space of some edges, starting from them. A bipartite one has `rows` rows.
fn space_of(kind: Kind, nodes: usize, rows: usize, edges: Vec<Edge>) -> Space {
    Space::from_edges(kind, nodes, rows, edges, Default::default()).unwrap()
}

fn random_space(rng: &mut Rng) -> Space {
    let (kind, nodes) = [(Kind::Undirected, 7), (Kind::Directed, 5), (Kind::Bipartite, 9)][rng.below(3)];
    let (rows, density) = (4, 0.25 + 0.5 * rng.unit());
    let pairs = (0..nodes).flat_map(|u| (0..nodes).map(move |v| (u, v))).filter(|&(u, v)| match kind {
        Kind::Undirected => u < v,
        Kind::Directed => u != v,
        _ => u < rows && v >= rows,
    });
    space_of(kind, nodes as usize, rows as usize, pairs.filter(|_| rng.unit() < density).collect())
}

/// For each of some spaces: the advice, or that from the runs alone, over the exact length from the worst start.
fn ratios(name: &str, spaces: usize, by_runs_alone: bool) -> Vec<(f64, String)> {
    let (mixing, mut rng) = (mixing(name, None), Rng::new(seed()));
    let ratio = |space: Space| {
        let analyser = ChainAnalyser::new().max_work(Budget::QUICK.work);
        let exact =
            analyser.run(mixing.sampler.chain?, &space).ok()?.swaps_per_edge.filter(|&exact| exact > 0.0)?;
        let driver = &mut Driver::new(seed());
        let report = if by_runs_alone {
            mixing.measure(&Plan::new(&space), driver)
        } else {
            mixing.run_with(&space, driver)
        };
        let report = report.unwrap();
        Some((report.recommended_swaps_per_edge.unwrap_or(0.0) / exact, space.to_string()))
    };
    let mut ratios: Vec<_> =
        std::iter::repeat_with(|| random_space(&mut rng)).filter_map(ratio).take(spaces).collect();
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    ratios
}

#[test]
fn the_runs_alone_advise_at_least_the_exact_length() {
    let ratios = ratios("switching-triangle", 60, true);
    assert!(ratios[0].0 >= 1.0 && ratios[30].0 < 5.0, "{ratios:?}");
}

#[test]
#[ignore = "takes a minute; run it with `make calibration`"]
fn error_rates_hold_for_the_advice_on_1000_spaces() {
    // No rate is calculated for curveball, so its runs alone can fall short and the exact length must step in.
    for (name, spaces, by_runs_alone) in [("switching-triangle", 1000, true), ("curveball", 200, false)] {
        let ratios = ratios(name, spaces, by_runs_alone);
        println!(
            "{name}: least {:?}, median {:.2}, greatest {:?}",
            &ratios[..3],
            ratios[spaces / 2].0,
            ratios[spaces - 1]
        );
        assert!(ratios[0].0 >= 1.0);
    }
}

#[test]
fn a_tiny_space_never_gets_less_than_its_exact_length() {
    let space = "undirected:4,2,6,3,4,3,6".parse().unwrap();
    let report = mixing("switching-triangle", None).run_with(&space, &mut Driver::new(seed())).unwrap();
    assert!(report.recommended_swaps_per_edge >= Some(27.3) && report.exact_swaps_per_edge.is_some());
}

/// A half-full matrix, two rows that fill its columns, and a checkerboard that only those rows have.
#[test]
fn one_slow_checkerboard_is_found_and_named() {
    let mut rng = Rng::new(seed());
    let cells = (0..22).flat_map(|row| (22..42).map(move |column| (row, column)));
    let mut edges: Vec<Edge> = cells.filter(|cell| cell.0 >= 20 || rng.unit() < 0.5).collect();
    edges.extend([(20, 42), (21, 43)]);
    // Two of the m² proposals turn the checkerboard, so its cells are e^(−4Q/m)/2 from their share.
    let needed = edges.len() as f64 / 4.0 * 50f64.ln();
    let space = space_of(Kind::Bipartite, 44, 22, edges);
    let report = mixing("switching-triangle", None).run_with(&space, &mut Driver::new(seed())).unwrap();
    let advice = report.recommended_swaps_per_edge.unwrap();
    assert!((needed..10.0 * needed).contains(&advice), "{advice} against {needed}");
    let mut named: Vec<Edge> = report.slow_edges.iter().take(2).map(|slow| slow.edge).collect();
    named.sort_unstable();
    assert_eq!(named, [(20, 42), (21, 43)]);

    let short = mixing("switching-triangle", Some(40.0)).run_with(&space, &mut Driver::new(seed())).unwrap();
    assert_eq!((short.status, short.recommended_swaps_per_edge), (MixingStatus::NotSettled, None));
}

#[test]
fn rates_follow_the_legal_swaps() {
    let of = |spec: &str| {
        let space: Space = spec.parse().unwrap();
        swap_rates::rates(&space, space.start(), &mut Rng::new(1))
            .into_iter()
            .map(Option::unwrap)
            .collect::<Vec<_>>()
    };
    // Two of three partners; both ways round the other edge; only the reversal; none in a star.
    assert_eq!(of("bipartite:1x3/1x3"), [4.0 / 3.0; 3]);
    assert_eq!(of("undirected:1x4"), [1.0; 2]);
    assert_eq!(of("directed:1x3/1x3"), [2.0 / 3.0; 3]);
    assert_eq!(of("undirected:3,1x3"), [0.0; 3]);
}

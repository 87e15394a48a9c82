//! `auto`: what it picks, and that its lengths are enough.

use fairdraw::null::{NullTest, Statistic};
use fairdraw::{ChoiceReason, Edge, Kind, Memory, Options, Sampling, Space};

use crate::{seed, space};

/// Two rows that share all their 500 columns, and 3,000 lone edges.
pub fn two_hubs() -> Space {
    let hubs = (0..1_000).map(|edge| (edge % 2, 3_002 + edge / 2));
    let edges = hubs.chain((2..3_002).map(|row| (row, 3_500 + row))).collect();
    Space::from_edges(Kind::Bipartite, 6_502, 3_002, edges, Options::default()).unwrap()
}

/// The pairs of columns that the two hubs share.
pub fn bi_fans() -> Statistic<'static> {
    Statistic::new("bi-fan", |edges: &[Edge]| {
        let shared =
            edges[..500].iter().filter(|edge| edges[500..1_000].binary_search(&(1, edge.1)).is_ok()).count();
        (shared * shared.saturating_sub(1) / 2) as f64
    })
}

/// The mean is that of an independent sampler, to the nearest whole number.
#[test]
fn two_hubs_among_lone_edges_get_their_true_mean() {
    let report = NullTest::new(&two_hubs()).samples(400).seed(seed()).run(&bi_fans()).unwrap();
    let result = &report.results[0];
    assert!((result.mean - 142.0).abs() < 5.0 * result.mean_se + 0.5 && result.mean_se < 5.0, "{result:?}");
}

#[test]
fn each_sort_of_space_gets_its_own_sampler() {
    for (spec, sampler) in [
        ("undirected:2x6", "exact"),
        ("mutual:1x5/1x5/0x5", "exact"),
        ("gnp:300,0.1", "exact"),
        ("undirected:3x400+loops+multi+stubs", "exact"),
        ("bipartite:500x4/400x5+multi+stubs", "patefield"),
        ("bipartite:500x4/400x5+multi", "heat-bath"),
        ("undirected:3x400+loops", "double-edge-swap"),
        ("undirected:3x400", "switching-triangle"),
        ("bipartite:180x40/36x200", "curveball"),
    ] {
        let choice = Sampling::new(&space(spec), 1).seed(seed()).choose_sampler().unwrap();
        let reason =
            if choice.swaps_per_edge.is_some() { ChoiceReason::Measured } else { ChoiceReason::Exact };
        assert_eq!((&choice.sampler[..], choice.reason), (sampler, reason), "{spec}");
    }
}

/// An edge of a large sparse graph is in two swaps for each unit of length, so fewer than 0.01 of E are left after
/// ln(100·E)/2. The pilot's lengths are 4, 6, 8, 12 and so on, and it may stop one step early or two late.
#[test]
fn a_sparse_graph_gets_the_length_that_theory_asks_for() {
    let length = Sampling::new(&space("undirected:3x6000"), 1)
        .seed(seed())
        .choose_sampler()
        .unwrap()
        .swaps_per_edge
        .unwrap();
    let needed = (100.0 * 9_000f64).ln() / 2.0;
    assert!((needed / 1.5..needed * 2.5).contains(&length), "{length}");
}

/// Row 0 has every column but one, which is then equally likely to be any of the 600, as all are alike. Only its one gap can
/// be swapped into, and the small rows do the same among themselves far faster.
#[test]
fn the_one_gap_of_a_full_row_is_moved() {
    let edges =
        (1..600).map(|column| (0, 602 + column)).chain((1..602).map(|row| (row, 602 + (row - 1) % 600)));
    let network =
        Space::from_edges(Kind::Bipartite, 1_202, 602, edges.collect(), Options::default()).unwrap();
    let at_home = Statistic::new("gap at home", |edges| f64::from(edges[0] != (0, 602)));
    let report = NullTest::new(&network).samples(200).seed(seed()).run(&at_home).unwrap();
    // Nine or more of 200 draws at a chance of 1/600 come less than once in a billion runs.
    assert!(report.results[0].mean < 9.0 / 200.0, "{:?}", report.choice);
}

/// Two hubs begin with no edge between them, and then gain edges a few at a time. With k of them, each has 400 − k of the 800
/// leaves, and the other 2k leaves are paired.
#[test]
fn a_count_that_drifts_slowly_gets_to_its_level() {
    const DRAWS: u64 = 100;
    let (mut options, ln_factorial) =
        (Options::default(), |n: u32| (1..=n).map(|k| f64::from(k).ln()).sum::<f64>());
    options.multi = true;
    let network =
        Space::from_edges(Kind::Undirected, 802, 0, (2..802).map(|leaf| (leaf % 2, leaf)).collect(), options)
            .unwrap();
    let ln_graphs = |k: u32| -2.0 * ln_factorial(400 - k) - ln_factorial(k) - f64::from(k) * 2f64.ln();
    let weights = || (0..=400).map(|k| (f64::from(k), (ln_graphs(k) - ln_graphs(370)).exp()));
    let moment = |power| {
        weights().map(|(k, weight)| k.powi(power) * weight).sum::<f64>()
            / weights().map(|it| it.1).sum::<f64>()
    };
    let sampling = Sampling::new(&network, DRAWS).seed(seed());
    let sampler = sampling.choose_sampler().unwrap().build().unwrap();
    let counts = sampling
        .sampler(&*sampler)
        .map(|edges| edges.iter().filter(|edge| edge.0 + edge.1 == 1).count())
        .unwrap();
    let mean = counts.iter().map(|count| count.0 as f64).sum::<f64>() / DRAWS as f64;
    let error = ((moment(2) - moment(1).powi(2)) / DRAWS as f64).sqrt();
    assert!((mean - moment(1)).abs() < 5.0 * error, "{mean} against {} ± {error}", moment(1));
}

/// The law keeps the edges among 30 of the nodes, where one proposal in 300 finds a free pair.
#[test]
fn a_chain_that_is_too_slow_for_the_pilot_is_said_to_be() {
    let inside = |edges: &[Edge]| 12.0 * edges.iter().filter(|edge| edge.1 < 30).count() as f64;
    let law = space("gnm:300,300").tilted("edges among the first 30", inside).unwrap();
    let report = NullTest::new(&law).samples(4).seed(seed()).run(&Statistic::motifs(&law)).unwrap();
    assert_eq!((report.choice.unwrap().reason, report.memory), (ChoiceReason::Longest, Some(Memory::Pilot)));
    assert!(report.warnings[0].contains("several times as many swaps"));
}

#[test]
fn naming_the_choice_gives_the_same_result() {
    let network = Space::with_start(
        space("undirected:3x400").degrees().clone(),
        space("undirected:3x400").start().to_vec(),
    )
    .unwrap();
    let (test, triads) = (NullTest::new(&network).samples(64).seed(seed()), Statistic::motifs(&network));
    let auto = test.run(&triads).unwrap();
    let choice = auto.choice.clone().unwrap();
    assert_eq!(test.clone().sampler(&*choice.build().unwrap()).run(&triads).unwrap().results, auto.results);
    assert_eq!(test.choice(choice).run(&triads).unwrap(), auto);
}

//! Two generators against each other, and one against its symmetry.

use fairdraw::report::Report;
use fairdraw::{Diff, DiffReport, Edge, Error, Generated, Generator, Rng, SamplerError, Symmetry, Verdict};

use crate::seed;

fn diff() -> Diff<'static> {
    Diff::new().samples(1_024).alpha(1e-5).seed(seed())
}

fn differs(a: impl Generator, b: impl Generator) -> DiffReport {
    let report = diff().run(&a, &b).unwrap();
    assert_eq!(report.verdict, Verdict::Differs, "{report}");
    report
}

fn gnp(nodes: u32, p: f64) -> impl Fn(&mut Rng) -> Generated + Sync + Copy {
    move |rng| {
        let pairs = (0..nodes).flat_map(|v| (0..v).map(move |u| (u, v)));
        Generated::undirected(nodes as usize, pairs.filter(|_| rng.unit() < p).collect())
    }
}

/// Barabási and Albert's model from a path of three nodes, whose degrees count `times` over.
fn attachment(nodes: u32, times: usize) -> impl Fn(&mut Rng) -> Vec<Edge> + Sync + Copy {
    move |rng| {
        let (mut edges, mut ends) = (vec![(0, 1), (1, 2)], [0, 1, 1, 2].repeat(times));
        for v in 3..nodes {
            let first = ends[rng.below(ends.len())];
            let second =
                std::iter::repeat_with(|| ends[rng.below(ends.len())]).find(|&end| end != first).unwrap();
            edges.extend([(first, v), (second, v)]);
            ends.extend([first, second, v, v]);
        }
        edges
    }
}

#[test]
fn two_ways_to_one_law_pass_and_say_what_would_have_been_caught() {
    let backwards = |rng: &mut Rng| -> Vec<Edge> {
        (0..20).rev().flat_map(|v| (0..v).map(move |u| (v, u))).filter(|_| rng.below(10) == 0).collect()
    };
    let report = diff().run(&gnp(20, 0.1), &backwards).unwrap();
    assert_eq!((report.verdict, report.samples), (Verdict::Pass, 1_024), "{report}");
    // No test can do better than one that knows the statistic: (4.42 + 1.28)·√(2/1024) at this alpha.
    assert!((0.25..1.0).contains(&report.detectable_shift.unwrap()), "{report}");
    assert!(report.message().contains("standard deviations in any statistic"));
}

#[test]
fn a_difference_is_told_with_its_two_means() {
    let report = differs(attachment(200, 2), attachment(200, 1));
    let middle = report.differences.iter().find(|it| it.name == "the degree of node 1").unwrap();
    assert!(middle.mean[0] > middle.mean[1], "{report}");
    assert_eq!(report.only_numbering, Some(false));
    assert!(report.html().contains("<svg"));
}

#[test]
fn equal_means_do_not_hide_another_spread() {
    // A pair's coin is shared with its neighbour in the list, which doubles the variance of the number of edges.
    let shared = |rng: &mut Rng| {
        let mut pairs: Vec<Edge> = (0..40).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
        rng.shuffle(&mut pairs);
        Generated::undirected(40, pairs.chunks(2).filter(|_| rng.unit() < 0.1).flatten().copied().collect())
    };
    assert!(differs(shared, gnp(40, 0.1)).differences[0].in_spread);
    let seldom_empty = |rng: &mut Rng| gnp(40, if rng.below(12) == 0 { 0.0 } else { 0.1 })(rng);
    differs(seldom_empty, gnp(40, 0.1));
}

#[test]
fn a_small_change_in_every_pair_is_found_by_the_learnt_score() {
    // The signs follow no pattern of nodes, and no one pair is off by more than 3 standard errors.
    let ripple = |rng: &mut Rng| {
        let mut signs = Rng::new(7);
        let pairs = (0..50).flat_map(|v| (0..v).map(move |u| (u, v)));
        Generated::undirected(
            50,
            pairs.filter(|_| rng.unit() < if signs.below(2) == 0 { 0.475 } else { 0.525 }).collect(),
        )
    };
    assert!(differs(ripple, gnp(50, 0.5)).differences.iter().any(|difference| difference.is_learnt));
}

#[test]
fn a_generator_with_few_seeds_differs() {
    differs(|rng: &mut Rng| gnp(60, 0.05)(&mut Rng::new(rng.below(1 << 10) as u64)), gnp(60, 0.05));
}

#[test]
fn a_weak_low_bit_shows_on_a_large_graph() {
    // In one edge of ten the two ends share their last bit, which leaves every node its degree.
    let edges = |one_in: usize| {
        move |rng: &mut Rng| -> Vec<Edge> {
            let mut edge =
                |[u, v, coin]: [usize; 3]| (u as u32, if coin == 0 { v & !1 | u & 1 } else { v } as u32);
            (0..5_000)
                .map(|_| [20_000, 20_000, one_in].map(|bound| rng.below(bound)))
                .map(&mut edge)
                .collect()
        }
    };
    let report = diff().samples(64).directed(false).run(&edges(10), &edges(1 << 30)).unwrap();
    assert!(
        report.differences.iter().any(|difference| difference.name.contains("an odd and an even node")),
        "{report}"
    );
}

#[test]
fn shapes_with_equal_degrees_are_told_apart() {
    let cycle = |offset: u32, size: u32| (0..size).map(move |v| (offset + v, offset + (v + 1) % size));
    let two_cycles = |first: u32| {
        move |_: &mut Rng| -> Vec<Edge> { cycle(0, first).chain(cycle(first, 12 - first)).collect() }
    };
    let report = diff().labelled(false).run(&two_cycles(5), &two_cycles(6)).unwrap();
    assert!(report.differences.iter().any(|difference| difference.topic == "shapes"), "{report}");
    diff().labelled(false).assert_same_law(two_cycles(5), two_cycles(7));
}

#[test]
fn another_numbering_is_called_that_and_can_be_ignored() {
    let reversed = |rng: &mut Rng| -> Vec<Edge> {
        attachment(30, 1)(rng).into_iter().map(|(u, v)| (29 - u, 29 - v)).collect()
    };
    let report = differs(attachment(30, 1), reversed);
    assert!(
        report.only_numbering == Some(true)
            && report.samples < report.drawn
            && report.detectable_shift.is_some(),
        "{report}"
    );
    let first_degree = |graph: &Generated| graph.edges.iter().filter(|edge| edge.0 == 0).count() as f64;
    diff().labelled(false).statistic("first", first_degree).assert_same_law(attachment(30, 1), reversed);
}

#[test]
fn numbers_that_are_no_nodes_change_no_shape() {
    let from_1 = |rng: &mut Rng| -> Vec<Edge> {
        gnp(9, 0.15)(rng).edges.iter().map(|&(u, v)| (u + 1, v + 1)).collect()
    };
    let stated = |rng: &mut Rng| {
        let mut graph = Generated::undirected(10, from_1(rng));
        graph.unused = 1;
        graph
    };
    diff().labelled(false).assert_same_law(from_1, gnp(9, 0.15));
    assert_eq!(differs(stated, gnp(9, 0.15)).only_numbering, Some(true));
    assert!(diff().run_symmetry(&from_1, &Symmetry::new().alike(10..13)).is_err());
}

#[test]
fn directions_and_nodes_count_where_they_are_stated() {
    let path = |_: &mut Rng| Generated::directed(3, vec![(0, 1), (1, 2)]);
    differs(path, |_: &mut Rng| Generated::directed(3, vec![(1, 0), (2, 1)]));
    differs(path, |_: &mut Rng| vec![(1, 0), (2, 1)]);
    differs(path, |_: &mut Rng| Generated::undirected(3, vec![(0, 1), (1, 2)]));
    differs(path, |_: &mut Rng| Generated::directed(4, vec![(0, 1), (1, 2)]));
    diff().assert_same_law(
        |_: &mut Rng| Generated::matrix(5, vec![(0, 1), (1, 0)]),
        |_: &mut Rng| vec![(1, 0)],
    );
    let bare = diff().run(&|_: &mut Rng| vec![(0, 1)], &|_: &mut Rng| vec![(1, 0)]).unwrap();
    assert_eq!((bare.verdict, bare.assumed_directed), (Verdict::Pass, Some(false)));
}

#[test]
fn a_statistic_of_ones_own_is_compared_too() {
    // The parity of the number of edges, which no built-in statistic follows.
    let even = |rng: &mut Rng| {
        std::iter::repeat_with(|| gnp(30, 0.3)(rng)).find(|graph| graph.edges.len() % 2 == 0).unwrap()
    };
    let report = diff()
        .statistic("the parity", |graph| (graph.edges.len() % 2) as f64)
        .run(&even, &gnp(30, 0.3))
        .unwrap();
    assert!(report.message().starts_with("the parity is 0 in A"), "{report}");
    let error = diff().statistic("f", |_| f64::NAN).run(&even, &even).unwrap_err();
    assert!(error.to_string().contains("`f` gave NaN"), "{error}");
}

#[test]
fn of_several_settings_the_smallest_that_differs_leads() {
    let (large, small, same) = ([gnp(30, 0.1), gnp(30, 0.3)], [gnp(8, 0.1), gnp(8, 0.3)], gnp(4, 0.1));
    let report = diff()
        .run_settings(&[("30", &large[0], &large[1]), ("8", &small[0], &small[1]), ("4", &same, &same)])
        .unwrap();
    let verdicts: Vec<Verdict> = report.settings.iter().map(|setting| setting.verdict).collect();
    assert_eq!(
        (&report.setting[..], &verdicts[..]),
        ("8", &[Verdict::Differs, Verdict::Differs, Verdict::Pass][..])
    );
}

#[test]
fn a_symmetry_is_tested_by_renumbering() {
    let verdict = |symmetry: Symmetry| diff().run_symmetry(&attachment(20, 1), &symmetry).unwrap().verdict;
    assert_eq!(
        [verdict(Symmetry::new().alike([0, 2])), verdict(Symmetry::new().alike(0..3))],
        [Verdict::Pass, Verdict::Differs]
    );
    // A moved edge of a ring keeps the node before it, which a rotation respects and a reflection does not.
    let ring = |rng: &mut Rng| {
        Generated::directed(
            12,
            (0..12)
                .map(|u| (u, if rng.below(4) == 0 { rng.below(12) as u32 } else { (u + 1) % 12 }))
                .collect(),
        )
    };
    let rotation = Symmetry::new().permutation((1..12).chain([0]));
    diff().assert_symmetric(ring, &rotation);
    assert_eq!(
        diff().run_symmetry(&ring, &rotation.permutation((0..12).rev())).unwrap().verdict,
        Verdict::Differs
    );
    for (symmetry, cause) in [
        (Symmetry::new().alike([3]), "needs two nodes"),
        (Symmetry::new().alike([3, 4, 3]), "named twice"),
        (Symmetry::new().permutation([1, 2]), "no permutation"),
        (Symmetry::new().alike([0, 12]), "the graphs have 12 nodes"),
    ] {
        assert!(diff().run_symmetry(&ring, &symmetry).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn too_few_draws_are_no_pass_and_a_crash_is_an_error() {
    for samples in [0, 1, 20] {
        assert_eq!(
            diff().samples(samples).run(&gnp(9, 0.1), &gnp(9, 0.9)).unwrap().verdict,
            Verdict::Inconclusive
        );
    }
    let broken = |_: &mut Rng| -> Vec<Edge> { std::panic::resume_unwind(Box::new("no licence")) };
    assert!(
        matches!(diff().run(&gnp(9, 0.1), &broken), Err(Error::Sampler(SamplerError::Crashed(text))) if text.contains("no licence"))
    );
    assert!(matches!(diff().run(&gnp(9, 0.1), &|_: &mut Rng| vec![(0, u32::MAX)]), Err(Error::Limit { .. })));
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let run = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| differs(attachment(40, 3), attachment(40, 1)))
    };
    assert_eq!(run(1), run(5));
}

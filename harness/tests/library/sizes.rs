//! Faults that show only at size, and samplers that cannot reach it.

use std::collections::HashSet;

use fairdraw::samplers::{Curveball, Matching, Switching};
use fairdraw::{
    Audit, AuditReport, Batch, Battery, Cause, Degrees, Edge, Kind, Method, Rng, Sampler, SamplerError,
    Space, Verdict,
};

use crate::planted::Stateful;
use crate::{seed, space};

/// A chain for undirected and bipartite graphs of any size, with room for slips.
#[derive(Clone, Copy)]
struct Shuffler {
    steps: fn(usize) -> usize,
    index: fn(usize) -> usize,
    key: Key,
    /// Whether the edge with this key is never made.
    shuns: fn(u64) -> bool,
}

type Key = fn(u64, u64) -> u64;

const SOUND: Shuffler =
    Shuffler { steps: |edges| 20 * edges, index: |index| index, key: |u, v| u << 32 | v, shuns: |_| false };

impl Shuffler {
    fn draw(self, space: &Space, rng: &mut Rng) -> Vec<Edge> {
        let key = |(u, v): Edge| (self.key)(u.min(v).into(), u.max(v).into());
        let mut edges = space.start().to_vec();
        let mut present: rustc_hash::FxHashSet<u64> = edges.iter().copied().map(key).collect();
        for _ in 0..(self.steps)(edges.len()) {
            let [i, j] = [(); 2].map(|()| (self.index)(rng.below(edges.len())));
            let ((a, b), (c, d)) = (edges[i], edges[j]);
            let (c, d) = if space.kind() == Kind::Undirected && rng.below(2) == 1 { (d, c) } else { (c, d) };
            let is_free = |edge| !present.contains(&key(edge)) && !(self.shuns)(key(edge));
            if a != d && c != b && is_free((a, d)) && is_free((c, b)) {
                [edges[i], edges[j]].into_iter().for_each(|old| _ = present.remove(&key(old)));
                (edges[i], edges[j]) = ((a, d), (c, b));
                present.extend([edges[i], edges[j]].map(key));
            }
        }
        edges
    }

    fn audit(self, battery: Battery, kind: Kind) -> AuditReport {
        let audit = Audit::new().battery(battery).kinds(&[kind]).samples(2_000).seed(seed());
        audit.run(&|space: &Space, rng: &mut Rng| self.draw(space, rng)).unwrap()
    }
}

#[track_caller]
fn assert_only_size_shows(report: &AuditReport, cause: Cause) {
    let small_pass = report.spaces.iter().all(|space| space.large || space.verdict == Verdict::Pass);
    assert!(small_pass && report.verdict.is_failure() && report.cause == Some(cause), "{report}");
}

#[test]
fn a_sound_chain_passes_and_the_pass_names_its_largest_space() {
    let report = SOUND.audit(Battery::Standard, Kind::Undirected);
    assert_eq!(
        (report.verdict, report.largest_tested.map(|size| size.edges)),
        (Verdict::Pass, Some(100_000))
    );
    assert!(report.to_string().contains("100,000 edges"));
}

#[test]
fn a_fixed_number_of_steps() {
    let thousand = Shuffler { steps: |_| 1_000, ..SOUND };
    assert_only_size_shows(&thousand.audit(Battery::Standard, Kind::Undirected), Cause::TooFewSteps);
    let capped = Shuffler { steps: |edges| (100 * edges).min(10_000), ..SOUND };
    assert_only_size_shows(&capped.audit(Battery::Standard, Kind::Bipartite), Cause::TooFewSteps);
}

#[test]
fn an_edge_index_in_too_few_bits() {
    let byte = Shuffler { index: |index| usize::from(index as u8), ..SOUND };
    assert_only_size_shows(&byte.audit(Battery::Quick, Kind::Undirected), Cause::StuckEdges);
    let twelve_bits = Shuffler { index: |index| index % 4096, ..SOUND };
    assert_only_size_shows(&twelve_bits.audit(Battery::Standard, Kind::Bipartite), Cause::StuckEdges);
}

#[test]
fn edge_keys_that_collide() {
    let keys: [(Key, Battery); 3] = [
        (|u, v| u * 32 + v, Battery::Quick),
        (|u, v| u << 8 | v, Battery::Quick),
        (|u, v| u * 1000 + v, Battery::Standard),
    ];
    for (key, battery) in keys {
        let report = Shuffler { key, ..SOUND }.audit(battery, Kind::Undirected);
        assert!(report.verdict.is_failure(), "{report}");
        assert!(report.spaces.iter().all(|space| space.large || space.verdict == Verdict::Pass), "{report}");
    }
    assert_only_size_shows(
        &Shuffler { key: keys[0].0, ..SOUND }.audit(Battery::Quick, Kind::Bipartite),
        Cause::NodeNumbers,
    );
    // No spread space is built for this base.
    let odd_base = Shuffler { key: |u, v| u * 53 + v, ..SOUND }.audit(Battery::Standard, Kind::Undirected);
    assert!(odd_base.verdict.is_failure(), "{odd_base}");
}

#[test]
fn pairs_that_are_never_joined_and_follow_no_pattern() {
    let shuns = |key: u64| Rng::new(key).below(10) == 0;
    let sampler = |space: &Space, rng: &mut Rng| {
        if space.edges() < 100 { SOUND } else { Shuffler { shuns, ..SOUND } }.draw(space, rng)
    };
    let audit =
        Audit::new().battery(Battery::Standard).kinds(&[Kind::Undirected]).max_nodes(400).samples(2_000);
    let report = audit.seed(seed()).run(&sampler).unwrap();
    assert_eq!((report.verdict, report.cause), (Verdict::Biased, None), "{report}");
}

/// A chain on lists of neighbours, which searches only so many of them, and refuses some swaps between hubs.
fn on_lists(searched: usize, spared: f64) -> impl Fn(&Space, &mut Rng) -> Vec<Edge> + Sync {
    move |space, rng| {
        let (mut edges, mut lists) = (space.start().to_vec(), vec![Vec::new(); space.nodes()]);
        edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).for_each(|(u, v)| lists[u as usize].push(v));
        for _ in 0..20 * edges.len() {
            let [i, j] = [(); 2].map(|()| rng.below(edges.len()));
            let ((a, b), (c, d)) = (edges[i], edges[j]);
            let (c, d) = if rng.below(2) == 1 { (d, c) } else { (c, d) };
            let mut is_refused = |u: u32, v: u32| {
                let [of_u, of_v]: [&Vec<u32>; 2] = [&lists[u as usize], &lists[v as usize]];
                let is_spared = of_u.len().min(of_v.len()) > 12 && rng.unit() < spared;
                u == v || is_spared || of_u.iter().take(searched).any(|&w| w == v)
            };
            if i != j && !is_refused(a, d) && !is_refused(c, b) {
                for (node, old, new) in [(a, b, d), (d, c, a), (c, d, b), (b, a, c)] {
                    *lists[node as usize].iter_mut().find(|other| **other == old).unwrap() = new;
                }
                (edges[i], edges[j]) = ((a, d), (c, b));
            }
        }
        edges
    }
}

#[test]
fn slips_that_show_only_at_hubs() {
    let audit = |battery, searched, spared| {
        let audit = Audit::new().battery(battery).kinds(&[Kind::Undirected]).max_nodes(400).samples(2_000);
        audit.seed(seed()).run(&on_lists(searched, spared)).unwrap()
    };
    let sound = audit(Battery::Standard, usize::MAX, 0.0);
    assert_eq!((sound.verdict, sound.largest_degree_tested), (Verdict::Pass, Some(120)), "{sound}");
    assert_eq!(audit(Battery::Quick, 8, 0.0).verdict, Verdict::Invalid);
    assert_eq!(audit(Battery::Standard, 32, 0.0).verdict, Verdict::Invalid);
    assert_eq!(audit(Battery::Standard, usize::MAX, 0.3).verdict, Verdict::Biased);
}

/// Pairs the stubs at random; `None` at the first clash.
fn pairing(space: &Space, rng: &mut Rng) -> Option<Vec<Edge>> {
    let mut stubs: Vec<u32> = space.start().iter().flat_map(|&(u, v)| [u, v]).collect();
    let mut edges = HashSet::new();
    while !stubs.is_empty() {
        let [u, v] = [(); 2].map(|()| stubs.swap_remove(rng.below(stubs.len())));
        (u != v && edges.insert((u.min(v), u.max(v)))).then_some(())?;
    }
    Some(edges.into_iter().collect())
}

#[test]
fn restarting_and_then_falling_back_on_redrawing() {
    let sampler = Stateful(|space: &Space, rng: &mut Rng, batch: &mut Batch<'_>| {
        while batch.remaining() > 0 {
            match (0..1000).find_map(|_| pairing(space, rng)) {
                Some(edges) => batch.push(&edges),
                None => batch.push(&redrawn(space, rng)),
            }
        }
    });
    let audit = Audit::new().battery(Battery::Deep).kinds(&[Kind::Undirected]).max_nodes(40).samples(8_000);
    assert_only_size_shows(&audit.seed(seed()).run(&sampler).unwrap(), Cause::RedrawsClashes);
}

/// Joins stubs, draws a pair again after a clash, and starts again only at a dead end.
fn redrawn(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    loop {
        let mut stubs: Vec<u32> = space.start().iter().flat_map(|&(u, v)| [u, v]).collect();
        let (mut edges, mut misses) = (Vec::new(), 0);
        while !stubs.is_empty() && misses < 200 {
            let [u, v] = [(); 2].map(|()| stubs.swap_remove(rng.below(stubs.len())));
            if u == v || edges.contains(&(u.min(v), u.max(v))) {
                stubs.extend([u, v]);
                misses += 1;
            } else {
                edges.push((u.min(v), u.max(v)));
                misses = 0;
            }
        }
        if stubs.is_empty() {
            return edges;
        }
    }
}

fn random_graph(nodes: u32, edges: usize) -> Space {
    let (mut rng, mut start, mut degree) = (Rng::new(seed()), Vec::new(), vec![0; nodes as usize]);
    while start.len() < edges {
        let [u, v] = [(); 2].map(|()| rng.below(nodes as usize) as u32);
        if u < v && !start.contains(&(u, v)) {
            start.push((u, v));
            [u, v].into_iter().for_each(|end| degree[end as usize] += 1);
        }
    }
    Space::with_start(Degrees::Undirected { degree }, start).unwrap()
}

#[test]
fn a_memory_of_the_start_is_found_even_in_one_draw() {
    let network = random_graph(1_000, 1_000);
    let verdict = |swaps_per_edge, samples| {
        let sampler = Switching::new().swaps_per_edge(swaps_per_edge).unwrap();
        let report = Audit::new().space(network.clone()).samples(samples).seed(seed()).run(&sampler).unwrap();
        (report.verdict, report.cause)
    };
    assert_eq!(verdict(0.0, 100), (Verdict::Unreachable, Some(Cause::TooFewSteps)));
    assert_eq!(verdict(1.0, 100), (Verdict::Biased, Some(Cause::TooFewSteps)));
    assert_eq!(verdict(2.0, 100), (Verdict::Biased, Some(Cause::TooFewSteps)));
    assert_eq!(verdict(0.0, 1), (Verdict::Biased, Some(Cause::TooFewSteps)));
    assert_eq!([verdict(20.0, 1), verdict(20.0, 100)], [(Verdict::Pass, None); 2]);
}

#[test]
fn only_even_permutations() {
    let even = |_: &Space, rng: &mut Rng| {
        let mut columns: Vec<u32> = (30..60).collect();
        // Each place is exchanged with itself or an earlier one, and the last exchange evens their number.
        let moves =
            (1..30).map(|last| (last, rng.below(last + 1))).filter(|(a, b)| a != b).collect::<Vec<_>>();
        moves.iter().chain((moves.len() % 2 == 1).then_some(&(0, 1))).for_each(|&(a, b)| columns.swap(a, b));
        (0..).zip(columns).collect::<Vec<Edge>>()
    };
    let audit = Audit::new().space(space("bipartite:1x30/1x30")).samples(2_000).seed(seed());
    let report = audit.run(&even).unwrap();
    assert_eq!((report.verdict, report.cause), (Verdict::Biased, Some(Cause::Parity)), "{report}");
    // A figure for bins of ranks is never set in the table as one for graphs.
    let sound = audit.run(&Curveball::new()).unwrap();
    assert_eq!((sound.verdict, sound.spaces[0].method), (Verdict::Pass, Some(Method::Counted)));
    assert!(!sound.to_string().contains("total variation"), "{sound}");
}

#[test]
fn a_gross_bias_on_thousands_of_edges_is_found_in_a_few_draws() {
    let sampler = |space: &Space, rng: &mut Rng| {
        // The two halves of the edges never meet.
        let mut edges = space.start().to_vec();
        for half in edges.chunks_mut(2_500) {
            (1..half.len()).for_each(|last| {
                let other = rng.below(last + 1);
                (half[last].1, half[other].1) = (half[other].1, half[last].1);
            });
        }
        edges
    };
    let report =
        Audit::new().space(space("bipartite:1x5000/1x5000")).samples(4).seed(seed()).run(&sampler).unwrap();
    assert_eq!((report.verdict, report.cause), (Verdict::Biased, Some(Cause::NodeNumbers)), "{report}");
}

#[test]
fn redrawing_clashes_is_found_among_hubs() {
    let audit = Audit::new().space(space("undirected:17,16,12,10,9,6,6,5x3,4x6,3x6,2x11,1")).samples(1_000);
    let report = audit.seed(seed()).run(&Matching::new()).unwrap();
    assert_eq!((report.verdict, report.cause), (Verdict::Biased, Some(Cause::RedrawsClashes)), "{report}");
}

/// Sound on small spaces. On others it does what it is given.
struct SmallOnly(fn(&Space, &mut Rng) -> Result<Vec<Edge>, SamplerError>);

impl Sampler for SmallOnly {
    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        while batch.remaining() > 0 {
            batch.push(&if space.edges() < 100 { SOUND.draw(space, rng) } else { self.0(space, rng)? });
        }
        Ok(())
    }
}

#[test]
fn a_sampler_that_cannot_do_a_large_space_of_a_battery_passes_and_is_told_so() {
    let cases: [(SmallOnly, &str); 3] = [
        (SmallOnly(|_, _| Err(SamplerError::Unsupported("too big".into()))), "too big"),
        (SmallOnly(|_, _| Err(SamplerError::GaveUp("no luck".into()))), "no luck"),
        (
            SmallOnly(|_, rng| {
                loop {
                    rng.word();
                }
            }),
            "too slow",
        ),
    ];
    let audit = Audit::new().kinds(&[Kind::Undirected]).seed(seed()).threads(1);
    for (sampler, reason) in cases {
        let report = audit.run(&sampler).unwrap();
        let text = report.to_string();
        assert!(
            report.verdict == Verdict::Pass && text.contains("Not tested") && text.contains(reason),
            "{report}"
        );
        assert!(report.largest_tested.unwrap().edges < 100);
        assert!(report.untested().is_some_and(|notice| notice.contains(reason) && notice.contains("nodes")));
    }
    assert_eq!(audit.run(&SmallOnly(|_, _| Ok(Vec::new()))).unwrap().verdict, Verdict::Invalid);
}

#[test]
fn a_crash_fails_at_any_size_and_says_how_to_state_a_limit() {
    let with_table = |space: &Space, rng: &mut Rng| {
        let table = [[false; 256]; 256];
        assert!(space.start().iter().all(|&(u, v)| !table[u as usize][v as usize]));
        SOUND.draw(space, rng)
    };
    let audit = Audit::new().kinds(&[Kind::Undirected]).seed(seed());
    let report = audit.run(&with_table).unwrap();
    let text = report.brief().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(report.verdict, Verdict::Crashed);
    assert!(
        ["out of bounds", "max_nodes", "Unsupported", "GaveUp"].iter().all(|it| text.contains(it)),
        "{text}"
    );
    let limited = audit.max_nodes(256).run(&with_table).unwrap();
    assert_eq!((limited.verdict, limited.untested()), (Verdict::Pass, None));
}

/// Its 64 draws take longer than a sampler gets for its first.
#[test]
fn a_slow_sampler_that_keeps_drawing_gets_all_its_draws() {
    let slow = SmallOnly(|space, rng| {
        std::thread::sleep(std::time::Duration::from_millis(90));
        Ok(SOUND.draw(space, rng))
    });
    let report = Audit::new().kinds(&[Kind::Undirected]).seed(seed()).threads(1).run(&slow).unwrap();
    assert!(report.spaces.iter().any(|space| space.edges > 100 && space.samples == 64), "{report}");
    assert_eq!((report.verdict, report.untested()), (Verdict::Pass, None));
}

/// The test binary runs itself, so that its own runner captures what it can.
#[test]
fn a_gate_that_passes_shows_what_went_untested() {
    const NAME: &str = "sizes::a_gate_that_passes_shows_what_went_untested";
    if std::env::var_os("FAIRDRAW_INNER_TEST").is_some() {
        let declines = SmallOnly(|_, _| Err(SamplerError::Unsupported("too big for me".into())));
        return Audit::new().kinds(&[Kind::Undirected]).assert_uniform(declines);
    }
    let mut inner = std::process::Command::new(std::env::current_exe().unwrap());
    let output = inner
        .args(["--exact", NAME])
        .env("FAIRDRAW_INNER_TEST", "")
        .env_remove("RUST_TEST_NOCAPTURE")
        .output()
        .unwrap();
    let notice = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && notice.contains("too big for me") && notice.contains("sizes.rs"),
        "{notice}"
    );
}

#[test]
fn a_sampler_that_is_stuck_at_hubs_is_still_tested_on_larger_spaces() {
    let sampler = |space: &Space, rng: &mut Rng| {
        while matches!(space.degrees(), Degrees::Undirected { degree } if degree.contains(&70)) {
            std::thread::sleep(std::time::Duration::from_millis(100));
            _ = space.check(&[]);
        }
        SOUND.draw(space, rng)
    };
    let audit = Audit::new().battery(Battery::Standard).kinds(&[Kind::Undirected]).samples(2_000).threads(1);
    let report = audit.seed(seed()).run(&sampler).unwrap();
    let tested = (report.largest_tested.map(|size| size.edges), report.largest_degree_tested);
    assert_eq!((report.verdict, tested), (Verdict::Pass, (Some(100_000), Some(30))), "{report}");
}

#[test]
fn every_space_of_the_deep_battery_exists_and_max_nodes_leaves_out_the_larger() {
    let declines = SmallOnly(|_, _| Err(SamplerError::Unsupported(String::new())));
    let all = Audit::new().battery(Battery::Deep).looks(0).run(&declines).unwrap();
    for &kind in Kind::ALL {
        assert!(
            all.spaces
                .iter()
                .any(|space| space.kind == kind && space.edges >= 100_000 && space.nodes > 65_536)
        );
    }
    let few = Audit::new().battery(Battery::Deep).max_nodes(30).looks(0).run(&declines).unwrap();
    assert_eq!(few.spaces.len(), all.spaces.iter().filter(|space| space.nodes <= 30).count());
}

//! The null test: valid p-values from slow chains, honest errors from running ones, and shared work.

use std::collections::BTreeMap;

use fairdraw::null::{NullDraw, NullReport, NullTest, Statistic};
use fairdraw::samplers::{Curveball, Switching, Winners};
use fairdraw::{Batch, Edge, Listing, Rng, Sampler, SamplerError, Space};

use crate::{seed, space};

fn network(space: &Space, edges: Vec<Edge>) -> Space {
    Space::with_start(space.degrees().clone(), edges).unwrap()
}

/// The graphs that `sampler` draws from the start graph.
fn draws(sampler: &dyn Sampler, space: &Space, samples: u64, seed: u64) -> Vec<Vec<Edge>> {
    let draws = fairdraw::Sampling::new(space, samples).sampler(sampler).seed(seed).run().unwrap();
    draws.into_iter().map(|draw| draw.edges).collect()
}

/// A sum over the edges of numbers that look random, so that different graphs have no ties.
pub fn scrambled(edges: &[Edge]) -> f64 {
    edges.iter().map(|&(u, v)| Rng::new(u64::from(u) << 32 | u64::from(v)).unit()).sum()
}

/// Three steps leave most edges where they were. Drawing from the network itself must fail this test.
#[test]
fn p_is_uniform_when_the_chain_is_far_too_slow() {
    const NETWORKS: u64 = 2000;
    let (degrees, slow) = (space("undirected:2x12"), Switching::new().swaps_per_edge(0.25).unwrap());
    let statistic = Statistic::new("scrambled", scrambled);
    // For the ranks 1 to 20, how often p is at most rank/20: from the midpoint, and from the network.
    let (mut valid, mut naive) = ([0.0; 20], [0.0; 20]);
    for (run, edges) in (0..).zip(draws(&Switching::new(), &degrees, NETWORKS, seed())) {
        let (network, seed) = (network(&degrees, edges), seed() * NETWORKS + run + 1);
        let test = NullTest::new(&network).sampler(&slow).samples(19).seed(seed);
        let result = test.run(&statistic).unwrap().results.remove(0);
        // Ties are broken at random, which makes a valid p exactly uniform.
        let rank = |values: &[f64]| {
            let count = |wanted: fn(&f64, &f64) -> bool| {
                values.iter().filter(|value| wanted(value, &result.observed.unwrap())).count()
            };
            (count(f64::gt) + Rng::new(!seed).below(count(f64::eq) + 1), count(f64::ge))
        };
        assert!(result.p_above.unwrap() >= (1 + rank(&result.values).1) as f64 / 20.0 - 1e-12);
        let from_network: Vec<f64> = draws(&slow, &network, 19, seed).iter().map(|g| scrambled(g)).collect();
        valid[rank(&result.values).0..].iter_mut().for_each(|count| *count += 1.0);
        naive[rank(&from_network).0..].iter_mut().for_each(|count| *count += 1.0);
    }
    let distance = |counts: [f64; 20]| {
        (1..)
            .zip(counts)
            .map(|(rank, count)| (count / NETWORKS as f64 - f64::from(rank) / 20.0).abs())
            .fold(0.0, f64::max)
    };
    // By the Dvoretzky–Kiefer–Wolfowitz inequality, a uniform p strays this far once in a million.
    let limit = (2e6f64.ln() / (2.0 * NETWORKS as f64)).sqrt();
    assert!(distance(valid) < limit && distance(naive) > limit, "{valid:?} {naive:?}");
}

/// The chance of going back from x to y must be that of going forward from y to x.
#[test]
fn curveball_runs_back_along_its_own_paths() {
    const RUNS: u64 = 3000;
    let (degrees, round) = (space("directed:2,1,1,1/1,1,1,2"), Curveball::new().rounds(1.0).unwrap());
    let listing = Listing::new(&degrees).unwrap();
    let graphs: Vec<_> = (0..listing.len()).map(|index| listing.graph(index)).collect();
    let mut counts = BTreeMap::<_, [f64; 2]>::new();
    for (place, x) in (0..).zip(&graphs) {
        let (network, seed) = (network(&degrees, x.clone()), seed() * 100 + 2 * place);
        for y in draws(&round, &network, 10 * RUNS, seed) {
            counts.entry((x.clone(), y)).or_default()[0] += 1.0;
        }
        for y in draws(&Backward(round), &network, 10 * RUNS, seed + 1) {
            counts.entry((y, x.clone())).or_default()[1] += 1.0;
        }
    }
    // Five standard deviations of the difference of two counts.
    assert!(counts.values().all(|[a, b]| (a - b).abs() <= 5.0 * (a + b).sqrt()), "{counts:?}");
    let forward =
        |x: &Vec<Edge>, y: &Vec<Edge>| counts.get(&(x.clone(), y.clone())).map_or(0.0, |count| count[0]);
    let lopsided = |(x, y): &(_, _)| {
        (forward(x, y) - forward(y, x)).abs() > 5.0 * (forward(x, y) + forward(y, x)).sqrt()
    };
    assert!(counts.keys().any(lopsided), "a round is reversible here, so this space tests nothing");
}

struct Backward(Curveball);

impl Sampler for Backward {
    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.0.run_back(space, rng, batch)
    }
}

/// One running chain for each batch, with a long burn-in and then 4 steps between draws.
struct Running;

impl Sampler for Running {
    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let (mut edges, mut steps) = (space.start().to_vec(), 400);
        while batch.remaining() > 0 {
            for _ in 0..std::mem::replace(&mut steps, 4) {
                let (i, j) = (rng.below(edges.len()), rng.below(edges.len()));
                let new = [(edges[i].0, edges[j].1), (edges[j].0, edges[i].1)];
                if !new.iter().any(|edge| edges.contains(edge)) {
                    [edges[i], edges[j]] = new;
                }
            }
            batch.push(&edges);
        }
        Ok(())
    }
}

#[test]
fn the_errors_of_a_running_chain_match_its_scatter() {
    const RUNS: u64 = 200;
    let degrees = space("bipartite:3x12/3x12");
    let (network, statistic) = (network(&degrees, degrees.start().to_vec()), Statistic::new("x", scrambled));
    let run =
        |run| NullTest::new(&network).sampler(&Running).seed(seed() * RUNS + run).run(&statistic).unwrap();
    let reports: Vec<_> = (0..RUNS).map(run).collect();
    assert!(
        reports
            .iter()
            .all(|report| report.warnings[0].contains("correlated") && report.effective_samples < 400.0)
    );
    let estimates = reports.iter().map(|report| &report.results[0]);
    let estimates: Vec<_> =
        estimates.map(|r| [(r.mean, r.mean_se), (r.sd, r.sd_se), (r.z.unwrap(), r.z_se.unwrap())]).collect();
    for which in 0..3 {
        let mean = |of: &dyn Fn((f64, f64)) -> f64| {
            estimates.iter().map(|e| of(e[which])).sum::<f64>() / RUNS as f64
        };
        let centre = mean(&|e| e.0);
        let ratio = (mean(&|e| e.1 * e.1) / mean(&|e| (e.0 - centre).powi(2))).sqrt();
        // The scatter of 200 runs is known to 5%, and five times that is allowed. The larger of two
        // estimates of the autocorrelation time is used, which may add a fifth.
        assert!((0.75..1.25 * 1.2).contains(&ratio), "estimate {which}: {ratio}");
    }
}

#[test]
fn any_division_of_the_work_gives_the_same_report() {
    let degrees = space("directed:3,2x6,1/1,2x6,3");
    let (network, statistic) = (network(&degrees, degrees.start().to_vec()), Statistic::new("x", scrambled));
    let winners = Winners::new().colony(2).unwrap();
    for sampler in [&Switching::new() as &dyn Sampler, &Curveball::new(), &winners] {
        let test = NullTest::new(&network).sampler(sampler).samples(100).seed(seed());
        let (whole, plan) = (test.run(&statistic).unwrap(), test.plan().unwrap());
        let worker = test.plan_from(plan.midpoint().to_vec()).unwrap();
        let shares = [0..1, 1..1, 1..30, 30..99, 99..100];
        let draws = shares.clone().map(|share| worker.measure(share, &statistic).unwrap()).concat();
        let sent: Vec<NullDraw> = serde_json::from_str(&serde_json::to_string(&draws).unwrap()).unwrap();
        assert_eq!(plan.summarise(&statistic, &sent).unwrap(), whole);

        let mut draws = Vec::new();
        for share in shares {
            let measure = |edges: Vec<Edge>, log_weight| {
                draws.push(NullDraw::new(vec![scrambled(&edges)], log_weight));
                Ok(())
            };
            worker.for_each_graph(share, measure).unwrap();
        }
        assert_eq!(
            plan.summarise_values(&["x"], Some(&[scrambled(network.start())]), &draws).unwrap(),
            whole
        );
    }
}

#[test]
fn given_values_are_summarised_as_by_hand() {
    let plan = NullTest::new(&space("hub-toy")).samples(99).plan().unwrap();
    // The numbers 1 to 99, in an order with no likeness between neighbours, and a constant.
    let draws: Vec<_> =
        (1..100).map(|i| f64::from(i * 41 % 100)).map(|x| NullDraw::new(vec![x, x, x, 0.3], 0.0)).collect();
    let report =
        plan.summarise_values(&["a", "b", "c", "d"], Some(&[200.0, 2.0, 50.0, 0.1 + 0.2]), &draws).unwrap();
    let sd = (99.0f64 * 100.0 / 12.0).sqrt();
    let length = 150.0f64.hypot(48.0);
    // No other row is as extreme as the network's `a`. As extreme as its `b`, in `b` or `c`, are 1 to 3 and 97 to 99.
    let expected = [
        [150.0 / sd, 0.01, 1.0, 0.02, 0.02, 150.0 / length],
        [-48.0 / sd, 0.99, 0.03, 0.06, 0.07, -48.0 / length],
        [0.0, 0.51, 0.51, 1.0, 1.0, 0.0],
    ];
    for (r, expected) in report.results.iter().zip(expected) {
        let found = [r.z, r.p_above, r.p_below, r.p, r.p_adjusted, r.profile].map(Option::unwrap);
        approx::assert_abs_diff_eq!(found[..], expected[..], epsilon = 1e-12);
        assert_eq!(r.band, Some([3.0, 97.0]));
    }
    let constant = report.get("d").unwrap();
    assert_eq!((constant.sd, constant.z, constant.p, constant.p_adjusted), (0.0, None, Some(1.0), Some(1.0)));
}

/// The report of a table in which row `network` is the network, and the others are its null graphs.
fn report_of_table(table: &[Vec<f64>], network: usize) -> NullReport {
    let mut draws: Vec<_> = table.iter().map(|row| NullDraw::new(row.clone(), 0.0)).collect();
    let observed = draws.remove(network).values;
    let names: Vec<_> = (0..observed.len()).map(|column| column.to_string()).collect();
    let plan = NullTest::new(&space("hub-toy")).samples(draws.len() as u64).plan().unwrap();
    plan.summarise_values(&names, Some(&observed), &draws).unwrap()
}

/// Columns that are alike, unlike, skewed, and almost always 0.
fn random_table(rows: usize, columns: u32) -> Vec<Vec<f64>> {
    let mut rng = Rng::new(seed());
    let mut row = || {
        let shared = rng.unit();
        let cell = |column: u32| match (column % 4, rng.unit()) {
            (0, own) => own,
            (1, own) => shared + own / 10.0,
            (2, own) => (-3.0 * own.ln()).floor(),
            (_, own) => f64::from(own < 0.01),
        };
        (0..columns).map(cell).collect()
    };
    (0..rows).map(|_| row()).collect()
}

/// Whatever the table, at most k of its rows may get an adjusted p of k/rows or less.
#[test]
fn adjusted_p_holds_for_every_row_of_a_table_and_is_no_worse_than_bonferroni() {
    let (table, mut least) = (random_table(200, 12), Vec::new());
    for network in 0..table.len() {
        let report = report_of_table(&table, network);
        // Once in a while independent draws are taken for correlated, which only raises p.
        let widened = report.autocorrelation_time.is_some();
        for result in &report.results {
            let (p, adjusted) = (result.p.unwrap(), result.p_adjusted.unwrap());
            assert!(p <= adjusted && (widened || adjusted <= 12.0 * p + 1e-12), "{p} {adjusted}");
        }
        least.push(report.results.iter().filter_map(|result| result.p_adjusted).fold(1.0, f64::min));
    }
    least.sort_by(f64::total_cmp);
    assert!((1..).zip(&least).all(|(k, &p)| p >= f64::from(k) / 200.0 - 1e-12), "{least:?}");
}

/// Holm's method could give no less than 100 · 2/200.
#[test]
fn one_value_far_out_among_many_stands_out_in_few_draws() {
    let mut table = random_table(200, 400);
    table.iter_mut().for_each(|row| *row = row.iter().step_by(4).copied().collect());
    table[0][7] = 5.0;
    let report = report_of_table(&table, 0);
    let time = report.autocorrelation_time.unwrap_or(1.0);
    assert!(report.results[7].p_adjusted <= Some(2.0 * time / 200.0 + 1e-12));
}

/// The networks are null graphs with the degrees of the karate club, so every alarm is false.
#[test]
fn adjusted_p_holds_over_several_statistics() {
    const NETWORKS: u64 = 600;
    let degrees = space("undirected:17,16,12,10,9,6x2,5x3,4x6,3x6,2x11,1");
    let others = ["four-node", "transitivity", "assortativity", "rich-club"];
    let built_in = |name| Statistic::built_in(name).unwrap();
    let statistic = others.into_iter().map(built_in).fold(built_in("triads"), Statistic::and);
    let short = Switching::new().swaps_per_edge(5.0).unwrap();
    let mut alarms = 0.0;
    for (run, edges) in (0..).zip(draws(&Switching::new(), &degrees, NETWORKS, seed())) {
        let test = NullTest::new(&network(&degrees, edges)).sampler(&short).samples(49);
        let report = test.seed(seed() * NETWORKS + run + 1).run(&statistic).unwrap();
        alarms += f64::from(report.results.iter().any(|result| result.p_adjusted <= Some(0.2)));
    }
    // The level is high, so that a fault shows in few runs. Hoeffding's bound is passed once in a million.
    let networks = NETWORKS as f64;
    assert!(alarms < 0.2 * networks + (networks * 1e6f64.ln() / 2.0).sqrt(), "{alarms}");
}

#[test]
fn mistakes_are_errors_that_say_what_is_wrong() {
    let degrees = space("undirected:2x6");
    let network = network(&degrees, degrees.start().to_vec());
    let (test, zero) = (NullTest::new(&network).samples(50), Statistic::new("zero", |_| 0.0));
    let plan = test.plan().unwrap();
    let only_at_home = Statistic::new("ratio", |edges| 1.0 / f64::from(edges == network.start()));
    for (error, cause) in [
        (test.run(&only_at_home).err(), "`ratio` should be a finite number, but is inf on null graph"),
        (
            test.run(&Statistic::several(&["a", "b"], |_| vec![1.0])).err(),
            "2 values, but gave 1 on the network",
        ),
        (test.run(&Statistic::built_in("c-score").unwrap()).err(), "not defined for undirected networks"),
        (test.clone().samples(u64::MAX).run(&zero).err(), "more than 4 GB"),
        (Statistic::built_in("cliques").err(), "choose from triads"),
        (test.plan_from(vec![(0, 1)]).err(), "outside its space"),
        (plan.measure(40..51, &zero).err(), "0..50, not 40..51"),
        (plan.summarise(&zero, &plan.measure(0..49, &zero).unwrap()).err(), "but 49 were given"),
    ] {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(cause)), "{cause}: {error:?}");
    }
}

#[test]
fn the_c_score_says_how_empty_rows_count() {
    let network = network(&space("bipartite:1,1,0/1,1"), vec![(0, 3), (1, 4)]);
    let report = NullTest::new(&network).run(&Statistic::motifs(&network)).unwrap();
    assert_eq!(report.results[0].observed, Some(1.0 / 3.0));
    assert!(
        ["pairs of the 3 rows", "Empty rows count", "by 3/1"]
            .iter()
            .all(|part| report.conventions[0].contains(part))
    );
}

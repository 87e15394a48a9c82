//! A program written against release 0.1.0 (commit 47df3c5). It must compile and pass in every later
//! release, so never edit it to follow a change. `make check-semver` checks the rest of that interface.

use std::panic::{RefUnwindSafe, UnwindSafe};

use fairdraw::samplers::{Curveball, Exact, FromChain, Matching, MatchingStrict, Switching, Winners};
use fairdraw::{
    Audit, AuditReport, Basis, Batch, Battery, BigUint, Chain, ChainAnalyser, ChainAnalysis, Choices,
    Compared, Comparison, ComparisonReport, Degrees, Draw, Edge, Error, Estimate, External, Finding, Graph,
    Imbalance, Kind, Law, Method, Promise, Ranked, Ranking, Reference, Rng, Sampler, SamplerError, Scope,
    Shape, Shift, Space, SpaceReport, Stored, TestResult, Verdict, assert_mixes, assert_uniform, count,
};

/// Shuffles the column ends until no cell is used twice.
struct Shuffle;

impl Sampler for Shuffle {
    fn name(&self) -> String {
        "shuffle".into()
    }

    fn promise(&self, kind: Kind) -> Promise {
        if kind == Kind::Bipartite { Promise::Uniform } else { Promise::Unsupported }
    }

    fn sample(&self, space: &Space, _: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let mut rng = Rng::new(batch.seed().into());
        let (rows, mut columns): (Vec<u32>, Vec<u32>) = space.start().iter().copied().unzip();
        while batch.remaining() > 0 {
            rng.shuffle(&mut columns);
            let edges: Vec<Edge> = rows.iter().copied().zip(columns.iter().copied()).collect();
            if space.check(&edges).is_ok() {
                batch.push_weighted(&edges, 0.0);
            }
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), SamplerError> {
        Ok(())
    }
}

struct Swap;

impl Chain for Swap {
    fn steps_per_sweep(&self, space: &Space) -> u64 {
        space.edges() as u64
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let [(a, b), (c, d)] = [(); 2].map(|()| graph.edges()[choices.below(graph.edges().len())]);
        if a != d && c != b && !graph.has_edge(a, d) && !graph.has_edge(c, b) {
            graph.replace(&[(a, b), (c, d)], &[(a, d), (c, b)]);
        }
    }
}

#[test]
fn spaces_and_counts() -> Result<(), Error> {
    let degrees = Degrees::Directed { out: vec![1; 3], into: vec![1; 3] };
    let space = Space::with_start(degrees.clone(), vec![(0, 2), (2, 1), (1, 0)])?.named("triangle");
    assert_eq!(
        (space.kind(), space.nodes(), space.edges(), space.degrees()),
        (Kind::Directed, 3, 3, &degrees)
    );
    assert!(space.start_is_observed() && !space.connected_only() && space.connected()?.connected_only());
    assert_eq!((space.to_string(), count(&Space::new(degrees)?)?), ("triangle".into(), BigUint::from(2u8)));
    assert!(matches!("undirected:4,2,1,1".parse::<Space>(), Err(Error::NotGraphical(_))));
    assert!(matches!("undirected:x".parse::<Space>(), Err(Error::Spec { .. })));
    assert!(matches!(Space::from_file("no such file", Some(Kind::Mutual)), Err(Error::Input { .. })));
    Ok(())
}

#[test]
fn gates_and_audits() -> Result<(), Error> {
    assert_uniform(Shuffle);
    let audit = Audit::new().battery(Battery::Quick).kinds(&[Kind::Undirected]).connected(false);
    audit.samples(500).alpha(1e-4).seed(3).threads(2).assert_uniform(Curveball::new().rounds(20.0)?);

    let toy = Audit::default().space("hub-toy".parse()?).samples(20_000);
    let AuditReport { verdict, spaces, seed, .. } = toy.run(&Matching::new())?;
    let SpaceReport { method, graphs, tests, findings, detectable_in, .. } = &spaces[0];
    assert_eq!((verdict, seed, *method), (Verdict::Biased, 1, Some(Method::Listed)));
    assert_eq!((graphs.as_deref(), *detectable_in), (Some("91"), Some(Scope::Graphs)));
    assert!(tests.iter().any(|TestResult { failed, decides, .. }| *failed && *decides));
    assert!(findings.iter().any(|Finding { observed, expected, .. }| observed > expected));

    let stuck = |space: &Space, _: &mut Rng| Draw::weighted(space.start().to_vec(), 2.0);
    assert!(toy.run(&stuck)?.verdict.is_failure());
    assert!(
        toy.run(&External::new("exit 3").timeout(std::time::Duration::from_secs(30)))?
            .to_string()
            .contains("CRASHED")
    );
    assert!(matches!(toy.run_stored(&Stored::new(["no such file"])), Err(Error::Io { .. })));
    Ok(())
}

#[test]
fn chains_and_comparisons() -> Result<(), Error> {
    let toy: Space = "hub-toy".parse()?;
    assert_mixes(Swap, &toy, 103, 0.01);
    let analysis: ChainAnalysis = ChainAnalyser::new()
        .epsilon(0.01)
        .max_work(1 << 30)
        .max_memory(1 << 30)
        .run(&Switching::new(), &toy)?;
    assert!(analysis.is_uniform() && analysis.mixing_steps == Some(103) && analysis.law.graphs == 91);

    let comparison = Comparison::new(toy).chain(Swap).sampler(FromChain::new(Swap).swaps_per_edge(20.0)?);
    let comparison =
        comparison.sampler(Exact::new()).sampler(Winners::new().colony(8)?).built_in("matching")?;
    let ComparisonReport { samplers, ranking, .. } = comparison.samples(2_000).alpha(0.001).seed(2).run()?;
    let failed: Vec<_> =
        samplers.iter().filter(|Compared { audit, .. }| audit.verdict.is_failure()).collect();
    assert!(failed.len() == 1 && failed[0].name == "matching" && ranking.is_none());
    assert_eq!(MatchingStrict::new().name(), "matching-strict");
    Ok(())
}

/// The traits that a program could count on without naming them.
const _: fn() = || {
    fn plain<T: Clone + std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    plain::<(Audit, AuditReport, ChainAnalyser, Graph, Rng, Space, Stored, Switching)>();
    plain::<(Basis, Estimate, Imbalance, Law, Ranked, Ranking, Reference, Shape, Shift)>();
};

#[test]
fn a_comparison_can_be_run_from_another_thread() {
    let comparison = fairdraw::Comparison::new("undirected:1x4".parse().unwrap()).built_in("exact").unwrap();
    let report = std::thread::scope(|scope| scope.spawn(|| comparison.run()).join().unwrap());
    assert_eq!(report.unwrap().samplers.len(), 1);
}

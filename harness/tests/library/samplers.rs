//! The built-in samplers stay in their spaces, keep their seeded output, and give up in time.

use fairdraw::samplers::{BuiltIn, Matching, MatchingStrict, Settings, Winners};
use fairdraw::{Edge, Error, Sampler, SamplerError, Space};
use proptest::prelude::*;

use crate::spaces::{any_graph, degrees_of};
use crate::{cases, seed, space};

type Draws = Vec<Option<(Vec<Edge>, f64)>>;

fn draws(sampler: &dyn Sampler, space: &Space, samples: u64, seed: u64) -> Result<Draws, Error> {
    let draws = fairdraw::Sampling::new(space, samples).sampler(sampler).seed(seed).run()?;
    Ok(draws
        .into_iter()
        .map(|draw| draw.log_weight.is_finite().then_some((draw.edges, draw.log_weight)))
        .collect())
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn every_sample_is_in_its_space((degrees, edges) in any_graph(7), seed in any::<u64>()) {
        let space = Space::with_start(degrees.clone(), edges).unwrap();
        // On the densest graphs hardly any pairing is simple, and restarting would take too long.
        let restarts = |name: &str| name.starts_with("matching") && space.edges() > 10;
        for entry in BuiltIn::ALL.iter().filter(|entry| !restarts(entry.name)) {
            let sampler = entry.sampler(&Settings::default()).unwrap();
            prop_assert_eq!(sampler.name(), entry.name);
            if !sampler.accepts(&space) {
                continue;
            }
            for (edges, _) in draws(&*sampler, &space, 32, seed).unwrap().into_iter().flatten() {
                prop_assert_eq!(&degrees_of(space.kind(), space.nodes() as u32, &edges), &degrees);
            }
        }
    }
}

#[test]
fn the_mean_weight_of_winners_is_the_chance_that_a_pairing_is_simple() {
    for colony in [2, 7, 64] {
        let sampler = Winners::new().colony(colony).unwrap();
        let draws = draws(&sampler, &space("hub-toy"), 40_000, seed()).unwrap();
        let weights: Vec<f64> =
            draws.iter().map(|draw| draw.as_ref().map_or(0.0, |draw| draw.1.exp())).collect();
        let mean = weights.iter().sum::<f64>() / 40_000.0;
        let standard_error = (weights.iter().map(|w| (w - mean).powi(2)).sum::<f64>()).sqrt() / 40_000.0;
        // 91 graphs, each from 10!·10! of the 20! pairings.
        assert!(
            (mean - 91.0 / 184_756.0).abs() < 5.0 * standard_error,
            "{colony}: {mean} ± {standard_error}"
        );
    }
}

#[test]
fn hopeless_samplers_give_up_and_name_a_better_one() {
    let dense = space("bipartite:399x400/399x400");
    let hubs = space("directed:300,0,1x300/0,300,1x300");
    let threshold =
        Space::new(fairdraw::Degrees::Bipartite { rows: (1..=60).collect(), columns: (1..=60).collect() });
    let hopeless: [(&dyn Sampler, &Space); 3] =
        [(&MatchingStrict::new(), &hubs), (&Winners::new(), &dense), (&Matching::new(), &threshold.unwrap())];
    for (sampler, space) in hopeless {
        let fault = draws(sampler, space, 1, seed()).unwrap_err();
        assert!(
            matches!(&fault, Error::Sampler(SamplerError::GaveUp(why)) if why.contains("`switching-triangle`"))
        );
    }
}

/// A change here changes what users' seeds give, so it must be deliberate.
#[test]
fn seeded_draws_are_stable() {
    let mut lines = String::new();
    for entry in BuiltIn::ALL {
        let specs: &[&str] = match entry.name {
            "heat-bath" => &["bipartite:3,4/2,2,3+multi", "directed:2x3/2x3+multi"],
            "patefield" => &["bipartite:3,4/2,2,3+multi+stubs"],
            _ => &["undirected:2x6", "directed:1x4/1x4", "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1"],
        };
        for spec in specs {
            let (sampler, space) = (entry.sampler(&Settings::default()).unwrap(), space(spec));
            for (edges, log_weight) in draws(&*sampler, &space, 2, 7).unwrap().into_iter().flatten() {
                lines += &format!("{} {} {edges:?} {log_weight:.6}\n", entry.name, space.kind());
            }
        }
    }
    insta::assert_snapshot!(lines);
}

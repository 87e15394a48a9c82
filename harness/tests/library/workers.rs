//! An audit that is shared among workers, with everything sent as JSON, gives the report of one process.

use fairdraw::samplers::{Exact, Matching, Running, Switching, Winners};
use fairdraw::workers::{Measurements, Share, Worker, Workers};
use fairdraw::{Audit, Batch, Error, Kind, Options, Rng, Sampler, Sampling, Space, Verdict};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::planted::Stateful;
use crate::{seed, space};

fn sent<T: Serialize + DeserializeOwned>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

struct Far<'a>(Worker, &'a dyn Sampler);

impl Workers for Far<'_> {
    fn measure(
        &self,
        space: &Space,
        share: &Share,
        _: &dyn Fn() -> bool,
    ) -> Result<Option<Measurements>, Error> {
        Ok(Some(sent(&self.0.measure(self.1, &sent(space), &sent(share)))))
    }
}

#[test]
fn workers_give_the_same_report() {
    let step = Switching::new().swaps_per_edge(0.1).unwrap();
    let loops = |space: &Space, _: &mut Rng| vec![(0, 0); space.edges()];
    let cases: [(&str, &dyn Sampler, bool); 7] = [
        ("hub-toy", &Matching::new(), false),
        ("hub-toy", &Winners::new(), false),
        ("undirected:3x14", &Switching::new(), false),
        ("gnp:12,0.3", &Exact::new(), false),
        ("bipartite:3x3/3x3+multi+stubs", &Exact::new(), false),
        ("undirected:2x6", &Running::new(&step), true),
        ("undirected:2x6", &loops, false),
    ];
    for (spec, sampler, is_chain) in cases {
        let audit = Audit::new().space(space(spec)).samples(400).chain(is_chain).seed(seed());
        let far = audit.clone().threads(5).run_on(sampler, &Far(Worker::new(), sampler)).unwrap();
        assert_eq!(far, audit.run(sampler).unwrap(), "{spec}");
        assert!(far.spaces[0].samples >= 400 || far.verdict == Verdict::Invalid, "{far}");
    }
}

#[test]
fn a_lost_worker_is_an_error_and_no_verdict() {
    struct Lost;
    impl Workers for Lost {
        fn measure(&self, _: &Space, _: &Share, _: &dyn Fn() -> bool) -> Result<Option<Measurements>, Error> {
            Err(Error::Setting("no route".into()))
        }
    }
    assert_eq!(Audit::new().run_on(&Exact::new(), &Lost).unwrap_err().to_string(), "no route");
}

#[test]
fn a_space_is_sent_whole() {
    let ring = (0..60_000).map(|v| (v, (v + 1) % 60_000)).collect();
    let ring = Space::from_edges(Kind::Mutual, 60_000, 0, ring, Options::default()).unwrap().named("ring");
    let specs = ["hub-toy", "undirected:2x4+loops+multi+forbid=0-1", "gnm:2/3,2", "dag:4,3", "tree:5"];
    for space in specs.map(space).into_iter().chain([ring, space("undirected:2x6").connected().unwrap()]) {
        assert_eq!(sent(&space), space);
    }
}

/// Among so many seeds picked at random below 2^31, about 9 pairs would be equal.
#[test]
fn no_two_draws_share_a_seed() {
    let seeds = std::sync::Mutex::new(std::collections::HashSet::new());
    let noting = Stateful(|space: &Space, _: &mut Rng, batch: &mut Batch<'_>| {
        for place in 0..batch.remaining() {
            seeds.lock().unwrap().insert(batch.draw_seed(place));
            batch.push(space.start());
        }
    });
    Sampling::new(&space("undirected:1,1"), 200_000).sampler(&noting).seed(seed()).run().unwrap();
    assert_eq!(seeds.into_inner().unwrap().len(), 200_000);
}

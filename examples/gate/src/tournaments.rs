//! An ensemble that fairdraw does not know: tournaments, in which every two players meet once, and either may win.

use fairdraw::{Edge, Ensemble, Error, ExactSampler, Kind, Options, Pairs};

struct Tournaments {
    players: u32,
    pairs: Pairs,
}

impl Tournaments {
    fn new(players: u32) -> Result<Self, Error> {
        Ok(Self { players, pairs: Pairs::new(Kind::Directed, players as usize, 0, Options::default())? })
    }
}

fn games(players: u32) -> impl Iterator<Item = Edge> {
    (0..players).flat_map(|v| (0..v).map(move |u| (u, v)))
}

impl Ensemble for Tournaments {
    fn describe(&self) -> String {
        format!("tournament:{}", self.players)
    }

    fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        Ok(games(self.players).collect())
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        let has = |edge| edges.binary_search(&edge).is_ok();
        let unsettled = games(self.players).find(|&(u, v)| has((u, v)) == has((v, u)));
        unsettled.map_or(Ok(()), |(u, v)| Err(format!("{u} and {v} must meet just once")))
    }

    fn log_weight(&self, _: &[Edge]) -> f64 {
        0.0
    }

    // The rest is optional.

    fn is_uniform(&self) -> bool {
        true
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let players = self.players;
        Some(Box::new(move |choices| {
            games(players).map(|(u, v)| if choices.chance(0.5) { (u, v) } else { (v, u) }).collect()
        }))
    }
}

mod uses {
    use fairdraw::null::{NullTest, Statistic};
    use fairdraw::{Audit, Rng, Sampling, Space, Verdict};

    use super::*;

    fn tournaments(players: u32) -> Space {
        Space::from_ensemble(Tournaments::new(players).unwrap(), None).unwrap()
    }

    /// The player with the lower number wins with this chance.
    fn season(chance: f64) -> impl Fn(&Space, &mut Rng) -> Vec<Edge> + Sync {
        move |space, rng| {
            games(space.nodes() as u32)
                .map(|(u, v)| if rng.unit() < chance { (u, v) } else { (v, u) })
                .collect()
        }
    }

    #[test]
    fn audit() {
        for players in [4, 12] {
            let audit = Audit::new().space(tournaments(players)).samples(2_000);
            audit.assert_uniform(season(0.5));
            assert_eq!(audit.run(&season(0.55)).unwrap().verdict, Verdict::Biased);
        }
    }

    #[test]
    fn sample() {
        let graphs = Sampling::new(&tournaments(30), 5).run().unwrap();
        assert!(graphs.iter().all(|graph| graph.edges.len() == 30 * 29 / 2) && graphs[0] != graphs[1]);
    }

    #[test]
    fn null_test() {
        // A strict pecking order has no cycle. In a random tournament a quarter of the 120 triples are cycles.
        let observed =
            Space::from_ensemble(Tournaments::new(10).unwrap(), Some(games(10).collect())).unwrap();
        let report =
            NullTest::new(&observed).samples(999).run(&Statistic::built_in("triads").unwrap()).unwrap();
        let cycles = report.get("030C").unwrap();
        assert_eq!((cycles.observed, cycles.p_below), (Some(0.0), Some(0.001)));
        assert!((cycles.mean - 30.0).abs() < 5.0 * cycles.mean_se);
    }
}

//! The library as its users see it.

mod audit;
mod auto;
mod causes;
mod compare;
mod cycles;
mod diagnoses;
mod diff;
mod ensembles;
mod families;
mod faults;
mod generators;
mod layers;
mod mixing_check;
mod motifs;
#[allow(dead_code, reason = "the calibration shares it, and uses the rest")]
mod mutations;
mod null;
mod null_laws;
mod null_models;
mod planted;
mod released;
mod running;
mod samplers;
mod sizes;
mod slips;
mod spaces;
mod stated_laws;
mod statistics;
mod swaps_and_tables;
mod workers;

use fairdraw::Space;
use proptest::test_runner::{Config, RngSeed};

fn space(spec: &str) -> Space {
    spec.parse().unwrap_or_else(|error| panic!("{spec}: {error}"))
}

/// The seed of the statistical and property tests. They must pass with any: set `FAIRDRAW_TEST_SEED`.
fn seed() -> u64 {
    std::env::var("FAIRDRAW_TEST_SEED")
        .map_or(0, |seed| seed.parse().expect("FAIRDRAW_TEST_SEED is a number"))
}

fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(seed()), failure_persistence: None, ..Config::default() }
}

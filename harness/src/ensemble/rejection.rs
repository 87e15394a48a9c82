//! Drawing again until a condition holds.

use super::ExactSampler;
use crate::{Edge, Rng};

/// That serves for exact draws if this many attempts, or as many as hold `PILOT_EDGES` edges, succeed
/// `PILOT_SUCCESSES` times.
const PILOT_ATTEMPTS: u64 = 500;
const PILOT_EDGES: u64 = 5_000_000;
const PILOT_SUCCESSES: usize = 5;

/// The graphs for which `holds` does, among a bounded number of draws of about so many edges.
pub(crate) fn pilot(
    draw: &ExactSampler,
    edges: u64,
    holds: impl Fn(&[Edge]) -> bool,
) -> impl Iterator<Item = Vec<Edge>> {
    let (attempts, mut rng) = (PILOT_ATTEMPTS.min(PILOT_EDGES / edges.max(1)).max(1), Rng::new(0));
    (0..attempts).map(move |_| draw(&mut rng)).filter(move |edges| holds(edges))
}

pub(crate) fn succeeds_soon(draw: &ExactSampler, edges: u64, holds: impl Fn(&[Edge]) -> bool) -> bool {
    pilot(draw, edges, holds).nth(PILOT_SUCCESSES - 1).is_some()
}

pub(crate) fn until(
    draw: ExactSampler,
    holds: impl Fn(&[Edge]) -> bool + Send + Sync + 'static,
) -> ExactSampler {
    Box::new(move |choices| choices.retry(|choices| Some(draw(choices)).filter(|edges| holds(edges))))
}

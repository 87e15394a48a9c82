//! G(n,p): each edge on its own, with a given chance.

use std::sync::Arc;

use num_bigint::BigUint;

use super::battery::Scale::*;
use super::battery::{MEDIUM, large};
use super::family::CUSTOM;
use super::known_events::{Event, binomial};
use super::statistics::*;
use super::{
    Ensemble, ExactSampler, Family, FamilyInfo, Mobility, Pairs, Parameters, ParsedSpec, Replacements,
    SharedEnsemble, spec,
};
use crate::Battery::{Deep, Quick, Standard};
use crate::degrees::{MAX_EDGES, too_many};
use crate::random::discrete::each_with_chance;
use crate::work_budget::Meter;
use crate::{Edge, Error, Rng};

#[rustfmt::skip]
pub(super) const INFO: FamilyInfo = FamilyInfo {
    name: "gnp",
    read: Some(read),
    null_model: "KIND graphs with independent edges",
    patterns: &["gnp:NODES,0.3", "gnp:NODES,0.3+directed", "gnp:SIDES,0.3", "gnp:NODES,0.3+loops", "gnp:NODES,0.3+directed+loops"],
    battery: &[
        (Quick, "gnp:2,0.3", Small, "one pair, which is both the first and the last"),
        (Quick, "gnp:4,0.2", Small, "64 graphs, from the empty one to the complete one, which is 4,096 times as rare"),
        (Standard, "gnp:4,0.9", Small, "so dense that a generator may draw the missing edges instead"),
        (Standard, "gnp:5,0.02", Small, "skips from edge to edge that pass whole rows, and often the end"),
        (Deep, "gnp:5,0.4", Small, "1,024 graphs in 34 classes"),
        (Quick, "gnp:3,0.3+directed", Small, "skipping along the rows must pass over the diagonal, not move on from it"),
        (Standard, "gnp:3,0.5+directed", Small, "an edge and its reverse are independent, and all graphs equally likely"),
        (Quick, "gnp:2/3,0.3", Small, "more columns than rows, which must not change places"),
        (Quick, "gnp:3,0.3+loops", Small, "a loop is offered once, like any other pair"),
        (Standard, "gnp:2,0.3+directed+loops", Small, "the diagonal is filled as often as any other cell"),
        (Quick, "gnp:50,0.1", MEDIUM, "50 nodes, with each pair and the number of edges followed"),
        (Quick, "gnp:50,0.05+directed", MEDIUM, "50 nodes, with each ordered pair and the number of edges followed"),
        (Standard, "gnp:50,0.7", MEDIUM, "dense, where a generator may change its method"),
        (Standard, "gnp:20/30,0.15", MEDIUM, "50 nodes on two sides"),
        (Standard, "gnp:50,0.1+loops", MEDIUM, "50 nodes, with their loops followed too"),
        (Quick, "gnp:200,0.00137", large(256), "a chance that a coin with 1,000 sides cannot give"),
        (Standard, "gnp:1000,0.00737", large(64), "thousands of edges, and long skips from edge to edge"),
        (Standard, "gnp:1000,4.3e-7", large(256), TINY),
        (Standard, "gnp:700,4.3e-7+directed", large(256), TINY),
        (Standard, "gnp:600/800,4.3e-7", large(256), TINY),
        (Standard, "gnp:70001,2.9e-8", large(2), "so small a chance that 1 − p is 1 in float32"),
        (Standard, "gnp:70001,4.13e-5", large(2), "more nodes than 16 bits can number, and n(n − 1) beyond 32 bits"),
        (Standard, "gnp:70001,2.07e-5+directed", large(2), "more pairs than 32 bits can number"),
        (Standard, "gnp:66000/67001,2.27e-5", large(2), "more cells than 32 bits can number"),
        (Deep, "gnp:100000,2e-5", large(128), "more pairs than 32 bits can number"),
        (Deep, "gnp:100000,1e-5+directed", large(128), "more pairs than 32 bits can number"),
    ],
    ..CUSTOM
};

const TINY: &str =
    "a chance below one in a million, which a coin of 15 bits or a round number of sides cannot give";

#[derive(Clone)]
struct Gnp {
    pairs: Pairs,
    p: f64,
}

fn read(written: ParsedSpec<'_>) -> Result<SharedEnsemble, Error> {
    if written.options.multi || written.options.stubs {
        return Err(spec::wrong("a gnp space offers each pair once, so it takes no `+multi` or `+stubs`"));
    }
    let (pairs, chance) = written.sides("gnp:NODES,P or gnp:ROWS/COLUMNS,P")?;
    let (above, below) = chance.split_once('/').unwrap_or((&chance, "1"));
    let p = above.trim().parse().ok().zip(below.trim().parse().ok()).map(|(a, b): (f64, f64)| a / b);
    let p = p.filter(|p| (0.0..=1.0).contains(p));
    let p =
        p.ok_or_else(|| spec::unexpected("a probability from 0 to 1, such as 0.2 or 1/3", &chance))?.abs();
    if p * pairs.len() as f64 > MAX_EDGES as f64 {
        return Err(too_many("edges", MAX_EDGES));
    }
    Ok(Arc::new(Gnp { pairs, p }))
}

impl Gnp {
    /// The number of pairs that some graphs have and others lack.
    fn open_pairs(&self) -> u64 {
        if self.p == 0.0 || self.p == 1.0 { 0 } else { self.pairs.len() }
    }
}

impl Ensemble for Gnp {
    fn family(&self) -> Family {
        Family::Gnp
    }

    fn describe(&self) -> String {
        let p = if self.open_pairs() == 0 && self.p.fract() == 0.0 {
            self.p.to_string()
        } else {
            format!("{:?}", self.p)
        };
        format!("gnp:{},{p}{}", self.pairs.sides(), self.pairs.direction())
    }

    fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { p: Some(self.p), ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        Ok((0..self.usual_edges()).map(|place| self.pairs.nth(place)).collect())
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        match self.open_pairs() == 0 && edges.len() as u64 != self.usual_edges() {
            true => {
                Err(format!("it has {} edges, but P = {} gives {}", edges.len(), self.p, self.usual_edges()))
            }
            false => Ok(()),
        }
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        measure(GENERAL, self.pairs(), edges)
    }

    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.pairs().exchanges(|_| Some(()))
    }

    fn usual_edges(&self) -> u64 {
        (self.p * self.pairs.len() as f64).round() as u64
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        meter.charge_number(self.open_pairs() as f64)?;
        Ok(BigUint::from(1u8) << self.open_pairs())
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        if self.open_pairs() == 0 {
            visit(&self.start()?);
            return Ok(());
        }
        for set in 0..1u64 << self.open_pairs() {
            let places = (0..self.open_pairs()).filter(|place| set >> place & 1 == 1);
            visit(&places.map(|place| self.pairs.nth(place)).collect::<Vec<_>>());
        }
        Ok(())
    }

    fn is_uniform(&self) -> bool {
        self.p == 0.5 || self.open_pairs() == 0
    }

    fn log_weight(&self, edges: &[Edge]) -> f64 {
        if self.is_uniform() { 0.0 } else { edges.len() as f64 * (self.p.ln() - (-self.p).ln_1p()) }
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let Self { pairs, p } = self.clone();
        Some(Box::new(move |choices| {
            // Six standard deviations to spare save the list from being moved.
            let usual = p * pairs.len() as f64;
            let mut places = Vec::with_capacity((usual + 6.0 * usual.sqrt()) as usize);
            each_with_chance(pairs.len(), p, choices, |place| places.push(place));
            places.into_iter().map(|place| pairs.nth(place)).collect()
        }))
    }

    fn edge_probability(&self, _: Edge) -> Option<f64> {
        Some(self.p)
    }

    fn events(&self) -> Vec<Event> {
        let loops = |edges: &[Edge]| edges.iter().filter(|(u, v)| u == v).count();
        let mut events = binomial(self.pairs.len(), self.p).events("edges", <[Edge]>::len);
        events.extend(binomial(self.pairs.loops(), self.p).events("loops", loops));
        events
    }

    /// Given their number, the edges are a uniform set.
    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        Replacements::of_set(edges.to_vec(), self.pairs.len(), rng, |rng| Some(self.pairs.pick(rng)))
    }

    fn mobility(&self) -> Option<Mobility> {
        Some(Mobility::independent())
    }

    fn ln_least_size(&self) -> f64 {
        -(self.pairs.len() as f64) * (-self.p.min(1.0 - self.p)).ln_1p()
    }
}

//! G(n,m): the graphs with a given number of edges.

use std::sync::Arc;

use num_bigint::BigUint;

use super::battery::Scale::*;
use super::battery::{MEDIUM, large};
use super::family::CUSTOM;
use super::known_events::Event;
use super::options::law_of_options;
use super::statistics::*;
use super::{
    Ensemble, ExactSampler, Family, FamilyInfo, Mobility, Pairs, Parameters, ParsedSpec, Replacements,
    SharedEnsemble, known_events, spec,
};
use crate::Battery::{Deep, Quick, Standard};
use crate::graph::distinct;
use crate::random::discrete::subset;
use crate::work_budget::Meter;
use crate::{Choices, Edge, Error, Rng};

#[rustfmt::skip]
pub(super) const INFO: FamilyInfo = FamilyInfo {
    name: "gnm",
    read: Some(read),
    null_model: "KIND graphs with this number of edges",
    patterns: &[
        "gnm:NODES,EDGES", "gnm:NODES,EDGES+directed", "gnm:SIDES,EDGES", "gnm:NODES,EDGES+loops",
        "gnm:NODES,EDGES+directed+loops", "gnm:NODES,EDGES+multi", "gnm:NODES,EDGES+loops+multi", "gnm:SIDES,EDGES+multi",
    ],
    battery: &[
        (Quick, "gnm:4,2", Small, "two edges that meet or do not, which shows a node being picked before its partner"),
        (Standard, "gnm:5,5", Small, "252 graphs in six classes"),
        (Quick, "gnm:4,5", Small, "all pairs but one, where a generator may take the complement or run out of pairs"),
        (Standard, "gnm:5,1", Small, "one edge, which must reach the first pair and the last"),
        (Deep, "gnm:6,7", Small, "6,435 graphs in 24 classes"),
        (Quick, "gnm:3,2+directed", Small, "an edge and its reverse are two pairs"),
        (Standard, "gnm:4,3+directed", Small, "220 graphs, with every triad of three edges"),
        (Quick, "gnm:2/3,3", Small, "more columns than rows, which must not change places"),
        (Quick, "gnm:3,2+loops", Small, "two independent ends make a loop half as likely as it should be"),
        (Standard, "gnm:3,3+directed+loops", Small, "the diagonal is filled as often as any other cell"),
        (Quick, "gnm:3,3+multi", Small, "independent edges make a triple edge six times too rare"),
        (Standard, "gnm:3,4+loops+multi", Small, "126 graphs with repeated edges and repeated loops"),
        (Standard, "gnm:2/2,3+multi", Small, "count tables with a given total"),
        (Standard, "gnm:2/2,3+multi+stubs", Small, "the same tables, from independent edges"),
        (Quick, "gnm:50,100", MEDIUM, "50 nodes, with each pair followed"),
        (Standard, "gnm:50,1100", MEDIUM, "nine pairs in ten, where a generator may change its method"),
        (Standard, "gnm:50,200+directed", MEDIUM, "50 nodes, with each ordered pair followed"),
        (Standard, "gnm:20/30,100", MEDIUM, "50 nodes on two sides"),
        (Standard, "gnm:50,400+loops+multi", MEDIUM, "enough edges for many repeats"),
        (Standard, "gnm:3000,6000", Large([64, 64, 128]), "thousands of nodes, and edges enough to join most of them"),
        (Standard, "gnm:250,28000", large(4), "large and dense, so that most attempts at a new edge are refused"),
        (Standard, "gnm:70001,100000", large(2), "more nodes than 16 bits can number, and n(n − 1) beyond 32 bits"),
        (Standard, "gnm:70001,100000+directed", large(2), "more pairs than 32 bits can number"),
        (Standard, "gnm:66000/67001,100000", large(2), "more cells than 32 bits can number"),
        (Deep, "gnm:100000,100000", large(128), "more pairs than 32 bits can number"),
        (Deep, "gnm:100000,100000+directed", large(128), "more pairs than 32 bits can number"),
    ],
    ..CUSTOM
};

#[derive(Clone)]
struct Gnm {
    pairs: Pairs,
    edges: u64,
    /// The number of allowed loops.
    loops: u64,
}

fn read(written: ParsedSpec<'_>) -> Result<SharedEnsemble, Error> {
    if written.options.stubs && !written.options.multi {
        return Err(spec::wrong("in a gnm space, `+stubs` needs `+multi`"));
    }
    let (pairs, edges) = written.sides("gnm:NODES,EDGES or gnm:ROWS/COLUMNS,EDGES")?;
    Ok(with_edges(pairs, spec::edges(&edges)?))
}

pub(crate) fn with_edges(pairs: Pairs, edges: u64) -> SharedEnsemble {
    Arc::new(Gnm { loops: pairs.loops(), pairs, edges })
}

impl Gnm {
    /// A graph is a set of as many of these places as it has edges. With repeats, the other places
    /// are the bars between one pair and the next.
    fn places(&self) -> u64 {
        self.pairs.len() + if self.pairs.options.multi { self.edges.saturating_sub(1) } else { 0 }
    }

    fn graph(&self, places: &[u64]) -> Vec<Edge> {
        let stride = u64::from(self.pairs.options.multi);
        places.iter().zip(0..).map(|(place, earlier)| self.pairs.nth(place - stride * earlier)).collect()
    }

    /// The chance that an edge with independent ends is this one.
    fn independent_share(&self, edge: Edge) -> f64 {
        let halved = self.loops as f64 * (1.0 - self.pairs.ln_pairings(&[(0, 0)]).exp());
        self.pairs.ln_pairings(&[edge]).exp() / (self.pairs.len() as f64 - halved)
    }

    /// An edge whose two ends are independent, given that it is allowed.
    fn independent_edge(&self, choices: &mut dyn Choices) -> Edge {
        choices.retry(|choices| {
            let edge = self.pairs.pick(choices);
            choices.chance(self.pairs.ln_pairings(&[edge]).exp()).then_some(edge)
        })
    }
}

impl Ensemble for Gnm {
    law_of_options!();

    fn family(&self) -> Family {
        Family::Gnm
    }

    fn describe(&self) -> String {
        format!("gnm:{},{}{}", self.pairs.sides(), self.edges, self.pairs.direction())
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { edges: Some(self.edges), ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        let (edges, pairs) = (self.edges, self.pairs.len());
        if edges > self.places() {
            return Err(Error::NotGraphical(format!("{edges} edges do not fit on {pairs} pairs of nodes")));
        }
        Ok((0..edges).map(|place| self.pairs.nth(place % pairs)).collect())
    }

    fn check(&self, _: &[Edge]) -> Result<(), String> {
        Ok(())
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        measure(&GENERAL[1..], self.pairs(), edges)
    }

    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.pairs().exchanges(|_| Some(()))
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        let (n, k) = (self.places(), self.edges.min(self.places() - self.edges));
        let words = statrs::function::factorial::ln_binomial(n, k) / 44.0 + 8.0;
        meter.charge((k as f64 * words) as usize, 0)?;
        Ok((1..=k).fold(BigUint::from(1u8), |ways, i| ways * (n - k + i) / i))
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let mut places: Vec<u64> = (0..self.edges).collect();
        let slack = self.places() - self.edges;
        loop {
            visit(&self.graph(&places));
            let Some(at) = (0..places.len()).rfind(|&at| places[at] < slack + at as u64) else {
                return Ok(());
            };
            let first = places[at] + 1;
            places[at..].iter_mut().zip(first..).for_each(|(place, next)| *place = next);
        }
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let gnm = self.clone();
        Some(Box::new(move |choices| match (gnm.pairs.options.stubs, gnm.pairs.options.multi) {
            (true, _) => (0..gnm.edges).map(|_| gnm.independent_edge(choices)).collect(),
            (false, true) => gnm.graph(&distinct(subset(gnm.places(), gnm.edges, choices))),
            (false, false) => subset(gnm.places(), gnm.edges, choices)
                .into_iter()
                .map(|place| gnm.pairs.nth(place))
                .collect(),
        }))
    }

    fn edge_probability(&self, edge: Edge) -> Option<f64> {
        Some(match self.pairs.options.stubs {
            true => -(self.edges as f64 * (-self.independent_share(edge)).ln_1p()).exp_m1(),
            false => self.edges as f64 / self.places() as f64,
        })
    }

    /// The number of loops, which is hypergeometric where no edge is repeated.
    fn events(&self) -> Vec<Event> {
        let law = (!self.pairs.options.multi)
            .then(|| known_events::hypergeometric(self.pairs.len(), self.loops, self.edges));
        law.map_or(Vec::new(), |law| {
            law.events("loops", |edges| edges.iter().filter(|(u, v)| u == v).count())
        })
    }

    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        let (edges, pairs) = (edges.to_vec(), &self.pairs);
        match (pairs.options.multi, pairs.options.stubs) {
            (false, _) => Replacements::of_set(edges, pairs.len(), rng, |rng| Some(pairs.pick(rng))),
            (true, true) => Replacements::of_half(edges, u64::MAX, rng, |_, rng| self.independent_edge(rng)),
            // Pólya's urn makes all multisets equally likely.
            (true, false) => Replacements::of_half(edges, u64::MAX, rng, |earlier, rng| {
                let ball = rng.below(earlier.len() + pairs.len() as usize);
                earlier.get(ball).copied().unwrap_or_else(|| pairs.pick(rng))
            }),
        }
    }

    fn mobility(&self) -> Option<Mobility> {
        Some(Mobility::free())
    }

    fn ln_least_size(&self) -> f64 {
        // C(n,k) is at least (n/k)^k.
        let fewer = self.edges.min(self.places() - self.edges) as f64;
        if self.is_uniform() && fewer > 0.0 { fewer * (self.places() as f64 / fewer).ln() } else { 0.0 }
    }
}

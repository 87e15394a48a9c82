//! The error rates of null tests whose sampler and length `auto` has chosen from the network itself.

use rayon::prelude::*;

use super::report::{MODEL_SEEDS, Rate};
use super::{ALPHAS, holds, seed, space};
use crate::graph::{pack, total_degrees};
use crate::null::{NullReport, NullTest, Statistic};
use crate::random::mix;
use crate::samplers::{BuiltIn, Settings};
use crate::{Draw, Edge, NullModel, Sampling, Space, WeightRule};

const DRAWS: u64 = 199;
/// What the check of mixing promises.
const FALSE_WARNING: f64 = 0.001;

/// None can be counted soon. Each has a chain that draws its networks, at 300 swaps per edge.
const SPACES: [(&str, &str); 6] = [
    ("undirected:40,30,12x4,5x20,2x60,1x62", "switching"),
    ("directed:60,50,2x50,1x300,0x68/3x20,2x50,1x350", "switching-triangle"),
    ("mutual:12,9,2x20,1x10,0x8/0x9,2x20,1x10,21/9,0x9,2x29,1", "re-pairing"),
    ("bipartite:34,30,25x3,18x5,9x8/16x4,12x8,6x19,3x9", "switching"),
    ("undirected:14,9,4x10,3x19,2x20+loops+multi", "re-pairing"),
    ("bipartite:300,120,60,30,10/200,150,80,50,30,10+multi", "heat-bath"),
];

const GRAPH: &str = "undirected:12,9,5x6,3x15,2x15,1x14";
const ARCS: &str = "directed:12,9,3x8,2x10,1x20/1x20,2x10,3x8,9,12";
const TABLE: &str = "bipartite:20,10x4,3x10/6x10,2x15";

/// The null models, each as its flags. Their networks are drawn by `rewiring`.
const MODELS: [(&str, &str); 12] = [
    (GRAPH, "connected"),
    (TABLE, "rows"),
    (TABLE, "columns"),
    (GRAPH, "edges"),
    (GRAPH, "edges connected"),
    (GRAPH, "expected-degrees"),
    (GRAPH, "joint-degrees"),
    (GRAPH, "strata"),
    (GRAPH, "signs"),
    (GRAPH, "shuffle"),
    (ARCS, "source"),
    (GRAPH, "strengths"),
];

fn model(words: &str, space: &Space) -> NullModel {
    // Looser strengths mix sooner.
    let mut model = NullModel { tolerance: 0.5, ..NullModel::default() };
    for word in words.split_whitespace() {
        match word {
            "connected" => model.connected = true,
            "strata" => model.strata.push(0),
            "signs" => model.values.types.push(1),
            _ => match word.parse() {
                Ok(keeps) => model.keeps = keeps,
                Err(_) => model.weights = word.parse().unwrap(),
            },
        }
    }
    model.made_up_for(space)
}

/// The second and third are those that a chain forgets last. An edge counts by its weight or its type.
fn statistic(degree: Vec<u32>) -> Statistic<'static> {
    Statistic::with_values(&["scrambled", "hubs", "scrambled hubs"], move |edges, values| {
        let terms = edges.iter().enumerate().map(|(at, &edge @ (u, v)): (usize, &Edge)| {
            let value = values.weights.get(at).copied().or(values.types.get(at).map(|&code| code.into()));
            let (scrambled, hubs) =
                ((mix(pack(edge)) >> 44) as f64, f64::from(degree[u as usize] * degree[v as usize]));
            [scrambled, hubs, scrambled * hubs.powi(2)].map(|term| term * value.unwrap_or(1.0))
        });
        terms.fold([0.0; 3], |sums, terms| [0, 1, 2].map(|at| sums[at] + terms[at])).into()
    })
}

pub(super) fn calibrate(seeds: u64, full: bool) -> Vec<Rate> {
    rates(seeds, &SPACES.map(|(spec, chain)| (spec, "", chain))[..if full { SPACES.len() } else { 1 }])
}

pub(super) fn calibrate_models() -> Vec<Rate> {
    rates(MODEL_SEEDS, &MODELS.map(|(spec, words)| (spec, words, "rewiring")))
}

fn rates(seeds: u64, cases: &[(&str, &str, &str)]) -> Vec<Rate> {
    let mut rates = Vec::new();
    for &(spec, words, chain) in cases {
        let (degrees, long) = (space(spec), Settings { swaps_per_edge: 300.0, ..Settings::default() });
        let degrees = if words.contains("connected") { degrees.connected().unwrap() } else { degrees };
        let (chain, model) = (BuiltIn::named(chain).unwrap().sampler(&long).unwrap(), model(words, &degrees));
        // Strengths are the shuffled weights' law given noisy readings, so the networks have shuffled
        // weights.
        let weights =
            if model.weights == WeightRule::Strengths { WeightRule::Shuffle } else { model.weights };
        let law = degrees.under(&NullModel { weights, ..model.clone() }).unwrap();
        let networks = Sampling::new(&law, seeds).sampler(&*chain).seed(!seed()).run().unwrap();
        let statistic = statistic(total_degrees(degrees.nodes(), degrees.start()));
        let test = |(run, Draw { edges, values, .. }): (usize, Draw)| {
            let (seed, options) = (seed() << 32 | run as u64, degrees.options().clone());
            let network = Space::from_edges(degrees.kind(), degrees.nodes(), degrees.rows(), edges, options);
            let network = network.unwrap().under(&NullModel { values, seed, ..model.clone() }).unwrap();
            NullTest::new(&network).samples(DRAWS).seed(seed).run(&statistic).unwrap()
        };
        let reports: Vec<NullReport> = networks.into_par_iter().enumerate().map(test).collect();
        let count = |is_so: &dyn Fn(&NullReport) -> bool| {
            reports.iter().filter(|report| is_so(report)).count() as u64
        };
        let usual =
            BuiltIn::ALL.iter().max_by_key(|entry| count(&|report| report.sampler == entry.name)).unwrap();
        let alarms = |alpha: f64| {
            count(&|report| report.results.iter().any(|result| result.p_adjusted <= Some(alpha + 1e-12)))
        };
        let found = ALPHAS.map(|alpha| ("adjusted p", alpha, alarms(alpha)));
        let warnings = ("not mixed", FALSE_WARNING, count(&|report| report.memory.is_some()));
        rates.extend(found.into_iter().chain([warnings]).map(|(method, alpha, failures)| Rate {
            sampler: usual.name.into(),
            space: if words.is_empty() { spec.into() } else { format!("{spec} ({words})") },
            method: method.into(),
            samples: DRAWS,
            planted: None,
            alpha,
            failures,
            inconclusive: 0,
            holds: holds(None, alpha, failures, seeds),
        }));
    }
    rates
}

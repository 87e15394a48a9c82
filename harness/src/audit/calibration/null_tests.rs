//! The error rates of null tests whose sampler and length `auto` has chosen from the network itself.

use rayon::prelude::*;

use super::report::Rate;
use super::{ALPHAS, holds, seed, space};
use crate::graph::{pack, total_degrees};
use crate::null::{NullReport, NullTest, Statistic};
use crate::random::mix;
use crate::samplers::{BuiltIn, Settings};
use crate::{Edge, Sampling};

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

pub(super) fn calibrate(seeds: u64, full: bool) -> Vec<Rate> {
    let mut rates = Vec::new();
    for (spec, chain) in SPACES.into_iter().take(if full { SPACES.len() } else { 1 }) {
        let (degrees, long) = (space(spec), Settings { swaps_per_edge: 300.0, ..Settings::default() });
        let chain = BuiltIn::named(chain).unwrap().sampler(&long).unwrap();
        let networks = Sampling::new(&degrees, seeds).sampler(&*chain).seed(!seed()).run().unwrap();
        // The second and third are those that a chain forgets last.
        let degree = total_degrees(degrees.nodes(), degrees.start());
        let statistic = Statistic::several(&["scrambled", "hubs", "scrambled hubs"], |edges: &[Edge]| {
            let scrambled = |edge| (mix(pack(edge)) >> 44) as f64;
            let hubs = |(u, v): Edge| f64::from(degree[u as usize] * degree[v as usize]);
            let terms =
                edges.iter().map(|&edge| [scrambled(edge), hubs(edge), scrambled(edge) * hubs(edge).powi(2)]);
            terms.fold([0.0; 3], |sums, terms| [0, 1, 2].map(|at| sums[at] + terms[at])).into()
        });
        let test = |(run, network): (usize, crate::Draw)| {
            let network = crate::Space::with_options(
                degrees.degrees().clone(),
                degrees.options().clone(),
                Some(network.edges),
            );
            NullTest::new(&network.unwrap())
                .samples(DRAWS)
                .seed(seed() << 32 | run as u64)
                .run(&statistic)
                .unwrap()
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
            space: spec.into(),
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

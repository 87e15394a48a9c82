//! One slip of each sort that needs size, an odd parameter or an odd shape. `make mutations` runs the whole suite.

use fairdraw::samplers::RePairing;
use fairdraw::{Audit, Rng, Sampler, Sampling, Space, Verdict};

use crate::{mutations, seed};

/// The ends of their names.
const SLIPS: [&str; 17] = [
    "switching: stops after 100 refusals in a row",
    "switching: makes 100 steps for each node",
    "configuration model: shuffles with a 15-bit rand()",
    "configuration model: seeds each draw with 16 bits",
    "configuration model: does not shuffle if all degrees are 1",
    "table: uses a binomial above a total of 100,000",
    "table: uses a rounded normal above a total of 500",
    "table: multiplies a row and a column in 32 bits",
    "numbers: takes a 32-bit word modulo the number of pairs",
    "numbers: multiplies rows and columns in 32 bits",
    "ends: keeps a node in 16 bits",
    "coins: has a coin with 1,000 sides",
    "skips: keeps its position in float32",
    "skips: takes log(1 − p) in float32",
    "walk: stops after 10,000 steps",
    "walk: keeps a depth in 8 bits, and hangs deeper nodes from the root",
    "layers: keeps the parents of a node in a set of 256 bits",
];

#[test]
fn the_standard_battery_catches_a_slip_of_each_sort() {
    let mutants = mutations::all();
    for slip in SLIPS {
        let mutant = mutants.iter().find(|mutant| mutant.name().ends_with(slip)).expect(slip);
        // More draws of the small spaces would add only time, and so would the largest spaces for a chain.
        let nodes = if slip.starts_with("switching") { 200 } else { usize::MAX };
        let report = mutant.audit().samples(200).max_nodes(nodes).seed(seed()).run(mutant).unwrap();
        assert!(report.verdict.is_failure(), "{report}");
    }
}

#[test]
fn the_quickest_controls_pass() {
    for name in ["hypergeometric table", "G(n,p) by skips", "Wilson's walk", "DAG by layers"] {
        let control =
            mutations::all().into_iter().find(|it| it.generator == name && it.slip.is_none()).unwrap();
        let report = control.run(seed());
        assert_eq!(report.verdict, Verdict::Pass, "{report}");
    }
}

#[test]
fn seeds_of_12_bits_show_in_a_space_that_is_not_counted() {
    // 500 draws from 4,096 seeds repeat about 30 times.
    for options in ["loops", "multi", "loops+multi", "forbid=0-1,0-2,1-3"] {
        let space = crate::space(&format!("undirected:8x2,4x8,2x40+{options}"));
        let sampler = |space: &Space, rng: &mut Rng| {
            let short_seed = seed() << 12 | rng.below(1 << 12) as u64;
            Sampling::new(space, 1).seed(short_seed).sampler(&RePairing::new()).run().unwrap().remove(0)
        };
        let report = Audit::new().space(space).samples(500).seed(seed()).run(&sampler).unwrap();
        assert_eq!(report.verdict, Verdict::Dependent, "{report}");
    }
}

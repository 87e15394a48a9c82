//! A new chain, from its one file through the gate, the exact analysis and the ranking:
//! `cargo run --release -p fairdraw --example new_chain`

use fairdraw::{Audit, Chain, ChainAnalyser, Choices, Comparison, Error, Graph, Kind, Promise, Space};
use fairdraw::{assert_mixes, samplers::FromChain};

/// Draws three edges and passes their targets round, which also reverses a directed triangle. If
/// two of the three are the same edge, it is an ordinary switch.
struct Rotation;

impl Chain for Rotation {
    fn promise(&self, kind: Kind) -> Promise {
        match kind {
            Kind::Directed | Kind::Bipartite => Promise::Uniform,
            _ => Promise::Unsupported,
        }
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let [a, b, c] = [(); 3].map(|()| graph.edges()[choices.below(graph.edges().len())]);
        let (old, new): (&[_], &[_]) = match () {
            () if a == b => return,
            () if c == a || c == b => (&[a, b], &[(a.0, b.1), (b.0, a.1)]),
            () => (&[a, b, c], &[(a.0, b.1), (b.0, c.1), (c.0, a.1)]),
        };
        if new.iter().all(|&(u, v)| u != v && !graph.has_edge(u, v)) {
            graph.replace(old, new);
        }
    }
}

fn main() -> Result<(), Error> {
    // 1. The gate, as it would stand in a test.
    Audit::new().assert_uniform(FromChain::new(Rotation));

    // 2. The exact analysis: no sampling noise, and a second gate.
    let space: Space = "hub-toy".parse()?;
    println!("{}\n", ChainAnalyser::new().epsilon(0.01).run(&Rotation, &space)?);
    assert_mixes(Rotation, &space, 2_000, 0.01);

    // 3. Is it faster than the others, at equal bias?
    let rivals = ["switching-triangle", "curveball", "winners", "matching"];
    let comparison =
        rivals.into_iter().try_fold(Comparison::new(space).chain(Rotation), Comparison::built_in)?;
    println!("{}", comparison.rank_within(0.01).run()?);
    Ok(())
}

//! What the tests of an audit cost on a million edges, beside drawing at 10 swaps per edge.

mod graphs;
mod memory;

use std::time::Instant;

use fairdraw::samplers::Switching;
use fairdraw::{Audit, Rng, Space};

const DRAWS: u64 = 8;

/// The best of three times, for one draw.
fn seconds(work: impl Fn()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() / DRAWS as f64
    };
    (0..3).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    graphs::use_one_thread();
    let chain = Switching::with_triangles().swaps_per_edge(10.0).expect("the length is in range");
    println!(
        "| Graph | Edges | Drawing | Tests | Tests / drawing | Bytes an edge |\n|---|--:|--:|--:|--:|--:|"
    );
    for (directed, edges) in [(true, 300_000), (true, 1_000_000), (false, 1_000_000)] {
        let space = graphs::heavy_tailed(directed, edges);
        let drawing = seconds(|| graphs::draw(&chain, &space, DRAWS));
        // The start is itself a random graph, and handing it back costs next to nothing.
        let ready = |space: &Space, _: &mut Rng| space.start().to_vec();
        let audit = Audit::new().space(space).samples(DRAWS);
        let (tests, held) =
            memory::peak(|| seconds(|| drop(audit.run(&ready).expect("the settings are valid"))));
        let (kind, bytes) = (if directed { "directed" } else { "undirected" }, held / edges);
        println!("| {kind} | {edges} | {drawing:.2} s | {tests:.2} s | {:.2} | {bytes} |", tests / drawing);
    }
}

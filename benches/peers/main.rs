//! fairdraw's side of `make bench-peers`. It answers one request a line, so that peers.py can
//! time it and its peers in turn:
//!
//! - `graph KIND SOURCE` makes the graph for the requests that follow, from a number of edges or a
//!   file, and prints its number of nodes. `edges` prints it.
//! - `switching Q N`, `curveball ROUNDS N`, `null-STATISTIC Q N` and `STATISTIC 0 N` print the
//!   processor seconds and the peak bytes of N draws, a null test of N draws, or N measurements.

#[path = "../graphs.rs"]
mod graphs;
#[path = "../memory.rs"]
mod memory;

use std::error::Error;

use fairdraw::Space;
use fairdraw::null::{NullTest, Statistic};
use fairdraw::samplers::{Curveball, Switching};

/// Unlike the time on the wall, it stands still while another process has the core.
fn processor_seconds() -> f64 {
    unsafe extern "C" {
        safe fn clock() -> std::ffi::c_long;
    }
    clock() as f64 / if cfg!(windows) { 1e3 } else { 1e6 }
}

fn graph(kind: &str, source: &str) -> Result<Space, Box<dyn Error>> {
    if let Ok(edges) = source.parse() {
        return Ok(graphs::heavy_tailed(kind == "directed", edges));
    }
    Ok(Space::from_file(source, Some(kind.parse()?))?)
}

fn work(name: &str, space: &Space, length: f64, runs: u64) -> Result<(), fairdraw::Error> {
    let chain = Switching::with_triangles().swaps_per_edge(length)?;
    match (name, name.strip_prefix("null-")) {
        ("switching", _) => graphs::draw(&chain, space, runs),
        ("curveball", _) => graphs::draw(&Curveball::new().rounds(length)?, space, runs),
        (_, Some(name)) => {
            _ = NullTest::new(space).sampler(&chain).samples(runs).run(&Statistic::built_in(name)?)?
        }
        _ => (0..runs).try_for_each(|_| Statistic::built_in(name)?.of(space).map(drop))?,
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    if !std::env::args().any(|argument| argument == "--serve") {
        println!("The comparison with igraph and NetworKit runs by `make bench-peers`.");
        return Ok(());
    }
    graphs::use_one_thread();
    let mut space = graphs::heavy_tailed(true, 500);
    for line in std::io::stdin().lines() {
        let line = line?;
        match line.splitn(3, ' ').collect::<Vec<_>>()[..] {
            ["graph", kind, source] => {
                space = graph(kind, source)?;
                println!("{} {}", space.nodes(), space.edges());
            }
            ["edges"] => {
                println!("{}", space.start().iter().map(|(u, v)| format!("{u} {v} ")).collect::<String>())
            }
            [name, length, runs] => {
                let (length, runs, started) = (length.parse()?, runs.parse()?, processor_seconds());
                let (done, bytes) = memory::peak(|| work(name, &space, length, runs));
                done?;
                println!("{} {bytes}", processor_seconds() - started);
            }
            _ => return Err(format!("cannot read `{line}`").into()),
        }
    }
    Ok(())
}

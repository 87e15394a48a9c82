//! fairdraw's side of `make bench-peers`. It answers one request a line, so that peers.py can
//! time it and its peers in turn:
//!
//! - `graph KIND EDGES FILE` makes the graph for the requests that follow, and writes its edges.
//! - `switching Q N`, `curveball ROUNDS N` and `census 0 N` print seconds and peak bytes for N runs.

#[path = "../graphs.rs"]
mod graphs;

use std::alloc::{GlobalAlloc, Layout, System};
use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use fairdraw::internal::Census;
use fairdraw::samplers::{Curveball, Switching};

struct Counting;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the pointer came from `alloc` above, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn main() -> Result<(), Box<dyn Error>> {
    if !std::env::args().any(|argument| argument == "--serve") {
        println!("The comparison with igraph and NetworKit runs by `make bench-peers`.");
        return Ok(());
    }
    graphs::use_one_thread();
    let mut space = graphs::heavy_tailed(true, 500);
    for line in std::io::stdin().lines() {
        let line = line?;
        let words: Vec<&str> = line.splitn(4, ' ').collect();
        if let ["graph", kind, edges, file] = words[..] {
            space = graphs::heavy_tailed(kind == "directed", edges.parse()?);
            std::fs::write(
                file,
                space.start().iter().map(|(u, v)| format!("{u} {v}\n")).collect::<String>(),
            )?;
            println!("{}", space.nodes());
            continue;
        }
        let [work, length, runs] = words[..] else { return Err(format!("cannot read `{line}`").into()) };
        let (length, runs, held, started) =
            (length.parse()?, runs.parse()?, HELD.load(Relaxed), Instant::now());
        PEAK.store(held, Relaxed);
        match work {
            "switching" => graphs::draw(&Switching::with_triangles().swaps_per_edge(length)?, &space, runs),
            "curveball" => graphs::draw(&Curveball::new().rounds(length)?, &space, runs),
            _ => (0..runs).for_each(|_| _ = std::hint::black_box(Census::new(&space).count(space.start()))),
        }
        println!("{} {}", started.elapsed().as_secs_f64(), PEAK.load(Relaxed) - held);
    }
    Ok(())
}

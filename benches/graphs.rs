//! The graphs and the timing that the benchmarks share.

use std::collections::HashSet;

use fairdraw::{Degrees, Rng, Sampler, Sampling, Space};

/// A Chung–Lu graph with mean degree 10 and a power-law tail of exponent 2.5, its nodes shuffled.
pub fn heavy_tailed(directed: bool, edges: usize) -> Space {
    let (nodes, mut rng) = (edges / 5, Rng::new(edges as u64));
    let mut names: [Vec<u32>; 2] = [(0..nodes as u32).collect(), (0..nodes as u32).collect()];
    names.iter_mut().for_each(|names| rng.shuffle(names));
    let (mut seen, mut start) = (HashSet::with_capacity(edges), Vec::with_capacity(edges));
    let (mut out, mut into) = (vec![0; nodes], vec![0; nodes]);
    while start.len() < edges {
        // Node i is drawn in proportion to i^(-2/3).
        let [u, v] =
            [0, usize::from(directed)].map(|side| names[side][(rng.unit().powi(3) * nodes as f64) as usize]);
        if u != v && seen.insert(if directed { (u, v) } else { (u.min(v), u.max(v)) }) {
            start.push((u, v));
            out[u as usize] += 1;
            *(if directed { &mut into[v as usize] } else { &mut out[v as usize] }) += 1;
        }
    }
    let degrees =
        if directed { Degrees::Directed { out, into } } else { Degrees::Undirected { degree: out } };
    Space::with_start(degrees, start).expect("the graph has its own degrees")
}

/// Draws as every command does: each sample from a fresh copy of the start, and validated.
pub fn draw(sampler: &dyn Sampler, space: &Space, samples: u64) {
    let drawn = Sampling::new(space, samples).sampler(sampler).map(|_| ());
    drawn.expect("the sampler draws valid graphs");
}

pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()
        .expect("no pool is running yet");
}

//! The parts that the faulty samplers of these tests are made of.

use fairdraw::{Batch, Edge, Kind, Rng, Sampler, SamplerError, Space};

/// A switching chain as a user would write it, apart from the library's.
pub struct Swapper {
    undirected: bool,
    pub edges: Vec<Edge>,
    rows: [u16; 16],
}

impl Swapper {
    pub fn new(space: &Space) -> Self {
        let mut swapper = Self {
            undirected: space.kind() == Kind::Undirected,
            edges: space.start().to_vec(),
            rows: [0; 16],
        };
        space.start().iter().for_each(|&edge| swapper.flip(edge));
        swapper
    }

    fn has(&self, (u, v): Edge) -> bool {
        self.rows[u as usize] >> v & 1 == 1
    }

    fn flip(&mut self, (u, v): Edge) {
        self.rows[u as usize] ^= 1 << v;
        self.rows[v as usize] ^= u16::from(self.undirected) << u;
    }

    pub fn swap(&mut self, i: usize, j: usize, other_pairing: bool) -> bool {
        let ((a, b), (c, d)) = (self.edges[i], self.edges[j]);
        let (c, d) = if other_pairing && self.undirected { (d, c) } else { (c, d) };
        if a == d || c == b || self.has((a, d)) || self.has((c, b)) {
            return false;
        }
        [(a, b), (c, d), (a, d), (c, b)].into_iter().for_each(|edge| self.flip(edge));
        (self.edges[i], self.edges[j]) = ((a, d), (c, b));
        true
    }

    /// The correct step, among the first `edges` edges.
    pub fn step(&mut self, edges: usize, rng: &mut Rng) -> bool {
        self.swap(rng.below(edges), rng.below(edges), rng.below(2) == 1)
    }
}

pub fn chain(
    sweeps: usize,
    step: impl Fn(&mut Swapper, usize, &mut Rng) + Sync,
) -> impl Fn(&Space, &mut Rng) -> Vec<Edge> + Sync {
    move |space, rng| {
        let mut swapper = Swapper::new(space);
        (0..sweeps * space.edges()).for_each(|_| step(&mut swapper, space.edges(), rng));
        swapper.edges
    }
}

pub fn correct(sweeps: usize) -> impl Fn(&Space, &mut Rng) -> Vec<Edge> + Sync {
    chain(sweeps, |swapper, edges, rng| _ = swapper.step(edges, rng))
}

/// A sampler that keeps state through a batch.
pub struct Stateful<F>(pub F);

impl<F: Fn(&Space, &mut Rng, &mut Batch<'_>) + Sync> Sampler for Stateful<F> {
    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.0(space, rng, batch);
        Ok(())
    }
}

/// One chain for each batch, whose every state is a draw.
pub fn running(step: impl Fn(&mut Swapper, usize, &mut Rng) + Sync) -> impl Sampler {
    Stateful(move |space: &Space, rng: &mut Rng, batch: &mut Batch<'_>| {
        let mut swapper = Swapper::new(space);
        while batch.remaining() > 0 {
            step(&mut swapper, space.edges(), rng);
            batch.push(&swapper.edges);
        }
    })
}

pub fn until_success(swapper: &mut Swapper, edges: usize, rng: &mut Rng) {
    while !swapper.step(edges, rng) {}
}

/// The pairs of a space, row by row.
pub fn pairs(space: &Space) -> Vec<Edge> {
    let (nodes, rows) = (space.nodes() as u32, space.rows() as u32);
    let is_pair = |&(u, v): &Edge| match space.kind() {
        _ if u == v => space.options().loops,
        Kind::Undirected => u < v,
        Kind::Bipartite => u < rows && v >= rows,
        _ => true,
    };
    (0..nodes).flat_map(|u| (0..nodes).map(move |v| (u, v))).filter(is_pair).collect()
}

/// G(n,p) with a coin of this chance for each pair.
pub fn coins(space: &Space, p: f64, rng: &mut Rng) -> Vec<Edge> {
    pairs(space).into_iter().filter(|_| rng.unit() < p).collect()
}

pub fn gnp(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    coins(space, space.edge_probability().unwrap(), rng)
}

/// Pairs the stubs until the graph is allowed.
pub fn configuration(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let (mut stubs, targets): (Vec<u32>, Vec<u32>) = space.start().iter().copied().unzip();
    stubs.extend(targets);
    loop {
        rng.shuffle(&mut stubs[if space.kind() == Kind::Undirected { 0 } else { space.edges() }..]);
        let edges: Vec<Edge> = (0..space.edges()).map(|at| (stubs[at], stubs[space.edges() + at])).collect();
        if space.check(&edges).is_ok() {
            return edges;
        }
    }
}

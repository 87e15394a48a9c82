//! Trades between two rows of a 0/1 matrix.

use fairdraw::Kind::Bipartite;
use fairdraw::{Edge, Family, Space};

use super::Class::*;
use super::Source::*;
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    TradesPerRow(usize),
    Trades(usize),
    NeighboursOnly,
    PoolOf(usize),
}

#[rustfmt::skip]
pub(super) const CURVEBALL: Generator<Slip> = Generator {
    name: "curveball", family: Family::Simple, takes: |space| space.kind() == Bipartite, draw,
    slips: &[
        (Method, Bipartite, Sound, NeighboursOnly, "lets a row trade only with the next"),
        (OffByOne, Bipartite, OneShort, Nothing, "never picks the last row"),
        (WordSize, Bipartite, Rand15, Nothing, "picks a row with a 15-bit rand()"),
        (Cap, Bipartite, Sound, TradesPerRow(5), "makes 5 trades for each row"),
        (Cap, Bipartite, Sound, Trades(50_000), "always makes 50,000 trades"),
        (Shape, Bipartite, Sound, PoolOf(64), "shuffles only the first 64 columns of a trade"),
    ],
};

fn draw(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let mut rows = vec![Vec::new(); space.rows()];
    space.start().iter().for_each(|&(u, v)| rows[u as usize].push(v));
    let trades = match slip {
        Trades(trades) => trades.min(100 * rows.len()),
        TradesPerRow(trades) => trades * rows.len(),
        _ => 100 * rows.len(),
    };
    let (mut holders, mut pool) = (vec![0u8; space.nodes()], Vec::new());
    for _ in 0..trades {
        let i = random.below(rows.len());
        let j = if slip == NeighboursOnly { (i + 1) % rows.len() } else { random.below(rows.len()) };
        let Ok([first, second]) = rows.get_disjoint_mut([i, j]) else { continue };
        first.iter().chain(&*second).for_each(|&v| holders[v as usize] += 1);
        let size = first.len();
        pool.extend(first.extract_if(.., |v| holders[*v as usize] == 1));
        pool.extend(second.extract_if(.., |v| holders[*v as usize] == 1));
        first.iter().chain(&pool).for_each(|&v| holders[v as usize] = 0);
        let share = size - first.len();
        let shuffled = if let PoolOf(most) = slip { most.min(pool.len()) } else { pool.len() };
        random.shuffle(&mut pool[..shuffled]);
        first.extend(pool.drain(..share));
        second.append(&mut pool);
    }
    (0..).zip(rows).flat_map(|(u, row)| row.into_iter().map(move |v| (u, v))).collect()
}

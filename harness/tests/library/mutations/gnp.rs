//! G(n,p) without options, by a coin for each pair or by geometric skips between edges.

use fairdraw::Kind::{Bipartite, Directed, Undirected};
use fairdraw::{Edge, Family, Space};

use super::Class::*;
use super::Source::*;
use super::gnm::{pair, pairs};
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    TwoCoins,
    SkipsLastPair,
    SkipsFirstPair,
    Product32,
    Float32Position,
    Float32Logarithm,
    SkipBits(u32),
    RoundsSkip,
    Exponential,
    ExponentialBelow(u32),
    AtMostTheMean,
}

#[rustfmt::skip]
pub(super) const GENERATORS: &[Generator<Slip>] = &[
    Generator {
        // Beyond that a draw takes seconds.
        name: "G(n,p) by coins", family: Family::Gnp, draw: by_coins,
        takes: |space| space.options().is_empty() && space.nodes() <= 10_000,
        slips: &[
            (Method, Undirected, Sound, TwoCoins, "offers a pair in both orders"),
            (OffByOne, Bipartite, Sound, SkipsLastPair, "never offers the last pair"),
            (RoundParameter, Undirected, Coin(100), Nothing, "has a coin with 100 sides"),
            (RoundParameter, Undirected, Coin(1_000), Nothing, "has a coin with 1,000 sides"),
            (RoundParameter, Directed, Coin(10_000), Nothing, "has a coin with 10,000 sides"),
            (RoundParameter, Bipartite, Coin(1_000_000), Nothing, "has a coin with a million sides"),
            (WordSize, Undirected, Rand15, Nothing, "has a coin from a 15-bit rand()"),
            (WordSize, Directed, Seed16, Nothing, "seeds each draw with 16 bits"),
        ],
    },
    Generator {
        name: "G(n,p) by skips", family: Family::Gnp, takes: |space| space.options().is_empty(), draw: by_skips,
        slips: &[
            (OffByOne, Directed, Sound, SkipsFirstPair, "never offers the first pair"),
            (OffByOne, Undirected, Sound, RoundsSkip, "rounds a skip instead of flooring it"),
            (WordSize, Undirected, Sound, Product32, "works out n(n − 1) in 32 bits"),
            (WordSize, Directed, Sound, Float32Position, "keeps its position in float32"),
            (WordSize, Undirected, Sound, Float32Logarithm, "takes log(1 − p) in float32"),
            (WordSize, Undirected, Sound, SkipBits(16), "keeps a skip in 16 bits"),
            (WordSize, Directed, Rand15, Nothing, "draws a skip from a 15-bit rand()"),
            (Approximation, Bipartite, Sound, Exponential, "uses −p for log(1 − p)"),
            (Approximation, Undirected, Sound, ExponentialBelow(100), "uses −p for log(1 − p) below p = 0.01"),
            (Cap, Directed, Sound, AtMostTheMean, "has room for the mean number of edges and 10% more"),
        ],
    },
];

fn by_coins(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let p = space.edge_probability().unwrap();
    let offered = 0..pairs(space, 63) - usize::from(slip == SkipsLastPair);
    let chosen = offered.filter(|_| random.chance(p) || slip == TwoCoins && random.chance(p));
    chosen.map(|number| pair(space, number, f64::sqrt)).collect()
}

fn by_skips(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (p, pairs) =
        (space.edge_probability().unwrap(), pairs(space, if slip == Product32 { 32 } else { 63 }));
    let ln_missed = match slip {
        Float32Logarithm => f64::from((1.0 - p as f32).ln()),
        Exponential => -p,
        ExponentialBelow(inverse) if p * f64::from(inverse) < 1.0 => -p,
        _ => (-p).ln_1p(),
    };
    let room = if slip == AtMostTheMean { (1.1 * p * pairs as f64) as usize + 16 } else { pairs };
    let (mut next, mut edges) = (usize::from(slip == SkipsFirstPair), Vec::new());
    while edges.len() < room {
        let skip = ((1.0 - random.unit()).ln() / ln_missed).abs();
        next = next.saturating_add(match slip {
            RoundsSkip => skip.round() as usize,
            SkipBits(bits) => skip as usize % (1 << bits),
            _ => skip as usize,
        });
        if slip == Float32Position {
            next = next.max(next as f32 as usize);
        }
        if next >= pairs {
            break;
        }
        edges.push(pair(space, next, f64::sqrt));
        next += 1;
    }
    edges
}

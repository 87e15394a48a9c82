//! The named sets of spaces. No one space finds every fault.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Degrees, Error, Family, Kind, Space};

/// A set of spaces, each there for a reason. Each battery holds the one before it, with ten times
/// the samples on the small spaces. Later releases may add spaces.
///
/// The large spaces take few draws and a limited time. A sampler that declines one, gives up, crashes or
/// is too slow there does not fail; the report says what went untested.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Battery {
    /// Tiny spaces at 2,000 samples each, and some of a few hundred nodes: seconds in an unoptimised
    /// test build.
    Quick,
    /// More spaces, at 20,000 samples each, and large ones with hubs or 5,000 edges.
    Standard,
    /// 200,000 samples each, and large spaces of 100,000 edges.
    Deep,
}

/// What is special about a space.
#[derive(Clone, Copy, PartialEq)]
enum Trait {
    Plain,
    /// No switch or triangle reversal leads from the start to all its graphs.
    Frozen,
    TooLargeToList,
    /// So large that it gets this many draws, and no reference.
    Big(u64),
    /// Big too, but cheap enough for the draws that show a liking for some pairs of nodes.
    FewHundred,
    /// A tiny space among many isolated nodes.
    Spread,
    /// A random pairing of its stubs is hardly ever simple.
    Crowded,
    /// Too large to list, and small enough for the draws that show the share of a single edge.
    Medium,
}

use Battery::{Deep, Quick, Standard};
use Trait::{Big, Crowded, FewHundred, Frozen, Medium, Plain, Spread, TooLargeToList};

#[rustfmt::skip]
const SPACES: &[(Battery, &str, Trait, &str)] = &[
    (Quick, "undirected:1,2,2,1", Plain, "two paths, one swap apart, and only by one of the two pairings"),
    (Quick, "undirected:3,2,2,2,1", Plain, "uneven degrees, on which joining stubs greedily is biased"),
    (Quick, "undirected:2x6", Plain, "hexagons have fewer legal swaps than two triangles, so refused swaps must count"),
    (Standard, "undirected:1x4", Plain, "three pairings, with no swap ever refused between two edges"),
    (Standard, "undirected:3,2,2,2,3", Plain, "one graph of seven in which the two hubs are not joined"),
    (Standard, "undirected:4,3,2,2,2,1", Plain, "a hub, and several classes of unequal size"),
    (Standard, "undirected:2,0,2,2,1,1,0", Plain, "nodes with no edge, and degrees out of order"),
    (Deep, "undirected:3x8", Plain, "19,355 graphs in six classes"),
    (Deep, "undirected:3x18", TooLargeToList, "large enough for a short chain to remember its start"),
    (Deep, "undirected:9,7,5,4,3x4,2x5,1x7", TooLargeToList, "a heavy tail"),
    (Quick, "directed:1x3/1x3", Plain, "two directions of a triangle, which no swap connects"),
    (Quick, "directed:1x4/1x4", Plain, "4-cycles and pairs of two-way edges, which a chain must mix"),
    (Quick, "hub-toy", Plain, "the paper's space: one graph of 91 has no edge between the hubs"),
    (Standard, "directed:2,2,2,0/1,1,1,3", Plain, "a triangle that only a reversal turns, with a sink attached"),
    (Standard, "directed:2,2,1,1,1/1,1,1,2,2", Plain, "uneven out- and in-degrees, which a wrong swap changes"),
    (Deep, "directed:2x6/2x6", Plain, "7,570 graphs, many with two-way edges"),
    (Deep, "directed:3x10/3x10", TooLargeToList, "all 13 triads occur"),
    (Quick, "bipartite:1x3/1x3", Plain, "every swap changes the parity of a permutation, so a chain must be able to idle"),
    (Quick, "bipartite:1,2,1/1,2,1", Plain, "one matrix of five has more legal swaps than the others"),
    (Standard, "bipartite:2x4/2x4", Plain, "regular margins with two classes"),
    (Standard, "bipartite:3,2,2,1/2,1,3,1,1", Plain, "more columns than rows, with uneven margins"),
    (Deep, "bipartite:14,13,14,10,12,2,10,1,10,11,6,2,17/4,4,11,10,10,8,9,10,8,9,3,10,4,7,9,3,3", TooLargeToList,
        "Darwin's finches: dense and nested, so most swaps are refused"),
    (Quick, "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1", Plain, "one-way and two-way edges, which must keep out of each other's way"),
    (Standard, "mutual:1x6/1x6/0x6", Plain, "two-way pairs are forbidden, and swaps could easily make them"),
    (Standard, "mutual:1x5/1x5/0x5", Frozen, "24 graphs and no legal swap"),
    (Deep, "mutual:1x6/1x6/1x6", Frozen, "720 graphs with both sorts of edge, too dense for swaps to cross"),

    (Quick, "undirected:18,4x39,3x80,2x106,1x94", FewHundred, FEW_HUNDRED),
    (Quick, "directed:18,3x39,2x65,1x195/1x195,2x65,3x39,18", FewHundred, FEW_HUNDRED),
    (Quick, "bipartite:18,3x59,2x75,1x15/18,2x103,1x136", FewHundred, FEW_HUNDRED),
    (Quick, "mutual:18,2x43,1x256/1x256,2x43,18/0x100,1x200", FewHundred, FEW_HUNDRED),
    (Quick, "undirected:4,4,1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1", Spread, SPREAD[0]),
    (Quick, "directed:3,3,0x257/0,0,1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1", Spread, SPREAD[0]),
    (Quick, "bipartite:3,3/1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1", Spread, SPREAD[0]),
    (Quick, "mutual:3,3,0x257/0,0,1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1/0x259", Spread, SPREAD[0]),

    (Standard, "undirected:70,50,40,30,20x4,10x16,5x76,3x100,2x100", Big(256), HEAVY_TAIL),
    (Standard, "directed:70,40,30,20x3,10x24,5x100,2x70/2x70,5x100,10x24,20x3,30,40,70", Big(256), HEAVY_TAIL),
    (Standard, "bipartite:70,40,30,20x3,10x24,5x100,2x20/70,40,30,20x3,10x24,5x100,2x20", Big(256), HEAVY_TAIL),
    (Standard, "mutual:70,30,20x2,10x16,5x100,2x80/2x80,5x100,10x16,20x2,30,70/0x50,1x50,10x2,1x50,0x48", Big(256), HEAVY_TAIL),
    (Standard, "undirected:30x4,12x30,6x200,3x1500,2x1500,1x820", Big(128), THOUSANDS),
    (Standard, "directed:30x4,12x30,4x250,2x1000,1x1520,0x200/0x200,1x1520,2x1000,4x250,12x30,30x4", Big(128), THOUSANDS),
    (Standard, "bipartite:30x4,12x30,4x250,2x1000,1x1520/20x5,6x100,2x1400,1x1500", Big(128), THOUSANDS),
    (Standard, "mutual:20x4,8x30,2x700,1x1280,0x486/0x486,1x1280,2x700,8x30,20x4/0x1000,1x1000,2x500", Big(128), THOUSANDS),
    (Standard, "undirected:4,4,1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1", Spread, SPREAD[1]),
    (Standard, "directed:3,3,0x4097/0,0,1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1", Spread, SPREAD[1]),
    (Standard, "bipartite:3,3/1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1", Spread, SPREAD[1]),
    (Standard, "mutual:3,3,0x4097/0,0,1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1/0x4099", Spread, SPREAD[1]),
    (Standard, "undirected:4,4,1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1", Spread, SPREAD[2]),
    (Standard, "directed:3,3,0x16385/0,0,1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1", Spread, SPREAD[2]),
    (Standard, "bipartite:3,3/1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1", Spread, SPREAD[2]),
    (Standard, "mutual:3,3,0x16385/0,0,1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1/0x16387", Spread, SPREAD[2]),

    (Deep, "undirected:17,16,12,10,9,6,6,5x3,4x6,3x6,2x11,1", Crowded, "the degrees of the karate club: restarting after a clash hardly ever ends"),
    (Deep, "directed:18,14,10,6,4x4,2x8,1x14/12,16,8,10,3x4,2x14,1x8", Crowded, CROWDED),
    (Deep, "bipartite:18,14,10,6,4x4,2x8,1x14/16,12,10,8,3x4,2x14,1x8", Crowded, CROWDED),
    (Deep, "mutual:14,10,6,4x3,2x8,1x16/8,12,10,3x3,2x11,1x13/2,2,2,0x3,1x8,0x16", Crowded, CROWDED),
    (Deep, "undirected:1000x2,300x10,50x100,10x2000,3x40000,2x20000,1x10000", Big(64), HUGE),
    (Deep, "directed:1000x2,300x10,50x100,10x1000,2x20000,1x40000,0x5000/0x5000,1x40000,2x20000,10x1000,50x100,300x10,1000x2", Big(64), HUGE),
    (Deep, "bipartite:1000x2,300x10,50x100,10x1000,2x20000,1x40000/500x4,40x200,3x10000,1x60000", Big(64), HUGE),
    (Deep, "mutual:500x2,50x100,2x12000,1x30000,0x24898/0x24898,1x30000,2x12000,50x100,500x2/0x37000,1x20000,2x10000", Big(64), HUGE),
    (Deep, "undirected:4,4,1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1", Spread, SPREAD[3]),
    (Deep, "directed:3,3,0x100001/0,0,1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1", Spread, SPREAD[3]),
    (Deep, "bipartite:3,3/1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1", Spread, SPREAD[3]),
    (Deep, "mutual:3,3,0x100001/0,0,1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1/0x100003", Spread, SPREAD[3]),
];

const FEW_HUNDRED: &str =
    "more nodes and edges than a byte can number, with degrees low enough to restart after a clash";
const HEAVY_TAIL: &str = "hubs of up to 70 edges that are often joined, as in most real networks";
const THOUSANDS: &str = "5,000 edges and uneven degrees, which a fixed number of steps leaves unmixed";
const HUGE: &str = "100,000 edges, hubs, and more nodes than 16 bits can number";
const CROWDED: &str = "hubs so large that restarting after a clash hardly ever ends";
const SPREAD: [&str; 4] = [
    "20 graphs, whose edges collide if stored as u·B + v with B = 32, 64, 100, 128 or 256",
    "20 graphs, whose edges collide if stored as u·B + v with B = 500, 1,000, 1,024, 2,048 or 4,096",
    "20 graphs, whose edges collide if stored as u·B + v with B = 2,000, 5,000, 8,192, 10,000 or 16,384",
    "20 graphs, whose edges collide if stored as u·B + v with B = 32,768, 50,000, 65,536 or 100,000",
];

/// A family's space is big from this many nodes and edges together, and medium from this many edges.
const BIG: usize = 2_000;
const MEDIUM: usize = 45;

/// How a large space is run.
#[derive(Clone, Copy)]
pub(super) struct Large {
    /// The time that the sampler gets for its draws.
    pub time: Duration,
    /// Whether they are too few for counting or a reference to add anything.
    pub few_draws: bool,
}

pub(super) struct Entry {
    pub space: Space,
    pub purpose: &'static str,
    pub samples: u64,
    pub frozen: bool,
    pub large: Option<Large>,
}

impl Battery {
    /// The spaces of some families, or else of simple graphs, for whose kind and number of nodes `is_wanted` holds.
    pub(super) fn entries(self, families: &[Family], is_wanted: impl Fn(Kind, usize) -> bool) -> Vec<Entry> {
        let samples = |special| match (self, special) {
            (_, Big(draws)) => draws,
            (Quick, FewHundred) => 64,
            (Standard, FewHundred) => 512,
            (Deep, FewHundred) => 2_048,
            (_, Spread) => 1_000,
            (_, Crowded) => 4_000,
            (Quick, Medium) => 1_000,
            (Standard, Medium) => 2_000,
            (Deep, Medium) => 10_000,
            (Quick, _) => 2_000,
            (Deep, Plain | Frozen) => 200_000,
            _ => 20_000,
        };
        let time = Duration::from_secs(match self {
            Quick => 2,
            Standard => 15,
            Deep => 60,
        });
        const SOUND: &str = "the spaces of the batteries are graphical";
        let entry = |space: Space, special, purpose| Entry {
            space,
            purpose,
            samples: samples(special),
            frozen: special == Frozen,
            large: matches!(special, Big(_) | FewHundred | Spread | Crowded | Medium)
                .then_some(Large { time, few_draws: matches!(special, Big(_) | FewHundred) }),
        };
        let mut entries = Vec::new();
        if families.is_empty() || families.contains(&Family::Simple) {
            for &(_, spec, special, purpose) in SPACES.iter().filter(|row| row.0 <= self) {
                let degrees: Degrees = spec.parse().expect(SOUND);
                if is_wanted(degrees.kind(), degrees.nodes()) {
                    entries.push(entry(spec.parse().expect(SOUND), special, purpose));
                }
            }
        }
        for &(_, spec, purpose) in
            families.iter().flat_map(|family| family.entry().battery).filter(|row| row.0 <= self)
        {
            let space: Space = spec.parse().expect(SOUND);
            let special = match (space.nodes(), space.edges()) {
                (nodes, edges) if nodes + edges >= BIG => Big(128),
                (_, MEDIUM..) => Medium,
                _ => Plain,
            };
            entries.extend(is_wanted(space.kind(), space.nodes()).then(|| entry(space, special, purpose)));
        }
        entries
    }
}

impl fmt::Display for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Battery {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = [Quick, Standard, Deep].into_iter().find(|battery| battery.to_string() == text);
        found.ok_or_else(|| {
            Error::Setting(format!("`{text}` is not a battery; expected quick, standard or deep"))
        })
    }
}

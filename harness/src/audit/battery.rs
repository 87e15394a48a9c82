//! The named sets of spaces. No one space finds every fault.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Space};

/// A set of spaces, each there for a reason. Each battery holds the one before it, with ten times
/// the samples. Later releases may add spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Battery {
    /// Tiny spaces at 2,000 samples each: seconds in an unoptimised test build.
    Quick,
    /// More spaces, at 20,000 samples each.
    Standard,
    /// 200,000 samples each, and 20,000 on spaces too large to list.
    Deep,
}

/// What is special about a space.
#[derive(Clone, Copy, PartialEq)]
enum Trait {
    Plain,
    /// No switch or triangle reversal leads from the start to all its graphs.
    Frozen,
    TooLargeToList,
}

use Battery::{Deep, Quick, Standard};
use Trait::{Frozen, Plain, TooLargeToList};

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
];

pub(super) struct Entry {
    pub space: Space,
    pub purpose: &'static str,
    pub samples: u64,
    pub frozen: bool,
}

impl Battery {
    pub(super) fn entries(self) -> Vec<Entry> {
        let samples = |special| match self {
            Quick => 2_000,
            Deep if special != TooLargeToList => 200_000,
            _ => 20_000,
        };
        let entry = |&(_, spec, special, purpose): &(_, &str, _, _)| Entry {
            space: spec.parse().expect("the spaces of the batteries are graphical"),
            purpose,
            samples: samples(special),
            frozen: special == Frozen,
        };
        SPACES.iter().filter(|row| row.0 <= self).map(entry).collect()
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

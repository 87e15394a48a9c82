//! The named sets of spaces. No one space finds every fault.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

/// A set of spaces, each there for a reason. Each battery holds the one before it, with ten times
/// the samples on the small spaces. Later releases may add spaces.
///
/// The large spaces take few draws. A sampler that declines one, gives up or is too slow there does not fail; the
/// report says what went untested. A crash fails at any size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Battery {
    /// Tiny spaces at 2,000 samples each, and some of a few hundred nodes: seconds in an unoptimised
    /// test build.
    Quick,
    /// More spaces, at 20,000 samples each, and large ones with hubs, many edges or 70,000 nodes.
    Standard,
    /// 200,000 samples each, and more draws of 100,000 edges, with hubs.
    Deep,
}

/// The first battery that holds a space, its spec, how it is run, and why it is there.
pub(crate) type Row = (Battery, &'static str, Scale, &'static str);

/// How a space is run. A list of three is the draws in `quick`, `standard` and `deep`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    /// It is listed, and every sampler must draw from it.
    Small,
    /// Small too, but no swap or reversal of a triangle leads from the start to all its graphs.
    Frozen,
    /// Small too, but with too many graphs to list.
    Unlisted,
    /// A sampler may be too slow here. The draws are enough to show the share of a single edge.
    Medium([u64; 3]),
    /// The same, with draws too few for counting or a reference to add anything.
    Large([u64; 3]),
}

pub(crate) const BEYOND_16_BITS: &str = "100,000 edges, and more nodes than 16 bits can number";
pub(crate) const MEDIUM: Scale = Scale::Medium([1_000, 2_000, 10_000]);

pub(crate) const fn large(draws: u64) -> Scale {
    Scale::Large([draws; 3])
}

/// What the battery of simple graphs gains when they must be connected. Most of its own large spaces have too
/// few edges.
#[rustfmt::skip]
pub(crate) const CONNECTED: &[Row] = &[
    (Battery::Quick, "undirected:3,3,2,2,1x4", Scale::Small, "just enough edges for a tree, so that every edge is a bridge"),
    (Battery::Quick, "undirected:12,5x10,3x20,2x40,1x38", Scale::Large([64, 512, 2_048]), "109 nodes and 120 edges, of which most random graphs fall apart"),
    (Battery::Standard, "undirected:2x200", large(256), "one long cycle, which half of all swaps cut in two"),
    (Battery::Standard, "undirected:40x3,12x30,4x400,2x800,1x900", large(64), "2,290 edges on 2,133 nodes, with many leaves that must not meet"),
    (Battery::Standard, "directed:20x4,3x200,2x300,0x400/0x4,1x200,1x300,2x380,1x20", large(64), "1,280 edges on 904 nodes, most of them sinks"),
];

/// The same when edges carry values.
#[rustfmt::skip]
pub(crate) const WITH_VALUES: &[Row] = &[
    (Battery::Quick, "undirected:5x6", Scale::Small, "every pair is an edge, as in a correlation matrix, so only the values can move"),
    (Battery::Quick, "directed:3x4/3x4", Scale::Small, "every pair is joined both ways"),
    (Battery::Quick, "bipartite:3x3/3x3", Scale::Small, "every cell is filled"),
    (Battery::Standard, "undirected:39x40", large(256), "a full matrix of 40 nodes"),
    (Battery::Standard, "directed:29x30/29x30", large(256), "a full matrix of 30 nodes that is not symmetric"),
];

impl fmt::Display for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Battery {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found =
            [Self::Quick, Self::Standard, Self::Deep].into_iter().find(|battery| battery.to_string() == text);
        found.ok_or_else(|| {
            Error::Setting(format!("`{text}` is not a battery; expected quick, standard or deep"))
        })
    }
}

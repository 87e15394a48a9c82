//! The named sets of spaces. No one space finds every fault.

mod simple;

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub(crate) use simple::{BEYOND_16_BITS, SIMPLE_SPACES};

use crate::{Degrees, Error, Family, Kind, Space};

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

pub(crate) const MEDIUM: Scale = Scale::Medium([1_000, 2_000, 10_000]);

pub(crate) const fn large(draws: u64) -> Scale {
    Scale::Large([draws; 3])
}

/// How a medium or large space is run.
#[derive(Clone, Copy)]
pub(super) struct Large {
    pub backstop: Backstop,
    /// Whether they are too few for counting or a reference to add anything.
    pub few_draws: bool,
}

/// What stops a sampler that would never finish: it gets `to_start`, and each draw earns its share of `for_all`.
#[derive(Clone, Copy)]
pub(super) struct Backstop {
    pub to_start: Duration,
    pub for_all: Duration,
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
        const SOUND: &str = "the spaces of the batteries are graphical";
        let [to_start, for_all] = [[5, 60], [15, 60], [60, 240]][self as usize].map(Duration::from_secs);
        let entry = |&(_, spec, scale, purpose): &Row| {
            // The degrees say which spaces are wanted, before a start is built for each.
            let degrees = spec.split('+').next().and_then(|head| head.parse::<Degrees>().ok());
            if degrees.is_some_and(|degrees| !is_wanted(degrees.kind(), degrees.nodes())) {
                return None;
            }
            let space =
                Some(spec.parse::<Space>().expect(SOUND)).filter(|it| is_wanted(it.kind(), it.nodes()))?;
            let (draws, few_draws) = match scale {
                Scale::Small | Scale::Frozen => ([2_000, 20_000, 200_000], None),
                Scale::Unlisted => ([2_000, 20_000, 20_000], None),
                Scale::Medium(draws) => (draws, Some(false)),
                Scale::Large(draws) => (draws, Some(true)),
            };
            let large =
                few_draws.map(|few_draws| Large { backstop: Backstop { to_start, for_all }, few_draws });
            Some(Entry {
                space,
                purpose,
                samples: draws[self as usize],
                frozen: scale == Scale::Frozen,
                large,
            })
        };
        let mut families = if families.is_empty() { vec![Family::Simple] } else { families.to_vec() };
        families.sort_by_key(|family| !family.is_simple());
        let rows = families.iter().flat_map(|family| family.entry().battery);
        rows.filter(|row| row.0 <= self).filter_map(entry).collect()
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
        let found =
            [Self::Quick, Self::Standard, Self::Deep].into_iter().find(|battery| battery.to_string() == text);
        found.ok_or_else(|| {
            Error::Setting(format!("`{text}` is not a battery; expected quick, standard or deep"))
        })
    }
}

//! The built-in samplers by name.

use super::{
    Curveball, DEFAULT_SWAPS_PER_EDGE, Exact, Matching, MatchingStrict, RePairing, Switching, Winners,
};
use crate::exact::{Budget, drawer};
use crate::{Chain, Error, Sampler, Space};

/// What can be set on a built-in sampler; each takes what concerns it.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The length of a chain.
    pub swaps_per_edge: f64,
    /// The size of the `winners` colony, if not chosen from the degrees.
    pub colony: Option<usize>,
    /// What `exact` may spend on counting a space.
    pub budget: Budget,
}

impl Default for Settings {
    fn default() -> Self {
        Self { swaps_per_edge: DEFAULT_SWAPS_PER_EDGE, colony: None, budget: Budget::DEFAULT }
    }
}

/// A built-in sampler.
pub struct BuiltIn {
    /// Its name on the command line.
    pub name: &'static str,
    /// One line for `--help`.
    pub summary: &'static str,
    /// Makes the sampler.
    pub sampler: fn(&Settings) -> Result<Box<dyn Sampler>, Error>,
    /// Its step, if it is a chain.
    pub chain: Option<&'static dyn Chain>,
}

/// Every built-in sampler.
pub const BUILT_IN: &[BuiltIn] = &[
    BuiltIn {
        name: "switching",
        summary: "the paper's chain of edge swaps",
        sampler: |s| Ok(Box::new(Switching::new().swaps_per_edge(s.swaps_per_edge)?)),
        chain: Some(&Switching::new()),
    },
    BuiltIn {
        name: "switching-triangle",
        summary: "edge swaps and reversals of directed triangles",
        sampler: |s| Ok(Box::new(Switching::with_triangles().swaps_per_edge(s.swaps_per_edge)?)),
        chain: Some(&Switching::with_triangles()),
    },
    BuiltIn {
        name: "curveball",
        summary: "rounds in which all nodes trade neighbours in pairs",
        sampler: |s| Ok(Box::new(Curveball::new().rounds(s.swaps_per_edge)?)),
        chain: Some(&Curveball::new()),
    },
    BuiltIn {
        name: "re-pairing",
        summary: "pairs any number of edges anew; reaches every graph, with loops and repeats too",
        sampler: |s| Ok(Box::new(RePairing::new().swaps_per_edge(s.swaps_per_edge)?)),
        chain: Some(&RePairing::new()),
    },
    BuiltIn {
        name: "matching",
        summary: "joins stubs and redraws after a clash (biased)",
        sampler: |_| Ok(Box::new(Matching::new())),
        chain: None,
    },
    BuiltIn {
        name: "matching-strict",
        summary: "joins stubs and restarts after a clash (often slow)",
        sampler: |_| Ok(Box::new(MatchingStrict::new())),
        chain: None,
    },
    BuiltIn {
        name: "winners",
        summary: "go with the winners (weighted)",
        sampler: |s| Ok(Box::new(s.colony.map_or(Ok(Winners::new()), |size| Winners::new().colony(size))?)),
        chain: None,
    },
    BuiltIn {
        name: "exact",
        summary: "independent draws from exactly the right law, in every family",
        sampler: |s| Ok(Box::new(Exact::within(s.budget))),
        chain: None,
    },
];

/// The name of the built-in sampler for real work on a space.
///
/// In the other families that is `exact` wherever it is soon ready. Small, tight spaces are those on which
/// a chain is slowest. What a seed gives depends on this choice, so its budget must not change.
pub fn default_sampler(space: &Space) -> &'static str {
    const SOON: Budget = Budget { work: 30_000_000, bytes: 256 << 20 };
    match space.rules() {
        None => "switching-triangle",
        Some(rules) if rules.draws_directly() || drawer(space, rules, SOON).is_ok() => "exact",
        Some(_) => "re-pairing",
    }
}

/// The built-in sampler with this name.
pub fn built_in(name: &str) -> Result<&'static BuiltIn, Error> {
    BUILT_IN.iter().find(|entry| entry.name == name).ok_or_else(|| {
        let names: Vec<_> = BUILT_IN.iter().map(|entry| entry.name).collect();
        Error::Setting(format!("there is no sampler `{name}`; choose from {}", names.join(", ")))
    })
}

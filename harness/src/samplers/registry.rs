//! The built-in samplers by name.

use std::sync::LazyLock;

use super::{
    Curveball, DEFAULT_SWAPS_PER_EDGE, DoubleEdgeSwap, Exact, HeatBath, Matching, MatchingStrict, Metropolis,
    Patefield, RePairing, Rewiring, Switching, Winners,
};
use crate::ensemble::BuiltInChain;
use crate::{Budget, Chain, Error, Sampler, Space};

/// The samplers of the paper, in the order of its table.
pub(crate) const PAPER_SAMPLERS: [&str; 3] = ["winners", "switching", "matching"];

/// What can be set on a built-in sampler; each takes what concerns it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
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

/// A built-in sampler, by the name that the command and the Python package know it by.
///
/// ```
/// use fairdraw::samplers::{BuiltIn, Settings};
///
/// let mut settings = Settings::default();
/// settings.swaps_per_edge = 10.0;
/// assert_eq!(BuiltIn::named("curveball")?.sampler(&settings)?.name(), "curveball");
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[non_exhaustive]
pub struct BuiltIn {
    /// Its name on the command line.
    pub name: &'static str,
    /// One line for `--help`.
    pub summary: &'static str,
    /// Makes the sampler.
    pub(crate) sampler: fn(&Settings) -> Result<Box<dyn Sampler + Send>, Error>,
    method: Method,
}

#[derive(Clone, Copy)]
enum Method {
    Chain(&'static dyn Chain),
    Direct,
    Weighted,
}

impl BuiltIn {
    /// All of them.
    pub const ALL: &'static [Self] = BUILT_IN;

    /// What may be spent on preparing exact draws, before a chain is taken instead. What a seed gives depends on it, so it
    /// must not change.
    pub(crate) const SOON: Budget = Budget { work: 30_000_000, bytes: 256 << 20 };

    /// The one with this name.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        built_in(name)
    }

    /// The one for real work on a space: `switching-triangle`, and in the other
    /// [families](crate::Family) `exact` where it is soon ready, and else the [default chain](Self::default_chain_for).
    pub fn default_for(space: &Space) -> &'static Self {
        let is_tuned = space.built_in_chain() == Some(BuiltInChain::Switching);
        default_chain(space)
            .filter(|_| is_tuned || space.exact_draws(Self::SOON).is_err())
            .unwrap_or(known("exact"))
    }

    /// The chain for real work on a space with given degrees: `switching-triangle`, with loops or repeats
    /// `re-pairing`, and with forbidden pairs `re-pairing-cycles`. For a [stated law](Space::tilted) it is
    /// `metropolis`, and for connected graphs and the other null models `rewiring`.
    pub fn default_chain_for(space: &Space) -> &'static Self {
        default_chain(space).unwrap_or(known(if space.ensemble().mobility().is_some() {
            "rewiring"
        } else {
            "re-pairing"
        }))
    }

    /// Makes the sampler. Fails if a setting that concerns it is out of range.
    pub fn sampler(&self, settings: &Settings) -> Result<Box<dyn Sampler + Send>, Error> {
        (self.sampler)(settings)
    }

    /// Its step, if it is a chain.
    pub fn chain(&self) -> Option<&'static dyn Chain> {
        if let Method::Chain(chain) = self.method { Some(chain) } else { None }
    }

    /// Whether its draws have weights.
    pub fn is_weighted(&self) -> bool {
        matches!(self.method, Method::Weighted)
    }
}

impl std::fmt::Debug for BuiltIn {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("BuiltIn").field(&self.name).finish()
    }
}

/// Every built-in sampler.
pub const BUILT_IN: &[BuiltIn] = &[
    BuiltIn {
        name: "switching",
        summary: "the paper's chain of edge swaps",
        sampler: |s| Ok(Box::new(Switching::new().swaps_per_edge(s.swaps_per_edge)?)),
        method: Method::Chain(&Switching::new()),
    },
    BuiltIn {
        name: "switching-triangle",
        summary: "edge swaps and reversals of directed triangles",
        sampler: |s| Ok(Box::new(Switching::with_triangles().swaps_per_edge(s.swaps_per_edge)?)),
        method: Method::Chain(&Switching::with_triangles()),
    },
    BuiltIn {
        name: "curveball",
        summary: "rounds in which all nodes trade neighbours in pairs",
        sampler: |s| Ok(Box::new(Curveball::new().rounds(s.swaps_per_edge)?)),
        method: Method::Chain(&Curveball::new()),
    },
    BuiltIn {
        name: "re-pairing",
        summary: "pairs any number of edges anew; reaches every graph, with loops and repeats too",
        sampler: |s| Ok(Box::new(RePairing::new().swaps_per_edge(s.swaps_per_edge)?)),
        method: Method::Chain(&RePairing::new()),
    },
    BuiltIn {
        name: "re-pairing-cycles",
        summary: "the same, and flips cycles of edges and gaps; for forbidden pairs",
        sampler: |s| Ok(Box::new(RePairing::with_cycles().swaps_per_edge(s.swaps_per_edge)?)),
        method: Method::Chain(&RePairing::with_cycles()),
    },
    BuiltIn {
        name: "matching",
        summary: "joins stubs and redraws after a clash (biased)",
        sampler: |_| Ok(Box::new(Matching::new())),
        method: Method::Direct,
    },
    BuiltIn {
        name: "matching-strict",
        summary: "joins stubs and restarts after a clash (often slow)",
        sampler: |_| Ok(Box::new(MatchingStrict::new())),
        method: Method::Direct,
    },
    BuiltIn {
        name: "winners",
        summary: "go with the winners (weighted)",
        sampler: |s| Ok(Box::new(s.colony.map_or(Ok(Winners::new()), |size| Winners::new().colony(size))?)),
        method: Method::Weighted,
    },
    BuiltIn {
        name: "exact",
        summary: "independent draws from exactly the right law, in every family",
        sampler: |s| Ok(Box::new(Exact::within(s.budget))),
        method: Method::Direct,
    },
    BuiltIn {
        name: "metropolis",
        summary: "small changes, kept by Metropolis's rule; for any law",
        sampler: |s| Ok(Box::new(Metropolis::new().swaps_per_edge(s.swaps_per_edge)?)),
        method: Method::Chain(&Metropolis::new()),
    },
    BuiltIn {
        name: "double-edge-swap",
        summary: "fast swaps with loops, repeats or forbidden pairs, and a few steps of re-pairing",
        sampler: |s| Ok(Box::new(DoubleEdgeSwap::new().swaps_per_edge(s.swaps_per_edge)?)),
        method: Method::Chain(&DoubleEdgeSwap::new()),
    },
    BuiltIn {
        name: "heat-bath",
        summary: "redraws a few cells at a time; for count tables that are all equally likely",
        sampler: |s| Ok(Box::new(HeatBath::new().sweeps(s.swaps_per_edge)?)),
        method: Method::Chain(&HeatBath::new()),
    },
    BuiltIn {
        name: "patefield",
        summary: "exact draws, cell by cell, of count tables under --stubs",
        sampler: |_| Ok(Box::new(Patefield::new())),
        method: Method::Direct,
    },
    BuiltIn {
        name: "rewiring",
        summary: "moves the ends of edges under any null model: connected, strata, types, strengths and more",
        sampler: |s| Ok(Box::new(Rewiring::new().swaps_per_edge(s.swaps_per_edge)?)),
        method: Method::Chain(&Rewiring::new()),
    },
];

/// The built-in samplers that are worth comparing on a space. For simple graphs they are those of the paper.
pub(crate) fn usual_samplers(space: &Space) -> &'static [&'static str] {
    match space.built_in_chain() {
        Some(BuiltInChain::Switching) => &PAPER_SAMPLERS,
        Some(BuiltInChain::RePairingWithCycles) => &["re-pairing-cycles", "re-pairing", "exact"],
        Some(BuiltInChain::RePairing) => &["re-pairing", "exact"],
        Some(BuiltInChain::Metropolis) => &["metropolis", "exact"],
        Some(BuiltInChain::Rewiring) => &["rewiring", "exact"],
        None => &["exact"],
    }
}

pub(super) fn default_chain(space: &Space) -> Option<&'static BuiltIn> {
    Some(known(match space.built_in_chain()? {
        BuiltInChain::Switching => "switching-triangle",
        BuiltInChain::RePairingWithCycles => "re-pairing-cycles",
        BuiltInChain::RePairing => "re-pairing",
        BuiltInChain::Rewiring => "rewiring",
        BuiltInChain::Metropolis => "metropolis",
    }))
}

pub(crate) fn known(name: &str) -> &'static BuiltIn {
    built_in(name).expect("the defaults are built in")
}

/// The built-in sampler with this name.
pub fn built_in(name: &str) -> Result<&'static BuiltIn, Error> {
    BUILT_IN.iter().find(|entry| entry.name == name).ok_or_else(|| {
        let names: Vec<_> = BUILT_IN.iter().map(|entry| entry.name).collect();
        Error::Setting(format!("there is no sampler `{name}`; choose from {}", names.join(", ")))
    })
}

/// The default sampler of a space, at its default settings.
pub(crate) fn usual_sampler(space: &Space) -> &'static dyn Sampler {
    static AT_DEFAULTS: LazyLock<Vec<Box<dyn Sampler + Send>>> =
        LazyLock::new(|| BUILT_IN.iter().flat_map(|entry| entry.sampler(&Settings::default())).collect());
    let name = BuiltIn::default_for(space).name;
    &**AT_DEFAULTS.iter().find(|sampler| sampler.name() == name).expect("the default settings are in range")
}

//! Families of graphs beyond the simple ones with given degrees.
//!
//! A family is one [`Entry`], which names its statistics and its battery, and one [`Model`]: what
//! belongs to a space, its count and list, each graph's weight, and how to draw from it.
//! Everything else is written once, against that.

mod chance;
mod dag;
mod degrees;
mod event;
mod gnm;
mod gnp;
mod options;
mod pairs;
mod replacements;
mod spec;
mod statistics;
#[cfg(test)]
mod tests;
mod tree;

use std::fmt;
use std::panic::RefUnwindSafe;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

pub(crate) use chance::weighted;
pub(crate) use degrees::{Components, FixedDegrees, Links, may_move};
pub(crate) use event::Event;
pub use options::Options;
pub(crate) use pairs::Pairs;
pub(crate) use replacements::Replacements;
pub(crate) use spec::{Written, is_keyword, read};
pub(crate) use statistics::Statistic;

use crate::audit::Row;
use crate::exact::Meter;
use crate::{Choices, Degrees, Edge, Error, Rng};

macro_rules! families {
    ($($(#[$doc:meta])* $variant:ident => $entry:expr,)*) => {
        /// The sort of graphs that a space holds. Each has a battery of its own.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        pub enum Family {
            $($(#[$doc])* $variant,)*
        }

        impl Family {
            /// Every family.
            pub const ALL: &'static [Family] = &[$(Self::$variant,)*];

            pub(crate) fn entry(self) -> &'static Entry {
                match self {
                    $(Self::$variant => &$entry,)*
                }
            }
        }
    };
}

families! {
    /// Simple graphs with given degrees: a spec with no option.
    #[default]
    Simple => degrees::SIMPLE,
    /// Given degrees, with at most one loop a node: `+loops`.
    Loops => degrees::LOOPS,
    /// Given degrees, with repeated edges, each graph equally likely: `+multi`.
    Multi => degrees::MULTI,
    /// Given degrees, each graph as likely as its number of stub pairings: `+stubs`.
    Stubs => degrees::STUBS,
    /// Given degrees, without certain edges: `+forbid`, whatever the other options.
    Forbid => degrees::FORBID,
    /// A given number of edges: `gnm:N,M`.
    Gnm => gnm::ENTRY,
    /// Each edge on its own with a given chance: `gnp:N,P`.
    Gnp => gnp::ENTRY,
    /// Labelled trees: `tree:N`.
    Tree => tree::ENTRY,
    /// Labelled acyclic digraphs: `dag:N` and `dag:N,M`.
    Dag => dag::ENTRY,
}

/// What is known of a family before any of its spaces is named.
pub(crate) struct Entry {
    pub name: &'static str,
    /// Reads a spec that starts with the name. Families with given degrees start with a kind instead.
    pub read: Option<Reader>,
    /// What is followed where the graphs cannot be tallied one by one, besides what every audit follows.
    pub statistics: &'static [Statistic],
    /// The specs that `shrink` searches, with NODES, SIDES, EDGES, DEGREES and PAIRS to be filled in.
    pub patterns: &'static [&'static str],
    pub battery: &'static [Row],
}

type Reader = fn(Written<'_>) -> Result<Rules, Error>;

impl Family {
    /// Its name on the command line and in JSON, such as `gnp`.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// Whether all graphs of one space have the same degrees.
    pub fn fixes_degrees(self) -> bool {
        self.entry().read.is_none()
    }

    pub(crate) fn is_simple(&self) -> bool {
        *self == Self::Simple
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.entry().name)
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|family| family.entry().name.eq_ignore_ascii_case(text.trim()));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|family| family.entry().name).collect();
            Error::Setting(format!("`{text}` is not a family; choose from {}", names.join(", ")))
        })
    }
}

/// Draws one graph from exactly the law of its space, with its edges in any order.
pub(crate) type Drawer = Box<dyn Fn(&mut dyn Choices) -> Vec<Edge> + Send + Sync>;

/// What all graphs of a space share, besides their nodes.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Parameters<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degrees: Option<&'a Degrees>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edges: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p: Option<f64>,
}

/// One space of a family. The graphs that it is shown are sorted, and use only its [`Pairs`].
pub(crate) trait Model: Send + Sync + RefUnwindSafe {
    fn family(&self) -> Family;

    /// The spec, up to the [`Options`].
    fn head(&self) -> String;

    /// The edges that a graph may have.
    fn pairs(&self) -> &Pairs;

    fn parameters(&self) -> Parameters<'_>;

    /// One of its graphs, always the same. Fails with [`Error::NotGraphical`] if it has none.
    fn start(&self) -> Result<Vec<Edge>, Error>;

    /// Why a graph does not belong, if the pairs and the parameters do not settle that.
    fn check(&self, _edges: &[Edge]) -> Result<(), String> {
        Ok(())
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error>;

    /// Visits each graph once, with its edges in any order. The space has been counted, and is small.
    fn list(&self, meter: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error>;

    /// Whether every graph is sure to have the same weight.
    fn is_uniform(&self) -> bool {
        !self.pairs().weighs_pairings()
    }

    /// The logarithm of a graph's probability, up to a constant.
    fn ln_weight(&self, edges: &[Edge]) -> f64 {
        if self.is_uniform() { 0.0 } else { self.pairs().ln_pairings(edges) }
    }

    /// Prepares exact draws. Only a space with given degrees may fail for its size alone: it has
    /// the moves of `re-pairing` instead.
    fn drawer(&self, meter: &mut Meter) -> Result<Drawer, Error>;

    /// Whether [`Model::drawer`] works at any size.
    fn draws_directly(&self) -> bool {
        true
    }

    /// The probability that a graph has an allowed edge, if that is known for all of them.
    fn edge_share(&self, _edge: Edge) -> Option<f64> {
        None
    }

    /// Other sets of graphs whose probability is known.
    fn events(&self) -> Vec<Event> {
        Vec::new()
    }

    /// Where the degrees are free: how parts of one graph could as well have been.
    fn replacements(&self, _edges: &[Edge], _rng: &mut Rng) -> Replacements {
        Replacements::default()
    }

    /// The logarithm of a number such that no graph is likelier than one in that many.
    fn ln_least_size(&self) -> f64 {
        0.0
    }
}

/// A model, as a space holds it.
#[derive(Clone)]
pub(crate) struct Rules(Arc<dyn Model>);

impl Rules {
    pub(crate) fn new(model: impl Model + 'static) -> Self {
        Self(Arc::new(model))
    }

    /// Why a list of edges is not a graph of the space. `sorted` is left with them in order.
    pub(crate) fn explain(&self, edges: &[Edge], sorted: &mut Vec<Edge>) -> Result<(), String> {
        crate::space::with_numbering_hint(edges, |edges| {
            self.pairs().check(edges, sorted)?;
            let Parameters { degrees, edges: due, .. } = self.parameters();
            if let Some(due) = due.or(degrees.map(Degrees::edges)).filter(|&due| due != edges.len() as u64) {
                return Err(format!("it has {} edges instead of {due}", edges.len()));
            }
            degrees.map_or(Ok(()), |degrees| degrees.explain_degrees(sorted))?;
            self.check(sorted)
        })
    }
}

impl std::ops::Deref for Rules {
    type Target = dyn Model;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl PartialEq for Rules {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.family(), self.pairs(), self.parameters())
                == (other.family(), other.pairs(), other.parameters())
    }
}

impl Eq for Rules {}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.head(), self.pairs().options)
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Refuses now if a number of this many bits would take too long to work out and print.
fn afford(bits: f64, meter: &mut Meter) -> Result<(), Error> {
    meter.charge(((bits / 64.0).powi(2) / 8.0) as usize, bits as usize)
}

/// The number of ways to choose `k` of `n` things.
fn binomial(n: u64, k: u64, meter: &mut Meter) -> Result<BigUint, Error> {
    let Some(rest) = n.checked_sub(k) else { return Ok(BigUint::ZERO) };
    let k = k.min(rest);
    let words = statrs::function::factorial::ln_binomial(n, k) / 44.0 + 8.0;
    meter.charge((k as f64 * words) as usize, 0)?;
    Ok((1..=k).fold(BigUint::from(1u8), |ways, i| ways * (n - k + i) / i))
}

//! The named families of ensembles, and what is known of each before any of its spaces is named.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::battery::Row;
use super::spec::Reader;
use super::{dag, fixed_degrees, gnm, gnp, independent, simple, tree};
use crate::{Error, Kind};

/// The sort of graphs that a space holds. Each built-in one has a battery of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Family {
    /// Simple graphs with given degrees: a spec with no option.
    #[default]
    Simple,
    /// Given degrees, with at most one loop a node: `+loops`.
    Loops,
    /// Given degrees, with repeated edges, each graph equally likely: `+multi`.
    Multi,
    /// Given degrees, each graph as likely as its number of stub pairings: `+stubs`.
    Stubs,
    /// Given degrees, without certain edges: `+forbid`, whatever the other options.
    Forbid,
    /// A given number of edges: `gnm:N,M`.
    Gnm,
    /// Each edge on its own with a given chance: `gnp:N,P`.
    Gnp,
    /// Labelled trees, `tree:N`, and the spanning trees of a graph.
    Tree,
    /// Labelled acyclic digraphs: `dag:N` and `dag:N,M`.
    Dag,
    /// An [`Ensemble`](super::Ensemble) of your own, or a law with your own log weight or condition.
    Custom,
    /// Each edge on its own with a chance of its own: `independent:`, `sbm:` and `chung-lu:`.
    Independent,
    /// The degrees of one side alone: the [null models](crate::Constraint) `rows` and `columns`.
    #[serde(rename = "one-sided")]
    OneSided,
}

pub(crate) struct FamilyInfo {
    pub name: &'static str,
    /// Other words that start its specs.
    pub short_forms: &'static [&'static str],
    pub fixes_degrees: bool,
    /// Reads a spec that starts with the name. Families with given degrees start with a kind instead.
    pub read: Option<Reader>,
    /// What the report of a null test calls its graphs; KIND is filled in.
    pub null_model: &'static str,
    /// The specs that `shrink` searches, with NODES, SIDES, EDGES, DEGREES, PAIRS, BLOCKS and WEIGHTS to be filled in. With none, it
    /// searches every degree sequence.
    pub patterns: &'static [&'static str],
    /// The default and the greatest number of nodes of that search.
    pub searched_nodes: fn(Kind) -> (u32, u32),
    pub battery: &'static [Row],
}

/// What the families with free degrees have in common.
pub(super) const CUSTOM: FamilyInfo = FamilyInfo {
    name: "custom",
    short_forms: &[],
    fixes_degrees: false,
    read: None,
    null_model: "the KIND graphs of this ensemble",
    patterns: &[""],
    searched_nodes: |_| (5, 7),
    battery: &[],
};

const ONE_SIDED: FamilyInfo =
    FamilyInfo { name: "one-sided", null_model: "KIND degrees of one side", ..CUSTOM };

impl Family {
    /// Every family that has specs and a battery.
    pub const ALL: &'static [Family] = {
        use Family::*;
        &[Simple, Loops, Multi, Stubs, Forbid, Gnm, Gnp, Tree, Dag, Independent]
    };

    pub(crate) fn info(self) -> &'static FamilyInfo {
        match self {
            Self::Simple => &simple::INFO,
            Self::Loops => &fixed_degrees::LOOPS,
            Self::Multi => &fixed_degrees::MULTI,
            Self::Stubs => &fixed_degrees::STUBS,
            Self::Forbid => &fixed_degrees::FORBID,
            Self::Gnm => &gnm::INFO,
            Self::Gnp => &gnp::INFO,
            Self::Tree => &tree::INFO,
            Self::Dag => &dag::INFO,
            Self::Independent => &independent::INFO,
            Self::Custom => &CUSTOM,
            Self::OneSided => &ONE_SIDED,
        }
    }

    /// Its name on the command line and in JSON, such as `gnp`.
    pub fn name(self) -> &'static str {
        self.info().name
    }

    /// Whether all graphs of one space are known to have the same degrees.
    pub fn fixes_degrees(self) -> bool {
        self.info().fixes_degrees
    }

    /// Reports leave the default family unnamed.
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|family| family.name().eq_ignore_ascii_case(text.trim()));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|family| family.name()).collect();
            Error::Setting(format!("`{text}` is not a family; choose from {}", names.join(", ")))
        })
    }
}

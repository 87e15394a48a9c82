//! What may follow a spec after `+`.

use std::fmt;

use serde::Serialize;

use crate::Edge;

/// How a space departs from simple graphs that are all equally likely. It prints as the end of a spec.
///
/// ```
/// use fairdraw::{Options, Space};
///
/// let mut options = Options::default();
/// options.multi = true;
/// let tables = Space::with_options("bipartite:3x3/3x3".parse()?, options, None)?;
/// assert_eq!(tables, "bipartite:3x3/3x3+multi".parse()?);
/// assert_eq!(fairdraw::count(&tables)?, 55u32.into());
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Options {
    /// A node may be joined to itself. An undirected loop adds 2 to its degree.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub loops: bool,
    /// An edge may be repeated; it is then listed again.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub multi: bool,
    /// A graph is as likely as its number of stub pairings, as in the configuration model.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stubs: bool,
    /// Edges that no graph has. In a directed graph, each bars one direction.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forbid: Vec<Edge>,
}

impl Options {
    /// Whether no option is set.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags = [(self.loops, "+loops"), (self.multi, "+multi"), (self.stubs, "+stubs")];
        flags.iter().filter(|flag| flag.0).try_for_each(|flag| f.write_str(flag.1))?;
        let mut marks = std::iter::once("+forbid=").chain(std::iter::repeat(","));
        self.forbid.iter().zip(&mut marks).try_for_each(|((u, v), mark)| write!(f, "{mark}{u}-{v}"))
    }
}

/// The methods of an [`Ensemble`](super::Ensemble) whose law is the one that the options of its field `pairs` state.
macro_rules! law_of_options {
    () => {
        fn pairs(&self) -> &Pairs {
            &self.pairs
        }

        fn log_weight(&self, edges: &[Edge]) -> f64 {
            self.pairs.log_weight(edges)
        }

        fn is_uniform(&self) -> bool {
            !self.pairs.weighs_pairings()
        }
    };
}
pub(super) use law_of_options;

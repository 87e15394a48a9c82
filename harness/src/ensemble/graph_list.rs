//! All graphs of an ensemble in a fixed order, however they are stored.

use std::ops::ControlFlow;

use super::ExactSampler;
use super::explicit_listing::ExplicitListing;
use crate::Edge;
use crate::counting::Diagram;
use crate::graph::is_connected;
use crate::random::discrete::uniform_below;

/// The most graphs that can be listed. An index of them takes about 20 bytes for each.
pub(crate) const MAX_LISTED: usize = 20_000_000;

pub enum GraphList {
    /// With the ranks of the graphs that are kept, unless all are.
    Diagram(Diagram, Option<Vec<u32>>),
    Explicit(ExplicitListing),
}

impl GraphList {
    /// The connected graphs of a diagram.
    pub(super) fn connected(self, nodes: usize) -> Self {
        let mut kept = Vec::new();
        self.for_each(|rank, edges| kept.extend(is_connected(nodes, edges).then_some(rank as u32)));
        if let Self::Diagram(diagram, _) = self { Self::Diagram(diagram, Some(kept)) } else { self }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Diagram(diagram, kept) => kept.as_ref().map_or(diagram.graphs() as usize, Vec::len),
            Self::Explicit(list) => list.len(),
        }
    }

    pub(crate) fn probability(&self, index: usize) -> f64 {
        match self {
            Self::Explicit(ExplicitListing { probabilities: Some(law), .. }) => law[index],
            _ => 1.0 / self.len() as f64,
        }
    }

    /// Its edges come in no set order.
    pub(crate) fn graph(&self, index: usize) -> Vec<Edge> {
        match self {
            Self::Diagram(diagram, kept) => {
                diagram.graph(kept.as_ref().map_or(index, |kept| kept[index] as usize) as u128)
            }
            Self::Explicit(list) => list.graph(index).to_vec(),
        }
    }

    pub(crate) fn for_each(&self, mut visit: impl FnMut(usize, &[Edge])) {
        let (diagram, kept) = match self {
            Self::Diagram(diagram, kept) => (diagram, kept),
            Self::Explicit(list) => return (0..list.len()).for_each(|index| visit(index, list.graph(index))),
        };
        let (mut rank, mut index) = (0, 0);
        let _ = diagram.for_each(|edges| {
            if kept.as_ref().is_none_or(|kept| kept.get(index) == Some(&rank)) {
                visit(index, edges);
                index += 1;
            }
            rank += 1;
            ControlFlow::<()>::Continue(())
        });
    }

    pub(crate) fn into_sampler(self) -> ExactSampler {
        match self {
            Self::Explicit(list) => list.into_sampler(),
            _ => Box::new(move |choices| {
                self.graph(
                    uniform_below(&self.len().into(), choices).try_into().expect("it is below a length"),
                )
            }),
        }
    }
}

//! The chain of the null models: it moves the ends of edges, and keeps what the model keeps.

mod end_moves;
mod occupants;
mod spanning_tree;
mod strength_errors;
mod toggles;
mod windows;

use end_moves::EndMoves;
use toggles::Toggles;
use windows::Windows;

use super::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
use crate::graph::{Drawn, ValuedGraph};
use crate::random::PairedChoices;
use crate::setter_macros::default_is_new;
use crate::{Batch, Chain, Choices, Error, Graph, Kind, Promise, Rng, Sampler, SamplerError, Space};

/// A chain for every [`NullModel`](crate::NullModel), and for connected graphs of any size.
///
/// A step exchanges the nodes of two ends that the model cannot tell apart, or sends a free end to any node.
/// It is kept if the space allows the result, by Metropolis's rule where graphs are not equally likely. If
/// the two new pairs hold edges of one other type, those make the opposite exchange. To keep strengths it
/// also exchanges weights. Where edges are independent it adds or removes one.
///
/// Some steps make two moves at once, which reverses directed triangles. That reaches every undirected or
/// bipartite graph with given degrees or joint degrees, with or without strata, and every connected
/// undirected one. With types, forbidden pairs or two-way pairs, or several conditions together, some graphs
/// may be out of reach.
#[derive(Clone, Copy, Debug)]
pub struct Rewiring {
    swaps_per_edge: f64,
}

impl Rewiring {
    /// The chain at 100 steps an edge.
    pub const fn new() -> Self {
        Self { swaps_per_edge: DEFAULT_SWAPS_PER_EDGE }
    }

    /// Sets the number of steps for each edge, from 0 to a million.
    pub fn swaps_per_edge(self, swaps_per_edge: f64) -> Result<Self, Error> {
        Ok(Self { swaps_per_edge: checked_length(swaps_per_edge)? })
    }

    /// The graph that the chain leads to from a valid one.
    pub(crate) fn run(self, space: &Space, graph: Drawn<'_>, rng: &mut Rng) -> ValuedGraph {
        Walk::new(space, graph).run(steps(&self, space, self.swaps_per_edge), rng)
    }
}

#[derive(Clone)]
enum Walk<'a> {
    EndMoves(Box<EndMoves<'a>>),
    Toggles(Box<Toggles<'a>>),
    Windows(Windows),
}

impl<'a> Walk<'a> {
    fn new(space: &'a Space, graph: Drawn<'_>) -> Self {
        let (mobility, graph) =
            (space.ensemble().mobility().unwrap_or_default(), ValuedGraph::sorted(space.kind(), graph));
        let is_plain =
            mobility.strata.is_empty() && mobility.joint_degrees.is_none() && space.bound_values().is_none();
        if mobility.is_independent {
            Self::Toggles(Toggles::new(space, &graph.edges).into())
        } else if is_plain && let Some(windows) = Windows::new(space, &graph.edges) {
            Self::Windows(windows)
        } else {
            Self::EndMoves(EndMoves::new(space, &mobility, &graph).into())
        }
    }

    fn run(self, steps: u64, choices: &mut (impl Choices + PairedChoices + ?Sized)) -> ValuedGraph {
        match self {
            Self::EndMoves(mut walk) => {
                (0..steps).for_each(|_| walk.step(choices));
                walk.graph()
            }
            Self::Toggles(mut walk) => {
                (0..steps).for_each(|_| walk.step(choices));
                walk.edges().into()
            }
            Self::Windows(mut walk) => {
                walk.run(steps, choices);
                Vec::from_iter(walk.edges()).into()
            }
        }
    }
}

default_is_new!(Rewiring);

impl Sampler for Rewiring {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn promise(&self, kind: Kind) -> Promise {
        Chain::promise(self, kind)
    }

    fn accepts(&self, space: &Space) -> bool {
        space.ensemble().mobility().is_some()
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let (start, steps) = (Walk::new(space, space.start_graph()), steps(self, space, self.swaps_per_edge));
        while batch.remaining() > 0 {
            batch.push_drawn(start.clone().run(steps, rng).drawn(), 0.0);
        }
        Ok(())
    }
}

impl Chain for Rewiring {
    fn name(&self) -> String {
        "rewiring".into()
    }

    fn promise(&self, _: Kind) -> Promise {
        Promise::Reachable
    }

    /// A [`Graph`] has no place for values.
    fn accepts(&self, space: &Space) -> bool {
        Sampler::accepts(self, space) && space.bound_values().is_none()
    }

    fn steps_per_sweep(&self, space: &Space) -> u64 {
        if space.edges_vary() {
            2 * space.usual_edges().max(space.nodes()) as u64
        } else {
            space.edges() as u64
        }
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let edges = Walk::new(graph.space(), Drawn::Edges(graph.edges())).run(1, choices).edges;
        graph.set_edges(&edges);
    }
}

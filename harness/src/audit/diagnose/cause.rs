//! The known mistakes, and what to say of each.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A known mistake in a sampler. It prints as its name in JSON, such as `counts-successes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// The same random numbers are used again.
    SeedReused,
    /// The draws are states of one chain, too few steps apart.
    Unthinned,
    /// Only successful swaps count as steps.
    CountsSuccesses,
    /// Directed triangles are never reversed.
    NoTriangleReversal,
    /// Two undirected edges are rejoined in only one of their two ways.
    OnePairing,
    /// Every step is a swap, and their number is fixed.
    Parity,
    /// The chain stops before it has forgotten its start.
    TooFewSteps,
    /// Some edges are never picked.
    StuckEdges,
    /// A loop or a repeated edge is drawn again, instead of the whole graph.
    RedrawsClashes,
    /// The numbers of the nodes matter, or the order of the start's edges, which follows them.
    NodeNumbers,
    /// Graphs come as often as their stub pairings, where they should be equally likely.
    StubLabelled,
    /// Graphs are equally likely, where they should come as often as their stub pairings.
    VertexLabelled,
}

impl Cause {
    /// What the sampler does wrong, as a sentence without its full stop.
    pub fn mistake(self) -> &'static str {
        self.words()[1]
    }

    /// What to change, as a sentence without its full stop.
    pub fn fix(self) -> &'static str {
        self.words()[2]
    }

    #[rustfmt::skip]
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::SeedReused => ["seed-reused",
                "The sampler uses the same random numbers more than once",
                "Seed the generator from the seed that comes with each request, and not again for each draw"],
            Self::Unthinned => ["unthinned",
                "The draws are states of one running chain, too few steps apart",
                "Make more steps between draws, or judge the chain as it is with --chain (`.chain(true)` in Rust)"],
            Self::CountsSuccesses => ["counts-successes",
                "The chain counts only the swaps that succeed",
                "Count every attempt as a step, also one that is refused and leaves the graph as it was"],
            Self::NoTriangleReversal => ["no-triangle-reversal",
                "The chain cannot turn a directed triangle round",
                "Add a move that reverses a→b→c→a when none of the three reversed edges exists"],
            Self::OnePairing => ["one-pairing",
                "The chain rejoins two undirected edges in only one of their two ways",
                "Choose at random between a–d, c–b and a–c, b–d for the edges a–b and c–d"],
            Self::Parity => ["parity",
                "Every step is a swap and their number is fixed, so half of the graphs are out of reach",
                "Let a step sometimes do nothing, for instance by drawing the two edges independently"],
            Self::TooFewSteps => ["too-few-steps",
                "The chain stops before it has forgotten its start",
                "Make more steps, in proportion to the number of edges; `fairdraw mixing` says how many. If more do not help, the moves cannot reach every graph"],
            Self::StuckEdges => ["stuck-edges",
                "Some edges are never picked for a move",
                "Check the range of the random index of an edge, and that its type can hold the number of edges"],
            Self::RedrawsClashes => ["redraws-clashes",
                "After a loop or a repeated edge, the sampler draws that edge again and keeps the rest",
                "Start the whole graph again after a clash, or shuffle the result with a switching chain"],
            Self::NodeNumbers => ["node-numbers",
                "The result depends on how the nodes are numbered, or on the order of the edges",
                "Look for edge keys such as u·B + v with B below the number of nodes, for narrow integer types, and for nodes or edges picked by their place in a list"],
            Self::StubLabelled => ["stub-labelled",
                "The sampler joins ends independently, which makes loops and repeated edges too rare",
                "Choose among the graphs rather than their pairings, or correct a chain by Metropolis's rule; if this law is meant, write +stubs"],
            Self::VertexLabelled => ["vertex-labelled",
                "The sampler makes all graphs equally likely, which makes loops and repeated edges too common",
                "Pair the stubs uniformly, and accept every allowed swap; if this law is meant, leave out +stubs"],
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.words()[0])
    }
}

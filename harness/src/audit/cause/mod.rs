//! The likely cause of a failure.
//!
//! Each known mistake leaves a law of its own. On each space that failed, the mistakes whose laws fit
//! the draws are suspects. One is named only if some space tells it from all the others.

mod fit;
mod labelling;
mod large;
mod listed;
mod one_pairing;
mod redrawing;
mod renumbered;
mod swaps;

use std::fmt;

use serde::{Deserialize, Serialize};

pub(super) use renumbered::try_renumbered;

use super::SpaceReport;
use super::evidence::Evidence;
use crate::samplers::driver::Driver;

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

/// A mistake that would give what was seen on one space.
#[derive(Clone, Debug)]
pub(super) struct Suspect {
    cause: Cause,
    evidence: String,
    /// False if the space is too small for the fit to mean much, or a simpler mistake has the same law.
    is_telling: bool,
}

impl Suspect {
    pub(super) fn new(cause: Cause, evidence: String) -> Self {
        Self { cause, evidence, is_telling: true }
    }
}

pub(super) fn is_reused_seed(suspects: &[Suspect]) -> bool {
    suspects.iter().any(|suspect| suspect.cause == Cause::SeedReused)
}

/// The suspects of a wrong law.
pub(super) fn suspects(evidence: &Evidence<'_>, report: &SpaceReport, driver: &mut Driver) -> Vec<Suspect> {
    match evidence.frame.listed() {
        // The laws of the mistakes are those of plain draws.
        _ if evidence.weights().weighted => Vec::new(),
        Some((listing, classes)) => {
            let counts: Vec<f64> = evidence.cells.iter().map(|cell| cell.0.weight).collect();
            match evidence.frame.space.rules() {
                Some(_) => labelling::suspect(listing, classes, &counts).into_iter().collect(),
                None => listed::suspects(listing, classes, &counts),
            }
        }
        None if evidence.frame.space.rules().is_some() => Vec::new(),
        None => large::suspect(evidence, report, driver).into_iter().collect(),
    }
}

/// Gives each space its cause, given the suspects of each, and returns the cause of the whole run.
pub(super) fn name(spaces: &mut [SpaceReport], suspects: &[Vec<Suspect>]) -> Option<Cause> {
    let sole = |suspects: &Vec<Suspect>| {
        let mut telling = suspects.iter().filter(|suspect| suspect.is_telling);
        telling.next().filter(|_| telling.next().is_none()).map(|suspect| suspect.cause)
    };
    let fits = |cause: Cause| suspects.iter().flatten().filter(|suspect| suspect.cause == cause).count();
    let mut named: Vec<Cause> = suspects.iter().filter_map(sole).collect();
    // Dependence comes first, since it can make any law look wrong.
    named.sort_by_key(|&cause| (cause > Cause::Unthinned, std::cmp::Reverse(fits(cause)), cause));
    let best = |index: usize| {
        named.iter().find_map(|&cause| suspects[index].iter().find(|suspect| suspect.cause == cause))
    };
    for index in 0..spaces.len() {
        // A fit on a few of many failed spaces is likelier luck than a cause. Large spaces often fit
        // nothing, so they do not count.
        let is_alike = |&other: &usize| {
            spaces[other].kind == spaces[index].kind
                && !spaces[other].large
                && spaces[other].verdict.is_failure()
        };
        let (explained, open): (Vec<_>, Vec<_>) =
            (0..spaces.len()).filter(is_alike).partition(|&other| best(other).is_some());
        if let Some(suspect) = best(index).filter(|_| open.is_empty() || explained.len() > open.len()) {
            (spaces[index].cause, spaces[index].cause_evidence) =
                (Some(suspect.cause), Some(suspect.evidence.clone()));
        }
    }
    named.into_iter().find(|&cause| spaces.iter().any(|space| space.cause == Some(cause)))
}

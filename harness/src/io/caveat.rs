//! The notes on which a whole result hangs, and the signs that a list of edges has no direction.

use crate::Edge;

/// Words that only such notes have. Saved reports hold the notes as text, so these never change.
pub(super) const NO_DIRECTION: &str = "the file does not state a direction";
const PAIRS_ARE_DIRECTED: &str = "the edges are read as directed";
pub(super) const ROW_TO_COLUMN: &str = "with edges from row to column";
pub(super) const LOOKS_UNDIRECTED: &str = "the network looks undirected";
pub(super) const MAY_BE_NO_NODE: &str = "may not be a node";
pub(super) const MAY_BE_HEADER: &str = "may be a header";
pub(super) const UNKNOWN_IS_NO_EDGE: &str = "no known value, read as no edge";
pub(super) const ZERO_IS_NO_EDGE: &str = "taking that column for a count";
pub(super) const STUBS_ARE_USUAL: &str = "is the usual null model for counts of events";

/// Fewer edges than this fall into one order too often by chance: m edges do once in 2^(m-1) times.
pub(super) const FEWEST_ORDERED_EDGES: usize = 5;

/// A note that belongs beside the result, not below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caveat {
    /// A direction, the meaning of a column, or the law of repeated edges was assumed.
    Assumed,
    /// The file itself speaks against the way it was read.
    Warning,
}

impl Caveat {
    /// What kind of caveat a note is, if any.
    pub fn of(note: &str) -> Option<Self> {
        let has = |marks: &[&str]| marks.iter().any(|mark| note.contains(mark));
        if has(&[LOOKS_UNDIRECTED, MAY_BE_NO_NODE, MAY_BE_HEADER, UNKNOWN_IS_NO_EDGE]) {
            Some(Self::Warning)
        } else {
            has(&[NO_DIRECTION, PAIRS_ARE_DIRECTED, ROW_TO_COLUMN, ZERO_IS_NO_EDGE, STUBS_ARE_USUAL])
                .then_some(Self::Assumed)
        }
    }
}

/// The warning for a network that is read as directed, in spite of `sign`.
pub(super) fn looks_undirected(sign: &str) -> String {
    format!("{LOOKS_UNDIRECTED}: {sign}; if it is, give --kind undirected")
}

/// How edges, as a file lists them, show the order in which a program writes each undirected edge once.
pub(super) fn sign_of_no_direction<'a>(
    listed: &[Edge],
    nodes: usize,
    name: impl Fn(u32) -> &'a str,
) -> Option<&'static str> {
    let edges = || listed.iter().filter(|(u, v)| u != v);
    edges().nth(FEWEST_ORDERED_EDGES - 1)?;
    let one_way = |before: &dyn Fn(u32, u32) -> bool| {
        edges().all(|&(u, v)| before(u, v)) || edges().all(|&(u, v)| before(v, u))
    };
    // Shorter first, which is the order of whole numbers and of names such as n9 and n10.
    if one_way(&|u, v| (name(u).len(), name(u)) < (name(v).len(), name(v)))
        || one_way(&|u, v| name(u) < name(v))
    {
        return Some("no pair is listed both ways, and the two names of every edge are in the same order");
    }
    let node_by_node = |ends: fn(&Edge) -> Edge, earlier: bool| {
        let (mut done, mut seen, mut current) = (vec![false; nodes], vec![false; nodes], None);
        let mut chained = false;
        let in_order = edges().map(ends).all(|(u, v)| {
            let is_new = current.replace(u) != Some(u);
            let comes_again = is_new && done[u as usize];
            let leads_back = if earlier { seen[u as usize] } else { done[v as usize] };
            chained |= seen[u as usize] || done[v as usize];
            (done[u as usize], seen[v as usize]) = (true, true);
            !comes_again && !leads_back
        });
        in_order && chained
    };
    // networkx lists each node's edges to later nodes; a lower triangle has those to earlier ones.
    (node_by_node(|&edge| edge, false) || node_by_node(|&(u, v)| (v, u), true))
        .then_some("no pair is listed both ways, and the edges come node by node, never leading back")
}

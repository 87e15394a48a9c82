//! Which edges of a graph with given degrees can move.
//!
//! Two graphs with the same degrees differ by cycles that alternate between edges and gaps, a gap being an allowed
//! pair with room for an edge. Let each edge lead from its source to its target, and each gap back from a target to
//! a source. An edge then lies on such a cycle only if both its ends are in one strongly connected component, and
//! every graph of the space has the same components. For edges with a direction and no repeats, that is also enough.

use super::Links;
use crate::Edge;
use crate::ensemble::Pairs;
use crate::graph::AdjacencyLists;

/// The components of the one-way links of a graph, or of its two-way links.
pub(crate) struct Components {
    /// The component of each node as a source, and as a target. Without such a stub it is alone in one.
    pub of: [Vec<u32>; 2],
    pub count: usize,
    /// The links as sorted arcs; a two-way link is two.
    pub arcs: Vec<Edge>,
}

const SOURCE: usize = 0;
const TARGET: usize = 1;

impl Components {
    /// Those of the one-way links, and of the two-way links.
    pub(crate) fn of_links(graph: &Links<'_>) -> [Self; 2] {
        let (one_way, two_way) = graph.links.split_at(graph.arcs);
        let both_ways = two_way.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).collect();
        [Self::new(graph.pairs, one_way.to_vec(), false), Self::new(graph.pairs, both_ways, true)]
    }

    /// Kosaraju's method, in time proportional to the edges and the forbidden pairs rather than to the gaps.
    fn new(pairs: &Pairs, mut arcs: Vec<Edge>, is_two_way: bool) -> Self {
        arcs.sort_unstable();
        let nodes = pairs.nodes;
        let is_gap = |(u, v): Edge| {
            pairs.allows_link((u, v), is_two_way)
                && (pairs.options.multi || arcs.binary_search(&(u, v)).is_err())
        };
        let lists = AdjacencyLists::both_ways(nodes as usize, &arcs);

        let mut finished = Vec::new();
        let mut search = Search::new(nodes, &lists, SOURCE, |target, source| is_gap((source, target)));
        (0..nodes)
            .for_each(|v| [SOURCE, TARGET].into_iter().for_each(|side| search.from(side, v, &mut finished)));

        let (mut of, mut members) = ([SOURCE, TARGET].map(|_| vec![u32::MAX; nodes as usize]), Vec::new());
        let (mut search, mut count) =
            (Search::new(nodes, &lists, TARGET, |source, target| is_gap((source, target))), 0);
        for &(side, v) in finished.iter().rev() {
            search.from(side, v, &mut members);
            members.iter().for_each(|&(side, v)| of[side][v as usize] = count);
            count += u32::from(!std::mem::take(&mut members).is_empty());
        }
        for component in of.iter_mut().flatten().filter(|component| **component == u32::MAX) {
            (*component, count) = (count, count + 1);
        }
        Self { of, count: count as usize, arcs }
    }

    /// Whether a pair may lie on an alternating cycle.
    #[inline]
    pub(crate) fn joins(&self, (u, v): Edge) -> bool {
        self.of[SOURCE][u as usize] == self.of[TARGET][v as usize]
    }
}

/// For each edge of a sorted graph: false if every graph on these pairs with the same degrees is sure to have it.
pub(crate) fn may_move(pairs: &Pairs, edges: &[Edge]) -> Vec<bool> {
    let layers = Components::of_links(&Links::new(pairs, edges));
    let may_move =
        |edge: &Edge| layers[usize::from(layers[0].arcs.binary_search(edge).is_err())].joins(*edge);
    edges.iter().map(may_move).collect()
}

/// A depth-first search that leaves the side `listed` along edges, and the other side along gaps.
struct Search<'a, G> {
    lists: &'a AdjacencyLists,
    listed: usize,
    is_gap: G,
    /// On each side, a node that is still to be visited points to itself, and any other to a later one.
    unvisited: [Vec<u32>; 2],
}

impl<'a, G: Fn(u32, u32) -> bool> Search<'a, G> {
    fn new(nodes: u32, lists: &'a [AdjacencyLists; 2], listed: usize, is_gap: G) -> Self {
        let unvisited = lists
            .each_ref()
            .map(|lists| (0..nodes).map(|v| v + u32::from(lists.of(v).is_empty())).chain([nodes]).collect());
        Self { lists: &lists[listed], listed, is_gap, unvisited }
    }

    fn next_unvisited(&mut self, side: usize, mut v: u32) -> Option<u32> {
        let next = &mut self.unvisited[side];
        while next[v as usize] != v {
            next[v as usize] = next[next[v as usize] as usize];
            v = next[v as usize];
        }
        (v as usize + 1 < next.len()).then_some(v)
    }

    /// Marks a node as visited, and says whether it is new.
    fn visit(&mut self, side: usize, v: u32) -> bool {
        let next = &mut self.unvisited[side][v as usize];
        let is_new = *next == v;
        *next += u32::from(is_new);
        is_new
    }

    /// Adds the new nodes that can be reached from one, each once all beyond it are done.
    fn from(&mut self, side: usize, root: u32, finished: &mut Vec<(usize, u32)>) {
        let mut stack = Vec::from_iter(self.visit(side, root).then_some((side, root, 0)));
        while let Some((side, v, cursor)) = stack.pop() {
            let step = match side == self.listed {
                true => self.lists.of(v).get(cursor as usize).map(|&w| (w, cursor + 1, true)),
                false => self.next_unvisited(self.listed, cursor).map(|w| (w, w + 1, (self.is_gap)(v, w))),
            };
            let Some((w, cursor, is_joined)) = step else {
                finished.push((side, v));
                continue;
            };
            stack.push((side, v, cursor));
            stack.extend((is_joined && self.visit(1 - side, w)).then_some((1 - side, w, 0)));
        }
    }
}

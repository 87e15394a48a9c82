//! Whether graph after graph is simple and has given degrees, in O(n + E) each and without allocating.

use crate::{Degrees, Edge, Kind};

pub(super) struct Checker<'a> {
    degrees: &'a Degrees,
    /// Each edge is listed at one of its ends, as 2·(the other end) + 1 if it is turned round. Node v's
    /// list ends at `bounds[v]`, and begins where that of v − 1 ends.
    bounds: Vec<u32>,
    entries: Vec<u32>,
    /// First a count for each node, and then a mark: the last list that held it, and in which directions.
    marks: Vec<u32>,
    /// Each node's two-way pairs, in a `mutual` space.
    two_way: Vec<u32>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(degrees: &'a Degrees) -> Self {
        let (nodes, entries) = (degrees.nodes(), vec![0; degrees.edges() as usize]);
        let two_way = vec![0; if degrees.kind() == Kind::Mutual { nodes } else { 0 }];
        Self { degrees, bounds: vec![0; nodes], entries, marks: vec![0; nodes], two_way }
    }

    /// Whether there is no loop and every degree is right. Leaves in `bounds` how often each node is a first end.
    pub(super) fn has_degrees(&mut self, edges: &[Edge]) -> bool {
        let Self { degrees, bounds: first, marks: second, .. } = self;
        first.fill(0);
        second.fill(0);
        let mut count = |&(u, v): &Edge| match (first.get_mut(u as usize), second.get_mut(v as usize)) {
            (Some(first), Some(second)) if u != v => {
                (*first, *second) = (*first + 1, *second + 1);
                true
            }
            _ => false,
        };
        if edges.len() != self.entries.len() || !edges.iter().all(&mut count) {
            return false;
        }
        let are_sums = |sums: &[u32], a: &[u32], b: &[u32]| {
            sums.iter().zip(a.iter().zip(b)).all(|(&sum, (a, b))| sum == a + b)
        };
        match degrees {
            Degrees::Undirected { degree } => are_sums(degree, first, second),
            Degrees::Directed { out, into } => first == out && second == into,
            Degrees::Mutual { out, into, mutual } => {
                are_sums(first, out, mutual) && are_sums(second, into, mutual)
            }
            // These use up all the edges, so no other node has one.
            Degrees::Bipartite { rows, columns } => first.starts_with(rows) && second.ends_with(columns),
        }
    }

    /// Whether no edge is repeated, and each node has its number of two-way pairs.
    pub(super) fn is_simple(&mut self, edges: &[Edge]) -> bool {
        let Self { degrees, bounds, entries, marks, two_way, .. } = self;
        // Where the two orders of a pair must meet, it is listed at its lower end.
        let (is_folded, is_mutual) =
            (matches!(degrees.kind(), Kind::Undirected | Kind::Mutual), degrees.kind() == Kind::Mutual);
        let listed = |&(u, v): &Edge| match is_folded {
            true => (u.min(v) as usize, 2 * u.max(v) + u32::from(is_mutual & (v < u))),
            false => (u as usize, 2 * v),
        };
        if is_folded {
            bounds.fill(0);
            edges.iter().map(listed).for_each(|(u, _)| bounds[u] += 1);
        }
        let mut total = 0;
        bounds.iter_mut().for_each(|bound| (*bound, total) = (total, total + *bound));
        for (u, entry) in edges.iter().map(listed) {
            entries[bounds[u] as usize] = entry;
            bounds[u] += 1;
        }
        marks.fill(0);
        two_way.fill(0);
        let mut start = 0;
        for (u, &end) in bounds.iter().enumerate() {
            for entry in &entries[std::mem::replace(&mut start, end as usize)..end as usize] {
                let (v, list, direction) = (*entry as usize / 2, u as u32 + 1, 1 << (entry % 2));
                let mut mark = 4 * list + direction;
                if marks[v] / 4 == list {
                    if marks[v] & direction != 0 {
                        return false;
                    }
                    (two_way[u], two_way[v], mark) = (two_way[u] + 1, two_way[v] + 1, mark | 3);
                }
                marks[v] = mark;
            }
        }
        !matches!(degrees, Degrees::Mutual { mutual, .. } if mutual != two_way)
    }
}

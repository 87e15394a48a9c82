//! The bijection between the graphs of a space and the numbers below its count.
//!
//! At each state the graphs are ordered by the answer, then by the rest of the graph, then by the
//! members chosen. So the leading digits of a rank describe a graph's shape, and the trailing digits
//! its labels.

use num_bigint::BigUint;
use num_integer::Integer;

use super::backward_pass::add_product;
use super::class_members::ClassMembers;
use super::degree_classes::FINISHED;
use super::{Table, subset_ranks};
use crate::graph::{AdjacencyLists, sort_edges};
use crate::{Edge, Kind};

impl Table {
    /// The number of a graph, from 0 to below the count. The edges may be in any order.
    ///
    /// # Panics
    /// May panic if the graph is not in the space.
    pub fn rank(&self, edges: &[Edge]) -> BigUint {
        let neighbours = self.adjacency(edges);
        let mut members = ClassMembers::new(&self.layout, &self.senders);
        let (mut seats, mut places, mut path) = (Vec::new(), Vec::new(), Vec::new());
        let mut at = 0;
        while let Some(&state) = self.lattice.states.get(at) {
            if let Some(sender) = members.next_sender() {
                let own = neighbours.of(sender);
                // A finished neighbour has already sent this undirected edge.
                seats.extend(own.iter().map(|&v| members.seat_of(v)).filter(|seat| seat.0 != FINISHED));
                seats.sort_unstable_by(|a, b| b.cmp(a));
            }
            let question = self.lattice.questions[state.question as usize];
            places.clear();
            while let Some((_, place)) = seats.pop_if(|seat| seat.0 == question.class) {
                places.push(place);
            }
            let answer = places.len() - question.least as usize;
            let ways = &self.completions.ways(state.question)[answer];
            path.push((state, answer, subset_ranks::rank(&places, question.size, ways)));
            members.serve(question.class, &places, |_, _| ());
            at = self.lattice.successors(state)[answer] as usize;
        }
        let (mut rank, mut sum) = (Vec::new(), Vec::new());
        for (state, answer, subset) in path.into_iter().rev() {
            let ways = self.completions.ways(state.question);
            sum.clear();
            sum.extend(subset.iter_u32_digits());
            add_product(&mut sum, &ways[answer], &rank);
            for (ways, &next) in ways[..answer].iter().zip(self.lattice.successors(state)) {
                add_product(&mut sum, ways, self.completions.completions(next));
            }
            std::mem::swap(&mut rank, &mut sum);
        }
        BigUint::new(rank)
    }

    /// The graph with this number, its edges sorted.
    ///
    /// # Panics
    /// If `rank` is not below the count.
    pub fn unrank(&self, rank: &BigUint) -> Vec<Edge> {
        assert!(*rank < self.count, "no graph has the rank {rank}");
        let mut members = ClassMembers::new(&self.layout, &self.senders);
        let mut edges = Vec::with_capacity(self.layout.edges as usize);
        let (mut rank, mut block) = (rank.clone(), BigUint::ZERO);
        let (mut digits, mut places) = (Vec::new(), Vec::new());
        let mut at = 0;
        while let Some(&state) = self.lattice.states.get(at) {
            members.next_sender();
            let (ways, successors) = (self.completions.ways(state.question), self.lattice.successors(state));
            let mut answer = 0;
            while answer + 1 < successors.len() {
                digits.clear();
                add_product(&mut digits, &ways[answer], self.completions.completions(successors[answer]));
                block.assign_from_slice(&digits);
                if rank < block {
                    break;
                }
                rank -= &block;
                answer += 1;
            }
            let mut subset = BigUint::ZERO;
            if ways[answer].bits() > 1 {
                (rank, subset) = rank.div_rem(&ways[answer]);
            }
            let question = self.lattice.questions[state.question as usize];
            subset_ranks::unrank(
                subset,
                question.size,
                question.least + answer as u32,
                &ways[answer],
                &mut places,
            );
            members.serve(question.class, &places, |u, v| edges.push(self.orient((u, v))));
            at = successors[answer] as usize;
        }
        sort_edges(self.layout.kind, &mut edges);
        edges
    }

    /// Turns an edge from sender to receiver into one of the graph, and back.
    pub(super) fn orient(&self, (u, v): Edge) -> Edge {
        if self.layout.reversed { (v, u) } else { (u, v) }
    }

    /// The nodes that each node can send to.
    fn adjacency(&self, edges: &[Edge]) -> AdjacencyLists {
        let sent = self.layout.start.iter().map(|&class| self.layout.class(class).left.out);
        let mut lists = AdjacencyLists::with_room(sent);
        match self.layout.kind {
            Kind::Undirected => lists.fill(edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)])),
            _ => lists.fill(edges.iter().map(|&edge| self.orient(edge))),
        }
        lists
    }
}

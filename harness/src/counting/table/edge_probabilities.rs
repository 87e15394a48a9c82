//! The probability of each edge in a uniform graph.
//!
//! The first sender meets every class before any has changed, so the top of a lattice gives the
//! probabilities of its edges. Each class of senders therefore takes a turn at going first.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::backward_pass::Completions;
use super::forward_pass::{Lattice, explore};
use super::{COUNTING, Table};
use crate::work_budget::{Budget, Meter};
use crate::{Edge, Kind};

impl Table {
    /// Every edge that some graph has, in sorted order, with the share of the graphs that have it.
    /// A share is exactly 1 only if all do.
    ///
    /// It costs about one more table for each distinct degree, or pair of degrees, among the senders.
    pub fn edge_probabilities(&self) -> Vec<(Edge, f64)> {
        let mut members: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for (node, &class) in (0..).zip(&self.layout.start) {
            members.entry(class).or_default().push(node);
        }
        let senders: Vec<u32> = self.senders.iter().copied().filter(|c| members.contains_key(c)).collect();
        let row = |&class: &u32| {
            if class == senders[0] {
                return self.first_row(&self.lattice, &self.completions, class);
            }
            let meter = &mut Meter::new(Budget::UNLIMITED, COUNTING);
            let lattice = explore(&self.layout, Some(class), meter).expect("a table of like size exists");
            let completions = Completions::new(&lattice, meter).expect("a table of like size exists");
            self.first_row(&lattice, &completions, class)
        };
        let small = self.lattice.bytes() as u64 <= Budget::QUICK.bytes / 4;
        let rows: Vec<_> =
            if small { senders.par_iter().map(row).collect() } else { senders.iter().map(row).collect() };

        let undirected = self.layout.kind == Kind::Undirected;
        let mut probabilities = Vec::new();
        for (from, row) in senders.iter().zip(rows) {
            for (to, probability) in row {
                let pairs = members[from].iter().flat_map(|&u| members[&to].iter().map(move |&v| (u, v)));
                let pairs = pairs.filter(|&(u, v)| if undirected { u < v } else { u != v });
                probabilities.extend(pairs.map(|pair| (self.orient(pair), probability)));
            }
        }
        probabilities.sort_unstable_by_key(|&(edge, _)| edge);
        probabilities
    }

    /// For each class that the first sender can join, the probability that it joins a given member.
    fn first_row(&self, lattice: &Lattice, completions: &Completions, sender: u32) -> Vec<(u32, f64)> {
        // For each class: its size, and the edges to it summed over all graphs.
        let mut joined: BTreeMap<u32, (u32, BigUint)> = BTreeMap::new();
        let need = self.layout.class(sender).left.out;
        let mut paths = BTreeMap::from([((0, need), BigUint::from(1u32))]);
        while let Some(((at, need), arrivals)) = paths.pop_first() {
            let state = lattice.states[at as usize];
            let question = lattice.questions[state.question as usize];
            let answers = completions.ways(state.question).iter().zip(lattice.successors(state));
            for (share, (ways, &next)) in (question.least..).zip(answers) {
                let onward = &arrivals * ways;
                if share > 0 {
                    let (_, edges) = joined.entry(question.class).or_insert((question.size, BigUint::ZERO));
                    *edges += &onward * BigUint::from_slice(completions.completions(next)) * share;
                }
                if share < need {
                    *paths.entry((next, need - share)).or_default() += onward;
                }
            }
        }
        joined
            .into_iter()
            .map(|(class, (size, edges))| (class, share(&edges, &(&self.count * size))))
            .collect()
    }
}

/// `part / whole` for a positive part, never rounded to 0 or 1.
fn share(part: &BigUint, whole: &BigUint) -> f64 {
    if part == whole {
        return 1.0;
    }
    let [part_shift, whole_shift] = [part, whole].map(|number| number.bits().saturating_sub(64));
    let leading = |number: &BigUint, shift: u64| (number >> shift).to_f64().unwrap_or(f64::NAN);
    let scale = 0.5f64.powi((whole_shift - part_shift).min(2000) as i32);
    (leading(part, part_shift) / leading(whole, whole_shift) * scale)
        .clamp(f64::MIN_POSITIVE, 1f64.next_down())
}

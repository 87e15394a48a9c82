//! The edge set of a sparse graph of one-way edges with no large in-degree: the sources of each target.
//!
//! A target keeps its number of sources, so a new one takes the place of the old, and nothing is hashed.

use crate::graph::occurrences;
use crate::samplers::prefetch::{prefetch, scattered};
use crate::samplers::simd_search::{LANES, Tag, first_lane};
use crate::samplers::switching::step::{EdgeSet, Switch};
use crate::{Degrees, Edge, Space};

/// No node has this number.
const GAP: u16 = u16::MAX;

/// If `EITHER_WAY`, an edge also counts as present the other way round, as a `mutual` space needs.
/// An edge's place is `LANES`·target + lane.
pub(crate) struct SourceLists<const EITHER_WAY: bool>(Vec<[u16; LANES]>);

impl<const EITHER_WAY: bool> SourceLists<EITHER_WAY> {
    pub(crate) fn if_short(space: &Space) -> Option<Self> {
        let (nodes, edges) = (space.nodes(), space.start());
        let are_short =
            || occurrences(nodes, edges.iter().map(|edge| edge.1)).iter().all(|&n| n <= LANES as u32);
        let is_one_way = match space.degrees() {
            Degrees::Mutual { mutual, .. } => EITHER_WAY && mutual.iter().all(|&pairs| pairs == 0),
            Degrees::Undirected { .. } => false,
            Degrees::Directed { .. } | Degrees::Bipartite { .. } => !EITHER_WAY,
        };
        let suits = is_one_way && nodes <= usize::from(GAP).min(edges.len()) && are_short();
        suits.then(|| Self(scattered([GAP; LANES], nodes)))
    }

    #[inline(always)]
    fn find(&self, (u, v): Edge) -> u32 {
        let lanes = |u: u32, v: u32| (u as u16).find_in(&self.0[v as usize]);
        lanes(u, v) | if EITHER_WAY { lanes(v, u) } else { 0 }
    }
}

impl<const EITHER_WAY: bool> EdgeSet for SourceLists<EITHER_WAY> {
    type End = u16;
    type Place = u32;

    const KEEPS_DIRECTION: bool = true;

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    fn contains(&self, edge: Edge) -> bool {
        self.find(edge) != 0
    }

    fn insert(&mut self, (u, v): Edge) -> u32 {
        let column = &mut self.0[v as usize];
        let lane = first_lane(GAP.find_in(column));
        column[lane] = u as u16;
        LANES as u32 * v + lane as u32
    }

    fn remove(&mut self, _: Edge, place: u32) {
        self.0.as_flattened_mut()[place as usize] = GAP;
    }

    #[inline(always)]
    fn switch(&mut self, _: [usize; 2], _: [Edge; 2], new: [Edge; 2], places: [u32; 2]) -> Switch<u32> {
        let [(a, d), (c, b)] = new;
        if a == d || c == b || self.find(new[0]) | self.find(new[1]) != 0 {
            return Switch::Refused;
        }
        let sources = self.0.as_flattened_mut();
        (sources[places[1] as usize], sources[places[0] as usize]) = (a as u16, c as u16);
        Switch::Made(true, [places[1], places[0]])
    }

    #[inline(always)]
    fn prefetch(&self, old: Edge, _: u32, _: Edge) {
        prefetch(self.0.as_ptr().wrapping_add(old.1 as usize));
        if EITHER_WAY {
            prefetch(self.0.as_ptr().wrapping_add(old.0 as usize));
        }
    }
}

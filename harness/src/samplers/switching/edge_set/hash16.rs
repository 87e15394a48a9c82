//! The edge set of a sparse graph of up to 65,534 nodes: buckets of eight 16-bit tags.
//!
//! Nodes get random labels below the number of buckets, and the edge (u, v) is the tag u in bucket
//! u xor v. So nothing is hashed, and one vector comparison answers exactly. An edge knows its place,
//! and leaves without a search. The few that find their bucket full go to an ordinary hash table.

use rustc_hash::FxHashMap;

use crate::samplers::prefetch::{prefetch, scattered};
use crate::samplers::simd_search::{LANES, Tag, first_lane, lanes_below};
use crate::samplers::switching::step::{EdgeSet, Switch};
use crate::{Edge, Rng};

const MAX_BUCKETS: usize = 1 << 16;
/// With more, too many buckets would be full.
const MAX_EDGES: usize = MAX_BUCKETS * 3;

/// Neither of these is a label.
const EMPTY: u16 = 0;
const RAISED: u16 = u16::MAX;
/// The last lane of a bucket holds no edge. It is raised if edges have spilled from the bucket.
const FLAG: usize = LANES - 1;
/// The place of an edge that has spilled; any other is `LANES`·bucket + lane.
const SPILLED: u32 = u32::MAX;

pub(crate) struct Hash16 {
    buckets: Vec<[u16; LANES]>,
    labels: Vec<u16>,
    nodes: Vec<u16>,
    /// The tags that have spilled from each bucket.
    spilled: FxHashMap<usize, Vec<u16>>,
}

impl Hash16 {
    /// With two edges a bucket, 1 in 200 is full.
    pub(crate) fn if_small(nodes: usize, edges: usize) -> Option<Self> {
        (nodes + 2 <= MAX_BUCKETS && edges <= MAX_EDGES).then(|| Self::new(nodes, edges / 2))
    }

    /// There are more buckets if that many could not tell the nodes apart.
    pub(crate) fn new(nodes: usize, buckets: usize) -> Self {
        let count = buckets.max(nodes + 2).next_power_of_two().min(MAX_BUCKETS);
        let mut labels: Vec<u16> = (1..count - 1).map(|label| label as u16).collect();
        Rng::new(0).shuffle(&mut labels);
        labels.truncate(nodes);
        let (mut nodes, mut buckets) = (vec![0; count], scattered([EMPTY; LANES], count));
        (0..).zip(&labels).for_each(|(node, &label)| nodes[usize::from(label)] = node);
        // Only loops fall here, and the flag makes them unusual.
        buckets[0][FLAG] = RAISED;
        Self { buckets, labels, nodes, spilled: FxHashMap::default() }
    }
}

/// The bucket of an edge, and its tag there.
#[inline(always)]
fn home((u, v): Edge) -> (usize, u16) {
    ((u ^ v) as usize, u as u16)
}

impl EdgeSet for Hash16 {
    type End = u16;
    type Place = u32;

    fn label(&self, node: u32) -> u32 {
        self.labels[node as usize].into()
    }

    fn node(&self, label: u32) -> u32 {
        self.nodes[label as usize].into()
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.buckets[..])
    }

    fn contains(&self, edge: Edge) -> bool {
        let (home, tag) = home(edge);
        let bucket = &self.buckets[home];
        tag.find_in(bucket) != 0 || (bucket[FLAG] == RAISED && self.spilled[&home].contains(&tag))
    }

    fn insert(&mut self, edge: Edge) -> u32 {
        let (home, tag) = home(edge);
        let bucket = &mut self.buckets[home];
        let lane = first_lane(EMPTY.find_in(bucket));
        if lane < FLAG {
            bucket[lane] = tag;
            return (LANES * home + lane) as u32;
        }
        bucket[FLAG] = RAISED;
        self.spilled.entry(home).or_default().push(tag);
        SPILLED
    }

    fn remove(&mut self, edge: Edge, place: u32) {
        if place != SPILLED {
            self.buckets.as_flattened_mut()[place as usize] = EMPTY;
            return;
        }
        let (home, tag) = home(edge);
        let others = self.spilled.get_mut(&home).expect("the edge spilled from its bucket");
        others.retain(|&other| other != tag);
        if others.is_empty() {
            self.spilled.remove(&home);
            self.buckets[home][FLAG] = EMPTY;
        }
    }

    #[inline(always)]
    fn switch(&mut self, _: [usize; 2], _: [Edge; 2], new: [Edge; 2], places: [u32; 2]) -> Switch<u32> {
        let ((first, first_tag), (second, second_tag)) = (home(new[0]), home(new[1]));
        let buckets = [&self.buckets[first], &self.buckets[second]];
        if first_tag.find_in(buckets[0]) | second_tag.find_in(buckets[1]) != 0 {
            return Switch::Refused;
        }
        let free = [EMPTY.find_in(buckets[0]), EMPTY.find_in(buckets[1])];
        // A bucket has room if its flag is empty, and another lane too.
        let has_room = |free: u32| free > lanes_below(LANES) - lanes_below(FLAG);
        let tags = self.buckets.as_flattened_mut();
        let is_held = |place: u32| (place as usize) < tags.len();
        if !(has_room(free[0])
            && has_room(free[1])
            && first != second
            && is_held(places[0])
            && is_held(places[1]))
        {
            return Switch::Unusual;
        }
        tags[places[0] as usize] = EMPTY;
        tags[places[1] as usize] = EMPTY;
        let lanes = [first_lane(free[0]) % LANES, first_lane(free[1]) % LANES];
        self.buckets[first][lanes[0]] = first_tag;
        self.buckets[second][lanes[1]] = second_tag;
        Switch::Made(true, [(LANES * first + lanes[0]) as u32, (LANES * second + lanes[1]) as u32])
    }

    #[inline(always)]
    fn prefetch(&self, _: Edge, place: u32, new: Edge) {
        prefetch(self.buckets.as_ptr().cast::<u16>().wrapping_add(place as usize));
        prefetch(self.buckets.as_ptr().wrapping_add(home(new).0));
    }
}

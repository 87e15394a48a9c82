//! Whether a graph is still connected after some of its links have moved, mostly in constant time.
//!
//! Each node but the root hangs from another by a link. Only a node whose link has gone needs a new way to
//! the root, and a search from it usually finds one among its own neighbours. If the search runs out, the
//! graph has fallen apart.

use crate::ensemble::ABSENT;

/// In the place of a parent.
const ROOT: u32 = u32::MAX;
const LOST: u32 = u32::MAX - 1;
/// The tree grows deep as it changes. It is built again once the walks to the root have taken so many steps
/// for each end.
const STEPS_PER_END: usize = 4;

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    link: u32,
    /// The last search that reached it.
    search: u32,
}

#[derive(Clone)]
pub(super) struct SpanningTree {
    nodes: Vec<Node>,
    /// The ends at each node, and the place of each end there. Link l has the ends 2l and 2l + 1.
    ends: Vec<Vec<u32>>,
    places: Vec<u32>,
    /// The nodes that this step has changed, as they were. Those that were cut off come first.
    changed: Vec<(u32, Node)>,
    /// The nodes that a search has reached, each with its link to an earlier one, and that one's place here.
    queue: Vec<[u32; 3]>,
    search: u32,
    steps: usize,
}

impl SpanningTree {
    /// `at` has the node of each end, in a connected graph.
    pub(super) fn new(nodes: usize, at: &[u32]) -> Self {
        let mut tree = Self {
            nodes: vec![Node { parent: LOST, link: ABSENT, search: 0 }; nodes],
            ends: vec![Vec::new(); nodes],
            places: Vec::new(),
            changed: Vec::new(),
            queue: Vec::new(),
            search: 0,
            steps: 0,
        };
        (0..).zip(at).for_each(|(end, &node)| tree.attach(end, node));
        tree.build(at);
        tree
    }

    /// Breadth first, from the node of highest degree.
    #[inline(never)]
    fn build(&mut self, at: &[u32]) {
        let Some(root) = (0..self.nodes.len()).max_by_key(|&v| self.ends[v].len()) else { return };
        self.nodes.fill(Node { parent: LOST, link: ABSENT, search: 0 });
        (self.nodes[root].parent, self.search, self.steps) = (ROOT, 0, 0);
        let (mut reached, mut done) = (Vec::with_capacity(self.nodes.len()), 0);
        reached.push(root as u32);
        while let Some(&parent) = reached.get(done).filter(|_| reached.len() < self.nodes.len()) {
            for &end in &self.ends[parent as usize] {
                let next = at[end as usize ^ 1];
                if self.nodes[next as usize].parent == LOST {
                    self.nodes[next as usize] = Node { parent, link: end / 2, search: 0 };
                    reached.push(next);
                }
            }
            done += 1;
        }
    }

    #[inline]
    pub(super) fn attach(&mut self, end: u32, node: u32) {
        if self.places.len() <= end as usize {
            self.places.resize(end as usize + 1, 0);
        }
        self.places[end as usize] = self.ends[node as usize].len() as u32;
        self.ends[node as usize].push(end);
    }

    #[inline]
    pub(super) fn detach(&mut self, end: u32, node: u32) {
        let (ends, place) = (&mut self.ends[node as usize], self.places[end as usize]);
        self.places[ends[ends.len() - 1] as usize] = place;
        ends.swap_remove(place as usize);
    }

    /// A link no longer joins these two nodes.
    #[inline]
    pub(super) fn cut(&mut self, link: u32, [u, v]: [u32; 2]) {
        let child = std::hint::select_unpredictable(self.nodes[u as usize].link == link, u, v);
        if self.nodes[child as usize].link == link {
            self.hang(child, LOST, ABSENT);
        }
    }

    #[inline]
    fn hang(&mut self, node: u32, parent: u32, link: u32) {
        let entry = &mut self.nodes[node as usize];
        self.changed.push((node, *entry));
        (entry.parent, entry.link) = (parent, link);
    }

    /// Finds a way to the root for each node that was cut off. If one has none, it undoes the cuts and says
    /// false.
    #[inline]
    pub(super) fn reconnect(&mut self, at: &[u32]) -> bool {
        let is_connected = (0..self.changed.len()).all(|cut| {
            let node = self.changed[cut].0;
            self.nodes[node as usize].parent != LOST || self.find_way(node, at)
        });
        if !is_connected {
            self.changed.iter().rev().for_each(|&(node, entry)| self.nodes[node as usize] = entry);
        } else if self.steps > STEPS_PER_END * at.len() {
            self.build(at);
        }
        self.changed.clear();
        is_connected
    }

    #[inline]
    fn find_way(&mut self, lost: u32, at: &[u32]) -> bool {
        if self.search == u32::MAX {
            self.nodes.iter_mut().for_each(|node| node.search = 0);
            self.search = 0;
        }
        self.search += 1;
        self.nodes[lost as usize].search = self.search;
        self.queue.clear();
        let (mut here, mut place) = ([lost, ABSENT, ABSENT], 0);
        loop {
            // The newest end is the likeliest to lead out of the node's own subtree.
            for index in (0..self.ends[here[0] as usize].len()).rev() {
                let end = self.ends[here[0] as usize][index];
                let next = at[end as usize ^ 1];
                if self.nodes[next as usize].search == self.search {
                    continue;
                } else if self.reaches_root(next) {
                    self.hang(here[0], next, end / 2);
                    while here[2] != ABSENT {
                        let [child, link, before] = here;
                        here = if before == 0 {
                            [lost, ABSENT, ABSENT]
                        } else {
                            self.queue[before as usize - 1]
                        };
                        self.hang(here[0], child, link);
                    }
                    return true;
                }
                self.nodes[next as usize].search = self.search;
                self.queue.push([next, end / 2, place]);
            }
            let Some(&next) = self.queue.get(place as usize) else { return false };
            (here, place) = (next, place + 1);
        }
    }

    /// No node that this search has reached does.
    #[inline]
    fn reaches_root(&mut self, mut node: u32) -> bool {
        while let Some(entry) = self.nodes.get(node as usize).filter(|entry| entry.search != self.search) {
            (node, self.steps) = (entry.parent, self.steps + 1);
        }
        node == ROOT
    }
}

//! Moves along cycles that alternate between edges and gaps. They find the long cycles that forbidden pairs leave.
//!
//! A walk starts along a random edge, from its source to its target. It goes back along a random gap to another
//! source, along one of that node's edges, and so on. Where it first meets itself, the loop is flipped: edges become
//! gaps, and gaps edges. The walk that takes the same way to the loop and goes round it backwards undoes the move,
//! and has as many choices at each node.
//!
//! In a large, loose space a walk would be long. So after its k-th edge it stops with chance 1/k, and tries to close
//! to its first source; Metropolis's rule allows for the choice that this spares.

use std::ops::Range;

use super::Walk;
use crate::ensemble::{Components, Links};
use crate::graph::{distinct, offsets};
use crate::{Choices, Edge, Kind};

/// Where a walk can go among the one-way links, or the two-way links. It is the same in every graph of a space.
pub(super) struct Routes {
    components: Components,
    /// For each target: the list from which a source is picked, how many in it are allowed, and how many of those
    /// it is joined to.
    targets: Vec<Target>,
    lists: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
struct Target {
    list: u32,
    allowed: u32,
    joined: u32,
}

impl Routes {
    pub(super) fn of_links(graph: &Links<'_>) -> [Self; 2] {
        let [one_way, two_way] = Components::of_links(graph);
        [Self::new(graph, one_way, false), Self::new(graph, two_way, true)]
    }

    fn new(Links { pairs, .. }: &Links<'_>, components: Components, is_two_way: bool) -> Self {
        let mut lists = vec![Vec::new(); components.count];
        (0..).zip(&components.of[0]).for_each(|(u, &component)| lists[component as usize].push(u));
        let target = |&list: &u32| Target { list, allowed: lists[list as usize].len() as u32, joined: 0 };
        let mut targets: Vec<Target> = components.of[1].iter().map(target).collect();
        let near_forbidden = pairs.options.forbid.iter().flat_map(|&(u, v)| [(u, v), (v, u)]);
        let is_barred = |&pair: &Edge| components.joins(pair) && !pairs.allows_link(pair, is_two_way);
        let barred = distinct(near_forbidden.chain((0..pairs.nodes).map(|v| (v, v))).filter(is_barred));
        barred.iter().for_each(|&(_, v)| targets[v as usize].allowed -= 1);
        components
            .arcs
            .iter()
            .filter(|&&arc| components.joins(arc))
            .for_each(|arc| targets[arc.1 as usize].joined += 1);
        // A target to which most of its component is barred gets a list of its own.
        for (v, target) in (0..).zip(&mut targets) {
            let shared = &lists[target.list as usize];
            if 2 * (target.allowed as usize) < shared.len() {
                let own = shared.iter().copied().filter(|&u| pairs.allows_link((u, v), is_two_way)).collect();
                target.list = lists.len() as u32;
                lists.push(own);
            }
        }
        Self { components, targets, lists }
    }
}

/// The stubs from which a walk can leave, node by node. A stub is twice the place of its link, plus 1 if the link is
/// read backwards.
pub(super) struct Stubs<'a> {
    routes: &'a [Routes; 2],
    /// Those of each [group](Self::group) lie together in `stubs`, from `first` on.
    first: Vec<u32>,
    stubs: Vec<u32>,
    slot_of: Vec<u32>,
    /// The stubs of the latest walk, and the step at which it last met each source and each target.
    path: Vec<u32>,
    met_at: [Vec<u32>; 2],
}

/// The link of a stub, from its own node on.
fn arc(graph: &Links<'_>, stub: u32) -> Edge {
    let (u, v) = graph.links[stub as usize / 2];
    if stub.is_multiple_of(2) { (u, v) } else { (v, u) }
}

fn stubs_of(graph: &Links<'_>, place: usize) -> Range<u32> {
    2 * place as u32..2 * place as u32 + if place < graph.arcs { 1 } else { 2 }
}

impl<'a> Stubs<'a> {
    pub(super) fn new(routes: &'a [Routes; 2], graph: &Links<'_>) -> Self {
        let (nodes, links) = (graph.pairs.nodes as usize, graph.links.len());
        let (slot_of, met_at) = (vec![0; 2 * links], [(); 2].map(|()| vec![0; nodes]));
        let stubs = (0..links).flat_map(|place| stubs_of(graph, place)).collect();
        let mut made = Self { routes, first: Vec::new(), stubs, slot_of, path: Vec::new(), met_at };
        let mut sizes = vec![0; 4 * nodes];
        for (slot, &stub) in (0..).zip(&made.stubs) {
            made.slot_of[stub as usize] = slot;
            sizes[made.group(graph, stub)] += 1;
        }
        made.first = offsets(sizes);
        made.refile(graph, 0..links);
        made
    }

    /// A number for the node of a stub, its sort of link, and whether that is fixed.
    fn group(&self, graph: &Links<'_>, stub: u32) -> usize {
        let (layer, arc) = (usize::from(stub as usize / 2 >= graph.arcs), arc(graph, stub));
        4 * arc.0 as usize + 2 * layer + usize::from(!self.routes[layer].components.joins(arc))
    }

    /// Files the stubs of some links again, after they were paired anew.
    pub(super) fn refile(&mut self, graph: &Links<'_>, places: impl Iterator<Item = usize>) {
        let mut stubs: Vec<u32> = places.flat_map(|place| stubs_of(graph, place)).collect();
        let mut slots: Vec<u32> = stubs.iter().map(|&stub| self.slot_of[stub as usize]).collect();
        stubs.sort_by_key(|&stub| self.group(graph, stub));
        slots.sort_unstable();
        for (stub, slot) in stubs.into_iter().zip(slots) {
            (self.stubs[slot as usize], self.slot_of[stub as usize]) = (stub, slot);
        }
    }

    /// The number of sources to which a walk can go on from a target.
    fn ways_on(&self, graph: &Links<'_>, layer: usize, v: u32) -> u32 {
        let (routes, pairs) = (&self.routes[layer], graph.pairs);
        let Target { allowed, joined, .. } = routes.targets[v as usize];
        // An undirected loop takes two stubs, but only one source.
        let has_loop = || layer == 1 && routes.components.joins((v, v)) && graph.counts.of((v, v)) > 0;
        if skips_edges(graph) {
            allowed + u32::from(pairs.options.loops && has_loop()) - joined
        } else {
            allowed - 1
        }
    }

    /// The step at which the latest walk met a source (0) or a target (1).
    fn meeting(&self, graph: &Links<'_>, side: usize, v: u32) -> Option<usize> {
        let step = self.met_at[side][v as usize] as usize;
        self.path.get(step).is_some_and(|&stub| <[u32; 2]>::from(arc(graph, stub))[side] == v).then_some(step)
    }

    /// Walks on from a stub until a loop closes. `None` at a dead end.
    fn walk(
        &mut self,
        graph: &Links<'_>,
        layer: usize,
        mut stub: u32,
        choices: &mut dyn Choices,
    ) -> Option<Loop> {
        let routes = &self.routes[layer];
        self.path.clear();
        loop {
            let ((from, v), step) = (arc(graph, stub), self.path.len());
            let earlier = self.meeting(graph, 1, v);
            self.path.push(stub);
            if let Some(earlier) = earlier {
                return Some(Loop { first: earlier + 1, ends_in_gap: false, choosers: [0..step, 0..step] });
            }
            (self.met_at[0][from as usize], self.met_at[1][v as usize]) = (step as u32, step as u32);
            if step > 0 && choices.below(step + 1) == 0 {
                return Some(Loop { first: 0, ends_in_gap: true, choosers: [0..step, 1..step + 1] });
            } else if self.ways_on(graph, layer, v) == 0 {
                return None;
            }
            let sources = &routes.lists[routes.targets[v as usize].list as usize];
            let u = choices.retry(|choices| {
                let u = sources[choices.below(sources.len())];
                let is_edge = || skips_edges(graph) && graph.counts.of(graph.cell((u, v))) > 0;
                (u != from && !is_edge() && graph.pairs.allows_link((u, v), layer == 1)).then_some(u)
            });
            if let Some(first) = self.meeting(graph, 0, u) {
                return Some(Loop { first, ends_in_gap: true, choosers: [0..step + 1, 0..step + 1] });
            }
            let [first, end] = [0, 1].map(|next| self.first[4 * u as usize + 2 * layer + next] as usize);
            stub = self.stubs[first + choices.below(end - first)];
        }
    }
}

/// Whether a walk passes over the sources that a target is joined to. In a `mutual` space, how many are barred by
/// links of the other sort varies, so there a move that needs one is refused instead.
fn skips_edges(Links { pairs, .. }: &Links<'_>) -> bool {
    !pairs.options.multi && pairs.kind != Kind::Mutual
}

/// The end of a walk, from the step `first` on.
struct Loop {
    first: usize,
    ends_in_gap: bool,
    /// The steps at whose targets a source is chosen, by the walk and by the one that undoes it.
    choosers: [Range<usize>; 2],
}

impl Walk<'_> {
    pub(super) fn flip_cycle(&mut self, choices: &mut dyn Choices) {
        let (graph, Some(index)) = (&mut self.graph, &mut self.index) else { return };
        let place = choices.below(graph.links.len());
        let layer = usize::from(place >= graph.arcs);
        let stub = (2 * place + choices.below(1 + layer)) as u32;
        let can_move = index.routes[layer].components.joins(arc(graph, stub));
        let Some(Loop { first, ends_in_gap, choosers }) =
            can_move.then(|| index.walk(graph, layer, stub, choices)).flatten()
        else {
            return;
        };
        let path: Vec<Edge> = index.path.iter().map(|&stub| arc(graph, stub)).collect();
        // Each source of the loop takes the target of the link before it.
        let before = |step: usize| if step == first { path.len() - 1 } else { step - 1 };
        let new = || (first..path.len()).map(|step| (path[step].0, path[before(step)].1));
        if layer == 1 {
            // The walk can pass an undirected pair both ways, and then has no reverse that is as likely.
            let gaps = (1..path.len()).map(|step| (path[step].0, path[step - 1].1));
            let closing = new().next().filter(|_| ends_in_gap);
            let pairs = path.iter().copied().chain(gaps).chain(closing);
            let mut cells: Vec<Edge> = pairs.map(|pair| graph.cell(pair)).collect();
            cells.sort_unstable();
            if cells.windows(2).any(|two| two[0] == two[1]) {
                return;
            }
        }
        let ln_ways = |index: &Stubs<'_>, graph: &Links<'_>, steps: &Range<usize>| -> f64 {
            path[steps.clone()].iter().map(|&(_, v)| f64::from(index.ways_on(graph, layer, v)).ln()).sum()
        };
        let ln_forward = ln_ways(index, graph, &choosers[0]);
        self.places.clear();
        self.places.extend(index.path[first..].iter().map(|&stub| stub as usize / 2));
        let (ratio, fits) = self.relink(new());
        let hastings = match &self.index {
            Some(index) if fits => (ln_forward - ln_ways(index, &self.graph, &choosers[1])).exp(),
            _ => 0.0,
        };
        self.keep_or_undo(self.places.len(), hastings * ratio, choices);
    }
}

//! Swaps for the spaces with loops, repeats or forbidden pairs (Fosdick, Larremore, Nishimura and Ugander, 2018).

use super::{RePairing, RePairingOn, Walk};
use crate::ensemble::cell_counts::{CellCounts, ONE_LINK, Words, forbidding};
use crate::ensemble::{Links, Pairs, cell_of};
use crate::graph::occurrences;
use crate::random::PairedChoices;
use crate::samplers::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length};
use crate::samplers::prefetch::prefetch;
use crate::setter_macros::default_is_new;
use crate::{Batch, Chain, Choices, Edge, Error, Graph, Kind, Rng, Sampler, SamplerError, Space};

/// The share of the steps that are left to `re-pairing`, which take about twenty times as long as a swap: where swaps
/// do the work, and where they may well be stuck.
const RE_PAIRED: [f64; 2] = [1.0 / 128.0, 0.875];
/// A sweep has so many of those steps, if the shares allow. They matter most in small spaces, which are quick anyway.
const RE_PAIRED_PER_SWEEP: f64 = 32.0;
/// So many proposals are drawn together. The links of each are fetched so many steps ahead, and its cells half as many.
const BLOCK: usize = 1024;
const AHEAD: usize = 16;

/// Draws two edges and exchanges their ends, if the space allows that. Where graphs are to be equally likely but
/// differ in their number of stub pairings, Metropolis's rule corrects for it.
///
/// Some steps are those of [`RePairing`], with cycles if many pairs are forbidden. So it too reaches every graph of every
/// space with given degrees, and on a large one it is many times as fast.
#[derive(Clone, Copy, Debug)]
pub struct DoubleEdgeSwap {
    swaps_per_edge: f64,
}

impl DoubleEdgeSwap {
    /// The chain at 100 steps an edge.
    pub const fn new() -> Self {
        Self { swaps_per_edge: DEFAULT_SWAPS_PER_EDGE }
    }

    /// Sets the number of steps for each edge, from 0 to a million.
    pub fn swaps_per_edge(self, swaps_per_edge: f64) -> Result<Self, Error> {
        Ok(Self { swaps_per_edge: checked_length(swaps_per_edge)? })
    }

    fn re_pairing(&self, space: &Space) -> RePairingOn {
        let has_cycles = !space.options().forbid.is_empty() && Self::re_paired_share(space) == RE_PAIRED[1];
        RePairing { swaps_per_edge: self.swaps_per_edge, has_cycles }.on(space)
    }

    /// The chance that a step is one of `re-pairing`.
    pub(crate) fn re_paired_share(space: &Space) -> f64 {
        let (forbid, nodes, rows) = (&space.options().forbid, space.nodes(), space.rows());
        let barred = occurrences(nodes, forbid.iter().flat_map(|&(u, v)| [u, v]));
        let is_mostly_barred =
            |v: usize| 2 * barred[v] as usize > if v < rows || rows == 0 { nodes - rows } else { rows };
        match (0..nodes).any(is_mostly_barred) {
            true => RE_PAIRED[1],
            false => (RE_PAIRED_PER_SWEEP / space.edges() as f64).clamp(RE_PAIRED[0], RE_PAIRED[1]),
        }
    }
}

default_is_new!(DoubleEdgeSwap);

impl Sampler for DoubleEdgeSwap {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn accepts(&self, space: &Space) -> bool {
        Chain::accepts(self, space)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let (chain, share) = (self.re_pairing(space), Self::re_paired_share(space));
        while batch.remaining() > 0 {
            batch.push(&chain.walk(space.start(), |walk| walk.swap_and_re_pair(chain.steps, share, rng)));
        }
        Ok(())
    }
}

impl Chain for DoubleEdgeSwap {
    fn name(&self) -> String {
        "double-edge-swap".into()
    }

    fn accepts(&self, space: &Space) -> bool {
        space.fixes_degrees()
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let edges = self.re_pairing(graph.space()).walk(graph.edges(), |walk| {
            if choices.chance(Self::re_paired_share(graph.space())) {
                return walk.step(choices);
            }
            let proposal = propose(walk.graph.links.len(), walk.graph.arcs, choices);
            walk.swap_each(&[proposal; 1 + AHEAD], choices);
        });
        graph.set_edges(&edges);
    }
}

/// The second end of one link is to be exchanged with a stub of another: twice its place, plus 1 for its second end.
type Proposal = (u32, u32);

/// The second link is of the first one's sort. That of an arc keeps its source.
#[inline(always)]
fn propose(links: usize, arcs: usize, choices: &mut (impl PairedChoices + ?Sized)) -> Proposal {
    let (links, arcs) = (links as u32, arcs as u32);
    let pick = |i: u32, arc: u32, two_way: u32| std::hint::select_unpredictable(i < arcs, arc, two_way);
    let (i, other) = choices.two_below(links, |i| pick(i, arcs, 2 * (links - arcs)));
    (i, pick(i, 2 * other + 1, 2 * arcs + other))
}

impl Walk<'_> {
    fn swap_and_re_pair(&mut self, mut steps: u64, share: f64, rng: &mut Rng) {
        let (links, arcs, ln_swap) = (self.graph.links.len(), self.graph.arcs, (-share).ln_1p());
        // A proposal does not depend on the graph, so drawing it early changes nothing but speed.
        let (mut block, mut used) = (vec![(0, 0); BLOCK.min(steps as usize) + AHEAD], usize::MAX);
        while steps > 0 {
            let mut swaps = (((-rng.unit()).ln_1p() / ln_swap) as u64).min(steps);
            steps -= swaps;
            while swaps > 0 {
                if used >= block.len() - AHEAD {
                    let mut local = rng.clone();
                    block.fill_with(|| propose(links, arcs, &mut local));
                    (*rng, used) = (local, 0);
                }
                let taken = (block.len() - AHEAD - used).min(swaps as usize);
                self.swap_each(&block[used..used + taken + AHEAD], rng);
                (used, swaps) = (used + taken, swaps - taken as u64);
            }
            if steps > 0 {
                self.step(rng);
                steps -= 1;
            }
        }
    }

    /// Tries all proposals but the last [`AHEAD`].
    fn swap_each(&mut self, mut proposals: &[Proposal], choices: &mut (impl Choices + ?Sized)) {
        let is_plain = self.index.is_none() && !self.connected_only;
        while proposals.len() > AHEAD {
            let Links { pairs, links, arcs, counts } = &mut self.graph;
            let swaps = PlainSwaps { pairs, arcs: *arcs, proposals };
            let done = match counts {
                _ if !is_plain => 0,
                CellCounts::Matrix(matrix) => swaps.run(links, &mut matrix.words(), self.corrects, choices),
                CellCounts::Hashed(words) => swaps.run(links, words, self.corrects, choices),
            };
            if proposals.len() - done > AHEAD {
                self.swap(proposals[done], choices);
            }
            proposals = &proposals[done + 1..];
        }
    }

    /// The definition of a swap.
    fn swap(&mut self, proposal @ (i, stub): Proposal, choices: &mut (impl Choices + ?Sized)) {
        let [a, b, c, d] = ends::<true>(&self.graph.links, proposal);
        if i != stub / 2 && a != c && b != d {
            self.places.clear();
            self.places.extend([i as usize, stub as usize / 2]);
            let (ratio, fits) = self.relink([(a, d), (c, b)].into_iter());
            self.keep_or_undo(2, if fits { ratio } else { 0.0 }, choices);
        }
    }
}

/// The links a–b and c–d, which are to become a–d and c–b.
#[inline(always)]
fn ends<const FOLDED: bool>(links: &[Edge], (i, stub): Proposal) -> [u32; 4] {
    let ((a, b), (c, d)) = (links[i as usize], links[stub as usize / 2]);
    let turn = if FOLDED { (c ^ d) & (stub % 2).wrapping_sub(1) } else { 0 };
    [a, b, c ^ turn, d ^ turn]
}

/// Does what [`Walk::swap`] would, up to the first proposal whose four ends are not different nodes.
struct PlainSwaps<'a> {
    pairs: &'a Pairs,
    arcs: usize,
    proposals: &'a [Proposal],
}

impl PlainSwaps<'_> {
    /// Says how many it has done. Each case gets a loop of its own.
    fn run(
        self,
        links: &mut [Edge],
        words: &mut impl Words,
        corrects: bool,
        choices: &mut (impl Choices + ?Sized),
    ) -> usize {
        match (
            matches!(self.pairs.kind, Kind::Undirected | Kind::Mutual),
            corrects && self.pairs.options.multi,
        ) {
            (false, false) => self.run_case::<false, false>(links, words, choices),
            (false, true) => self.run_case::<false, true>(links, words, choices),
            (true, false) => self.run_case::<true, false>(links, words, choices),
            (true, true) => self.run_case::<true, true>(links, words, choices),
        }
    }

    /// If `FOLDED`, both orders of a pair share a cell. If it `CORRECTS`, the orders of repeated links are undone.
    #[inline(never)]
    fn run_case<const FOLDED: bool, const CORRECTS: bool>(
        self,
        links: &mut [Edge],
        words: &mut impl Words,
        choices: &mut (impl Choices + ?Sized),
    ) -> usize {
        let cell = |link| cell_of(if FOLDED { Kind::Undirected } else { Kind::Directed }, link);
        let taken = if self.pairs.options.multi { 0 } else { !(ONE_LINK - 1) };
        for (done, coming) in self.proposals.windows(1 + AHEAD).enumerate() {
            let (proposal @ (i, stub), last) = (coming[0], coming[AHEAD]);
            [last.0, last.1 / 2]
                .into_iter()
                .for_each(|place| prefetch(links.as_ptr().wrapping_add(place as usize)));
            if CORRECTS {
                let [a, b, c, d] = ends::<FOLDED>(links, coming[AHEAD / 2]);
                for link in [(a, b), (c, d), (a, d), (c, b)] {
                    words.address(cell(link)).into_iter().for_each(prefetch);
                }
            }
            let [a, b, c, d] = ends::<FOLDED>(links, proposal);
            if a == c || b == d {
                continue;
            } else if a == d || c == b || (FOLDED && (a == b || c == d)) {
                return done;
            }
            let (old, new) = ([cell((a, b)), cell((c, d))], [cell((a, d)), cell((c, b))]);
            let held = [words.word(new[0]), words.word(new[1])];
            // Only the cell of a one-way link in a `mutual` space can forbid another arc than the link's own.
            let barred = match FOLDED && (i as usize) < self.arcs {
                true => held[0] & (taken | forbidding((a, d))) | held[1] & (taken | forbidding((c, b))),
                false => (held[0] | held[1]) & (taken | (ONE_LINK - 1)),
            };
            let mut is_made = barred == 0;
            if CORRECTS {
                let copies = |word: u32| f64::from((word / ONE_LINK) as i32);
                let ratio = copies(held[0] + ONE_LINK) * copies(held[1] + ONE_LINK)
                    / (copies(words.word(old[0])) * copies(words.word(old[1])));
                is_made &= choices.chance(if ratio < 1.0 { ratio } else { 1.0 });
            }
            if !words.suits_no_change() && !is_made {
                continue;
            }
            // Nothing branches on the outcome, which the processor could not predict.
            let (made, change) = (i32::from(is_made), (b ^ d) & u32::from(is_made).wrapping_neg());
            words.change(old[0], -made);
            words.change(old[1], -made);
            words.change(new[0], made);
            words.change(new[1], made);
            (links[i as usize].1, links[stub as usize / 2]) = (b ^ change, (c, d ^ change));
        }
        self.proposals.len() - AHEAD
    }
}

//! Swaps for the spaces with loops, repeats or forbidden pairs (Fosdick, Larremore, Nishimura and Ugander, 2018).

use super::alternating_cycles::Stubs;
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
/// Some steps are those of [`RePairing`], with cycles if pairs are forbidden. So it too reaches every graph of every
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
        RePairing { swaps_per_edge: self.swaps_per_edge, has_cycles: !space.options().forbid.is_empty() }
            .on(space)
    }

    /// The chance that a step is one of `re-pairing`.
    pub(crate) fn re_paired_share(space: &Space) -> f64 {
        let (forbid, nodes, rows) = (&space.options().forbid, space.nodes(), space.rows());
        let barred = occurrences(nodes, forbid.iter().flat_map(|&(u, v)| [u, v]));
        let is_mostly_barred =
            |v: usize| 2 * barred[v] as usize > if v < rows || rows == 0 { nodes - rows } else { rows };
        match space.connected_only() {
            // A swap does not look whether the graph falls apart.
            true => 1.0,
            false if (0..nodes).any(is_mostly_barred) => RE_PAIRED[1],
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
    fn swap_each(&mut self, proposals: &[Proposal], choices: &mut (impl Choices + ?Sized)) {
        let Links { pairs, links, arcs, counts } = &mut self.graph;
        let swaps = Swaps { pairs, arcs: *arcs, proposals, index: self.index.as_mut() };
        match counts {
            CellCounts::Matrix(matrix) => swaps.run(links, &mut matrix.words(), self.corrects, choices),
            CellCounts::Hashed(words) => swaps.run(links, words, self.corrects, choices),
        }
    }
}

/// What some swaps need, besides the links and the counts that they change.
struct Swaps<'a, 'b> {
    pairs: &'a Pairs,
    arcs: usize,
    proposals: &'a [Proposal],
    index: Option<&'a mut Stubs<'b>>,
}

/// The links a–b and c–d, which are to become a–d and c–b.
#[inline(always)]
fn ends<const FOLDED: bool>(links: &[Edge], (i, stub): Proposal) -> [u32; 4] {
    let ((a, b), (c, d)) = (links[i as usize], links[stub as usize / 2]);
    let turn = if FOLDED { (c ^ d) & (stub % 2).wrapping_sub(1) } else { 0 };
    [a, b, c ^ turn, d ^ turn]
}

impl Swaps<'_, '_> {
    /// Each case gets a loop of its own.
    fn run(
        self,
        links: &mut [Edge],
        words: &mut impl Words,
        corrects: bool,
        choices: &mut (impl Choices + ?Sized),
    ) {
        match (matches!(self.pairs.kind, Kind::Undirected | Kind::Mutual), corrects) {
            (false, false) => self.run_case::<false, false>(links, words, choices),
            (false, true) => self.run_case::<false, true>(links, words, choices),
            (true, false) => self.run_case::<true, false>(links, words, choices),
            (true, true) => self.run_case::<true, true>(links, words, choices),
        }
    }

    /// If `FOLDED`, both orders of a pair share a cell. If it `CORRECTS`, a graph's number of pairings is undone.
    #[inline(never)]
    fn run_case<const FOLDED: bool, const CORRECTS: bool>(
        mut self,
        links: &mut [Edge],
        words: &mut impl Words,
        choices: &mut (impl Choices + ?Sized),
    ) {
        let cell = |link| cell_of(if FOLDED { Kind::Undirected } else { Kind::Directed }, link);
        let (no_loops, taken) =
            (!self.pairs.options.loops, if self.pairs.options.multi { 0 } else { !(ONE_LINK - 1) });
        for coming in self.proposals.windows(1 + AHEAD) {
            let (proposal @ (i, stub), last) = (coming[0], coming[AHEAD]);
            [last.0, last.1 / 2]
                .into_iter()
                .for_each(|place| prefetch(links.as_ptr().wrapping_add(place as usize)));
            let [a, b, c, d] = ends::<FOLDED>(links, coming[AHEAD / 2]);
            for link in [(a, b), (c, d), (a, d), (c, b)] {
                words.address(cell(link)).into_iter().for_each(prefetch);
            }
            let ([a, b, c, d], is_two_way) =
                (ends::<FOLDED>(links, proposal), FOLDED && i as usize >= self.arcs);
            // In these cases the graph would stay as it is. In all others, no new cell is an old one that it may fill.
            if (FOLDED && i == stub / 2) || a == c || b == d {
                continue;
            }
            let (old, new) = ([cell((a, b)), cell((c, d))], [cell((a, d)), cell((c, b))]);
            let held =
                [words.word(new[0]), words.word(new[1]) + ONE_LINK * u32::from(FOLDED && new[0] == new[1])];
            // Where cells have a direction, a word forbids no other arc than its own.
            let barred = |link: Edge, word: u32| {
                (word & (taken | forbidding(link, is_two_way || !FOLDED)) != 0)
                    | (no_loops & (link.0 == link.1))
            };
            let mut is_made = !(barred((a, d), held[0]) | barred((c, b), held[1]));
            if CORRECTS {
                // The factors by which the old links, and the new, lower the number of a graph's pairings.
                let orders = |(u, v): Edge, copies: u32| i64::from(copies) << u32::from(FOLDED && u == v);
                let [first, second] = [words.word(old[0]) / ONE_LINK, words.word(old[1]) / ONE_LINK];
                let before =
                    orders(old[0], first) * orders(old[1], second - u32::from(FOLDED && old[0] == old[1]));
                let after = orders(new[0], held[0] / ONE_LINK + 1) * orders(new[1], held[1] / ONE_LINK + 1);
                // With repeats the ratio is often below 1, and a coin costs less than a branch on that.
                if taken == 0 || after < before {
                    is_made &= choices.chance((after as f64 / before as f64).min(1.0));
                }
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
            links[i as usize].1 ^= change;
            let (second, turned) =
                (&mut links[stub as usize / 2], if FOLDED { change & (stub % 2).wrapping_sub(1) } else { 0 });
            *second = (second.0 ^ turned, second.1 ^ change ^ turned);
            if FOLDED
                && is_two_way
                && let Some(index) = &mut self.index
            {
                index.exchange([
                    std::hint::select_unpredictable(is_made, 2 * i + 1, stub) as usize,
                    stub as usize,
                ]);
            }
        }
    }
}

//! The candidate causes on a listed space, where the law of each mistake can be worked out.

use super::goodness_of_fit::{Counts, normalised};
use super::swap_graph::Swaps;
use super::{CandidateCause, Cause, one_sided_swaps, redrawn_clashes};
use crate::number_format::{counted, grouped};
use crate::space::{Classes, Listing};
use crate::stats::threshold;
use crate::work_budget::{Budget, Meter, Task};
use crate::{Edge, Kind};

/// The slack of a law that a mistake fixes but for the length of the chain.
const CLOSE: f64 = 0.04;
/// The slack of a law that depends on details of the sampler.
const LOOSE: f64 = 0.12;
/// On fewer graphs, a law with a free parameter fits too much.
const FEWEST_FOR_A_PARAMETER: usize = 6;
/// The most swaps that are followed, over all the steps of a short chain.
const MOST_FOLLOWED: usize = 20_000_000;

struct LawFitter<'a> {
    listing: &'a Listing,
    counts: &'a [f64],
    seen: Counts<'a>,
    candidates: Vec<CandidateCause>,
    /// Whether a law has fitted that would be telling, given draws enough.
    is_explained: bool,
}

/// A law that fits: how many graphs it has, and whether the draws are enough to tell it from the uniform one.
#[derive(Clone, Copy)]
struct Fit {
    graphs: u64,
    can_tell: bool,
}

pub(crate) fn candidates(listing: &Listing, classes: &Classes, counts: &[f64]) -> Vec<CandidateCause> {
    let mut fitter = LawFitter {
        listing,
        counts,
        seen: Counts::new(counts, &classes.of_graph),
        candidates: Vec::new(),
        is_explained: false,
    };
    let swaps = Swaps::new(listing);
    if let Some(swaps) = &swaps {
        fitter.long_chains(swaps);
    }
    fitter.matching(classes);
    // The rest are fitted to the draws, noise and all, so they yield to any law that was not, however faint.
    let is_open = !fitter.is_explained && listing.len() >= FEWEST_FOR_A_PARAMETER;
    if let Some(swaps) = swaps.as_ref().filter(|swaps| !swaps.next[swaps.start].is_empty()) {
        fitter.stuck_edges(swaps, is_open);
    }
    fitter.pull_to_start(swaps.as_ref(), is_open);
    fitter.node_numbers(is_open);
    fitter.candidates
}

impl LawFitter<'_> {
    /// The first of these laws that fits the draws.
    fn fitting(&self, laws: impl IntoIterator<Item = Vec<f64>>, slack: f64) -> Option<Fit> {
        let law = laws.into_iter().find(|law| self.seen.fit(law, slack))?;
        let graphs = law.iter().filter(|&&share| share > 1e-9 / law.len() as f64).count() as u64;
        Some(Fit { graphs, can_tell: self.seen.can_tell(&law) })
    }

    /// Makes a candidate of a cause whose law fits.
    fn suspect(&mut self, cause: Cause, fit: Fit, is_distinctive: bool, evidence: &str) {
        self.is_explained |= is_distinctive;
        let (evidence, is_distinctive) = (evidence.into(), is_distinctive && fit.can_tell);
        self.candidates.push(CandidateCause { cause, evidence, is_distinctive });
    }

    fn by_graph<T: Clone + Default>(&self, value: impl Fn(&[Edge]) -> T) -> Vec<T> {
        let mut values = vec![T::default(); self.listing.len()];
        self.listing.for_each(|index, edges| values[index] = value(edges));
        values
    }

    fn long_chains(&mut self, swaps: &Swaps) {
        let (kind, all) = (self.listing.space().kind(), counted(self.listing.len() as u64, "graph"));
        let distances = swaps.distances(|_| true);
        let law = |side: Option<u32>, weight: &dyn Fn(usize) -> f64| {
            let is_in =
                |graph: usize| distances[graph].is_some_and(|far| side.is_none_or(|side| far % 2 == side));
            normalised((0..distances.len()).map(|graph| if is_in(graph) { weight(graph) } else { 0.0 }))
        };
        let reached = || (0..distances.len()).filter(|&graph| distances[graph].is_some());
        let alternates = reached().count() > 1
            && reached().all(|graph| {
                swaps.next[graph].iter().all(|&other| distances[other as usize] != distances[graph])
            });
        let sides = || [Some(0), Some(1)].into_iter().filter(|_| alternates);
        // Swaps and reversals connect every directed space, so what swaps miss needs a reversal.
        let needs_reversals = kind == Kind::Directed && !self.listing.space().connected_only();
        if needs_reversals && let Some(fit) = self.fitting(law(None, &|_| 1.0), CLOSE) {
            let some = grouped(fit.graphs);
            let evidence =
                format!("swaps alone reach {some} of the {all} from the start, and just those come");
            self.suspect(Cause::NoTriangleReversal, fit, true, &evidence);
        }
        // A refused swap changes no parity. Where there are any, a law like this has some other cause.
        let edges = self.listing.space().edges();
        let never_refuses = reached().all(|graph| 2 * swaps.next[graph].len() >= edges * (edges - 1));
        let laws = sides().filter(|_| never_refuses).filter_map(|side| law(side, &|_| 1.0));
        if let Some(fit) = self.fitting(laws, CLOSE) {
            let only = format!("only {} of the {all} come", grouped(fit.graphs));
            let evidence = format!("{only}, and each of the others is an odd number of swaps from them");
            self.suspect(Cause::Parity, fit, fit.graphs > 1, &evidence);
        }
        let legal = |graph: usize| swaps.next[graph].len();
        let (fewest, most) =
            (reached().map(legal).min().unwrap_or(0), reached().map(legal).max().unwrap_or(0));
        let laws = sides().chain([None]).filter_map(|side| law(side, &|graph| legal(graph) as f64));
        let is_uneven = |law: &Vec<f64>| {
            let most = law.iter().copied().fold(0.0, f64::max);
            law.iter().any(|&share| share > 0.0 && share < most)
        };
        let (uneven, even): (Vec<_>, Vec<_>) = laws.partition(is_uneven);
        if let Some(fit) = self.fitting(uneven, CLOSE) {
            let evidence = "each graph comes in proportion to its number of legal swaps, which runs from";
            self.suspect(Cause::CountsSuccesses, fit, true, &format!("{evidence} {fewest} to {most}"));
        }
        if let Some(fit) = self.fitting(even, CLOSE) {
            let evidence = "the graphs that come are those that a fixed number of successful swaps can reach";
            self.suspect(Cause::CountsSuccesses, fit, false, evidence);
        }
        if kind == Kind::Undirected
            && let Some(fit) = self.fitting(one_sided_swaps::laws(self.listing), CLOSE)
        {
            let reached = format!("which reaches {} of the {all}", grouped(fit.graphs));
            let evidence = format!("the frequencies are those of a chain with one pairing, {reached}");
            self.suspect(Cause::OnePairing, fit, fit.graphs > 1, &evidence);
        }
    }

    fn matching(&mut self, classes: &Classes) {
        if self.listing.space().connected_only() {
            return;
        }
        let budget = Budget { work: Budget::QUICK.work / 2, ..Budget::QUICK };
        let meter = &mut Meter::new(budget, Task { name: "the law of `matching`", instead: "do without it" });
        let law = crate::exact_analysis::endings(self.listing, meter).ok().and_then(normalised);
        if let Some(fit) = self.fitting(law, LOOSE) {
            let evidence =
                "the frequencies follow the exact law of joining stubs at random and redrawing each clash";
            self.suspect(Cause::RedrawsClashes, fit, true, evidence);
        }
        let is_known =
            |candidate: &CandidateCause| candidate.is_distinctive || candidate.cause == Cause::RedrawsClashes;
        if self.listing.space().kind() != Kind::Mutual
            && !self.candidates.iter().any(is_known)
            && let Some(fit) = self.fitting(redrawn_clashes::laws(self.listing, classes, &self.seen), LOOSE)
        {
            let evidence =
                "the frequencies are those of joining stubs at random, and joining those that clash anew";
            self.suspect(Cause::RedrawsClashes, fit, true, evidence);
        }
    }

    /// The edges of the start that no draw lacks stay, and all else is shuffled.
    fn stuck_edges(&mut self, swaps: &Swaps, is_open: bool) {
        let space = self.listing.space();
        let has = self.by_graph(|edges| {
            let has = |edge: &Edge| edges.iter().any(|&other| space.kind().normalise(other) == *edge);
            space.start().iter().map(has).collect::<Vec<bool>>()
        });
        let is_stuck = |&place: &usize| {
            let mut lacking = has.iter().zip(self.counts).filter(|(has, _)| !has[place]).peekable();
            lacking.peek().is_some() && lacking.all(|(_, &count)| count == 0.0)
        };
        let stuck: Vec<usize> = (0..space.edges()).filter(is_stuck).collect();
        let reached = swaps.distances(|graph| stuck.iter().all(|&place| has[graph][place]));
        let law = normalised(reached.iter().map(|distance| f64::from(distance.is_some())));
        let moves = !stuck.is_empty() && reached.iter().flatten().count() > 1;
        if let Some(fit) = self.fitting(law.filter(|_| moves), CLOSE) {
            let kept = format!("every draw keeps {} of the start", counted(stuck.len() as u64, "edge"));
            let evidence = format!("{kept} that could move, and the rest is shuffled evenly");
            self.suspect(Cause::StuckEdges, fit, is_open && fit.graphs > 2, &evidence);
        }
    }

    fn pull_to_start(&mut self, swaps: Option<&Swaps>, is_open: bool) {
        let space = self.listing.space();
        let in_start = |edge: &&Edge| space.start().binary_search(&space.kind().normalise(**edge)).is_ok();
        let overlaps = self.by_graph(|edges| edges.iter().filter(in_start).count());
        let mut levels = vec![(0.0, 0.0); space.edges() + 1];
        for (&overlap, count) in overlaps.iter().zip(self.counts) {
            levels[overlap] = (levels[overlap].0 + count, levels[overlap].1 + 1.0);
        }
        let filled: Vec<(f64, f64)> = levels.iter().copied().filter(|level| level.1 > 0.0).collect();
        let rate = |(count, graphs): (f64, f64)| (count / graphs, count / graphs / graphs);
        let rises = filled
            .windows(2)
            .map(|two| [rate(two[0]), rate(two[1])])
            .all(|[(low, v), (high, w)]| high >= low - 3.0 * (v + w).sqrt());
        let by_overlap = normalised(overlaps.iter().map(|&overlap| rate(levels[overlap]).0));
        let by_overlap = by_overlap.filter(|_| rises && 3 * filled.len() <= self.listing.len());
        // A chain that cannot leave its start has no length to blame.
        let is_free = swaps.is_none_or(|swaps| !swaps.next[swaps.start].is_empty());
        let laws: Vec<Vec<f64>> =
            swaps.iter().flat_map(|swaps| self.short_chains(swaps)).chain(by_overlap).collect();
        // Draws that are all the start may have had too few steps, or no move that leaves it.
        let pull =
            rate(filled[filled.len() - 1]).0 * self.counts.len() as f64 / self.counts.iter().sum::<f64>();
        if let Some(fit) = self.fitting(laws.into_iter().filter(|_| is_free), LOOSE) {
            let nearer = "graphs come the more often the nearer they are to the start";
            let evidence = format!("{nearer}, which has {pull:.2} times its share");
            self.suspect(Cause::TooFewSteps, fit, is_open && fit.graphs > 1, &evidence);
        }
    }

    /// The likeliest law of a correct chain that is cut short, for a few chances of a swap in a step.
    fn short_chains(&self, swaps: &Swaps) -> Vec<Vec<f64>> {
        let (space, total) = (self.listing.space(), swaps.next.iter().map(Vec::len).sum::<usize>());
        let (edges, ways) = (space.edges() as f64, if space.kind() == Kind::Undirected { 1.0 } else { 2.0 });
        // Two independent edges; two different ones; and many steps that mostly idle.
        let chances = [edges * edges, edges * (edges - 1.0), 4.0 * edges * edges].map(|pairs| ways / pairs);
        let likeliest = |chance: f64| {
            let mut law = vec![0.0; swaps.next.len()];
            law[swaps.start] = 1.0;
            let mut best = (self.seen.likelihood(&law), 0, law.clone());
            for step in
                1..(MOST_FOLLOWED / (total + 20 * law.len())).min((20.0 * ways / (chance * edges)) as usize)
            {
                law = swaps.step(&law, chance);
                let likelihood = self.seen.likelihood(&law);
                if likelihood > best.0 + 1e-6 {
                    best = (likelihood, step, law.clone());
                } else if step > 2 * best.1 + 4 {
                    break;
                }
            }
            best.2
        };
        chances.map(likeliest).into()
    }

    /// Each graph's chance grows geometrically with a sum over its edges of some function of their ends.
    fn node_numbers(&mut self, is_open: bool) {
        let sums: [fn(f64, f64) -> f64; 2] = [|u, v| u * v, |u, v| (u - v).abs()];
        let draws: f64 = self.counts.iter().sum();
        let tilted = |term: fn(f64, f64) -> f64| {
            let values =
                self.by_graph(|edges| edges.iter().map(|&(u, v)| term(u.into(), v.into())).sum::<f64>());
            let (low, high) =
                values.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
            let law = |tilt: f64| normalised(values.iter().map(|x| (tilt * (x - low) / (high - low)).exp()));
            let mean = |shares: &[f64]| shares.iter().zip(&values).map(|(share, x)| share * x).sum::<f64>();
            let seen = mean(self.counts) / draws;
            (low < high)
                .then(|| law(threshold(-30.0, 30.0, |tilt| law(tilt).is_none_or(|law| mean(&law) >= seen))))?
        };
        let laws: Vec<Vec<f64>> = sums.into_iter().filter_map(tilted).collect();
        // A steep tilt fits any draws that keep to a few graphs.
        let seen = self.counts.iter().filter(|&&count| count > 0.0).count();
        let is_open = is_open && seen >= 2 * FEWEST_FOR_A_PARAMETER;
        if let Some(fit) = self.fitting(laws, LOOSE) {
            let evidence = "graphs of the same shape come more or less often by how near the numbers of their joined nodes are";
            self.suspect(Cause::NodeNumbers, fit, is_open, evidence);
        }
    }
}

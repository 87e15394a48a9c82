//! How long each edge of the start is remembered. A total over many edges hides a few slow ones.
//!
//! An edge that a share p of all graphs has is, after Q swaps per edge, in about p + (1 − p)·e^(−λQ) of
//! the runs. Its λ is measured, and for a switching chain also calculated; the lower one counts.

use serde::{Deserialize, Serialize};

use super::runs::Runs;
use super::{EPSILON, swap_rates};
use crate::stats::threshold;
use crate::{Edge, Rng, Space};

/// A share nearer 1 than this is not measured well enough to follow the fall towards it.
const LEAST_FALL: f64 = 0.2;
/// A share is taken to be at least this far from 1, since the runs cannot show less.
const LEAST_GAP: f64 = 0.03;
/// An edge's share is known once it should have moved this many times.
const MOVES_TO_KNOW: f64 = 3.0;

/// An edge of the start that takes long to forget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SlowEdge {
    /// Its two nodes.
    pub edge: Edge,
    /// Their names, if they have any.
    pub names: Option<[String; 2]>,
    /// The share of well-shuffled graphs that have it, if the runs were long enough to show that.
    pub share: Option<f64>,
    /// About how many swaps per edge bring its chance within 0.01 of that; `None` if it never moved.
    pub swaps_per_edge: Option<f64>,
}

/// The mean rate at which switching moves each edge of the start, over some graphs that have it.
pub(super) fn mean_rates(space: &Space, mixed: &[Vec<Edge>], rng: &mut Rng) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); space.edges()];
    for graph in mixed.iter().map(Vec::as_slice).chain([space.start()]) {
        for (sum, rate) in sums.iter_mut().zip(swap_rates::rates(space, graph, rng)) {
            *sum = rate.map_or(*sum, |rate| (sum.0 + rate, sum.1 + 1.0));
        }
    }
    sums.into_iter().map(|(sum, graphs)| sum / graphs).collect()
}

/// The length of a switching chain that shows the share of every edge that can move.
pub(super) fn length_to_know(rates: &[f64]) -> f64 {
    rates.iter().filter(|&&rate| rate > 0.0).map(|rate| MOVES_TO_KNOW / rate).fold(0.0, f64::max)
}

/// Whether every run of every length had an edge of the start.
pub(super) fn never_left(sweep: &[(f64, Runs)], place: usize) -> bool {
    sweep.iter().all(|(_, runs)| runs.share(place) > 1.0 - 1e-9)
}

/// How each edge of the start fades.
pub(super) struct Fading(Vec<Fade>);

#[derive(Clone, Copy)]
struct Fade {
    place: usize,
    /// 1 less its share, if that is known.
    gap: Option<f64>,
    /// λ; 0 if it has not begun to fall.
    rate: f64,
}

impl Fade {
    fn left(self, length: f64) -> f64 {
        self.gap.unwrap_or(1.0) * (-self.rate * length).exp()
    }
}

impl Fading {
    /// `level` gives the shares. It is a switching chain of length `shuffled`, or infinity if it is
    /// independent. `rates` are those of switching, which `sweep` may be too. An edge that is true in
    /// `must_move` has to leave in some run, whatever its share seems to be.
    pub(super) fn new(
        sweep: &[(f64, Runs)],
        level: &Runs,
        shuffled: f64,
        rates: &[f64],
        must_move: &[bool],
        is_switching: bool,
    ) -> Self {
        let fade = |(place, &moves): (usize, &f64)| {
            let can_move = must_move.get(place) == Some(&true) || 1.0 - level.share(place) >= LEAST_GAP;
            if moves == 0.0 && can_move && never_left(sweep, place) {
                return Some(Fade { place, gap: None, rate: 0.0 });
            }
            let is_known = moves == 0.0 || moves * shuffled >= MOVES_TO_KNOW * (1.0 - 1e-9);
            let gap = Some((1.0 - level.share(place)).max(LEAST_GAP)).filter(|_| is_known);
            let measured = gap.filter(|&gap| gap >= LEAST_FALL).map(|gap| {
                half_life(sweep, place, 1.0 - gap / 2.0).map_or(0.0, |half| std::f64::consts::LN_2 / half)
            });
            let calculated = (moves > 0.0 && (is_switching || !is_known)).then(|| moves / gap.unwrap_or(1.0));
            let rate = measured
                .filter(|&rate| rate > 0.0 || calculated.is_none())
                .into_iter()
                .chain(calculated)
                .reduce(f64::min)?;
            let has_fallen = measured != Some(0.0);
            Some(Fade { place, gap: gap.filter(|_| has_fallen), rate })
        };
        Self(rates.iter().enumerate().filter_map(fade).collect())
    }

    /// Whether every edge was seen to fall at least half way to a known share.
    pub(super) fn is_seen(&self) -> bool {
        self.0.iter().all(|fade| fade.gap.is_some())
    }

    /// The length at which fewer than [`EPSILON`] edges are left over from the start, on average.
    pub(super) fn length(&self) -> f64 {
        let is_enough =
            |ln_length: f64| self.0.iter().map(|fade| fade.left(ln_length.exp())).sum::<f64>() <= EPSILON;
        threshold(-10.0, 25.0, is_enough).exp()
    }

    /// The slowest few of the edges that were not seen to fall, or need more than `length`.
    pub(super) fn slowest(&self, space: &Space, length: f64) -> Vec<SlowEdge> {
        let need = |fade: &Fade| (fade.left(0.0) / EPSILON).ln() / fade.rate;
        let mut slow: Vec<&Fade> =
            self.0.iter().filter(|fade| fade.gap.is_none() || need(fade) > length).collect();
        slow.sort_by(|a, b| need(b).total_cmp(&need(a)));
        let describe = |fade: &Fade| SlowEdge {
            edge: space.start()[fade.place],
            names: None,
            share: fade.gap.map(|gap| 1.0 - gap),
            swaps_per_edge: Some(need(fade).ceil()).filter(|need| need.is_finite()),
        };
        slow.into_iter().take(5).map(describe).collect()
    }
}

/// The length at which the share of an edge first falls to `half`.
fn half_life(sweep: &[(f64, Runs)], place: usize, half: f64) -> Option<f64> {
    let mut before = (0.0, 1.0);
    sweep.iter().find_map(|(length, runs)| {
        let ((from, high), (to, low)) = (before, (*length, runs.share(place)));
        before = (to, low);
        (low <= half).then(|| from + (to - from) * (high - half) / (high - low))
    })
}

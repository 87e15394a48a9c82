//! The candidate cause on a space that is not listed, from the statistics that are furthest out.

use super::{CandidateCause, Cause};
use crate::audit::collect::tally::{Tally, observer};
use crate::audit::score::Scores;
use crate::audit::score::arranged_tally::Evidence;
use crate::deadline::Allowance;
use crate::exchangeability::{OVERLAP, Outcome, PARITY, Topic, key_name};
use crate::number_format::{counted, grouped, significant};
use crate::samplers::Matching;
use crate::sampling::driver::{Driver, Order};

/// Edges that are in every draw may be so by chance, unless edges and draws multiply to this many.
const FEWEST_SURVIVALS: u64 = 30;
/// One topic explains the others if it is this many times further out than any of them.
const CLEAR_LEAD: f64 = 1.5;
/// `matching` is run for comparison only on spaces this small, and for at most so many draws and seconds.
const COMPARED: (usize, u64, u64) = (2_000, 2_000, 10);

pub(crate) fn candidate(
    evidence: &Evidence<'_>,
    scores: &Scores,
    driver: &mut Driver,
) -> Option<CandidateCause> {
    let (plan, outcome) = (evidence.plan, evidence.exchange.as_ref()?);
    let failed = |name: &str| scores.has_failed(&format!("exchange_{name}"));
    let [start, degrees, hubs, numbers] =
        [Topic::Start, Topic::Degrees, Topic::Hubs, Topic::Numbers].map(|topic| outcome.strength(topic));
    let structure = degrees.abs().max(hubs.abs());
    let Survival { stuck, slow, free } = Survival::of(outcome);
    if (failed("survival") || failed("start") && outcome.draws() > 1)
        && stuck.min(free) > 10 * slow
        && stuck * outcome.draws() >= FEWEST_SURVIVALS
        && free >= 10
    {
        let evidence = format!(
            "every draw keeps {} of the start that could move, while others move freely",
            counted(stuck, "edge")
        );
        return Some(CandidateCause::new(Cause::StuckEdges, evidence));
    }
    // What is left of the start moves every other statistic too, but none as far.
    if failed("start") && start >= 0.9 * structure.max(numbers.abs()) {
        // More steps would not help edges that are never picked.
        let is_split =
            if outcome.draws() > 1 { stuck.min(free) > 2 * slow } else { keeps_stretches(outcome.kept) };
        if is_split {
            return None;
        }
        let overlap = scores.probes.iter().find(|probe| probe.name == OVERLAP)?;
        let [drawn, moved] = overlap
            .mean
            .map(|mean| if mean < 100.0 { significant(mean, 3) } else { grouped(mean.round() as u64) });
        let edges = grouped(plan.space.edges() as u64);
        let evidence = format!(
            "a draw keeps {drawn} of the {edges} edges of the start on average, and {moved} after more shuffling"
        );
        return Some(CandidateCause::new(Cause::TooFewSteps, evidence));
    }
    if failed("parity") && !failed("start") {
        let odd = scores.probes.iter().find(|probe| probe.name == PARITY)?.mean[0];
        let evidence = "any two draws are an even number of swaps apart".into();
        return (odd.fract() == 0.0).then(|| CandidateCause::new(Cause::Parity, evidence));
    }
    if failed("numbers") && numbers.abs() >= CLEAR_LEAD * structure.max(start.abs()) {
        let evidence =
            "the numbers of joined nodes are related, more than their degrees or the start explain";
        return Some(CandidateCause::new(Cause::NodeNumbers, evidence.into()));
    }
    if let Some((place, score)) =
        outcome.collision.filter(|_| failed("collisions") && !failed("start") && !failed("degrees"))
    {
        let evidence = format!("edges (u, v) with the same value of {} avoid each other", key_name(place));
        return (score.statistic < 0.0).then(|| CandidateCause::new(Cause::NodeNumbers, evidence));
    }
    let reason =
        "every statistic is shifted as far as joining stubs at random and redrawing each clash shifts it";
    is_like_matching(evidence, scores, driver)?
        .then(|| CandidateCause::new(Cause::RedrawsClashes, reason.into()))
}

/// How many of the start's edges that a shuffle moves are in every draw, in most, and in under half.
/// A short chain keeps other edges in each draw, so that many are slow.
struct Survival {
    stuck: u64,
    slow: u64,
    free: u64,
}

impl Survival {
    fn of(outcome: &Outcome<'_>) -> Self {
        let (draws, mut survival) = (outcome.draws(), Self { stuck: 0, slow: 0, free: 0 });
        for (&kept, &[only_drawn, _]) in outcome.kept.iter().zip(outcome.survival) {
            let (kept, could_move) = (u64::from(kept), 2 * u64::from(only_drawn) >= draws);
            survival.stuck += u64::from(could_move && kept == draws);
            survival.slow += u64::from(could_move && kept < draws && 4 * (kept + 1) > 3 * draws);
            survival.free += u64::from(2 * kept < draws);
        }
        survival
    }
}

/// Whether the edges that one draw keeps lie together in the start, or in turn: their correlation there is beyond ½.
fn keeps_stretches(kept: &[u32]) -> bool {
    let share = kept.iter().sum::<u32>() as f64 / kept.len() as f64;
    let changes = kept.windows(2).filter(|two| two[0] != two[1]).count() as f64 / kept.len() as f64;
    (1.0 - changes / (2.0 * share * (1.0 - share))).abs() > 0.5
}

/// Whether the draws lie where those of `matching` do, and those clearly away from their copies.
fn is_like_matching(evidence: &Evidence<'_>, scores: &Scores, driver: &mut Driver) -> Option<bool> {
    let (most_edges, most_draws, seconds) = COMPARED;
    let (plan, samples) = (evidence.plan, evidence.weights().draws);
    if plan.space.edges() > most_edges {
        return None;
    }
    let (mut tally, draws) = (Tally::new(plan, Default::default()), samples.min(most_draws));
    let take = |draw| {
        tally.add(draw);
        Ok(())
    };
    let order = Order::new(&plan.space, draws);
    let draw = |driver: &mut Driver| {
        driver.draw_order(&Matching::new(), &plan.space, order, |rng| observer(plan, rng), take)
    };
    driver.within(Some(Allowance::fixed(std::time::Duration::from_secs(seconds))), draw).ok()?;
    let theirs = tally.differences.as_ref()?.outcome(plan.exchange.as_ref()?)?.probes(scores.level);
    let error = (1.0 / draws as f64 + 1.0 / samples as f64).sqrt();
    let pairs = scores.probes.iter().filter_map(|ours| {
        let theirs = theirs.iter().map(|(_, probe)| probe).find(|probe| probe.name == ours.name)?;
        ours.detectable_shift
            .and(Some(((ours.mean[0] - theirs.mean[0]) / ours.sd?.max(theirs.sd?), theirs.shift?)))
    });
    let (apart, shift) =
        pairs.fold((0.0, 0.0), |(apart, shift), pair| (pair.0.abs().max(apart), pair.1.abs().max(shift)));
    Some(shift > 8.0 * error && apart < 3.5 * error + 0.1 * shift)
}

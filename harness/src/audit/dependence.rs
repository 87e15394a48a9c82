//! How failed draws depend on each other: repeated, or correlated, and then for how long.

use rustc_hash::FxHashSet;

use super::cause::{Cause, Suspect};
use super::evidence::Evidence;
use super::{SpaceReport, Verdict};
use crate::number::{grouped, significant};
use crate::stats::memory::{Memory, memory};

/// Draws that failed some test are called dependent if neighbours are this many deviations too alike.
/// The few draws of a large space are often too few for the test of that to fail by itself.
const SUSPICIOUS: f64 = 3.5;

/// Adds the autocorrelation time to a dependent verdict, and gives its suspects. `batch` draws in a
/// row came from one call of the sampler. The draws of a chain are `thinned` already.
pub(super) fn explain(
    evidence: &Evidence<'_>,
    batch: usize,
    thinned: bool,
    report: &mut SpaceReport,
) -> Vec<Suspect> {
    let (prints, sketches) = &evidence.tally.trace;
    let failed = |name: &str| report.tests.iter().any(|test| test.failed && test.name == name);
    let (repeats, is_even, serial) =
        (failed("repeated_runs"), failed("evenness"), evidence.tally.serial.correlation());
    let is_listed = evidence.frame.listed().is_some();
    if is_listed && report.verdict != Verdict::Dependent {
        return Vec::new();
    }
    let memory = memory(&sketches.chunks(batch.max(2)).collect::<Vec<_>>()).map(Memory::as_far_as_seen);
    let memory = memory.as_ref();
    let is_correlated = memory.is_some_and(|memory| {
        let is_plain = memory.first > (4.0 / (memory.pairs as f64).sqrt()).max(0.2);
        is_plain || serial.statistic > SUSPICIOUS && memory.first > 0.0
    });
    if report.verdict != Verdict::Dependent && !is_correlated {
        return Vec::new();
    }
    let replay = if evidence.distinct().0 == 1.0 && !repeats {
        Some("every draw is the same graph, which is not the start")
    } else {
        // A tiny space repeats short runs by chance.
        let is_replayed = repeats && !is_even && has_repeat(prints, if is_listed { 48 } else { 6 });
        is_replayed.then_some("long runs of draws come a second time, in the same order")
    };
    if report.verdict != Verdict::Dependent || is_correlated && replay.is_none() {
        (report.verdict, report.message) =
            (Verdict::Dependent, "each draw is correlated with the next".into());
    }
    if thinned {
        report.message += ", even after thinning";
    } else {
        report.autocorrelation_time =
            Some(memory.filter(|_| is_correlated).map_or(1.0, |memory| memory.time));
        report.thinning = Some(memory.filter(|_| is_correlated).map_or(1, |memory| memory.gap));
    }
    if let Some(evidence) = replay {
        return vec![Suspect::new(Cause::SeedReused, evidence.into())];
    }
    let Some(memory) = memory.filter(|_| is_correlated && !thinned) else { return Vec::new() };
    report.correlations.clone_from(&memory.curve);
    // Runs that never forget show only that the memory is longer than they are.
    report.message += &match memory.is_sure {
        true => format!(
            ": about {} draws are worth one, so keep one in {}",
            significant(memory.time, 2),
            grouped(memory.gap)
        ),
        false => format!(", and stays so for long: keep one in {} or more", grouped(memory.gap)),
    };
    // A law that drifts makes neighbours alike too, but weakly and at every lag.
    let fades = memory.first > 0.3
        || memory.last < memory.first / 2.0
        || !report.tests.iter().any(|test| test.failed && test.name == "drift");
    let evidence = format!("a draw has a correlation of {} with the next", significant(memory.first, 2));
    fades.then(|| Suspect::new(Cause::Unthinned, evidence)).into_iter().collect()
}

/// Whether the same `length` stays follow each other twice. A stay is a graph and how often in a row
/// it came, so that a chain that seldom moves does not seem to repeat itself.
fn has_repeat(prints: &[u64], length: usize) -> bool {
    let stays: Vec<(u64, usize)> = prints.chunk_by(|a, b| a == b).map(|stay| (stay[0], stay.len())).collect();
    let mut seen = FxHashSet::default();
    stays.windows(length).any(|window| !seen.insert(window))
}

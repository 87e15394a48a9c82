//! The classes, graphs, edges and statistics that are furthest from what was expected.

use std::f64::consts::LN_10;

use super::arranged_tally::{Cell, Evidence};
use super::hypothesis_tests::proper_classes;
use crate::audit::{Finding, Shift};
use crate::network_statistics::for_audits::Aspect;
use crate::number_format::significant;
use crate::stats::Score;
use crate::stats::binomial::Count;

const CLASSES_SHOWN: usize = 4;
const STATISTICS_SHOWN: usize = 4;

fn finding(subject: String, count: Count, expected: f64, score: Score) -> Finding {
    let (observed, interval) = (count.share(), count.interval());
    Finding {
        subject,
        observed,
        expected,
        interval,
        log10_p: score.ln_p / LN_10,
        graphs: None,
        edges: None,
        values: None,
        is_class: Some(false),
    }
}

/// The index of the most over-sampled cell, and of the most under-sampled.
fn extremes(evidence: &Evidence<'_>, cells: &[Cell]) -> Vec<usize> {
    let z = |&index: &usize| {
        let (count, share) = (evidence.count(&cells[index]), cells[index].1);
        (count.share() - share) * (count.trials / (share * (1.0 - share))).sqrt()
    };
    let by_z = |a: &usize, b: &usize| z(a).total_cmp(&z(b));
    let mut found: Vec<usize> =
        [(0..cells.len()).max_by(by_z), (0..cells.len()).min_by(by_z)].into_iter().flatten().collect();
    found.dedup();
    found
}

/// Classes first, since they explain the most; then graphs, edges and statistics.
pub(crate) fn findings(evidence: &Evidence<'_>) -> Vec<Finding> {
    let of_cell = |subject: String, cells: &[Cell], index: usize| {
        let cell = &cells[index];
        finding(subject, evidence.count(cell), cell.1, evidence.score(cell).best_of(cells.len()))
    };
    let mut found = Vec::new();
    if let Some((listing, orbits)) = evidence.plan.listed().filter(|(listing, _)| listing.len() > 1) {
        let classes = proper_classes(evidence).unwrap_or_default();
        // Classes are lettered from the smallest up, which gives the paper's types (a) and (b).
        let mut lettered: Vec<usize> = (0..classes.len()).collect();
        lettered.sort_by_key(|&class| orbits.sizes[class]);
        let mut shown: Vec<_> = lettered
            .into_iter()
            .enumerate()
            .map(|(place, class)| (evidence.score(&classes[class]).ln_p, place, class))
            .collect();
        shown.sort_by(|a, b| a.0.total_cmp(&b.0));
        shown.truncate(CLASSES_SHOWN);
        shown.sort_by_key(|&(_, place, _)| place);
        found.extend(shown.into_iter().map(|(_, place, class)| Finding {
            is_class: Some(true),
            graphs: Some(orbits.sizes[class]),
            edges: Some(listing.graph(orbits.representatives[class])),
            values: listing.values(orbits.representatives[class]).cloned(),
            ..of_cell(format!("type ({})", letters(place)), classes, class)
        }));
        found.extend(extremes(evidence, &evidence.cells).into_iter().map(|index| Finding {
            graphs: Some(1),
            edges: Some(listing.graph(index)),
            values: listing.values(index).cloned(),
            ..of_cell(format!("graph {index}"), &evidence.cells, index)
        }));
    }
    for (cells, first) in [(&evidence.edges, 0), (&evidence.events, evidence.edges.len())] {
        let describe = |index| of_cell(evidence.plan.marginals.name(first + index), cells, index);
        found.extend(extremes(evidence, cells).into_iter().map(describe));
    }
    found.extend(statistics(evidence));
    found
}

fn letters(place: usize) -> String {
    let last = char::from(b'a' + (place % 26) as u8);
    if place < 26 { last.into() } else { format!("{}{last}", letters(place / 26 - 1)) }
}

/// The most telling threshold of each of the most affected statistics.
fn statistics(evidence: &Evidence<'_>) -> Vec<Finding> {
    let Some(statistics) = &evidence.plan.statistics else { return Vec::new() };
    let mut cuts: Vec<_> = evidence
        .cuts()
        .map(|(cut, aspect, counts)| (counts[0].test_against(counts[1]), cut, aspect, counts))
        .collect();
    let tries = cuts.len();
    cuts.sort_by(|a, b| a.0.ln_p.total_cmp(&b.0.ln_p));
    let mut shown = rustc_hash::FxHashSet::default();
    cuts.retain(|(score, cut, ..)| score.ln_p < 0.0 && shown.insert(cut.statistic));
    let describe = |(score, cut, aspect, [ours, theirs]): (
        Score,
        &crate::audit::collect::reference::Cut,
        Aspect,
        [Count; 2],
    )| {
        let name = &statistics.names[cut.statistic].0;
        let subject = match (aspect, cut.threshold) {
            (Aspect::HubEdge, _) => name.clone(),
            (_, at) if at.fract() == 0.0 => format!("{name} above {at}"),
            (_, at) if at.next_up().fract() == 0.0 => format!("{name} at least {}", at.next_up()),
            (_, at) => format!("{name} above {}", significant(at, 4)),
        };
        finding(subject, ours, theirs.share(), score.best_of(tries))
    };
    cuts.into_iter().take(STATISTICS_SHOWN).map(describe).collect()
}

/// The mean, deviation and z-score of each statistic, under the sampler and the reference.
pub(crate) fn shifts(evidence: &Evidence<'_>) -> Vec<Shift> {
    let (Some(reference), Some(statistics)) = (evidence.sound_reference(), &evidence.plan.statistics) else {
        return Vec::new();
    };
    let space = &evidence.plan.space;
    let observed = space.start_is_observed().then(|| statistics.measurer()(space.start_graph()));
    let shift = |(index, (name, _)): (usize, &(String, Aspect))| {
        let moments = [evidence.tally.structure.moments[index], reference.structure.moments[index]];
        let observed = observed.as_ref().map(|values| values[index]);
        let (mean, sd) = (moments.map(|m| m.mean()), moments.map(|m| m.sd()));
        Shift { name: name.clone(), observed, mean, sd, z: moments.map(|m| m.z(observed?)) }
    };
    let shifts = statistics.names.iter().enumerate().filter(|(_, name)| name.1 != Aspect::HubEdge).map(shift);
    let is_present = |s: &Shift| {
        s.mean.iter().any(|mean| mean.value != 0.0) || s.observed.is_some_and(|value| value != 0.0)
    };
    shifts.filter(is_present).collect()
}

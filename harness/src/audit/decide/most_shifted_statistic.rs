//! The sentence that says how the draws differ from shuffled copies of them.

use super::Decision;
use crate::audit::score::arranged_tally::Evidence;
use crate::exchangeability::{OVERLAP, Topic, key_name};
use crate::network_statistics::for_audits::edge_name;
use crate::number_format::{counted, grouped, significant};
use crate::{Probe, Verdict};

/// `None` if no exchange test that names something failed at `level`.
pub(crate) fn headline(evidence: &Evidence<'_>, level: f64) -> Option<Decision> {
    let biased = |message: String, subjects: &[&str]| Decision::new(Verdict::Biased, message).about(subjects);
    let (outcome, space) = (evidence.exchange.as_ref()?, &evidence.plan.space);
    let probes = outcome.probes(level);
    // The z of whole draws cannot pass the root of their number, however large the bias.
    let by_z = evidence.plan.exchange.as_ref()?.is_switching();
    let size = |probe: &Probe| probe.shift.filter(|_| !by_z).unwrap_or(probe.z).abs();
    let failed = probes.iter().filter(|(_, probe)| probe.log10_p < level.log10());
    let way = |z: f64| if z > 0.0 { "often" } else { "seldom" };
    if let Some((topic, probe)) = failed.max_by(|a, b| size(&a.1).total_cmp(&size(&b.1))) {
        let percent =
            |probe: &Probe, whole: usize| probe.mean.map(|mean| significant(100.0 * mean / whole as f64, 3));
        let overlap = probes.iter().map(|(_, probe)| probe).find(|probe| probe.name == OVERLAP);
        let message = match (topic, overlap) {
            (Topic::Start, Some(overlap)) if probe.z > 0.0 && overlap.mean[0] > overlap.mean[1] => {
                let [drawn, moved] = percent(overlap, space.edges());
                format!(
                    "the draws remember the start: they keep {drawn}% of its edges, against {moved}% after more shuffling"
                )
            }
            (Topic::Parity, _) => {
                format!(
                    "{}% of the draws are odd permutations of the start, instead of half",
                    percent(probe, 1)[0]
                )
            }
            _ => {
                let by = probe
                    .shift
                    .filter(|shift| shift * probe.z > 0.0)
                    .map(|shift| significant(shift.abs(), 2));
                format!(
                    "the statistic \"{}\" is too {} in the draws{}",
                    probe.name,
                    if probe.z > 0.0 { "high" } else { "low" },
                    by.map_or(String::new(), |by| format!(", by {by} standard deviations or more")),
                )
            }
        };
        return Some(biased(
            message,
            &[if matches!(topic, Topic::Start | Topic::Parity) { OVERLAP } else { &probe.name }],
        ));
    }
    if let Some((what, score)) = outcome.oddest_score().filter(|(_, score)| score.ln_p < level.ln()) {
        let way = if score.statistic > 0.0 { "more" } else { "less" };
        return Some(biased(format!("a draw has {way} than chance would give of this: {what}"), &[]));
    }
    if let Some((place, score)) = outcome.collision.filter(|(_, score)| score.ln_p < level.ln()) {
        let (key, way) = (key_name(place), way(score.statistic));
        return Some(biased(
            format!("two edges (u, v) with the same value of {key} come together too {way}"),
            &[],
        ));
    }
    let survivor = outcome.survivor.filter(|survivor| survivor.score.ln_p < level.ln())?;
    let (edge, way) = (edge_name(space.kind(), space.start()[survivor.place]), way(survivor.score.statistic));
    let (kept, draws) = (grouped(outcome.kept[survivor.place].into()), counted(outcome.draws(), "draw"));
    Some(biased(format!("{edge} of the start comes too {way}: in {kept} of {draws}"), &[&edge, OVERLAP]))
}

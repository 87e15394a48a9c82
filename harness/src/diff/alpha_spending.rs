//! One comparison, look by look. Each look spends a share of alpha, and the shares add up to 1 however many there are.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use rayon::prelude::*;

use super::differences::Comparison;
use super::direction::Direction;
use super::features::{Features, Topic, measure};
use super::paired_draws::{Pair, Pairs, Second, nodes_used};
use super::{Diff, DiffReport};
use crate::graph::marked;
use crate::stats::symmetric_sums::Terms;
use crate::{Error, Verdict};

/// The pairs at the first look. With fewer, no difference could reach the usual levels. Later looks grow by √2.
const FIRST_LOOK: f64 = 32.0;
/// By default a side has about so many edges and nodes in all, within these bounds on its draws.
const SIZE_DRAWN: f64 = 8e6;
const USUAL_DRAWS: (f64, f64) = (64.0, 4_096.0);
/// The first pairs, which settle how edges are read, have at most about so many edges and nodes.
const SIZE_OF_PILOT: f64 = 1e6;
/// Once a difference is found, the draws go on to this many times as many, which give its size and the others.
const TO_DESCRIBE: u64 = 4;
/// The statistics of a topic that a run must at least be able to judge, or it is inconclusive.
const FEWEST_STATISTICS: f64 = 24.0;

/// The share of alpha that is left before a look, counted from 0. It falls slowly, so that late looks keep their power.
fn share_left(look: u32) -> f64 {
    8.0 / f64::from(look + 8)
}

pub(super) fn run(diff: &Diff<'_>, pairs: &mut Pairs<'_>) -> Result<DiffReport, Error> {
    let (began, progress) = (Instant::now(), diff.driver.progress());
    let is_late = || diff.time.is_some_and(|time| began.elapsed() > time);
    let symmetry = if let Second::Renumbered(symmetry) = pairs.second { Some(symmetry) } else { None };
    let is_wanted = |topic: &Topic| match topic.is_labelled() {
        None => !diff.statistics.is_empty(),
        Some(true) => diff.labelled,
        Some(false) => symmetry.is_none(),
    };
    let topics: Vec<Topic> = Topic::ALL.into_iter().filter(is_wanted).collect();

    let mut pilot = Vec::new();
    let mut hold = |wave: Vec<Pair>| {
        pilot.extend(wave);
        Ok(())
    };
    let asked = diff.samples.unwrap_or(u64::MAX);
    pairs.draw(asked.min(1), &is_late, &mut hold)?;
    pairs.draw(asked.min((SIZE_OF_PILOT / pairs.mean_size()).min(FIRST_LOOK) as u64), &is_late, &mut hold)?;
    let graphs = pilot.iter().flat_map(|pair| &pair.graphs);
    let direction = Direction::new(diff.directed, graphs);
    let usual = (SIZE_DRAWN / pairs.mean_size()).clamp(USUAL_DRAWS.0, USUAL_DRAWS.1) as u64;
    let most =
        if diff.samples.is_some() || diff.time.is_some() || pairs.has_stored() { asked } else { usual };

    let most_nodes = AtomicUsize::new(0);
    let features = |Pair { mut graphs, mut rng }: Pair| -> Result<[Features; 2], Error> {
        if let Some(symmetry) = symmetry {
            most_nodes.fetch_max(graphs[0].nodes.unwrap_or(0).max(nodes_used(&graphs[0])), Relaxed);
            graphs[0].nodes =
                Some(graphs[0].nodes.unwrap_or(0).max(nodes_used(&graphs[0])).max(symmetry.nodes()));
            graphs[1] = symmetry.renumbered(&graphs[0], &mut rng);
        }
        // Isolated nodes count only if both sides can have them.
        let are_stated = graphs.iter().all(|graph| graph.nodes.is_some());
        let [a, b] = graphs.map(|mut graph| {
            graph.nodes = Some(nodes_used(&graph).max(graph.nodes.filter(|_| are_stated).unwrap_or(0)));
            if !are_stated {
                let has_edge = marked(nodes_used(&graph), graph.edges.iter().flat_map(|&(u, v)| [u, v]));
                graph.unused = has_edge.into_iter().filter(|has_edge| !has_edge).count();
            }
            direction.apply(&mut graph);
            measure(&graph, &topics, &diff.statistics, &mut rng)
        });
        Ok([a?, b?])
    };
    let add = |comparison: &mut Comparison<'_>, wave: Vec<Pair>| {
        let measured: Vec<_> = wave.into_par_iter().map(features).collect();
        measured.into_iter().try_for_each(|pair| pair.map(|pair| comparison.add(pair)))
    };
    let mut comparison = Comparison::new(&topics, &diff.statistics);
    add(&mut comparison, pilot)?;

    let mut report = DiffReport::new(diff, pairs, direction.is_guess.then_some(direction.is_directed));
    progress.start(&report.title(), if most == u64::MAX { 0 } else { most });
    progress.advance(pairs.drawn);
    let looked = (0..).try_for_each(|look| {
        let wanted = most.min((FIRST_LOOK * 2f64.powf(f64::from(look) / 2.0)).round() as u64);
        pairs.draw(wanted, &is_late, &mut |wave| add(&mut comparison, wave)).map_err(Some)?;
        // Where the clock stops the draws could depend on them, so a look that it cuts short does not count.
        if pairs.drawn < wanted && is_late() {
            return Err(None);
        }
        let is_last = pairs.drawn < wanted || wanted == most;
        let share = share_left(look) - if is_last { 0.0 } else { share_left(look + 1) };
        let level = diff.alpha * share / comparison.tests() as f64;
        update(&mut report, &mut comparison, level, is_last || diff.time.is_some());
        // Where only the numbers differ so far, the draws go on, to learn whether the shapes do too.
        let is_settled = report.verdict == Verdict::Differs
            && report.drawn >= TO_DESCRIBE * report.samples
            && (symmetry.is_some() || report.only_numbering != Some(true));
        if is_last || is_settled { Err(None) } else { Ok(()) }
    });
    progress.finish();
    if let Err(Some(error)) = looked {
        return Err(error);
    }
    let seen = most_nodes.into_inner();
    if let Some(named) = symmetry.map(|it| it.nodes()).filter(|&named| named > seen && report.drawn > 0) {
        return Err(Error::Setting(format!(
            "the symmetry names node {}, but the graphs have {seen} nodes, numbered from 0",
            named - 1
        )));
    }
    let call = if symmetry.is_some() { "run_symmetry(&generator, &symmetry)" } else { "run(&a, &b)" };
    let only_numbering = report.only_numbering.filter(|_| symmetry.is_none());
    Ok(DiffReport { reproduce: format!("{}.{call}", diff.as_code(report.drawn)), only_numbering, ..report })
}

/// Enters one look into the report. A difference that an earlier look found stands.
fn update(report: &mut DiffReport, comparison: &mut Comparison<'_>, level: f64, may_be_last: bool) {
    let (pairs, differences) = (comparison.pairs, comparison.differences(level));
    report.drawn = pairs;
    [report.nodes, report.edges] = comparison.size.map(|sum| sum / (2 * pairs).max(1) as f64);
    report.distinct = comparison.distinct.each_ref().map(|hashes| hashes.len() as u64);
    if report.verdict != Verdict::Differs {
        let can_judge =
            Terms::of_signs(pairs.min(1 << 20) as u32, 0).detectable(level / FEWEST_STATISTICS).is_some();
        report.samples = pairs;
        report.verdict = if can_judge { Verdict::Pass } else { Verdict::Inconclusive };
    }
    if !differences.is_empty() {
        let has =
            |labelled: Option<bool>| differences.iter().any(|difference| difference.labelled == labelled);
        report.only_numbering = if has(Some(false)) { Some(false) } else { (!has(None)).then_some(true) };
        (report.verdict, report.differences) = (Verdict::Differs, differences);
    }
    let of_shapes = [Topic::Totals, Topic::DegreeDistribution];
    let detectable = |topics: &[Topic], in_deviations| {
        may_be_last.then(|| comparison.detectable(topics, level, in_deviations))?
    };
    (report.detectable_shift, report.detectable_chance) = match report.verdict {
        Verdict::Pass => {
            let topics = [&of_shapes[..], &[Topic::Own, Topic::NodeDegrees, Topic::NodeNumbers]].concat();
            (
                detectable(&topics, true),
                detectable(&[Topic::Pairs], false).filter(|_| comparison.follows_all_pairs()),
            )
        }
        _ if report.only_numbering == Some(true) && report.symmetry.is_none() => {
            (detectable(&of_shapes, true), None)
        }
        _ => (None, None),
    };
}

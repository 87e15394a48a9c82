//! The tests of an audit. Each applies where its view of the draws exists.

use super::arranged_tally::{Cell, Evidence, pool_rare};
use crate::exchangeability::{Outcome, Topic};
use crate::network_statistics::for_audits::Aspect;
use crate::stats::chi_square::{Cells, least_expected};
use crate::stats::weights::UNSEEN_WEIGHT;
use crate::stats::{Score, kolmogorov, occupancy};

/// The kind of fault that a test shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shows {
    WrongShares,
    TooFewGraphs,
    /// These tests hold for independent draws from any law, so a bias does not set them off.
    Dependence,
}

pub(crate) struct Check {
    pub name: &'static str,
    pub shows: Shows,
    /// What a failure means.
    pub fault: &'static str,
    pub run: fn(&Evidence<'_>) -> Option<Score>,
}

use Shows::{Dependence, TooFewGraphs, WrongShares};

#[rustfmt::skip]
pub(crate) const CHECKS: &[Check] = &[
    Check { name: "chi_square", shows: WrongShares, run: |e| chi_square(e, &e.pooled),
        fault: "the frequencies of the graphs are too uneven" },
    Check { name: "kolmogorov_smirnov", shows: WrongShares, run: kolmogorov_smirnov,
        fault: "one stretch of the list of graphs comes too often" },
    Check { name: "single_graphs", shows: WrongShares, run: |e| e.plan.listed().and_then(|_| extreme_part(e, &e.cells)),
        fault: "one graph has the wrong frequency" },
    Check { name: "thinned_graphs", shows: WrongShares, run: thinned_graphs,
        fault: "with the draws thinned to equal weight, the same graphs come too often" },
    Check { name: "class_chi_square", shows: WrongShares, run: class_chi_square,
        fault: "the shapes of graph have the wrong frequencies" },
    Check { name: "single_classes", shows: WrongShares, run: |e| extreme_part(e, proper_classes(e)?),
        fault: "the graphs of one shape have the wrong frequency" },
    Check { name: "edge_frequencies", shows: WrongShares, run: |e| extreme(e, &e.edges),
        fault: "one edge has the wrong frequency" },
    Check { name: "edge_count", shows: WrongShares, run: super::edge_count::test,
        fault: "the graphs have the wrong number of edges" },
    Check { name: "edge_groups", shows: WrongShares, run: super::pair_groups::test,
        fault: "the pairs at one node, or those of like chance, have the wrong number of edges" },
    Check { name: "variety", shows: WrongShares, run: |e| e.plan.uneven_law().and_then(|_| too_many_distinct(e)),
        fault: "more different graphs come than their probabilities allow" },
    Check { name: "known_laws", shows: WrongShares, run: |e| extreme(e, &e.events),
        fault: "a count whose law is known exactly, such as the number of edges, has another" },
    Check { name: "family_statistics", shows: WrongShares, run: |e| structure(e, &[Aspect::Ensemble]),
        fault: "a statistic of the family has another distribution than in the reference" },
    Check { name: "motifs", shows: WrongShares, run: |e| structure(e, &[Aspect::Motif]),
        fault: "a motif has another distribution than in the reference" },
    Check { name: "degree_correlation", shows: WrongShares, run: |e| structure(e, &[Aspect::DegreeCorrelation]),
        fault: "the degree correlation has another distribution than in the reference" },
    Check { name: "hub_edges", shows: WrongShares, run: |e| structure(e, &[Aspect::HubCount, Aspect::HubEdge]),
        fault: "the edges between hubs have another distribution than in the reference" },
    Check { name: "exchange_start", shows: WrongShares, run: |e| exchange(e, Topic::Start),
        fault: "the draws remember the start graph" },
    Check { name: "exchange_survival", shows: WrongShares, run: |e| Some(e.exchange.as_ref()?.survivor?.score),
        fault: "one edge of the start has the wrong frequency" },
    Check { name: "exchange_degrees", shows: WrongShares, run: |e| exchange(e, Topic::Degrees),
        fault: "the degrees at the two ends of an edge are wrongly related" },
    Check { name: "exchange_hubs", shows: WrongShares, run: |e| exchange(e, Topic::Hubs),
        fault: "the number of edges between hubs is wrong" },
    Check { name: "exchange_numbers", shows: WrongShares, run: |e| exchange(e, Topic::Numbers),
        fault: "the chance of an edge depends on the numbers of its nodes" },
    Check { name: "exchange_collisions", shows: WrongShares, run: |e| Some(e.exchange.as_ref()?.collision?.1),
        fault: "edges whose node numbers give the same key do not come together as they should" },
    Check { name: "exchange_motifs", shows: WrongShares, run: |e| exchange(e, Topic::Motifs),
        fault: "a motif has the wrong frequency" },
    Check { name: "exchange_family", shows: WrongShares, run: |e| exchange(e, Topic::Family),
        fault: "a statistic of the family has the wrong mean" },
    Check { name: "exchange_scores", shows: WrongShares, run: |e| Some(e.exchange.as_ref()?.oddest_score()?.1),
        fault: "the parts of a draw are not independent as they should be" },
    Check { name: "exchange_parity", shows: WrongShares, run: |e| exchange(e, Topic::Parity),
        fault: "even and odd permutations do not come equally often" },
    Check { name: "exchange_favourites", shows: WrongShares, run: |e| e.exchange.as_ref()?.recurring,
        fault: "the edges of earlier draws come again too often: the draws lean towards some graph, or follow one another" },
    Check { name: "exchange_single_draws", shows: WrongShares, run: |e| e.exchange.as_ref().and_then(Outcome::oddest_draw),
        fault: "one of the draws is far from any that chance would give" },
    Check { name: "coverage", shows: TooFewGraphs, run: coverage,
        fault: "the same graphs come again more often than chance allows" },
    Check { name: "repeated_runs", shows: Dependence, run: repeated_runs,
        fault: "whole runs of draws come a second time, as when a seed is used again or graphs are dealt in turn" },
    Check { name: "evenness", shows: Dependence, run: evenness,
        fault: "the frequencies are more even than chance allows, as when graphs are dealt out rather than drawn" },
    Check { name: "serial_correlation", shows: Dependence, run: |e| Some(e.tally.serial.correlation()),
        fault: "each draw is correlated with the next, as when one chain runs on without enough steps between samples" },
    Check { name: "drift", shows: Dependence, run: |e| Some(e.tally.serial.drift()),
        fault: "the distribution changes in the course of the run" },
];

fn chi_square(evidence: &Evidence<'_>, cells: &[Cell]) -> Option<Score> {
    (cells.len() > 1).then(|| evidence.weights().counts(cells).test())
}

fn kolmogorov_smirnov(evidence: &Evidence<'_>) -> Option<Score> {
    let trials = evidence.weights().least_effective(evidence.pooled.iter().map(|cell| cell.0));
    (evidence.cells.len() > 1).then(|| kolmogorov::test(evidence.shares(&evidence.cells), trials))
}

fn thinned_graphs(evidence: &Evidence<'_>) -> Option<Score> {
    let observed = evidence.thinned.clone().filter(|counts| counts.len() > 1)?;
    let (graphs, trials) = (observed.len(), observed.iter().sum::<f64>());
    if trials >= least_expected(graphs, false) * graphs as f64 {
        return Some(Cells { observed, expected: vec![trials / graphs as f64; graphs], whole: true }.test());
    }
    let statistic = observed.iter().filter(|&&count| count > 0.0).count() as f64;
    Some(Score { statistic, ln_p: occupancy::ln_so_few(statistic, trials, graphs as f64) })
}

/// The cell that is furthest from its share.
fn extreme(evidence: &Evidence<'_>, cells: &[Cell]) -> Option<Score> {
    Score::most_extreme(cells.iter().filter(|cell| cell.1 < 1.0).map(|cell| evidence.score(cell)))
}

/// The same for cells that divide the space, of which two are one test.
fn extreme_part(evidence: &Evidence<'_>, parts: &[Cell]) -> Option<Score> {
    extreme(evidence, if parts.len() == 2 { &parts[..1] } else { parts })
}

/// The classes, unless they say nothing that the graphs do not.
pub(crate) fn proper_classes<'a>(evidence: &'a Evidence<'_>) -> Option<&'a [Cell]> {
    (2..evidence.cells.len()).contains(&evidence.classes.len()).then_some(&evidence.classes)
}

fn class_chi_square(evidence: &Evidence<'_>) -> Option<Score> {
    let mut classes = proper_classes(evidence)?.to_vec();
    classes.sort_by(|a, b| a.1.total_cmp(&b.1));
    classes.reverse();
    let pooled = pool_rare(&classes, evidence.least_share(evidence.trials()));
    // With two cells it would only repeat the test of single classes.
    chi_square(evidence, &pooled).filter(|_| pooled.len() > 2)
}

fn structure(evidence: &Evidence<'_>, aspects: &[Aspect]) -> Option<Score> {
    let cuts = evidence.cuts().filter(|(_, aspect, _)| aspects.contains(aspect));
    Score::most_extreme(cuts.map(|(_, _, [ours, theirs])| ours.test_against(theirs)))
}

fn exchange(evidence: &Evidence<'_>, topic: Topic) -> Option<Score> {
    evidence.exchange.as_ref()?.test(topic)
}

/// By Markov's inequality, an unbiased estimate is this many times too large at most once in as many.
const OVERESTIMATE: f64 = 1e15;

/// Whether too few distinct graphs came. The statistic is their number.
fn coverage(evidence: &Evidence<'_>) -> Option<Score> {
    let (statistic, weights) = (evidence.distinct().0, evidence.weights());
    // Thinning weighted draws leaves uniform ones, and can only lower the number seen.
    let plain = weights.thinned() / if weights.weighted { UNSEEN_WEIGHT } else { 1.0 };
    let trials = (plain * evidence.tally.remembered as f64 / weights.graphs as f64).round();
    if let Some(law) = evidence.plan.uneven_law() {
        return Some(Score { statistic, ln_p: occupancy::ln_tails_under(law, statistic, trials)[0] });
    }
    let ln_p = match &evidence.plan.ranks {
        Some(ranks) => occupancy::ln_so_few(statistic, trials, ranks.size.min(DISTINCT_HASHES)),
        None => {
            let estimate =
                evidence.reference.and_then(|reference| reference.source.ln_size).map_or(0.0, f64::exp);
            let least = evidence.plan.ln_least_size.exp();
            let ln_p = occupancy::ln_so_few(
                statistic,
                trials,
                (estimate / OVERESTIMATE).max(least).clamp(1.0, DISTINCT_HASHES),
            );
            (ln_p.exp() + 1.0 / OVERESTIMATE).min(1.0).ln()
        }
    };
    Some(Score { statistic, ln_p })
}

/// Graphs are told apart by 64-bit hashes, so no space acts as a larger one than this.
const DISTINCT_HASHES: f64 = 1e18;

fn evenness(evidence: &Evidence<'_>) -> Option<Score> {
    let (weights, cells) = (evidence.weights(), &evidence.pooled);
    let by_counts =
        (cells.len() > 1).then(|| weights.counts(cells).test_evenness(weights.understatement(cells)));
    // Where graphs are pooled, dealing shows as a lack of repeats. No bias makes a uniform law repeat less.
    let by_repeats = too_many_distinct(evidence).filter(|_| evidence.plan.uneven_law().is_none());
    Score::most_extreme(by_counts.into_iter().chain(by_repeats))
}

fn too_many_distinct(evidence: &Evidence<'_>) -> Option<Score> {
    let ranks =
        evidence.plan.ranks.as_ref().filter(|_| !evidence.weights().weighted && !evidence.is_unpooled())?;
    let (statistic, trials) = (evidence.distinct().0, evidence.tally.remembered as f64);
    let ln_p = match evidence.plan.uneven_law() {
        Some(law) => occupancy::ln_tails_under(law, statistic, trials)[1],
        None => occupancy::ln_so_many(statistic, trials, ranks.size),
    };
    Some(Score { statistic, ln_p })
}

fn repeated_runs(evidence: &Evidence<'_>) -> Option<Score> {
    // More than six Poisson deviations above the count of the commonest graph.
    let commonest = *evidence.tally.visits.values().max()? as f64;
    let likeliest = ((commonest + 6.0 * commonest.sqrt() + 30.0) / evidence.tally.remembered as f64).min(1.0);
    Score::most_extreme(evidence.tally.runs.iter().map(|runs| runs.test(likeliest)))
}

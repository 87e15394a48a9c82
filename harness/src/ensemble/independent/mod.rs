//! Independent edges, each with a chance of its own: a matrix, a block model, or Chung and Lu's model.

mod battery;
mod chances;
mod maximum_entropy;
mod strata;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::family::CUSTOM;
use super::pair_groups::{PairGroup, PairGroups};
use super::spec::wrong;
use super::statistics::*;
use super::{
    Ensemble, ExactSampler, Family, FamilyInfo, Mobility, Options, Pairs, Parameters, ParsedSpec,
    Replacements, SharedEnsemble,
};
use crate::degrees::{MAX_EDGES, too_many};
use crate::random::discrete::each_with_chance;
use crate::work_budget::Meter;
use crate::{Choices, Edge, Error, Kind, Rng};
pub use chances::Chances;
pub(crate) use maximum_entropy::fitted;
use strata::Strata;

pub(super) const INFO: FamilyInfo = FamilyInfo {
    name: "independent",
    short_forms: &["sbm", "chung-lu", "odds"],
    read: Some(read),
    null_model: "KIND graphs with independent edges",
    patterns: &[
        "sbm:BLOCKS/0.5,0.2/0.2,0.7",
        "sbm:BLOCKS/0.5,0.7/0.2,0.4",
        "sbm:BLOCKS/0.5,0.2/0.2,0.7+loops",
        "chung-lu:WEIGHTS",
        "chung-lu:WEIGHTS+directed",
    ],
    battery: battery::SPACES,
    ..CUSTOM
};

struct Independent {
    law: Arc<Strata>,
    /// The pairs of chance 1, sorted.
    certain: Vec<Edge>,
    /// The number of pairs that some graphs have and others lack.
    open: u64,
    all: PairGroup,
}

fn read(written: ParsedSpec<'_>) -> Result<SharedEnsemble, Error> {
    independent(Chances::parse(written.word, written.body)?, written.kind, written.options)
}

/// Without a `kind`, it is the one that the chances imply.
pub(crate) fn independent(
    chances: Chances,
    kind: Option<Kind>,
    options: Options,
) -> Result<SharedEnsemble, Error> {
    if options.multi || options.stubs {
        return Err(wrong("independent edges offer each pair once, so they take no `+multi` or `+stubs`"));
    }
    let chances = if kind == Some(Kind::Undirected) { chances.mirrored() } else { chances };
    let (kind, [sources, targets]) = (chances.kind(kind)?, chances.sides()?);
    let rows = if kind == Kind::Bipartite { sources } else { 0 };
    let law = Strata::new(Pairs::new(kind, rows + targets, rows, options)?, chances)?;
    let mut all = PairGroup::default();
    law.strata.iter().for_each(|stratum| all.merge(stratum.group));
    if all.expected > MAX_EDGES as f64 {
        return Err(too_many("edges", MAX_EDGES));
    }
    let certain = law.pairs_of(|stratum| stratum.highest == 1.0).filter(|pair| pair.1 == 1.0);
    let mut certain: Vec<Edge> = certain.map(|pair| pair.0).collect();
    certain.sort_unstable();
    Ok(Arc::new(Independent { open: all.pairs as u64 - certain.len() as u64, law: law.into(), certain, all }))
}

fn draw(law: &Strata, choices: &mut dyn Choices) -> Vec<Edge> {
    let (mut edges, mut offered) = (Vec::new(), Vec::new());
    for stratum in &law.strata {
        each_with_chance(law.len(stratum), stratum.highest, choices, |place| {
            offered.extend(law.nth(stratum, place))
        });
        let is_kept = |&edge: &Edge| {
            let share = law.chance(edge) / stratum.highest;
            share >= 1.0 || choices.chance(share)
        };
        edges.extend(offered.drain(..).filter(is_kept));
    }
    edges
}

impl Ensemble for Independent {
    fn family(&self) -> Family {
        Family::Independent
    }

    fn describe(&self) -> String {
        let (chances, kind) = (&self.law.chances, self.pairs().kind);
        if chances.kind(None).is_ok_and(|implied| implied == kind) {
            chances.to_string()
        } else {
            format!("{chances}+{kind}")
        }
    }

    fn pairs(&self) -> &Pairs {
        &self.law.pairs
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { chances: Some(&self.law.chances), ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        Ok(draw(&self.law, &mut Rng::new(0)))
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        if let Some((u, v)) = edges.iter().find(|&&edge| self.law.chance(edge) == 0.0) {
            return Err(format!("it has the edge [{u},{v}], whose chance is 0"));
        }
        let missing = self.certain.iter().find(|edge| edges.binary_search(edge).is_err());
        missing.map_or(Ok(()), |(u, v)| Err(format!("it lacks the edge [{u},{v}], whose chance is 1")))
    }

    fn log_weight(&self, edges: &[Edge]) -> f64 {
        let open = edges.iter().map(|&edge| self.law.chance(edge)).filter(|&chance| chance < 1.0);
        open.map(|chance| chance.ln() - (-chance).ln_1p()).sum()
    }

    fn is_uniform(&self) -> bool {
        self.open == 0
    }

    /// Edges that are not independent show in the counts of two, three and four of them.
    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        let mut values = measure(GENERAL, self.pairs(), edges);
        values.extend(measure(&[TWO_WAY_PAIRS, FOUR_CYCLES], self.pairs(), edges));
        values.push(("log weight", self.log_weight(edges)));
        values
    }

    /// Nodes with the same pairs and the same sum of chances. A listing checks that they are alike.
    fn symmetries(&self) -> Vec<Vec<u32>> {
        let summary = |group: PairGroup| (group.pairs as u64, (1e9 * group.expected).round() as u64);
        self.pairs().exchanges(|v| Some([0, 1].map(|side| summary(self.law.nodes[side][v]))))
    }

    fn usual_edges(&self) -> u64 {
        self.all.expected.round() as u64
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        meter.charge_number(self.open as f64)?;
        Ok(BigUint::from(1u8) << self.open)
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let open: Vec<Edge> =
            self.law.pairs_of(|_| true).filter(|pair| pair.1 < 1.0).map(|pair| pair.0).collect();
        for set in 0..1u64 << open.len() {
            let chosen = (0..open.len()).filter(|place| set >> place & 1 == 1).map(|place| open[place]);
            visit(&chosen.chain(self.certain.iter().copied()).collect::<Vec<_>>());
        }
        Ok(())
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let law = self.law.clone();
        Some(Box::new(move |choices| draw(&law, choices)))
    }

    fn edge_probability(&self, edge: Edge) -> Option<f64> {
        Some(self.law.chance(edge))
    }

    fn mobility(&self) -> Option<Mobility> {
        Some(Mobility::independent())
    }

    fn pair_groups(&self) -> Option<&dyn PairGroups> {
        Some(self)
    }

    /// A pair that only one of two independent draws has is as likely to be in either, whatever its chance. Such pairs
    /// are matched at random, and a match that holds one of each draw could as well be the other way round.
    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        let mut others: FxHashSet<Edge> = draw(&self.law, rng).into_iter().collect();
        let (shared, own): (Vec<Edge>, Vec<Edge>) = edges.iter().partition(|edge| others.remove(edge));
        let mut single: Vec<(Edge, bool)> = own
            .into_iter()
            .map(|edge| (edge, true))
            .chain(others.into_iter().map(|edge| (edge, false)))
            .collect();
        rng.shuffle(&mut single);
        let mut made = Replacements { pairs: Vec::new(), rest: shared };
        for matched in single.chunks(2) {
            match *matched {
                [(ours, true), (theirs, false)] | [(theirs, false), (ours, true)] => {
                    made.pairs.push([ours, theirs])
                }
                _ => made.rest.extend(matched.iter().filter(|pair| pair.1).map(|pair| pair.0)),
            }
        }
        made
    }

    /// No graph is likelier than the product of max(p, 1 − p), which is at most exp(−Σ min(p, 1 − p)).
    fn ln_least_size(&self) -> f64 {
        let sparse = self.law.strata.iter().filter(|stratum| stratum.highest <= 0.5);
        let dense =
            self.law.pairs_of(|stratum| stratum.highest > 0.5).map(|(_, chance)| chance.min(1.0 - chance));
        sparse.map(|stratum| stratum.group.expected).chain(dense).sum::<f64>().max(0.0)
    }
}

/// All pairs; the strata; the pairs at each node.
impl PairGroups for Independent {
    fn families(&self) -> Vec<Vec<PairGroup>> {
        vec![
            vec![self.all],
            self.law.strata.iter().map(|stratum| stratum.group).collect(),
            self.law.nodes.concat(),
        ]
    }

    fn count(&self, edges: &[Edge]) -> Vec<u32> {
        let (strata, nodes) = (self.law.strata.len(), self.pairs().nodes as usize);
        let mut counts = vec![0; 1 + strata + 2 * nodes];
        counts[0] = edges.len() as u32;
        for &edge in edges {
            counts[1 + self.law.place(edge)] += 1;
            self.law.ends(edge).for_each(|(side, node)| counts[1 + strata + side * nodes + node] += 1);
        }
        counts
    }

    fn name(&self, family: usize, place: usize) -> String {
        let nodes = self.pairs().nodes as usize;
        match (family, self.pairs().kind) {
            (0, _) => "edges".into(),
            (1, _) => format!("edges {}", self.law.name(&self.law.strata[place])),
            (_, Kind::Directed) => {
                format!("edges {} node {}", ["out of", "into"][place / nodes], place % nodes)
            }
            _ => format!("edges at node {}", place % nodes),
        }
    }
}

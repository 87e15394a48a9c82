//! The law of the weights and types that the edges of a null model carry.
//!
//! The values of a random graph are those of the network, in another order. Where that order does not depend
//! on the edges they are *dealt*: shuffled within classes, after any sampler. Otherwise they move with the
//! edges, in the chain.

mod listing;
mod strengths;

pub(crate) use strengths::Targets;

use super::{NullModel, WeightRule};
use crate::ensemble::{ABSENT, EndClass, Link, Mobility, links};
use crate::graph::{Drawn, ValuedGraph, distinct};
use crate::random::numpy_stream::NumpyStream;
use crate::{Edge, EdgeValues, Error, Kind, Pairs};

/// A weight that another program has printed may differ from the network's by this share.
const ROUNDING: f64 = 1e-9;

pub(crate) struct ValueLaw {
    kind: Kind,
    nodes: u32,
    mobility: Mobility,
    pub rule: WeightRule,
    /// Sorted. Each edge is its own origin.
    pub network: ValuedGraph,
    fingerprint: u64,
    /// The different types, in order.
    pub types: Vec<i32>,
    /// For each edge of the network, the rank of its type and weight among the different ones.
    pub levels: Vec<u32>,
    /// Whether the two weights of a two-way pair go together.
    pub keeps_pairs: bool,
    pub targets: Option<Targets>,
}

/// Values are exchanged only among the edges, or the two-way pairs, that have the same class and the same
/// node.
type Unit = ((EndClass, u32), Link);

impl ValueLaw {
    /// `None` if the model has no values. `edges` are sorted.
    pub(super) fn new(
        pairs: &Pairs,
        edges: &[Edge],
        mobility: Mobility,
        model: &NullModel,
    ) -> Result<Option<Self>, Error> {
        let (kind, rule) = (pairs.kind, model.weights);
        // Adding 0 makes −0 plain.
        let weights =
            model.values.weights.iter().filter(|_| rule != WeightRule::Drop).map(|weight| weight + 0.0);
        let mut values = EdgeValues::new(weights.collect(), model.values.types.clone());
        if values.is_empty() {
            return Ok(None);
        }
        values.origins.extend(0..edges.len() as u32);
        let (types, mut levels, mut order) =
            (distinct(values.types.iter().copied()), vec![0; edges.len()], values.origins.clone());
        let value = |&at: &u32| (values.types.get(at as usize), values.weights.get(at as usize));
        order.sort_by(|a, b| value(a).partial_cmp(&value(b)).expect("the weights are finite"));
        for (equal, level) in order.chunk_by(|a, b| value(a) == value(b)).zip(0..) {
            equal.iter().for_each(|&place| levels[place as usize] = level);
        }
        if (pairs.nodes as usize).saturating_mul(types.len()) > 1 << 26 {
            let limit = format!("{} types are too many for {} nodes", types.len(), pairs.nodes);
            return Err(Error::limit(limit, "if they are weights, shuffle them as weights"));
        }
        let is_shared =
            |link: Link| link.places[1] != ABSENT && value(&link.places[0]).1 == value(&link.places[1]).1;
        let keeps_pairs = kind == Kind::Mutual
            && (rule == WeightRule::Strengths
                || rule == WeightRule::Shuffle && links(kind, edges).any(is_shared));
        let network = ValuedGraph { edges: edges.to_vec(), values };
        let targets = (rule == WeightRule::Strengths).then(|| Targets::new(pairs, &network, &types, model));
        let (nodes, fingerprint) = (pairs.nodes, mobility.fingerprint(kind, network.drawn()));
        Ok(Some(Self {
            kind,
            nodes,
            mobility,
            rule,
            network,
            fingerprint,
            types,
            levels,
            keeps_pairs,
            targets,
        }))
    }

    /// Whether the values bear on where the edges are, so that only a sampler that moves both together has
    /// the law.
    pub(crate) fn moves_with_edges(&self) -> bool {
        self.targets.is_some() || (!self.types.is_empty() && self.mobility.keeps_degrees())
    }

    /// The place of an edge's type among the different ones.
    pub(crate) fn type_rank(&self, values: &EdgeValues, place: usize) -> u32 {
        values.types.get(place).map_or(0, |code| self.types.partition_point(|other| other < code) as u32)
    }

    /// Visits what a valid graph may keep of its start, as edges to targets beyond its nodes: each edge with
    /// its type, in order, and under `strengths` then each node with each of its weights.
    pub(crate) fn for_each_trace(&self, graph: Drawn<'_>, mut visit: impl FnMut(Edge)) {
        let (edges, values, types) = (graph.edges(), graph.values(), self.types.len().max(1) as u32);
        edges.iter().enumerate().for_each(|(at, &(u, v))| visit((u, v * types + self.type_rank(values, at))));
        for (&(u, v), &origin) in edges.iter().zip(&values.origins).filter(|_| self.targets.is_some()) {
            [u, v]
                .into_iter()
                .for_each(|node| visit((node, self.nodes * types + self.levels[origin as usize])));
        }
    }

    /// The units of a sorted graph. `kept_end` says whether values stay with their sources, or their targets.
    fn units(&self, edges: &[Edge], types: &[i32], kept_end: Option<usize>, as_pairs: bool) -> Vec<Unit> {
        let kind = if self.kind == Kind::Mutual && !as_pairs { Kind::Directed } else { self.kind };
        let unit = |link: Link| {
            let [first, second] =
                [link, link.turned()].map(|end| self.mobility.class(end, types).without_degrees());
            let node = kept_end.map_or(0, |end| link.nodes[end]);
            if second < first { ((second, node), link.turned()) } else { ((first, node), link) }
        };
        links(kind, edges).map(unit).collect()
    }

    fn weight_units(&self, edges: &[Edge], types: &[i32]) -> Vec<Unit> {
        self.units(edges, types, (self.rule == WeightRule::Source).then_some(0), self.keeps_pairs)
    }

    /// Whether the two ends of a unit are alike, so that it may go either way round.
    fn is_symmetric(&self, (_, link): Unit, types: &[i32]) -> bool {
        let [first, second] =
            [link, link.turned()].map(|end| self.mobility.class(end, types).without_degrees());
        first == second
    }

    /// Gives the units of a graph those of the network, in a random order within each class.
    fn deal(&self, mut theirs: Vec<Unit>, ours: Vec<Unit>, keys: &mut NumpyStream) -> Vec<u32> {
        let mut ours: Vec<(Unit, u64)> = ours.into_iter().map(|unit| (unit, keys.word())).collect();
        ours.sort_unstable_by_key(|&((class, _), key)| (class, key));
        theirs.sort_by_key(|unit| unit.0);
        let turned = |(unit, key): (Unit, u64)| match key % 2 == 1
            && self.is_symmetric(unit, &self.network.values.types)
        {
            true => unit.1.turned(),
            false => unit.1,
        };
        self.origins(theirs.into_iter().map(|unit| unit.1).zip(ours.into_iter().map(turned)))
    }

    /// From links of a graph, each with the link of the network whose values it has.
    fn origins(&self, matched: impl Iterator<Item = (Link, Link)>) -> Vec<u32> {
        let mut origins = vec![0; self.levels.len()];
        for (place, origin) in matched.flat_map(|(theirs, ours)| theirs.places.into_iter().zip(ours.places)) {
            origins.get_mut(place as usize).into_iter().for_each(|entry| *entry = origin);
        }
        origins
    }

    /// The origins of the edges of a sorted graph with the right types, or why its weights are not the
    /// network's.
    fn match_weights(&self, graph: &ValuedGraph) -> Result<Vec<u32>, String> {
        let by_weight = |ValuedGraph { edges, values }: &ValuedGraph| {
            let weigh = |unit @ (class, link): Unit| {
                let [there, back] =
                    link.places.map(|at| values.weights.get(at as usize).map_or(0.0, |&weight| weight));
                match back < there && self.is_symmetric(unit, &values.types) {
                    true => (class, [back, there], link.turned()),
                    false => (class, [there, back], link),
                }
            };
            let mut units: Vec<_> = self.weight_units(edges, &values.types).into_iter().map(weigh).collect();
            units.sort_by(|a, b| (a.0, a.1).partial_cmp(&(b.0, b.1)).expect("the weights are finite"));
            units
        };
        let (theirs, ours) = (by_weight(graph), by_weight(&self.network));
        let is_near = |a: f64, b: f64| (a - b).abs() <= ROUNDING * b.abs();
        if let Some((theirs, ours)) =
            theirs.iter().zip(&ours).find(|(a, b)| a.0 != b.0 || !(0..2).all(|at| is_near(a.1[at], b.1[at])))
        {
            let shown = |weights: [f64; 2]| match theirs.2.places {
                [there, back] if there != back && there.max(back) != ABSENT => {
                    format!("{} and {}", weights[0], weights[1])
                }
                places => weights[usize::from(places[0] == ABSENT)].to_string(),
            };
            let [u, v] = if theirs.2.places[0] == ABSENT { theirs.2.turned() } else { theirs.2 }.nodes;
            let (found, due) = (shown(theirs.1), shown(ours.1));
            return Err(format!(
                "its weights are not the network's: in order of size, [{u},{v}] has {found} in the place of {due}"
            ));
        }
        Ok(self.origins(theirs.iter().zip(&ours).map(|(theirs, ours)| (theirs.2, ours.2))))
    }

    /// A graph whose edges are known to be right, sorted and with all its values; or why its values are
    /// wrong. Those that it lacks are dealt by `keys`, if the law allows that.
    pub(crate) fn complete(&self, graph: Drawn<'_>, keys: &mut NumpyStream) -> Result<ValuedGraph, String> {
        let (given, ours, count) = (graph.values(), &self.network.values, self.levels.len());
        for (what, found) in [("weights", given.weights.len()), ("types", given.types.len())] {
            if found != 0 && found != count {
                return Err(format!("it has {found} {what} for {count} edges"));
            }
        }
        let mut graph = ValuedGraph::sorted(self.kind, graph);
        let ValuedGraph { edges, values } = &mut graph;
        values.weights.truncate(ours.weights.len());
        values.types.truncate(ours.types.len());
        if let Some(weight) = values.weights.iter().find(|weight| !weight.is_finite()) {
            return Err(format!("it has the weight {weight}"));
        }
        let sign = |weight: &f64| i32::from(*weight > 0.0) - i32::from(*weight < 0.0);
        if values.types.is_empty() && !self.types.is_empty() {
            let are_signs = ours.weights.iter().map(sign).eq(ours.types.iter().copied());
            values.types = match () {
                () if are_signs && !values.weights.is_empty() => values.weights.iter().map(sign).collect(),
                () if self.mobility.keeps_degrees() => return Err("its edges have no types".into()),
                () => {
                    let units = |edges| {
                        self.units(edges, &[], self.mobility.is_free.iter().position(|free| !free), false)
                    };
                    ours.at(&self.deal(units(edges), units(&self.network.edges), keys)).types
                }
            };
        }
        if !self.types.is_empty()
            && self.mobility.fingerprint(self.kind, Drawn::Valued(edges, values)) != self.fingerprint
        {
            return Err(self.mobility.difference(self.kind, graph.drawn(), self.network.drawn()));
        }
        let origins = match graph.values.weights.is_empty() {
            true if self.targets.is_some() => return Err("its edges have no weights".into()),
            true => {
                let [theirs, ours] =
                    [&graph, &self.network].map(|it| self.weight_units(&it.edges, &it.values.types));
                self.deal(theirs, ours, keys)
            }
            false => self.match_weights(&graph)?,
        };
        Ok(ValuedGraph { values: ours.at(&origins), ..graph })
    }
}

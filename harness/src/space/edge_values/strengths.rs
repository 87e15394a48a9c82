//! The tilt that keeps each node's strength, the sum of its weights, nearly as it is.
//!
//! Each strength s gets a target t = s + σ·N(0, 1), once. A graph then has the weight exp(−Σ(s − t)²/2σ²).
//! That is the law of a network with shuffled weights *given* such noisy readings of its strengths, so the
//! network is one more draw from it, and p is valid. With the strengths themselves as targets, it would fit
//! better than any draw.

use std::f64::consts::TAU;

use crate::graph::{Drawn, ValuedGraph};
use crate::stats::moments::Moments;
use crate::{Kind, NullModel, Pairs, Rng};

/// What tells the noise from the other random numbers of a seed.
const STREAM: u64 = 1 << 62;

/// A node has a strength for each type, and if edges have a direction one out and one in.
pub(crate) struct Targets {
    sides: usize,
    types: Vec<i32>,
    pub targets: Vec<f64>,
    /// Each σ. It is 0 where a strength cannot vary.
    pub spreads: Vec<f64>,
    /// Each 1/2σ², or 0.
    pub precisions: Vec<f64>,
}

impl Targets {
    /// σ is the tolerance times the standard deviation of the strength under shuffled weights, √(degree ×
    /// their variance).
    pub(super) fn new(pairs: &Pairs, network: &ValuedGraph, types: &[i32], model: &NullModel) -> Self {
        let (sides, values) = (if pairs.kind == Kind::Undirected { 1 } else { 2 }, &network.values);
        let none = vec![0.0; pairs.nodes as usize * sides * types.len().max(1)];
        let mut made =
            Self { sides, types: types.into(), targets: none.clone(), spreads: none, precisions: Vec::new() };
        let mut moments = vec![Moments::default(); types.len().max(1)];
        for (place, &weight) in values.weights.iter().enumerate() {
            moments[made.rank(values.types.get(place))].add(weight, 1.0);
        }
        let variances: Vec<f64> = moments.iter().map(|it| it.sd().value.powi(2)).collect();
        for (place, &(u, v)) in network.edges.iter().enumerate() {
            let code = values.types.get(place);
            for at in [made.place(u, 0, code), made.place(v, 1, code)] {
                made.spreads[at] += variances[made.rank(code)];
            }
        }
        made.spreads.iter_mut().for_each(|it| *it = model.tolerance * it.sqrt());
        made.precisions =
            made.spreads.iter().map(|&it| if it > 1e-150 { 0.5 / it / it } else { 0.0 }).collect();
        let mut rng = Rng::stream(model.seed, STREAM);
        // Box and Muller's method, which no later version of another crate can change.
        let mut noise = || (-2.0 * (-rng.unit()).ln_1p()).sqrt() * (TAU * rng.unit()).cos();
        made.targets = made
            .errors(network.drawn())
            .iter()
            .zip(&made.spreads)
            .map(|(s, spread)| s + spread * noise())
            .collect();
        made
    }

    fn rank(&self, code: Option<&i32>) -> usize {
        code.map_or(0, |code| self.types.partition_point(|other| other < code))
    }

    /// Where a node's strength out (side 0) or in (side 1) of one type is.
    pub(crate) fn place(&self, node: u32, side: usize, code: Option<&i32>) -> usize {
        node as usize * self.per_node() + side % self.sides * self.types.len().max(1) + self.rank(code)
    }

    pub(crate) fn per_node(&self) -> usize {
        self.sides * self.types.len().max(1)
    }

    /// Each strength of a graph, less its target.
    pub(crate) fn errors(&self, graph: Drawn<'_>) -> Vec<f64> {
        let (mut errors, values) =
            (Vec::from_iter(self.targets.iter().map(|target| -target)), graph.values());
        for (place, (&(u, v), weight)) in graph.edges().iter().zip(&values.weights).enumerate() {
            errors[self.place(u, 0, values.types.get(place))] += weight;
            errors[self.place(v, 1, values.types.get(place))] += weight;
        }
        errors
    }

    pub(crate) fn log_weight(&self, graph: Drawn<'_>) -> f64 {
        -self
            .errors(graph)
            .iter()
            .zip(&self.precisions)
            .map(|(error, precision)| precision * error * error)
            .sum::<f64>()
    }
}

//! How far each strength is from its target, and the exchange of weights between two links.

use crate::Choices;
use crate::ensemble::{ABSENT, EndClass};
use crate::graph::ValuedGraph;
use crate::space::{Targets, ValueLaw};

#[derive(Clone)]
pub(super) struct StrengthErrors<'a> {
    law: &'a ValueLaw,
    targets: &'a Targets,
    errors: Vec<f64>,
    /// What the step has added to the log weight so far.
    gain: f64,
    /// Ends that agree in this may exchange their weights.
    classes: Vec<EndClass>,
    /// The links by class and then by weight, and the place of each there. The weights keep their places.
    ranked: Vec<u32>,
    ranks: Vec<u32>,
}

impl<'a> StrengthErrors<'a> {
    /// `None` if the law does not keep strengths. The last two lists have an entry for each end.
    pub(super) fn new(
        law: &'a ValueLaw,
        graph: &ValuedGraph,
        classes: &[EndClass],
        origins: &[u32],
    ) -> Option<Self> {
        let targets = law.targets.as_ref()?;
        let classes: Vec<EndClass> = classes.iter().map(|class| class.without_degrees()).collect();
        let (mut ranked, mut ranks) =
            (Vec::from_iter(0..origins.len() as u32 / 2), vec![0; origins.len() / 2]);
        ranked.sort_by_key(|&link| {
            let ends = [2 * link as usize, 2 * link as usize + 1];
            let [a, b] = ends.map(|end| law.levels.get(origins[end] as usize));
            (classes[ends[0]].min(classes[ends[1]]), a.max(b), a.min(b))
        });
        ranked.iter().zip(0..).for_each(|(&link, rank)| ranks[link as usize] = rank);
        Some(Self { law, targets, errors: targets.errors(graph.drawn()), gain: 0.0, classes, ranked, ranks })
    }

    /// Ends of two links whose ranks differ by up to 1, 2, 4 or more, each scale as likely. Like weights
    /// change the strengths little.
    #[inline]
    pub(super) fn ends_of_like_weight(&self, choices: &mut (impl Choices + ?Sized)) -> Option<[u32; 2]> {
        let reach = 1 << choices.below(self.ranked.len().ilog2() as usize + 1);
        let (first, offset) = (choices.below(2 * self.ranked.len()), choices.below(2 * (2 * reach + 1)));
        let second = self.ranked.get((first / 2 + offset / 2).checked_sub(reach)?)?;
        Some([2 * self.ranked[first / 2] + first as u32 % 2, 2 * second + offset as u32 % 2])
    }

    /// Adds the weights of an end to a node, or with the sign −1 takes them away.
    #[inline]
    fn add(&mut self, end: u32, node: u32, sign: f64, origins: &[u32]) {
        let (values, leaving) = (&self.law.network.values, origins[end as usize]);
        for (side, origin) in [leaving, origins[end as usize ^ 1]].into_iter().enumerate() {
            // An undirected edge counts once at each end.
            if origin != ABSENT && (side == 0 || origin != leaving) {
                let place = self.targets.place(node, side, values.types.get(origin as usize));
                let change = sign * values.weights[origin as usize];
                self.gain -= self.targets.precisions[place] * change * (2.0 * self.errors[place] + change);
                self.errors[place] += change;
            }
        }
    }

    /// An end has gone from one node to another.
    #[inline]
    pub(super) fn shift(&mut self, end: u32, from: u32, to: u32, origins: &[u32]) {
        self.add(end, from, -1.0, origins);
        self.add(end, to, 1.0, origins);
    }

    pub(super) fn odds(&self) -> f64 {
        self.gain.exp()
    }

    pub(super) fn end_step(&mut self) {
        self.gain = 0.0;
    }

    /// Gives the end s the weights of the end t, and their other ends likewise, by Metropolis's rule.
    pub(super) fn try_exchange(
        &mut self,
        [s, t]: [u32; 2],
        nodes: &[u32],
        origins: &mut [u32],
        choices: &mut (impl Choices + ?Sized),
    ) {
        if s == t || self.classes[s as usize] != self.classes[t as usize] {
            return;
        }
        let exchanges = &[[s, t], [s ^ 1, t ^ 1]][..if s / 2 == t / 2 { 1 } else { 2 }];
        let shift_all = |errors: &mut Self, sign: f64| {
            for [end, other] in exchanges.iter().flat_map(|&[s, t]| [[s, t], [t, s]]) {
                errors.add(end, nodes[end as usize], -sign, origins);
                errors.add(end, nodes[other as usize], sign, origins);
            }
        };
        shift_all(self, 1.0);
        if self.gain >= 0.0 || choices.chance(self.odds()) {
            exchanges.iter().for_each(|&[s, t]| origins.swap(s as usize, t as usize));
            let [i, j] = [s, t].map(|end| end as usize / 2);
            self.ranked.swap(self.ranks[i] as usize, self.ranks[j] as usize);
            self.ranks.swap(i, j);
        } else {
            shift_all(self, -1.0);
        }
        self.end_step();
    }
}

//! The law of each null model, against brute force: every way to fill the pairs of a small network.

use std::collections::BTreeMap;

use fairdraw::samplers::Rewiring;
use fairdraw::{
    Constraint, Edge, EdgeValues, Error, Kind, Listing, NullModel, Options, Sampling, Space, WeightRule,
};
use proptest::prelude::*;
use proptest::sample::select;

use crate::cases;

/// What a pair may hold; 0 is no edge.
const WEIGHTS: [i32; 4] = [0, 1, 3, -2];

/// The weight of each pair.
type Filling = Vec<i32>;

#[derive(Clone, Debug)]
struct Case {
    kind: Kind,
    nodes: u32,
    rows: u32,
    options: Options,
    pairs: Vec<Edge>,
    network: Filling,
    model: NullModel,
}

fn case(keeps: &'static [Constraint], rules: &'static [WeightRule]) -> impl Strategy<Value = Case> {
    let shapes = [
        (Kind::Undirected, 5, 0, false),
        (Kind::Undirected, 4, 0, true),
        (Kind::Directed, 3, 0, true),
        (Kind::Directed, 3, 0, false),
        (Kind::Bipartite, 6, 3, false),
        (Kind::Bipartite, 7, 2, false),
    ];
    let parts = (select(shapes.to_vec()), select(keeps), select(rules), any::<[bool; 3]>());
    let fillings = (prop::array::uniform10(select(vec![0, 0, 1, 1, 3, -2])), prop::array::uniform7(0..2u32));
    (parts, fillings).prop_map(
        |((shape, keeps, rule, [connected, stratified, signed]), (weights, strata))| {
            let (kind, nodes, rows, loops) = shape;
            let is_pair = |&(u, v): &Edge| match kind {
                Kind::Bipartite => u < rows && v >= rows,
                _ => (loops || u != v) && (kind == Kind::Directed || u <= v),
            };
            let pairs: Vec<Edge> =
                (0..nodes * nodes).map(|at| (at / nodes, at % nodes)).filter(is_pair).collect();
            let signed = signed && keeps != Constraint::ExpectedDegrees;
            let seen = |weight: &i32| match (rule, signed) {
                (WeightRule::Drop, true) => weight.signum(),
                (WeightRule::Drop, false) => weight.signum().abs(),
                _ => *weight,
            };
            let network: Filling = weights[..pairs.len()].iter().map(seen).collect();
            let (mut model, mut options) = (NullModel::default(), Options::default());
            (model.keeps, model.weights, model.tolerance, options.loops) = (keeps, rule, 1.0, loops);
            model.strata.extend(strata[..nodes as usize].iter().filter(|_| stratified));
            let present = || network.iter().filter(|&&weight| weight != 0);
            let types = present().map(|weight| weight.signum()).filter(|_| signed).collect();
            model.values = EdgeValues::new(present().map(|&weight| weight.into()).collect(), types);
            let mut case = Case { kind, nodes, rows, options, pairs, network, model };
            case.model.connected = connected && case.is_connected(&case.network);
            case
        },
    )
}

impl Case {
    fn edges<'a>(&'a self, filling: &'a Filling) -> impl Iterator<Item = (Edge, i32)> + 'a {
        self.pairs.iter().copied().zip(filling.iter().copied()).filter(|edge| edge.1 != 0)
    }

    fn space(&self) -> Result<Space, Error> {
        let edges = self.edges(&self.network).map(|edge| edge.0).collect();
        Space::from_edges(self.kind, self.nodes as usize, self.rows as usize, edges, self.options.clone())?
            .under(&self.model)
    }

    fn is_connected(&self, filling: &Filling) -> bool {
        let mut reached = 1u32;
        for _ in 0..self.nodes {
            for ends in self.edges(filling).map(|((u, v), _)| 1 << u | 1 << v) {
                reached |= if reached & ends == 0 { 0 } else { ends };
            }
        }
        reached.count_ones() == self.nodes
    }

    fn type_of(&self, weight: i32) -> i32 {
        if self.model.values.types.is_empty() { 0 } else { weight.signum() }
    }

    /// Everything that the model keeps, as a sorted list of facts.
    fn kept(&self, filling: &Filling) -> Vec<(&'static str, i32, [u32; 4])> {
        let stratum = |node: u32| self.model.strata.get(node as usize).copied().unwrap_or(0);
        // If edges have a direction, that is a source's out-degree and a target's in-degree.
        let degree = |node: u32, end: usize| {
            let ends = self.edges(filling).flat_map(|((u, v), _)| [(u, 0), (v, 1)]);
            ends.filter(|it| it.0 == node && (it.1 == end || self.kind == Kind::Undirected)).count() as u32
        };
        let mut facts = Vec::new();
        for (edge, weight) in self.edges(filling) {
            let back = (self.kind == Kind::Undirected).then_some((edge.1, edge.0));
            for (u, v) in back.into_iter().chain([edge]) {
                let (of_type, from, to, keeps) =
                    (self.type_of(weight), stratum(u), stratum(v), self.model.keeps);
                let holder = if self.model.weights == WeightRule::Source { u } else { 0 };
                facts.push(("weight", weight, [from, to, holder, 0]));
                if !matches!(keeps, Constraint::Edges | Constraint::Columns) {
                    facts.push(("out", of_type, [u, to, 0, 0]));
                }
                if !matches!(keeps, Constraint::Edges | Constraint::Rows) {
                    facts.push(("in", of_type, [v, from, 0, 0]));
                }
                if keeps == Constraint::JointDegrees {
                    facts.push(("joint", of_type, [from, to, degree(u, 0), degree(v, 1)]));
                }
            }
        }
        facts.sort_unstable();
        facts
    }

    /// Node by node, out before in, and type by type.
    fn strengths(&self, filling: &Filling) -> Vec<f64> {
        let mut types: Vec<i32> = self.edges(filling).map(|edge| self.type_of(edge.1)).collect();
        types.sort_unstable();
        types.dedup();
        let sides = if self.kind == Kind::Undirected { 1 } else { 2 };
        let mut sums = vec![0.0; self.nodes as usize * sides * types.len()];
        for ((u, v), weight) in self.edges(filling) {
            let rank = types.binary_search(&self.type_of(weight)).unwrap();
            for place in [u as usize * sides, v as usize * sides + sides - 1] {
                sums[place * types.len() + rank] += f64::from(weight);
            }
        }
        sums
    }

    fn brute_force(&self, space: &Space) -> BTreeMap<Filling, f64> {
        let (due, mut partial) = (self.kept(&self.network), vec![Filling::new()]);
        let copies = |filling: &Filling, weight| filling.iter().filter(|&&other| other == weight).count();
        for _ in &self.pairs {
            let longer = |filling: &Filling| {
                let is_left = |&weight: &i32| copies(filling, weight) < copies(&self.network, weight);
                let left = WEIGHTS.into_iter().chain([-1]).filter(is_left);
                left.map(|weight| [filling, &[weight][..]].concat()).collect::<Vec<_>>()
            };
            partial = partial.iter().flat_map(longer).collect();
        }
        partial.retain(|it| self.kept(it) == due && (!self.model.connected || self.is_connected(it)));
        let weight = |filling: &Filling| {
            let Some([targets, spreads]) = space.strength_targets() else { return 1.0 };
            let terms = self.strengths(filling).into_iter().zip(targets).zip(spreads);
            let squares =
                terms.filter(|term| *term.1 > 0.0).map(|((s, t), spread)| ((s - t) / spread).powi(2));
            (-squares.sum::<f64>() / 2.0).exp()
        };
        let total: f64 = partial.iter().map(weight).sum();
        partial.iter().map(|filling| (filling.clone(), weight(filling) / total)).collect()
    }

    fn filling(&self, edges: &[Edge], values: Option<&EdgeValues>) -> Filling {
        let value = |at: usize| {
            let values = values?;
            values.weights.get(at).map(|&weight| weight as i32).or(values.types.get(at).copied())
        };
        let of_pair =
            |pair| edges.iter().position(|edge| edge == pair).map_or(0, |at| value(at).unwrap_or(1));
        self.pairs.iter().map(of_pair).collect()
    }

    fn listed(&self, space: &Space) -> BTreeMap<Filling, f64> {
        let listing = Listing::new(space).unwrap();
        let entry = |at| (self.filling(&listing.graph(at), listing.values(at)), listing.probability(at));
        let law: BTreeMap<_, _> = (0..listing.len()).map(entry).collect();
        assert_eq!(law.len(), listing.len(), "a graph is listed twice");
        law
    }

    fn has_meaning(&self) -> bool {
        let (keeps, is_undirected) = (self.model.keeps, self.kind == Kind::Undirected);
        let is_one_sided = matches!(keeps, Constraint::Rows | Constraint::Columns);
        let has_sources = !is_undirected && !matches!(keeps, Constraint::Columns | Constraint::Edges);
        !(is_undirected && is_one_sided) && (has_sources || self.model.weights != WeightRule::Source)
    }

    fn assert_law(&self) {
        if !self.has_meaning() {
            return assert!(matches!(self.space(), Err(Error::Setting(_))));
        }
        let space = self.space().unwrap();
        let (due, listed) = (self.brute_force(&space), self.listed(&space));
        assert!(due.keys().eq(listed.keys()), "{} graphs are due, and {} listed", due.len(), listed.len());
        assert!(due.values().zip(listed.values()).all(|(a, b)| (a - b).abs() <= 1e-9 * a));
        let chain = Rewiring::new().swaps_per_edge(10.0).unwrap();
        for sampling in [Sampling::new(&space, 5), Sampling::new(&space, 5).sampler(&chain)] {
            for draw in sampling.run().unwrap() {
                assert!(due.contains_key(&self.filling(&draw.edges, Some(&draw.values))), "{draw:?}");
            }
        }
    }
}

const FIXED: &[Constraint] = &[
    Constraint::Degrees,
    Constraint::JointDegrees,
    Constraint::Rows,
    Constraint::Columns,
    Constraint::Edges,
];

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn without_weights(case in case(FIXED, &[WeightRule::Drop])) {
        case.assert_law();
    }

    #[test]
    fn with_shuffled_weights(case in case(FIXED, &[WeightRule::Shuffle, WeightRule::Source])) {
        case.assert_law();
    }

    #[test]
    fn with_strengths(case in case(&FIXED[..2], &[WeightRule::Strengths])) {
        case.assert_law();
    }

    /// Of all laws with these mean degrees, that of greatest entropy is the one whose log is linear in the
    /// degrees. Pairs that the degrees force are fitted only in the limit, hence the tolerance.
    #[test]
    fn with_expected_degrees(mut case in case(&[Constraint::ExpectedDegrees], &[WeightRule::Drop])) {
        case.model.connected = false;
        let (law, mut means) = (case.listed(&case.space().unwrap()), BTreeMap::new());
        let mut of_degrees = BTreeMap::new();
        for (filling, &chance) in &law {
            let facts = case.kept(filling);
            facts.iter().for_each(|&fact| *means.entry(fact).or_insert(0.0) += chance);
            prop_assert!((*of_degrees.entry(facts).or_insert(chance) - chance).abs() <= 1e-6);
        }
        case.kept(&case.network).into_iter().for_each(|fact| *means.entry(fact).or_insert(0.0) -= 1.0);
        prop_assert!(means.values().all(|error| error.abs() < 1e-4), "{means:?}");
    }
}

//! The null models of a network: what its random graphs keep.

use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Space, ValueLaw};
use crate::ensemble::{self, LikeNetwork, Mobility, Product, SharedEnsemble};
use crate::graph::{components, distinct};
use crate::number_format::{Joined, counted};
use crate::{Degrees, Edge, EdgeValues, Error, Family, Kind, Options, Pairs, Rng};

/// What the null graphs keep of the network's edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Constraint {
    /// Each node's degrees.
    #[default]
    Degrees,
    /// Each row's sum, or each node's out-degree.
    Rows,
    /// Each column's sum, or each node's in-degree.
    Columns,
    /// The number of edges.
    Edges,
    /// The degrees on average, by the independent edges of greatest entropy.
    ExpectedDegrees,
    /// The degrees, and how many edges join each two of them.
    JointDegrees,
}

/// What becomes of the weights of the edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum WeightRule {
    /// The null graphs have none.
    #[default]
    Drop,
    /// They are dealt at random among the edges.
    Shuffle,
    /// Each node keeps the weights of its edges out, which are dealt at random among its new ones.
    Source,
    /// They are placed so that each node nearly keeps their sum.
    Strengths,
}

fn named<T: Copy>(text: &str, what: &str, names: &[(&str, T)]) -> Result<T, Error> {
    let found = names.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    let all = names.iter().map(|(name, _)| name).joined(", ");
    found
        .map(|found| found.1)
        .ok_or_else(|| Error::Setting(format!("`{text}` is not {what}; choose from {all}")))
}

impl Constraint {
    /// Each name that parses as one.
    pub const NAMES: &'static [(&'static str, Self)] = &[
        ("degrees", Self::Degrees),
        ("rows", Self::Rows),
        ("columns", Self::Columns),
        ("out", Self::Rows),
        ("in", Self::Columns),
        ("edges", Self::Edges),
        ("expected-degrees", Self::ExpectedDegrees),
        ("joint-degrees", Self::JointDegrees),
    ];

    /// Its first name.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|named| named.1 == self).map_or("", |named| named.0)
    }
}

impl FromStr for Constraint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        named(text, "a null model", Self::NAMES)
    }
}

impl FromStr for WeightRule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let names = [
            ("drop", Self::Drop),
            ("shuffle", Self::Shuffle),
            ("source", Self::Source),
            ("strengths", Self::Strengths),
        ];
        named(text, "a rule for weights", &names)
    }
}

/// What the random graphs of a network keep, for [`Space::under`]. The default keeps its degrees alone.
///
/// ```
/// use fairdraw::{EdgeValues, NullModel, Sampling, Space, WeightRule};
///
/// let network = "undirected:3x8".parse::<Space>()?.connected()?;
/// let mut model = NullModel::default();
/// model.connected = true;
/// model.values = EdgeValues::new((1..=12).map(f64::from).collect(), Vec::new());
/// model.weights = WeightRule::Shuffle;
/// let graph = Sampling::new(&network.under(&model)?, 1).run()?.remove(0);
/// assert_eq!(graph.values.weights.iter().sum::<f64>(), 78.0);
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NullModel {
    /// What is kept of the edges.
    pub keeps: Constraint,
    /// Whether the graphs are connected; weakly, if directed.
    pub connected: bool,
    /// The stratum of each node, or none. What is kept is then kept between each two strata, and within each.
    pub strata: Vec<u32>,
    /// What the edges of [`Space::start`] carry. With types, what is kept is kept for each type.
    pub values: EdgeValues,
    /// What becomes of the weights. They stay within their type and their strata.
    pub weights: WeightRule,
    /// How far a strength may stray, as a share of how far it would under shuffled weights. The default is
    /// 0.1.
    pub tolerance: f64,
    /// The seed of the noise in the targets of the strengths.
    pub seed: u64,
}

impl Default for NullModel {
    fn default() -> Self {
        let (keeps, strata, values, weights) = Default::default();
        Self { keeps, connected: false, strata, values, weights, tolerance: 0.1, seed: 1 }
    }
}

/// A null model as it was applied.
pub(super) struct Applied {
    pub model: NullModel,
    /// The space that it was applied to, which starts from the network.
    pub network: Space,
    pub values: Option<ValueLaw>,
}

impl std::fmt::Debug for Applied {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.model.flags())
    }
}

impl NullModel {
    /// Whether it asks for more than a space's own law, connected or not.
    pub(crate) fn changes_law(&self) -> bool {
        !self.flags().is_empty()
    }

    /// Its parts in a few words, such as `rows, strata`.
    pub(crate) fn flags(&self) -> String {
        let weights = format!("{:?}", self.weights).to_lowercase();
        let parts = [
            (self.keeps != Constraint::Degrees, self.keeps.name()),
            (!self.strata.is_empty(), "strata"),
            (!self.values.types.is_empty(), "types"),
            (self.weights != WeightRule::Drop, &weights),
        ];
        parts.into_iter().filter(|part| part.0).map(|part| part.1).joined(", ")
    }

    /// The same for a space that is no network, such as a spec: with made-up strata and values, where it has
    /// or needs any.
    ///
    /// There are two strata, the types are signs, and the weights of a small graph are few, so that it can be
    /// listed.
    #[must_use]
    pub fn made_up_for(&self, space: &Space) -> Self {
        let (mut rng, edges) = (Rng::new(0), 0..space.edges());
        let mut types: Vec<i32> =
            edges.clone().map(|place| if place % 5 % 2 == 1 { -1 } else { 1 }).collect();
        rng.shuffle(&mut types);
        types.retain(|_| !self.values.types.is_empty());
        let sizes = if space.edges() <= 20 { 2 } else { 100 };
        let mut weights: Vec<f64> = edges.map(|place| (1 + place % sizes) as f64).collect();
        rng.shuffle(&mut weights);
        weights.iter_mut().zip(&types).for_each(|(weight, &sign)| *weight *= f64::from(sign));
        let strata =
            (0..space.nodes() as u32).filter(|_| !self.strata.is_empty()).map(|node| node % 2).collect();
        Self { strata, values: EdgeValues::new(weights, types), ..self.clone() }
    }

    /// Why it has no meaning for a space.
    fn refusal(&self, space: &Space) -> Option<String> {
        use {Constraint::*, WeightRule::*};
        let (EdgeValues { weights, types, .. }, name) = (&self.values, self.keeps.name());
        let (is_undirected, is_multi) = (space.kind() == Kind::Undirected, space.options().multi);
        let (is_weighted, keeps_degrees) =
            (self.weights != Drop, matches!(self.keeps, Degrees | JointDegrees));
        let miscounted = |found: usize, what, due: usize, things| {
            (found != due).then(|| format!("there are {found} {what} for {due} {things}"))
        };
        let counts = [
            miscounted(self.strata.len(), "strata", space.nodes(), "nodes")
                .filter(|_| !self.strata.is_empty()),
            miscounted(types.len(), "types", space.edges(), "edges").filter(|_| !types.is_empty()),
            miscounted(weights.len(), "weights", space.edges(), "edges").filter(|_| is_weighted),
        ];
        let odd_weight = weights.iter().find(|weight| is_weighted && !(-1e100..=1e100).contains(*weight));
        counts.into_iter().flatten().next().or(Some(match self.keeps {
            _ if !space.fixes_degrees() || space.model.is_some() => {
                format!("a null model is made from a network or from degrees, and {space} is a law already")
            }
            _ if odd_weight.is_some() => format!("a weight must be a finite number, not {}", odd_weight?),
            _ if !(1e-6..=1e6).contains(&self.tolerance) => {
                format!("the tolerance must be from 0.000001 to a million, not {}", self.tolerance)
            }
            Rows | Columns if is_undirected => {
                format!("an undirected edge has no source and no target, so `{name}` cannot keep just one side's degrees")
            }
            ExpectedDegrees if is_multi => "`expected-degrees` offers each pair once, so it has no repeats or counts".into(),
            ExpectedDegrees if is_weighted || !types.is_empty() => {
                "under `expected-degrees` the number of edges varies, so there is no one list of weights or types to deal out".into()
            }
            _ if space.options().stubs && !is_multi && !keeps_degrees => format!("`{name}` has no stubs to pair, unless edges may repeat"),
            _ if self.weights == Source && is_undirected => "an undirected edge has no source; shuffle the weights instead".into(),
            Columns | Edges if self.weights == Source => {
                format!("under `{name}` a node's number of edges out varies, so it cannot keep their weights")
            }
            _ if self.weights == Strengths && !keeps_degrees => {
                format!("the strengths are kept together with the degrees, which `{name}` lets vary")
            }
            _ if is_multi && (self.weights == Strengths || !types.is_empty()) => {
                "types and strengths need at most one edge on each pair; leave out the repeats".into()
            }
            _ => return None,
        }))
    }

    fn mobility(&self, degrees: &Arc<Degrees>) -> Mobility {
        let names = distinct(self.strata.iter().copied());
        let strata =
            self.strata.iter().map(|name| names.partition_point(|other| other < name) as u32).collect();
        let plain = match self.keeps {
            Constraint::Degrees => Mobility::default(),
            Constraint::JointDegrees => {
                Mobility { joint_degrees: Some(degrees.clone()), ..Mobility::default() }
            }
            Constraint::Rows => Mobility { is_free: [false, true], ..Mobility::default() },
            Constraint::Columns => Mobility { is_free: [true, false], ..Mobility::default() },
            Constraint::Edges => Mobility::free(),
            Constraint::ExpectedDegrees => Mobility::independent(),
        };
        Mobility { strata, ..plain }
    }

    /// The law of the edges, where values do not bear on it.
    fn ensemble(
        &self,
        space: &Space,
        pairs: Pairs,
        mobility: &Mobility,
        has_bound_values: bool,
    ) -> Result<SharedEnsemble, Error> {
        let block = |pairs: Pairs, edges: &[Edge]| match self.keeps {
            Constraint::ExpectedDegrees => ensemble::fitted(pairs, edges),
            Constraint::Degrees | Constraint::JointDegrees => {
                let degrees = Degrees::of_graph(pairs.kind, pairs.nodes as usize, pairs.rows as usize, edges);
                ensemble::with_degrees(degrees, pairs.options)
            }
            _ => Ok(ensemble::with_edges(pairs, edges.len() as u64)),
        };
        let is_one_sided = mobility.is_free[0] != mobility.is_free[1];
        let is_product = pairs.kind != Kind::Mutual && (is_one_sided || !self.strata.is_empty());
        let is_whole_base =
            mobility.joint_degrees.is_none() && !has_bound_values && (is_product || self.strata.is_empty());
        let base = match is_product {
            true => {
                let is_alone = |end: usize| is_one_sided && !mobility.is_free[end];
                let group = |end, node| if is_alone(end) { node } else { mobility.stratum(node) };
                Arc::new(Product::new(pairs, space.start(), group, block)?)
            }
            false if is_whole_base => return block(pairs, space.start()),
            false => space.ensemble.clone(),
        };
        let family = match self.keeps {
            Constraint::Degrees | Constraint::JointDegrees => space.family(),
            Constraint::Rows | Constraint::Columns => Family::OneSided,
            Constraint::Edges => Family::Gnm,
            Constraint::ExpectedDegrees => Family::Independent,
        };
        Ok(Arc::new(LikeNetwork::new(base, is_whole_base, family, mobility.clone(), space.start.clone())))
    }
}

impl Space {
    /// The space of the start graph under a null model. Its loops, repeats and forbidden pairs stay as they
    /// are.
    ///
    /// Fails with [`Error::Setting`], and says why, if the parts of the model have no meaning together, or if
    /// it asks for connected graphs and a network was given that is not connected.
    pub fn under(&self, model: &NullModel) -> Result<Self, Error> {
        if model.connected
            && self.observed
            && let parts @ 2.. = components(self.nodes(), self.start.iter().copied())
        {
            return Err(Error::Setting(format!(
                "{self} is not connected, so it cannot be compared with connected graphs: it has {}. \
                 --largest-part keeps only the largest",
                counted(parts as u64, "part")
            )));
        }
        if let Some(reason) = model.changes_law().then(|| model.refusal(self)).flatten() {
            return Err(Error::Setting(reason));
        }
        let network = if model.connected && !self.connected { self.connected()? } else { self.clone() };
        if !model.changes_law() {
            return Ok(network);
        } else if network.start != self.start && !model.values.is_empty() {
            return Err(Error::Setting("the values belong to a start graph that is not connected".into()));
        }
        let mobility = model.mobility(&network.degrees);
        // Two-way pairs are kept only together with both degrees.
        let kind = if self.kind() == Kind::Mutual && !mobility.keeps_degrees() {
            Kind::Directed
        } else {
            self.kind()
        };
        let pairs = Pairs::new(kind, self.nodes(), self.rows(), Options::clone(self.options()))?;
        let values = ValueLaw::new(&pairs, network.start(), mobility.clone(), model)?;
        let ensemble = model.ensemble(
            &network,
            pairs,
            &mobility,
            values.as_ref().is_some_and(ValueLaw::moves_with_edges),
        )?;
        let plain =
            Self::unchecked(ensemble, network.start.to_vec(), network.observed).named(&network.to_string());
        Ok(Self {
            connected: network.connected,
            values: values.as_ref().map(|law| law.network.values.clone()).unwrap_or_default().into(),
            model: Some(Arc::new(Applied { model: model.clone(), network, values })),
            ..plain
        })
    }

    /// The model that it was made [under](Space::under), unless that changed nothing or asked only for
    /// connected graphs.
    pub fn null_model(&self) -> Option<&NullModel> {
        self.model.as_ref().map(|applied| &applied.model)
    }

    /// What the edges of the start graph carry.
    pub fn values(&self) -> &EdgeValues {
        &self.values
    }

    /// Under [`WeightRule::Strengths`], the target of each strength and its σ: node by node, out before in,
    /// and type by type.
    pub fn strength_targets(&self) -> Option<[&[f64]; 2]> {
        self.value_law()?.targets.as_ref().map(|it| [&it.targets[..], &it.spreads[..]])
    }

    pub(crate) fn value_law(&self) -> Option<&ValueLaw> {
        self.model.as_ref()?.values.as_ref()
    }

    /// The law of its values, if a sampler must move them with the edges.
    pub(crate) fn bound_values(&self) -> Option<&ValueLaw> {
        self.value_law().filter(|law| law.moves_with_edges())
    }
}

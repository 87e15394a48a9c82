//! The spaces of an audit, and what is asked of each.

use std::time::Duration;

use super::plan::FEWEST_DRAWS;
use super::{Audit, Source};
use crate::ensemble::battery::{CONNECTED, Row, Scale, WITH_VALUES};
use crate::samplers::stub_pairing::expected_clashes;
use crate::{Battery, Degrees, Error, Family, NullModel, Promise, Space, WeightRule};

/// A random pairing that is expected to have so many loops and repeats is simple about once in e^this.
const HOPELESS_CLASHES: f64 = 20.0;

/// A space, and what is asked of it.
pub(super) struct Case {
    pub space: Space,
    pub purpose: Option<String>,
    /// The draws that the user asked for, and those that its battery takes.
    pub asked: Option<u64>,
    pub usual: Option<u64>,
    /// On a large space of a battery: the time that a sampler gets to start, and what all its draws earn.
    pub backstop: Option<[Duration; 2]>,
    /// Whether they are too few for counting or a reference to add anything.
    pub has_few_draws: bool,
    /// Why it is not run.
    pub skip_reason: Option<String>,
}

impl Case {
    fn new(space: Space, asked: Option<u64>) -> Self {
        Self {
            space,
            purpose: None,
            asked,
            usual: None,
            backstop: None,
            has_few_draws: false,
            skip_reason: None,
        }
    }

    pub(super) fn is_large(&self) -> bool {
        self.backstop.is_some()
    }

    pub(super) fn is_easier_than(&self, other: &Self) -> bool {
        self.has_few_draws == other.has_few_draws
            && self.space.edges() <= other.space.edges()
            && self.space.nodes() <= other.space.nodes()
            && self.largest_degree() <= other.largest_degree()
    }

    /// Whether a sampler that starts again after each clash would hardly ever finish.
    pub(super) fn is_crowded(&self) -> bool {
        self.space.simple_degrees().is_some() && expected_clashes(&self.space) > HOPELESS_CLASHES
    }

    pub(super) fn largest_degree(&self) -> Option<u32> {
        let stubs = self.space.keeps_degrees().then(|| self.space.degrees().stubs())?;
        stubs.iter().map(|stubs| stubs.out.max(stubs.into).max(stubs.both)).max()
    }
}

impl Audit {
    /// The spaces of the battery, and then those that were added.
    pub(super) fn cases(&self, source: Source<'_>, battery: Option<Battery>) -> Result<Vec<Case>, Error> {
        let mut families =
            if self.families.is_empty() { vec![Family::default()] } else { self.families.clone() };
        families.sort_by_key(|family| !family.is_default());
        let has_values =
            |model: &NullModel| !model.values.types.is_empty() || model.weights != WeightRule::Drop;
        let further = [
            (self.wants_connected(), CONNECTED),
            (self.null_model.as_ref().is_some_and(has_values), WITH_VALUES),
        ];
        let further =
            further.into_iter().filter(|rows| rows.0 && families[0].is_default()).flat_map(|rows| rows.1);
        let rows = families.iter().flat_map(|family| family.info().battery).chain(further);
        let mut refusal = None;
        let cases: Vec<Case> = rows
            .filter_map(|row| {
                self.battery_case(source, battery?, row)?.map_err(|error| refusal = Some(error)).ok()
            })
            .collect();
        if let Some(error) = refusal.filter(|_| cases.is_empty()) {
            return Err(error);
        }
        let added = |space: &Space| {
            Ok(Case::new(if self.connected { space.connected()? } else { space.clone() }, self.samples))
        };
        cases.into_iter().map(Ok).chain(self.spaces.iter().map(added)).collect()
    }

    fn wants_connected(&self) -> bool {
        self.connected || self.null_model.as_ref().is_some_and(|model| model.connected)
    }

    /// `None` if the space is not wanted. Fails if the null model has no meaning for it.
    fn battery_case(
        &self,
        source: Source<'_>,
        battery: Battery,
        &(first, spec, scale, purpose): &Row,
    ) -> Option<Result<Case, Error>> {
        let is_wanted = |kind, nodes| {
            self.kinds.as_ref().is_none_or(|kinds| kinds.contains(&kind))
                && self.max_nodes.is_none_or(|most| nodes <= most)
        };
        // The degrees say which spaces are wanted, before a start is built for each.
        let degrees = || spec.split('+').next()?.parse::<Degrees>().ok();
        if first > battery || degrees().is_some_and(|degrees| !is_wanted(degrees.kind(), degrees.nodes())) {
            return None;
        }
        let space = spec.parse::<Space>().expect("the spaces of the batteries are graphical");
        let (draws, is_large) = match scale {
            _ if !is_wanted(space.kind(), space.nodes()) => return None,
            Scale::Small | Scale::Frozen => ([2_000, 20_000, 200_000], false),
            Scale::Unlisted => ([2_000, 20_000, 20_000], false),
            Scale::Medium(draws) | Scale::Large(draws) => (draws, true),
        };
        let connected = if self.wants_connected() { space.connected() } else { Ok(space.clone()) };
        let unconnected = connected.as_ref().err().map(ToString::to_string);
        let space = match (&self.null_model, connected) {
            (Some(model), Ok(space)) => match space.under(&model.made_up_for(&space)) {
                Ok(space) => space,
                Err(error) => return Some(Err(error)),
            },
            (_, connected) => connected.unwrap_or(space),
        };
        let skip_reason = match source {
            Source::Sampler(sampler)
                if scale == Scale::Frozen && sampler.promise(space.kind()) == Promise::Reachable =>
            {
                Some("the sampler promises only the graphs that its moves reach".into())
            }
            Source::Sampler(sampler) if space.simple_degrees().is_none() && !sampler.accepts(&space) => {
                Some("the sampler does not accept such spaces".into())
            }
            _ => unconnected,
        };
        // Under a condition or with values, one draw is one term and no more.
        let fewest = if space.connected_only() || space.null_model().is_some() { FEWEST_DRAWS } else { 0 };
        Some(Ok(Case {
            purpose: Some(purpose.into()),
            usual: Some(draws[battery as usize].max(fewest)),
            backstop: is_large
                .then(|| [[5, 60], [15, 60], [60, 240]][battery as usize].map(Duration::from_secs)),
            has_few_draws: matches!(scale, Scale::Large(_)),
            skip_reason,
            ..Case::new(space, self.samples.filter(|_| !is_large))
        }))
    }
}

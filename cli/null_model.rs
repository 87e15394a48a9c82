//! The flags that say what the random graphs keep.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fairdraw::io::{Input, read_strata};
use fairdraw::{Constraint, NullModel, Space, WeightRule};

use crate::failure::Failure;
use crate::input::InputOptions;
use crate::output::check_not_printed_to;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Null model")]
pub struct NullOptions {
    /// What the random graphs keep of the edges; out and in are rows and columns [default: degrees]
    #[arg(long, value_name = "WHAT",
        value_parser = PossibleValuesParser::new(Constraint::NAMES.iter().map(|named| named.0)).try_map(|name| name.parse::<Constraint>()))]
    null: Option<Constraint>,
    /// Keep it within each group of rows or nodes: a table of two columns, a node and its group
    #[arg(long, value_name = "FILE")]
    strata: Option<PathBuf>,
    /// Keep it for each type of edge: the signs of the weights, or a column or attribute
    #[arg(long, value_name = "sign|COLUMN")]
    types: Option<String>,
    /// Shuffle the weights, keep each with its source, read them as counts of repeated edges, or keep each
    /// node's strength [default: drop]
    #[arg(long, value_name = "HOW", value_parser = ["drop", "shuffle", "source", "counts", "strengths"])]
    weights: Option<String>,
    /// With --weights strengths: how far a strength may stray, as a share of how far it would if shuffled
    /// [default: 0.1]
    #[arg(long, value_name = "SHARE", requires = "weights")]
    tolerance: Option<f64>,
}

impl NullOptions {
    fn rule(&self) -> WeightRule {
        self.weights.as_deref().and_then(|name| name.parse().ok()).unwrap_or_default()
    }

    /// Whether no flag asks for more than a space's own law.
    pub fn is_plain(&self) -> bool {
        self.null.unwrap_or_default() == Constraint::Degrees
            && (self.strata.is_none() && self.types.is_none() && self.rule() == WeightRule::Drop)
    }

    /// The files that it reads.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.strata.clone().into_iter()
    }

    /// Has a network read with what the model needs of it.
    pub fn prepare(&self, input: &mut InputOptions) -> Result<(), Failure> {
        if self.tolerance.is_some() && self.rule() != WeightRule::Strengths {
            return Err(Failure::Usage("--tolerance matters only with --weights strengths".into()));
        }
        let counts = self.weights.as_deref() == Some("counts");
        input.read_values(self.rule() != WeightRule::Drop, self.types.clone(), counts);
        Ok(())
    }

    /// The model for spaces that are no networks, which get made-up values. `None` if it is plain.
    pub fn for_specs(&self, connected: bool, seed: u64) -> Result<Option<NullModel>, Failure> {
        if self.strata.is_some() {
            return Err(Failure::Usage(
                "--strata names the nodes of one space, so it cannot go with a battery".into(),
            ));
        }
        Ok((!self.is_plain()).then(|| self.model(connected, seed)))
    }

    fn model(&self, connected: bool, seed: u64) -> NullModel {
        let mut model = NullModel::default();
        (model.keeps, model.weights, model.connected) =
            (self.null.unwrap_or_default(), self.rule(), connected);
        (model.tolerance, model.seed) = (self.tolerance.unwrap_or(model.tolerance), seed);
        model.values.types.extend(self.types.as_ref().map(|_| 1));
        model
    }

    /// The space of what was read, under the model. With `connected`, a network must be connected.
    pub fn space(&self, input: &Input, connected: bool, seed: u64) -> Result<Space, Failure> {
        let (mut space, mut model) = (input.space()?, self.model(connected, seed));
        if input.is_file() {
            model.values = input.values().clone();
        } else if !self.is_plain() {
            space = if connected { space.connected()? } else { space };
            model = model.made_up_for(&space);
        }
        if let Some(path) = &self.strata {
            check_not_printed_to(path)?;
            let names: Vec<String> = (0..space.nodes() as u32).map(|node| input.name(node).into()).collect();
            model.strata = read_strata(path, &names, space.rows())?;
        }
        Ok(space.under(&model)?)
    }

    /// The same where only the graphs matter, and not which of them the network is.
    pub fn graphs(&self, input: &Input, connected: bool, seed: u64) -> Result<Space, Failure> {
        match self.is_plain() && connected {
            true => Ok(input.space()?.connected()?),
            false => self.space(input, connected, seed),
        }
    }
}

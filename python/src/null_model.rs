//! A null model, from its settings.

use std::path::PathBuf;

use fairdraw::{EdgeValues, Error, NullModel};
use pyo3::prelude::*;

use crate::convert::exception;

/// The weights and the types of some edges.
pub type Values = (Vec<f64>, Vec<i32>);

pub fn values_of(values: &EdgeValues) -> Values {
    (values.weights.clone(), values.types.clone())
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ModelSettings {
    null: String,
    rule: String,
    tolerance: Option<f64>,
    connected: bool,
    seed: u64,
    strata: Vec<u32>,
    values: Values,
}

impl ModelSettings {
    pub fn model(self) -> Result<NullModel, Error> {
        let mut model = NullModel::default();
        (model.keeps, model.weights) = (self.null.parse()?, self.rule.parse()?);
        (model.connected, model.seed, model.strata) = (self.connected, self.seed, self.strata);
        model.tolerance = self.tolerance.unwrap_or(model.tolerance);
        model.values = EdgeValues::new(self.values.0, self.values.1);
        Ok(model)
    }
}

#[pyfunction]
pub fn read_strata(path: PathBuf, names: Vec<String>, rows: usize) -> PyResult<Vec<u32>> {
    fairdraw::io::read_strata(&path, &names, rows).map_err(exception)
}

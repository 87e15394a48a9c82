//! A chain whose length can be chosen, so that an analysis can try it at many.

use super::registry::{Settings, built_in};
use super::steps;
use crate::{Chain, Error, Sampler, Space};

type Maker<'a> = Box<dyn Fn(f64) -> Result<Box<dyn Sampler + 'a>, Error> + Sync + 'a>;

/// A sampler for each number of swaps per edge.
///
/// ```
/// # #[cfg(feature = "external")] {
/// use fairdraw::External;
/// use fairdraw::samplers::Adjustable;
///
/// let chain = Adjustable::new("mine", |swaps_per_edge| External::new(&format!("./shuffle {swaps_per_edge}")));
/// # }
/// ```
pub struct Adjustable<'a> {
    name: String,
    make: Maker<'a>,
    /// Its step, if that is known.
    pub(crate) chain: Option<&'static dyn Chain>,
}

impl<'a> Adjustable<'a> {
    /// `make` gives the sampler that shuffles the start for so many swaps per edge.
    pub fn new<S: Sampler + 'a>(name: &str, make: impl Fn(f64) -> S + Sync + 'a) -> Self {
        Self { name: name.into(), make: Box::new(move |length| Ok(Box::new(make(length)))), chain: None }
    }

    /// A built-in chain, by its name on the command line.
    pub fn built_in(name: &str) -> Result<Self, Error> {
        let entry = built_in(name)?;
        if entry.chain().is_none() {
            let problem = format!("`{name}` is not a chain, so it has no length to choose; `audit` tests it");
            return Err(Error::Setting(problem));
        }
        let make = move |swaps_per_edge| -> Result<Box<dyn Sampler + 'a>, Error> {
            Ok(entry.sampler(&Settings { swaps_per_edge, ..Settings::default() })?)
        };
        Ok(Self { name: name.into(), make: Box::new(make), chain: entry.chain() })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn at(&self, swaps_per_edge: f64) -> Result<Box<dyn Sampler + 'a>, Error> {
        (self.make)(swaps_per_edge)
    }

    /// The steps of a length; one for each swap, if the step is not known.
    pub(crate) fn steps(&self, space: &Space, swaps_per_edge: f64) -> u64 {
        steps(self.chain.unwrap_or(&super::Switching::new()), space, swaps_per_edge)
    }
}

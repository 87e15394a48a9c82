//! What a search for the smallest failing space can be told.

use crate::audit::DEFAULT_ALPHA;
use crate::sampling::driver::Driver;
use crate::setter_macros::{default_is_new, seed_and_progress, setters};
use crate::{Family, Kind};

/// Searches for the smallest space on which a sampler fails.
///
/// ```
/// use fairdraw::{Kind, Shrink, samplers::Switching};
///
/// // No swap reverses a directed triangle.
/// let found = Shrink::new().kind(Kind::Directed).samples(1_000).run(&Switching::new())?;
/// assert_eq!(found.space.as_deref(), Some("directed:1x3/1x3"));
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Shrink {
    pub(super) family: Family,
    pub(super) kind: Option<Kind>,
    pub(super) min_nodes: u32,
    pub(super) max_nodes: Option<u32>,
    pub(super) connected: bool,
    pub(super) samples: u64,
    pub(super) alpha: f64,
    pub(super) driver: Driver,
}

default_is_new!(Shrink);

impl Shrink {
    /// A search of simple graphs with given degrees, of every kind that the sampler supports, at alpha 0.001 and seed 1.
    pub fn new() -> Self {
        Self {
            family: Family::Simple,
            kind: None,
            min_nodes: 2,
            max_nodes: None,
            connected: false,
            samples: 10_000,
            alpha: DEFAULT_ALPHA,
            driver: Driver::default(),
        }
    }

    setters! {
        /// Searches this family instead.
        pub fn family(family: Family) => family = family;
        /// Searches only this kind.
        pub fn kind(kind: Kind) => kind = Some(kind);
        /// Sets the fewest nodes.
        pub fn min_nodes(min_nodes: u32) => min_nodes = min_nodes;
        /// Sets the most nodes. The default is from 4 to 7, by family and kind.
        pub fn max_nodes(nodes: u32) => max_nodes = Some(nodes);
        /// Whether to keep only the connected graphs of each space.
        pub fn connected(connected: bool) => connected = connected;
        /// Sets the number of samples that screen each space. The default is 10,000.
        pub fn samples(samples: u64) => samples = samples;
        /// Bounds the chance that a correct sampler fails anywhere in the search.
        pub fn alpha(alpha: f64) => alpha = alpha;
    }

    seed_and_progress!();
}

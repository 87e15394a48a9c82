//! Tests whether a sampler draws random graphs with the law that it should, and draws such graphs.
//!
//! ```
//! # let my_sampler = fairdraw::samplers::Curveball::new();
//! fairdraw::assert_uniform(my_sampler);
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | gate a [`Sampler`] in a test | [`assert_uniform`], and [`Audit`] for its settings |
//! | describe the graphs to draw from | [`Space`], and [`Family`] for G(n,p), trees, multigraphs and more |
//! | find the smallest space on which a sampler fails | [`Shrink`] |
//! | know the bias and mixing time of a [`Chain`] exactly | [`assert_mixes`], [`ChainAnalyser`], [`ExactAnalysis`] |
//! | measure how long a chain must run on a network | [`Mixing`] |
//! | rank samplers by speed at equal bias | [`Comparison`] |
//! | draw graphs | [`Sampling`], [`samplers`] |
//! | test a statistic of a network against its null model | [`null`] |
//! | count or list a space | [`count`], [`SizeEstimator`], [`Listing`] |
//! | show, save and open results | [`report`] |
//! | follow or stop a long job, or share it among machines | [`Progress`], [`workers`] |
//!
//! # Features
//!
//! All are on by default. A gate needs none, and with `default-features = false` builds from under 30 crates.
//!
//! | Feature | Adds |
//! |---|---|
//! | `files` | `io` and `Space::from_file`: network files, read and written |
//! | `external` | `External` and `Stored`: a program as a sampler, and samples in files |
//! | `html` | reports as HTML, Markdown, SVG, CSV and JSON |
//! | `huge-pages` | faster chains on graphs of millions of edges, on Linux |

#![warn(missing_docs)]
// The core keeps what a feature that is off would have used.
#![cfg_attr(not(all(feature = "files", feature = "external", feature = "html")), allow(unused))]

// The calibration shares its faulty samplers with the tests of the public interface.
#[cfg(test)]
extern crate self as fairdraw;

mod audit;
mod chain;
mod compare;
mod error;
mod estimate;
mod exact;
mod exchange;
mod exit;
#[cfg(feature = "external")]
mod external;
mod family;
#[cfg(any(feature = "files", feature = "html"))]
mod folder;
#[cfg(any(feature = "files", feature = "html"))]
mod formula;
mod gate;
mod graph;
#[cfg(feature = "files")]
pub mod io;
mod mixing;
mod motifs;
pub mod null;
mod number;
pub mod paper;
mod progress;
mod random;
pub mod report;
pub mod samplers;
mod sampling;
mod shrink;
mod space;
mod stats;

pub use audit::{
    Audit, AuditReport, Battery, Cause, DEFAULT_ALPHA, Finding, Method, Reference, Scope, Shift, Size,
    SpaceReport, TestResult, Verdict, workers,
};
pub use chain::{
    ChainAnalyser, ChainAnalysis, DirectAnalysis, ExactAnalysis, Imbalance, Law, Shape, assert_mixes,
};
pub use compare::{Basis, Compared, Comparison, ComparisonReport, Ranked, Ranking};
pub use error::Error;
pub use estimate::{SizeEstimate, SizeEstimator};
pub use exact::{Budget, Listing, count, count_within};
pub use exchange::Probe;
pub use exit::prepare_to_exit;
#[cfg(feature = "external")]
pub use external::{External, Stored};
pub use family::{Family, Options};
pub use gate::assert_uniform;
pub use graph::{Edge, Graph};
pub use mixing::{Decay, Mixing, MixingReport, MixingStatus, SlowEdge};
pub use num_bigint::BigUint;
pub use progress::Progress;
pub use random::{Choices, Rng};
pub use samplers::driver::DEFAULT_SEED;
pub use samplers::{Batch, Chain, Draw, Promise, Sampler, SamplerError};
pub use sampling::Sampling;
pub use shrink::{Shrink, ShrinkReport};
pub use space::{Degrees, Kind, Space};
pub use stats::moments::Estimate;

/// Runs the examples of the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// Runs the Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/exact.md")]
#[doc = include_str!("../../docs/families.md")]
#[doc = include_str!("../../docs/null-tests.md")]
struct Manual;

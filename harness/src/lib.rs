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
//! | state a law of your own | [`Space::independent`], [`Space::tilted`], [`Space::conditioned`], [`Ensemble`] |
//! | test a [`Generator`] that has no stated law | [`assert_same_law`], [`assert_symmetric`], and [`Diff`] for their settings |
//! | find the smallest space on which a sampler fails | [`Shrink`] |
//! | know the bias and mixing time of a [`Chain`] exactly | [`assert_mixes`], [`ChainAnalyser`], [`ExactAnalysis`] |
//! | measure how long a chain must run on a network | [`Mixing`] |
//! | rank samplers by speed at equal bias | [`Comparison`] |
//! | draw graphs | [`Sampling`], [`samplers`], and [`SamplerChoice`] and [`MixingCheck`] for the length of a chain |
//! | test a statistic of a network against its null model | [`null`], and [`NullModel`] for what the random
//! graphs keep |
//! | count or list a space | [`count`], [`SizeEstimator`], [`Listing`] |
//! | show, save and open results | [`report`] |
//! | follow or stop a long job, or share it among machines | [`Progress`], [`workers`] |
//!
//! # Features
//!
//! All are on by default. A gate needs none, and with `default-features = false` builds from 30 crates.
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

mod assertions;
mod audit;
mod compare;
mod counting;
#[cfg(any(feature = "files", feature = "html"))]
mod csv_escape;
mod deadline;
mod degrees;
mod diff;
mod ensemble;
mod error;
mod exact_analysis;
mod exchangeability;
mod exit;
#[cfg(feature = "external")]
mod external;
mod generator;
mod graph;
#[cfg(feature = "files")]
pub mod io;
mod mixing;
mod network_statistics;
pub mod null;
mod number_format;
#[cfg(any(feature = "files", feature = "html"))]
mod output_folder;
pub mod paper;
mod progress;
mod random;
pub mod report;
pub mod samplers;
mod sampling;
mod setter_macros;
mod shrink;
mod size_estimate;
mod space;
mod stats;
mod work_budget;

#[cfg(feature = "external")]
pub use assertions::assert_law_snapshot;
pub use assertions::{assert_same_law, assert_symmetric, assert_uniform};
pub use audit::{
    Audit, AuditReport, Cause, DEFAULT_ALPHA, Finding, Method, Reference, Scope, Shift, Size, SpaceReport,
    TestResult, Verdict, workers,
};
pub use compare::{Basis, Compared, Comparison, ComparisonReport, Ranked, Ranking};
pub use degrees::Degrees;
pub use diff::{Diff, DiffReport, Difference, Histogram, SettingResult, Symmetry};
pub use ensemble::battery::Battery;
pub use ensemble::{Chances, Ensemble, ExactSampler, Family, Options, Pairs, ReversibleMove};
pub use error::{Error, SamplerError};
pub use exact_analysis::{
    ChainAnalyser, ChainAnalysis, DirectAnalysis, ExactAnalysis, Imbalance, Law, Shape, assert_mixes,
};
pub use exchangeability::Probe;
pub use exit::prepare_to_exit;
#[cfg(feature = "external")]
pub use external::{External, Stored};
pub use generator::{FromSampler, Generated, Generator, GraphBatch};
pub use graph::{Edge, EdgeValues, Kind};
pub use mixing::{Decay, Mixing, MixingReport, MixingStatus, SlowEdge};
pub use num_bigint::BigUint;
pub use progress::Progress;
pub use random::{Choices, Rng};
pub use samplers::{Batch, Chain, Draw, Promise, Sampler};
pub use sampling::driver::DEFAULT_SEED;
pub use sampling::{ChoiceReason, Memory, MixingCheck, SamplerChoice, Sampling};
pub use shrink::{Shrink, ShrinkReport};
pub use size_estimate::{SizeEstimate, SizeEstimator};
pub use space::{Constraint, Graph, Listing, NullModel, Space, WeightRule, count, count_within};
pub use stats::moments::Estimate;
pub use work_budget::Budget;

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

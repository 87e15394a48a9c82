//! Tests whether a sampler draws uniformly from the simple graphs with given degrees.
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
//! | test a program, or samples in files | [`External`], [`Stored`] |
//! | know the bias and mixing time of a [`Chain`] exactly | [`assert_mixes`], [`ChainAnalyser`] |
//! | rank samplers by speed at equal bias | [`Comparison`] |
//! | test a statistic of a network against its null model | [`null`] |
//! | count a space | [`count`] |

#![warn(missing_docs)]

mod audit;
mod chain;
mod compare;
mod error;
mod estimate;
mod exact;
mod exchange;
mod external;
mod family;
mod graph;
mod io;
mod mixing;
mod motifs;
pub mod null;
mod paper;
mod random;
mod report;
pub mod samplers;
mod shrink;
mod space;
mod stats;

pub use audit::{
    Audit, AuditReport, Battery, Cause, Finding, Method, Reference, Scope, Shift, Size, SpaceReport,
    TestResult, Verdict, assert_uniform,
};
pub use chain::{ChainAnalyser, ChainAnalysis, Imbalance, Law, Shape, assert_mixes};
pub use compare::{Basis, Compared, Comparison, ComparisonReport, Ranked, Ranking};
pub use error::Error;
pub use exact::count;
pub use exchange::Probe;
pub use external::{External, Stored};
pub use family::{Family, Options};
pub use graph::{Edge, Graph};
pub use num_bigint::BigUint;
pub use random::{Choices, Rng};
pub use samplers::{Batch, Chain, Draw, Promise, Sampler, SamplerError};
pub use space::{Degrees, Kind, Space};
pub use stats::moments::Estimate;

/// What the `fairdraw` command needs beyond the public interface. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::audit::{DEFAULT_ALPHA, DEFAULT_SEED, Frame, Source, Trial};
    pub use crate::chain::{ANALYSIS_BUDGET, DirectAnalysis, ExactAnalysis};
    pub use crate::estimate::{SizeEstimate, estimate_size};
    pub use crate::exact::{Budget, Classes, Counted, Diagram, Listing, MAX_LISTED, Table, count_within};
    pub use crate::external::{kill_samplers, write_sample_line};
    pub use crate::graph::sorted_edges;
    pub use crate::io::{
        Caveat, GraphWriter, Input, InputSummary, Keep, NodeTable, Notation, ReadOptions, Separator,
        format_names, read, read_stream,
    };
    pub use crate::mixing::{Mixing, MixingReport, MixingStatus};
    pub use crate::motifs::Census;
    pub use crate::null::NullReport as MotifReport;
    pub use crate::paper::{PAPER_SAMPLERS, PaperReport, reproduce_paper};
    pub use crate::report::{
        Axis, Document, Drawing, FORMAT_VERSION, Plot, Report, Saved, Table as ReportTable, Terminal, Tone,
        finish_writing, number, wrapped, write_files,
    };
    pub use crate::report::{FileSet, Folder, Noted, ReportFiles};
    pub use crate::samplers::driver::{Driver, Fault, Progress};
    pub use crate::samplers::registry::{BUILT_IN, BuiltIn, Settings, built_in, default_sampler};
    pub use crate::shrink::{Shrink, ShrinkReport};
}

/// Runs the examples of the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

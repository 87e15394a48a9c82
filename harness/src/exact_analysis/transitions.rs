//! The transition matrix of a step, found by running the step's own code.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::choice_tree::{Abort, Replay};
use super::sparse_matrix::Matrix;
use crate::number_format::Joined;
use crate::space::{Listing, Validator};
use crate::stats::KahanSum;
use crate::work_budget::Meter;
use crate::{Choices, Edge, Error, Graph, SamplerError};

pub(super) type Step<'a> = &'a (dyn Fn(&mut Graph, &mut dyn Choices) + Sync);

/// Rows are computed side by side in groups of this many, and the budget is checked in between.
const GROUP: usize = 512;
/// The work spent on computing rows again, to see that they come out the same.
const REPEAT_WORK: usize = 20_000;

/// The matrix, and the greatest probability that was cut off from a row.
pub(super) struct Transitions {
    pub matrix: Matrix,
    pub cut_off: f64,
}

struct Row {
    entries: Vec<(usize, f64)>,
    cut_off: f64,
    work: usize,
}

impl Transitions {
    /// Runs `step` from every graph of the listing.
    pub(super) fn of_step(step: Step<'_>, listing: &Listing, meter: &mut Meter) -> Result<Self, Error> {
        let graphs = listing.len();
        // One graph may take several times its share, but not so much that a refusal is slow.
        let max_work = meter.left() / graphs.div_ceil(8);
        let blame = |stop, from, meter: &Meter| explain(stop, &listing.graph(from), meter);
        let row = |from| Row::new(step, listing, from, max_work).map_err(|stop| (stop, from));
        let first = row(0).map_err(|(stop, from)| blame(stop, from, meter))?;
        meter.foresee(first.work.saturating_mul(graphs / 2), 0)?;
        let spent = meter.work;

        let mut found = Self { matrix: Matrix::new(), cut_off: 0.0 };
        for group in (0..graphs).step_by(GROUP) {
            let rows: Vec<_> = (group..graphs.min(group + GROUP)).collect();
            let rows = rows.par_chunks(GROUP / 16).map(|rows| rows.iter().copied().map(row).collect());
            for rows in rows.collect::<Vec<Result<Vec<Row>, _>>>() {
                for Row { entries, cut_off, work } in rows.map_err(|(stop, from)| blame(stop, from, meter))? {
                    found.matrix.push(entries);
                    found.cut_off = found.cut_off.max(cut_off);
                    meter.charge(work, found.matrix.bytes())?;
                }
            }
            // Graphs of one space cost much the same, so a refusal need not wait for the last.
            let done = found.matrix.states();
            let rest = |so_far: usize| (so_far / done * 3 / 4).saturating_mul(graphs - done);
            meter.foresee(
                rest((meter.work - spent) as usize),
                found.matrix.bytes() + rest(found.matrix.bytes()),
            )?;
        }

        // A step with a generator or a memory of its own would otherwise pass for another chain.
        let repeats = REPEAT_WORK.div_ceil(first.work);
        for from in (0..repeats).map(|repeat| repeat * graphs / repeats) {
            let again = row(from).map_err(|(stop, from)| blame(stop, from, meter))?;
            meter.charge(again.work, 0)?;
            if !again.entries.into_iter().eq(found.matrix.row(from)) {
                return Err(blame(Abort::Unrepeatable, from, meter));
            }
        }
        Ok(found)
    }
}

impl Row {
    fn new(step: Step<'_>, listing: &Listing, from: usize, max_work: usize) -> Result<Self, Abort> {
        let space = listing.space();
        let mut graph = Graph::start(space);
        graph.set_edges(&listing.graph(from));
        let (start, mut validator) = (graph.clone(), Validator::new(space));
        let mut sums: FxHashMap<usize, KahanSum> = FxHashMap::default();
        let replay = Replay::explore(16 + 2 * space.edges() + space.nodes() / 4, max_work, |replay| {
            // The last run may have been cut off half way.
            if graph != start {
                graph.set_edges(start.edges());
            }
            step(&mut graph, replay);
            let mut to = from;
            if graph != start {
                let outside = |reason| Abort::Outside { reason, answers: replay.answers.clone() };
                validator.check(graph.edges()).map_err(outside)?;
                to = listing.index(graph.edges()).expect("a valid graph is listed");
            }
            sums.entry(to).or_default().add(replay.probability);
            Ok(())
        })?;
        let mut entries: Vec<_> = sums.into_iter().map(|(to, sum)| (to, sum.value)).collect();
        entries.retain(|&(_, probability)| probability > 0.0);
        entries.sort_unstable_by_key(|&(to, _)| to);
        Ok(Self { entries, cut_off: replay.cut_off, work: replay.work })
    }
}

/// A graph as a sample line.
pub(crate) fn sample_line(edges: &[Edge]) -> String {
    format!("[{}]", edges.iter().map(|(u, v)| format!("[{u},{v}]")).joined(","))
}

/// Why a step could not be followed from the graph `from`.
pub(super) fn explain(stop: Abort, from: &[Edge], meter: &Meter) -> Error {
    let step = format!("a step from {}", sample_line(from));
    match stop {
        Abort::OutOfWork => meter.refusal(true),
        Abort::Outside { reason, answers } => {
            Error::OutsideSpace(format!("after {step} whose choices are {answers:?}, {reason}"))
        }
        Abort::Panicked { message, answers } => {
            SamplerError::Crashed(format!("{step} panicked after the choices {answers:?}: {message}")).into()
        }
        Abort::Unrepeatable => SamplerError::Crashed(format!(
            "{step} acted differently on the same answers; it must take all its randomness from \
             `choices`, and remember nothing between steps"
        ))
        .into(),
        Abort::Stuck => {
            SamplerError::Timeout(format!("{step} never ends: no attempt of its `retry` can succeed")).into()
        }
        Abort::Endless => SamplerError::GaveUp(format!(
            "{step} makes too many choices to follow; if it loops until an attempt succeeds, write \
             the loop with `choices.retry`"
        ))
        .into(),
    }
}

//! Takes stored samples into a tally, thinned if each file is a running chain.

use std::ops::ControlFlow;

use super::stop::Stop;
use super::tally::{Tally, observer, summarise};
use super::thinning::{MeasuredThinning, settled_autocorrelation};
use crate::audit::Archive;
use crate::audit::plan::Plan;
use crate::graph::{Drawn, ValuedGraph};
use crate::random::mix;
use crate::samplers::Thinning;
use crate::sampling::driver::Driver;
use crate::space::Validator;

/// The memory of stored chains is measured on their first states, up to this many edges in all.
const MOST_EDGES_HELD: usize = 30_000_000;
/// Beyond this many states, it is measured only until it is known.
const AMPLE_STATES: usize = 1 << 16;

/// Visits each valid sample, and says whether it begins a file, until `visit` returns false.
fn each(
    stored: &dyn Archive,
    plan: &Plan,
    driver: &Driver,
    mut visit: impl FnMut(Option<Drawn<'_>>, f64, bool) -> bool,
) -> Result<(), Stop> {
    let (mut validator, mut stop, mut file, mut number) = (Validator::new(&plan.space), None, None, 0);
    driver.progress().start("reading samples", 0);
    let read = stored.visit(&plan.space, &mut |graph, log_weight, position| {
        let is_first = file.as_deref() != Some(position.file);
        if is_first {
            file = Some(position.file.to_string());
        }
        driver.progress().advance(1);
        number += 1;
        // The samples may well come from the same seed.
        match validator.admit(graph, log_weight, [mix(driver.seed()), number]) {
            _ if driver.progress().is_cancelled() => stop = Some(Stop::Clock),
            Ok(graph) if visit(graph, log_weight, is_first) => {
                return ControlFlow::Continue(());
            }
            Ok(_) => {}
            Err(reason) => {
                stop = Some(Stop::Refused {
                    sample: format!("the sample in {position}"),
                    reason,
                    edges: graph.edges().into(),
                })
            }
        }
        ControlFlow::Break(())
    });
    driver.progress().finish();
    read.map_err(Stop::Error)?;
    stop.map_or(Ok(()), Err)
}

/// A state of a chain, its log weight, and whether it begins a file.
type State = (Option<ValuedGraph>, f64, bool);

/// Takes at most `most` samples, and says how they were thinned. The files are read only once, as one may be a pipe.
pub(crate) fn read(
    stored: &dyn Archive,
    plan: &Plan,
    most: u64,
    is_chain: bool,
    tally: &mut Tally,
    driver: &mut Driver,
) -> Result<Option<MeasuredThinning>, Stop> {
    let mut observe = observer(plan, driver.rng());
    let mut take = |graph: Option<Drawn<'_>>, log_weight: f64, is_kept: bool| {
        if is_kept && tally.weights.draws < most {
            tally.add(graph.map(|graph| (observe(graph), log_weight)));
        }
        tally.weights.draws < most
    };
    if !is_chain {
        return each(stored, plan, driver, |graph, log_weight, _| take(graph, log_weight, true))
            .map(|()| None);
    }
    let (mut coin, mut wait) = (driver.rng(), 0);
    let mut thin = |measured: MeasuredThinning, graph: Option<Drawn<'_>>, log_weight: f64, is_first: bool| {
        let thinning = Thinning { gap: measured.gap };
        let left = if is_first { thinning.wait(true, &mut coin) } else { wait } - 1;
        wait = if left == 0 { thinning.wait(false, &mut coin) } else { left };
        take(graph, log_weight, left == 0)
    };
    let (mut held, mut measured): (Vec<State>, _) = (Vec::new(), None);
    let room = MOST_EDGES_HELD / plan.space.edges().max(32);
    each(stored, plan, driver, |graph, log_weight, is_first| {
        if let Some(measured) = measured {
            return thin(measured, graph, log_weight, is_first);
        }
        held.push((graph.map(ValuedGraph::from), log_weight, is_first));
        if held.len() >= room || held.len() >= AMPLE_STATES && held.len().is_power_of_two() {
            measured = measure(&held, plan);
        }
        match measured {
            Some(measured) => held
                .drain(..)
                .all(|state| thin(measured, state.0.as_ref().map(ValuedGraph::drawn), state.1, state.2)),
            None => held.len() < room,
        }
    })?;
    let longest = held.chunk_by(|_, next| !next.2).map(<[State]>::len).max().unwrap_or(0);
    let measured = measured.or_else(|| measure(&held, plan)).ok_or(Stop::ShortChain(longest as u64))?;
    held.into_iter()
        .for_each(|state| _ = thin(measured, state.0.as_ref().map(ValuedGraph::drawn), state.1, state.2));
    Ok(Some(measured))
}

fn measure(states: &[State], plan: &Plan) -> Option<MeasuredThinning> {
    let sketches = |chain: &[State]| {
        chain.iter().filter_map(|state| Some(summarise(plan, state.0.as_ref()?.drawn()).1)).collect()
    };
    let chains: Vec<Vec<_>> = states.chunk_by(|_, next| !next.2).map(sketches).collect();
    let Some(autocorrelation) = settled_autocorrelation(chains.iter().map(Vec::as_slice)) else {
        return Some(MeasuredThinning::STUCK);
    };
    // A failure cannot be tried again on fresh states at a wider gap, so the gap is wider from the start.
    let measured = MeasuredThinning::new(&autocorrelation, 1);
    autocorrelation.is_sure.then_some(MeasuredThinning { gap: measured.gap + measured.gap / 2, ..measured })
}

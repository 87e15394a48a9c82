//! The transition matrix of a round of trades, which has too many orders to run one by one.
//!
//! Each trade gets its own matrix, from its own code. The laws of the graph are then carried through
//! the agenda, and added up wherever the same nodes remain unpaired.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::choice_tree::Replay;
use super::sparse_matrix::{LANES, Lanes, Matrix, certain};
use super::transitions::{Transitions, explain};
use crate::samplers::curveball::schedule::{Operation, Round, RoundSchedule};
use crate::space::Listing;
use crate::work_budget::Meter;
use crate::{Error, Graph};

/// The ways from the agendas that have had equally many items to those that have had one more.
#[derive(Default)]
struct Layer {
    /// From, by which item, to; and the probability.
    ways: Vec<((usize, Operation, usize), f64)>,
    agendas_after: usize,
}

impl Transitions {
    pub(super) fn of_round(round: Round, listing: &Listing, meter: &mut Meter) -> Result<Self, Error> {
        let graphs = listing.len();
        let layers = layers(&Graph::start(listing.space()), round, graphs, meter)?;
        let ways = || layers.iter().flat_map(|layer| &layer.ways).map(|&((_, operation, _), _)| operation);
        let widest = layers.iter().map(|layer| layer.agendas_after).max().unwrap_or(1);
        // A round can lead almost anywhere, so its matrix is taken to be dense.
        let mut bytes =
            (Matrix::BYTES_PER_ENTRY * graphs + 4 * widest * size_of::<Lanes>()).saturating_mul(graphs);
        meter.foresee(0, bytes)?;

        let mut trades = BTreeMap::new();
        for operation in ways() {
            if let std::collections::btree_map::Entry::Vacant(entry) = trades.entry(operation) {
                let trade = Self::of_step(
                    &|graph, choices| (round.perform)(graph, operation, choices),
                    listing,
                    meter,
                )?;
                bytes += entry.insert(trade.matrix).bytes();
            }
        }
        let pass: usize = ways().map(|operation| trades[&operation].pass_work()).sum();
        meter.charge(pass.saturating_mul(graphs.div_ceil(LANES)), bytes)?;

        let starts: Vec<usize> = (0..graphs).collect();
        let mut matrix = Matrix::new();
        for group in starts.chunks(16 * LANES) {
            let carry = |starts| carry(&layers, &trades, certain(graphs, starts));
            let laws: Vec<_> = group.par_chunks(LANES).map(carry).collect();
            for start in 0..group.len() {
                matrix.push(laws[start / LANES].iter().map(|masses| masses[start % LANES]).enumerate());
            }
        }
        Ok(Self { matrix, cut_off: 0.0 })
    }
}

/// Runs the agenda's own code from each of its states.
fn layers(graph: &Graph, round: Round, graphs: usize, meter: &mut Meter) -> Result<Vec<Layer>, Error> {
    let whole = (round.schedule)(graph);
    let work_per_run = 16 + 2 * graph.nodes();
    // Carrying the laws costs at least this for each way.
    let work_per_way = graphs.div_ceil(LANES).saturating_mul(graphs) / 2;
    meter.foresee(whole.least_ways().saturating_mul(work_per_run + work_per_way), 0)?;
    let (mut layers, mut schedules, mut held) = (Vec::new(), BTreeMap::from([(whole, 0)]), 0);
    loop {
        let mut after: BTreeMap<RoundSchedule, usize> = BTreeMap::new();
        let mut layer = Layer::default();
        for (schedule, &from) in &schedules {
            let replay = Replay::explore(work_per_run, meter.left(), |replay| {
                let mut rest = schedule.clone();
                if let Some(operation) = rest.next(replay) {
                    rest.forget_order();
                    let fresh = after.len();
                    layer
                        .ways
                        .push(((from, operation, *after.entry(rest).or_insert(fresh)), replay.probability));
                }
                Ok(())
            });
            let work = replay.map_err(|stop| explain(stop, graph.edges(), meter))?.work;
            meter.charge(work, held + size_of_val(&*layer.ways))?;
        }
        if after.is_empty() {
            return Ok(layers);
        }
        (layer.agendas_after, held) = (after.len(), held + size_of_val(&*layer.ways));
        layers.push(layer);
        schedules = after;
    }
}

/// Takes laws through a whole round, which ends in the one empty agenda.
fn carry(layers: &[Layer], trades: &BTreeMap<Operation, Matrix>, mut laws: Vec<Lanes>) -> Vec<Lanes> {
    let graphs = laws.len();
    for layer in layers {
        let mut after = vec![[0.0; LANES]; layer.agendas_after * graphs];
        for &((from, operation, to), probability) in &layer.ways {
            trades[&operation].carry(
                &laws[from * graphs..][..graphs],
                probability,
                &mut after[to * graphs..][..graphs],
            );
        }
        laws = after;
    }
    assert_eq!(laws.len(), graphs);
    laws
}

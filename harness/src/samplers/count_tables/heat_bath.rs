//! A chain on the count tables that are all equally likely (Diaconis and Gangolli, 1995).

use super::Margins;
use crate::graph::Drawn;
use crate::graph::{cells_of, edges_of_cells};
use crate::random::PairedChoices;
use crate::samplers::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
use crate::setter_macros::default_is_new;
use crate::{Batch, Chain, Choices, Edge, Error, Graph, Rng, Sampler, SamplerError, Space};

/// The steps of a sweep, for each cell.
const STEPS_PER_CELL: u64 = 4;
/// The least steps of a sweep. In a tiny table with forbidden cells, few of the cycles are of any use.
const FEWEST_STEPS: u64 = 200;

/// Each step takes two rows and two columns, and redraws their four cells uniformly among the counts that keep the sums.
/// Where cells are forbidden it takes longer cycles of cells too, and so it reaches every table.
///
/// It takes the bipartite and directed spaces with `+multi` and without `+stubs`, unless they have more than 16 cells for
/// each edge. A sweep of four steps for each cell counts as one swap per edge, however large the counts are.
#[derive(Clone, Copy, Debug)]
pub struct HeatBath {
    sweeps: f64,
}

impl HeatBath {
    /// The chain at 100 sweeps.
    pub const fn new() -> Self {
        Self { sweeps: DEFAULT_SWAPS_PER_EDGE }
    }

    /// Sets the number of sweeps, from 0 to a million.
    pub fn sweeps(self, sweeps: f64) -> Result<Self, Error> {
        Ok(Self { sweeps: checked_length(sweeps)? })
    }
}

default_is_new!(HeatBath);

impl Sampler for HeatBath {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn accepts(&self, space: &Space) -> bool {
        Chain::accepts(self, space)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let unsupported = || SamplerError::Unsupported("it draws only count tables".into());
        let mut table = Table::new(space, space.start()).ok_or_else(unsupported)?;
        let (start, steps, mut cells) = (table.counts.clone(), steps(self, space, self.sweeps), Vec::new());
        while batch.remaining() > 0 {
            table.counts.clone_from(&start);
            table.run(steps, rng);
            table.margins.write_cells(&table.counts, &mut cells);
            batch.push_drawn(Drawn::Cells(&cells), 0.0);
        }
        Ok(())
    }
}

impl Chain for HeatBath {
    fn name(&self) -> String {
        "heat-bath".into()
    }

    fn accepts(&self, space: &Space) -> bool {
        !space.options().stubs && Margins::of(space).is_some()
    }

    fn steps_per_sweep(&self, space: &Space) -> u64 {
        Margins::of(space).map_or(0, |margins| STEPS_PER_CELL * margins.cells() as u64).max(FEWEST_STEPS)
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let Some(mut table) = Table::new(graph.space(), graph.edges()) else { return };
        table.run(1, choices);
        let mut cells = Vec::new();
        table.margins.write_cells(&table.counts, &mut cells);
        graph.set_edges(&edges_of_cells(&cells));
    }
}

struct Table {
    margins: Margins,
    counts: Vec<u32>,
    /// Empty if every cell is allowed.
    is_barred: Vec<bool>,
    /// The first cells of the rows, and the columns, from which a step picks. One with a large sum comes more often, since
    /// its cells have further to go.
    picks: [Vec<u32>; 2],
}

impl Table {
    fn new(space: &Space, edges: &[Edge]) -> Option<Self> {
        let (margins, mut cells) = (Margins::of(space)?, cells_of(edges).peekable());
        let counts = margins
            .pairs()
            .map(|pair| cells.next_if(|cell| cell.0 == pair).map_or(0, |cell| cell.1))
            .collect();
        let mut is_barred: Vec<bool> = margins.pairs().map(|pair| !space.pairs().allows(pair)).collect();
        is_barred.truncate(if is_barred.contains(&true) { usize::MAX } else { 0 });
        let picks = [(0, margins.sides[1].len()), (1, 1)].map(|(side, stride)| {
            let lines = &margins.sides[side];
            let times = |sum: u32| (sum as usize * lines.len()).div_ceil(edges.len());
            let repeated =
                |(at, line): (usize, &(u32, u32))| std::iter::repeat_n((at * stride) as u32, times(line.1));
            lines.iter().enumerate().flat_map(repeated).collect()
        });
        Some(Self { margins, counts, is_barred, picks })
    }

    /// The cycle does not depend on the counts, and the new ones are uniform on a line through the old. So it is reversible.
    fn run(&mut self, steps: u64, choices: &mut (impl Choices + PairedChoices + ?Sized)) {
        let longest = self.margins.sides[0].len().min(self.margins.sides[1].len());
        if longest < 2 {
            return;
        }
        let (counts, [rows, columns]) = (&mut self.counts[..], self.picks.each_ref().map(Vec::as_slice));
        let pick = |choices: &mut _| {
            let (row, column) =
                PairedChoices::two_below(choices, rows.len() as u32, |_| columns.len() as u32);
            [rows[row as usize], columns[column as usize]]
        };
        if self.is_barred.is_empty() {
            return (0..steps).for_each(|_| redraw(counts, &[], &[pick(choices), pick(choices)], choices));
        }
        let mut cycle = Vec::new();
        for _ in 0..steps {
            let length = (2..longest).find(|_| choices.below(2) == 0).unwrap_or(longest);
            cycle.clear();
            cycle.extend((0..length).map(|_| pick(choices)));
            redraw(counts, &self.is_barred, &cycle, choices);
        }
    }
}

/// Moves a uniform number of edges into the cells of a cycle, out of those that share a row with one and a column with the next.
#[inline(always)]
fn redraw(counts: &mut [u32], is_barred: &[bool], cycle: &[[u32; 2]], choices: &mut (impl Choices + ?Sized)) {
    let cells = |at: usize| {
        let ([row, column], next) = (cycle[at], cycle.get(at + 1).unwrap_or(&cycle[0]));
        [(row + column) as usize, (row + next[1]) as usize]
    };
    let mut least = [u32::MAX; 2];
    for (at, [row, column]) in cycle.iter().enumerate() {
        let comes_twice = cycle[..at].iter().any(|other| other[0] == *row || other[1] == *column);
        if comes_twice || cells(at).iter().any(|&cell| is_barred.get(cell) == Some(&true)) {
            return;
        }
        least = [least[0].min(counts[cells(at)[0]]), least[1].min(counts[cells(at)[1]])];
    }
    let moved = (choices.below((least[0] + least[1] + 1) as usize) as u32).wrapping_sub(least[0]);
    for [raised, lowered] in (0..cycle.len()).map(cells) {
        (counts[raised], counts[lowered]) =
            (counts[raised].wrapping_add(moved), counts[lowered].wrapping_sub(moved));
    }
}
